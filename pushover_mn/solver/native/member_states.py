"""All the members of a structure as they yield: their forces on the freedoms, and their tangent stiffness."""

import numpy as np

from ...model.limits.limits import LimitGroup, LimitKind, Limits
from ...model.structure.structure import Basic
from ...numerics import Array, Index, Mask
from ..equations import Equations, strain_matrix
from .return_map import ReturnMap
from .rows import LimitRows, Rows

_BEAM_FORCES = [Basic.MX_START, Basic.MX_END]


class _Batch:
    """Members that are handled together, on the basic forces that any of them carries."""

    def __init__(self, equations: Equations, limits: Limits, members: Index) -> None:
        self.members, self.count = members, equations.count[members, None]
        self.forces = np.flatnonzero(equations.carried[members].any(axis=0))
        self.places = np.ix_(members, self.forces)
        # A force that a member does not carry gets a unit stiffness for the factorisation, and is then struck out.
        absent = np.eye(len(self.forces)) * ~equations.carried[self.places][:, None, :]
        root = np.linalg.cholesky(equations.stiffness[np.ix_(members, self.forces, self.forces)] + absent)
        self.root = root - absent
        self.fixed_end, self.locked_in = (
            np.linalg.solve(root, basic[self.places][..., None])[..., 0]
            for basic in (equations.fixed_end, equations.locked_in)
        )
        self.compatibility = self.root.transpose(0, 2, 1) @ equations.compatibility[self.places]
        self.strain = strain_matrix(self.compatibility, equations.dofs[members], equations.size)
        self.equilibrium = self.strain.T.tocsr()
        self._position = np.full(len(equations.count), -1)
        self._position[members] = np.arange(len(members))
        self._groups = {
            place: group
            for place, group in enumerate(limits.groups)
            if group.kind != LimitKind.AXIAL and len(group.a) and (self._position[group.members] >= 0).any()
        }
        self.state = ReturnMap(Rows(self.root, [self._table(group) for group in self._groups.values()]))

    def revise(self, limits: Limits) -> None:
        for k, place in enumerate(self._groups):
            if limits.groups[place] is not self._groups[place]:
                self._groups[place] = limits.groups[place]
                self.state.revise(k, self._table(limits.groups[place]))

    def _table(self, group: LimitGroup) -> LimitRows:
        position = self._position[group.members]
        own = position >= 0
        slope = None if group.slope is None else group.slope[own]
        return LimitRows(position[own], group.a[:, self.forces], group.value[own], slope)


class MemberStates:
    """Trial states are reached from the committed one, so a step can be tried again at another size."""

    def __init__(self, equations: Equations, limits: Limits) -> None:
        self._shape = equations.carried.shape
        # Beams are most of the members, and much cheaper with their two forces alone.
        carries_more = np.delete(equations.carried, _BEAM_FORCES, axis=1).any(axis=1)
        is_beam = equations.carried.any(axis=1) & ~carries_more
        self._batches = [
            _Batch(equations, limits, np.flatnonzero(each)) for each in (carries_more, is_beam) if each.any()
        ]
        self._matrices = np.zeros((*equations.dofs.shape, equations.dofs.shape[1]))
        self._least_stiffness = 1.0
        self.norm = 0.0  # of the trial forces: the square root of twice their elastic energy

    def elastic_diagonal(self) -> Array:
        """The elastic stiffness of each freedom with all others held."""
        return np.sum([b.equilibrium.power(2) @ np.repeat(b.count, len(b.forces)) for b in self._batches], axis=0)

    def resist(self, increment: Array, gravity: float = 0.0) -> Array:
        """The forces on the freedoms after they have moved, and the beams have taken this share of their loads."""
        total, energy = np.zeros(len(increment)), 0.0
        for batch in self._batches:
            change = (batch.strain @ increment).reshape(batch.fixed_end.shape)
            if gravity:
                change += gravity * (batch.fixed_end + batch.locked_in)
            z = batch.state.deform(change)
            of_all = (z * batch.count).ravel()
            total += batch.equilibrium @ of_all
            energy += float(of_all @ z.ravel())
        self.norm = float(np.sqrt(energy))
        return total

    def tangents(self, least_stiffness: float) -> tuple[Array, Mask]:
        """Each member's matrix on its freedoms, and which of them have changed since the last call."""
        changed = np.zeros(len(self._matrices), dtype=bool)
        for batch in self._batches:
            own = np.flatnonzero(batch.state.take_changed() | (least_stiffness != self._least_stiffness))
            if len(own):
                compatibility = batch.compatibility[own]
                tangent = batch.state.tangent(own, least_stiffness) * batch.count[own, None]
                self._matrices[batch.members[own]] = compatibility.transpose(0, 2, 1) @ (tangent @ compatibility)
                changed[batch.members[own]] = True
        self._least_stiffness = least_stiffness
        return self._matrices, changed

    def basic_forces(self) -> Array:
        basic = np.zeros(self._shape)
        for batch in self._batches:
            basic[batch.places] = np.einsum("mij,mj->mi", batch.root, batch.state.z)
        return basic

    def commit(self) -> None:
        for batch in self._batches:
            batch.state.commit()

    def revise(self, limits: Limits) -> None:
        """Take the same limits, in which some groups are replaced by ones with other values, between two steps."""
        for batch in self._batches:
            batch.revise(limits)
