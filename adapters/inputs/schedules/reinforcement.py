"""From a row's notation to bars and hoops in their places."""

import itertools
import math
from dataclasses import dataclass
from typing import NamedTuple

from pushover_mn.errors import Message
from pushover_mn.sections import Hoops, Steel, cage, materials

from ...files import size_limits
from ...files.tables import Row
from . import notation
from .notation import BarGroup, Bars

DEFAULT_BAR_GRADE = "SD345"
DEFAULT_HOOP_GRADE = "SD295"
_CORE_INSET = 1 / 3  # of the lesser side, from each face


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


def placed(
    row: Row, field: str, outline: Outline | None, material: Steel, places: list[SteelPosition], radius: float
) -> list[Steel]:
    if outline is None:
        return []
    steel = []
    for depth, offset, area, pieces in places:
        if not outline.holds(depth, offset, radius):
            row.fault(
                field,
                "steel at depth {depth:g}{value} lies outside the {b:g} × {D:g} section. "
                "Give the distance from the face to the steel's centre, in mm.",
                depth=depth,
                value="" if offset is None else Message(", offset {offset:g}", offset=offset),
                b=outline.b,
                D=outline.D,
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


def _dt(row: Row, diameter: float) -> float | None:
    """The distance from the face to the bars' centres: as typed, or from the cover to the hoops."""
    if "dt" in row or "hoop_cover" not in row or not diameter:
        return row.number("dt", 5, 2000, needed="70 (from the face to the bars' centres)")
    cover, around = row.number("hoop_cover", 5, 500), row.read("hoops", notation.parse_hoops, needed="D13@100")
    if around and not around.diameter:
        row.fault("dt", "is blank, and hoops given by area do not tell it from the cover. Give it, such as 70.")
    if cover is None or around is None:
        return None
    hoop, bar = round(around.diameter), round(diameter)  # the numbers in their names
    row.note("dt_from_cover", cover, hoop, bar, cover + hoop + bar / 2)
    return cover + hoop + bar / 2


def column_bars(row: Row, outline: Outline | None) -> list[Steel]:
    """The field ``bars``, round the perimeter or in layers by depth, and any core bars."""
    if "bars_x" in row or "bars_y" in row:
        _count_faces(row)
    if "bars" not in row:
        return []
    material, groups = _bar_material(row), row.read("bars", notation.parse_bars) or ()
    if len(groups) == 1 and groups[0].depth is None and groups[0].largest_diameter and len(groups[0].rows) == 1:
        bars = _perimeter(row, outline, material, groups[0])
    else:
        bars = _layers(row, "bars", outline, material, groups)
    return bars + _core_bars(row, outline, material)


def _count_faces(row: Row) -> None:
    """Fill in ``bars`` and ``bars_per_face`` from 主筋X and 主筋Y: the bars of each axis' tension face."""
    x, y = (row.read(field, notation.parse_face, needed="4-D25") for field in ("bars_x", "bars_y"))
    if x is None or y is None:
        return
    sizes, count = {x.size, y.size} - {""}, 2 * (x.count + y.count) - 4
    if len(sizes) > 1 or not (sizes or "bars" in row):
        row.fault("bars_y", "and bars_x need one size, as 5-D25 and 4-D25. Give two sizes as bars and bars_per_face.")
        return
    cells = {"bars_per_face": f"{y.count}x{x.count}"} | ({"bars": f"{count}-{sizes.pop()}"} if sizes else {})
    for field, text in cells.items():
        if notation.tight(row.cells.setdefault(field, text)) != notation.tight(text):
            row.fault(field, "contradicts bars_x and bars_y, which make {text}. Count the corners in both.", text=text)
    row.note("faces_read" if x.count == y.count else "faces_assumed", x.count, y.count, count)


def _core_bars(row: Row, outline: Outline | None, material: Steel) -> list[Steel]:
    """芯鉄筋, on a square of their own. ``4-D25:250`` gives their distance from the faces."""
    groups = row.read("core_bars", notation.parse_bars)
    if not groups or outline is None:
        return []
    bars, inset = groups[0].rows[0][0], groups[0].depth
    if groups != (BarGroup(((bars,),), inset),) or bars.count % 4 or not bars.diameter:
        row.fault("core_bars", "need one size, and a count that is a multiple of 4. Write 4-D25, or 4-D25:250.")
        return []
    if inset is None:
        inset = min(outline.b, outline.D) * _CORE_INSET
        row.note("core_bars_assumed", inset)
    each = bars.count // 4 + 1
    core = (
        cage.circle(outline.D, inset, bars.count)
        if outline.round
        else cage.rectangle(outline.b, outline.D, inset, each, each)
    )
    if not _fits(row, "core_bars", core.spacing, bars.diameter, bars.count):
        return []
    places = [SteelPosition(seat.depth, seat.offset, bars.area) for seat in core.seats]
    return placed(row, "core_bars", outline, material, places, bars.diameter / 2)


def _fits(row: Row, field: str, spacing: float, diameter: float, count: int, two_rows: str = "") -> bool:
    """Whether bars this far apart, centre to centre, can be built. Tight ones get a warning."""
    gap, size = spacing - round(diameter), round(diameter)
    if gap < 0:
        remedy = (
            Message("Put them in two rows, as {two_rows}", two_rows=two_rows)
            if two_rows
            else "Check the count, b and D"
        )
        row.fault(
            field,
            "{count} bars do not fit, and would overlap by {gap:.0f} mm. {remedy}.",
            count=count,
            gap=-gap,
            remedy=remedy,
        )
    elif gap < cage.least_gap(size) - 0.5:
        row.note("bars_tight_in_row" if two_rows else "bars_tight", field, gap, cage.least_gap(size), two_rows)
    return gap >= 0


def _row_fits(row: Row, field: str, outline: Outline, group: BarGroup, depth: float) -> bool:
    sizes = group.rows[0]
    count = sum(bars.count for bars in sizes)
    if count < 2 or not group.largest_diameter:
        return True
    diameter = sum(bars.count * bars.diameter for bars in sizes) / count
    if group.offsets:
        spacing = min(later - earlier for earlier, later in itertools.pairwise(sorted(group.offsets)))
    else:
        spacing = cage.spacing_in_row(outline.b, min(depth, outline.D - depth), count, diameter)
    halves = f"{count - count // 2}/{count // 2}-D{round(group.largest_diameter)}"
    return _fits(row, field, spacing, diameter, count, "" if field == "bars" else halves)


def _layers(
    row: Row, field: str, outline: Outline | None, material: Steel, groups: tuple[BarGroup, ...]
) -> list[Steel]:
    if sum(len(group.offsets) or len(group.rows[0]) for group in groups) > size_limits.BARS:
        row.fault(field, "has over the limit of {bars} bars.", bars=size_limits.BARS)
        return []
    return [bar for group in groups for bar in _layer(row, field, outline, material, group)]


def _layer(row: Row, field: str, outline: Outline | None, material: Steel, group: BarGroup) -> list[Steel]:
    sizes, depth, offsets = group.rows[0], group.depth, group.offsets
    count, radius = sum(bars.count for bars in sizes), group.largest_diameter / 2
    if depth is None or len(group.rows) > 1:
        row.fault(field, "each layer needs one count and its depth. Write 4-D25:70; 4-D25:1130.")
    elif offsets and radius and len(offsets) != count:
        row.fault(
            field, "{count} bars have {count2} offsets. Give one offset for each bar.", count=count, count2=len(offsets)
        )
    elif outline and not _row_fits(row, field, outline, group, depth):
        return []
    elif offsets:
        areas = _each_area(sizes) if radius else [sizes[0].area / len(offsets)] * len(offsets)
        places = [SteelPosition(depth, offset, area) for offset, area in zip(offsets, areas)]
        return placed(row, field, outline, material, places, radius)
    else:
        places = [SteelPosition(depth, None, bars.count * bars.area, bars.count) for bars in sizes]
        return placed(row, field, outline, material, places, radius)
    return []


def _each_area(sizes: tuple[Bars, ...]) -> list[float]:
    return [bars.area for bars in sizes for _ in range(bars.count)]


def _perimeter(row: Row, outline: Outline | None, material: Steel, group: BarGroup) -> list[Steel]:
    count, dt = sum(bars.count for bars in group.rows[0]), _dt(row, group.largest_diameter)
    faces = None if outline and outline.round else _bars_per_face(row, outline, count)
    if outline is None or dt is None or not (faces or outline.round):
        return []
    if 2 * dt >= min(outline.b, outline.D):
        row.fault(
            "dt", "{dt:g} puts the bars outside the section or past its centre. Give it from the face, in mm.", dt=dt
        )
        return []
    if count > size_limits.BARS:
        row.fault("bars", "has over the limit of {bars} bars.", bars=size_limits.BARS)
        return []
    ring = cage.rectangle(outline.b, outline.D, dt, *faces) if faces else cage.circle(outline.D, dt, count)
    if not _fits(row, "bars", ring.spacing, group.largest_diameter, count):
        return []
    given = _each_area(group.rows[0])
    areas = ring.shared(given)
    if len(set(given)) > 1:
        row.note("sizes_from_corners" if set(areas) <= set(given) else "sizes_averaged")
    first = ring.seats[0]  # every seat is as near a face as this one
    if not placed(
        row, "dt", outline, material, [SteelPosition(first.depth, first.offset, 0)], group.largest_diameter / 2
    ):
        return []
    x0, y0 = outline.D / 2, outline.b / 2
    return [material.moved(x0 - seat.depth, y0 - seat.offset, area, 1) for seat, area in zip(ring.seats, areas)]


def _bars_per_face(row: Row, outline: Outline | None, count: int) -> tuple[int, int] | None:
    """The bars along D and along b, corners in both."""
    if "bars_per_face" in row:
        faces = row.read("bars_per_face", notation.parse_pair)
        if faces and (made := 2 * sum(faces) - 4) != count:
            row.fault(
                "bars_per_face",
                "{faces}x{faces2} makes {made} bars, not {count}. Count corners in both.",
                faces=faces[0],
                faces2=faces[1],
                made=made,
                count=count,
            )
            return None
        return faces
    if outline is None:
        return None
    if count % 4:
        row.fault(
            "bars", "{count} bars can be laid out in more than one way. Give bars_per_face, such as 4x5.", count=count
        )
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
        group, dt = groups[0], _dt(row, groups[0].largest_diameter)
        if outline is None or dt is None:
            return []
        spacing = cage.row_spacing(group.largest_diameter)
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
        if implied in materials.RECALLED_HOOP_GRADES:
            row.note("reading_assumed", row.cells[field], f"hoop_grade = {implied}")
    elif grade and grade[0] and found.grade and grade[1] != materials.HOOP_GRADES[found.grade]:
        row.fault(
            "hoop_grade",
            "{grade} contradicts {cells}, a {grade2} size. Correct one of them.",
            grade=grade[0],
            cells=row.cells[field],
            grade2=found.grade,
        )
    if width and found.area > 0.1 * width * found.pitch:
        row.fault(field, "fill over 10 % of the concrete. Give the area in mm2 and the pitch in mm.")
    elif found.pitch < found.diameter:
        row.fault(field, "would overlap at this pitch. Give it in mm, not cm.")
    return Hoops(found.area, found.pitch, grade[1] if grade else materials.HOOP_GRADES[implied], round(found.diameter))
