"""Linear analysis of the uncracked structure: long-term forces, first-stage drift and each member's stiffness."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from ..model.structure.structure import Basic, Structure
from ..numerics import Array
from .equations import Equations

# Every freedom keeps this share of its own stiffness as a spring, so that a mechanism shows as a force in one.
_SLACK = 1e-13


@dataclass(frozen=True, eq=False)
class Response:
    floors: Array  # by floor, U, V and θ
    basic: Array  # by member, its basic forces
    displacements: Array  # by freedom


def factorised(matrix: sparse.csc_array) -> Callable[[Array], Array]:
    """The solver of a symmetric, positive definite matrix."""
    factors = splu(matrix.tocsc(), permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True})
    solve: Callable[[Array], Array] = factors.solve
    return solve


class Elastic:
    """The elastic analysis of a structure, factorised once. ``twist`` overrides the analysis' own setting."""

    def __init__(self, structure: Structure, twist: bool | None = None) -> None:
        self.structure = structure
        self.equations = equations = Equations(structure, twist)
        self.matrix = self._stiffness_matrix()
        diagonal = self.matrix.diagonal()
        self.springs = equations.springs + _SLACK * np.where(diagonal > 0, diagonal, 1.0)
        self._solve = factorised(self.matrix + sparse.diags(self.springs))

    def _stiffness_matrix(self) -> sparse.csc_array:
        equations = self.equations
        members = np.arange(len(equations.count) + 1)
        blocks = sparse.bsr_array((equations.stiffness * equations.count[:, None, None], members[:-1], members))
        return (equations.strain.T @ blocks.tocsr() @ equations.strain).tocsc()

    def gravity(self) -> Response:
        """The response to the long-term loads, with any locked-in forces."""
        return self.respond(self.equations.gravity, self.equations.fixed_end + self.equations.locked_in)

    def vertical(self, joint_loads: Array, w: Array, uneven: Array | float = 0.0) -> Response:
        """The response to other loads on the joints and along the beams."""
        equations = self.equations
        return self.respond(equations.vertical_loads(joint_loads, w, uneven), equations.fixed_end_forces(w, uneven))

    def lateral(self, direction: str, floor_forces: Array) -> Response:
        """The response to floor forces alone."""
        return self.respond(self.equations.pattern(direction, floor_forces))

    def respond(self, loads: Array, fixed_end: Array | None = None) -> Response:
        """The response to loads on the freedoms. ``fixed_end`` holds the basic forces with every joint held."""
        equations = self.equations
        held = np.zeros(equations.carried.shape) if fixed_end is None else fixed_end
        u = self._solve(loads - equations.strain.T @ (held * equations.count[:, None]).ravel())
        deformations = (equations.strain @ u).reshape(-1, len(Basic))
        return Response(equations.floors(u), np.einsum("mij,mj->mi", equations.stiffness, deformations) + held, u)
