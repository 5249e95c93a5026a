"""A building's keys and tables become a workbook."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from pushover_mn.errors import InputError

from ....files.output import workbook_bytes
from ....locale.messages import catalogue
from ..frame_schema import TABLES
from ..plan_grid import axis_in
from . import sheets, styles
from .key_sheets import LEAST_SPAN, SPAN_DECIMALS
from .restating import Restated
from .slots import Slot, slots, takes_text
from .template import add_field_guide, add_table
from .values import drop_down, shown

if TYPE_CHECKING:
    from openpyxl import Workbook

_LARGEST_DRIFT = 0.2  # a key that stays under this may be typed as 1/50, of which Excel would make a date


def workbook_of(keys: Mapping[str, Any], tables: Mapping[str, Restated], memos: Sequence[str] = ()) -> bytes:
    """With no keys and no tables, it is the blank workbook."""
    book = styles.new_book()
    single = [slot for slot in slots() if not slot.by_storey]
    _add_settings(book, sheets.BASICS, [slot for slot in single if slot.table in sheets.IN_BASICS], keys)
    _add_storeys(book, keys)
    _add_grid(book, keys.get("grid", {}))
    for key, schema in TABLES.items():
        add_table(book, sheets.TABLE_SHEETS[key], schema, tables.get(key))
    _add_settings(book, sheets.CONDITIONS, [slot for slot in single if slot.table not in sheets.IN_BASICS], keys)
    _add_remarks(book, keys, memos)
    _add_guide(book)
    by_storey = [(sheets.STOREYS, slot.label, slot.name, slot.unit, slot.help) for slot in slots() if slot.by_storey]
    add_field_guide(book, {sheets.TABLE_SHEETS[key]: schema for key, schema in TABLES.items()}, by_storey)
    return workbook_bytes(book)


def _is_text(slot: Slot) -> bool:
    forms = slot.by_storey or slot.once
    is_drift = any(form.get("maximum", 1) <= _LARGEST_DRIFT for form in forms)
    return is_drift or takes_text(forms) or any("items" in form for form in forms)


def _add_settings(book: "Workbook", title: str, own: list[Slot], keys: Mapping[str, Any]) -> None:
    words = catalogue("ja")["workbook"]
    sheet = styles.add_sheet(book, title, [sheets.SETTING_HEADER], [32, 26, 8, 24, 72, 30], frozen="A2")
    for table in dict.fromkeys(slot.table for slot in own):
        styles.add_band(sheet, words[f"table_{table}"], len(sheets.SETTING_HEADER))
        for slot in [each for each in own if each.table == table]:
            value, default = (shown(each, slot.once) for each in (slot.value_in(keys), slot.default))
            cell = styles.add_setting(sheet, [slot.label, value, slot.unit, default, slot.help, slot.name])
            if _is_text(slot):
                cell.number_format = styles.TEXT
            styles.add_drop_down(sheet, cell.coordinate, drop_down(slot.once))
    if title == sheets.BASICS:
        styles.add_band(sheet, words["table_file"], len(sheets.SETTING_HEADER))
        version = [words["version"], sheets.VERSION, None, None, words["version_help"], sheets.VERSION_KEY]
        styles.add_setting(sheet, version, is_input=False)


def _add_storeys(book: "Workbook", keys: Mapping[str, Any]) -> None:
    own, count = [slot for slot in slots() if slot.by_storey], len(keys.get("heights", ()))
    words = catalogue("ja")["workbook"]
    header: list[list[str | None]] = [
        [sheets.STOREY, *(slot.label for slot in own), "備考"],
        [None, *(slot.unit or None for slot in own), None],
        [None, *(slot.name for slot in own), None],
    ]
    columns: list[list[Any]] = [[sheets.ONCE, *range(count, 0, -1)]]
    for slot in own:
        value = slot.value_in(keys)
        if not isinstance(value, list):
            columns.append([shown(value, slot.once), *[None] * count])
        elif len(value) in (0, count):
            columns.append([None, *(shown(each, slot.by_storey) for each in value[::-1] or [None] * count)])
        else:
            raise InputError(
                "{path}: has {count} entries for {count2} storeys. Give one each.",
                path=slot.path,
                count=len(value),
                count2=count,
            )
    sheet = styles.add_sheet(book, sheets.STOREYS, header, [7, *[12] * len(own), 30], frozen=f"B{sheets.ONCE_ROW}")
    styles.add_rows(sheet, zip(*columns), [False, *map(_is_text, own), True])
    styles.add_help(sheet, [words["storey_help"], *(slot.help for slot in own)])
    for k, slot in enumerate(own, 2):
        if not slot.once:
            styles.shut(sheet.cell(sheets.ONCE_ROW, k))


def _add_grid(book: "Workbook", grid: Mapping[str, Any]) -> None:
    """A line has its span from the one before, wherever that gives its coordinate exactly."""
    rows, last = [], dict[Any, float]()
    for name, given in grid.items():
        axis, at = (given["axis"], given["at"]) if isinstance(given, dict) else (axis_in(name), given)
        span = round(at - last.get(axis, at), SPAN_DECIMALS)
        by_span = span >= LEAST_SPAN and round(last[axis] + span, SPAN_DECIMALS) == at
        rows.append([name, span if by_span else None, None if by_span else shown(at, ()), axis])
        last[axis] = at
    header = [sheets.GRID_HEADER, [None, "mm", "mm", None]]
    sheet = styles.add_sheet(book, sheets.GRID, header, [14, 14, 14, 8], frozen="A3")
    styles.add_rows(sheet, rows, [True, False, False, True])
    styles.add_help(sheet, [catalogue("ja")["workbook"][f"grid_{each}"] for each in ("name", "span", "at", "axis")])
    styles.add_drop_down(sheet, styles.column_from(4, 3), ["X", "Y"])


def _add_remarks(book: "Workbook", keys: Mapping[str, Any], memos: Sequence[str]) -> None:
    rows: list[list[Any]] = []
    for key, kind in sheets.REMARK_KINDS.items():
        given = memos if key == sheets.MEMO else keys.get(key, ())
        entries = given.items() if isinstance(given, dict) else [(None, text) for text in given]
        rows += [[kind, name, text] for name, text in entries]
    sheet = styles.add_sheet(book, sheets.REMARKS, [sheets.REMARK_HEADER], [18, 24, 120], frozen="A2")
    styles.add_rows(sheet, rows, [True] * 3, "left")
    styles.add_help(sheet, [catalogue("ja")["workbook"][f"remark_{each}"] for each in ("kind", "name", "text")])
    styles.add_drop_down(sheet, styles.column_from(1, 2), list(sheets.REMARK_KINDS.values()))


def _add_guide(book: "Workbook") -> None:
    sheet = styles.add_sheet(book, sheets.GUIDE, [["手順", "内容"]], [18, 120], frozen="A2")
    styles.add_prose(sheet, catalogue("ja")["workbook_guide"].items())
