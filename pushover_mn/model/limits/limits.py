"""Every limit of every member, each a row a·q ≤ value on its basic forces. N and mm.

A row is a one-sided spring in series with the member: rigid up to its value, and then flowing along ``a``. Both
engines, the events and the checks read the same table.
"""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from ...numerics import Array, Index
from ..structure.structure import END, START, Basic, moment_of

# A limit counts as reached within this share of its scale.
REACHED = 1e-4
_ENTRIES_AT_ONCE = 200_000  # few enough to stay in the processor's cache
UNIT = np.eye(len(Basic))  # UNIT[force] is the row that picks one basic force


def sway_of(plane: int) -> Array:
    """The row that gives Q times the length in a plane: the moment at the start less that at the end."""
    return np.asarray(UNIT[moment_of(plane, START)] - UNIT[moment_of(plane, END)])


def both_ways(row: Array) -> Array:
    return np.outer([1, -1], row)


class LimitKind(IntEnum):
    CRACK = 0
    YIELD = 1
    CAP = 2  # the cap of an SRC or CFT column, where it stands for bending
    SHEAR = 3
    AXIAL = 4  # N_min or N_max. The yield rows that meet there hold it, so an engine may leave it out.


class HingePlace(IntEnum):
    START = 0
    END = 1
    SPAN = 2


@dataclass(frozen=True, eq=False)
class LimitGroup:
    """Rows of one kind and place that some members share. A row may bear only on forces that a pin takes away."""

    kind: LimitKind
    place: HingePlace
    members: Index  # each at most once
    a: Array  # by row and basic force
    value: Array  # by member and row, under the whole gravity load; infinite where there is no limit
    scale: Array  # by member: the peak strength, which tolerances are shares of
    slope: Array | None = None  # by member and row: the growth of ``value`` for each unit of flow; None for none

    def excess(self, basic: Array, chosen: slice = slice(None)) -> Array:
        """The excess of the structure's basic forces over each limit, by member and row, as a share of its scale."""
        return (basic[..., self.members[chosen], :] @ self.a.T - self.value[chosen]) / self.scale[chosen, None]

    def worst(self, basic: Array) -> Array:
        """The excess of each member over its nearest row. Leading axes of ``basic``, such as the step, are kept."""
        at_once = max(_ENTRIES_AT_ONCE // (basic[..., 0, 0].size * len(self.a) or 1), 1)
        parts = []
        for first in range(0, len(self.members), at_once):
            chosen = slice(first, first + at_once)
            forces = np.moveaxis(basic.take(self.members[chosen], axis=-2), -1, 0)
            sides = np.tensordot(self.a, forces, axes=1)  # the rows come first, where their maximum is quickest
            sides -= np.expand_dims(self.value[chosen].T, tuple(range(1, basic.ndim - 1)))
            parts.append(sides.max(axis=0) / self.scale[chosen])
        return np.concatenate(parts, axis=-1)


@dataclass(frozen=True, eq=False)
class Limits:
    groups: tuple[LimitGroup, ...]
