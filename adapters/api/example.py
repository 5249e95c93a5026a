"""``example``: a starter project, with its tables as CSV or as Excel templates; its workbook, and a blank one."""

import codecs
import re
from importlib.resources import as_file, files
from pathlib import Path

from ..files.editable import write_editable
from ..files.grids import grids
from ..files.headers import TableSchema
from ..files.output import workbook_bytes
from ..inputs.building.workbook import styles
from ..inputs.building.workbook.restating import for_a_sheet
from ..inputs.building.workbook.template import add_field_guide, add_table
from ..inputs.building.workbook.writing import workbook_of
from ..inputs.schedules.table_schemas import BEAMS, COLUMNS, LAYOUT, SLABS, WALLS
from ..locale.translation import translated
from .convert import workbook_from_files

# For each TOML file: its workbook, and the title and kind of the sheet that each of its tables becomes.
_WORKBOOKS = {
    "frame.toml": ("schedule.xlsx", {"columns.csv": ("柱", COLUMNS), "beams.csv": ("梁", BEAMS)}),
    "building.toml": (
        "building.xlsx",
        {
            "building-columns.csv": ("柱", COLUMNS),
            "building-beams.csv": ("梁", BEAMS),
            "walls.csv": ("壁", WALLS),
            "slabs.csv": ("床", SLABS),
            "layout.csv": ("配置", LAYOUT),
        },
    ),
}


def write_example(folder: Path, xlsx: bool = False, force: bool = False, lang: str = "en") -> None:
    starter = files("pushover_mn_adapters") / "starter"
    texts = {each.name: each.read_text(encoding="utf-8") for each in starter.iterdir()}
    with as_file(starter / "building.toml") as building:  # whose comments speak of the TOML file
        contents = {"workbook.xlsx": workbook_from_files(building, memos=()), "blank.xlsx": workbook_of({}, {})}
    if xlsx:
        for toml, (book, tables) in _WORKBOOKS.items():
            contents[book] = _tables_alone({sheet: texts.pop(name) for name, sheet in tables.items()})
            for name, (title, _) in tables.items():
                texts[toml] = texts[toml].replace(f'"{name}"', f'"{book}#{title}"')
    for name, text in texts.items():
        if name.endswith(".toml"):
            text = re.sub("(?<=# ).*", lambda comment: translated(comment[0], lang), text)
        contents[name] = codecs.BOM_UTF8 + text.encode() if name.endswith(".csv") else text.encode()
    write_editable(folder, contents, force)


def _tables_alone(sheets: dict[tuple[str, TableSchema], str]) -> bytes:
    """A workbook of tables, from the CSV text of each sheet."""
    book = styles.new_book()
    for (title, schema), text in sheets.items():
        add_table(book, title, schema, for_a_sheet(grids(text.encode(), title), schema, title))
    add_field_guide(book, dict(sheets.keys()))
    return workbook_bytes(book)
