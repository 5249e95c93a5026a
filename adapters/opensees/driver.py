"""Push a structure in OpenSeesPy, with springs for only those limits that it reaches.

A pass runs with some springs and checks every limit at every step. If a limit without a spring was passed, the springs
near the path are added and the pass is run again: in a few long steps while scouting, then in full. A spring that is
never reached does nothing, so a clean pass is the result of the whole model.
"""

import os
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from pushover_mn.model.limits import REACHED, Kind, Limits
from pushover_mn.model.structure import Structure
from pushover_mn.numerics import Array, Mask
from pushover_mn.solver.history import COMPLETE, State

from .commands import Units
from .frame_model import FrameModel, frame_model, spring_masks
from .runtime import execute, load_opensees
from .stepping import Stepper

_UNITS = Units.named("kN-m")
_NEAR = 0.02  # a limit this near the path, as a share of its scale, gets a spring
_DIVERGED = 0.003  # a spring this far past its limit has flowed without bound
_HALVINGS = 12
_FALLBACKS = (("KrylovNewton",), ("NewtonLineSearch",))


@dataclass(frozen=True)
class Restart:
    """A new pass begins."""


@dataclass(frozen=True)
class Stop:
    reason: str
    detail: str = ""


Message = Restart | State | Stop


def push(structure: Structure, limits: Limits, sign: int) -> Iterator[Message]:
    """Every state yielded lies within all limits. The states since the last Restart are the result."""
    ops = load_opensees()
    ops.logFile(os.devnull, "-noEcho")
    modelled, inner = spring_masks(structure, limits, sign)
    linked, scouting = np.zeros_like(inner), True
    groups = limits.end * len(Kind) + limits.kind
    while True:
        yield Restart()
        model = frame_model(structure, limits, sign, linked, inner, _UNITS)
        run = _Pass(ops, model, structure, limits, (linked | inner) & (limits.kind != Kind.CRACK))
        unsprung, wanted, worst = modelled & ~linked & ~inner, linked.copy(), 0.0
        for state, excess in run.states(Stepper(structure, limits, scouting)):
            worst = float(excess.max(initial=worst, where=unsprung))
            nearest = np.full(groups[-1] + len(Kind), -np.inf)
            np.maximum.at(nearest, groups, excess)
            wanted |= unsprung & (excess > np.maximum(nearest[groups], 0) - _NEAR)
            if worst <= REACHED:
                yield state
            else:
                wanted[np.where(unsprung, excess, -np.inf).argmax()] = True
        if worst <= REACHED and not scouting:
            yield run.stop
            return
        linked, scouting = wanted, scouting and worst > 0.1


class _Pass:
    def __init__(self, ops: Any, model: FrameModel, structure: Structure, limits: Limits, held: Mask) -> None:
        self.ops, self.model, self.structure, self.limits, self.held = ops, model, structure, limits, held
        self.stop = Stop(COMPLETE)

    def states(self, stepper: Stepper) -> Iterator[tuple[State, Array]]:
        """Each state, and its excess over each limit. ``stop`` then says why they ended."""
        ops, plan, structure = self.ops, self.model.push, self.structure
        ops.wipe()
        execute(ops, self.model.commands + plan.solver)
        state = self._gravity()
        origin, excess = self._sway(), self.limits.excess(state.forces)
        yield state, excess
        if self.stop.reason != COMPLETE:
            return
        execute(ops, plan.lateral)
        for _ in range(50 * plan.steps + 500):
            stepper.record(state, excess)
            floor = stepper.control_floor()
            size = plan.sign * stepper.next_sway(floor) / _UNITS.length
            if not self._advance(lambda share, f=floor, u=size: ("DisplacementControl", plan.floors[f], 1, share * u)):  # type: ignore[misc]
                break
            load = ops.getTime() * plan.reference_load * _UNITS.force
            before, state = state, State(load, self._sway() - origin, self._forces())
            old, new = structure.drifts(before.sway), structure.drifts(state.sway)
            past = np.abs(new) >= plan.max_drift
            if past.any():  # end exactly at the drift; a mean of two admissible states is admissible
                state = _between(
                    before, state, float(((np.sign(new) * plan.max_drift - old)[past] / (new - old)[past]).min())
                )
            excess = self.limits.excess(state.forces)
            if not self._holds(excess):
                break
            yield state, excess
            if past.any():
                return
        self.stop = Stop("no_convergence")

    def _gravity(self) -> State:
        """The state under gravity, or under as much of it as the structure carries."""
        forces: Array = np.zeros((2 * len(self.structure.members), 3))
        share = 0.0
        while share < 1 - 1e-9:
            converged = self._advance(lambda part, left=1 - share: ("LoadControl", part * min(0.5, left)))  # type: ignore[misc]
            trial = self._forces(self.ops.getTime())
            if not (converged and self._holds(self.limits.excess(trial))):
                self.stop = Stop("gravity", f"the frame collapses between {share:.0%} and 100% of the gravity load")
                break
            forces, share = trial, self.ops.getTime()
        return State(0.0, np.zeros(len(self.structure.heights)), forces)

    def _holds(self, excess: Array) -> bool:
        return bool(np.isfinite(excess).all() and excess.max(initial=0, where=self.held) < _DIVERGED)

    def _advance(self, integrator: Callable[[float], tuple[object, ...]]) -> bool:
        """Take one step, or the largest half, quarter and so on of it that converges."""
        ops = self.ops
        for halving in range(_HALVINGS):
            ops.integrator(*integrator(0.5**halving))
            if ops.analyze(1) == 0:
                return True
            for algorithm in _FALLBACKS if halving >= 3 else ():
                ops.algorithm(*algorithm)
                failed = ops.analyze(1)
                ops.algorithm("Newton")
                if not failed:
                    return True
        return False

    def _sway(self) -> Array:
        plan = self.model.push
        return np.array([self.ops.nodeDisp(node, 1) for node in plan.floors]) * plan.sign * _UNITS.length

    def _forces(self, gravity: float = 1.0) -> Array:
        basic = np.array([self.ops.eleResponse(element, "basicForce") for element in self.model.elements])
        return self.structure.end_forces(basic * [_UNITS.force, _UNITS.moment, _UNITS.moment], gravity)


def _between(first: State, second: State, share: float) -> State:
    return State(
        first.load + share * (second.load - first.load),
        first.sway + share * (second.sway - first.sway),
        first.forces + share * (second.forces - first.forces),
    )
