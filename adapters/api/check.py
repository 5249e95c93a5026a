"""``check``: member forces from any program against the strengths."""

from __future__ import annotations

import numpy as np
import pandas as pd

from pushover_mn.errors import InputError
from pushover_mn.notes import Note, note
from pushover_mn.sections import Section
from pushover_mn.strength.ratios import Ratios
from pushover_mn.strength.shear_methods import DEFAULT_SHEAR

from ..inputs.layouts import FORCES
from ..inputs.schedules import Marks
from ..inputs.sources import Schedule, TableSource, for_each, sections_of, table_of
from .tables import with_notes

_COMPONENTS = {"N_kN": 1e3, "Mx_kNm": 1e6, "My_kNm": 1e6, "Qx_kN": 1e3, "Qy_kN": 1e3}


def check(schedule: Schedule, forces: TableSource, *, shear: str = DEFAULT_SHEAR) -> pd.DataFrame:
    """One row for each load case. ``governs`` marks each column's worst; an N out of range has infinite ratios."""
    sections, notes = sections_of(schedule)
    table = _read_forces(forces, Marks({each.name: each for each in sections}), shear, notes)
    loads = table[list(_COMPONENTS)].to_numpy() * list(_COMPONENTS.values())
    rows_of = table.groupby("column").indices
    bending, shearing, inside = np.zeros(len(table)), np.zeros(len(table)), np.zeros(len(table), dtype=bool)

    def measure(section: Section) -> None:
        rows, ratios = rows_of[section.name], Ratios(section, shear)
        bending[rows], shearing[rows] = ratios.bending(loads[rows]), ratios.shear(loads[rows])
        inside[rows] = ratios.X.exact.positive.covers(loads[rows, 0])
        notes.extend(ratios.notes())

    for_each([each for each in sections if each.name in rows_of], measure)
    notes += [note("no_forces", each.name) for each in sections if each.name not in rows_of]
    notes += [note("shear_off")] * (shear == "none")
    worst = pd.Series(np.fmax(bending, shearing))
    governs = table.index.isin(worst.groupby(table["column"]).idxmax())
    status = np.select([~inside, bending > 1, shearing > 1], ["out-of-range", "bending", "shear"], "ok")
    table = table.assign(bending_ratio=bending, shear_ratio=shearing, ok=status == "ok", status=status, governs=governs)
    return with_notes(table, notes)


def _read_forces(source: TableSource, marks: Marks[Section], shear: str, notes: list[Note]) -> pd.DataFrame:
    table, records = table_of(source, FORCES), []
    notes += table.notes
    for number, row in enumerate(table.rows, 1):
        values = {name: row.number(name, -1e9, 1e9, needed="0" * (name == "N_kN")) or 0.0 for name in _COMPONENTS}
        try:
            section = marks.find(row.name)
        except InputError as error:
            if row.name:
                row.fault("column", str(error))
            continue
        for name in ("My_kNm", "Qy_kN"):
            if values[name] and "Y" not in section.axes:
                row.fault(
                    name, "needs the Y axis, but the schedule gives this column's steel by depth alone. Add offsets."
                )
        if (values["Qx_kN"] or values["Qy_kN"]) and section.h0 is None and shear != "none":
            row.fault("Qx_kN", "cannot be checked without the column's h0. Give h0 in the schedule, or use shear none.")
        records.append({"column": section.name, "case": row.read("case", str) or str(number)} | values)
    table.raise_problems()
    notes += [note("blank_forces", name) for name in _COMPONENTS if any(name not in row for row in table.rows)]
    return pd.DataFrame(records)
