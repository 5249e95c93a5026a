"""What a second import takes from the files that the user has edited and keeps."""

import contextlib
import csv
import io
from pathlib import Path
from typing import Any

import numpy as np

from pushover_mn.errors import InputError
from pushover_mn.notes import Note, note

from ...files.drawn.location import find_header
from ...files.grids import grids
from ...files.headers import TableSchema
from ...files.tables import PLACEHOLDER, read_table
from ...files.text import folded, read_bytes
from ...inputs.building.toml_files import read_toml
from ...inputs.schedules.table_schemas import WALLS
from ..sections.materials import Cells

_SETTINGS = ("seismic", "analysis", "verdict", "checks")
_SAME_WEIGHT = 0.01


def with_missing_rows(path: Path, rows: dict[str, Cells], kind: TableSchema, notes: list[Note]) -> bytes | None:
    """An edited schedule with the marks that it lacks added below, or None where it needs none."""
    try:
        known = {folded(row.name): row for row in read_table(path, kind).rows}
        grid, _, header = find_header(grids(read_bytes(path), str(path)), kind, str(path))
    except InputError:
        return None
    for name, cells in rows.items():
        kept = known.get(folded(name))
        if kept and any(
            kept.cells.get(field, "") != folded(cell).removesuffix(PLACEHOLDER) for field, cell in cells.items()
        ):
            notes.append(note("stb_row_kept", name, path.name))
    missing = {name: {"name": name} | cells for name, cells in rows.items() if folded(name) not in known}
    if not missing:
        return None
    fields = [found.name if (found := kind.find(cell)[0]) else "" for cell in header]
    more = [
        each.name for each in kind.fields if each.name not in fields and any(r.get(each.name) for r in missing.values())
    ]
    lines = [cells + more if cells == header else cells for _, cells in grid.rows()]
    lines += [[cells.get(field, "") for field in fields + more] for cells in missing.values()]
    notes += [note("stb_row_added", name, path.name) for name in missing]
    text = io.StringIO()
    csv.writer(text, delimiter=grid.separator or ",").writerows(lines)
    return text.getvalue().encode("utf-8-sig")


def wall_thicknesses(path: Path) -> dict[str, float]:
    with contextlib.suppress(InputError):
        return {row.name: t for row in read_table(path, WALLS).rows if (t := row.number("t", 50, 3000))}
    return {}


def frame_edits(path: Path, as_imported: list[list[float]]) -> dict[str, Any]:
    """The settings of an edited frame file, and its weights unless they are among those that an import gives."""
    try:
        keys = read_toml(path)
    except InputError:
        return {}
    found: dict[str, Any] = {name: keys[name] for name in _SETTINGS if isinstance(keys.get(name), dict) and keys[name]}
    weights = keys.get("weights")
    if isinstance(weights, list) and all(isinstance(each, int | float) and each > 0 for each in weights):
        is_new = not any(
            np.allclose(weights, each, rtol=_SAME_WEIGHT) for each in as_imported if len(each) == len(weights)
        )
        if is_new and len(weights) == len(as_imported[0]):
            found["weights"] = [float(each) for each in weights]
    return found
