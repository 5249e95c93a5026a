"""``push``: displacement control of the user's own OpenSeesPy model."""

from collections.abc import Sequence
from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd

from pushover_mn.errors import AnalysisError, InputError, Message
from pushover_mn.notes import note
from pushover_mn.numerics import Array

from ..inputs.schedules.sources import in_range
from ..locale.messages import show
from .added import added_members, settle_guesses
from .monitor import Monitor
from .slips import check_forces, refuse_used_inner_nodes

_TOLERANCE = 1e-6  # of the unbalance, as a share of the largest force or moment at an element's end
_PROBE = 1e-3  # share of a step, taken first to learn the size of the forces
_ITERATIONS = 25
_HALVINGS = 12
_OTHER_ALGORITHMS = ("KrylovNewton", "NewtonLineSearch")
_OTHERS_FROM = 3  # the halving from which they are tried too


def push(
    ops: Any,
    node: int,
    dof: int,
    target: float,
    steps: int = 50,
    monitor: Monitor | None = None,
    *,
    constraints: Sequence[str | float] = ("Transformation",),
) -> pd.DataFrame:
    """Push under the load pattern last defined, in equal steps, until this displacement of the node is ``target``.

    Returns a row of ``step``, ``displacement`` and ``load_factor`` for each step, after each of which ``monitor`` reads
    the forces. Raises ``AnalysisError``, with the rows so far as its ``steps``, if a step does not converge or leaves a
    member of ``add_column`` or ``add_beam`` outside its limits.
    It replaces the model's analysis with its own. ``constraints`` are the arguments of OpenSees' command.
    """
    _check_arguments(ops, node, dof, steps, monitor)
    node, dof, target = int(node), int(dof), in_range("target", target)
    if target == ops.nodeDisp(node, dof):
        raise InputError("target is {target:g}, which is where node {node} stands already.", target=target, node=node)
    settle_guesses(ops)
    members = list(added_members(ops).values())
    refuse_used_inner_nodes(ops, members)
    rows: list[tuple[int, float, float]] = []
    try:
        check_forces(ops, members)
        driver = _Driver(ops, node, dof, [constraints] if isinstance(constraints, str) else constraints)
        driver.settle((target - ops.nodeDisp(node, dof)) / steps)
        start = ops.nodeDisp(node, dof)
        driver.probe((target - start) / steps)
        for step, goal in enumerate(np.linspace(start, target, steps + 1)[1:].tolist(), 1):
            driver.go_to(goal)
            check_forces(ops, members)
            rows.append((step, ops.nodeDisp(node, dof), driver.load_factor))
            if monitor is not None:
                monitor.step()
    except AnalysisError as error:
        stopped = AnalysisError(
            "The push stopped in step {count} of {steps}. {error}", count=len(rows) + 1, steps=steps, error=error
        )
        stopped.steps = _table(rows)
        raise stopped from None
    return _table(rows)


def _table(rows: list[tuple[int, float, float]]) -> pd.DataFrame:
    return pd.DataFrame(rows, columns=["step", "displacement", "load_factor"])


def _check_arguments(ops: Any, node: int, dof: int, steps: int, monitor: object) -> None:
    """Refuse what OpenSees would only warn of, or end the process on."""
    if node not in ops.getNodeTags():
        raise InputError("Node {node} is not in the model.", node=node)
    freedoms = len(ops.nodeDisp(int(node)))
    if dof not in range(1, freedoms + 1):
        raise InputError(
            "dof is {dof}. Give a freedom of node {node}, from 1 to {freedoms}.", dof=dof, node=node, freedoms=freedoms
        )
    if dof in ops.getFixedDOFs(int(node)):
        raise InputError("Freedom {dof} of node {node} is fixed, so it cannot be pushed.", dof=dof, node=node)
    if dof in ops.getConstrainedDOFs(int(node)):
        raise InputError(
            "Freedom {dof} of node {node} follows another node. Push that one, such as a floor's master.",
            dof=dof,
            node=node,
        )
    if not isinstance(steps, Integral) or steps < 1:
        raise InputError("steps is {steps}. Give a whole number, 1 or more.", steps=steps)
    if not ops.getPatterns():
        raise InputError("The model has no load pattern. Define the lateral loads before the push.")
    if monitor is not None and not isinstance(monitor, Monitor):
        raise InputError("monitor is {monitor!r:.40}. Give a Monitor.", monitor=monitor)


class _Driver:
    def __init__(self, ops: Any, node: int, dof: int, constraints: Sequence[str | float]) -> None:
        self.ops, self.node, self.dof = ops, node, dof
        members = added_members(ops)
        springs = set[int]().union(*(member.own_elements for member in members.values())) - set(members)
        self._elements = sorted(set(ops.getEleTags()) - springs)
        self._by_penalty = constraints[0] in ("Penalty", "Auto")
        self._penalty_hint = " Or the penalty is too large: lower it, or use Transformation." * self._by_penalty
        self._largest_force = 0.0
        self._increment: float | None = None
        self._pattern = max(ops.getPatterns())
        ops.wipeAnalysis()
        ops.constraints(*constraints)
        ops.numberer("RCM")
        ops.system("UmfPack")
        ops.test("NormUnbalance", 1.0, _ITERATIONS)
        ops.algorithm("Newton")
        ops.integrator("LoadControl", 0.0)
        ops.analysis("Static")

    @property
    def load_factor(self) -> float:
        return float(self.ops.getLoadFactor(self._pattern))

    def settle(self, step: float) -> None:
        """Reach equilibrium under the loads as they stand. Nothing is known of the forces yet to test them by."""
        self.ops.test("NormDispIncr", _TOLERANCE * abs(step), _ITERATIONS)
        if not any(self._converges(algorithm) for algorithm in ("Newton", *_OTHER_ALGORITHMS)):
            raise AnalysisError(
                "The model finds no equilibrium before the push. Check its supports, and that it carries its gravity."
                + self._penalty_hint
            )

    def probe(self, step: float) -> None:
        """Take a sliver of a step, to learn the size of the forces and which pattern grows."""
        ops, forces = self.ops, self._forces()
        factors = {pattern: ops.getLoadFactor(pattern) for pattern in ops.getPatterns()}
        self._control(_PROBE * step)
        moved = any(self._converges(algorithm) for algorithm in ("Newton", *_OTHER_ALGORITHMS))
        growing = [pattern for pattern, before in factors.items() if ops.getLoadFactor(pattern) != before]
        if not (moved and growing):
            raise AnalysisError(
                Message(
                    "No load grows that moves node {node} that way. "
                    "Check that the lateral pattern has a Linear series, and is defined after loadConst.",
                    node=self.node,
                )
                + self._penalty_hint
            )
        self._largest_force = float(np.abs(self._forces() - forces).max(initial=0.0)) / _PROBE
        self._pattern = max(growing)
        if len(growing) > 1:
            show([note("patterns_grow", "", ", ".join(map(str, growing)))])

    def go_to(self, goal: float) -> None:
        """Push to the goal in one step if that converges, and else in halves, quarters and so on."""
        ops = self.ops
        self._largest_force = max(self._largest_force, float(np.abs(self._forces()).max(initial=0.0)))
        whole, done, halving = goal - ops.nodeDisp(self.node, self.dof), 0.0, 0
        if self._by_penalty:  # its round-off stays in the unbalance
            ops.test("NormDispIncr", _TOLERANCE * abs(whole), _ITERATIONS)
        else:
            ops.test("NormUnbalance", _TOLERANCE * self._largest_force, _ITERATIONS)
        while done < 1:
            share = min(0.5**halving, 1 - done)
            self._control(share * whole)
            others = _OTHER_ALGORITHMS if halving >= _OTHERS_FROM else ()
            if any(self._converges(algorithm) for algorithm in ("Newton", *others)):
                done, halving = done + share, max(halving - 1, 0)
            elif halving < _HALVINGS:
                halving += 1
            else:
                raise AnalysisError(
                    Message(
                        "No step converges beyond a displacement of {nodeDisp:g}, at a load factor of "
                        "{load_factor:g}. The frame may be collapsing in a way that does not move this node on, or a "
                        "column may have lost its axial strength.",
                        nodeDisp=ops.nodeDisp(self.node, self.dof),
                        load_factor=self.load_factor,
                    )
                    + self._penalty_hint
                )

    def _control(self, increment: float) -> None:
        """Set the step, keeping the last integrator if it serves: a new one has the equations numbered again."""
        if self._increment is None or abs(increment - self._increment) > 1e-9 * abs(increment):
            self.ops.integrator("DisplacementControl", self.node, self.dof, increment)
            self._increment = increment

    def _converges(self, algorithm: str) -> bool:
        self.ops.algorithm(algorithm)
        if self.ops.analyze(1) == 0:
            return True
        self._increment = None  # an integrator is not trusted after a failure
        return False

    def _forces(self) -> Array:
        return np.array([force for element in self._elements for force in self.ops.eleForce(element)])
