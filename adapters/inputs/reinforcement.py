"""From a row's notation to bars, hoops and tendons in their places."""

import itertools
import math
from dataclasses import dataclass, replace

from pushover_mn.sections import Hoops, Steel, materials

from ..files import size_limits
from ..files.tables import Row
from . import notation
from .notation import BarGroup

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


def _place(
    row: Row, field: str, outline: Outline | None, steel: Steel, places: list[tuple[float, float | None]], radius: float
) -> list[Steel]:
    if outline is None:
        return []
    for depth, offset in places:
        if not outline.holds(depth, offset, radius):
            row.fault(
                field,
                f"steel at depth {depth:g}{'' if offset is None else f', offset {offset:g}'} lies outside the "
                f"{outline.b:g} × {outline.D:g} section. Give the distance from the face to the steel's centre, in mm.",
            )
            return []
    return [
        replace(steel, x=outline.D / 2 - depth, y=None if offset is None else outline.b / 2 - offset)
        for depth, offset in places
    ]


def bar_material(row: Row, used: bool) -> Steel:
    """A bar of the row's grade, still without a place or a size."""
    grade = row.read("bar_grade", lambda text: notation.parse_grade(text, materials.BAR_GRADES))
    if used and "bar_grade" not in row:
        row.note("default", "bar_grade", DEFAULT_BAR_GRADE)
    if used and "Es" not in row:
        row.note("default", "Es", f"{materials.ES:.0f} N/mm²")
    name, fy = grade or (DEFAULT_BAR_GRADE, materials.BAR_GRADES[DEFAULT_BAR_GRADE])
    if used and name == "SD490":
        row.note("recalled_material", name)
    E = row.number("Es", 100_000, 300_000) or materials.ES
    return Steel(0, None, 0, fy, E, overstrength_allowed=name in materials.OVERSTRENGTH_BAR_GRADES)


def column_bars(row: Row, outline: Outline | None, material: Steel) -> list[Steel]:
    groups = row.read("bars", notation.parse_bars) or []
    if len(groups) == 1 and groups[0].depth is None and groups[0].diameter and len(groups[0].counts) == 1:
        return _perimeter(row, outline, replace(material, area=groups[0].area), groups[0])
    return layers(row, "bars", outline, material, groups)


def layers(row: Row, field: str, outline: Outline | None, material: Steel, groups: list[BarGroup]) -> list[Steel]:
    bars = []
    if sum(len(group.offsets) or 1 for group in groups) > size_limits.BARS:
        row.fault(field, f"has over the limit of {size_limits.BARS} bars.")
        return []
    for group in groups:
        count = group.counts[0]
        if group.depth is None or len(group.counts) > 1:
            row.fault(field, "each layer needs one count and its depth. Write 4-D25:70; 4-D25:1130.")
        elif group.offsets and group.diameter and len(group.offsets) != count:
            row.fault(field, f"{count} bars have {len(group.offsets)} offsets. Give one offset for each bar.")
        elif outline and count * group.diameter > outline.b:
            row.fault(field, f"{count} bars do not fit in a width of {outline.b:g} mm. Put them in two layers.")
        else:
            places: list[tuple[float, float | None]] = [(group.depth, y) for y in group.offsets or (None,)]
            bar = replace(material, area=count * group.area / len(places), count=1 if group.offsets else count)
            bars += _place(row, field, outline, bar, places, group.diameter / 2)
    return bars


def _perimeter(row: Row, outline: Outline | None, bar: Steel, group: BarGroup) -> list[Steel]:
    dt = row.number("dt", 5, 2000, needed="70 (from the face to the bars' centres)")
    faces, count = row.read("bars_per_face", notation.parse_pair), group.counts[0]
    if outline is None or dt is None or (faces is None and "bars_per_face" in row):
        return []
    b, D = outline.b, outline.D
    if 2 * dt >= min(b, D):
        row.fault("dt", f"{dt:g} puts the bars outside the section or past its centre. Give it from the face, in mm.")
        return []
    places: list[tuple[float, float | None]]
    if outline.round:
        turns, r = [2 * math.pi * k / count for k in range(count)], D / 2 - dt
        places = [(D / 2 - r * math.cos(turn), D / 2 - r * math.sin(turn)) for turn in turns]
        spacing = 2 * math.pi * r / count
    else:
        if faces is None and count % 4:
            row.fault("bars", f"{count} bars can be laid out in more than one way. Give bars_per_face, such as 4x5.")
            return []
        if faces is None and b != D:
            row.note("default", "bars_per_face", f"{count // 4 + 1}x{count // 4 + 1}")
        nD, nb = faces or (count // 4 + 1,) * 2
        if 2 * (nD + nb) - 4 != count:
            row.fault("bars_per_face", f"{nD}x{nb} makes {2 * (nD + nb) - 4} bars, not {count}. Count corners in both.")
            return []
        sD, sb = (D - 2 * dt) / (nD - 1), (b - 2 * dt) / (nb - 1)
        grid = itertools.product(range(nD), range(nb))
        places = [(dt + i * sD, dt + j * sb) for i, j in grid if i in (0, nD - 1) or j in (0, nb - 1)]
        spacing = min(sD, sb)
    if spacing < group.diameter:
        row.fault("bars", f"{count} bars do not fit round the section. Check the count, b and D.")
        return []
    return _place(row, "dt", outline, bar, places, group.diameter / 2)


def face_bars(row: Row, field: str, outline: Outline | None, material: Steel) -> list[Steel]:
    """A beam's ``top_bars`` or ``bottom_bars``: rows that start at dt from their face, or layers by depth."""
    groups, top = row.read(field, notation.parse_bars) or [], field == "top_bars"
    if len(groups) == 1 and groups[0].depth is None:
        group, dt = groups[0], row.number("dt", 5, 2000, needed="70 (from the face to the bars' centres)")
        if outline is None or dt is None:
            return []
        spacing = row_spacing(group.diameter)
        if len(group.counts) > 1:
            row.note("row_spacing", spacing)
        from_face = [dt + k * spacing for k in range(len(group.counts))]
        groups = [
            replace(group, counts=(n,), depth=d if top else outline.D - d) for n, d in zip(group.counts, from_face)
        ]
    bars = layers(row, field, outline, material, groups)
    if any((bar.x > 0) != top for bar in bars):
        row.fault(field, "lie in the other half of the beam. Depths run from the top face; dt from the bars' own face.")
    return bars


def row_spacing(diameter: float) -> float:
    """Between two rows of bars: the ribbed diameter, plus a gap of 1.5 diameters or 1.25 × 25 mm aggregate."""
    return float(round(1.12 * diameter + max(1.5 * diameter, 31.25)))


def hoops(row: Row, field: str, width: float | None) -> Hoops | None:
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
    found = row.read("tendons", notation.parse_tendons)
    depths = row.read("tendon_depths", notation.parse_lengths, needed="200 450 750 1000" * ("tendons" in row))
    offsets = row.read("tendon_offsets", notation.parse_lengths)
    prestress, effective = row.number("prestress", 0, 1), row.number("effective", 0.01, 1)
    Ep = row.number("Ep", 100_000, 300_000)
    if depths and "tendons" not in row:
        row.fault("tendons", "is blank, though tendon_depths is given. Give the tendons, or clear their depths.")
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
    places = _tendon_places(row, found.count, depths, offsets)
    stress = (DEFAULT_PRESTRESS if prestress is None else prestress) * (effective or DEFAULT_EFFECTIVE) * found.fy
    share = found.count / len(places)
    tendon = Steel(0, None, share * found.area, found.fy, Ep or found.E, stress, count=max(int(share), 1))
    if outline and offsets and not all(outline.holds(outline.D / 2, offset, found.size / 2) for offset in offsets):
        row.fault(
            "tendon_offsets", f"steel lies outside the width of {outline.b:g}. Give offsets from the face, in mm."
        )
        return []
    return _place(row, "tendon_depths", outline, tendon, places, found.size / 2)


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
