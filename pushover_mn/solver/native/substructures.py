"""Condense a stiffness matrix onto the floors' freedoms, one substructure at a time.

The members are cut in two where the halves share the fewest freedoms, and each half is cut again. A part eliminates the
freedoms that no member outside it touches, and hands its stiffness on the others to the part that holds it. A part in
which no member has changed keeps its factors, so late iterations of a step cost little.
"""

import numpy as np
from numpy.linalg import LinAlgError
from scipy.linalg import blas, lapack

from ...numerics import Array, Index, Mask

# A part with no more freedoms than this is not cut: below it, the calls cost more than the arithmetic.
_SMALL_PART = 200
# Each half keeps at least this share of the members.
_SMALLER_HALF = 0.35


class _Part:
    """A dense matrix on ``inner`` and ``outer`` freedoms, kept as the lower triangles of three blocks."""

    def __init__(self, members: Index, inner: Index, outer: Index, halves: list["_Part"]) -> None:
        self.members, self.inner, self.outer, self.halves = members, inner, outer, halves
        i, o = len(inner), len(outer)
        self.store = np.zeros(i * i + o * i + o * o)
        self.pivot = self.store[: i * i].reshape((i, i), order="F")
        self.coupling = self.store[i * i : i * i + o * i].reshape((o, i), order="F")
        self.condensed = self.store[i * i + o * i :].reshape((o, o), order="F")
        # Where the entries of its members' matrices, or those of its halves, go in the store.
        self.entries = self.places = np.zeros(0, dtype=int)
        self.places_of_halves: list[Index] = []

    def place(self, first: Index, second: Index) -> Index:
        """Where the store keeps an entry, from its two positions among the inner and then the outer freedoms."""
        i, o = len(self.inner), len(self.outer)
        row, column = np.maximum(first, second), np.minimum(first, second)
        in_outer_rows = i * i + column * o + row - i
        return np.where(row < i, column * i + row, in_outer_rows)

    def factorise(self, matrices: Array, springs: Array) -> None:
        self.store.fill(0.0)
        np.add.at(self.store, self.places, matrices.take(self.entries))
        for half, places in zip(self.halves, self.places_of_halves):
            if len(places):
                np.add.at(self.store, places, lapack.dtrttp(half.condensed, uplo="L")[0])
        i = len(self.inner)
        if not i:
            return
        self.store[: i * i : i + 1] += springs[self.inner]
        if lapack.dpotrf(self.pivot, lower=1, overwrite_a=1, clean=0)[1]:
            raise LinAlgError("the stiffness is not positive")
        if len(self.outer):
            blas.dtrsm(1.0, self.pivot, self.coupling, side=1, lower=1, trans_a=1, overwrite_b=1)
            blas.dsyrk(-1.0, self.coupling, 1.0, self.condensed, lower=1, overwrite_c=1)


class Substructures:
    """``dofs[member]`` are a member's freedoms, −1 for none. The last ``kept`` of all freedoms are not eliminated."""

    def __init__(self, dofs: Index, centres: Array, size: int, kept: int) -> None:
        self._dofs, self._centres = dofs, centres
        self._springs: Array = np.zeros(size)
        self._size, self._eliminated = size, size - kept
        self._uses = np.bincount(dofs[dofs >= 0], minlength=self._size)
        self._waiting = np.arange(self._size) < self._eliminated
        self._parts: list[_Part] = []  # each after its halves
        self._whole = self._divide(np.arange(len(dofs)), whole=True)
        self._lay_out()
        self._solved = [part for part in self._parts if len(part.inner)]
        self._stale = np.ones(len(dofs), dtype=bool)

    def condense(self, matrices: Array, changed: Mask, springs: Array) -> Array:
        """The stiffness on the kept freedoms, from each member's matrix and which of them differ from the last call."""
        self._stale |= changed
        if len(resprung := np.flatnonzero(springs != self._springs)):
            self._stale |= np.isin(self._dofs, resprung).any(axis=1)
            self._springs = springs
        for part in self._parts:
            if self._stale[part.members].any():
                part.factorise(matrices, self._springs)
        self._stale[:] = False
        lower = self._whole.condensed
        return lower + np.tril(lower, -1).T + np.diag(self._springs[self._eliminated :])

    def reduce(self, loads: Array) -> Array:
        """Carry loads forward. The result ends with the loads on the kept freedoms; ``expand`` reads the rest."""
        reduced = loads.copy()
        for part in self._solved:
            reduced[part.inner] = own = blas.dtrsv(part.pivot, reduced[part.inner], lower=1)
            reduced[part.outer] -= part.coupling @ own
        return reduced

    def expand(self, reduced: Array, kept: Array) -> Array:
        """All displacements, from reduced loads and the displacements of the kept freedoms."""
        moved = np.concatenate([np.zeros(self._eliminated), kept])
        for part in reversed(self._solved):
            own = reduced[part.inner] - moved[part.outer] @ part.coupling
            moved[part.inner] = blas.dtrsv(part.pivot, own, lower=1, trans=1)
        return moved

    def _divide(self, members: Index, whole: bool = False) -> _Part:
        dofs = self._dofs[members]
        uses = np.bincount(dofs[dofs >= 0], minlength=self._size)
        halves = []
        if np.count_nonzero(uses[: self._eliminated]) > _SMALL_PART:
            halves = [self._divide(half) for half in self._cut(members)]
        inner = self._waiting & (uses == self._uses) & ((uses > 0) | whole)
        self._waiting &= ~inner
        is_kept = np.arange(self._size) >= self._eliminated
        outer = is_kept if whole else (uses > 0) & (self._waiting | is_kept)
        self._parts.append(_Part(members, np.flatnonzero(inner), np.flatnonzero(outer), halves))
        return self._parts[-1]

    def _cut(self, members: Index) -> tuple[Index, Index]:
        """The two halves, on either side of a plane across one of the axes, that share the fewest freedoms."""
        count = len(members)
        sizes = np.arange(max(int(_SMALLER_HALF * count), 1), int((1 - _SMALLER_HALF) * count) + 1)
        least, halves = np.inf, (members[:1], members[1:])
        for coordinate in self._centres[members].T:
            ordered = members[np.argsort(coordinate, kind="stable")]
            cost = self._shared(ordered)[sizes - 1] / (sizes * (count - sizes))
            if cost.min() < least:
                size = sizes[cost.argmin()]
                least, halves = cost.min(), (ordered[:size], ordered[size:])
        return halves

    def _shared(self, members: Index) -> Index:
        """For a cut after each of these members, how many freedoms both sides touch."""
        dofs, count = self._dofs[members], len(members)
        member, slot = np.nonzero(dofs >= 0)
        first, last = np.full(self._size, count), np.full(self._size, -1)
        np.minimum.at(first, dofs[member, slot], member)
        np.maximum.at(last, dofs[member, slot], member)
        used = last >= 0
        return np.cumsum(np.bincount(first[used], minlength=count) - np.bincount(last[used], minlength=count))

    def _lay_out(self) -> None:
        """Find the place of every entry in its part's store."""
        position, width = np.zeros(self._size, dtype=int), self._dofs.shape[1]
        for part in self._parts:
            freedoms = np.concatenate([part.inner, part.outer])
            position[freedoms] = np.arange(len(freedoms))
            for half in part.halves:
                column, row = np.triu_indices(len(half.outer))  # the lower triangle, column by column
                part.places_of_halves.append(part.place(position[half.outer][row], position[half.outer][column]))
            if not part.halves:
                dofs = self._dofs[part.members]
                rows, columns = dofs[:, :, None], dofs[:, None, :]
                member, row, column = np.nonzero((rows >= columns) & (columns >= 0))
                part.entries = (part.members[member] * width + row) * width + column
                part.places = part.place(position[dofs[member, row]], position[dofs[member, column]])
