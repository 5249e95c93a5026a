"""From a building to a verdict for each direction."""

import os
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from pushover_mn.model import seismic
from pushover_mn.model.building import Building
from pushover_mn.model.limits import Kind, Limits, frame_limits
from pushover_mn.model.structure import Structure, assemble
from pushover_mn.notes import Note
from pushover_mn.numerics import Array
from pushover_mn.route3b.assumptions import assumptions
from pushover_mn.route3b.irregularity import first_stage
from pushover_mn.route3b.verdict import Verdict, judge
from pushover_mn.solver.elastic import Elastic
from pushover_mn.solver.history import History, State

from ..opensees.driver import Message, Restart, Stop, push
from ..opensees.isolation import ChildDied, Children

Progress = Callable[[str, float], None]  # a direction, and the share of its drift that has been reached


@dataclass(frozen=True, eq=False)
class Prepared:
    """The frames along one axis, ready to push."""

    structure: Structure
    elastic: Elastic
    gravity: Array
    limits: Limits


@dataclass(frozen=True, eq=False)
class Outcome:
    building: Building
    verdicts: list[Verdict]
    notes: list[Note]


def prepare(building: Building, axis: str) -> Prepared:
    structure = assemble(building, axis)
    elastic = Elastic(structure)
    gravity = elastic.gravity()
    lateral = elastic.lateral(seismic.push_pattern(building))[1]
    return Prepared(structure, elastic, gravity, frame_limits(structure, gravity, lateral))


def sign_of(direction: str) -> int:
    return 1 if direction[0] == "+" else -1


def analyse(
    building: Building, progress: Progress | None = None, timeout: float | None = None, isolated: bool = True
) -> Outcome:
    """Each direction runs in its own child process, side by side, unless the caller is already such a child."""
    directions = building.analysis.directions
    axes = building.axes if building.mass_centres else sorted({direction[1] for direction in directions})
    models = {axis: prepare(building, axis) for axis in axes}
    first = first_stage(building, {axis: model.elastic for axis, model in models.items()})

    def verdict(direction: str) -> Verdict:
        model = models[direction[1]]
        job = (model.structure, model.limits, sign_of(direction))
        messages = _crushed(model) or (children.stream(push, *job, timeout=timeout) if isolated else push(*job))
        return judge(building, first[direction[1]], _collect(direction, model, messages, progress))

    with ThreadPoolExecutor((os.cpu_count() or 1) if isolated else 1) as threads, Children() as children:
        verdicts = list(threads.map(verdict, directions))
    notes = [*building.notes, *(each for model in models.values() for each in model.structure.notes)]
    return Outcome(building, verdicts, notes + assumptions(building, verdicts))


def _crushed(model: Prepared) -> Iterator[Message] | None:
    """Gravity alone may take a column to an end of its range. Crushing is brittle, so no load is shed to others."""
    limits, structure = model.limits, model.structure
    axial = np.flatnonzero(limits.kind == Kind.AXIAL)
    usage = model.gravity[limits.end[axial], 0] * limits.a[axial, 0] / limits.value[axial]
    if usage.max() < 1:
        return None
    row = axial[usage.argmax()]
    member, N = structure.members[limits.end[row] // 2], model.gravity[limits.end[row], 0]
    detail = (
        f"gravity alone gives {member.name} ({member.ends[0].section.name}) N = {N / 1e3:.0f} kN, "
        f"beyond its {'N_max' if N > 0 else 'N_min'} of {N / usage.max() / 1e3:.0f} kN"
    )
    carried = State(0.0, np.zeros(len(structure.heights)), model.gravity / usage.max())
    return iter(list[Message]([carried, Stop("gravity", detail)]))


def _collect(direction: str, model: Prepared, messages: Iterator[Message], progress: Progress | None) -> History:
    structure = model.structure

    def reach(states: list[State]) -> float:
        return float(np.abs(structure.drifts(states[-1].sway)).max()) / structure.analysis.max_drift if states else -1

    states, farthest, stop = list[State](), list[State](), Stop("solver_died")
    try:
        for message in messages:
            if isinstance(message, Restart):
                states, farthest = [], max(states, farthest, key=reach)
            elif isinstance(message, Stop):
                stop = message
            else:
                states.append(message)
                if progress:
                    progress(direction, reach(states))
    except ChildDied as error:
        states, stop = max(states, farthest, key=reach), Stop("solver_died", str(error))
    return History(direction, structure, model.limits, states, stop.reason, stop.detail)
