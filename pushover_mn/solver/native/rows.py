"""Find the limits that members violate, among the hundreds that each one has.

The members of a group share its rows, so one matrix product searches them all. A member is searched again only when it
has moved further than the distance to its nearest row. An *entry* numbers one row of one member.
"""

from dataclasses import dataclass

import numpy as np

from ...numerics import Array, Index


@dataclass(frozen=True, eq=False)
class LimitRows:
    """Rows a·q ≤ value that some members share. ``value`` and ``slope`` are by member and row; inf is no limit."""

    members: Index
    a: Array
    value: Array
    slope: Array | None


@dataclass(frozen=True, eq=False)
class Found:
    """Violated rows in order of their members, each as normal·z ≤ limit + hardening·flow with a unit normal."""

    member: Index
    entry: Index
    normal: Array
    limit: Array
    hardening: Array
    length: Array  # that the normal had, which ``harden`` needs back


class Rows:
    """The rows of a batch of members whose forces are q = root·z. A *watch* is one table's rows for one member."""

    def __init__(self, root: Array, tables: list[LimitRows]) -> None:
        self.root = root
        # Each row is scaled so that its excess is never more than the distance to it, in z.
        self._scales = [_longest_normals(table.a, root[table.members]) for table in tables]
        scaled = [table.a / scale[:, None] for table, scale in zip(tables, self._scales)]
        self._a = np.vstack([np.zeros((0, root.shape[1])), *scaled])
        self._across = [np.ascontiguousarray(a.T) for a in scaled]

        watches = np.array([len(table.members) for table in tables], dtype=int)
        rows = np.array([len(table.a) for table in tables], dtype=int)
        self._member = np.concatenate([np.zeros(0, dtype=int), *(table.members for table in tables)])
        self._first_watch = _starts(watches)
        self._first_row = np.repeat(_starts(rows)[:-1], watches)
        self._first_entry = _starts(np.repeat(rows, watches))
        self._checked_at = np.zeros((len(self._member), root.shape[1]))
        self._clearance = np.zeros(len(self._member))

        entries = self._first_entry[-1]
        self._value, self._slope, self._hardened = np.zeros(entries), np.zeros(entries), np.zeros(entries)
        self._searched = np.zeros(entries)  # the values, with inf for the rows that are active
        self._searched_by_table = [
            self._searched[self.entries(k)].reshape(table.value.shape) for k, table in enumerate(tables)
        ]
        for k, table in enumerate(tables):
            self.read(k, table)

    def entries(self, k: int) -> slice:
        """The entries of the table with this number."""
        return slice(self._first_entry[self._first_watch[k]], self._first_entry[self._first_watch[k + 1]])

    def read(self, k: int, table: LimitRows) -> None:
        """Take a table's values and slopes, and keep what its rows have gained by hardening. None may be active."""
        entries, scale = self.entries(k), self._scales[k]
        self._value[entries] = (table.value / scale).ravel()
        if table.slope is not None:
            self._slope[entries] = (table.slope / scale**2).ravel()
        self._searched[entries] = self._value[entries] + self._hardened[entries]
        self._clearance[self._first_watch[k] : self._first_watch[k + 1]] = -np.inf

    def take_violated(self, members: Index, z: Array, tolerance: Array) -> Found | None:
        """The most violated row of these members in each table. They are left out of later searches until released."""
        watches = self._moved(members, z)
        if not len(watches):
            return None
        member = self._member[watches]
        z = z.take(member, axis=0)
        row, excess = self._search(watches, np.einsum("mij,mj->mi", self.root.take(member, axis=0), z))
        self._checked_at[watches], self._clearance[watches] = z, tolerance[member] - excess
        violated = np.flatnonzero(excess > tolerance[member])
        if not len(violated):
            return None
        violated = violated[np.argsort(member[violated], kind="stable")]
        member, watches, row = member[violated], watches[violated], row[violated]
        entry = self._first_entry[watches] + row
        normal = np.einsum("mi,mij->mj", self._a[self._first_row[watches] + row], self.root[member])
        length = _or_one(np.linalg.norm(normal, axis=1))
        limit = self._searched[entry] / length
        self._searched[entry] = np.inf
        return Found(member, entry, normal / length[:, None], limit, self._slope[entry] / length**2, length)

    def release(self, entries: Index) -> None:
        self._searched[entries] = self._value[entries] + self._hardened[entries]
        self._clearance[np.searchsorted(self._first_entry, entries, side="right") - 1] = -np.inf

    def harden(self, entries: Index, gain: Array) -> None:
        self._hardened[entries] += gain

    def _moved(self, members: Index, z: Array) -> Index:
        """The watches of these members that may have a violated row."""
        wanted = np.zeros(len(z), dtype=bool)
        wanted[members] = True
        watches = np.flatnonzero(wanted[self._member])
        moved = z.take(self._member[watches], axis=0) - self._checked_at.take(watches, axis=0)
        return watches[np.sqrt(np.einsum("wf,wf->w", moved, moved)) > self._clearance[watches]]

    def _search(self, watches: Index, q: Array) -> tuple[Index, Array]:
        """For each watch, the row with the largest excess, and that excess."""
        row, largest = np.empty(len(watches), dtype=int), np.empty(len(watches))
        bounds, count = np.searchsorted(watches, self._first_watch), np.arange(len(watches))
        for table in np.flatnonzero(np.diff(bounds)).tolist():
            own = slice(bounds[table], bounds[table + 1])
            excess = q[own] @ self._across[table]
            excess -= self._searched_by_table[table].take(watches[own] - self._first_watch[table], axis=0)
            row[own] = worst = excess.argmax(axis=1)
            largest[own] = excess[count[: len(worst)], worst]
        return row, largest


def _longest_normals(a: Array, roots: Array) -> Array:
    """For each row, the largest length that its normal has in any member's z."""
    stiffness = (roots @ roots.transpose(0, 2, 1)).reshape(len(roots), -1)
    squares = (a[:, :, None] * a[:, None, :]).reshape(len(a), -1)
    return _or_one(np.sqrt(np.maximum((stiffness @ squares.T).max(axis=0), 0.0)))


def _or_one(lengths: Array) -> Array:
    """A row on forces that a member does not carry has no length to divide by."""
    return np.where(lengths > 0, lengths, 1.0)


def _starts(counts: Index) -> Index:
    return np.concatenate([[0], np.cumsum(counts)])
