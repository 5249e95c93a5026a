"""The file's own names for its grid lines and storeys, as the building file and its layout write them."""

import contextlib
from collections import Counter
from typing import Any

from pushover_mn.errors import InputError
from pushover_mn.model.definition.layout import GridLine, Point
from pushover_mn.model.definition.storeys import Storeys

from ...files.text import folded
from ...inputs.building.plan_grid import LEAST_PLAN, axis_in, line_key
from ...inputs.building.storey_cells import names_fit, storeys_in, typed_names
from ..geometry.levels import NodesAndLevels
from ..geometry.modelled import ModelledMembers

_ON_GRID = 0.5  # mm
_MOST_GRID_LINES = 100


class GridNames:
    """The file's lines that run along the axes. Where it has none, the lines on which columns stand."""

    def __init__(self, survey: ModelledMembers) -> None:
        named, stacks = survey.site.axis_names(), {column.at for storey in survey.columns for column in storey}
        self._lines: dict[str, GridLine] = {}
        for k, axis in enumerate("XY"):
            lines = _lines_across(k, named)
            if not lines:
                shared = sorted(at for at, count in Counter(point[k] for point in stacks).items() if count > 1)
                lines = {at: f"{axis}{number}" for number, at in enumerate(shared, 1)}
                if named:
                    survey.context.note("stb_grid_named", "", axis)
            if lines and 0 < max(lines) - min(lines) < LEAST_PLAN:
                continue
            for at in sorted(lines)[:_MOST_GRID_LINES]:
                name = lines[at]
                while line_key(name) in self._lines:  # as where both axes count 1, 2, 3
                    name = axis + name
                self._lines[line_key(name)] = GridLine(name, "Y" if k else "X", at)

    def keys(self) -> dict[str, Any]:
        """The [grid] table."""
        return {
            line.name: line.at if axis_in(line.name) == line.axis else {"axis": line.axis, "at": line.at}
            for line in self._lines.values()
        }

    def point(self, point: Point) -> str:
        return "/".join(map(self._coordinate, "XY", point))

    def _coordinate(self, axis: str, at: float) -> str:
        on_line = (line.name for line in self._lines.values() if line.axis == axis and abs(line.at - at) <= _ON_GRID)
        whole = f"{at:.1f}".removesuffix(".0")
        return next(on_line, f"{at:.1f}" if whole in self._lines else whole)  # 0 would be the line of that name


def _lines_across(k: int, named: list[tuple[str, list[Point]]]) -> dict[float, str]:
    """The names of the lines whose nodes mostly share their coordinate ``k``, by that coordinate."""
    lines: dict[float, str] = {}
    for name, points in named:
        if line_key(name) and len(places := set(points)) > 1:
            at, count = Counter(point[k] for point in places).most_common(1)[0]
            if 2 * count > len(places):
                lines.setdefault(at, folded(name).replace("/", "_").replace(";", "_"))
    return lines


class StoreyNames:
    """Each storey has the name of the floor that it stands on, unless a layout could not tell those apart."""

    def __init__(self, site: NodesAndLevels) -> None:
        usual = Storeys(site.top, site.basements, site.penthouses)
        names = list(typed_names(story.text("name") for story in site.stories[:-1]))
        if usual.penthouses:  # the roof that a penthouse stands on stays RF
            names[usual.ordinary.stop] = usual.names[usual.ordinary.stop]
        own = Storeys(site.top, site.basements, site.penthouses, tuple(names))
        is_usable = names_fit(own) and all(_cell(own, storey) for storey in range(own.count))
        self._storeys = own if is_usable and own.names != usual.names else usual
        if not is_usable:
            site.context.note("stb_storeys_named", "", ", ".join(usual.names))

    def keys(self) -> dict[str, Any]:
        storeys = self._storeys
        names = list(storeys.typed_names)
        keys = {"basements": storeys.basements, "penthouses": storeys.penthouses, "storey_names": names}
        return {name: value for name, value in keys.items() if value}

    def cell(self, level: int) -> str:
        """The layout's ``storey`` for the members on a level, and for those under it."""
        return _cell(self._storeys, level - 1) or "foundation"


def _cell(storeys: Storeys, storey: int) -> str | None:
    """A storey's number, or its name where the numbers are names. Storey -1 is the foundation."""
    readings = (True, False) if storey >= 0 else (True,)
    for text in (str(storey + 1), storeys.names[storey]):
        with contextlib.suppress(InputError):
            if all(storeys_in(text, storeys, on_a_floor=each) == [storey] for each in readings):
                return text
    return None
