"""``import``: an ST-Bridge model as columns.csv, beams.csv and frame.toml."""

import json
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from pushover_mn.errors import InputError
from pushover_mn.notes import Note, note

from ..files.editable import edited, remembered, write_editable
from ..files.headers import Layout as TableLayout
from ..files.output import csv_bytes
from ..files.tables import read_table, table_from_records
from ..inputs.layouts import BEAMS, COLUMNS, TENDONS
from ..inputs.schedules import beams_of, columns_of
from ..inputs.sources import in_range, named_faults
from ..locale.messages import catalogue, render, show
from .document import read_document
from .layout import Layout
from .loads import floors_of, gravity_loads, weights_of
from .marks import Schedules
from .materials import Cells, Context

# The assumptions that could overturn a verdict, and so stand beside it.
_WARNINGS = ("stb_weights_from_area", "stb_no_Fc", "stb_x_bars", "stb_steel_axis")


def import_stb(
    model: str | os.PathLike[str],
    folder: str | os.PathLike[str],
    *,
    tendons: str | os.PathLike[str] | None = None,
    weights: Sequence[float] | None = None,
    floor_load: float | None = None,
    Fc: float | None = None,
    x_bars: str | None = None,
    lang: str = "en",
    force: bool = False,
    keep_edited: bool = False,
) -> list[Path]:
    """Write the editable files, and return their paths. An edited file needs ``force`` or ``keep_edited``.

    ``tendons`` is a table keyed by mark, by default tendons.csv in the folder. ``weights`` are in kN and ``floor_load``
    in kN/m². ``x_bars`` is "along-x" or "on-x-faces". These and ``Fc`` hold for later imports into the same folder.
    """
    catalogue(lang)
    folder, notes = Path(folder), list[Note]()
    given = {
        "weights": None if weights is None else list(map(float, weights)),
        "floor_load": floor_load,
        "Fc": Fc,
        "x_bars": x_bars,
    }
    options = _options(folder, given, notes)
    weights, floor_load, Fc, x_bars = (options.get(name) for name in given)
    if x_bars not in (None, "along-x", "on-x-faces"):
        raise InputError(f"Unknown x_bars '{x_bars}'. Use along-x or on-x-faces.")
    floor_load = None if floor_load is None else in_range("floor_load", floor_load, 1, 100, "kN/m²")
    Fc = None if Fc is None else in_range("Fc", Fc, 5, 200, "N/mm²")
    schedules = Schedules(Context(read_document(Path(model), notes), notes, Fc, x_bars))
    with named_faults(model):
        layout = Layout(schedules)
        keys = _frame_keys(layout, weights, floor_load) if layout.columns else None
        if keys is None and not schedules.beams:
            steel = layout.left_out["steel_members"]
            raise InputError(f"has no RC, SRC or CFT column and no RC girder. {steel} steel members are out of scope.")
    side = Path(tendons) if tendons else folder / str(remembered(folder).get("tendons", "tendons.csv"))
    files = {}
    if tendons or side != folder / "tendons.csv" or side.exists():
        table = read_table(side, TENDONS)
        notes += table.notes
        schedules.add_tendons(table)
    else:
        files["tendons.csv"] = _csv({name: {} for name in schedules.columns | schedules.beams}, TENDONS)
    notes += _checked(schedules)
    tables = {"columns.csv": (schedules.columns, COLUMNS), "beams.csv": (schedules.beams, BEAMS)}
    files |= {name: _csv(rows, kind) for name, (rows, kind) in tables.items() if rows}
    left_out = {kind: count for kind, count in layout.left_out.items() if count}
    if keys:
        files["frame.toml"] = _toml(keys, left_out, notes, lang, bool(schedules.beams)).encode()
    else:
        notes.append(note("stb_no_columns"))
    for name in edited(folder, files) if keep_edited else ():
        del files[name]
        notes.append(note("stb_kept", name))
    settings = {"options": options} | ({"tendons": os.path.abspath(side)} if tendons else {})
    write_editable(folder, files, force, settings, "--keep-edited to leave it, ")
    show([*notes, *(note(f"left_out_{kind}", "", count) for kind, count in left_out.items())])
    return [folder / name for name in files]


def _options(folder: Path, given: dict[str, Any], notes: list[Note]) -> dict[str, Any]:
    """The options given now, and those of earlier imports that they do not replace."""
    now = {name: value for name, value in given.items() if value is not None}
    earlier, weighing = remembered(folder).get("options"), {"weights", "floor_load"}
    replaced = now.keys() | weighing if now.keys() & weighing else now.keys()  # either one replaces both
    kept = {name: earlier[name] for name in earlier if name not in replaced} if isinstance(earlier, dict) else {}
    notes += [note("stb_option_kept", "", name, str(value)) for name, value in kept.items()]
    return kept | now


def _checked(schedules: Schedules) -> list[Note]:
    """A row that would be refused is still written, for the user to mend."""
    notes = (
        []
        if any("tendons" in row for row in (schedules.columns | schedules.beams).values())
        else [note("stb_no_tendons")]
    )
    for rows, kind, build in ((schedules.columns, COLUMNS, columns_of), (schedules.beams, BEAMS, beams_of)):
        try:
            if rows:
                build(table_from_records([{"name": name} | row for name, row in rows.items()], kind))
        except InputError as error:
            notes += [note("stb_mend", "", problem) for problem in error.problems]
    return notes


def _csv(rows: dict[str, Cells], kind: TableLayout) -> bytes:
    table = pd.DataFrame([{"name": name} | rows[name] for name in sorted(rows)])
    fields = [
        field.name for field in kind.fields if kind is TENDONS or any(table.get(field.name, pd.Series()).fillna(""))
    ]
    return csv_bytes(table.reindex(columns=fields).astype(object))


def _frame_keys(layout: Layout, given: Sequence[float] | None, floor_load: float | None) -> dict[str, object]:
    context, frames, floors = layout.context, layout.frames(), floors_of(layout)
    weights = weights_of(layout, floors, given, floor_load)
    context.note("stb_geometry", "")
    context.note("stb_gravity", "")
    condition = context.root.find("calseismiccondition")
    soil = condition.text("soil")[-1:]
    seismic = {"Z": condition.number("zone"), "soil": int(soil) if soil in ("1", "2", "3") else 0}
    keys: dict[str, object] = {
        "title": context.common.text("project_name"),
        "heights": np.diff(layout.levels).round(1).tolist(),
        "weights": weights,
        "seismic": {
            name: value for name, value in (seismic | {"importance": condition.number("importance")}).items() if value
        },
        "frames": [
            {
                "name": frame.name,
                "axis": "XY"[frame.along],
                "position": round(frame.position, 1),
                "spans": np.diff(frame.lines).round(1).tolist(),
                "columns": frame.columns,
                "beams": frame.beams,
                **({"pins": frame.pins} if frame.pins else {}),
                "node_loads": nodes.round(1).tolist(),
                "beam_loads": beams.round(2).tolist(),
            }
            for frame, (nodes, beams) in zip(frames, gravity_loads(frames, floors, weights))
        ],
    }
    if len(frames) > 2:
        keys["mass_centre"] = [floor.centre.round().tolist() for floor in floors]
    return keys


def _toml(keys: dict, left_out: dict[str, int], notes: list[Note], lang: str, has_beams: bool) -> str:
    def lines(values: dict) -> list[str]:
        """JSON's strings, numbers and arrays are also TOML's. A list of lists or of texts takes a line for each."""
        found = []
        for name, value in values.items():
            if name in ("warnings", "remarks") or (isinstance(value, list) and value and isinstance(value[0], list)):
                found += [f"{name} = [", *(f"    {json.dumps(row, ensure_ascii=False)}," for row in value), "]"]
            else:
                found.append(f"{name} = {json.dumps(value, ensure_ascii=False)}")
        return found

    head = {"format": 1, "columns": "columns.csv"} | ({"beams": "beams.csv"} if has_beams else {})
    head |= {name: value for name, value in keys.items() if name not in ("seismic", "frames")}
    text = [
        "# Lists run from the bottom storey up. Lengths are in mm, weights and node loads in kN, beam loads in kN/m.",
        *lines(head),
        "",
        "# What the import assumed. The report repeats these lines: delete each as you settle it.",
        *lines({"warnings": render([each for each in notes if each.key in _WARNINGS], lang)}),
        *lines({"remarks": render([each for each in notes if each.key not in _WARNINGS], lang)}),
        "",
        "[left_out]",
        *lines(left_out),
        "",
        "[seismic]",
        *lines(keys["seismic"]),
        *(f"# {name} = {value}" for name, value in (("Z", 1.0), ("soil", 2)) if name not in keys["seismic"]),
    ]
    for frame in keys["frames"]:
        text += ["", "[[frames]]", *lines(frame)]
    return "\n".join(text) + "\n"
