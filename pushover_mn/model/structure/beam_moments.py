"""The moment and shear along beams, between their hinges. Sagging is positive. N and mm."""

from dataclasses import dataclass, replace

import numpy as np

from ...numerics import Array


@dataclass(frozen=True, eq=False)
class Unevenness:
    """What some beams' loads, as they really lie, add to even ones. Each array ends in the axes member and station."""

    shares: Array  # of the way from hinge to hinge: each within half an interval of an even division
    M: Array
    Q: Array

    def at(self, table: Array, share: Array) -> Array:
        """The value of ``M`` or ``Q`` at shares of each beam's length."""
        last, rows = self.shares.shape[-1] - 2, np.arange(len(self.shares))[:, None]
        share = np.broadcast_to(share, np.broadcast_shapes(share.shape, (*table.shape[:-1], 1)))
        nearest = np.clip(np.rint(share * (last + 1)).astype(int), 0, last + 1)
        before = np.clip(nearest - (share < self.shares[rows, nearest]), 0, last)
        table = np.broadcast_to(table, (*share.shape[:-1], last + 2))
        low, high = (np.take_along_axis(table, station, axis=-1) for station in (before, before + 1))
        start, stop = self.shares[rows, before], self.shares[rows, before + 1]
        return np.asarray(low + (high - low) * (share - start) / (stop - start))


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
            x = self.uneven.shares * self.length
            even, inside = replace(self, uneven=None), (start <= x) & (x <= stop)
            M, Q = even.M(x) + self.uneven.M, np.abs(even.Q(x) + self.uneven.Q)
            best = (np.where(inside, each, -np.inf).argmax(axis=-1, keepdims=True) for each in (M, -M, Q))
            peaks = [np.clip(x[np.arange(len(x))[:, None], station], start, stop) for station in best]
        else:
            curved = np.where(self.w == 0, np.inf, self.w)
            peaks = [np.clip(self.length / 2 + (self.right - self.left) / (curved * self.length), start, stop)]
        return np.concatenate(np.broadcast_arrays(start, stop, *peaks), axis=-1)
