"""The beams of one floor as a net in plan, and the bays that they enclose. Lengths are in mm."""

import cmath
import itertools
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

from ..definition.layout import Point
from ..definition.plan_points import PlanPoints
from .plan_lines import Index, PlanLine
from .polygons import cross

STRAIGHT = 0.003  # the sine of the greatest kink in a straight side: 10 mm in a few metres


class Edge(NamedTuple):
    """A piece of one of the lines, between two neighbouring nodes."""

    nodes: tuple[int, int]
    line: int
    offset: float  # from the line's start
    length: float


class Step(NamedTuple):
    edge: int
    forwards: bool


@dataclass(frozen=True, eq=False)
class Side:
    """Edges in a straight line, with the bay that they bound on their left."""

    steps: list[Step]
    start: complex
    end: complex

    @cached_property
    def unit(self) -> complex:
        return (self.end - self.start) / abs(self.end - self.start)


class BeamGrid:
    """The lines are divided where they meet, and at ``props``. Where two lie in one place, the first holds."""

    def __init__(self, lines: Sequence[PlanLine], props: Sequence[Point]) -> None:
        self.places = places = PlanPoints(())
        self.props = {places.number(at) for at in props}
        ends = {k: (places.number(line.start), places.number(line.end)) for k, line in enumerate(lines)}
        ends = {k: pair for k, pair in ends.items() if pair[0] != pair[1]}
        places.crossings(list(ends.values()))
        self.nodes = [complex(*point) for point in places.points]
        edges: dict[frozenset[int], Edge] = {}
        for k, (start, end) in ends.items():
            for a, b in itertools.pairwise(places.along(start, end, list(range(len(self.nodes))))):
                offset, far = (abs(self.nodes[node] - self.nodes[start]) for node in (a, b))
                edges.setdefault(frozenset((a, b)), Edge((a, b), k, offset, far - offset))
        self.edges = list(edges.values())
        self.lines = [PlanLine(places.points[a], places.points[b]) for (a, b), *_ in self.edges]
        self.index = Index(range(len(self.edges)), self.lines.__getitem__)
        self.distance_ahead, self.unit, self.passes = (
            cache(self._distance_ahead),
            cache(self._unit),
            cache(self._passes),
        )
        self.leaving: dict[int, list[Step]] = defaultdict(list)
        for k, edge in enumerate(self.edges):
            self.leaving[edge.nodes[0]].append(Step(k, True))
            self.leaving[edge.nodes[1]].append(Step(k, False))

    def ends(self, step: Step) -> tuple[int, int]:
        start, end = self.edges[step.edge].nodes
        return (start, end) if step.forwards else (end, start)

    def _unit(self, step: Step) -> complex:
        start, end = self.ends(step)
        run = self.nodes[end] - self.nodes[start]
        return run / abs(run)

    def are_opposite(self, one: Step, other: Step) -> bool:
        """Whether two edges that leave one node are in line."""
        return abs(self.unit(one) + self.unit(other)) < STRAIGHT

    def _passes(self, step: Step) -> bool:
        """Whether an edge goes straight on behind the node that it leaves."""
        return any(self.are_opposite(step, other) for other in self.leaving[self.ends(step)[0]])

    def rings(self) -> Iterator[list[Side]]:
        """The sides round each bay, anticlockwise; and those round the outside, clockwise."""
        onward = {}
        for steps in self.leaving.values():
            around = sorted(steps, key=lambda step: cmath.phase(self.unit(step)) % math.tau)
            for k, step in enumerate(around):
                onward[Step(step.edge, not step.forwards)] = around[k - 1]  # the sharpest turn to the left
        while onward:
            step, ring = next(iter(onward)), []
            while step in onward:
                ring.append(step)
                step = onward.pop(step)
            yield self._sides(ring)

    def _sides(self, ring: list[Step]) -> list[Side]:
        units = [self.unit(step) for step in ring]
        firsts = [k for k, unit in enumerate(units) if abs(unit - units[k - 1]) > STRAIGHT]
        runs = [(ring + ring)[a:b] for a, b in zip(firsts, [*firsts[1:], firsts[0] + len(ring)])]
        return [Side(run, self.nodes[self.ends(run[0])[0]], self.nodes[self.ends(run[-1])[1]]) for run in runs]

    def _distance_ahead(self, point: complex, direction: complex) -> float:
        """The distance from a point to the first beam in this direction; infinite where there is none."""
        found = math.inf
        for start, run in self._runs:
            if (
                abs(turn := cross(direction, run)) > 1e-6
                and -1e-9 <= cross(start - point, direction) / turn <= 1 + 1e-9
            ):
                ahead = cross(start - point, run) / turn
                found = ahead if 1.0 < ahead < found else found
        return found

    @cached_property
    def _runs(self) -> list[tuple[complex, complex]]:
        return [(self.nodes[a], self.nodes[b] - self.nodes[a]) for (a, b), *_ in self.edges]
