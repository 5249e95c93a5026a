"""An RC column's Mu by the Commentary's approximations (技術基準解説書), which design programs use. N and mm."""

import math
from typing import NamedTuple

from ...sections import Section


class ColumnFormula(NamedTuple):
    """The terms of 付1.3-10 to 12 for one layer of bars on each face, or of 付1.3-13 to 15 (recalled) for more."""

    b: float
    D: float
    Fc: float
    fy: float
    at: float  # the bars of the tension half
    ag: float  # all bars
    g1: float  # the distance between the two halves' bars, over D
    multilayer: bool

    @property
    def Nb(self) -> float:
        """The balanced axial force."""
        return (0.22 * (1 + self.g1) if self.multilayer else 0.4) * self.b * self.D * self.Fc

    @property
    def N_max(self) -> float:
        return self.b * self.D * self.Fc + self.ag * self.fy

    def Mu(self, N: float) -> float:
        """Mu: a line in tension, a parabola up to Nb, and a line from there to N_max. NaN outside that range."""
        b, D, Fc, fy, at, ag, g1, multilayer = self
        if not -ag * fy * (1 + 1e-9) <= N <= self.N_max * (1 + 1e-9):
            return math.nan
        if multilayer:
            steel, lever, concrete = 0.5 * ag * fy * g1 * D, 0.5 * g1 * D, 0.024 * (1 + g1) * (3.6 - g1)
        else:
            steel, lever, concrete = 0.8 * at * fy * D, 0.4 * D, 0.12
        if N < 0:
            return max(steel + lever * N, 0.0)
        if self.Nb >= N:
            return steel + 0.5 * N * D * (1 - N / (b * D * Fc))
        return (steel + concrete * b * D**2 * Fc) * (self.N_max - N) / (self.N_max - self.Nb)


def column_formula(section: Section) -> ColumnFormula | None:
    """The formula of a symmetric RC rectangle. It covers no other section."""
    (at, d), bars = section.tension_bars(beam=True), section.bars
    if section.kind != "RC" or section.round or not section.symmetric or not at:
        return None
    b, D, ag, layers = section.b, section.D, sum(bar.area for bar in bars), len({round(bar.x) for bar in bars})
    return ColumnFormula(b=b, D=D, Fc=section.Fc, fy=bars[0].fy, at=at, ag=ag, g1=2 * d / D - 1, multilayer=layers != 2)
