"""The N-Mx-My surface, and the ratio of a load to it. N and mm."""

from typing import NamedTuple

import numpy as np

from ...errors import AnalysisError
from ...numerics import Array, find_root
from ...sections import Section
from ..curves.curve import Envelope
from .stress import stress_model

# A ratio is measured from zero moment. Near the ends of an asymmetric section's range, zero moment lies at the edge of
# the contour or outside it. Beyond this share of the way to the edge, the ratio is measured from the contour's middle.
_ZERO_INSIDE = 0.9


class _Tip(NamedTuple):
    """An end of the surface."""

    N: float
    Mx: float
    My: float


class Surface:
    """The exact surface. Each method takes many axial forces and angles, and gives NaN outside N_min to N_max."""

    def __init__(self, section: Section) -> None:
        section.about("Y")  # refuses a section that is known along X alone
        self.section = section
        self._model = stress_model(section)
        self._pull, self._squash = _Tip(*self._model.pull().tolist()), _Tip(*self._model.squash().tolist())
        self.N_min, self.N_max = self._pull.N, self._squash.N

    def moments(self, N: Array, angle: Array) -> tuple[Array, Array]:
        """(Mx, My) with the neutral axis at right angles to ``angle``, which runs from +X to +Y."""
        N, angle = np.broadcast_arrays(N, angle)
        c, s = np.cos(angle), np.sin(angle)
        depth = 2 * self._model.outline.reach(c, s)

        def axial_force(xn: Array) -> Array:
            force, _, _ = self._model.resultant(c, s, xn)
            return force

        N_c = axial_force(depth)
        wanted = np.clip(N, self.N_min, N_c)
        xn = find_root(lambda xn: axial_force(xn) - wanted, np.zeros_like(depth), depth, 1e-11)
        _, Mx, My = self._model.resultant(c, s, xn)
        share = np.clip((N - N_c) / np.maximum(self.N_max - N_c, 1e-9 * self.N_max), 0, 1)  # along N_c to N_max
        share = np.where((self.N_min <= N) & (self.N_max >= N), share, np.nan)
        return Mx + share * (self._squash.Mx - Mx), My + share * (self._squash.My - My)

    def contour(self, N: Array | float, count: int = 48) -> tuple[Array, Array]:
        """(Mx, My) round the contour at N, for angles spread evenly over the section drawn as a square."""
        turn = 2 * np.pi * np.arange(count) / count
        return self.moments(np.array(N), np.arctan2(self.section.D * np.sin(turn), self.section.b * np.cos(turn)))

    def reach(self, N: Array, direction: Array, start: tuple[Array, Array]) -> Array:
        """The distance from a point inside the contour to its edge, in the given direction of (Mx, My)."""
        c, s = np.cos(direction), np.sin(direction)
        Mx0, My0 = start

        def sideways(angle: Array) -> Array:
            Mx, My = self.moments(N, angle)
            return c * (My - My0) - s * (Mx - Mx0)

        Mx, My = self.moments(N, find_root(sideways, direction - np.pi / 2, direction + np.pi / 2, 1e-6))
        return c * (Mx - Mx0) + s * (My - My0)

    def origin(self, N: Array) -> tuple[Array, Array]:
        """The point that ratios are measured from."""
        ends = [self.N_min, self.N_max]
        x = np.interp(N, ends, [self._pull.Mx, self._squash.Mx])  # the contour's middle, on the line between the tips
        y = np.interp(N, ends, [self._pull.My, self._squash.My])
        if np.hypot(x, y).max(initial=0) <= 1e-12 * self.N_max * self.section.D:
            return np.zeros_like(x), np.zeros_like(y)
        inside = np.hypot(x, y) < _ZERO_INSIDE * self.reach(N, np.arctan2(-y, -x), (x, y))
        return np.where(inside, 0.0, x), np.where(inside, 0.0, y)

    def ratio(self, N: Array, Mx: Array, My: Array) -> Array:
        """The load over the strength in its direction at its N; infinite outside N_min to N_max."""
        tip = 1e-7 * (self.N_max - self.N_min)  # the contour shrinks to a point at each end
        inside = (self.N_min - tip <= N) & (self.N_max + tip >= N)
        N = np.clip(N, self.N_min + tip, self.N_max - tip)
        x, y = self.origin(N)
        strength = self.reach(N, np.arctan2(My - y, Mx - x), (x, y))
        if not (strength > 0).all():
            raise AnalysisError("{name}: no neutral axis was found for a biaxial load.", name=self.section.name)
        return np.where(inside, np.hypot(Mx - x, My - y) / strength, np.inf)


def uniaxial_ratio(envelope: Envelope, N: Array, M: Array) -> Array:
    """The same ratio for bending along one axis."""
    high, low = envelope.positive.at(N), -envelope.negative.at(N)
    ends = envelope.positive.value[[0, -1]]
    middle = np.interp(N, [envelope.N_min, envelope.N_max], ends)
    edge_towards_zero = np.where(middle > 0, middle - low, high - middle)
    origin = np.where(np.abs(middle) < _ZERO_INSIDE * edge_towards_zero, 0.0, middle)
    strength = np.maximum(np.where(origin <= M, high - origin, origin - low), 1e-9 * envelope.peak)
    return np.where(envelope.positive.covers(N), np.abs(M - origin) / strength, np.inf)
