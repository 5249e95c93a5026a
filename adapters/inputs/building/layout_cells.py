"""The cells of a layout's row: the words that they take, and the point, line or slab's outline that they place."""

import cmath
import math
import re
from collections.abc import Mapping
from typing import Literal

from pushover_mn.errors import InputError, Message
from pushover_mn.model.definition.layout import Point
from pushover_mn.model.takedown.polygons import area, crosses_itself

from ...files.tables import Row
from ...files.text import unguarded
from ..schedules import notation
from .plan_grid import PlanGrid

FOUNDATION_BEAMS = ("基礎梁", "地中梁", "基礎大梁")
MEMBERS = {
    **dict.fromkeys(["column", "柱"], "column"),
    **dict.fromkeys(["beam", "girder", "梁", "大梁", "はり", *FOUNDATION_BEAMS], "beam"),
    **dict.fromkeys(["wall", "壁", "耐震壁", "耐力壁"], "wall"),
    **dict.fromkeys(["support", "支点"], "support"),
    **dict.fromkeys(["load", "集中荷重", "線荷重", "荷重"], "load"),
    **dict.fromkeys(["slab", "スラブ", "床", "床版"], "slab"),
    **dict.fromkeys(["secondary", "小梁", "小ばり", "孫梁"], "secondary"),
}
SUPPORTS: dict[str, Literal["fixed", "pinned", "spring"]] = {
    **dict.fromkeys(["fixed", "固定"], "fixed"),
    **dict.fromkeys(["pinned", "pin", "ピン"], "pinned"),
    **dict.fromkeys(["spring", "ばね", "バネ"], "spring"),
}
_CLEARS = ("none", "削除")
UNLISTED = ("other", "その他")  # the mark of a secondary beam that no schedule has
_EITHER_PINS = {
    **dict.fromkeys(["both", "両端"], (True, True)),
    **dict.fromkeys(["none", "no"], (False, False)),
}
COLUMN_PINS = {"bottom": (True, False), "柱脚": (True, False), "top": (False, True), "柱頭": (False, True)}
BEAM_PINS = {"from": (True, False), "始端": (True, False), "to": (False, True), "終端": (False, True)}
_PLACE_FIELDS = {"storey", "mark", "from", "to"}
_OWN_FIELDS = {
    "column": {"load", "angle", "pins", "free"},
    "beam": {"load", "pins", "level"},
    "wall": set[str](),
    "support": {"spring", "bearing", "uplift"},
    "load": {"load"},
    "slab": {"angle", "corners"},
    "secondary": {"load"},
}
SAYS_NOTHING = re.compile(r"0([.,]0*)?|no|false|none", re.IGNORECASE)  # as a cell that was filled down may hold
_SHORTEST = 200.0  # mm: a shorter beam or wall was given in metres
_LONGEST = 1e6  # mm
_NARROWEST = 50.0  # mm: a narrower slab is a line, or was given in metres
_MOST_CORNERS = 200


def clears_its_place(row: Row) -> bool:
    return row.cells.get("mark", "").casefold() in _CLEARS


def refuse_foreign_fields(row: Row, member: str) -> None:
    own = set() if clears_its_place(row) and member != "slab" else _OWN_FIELDS[member]
    for name in [name for name in row.cells if name not in own | _PLACE_FIELDS]:
        if not SAYS_NOTHING.fullmatch(row.cells[name]):
            what = "a row that clears a place" if clears_its_place(row) else Message("a {member}", member=member)
            row.fault(name, "does not apply to {what}. Clear the cell.", what=what)


def pins_of(row: Row, words: Mapping[str, tuple[bool, bool]]) -> tuple[bool, bool]:
    return row.read("pins", lambda text: notation.choice(text, {**words, **_EITHER_PINS})) or (False, False)


def load_of(row: Row, unit: str, low: float, high: float) -> float | None:
    return (
        None
        if clears_its_place(row)
        else row.number("load", low, high, unit=unit, remedy=Message("in {unit}, downward", unit=unit))
    )


def point_of(row: Row, grid: PlanGrid, name: str, needed: str = "") -> Point | None:
    return row.read(name, lambda text: grid.point(unguarded(text), row.mark), needed)


def line_of(row: Row, grid: PlanGrid) -> tuple[Point, Point] | None:
    start, end = point_of(row, grid, "from", "X1/Y2"), point_of(row, grid, "to", "X3/Y2")
    if start is None or end is None:
        return None
    length = math.dist(start, end)
    if length < _SHORTEST:
        remedy = "Give the points in mm, not m" if length else "Give its other end"
        row.fault("to", "is {length:g} mm from the start. {remedy}.", length=length, remedy=remedy)
        return None
    if length > _LONGEST:
        row.fault("to", "is {length:.0f} m from the start. Check both points.", length=length / 1000)
        return None
    return start, end


def outline_of(row: Row, grid: PlanGrid, own_x: complex) -> tuple[Point, ...] | None:
    """``own_x`` is the direction of the rectangle's X sides."""
    if "corners" in row:
        for name in {"from", "to"} & row.cells.keys():
            row.fault(name, "and corners both place the slab. Keep from and to, or corners.")
        return row.read("corners", lambda text: _polygon(unguarded(text), grid, row.mark))
    start, end = point_of(row, grid, "from", "X1/Y1"), point_of(row, grid, "to", "X3/Y2")
    if start is None or end is None:
        return None
    sides = (complex(*end) - complex(*start)) / own_x
    if min(abs(sides.real), abs(sides.imag)) < _NARROWEST:
        row.fault(
            "to",
            "leaves a slab of {real:g} × {imag:g}. Give the opposite corner, in mm.",
            real=abs(sides.real),
            imag=abs(sides.imag),
        )
        return None
    second, fourth = (complex(*start) + side * own_x for side in (sides.real, 1j * sides.imag))
    return start, Point(second.real, second.imag), end, Point(fourth.real, fourth.imag)


def direction_of(degrees: float) -> complex:
    turned = cmath.rect(1.0, math.radians(degrees))
    return complex(round(turned.real, 15), round(turned.imag, 15))


def _polygon(text: str, grid: PlanGrid, decimal_mark: str) -> tuple[Point, ...]:
    parts = [part for part in re.split(r"[;\n]" if re.search(r"[;\n]", text) else " ", text) if part.strip()]
    if not 3 <= len(parts) <= _MOST_CORNERS:
        raise InputError(
            "needs 3 to {most_corners} corners. Give them in order, as X1/Y1; X2/Y1; X1/Y2.", most_corners=_MOST_CORNERS
        )
    corners = tuple(grid.point(part.strip(), decimal_mark) for part in parts)
    outline = tuple(complex(*corner) for corner in corners)
    if crosses_itself(outline) or abs(area(outline)) < _NARROWEST**2:
        raise InputError("cross each other, or enclose nothing. Give them in order round the slab, in mm.")
    return corners
