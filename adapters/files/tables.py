"""Find a table in a file: its sheet, separator, header and units. Every table that we read comes through here."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeVar

from pushover_mn.errors import InputError
from pushover_mn.notes import Note, note

from ..locale.messages import render
from . import size_limits
from .grids import FAULT, OPEN_QUOTE, grids
from .headers import TableSchema, field_places, find_header, with_second_tier
from .numbers import decimal_mark, looks_like_a_number, parse_number
from .text import cell_text, folded, read_bytes, trimmed, unguarded

T = TypeVar("T")

PLACEHOLDER = "?"  # ends a cell whose value only stands in for the real one
_FC_PREFIX = re.compile("^fc[ =]?", re.IGNORECASE)
_REMEDIES = {"": "as a ratio, not a percentage", "mm": "in mm, not m"}
_HEADER_BYTES = 2**16
_BLANKS = {"-", "--", "ー", "なし", "無し"}


@dataclass
class Row:
    """A row's filled cells. Reading a cell records a fault and gives None, so that all faults are found at once."""

    source: str
    name: str
    cells: dict[str, str]
    layout: TableSchema
    mark: str = "."
    problems: list[str] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    consulted: set[str] = field(default_factory=set, init=False)  # the fields that have been read

    def __contains__(self, name: str) -> bool:
        return name in self.cells

    def fault(self, name: str, message: str) -> None:
        self.problems.append(f"{self.source}{f' ({self.name})' if self.name else ''}, {name}: {message}")

    def note(self, key: str, *values: float | str) -> None:
        self.notes.append(note(key, self.name, *values))

    def note_unused(self) -> None:
        """Call once the row is read. Its readers consult a field only where it applies, so the rest are unused."""
        for name in self.cells:
            if name not in self.consulted:
                self.note("unused_field", name)

    def read(self, name: str, parse: Callable[[str], T], needed: str = "") -> T | None:
        """``needed`` is an example to ask for where the cell may not be blank."""
        self.consulted.add(name)
        text = (self.name or None) if name == self.layout.fields[0].name else self.cells.get(name)
        if text is None:
            if needed:
                self.fault(name, f"is blank. Give it, such as {needed}.")
        elif text.startswith(FAULT):
            self.fault(name, text[1:])
        else:
            try:
                return parse(text)
            except InputError as error:
                self.fault(name, str(error))
        return None

    def read_or_default(self, name: str, parse: Callable[[str], T], default: str) -> T:
        """The cell's value. A blank one is read as ``default``, which is noted."""
        if name not in self:
            self.note("default", name, default)
        found = self.read(name, parse)
        return parse(default) if found is None else found

    def number(
        self, name: str, low: float, high: float, needed: str = "", unit: str = "", remedy: str = ""
    ) -> float | None:
        if name not in self.cells and not needed:
            return None
        unit = unit or self.layout.units[name] or ""
        remedy = remedy or _REMEDIES.get(unit, f"in {unit}")

        def parse(text: str) -> float:
            value = parse_number(_FC_PREFIX.sub("", text) if name == "Fc" else text, self.mark, unit)
            if not low <= value <= high:
                raise InputError(f"{text} is not between {low:g} and {high:g}. Give it {remedy}.")
            return value

        return self.read(name, parse, needed)


@dataclass
class Table:
    rows: list[Row]
    notes: list[Note]
    source: str = ""
    unknown_numbers: tuple[str, ...] = ()  # the headers that are not known, and stand over numbers

    def raise_problems(self) -> None:
        problems = dict.fromkeys(problem for row in self.rows for problem in row.problems)
        if problems:  # a mistyped header is often their cause
            unknown = [each for each in self.notes if each.key == "unknown_column"]
            raise InputError(*problems, *render(unknown))


def read_table(path: str | Path, layout: TableSchema) -> Table:
    """Read a CSV or xlsx file. ``book.xlsx#Sheet`` names a sheet."""
    file, sheet = split_sheet(path)
    source = str(file)
    found = grids(read_bytes(file), source)
    if sheet:
        names = [grid.sheet for grid in found]
        found = [grid for grid in found if grid.sheet == sheet]
        if not found:
            raise InputError(f"{source}: has no sheet '{sheet}'. Its sheets are: {', '.join(names)}.")
    grid, number, header = find_header(found, layout, source)
    source += f" [{grid.sheet}]" if grid.sheet else ""
    body = [(f"{source}, row {n}", cells) for n, cells in grid.rows() if n > number]
    for where, cells in body:
        if cells == [OPEN_QUOTE]:
            raise InputError(f"{where}: a quote is not closed, so it hides what follows. Close it, or remove it.")
    return build_table(source, header, body, layout, grid.separator)


def has_header(path: Path, layout: TableSchema, with_field: str = "") -> bool:
    """Whether a text file starts like a table of this kind, and has that field if one is named."""
    try:
        with path.open("rb") as file:
            start = file.read(_HEADER_BYTES)
        if len(start) == _HEADER_BYTES and b"\0" not in start:  # end on a whole character
            start = start.rpartition(b"\n")[0]
        _, _, header = find_header(grids(start, str(path)), layout, str(path))
    except (OSError, InputError):
        return False
    return not with_field or any((found := layout.find(cell)[0]) and found.name == with_field for cell in header)


def split_sheet(path: str | Path) -> tuple[Path, str]:
    parts = re.fullmatch(r"(.*\.xls[xm])#(.+)", str(path), re.IGNORECASE)
    return (Path(parts[1]), parts[2]) if parts else (Path(path), "")


def table_from_records(records: Sequence[Mapping[str, object]], layout: TableSchema) -> Table:
    """A table from Python values, where None and NaN are blank."""
    header = list(dict.fromkeys(name for record in records for name in record))
    body = [
        (f"{layout.title}, row {n}", [cell_text(row.get(name)) for name in header]) for n, row in enumerate(records, 1)
    ]
    return build_table(layout.title, list(map(str, header)), body, layout)


def build_table(
    source: str, header: list[str], body: list[tuple[str, list[str]]], layout: TableSchema, separator: str = ""
) -> Table:
    if len(header) > size_limits.TABLE_COLUMNS or len(body) > size_limits.ROWS:
        raise InputError(
            f"{source}: is over the limit of {size_limits.TABLE_COLUMNS} columns or {size_limits.ROWS} rows. Split it."
        )
    body = [(where, cells) for where, cells in body if _holds_data(cells) and cells != header]
    units = [""] * len(header)
    while body and (tiers := with_second_tier(header, units, body[0][1], layout)):
        header, units = tiers
        del body[0]
    if not body and layout.may_be_empty:
        return Table([], [])
    if not body:
        raise InputError(f"{source}: has no rows under its header. Add one row for each member.")
    places, notes = field_places(source, header, units, layout)
    width = max(k for k, cell in enumerate(header) if trimmed(cell)) + 1
    # In a text file, cells beyond the header mean that a separator has split a value. A sheet may have a memo there.
    notes += _unnamed_columns(source, header, body, width if separator else max(len(cells) for _, cells in body))
    rows = []
    for where, cells in body:
        row = _row(where, cells, places, layout)
        if separator and any(map(trimmed, cells[width:])):
            row.fault("after the last column", "has more cells than the header. Quote a cell that holds a separator.")
        notes += _placeholders(row)
        rows.append(row)
    numeric = (text for row in rows for name, text in row.cells.items() if layout.units[name] is not None)
    mark = decimal_mark(numeric, separator)
    for row in rows:
        row.mark = mark
    return Table(rows, notes, source, _unknown_numbers(header, body, notes))


def _row(where: str, cells: list[str], places: dict[str, int], layout: TableSchema) -> Row:
    if max(map(len, cells)) > size_limits.CELL_CHARACTERS:
        raise InputError(f"{where}: a cell is over the limit of {size_limits.CELL_CHARACTERS} characters.")
    typed = {name: cells[k] for name, k in places.items() if k < len(cells) and cells[k]}
    name_field = layout.fields[0].name
    name = unguarded(trimmed(typed.pop(name_field, "")))
    filled = {each: text for each, cell in typed.items() if (text := folded(cell)) and text not in _BLANKS}
    row = Row(where, name, filled, layout)
    if not name or name.startswith(FAULT):
        row.name = ""
        row.fault(name_field, name.removeprefix(FAULT) or "is blank. Give every row a name.")
    return row


def _unnamed_columns(source: str, header: list[str], body: list[tuple[str, list[str]]], width: int) -> list[Note]:
    unnamed = [k for k in range(width) if k >= len(header) or not trimmed(header[k])]
    return [
        note("unnamed_column", source, k + 1)
        for k in unnamed
        if any(trimmed(cells[k]) for _, cells in body if k < len(cells))
    ]


def _unknown_numbers(header: list[str], body: list[tuple[str, list[str]]], notes: list[Note]) -> tuple[str, ...]:
    unknown = {each.values[0] for each in notes if each.key == "unknown_column"}
    return tuple(
        name
        for k, name in enumerate(map(trimmed, header))
        if name in unknown and any(looks_like_a_number(folded(cells[k])) for _, cells in body if k < len(cells))
    )


def _placeholders(row: Row) -> list[Note]:
    """Notes that name the cells to fill in. Each such cell loses its mark."""
    marked = [name for name, text in row.cells.items() if len(text) > 1 and text.endswith(PLACEHOLDER)]
    for name in marked:
        row.cells[name] = row.cells[name].removesuffix(PLACEHOLDER).rstrip()
    return [note("placeholder", f"{row.name} ({Path(row.source).name})", name) for name in marked]


def _holds_data(cells: list[str]) -> bool:
    """Whether the cells are more than a blank line, a rule of dashes, or a remark on a line of its own."""
    filled = (cell for cell in map(trimmed, cells) if cell.strip("-"))
    first = next(filled, None)
    return first is not None and (not first.startswith(("#", "※")) or next(filled, None) is not None)
