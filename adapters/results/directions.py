"""Each direction's pushes, the one for Ds and where it differs the one for Qu, ready to be judged."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from pushover_mn.model.definition.building import Building
from pushover_mn.route3b.irregularity import FirstStage, first_stage_in_space, first_stage_of_frames
from pushover_mn.route3b.readings import Readings
from pushover_mn.route3b.verdict import Judge, Verdict
from pushover_mn.solver.history import History
from pushover_mn.solver.prepared import Prepared, axis_of, prepare
from pushover_mn.solver.two_pushes import building_for_Ds, overloads_a_support, with_yielding_supports

from .engines import Pushes

Models = dict[str | None, Prepared]  # by the axis of plane frames, or None for a building in space


class Modelled:
    """A building's structures, with their first stage and their judges."""

    def __init__(self, building: Building) -> None:
        self.models = _models(building)
        self.pushed = {way: self.models[axis_of(building, way)] for way in building.analysis.directions}
        self._first = _first_stage(building, self.models)
        self._judges = {model: Judge(building, model) for model in dict.fromkeys(self.pushed.values())}

    def verdict(self, history: History, readings: Readings, for_Ds: Verdict | None = None) -> Verdict:
        way = history.direction
        return self._judges[self.pushed[way]].verdict(history, self._first[way], readings, for_Ds)


@dataclass(frozen=True)
class Pushed:
    stated: Modelled
    held: Modelled  # the same object, unless the building has springs or its own pattern
    for_Ds: Pushes
    for_Qu: Pushes  # only the directions that need a second push

    def verdict(self, direction: str, readings: Readings) -> Verdict:
        for_Ds = self.held.verdict(self.for_Ds.histories[direction], readings)
        second = self.for_Qu.histories.get(direction)
        return self.stated.verdict(second, readings, for_Ds) if second else for_Ds

    def behind(self, verdicts: list[Verdict]) -> Pushes:
        """The pushes that these verdicts read Qu from."""
        histories = {verdict.history.direction: verdict.history for verdict in verdicts}
        both = (self.for_Ds, self.for_Qu)
        others = {
            way: each.others[way]
            for way, history in histories.items()
            for each in both
            if way in each.others and each.histories[way] is history
        }
        return Pushes(self.for_Ds.engine, histories, others, self.for_Ds.notes)


def push_each_way(building: Building, push: Callable[[Mapping[str, Prepared]], Pushes]) -> Pushed:
    """The pushes of a building. ``push`` makes those of some models, by direction."""
    stated, under_Ai, settings = Modelled(building), building_for_Ds(building), building.check_settings
    held = stated if under_Ai is building else Modelled(under_Ai)
    for_Ds = push(held.pushed)
    again = {
        way: stated.pushed[way]
        for way, history in for_Ds.histories.items()
        if history.complete and (held is not stated or overloads_a_support(history, settings))
    }
    yielding = {model: with_yielding_supports(model, settings) for model in set(again.values())}
    return Pushed(stated, held, for_Ds, push({way: yielding[model] for way, model in again.items()}))


def _models(building: Building) -> Models:
    """The structures to analyse. Fe of plane frames needs those along both axes, even if only one is pushed."""
    pushed = {axis_of(building, direction) for direction in building.analysis.directions}
    axes = pushed | set(building.axes if building.mass_centres else ())
    return {axis: prepare(building, axis) for axis in sorted(axes, key=str)}


def _first_stage(building: Building, models: Models) -> dict[str, FirstStage]:
    if building.in_space:
        return first_stage_in_space(building, models[None].elastic)
    return first_stage_of_frames(building, {axis: model.elastic for axis, model in models.items() if axis})
