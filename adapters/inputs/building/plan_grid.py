"""A building's grid lines, and the points in plan that a layout names by them."""

import contextlib
import re
from collections.abc import Mapping
from typing import Literal, NamedTuple

from pushover_mn.errors import InputError, Message
from pushover_mn.model.definition.layout import GridLine, Point
from pushover_mn.model.definition.plan_points import SNAP

from ...files import size_limits
from ...files.numbers import parse_number
from ...files.text import folded, nearest
from .frame_schema import GridLineKeys
from .problems import InputProblems

LEAST_PLAN = 500.0  # mm: a plan narrower than this was given in metres
_FARTHEST = 1e9  # mm


class _Coordinate(NamedTuple):
    at: float
    axis: str | None = None  # None for a plain number, whose place in the pair tells its axis


def grid_of(given: Mapping[str, float | GridLineKeys], findings: InputProblems) -> "PlanGrid":
    lines: dict[str, GridLine] = {}
    for name, value in given.items():
        axis = value.axis if isinstance(value, GridLineKeys) else axis_in(name)
        if axis is None:
            findings.fault(
                f"grid.{name}", 'starts with neither X nor Y. Write {name} = {{ axis = "X", at = 0 }}.', name=name
            )
        elif "/" in folded(name) or not line_key(name):
            findings.fault(f"grid.{name}", "is blank or holds /, which parts the two lines of a point. Rename it.")
        elif line_key(name) in lines:
            findings.fault(
                f"grid.{name}", "repeats {name}. Give each line its own name.", name=lines[line_key(name)].name
            )
        else:
            lines[line_key(name)] = GridLine(name, axis, value.at if isinstance(value, GridLineKeys) else value)
    at_each_place: dict[tuple[str, str, float], GridLine] = {}
    for key, line in lines.items():  # A line may have a second name from another series, as B beside Y2.
        first = at_each_place.setdefault((line.axis, re.sub("[0-9]+$|^.$", "", key), line.at), line)
        if first is not line:
            findings.fault(
                f"grid.{line.name}", "stands where {name} does. Give its coordinate, not its span.", name=first.name
            )
    grid = PlanGrid(lines)
    for axis_name in "XY":
        places = grid.places(axis_name)
        if len(places) > size_limits.GRID_LINES:
            findings.fault(
                "grid",
                "has over the limit of {grid_lines} {axis_name} lines.",
                grid_lines=size_limits.GRID_LINES,
                axis_name=axis_name,
            )
        elif places and 0 < (width := places[-1] - places[0]) < LEAST_PLAN:
            findings.fault(
                "grid",
                "the {axis_name} lines lie within {width:g} mm. Give them in mm, not m.",
                axis_name=axis_name,
                width=width,
            )
    return grid


def line_key(name: str) -> str:
    return re.sub(" ?通り?$", "", folded(name).casefold())


def axis_in(name: str) -> Literal["X", "Y"] | None:
    return "X" if line_key(name).startswith("x") else "Y" if line_key(name).startswith("y") else None


class PlanGrid:
    def __init__(self, lines: Mapping[str, GridLine]) -> None:
        self._lines = lines

    @property
    def lines(self) -> tuple[GridLine, ...]:
        return tuple(self._lines.values())

    def places(self, axis: str) -> list[float]:
        return sorted({line.at for line in self._lines.values() if line.axis == axis})

    def within(self, corner: Point, opposite: Point) -> list[Point]:
        """Every grid point of a rectangle, its edges included."""
        xs, ys = self._between("X", corner.x, opposite.x), self._between("Y", corner.y, opposite.y)
        return [Point(x, y) for y in ys for x in xs]

    def _between(self, axis: str, one: float, other: float) -> list[float]:
        return [at for at in self.places(axis) if min(one, other) - SNAP <= at <= max(one, other) + SNAP]

    def point(self, text: str, decimal_mark: str = ".") -> Point:
        """``X1/Y2``, ``8000/3200``, ``X1/3200`` or ``X1+1500/Y2``. Named lines may come in either order."""
        parts = text.split("/") if "/" in text else re.split(r"\s*[・×、]\s*|[-,\s]*(?=[Yy])", text, maxsplit=1)
        if len(parts) != 2 or not all(map(str.strip, parts)):
            raise InputError(
                "'{text}' is not a point. Write a grid point as X1/Y2, or x/y in mm as 8000/3200.", text=text
            )
        x, y = (self._coordinate(part.strip(), decimal_mark) for part in parts)
        if x.axis and x.axis == y.axis:
            raise InputError(
                "'{text}' names two {axis} lines, which never meet. Name an X line and a Y line.",
                text=text,
                axis=x.axis,
            )
        if x.axis == "Y" or y.axis == "X":
            x, y = y, x
        return Point(x.at, y.at)

    def _coordinate(self, text: str, decimal_mark: str) -> _Coordinate:
        if line := self._lines.get(line_key(text)):
            return _Coordinate(line.at, line.axis)
        offset = re.fullmatch(r"(.+?) ?([+-]) ?([0-9][^+-]*)", text)
        if offset and (line := self._lines.get(line_key(offset[1]))):
            with contextlib.suppress(InputError):
                return _Coordinate(line.at + _length(offset[2] + offset[3], decimal_mark), line.axis)
        if re.match(r"[-+.▲△0-9]", text):
            return _Coordinate(_length(text, decimal_mark))
        hint = nearest(text, [line.name for line in self.lines])
        remedy = Message("The nearest is {hint}", hint=hint) if hint else "Add it under [grid], or give x/y in mm"
        raise InputError("'{text}' is not a grid line. {remedy}.", text=text, remedy=remedy)


def _length(text: str, decimal_mark: str) -> float:
    value = parse_number(text, decimal_mark, "mm")
    if abs(value) > _FARTHEST:
        raise InputError("{text} is over {farthest:g}. Give it in mm.", text=text, farthest=_FARTHEST)
    return value
