"""``check``: member forces from any program against the strengths."""

from __future__ import annotations

import numpy as np
import pandas as pd

from pushover_mn.notes import note
from pushover_mn.sections import Section
from pushover_mn.strength.ratios import Ratios
from pushover_mn.strength.shear.methods import DEFAULT_SHEAR, NO_SHEAR

from ..inputs.schedules.forces import COMPONENTS, read_forces
from ..inputs.schedules.marks import Marks
from ..inputs.schedules.sources import Schedule, TableSource, for_each, sections_of
from .tables import with_notes


def check(schedule: Schedule, forces: TableSource, *, shear: str = DEFAULT_SHEAR) -> pd.DataFrame:
    """One row for each load case. ``governs`` marks each column's worst; an N out of range has infinite ratios."""
    sections, notes = sections_of(schedule)
    given = read_forces(forces, Marks({each.name: each for each in sections}), with_shear=shear != NO_SHEAR)
    table, notes = given.table, notes + given.notes
    loads = table[list(COMPONENTS)].to_numpy() * list(COMPONENTS.values())
    rows_of = table.groupby("column").indices
    bending, shearing, status = np.zeros(len(table)), np.full(len(table), np.nan), np.full(len(table), "", dtype=object)

    def measure(section: Section) -> None:
        rows, ratios = rows_of[section.name], Ratios(section, shear)
        bending[rows] = ratios.bending(loads[rows])
        if given.has_shears:
            shearing[rows] = ratios.shear(loads[rows])
        status[rows] = ratios.status(loads[rows], bending[rows], shearing[rows])
        notes.extend(ratios.notes(loads[rows]))

    for_each([each for each in sections if each.name in rows_of], measure)
    notes += [note("no_forces", each.name) for each in sections if each.name not in rows_of]
    if shear == NO_SHEAR:
        notes.append(note("shear_not_checked"))
    worst = pd.Series(np.fmax(bending, shearing))
    governs = table.index.isin(worst.groupby(table["column"]).idxmax())
    table = table.assign(bending_ratio=bending, shear_ratio=shearing, ok=status == "ok", status=status, governs=governs)
    return with_notes(table, notes)
