"""Find a table in a file: its sheet, separator, header and units. Every table that we read comes through here."""

import itertools
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TypeVar

from pushover_mn.errors import InputError
from pushover_mn.notes import Note, note

from .. import size_limits
from .grids import FAULT, Grid, grids
from .numbers import UNITS, decimal_mark, parse_number, unit_in
from .text import folded, nearest, read_bytes, trimmed

T = TypeVar("T")

_HEADER_WITHIN = 50  # rows
_HEADER_BYTES = 2**16
_IGNORED = {"note", "notes", "remark", "remarks", "comment", "comments", "備考", "メモ"}
_BLANKS = {"-", "--", "ー", "なし", "無し"}


@dataclass(frozen=True)
class Field:
    name: str
    aliases: tuple[str, ...] = ()
    unit: str | None = None  # None for text, "" for a ratio


@dataclass(frozen=True)
class Layout:
    """A kind of table. The first field names the row."""

    title: str
    fields: tuple[Field, ...]
    # To choose among a workbook's sheets: fields of which one at least is there, and fields of which none is.
    marks: frozenset[str] = frozenset()
    foreign: frozenset[str] = frozenset()

    @cached_property
    def by_header(self) -> dict[str, Field]:
        return {_key(name): each for each in self.fields for name in (each.name, *each.aliases)}

    @cached_property
    def units(self) -> dict[str, str | None]:
        return {each.name: each.unit for each in self.fields}

    def find(self, header: str) -> tuple[Field | None, str]:
        """The field that a header names, and any unit after the name."""
        if _key(header) in self.by_header:
            return self.by_header[_key(header)], ""
        parts = re.fullmatch(r"(.+?)\s*[(\[](.*)[)\]]|(.+)[\s_](\S+)", folded(header)[:100], re.DOTALL)
        name, unit = (parts[1] or parts[3], parts[2] or parts[4] or "") if parts else ("", "")
        return (self.by_header.get(_key(name)), unit_in(unit)) if unit_in(unit) or unit == "-" else (None, "")


@dataclass
class Row:
    """A row's filled cells. Reading a cell records a fault and gives None, so that all faults are found at once."""

    source: str
    name: str
    cells: dict[str, str]
    layout: Layout
    mark: str = "."
    problems: list[str] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)

    def __contains__(self, name: str) -> bool:
        return name in self.cells

    def fault(self, name: str, message: str) -> None:
        self.problems.append(f"{self.source}{f' ({self.name})' if self.name else ''}, {name}: {message}")

    def note(self, key: str, *values: float | str) -> None:
        self.notes.append(note(key, self.name, *values))

    def read(self, name: str, parse: Callable[[str], T], needed: str = "") -> T | None:
        """``needed`` is an example to ask for where the cell may not be blank."""
        text = self.cells.get(name)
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

    def number(self, name: str, low: float, high: float, needed: str = "") -> float | None:
        unit = self.layout.units[name] or ""

        def parse(text: str) -> float:
            value = parse_number(re.sub("^fc[ =]?", "", text, flags=re.I) if name == "Fc" else text, self.mark, unit)
            if not low <= value <= high:
                remedy = {"": "as a ratio, not a percentage", "mm": "in mm, not m"}.get(unit, f"in {unit}")
                raise InputError(f"{text} is not between {low:g} and {high:g}. Give it {remedy}.")
            return value

        return self.read(name, parse, needed)


@dataclass
class Table:
    rows: list[Row]
    notes: list[Note]

    def raise_problems(self) -> None:
        problems = [problem for row in self.rows for problem in row.problems]
        if problems:
            raise InputError(*problems)


def read_table(path: str | Path, layout: Layout) -> Table:
    """Read a CSV or xlsx file. ``book.xlsx#Sheet`` names a sheet."""
    file, sheet = split_sheet(path)
    source = str(file)
    found = grids(read_bytes(file), source)
    if sheet:
        names = [grid.sheet for grid in found]
        found = [grid for grid in found if grid.sheet == sheet]
        if not found:
            raise InputError(f"{source}: has no sheet '{sheet}'. Its sheets are: {', '.join(names)}.")
    grid, number, header = _choose(found, layout, source)
    source += f" [{grid.sheet}]" if grid.sheet else ""
    body = [(f"{source}, row {n}", cells) for n, cells in grid.rows() if n > number]
    return build_table(source, header, body, layout, grid.separator)


def has_header(path: Path, layout: Layout) -> bool:
    """Whether a text file starts like a table of this kind."""
    try:
        with path.open("rb") as file:
            start = file.read(_HEADER_BYTES)
        if len(start) == _HEADER_BYTES and b"\0" not in start:  # end on a whole character
            start = start.rpartition(b"\n")[0]
        _choose(grids(start, str(path)), layout, str(path))
    except (OSError, InputError):
        return False
    return True


def split_sheet(path: str | Path) -> tuple[Path, str]:
    parts = re.fullmatch(r"(.*\.xls[xm])#(.+)", str(path), re.IGNORECASE)
    return (Path(parts[1]), parts[2]) if parts else (Path(path), "")


def table_from_records(records: Sequence[Mapping[str, object]], layout: Layout) -> Table:
    """A table from Python values, where None and NaN are blank."""
    header = list(dict.fromkeys(name for record in records for name in record))
    body = [
        (f"{layout.title}, row {n}", [cell_text(row.get(name)) for name in header]) for n, row in enumerate(records, 1)
    ]
    return build_table(layout.title, list(map(str, header)), body, layout)


def cell_text(value: object) -> str:
    if isinstance(value, list | tuple):
        return " ".join(map(cell_text, value))
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return "" if value != value else f"{value:.15g}"
    return "" if value is None else str(value)


def _key(header: str) -> str:
    return re.sub(r"[\s_.*()\[\]-]", "", folded(header).lower())


def _choose(found: list[Grid], layout: Layout, source: str) -> tuple[Grid, int, list[str]]:
    candidates = []
    for grid in found:
        for number, cells in itertools.islice(grid.rows(), _HEADER_WITHIN):
            known = {each.name for cell in cells[: size_limits.TABLE_COLUMNS] if (each := layout.find(cell)[0])}
            if layout.fields[0].name in known and len(known) > 1:
                fitting = bool(known & layout.marks) and not {_key(cell) for cell in cells} & layout.foreign
                candidates.append((fitting if grid.sheet else len(known), (grid, number, cells)))
                break
    if not candidates:
        first = layout.fields[0]
        raise InputError(
            f"{source}: no header row of a {layout.title} was found. It needs a column '{first.name}' (or "
            f"{first.aliases[0]}) and others such as {', '.join(each.name for each in layout.fields[1:4])}."
        )
    best = [choice for score, choice in candidates if score == max(score for score, _ in candidates)]
    if len(best) > 1 and best[0][0].sheet:
        sheets = [grid.sheet for grid, _, _ in best]
        raise InputError(
            f"{source}: the sheets {', '.join(sheets)} could each be the {layout.title}. "
            f"Name one, as in {source}#{sheets[0]}."
        )
    return best[0]


def build_table(
    source: str, header: list[str], body: list[tuple[str, list[str]]], layout: Layout, separator: str = ""
) -> Table:
    if len(header) > size_limits.TABLE_COLUMNS or len(body) > size_limits.ROWS:
        raise InputError(
            f"{source}: is over the limit of {size_limits.TABLE_COLUMNS} columns or {size_limits.ROWS} rows. Split it."
        )
    body = [(where, cells) for where, cells in body if _holds_data(cells) and cells != header]
    units = [""] * len(header)
    if body and _is_units_row([cell for cell, name in zip(body[0][1], header) if layout.find(name)[0]]):
        units = [unit_in(folded(cell)) for cell in body.pop(0)[1]] + units
    if not body:
        raise InputError(f"{source}: has no rows under its header. Add one row for each member.")
    places, notes = _places(source, header, units, layout)
    key = places.pop(layout.fields[0].name, None)
    last = max(k for k, cell in enumerate(header) if trimmed(cell))
    notes += [
        note("unnamed_column", source, k + 1)
        for k in range(last)
        if not trimmed(header[k]) and any(trimmed(cell) for _, cells in body for cell in cells[k : k + 1])
    ]
    rows = []
    for where, cells in body:
        texts = {name: folded(cells[k]) for name, k in places.items() if k < len(cells) and cells[k]}
        name = trimmed(cells[key]) if key is not None and key < len(cells) else ""
        # An apostrophe before =, +, - or @ is the guard that our own CSV files put on a name.
        name = re.sub(r"^'(?=[=+\-@])", "", name)
        row = Row(where, name, {name: text for name, text in texts.items() if text and text not in _BLANKS}, layout)
        if not name or name.startswith(FAULT):
            row.name = ""
            row.fault(layout.fields[0].name, name[1:] or "is blank. Give every row a name.")
        if any(map(trimmed, cells[last + 1 :])):
            row.fault("after the last column", "has more cells than the header. Quote a cell that holds a separator.")
        if max(map(len, cells)) > size_limits.CELL_CHARACTERS:
            raise InputError(f"{where}: a cell is over the limit of {size_limits.CELL_CHARACTERS} characters.")
        rows.append(row)
    numeric = (text for row in rows for name, text in row.cells.items() if layout.units[name] is not None)
    mark = decimal_mark(numeric, separator)
    for row in rows:
        row.mark = mark
    return Table(rows, notes)


def _holds_data(cells: list[str]) -> bool:
    filled = [cell for cell in map(trimmed, cells) if cell.strip("-")]
    return len(filled) > 1 or (len(filled) == 1 and not filled[0].startswith(("#", "※")))


def _is_units_row(cells: list[str]) -> bool:
    texts = [folded(cell).strip("()[] ").lower() for cell in cells]
    labels = {"", "unit", "units", "単位", "text", "ratio", "本", *_BLANKS}
    return any(map(unit_in, texts)) and all(text in labels or unit_in(text) for text in texts)


def _places(source: str, header: list[str], units: list[str], layout: Layout) -> tuple[dict[str, int], list[Note]]:
    places: dict[str, int] = {}
    notes, problems = [], []
    for k, cell in enumerate(header):
        found, unit = layout.find(cell)
        unit = unit or units[k]
        if found is None:
            if trimmed(cell) and _key(cell) not in _IGNORED:
                names = [name for each in layout.fields for name in (each.name, *each.aliases)]
                notes.append(note("unknown_column", source, trimmed(cell), nearest(folded(cell), names)))
            continue
        if found.name in places:
            problems.append(f"{source}: '{header[places[found.name]]}' and '{cell}' are both {found.name}. Keep one.")
        allowed = {"mm", "mm2", "n/mm2", "mpa"} if found.unit is None else UNITS[found.unit]
        if unit and unit not in allowed:
            wanted = {None: "in mm and N/mm²", "": "as a ratio"}.get(found.unit, f"in {found.unit}")
            problems.append(f"{source}, {found.name}: its unit is given as {unit}. Give the values {wanted}.")
        places[found.name] = k
    if problems:
        raise InputError(*problems)
    return places, notes
