"""Beams that follow each other: the pieces of a divided span, and what hangs out as a cantilever. Lengths in mm."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from ....model.structure.structure import END, SIDES, START, Role, Structure, X
from ....numerics import Array, Index, Mask

RUNS_ON = 0.85  # one beam runs on from another down to this cosine, which is about 30°
_ROUNDING = 1e-6


class Pieces:
    """The place of each beam in its span."""

    def __init__(self, structure: Structure) -> None:
        self.structure, self.arrays, arrays = structure, structure.arrays, structure.arrays
        spans = (member.planes[X].span for member in structure.members if member.role is Role.BEAM)
        self._order = np.array(
            [k for pieces in dict.fromkeys(span.members for span in spans) for k in pieces], dtype=int
        )
        lengths = arrays.length[self._order, X]
        self._starts = np.zeros(len(structure.members))  # by member, with all the spans laid end to end
        self._starts[self._order] = np.cumsum(lengths) - lengths
        self.offset = self._starts - self._starts[arrays.span_first]  # from the span's first hinge to the piece's

    def moment_at(self, M: Array, members: Index, x: Array) -> Array:
        """The moment in these members' spans, at x from the first hinge. ``M`` is by member and side."""
        arrays = self.arrays
        first, last = self._starts[arrays.span_first[members]], self._starts[arrays.span_last[members]]
        place = first + np.clip(x, 0, arrays.span_length[members, X])
        k = self._order[np.searchsorted(self._starts[self._order], np.minimum(place, last), side="right") - 1]
        along = self.structure.along_beams(M[k.ravel(), START, None], M[k.ravel(), END, None], k.ravel())
        return along.M((place - self._starts[k]).reshape(-1, 1)).reshape(k.shape)

    def along_spans(self, M: Array) -> Array:
        """The straight line between the moments at each span's two ends, by member and side."""
        arrays = self.arrays
        start, end = M[arrays.span_first, START, None], M[arrays.span_last, END, None]
        x = np.column_stack([self.offset, self.offset + arrays.length[:, X]])
        return np.asarray(start + (end - start) * x / arrays.span_length[:, X, None])


class Overhangs:
    """The cantilevers: beams whose line does not reach a column, wall, support or borne beam on both sides."""

    def __init__(self, structure: Structure) -> None:
        self.arrays = arrays = structure.arrays
        self._joints = arrays.joints.tolist()
        self.held = {k for k, joint in enumerate(structure.joints) if joint.support}
        self.held.update(arrays.joints[~arrays.is_beam, END].tolist(), arrays.joints[arrays.elastic].ravel().tolist())
        self._ends_at = defaultdict[int, list[tuple[int, int]]](list)
        self.beams = set(np.flatnonzero(arrays.is_beam).tolist())
        for k in self.beams:
            for side in SIDES:
                self._ends_at[self._joints[k][side]].append((k, side))
        while borne := {k for k in self.beams if all(self._is_held(k, side) for side in SIDES)}:
            self.beams -= borne
            self.held.update(joint for k in borne for joint in self._joints[k])

    def longer_than(self, limit: float) -> Mask:
        """The cantilevers that reach further from their root's centre, and the beams that hang on them.

        The law measures from the outer wall [confirmed], which may stand as far back as that centre [ours].
        """
        reach = self.arrays.length[:, X] + self.arrays.zones[:, X].sum(axis=1) - _ROUNDING
        roots = [(k, 1 - side) for k in self.beams for side in SIDES if self._joints[k][side] in self.held]
        front = {k for k, out in roots if sum(reach[each] for each, _ in self._line(k, out)) > limit}
        found = np.zeros(len(self._joints), dtype=bool)
        while front:
            found[list(front)] = True
            joints = {joint for k in front for joint in self._joints[k]} - self.held
            front = {k for joint in joints for k, _ in self._ends_at[joint] if not found[k]}
        return found

    def _is_held(self, k: int, side: int) -> bool:
        return any(self._joints[each][far] in self.held for each, far in self._line(k, side))

    def _line(self, k: int, side: int) -> Iterator[tuple[int, int]]:
        """The beam and those that run on beyond this side of it, each with its far side."""
        seen = set()
        while k not in seen:
            seen.add(k)
            yield k, side
            for other, near in self._ends_at[self._joints[k][side]]:
                if self._inward(other, near) @ self._inward(k, side) <= -RUNS_ON:
                    k, side = other, 1 - near
                    break

    def _inward(self, k: int, side: int) -> Array:
        return np.asarray(self.arrays.axes[k, X] * (1 if side == START else -1))
