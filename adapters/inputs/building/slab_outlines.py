"""The outline of a layout's slab row: a rectangle by two corners, or a polygon by all of them."""

import cmath
import math
import re

from pushover_mn.errors import InputError
from pushover_mn.model.definition.layout import Point
from pushover_mn.model.takedown.polygons import area, crosses_itself

from ...files.tables import Row
from ...files.text import unguarded
from .plan_grid import PlanGrid

_NARROWEST = 50.0  # mm: a narrower slab is a line, or was given in metres
_MOST_CORNERS = 200


def outline_of(row: Row, grid: PlanGrid, own_x: complex) -> tuple[Point, ...] | None:
    """``own_x`` is the direction of the rectangle's X sides."""
    if "corners" in row:
        for name in {"from", "to"} & row.cells.keys():
            row.fault(name, "and corners both place the slab. Keep from and to, or corners.")
        return row.read("corners", lambda text: _polygon(unguarded(text), grid, row.mark))
    start, end = (
        row.read(name, lambda text: grid.point(unguarded(text), row.mark), example)
        for name, example in (("from", "X1/Y1"), ("to", "X3/Y2"))
    )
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
