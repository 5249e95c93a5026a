"""A strength as a polyline in the axial force. One type serves Mu and Qsu."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ...numerics import Array, Mask

Range = tuple[float, float]  # of N

# An end of the range, printed and typed back in, must still count as inside. A share of the range.
END_TOLERANCE = 1e-6


@dataclass(frozen=True)
class Breakpoint:
    """A named vertex of an M-N curve."""

    name: str
    N: float
    M: float


@dataclass(frozen=True, eq=False)
class Curve:
    """Vertices in strictly rising N."""

    N: Array
    value: Array

    @classmethod
    def through(cls, N: ArrayLike, value: ArrayLike) -> "Curve":
        """The polyline through points in rising N, less those that repeat an N."""
        x, y = np.asarray(N, dtype=float), np.asarray(value, dtype=float)
        close = 1e-9 * (x[-1] - x[0])
        keep = x < x[-1] - close
        keep[1:] &= x[1:] - x[:-1] > close
        keep[-1] = True
        return cls(x[keep], y[keep])

    def __call__(self, N: ArrayLike) -> Array:
        """The strength at each N, and NaN outside the range."""
        x = np.asarray(N, dtype=float)
        return np.where(self.covers(x), self.at(x), np.nan)

    def at(self, N: ArrayLike) -> Array:
        """The strength at each N, with the end values continued outside the range."""
        return np.interp(np.asarray(N, dtype=float), self.N, self.value)

    def covers(self, N: Array) -> Mask:
        slack = END_TOLERANCE * (self.N[-1] - self.N[0])
        return (self.N[0] - slack <= N) & (self.N[-1] + slack >= N)

    @property
    def slopes(self) -> Array:
        return np.diff(self.value) / np.diff(self.N)

    @property
    def intercepts(self) -> Array:
        return self.value[:-1] - self.slopes * self.N[:-1]

    def refined(self, N: ArrayLike) -> "Curve":
        """The same polyline with vertices added at those N that lie inside its range."""
        x = np.asarray(N, dtype=float)
        x = np.union1d(self.N, x[(x > self.N[0]) & (x < self.N[-1])])
        return Curve.through(x, self.at(x))

    def over(self, low: float, high: float) -> "Curve":
        """The same polyline from ``low`` to ``high``: cut short, or with its end values continued."""
        N = np.concatenate([[low], self.N[(low < self.N) & (high > self.N)], [high]])
        return Curve.through(N, self.at(N))

    def not_below_zero(self) -> "Curve":
        if self.value.min() >= 0:
            return self
        cut = self.refined(_zeros(self.N, self.value))
        return Curve(cut.N, np.maximum(cut.value, 0))

    def concave_inside(self) -> "Curve":
        """A concave polyline with the same ends that nowhere exceeds this one.

        Each re-entrant vertex cuts the curve with a line through itself, which leaves it concave for good.
        """
        x, y = self.N, self.value.copy()
        flat = 1e-9 * np.ptp(y) / np.ptp(x)
        for _ in range(len(x) - 2):
            slopes = np.diff(y) / np.diff(x)
            bends = np.diff(slopes)
            k = int(bends.argmax()) + 1
            if bends[k - 1] <= flat:
                break
            keeps_the_ends = (y[-1] - y[k]) / (x[-1] - x[k]), (y[k] - y[0]) / (x[k] - x[0])
            slope = np.clip((slopes[k - 1] + slopes[k]) / 2, *keeps_the_ends)
            y = np.minimum(y, y[k] + slope * (x - x[k]))
        return Curve(x, y)


def lesser(first: Curve, second: Curve) -> Curve:
    """The lower of two curves, over the second's range: the vertices of whichever is lower, and their crossings."""
    N = np.concatenate([first.N[(second.N[0] < first.N) & (second.N[-1] > first.N)], second.N])
    N.sort()
    gap = first.at(N) - second.at(N)
    N = np.concatenate([N[gap < 0], second.N, _zeros(N, gap)])
    N.sort()
    return Curve.through(N, np.minimum(first.at(N), second.at(N)))


def _zeros(N: Array, value: Array) -> Array:
    """The N at which a polyline changes sign between two of its vertices."""
    (before,) = (value[:-1] * value[1:] < 0).nonzero()
    after = before + 1
    return N[before] + (N[after] - N[before]) * value[before] / (value[before] - value[after])


def added(parts: Sequence[Curve]) -> Curve:
    """Generalised added strength of concave curves: their segments joined in order of falling slope."""
    dN = np.concatenate([np.diff(part.N) for part in parts])
    dv = np.concatenate([np.diff(part.value) for part in parts])
    order = np.argsort(-dv / dN, kind="stable")
    return Curve.through(
        np.cumsum(np.append(sum(part.N[0] for part in parts), dN[order])),
        np.cumsum(np.append(sum(part.value[0] for part in parts), dv[order])),
    )


@dataclass(frozen=True, eq=False)
class Envelope:
    """A closed M-N curve. ``negative`` is the section turned over, so it holds −M."""

    positive: Curve
    negative: Curve

    def branch(self, sign: int) -> Curve:
        return self.positive if sign > 0 else self.negative

    @property
    def N_min(self) -> float:
        return float(self.positive.N[0])

    @property
    def N_max(self) -> float:
        return float(self.positive.N[-1])

    @property
    def peak(self) -> float:
        return float(max(self.positive.value.max(), self.negative.value.max()))
