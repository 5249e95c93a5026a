"""Tables as CSV and xlsx, and files that are written whole or not at all."""

import codecs
import contextlib
import html
import io
import os
import re
import zipfile
import zlib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from pushover_mn.errors import InputError

from .csv_format import AnyTable, csv_utf8, decimals_of
from .typing_sheet import SHEET_NAMES, TypingSheet

if TYPE_CHECKING:
    import pandas as pd
    from openpyxl import Workbook
    from openpyxl.worksheet.worksheet import Worksheet

_XLSX_ROWS = 1_048_575


def csv_text(table: AnyTable, newline: str = "\n") -> str:
    return csv_utf8(table, newline).decode()


def csv_bytes(table: AnyTable) -> bytes:
    """UTF-8 with a byte-order mark, without which Japanese Excel reads it as CP932."""
    return codecs.BOM_UTF8 + csv_utf8(table, "\r\n")


def xlsx_bytes(tables: Mapping[str, AnyTable], to_type: TypingSheet | None = None) -> bytes:
    from openpyxl import Workbook

    book = Workbook()
    book.remove(book.worksheets[0])
    for title, given in tables.items():
        table = _rounded(given)
        if len(table) > _XLSX_ROWS:
            raise InputError(
                "The table '{title}' has {count} rows, more than a sheet holds. Write it as CSV.",
                title=title,
                count=len(table),
            )
        sheet = book.create_sheet(title)
        sheet.freeze_panes = "B2"
        append_rows(sheet, [table.columns, *table.astype(object).itertuples(index=False)])
    if to_type:
        sheet = book.create_sheet(SHEET_NAMES[to_type.lang])
        append_rows(sheet, to_type.rows)
        to_type.style(sheet)
        if to_type.lang != "en":  # the workbook opens on the sheet that its reader can read
            book.worksheets[0].sheet_view.tabSelected = False
            book.active = sheet
    return workbook_bytes(book)


def append_rows(sheet: "Worksheet", rows: Iterable[Iterable[object]]) -> None:
    """Text stays text, even where it starts with an equals sign."""
    from openpyxl.cell.cell import Cell

    def cell(value: object) -> object:
        if isinstance(value, float) and not abs(value) < float("inf"):
            return None if value != value else str(value)
        if not isinstance(value, str):
            return value
        text = Cell(sheet, 1, 1, re.sub("[\x00-\x08\x0b\x0c\x0e-\x1f]", "\ufffd", value))
        text.data_type = "s"
        return text

    for row in rows:
        sheet.append([cell(value) for value in row])


def workbook_bytes(book: "Workbook") -> bytes:
    buffer = io.BytesIO()
    try:
        book.save(buffer)
    except OSError as error:  # openpyxl goes through temporary files
        raise InputError(
            "The workbook cannot be written ({strerror}). Free some disk space.", strerror=error.strerror
        ) from None
    return buffer.getvalue()


def table_bytes(table: AnyTable, path: Path, to_type: TypingSheet | None = None) -> bytes:
    if path.suffix.lower() in (".xls", ".xlsm", ".xlsb", ".ods"):
        raise InputError("{path}: this format cannot be written. Name a .csv or .xlsx file.", path=path)
    return xlsx_bytes({"results": table}, to_type) if path.suffix.lower() == ".xlsx" else csv_bytes(table)


def refuse_to_lose_sheets(path: Path, data: bytes) -> None:
    """A workbook may replace an earlier result of its kind, but not one with sheets of the user's own."""
    if path.is_file() and (lost := sheet_names(path) - sheet_names(io.BytesIO(data)) - set(SHEET_NAMES.values())):
        raise InputError(
            "{path}: is a workbook whose sheets {lost} would be lost. Choose another output, or delete it first.",
            path=path,
            lost=", ".join(sorted(lost)),
        )


def sheet_names(file: Path | io.BytesIO) -> set[str]:
    try:
        with zipfile.ZipFile(file) as archive, archive.open("xl/workbook.xml") as part:
            return set(re.findall(r'sheet [^>]*?\bname="([^"]*)"', html.unescape(part.read(2**20).decode())))
    except (OSError, KeyError, ValueError, RuntimeError, zipfile.BadZipFile, zlib.error):
        return set()


def _rounded(given: AnyTable) -> "pd.DataFrame":
    import pandas as pd

    table = pd.DataFrame(given, copy=True)
    for name in table.select_dtypes("float").columns:
        table[name] = table[name].round(decimals_of(name)) + 0.0  # adding zero clears the sign of -0.0
    return table


def write_files(contents: Mapping[Path, bytes | None]) -> None:
    """Write all of these files, or leave every one as it was. None removes a file."""
    staged: dict[Path, Path] = {}
    replaced: dict[Path, Path] = {}
    path = Path()
    try:
        for path, data in contents.items():
            if path.exists() and not path.is_file():  # a device or a pipe cannot be replaced, and a folder must not be
                path.write_bytes(data or b"")
                continue
            target = Path(os.path.realpath(path))
            target.parent.mkdir(parents=True, exist_ok=True)
            staged[target] = target.with_name(f".{os.urandom(6).hex()}.tmp")
            if data is not None:
                with staged[target].open("xb") as file:
                    file.write(data)
                    file.flush()
                    os.fsync(file.fileno())
        for path, new in staged.items():
            replaced[path] = new.with_suffix(".old")
            if path.exists():
                os.replace(path, replaced[path])
            if new.exists():
                os.replace(new, path)
    except BaseException as error:
        for target, old in replaced.items():
            if old.exists():
                os.replace(old, target)
            elif not staged[target].exists():
                target.unlink(missing_ok=True)
        if not isinstance(error, OSError):
            raise
        raise InputError(
            "{path}: cannot be written ({strerror}). Close it if it is open in Excel, or free some disk space, or "
            "choose another place. Earlier results are unchanged.",
            path=path,
            strerror=error.strerror,
        ) from None
    finally:
        for new in staged.values():
            with contextlib.suppress(OSError):
                new.unlink()
    for old in replaced.values():
        old.unlink(missing_ok=True)
