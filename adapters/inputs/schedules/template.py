"""Tables as an Excel template: every field under its Japanese header, with a note on how to fill it in."""

import csv
import io
import re
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ...files.headers import Field, TableSchema
from ...files.output import append_rows, workbook_bytes
from ...locale.messages import catalogue

if TYPE_CHECKING:
    from openpyxl.worksheet.worksheet import Worksheet

_FIRST_ROW = 3  # under the names and the units
_WIDEST = 40  # characters


@dataclass(frozen=True)
class TemplateSheet:
    title: str
    kind: TableSchema
    csv_text: str


def template_bytes(sheets: list[TemplateSheet]) -> bytes:
    from openpyxl import Workbook

    book = Workbook()
    book.remove(book.worksheets[0])
    for sheet in sheets:
        _fill(book.create_sheet(sheet.title), sheet)
    guide = book.create_sheet("説明")
    lines = dict.fromkeys(
        (f"{field.aliases[0]} / {field.name}", field.unit, _help(sheet.kind, field))
        for sheet in sheets
        for field in sheet.kind.fields
    )
    append_rows(guide, [["項目", "単位", "書き方"], *lines])
    guide.column_dimensions["A"].width, guide.column_dimensions["C"].width = 42, 120
    return workbook_bytes(book)


def _help(kind: TableSchema, field: Field) -> str:
    """A table's own wording, where a field of this name means something else in the others."""
    texts = catalogue("ja")["fields"]
    return texts.get(f"{kind.title}.{field.name}") or texts[field.name]


def _fill(worksheet: "Worksheet", sheet: TemplateSheet) -> None:
    from openpyxl.comments import Comment
    from openpyxl.styles import Font, PatternFill
    from openpyxl.utils import get_column_letter

    fields, rows = sheet.kind.fields, list(csv.DictReader(io.StringIO(sheet.csv_text)))
    append_rows(worksheet, [[field.aliases[0] for field in fields], [field.unit for field in fields]])
    append_rows(worksheet, [[_value(field, row.get(field.name, "")) for field in fields] for row in rows])
    for k, field in enumerate(fields, 1):
        head, column = worksheet.cell(1, k), worksheet.column_dimensions[get_column_letter(k)]
        head.font, head.fill = Font(bold=True), PatternFill("solid", fgColor="E8EEF7")
        head.comment = Comment(f"{field.name}: {_help(sheet.kind, field)}", "pushover-mn", height=110, width=340)
        longest = max(len(row.get(field.name, "")) for row in rows)
        column.width = 3 + max(2 * len(field.aliases[0]), len(field.unit or ""), min(longest, _WIDEST))
        if field.unit is None:  # or Excel turns 001 into 1, and 4-5 into a date
            column.number_format = "@"
            for n in range(len(rows)):
                worksheet.cell(_FIRST_ROW + n, k).number_format = "@"
    worksheet.freeze_panes = f"B{_FIRST_ROW}"


def _value(field: Field, text: str) -> float | str | None:
    return float(text) if field.unit is not None and re.fullmatch(r"[\d.]+", text) else text or None
