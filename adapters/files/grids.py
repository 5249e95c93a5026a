"""A CSV or xlsx file as grids of text."""

import csv
import io
import itertools
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from pushover_mn.errors import InputError, Message

from . import size_limits
from .text import cell_text, decode

if TYPE_CHECKING:
    from openpyxl.worksheet.worksheet import Worksheet

# Stands in a cell that holds no usable value, followed by the reason.
FAULT = "\0"
# The only cell of a row in which a stray quote has swallowed other rows.
OPEN_QUOTE = FAULT + "quote"


@dataclass(frozen=True)
class Grid:
    """One way to read the file: a sheet, or the text split at one separator. ``rows`` yields (row number, cells)."""

    rows: Callable[[], Iterator[tuple[int, list[str]]]]
    sheet: str = ""
    separator: str = ""
    # By row and column, the cells that a merged cell covers: each with the column of that row that holds its value.
    merged: dict[int, dict[int, int]] = field(default_factory=dict)
    struck: Sequence[int] = ()  # the rows that have text struck through
    doubtful_dittos: Sequence[int] = ()  # the rows in which a 〃 was read upwards, and could point to the left
    places: Sequence[str] = ()  # where each row stands in the file, if the grid has been turned

    def place(self, number: int) -> str:
        return self.places[number] if self.places else f"row {number}"

    def spread(self, number: int, cells: list[str]) -> list[str]:
        """A row's cells, with a value that is merged across several in each of them."""
        covered = {k: origin for k, origin in self.merged.get(number, {}).items() if k < size_limits.TABLE_COLUMNS}
        cells = cells + [""] * (max(covered, default=0) + 1 - len(cells))
        return [cells[covered.get(k, k)] for k in range(len(cells))]


def column_letters(k: int) -> str:
    """A sheet's name for the column k, counted from 0."""
    return (column_letters(k // 26 - 1) if k >= 26 else "") + chr(ord("A") + k % 26)


def grids(data: bytes, source: str) -> list[Grid]:
    if data.startswith(b"PK"):
        return _sheets(data, source)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(
            "{source}: is an old .xls or a password-protected workbook. Save it as plain .xlsx.", source=source
        )
    text = decode(data, source)
    if max(text.count("\n"), text.count("\r")) > size_limits.ROWS + 100:
        raise InputError(
            "{source}: has over {rows} rows, which is the limit. Split it.", source=source, rows=size_limits.ROWS
        )
    return [_delimited(text, separator, source) for separator in ",;\t"]


def _delimited(text: str, separator: str, source: str) -> Grid:
    def rows() -> Iterator[tuple[int, list[str]]]:
        reader = csv.reader(io.StringIO(f"{text}\n{FAULT}", newline=""), delimiter=separator, skipinitialspace=True)
        try:
            for number, cells in enumerate(reader, 1):
                if cells != [FAULT]:
                    yield number, [OPEN_QUOTE] if _swallows(cells, separator) else cells
        except csv.Error as error:
            raise InputError(
                "{source}, line {line_num}: {error}. Look for an unclosed quote.",
                source=source,
                line_num=reader.line_num,
                error=error,
            ) from None

    return Grid(rows, separator=separator)


def _swallows(cells: list[str], separator: str) -> bool:
    """Whether a quoted cell runs to the end of the file, or over a line break and a whole row of separators."""
    least = max(len(cells) - 1, 2)
    return any(FAULT in cell or cell.count(separator) >= least for cell in cells if "\n" in cell or "\r" in cell)


def _sheets(data: bytes, source: str) -> list[Grid]:
    import openpyxl  # slow to import, and most runs read no workbook

    try:
        _check_size(data, source)
        with warnings.catch_warnings(action="ignore"):
            values = formulas = openpyxl.load_workbook(io.BytesIO(data))
            if any(cell.data_type == "f" for sheet in formulas.worksheets for cell in sheet._cells.values()):
                values = openpyxl.load_workbook(io.BytesIO(data), data_only=True)
    except InputError:
        raise
    except Exception as error:  # a damaged workbook can fail anywhere in zipfile, the XML parser or openpyxl
        raise InputError(
            "{source}: is not a readable xlsx workbook ({error}). Save it again from Excel.", source=source, error=error
        ) from None
    return [_sheet(sheet, formulas[sheet.title], source) for sheet in values.worksheets]


def _check_size(data: bytes, source: str) -> None:
    """Refuse a workbook that would grow without bound as it is opened."""
    from openpyxl.utils import range_boundaries

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > size_limits.UNPACKED_BYTES:
            raise InputError(
                "{source}: unpacks to over the limit of {unpacked_bytes} MB. Copy the table alone to a new workbook.",
                source=source,
                unpacked_bytes=size_limits.UNPACKED_BYTES // 10**6,
            )
        covered = 0
        for part in archive.infolist():
            with archive.open(part) as file:
                content = file.read(part.file_size)
            if part.filename.endswith((".xml", ".rels")):
                if b"<!ENTITY" in content:
                    raise InputError(
                        "{source}: declares XML entities, which are refused. Save it again from Excel.", source=source
                    )
                for found in re.findall(rb"(?:mergeCell|hyperlink)\b[^>]{0,2000}?\bref=.([\w$]+:[\w$]+)", content):
                    left, top, right, bottom = range_boundaries(found.decode())
                    covered += ((right or 16384) - (left or 1) + 1) * ((bottom or 1048576) - (top or 1) + 1)
        if covered > size_limits.ROWS:
            raise InputError(
                "{source}: merges over {rows} cells, which is the limit. Unmerge them.",
                source=source,
                rows=size_limits.ROWS,
            )


def _sheet(sheet: "Worksheet", formulas: "Worksheet", source: str) -> Grid:
    # Only the cells that exist are visited: one formatted cell in a far corner would make iter_rows create billions.
    stored: dict[tuple[int, int], Any] = sheet._cells
    cells = {place: _text(cell, formulas.cell(*place)) for place, cell in stored.items()}
    covered: dict[int, dict[int, int]] = {}
    for merged in sheet.merged_cells.ranges:  # a value merged down several rows holds for each
        for row, column in itertools.islice(merged.cells, 1, None):
            covered.setdefault(row, {})[column - 1] = merged.min_col - 1
            cells[row, merged.min_col] = cells.get((merged.min_row, merged.min_col), "")
    struck = {
        row for (row, _), cell in stored.items() if cell.value is not None and cell.has_style and cell.font.strike
    }
    filled = sorted(place for place, text in cells.items() if text)

    def rows() -> Iterator[tuple[int, list[str]]]:
        for number, places in itertools.groupby(filled, key=lambda place: place[0]):
            last = max(column for _, column in places)
            if last > size_limits.TABLE_COLUMNS:
                raise InputError(
                    "{source}, row {number}: is over the limit of {table_columns} columns.",
                    source=source,
                    number=number,
                    table_columns=size_limits.TABLE_COLUMNS,
                )
            yield number, [cells.get((number, column), "") for column in range(1, last + 1)]

    return Grid(rows, sheet=sheet.title, merged=covered, struck=sorted(struck))


def _text(cell: Any, formula: Any) -> str:
    value = cell.value
    if value is None:
        uncached = formula.data_type == "f" and cell.data_type not in ("str", "s")
        return FAULT + "is a formula with no saved value. Open the workbook in Excel and save it." if uncached else ""
    if cell.data_type == "e":
        return FAULT + Message("holds the Excel error {value}. Mend the formula.", value=value)
    if cell.is_date:
        return FAULT + "was turned into a date or time by Excel. Format the cell as text and type it again."
    is_padded = cell.data_type == "n" and re.fullmatch("0+", cell.number_format or "") and value == int(value)
    return f"{int(value):0{len(cell.number_format)}d}" if is_padded else cell_text(value)
