"""``capacity``: the exact strengths at given axial forces."""

from __future__ import annotations

import pandas as pd
from numpy.typing import ArrayLike

from pushover_mn.notes import note
from pushover_mn.sections import Section
from pushover_mn.strength.column import Strength
from pushover_mn.strength.shear_methods import DEFAULT_SHEAR

from ..inputs.sources import Schedule, along_axes, for_each, sections_of
from .tables import Columns, axial_forces, joined, with_notes


def capacity(
    schedule: Schedule,
    axial: ArrayLike,
    *,
    method: str = "multilayer",
    axis: str | None = None,
    shear: str = DEFAULT_SHEAR,
) -> pd.DataFrame:
    """The strengths at each axial force in kN. Outside N_min to N_max they are NaN, and the mode is "out-of-range"."""
    sections, notes = sections_of(schedule)
    N = axial_forces(axial, len(sections))

    def rows(pair: tuple[str, Section]) -> Columns:
        strength = Strength(pair[1], method, shear)
        notes.extend(strength.notes())
        if not strength.curve.positive.covers(N).all():
            notes.append(note("out_of_range", pair[1].name))
        return {
            "column": [pair[1].name] * len(N),
            "axis": [pair[0]] * len(N),
            "N_kN": N / 1e3,
            "Mu_pos_kNm": strength.curve.positive(N) / 1e6,
            "Mu_neg_kNm": -strength.curve.negative(N) / 1e6,
            "Qmu_kN": strength.Qmu(N) / 1e3,
            "Qsu_kN": strength.Qsu(N) / 1e3,
            "mode": strength.mode(N),
            "Qsu_by": strength.Qsu_by(N),
        }

    return with_notes(joined(for_each(along_axes(sections, axis, notes), rows)), notes)
