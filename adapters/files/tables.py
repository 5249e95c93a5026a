"""Find a table in a file: its sheet, separator, header and units. Every table that we read comes through here."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TypeVar

from pushover_mn.errors import InputError, Message, filled
from pushover_mn.notes import Note, note

from ..locale.messages import as_problems
from . import size_limits
from .drawn.columns import Line
from .drawn.location import find_header
from .drawn.records import Record, plain_records
from .drawn.remarks import quoted_remarks
from .grids import FAULT, OPEN_QUOTE, Grid, grids
from .headers import TableSchema
from .numbers import decimal_mark, parse_number
from .text import cell_text, read_bytes, unguarded

T = TypeVar("T")

PLACEHOLDER = "?"  # ends a cell whose value only stands in for the real one
_FC_PREFIX = re.compile("^fc[ =]?", re.IGNORECASE)
_REMEDIES = {"": "as a ratio, not a percentage", "mm": "in mm, not m"}
_HEADER_BYTES = 2**16
_BLANKS = {"-", "--", "ー", "なし", "無し"}
_PART_NAMES = {"mid": "中央", "right": "右端", "inner": "内端", "tip": "先端", "foot": "柱脚"}
_EXPLAIN_FAULTS = ("unknown_column", "ignored_column", "unread_column", "grade_in_remark")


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
    parts: dict[str, dict[str, str]] = field(default_factory=dict)  # the cells that differ in each, such as "mid"
    storey: str = ""  # as the schedule's 階 gives it
    bare_mark: str = ""  # the name without that storey
    consulted: set[str] = field(default_factory=set, init=False)  # the fields that have been read

    def __contains__(self, name: str) -> bool:
        return name in self.cells

    def at(self, part: str, without: Iterable[str] = ()) -> "Row":
        """The row of one part of the member, whose faults are this row's."""
        cells = {name: text for name, text in self.cells.items() if name not in without} | self.parts[part]
        name = f"{self.name}({_PART_NAMES[part]})"
        return replace(self, name=name, cells=_filled(cells), notes=[], parts={})

    def fault(self, name: str, message: str, /, **values: object) -> None:
        place = f"{self.source} ({self.name})" if self.name else self.source
        self.problems.append(Message("{}, {}: {}", place, name, filled(message, **values)))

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
                self.fault(name, "is blank. Give it, such as {needed}.", needed=needed)
        elif text.startswith(FAULT):
            self.fault(name, text.replace(FAULT, "", 1))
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
        remedy = remedy or _REMEDIES.get(unit, Message("in {unit}", unit=unit))

        def parse(text: str) -> float:
            value = parse_number(_FC_PREFIX.sub("", text) if name == "Fc" else text, self.mark, unit)
            if not low <= value <= high:
                raise InputError(
                    "{text} is not between {low:g} and {high:g}. Give it {remedy}.",
                    text=text,
                    low=low,
                    high=high,
                    remedy=remedy,
                )
            return value

        return self.read(name, parse, needed)


@dataclass
class Table:
    rows: list[Row]
    notes: list[Note]
    source: str = ""
    unknown: dict[str, bool] = field(default_factory=dict)  # each unknown header, and whether it is over numbers

    def raise_problems(self) -> None:
        problems = dict.fromkeys(problem for row in self.rows for problem in row.problems)
        if problems:  # a mistyped header is often their cause
            unknown = [each for each in self.notes if each.key in _EXPLAIN_FAULTS]
            raise InputError(*problems, *as_problems(unknown))


def read_table(path: str | Path, layout: TableSchema) -> Table:
    """Read a CSV or xlsx file. ``book.xlsx#Sheet`` names a sheet."""
    found, source = grids_of(path)
    return table_in(found, layout, source)


def grids_of(path: str | Path) -> tuple[list[Grid], str]:
    """The ways to read a file, or the sheet that the path names; and the file's name."""
    file, sheet = split_sheet(path)
    source = str(file)
    found = grids(read_bytes(file), source)
    if sheet:
        names = [grid.sheet for grid in found]
        found = [grid for grid in found if grid.sheet == sheet]
        if not found:
            raise InputError(
                "{source}: has no sheet '{sheet}'. Its sheets are: {names}.",
                source=source,
                sheet=sheet,
                names=", ".join(names),
            )
    return found, source


def table_in(found: list[Grid], layout: TableSchema, source: str) -> Table:
    grid, number, header = find_header(found, layout, source)
    source += f" [{grid.sheet}]" if grid.sheet else ""
    titles, body = list[Note](), list[Line]()
    for n, cells in grid.rows():
        where = f"{source}, {grid.place(n)}"
        if n < number:
            titles += quoted_remarks(where, cells)
        elif OPEN_QUOTE in cells:
            raise InputError(
                "{where}: a quote is not closed, so it hides what follows. Close it, or remove it.", where=where
            )
        elif n > number:
            body.append(Line(where, cells, grid.merged.get(n, {})))
    table = build_table(source, header, body, layout, grid.separator)
    table.notes += titles + [note("struck_through", f"{source}, row {n}") for n in grid.struck]
    table.notes += [note("ditto_assumed", f"{source}, row {n}") for n in grid.doubtful_dittos]
    return table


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
        Line(f"{layout.title}, row {n}", [cell_text(row.get(name)) for name in header])
        for n, row in enumerate(records, 1)
    ]
    return build_table(layout.title, list(map(str, header)), body, layout)


def build_table(source: str, header: list[str], body: list[Line], layout: TableSchema, separator: str = "") -> Table:
    if len(header) > size_limits.TABLE_COLUMNS or len(body) > size_limits.ROWS:
        raise InputError(
            "{source}: is over the limit of {table_columns} columns or {rows} rows. Split it.",
            source=source,
            table_columns=size_limits.TABLE_COLUMNS,
            rows=size_limits.ROWS,
        )
    found = plain_records(source, header, body, layout)
    if not found.records and not layout.may_be_empty:
        raise InputError("{source}: has no rows under its header. Add one row for each member.", source=source)
    rows = [_row(record, layout, separator) for record in found.records]
    numeric = (text for row in rows for name, text in row.cells.items() if layout.units[name] is not None)
    mark = decimal_mark(numeric, separator)
    for row in rows:
        row.mark = mark
        found.notes += _placeholders(row)
    return Table(rows, found.notes, source, found.unknown)


def _row(record: Record, layout: TableSchema, separator: str) -> Row:
    cells = _filled(record.cells)
    cells |= {name: word for name, word in layout.nones.items() if record.cells.get(name) in ("なし", "無し")}
    row = Row(
        record.where, record.name, cells, layout, parts=record.parts, storey=record.storey, bare_mark=record.bare_mark
    )
    if not row.name or row.name.startswith(FAULT):
        row.name = ""
        row.fault(layout.fields[0].name, record.name.replace(FAULT, "", 1) or "is blank. Give every row a name.")
    # In a text file, cells beyond the header mean that a separator has split a value. A sheet may have a memo there.
    if separator and record.is_overlong:
        row.fault("after the last column", "has more cells than the header. Quote a cell that holds a separator.")
    return row


def _filled(cells: Mapping[str, str]) -> dict[str, str]:
    return {name: unguarded(text) for name, text in cells.items() if text and text not in _BLANKS}


def _placeholders(row: Row) -> list[Note]:
    """Notes that name the cells to fill in. Each such cell loses its mark."""
    marked = []
    for cells in (row.cells, *row.parts.values()):
        for name in [name for name, text in cells.items() if len(text) > 1 and text.endswith(PLACEHOLDER)]:
            cells[name] = cells[name].removesuffix(PLACEHOLDER).rstrip()
            marked.append(name)
    return [note("placeholder", f"{row.name} ({Path(row.source).name})", name) for name in marked]
