"""Where a workbook holds each key and field, so that a message can name the sheet and the cell."""

import contextlib
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from pushover_mn.errors import InputError, Message

_ROW_AND_FIELD = re.compile(r"(?s)\[(?P<sheet>[^\[\]]+)\], row (?P<row>\d+)(?P<name> \(.*?\))?, (?P<field>\w+): ")
_ROW = re.compile(r"\[([^\[\]]+)\], row (\d+)")


@dataclass
class Cells:
    source: str
    keys: dict[str, str] = field(default_factory=dict)  # "[階] C5, 階高" for "heights[2]"
    fields: dict[tuple[str, str], tuple[str, str]] = field(default_factory=dict)  # the letter and header in a sheet
    problems: list[str] = field(default_factory=list)  # those found as the cells were read
    faulty: set[str] = field(default_factory=set)  # the keys that these were found in

    def fault(self, place: str, message: str, key: str = "") -> None:
        self.problems.append(Message("{source} {place}: {message}", source=self.source, place=place, message=message))
        self.faulty.add(key)

    def located(self, problem: str) -> str:
        """The message with a cell in place of a key, or of a row and field."""
        key = problem.removeprefix(f"{self.source}, ").partition(": ")[0]
        if place := self.keys.get(key) or self.keys.get(key.partition("[")[0]):
            return problem.replace(problem.partition(f"{key}: ")[0] + key, f"{self.source} {place}", 1)
        found = _ROW_AND_FIELD.search(problem)
        problem = problem.replace(found[0], self._in_table(found), 1) if found else problem
        for sheet, row in sorted(set(_ROW.findall(problem)), key=lambda each: -int(each[1])):  # 21 before 2
            if cells := self._of_row(sheet, row):
                problem = problem.replace(f"[{sheet}], row {row}", f"[{sheet}] {cells}")
        return problem

    def _of_row(self, sheet: str, row: str) -> str:
        """The cells that stand for a whole row: the place of a layout's, and the mark of a schedule's."""
        letters = [self.fields[sheet, name][0] for name in ("from", "to", "name") if (sheet, name) in self.fields]
        return ":".join(letter + row for letter in letters)

    def _in_table(self, found: re.Match[str]) -> str:
        if (found["sheet"], found["field"]) not in self.fields:
            return found[0]
        letter, header = self.fields[found["sheet"], found["field"]]
        return f"[{found['sheet']}] {letter}{found['row']}{found['name'] or ''}, {header}: "


@contextlib.contextmanager
def cells_named(cells: Cells | None) -> Iterator[None]:
    """Name the cells in the faults that are raised within, if the building came from a workbook."""
    try:
        yield
    except InputError as error:
        raise InputError(*(map(cells.located, error.problems) if cells else error.problems)) from None
