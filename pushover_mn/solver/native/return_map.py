"""The forces of members whose limits act as one-sided springs in series: rigid, then yielding or hardening.

With a member's stiffness written R·Rᵀ, its forces are held as z = R⁻¹·q, and its energy is |z|²/2. The forces after a
deformation are the point nearest to the elastic trial that the limits allow. With the unit normals A of the active
rows, their limits b and their hardening H, the flows λ ≥ 0 solve (A·Aᵀ + H)·λ = A·trial − b, and z = trial − Aᵀ·λ.
The active rows are found by Lawson and Hanson's method, for all members at once, starting from the last ones.
"""

import numpy as np

from ...numerics import Array, Index, Mask
from .rows import Found, LimitRows, Rows

# The hardening of a yield row, as a share of the elastic stiffness. It keeps rows that depend on each other solvable.
_LEAST_HARDENING = 1e-11
# A violation within this share of the trial forces is left alone.
_ROW_TOLERANCE = 1e-9
# Flows this many times the forces are those of rows that contradict each other.
_BOUNDLESS_FLOW = 1e6
_MOST_EXCHANGES = 500
_EMPTY = -1


class NoEquilibrium(ArithmeticError):
    """A step has no solution, or none was found."""


class _Slots:
    """The active rows, by member and slot. An empty slot has no normal and no limit, so it never flows."""

    def __init__(self, members: int, forces: int) -> None:
        """One empty slot for each member."""
        self.entry: Index = np.full((members, 1), _EMPTY)
        self.normal: Array = np.zeros((members, 1, forces))
        self.limit, self.flow = np.zeros((2, members, 1))
        self.hardening, self.length = np.ones((2, members, 1))

    def add_slot(self) -> None:
        members, _, forces = self.normal.shape
        for name, empty in vars(_Slots(members, forces)).items():
            setattr(self, name, np.hstack([getattr(self, name), empty]))

    def clear(self, members: Index, slots: Index) -> None:
        at = members, slots
        self.entry[at], self.hardening[at] = _EMPTY, 1.0
        self.normal[at] = self.limit[at] = self.flow[at] = 0.0

    def system(self, members: Index) -> tuple[Array, Array]:
        """A and A·Aᵀ + H of these members, up to the last slot that any of them uses."""
        used = np.flatnonzero((self.entry[members] != _EMPTY).any(axis=0))
        width = used.max(initial=0) + 1
        normal = self.normal[members, :width]
        matrix = normal @ normal.transpose(0, 2, 1).copy()
        matrix.reshape(len(members), width * width)[:, :: width + 1] += self.hardening[members, :width]
        return normal, matrix


class ReturnMap:
    """A batch of members with the same number of forces. ``z`` is their trial state, until ``commit`` keeps it."""

    def __init__(self, rows: Rows) -> None:
        members, forces, _ = rows.root.shape
        self.rows = rows
        self.z = np.zeros((members, forces))
        self._committed = np.zeros((members, forces))
        self._slots = _Slots(members, forces)
        self._changed = np.ones(members, dtype=bool)

    def deform(self, elastic_change: Array) -> Array:
        """The state after a deformation from the committed one, given as the change of z were nothing to flow."""
        trial = self._committed + elastic_change
        self.z, size = trial.copy(), np.linalg.norm(trial, axis=1)
        flowing = (self._slots.entry != _EMPTY).any(axis=1)
        unsettled, settled = np.flatnonzero(flowing), np.flatnonzero(~flowing)
        for _ in range(_MOST_EXCHANGES):
            blocked = self._flow(unsettled, trial)
            settled = np.concatenate([settled, unsettled[~blocked]])
            loaded = self._activate(self.rows.take_violated(settled, self.z, _ROW_TOLERANCE * size))
            unsettled, settled = np.concatenate([unsettled[blocked], loaded]), settled[:0]
            if not len(unsettled):
                break
        else:
            raise NoEquilibrium("a member's active limits cycle")
        if (self._slots.flow.max(axis=1) > _BOUNDLESS_FLOW * (size + np.linalg.norm(self.z, axis=1))).any():
            raise NoEquilibrium("no forces of a member are within all its limits")
        return self.z

    def commit(self) -> None:
        slots = self._slots
        active = slots.entry != _EMPTY
        hardened = (slots.hardening - _LEAST_HARDENING) * slots.flow
        self.rows.harden(slots.entry[active], (hardened * slots.length)[active])
        slots.limit[active] += hardened[active]
        self._committed = self.z.copy()

    def revise(self, k: int, table: LimitRows) -> None:
        """Take new values for the table with this number, between two steps."""
        entries, active = self.rows.entries(k), self._slots.entry
        self._release(*np.nonzero((entries.start <= active) & (active < entries.stop)))
        self.rows.read(k, table)

    def take_changed(self) -> Mask:
        """The members whose active rows have changed since the last call."""
        changed, self._changed = self._changed, np.zeros_like(self._changed)
        return changed

    def tangent(self, members: Index, least_stiffness: float) -> Array:
        """dz by its elastic change, with this share of the elastic stiffness left where a member flows."""
        normal, matrix = self._slots.system(members)
        lost = normal.transpose(0, 2, 1) @ np.linalg.solve(matrix, normal)
        return np.eye(self.z.shape[1]) - (1 - least_stiffness) * lost

    def _flow(self, members: Index, trial: Array) -> Mask:
        """Solve for the active rows' flows. A member in which one would be negative is blocked, and loses a row."""
        if not len(members):
            return np.zeros(0, dtype=bool)
        slots, start = self._slots, trial[members]
        normal, matrix = slots.system(members)
        width = normal.shape[1]
        excess = np.einsum("msf,mf->ms", normal, start) - slots.limit[members, :width]
        flow = np.linalg.solve(matrix, excess[..., None])[..., 0]
        self.z[members] = start - np.einsum("ms,msf->mf", flow, normal)
        blocked: Mask = flow.min(axis=1) < 0
        slots.flow[members[~blocked], :width] = flow[~blocked]
        if blocked.any():
            self._unload_first(members[blocked], flow[blocked])
        return blocked

    def _unload_first(self, members: Index, wanted: Array) -> None:
        """Move the flows towards those wanted until one vanishes, and release its row."""
        width = wanted.shape[1]
        flow = self._slots.flow[members, :width]
        share = np.divide(flow, flow - wanted, out=np.full_like(flow, np.inf), where=wanted < 0)
        self._slots.flow[members, :width] = np.maximum(flow + share.min(axis=1, keepdims=True) * (wanted - flow), 0.0)
        self._release(members, share.argmin(axis=1))

    def _release(self, members: Index, slots: Index) -> None:
        self.rows.release(self._slots.entry[members, slots])
        self._slots.clear(members, slots)
        self._changed[members] = True

    def _activate(self, found: Found | None) -> Index:
        """Give each found row a free slot of its member. Returns those members."""
        if found is None:
            return np.zeros(0, dtype=int)
        members = found.member  # in order, and named once for each of their rows
        turn = np.arange(len(members)) - np.searchsorted(members, members)
        while ((self._slots.entry[members] == _EMPTY).sum(axis=1) <= turn).any():
            self._slots.add_slot()
        slots = self._slots
        free_so_far = np.cumsum(slots.entry[members] == _EMPTY, axis=1)
        at = members, (free_so_far > turn[:, None]).argmax(axis=1)
        slots.entry[at], slots.normal[at], slots.limit[at] = found.entry, found.normal, found.limit
        slots.hardening[at], slots.length[at] = found.hardening + _LEAST_HARDENING, found.length
        self._changed[members] = True
        return members[turn == 0]
