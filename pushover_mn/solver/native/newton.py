"""One step to equilibrium, as the least energy among the displacements that keep the push's own displacement.

With p the load pattern, that displacement is p·u, and the force needed to keep it is the base shear. Newton's method
gives a direction, and a search along it finds where the energy stops falling. Without P-Δ the energy is convex, so
this cannot go astray. With it, a storey may shed load so fast that the others spring back and p·u falls. ``steer``
follows such a snap-back by keeping that storey's drift instead.
"""

from dataclasses import dataclass

import numpy as np
from numpy.linalg import LinAlgError
from scipy.linalg import eigh, lapack, null_space

from ...model.limits.limits import Limits
from ...model.structure.structure import Basic, X
from ...numerics import Array
from ..equations import Equations
from .member_states import MemberStates
from .return_map import NoEquilibrium
from .springs import Springs
from .substructures import Substructures

# The unbalanced forces over the members' forces, each measured by its elastic energy.
_TOLERANCE = 1e-7
_MOST_ITERATIONS, _MOST_ADJUSTMENTS = 200, 20
# The share of its elastic stiffness that a yielding member keeps in the tangent, never in its forces. The later ones
# serve where rounding leaves the tangent singular.
_LEAST_STIFFNESSES = (1e-9, 1e-6, 1e-3, 1.0)
# The search along a direction ends where the energy's slope has fallen to this share.
_FLAT_ENOUGH = 0.05
_MOST_TRIALS = 30
# A mechanism's direction is all but endless, so the first trial deforms no member more than this many times the most
# that the step has so far, or than the least turn, in radians.
_FIRST_TRIAL, _LEAST_TURN = 2.0, 1e-3
# A member that turns by this many radians within one step belongs to a structure that has fallen.
_FALLEN = 2.0


@dataclass(frozen=True, eq=False)
class Solution:
    increment: Array  # of the displacements
    load: float  # the base shear


class Fallen(NoEquilibrium):
    """The energy falls without end, along these displacements."""

    def __init__(self, increment: Array) -> None:
        super().__init__("the structure falls")
        self.increment = increment


@dataclass(frozen=True, eq=False)
class _Control:
    """A measure of the displacements, vector·u, and the floors' motions that leave it as it is."""

    vector: Array
    motions: Array


class Newton:
    """The state of a structure under gravity and one load pattern. Each solution is a trial until it is committed."""

    def __init__(self, equations: Equations, limits: Limits, pattern: Array) -> None:
        self.equations, self.pattern = equations, pattern
        self.members, self._springs = MemberStates(equations, limits), Springs(equations)
        self.displacements = np.zeros(equations.size)
        self._floors = slice(equations.first_floor_dof, None)
        kept = equations.size - equations.first_floor_dof
        self._parts = Substructures(equations.dofs, _centres(equations), equations.size, kept)
        self._yielding = np.isfinite(equations.spring_bounds).any(axis=0)  # the rise of supports that may
        diagonal = self.members.elastic_diagonal() + equations.springs * ~self._yielding
        self._weights = 1 / np.sqrt(np.where(diagonal > 0, diagonal, 1.0))
        self._free = np.diag(self._weights[self._floors])  # the floors' motions, each of unit stiffness
        self._along_push = self._control(pattern)
        self._to_radians = np.ones(equations.carried.shape)
        self._to_radians[:, Basic.N] = 1 / equations.structure.arrays.length[:, X]
        self._gravity = self._added_gravity = 0.0

    def settle(self, gravity: float) -> Solution:
        """The unloaded structure under this share of its gravity load."""
        self._gravity = self._added_gravity = gravity
        elastic = self._direction(self._elastic_unbalance(), self._free, (1.0,))
        return Solution(self._minimise(elastic, None)[0], 0.0)

    def advance(self, guess: Array) -> Solution:
        """The equilibrium that is as far along the push as a guess at the increment."""
        return Solution(*self._minimise(guess, self._along_push))

    def steer(self, guess: Solution, measure: Array) -> Solution:
        """The equilibrium with the guess's measure·u. The load is adjusted until no force is needed to keep that."""
        control, increment, load = self._control(measure), guess.increment, guess.load
        for _ in range(_MOST_ADJUSTMENTS):
            increment, keeping = self._minimise(increment, control, load)
            if self._is_negligible(keeping * measure):
                return Solution(increment, load)
            motion = self._softest_motion(self._condensed(_LEAST_STIFFNESSES), control)
            load += keeping / float(self.pattern[self._floors] @ motion)
        raise NoEquilibrium("the load did not converge")

    def commit(self, solution: Solution) -> None:
        """Keep the solution last found."""
        self.members.commit()
        self._springs.commit()
        self.displacements = self.displacements + solution.increment
        self._added_gravity = 0.0

    def elastic_shape(self) -> Array:
        """The displacements under the pattern, were nothing to yield."""
        return self._direction(self.pattern, self._free, (1.0,))

    def buckling_usage(self) -> float:
        """The gravity load over that at which P-Δ buckles the elastic structure, in any direction or by twisting."""
        if not self.equations.geometric.any():
            return 0.0
        elastic = self._parts.condense(*self.members.tangents(1.0), self.equations.springs)
        leaning, holding = (self._free @ matrix @ self._free for matrix in (-self.equations.geometric, elastic))
        return float(eigh(leaning, holding, eigvals_only=True).max())

    def stiffness(self) -> float:
        """The growth of the base shear with p·u, at the solution last found."""
        floors = self._condensed(_LEAST_STIFFNESSES)
        motion = self._softest_motion(floors, self._along_push)
        return float(motion @ floors @ motion)

    def _control(self, measure: Array) -> _Control:
        return _Control(measure, self._free @ null_space([measure[self._floors] @ self._free]))

    def _softest_motion(self, stiffness: Array, control: _Control) -> Array:
        """The motion of the floors that raises a control's measure by 1 with the least energy."""
        measure = control.vector[self._floors]
        motion = self._weights[self._floors] ** 2 * measure
        motion /= motion @ measure
        return motion - _descent(stiffness, stiffness @ motion, control.motions)

    def _minimise(self, increment: Array, control: _Control | None, load: float = 0.0) -> tuple[Array, float]:
        """The increment of least energy under this base shear, and the force that keeps the control's measure."""
        unbalance = self._unbalance(increment)
        for _ in range(_MOST_ITERATIONS):
            applied, keeping = load * self.pattern, 0.0
            if control:
                weighted = control.vector * self._weights**2
                keeping = -float(weighted @ (unbalance + applied) / (weighted @ control.vector))
                applied += keeping * control.vector
            left = unbalance + applied
            if self._is_negligible(left):
                return increment, keeping
            turned = self._largest_turn(increment)
            if not turned < _FALLEN:
                raise Fallen(increment)
            direction = self._direction(left, control.motions if control else self._free, _LEAST_STIFFNESSES)
            most = max(_FIRST_TRIAL * turned, _LEAST_TURN)
            first = most / max(self._largest_turn(direction), most)
            increment, unbalance = self._search(increment, direction, float(direction @ left), first, applied)
        raise NoEquilibrium("the iterations did not converge")

    def _is_negligible(self, forces: Array) -> bool:
        return bool(np.linalg.norm(forces * self._weights) <= _TOLERANCE * self.members.norm)

    def _search(
        self, start: Array, direction: Array, fall: float, length: float, applied: Array
    ) -> tuple[Array, Array]:
        """The increment at which the energy, falling at first at the rate ``fall``, is nearly level; its unbalance."""
        short, short_fall, long, long_fall = 0.0, fall, np.inf, 0.0
        for _ in range(_MOST_TRIALS):
            increment = start + length * direction
            unbalance = self._unbalance(increment)
            now = float(direction @ (unbalance + applied))
            if abs(now) <= _FLAT_ENOUGH * fall or (now > 0 and long == np.inf):
                break
            if now > 0:
                short, short_fall = length, now
            else:
                long, long_fall = length, now
            length = short + (long - short) * min(max(short_fall / (short_fall - long_fall), 0.1), 0.9)
        return increment, unbalance

    def _unbalance(self, increment: Array) -> Array:
        equations, total = self.equations, self.displacements + increment
        unbalance = self._gravity * equations.gravity - self._springs.resist(increment)
        unbalance -= self.members.resist(increment, self._added_gravity)
        unbalance[self._floors] -= equations.geometric @ total[self._floors]
        return unbalance

    def _elastic_unbalance(self) -> Array:
        equations = self.equations
        held = (equations.fixed_end + equations.locked_in) * equations.count[:, None]
        return self._gravity * (equations.gravity - equations.strain.T @ held.ravel())

    def _direction(self, loads: Array, motions: Array, least_stiffnesses: tuple[float, ...]) -> Array:
        """The displacements under these loads by the tangent, with the floors kept to the motions given."""
        floors = self._condensed(least_stiffnesses)
        reduced = self._parts.reduce(loads)
        return self._parts.expand(reduced, _descent(floors, reduced[self._floors], motions))

    def _condensed(self, least_stiffnesses: tuple[float, ...]) -> Array:
        """The tangent stiffness of the floors, with P-Δ."""
        for least in least_stiffnesses:
            try:
                floors = self._parts.condense(*self.members.tangents(least), self._springs.tangents(least))
                return floors + self.equations.geometric
            except LinAlgError:
                continue
        raise NoEquilibrium("the structure is a mechanism")

    def _largest_turn(self, displacements: Array) -> float:
        """The largest turn of a hinge from its chord, axial strain, or a support's rise over the storey height."""
        turns = (self.equations.strain @ displacements) * self._to_radians.ravel()
        rises = displacements[self._yielding] / self.equations.structure.heights[0]
        return float(max(np.abs(turns).max(), np.abs(rises).max(initial=0.0)))


def _descent(stiffness: Array, loads: Array, motions: Array) -> Array:
    """Solve within some motions. Modes that P-Δ makes unstable are turned round, so that the energy still falls."""
    if not motions.size:
        return np.zeros(len(loads))
    matrix, forces = motions.T @ stiffness @ motions, loads @ motions
    _, amounts, unstable = lapack.dposv(matrix, forces)
    if unstable:
        values, modes = np.linalg.eigh(matrix)
        amounts = modes @ (forces @ modes / np.maximum(np.abs(values), 1e-3 * _LEAST_STIFFNESSES[0]))
    return motions @ amounts


def _centres(equations: Equations) -> Array:
    """The middle of each member, as x, y and level."""
    structure = equations.structure
    places = np.column_stack([structure.plan, [joint.level for joint in structure.joints]])
    return places[structure.arrays.joints].mean(axis=1)
