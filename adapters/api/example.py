"""``example``: a starter project, with its schedules as CSV or as an Excel template."""

import codecs
import csv
import io
import re
from importlib.resources import files
from pathlib import Path

from ..files.editable import write_editable
from ..files.headers import Layout
from ..files.output import append_rows, workbook_bytes
from ..inputs.layouts import BEAMS, COLUMNS
from ..locale.messages import catalogue

_BOOK = "schedule.xlsx"
_SHEETS = {"columns.csv": ("柱", COLUMNS), "beams.csv": ("梁", BEAMS)}


def write_example(folder: Path, xlsx: bool = False, force: bool = False) -> None:
    texts = {
        each.name: each.read_text(encoding="utf-8") for each in (files("pushover_mn_adapters") / "starter").iterdir()
    }
    contents = {}
    if xlsx:
        contents[_BOOK] = _template({title: (kind, texts.pop(name)) for name, (title, kind) in _SHEETS.items()})
        for name, (title, _) in _SHEETS.items():
            texts["frame.toml"] = texts["frame.toml"].replace(f'"{name}"', f'"{_BOOK}#{title}"')
    contents |= {name: codecs.BOM_UTF8 * name.endswith(".csv") + text.encode() for name, text in texts.items()}
    write_editable(folder, contents, force)


def _template(sheets: dict[str, tuple[Layout, str]]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.comments import Comment
    from openpyxl.styles import Font, PatternFill
    from openpyxl.utils import get_column_letter

    book, help_ = Workbook(), catalogue("ja")["fields"]
    book.remove(book.worksheets[0])
    for title, (kind, text) in sheets.items():
        sheet, rows = book.create_sheet(title), list(csv.DictReader(io.StringIO(text)))
        cells = [[row.get(field.name, "") for field in kind.fields] for row in rows]
        values = [
            [
                float(c) if f.unit is not None and re.fullmatch(r"[\d.]+", c) else c or None
                for f, c in zip(kind.fields, row)
            ]
            for row in cells
        ]
        append_rows(
            sheet, [[field.aliases[0] for field in kind.fields], [field.unit for field in kind.fields], *values]
        )
        for k, field in enumerate(kind.fields, 1):
            head, column = sheet.cell(1, k), sheet.column_dimensions[get_column_letter(k)]
            head.font, head.fill = Font(bold=True), PatternFill("solid", fgColor="E8EEF7")
            head.comment = Comment(f"{field.name}: {help_[field.name]}", "pushover-mn", height=110, width=340)
            column.width = 3 + max(2 * len(field.aliases[0]), *(min(len(row[k - 1]), 40) for row in cells))
            if field.unit is None:  # or Excel turns 001 into 1, and 4-5 into a date
                column.number_format = "@"
                for n in range(len(rows)):
                    sheet.cell(n + 3, k).number_format = "@"
        sheet.freeze_panes = "B3"
    guide = book.create_sheet("説明")
    fields = {field.name: field for kind, _ in sheets.values() for field in kind.fields}.values()
    append_rows(
        guide, [["項目", "単位", "書き方"], *([f"{f.aliases[0]} / {f.name}", f.unit, help_[f.name]] for f in fields)]
    )
    guide.column_dimensions["A"].width, guide.column_dimensions["C"].width = 42, 120
    return workbook_bytes(book)
