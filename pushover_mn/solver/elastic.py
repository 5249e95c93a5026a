"""Linear analysis of the uncracked structure: long-term forces, first-stage drift and each frame's stiffness."""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.linalg import splu

from ..model.structure import PIN_STIFFNESS, Structure
from ..numerics import Array


class Elastic:
    """The unknowns are each floor's sway, then each joint's rise and rotation."""

    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        members, self._floors = structure.members, len(structure.heights)
        level = np.array([joint.level for joint in structure.joints])
        self._size = self._floors + 2 * int((level > 0).sum())
        rise = self._floors + 2 * (np.cumsum(level > 0) - 1)
        # Fixed freedoms point at one spare slot past the end.
        self._joint_dofs = np.where(level[:, None] > 0, np.column_stack([level - 1, rise, rise + 1]), self._size)
        self._dofs = self._joint_dofs[[member.joints for member in members]].reshape(-1, 6)
        column, count, L, EA, EI, w, a, b = np.array(
            [(m.is_column, m.count, m.length, m.EA, m.EI, m.w, *m.zones) for m in members], dtype=float
        ).T
        zero, beam = 0 * L, 1 - column
        chord = np.stack([column, -beam, -a, -column, beam, -b], axis=1) / L[:, None]
        stretch = np.stack([zero, -column, zero, zero, column, zero], axis=1)
        self._T = np.stack([stretch, np.eye(6)[2] - chord, np.eye(6)[5] - chord], axis=1)
        self._k = np.moveaxis(
            count / L * np.array([[EA, zero, zero], [zero, 4 * EI, 2 * EI], [zero, 2 * EI, 4 * EI]]), 2, 0
        )
        half = count * w * L / 2
        self._fixed_end = np.stack([zero, half * L / 6, -half * L / 6], axis=1)
        pinned = np.array([(False, *member.pinned) for member in members])
        released = pinned.any(axis=1)
        springs = np.eye(3) * (pinned * (L / (count * EI * PIN_STIFFNESS))[:, None])[:, None, :]
        relief = np.linalg.inv(np.eye(3) + self._k[released] @ springs[released])  # a soft spring in series
        self._k[released] = relief @ self._k[released]
        self._fixed_end[released] = (relief @ self._fixed_end[released, :, None])[..., 0]
        self._simple = np.stack([zero, half, half * a, zero, half, -half * b], axis=1)
        K = self._T.transpose(0, 2, 1) @ self._k @ self._T
        rows, columns = np.repeat(self._dofs, 6, axis=1), np.tile(self._dofs, 6)
        matrix = coo_array((K.ravel(), (rows.ravel(), columns.ravel())), shape=(self._size + 1,) * 2).tocsc()
        self._solve = splu(matrix[:-1, :-1]).solve

    def gravity(self) -> Array:
        """End forces under the long-term loads."""
        loads = np.zeros(self._size + 1)
        np.add.at(loads, self._joint_dofs[:, 1:], self.structure.joint_loads * [-1, 1])
        np.add.at(loads, self._dofs, -self._simple - np.einsum("mij,mi->mj", self._T, self._fixed_end))
        return self.structure.end_forces(self._respond(loads)[1] + self._fixed_end)

    def lateral(self, floor_forces: Array) -> tuple[Array, Array]:
        """Floor displacements and end forces under floor forces along the axis."""
        loads = np.zeros(self._size + 1)
        loads[: self._floors] = floor_forces
        sway, basic = self._respond(loads)
        return sway, self.structure.end_forces(basic, gravity=0.0)

    def _respond(self, loads: Array) -> tuple[Array, Array]:
        u = np.append(self._solve(loads[:-1]), 0.0)
        return u[: self._floors], (self._k @ self._T @ u[self._dofs][..., None])[..., 0]
