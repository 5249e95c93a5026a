"""The file's members and weights as the takedown's plain floors, and the loads that it puts on them. N and mm."""

from collections import defaultdict
from collections.abc import Collection, Sequence

import shapely

from pushover_mn.model.definition.layout import Point
from pushover_mn.model.takedown.floor import Floor, FloorBeam, FloorSlab
from pushover_mn.model.takedown.plan_lines import NEAR, Index, PlanLine

from ..geometry.girder_lines import GirderLine, runs_of
from ..geometry.members import Girder, StbColumn, girder_index
from ..geometry.modelled import ModelledMembers
from ..geometry.slabs import StbSlab
from .weights import PartWeight

_TOUCHING = 3 * NEAR  # mm: a beam with less of its length at a slab only touches its corner


class Carried:
    """The gravity load on the top of each modelled column, and the whole load along each modelled girder.

    ``weights`` are by level, from the base. Without ``point_loads``, an even load covers each girder's own.
    """

    def __init__(
        self,
        survey: ModelledMembers,
        weights: Sequence[list[PartWeight]],
        modelled: Collection[StbColumn | Girder],
        point_loads: bool = False,
    ) -> None:
        self._survey, self._modelled = survey, modelled
        self.columns: dict[StbColumn, float] = defaultdict(float)
        self.girders: dict[Girder, float] = defaultdict(float)
        self.points: dict[tuple[int, Point], float] = defaultdict(float)  # by level and place
        self.root_moments: dict[Girder, float] = {}  # of unmodelled cantilevers
        self.raised: list[Girder] = []  # those whose even load is more than their real ones
        self.understated: list[Girder] = []  # those whose loads no even one can stand for
        from_above: list[tuple[Point, float]] = []
        for level in reversed(range(len(weights))):
            floor, runs = self._floor(level)
            for at, force in from_above:
                floor.bear(at, force)
            self._put_on(floor, level, runs, weights[level])
            self._read(floor, level, runs, point_loads)
            from_above = floor.passed_down

    def _floor(self, level: int) -> tuple[Floor, dict[FloorBeam, GirderLine]]:
        survey, modelled, columns = self._survey, self._modelled, self._survey.members.columns_under(level)
        posts = [each.at for each in survey.members.columns if each.is_post and each.storey == level - 1]
        footings = [] if level else [each.at for each in survey.footings] + [each.at for each in columns.items]
        under = {each.at: each in modelled for each in sorted(columns.items, key=modelled.__contains__) if level > 0}
        props, on_posts = Index([*under, *footings], lambda at: at), Index(posts, lambda at: at)
        main = girder_index([each for each in survey.girders_on(level) if not each.is_secondary])

        def joins(one: Girder, other: Girder) -> bool:
            joint = one.line.end
            if one.is_secondary != other.is_secondary or (one in modelled) != (other in modelled):
                return False
            return not (props.near(joint) or (one.is_secondary and (main.near(joint) or on_posts.near(joint))))

        runs = {}
        for run in runs_of(survey.girders_on(level), joins):
            at_ends = ([each for each in columns.near(end) if each in modelled] for end in run.line.ends)
            faces = tuple(max((each.reach(run.line) for each in at_end), default=0.0) for at_end in at_ends)
            runs[FloorBeam(run.line, run.first.is_secondary, run.first in modelled, faces)] = run
        return Floor(list(runs), under, posts, footings), runs

    def _put_on(self, floor: Floor, level: int, runs: dict[FloorBeam, GirderLine], weights: list[PartWeight]) -> None:
        beam_of = {piece: beam for beam, run in runs.items() for piece in run.pieces}
        on_slabs: dict[StbSlab, float] = defaultdict(float)
        elsewhere: dict[tuple[Point, PlanLine | None], float] = defaultdict(float)
        for weight in (each for each in weights if each.is_carried and each.load.seismic):
            if isinstance(weight.on, StbSlab) and weight.on.level == level:
                on_slabs[weight.on] += weight.load.seismic
            elif isinstance(weight.on, Girder) and weight.on in beam_of:
                floor.load(beam_of[weight.on], weight.at, weight.load.seismic, weight.along)
            else:
                elsewhere[weight.at, weight.along] += weight.load.seismic
        lines = [shapely.LineString(beam.line.ends) for beam in runs]
        for slab, force in on_slabs.items():
            lengths = shapely.length(shapely.intersection(lines, slab.surround))
            touches = (lengths > _TOUCHING) & shapely.dwithin(lines, slab.outline, NEAR)
            beams = [beam for beam, is_at_slab in zip(runs, touches) if is_at_slab]
            columns = [] if beams else self._survey.members.columns_at(level, slab.outline)
            floor.spread(FloorSlab(slab.corners, slab.points, beams, columns, slab.spans_along), force)
        for (at, along), force in elsewhere.items():
            floor.bear(at, force, along)
        floor.hand_over()

    def _read(self, floor: Floor, level: int, runs: dict[FloorBeam, GirderLine], point_loads: bool) -> None:
        members = self._survey.members
        ends = [end for each in self._survey.girders_on(level) if each in self._modelled for end in each.line.ends]
        joints = Index(ends + [each.at for each in members.columns if each.mark and each.storey == level], lambda p: p)
        for beam, span in floor.spans.items():
            run = runs[beam]
            even, points = floor.with_points(beam, joints) if point_loads else (floor.evenly(beam), [])
            if not point_loads and (even is None or even > span.total):
                (self.understated if even is None else self.raised).append(run.first)
            for at, force in points:
                self.points[level, at] += force
            for piece in run.pieces:
                self.girders[piece] += (span.total if even is None else even) * piece.line.length / run.line.length
        columns = members.columns_under(level).items if level else []
        self.columns |= {each: floor.on_columns[each.at] for each in columns if each in self._modelled}
        self.root_moments |= {runs[beam].first: moment for beam, moment in floor.root_moments.items()}
