"""Each stand-in that an import writes, with the range that its real value is likely to lie in [ours]."""

import math
from pathlib import Path

from pushover_mn.notes import Note, note

from ...files.headers import TableSchema
from ...files.tables import read_table
from ..sections.materials import first_number

_BAR_RATIOS = {"bars": (0.8, 2.5), "top_bars": (0.4, 1.5), "bottom_bars": (0.4, 1.2)}  # % of the section
_RANGES = {
    "hoops": "2-D10@200 ~ 4-D13@100",
    "hoops_y": "2-D10@200 ~ 4-D13@100",
    "dt": "55 ~ 90 mm",
    "t": "120 ~ 250 mm",
    "vertical": "D10@200 ~ 2-D13@150",
    "horizontal": "D10@200 ~ 2-D13@150",
}


def stand_ins(path: Path, kind: TableSchema) -> list[Note]:
    table = read_table(path, kind)
    rows, found = {row.name: row.cells for row in table.rows}, []
    for each in (each for each in table.notes if each.key == "placeholder"):
        cells, field = rows.get(each.subject.rpartition(" (")[0], {}), str(each.values[0])
        likely = _likely(field, dict(cells)) if field in cells else None
        found.append(note("stb_stand_in", each.subject, field, cells[field], likely) if likely else each)
    return found


def _likely(field: str, cells: dict[str, str]) -> str | None:
    if field not in _BAR_RATIOS:
        return _RANGES.get(field)
    b, D = (first_number(cells.get(name, "")) for name in "bD")
    area, (least, most) = b * D or math.pi * D**2 / 4, _BAR_RATIOS[field]
    return f"{round(least * area / 100, -1):.0f} ~ {round(most * area / 100, -1):.0f} mm² ({least:g} ~ {most:g} %)"
