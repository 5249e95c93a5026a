"""A building's files as they were read, and the change of a value in them by its path, as studies make it."""

import copy
import fnmatch
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from pushover_mn.errors import InputError

from ...files.tables import Row, Table
from ...files.text import cell_text, folded, nearest
from .frame_schema import TABLES
from .workbook.cells import Cells

_PITCH = "hoop_pitch"
_NEEDS = {_PITCH: "hoops", "hoop_grade": "hoops", "prestress": "tendons", "effective": "tendons", "Ep": "tendons"}


@dataclass(frozen=True)
class Project:
    """The files as read, before their values are checked. A study changes these, and builds each case."""

    path: Path
    keys: dict[str, Any]
    tables: dict[str, Table]  # by the key that names each: "columns", "layout" and the others of TABLES
    cells: Cells | None = None  # where a workbook holds these

    def changed(self, changes: Mapping[str, object]) -> "Project":
        """A copy with values replaced by their paths: ``analysis.points``, ``frames.Y1.count``, ``columns.1C*.Fc``."""
        tables = {name: _copied(table) for name, table in self.tables.items()}
        project = replace(self, keys=copy.deepcopy(self.keys), tables=tables)
        for target, value in changes.items():
            _apply_change(project.keys, project.tables, target, value)
        return project

    def located(self, problems: Iterable[str]) -> list[str]:
        """Each problem once, with its cell if it is a workbook's."""
        return list(dict.fromkeys(map(self.cells.located, problems) if self.cells else problems))


def _copied(table: Table) -> Table:
    rows = [replace(row, cells=dict(row.cells), problems=list(row.problems), notes=[]) for row in table.rows]
    return Table(rows, table.notes)


def _apply_change(keys: dict[str, Any], tables: dict[str, Table], target: str, value: object) -> None:
    """``columns.MARK.FIELD``, like any table's cell, takes a pattern for MARK, and ``frames.NAME.KEY`` for NAME."""
    head, _, rest = target.partition(".")
    pattern, _, field = rest.rpartition(".")
    if head in TABLES:
        if not field:
            raise InputError(
                "{target}: a schedule's file cannot be varied. Name a cell: {head}.MARK.FIELD.",
                target=target,
                head=head,
            )
        _change_rows(tables.get(head, Table([], [])), target, pattern or "*", field, folded(cell_text(value)))
    elif head == "frames" and pattern:
        frames = [frame for frame in keys.get("frames", ()) if _matches(frame["name"], pattern)]
        if not frames:
            raise InputError("{target}: no frame is named {pattern}.", target=target, pattern=pattern)
        for frame in frames:
            frame[field] = value
    elif rest:
        if not isinstance(keys.setdefault(head, {}), dict):
            raise InputError("{target}: {head} is not a table. Give the whole of its value.", target=target, head=head)
        keys[head][rest] = value
    else:
        keys[head] = value


def _matches(name: str, pattern: str) -> bool:
    return name == pattern or fnmatch.fnmatchcase(name, pattern)


def _marks_of(row: Row) -> list[str]:
    """A schedule's rows are named by their marks, with or without their storeys. A layout's have theirs in a cell."""
    return [row.cells.get("mark", row.name), row.bare_mark or row.cells.get("mark", row.name)]


def _change_rows(table: Table, target: str, pattern: str, field: str, text: str) -> None:
    rows = [row for row in table.rows if any(_matches(mark, pattern) for mark in _marks_of(row))]
    if not rows:
        raise InputError("{target}: no mark in that table matches {pattern}.", target=target, pattern=pattern)
    fields = list(rows[0].layout.units)[1:]
    if named := rows[0].layout.find(field)[0]:  # by its Japanese header too
        field = named.name
    if "hoops" in fields:
        fields.append(_PITCH)
    if field not in fields:
        raise InputError(
            "{target}: '{field}' is not a field that can be varied. The nearest is {nearest}.",
            target=target,
            field=field,
            nearest=nearest(field, fields),
        )
    needed = _NEEDS.get(field)
    if needed and text and not any(needed in row for row in rows):
        raise InputError(
            "{target}: would change nothing, because no matching mark has {needed}. Give {needed} first.",
            target=target,
            needed=needed,
        )
    for row in rows:
        if field == _PITCH:
            for name in {"hoops", "hoops_y"} & row.cells.keys():
                row.cells[name] = re.sub("@.*", "@", row.cells[name]) + text
        elif text:
            # The value has a decimal point, whatever the file has. An exponent keeps 1.125 from being read as 1125.
            row.cells[field] = text + "e0" * (row.mark != "." and bool(re.fullmatch(r"-?\d+\.\d{3}", text)))
        else:
            row.cells.pop(field, None)
