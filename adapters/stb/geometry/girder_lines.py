"""Girders that continue one another in a straight line."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property

from pushover_mn.model.framing.framing import linked
from pushover_mn.model.takedown.plan_lines import PlanLine, meet

from .members import Girder, girder_index

_KINK = 10.0  # mm: the most that a joint may lie off the straight line


@dataclass(frozen=True, eq=False)
class GirderLine:
    pieces: tuple[Girder, ...]

    @cached_property
    def line(self) -> PlanLine:
        return PlanLine(self.pieces[0].line.start, self.pieces[-1].line.end)

    @property
    def first(self) -> Girder:
        return self.pieces[0]

    @property
    def pins(self) -> tuple[bool, bool]:
        return self.pieces[0].pins[0], self.pieces[-1].pins[1]


def continuations(girders: list[Girder]) -> dict[Girder, list[Girder]]:
    """The girders that go straight on from the end of each girder of one floor."""
    index = girder_index(girders)
    return {
        one: [
            other
            for other in index.near(one.line.end)
            if meet(one.line.end, other.line.start)
            and PlanLine(one.line.start, other.line.end).beside(one.line.end) <= _KINK
            if one.line.along(other.line.end) > one.line.length
        ]
        for one in girders
    }


def runs_of(girders: Iterable[Girder], joins: Callable[[Girder, Girder], bool]) -> list[GirderLine]:
    """The girder lines of one floor. ``joins`` says whether a girder and the next are of one line."""
    girders = list(girders)
    following: dict[Girder, Girder] = {}
    followers: set[Girder] = set()
    for one, others in continuations(girders).items():
        if other := next((each for each in others if each not in followers and joins(one, each)), None):
            following[one] = other
            followers.add(other)
    return [GirderLine(tuple(pieces)) for pieces in linked(girders, following)]
