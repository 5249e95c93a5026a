"""Push a structure in OpenSeesPy, with springs for only those limits that it reaches.

A pass runs with some springs and checks every limit at every step. If a limit without a spring was passed, the springs
near the path are added and the pass is run again. A spring that is never reached does nothing, so a clean pass is the
result of the whole model, whichever springs the first pass was given.
"""

import os
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from pushover_mn.errors import Message
from pushover_mn.model.limits.limits import REACHED, LimitKind
from pushover_mn.model.structure.structure import SWAY
from pushover_mn.numerics import Array, Mask
from pushover_mn.solver.history import State, Stop, StopReason
from pushover_mn.solver.native.steps import share_to

from ..commands import Command, Units
from ..limit_table import DIVERGED, DIVERGED_UNDER_GRAVITY, LimitTable
from ..runtime import execute, load_opensees
from ..stepping import ALGORITHMS, HALVINGS, Stepper, StepState
from .frame_model import FrameModel, Job, frame_model

_UNITS = Units.named("kN-m")
_NEAR = 0.01  # after a pass, a limit this near its path, as a share of its scale, gets a spring
_TRIES_FOR_EACH_STEP, _SPARE_TRIES = 50, 500


@dataclass(frozen=True)
class Restart:
    """A new pass begins."""


@dataclass(frozen=True, eq=False)
class Guide:
    """A guess at the push. It saves passes, and has no bearing on the result."""

    sprung: Mask  # the entries of the ``LimitTable`` that have springs in the first pass
    final: Array  # by member, the basic forces to expect
    stations: Array  # by station and floor: sways to land on


Progress = Restart | State | Stop


def push(job: Job, guide: Guide) -> Iterator[Progress]:
    """The messages of a push. Every state lies within all limits, and those since the last Restart are the result."""
    ops = load_opensees()
    ops.logFile(os.devnull, "-noEcho")
    table, sprung = LimitTable(job.limits), guide.sprung
    while True:
        yield Restart()
        model = frame_model(job, table.rows(sprung), _UNITS, final=guide.final)
        run = _Pass(ops, job, model, table, held=sprung & (table.kind != LimitKind.CRACK))
        unsprung, wanted, clean = table.can_have_spring & ~sprung, sprung.copy(), True
        for state, excess in run.states(Stepper(job.structure, table.kind, guide.stations)):
            passed = np.where(unsprung, excess, -np.inf)
            clean = clean and passed.max() <= REACHED
            wanted |= table.near(excess, _NEAR)
            if clean:
                yield state
            else:
                wanted[passed.argmax()] = True
        if clean:
            yield run.stop
            return
        sprung = wanted


class _Pass:
    def __init__(self, ops: Any, job: Job, model: FrameModel, table: LimitTable, held: Mask) -> None:
        self.ops, self.job, self.model, self.table, self.held = ops, job, model, table, held
        self.stop = Stop(StopReason.MAX_DRIFT)
        self._to_basic = np.array([reading.to_basic for reading in model.readings])

    def states(self, stepper: Stepper) -> Iterator[tuple[State, Array]]:
        """Each state, and its excess over each limit. ``stop`` then says why they ended."""
        ops, plan, structure = self.ops, self.model.push, self.job.structure
        ops.wipe()
        execute(ops, self.model.commands + plan.solver)
        state = self._gravity()
        origin, point = self._floors(), self._point(state)
        yield state, point.excess
        if self.stop.reason is not StopReason.MAX_DRIFT:
            return
        execute(ops, plan.lateral)
        for _ in range(_TRIES_FOR_EACH_STEP * plan.steps + _SPARE_TRIES):
            stepper.record(point)
            floor = stepper.control_floor()
            size = plan.sign * stepper.next_sway(floor) / _UNITS.length
            if not self._advance(("DisplacementControl", plan.floors[floor], 1), size):
                break
            trial = State(ops.getTime() * plan.reference_load * _UNITS.force, self._floors() - origin, self._basic())
            drifts = structure.drifts(trial.floors, self.job.direction)
            is_last = np.abs(drifts).max() >= plan.max_drift
            state = state.towards(trial, share_to(plan.max_drift, point.drifts, drifts)) if is_last else trial
            point = self._point(state)
            if not self._holds(point.excess, DIVERGED):
                break
            yield state, point.excess
            if is_last:
                return
        self.stop = Stop(StopReason.NO_CONVERGENCE)

    def _gravity(self) -> State:
        """The state under gravity, or under as much of it as the structure carries."""
        at_rest = np.zeros((len(self.model.centres), 3))
        state = State(0.0, at_rest, np.zeros_like(self.model.held), gravity=0.0)
        while state.gravity < 1 - 1e-9:
            converged = self._advance(("LoadControl",), min(0.5, 1 - state.gravity))
            share = self.ops.getTime()
            trial = State(0.0, at_rest, self._basic(share), gravity=round(share, 9))
            if not (converged and self._holds(self.table.excess(trial.basic, share), DIVERGED_UNDER_GRAVITY)):
                self.stop = Stop(
                    StopReason.GRAVITY,
                    Message(
                        "the frame collapses between {gravity:.0%} and 100% of the gravity load", gravity=state.gravity
                    ),
                )
                break
            state = trial
        return state

    def _holds(self, excess: Array, most: float) -> bool:
        return bool(np.isfinite(excess).all() and excess.max(initial=0, where=self.held) < most)

    def _advance(self, integrator: Command, size: float) -> bool:
        """Take one step, or the largest half, quarter and so on of it that converges."""
        ops = self.ops
        for halving in range(HALVINGS):
            for algorithm in (algorithm for first, algorithm in ALGORITHMS if halving >= first):
                ops.algorithm(*algorithm)
                ops.integrator(*integrator, 0.5**halving * size)
                if ops.analyze(1) == 0:
                    return True
        return False

    def _point(self, state: State) -> StepState:
        structure, direction = self.job.structure, self.job.direction
        return StepState(
            load=state.load,
            sway=state.floors[:, SWAY] @ structure.vector(direction),
            drifts=structure.drifts(state.floors, direction),
            excess=self.table.excess(state.basic, state.gravity),
        )

    def _floors(self) -> Array:
        """The floors' motions: by floor, U, V and θ."""
        moved = np.array([self.ops.nodeDisp(node) for node in self.model.centres])
        if self.job.structure.in_space:
            return np.column_stack([moved[:, :2] * _UNITS.length, moved[:, -1]])
        return np.pad(moved[:, :1] * _UNITS.length, ((0, 0), (0, 2)))

    def _basic(self, gravity: float = 1.0) -> Array:
        read = np.array([self.ops.eleResponse(reading.element, "basicForce")[:3] for reading in self.model.readings])
        basic = gravity * self.model.held
        np.add.at(basic, self.model.member_of, np.einsum("rfk,rk->rf", self._to_basic, read))
        return basic
