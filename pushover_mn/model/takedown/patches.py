"""Loads along a beam, and what they do to a simple one. N and mm."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ...numerics import Array
from .unit_weights import KINDS, Load


class Patch(NamedTuple):
    """A load that varies linearly along a stretch of beam. A point load has no length.

    It is two triangles: ``first`` times ``load`` in the one that peaks at its start, and ``last`` times in the other.
    """

    start: float
    stop: float
    first: float
    last: float
    load: Load

    @classmethod
    def even(cls, start: float, stop: float, whole: Load) -> "Patch":
        return cls(start, stop, 0.5, 0.5, whole)

    def along(self, offset: float, forwards: bool) -> "Patch":
        """The patch on a line where its own beam starts at this distance, and runs forwards or back."""
        start, stop, first, last, load = self
        if forwards:
            return Patch(offset + start, offset + stop, first, last, load)
        return Patch(offset - stop, offset - start, last, first, load)

    def between(self, low: float, high: float) -> "Patch | None":
        start, stop, first, last, load = self
        if low <= start and stop <= high and start < high:
            return self
        if stop <= low or high <= start:
            return None
        u, v = (max(low, start) - start) / (stop - start), (min(high, stop) - start) / (stop - start)
        ends = ((first + (last - first) * share) * (v - u) for share in (u, v))
        return Patch(max(low, start), min(high, stop), next(ends), next(ends), load)


def total_of(patches: Iterable[Patch], factors: Load) -> float:
    """The sum of the loads, with a factor on each kind."""
    return sum((patch.first + patch.last) * (patch.load @ factors) for patch in patches)


def moment_of(patches: Iterable[Patch]) -> float:
    """The moment of the gravity loads about the beam's start."""
    return sum((first * (2 * a + b) + last * (a + 2 * b)) * load.gravity for a, b, first, last, load in patches) / 3


def as_arrays(patches: Sequence[Patch]) -> tuple[Array, Array]:
    """A row for each patch of its first four fields, and one of its kinds of load."""
    shapes, loads = [patch[:4] for patch in patches], [patch.load.values for patch in patches]
    return np.array(shapes, dtype=float).reshape(-1, 4), np.array(loads, dtype=float).reshape(-1, KINDS)


def summed(shapes: Array, x: Array) -> tuple[Array, Array]:
    """V, the part of each patch that lies up to each x; and W, its moment about that x. Both are by patch and x."""
    start, stop, first, last = shapes.T[:, :, None]
    length = stop - start
    u = np.clip((x - start + 1e-6 * (length == 0)) / np.maximum(length, 1e-9), 0.0, 1.0)
    V = u * (2 * first + (last - first) * u)
    return V, length * u**2 * (first + (last - first) * u / 3) + (first + last) * np.maximum(x - stop, 0.0)
