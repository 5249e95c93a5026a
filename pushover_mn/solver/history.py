"""A push, step by step, and the events in it, whichever engine made it. A position is a step with a fraction."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

import numpy as np

from ..model.limits.limits import REACHED, HingePlace, LimitKind, Limits
from ..model.structure.structure import SWAY, TWIST, Basic, Forces, Structure
from ..numerics import Array, Index


class EventName(StrEnum):
    """What happens to a member. Events at one position are listed in this order."""

    CRACK = "crack"
    YIELD = "yield"
    SHEAR = "shear"
    AXIAL = "axial"

    @property
    def is_failure(self) -> bool:
        return self is not EventName.CRACK


class StopReason(StrEnum):
    MAX_DRIFT = "max_drift"  # the push is complete
    GRAVITY = "gravity"  # the gravity load is not carried
    NO_CONVERGENCE = "no_convergence"
    SOLVER_DIED = "solver_died"


@dataclass(frozen=True, eq=False)
class State:
    load: float  # the base shear along the push
    floors: Array  # by floor, U, V and θ since gravity
    basic: Array  # by member, its basic forces
    gravity: float = 1.0  # the share of the gravity load, which is less only where that was not carried

    def towards(self, other: "State", share: float) -> "State":
        """A state between two. The limits are convex, so it is within them if both are."""
        return State(
            self.load + share * (other.load - self.load),
            self.floors + share * (other.floors - self.floors),
            self.basic + share * (other.basic - self.basic),
        )


@dataclass(frozen=True)
class Stop:
    """An engine's last message."""

    reason: StopReason
    detail: str = ""


@dataclass(frozen=True)
class Event:
    position: float
    step: int
    member: int
    place: HingePlace
    name: EventName


@dataclass(frozen=True, eq=False)
class History:
    """One push. Step 0 is the state under gravity. Every series has the step as its first axis."""

    direction: str
    structure: Structure
    limits: Limits
    states: list[State]
    stop_reason: StopReason
    detail: str = ""

    @property
    def complete(self) -> bool:
        return self.stop_reason is StopReason.MAX_DRIFT

    @cached_property
    def load(self) -> Array:
        return np.array([state.load for state in self.states], dtype=float)

    @cached_property
    def floors(self) -> Array:
        return np.array([state.floors for state in self.states]).reshape(-1, len(self.structure.heights), 3)

    @cached_property
    def sway(self) -> Array:
        """The displacement of each floor's mass centre along the push."""
        return self.floors[..., SWAY] @ self.structure.vector(self.direction)

    @property
    def twist(self) -> Array:
        return self.floors[..., TWIST]

    @cached_property
    def drifts(self) -> Array:
        return self.structure.drifts(self.floors, self.direction)

    @cached_property
    def basic(self) -> Array:
        return np.array([state.basic for state in self.states]).reshape(-1, len(self.structure.members), len(Basic))

    @cached_property
    def forces(self) -> Forces:
        return self.structure.forces(self.basic, np.array([state.gravity for state in self.states]))

    @cached_property
    def _nearness(self) -> list[Array]:
        """The excess over the nearest row of each group of limits, by step and member."""
        return [group.worst(self.basic) for group in self.limits.groups] if self.states else []

    @cached_property
    def events(self) -> list[Event]:
        """The first crack, yield, shear and axial event at each place of each member, in order."""
        first: dict[tuple[int, HingePlace, EventName], Event] = {}
        for group, excess in zip(self.limits.groups, self._nearness):
            reached = excess >= -REACHED
            which = np.flatnonzero(reached.any(axis=0))
            steps = reached[:, which].argmax(axis=0)
            positions = self._within_step(steps, excess[:, which])
            name = EventName.YIELD if group.kind == LimitKind.CAP else EventName[group.kind.name]
            places = (HingePlace.START, HingePlace.END) if group.kind == LimitKind.CAP else (group.place,)
            for member, step, position in zip(group.members[which].tolist(), steps.tolist(), positions.tolist()):
                for place in places:
                    earlier = first.get((member, place, name))
                    if earlier is None or position < earlier.position:
                        first[member, place, name] = Event(position, step, member, place, name)
        order = list(EventName)
        return sorted(first.values(), key=lambda e: (e.position, order.index(e.name), e.member, e.place))

    @cached_property
    def failures(self) -> list[Event]:
        """The events other than cracks."""
        return [event for event in self.events if event.name.is_failure]

    @cached_property
    def shear_failures(self) -> list[Event]:
        return [event for event in self.events if event.name is EventName.SHEAR]

    def _within_step(self, steps: Index, excess: Array) -> Array:
        """The position at which each limit was met, by the last rate. Its spring hides how far the step would go."""
        each, last, second_last = np.arange(len(steps)), np.maximum(steps - 1, 0), np.maximum(steps - 2, 0)
        gap, closed = -excess[last, each], excess[last, each] - excess[second_last, each]
        gained, gained_before = self.load[steps] - self.load[last], self.load[last] - self.load[second_last]
        rising = (closed > 0) & (gained > 0) & (gained_before > 0)
        share = np.divide(gap * gained_before, closed * gained, out=np.ones(len(steps)), where=rising)
        return steps - 1 + np.clip(share, 1e-9, 1)

    def event_place(self, event: Event) -> str:
        return "span" if event.place == HingePlace.SPAN else self.structure.members[event.member].end_names[event.place]

    def largest_excess(self) -> float:
        """The most that any member passes a strength, as a share of its peak."""
        found = (each.max() for group, each in zip(self.limits.groups, self._nearness) if group.kind != LimitKind.CRACK)
        return float(max(found, default=0.0))


def at(series: Array, position: float) -> Array:
    """A series by step, read between two steps."""
    step = min(int(position), len(series) - 1)
    return series[step] + (position - step) * (series[min(step + 1, len(series) - 1)] - series[step])
