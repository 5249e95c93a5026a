"""``example``: a starter project, with its tables as CSV or as Excel templates."""

import codecs
from importlib.resources import files
from pathlib import Path

from ..files.editable import write_editable
from ..inputs.schedules.table_schemas import BEAMS, COLUMNS, LAYOUT, SLABS, WALLS
from ..inputs.schedules.template import TemplateSheet, template_bytes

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


def write_example(folder: Path, xlsx: bool = False, force: bool = False) -> None:
    starter = files("pushover_mn_adapters") / "starter"
    texts = {each.name: each.read_text(encoding="utf-8") for each in starter.iterdir()}
    contents = {}
    if xlsx:
        for toml, (book, tables) in _WORKBOOKS.items():
            contents[book] = template_bytes([TemplateSheet(*sheet, texts.pop(name)) for name, sheet in tables.items()])
            for name, (title, _) in tables.items():
                texts[toml] = texts[toml].replace(f'"{name}"', f'"{book}#{title}"')
    for name, text in texts.items():
        contents[name] = codecs.BOM_UTF8 + text.encode() if name.endswith(".csv") else text.encode()
    write_editable(folder, contents, force)
