"""A worksheet for a person to type from: a few lines of guidance, worded headers, and shaded columns."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from openpyxl.worksheet.worksheet import Worksheet

SHEET_NAMES = {"en": "to type", "ja": "入力用"}
_SHADE = "FFF6D6"
_NARROW, _WIDE = 10, 18  # characters: for a short header, and for a long one


class TypingColumn(NamedTuple):
    header: str
    values: list[object]
    shaded: bool = False
    number_format: str = "General"


@dataclass(frozen=True)
class TypingSheet:
    lang: str
    lines: list[str]  # above the table
    columns: list[TypingColumn]

    @property
    def rows(self) -> list[list[object]]:
        table = zip(*([column.header, *column.values] for column in self.columns))
        return [*([line] for line in self.lines), *map(list, table)]

    def style(self, sheet: "Worksheet") -> None:
        """The look of a sheet that holds ``rows``."""
        from openpyxl.styles import Alignment, Font, PatternFill
        from openpyxl.utils import get_column_letter

        head, shade = len(self.lines) + 1, PatternFill("solid", fgColor=_SHADE)
        sheet["A1"].font = Font(name=sheet["A1"].font.name, bold=True, size=12)
        for k, (column, cells) in enumerate(zip(self.columns, sheet.iter_cols(min_row=head)), 1):
            sheet.column_dimensions[get_column_letter(k)].width = _WIDE if len(column.header) > 6 else _NARROW
            cells[0].font = Font(name=cells[0].font.name, bold=True, size=11)
            cells[0].alignment = Alignment(horizontal="center", vertical="center", wrap_text=True)
            for cell in cells:
                cell.number_format = column.number_format
                if column.shaded:
                    cell.fill = shade
        sheet.row_dimensions[head].height = 32
        sheet.freeze_panes = f"B{head + 1}"
        sheet.page_setup.orientation = "landscape"
        sheet.print_title_rows, sheet.print_title_cols = f"{head}:{head}", "A:A"
