"""One push on either engine, gathered into a history."""

import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from pushover_mn.model.limits import Limits
from pushover_mn.model.structure import Structure
from pushover_mn.solver.history import History, State, Stop
from pushover_mn.solver.prepared import Prepared
from pushover_mn.solver.push import push

Progress = Callable[[str, float], None]  # a direction, and the share of its drift that has been reached
NATIVE, OPENSEES = ENGINES = ("native", "opensees")


@dataclass(frozen=True)
class Watch:
    progress: Progress | None = None
    timeout: float | None = None  # in seconds, for each push

    def report(self, structure: Structure, direction: str, state: State) -> None:
        if self.progress:
            self.progress(direction, reach(structure, direction, state))


def reach(structure: Structure, direction: str, state: State) -> float:
    """The share of the push's drift."""
    return float(np.abs(structure.drifts(state.floors, direction)).max()) / structure.analysis.max_drift


def native_history(model: Prepared, direction: str, watch: Watch) -> History:
    messages = model.crushed_by_gravity() or push(model.elastic.equations, model.limits, direction)
    return gathered(model.structure, model.limits, direction, _timed(messages, watch.timeout), watch)


def gathered(
    structure: Structure, limits: Limits, direction: str, messages: Iterable[State | Stop], watch: Watch
) -> History:
    """An engine that ends without saying why has died."""
    states, stop = [], Stop("solver_died")
    for message in messages:
        if isinstance(message, Stop):
            stop = message
        else:
            states.append(message)
            watch.report(structure, direction, message)
    return History(direction, structure, limits, states, stop.reason, stop.detail)


def _timed(messages: Iterable[State | Stop], timeout: float | None) -> Iterator[State | Stop]:
    started = time.monotonic()
    for message in messages:
        yield message
        if timeout and isinstance(message, State) and time.monotonic() - started > timeout:
            yield Stop("solver_died", f"no result within {timeout:g} s")
            return
