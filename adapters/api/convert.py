"""``convert``: a building file and its tables to one workbook, and back."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from pushover_mn.errors import InputError

from ..files.editable import write_editable
from ..files.output import workbook_bytes
from ..files.tables import Table, grids_of
from ..inputs.building.frame_file import read_project, schedule_paths
from ..inputs.building.frame_schema import TABLES
from ..inputs.building.toml_files import comments_in, toml_lines
from ..inputs.building.workbook import styles
from ..inputs.building.workbook.reading import Workbook, read_workbook
from ..inputs.building.workbook.restating import Restated, as_csv, for_a_sheet
from ..inputs.building.workbook.sheets import TABLE_SHEETS, is_xlsx
from ..inputs.building.workbook.template import add_table
from ..inputs.building.workbook.writing import workbook_of
from ..inputs.schedules.sources import for_each, named_faults
from ..locale.messages import show

# The notes on what the other form cannot hold, and the warning that each becomes.
_NOT_CARRIED = {"struck_through": "struck_through", "unread_sheet": "sheet_not_converted"}


def convert(source: str | os.PathLike[str], output: str | os.PathLike[str], *, force: bool = False) -> Path:
    """Write a building file as the workbook ``output``, or a workbook as files in that folder. It gives the new file.

    A workbook may also be written anew as a workbook, which brings in the keys and fields of this release. A file that
    has been edited is replaced only with ``force``.
    """
    source, output = Path(source), Path(output)
    if is_xlsx(source) and not output.suffix.lower().startswith((".xls", ".toml")):
        write_editable(output, _files_of(source), force)
        return output / "building.toml"
    if output.suffix.lower() != ".xlsx":
        raise InputError(
            "{output}: name a .xlsx file to convert a building file, or a folder to convert a workbook.", output=output
        )
    if not is_xlsx(source):
        inputs, data = list(schedule_paths(source, read_project(source).keys).values()), workbook_from_files(source)
    else:
        inputs, data = [source], _renewed(source)
    if output.exists() and any(output.samefile(str(each).partition("#")[0]) for each in inputs):
        raise InputError("{output}: is an input file, and would be lost. Choose another output.", output=output)
    write_editable(output.parent, {output.name: data}, force)
    return output


def workbook_from_files(path: Path, memos: Sequence[str] | None = None) -> bytes:
    """``memos`` are by default the file's comments."""
    project = read_project(path)
    if project.keys["format"] != 2:
        raise InputError(
            "{path}: holds plane frames. A workbook holds a building in space, with format = 2.", path=path
        )
    files = schedule_paths(path, project.keys)

    def restated(key: str) -> Restated:
        found, source = grids_of(files[key])
        return for_a_sheet(found, TABLES[key], source)

    tables = dict(zip(files, for_each(files, restated)))
    _tell_what_stays_behind(project.tables)
    with named_faults(path):
        return workbook_of(project.keys, tables, comments_in(path) if memos is None else memos)


def _tell_what_stays_behind(tables: Mapping[str, Table]) -> None:
    notes = [each for table in tables.values() for each in table.notes if each.key in _NOT_CARRIED]
    show(replace(each, key=_NOT_CARRIED[each.key]) for each in notes)


def _checked(path: Path) -> Workbook:
    """The workbook, if every key can be read. The faults of its members pass into the other form, as they are."""
    book = read_workbook(path)
    if book.cells.problems:
        raise InputError(*book.cells.problems)
    _tell_what_stays_behind(book.tables)
    return book


def _restated(book: Workbook, key: str) -> Restated:
    return for_a_sheet([book.grids[TABLE_SHEETS[key]]], TABLES[key], book.cells.source)


def _renewed(path: Path) -> bytes:
    book = _checked(path)
    return workbook_of(book.keys, {key: _restated(book, key) for key in book.tables}, book.memos)


def _files_of(path: Path) -> dict[str, bytes]:
    book = _checked(path)
    files = dict(for_each(book.tables, lambda key: _table_file(book, key)))
    keys = book.keys | dict(zip(book.tables, files))
    lines = [f"# {line}".rstrip() for memo in book.memos for line in memo.splitlines()]
    lines += toml_lines({name: value for name, value in keys.items() if not isinstance(value, dict)})
    for name, table in keys.items():
        lines += ["", f"[{name}]", *toml_lines(table)] if isinstance(table, dict) else []
    return files | {"building.toml": "\n".join([*lines, ""]).encode()}


def _table_file(book: Workbook, key: str) -> tuple[str, bytes]:
    """The table as CSV, or as a workbook of its own if it needs its merged cells."""
    sheet = TABLE_SHEETS[key]
    if data := as_csv([book.grids[sheet]], TABLES[key], book.cells.source):
        return f"{key}.csv", data
    alone = styles.new_book()
    add_table(alone, sheet, TABLES[key], _restated(book, key))
    return f"{key}.xlsx", workbook_bytes(alone)
