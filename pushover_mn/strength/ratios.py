"""Forces over strengths, for forces that come from another program."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from ..notes import Note
from ..numerics import Array
from ..sections import Section
from .column import Strength
from .flexure.biaxial import Surface, uniaxial_ratio

_AT_ONCE = 2000  # load cases, to bound the memory of a biaxial solve


class Ratios:
    """Forces over strengths for one section. Forces are rows of (N, Mx, My, Qx, Qy), in N and mm."""

    def __init__(self, section: Section, shear: str, h0_y: float | None = None) -> None:
        """``h0_y`` serves along Y in place of the section's h0, for a column that is a cantilever one way alone."""
        self.section = section
        own = {"X": section, "Y": replace(section, h0=h0_y) if h0_y else section}
        self.along = {axis: Strength(own[axis].about(axis), shear=shear) for axis in section.axes}
        self.X = self.along["X"]

    @cached_property
    def _surface(self) -> Surface:
        return Surface(self.section)

    def notes(self, forces: Array | None = None) -> list[Note]:
        return self.X.notes(biaxial=True, used_at=None if forces is None else forces[:, 0])

    def status(self, forces: Array, bending: Array, shear: Array) -> Array:
        """The word for each row with these ratios: ok, or the first of out-of-range, bending and shear to apply."""
        outside = ~self.X.exact.positive.covers(forces[:, 0])
        return np.select([outside, bending > 1, shear > 1], ["out-of-range", "bending", "shear"], "ok")

    def bending(self, forces: Array) -> Array:
        N, Mx, My, _, _ = forces.T
        ratio = uniaxial_ratio(self.X.exact, N, Mx)
        if "Y" in self.along:
            biaxial = np.flatnonzero((My != 0) | self.section.lopsided)
            for start in range(0, len(biaxial), _AT_ONCE):
                rows = biaxial[start : start + _AT_ONCE]
                ratio[rows] = self._surface.ratio(N[rows], Mx[rows], My[rows])
        return ratio

    def shear(self, forces: Array) -> Array:
        """Q over Qsu, with the two directions combined on an ellipse. NaN where shear is not checked."""
        if self.X.cap is None:
            return np.full(len(forces), np.nan)
        N, Mx, My, Qx, Qy = forces.T
        ratio = _shear_ratio(self.X, N, Mx, Qx)
        if "Y" in self.along:
            ratio = np.hypot(ratio, _shear_ratio(self.along["Y"], N, My, Qy))
        return np.where(self.X.exact.positive.covers(N), ratio, np.inf)


def _shear_ratio(strength: Strength, N: Array, M: Array, Q: Array) -> Array:
    """Q over Qsu along one axis, with the code formula at the forces' own M/Q."""
    ratio, sheared = np.zeros(len(N)), Q != 0
    if sheared.any() and strength.cap:
        N, M, Q = N[sheared], np.abs(M[sheared]), np.abs(Q[sheared])
        with np.errstate(divide="ignore", over="ignore"):
            ratio[sheared] = Q / strength.cap.at_shear_span(N, M / Q)
    return ratio
