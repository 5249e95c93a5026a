"""The n-q curve of Wakabayashi and Minami (§2, §5.3.1) and its m-n-q surface (§3).

Forces are over b·D·Fc and moments over b·D²·Fc.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...numerics import Array
from ..curves.curve import Curve

# Places along an arc. The two either side of its crown are the ends of the plateau.
_ARC = np.concatenate([np.linspace(-1, -1e-6, 192), np.linspace(1e-6, 1, 192)])
_SIDE = np.sign(_ARC)


def arch(n: ArrayLike, w: float, eta: float) -> Array:
    """Eq. 2.45: the shear that plain concrete of width w carries at 0 ≤ n ≤ w."""
    x = np.asarray(n, dtype=float)
    return np.sqrt(x * (w - x) + (w * eta / 2) ** 2) - w * eta / 2


class _Arc(NamedTuple):
    """Points of the arch of unit width, and the direction in which its circle faces at each."""

    n: Array
    q: Array
    sin: Array
    cos: Array


def _unit_arch(eta: float) -> _Arc:
    angle, radius = _ARC * math.atan(1 / eta), math.sqrt(1 + eta**2) / 2
    sin, cos = np.sin(angle), np.cos(angle)
    return _Arc(n=0.5 + radius * sin, q=radius * cos - eta / 2, sin=sin, cos=cos)


class _States(NamedTuple):
    """Points along the curve, and the beam mechanism's share of each."""

    n: Array
    q: Array
    rn: Array
    rq: Array


@dataclass(frozen=True)
class NQ:
    """A member in double curvature, as a beam mechanism (truss) plus an arch in the width that it leaves."""

    mu_t: float  # chord force
    mu_w: float  # pw·σwy/Fc
    D1: float  # distance between the chords over D
    eta: float  # h0/D
    b1: float = 1.0  # effective width over b
    spare: float = 0.0  # steel that takes axial force only, and widens the plateau by this to each side
    shift: float = 0.0  # fixed compression on the concrete, from prestress

    @property
    def omega(self) -> float:
        """The hoops put to use."""
        return min(self.mu_w, 2 * self.mu_t / self.eta, self.b1 / 2) if self.D1 > 0 else 0.0

    @cached_property
    def _states(self) -> _States:
        """The curve is the convex hull of four circles (eq. 2.46), one on each corner of the beam mechanism's polygon.

        Taking the outermost circle in each direction needs no tangent formulas, so it also holds for η < 0.75,
        where the paper's tangents do not exist.
        """
        mu_t, D1, eta, omega = self.mu_t, self.D1, self.eta, self.omega
        # The corners A, B, D and E, and the width that each leaves to the arch.
        rn = np.array([-2 * mu_t, -2 * mu_t + omega * (D1 + eta), 2 * mu_t + omega * (D1 - eta), 2 * mu_t])
        rq = np.array([0, omega * D1, omega * D1, 0])
        width = self.b1 - np.array([0, 2 * omega, 2 * omega, 0])
        arc = _unit_arch(eta)
        reach = np.array([rn, rq, width]).T @ np.array([arc.sin, arc.cos, arc.n * arc.sin + arc.q * arc.cos])
        corner = reach.argmax(axis=0)
        corner[0], corner[-1] = 0, 3  # the curve starts on A and ends on E
        rn, rq, width = rn[corner] + (_SIDE * self.spare - self.shift), rq[corner], width[corner]
        return _States(n=rn + width * arc.n, q=np.maximum(rq + width * arc.q, 0), rn=rn, rq=rq)

    @property
    def curve(self) -> Curve:
        return Curve.through(self._states.n, self._states.q)

    def beam_mechanism(self, n: float) -> tuple[float, float]:
        """(rn, rq) at n, such that q = rq + arch(n − rn, b1 − 2·rq/D1). rn includes ``spare`` and ``shift``."""
        states = self._states
        return float(np.interp(n, states.n, states.rn)), float(np.interp(n, states.n, states.rq))

    def hoops_yield_between(self) -> tuple[float, float] | None:
        """The range of n (n2 to n5) in which the hoops yield, if they ever do."""
        n, rq = self._states.n, self._states.rq
        if self.mu_w == 0:
            return float(n[0]), float(n[-1])
        if self.mu_w > self.omega or not rq.any():
            return None
        return float(n[rq > 0].min()), float(n[rq > 0].max())


def surface(mu_t: float, mu_w: float, D1: float, n: Array, eta: Array, b1: float = 1.0) -> tuple[Array, Array]:
    """m and q for each η (rows) and n (columns), with m = η·q/2 (eq. 3.1). A column is an m-q section."""
    q = np.array([NQ(mu_t, mu_w, D1, float(ratio), b1).curve(n) for ratio in eta])
    return eta[:, None] * q / 2, q
