"""The moment and shear along beams, between their hinges. Sagging is positive. N and mm."""

from dataclasses import dataclass, replace

import numpy as np

from ...numerics import Array

_SEARCH = np.linspace(0, 1, 33)  # along a stretch, for the peaks under an uneven load


@dataclass(frozen=True, eq=False)
class Unevenness:
    """What the profiles of some beams' loads add between their hinges."""

    w: Array
    M: Array  # for w = 1, by member and by station, evenly from hinge to hinge
    Q: Array

    def at(self, table: Array, share: Array) -> Array:
        """The value of ``M`` or ``Q`` at a share of each beam's length."""
        intervals = table.shape[-1] - 1
        station, rows = share * intervals, np.arange(len(table))[:, None]
        before = np.clip(station.astype(int), 0, intervals - 1)
        low, high = table[rows, before], table[rows, before + 1]
        return np.asarray(self.w * (low + (high - low) * (station - before)))


@dataclass(frozen=True, eq=False)
class BeamMoments:
    """The moment along one beam, or each of several. Under even loads it is a parabola. x is from the first hinge."""

    left: Array | float  # at the first hinge
    right: Array | float
    w: Array | float  # the downward load that curves it
    length: Array | float
    uneven: Unevenness | None = None

    def plus_parabola(self, left: Array, right: Array, w: Array) -> "BeamMoments":
        return replace(self, left=self.left + left, right=self.right + right, w=self.w + w)

    def M(self, x: Array | float) -> Array:
        M = np.asarray(self.left + (self.right - self.left) * x / self.length + self.w * x * (self.length - x) / 2)
        return M + self.uneven.at(self.uneven.M, np.asarray(x / self.length)) if self.uneven else M

    def Q(self, x: Array | float) -> Array:
        Q = np.asarray((self.left - self.right) / self.length + self.w * (x - self.length / 2))
        return Q + self.uneven.at(self.uneven.Q, np.asarray(x / self.length)) if self.uneven else Q

    def places_within(self, start: Array, stop: Array) -> Array:
        """A stretch's two ends, and then the places between them where the forces peak."""
        if self.uneven:
            x = start + (stop - start) * _SEARCH
            M, Q = self.M(x), np.abs(self.Q(x))
            peaks = [start + (stop - start) * _SEARCH[each.argmax(axis=-1, keepdims=True)] for each in (M, -M, Q)]
        else:
            curved = np.where(self.w == 0, np.inf, self.w)
            peaks = [np.clip(self.length / 2 + (self.right - self.left) / (curved * self.length), start, stop)]
        return np.concatenate(np.broadcast_arrays(start, stop, *peaks), axis=-1)
