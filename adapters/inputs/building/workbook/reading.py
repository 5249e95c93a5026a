"""A workbook becomes what a building file and its tables are read as."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from pushover_mn.errors import InputError, Message
from pushover_mn.notes import note

from ....files.drawn.labels import label_of, shown
from ....files.drawn.location import find_header
from ....files.grids import Grid, column_letters, grids
from ....files.tables import Table, table_in
from ....files.text import read_bytes
from ..frame_schema import TABLES
from . import sheets
from .cells import Cells
from .key_sheets import KeyReader
from .template import FIELD_GUIDE

_NEEDED = ("columns", "layout")
_OWN_SHEETS = (sheets.BASICS, sheets.STOREYS, sheets.GRID, sheets.CONDITIONS, sheets.REMARKS)


@dataclass(frozen=True)
class Workbook:
    keys: dict[str, Any]
    tables: dict[str, Table]
    cells: Cells  # with the faults that were found
    memos: list[str]
    grids: dict[str, Grid]  # by sheet


def read_workbook(path: Path) -> Workbook:
    """Raises InputError only if the file is no workbook of ours."""
    source = str(path)
    by_sheet = {grid.sheet: grid for grid in grids(read_bytes(path), source)}
    if missing := [name for name in _OWN_SHEETS if name not in by_sheet]:
        raise InputError(
            "{source}: is not a whole building, since it has no sheet {missing}. "
            "Restore a sheet that was renamed or deleted; or give the building's .toml file, or convert that.",
            source=source,
            missing=", ".join(missing),
        )
    cells = Cells(source)
    reader = KeyReader(by_sheet, cells)
    keys, tables = reader.keys(), {}
    for key in TABLES:
        sheet = sheets.TABLE_SHEETS[key]
        cells.keys[key] = f"[{sheet}]"
        table = _table(by_sheet.get(sheet), key, cells)
        if table.rows or table.notes or key in _NEEDED:
            keys[key], tables[key] = f"{path.name}#{sheet}", table
    known = {*_OWN_SHEETS, *sheets.TABLE_SHEETS.values(), sheets.GUIDE, FIELD_GUIDE}
    unread = [name for name, grid in by_sheet.items() if name not in known and any(grid.rows())]
    tables["layout"].notes.extend(note("unread_sheet", source, name) for name in unread)
    return Workbook(keys, tables, cells, reader.memos, by_sheet)


def _table(grid: Grid | None, key: str, cells: Cells) -> Table:
    schema, sheet = replace(TABLES[key], may_be_empty=True), sheets.TABLE_SHEETS[key]
    table = Table([], [])
    if grid and any(grid.rows()):
        try:
            table = table_in([grid], schema, cells.source)
        except InputError as error:
            own = f"{cells.source} [{sheet}]"
            cells.problems += [each if own in each else each.replace(cells.source, own, 1) for each in error.problems]
            cells.faulty.add(key)
            return table
        found, _, header = find_header([grid], schema, cells.source)
        named = [label_of(heading, schema).field for heading in header]
        cells.fields |= {
            (sheet, field.name): (column_letters(k), shown(header[k]))
            for k, field in enumerate(named)
            if field and named.count(field) == 1 and not found.places
        }
    if not table.rows and key in _NEEDED:
        cells.fault(f"[{sheet}] A3", Message("is blank. Fill in the {title}.", title=schema.title), key)
    return table
