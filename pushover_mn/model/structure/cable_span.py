"""A beam's cables from one bearing to the next. N and mm."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from ...numerics import Array
from ...sections.beam import Beam

T = TypeVar("T")
Depths = tuple[float, float, float]

STATIONS = np.linspace(0.0, 1.0, 101)  # the shares of a span at which a cable's force is held


@dataclass(frozen=True, eq=False)
class Cable:
    """The tendons that share a profile, within one span. Everything runs from the span's start to its end."""

    area: float
    depths: tuple[float, float, float]  # at the start, at midspan and at the end
    force: Array  # once anchored, at each of the stations
    effective: float
    in_factory: bool
    elongations: tuple[float, float] = (0.0, 0.0)  # at the jacks at the whole cable's from and to ends

    def force_at(self, share: Array | float, *, at_transfer: bool) -> Array:
        return np.asarray(np.interp(share, STATIONS, self.force) * (1.0 if at_transfer else self.effective))


@dataclass(frozen=True, eq=False)
class CableSpan:
    """A span's place along its layout row. It has ``cables`` where they are jacked or stressed in the factory."""

    row: int  # the spans of one row have the same number
    ends: tuple[float, float]  # the distances of its start and its end from the row's from end
    row_length: float
    first_hinge: float  # from its start
    joint: float  # the length inside each hinge in which factory cables do not count
    cables: tuple[Cable, ...] = ()

    @property
    def length(self) -> float:
        return abs(self.ends[1] - self.ends[0])

    def share_at(self, x: Array | float) -> Array:
        """The share of the way from its start to its end, at x from its first hinge."""
        return np.asarray((self.first_hinge + x) / self.length)

    def along_row(self, share: Array) -> Array:
        return self.ends[0] + share * (self.ends[1] - self.ends[0])

    def elongation_at(self, x: float) -> float:
        """The mean elongation of the cables that are jacked at x along the row, or 0. Site cables come first."""
        for in_factory, jacks in ((False, (0.0, self.row_length)), (True, sorted(self.ends))):
            for side, jack in enumerate(jacks):
                pulled = [cable.elongations[side] for cable in self.cables if cable.in_factory == in_factory]
                if pulled and abs(x - jack) < 1.0:
                    return float(np.mean(pulled))
        return 0.0


def parabola(start: float, middle: float, end: float, share: Array) -> Array:
    return start + (end - start) * share + 4 * (middle - (start + end) / 2) * share * (1 - share)


def cable_depths(mark: Beam) -> list[Depths]:
    """The depths of each cable at the left end, at midspan and at the right end. The lists pair in order."""
    sections = [each.section for each in (mark, mark.middle or mark, mark.right or mark)]
    count = math.lcm(*(len(section.tendons) for section in sections))
    left, middle, right = (shared_out([each.D / 2 - steel.x for steel in each.tendons], count) for each in sections)
    if mark.middle is None:
        middle = [(one + other) / 2 for one, other in zip(left, right)]
    return list(zip(left, middle, right))


def shared_out(values: Sequence[T], count: int) -> list[T]:
    return [values[k * len(values) // count] for k in range(count)]
