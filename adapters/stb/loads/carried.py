"""The file's weights, taken down through all of its members to those that are modelled. N and mm."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace

import numpy as np

from pushover_mn.model.definition.layout import Point
from pushover_mn.model.takedown.patches import Patch
from pushover_mn.model.takedown.plan_lines import Index
from pushover_mn.model.takedown.secondary import FloorBeam
from pushover_mn.model.takedown.sharing import AreaLoad, Floor, LineLoad
from pushover_mn.model.takedown.spans import levelled
from pushover_mn.model.takedown.unit_weights import GRAVITY, Load

from ..geometry.girder_lines import GirderLine, runs_of
from ..geometry.members import Girder, StbColumn, girder_index
from ..geometry.modelled import ModelledMembers
from ..geometry.slabs import StbSlab, convex_pieces
from .weights import PartWeight


class TakenDown:
    """The load on the top of each modelled column, and along each modelled girder. ``weights`` are by level.

    A girder that is not modelled, being of steel or across a plane frame, passes its load to its ends as a simple
    beam. A column or post that is not modelled passes its load down, unless ``is_taken`` at the level below.
    """

    def __init__(
        self,
        survey: ModelledMembers,
        weights: Sequence[list[PartWeight]],
        modelled: Collection[StbColumn | Girder],
        is_taken: Callable[[int, LineLoad], bool] = lambda level, load: False,
    ) -> None:
        self._survey, self._modelled = survey, modelled
        self.columns: dict[StbColumn, float] = defaultdict(float)
        self.girders: dict[GirderLine, list[Patch]] = defaultdict(list)
        self.root_moments: dict[Girder, float] = {}  # of the cantilevers that are not modelled
        from_above: list[LineLoad] = []
        for level in reversed(range(len(weights))):
            from_above = [load for load in from_above if not is_taken(level, load)]
            from_above = self._take(level, weights[level], from_above) if weights[level] or from_above else []

    def _take(self, level: int, weights: list[PartWeight], from_above: list[LineLoad]) -> list[LineLoad]:
        """The loads that a level passes down. The modelled members keep the rest."""
        props = self._props(level)
        runs = {FloorBeam(run.line, run.first.is_secondary): run for run in self._runs(level, list(props))}
        floor = Floor(list(runs), list(props))
        on_slabs: dict[StbSlab, float] = defaultdict(float)
        for weight in (each for each in weights if each.is_carried):
            if isinstance(weight.on, StbSlab) and weight.on.level == level:
                on_slabs[weight.on] += weight.load.seismic
            else:
                from_above.append(weight.as_line(weight.load.seismic))
        slabs = floor.carry(load for slab, force in on_slabs.items() for load in self._spread(floor, slab, force))
        others, handed_over = floor.carry(from_above), list[LineLoad]()
        for beam, run in runs.items():
            if run.first in self._modelled:
                self.girders[run] += levelled(slabs.on_beams[beam], run.line.length) + others.on_beams[beam]
            else:
                handed_over += _at_points(beam, slabs.on_beams[beam] + others.on_beams[beam])
        on_props = [*slabs.on_props.items(), *others.on_props.items(), *self._hand_over(runs, list(props), handed_over)]
        passed_down = []
        for at, load in on_props:
            if (column := props[at]) and column in self._modelled:
                self.columns[column] += load.dead
            elif column:
                passed_down.append(LineLoad(at, at, load))
        return passed_down

    def _hand_over(
        self, runs: dict[FloorBeam, GirderLine], props: list[Point], loads: list[LineLoad]
    ) -> list[tuple[Point, Load]]:
        """The loads that the girders which are not modelled put on the props. The modelled girders take the rest."""
        if not loads:
            return []
        girders = {
            replace(beam, is_secondary=run.first not in self._modelled): run
            for beam, run in runs.items()
            if not beam.is_secondary
        }
        carried = Floor(list(girders), props).carry(loads)
        for beam, patches in carried.on_beams.items():
            self.girders[girders[beam]] += patches
        for span in (each for each in carried.secondary if not all(each.held)):
            moments, _ = span.forces(GRAVITY, np.array([0.0, span.line.length]))
            self.root_moments[girders[span.beam].first] = float(np.abs(moments).max())
        return list(carried.on_props.items())

    def _props(self, level: int) -> dict[Point, StbColumn | None]:
        """The column or post under each place that has one. None stands for the ground."""
        survey, columns = self._survey, self._survey.members.columns_under(level).items
        if level == 0:
            return dict.fromkeys([each.at for each in columns] + [each.at for each in survey.footings])
        girders = girder_index([each for each in survey.girders_on(level) if each in self._modelled])
        posts = [each for each in survey.members.columns if each.is_post and each.storey == level - 1]
        posts = [each for each in posts if not girders.near(each.at)]
        return {each.at: each for each in posts + sorted(columns, key=self._modelled.__contains__)}

    def _runs(self, level: int, props: list[Point]) -> list[GirderLine]:
        """The modelled girders from prop to prop, which come first; and each other piece alone."""
        held, girders = Index(props, lambda at: at), self._survey.girders_on(level)
        runs = runs_of([each for each in girders if each in self._modelled], lambda one, _: not held.near(one.line.end))
        return runs + [GirderLine((each,)) for each in girders if each not in self._modelled]

    def _spread(self, floor: Floor, slab: StbSlab, force: float) -> list[AreaLoad | LineLoad]:
        """A slab that meets no beam goes equally to the columns that it meets."""
        pieces = convex_pieces(slab.outline)
        if not any(floor.tributary.shares(piece, slab.span).is_at_a_beam for piece in pieces):
            places = self._survey.members.columns_at(slab.level, slab.outline) or [slab.centre]
            return [LineLoad(at, at, Load(force / len(places))) for at in places]
        return [AreaLoad(piece, Load(force / slab.outline.area), slab.span) for piece in pieces]


def _at_points(beam: FloorBeam, patches: list[Patch]) -> Iterator[LineLoad]:
    """Point loads that give a simple beam the same reactions."""
    for start, stop, first, last, load in patches:
        if first + last:
            at = beam.line.at((first * (2 * start + stop) + last * (start + 2 * stop)) / (3 * (first + last)))
            yield LineLoad(at, at, load * (first + last))
