"""Tables as sheets to fill in: every field under its Japanese header, with its unit, its choices and a note."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from ....files.headers import Field, TableSchema, header_of
from ....files.text import cell_text
from ....locale.messages import catalogue
from . import styles
from .restating import Restated, blank_sheet, in_sheet_order, japanese_unit

if TYPE_CHECKING:
    from openpyxl import Workbook

FIELD_GUIDE = "説明"
_FIRST_ROW = 3  # under the names and the units
_NARROWEST, _WIDEST = 9, 40  # characters


def help_on(schema: TableSchema, field: Field) -> str:
    return _worded("fields", schema, field)


def choices_of(schema: TableSchema, field: Field) -> list[str]:
    return _worded("choices", schema, field).split()


def _worded(part: str, schema: TableSchema, field: Field) -> str:
    """A table has its own wording where a field of this name means something else in the others."""
    texts = catalogue("ja")[part]
    return texts.get(f"{schema.title}.{field.name}", texts.get(field.name, ""))


def add_table(book: "Workbook", title: str, schema: TableSchema, table: Restated | None) -> None:
    table = table or blank_sheet(schema)
    if not table.fields:
        _add_as_drawn(book, title, table)
        return
    header, body = table.rows[: _FIRST_ROW - 1], table.rows[_FIRST_ROW - 1 :]
    whole = [row for row in table.rows if len(row) == len(table.fields)]
    widths = [3 + min(max(_NARROWEST, *map(styles.width_of, column)), _WIDEST) for column in zip(*whole)]
    sheet = styles.add_sheet(book, title, [[cell or None for cell in row] for row in header], widths, f"B{_FIRST_ROW}")
    is_text = [not field or field.unit is None for field in table.fields]
    styles.add_rows(sheet, [list(map(_value, row, is_text)) for row in body], is_text)
    styles.mark_placeholders(sheet)
    styles.add_help(sheet, [f"{field.name}: {help_on(schema, field)}" if field else "" for field in table.fields])
    for k, field in enumerate(table.fields, 1):
        styles.add_drop_down(sheet, styles.column_from(k, _FIRST_ROW), choices_of(schema, field) if field else [])


def _value(text: str, is_text: bool) -> float | str | None:
    """A number, where that reads back as the same text."""
    is_number = not is_text and re.fullmatch(r"-?[0-9]{1,15}(\.[0-9]+)?", text) and cell_text(float(text)) == text
    return float(text) if is_number else text or None


def _add_as_drawn(book: "Workbook", title: str, table: Restated) -> None:
    width = max(map(len, table.rows))
    sheet = styles.add_sheet(book, title, [], [16] * width, frozen=None)
    styles.add_rows(sheet, [[cell or None for cell in row] for row in table.rows], [True] * width)
    for top, left, bottom, right in _merged_ranges(table.merged):
        sheet.merge_cells(start_row=top, start_column=left + 1, end_row=bottom, end_column=right + 1)


def _merged_ranges(merged: Mapping[int, Mapping[int, int]]) -> Iterator[tuple[int, int, int, int]]:
    def is_covered(row: int, column: int) -> bool:
        return merged.get(row, {}).get(column) == column

    corners = {(row - is_covered(row, left), left) for row, covered in merged.items() for left in covered.values()}
    for top, left in sorted(corner for corner in corners if not is_covered(*corner)):
        bottom = top
        while is_covered(bottom + 1, left):
            bottom += 1
        yield top, left, bottom, max([left, *(k for k, origin in merged.get(top, {}).items() if origin == left)])


def add_field_guide(book: "Workbook", tables: Mapping[str, TableSchema], first: Sequence[Sequence[str]] = ()) -> None:
    """The sheet that explains every column of these tables, after the rows ``first``."""
    header = ["シート", "項目", "キー", "単位", "書き方"]
    rows = [
        (title, header_of(schema, field), field.name, japanese_unit(field.unit), help_on(schema, field))
        for title, schema in tables.items()
        for field in in_sheet_order(schema)
    ]
    styles.add_prose(styles.add_sheet(book, FIELD_GUIDE, [header], [8, 26, 22, 12, 100], "A2"), [*first, *rows])
