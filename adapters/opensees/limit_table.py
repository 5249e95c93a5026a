"""Every limit of every member in one flat list, so that a choice of springs is one mask."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from pushover_mn.model.limits.limits import LimitKind, Limits
from pushover_mn.model.structure.structure import Basic
from pushover_mn.numerics import Array, Mask

# Springs harden a little. One that is past its limit by this share of its scale has flowed without bound.
DIVERGED, DIVERGED_UNDER_GRAVITY = 3e-3, 3e-4


@dataclass(frozen=True, eq=False)
class LimitRow:
    """One limit of one member: a·q ≤ value. The value grows by ``slope`` for each unit of flow."""

    a: Array
    value: float
    slope: float
    scale: float


class LimitTable:
    """The limits as entries, each one row of one member. A watch is the entries that one group gives one member."""

    def __init__(self, limits: Limits) -> None:
        self.groups = limits.groups
        self._limited = [np.isfinite(group.value) for group in self.groups]
        places = [np.nonzero(limited) for limited in self._limited]
        self._group = np.repeat(np.arange(len(places)), [len(rows) for _, rows in places])
        self._member, self._row = (np.concatenate(each) for each in zip(*places))
        self.kind = np.array([group.kind for group in self.groups])[self._group]
        new_watch = (np.diff(self._group, prepend=-1) != 0) | (np.diff(self._member, prepend=-1) != 0)
        self._watch, self._first_of_watch = np.cumsum(new_watch) - 1, np.flatnonzero(new_watch)
        self.can_have_spring: Mask = self.kind != LimitKind.AXIAL
        self._used_up = np.maximum(self.excess(np.zeros((_member_count(limits), len(Basic)))), 0.0)

    def excess(self, basic: Array, gravity: float = 1.0) -> Array:
        """The excess of these forces over each entry, as a share of its scale.

        A beam's load can use up more than the whole of a limit in its span. Part of the load does so only in part.
        """
        found = np.concatenate([group.excess(basic)[limited] for group, limited in zip(self.groups, self._limited)])
        return found if gravity == 1 else found - (1 - gravity) * self._used_up

    def near(self, excess: Array, margin: float) -> Mask:
        """The entries within a margin of being reached; or, in a watch that is passed, of its worst entry."""
        worst = np.maximum(np.maximum.reduceat(excess, self._first_of_watch), 0.0)
        cracks = self.kind == LimitKind.CRACK  # they harden, so passing one says nothing of the others
        return self.can_have_spring & (excess > np.where(cracks, 0.0, worst[self._watch]) - margin)

    def near_path(self, path: Iterable[Array], margin: float) -> Mask:
        found = np.zeros(len(self.kind), dtype=bool)
        for basic in path:
            found |= self.near(self.excess(basic), margin)
        return found

    def rows(self, chosen: Mask) -> dict[int, list[LimitRow]]:
        """The chosen entries, by member."""
        found = defaultdict(list)
        for g, m, r in zip(self._group[chosen].tolist(), self._member[chosen].tolist(), self._row[chosen].tolist()):
            group = self.groups[g]
            slope = 0.0 if group.slope is None else float(group.slope[m, r])
            found[int(group.members[m])].append(
                LimitRow(group.a[r], float(group.value[m, r]), slope, float(group.scale[m]))
            )
        return found


def _member_count(limits: Limits) -> int:
    return 1 + max(int(group.members.max()) for group in limits.groups)
