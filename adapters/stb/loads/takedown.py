"""From the weights on each floor to loads on the modelled members. N and mm.

Each part of a slab bears on its nearest beam. A beam that is not modelled, being secondary, of steel or across a plane
frame, passes its load to its two ends as a simple beam does. A column that is not modelled passes it down.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np
import shapely

from pushover_mn.model.definition.layout import Point

from ..geometry.girder_lines import GirderLine, runs_of
from ..geometry.members import Girder, StbColumn, column_index, girder_index
from ..geometry.modelled import ModelledMembers
from ..geometry.slabs import StbSlab
from ..plan import NEAR, Index, PlanLine, rounded
from .spans import LoadedSpan, Patch
from .weights import PartWeight

_MOST_HANDOVERS = 8  # from one unmodelled beam to another
_TOUCHING = 3 * NEAR  # mm: a beam with less of its length at a slab only touches its corner
_EQUALLY_NEAR = 1.0  # mm
_ON_LINE = 10.0  # mm
_LEAST_PIECE = 100.0  # mm of girder, from a column's face to a point load
_ACROSS = 0.7  # the sine of the least angle at which a beam carries a one-way slab


@dataclass
class Carried:
    """The gravity load on the top of each modelled column, and the whole load along each modelled girder."""

    columns: dict[StbColumn, float] = field(default_factory=lambda: defaultdict(float))
    girders: dict[Girder, float] = field(default_factory=lambda: defaultdict(float))
    points: dict[tuple[int, Point], float] = field(default_factory=lambda: defaultdict(float))  # by level and place
    root_moments: dict[Girder, float] = field(default_factory=lambda: defaultdict(float))  # of unmodelled cantilevers
    raised: list[Girder] = field(default_factory=list)  # those whose even load is more than their real ones
    understated: list[Girder] = field(default_factory=list)  # those whose loads no even one can stand for


def take_down(
    survey: ModelledMembers,
    weights: Sequence[list[PartWeight]],
    modelled: Collection[StbColumn | Girder],
    *,
    point_loads: bool = False,
) -> Carried:
    """``weights`` are by level, from the base. Without ``point_loads``, an even load covers each girder's own."""
    carried, from_above = Carried(), list[tuple[Point, float]]()
    for level in reversed(range(len(weights))):
        floor = _Floor(survey, level, modelled, carried)
        for at, force in from_above:
            floor.bear(at, force)
        floor.take(weights[level])
        for run, span in floor.spans.items():
            if point_loads:
                floor.place_with_points(run, span)
            else:
                floor.place_evenly(run, span)
        from_above = floor.passed_down
    return carried


class _Floor:
    def __init__(
        self, survey: ModelledMembers, level: int, modelled: Collection[StbColumn | Girder], carried: Carried
    ) -> None:
        self.level, self.modelled, self.carried = level, modelled, carried
        self.spans: dict[GirderLine, LoadedSpan] = {}  # the loads on the modelled girders
        self.passed_down: list[tuple[Point, float]] = []
        self.columns = survey.members.columns_under(level)
        self._posts = column_index(
            [each for each in survey.members.columns if each.is_post and each.storey == level - 1]
        )
        self._standing = column_index([each for each in survey.members.columns if each.mark and each.storey == level])
        self.footings = Index([each.at for each in survey.footings] if level == 0 else [], shapely.Point)
        self._main = girder_index([each for each in survey.girders_on(level) if not each.is_secondary])
        self.runs = Index(runs_of(survey.girders_on(level), self._joins), lambda run: run.line.shape)
        self._run_of = {piece: run for run in self.runs.items for piece in run.pieces}
        self._reactions: dict[GirderLine, list[float]] = defaultdict(lambda: [0.0, 0.0])

    def take(self, weights: list[PartWeight]) -> None:
        on_slabs: dict[StbSlab, float] = defaultdict(float)
        elsewhere: dict[tuple[Point, PlanLine | None], float] = defaultdict(float)
        for weight in (each for each in weights if each.load.gravity):
            if isinstance(weight.on, StbSlab) and weight.on.level == self.level:
                on_slabs[weight.on] += weight.load.gravity
            elif isinstance(weight.on, Girder) and weight.on in self._run_of:
                self._load(self._run_of[weight.on], weight.at, weight.load.gravity, weight.along)
            else:
                elsewhere[weight.at, weight.along] += weight.load.gravity
        for slab, force in on_slabs.items():
            self._spread(slab, force)
        for (at, along), force in elsewhere.items():
            self.bear(at, force, along)
        for run, reactions in self._reactions.items():
            self._hand_over(run, reactions, ())

    def bear(self, at: Point, force: float, along: PlanLine | None = None) -> None:
        """On the column at this point, else on the nearest beam."""
        if self._is_propped(at, force):
            return
        runs = _strongest(self.runs.near(at), self._rank) or self.runs.nearest(at)
        for run in runs:
            self._load(run, at, force / len(runs), along)
        if not runs:
            self._on_nearest_columns(at, force)

    def place_with_points(self, run: GirderLine, span: LoadedSpan) -> None:
        points, spread = span.as_points_and_even_load()
        self._along(run, spread)
        in_span: dict[float, float] = defaultdict(float)
        for distance, force in points.items():
            if span.clear.start <= distance <= span.clear.stop:
                in_span[_clear_of_faces(span, distance)] += force
            else:
                self._is_propped(run.line.start if distance < span.clear.start else run.line.end, force)
        joints = self._joints_along(run, span) if in_span else {}
        for distance, force in _merged(in_span):
            nearest = min(joints, key=lambda each: abs(each - distance), default=math.inf)
            at = joints[nearest] if abs(nearest - distance) <= NEAR else rounded(run.line.at(distance))
            self.carried.points[self.level, at] += force

    def _joints_along(self, run: GirderLine, span: LoadedSpan) -> dict[float, Point]:
        """Where the model divides the girder already, by distance. A load that is near one joins it."""
        ends = [end for each in self._main.near(run.line.shape) if each in self.modelled for end in each.line.ends]
        places = ends + [each.at for each in self._standing.near(run.line.shape)]
        found = {
            round(run.line.along(at), 1): at for at in places if run.line.shape.distance(shapely.Point(at)) < _ON_LINE
        }
        return {
            distance: at
            for distance, at in found.items()
            if span.clear.start - _ON_LINE <= distance <= span.clear.stop + _ON_LINE
        }

    def place_evenly(self, run: GirderLine, span: LoadedSpan) -> None:
        """What the girder is given beyond its real load comes off its columns, which so keep their real forces."""
        force, total = span.as_even_load(), span.total
        props = [column for end in run.line.ends for column in self._modelled_columns(end)[:1]]
        if force > total and len(props) == len(run.line.ends):
            self.carried.raised.append(run.first)
            for column, reaction in zip(props, (total - span.end_reaction, span.end_reaction)):
                self.carried.columns[column] += reaction - force / 2
        elif force > total:
            self.carried.understated.append(run.first)
            force = total
        self._along(run, force)

    def _modelled_columns(self, at: Point) -> list[StbColumn]:
        return [each for each in self.columns.near(at) if each in self.modelled]

    def _rank(self, run: GirderLine) -> int:
        return 0 if run.first.is_secondary else 1

    def _joins(self, one: Girder, other: Girder) -> bool:
        joint = one.line.end
        if one.is_secondary != other.is_secondary or (one in self.modelled) != (other in self.modelled):
            return False
        return not (self._has_prop(joint) or (one.is_secondary and (self._main.near(joint) or self._posts.near(joint))))

    def _has_prop(self, at: Point) -> bool:
        return bool(self.columns.near(at) or self.footings.near(at))

    def _is_propped(self, at: Point, force: float) -> bool:
        """Whether a column or a footing stands here. If so, it takes the force."""
        columns = self.columns.near(at)
        if columns and self.level > 0:
            self._on_column(next((each for each in columns if each in self.modelled), columns[0]), force)
        return bool(columns or self.footings.near(at))

    def _on_column(self, column: StbColumn, force: float) -> None:
        if column in self.modelled:
            self.carried.columns[column] += force
        else:
            self.passed_down.append((column.at, force))

    def _on_nearest_columns(self, at: Point, force: float) -> None:
        columns = self.columns.nearest(at) if self.level > 0 else []
        for column in columns:
            self._on_column(column, force / len(columns))

    def _load(self, run: GirderLine, at: Point, force: float, along: PlanLine | None = None) -> None:
        """``at`` is its centre, and ``along`` the stretch that it is spread over, if it is."""
        if run.first not in self.modelled:
            for side, share in enumerate(_lever(run, at)):
                self._reactions[run][side] += share * force
        elif along is None:
            self._span(run).points[_distance(run, at)] += force
        else:
            self._span(run).patches[Patch(*sorted(_distance(run, end) for end in along.ends))] += force

    def _span(self, run: GirderLine) -> LoadedSpan:
        if run not in self.spans:
            line, length = run.line, round(run.line.length, 1)
            start, end = (
                max((each.reach(line) for each in self._modelled_columns(at)), default=0.0) for at in line.ends
            )
            is_buried = start + end > length - 2 * _LEAST_PIECE
            self.spans[run] = LoadedSpan(length, Patch(0.0, length) if is_buried else Patch(start, length - end))
        return self.spans[run]

    def _along(self, run: GirderLine, force: float) -> None:
        for piece in run.pieces:
            self.carried.girders[piece] += force * piece.line.length / run.line.length

    def _spread(self, slab: StbSlab, force: float) -> None:
        near = self.runs.near(slab.outline)
        lengths = shapely.length(shapely.intersection([run.line.shape for run in near], slab.surround))
        runs = [run for run, length in zip(near, lengths) if length > _TOUCHING]
        if slab.spans_along is not None:
            runs = [run for run in runs if abs(np.sin(np.radians(run.line.angle - slab.spans_along))) > _ACROSS] or runs
        columns = [] if runs else self.columns.near(slab.outline)
        lines = [run.line for run in runs] + [PlanLine(column.at, column.at) for column in columns]
        if not lines:
            self.bear(Point(*slab.points.mean(axis=0).tolist()), force)
            return
        distances = np.array([line.distances(slab.points) for line in lines])
        nearest = distances <= distances.min(axis=0) + _EQUALLY_NEAR
        shares = nearest / nearest.sum(axis=0) / len(slab.points)  # a row for each member, and a column for each point
        for k, share in enumerate(shares):
            if share.any() and runs:
                centre = Point(*(share @ slab.points / share.sum()).tolist())
                self._load(runs[k], centre, force * float(share.sum()), _stretch(runs[k], centre, slab.corners))
            elif share.any():
                self._is_propped(columns[k].at, force * float(share.sum()))

    def _hand_over(self, run: GirderLine, reactions: list[float], came_by: tuple[GirderLine, ...]) -> None:
        """To what holds each end. A cantilever's root takes both."""
        came_by = (*came_by, run)
        holders = [self._holders(run, end, came_by) for end in run.line.ends]
        held = [bool(runs or self._has_prop(end) or self._posts.near(end)) for runs, end in zip(holders, run.line.ends)]
        if held[0] != held[1]:
            self.carried.root_moments[run.first] += reactions[held.index(False)] * run.line.length
            reactions = [sum(reactions) if is_held else 0.0 for is_held in held]
        for end, runs, force in zip(run.line.ends, holders, reactions):
            if not force or self._is_propped(end, force):
                continue
            if self._posts.near(end) and not any(each.first in self.modelled for each in runs):
                self.passed_down.append((self._posts.near(end)[0].at, force))
                continue
            for holder in runs:
                if holder.first in self.modelled:
                    self._load(holder, end, force / len(runs))
                else:
                    self._hand_over(holder, [share * force / len(runs) for share in _lever(holder, end)], came_by)
            if not runs:
                self._on_nearest_columns(end, force)

    def _holders(self, run: GirderLine, end: Point, came_by: tuple[GirderLine, ...]) -> list[GirderLine]:
        if len(came_by) > _MOST_HANDOVERS:
            return []
        others = [each for each in self.runs.near(end) if each not in came_by and self._rank(each) >= self._rank(run)]
        return _strongest(others, lambda each: 2 * self._rank(each) + each.line.passes(end))


def _strongest(runs: list[GirderLine], rank: Callable[[GirderLine], int]) -> list[GirderLine]:
    best = max(map(rank, runs), default=0)
    return [run for run in runs if rank(run) == best]


def _distance(run: GirderLine, at: Point) -> float:
    """From its start to its nearest point."""
    return round(min(max(run.line.along(at), 0.0), run.line.length), 1)


def _stretch(run: GirderLine, centre: Point, corners: Iterable[Point]) -> PlanLine:
    """The longest part of the girder that lies beside a slab, and has its middle at this centre."""
    middle, beside = _distance(run, centre), [_distance(run, each) for each in corners]
    half = max(min(middle - min(beside), max(beside) - middle), 0.0)
    return PlanLine(run.line.at(middle - half), run.line.at(middle + half))


def _clear_of_faces(span: LoadedSpan, distance: float) -> float:
    """A load at a column's very face would leave a piece of girder with no length."""
    first = span.clear.start + _LEAST_PIECE if span.clear.start > 0 else 0.0
    last = span.clear.stop - _LEAST_PIECE if span.clear.stop < span.length else span.length
    return min(max(distance, first), last)


def _merged(points: dict[float, float]) -> list[tuple[float, float]]:
    """Each row of loads that lie close together becomes one at their centre, which keeps the reactions."""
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


def _lever(run: GirderLine, at: Point) -> tuple[float, float]:
    """The shares of a load at this point that a simple beam's start and end take."""
    far = min(max(run.line.along(at) / run.line.length, 0.0), 1.0)
    return 1 - far, far
