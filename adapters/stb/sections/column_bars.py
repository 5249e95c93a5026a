"""Where each bar of a column stands, and the cells that say so. Places are from the section's centre, in mm."""

import math
from dataclasses import dataclass

import numpy as np

from pushover_mn.model.definition.layout import Point
from pushover_mn.model.takedown.plan_lines import rounded, turned

from ..xml.document import Node
from .materials import STAND_IN_BAR, BarKind, Cells, Distance, StbFile, bar_area, is_main_bar, stand_in
from .sizes import Size

MAIN_SIZE = ("D_main", "D_reinforcement_main")
HOOP_SIZE = ("D_band", "D_hoop", "D_reinforcement_band")
_MAIN_GRADE = ("strength_main", "strength_reinforcement_main")
_STAND_IN_RATIO = 0.008  # the least that the Enforcement Order allows
_STAND_IN_CENTRE = 65.0

Bars = dict[Point, BarKind]


class NoBars(Exception):
    """The file gives a placeholder where the bars should be."""


@dataclass(frozen=True)
class _Rows:
    """The bars on each of the two faces at right angles to one axis."""

    first: list[BarKind]
    second: list[BarKind]


def bar_cells(context: StbFile, bars: Node, size: Size, mark: str, quarters: int) -> Cells:
    """``size`` is the section's own, before the column is turned by so many quarters."""
    if bars.tag.endswith("complex"):
        places = _placed_one_by_one(context, bars, size, mark)
        main, is_stand_in = max(places.values(), key=lambda kind: kind.area), False
    else:
        if not is_main_bar(bars.word(*MAIN_SIZE)):
            raise NoBars
        main = context.bar(mark, bars.word(*MAIN_SIZE), bars.text(*_MAIN_GRADE))
        centres = _centres(context, bars, size, mark, main)
        is_stand_in = any(each.is_stand_in for each in centres.values())
        if size.round:
            return _ring(bars, main, centres["start_X"])
        places = _rectangle(context, bars, size, mark, main, {face: each.mm for face, each in centres.items()})
    places |= _additional(context, bars, mark)
    places = {rounded(turned(place, 90 * quarters)): kind for place, kind in places.items()}
    cells = _written(places, Size(size.D, size.b) if quarters % 2 else size, main.grade)
    if is_stand_in:
        doubtful = "dt" if "dt" in cells else "bars"
        cells[doubtful] = stand_in(cells[doubtful])
    return cells | {"bar_grade": main.grade}


def stand_in_bars(size: Size) -> Cells:
    count = 4 * math.ceil(_STAND_IN_RATIO * size.area / bar_area(STAND_IN_BAR) / 4)
    dt = min(_STAND_IN_CENTRE, min(size.b, size.D) / 4)
    return {"bars": stand_in(f"{count}-{STAND_IN_BAR}"), "dt": f"{dt:g}", "bar_grade": "SD345"}


def _centres(context: StbFile, bars: Node, size: Size, mark: str, main: BarKind) -> dict[str, Distance]:
    """The distance from each face to its bars. A face without one of its own takes that of the face opposite."""
    centres = {}
    for axis, depth in (("X", size.D), ("Y", size.b)):
        for side, opposite in (("start", "end"), ("end", "start")):
            faces = [f"{side}_{axis}", f"{opposite}_{axis}", "start_X"]
            centre = bars.number(
                *(f"center_{kind}{face}" for face in faces for kind in ("", "reinforcement_")), "center"
            )
            cover = bars.number(*(f"depth_cover_{face}" for face in faces), "depth_cover")
            centres[faces[0]] = context.bar_centre(mark, centre, cover, main.size, bars.word(*HOOP_SIZE), depth)
    return centres


def _ring(bars: Node, main: BarKind, centre: Distance) -> Cells:
    count, dt = bars.count("N_main", "count_main"), f"{centre.mm:g}"
    if count < 4:
        raise NoBars
    return {"bars": f"{count}-{main.size}", "dt": stand_in(dt) if centre.is_stand_in else dt, "bar_grade": main.grade}


def _rows(context: StbFile, bars: Node, mark: str, main: BarKind, axis: str) -> _Rows:
    """Version 2.1 gives one direction a size of its own (sub). Earlier ones mix a second size into any row."""
    own = main
    sub_size, sub_grade = bars.word("D_sub"), bars.text("strength_sub")
    if axis != (bars.word("main_direction") or "X") and (sub_size or sub_grade):
        own = context.bar(mark, sub_size or main.size, sub_grade or bars.text(*_MAIN_GRADE))
    second_size = bars.word("D_2nd_main", "D_reinforcement_2nd_main")
    second_grade = bars.text("strength_2nd_main", "strength_reinforcement_2nd_main")

    def row(place: str, *other_names: str) -> list[BarKind]:
        count = bars.count(f"N_main_{axis}_{place}", f"count_main_{axis}_{place}", *other_names)
        more = bars.count(f"N_2nd_main_{axis}_{place}", f"count_2nd_main_{axis}_{place}")
        if not more:
            return [own] * count
        context.note("stb_second_size", mark)
        kinds = [context.bar(mark, second_size, second_grade)] * (count + more)
        for k in range(count):  # the main bars take the corners, and spread evenly and symmetrically between them
            from_nearer_end = round(min(k, count - 1 - k) * (len(kinds) - 1) / max(count - 1, 1))
            kinds[from_nearer_end if 2 * k < count else -1 - from_nearer_end] = own
        return kinds

    first, second = row("1st", f"N_{axis}"), row("2nd")
    if len(first) < 2 or not all(is_main_bar(kind.size) for kind in first + second):
        raise NoBars
    return _Rows([main, *first[1:-1], main], second)


def _rectangle(context: StbFile, bars: Node, size: Size, mark: str, main: BarKind, centres: dict[str, float]) -> Bars:
    on_x, on_y = (_rows(context, bars, mark, main, axis) for axis in "XY")
    if on_x != on_y:
        context.note("stb_x_bars_along_x" if context.x_bars == "along-x" else "stb_x_bars", mark)
    if context.x_bars == "along-x":
        on_x, on_y = on_y, on_x
    inset = context.row_distance(mark, bars, main.size, is_needed=bool(on_x.second or on_y.second))
    total = bars.count("N_main_total", "count_main_total")
    # A second row's end bars stand in the first rows of the other faces, unless the total counts them apart.
    apart = total >= 2 * sum(len(rows.first) + len(rows.second) for rows in (on_x, on_y)) - 4
    xs = (centres["start_X"] - size.D / 2, size.D / 2 - centres["end_X"])
    ys = (centres["start_Y"] - size.b / 2, size.b / 2 - centres["end_Y"])

    def on_faces(rows: _Rows, faces: tuple[float, float], extent: tuple[float, float]) -> list[tuple[Point, BarKind]]:
        """The bars on two opposite faces, with x at right angles to them."""
        first = list(zip(np.linspace(*extent, len(rows.first)).tolist(), rows.first))
        second = list(zip(np.linspace(*extent, len(rows.second)).tolist(), rows.second))
        lines = [(face, first) for face in faces]
        lines += [(face, second if apart else second[1:-1]) for face in (faces[0] + inset, faces[1] - inset)]
        return [(Point(face, along), kind) for face, row in lines for along, kind in row]

    places = {rounded(Point(place.y, place.x)): kind for place, kind in on_faces(on_y, ys, xs)}
    places |= {rounded(place): kind for place, kind in on_faces(on_x, xs, ys)}
    if total and total != len(places):
        context.note("stb_total", mark, total, len(places))
    return places


def _placed_one_by_one(context: StbFile, bars: Node, size: Size, mark: str) -> Bars:
    places: Bars = {}
    for face in bars.find_all("secbarcolumnrectcomplexmain"):
        side = face.word("pos")
        depth, width = (size.D, size.b) if side.endswith("X") else (size.b, size.D)
        for row in face.find_all(".*mainline"):
            row.text("step")  # the distance says the same
            kind = context.bar(mark, row.word("D"), row.text("strength"))
            across = (depth / 2 - row.number("distance")) * (-1 if side.startswith("START") else 1)
            for bar in row.find_all(".*mainloc"):
                along = bar.number("distance") - width / 2
                places[rounded(Point(across, along) if side.endswith("X") else Point(along, across))] = kind
    if len(places) < 4 or not all(is_main_bar(kind.size) for kind in places.values()):
        raise NoBars
    if bars.count("N_mainBar") not in (0, len(places)):
        context.note("stb_total", mark, bars.count("N_mainBar"), len(places))
    for core in bars.find_all(".*complexaxial"):
        kind = context.bar(mark, core.word("D"), core.text("strength"))
        places |= {Point(bar.number("X"), bar.number("Y")): kind for bar in core.find_all(".*axialloc")}
    return places


def _additional(context: StbFile, bars: Node, mark: str) -> Bars:
    places = {}
    for bar in bars.find_all("secbarcolumnadditional"):
        if bar.flag("isStructural"):
            places[Point(bar.number("X"), bar.number("Y"))] = context.bar(mark, bar.word("D"), bar.text("strength"))
        elif bar.peek("isStructural"):
            bar.dismiss()
    return places


def _written(places: Bars, size: Size, grade: str) -> Cells:
    """The bars as a count round the perimeter where that says it all, and else as layers."""
    xs, ys = sorted({place.x for place in places}), sorted({place.y for place in places})
    dt, kinds = round(size.D / 2 - xs[-1], 1), set(places.values())
    evenly = all(
        np.allclose(found, np.linspace(dt - side / 2, side / 2 - dt, len(found)), atol=0.2)
        for found, side in ((xs, size.D), (ys, size.b))
    )
    on_perimeter = all(place.x in (xs[0], xs[-1]) or place.y in (ys[0], ys[-1]) for place in places)
    if len(kinds) == 1 and evenly and on_perimeter and len(places) == 2 * (len(xs) + len(ys)) - 4:
        return {
            "bars": kinds.pop().written(len(places), grade),
            "dt": f"{dt:g}",
            "bars_per_face": f"{len(xs)}x{len(ys)}",
        }
    layers: dict[tuple[float, BarKind], list[str]] = {}
    for place in sorted(places, reverse=True):
        layers.setdefault((size.D / 2 - place.x, places[place]), []).append(f"{size.b / 2 - place.y:g}")
    texts = (f"{kind.written(len(row), grade)}:{depth:g}:{' '.join(row)}" for (depth, kind), row in layers.items())
    return {"bars": "; ".join(texts)}
