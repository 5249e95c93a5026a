"""The N-Mx-My surface as a design program takes it: meridians at even angles, with the same N on each. N and mm.

The exact surface is hollow near N_c, so a chord between two exact points can pass outside it. The points here lie on a
convex polytope inside that surface, and so does every chord, triangle and cell between them.
"""

from dataclasses import dataclass

import numpy as np

from ...errors import InputError
from ...numerics import Array
from ...sections import Section
from ..curves.curve import Range
from ..curves.fitting import least_loss_vertices
from .contours import Points, exact_strength
from .polytope import TABLE_LOSS, WORKING_TENSION, Facets, hinge_polytope, working_range

_POLYTOPE_LOSSES = (0.005, 0.01, 0.02)
_CANDIDATES = 301  # axial forces to choose the points from
_OUTSIDE = 4.0  # beyond the working range, the loss may be this many times as large, as a share of the peak
_CLEAR_OF_ENDS = 0.002  # of the table's range of N: the least that the working range keeps from an end
_CLOSING = 0.05  # likewise: beyond the working range, a loss this near an end costs no point
_SOUNDINGS = 9  # places across each triangle at which the loss is measured


@dataclass(frozen=True, eq=False)
class Meridians:
    """The moment is 0 at the first and the last N, so the surface is closed."""

    angles: Array  # of the moment, in degrees from +Mx towards +My
    N: Array  # rising
    M: Array  # [angle, N]: the size of the moment
    working: Range
    loss: float  # the most that it lies inside the exact surface over the working range, as a share of the strength

    @property
    def whole_turn(self) -> bool:
        return bool(self.angles[-1] > 90)

    @property
    def moments(self) -> tuple[Array, Array]:
        """Mx and My [angle, N]."""
        turn = np.radians(self.angles)[:, None]
        return self.M * np.cos(turn).round(15) + 0.0, self.M * np.sin(turn).round(15) + 0.0


def meridians(section: Section, angles: int, points: int) -> Meridians:
    """So many meridians from 0° to 90°. An unsymmetric section's go on at the same spacing round the whole turn."""
    facets = _closest_polytope(section)
    degrees = 90 * np.arange(4 * (angles - 1)) / (angles - 1)
    first, last = _range_without_moment(section, facets)
    working = _working_within(section, first, last)
    # Closer together towards the ends, where the strength falls fastest.
    N = np.union1d(first + (last - first) * np.sin(np.linspace(0, np.pi / 2, _CANDIDATES)) ** 2, working)
    M = np.array([facets.reach(N, np.array(angle)) for angle in np.radians(degrees)])
    M[:, [0, -1]] = 0.0
    chosen = _levels(N, M, working, points)
    N, M = N[chosen], M[:, chosen]
    loss = _largest_loss(section, N, M * np.exp(1j * np.radians(degrees))[:, None], working)
    shown = angles if section.symmetric and not section.lopsided else len(degrees)
    return Meridians(degrees[:shown], N, M[:shown], working, loss)


def _closest_polytope(section: Section) -> Facets:
    """The tightest polytope that keeps to its loss. A shallow hollow in the surface can make a tight one cut deep."""
    angle, N = np.meshgrid(np.linspace(0, 2 * np.pi, 16, endpoint=False), np.linspace(*working_range(section), 21))
    exact = exact_strength(section).reach(N, angle)
    for loss in _POLYTOPE_LOSSES:
        facets = hinge_polytope(section, loss)
        if (exact - facets.reach(N, angle) <= 2 * loss * exact.max(axis=1, keepdims=True)).all():
            break
    return facets


def _range_without_moment(section: Section, facets: Facets) -> Range:
    """The axial forces that the polytope carries with no moment."""
    rate, limits = facets.normals[:, 0], facets.limits
    first = float((limits[rate < 0] / rate[rate < 0]).max(initial=facets.N_range[0]))
    last = float((limits[rate > 0] / rate[rate > 0]).min(initial=facets.N_range[1]))
    if last <= max(first, 0.0):
        raise InputError(
            "{name}: carries no axial force without a moment, so it has no surface round the N axis. "
            "Check tendon_depths and tendon_offsets, or add steel on the other face.",
            name=section.name,
        )
    return first, last


def _working_within(section: Section, first: float, last: float) -> Range:
    """The section's working range, kept clear of the table's ends, where a closed table has no strength left."""
    clear = _CLEAR_OF_ENDS * (last - first)
    lowest, highest = max(WORKING_TENSION * first, first + clear), last - clear
    low, high = np.clip(working_range(section), lowest, highest).tolist()
    return low, high


def _levels(N: Array, M: Array, working: Range, points: int) -> list[int]:
    """The places among N of the points whose chords lose least on any meridian."""
    counted = (working[0] <= N) & (working[1] >= N)
    measure = np.where(counted, M, _OUTSIDE * M.max(axis=1, keepdims=True))
    closing = ~counted & (np.minimum(N - N[0], N[-1] - N) < _CLOSING * np.ptp(N))
    chosen = least_loss_vertices(N, M, np.where(closing, -np.inf, M), measure, points - 1)
    while len(chosen) < points:  # a spare point halves the longest edge
        longest = int(np.diff(chosen).argmax())
        chosen.insert(longest + 1, (chosen[longest] + chosen[longest + 1]) // 2)
    return chosen


def _largest_loss(section: Section, N: Array, points: Points, working: Range) -> float:
    """The loss of a table [angle, N] round the whole turn, with each cell cut into triangles in the worse way."""
    at = np.union1d(np.linspace(*working, 101), np.clip(np.append(N, (N[1:] + N[:-1]) / 2), *working))
    below = np.searchsorted(N, at) - 1
    up, across = (at - N[below]) / (N[below + 1] - N[below]), np.linspace(0, 1, _SOUNDINGS)[:, None, None]
    low, high = points[:, below], points[:, below + 1]
    loss = 0.0
    for side in (1, -1):  # from each meridian to the diagonals of the cells on both sides of it
        beside_low, beside_high = np.roll(low, side, axis=0), np.roll(high, side, axis=0)
        on_meridian = low + up * (high - low)
        for on_diagonal in (low + up * (beside_high - low), beside_low + up * (high - beside_low)):
            moment = on_meridian + across * (on_diagonal - on_meridian)
            loss = max(loss, float((1 - abs(moment) / exact_strength(section).reach(at, np.angle(moment))).max()))
    return loss + TABLE_LOSS
