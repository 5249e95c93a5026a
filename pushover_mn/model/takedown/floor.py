"""From the weights on one floor to loads on its modelled members. N and mm.

Each part of a slab bears on its nearest beam. A beam that is not modelled, being secondary, of steel or across a plane
frame, passes its load to its two ends as a simple beam does. A column that is not modelled passes it down.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from ...numerics import Array
from ..definition.layout import Point
from .plan_lines import EQUALLY_NEAR, NEAR, Index, PlanLine, rounded
from .spans import LoadedSpan, Patch

_MOST_HANDOVERS = 8  # from one unmodelled beam to another
_ON_LINE = 10.0  # mm
_LEAST_PIECE = 100.0  # mm of girder, from a column's face to a point load
_ACROSS = 0.7  # the sine of the least angle at which a beam carries a one-way slab


@dataclass(frozen=True, eq=False)
class FloorBeam:
    line: PlanLine  # from one support to the next
    is_secondary: bool
    is_modelled: bool
    faces: tuple[float, ...]  # from each end to the face of a modelled column there


@dataclass(frozen=True, eq=False)
class FloorSlab:
    corners: list[Point]
    points: Array  # rows of (x, y), spread evenly over it
    beams: list[FloorBeam]  # those under it or along its edges
    columns: list[Point]  # likewise
    spans_along: float | None  # the direction of a one-way slab, in degrees


class Floor:
    """``columns`` stand under it, each with whether it is modelled. ``posts`` are never modelled."""

    def __init__(
        self, beams: list[FloorBeam], columns: dict[Point, bool], posts: list[Point], footings: list[Point]
    ) -> None:
        self._beams, self._is_modelled = Index(beams, lambda beam: beam.line), columns
        self._columns, self._posts, self._footings = (Index(at, lambda at: at) for at in (columns, posts, footings))
        self._reactions: dict[FloorBeam, list[float]] = defaultdict(lambda: [0.0, 0.0])
        self.spans: dict[FloorBeam, LoadedSpan] = {}  # the loads on the modelled beams
        self.on_columns: dict[Point, float] = defaultdict(float)  # on the modelled ones
        self.passed_down: list[tuple[Point, float]] = []
        self.root_moments: dict[FloorBeam, float] = defaultdict(float)  # of the cantilevers that are not modelled

    def bear(self, at: Point, force: float, along: PlanLine | None = None) -> None:
        """A load goes to the column at its point, and else to the nearest beam."""
        if self._is_propped(at, force):
            return
        beams = _strongest(self._beams.near(at), _rank) or self._beams.nearest(at)
        for beam in beams:
            self.load(beam, at, force / len(beams), along)
        if not beams:
            self._on_columns(self._columns.nearest(at), force)

    def load(self, beam: FloorBeam, at: Point, force: float, along: PlanLine | None = None) -> None:
        """``at`` is the load's centre, and ``along`` the stretch that it is spread over, if it is."""
        if not beam.is_modelled:
            for side, share in enumerate(_lever(beam, at)):
                self._reactions[beam][side] += share * force
        elif along is None:
            self._span(beam).points[_distance(beam, at)] += force
        else:
            self._span(beam).patches[Patch(*sorted(_distance(beam, end) for end in along.ends))] += force

    def spread(self, slab: FloorSlab, force: float) -> None:
        beams = slab.beams
        if (way := slab.spans_along) is not None:
            beams = [beam for beam in beams if abs(np.sin(np.radians(beam.line.angle - way))) > _ACROSS] or beams
        lines = [beam.line for beam in beams] or [PlanLine(at, at) for at in slab.columns]
        if not lines:
            self.bear(Point(*slab.points.mean(axis=0).tolist()), force)
            return
        distances = np.array([line.distances(slab.points) for line in lines])
        nearest = distances <= distances.min(axis=0) + EQUALLY_NEAR
        shares = nearest / nearest.sum(axis=0) / len(slab.points)  # a row for each member, and a column for each point
        for k, share in enumerate(shares):
            if share.any() and beams:
                centre = Point(*(share @ slab.points / share.sum()).tolist())
                self.load(beams[k], centre, force * float(share.sum()), _stretch(beams[k], centre, slab.corners))
            elif share.any():
                self._is_propped(slab.columns[k], force * float(share.sum()))

    def hand_over(self) -> None:
        """The last step, once all is on the floor: the beams that are not modelled pass their loads on."""
        for beam, reactions in self._reactions.items():
            self._hand_over(beam, reactions, ())

    def with_points(self, beam: FloorBeam, joints: Index[Point]) -> tuple[float, list[tuple[Point, float]]]:
        """A beam's whole even load, and its point loads. One that is near a joint of the model moves onto it."""
        span, line = self.spans[beam], beam.line
        points, even = span.as_points_and_even_load()
        in_span: dict[float, float] = defaultdict(float)
        for distance, force in points.items():
            if span.clear.start <= distance <= span.clear.stop:
                in_span[_clear_of_faces(span, distance)] += force
            else:
                self._is_propped(line.start if distance < span.clear.start else line.end, force)
        places = {round(line.along(at), 1): at for at in joints.near(line, _ON_LINE)}
        inner = [each for each in places if span.clear.start - _ON_LINE <= each <= span.clear.stop + _ON_LINE]
        placed = []
        for distance, force in _merged(in_span):
            nearest = min(inner, key=lambda each: abs(each - distance), default=math.inf)
            placed.append((places[nearest] if abs(nearest - distance) <= NEAR else rounded(line.at(distance)), force))
        return even, placed

    def evenly(self, beam: FloorBeam) -> float | None:
        """A beam's whole load, as an even one that covers it; None where none can. Its columns give up the excess."""
        span = self.spans[beam]
        force, total = span.as_even_load(), span.total
        if force <= total:
            return force
        props = [[at for at in self._columns.near(end) if self._is_modelled[at]] for end in beam.line.ends]
        if not all(props):
            return None
        for columns, reaction in zip(props, (total - span.end_reaction, span.end_reaction)):
            self.on_columns[columns[0]] += reaction - force / 2
        return force

    def _is_propped(self, at: Point, force: float) -> bool:
        """Whether a column or a footing stands here. If so, it takes the force."""
        columns = self._columns.near(at)
        self._on_columns(sorted(columns, key=lambda each: not self._is_modelled[each])[:1], force)
        return bool(columns or self._footings.near(at))

    def _on_columns(self, columns: list[Point], force: float) -> None:
        for at in columns:
            if self._is_modelled[at]:
                self.on_columns[at] += force / len(columns)
            else:
                self.passed_down.append((at, force / len(columns)))

    def _span(self, beam: FloorBeam) -> LoadedSpan:
        if beam not in self.spans:
            length, (start, end) = round(beam.line.length, 1), beam.faces
            is_buried = start + end > length - 2 * _LEAST_PIECE
            self.spans[beam] = LoadedSpan(length, Patch(0.0, length) if is_buried else Patch(start, length - end))
        return self.spans[beam]

    def _hand_over(self, beam: FloorBeam, reactions: list[float], came_by: tuple[FloorBeam, ...]) -> None:
        """The reactions go to what holds each end. A cantilever's root takes both."""
        came_by, props = (*came_by, beam), (self._columns, self._footings, self._posts)
        holders = [self._holders(beam, end, came_by) for end in beam.line.ends]
        held = [bool(beams) or any(each.near(end) for each in props) for beams, end in zip(holders, beam.line.ends)]
        if held[0] != held[1]:
            self.root_moments[beam] += reactions[held.index(False)] * beam.line.length
            reactions = [sum(reactions) if is_held else 0.0 for is_held in held]
        for end, beams, force in zip(beam.line.ends, holders, reactions):
            if not force or self._is_propped(end, force):
                continue
            if self._posts.near(end) and not any(each.is_modelled for each in beams):
                self.passed_down.append((self._posts.near(end)[0], force))
                continue
            for holder in beams:
                if holder.is_modelled:
                    self.load(holder, end, force / len(beams))
                else:
                    self._hand_over(holder, [share * force / len(beams) for share in _lever(holder, end)], came_by)
            if not beams:
                self._on_columns(self._columns.nearest(end), force)

    def _holders(self, beam: FloorBeam, end: Point, came_by: tuple[FloorBeam, ...]) -> list[FloorBeam]:
        if len(came_by) > _MOST_HANDOVERS:
            return []
        others = [each for each in self._beams.near(end) if each not in came_by and _rank(each) >= _rank(beam)]
        return _strongest(others, lambda each: 2 * _rank(each) + each.line.passes(end))


def _rank(beam: FloorBeam) -> int:
    return 0 if beam.is_secondary else 1


def _strongest(beams: list[FloorBeam], rank: Callable[[FloorBeam], int]) -> list[FloorBeam]:
    best = max(map(rank, beams), default=0)
    return [beam for beam in beams if rank(beam) == best]


def _distance(beam: FloorBeam, at: Point) -> float:
    """The distance from the beam's start to its point nearest to this one."""
    return round(min(max(beam.line.along(at), 0.0), beam.line.length), 1)


def _stretch(beam: FloorBeam, centre: Point, corners: Iterable[Point]) -> PlanLine:
    """The longest part of the girder that lies beside a slab, and has its middle at this centre."""
    middle, beside = _distance(beam, centre), [_distance(beam, each) for each in corners]
    half = max(min(middle - min(beside), max(beside) - middle), 0.0)
    return PlanLine(beam.line.at(middle - half), beam.line.at(middle + half))


def _clear_of_faces(span: LoadedSpan, distance: float) -> float:
    """A load at a column's very face would leave a piece of girder with no length."""
    first = span.clear.start + _LEAST_PIECE if span.clear.start > 0 else 0.0
    last = span.clear.stop - _LEAST_PIECE if span.clear.stop < span.length else span.length
    return min(max(distance, first), last)


def _merged(points: dict[float, float]) -> list[tuple[float, float]]:
    """The loads, with each row of close ones joined at its centre, which keeps the reactions."""
    rows: list[list[float]] = []
    for distance in sorted(points):
        if rows and distance - rows[-1][-1] < NEAR:
            rows[-1].append(distance)
        else:
            rows.append([distance])
    merged = []
    for row in rows:
        forces = np.array([points[each] for each in row])
        if forces.any():
            merged.append((float(np.average(row, weights=np.abs(forces))), float(forces.sum())))
    return merged


def _lever(beam: FloorBeam, at: Point) -> tuple[float, float]:
    """The shares of a load at this point that a simple beam's start and end take."""
    far = min(max(beam.line.along(at) / beam.line.length, 0.0), 1.0)
    return 1 - far, far
