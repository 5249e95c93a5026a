"""Pushes on either engine or on both, each gathered into a history."""

import os
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field, replace

import numpy as np

from pushover_mn.model.limits.limits import Limits
from pushover_mn.model.structure.structure import Structure
from pushover_mn.notes import Note, note
from pushover_mn.solver.history import History, State, Stop, StopReason
from pushover_mn.solver.native.push import push
from pushover_mn.solver.prepared import Prepared
from pushover_mn.solver.wall_heads import with_head_hinges
from pushover_mn.solver.wall_strengths import WallStrengths

from ..opensees.building import driver
from ..opensees.building.jobs import guide_of, job_of
from ..opensees.isolation import ChildDied, Children
from ..opensees.runtime import OpenSeesMissing

Progress = Callable[[str, float], None]  # a direction, and the share of its drift that has been reached
NATIVE, OPENSEES = ENGINES = ("native", "opensees")


@dataclass(frozen=True)
class Watch:
    progress: Progress | None = None
    timeout: float | None = None  # in seconds, for each push

    def report(self, structure: Structure, direction: str, state: State) -> None:
        if self.progress:
            self.progress(direction, reach(structure, direction, state))


@dataclass(frozen=True)
class Pushes:
    """Histories by direction."""

    engine: str  # the one that made ``histories``
    histories: dict[str, History]
    others: dict[str, History] = field(default_factory=dict)  # the other engine's, in a cross-check
    notes: tuple[Note, ...] = ()


def reach(structure: Structure, direction: str, state: State) -> float:
    """The share of the push's drift."""
    return float(np.abs(structure.drifts(state.floors, direction)).max()) / structure.analysis.max_drift


def push_all(models: Mapping[str, Prepared], engine: str, cross_check: bool, watch: Watch, isolated: bool) -> Pushes:
    """``models`` is by direction. OpenSees pushes them side by side, each once the native push has shown its path."""
    if engine == NATIVE and not cross_check:
        return Pushes(
            NATIVE, {direction: native_history(model, direction, watch) for direction, model in models.items()}
        )
    native: dict[str, History] = {}
    started: dict[str, Future[History]] = {}
    with ThreadPoolExecutor((os.cpu_count() or 1) if isolated else 1) as threads, Children() as children:
        for direction, model in models.items():
            native[direction] = guide = native_history(model, direction, replace(watch, progress=None))
            started[direction] = threads.submit(
                _opensees_history, model, guide, cross_check, watch, children if isolated else None
            )
        try:
            opensees = {direction: future.result() for direction, future in started.items()}
        except OpenSeesMissing:
            return Pushes(NATIVE, native, notes=(note("no_cross_check" if cross_check else "native_instead", ""),))
    chosen, other = (native, opensees) if engine == NATIVE else (opensees, native)
    return Pushes(engine, chosen, other if cross_check else {})


def native_history(model: Prepared, direction: str, watch: Watch) -> History:
    """Its limits hold the walls' head hinges and shear strengths as found, which is what OpenSees is then given."""
    history = _native_push(model, model.limits, direction, watch)
    hinged = with_head_hinges(model.limits, history)
    return _native_push(model, hinged, direction, watch) if hinged else history


def _native_push(model: Prepared, limits: Limits, direction: str, watch: Watch) -> History:
    walls = WallStrengths(model.structure, limits) if model.structure.wall_runs else None
    revise = walls.revise if walls else None
    messages = model.crushed_by_gravity() or push(model.elastic.equations, limits, direction, revise)
    history = gathered(model.structure, limits, direction, _timed(messages, watch.timeout), watch)
    return replace(history, limits=walls.as_found()) if walls else history


def _opensees_history(
    model: Prepared, native: History, same_steps: bool, watch: Watch, children: Children | None
) -> History:
    """With no children it runs in this process."""
    if model.crushed_by_gravity():
        return native
    arguments = job_of(model.elastic.equations, native.limits, native.direction), guide_of(native, same_steps)
    messages = children.stream(driver.push, *arguments, timeout=watch.timeout) if children else driver.push(*arguments)
    return gathered(model.structure, native.limits, native.direction, messages, watch)


def gathered(
    structure: Structure, limits: Limits, direction: str, messages: Iterable[driver.Message], watch: Watch
) -> History:
    """An engine that ends without saying why has died. Of its passes, the one that got farthest is then kept."""

    def farther(*passes: list[State]) -> list[State]:
        return max(passes, key=lambda states: reach(structure, direction, states[-1]) if states else -1)

    states, farthest, stop = list[State](), list[State](), Stop(StopReason.SOLVER_DIED)
    try:
        for message in messages:
            if isinstance(message, driver.Restart):
                states, farthest = [], farther(states, farthest)
            elif isinstance(message, Stop):
                stop = message
            else:
                states.append(message)
                watch.report(structure, direction, message)
    except ChildDied as error:
        states, stop = farther(states, farthest), Stop(StopReason.SOLVER_DIED, str(error))
    return History(direction, structure, limits, states, stop.reason, stop.detail)


def _timed(messages: Iterable[State | Stop], timeout: float | None) -> Iterator[State | Stop]:
    started = time.monotonic()
    for message in messages:
        yield message
        if timeout and isinstance(message, State) and time.monotonic() - started > timeout:
            yield Stop(StopReason.SOLVER_DIED, f"no result within {timeout:g} s")
            return
