"""The look of the sheets that a user fills in. openpyxl is slow to import, so each function takes what it needs."""

import math
import unicodedata
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from ....files.grids import column_letters
from ....files.output import append_rows
from ....files.tables import PLACEHOLDER

if TYPE_CHECKING:
    from openpyxl import Workbook
    from openpyxl.worksheet.worksheet import Worksheet

TEXT = "@"  # the format without which Excel makes 1 of 001, a date of 4-5, and a formula of +X
_TYPEFACE = "游ゴシック"
_HEADER, _BAND, _INPUT, _SHUT, _GREY, _RULE = "DCE6F4", "EEF1F5", "FFFBE6", "D9D9D9", "6E7781", "C8CDD3"
_PLACEHOLDER = "FFC000"
_LINE_HEIGHT = 17  # points
_LAST_ROW = 5000  # that has a drop-down list


def new_book() -> "Workbook":
    from openpyxl import Workbook
    from openpyxl.utils.indexed_list import IndexedList

    book: Any = Workbook()
    book.remove(book.worksheets[0])
    book._fonts = IndexedList([_font()])  # of every cell that has no other; openpyxl has no public way to set it
    book._named_styles["Normal"].font = _font()
    return book


def _font(**settings: Any) -> Any:
    from openpyxl.styles import Font

    settings.setdefault("size", 10)
    return Font(name=_TYPEFACE, charset=128, **settings)


def _dress(cell: Any, fill: str = "", across: Any = "left", **font: Any) -> None:
    from openpyxl.styles import Alignment, Border, PatternFill, Side

    cell.font, cell.border = _font(**font), Border(bottom=Side("thin", _RULE))
    cell.alignment = Alignment(horizontal=across, vertical="center", wrap_text=True)
    if fill:
        cell.fill = PatternFill("solid", fgColor=fill)


def width_of(text: object) -> int:
    """The width in narrow characters."""
    return sum(2 if unicodedata.east_asian_width(each) in "WFA" else 1 for each in str(text or ""))


def add_sheet(
    book: "Workbook", title: str, header: Sequence[Sequence[object]], widths: Sequence[float], frozen: str | None
) -> "Worksheet":
    """A sheet with its header: a row of names, and any rows of units and keys under it."""
    sheet = book.create_sheet(title)
    sheet.freeze_panes = frozen
    sheet.page_setup.orientation, sheet.page_setup.paperSize, sheet.page_setup.fitToHeight = "landscape", 9, 0
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    for k, width in enumerate(widths):
        sheet.column_dimensions[column_letters(k)].width = width
    for number, row in enumerate(header):
        font: dict[str, Any] = {"color": _GREY, "size": 8} if number else {"bold": True}
        for cell in _add_wrapped(sheet, row):
            _dress(cell, _HEADER, "center", **font)
    return sheet


def _add_wrapped(sheet: "Worksheet", row: Sequence[object]) -> list[Any]:
    """A row that is tall enough for its text, and its cells."""
    append_rows(sheet, [row])
    number = sheet.max_row
    widths = (sheet.column_dimensions[column_letters(k)].width for k in range(len(row)))
    lines = max(math.ceil(width_of(text) / width) for text, width in zip(row, widths))
    sheet.row_dimensions[number].height = _LINE_HEIGHT * max(lines, 1) + 2
    return [sheet.cell(number, k + 1) for k in range(len(row))]


def add_rows(
    sheet: "Worksheet", rows: Iterable[Sequence[object]], is_text: Sequence[bool], across: Any = "center"
) -> None:
    """The rows, in columns that keep what is typed later as text where ``is_text``."""
    from openpyxl.styles import Alignment

    first, alignment = sheet.max_row + 1 if sheet._cells else 1, Alignment(horizontal=across)
    append_rows(sheet, rows)
    for k, wanted in enumerate(is_text):
        column = sheet.column_dimensions[column_letters(k)]
        column.alignment, column.number_format = alignment, TEXT if wanted else "General"
    for row in sheet.iter_rows(min_row=first):
        for cell, wanted in zip(row, is_text):
            if cell.value is not None:
                cell.alignment, cell.number_format = alignment, TEXT if wanted or cell.data_type == "s" else "General"


def mark_placeholders(sheet: "Worksheet") -> None:
    """Colour each cell that ends in ?, for as long as it does."""
    from openpyxl.formatting.rule import FormulaRule
    from openpyxl.styles import PatternFill

    for cell in (cell for row in sheet.iter_rows() for cell in row if str(cell.value).endswith(PLACEHOLDER)):
        cell.fill = PatternFill("solid", fgColor=_PLACEHOLDER)
        is_filled_in = f'RIGHT({cell.coordinate},1)<>"{PLACEHOLDER}"'
        rule = FormulaRule(formula=[is_filled_in], fill=PatternFill("solid", bgColor="FFFFFF"))
        sheet.conditional_formatting.add(cell.coordinate, rule)


def add_band(sheet: "Worksheet", title: str, columns: int) -> None:
    for cell in _add_wrapped(sheet, [title, *[None] * (columns - 1)]):
        _dress(cell, _BAND, bold=True)


def add_setting(sheet: "Worksheet", row: Sequence[object], is_input: bool = True) -> Any:
    """A row of a label, its value and what explains it. It gives the value's cell."""
    label, value, *others = _add_wrapped(sheet, row)
    _dress(label)
    _dress(value, _INPUT if is_input else "")
    for cell in others:
        _dress(cell, color=_GREY)
    return value


def add_prose(sheet: "Worksheet", rows: Iterable[Sequence[object]]) -> None:
    from openpyxl.styles import Alignment

    wrapped = Alignment(vertical="center", wrap_text=True)
    for row in rows:
        for cell in _add_wrapped(sheet, row):
            cell.alignment = wrapped


def shut(cell: Any) -> None:
    """Grey out a cell that takes no value."""
    _dress(cell, _SHUT)


def add_help(sheet: "Worksheet", texts: Iterable[str]) -> None:
    """A note on each header, which shows under the pointer."""
    from openpyxl.comments import Comment

    for k, text in enumerate(texts, 1):
        if text:
            sheet.cell(1, k).comment = Comment(text, "pushover-mn", height=130, width=340)


def column_from(column: int, row: int) -> str:
    letter = column_letters(column - 1)
    return f"{letter}{row}:{letter}{_LAST_ROW}"


def add_drop_down(sheet: "Worksheet", cells: str, options: Sequence[str]) -> None:
    """A list that offers, and does not forbid: other spellings are read too."""
    from openpyxl.worksheet.datavalidation import DataValidation

    if options:
        listed = DataValidation(type="list", formula1=f'"{",".join(options)}"', allow_blank=True, sqref=cells)
        sheet.add_data_validation(listed)
