"""The native engine: gravity, then a push along one direction until a storey reaches its drift."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from ...errors import Message
from ...model.limits.limits import REACHED, LimitKind, Limits
from ...numerics import Array
from ..equations import Equations
from ..history import State, Stop, StopReason
from .newton import Fallen, Newton, Solution
from .return_map import NoEquilibrium
from .steps import StepProgress, Steps

# After each state: the same groups of limits with other values, or None to keep them.
Revision = Callable[[State], Limits | None]

_GRAVITY_HALVINGS = 5
_MOST_FAILURES = 6  # of one step, each at a quarter of the last size
# A step that loses load and drifts by this many times its size has jumped across a snap-back.
_JUMP = 4.0
_TRIES_FOR_EACH_STEP, _SPARE_TRIES = 20, 500


def push(
    equations: Equations, limits: Limits, direction: str, revise: Revision | None = None
) -> Iterator[State | Stop]:
    """The state under gravity, the states of the push, and why they end. Each state is within all limits."""
    newton = Newton(equations, limits, equations.pattern(direction))
    if (usage := newton.buckling_usage()) >= 1:
        yield _unloaded(equations)
        yield Stop(
            StopReason.GRAVITY, Message("P-Δ buckles the frame under {usage:.0%} of the gravity load", usage=1 / usage)
        )
        return
    try:
        newton.commit(newton.settle(1.0))
    except NoEquilibrium:
        carried = _most_gravity_carried(newton)
        yield carried
        yield Stop(
            StopReason.GRAVITY,
            Message("the frame collapses between {gravity:.0%} and 100% of the gravity load", gravity=carried.gravity),
        )
        return
    yield from _Push(newton, limits, direction, revise).states()


def _unloaded(equations: Equations) -> State:
    return State(0.0, equations.floors(np.zeros(equations.size)), np.zeros(equations.carried.shape), gravity=0.0)


def _most_gravity_carried(newton: Newton) -> State:
    state = _unloaded(newton.equations)
    for halving in range(1, _GRAVITY_HALVINGS + 1):
        share = state.gravity + 0.5**halving
        try:
            newton.settle(share)
        except NoEquilibrium:
            continue
        state = replace(state, basic=newton.members.basic_forces(), gravity=share)
    return state


class _Push:
    def __init__(self, newton: Newton, limits: Limits, direction: str, revise: Revision | None) -> None:
        self.newton, self.limits, self.direction, self.revise = newton, limits, direction, revise
        self.equations, self.structure = newton.equations, newton.equations.structure
        self.origin = newton.displacements
        self.sheared = False

    def states(self) -> Iterator[State | Stop]:
        newton, analysis = self.newton, self.structure.analysis
        state, point = self._read(Solution(np.zeros(self.equations.size), 0.0))
        yield state
        steps, shape, failures = Steps(analysis, point), newton.elastic_shape(), 0
        self._look_back(state, point)
        for _ in range(_TRIES_FOR_EACH_STEP * analysis.steps + _SPARE_TRIES):
            try:
                solution = self._step(shape, steps.size, state.load)
                trial, point = self._read(solution)
            except NoEquilibrium:
                failures += 1
                if failures > _MOST_FAILURES:
                    break
                steps.size /= 4
                continue
            if not steps.accepts(point):
                continue
            newton.commit(solution)
            for share in steps.take(point):
                yield state.towards(trial, share)
            if steps.finished:
                yield Stop(StopReason.MAX_DRIFT)
                return
            yield trial
            state, shape, failures = trial, solution.increment, 0
            self._look_back(state, point)
        yield Stop(StopReason.NO_CONVERGENCE)

    def _step(self, shape: Array, size: float, load: float) -> Solution:
        """The next step from this load, guessing that the structure moves in the shape of the last step."""
        if self.newton.pattern @ shape <= 0:
            return self._steered(shape, size, load)
        try:
            solution = self.newton.advance(self._scaled(shape, size))
        except Fallen as fall:
            return self._steered(fall.increment, size, load)
        if solution.load >= load or np.abs(self._drifts(solution.increment)).max() <= _JUMP * size:
            return solution
        try:
            return self._steered(solution.increment, size, load)
        except NoEquilibrium:
            return self.newton.advance(solution.increment)

    def _steered(self, shape: Array, size: float, load: float) -> Solution:
        """A step that is held to the drift of the storey that leads in this shape."""
        storey, first = self._drifts(shape).argmax(), self.equations.first_floor_dof
        measure = np.zeros(len(shape))
        for dof in range(first, len(shape)):
            measure[dof] = self._drifts(np.eye(1, len(shape), dof)[0])[storey]
        return self.newton.steer(Solution(self._scaled(shape, size), load), measure)

    def _scaled(self, shape: Array, size: float) -> Array:
        return shape * size / np.abs(self._drifts(shape)).max()

    def _read(self, solution: Solution) -> tuple[State, StepProgress]:
        newton = self.newton
        moved = newton.displacements + solution.increment - self.origin
        state = State(solution.load, self.equations.floors(moved), newton.members.basic_forces())
        return state, StepProgress(
            load=solution.load,
            travel=float(newton.pattern @ moved),
            stiffness=newton.stiffness(),
            drifts=self._drifts(moved),
            sheared=self.sheared or self._reaches_shear(state),
        )

    def _look_back(self, state: State, point: StepProgress) -> None:
        """Keep what a committed state has changed."""
        self.sheared = point.sheared
        revised = self.revise(state) if self.revise else None
        if revised is not None:
            self.limits = revised
            self.newton.members.revise(revised)

    def _reaches_shear(self, state: State) -> bool:
        shear = (group for group in self.limits.groups if group.kind == LimitKind.SHEAR)
        return any(group.worst(state.basic).max() >= -REACHED for group in shear)

    def _drifts(self, displacements: Array) -> Array:
        return self.structure.drifts(self.equations.floors(displacements), self.direction)
