"""A push, step by step, and the events in it. A position is a step number with a fraction."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..model.limits import REACHED, Kind, Limits
from ..model.structure import Structure
from ..numerics import Array

EVENT_NAMES = {Kind.CRACK: "crack", Kind.YIELD: "yield", Kind.CAP: "yield", Kind.SHEAR: "shear", Kind.AXIAL: "axial"}
_ORDER = ("crack", "yield", "shear", "axial")

COMPLETE = "max_drift"


@dataclass(frozen=True, eq=False)
class State:
    """The base shear and the floors' sway since gravity, both along the push, and the end forces."""

    load: float
    sway: Array
    forces: Array


@dataclass(frozen=True)
class Event:
    position: float
    step: int
    end: int
    name: str

    @property
    def member(self) -> int:
        return self.end // 2


@dataclass(frozen=True, eq=False)
class History:
    """Step 0 is the state under gravity."""

    direction: str
    structure: Structure
    limits: Limits
    states: list[State]
    stop_reason: str  # max_drift, gravity, no_convergence or solver_died
    detail: str = ""

    @property
    def complete(self) -> bool:
        return self.stop_reason == COMPLETE

    @cached_property
    def load(self) -> Array:
        return np.array([state.load for state in self.states])

    @cached_property
    def sway(self) -> Array:
        return np.array([state.sway for state in self.states]).reshape(-1, len(self.structure.heights))

    @cached_property
    def drifts(self) -> Array:
        return self.structure.drifts(self.sway)

    @cached_property
    def forces(self) -> Array:
        return np.array([state.forces for state in self.states]).reshape(-1, 2 * len(self.structure.members), 3)

    @cached_property
    def events(self) -> list[Event]:
        """The first crack, yield, shear and axial event of each member end, in order."""
        limits, first = self.limits, dict[tuple[int, str], Event]()
        waiting = np.ones(len(limits.rows), dtype=bool)
        recent: list[Array] = []
        for step, state in enumerate(self.states):
            recent = [*recent[-2:], limits.excess(state.forces)]
            for row in np.flatnonzero(waiting & (recent[-1] >= -REACHED)):
                waiting[row] = False
                position = self._within_step(step, [excess[row] for excess in recent])
                end, kind = int(limits.end[row]), Kind(limits.kind[row])
                for each in (end, end + 1) if kind == Kind.CAP else (end,):
                    event = Event(position, step, each, EVENT_NAMES[kind])
                    if position < first.setdefault((each, event.name), event).position:
                        first[each, event.name] = event
        return sorted(first.values(), key=lambda event: (event.position, _ORDER.index(event.name), event.end))

    def _within_step(self, step: int, excess: list[float]) -> float:
        """Where a limit was met. Its spring hides how far past it the step would go, so carry the last rate on."""
        if step < 2 or excess[1] <= excess[0]:
            return float(step)
        before, now = np.diff(self.load[step - 2 : step + 1])
        if before <= 0 or now <= 0:
            return float(step)
        return float(step - 1 + np.clip(-excess[1] / (excess[1] - excess[0]) * before / now, 1e-9, 1))

    def largest_excess(self) -> float:
        """The most that any column end or member passes its polygon or cap, as a share of its peak."""
        strengths = self.limits.kind != Kind.CRACK
        return max((float(self.limits.excess(state.forces)[strengths].max()) for state in self.states), default=0.0)


def at(series: Array, position: float) -> Array:
    """A series by step, read between two steps."""
    step = min(int(position), len(series) - 1)
    return series[step] + (position - step) * (series[min(step + 1, len(series) - 1)] - series[step])
