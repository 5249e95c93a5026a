"""A building that is not yet whole: each fault is recorded, and then set aside, so that the next can be found."""

import os
import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from pushover_mn.errors import InputError
from pushover_mn.model.definition.building import Building

from ...files.tables import Row, Table
from .frame_schema import TABLES
from .project import Project
from .workbook.key_sheets import STAND_IN_HEIGHT

_MOST_ROUNDS = 12
_STAND_IN_WEIGHT = 1e8  # kN, which holds any live load
_PLACE = ("storey", "from", "to", "corners")
_SECTION = {"b": "600", "D": "600", "Fc": "24", "dt": "60", "hoops": "D13@100"}
_STAND_INS = {
    "columns": _SECTION | {"bars": "8-D22"},
    "beams": _SECTION | {"top_bars": "3-D22", "bottom_bars": "3-D22"},
    "walls": {"t": "180", "Fc": "24"},
    "slabs": {"t": "150", "Fc": "24"},
}


class Typed(NamedTuple):
    building: Building  # with no notes, and with weights only if they were typed
    complete: Callable[[Building], Building]  # adds what needs the members to meet


@dataclass
class Draft:
    """Where there are problems, the building holds stand-ins, and serves only to be drawn."""

    typed: Typed | None = None
    problems: list[str] = field(default_factory=list)
    keys: set[str] = field(default_factory=set)  # those at fault
    marks: set[str] = field(default_factory=set)  # the members that only stand in


def draft_of(project: Project, build: Callable[[Project], Typed]) -> Draft:
    mender = _Mender(project.changed({}))
    draft = mender.draft
    for _ in range(_MOST_ROUNDS):
        try:
            draft.typed = build(mender.project)
        except InputError as error:
            if mender.set_aside(error.problems):
                continue
        break
    draft.problems[:0] = project.cells.problems if project.cells else ()
    return draft


class _Mender:
    def __init__(self, project: Project) -> None:
        self.project, self.draft = project, Draft(keys=set(project.cells.faulty if project.cells else ()))
        folder = f"{project.path.parent}{os.sep}"
        self._rows: dict[str, list[tuple[str, Row]]] = {}  # by their source, as the shortest message gives it
        for key, table in project.tables.items():
            for row in table.rows:
                self._rows.setdefault(row.source.removeprefix(folder), []).append((key, row))
        self._mended: set[str] = set()

    def set_aside(self, problems: tuple[str, ...]) -> bool:
        """Record the problems that do not follow from an earlier one, and tell whether another try may get on."""
        a_row = re.compile(f"({'|'.join(map(re.escape, self._rows)) or '(?!)'})(?![0-9A-Z])")
        rows: list[str] = []
        keys: list[str] = []
        for problem in problems:
            place = problem.removeprefix(f"{self.project.path}, ").partition(": ")[0]
            if found := a_row.search(problem):
                rows.append(found[1])
                is_new = found[1] not in self._mended and not self._follows_a_key(problem, found[1])
            else:
                keys += [place] if problem.startswith(f"{self.project.path}, ") else []
                is_new = place.partition("[")[0] not in self.draft.keys
            if is_new:
                self.draft.problems.append(problem)
        for source in dict.fromkeys(rows):
            self._mend_rows(source)
        self.draft.keys |= {place.partition("[")[0] for place in keys}
        return any([bool(rows), *map(self._mend_key, dict.fromkeys(keys))])

    def _follows_a_key(self, problem: str, source: str) -> bool:
        """Whether a row only names a grid line, or a mark of a schedule, that could not be read."""
        lines = [key.removeprefix("grid.") for key in self.draft.keys if key.startswith("grid.")]
        lacks_schedule = ", mark: " in problem and not self.draft.keys.isdisjoint(_STAND_INS)
        return self._rows[source][0][0] == "layout" and (lacks_schedule or any(f"'{each}" in problem for each in lines))

    def _mend_rows(self, source: str) -> None:
        """A row gets a stand-in for its section. If that is not enough, it goes."""
        for key, row in self._rows[source]:
            if source in self._mended:
                table = self.project.tables[key]
                table.rows = [each for each in table.rows if each is not row]
            elif key == "layout":
                row.cells = {name: row.cells[name] for name in _PLACE if name in row} | {"mark": self._stand_in(row)}
            else:
                row.cells, row.parts, row.problems = dict(_STAND_INS[key]), {}, []
                self.draft.marks.add(row.name)
        self._mended.add(source)

    def _stand_in(self, row: Row) -> str:
        name = f"{row.cells.get('mark', '')}?"
        if name not in self.draft.marks:
            self.draft.marks.add(name)
            for key in _STAND_INS:
                stand_in = replace(row, source=name, name=name, cells=dict(_STAND_INS[key]), layout=TABLES[key])
                self.project.tables.setdefault(key, Table([], [])).rows.append(stand_in)
        return name

    def _mend_key(self, place: str) -> bool:
        """A height or weight gets a stand-in. Another key goes, or its table does if it is the one that is missing."""
        keys: dict[str, Any] = self.project.keys
        head, _, inner = place.partition("[")[0].partition(".")
        heights = keys.get("heights")
        if head == "heights" and isinstance(heights, list) and (entry := re.search(r"\[(\d+)\]", place)):
            heights[int(entry[1]) - 1] = STAND_IN_HEIGHT
            return True
        if head == "weights" and isinstance(heights, list):
            keys["weights"] = [_STAND_IN_WEIGHT] * len(heights)
            return True
        if head in ("columns", "layout") and head not in keys:
            keys[head] = ""
            return True
        if head in ("format", "heights", "frames", *TABLES) or place == "grid":
            return False
        table = keys.get(head)
        if isinstance(table, dict) and (own := next((k for k in (inner, inner.split(".")[0]) if k in table), None)):
            del table[own]
            return True
        return head != "grid" and keys.pop(head, None) is not None
