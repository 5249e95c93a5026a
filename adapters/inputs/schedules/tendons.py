"""From a row's notation to tendons in their places."""

import itertools

from pushover_mn.sections import Steel, materials

from ...files import size_limits
from ...files.tables import Row
from . import notation
from .reinforcement import Outline, SteelPosition, placed

DEFAULT_PRESTRESS = 0.8
DEFAULT_EFFECTIVE = 0.85
_MOST_ALONG_A_RING = 30
# The two ways to type a profile's places: from the top, and from the soffit.
AT_THE_ENDS, AT_MIDSPAN = ("tendon_depths", "tendon_heights"), ("tendon_mid_depths", "tendon_mid_heights")


def typed_as(row: Row, fields: tuple[str, str]) -> str:
    return next((field for field in fields if field in row), "")


def depths_from_the_top(
    row: Row, fields: tuple[str, str], D: float | None, needed: str = ""
) -> tuple[float, ...] | None:
    as_depths, as_heights = fields
    if as_heights not in row:
        return row.read(as_depths, notation.parse_lengths, needed)
    if as_depths in row:
        row.fault(as_heights, "and {as_depths} both place the tendons. Keep one of them.", as_depths=as_depths)
    heights = row.read(as_heights, notation.parse_lengths)
    if heights is None or D is None:
        return None
    if not all(0.02 * D < height < 0.98 * D for height in heights):
        row.fault(as_heights, "lie outside the depth of {D:g}. Give them from the soffit, in mm.", D=D)
        return None
    return tuple(D - height for height in heights)


def tendons(row: Row, outline: Outline | None) -> list[Steel]:
    if "tendons" not in row:
        if field := typed_as(row, AT_THE_ENDS):
            row.fault(
                "tendons", "is blank, though {field} is given. Give the tendons, or clear their depths.", field=field
            )
        return []
    found = row.read("tendons", notation.parse_tendons)
    depths = depths_from_the_top(row, AT_THE_ENDS, outline.D if outline else None, needed="200 450 750 1000")
    places_field = typed_as(row, AT_THE_ENDS)
    offsets = row.read("tendon_offsets", notation.parse_lengths)
    prestress = None if "jacking" in row else row.number("prestress", 0, 1)
    effective = None if prestress == 0 else row.number("effective", 0.01, 1)
    Ep = row.number("Ep", 100_000, 300_000)
    if found is None or depths is None:
        return []
    ring = _ring(depths, offsets or ())
    if len(ring) == found.count and (found.count % len(depths) or found.count % len(offsets or depths)):
        row.note("tendons_in_a_ring", found.count)
        depths, offsets = zip(*ring)
    elif len(ring) == found.count:
        row.note("tendons_could_be_a_ring", found.count)
    for field, given in ((places_field, depths), ("tendon_offsets", offsets)):
        if given and found.count % len(given):
            row.fault(
                field,
                "{count} tendons do not divide among {count2} places. Repeat a place for more.",
                count=found.count,
                count2=len(given),
            )
            return []
    defaults = {"prestress": DEFAULT_PRESTRESS, "effective": DEFAULT_EFFECTIVE, "Ep": f"{found.E:.0f} N/mm²"}
    for field, default in defaults.items():
        if field not in row and not (field == "prestress" and "jacking" in row):
            row.note("default", field, str(default))
    row.note("tendons_read", found.count, found.pieces, found.grade, found.size, found.count * found.area)
    if (found.grade, found.size) in materials.RECALLED_STRANDS or found.grade.startswith("SBPD"):
        row.note("recalled_material", f"{found.grade}-{found.size:g}")
    seats = _tendon_places(row, found.count, depths, offsets)
    stress = (DEFAULT_PRESTRESS if prestress is None else prestress) * (effective or DEFAULT_EFFECTIVE) * found.fy
    share = found.count / len(seats)
    places = [SteelPosition(depth, offset, share * found.area, max(int(share), 1)) for depth, offset in seats]
    material = Steel(0, None, 0, found.fy, Ep or found.E, stress)
    if outline and offsets and not all(outline.holds(outline.D / 2, offset, found.size / 2) for offset in offsets):
        row.fault(
            "tendon_offsets", "steel lies outside the width of {b:g}. Give offsets from the face, in mm.", b=outline.b
        )
        return []
    return placed(row, places_field, outline, material, places, found.size / 2)


def _ring(depths: tuple[float, ...], offsets: tuple[float, ...]) -> list[tuple[float, float]]:
    """The places round the edge of a grid that has an inside, as eight stand on three depths and three offsets."""
    if not all(3 <= len(each) == len(set(each)) <= _MOST_ALONG_A_RING for each in (depths, offsets)):
        return []
    edges = [(min(each), max(each)) for each in (depths, offsets)]
    return [place for place in itertools.product(depths, offsets) if place[0] in edges[0] or place[1] in edges[1]]


def _tendon_places(
    row: Row, count: int, depths: tuple[float, ...], offsets: tuple[float, ...] | None
) -> list[tuple[float, float | None]]:
    """A grid of the depths and offsets; or, where each lists every tendon, the two lists paired in order."""
    if offsets is None:
        return [(depth, None) for depth in depths]
    if len(depths) == len(offsets) == count == len(set(zip(depths, offsets))):
        return list(zip(depths, offsets))
    if count % (len(depths) * len(offsets)):
        row.note("tendons_smeared")
    if len(depths) * len(offsets) > size_limits.BARS:
        row.fault(
            "tendon_offsets", "make over the limit of {bars} places. List each tendon once.", bars=size_limits.BARS
        )
        return [(depths[0], offsets[0])]
    return list(itertools.product(depths, offsets))
