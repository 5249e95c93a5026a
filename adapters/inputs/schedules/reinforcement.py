"""From a row's notation to bars, hoops and tendons in their places."""

import itertools
import math
from dataclasses import dataclass
from typing import NamedTuple

from pushover_mn.sections import Hoops, Steel, materials
from pushover_mn.sections.cage import circle, rectangle, row_spacing

from ...files import size_limits
from ...files.tables import Row
from . import notation
from .notation import BarGroup, Bars

DEFAULT_BAR_GRADE = "SD345"
DEFAULT_HOOP_GRADE = "SD295"
DEFAULT_PRESTRESS = 0.8
DEFAULT_EFFECTIVE = 0.85


@dataclass(frozen=True)
class Outline:
    b: float
    D: float
    round: bool

    def holds(self, depth: float, offset: float | None, radius: float) -> bool:
        """Whether steel of this radius lies inside. Steel closer to a face than 0.2 % of the depth was given in m."""
        x, y = self.D / 2 - depth, 0.0 if offset is None else self.b / 2 - offset
        radius = max(radius, 0.002 * self.D)
        if self.round:
            return math.hypot(x, y) + radius <= self.D / 2
        return abs(x) + radius <= self.D / 2 and (offset is None or abs(y) + radius <= self.b / 2)


class SteelPosition(NamedTuple):
    """Steel as a schedule places it: from the +X and +Y faces."""

    depth: float
    offset: float | None
    area: float
    pieces: int = 1  # bars or tendons that share the area


def _placed(
    row: Row, field: str, outline: Outline | None, material: Steel, places: list[SteelPosition], radius: float
) -> list[Steel]:
    if outline is None:
        return []
    steel = []
    for depth, offset, area, pieces in places:
        if not outline.holds(depth, offset, radius):
            row.fault(
                field,
                f"steel at depth {depth:g}{'' if offset is None else f', offset {offset:g}'} lies outside the "
                f"{outline.b:g} × {outline.D:g} section. Give the distance from the face to the steel's centre, in mm.",
            )
            return []
        x, y = outline.D / 2 - depth, None if offset is None else outline.b / 2 - offset
        steel.append(material.moved(x, y, area, pieces))
    return steel


def steel_modulus(row: Row) -> float:
    """Es, of bars and of a steel shape alike."""
    if "Es" not in row:
        row.note("default", "Es", f"{materials.ES:.0f} N/mm²")
    return row.number("Es", 100_000, 300_000) or materials.ES


def _bar_material(row: Row) -> Steel:
    """A bar of the row's grade, still without a place or a size."""
    name, fy = row.read_or_default("bar_grade", notation.parse_bar_grade, DEFAULT_BAR_GRADE)
    E = steel_modulus(row)
    if name == "SD490":
        row.note("recalled_material", name)
    return Steel(0, None, 0, fy, E, overstrength_allowed=name in materials.OVERSTRENGTH_BAR_GRADES)


def _dt(row: Row) -> float | None:
    return row.number("dt", 5, 2000, needed="70 (from the face to the bars' centres)")


def column_bars(row: Row, outline: Outline | None) -> list[Steel]:
    """The field ``bars``: round the perimeter, or in layers by depth."""
    if "bars" not in row:
        return []
    material, groups = _bar_material(row), row.read("bars", notation.parse_bars) or ()
    if len(groups) == 1 and groups[0].depth is None and groups[0].largest_diameter and len(groups[0].rows) == 1:
        return _perimeter(row, outline, material, groups[0])
    return _layers(row, "bars", outline, material, groups)


def _layers(
    row: Row, field: str, outline: Outline | None, material: Steel, groups: tuple[BarGroup, ...]
) -> list[Steel]:
    if sum(len(group.offsets) or len(group.rows[0]) for group in groups) > size_limits.BARS:
        row.fault(field, f"has over the limit of {size_limits.BARS} bars.")
        return []
    return [bar for group in groups for bar in _layer(row, field, outline, material, group)]


def _layer(row: Row, field: str, outline: Outline | None, material: Steel, group: BarGroup) -> list[Steel]:
    sizes, depth, offsets = group.rows[0], group.depth, group.offsets
    count, radius = sum(bars.count for bars in sizes), group.largest_diameter / 2
    if depth is None or len(group.rows) > 1:
        row.fault(field, "each layer needs one count and its depth. Write 4-D25:70; 4-D25:1130.")
    elif offsets and radius and len(offsets) != count:
        row.fault(field, f"{count} bars have {len(offsets)} offsets. Give one offset for each bar.")
    elif outline and sum(bars.count * bars.diameter for bars in sizes) > outline.b:
        row.fault(field, f"{count} bars do not fit in a width of {outline.b:g} mm. Put them in two layers.")
    elif offsets:
        areas = _each_area(sizes) if radius else [sizes[0].area / len(offsets)] * len(offsets)
        places = [SteelPosition(depth, offset, area) for offset, area in zip(offsets, areas)]
        return _placed(row, field, outline, material, places, radius)
    else:
        places = [SteelPosition(depth, None, bars.count * bars.area, bars.count) for bars in sizes]
        return _placed(row, field, outline, material, places, radius)
    return []


def _each_area(sizes: tuple[Bars, ...]) -> list[float]:
    return [bars.area for bars in sizes for _ in range(bars.count)]


def _perimeter(row: Row, outline: Outline | None, material: Steel, group: BarGroup) -> list[Steel]:
    count, dt = sum(bars.count for bars in group.rows[0]), _dt(row)
    faces = None if outline and outline.round else _bars_per_face(row, outline, count)
    if outline is None or dt is None or not (faces or outline.round):
        return []
    if 2 * dt >= min(outline.b, outline.D):
        row.fault("dt", f"{dt:g} puts the bars outside the section or past its centre. Give it from the face, in mm.")
        return []
    cage = rectangle(outline.b, outline.D, dt, *faces) if faces else circle(outline.D, dt, count)
    if cage.spacing < group.largest_diameter or count > size_limits.BARS:
        row.fault("bars", f"{count} bars do not fit round the section. Check the count, b and D.")
        return []
    given = _each_area(group.rows[0])
    areas = cage.shared(given)
    if len(set(given)) > 1:
        row.note("sizes_from_corners" if set(areas) <= set(given) else "sizes_averaged")
    first = cage.seats[0]  # every seat is as near a face as this one
    if not _placed(
        row, "dt", outline, material, [SteelPosition(first.depth, first.offset, 0)], group.largest_diameter / 2
    ):
        return []
    x0, y0 = outline.D / 2, outline.b / 2
    return [material.moved(x0 - seat.depth, y0 - seat.offset, area, 1) for seat, area in zip(cage.seats, areas)]


def _bars_per_face(row: Row, outline: Outline | None, count: int) -> tuple[int, int] | None:
    """The bars along D and along b, corners in both."""
    if "bars_per_face" in row:
        faces = row.read("bars_per_face", notation.parse_pair)
        if faces and (made := 2 * sum(faces) - 4) != count:
            row.fault("bars_per_face", f"{faces[0]}x{faces[1]} makes {made} bars, not {count}. Count corners in both.")
            return None
        return faces
    if outline is None:
        return None
    if count % 4:
        row.fault("bars", f"{count} bars can be laid out in more than one way. Give bars_per_face, such as 4x5.")
        return None
    each = count // 4 + 1
    if outline.b != outline.D:
        row.note("default", "bars_per_face", f"{each}x{each}")
    return each, each


def face_bars(row: Row, field: str, outline: Outline | None) -> list[Steel]:
    """A beam's ``top_bars`` or ``bottom_bars``: rows that start at dt from their face, or layers by depth."""
    if field not in row:
        return []
    material, groups, top = _bar_material(row), row.read(field, notation.parse_bars) or (), field == "top_bars"
    if len(groups) == 1 and groups[0].depth is None:
        group, dt = groups[0], _dt(row)
        if outline is None or dt is None:
            return []
        spacing = row_spacing(group.largest_diameter)
        if len(group.rows) > 1:
            row.note("row_spacing", spacing)
        if any(len(sizes) > 1 for sizes in group.rows):
            row.note("sizes_in_one_row")
        from_face = [dt + k * spacing for k in range(len(group.rows))]
        groups = tuple(BarGroup((sizes,), d if top else outline.D - d) for sizes, d in zip(group.rows, from_face))
    bars = _layers(row, field, outline, material, groups)
    if any((bar.x > 0) != top for bar in bars):
        row.fault(field, "lie in the other half of the beam. Depths run from the top face; dt from the bars' own face.")
    return bars


def hoops(row: Row, field: str, width: float | None) -> Hoops | None:
    if field not in row:
        return None
    found = row.read(field, notation.parse_hoops)
    grade = row.read("hoop_grade", lambda text: notation.parse_grade(text, materials.HOOP_GRADES))
    if found is None or not found.area:
        return None
    implied = found.grade or DEFAULT_HOOP_GRADE
    if "hoop_grade" not in row:
        row.note("default", "hoop_grade", implied)
    elif grade and grade[0] and found.grade and grade[1] != materials.HOOP_GRADES[found.grade]:
        row.fault(
            "hoop_grade", f"{grade[0]} contradicts {row.cells[field]}, a {found.grade} size. Correct one of them."
        )
    if width and found.area > 0.1 * width * found.pitch:
        row.fault(field, "fill over 10 % of the concrete. Give the area in mm2 and the pitch in mm.")
    return Hoops(found.area, found.pitch, grade[1] if grade else materials.HOOP_GRADES[implied])


def tendons(row: Row, outline: Outline | None) -> list[Steel]:
    if "tendons" not in row:
        if "tendon_depths" in row:
            row.fault("tendons", "is blank, though tendon_depths is given. Give the tendons, or clear their depths.")
        return []
    found = row.read("tendons", notation.parse_tendons)
    depths = row.read("tendon_depths", notation.parse_lengths, needed="200 450 750 1000")
    offsets = row.read("tendon_offsets", notation.parse_lengths)
    prestress = row.number("prestress", 0, 1)
    effective = None if prestress == 0 else row.number("effective", 0.01, 1)
    Ep = row.number("Ep", 100_000, 300_000)
    if found is None or depths is None:
        return []
    for field, given in (("tendon_depths", depths), ("tendon_offsets", offsets)):
        if given and found.count % len(given):
            row.fault(field, f"{found.count} tendons do not divide among {len(given)} places. Repeat a place for more.")
            return []
    defaults = {"prestress": DEFAULT_PRESTRESS, "effective": DEFAULT_EFFECTIVE, "Ep": f"{found.E:.0f} N/mm²"}
    for field, default in defaults.items():
        if field not in row:
            row.note("default", field, str(default))
    row.note("tendons_read", found.count, found.pieces, found.grade, found.size, found.count * found.area)
    if (found.grade, found.size) in materials.RECALLED_STRANDS:
        row.note("recalled_material", f"{found.grade}-{found.size:g}")
    seats = _tendon_places(row, found.count, depths, offsets)
    stress = (DEFAULT_PRESTRESS if prestress is None else prestress) * (effective or DEFAULT_EFFECTIVE) * found.fy
    share = found.count / len(seats)
    places = [SteelPosition(depth, offset, share * found.area, max(int(share), 1)) for depth, offset in seats]
    material = Steel(0, None, 0, found.fy, Ep or found.E, stress)
    if outline and offsets and not all(outline.holds(outline.D / 2, offset, found.size / 2) for offset in offsets):
        row.fault(
            "tendon_offsets", f"steel lies outside the width of {outline.b:g}. Give offsets from the face, in mm."
        )
        return []
    return _placed(row, "tendon_depths", outline, material, places, found.size / 2)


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
        row.fault("tendon_offsets", f"make over the limit of {size_limits.BARS} places. List each tendon once.")
        return [(depths[0], offsets[0])]
    return list(itertools.product(depths, offsets))
