"""A shear wall's section: its stiffness, cracking and strengths, in N and mm.

x runs from the left edge. A positive moment compresses the right end. N, M and Q are those of the panel and its columns
together, and N acts midway between the end columns' centres. docs/conventions.md explains the marks.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...numerics import Array, Mask
from ..curves.curve import Curve, Envelope
from ..shear.code_formulas import J_OVER_D

PWH_LIMIT = 0.012  # [confirmed]
SIGMA0_LIMIT = 0.4  # of Fc [ours]
BARE_END = 0.1  # of D: the web bars within it serve as end bars where a wall has none [ours]
_CURVE_STEPS = 200  # positions of the neutral axis in each strip, for the M-N curve


@dataclass(frozen=True)
class BoundaryColumn:
    """A column bc wide across the wall and Dc deep along it, with all its main steel ``at``.

    One no wider than the wall stands for the end bars of a rectangular wall.
    """

    bc: float
    Dc: float
    at: float
    fy: float


class InnerColumn(NamedTuple):
    """A column between two bays of a run."""

    x: float  # of its centre
    column: BoundaryColumn


class Strip(NamedTuple):
    """A length of the section with one width, and the yield force of the vertical steel in it."""

    start: float
    end: float
    width: float
    steel: float
    column: BoundaryColumn | None = None

    @property
    def area(self) -> float:
        return self.width * (self.end - self.start)

    @property
    def centre(self) -> float:
        return (self.start + self.end) / 2


@dataclass(frozen=True)
class WallSection:
    D: float  # overall, with the columns
    t: float
    Fc: float
    pv: float  # the web's vertical bars, as a fraction
    fyv: float
    ph: float  # its horizontal bars
    fyh: float
    left: BoundaryColumn | None = None
    right: BoundaryColumn | None = None
    inner: tuple[InnerColumn, ...] = ()  # from left to right
    r1: float = 1.0  # for openings, on the shear stiffness
    r2: float = 1.0  # for openings, on the shear strength

    @property
    def length(self) -> float:
        """l, between the centres of the end columns. An end with none counts from its edge."""
        return self.D - (_depth(self.left) + _depth(self.right)) / 2

    @property
    def clear_length(self) -> float:
        """l′, the length of the web."""
        return self.D - _depth(self.left) - _depth(self.right) - sum(each.column.Dc for each in self.inner)

    @property
    def middle(self) -> float:
        """The x at which N acts."""
        return _depth(self.left) / 2 + self.length / 2

    @cached_property
    def A(self) -> float:
        return sum(strip.area for strip in self.strips)

    @cached_property
    def centroid(self) -> float:
        return sum(strip.area * strip.centre for strip in self.strips) / self.A

    @cached_property
    def I(self) -> float:  # noqa: E743
        return sum(s.area * ((s.end - s.start) ** 2 / 12 + (s.centre - self.centroid) ** 2) for s in self.strips)

    @cached_property
    def S(self) -> float:
        """The first moment of the part on one side of the centroid."""
        return float(self._first_moment(np.array(self.centroid)))

    @cached_property
    def kappa(self) -> float:
        """κ = t·l·∫(S²/b)dx / I², the shape factor by strain energy [one source]. It divides t·l, not A."""
        points, weights = np.polynomial.legendre.leggauss(3)  # exact, since S² is a quartic in each strip
        energy = 0.0
        for strip in self.strips:
            half = (strip.end - strip.start) / 2
            energy += half * float(weights @ self._first_moment(strip.centre + half * points) ** 2) / strip.width
        return self.t * self.length * energy / self.I**2

    @property
    def shear_area(self) -> float:
        """The shear area r1·t·l/κ. The elastic shear stiffness is G times this, over the height."""
        return self.r1 * self.t * self.length / self.kappa

    @property
    def beta_s(self) -> float:
        """βs = 0.46·ph·σwh/Fc + 0.14, the secant shear stiffness at Qsu over the elastic (付1.3-29) [confirmed]."""
        return 0.46 * self.ph * self.fyh / self.Fc + 0.14

    def Qc(self, N: ArrayLike, tensile: float = 0.33) -> Array:
        """Qc = r2·√(σT² + σT·σ0)·t·I/S [recalled], with σT = 0.33·√Fc (付1.3-26) [confirmed], not capped at Qsu."""
        sigma_T = tensile * math.sqrt(self.Fc)
        return self.r2 * np.sqrt(np.maximum(sigma_T**2 + sigma_T * self.sigma0(N), 0.0)) * self.t * self.I / self.S

    def sigma0(self, N: ArrayLike) -> Array:
        return np.asarray(N, dtype=float) / self.A

    @property
    def N_min(self) -> float:
        return -sum(strip.steel for strip in self.strips)

    @property
    def N_max(self) -> float:
        return self.A * self.Fc - self.N_min

    def Mu(self, N: ArrayLike, sign: int = 1) -> Array:
        """The flexural strength, as a size, by the Commentary's formulas [recalled]; 0 outside N_min to N_max.

        Where the compressed end cannot carry what a formula puts on it, the plastic M-N curve serves.
        """
        if sign < 0:
            return self.mirrored.Mu(N)
        axial = np.asarray(N, dtype=float)
        Mu, holds = self._formula(axial)
        Mu = np.where(holds, Mu, self.plastic_moment(axial))
        return np.where((axial < self.N_min) | (axial > self.N_max), 0.0, np.maximum(Mu, 0.0))

    def Mu_by(self, N: float) -> Literal["columns", "rectangle", "section"]:
        """The name of the Commentary's formula that gives the positive Mu; ``section`` where the strips are summed."""
        if self._formula(np.array(N))[0] != self.Mu(N) or self.inner:
            return "section"
        if self._is_column(self.right):
            return "columns" if self.left and _depth(self.left) == _depth(self.right) else "section"
        return "rectangle"

    def _formula(self, N: Array) -> tuple[Array, Mask]:
        """Mu by the formula for this shape, and where it holds."""
        if self._is_column(self.right):
            return self._Mu_on_column(N)
        if self.inner or self._is_column(self.left):
            return np.full(N.shape, np.nan), np.full(N.shape, False)
        return self._Mu_of_rectangle(N)

    def _Mu_on_column(self, N: Array) -> tuple[Array, Mask]:
        """Mu = (at·σy + 0.5·aw·σwy + 0.5·N)·l: the moment of N and all other steel about the compressed column."""
        *others, column = self.strips
        Mu = sum(strip.steel * (column.centre - strip.centre) for strip in others) + N * self.length / 2
        return Mu, N + sum(strip.steel for strip in others) <= column.area * self.Fc + column.steel

    def _Mu_of_rectangle(self, N: Array) -> tuple[Array, Mask]:
        """Mu = 0.9·at·σy·D + 0.4·aw·σwy·D + 0.5·N·D·(1 − N/(t·D·Fc)), the bracket being 1 in tension."""
        end, share = self.end_steel(1), np.maximum(N, 0.0) / (self.t * self.D * self.Fc)
        Mu = (0.9 * end.at * end.fy + 0.4 * self.aw * self.fyv + 0.5 * N * (1 - share)) * self.D
        return Mu, (share <= SIGMA0_LIMIT) | (Mu <= self.plastic_moment(N))

    @property
    def aw(self) -> float:
        """The area of the web's vertical bars between the two ends' steel."""
        return self.pv * self.t * (self.D - self.end_steel(1).Dc - self.end_steel(-1).Dc)

    def envelope(self, points: int) -> Envelope:
        """Mu of both signs at so many axial forces."""
        N = np.linspace(self.N_min, self.N_max, points)
        return Envelope(Curve(N, self.Mu(N, 1)), Curve(N, self.Mu(N, -1)))

    def plastic_moment(self, N: ArrayLike) -> Array:
        """The positive moment with the concrete at Fc and all steel at yield [ours]."""
        return np.asarray(np.interp(np.asarray(N, dtype=float), *self._plastic_curve))

    @cached_property
    def _plastic_curve(self) -> tuple[Array, Array]:
        strips = self.strips[::-1]  # the compressed zone grows from the right
        edges = [np.linspace(strip.end, strip.start, _CURVE_STEPS + 1) for strip in strips]
        levers = np.concatenate([(x[1:] + x[:-1]) / 2 - self.middle for x in edges])
        gains = np.repeat([(s.area * self.Fc + 2 * s.steel) / _CURVE_STEPS for s in strips], _CURVE_STEPS)
        M_at_N_min = -sum(strip.steel * (strip.centre - self.middle) for strip in strips)
        return np.cumsum([self.N_min, *gains]), np.cumsum([M_at_N_min, *(gains * levers)])

    def end_steel(self, sign: int) -> BoundaryColumn:
        """The column or end bars that a moment of this sign pulls."""
        end = self.left if sign > 0 else self.right
        Dc = BARE_END * self.D
        return end or BoundaryColumn(bc=self.t, Dc=Dc, at=self.pv * self.t * Dc, fy=self.fyv)

    @property
    def te(self) -> float:
        """The thickness of a rectangle of the same area, at most 1.5·t."""
        return min(self.A / self.D, 1.5 * self.t)

    def d(self, sign: int = 1) -> float:
        """The effective depth: D less half the depth of the compressed column, or 0.95·D with none [confirmed]."""
        end = self.end_steel(-sign)
        return self.D - end.Dc / 2 if self._is_column(end) else 0.95 * self.D

    def pte(self, sign: int = 1) -> float:
        """pte = 100·at/(te·d), in percent."""
        return 100 * self.end_steel(sign).at / (self.te * self.d(sign))

    @property
    def pwh(self) -> float:
        """pwh = ph·t/te, a fraction. ph counts up to 2·pv, and the result up to 0.012 [confirmed]."""
        return min(min(self.ph, 2 * self.pv) * self.t / self.te, PWH_LIMIT)

    def Qsu(self, N: ArrayLike, M_Q: ArrayLike, sign: int = 1, *, minimum: bool = False) -> Array:
        """Hirosawa's shear strength, with M the largest in the wall's height and M/(Q·D) kept within 1 to 3.

        mean     r2·{0.068·pte^0.23·(Fc + 18)/√(M/QD + 0.12) + 0.85·√(pwh·σwh) + 0.1·σ0}·te·j   594, 4(3) [confirmed]
        minimum  r2·{0.053·pte^0.23·(Fc + 18)/(M/QD + 0.12) + 0.85·√(pwh·σwh) + 0.1·σ0}·te·j    付1.3-32 [confirmed]
        """
        span = np.clip(np.abs(np.asarray(M_Q, dtype=float)) / self.D, 1, 3) + 0.12
        concrete = self.pte(sign) ** 0.23 * (self.Fc + 18) * (0.053 / span if minimum else 0.068 / np.sqrt(span))
        bars = 0.85 * math.sqrt(self.pwh * self.fyh)
        axial = 0.1 * np.minimum(self.sigma0(N), SIGMA0_LIMIT * self.Fc)
        j = J_OVER_D * self.d(sign)
        return np.asarray(self.r2 * np.maximum(concrete + bars + axial, 0.0) * self.te * j)

    @cached_property
    def mirrored(self) -> "WallSection":
        inner = tuple(InnerColumn(self.D - each.x, each.column) for each in reversed(self.inner))
        return replace(self, left=self.right, right=self.left, inner=inner)

    def _is_column(self, end: BoundaryColumn | None) -> bool:
        return end is not None and end.bc > self.t

    @cached_property
    def strips(self) -> list[Strip]:
        columns = list(self.inner)
        if self.left:
            columns.insert(0, InnerColumn(self.left.Dc / 2, self.left))
        if self.right:
            columns.append(InnerColumn(self.D - self.right.Dc / 2, self.right))
        strips, reached = [], 0.0
        for x, column in columns:
            strips.append(self._web(reached, x - column.Dc / 2))
            reached = x + column.Dc / 2
            strips.append(Strip(x - column.Dc / 2, reached, column.bc, column.at * column.fy, column))
        strips.append(self._web(reached, self.D))
        return [strip for strip in strips if strip.end - strip.start > 1e-9 * self.D]

    def _web(self, start: float, end: float) -> Strip:
        return Strip(start, end, self.t, self.pv * self.t * (end - start) * self.fyv)

    def _first_moment(self, x: Array) -> Array:
        """The first moment of the part to the left of x, about the centroid."""
        total = np.zeros(np.shape(x))
        for strip in self.strips:
            end = np.clip(x, strip.start, strip.end)
            total = total + strip.width * (end - strip.start) * (self.centroid - (strip.start + end) / 2)
        return total


def _depth(column: BoundaryColumn | None) -> float:
    return column.Dc if column else 0.0


def run_of(bays: Sequence[WallSection]) -> WallSection:
    """Bays in one plane, from left to right, as one section. Each bay's right column is the next one's left.

    The webs are averaged by their areas, and r1 and r2 by t·l [ours].
    """
    if len(bays) == 1:
        return bays[0]
    inner, x = [], _depth(bays[0].left) / 2
    for bay in bays[:-1]:
        x += bay.length
        if bay.right:
            inner.append(InnerColumn(x, bay.right))
    webs = [bay.t * bay.clear_length for bay in bays]
    panels = [bay.t * bay.length for bay in bays]

    def mean(values: list[float], weights: list[float]) -> float:
        return float(np.average(values, weights=weights)) if sum(weights) else values[0]

    return WallSection(
        D=x + bays[-1].length + _depth(bays[-1].right) / 2,
        t=sum(webs) / sum(bay.clear_length for bay in bays),
        Fc=mean([bay.Fc for bay in bays], webs),
        pv=mean([bay.pv for bay in bays], webs),
        fyv=mean([bay.fyv for bay in bays], [bay.pv * web for bay, web in zip(bays, webs)]),
        ph=mean([bay.ph for bay in bays], webs),
        fyh=mean([bay.fyh for bay in bays], [bay.ph * web for bay, web in zip(bays, webs)]),
        left=bays[0].left,
        right=bays[-1].right,
        inner=tuple(inner),
        r1=mean([bay.r1 for bay in bays], panels),
        r2=mean([bay.r2 for bay in bays], panels),
    )


def shares_of_run(bays: Sequence[WallSection]) -> Array:
    """Each bay's share of its run's Qsu, by r2·t·l [ours]."""
    weights = np.array([bay.r2 * bay.t * bay.length for bay in bays])
    return np.asarray(weights / weights.sum())
