"""``capacity``: the exact strengths at given axial forces."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from pushover_mn.notes import Note, note
from pushover_mn.sections import Section
from pushover_mn.strength.column import AxialStrengths, Strength
from pushover_mn.strength.shear.methods import DEFAULT_SHEAR

from ..inputs.schedules.sources import Schedule, along_axes, for_each, sections_of
from .tables import Columns, axial_forces, with_notes

if TYPE_CHECKING:
    import pandas as pd


def capacity(
    schedule: Schedule,
    axial: ArrayLike,
    *,
    method: str = "multilayer",
    axis: str | None = None,
    shear: str = DEFAULT_SHEAR,
) -> pd.DataFrame:
    """The strengths at each axial force in kN. Outside N_min to N_max they are NaN, and the mode is "out-of-range"."""
    import pandas as pd

    columns, notes = capacity_columns(schedule, axial, method, axis, shear)
    return with_notes(pd.DataFrame(columns, copy=False), notes)


def capacity_columns(
    schedule: Schedule, axial: ArrayLike, method: str, axis: str | None, shear: str
) -> tuple[Columns, list[Note]]:
    """The table as arrays, which the command writes without waiting for pandas to load."""
    sections, notes = sections_of(schedule)
    N = axial_forces(axial, len(sections))
    turned = along_axes(sections, axis, notes)

    def strengths(section: Section) -> AxialStrengths:
        strength = Strength(section, method, shear)
        notes.extend(strength.notes(used_at=N))
        found = strength.at(N)
        if np.isnan(found.Mu_pos).any():
            notes.append(note("out_of_range", section.name))
        return found

    found = AxialStrengths(*map(np.concatenate, zip(*for_each([section for _, section in turned], strengths))))
    columns = {
        "column": np.array([section.name for _, section in turned], dtype=object).repeat(len(N)),
        "axis": np.repeat([name for name, _ in turned], len(N)),
        "N_kN": np.tile(N / 1e3, len(turned)),
        "Mu_pos_kNm": found.Mu_pos / 1e6,
        "Mu_neg_kNm": found.Mu_neg / 1e6,
        "Qmu_kN": found.Qmu / 1e3,
        "Qsu_kN": found.Qsu / 1e3,
        "mode": found.mode,
        "Qsu_by": found.Qsu_by,
    }
    return columns, notes
