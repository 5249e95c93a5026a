"""Where laboratory tests show Mu to be high: very strong concrete under a high axial force. N and mm."""

import numpy as np
from numpy.typing import ArrayLike

from ...notes import Note, note
from ...sections import Section

# Beyond both, most of the columns of docs/validation.md fell short of Mu.
STRONG_CONCRETE = 60.0
HIGH_AXIAL_RATIO = 0.3  # of A·Fc


def high_Mu_notes(section: Section, N: ArrayLike) -> list[Note]:
    """The warning for an RC or PC column that is used at these N. Prestress counts as axial force [ours]."""
    limit = HIGH_AXIAL_RATIO * section.outline.area * section.Fc - section.Pe
    if section.shape or section.Fc <= STRONG_CONCRETE or not (np.asarray(N) > limit).any():
        return []
    return [note("Mu_high", section.name, limit / 1e3)]
