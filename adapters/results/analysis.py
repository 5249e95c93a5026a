"""The analysis of a building, through to a verdict for each direction."""

from dataclasses import dataclass, field, replace
from functools import cached_property, partial

from threadpoolctl import threadpool_limits

from pushover_mn.model.definition.building import Building
from pushover_mn.notes import Note
from pushover_mn.route3b.assumptions import assumptions
from pushover_mn.route3b.check_summary import Checks, check_building, with_joints_and_bond
from pushover_mn.route3b.conclusion import Conclusion, Dependence, conclude, under_readings, unused_acceptances
from pushover_mn.route3b.irregularity import FirstStage, first_stage_in_space, first_stage_of_frames
from pushover_mn.route3b.readings import OncePerReading, Readings, Rule
from pushover_mn.route3b.verdict import Judge, Verdict
from pushover_mn.solver.history import History
from pushover_mn.solver.prepared import Prepared, axis_of, prepare

from .cross_check import Difference, cross_check_notes, differences_of
from .engines import NATIVE, Progress, Watch, push_all

Models = dict[str | None, Prepared]  # by the axis of plane frames, or None for a building in space


@dataclass(frozen=True, eq=False)
class Outcome:
    building: Building
    models: Models
    verdicts: list[Verdict]
    notes: list[Note]
    engine: str = NATIVE
    cross_check: dict[str, History] = field(default_factory=dict)  # by direction, the other engine's push
    checks: Checks = field(default_factory=Checks)
    differences: dict[str, Difference | None] = field(default_factory=dict)  # by direction, from that push
    hangs_on: list[Dependence] = field(default_factory=list)

    @cached_property
    def conclusion(self) -> Conclusion:
        return conclude(self.verdicts, self.checks, self.notes, self.building.rules.accept)


# The matrices are small, and numpy's and SciPy's threads spend longer waiting for each other than they save.
@threadpool_limits.wrap(limits=1, user_api="blas")
def analyse(
    building: Building,
    progress: Progress | None = None,
    timeout: float | None = None,
    isolated: bool = True,
    cross_check: bool = False,
) -> Outcome:
    """The whole calculation. OpenSees runs in child processes if ``isolated``, which such a child is not."""
    models, watch = _models(building), Watch(progress, timeout)
    first = _first_stage(building, models)
    pushed = {direction: models[axis_of(building, direction)] for direction in building.analysis.directions}
    pushes = push_all(pushed, building.analysis.engine, cross_check, watch, isolated)
    judges = {model: Judge(building, model) for model in dict.fromkeys(pushed.values())}
    verdicts_under = [
        OncePerReading(partial(judges[pushed[way]].verdict, history, first[way]))
        for way, history in pushes.histories.items()
    ]
    asked_for = [verdict(Readings(Rule if building.rules.strict else ())) for verdict in verdicts_under]
    elastic_checks = check_building(building, [model.elastic for model in models.values()], asked_for)
    differences = differences_of(pushes)

    def judged(readings: Readings) -> Outcome:
        verdicts = [verdict(readings) for verdict in verdicts_under]
        checks = with_joints_and_bond(elastic_checks, verdicts)
        notes = [*building.notes, *(each for model in models.values() for each in model.structure.notes)]
        notes += [*assumptions(building, verdicts), *checks.notes, *pushes.notes]
        notes += cross_check_notes(pushes, differences)
        notes += unused_acceptances(building.rules.accept, notes)
        return Outcome(building, models, verdicts, notes, pushes.engine, pushes.others, checks, differences)

    outcome, hangs_on = under_readings(judged, building.rules.strict)
    return replace(outcome, hangs_on=hangs_on)


def _models(building: Building) -> Models:
    """The structures to analyse. Fe of plane frames needs those along both axes, even if only one is pushed."""
    pushed = {axis_of(building, direction) for direction in building.analysis.directions}
    axes = pushed | set(building.axes if building.mass_centres else ())
    return {axis: prepare(building, axis) for axis in sorted(axes, key=str)}


def _first_stage(building: Building, models: Models) -> dict[str, FirstStage]:
    if building.in_space:
        return first_stage_in_space(building, models[None].elastic)
    return first_stage_of_frames(building, {axis: model.elastic for axis, model in models.items() if axis})
