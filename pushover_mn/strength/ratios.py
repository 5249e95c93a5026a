"""Forces over strengths, for forces that come from another program."""

from functools import cached_property

import numpy as np

from ..notes import Note
from ..numerics import Array
from ..sections import Section
from .biaxial import Surface, uniaxial_ratio
from .column import Strength

_AT_ONCE = 2000  # load cases, to bound the memory of a biaxial solve


class Ratios:
    """Forces over strengths for one section. Forces are rows of (N, Mx, My, Qx, Qy), in N and mm."""

    def __init__(self, section: Section, shear: str) -> None:
        self.section = section
        self.along = {axis: Strength(section.about(axis), shear=shear) for axis in section.axes}
        self.X = self.along["X"]

    @cached_property
    def _surface(self) -> Surface:
        return Surface(self.section)

    def notes(self) -> list[Note]:
        return [each for each in self.X.notes() if each.key != "lopsided"]  # the surface takes care of that

    def bending(self, forces: Array) -> Array:
        ratio = uniaxial_ratio(self.X.exact, forces[:, 0], forces[:, 1])
        if "Y" in self.along:
            biaxial = np.flatnonzero((forces[:, 2] != 0) | self.section.lopsided)
            for start in range(0, len(biaxial), _AT_ONCE):
                rows = biaxial[start : start + _AT_ONCE]
                ratio[rows] = self._surface.ratio(*forces[rows, :3].T)
        return ratio

    def shear(self, forces: Array) -> Array:
        """The two directions combine on an ellipse. NaN where shear is not checked."""
        if self.X.cap is None:
            return np.full(len(forces), np.nan)
        N, squared = forces[:, 0], np.zeros(len(forces))
        for Q, strength in zip(forces[:, 3:].T, self.along.values()):
            with np.errstate(divide="ignore", invalid="ignore"):
                squared += np.where(Q == 0, 0, Q / strength.Qsu(N)) ** 2
        return np.where(self.X.exact.positive.covers(N), np.sqrt(squared), np.inf)
