"""From the weights on each floor to loads on the modelled members. N and mm.

Each part of a slab bears on its nearest beam. A beam that is not modelled, being secondary, of steel or across a plane
frame, passes its load to its two ends as a simple beam does. A column that is not modelled passes it down.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field

import numpy as np
import shapely

from pushover_mn.model.layout import Point

from .members import Column, Girder, girder_index
from .plan import NEAR, Index, Line
from .runs import Run, runs_of
from .slabs import Slab
from .survey import Survey
from .weights import Weight

_MOST_HANDOVERS = 8  # from one unmodelled beam to another
_TOUCHING = 3 * NEAR  # mm: a beam with less of its length at a slab only touches its corner
_EQUALLY_NEAR = 1.0  # mm
_LEAST_PIECE = 700.0  # mm, from a girder's end to a point load
_SAME_LOAD = 200.0  # mm: point loads that are nearer become one
_ACROSS = 0.7  # the sine of the least angle at which a beam carries a one-way slab


@dataclass
class Carried:
    """The gravity load on the top of each modelled column, and the whole load along each modelled girder."""

    columns: dict[Column, float] = field(default_factory=lambda: defaultdict(float))
    girders: dict[Girder, float] = field(default_factory=lambda: defaultdict(float))
    points: dict[tuple[int, Point], float] = field(default_factory=lambda: defaultdict(float))  # by level and place


def take_down(
    survey: Survey, weights: Sequence[list[Weight]], modelled: Collection[Column | Girder], *, point_loads: bool = False
) -> Carried:
    """``weights`` are by level, from the base. Without ``point_loads``, every load is spread along its girder."""
    carried, from_above = Carried(), list[tuple[Point, float]]()
    for level in reversed(range(len(weights))):
        floor = _Floor(survey, level, modelled, carried, point_loads)
        for at, force in from_above:
            floor.bear(at, force, concentrated=True)
        floor.take(weights[level])
        from_above = floor.passed_down
    return carried


class _Floor:
    def __init__(
        self, survey: Survey, level: int, modelled: Collection[Column | Girder], carried: Carried, point_loads: bool
    ) -> None:
        self.level, self.modelled, self.carried, self.point_loads = level, modelled, carried, point_loads
        self.passed_down: list[tuple[Point, float]] = []
        self.columns = survey.members.columns_under(level)
        self.footings = Index([each.at for each in survey.footings] if level == 0 else [], shapely.Point)
        self._main = girder_index([each for each in survey.girders_on(level) if not each.is_secondary])
        self.runs = Index(runs_of(survey.girders_on(level), self._joins), lambda run: run.line.shape)
        self._run_of = {piece: run for run in self.runs.items for piece in run.pieces}
        self._reactions: dict[Run, list[float]] = defaultdict(lambda: [0.0, 0.0])

    def take(self, weights: list[Weight]) -> None:
        on_slabs: dict[Slab, float] = defaultdict(float)
        at_points: dict[Point, float] = defaultdict(float)
        for weight in weights:
            if isinstance(weight.on, Slab) and weight.on.level == self.level:
                on_slabs[weight.on] += weight.load.gravity
            elif isinstance(weight.on, Girder) and weight.on in self._run_of:
                self._load(self._run_of[weight.on], weight.at, weight.load.gravity)
            else:
                at_points[weight.at] += weight.load.gravity
        for slab, force in on_slabs.items():
            self._spread(slab, force)
        for at, force in at_points.items():
            self.bear(at, force)
        for run, reactions in self._reactions.items():
            self._hand_over(run, reactions, ())

    def bear(self, at: Point, force: float, *, concentrated: bool = False) -> None:
        """On the column at this point, else on the nearest beam."""
        if self._is_propped(at, force):
            return
        runs = _strongest(self.runs.near(at), self._rank) or self.runs.nearest(at)
        for run in runs:
            take = self._at_point if concentrated and run.first in self.modelled else self._load
            take(run, at, force / len(runs))
        if not runs:
            self._on_nearest_columns(at, force)

    def _rank(self, run: Run) -> int:
        return 0 if run.first.is_secondary else 1

    def _joins(self, one: Girder, other: Girder) -> bool:
        joint = one.line.end
        if one.is_secondary != other.is_secondary or (one in self.modelled) != (other in self.modelled):
            return False
        return not (
            self.columns.near(joint) or self.footings.near(joint) or (one.is_secondary and self._main.near(joint))
        )

    def _is_propped(self, at: Point, force: float) -> bool:
        """Whether a column or a footing stands here. If so, it takes the force."""
        columns = self.columns.near(at)
        if columns and self.level > 0:
            self._on_column(next((each for each in columns if each in self.modelled), columns[0]), force)
        return bool(columns or self.footings.near(at))

    def _on_column(self, column: Column, force: float) -> None:
        if column in self.modelled:
            self.carried.columns[column] += force
        else:
            self.passed_down.append((column.at, force))

    def _on_nearest_columns(self, at: Point, force: float) -> None:
        columns = self.columns.nearest(at) if self.level > 0 else []
        for column in columns:
            self._on_column(column, force / len(columns))

    def _load(self, run: Run, at: Point, force: float) -> None:
        if run.first in self.modelled:
            self._along(run, force)
        else:
            for side, share in enumerate(_lever(run, at)):
                self._reactions[run][side] += share * force

    def _at_point(self, run: Run, at: Point, force: float) -> None:
        """A load beside the girder's end is spread, since it would leave a stub of girder within the column."""
        distance = run.line.along(at)
        if self.point_loads and _LEAST_PIECE <= distance <= run.line.length - _LEAST_PIECE:
            share, (start, end) = distance / run.line.length, run.line.ends
            place = Point(start.x + share * (end.x - start.x), start.y + share * (end.y - start.y))
            earlier = (each for level, each in self.carried.points if level == self.level)
            on_run = (each for each in earlier if math.dist(each, place) < _SAME_LOAD and run.line.passes(each))
            self.carried.points[self.level, next(on_run, place)] += force
        else:
            self._along(run, force)

    def _along(self, run: Run, force: float) -> None:
        for piece in run.pieces:
            self.carried.girders[piece] += force * piece.line.length / run.line.length

    def _spread(self, slab: Slab, force: float) -> None:
        near = self.runs.near(slab.outline)
        lengths = shapely.length(shapely.intersection([run.line.shape for run in near], slab.surround))
        runs = [run for run, length in zip(near, lengths) if length > _TOUCHING]
        if slab.spans_along is not None:
            runs = [run for run in runs if abs(np.sin(np.radians(run.line.angle - slab.spans_along))) > _ACROSS] or runs
        columns = [] if runs else self.columns.near(slab.outline)
        lines = [run.line for run in runs] + [Line(column.at, column.at) for column in columns]
        if not lines:
            self.bear(Point(*slab.points.mean(axis=0).tolist()), force)
            return
        distances = np.array([line.distances(slab.points) for line in lines])
        nearest = distances <= distances.min(axis=0) + _EQUALLY_NEAR
        shares = nearest / nearest.sum(axis=0) / len(slab.points)  # a row for each member, and a column for each point
        for k, share in enumerate(shares):
            if share.any() and runs:
                self._load(runs[k], Point(*(share @ slab.points / share.sum()).tolist()), force * float(share.sum()))
            elif share.any():
                self._is_propped(columns[k].at, force * float(share.sum()))

    def _hand_over(self, run: Run, reactions: list[float], came_by: tuple[Run, ...]) -> None:
        """To what holds each end. A cantilever's root takes both."""
        came_by = (*came_by, run)
        holders = [self._holders(run, end, came_by) for end in run.line.ends]
        held = [
            bool(runs or self.columns.near(end) or self.footings.near(end)) for runs, end in zip(holders, run.line.ends)
        ]
        if held[0] != held[1]:
            reactions = [sum(reactions) if is_held else 0.0 for is_held in held]
        for end, runs, force in zip(run.line.ends, holders, reactions):
            if not force or self._is_propped(end, force):
                continue
            for holder in runs:
                if holder.first in self.modelled:
                    self._at_point(holder, end, force / len(runs))
                else:
                    self._hand_over(holder, [share * force / len(runs) for share in _lever(holder, end)], came_by)
            if not runs:
                self._on_nearest_columns(end, force)

    def _holders(self, run: Run, end: Point, came_by: tuple[Run, ...]) -> list[Run]:
        if len(came_by) > _MOST_HANDOVERS:
            return []
        others = [each for each in self.runs.near(end) if each not in came_by and self._rank(each) >= self._rank(run)]
        return _strongest(others, lambda each: 2 * self._rank(each) + each.line.passes(end))


def _strongest(runs: list[Run], rank: Callable[[Run], int]) -> list[Run]:
    best = max(map(rank, runs), default=0)
    return [run for run in runs if rank(run) == best]


def _lever(run: Run, at: Point) -> tuple[float, float]:
    """The shares of a load at this point that a simple beam's start and end take."""
    far = min(max(run.line.along(at) / run.line.length, 0.0), 1.0)
    return 1 - far, far
