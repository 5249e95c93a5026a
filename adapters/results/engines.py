"""Pushes on either engine or on both, each gathered into a history."""

import os
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from pushover_mn.errors import Message
from pushover_mn.model.limits.limits import Limits
from pushover_mn.model.structure.structure import Structure
from pushover_mn.notes import Note, note
from pushover_mn.solver.history import History, State, Stop, StopReason
from pushover_mn.solver.prepared import Prepared
from pushover_mn.solver.pushover import push_over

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
            self.progress(direction, _share_of_drift(structure, direction, state))

    def follow(self, structure: Structure, direction: str, messages: Iterable[State | Stop]) -> Iterator[State | Stop]:
        """A native push, with its progress reported, and cut short when its time is up."""
        started = time.monotonic()
        for message in messages:
            yield message
            if isinstance(message, State):
                self.report(structure, direction, message)
                if self.timeout and time.monotonic() - started > self.timeout:
                    yield Stop(StopReason.SOLVER_DIED, Message("no result within {timeout:g} s", timeout=self.timeout))
                    return


@dataclass(frozen=True)
class Pushes:
    """Histories by direction."""

    engine: str  # the one that made ``histories``
    histories: dict[str, History]
    others: dict[str, History] = field(default_factory=dict)  # the other engine's, in a cross-check
    notes: tuple[Note, ...] = ()


def _share_of_drift(structure: Structure, direction: str, state: State) -> float:
    """The largest storey drift in a state, over that at which the push ends."""
    return float(np.abs(structure.drifts(state.floors, direction)).max()) / structure.analysis.max_drift


def push_all(models: Mapping[str, Prepared], engine: str, cross_check: bool, watch: Watch, isolated: bool) -> Pushes:
    """The pushes of ``models``, by direction. OpenSees makes them side by side, each after its native push."""
    if engine == NATIVE and not cross_check:
        return Pushes(NATIVE, {each: native_history(model, each, watch) for each, model in models.items()})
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
    return push_over(model, direction, partial(watch.follow, model.structure, direction))


def _opensees_history(
    model: Prepared, native: History, same_steps: bool, watch: Watch, children: Children | None
) -> History:
    """The push in OpenSees, guided by the native one. With no children it runs in this process."""
    sinks = native.stop_reason is StopReason.GRAVITY and np.isfinite(model.elastic.equations.spring_bounds).any()
    if sinks or model.crushed_by_gravity():  # footings harden in OpenSees, and would carry any load
        return native
    arguments = job_of(model.elastic.equations, native.limits, native.direction), guide_of(native, same_steps)
    messages = children.stream(driver.push, *arguments, timeout=watch.timeout) if children else driver.push(*arguments)
    return gathered(model.structure, native.limits, native.direction, messages, watch)


def gathered(
    structure: Structure, limits: Limits, direction: str, messages: Iterable[driver.Progress], watch: Watch
) -> History:
    """The history in OpenSees's messages. If it has died, that is of the pass that got farthest."""

    def farther(*passes: list[State]) -> list[State]:
        return max(passes, key=lambda states: _share_of_drift(structure, direction, states[-1]) if states else -1)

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
