"""The analysis of a building, through to a verdict for each direction."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial

from threadpoolctl import threadpool_limits

from pushover_mn.model.definition.building import Building
from pushover_mn.route3b.assumptions import assumptions
from pushover_mn.route3b.check_summary import check_building, with_joints_and_bond
from pushover_mn.route3b.conclusion import Dependence, under_readings
from pushover_mn.route3b.modelling import modelling_notes, stresses_if_held
from pushover_mn.route3b.readings import OncePerReading, Readings, Rule
from pushover_mn.route3b.unknowns import light_beams
from pushover_mn.route3b.unknowns.trials import Judgement, Trials
from pushover_mn.solver.history import History

from .cross_check import Difference, cross_check_notes, differences_of
from .directions import Models, push_each_way
from .engines import NATIVE, Progress, Watch, push_all


@dataclass(frozen=True, eq=False, kw_only=True)
class Outcome(Judgement):
    models: Models
    engine: str
    cross_check: dict[str, History]  # by direction, the other engine's push
    differences: dict[str, Difference | None]  # by direction, from that push
    hangs_on: list[Dependence] = field(default_factory=list)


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

    def try_out(variant: Building) -> Callable[[Readings], Outcome]:
        return _judge(replace(variant, analysis=replace(variant.analysis, engine=NATIVE)), None, timeout)

    as_asked = partial(_judge, progress=progress, timeout=timeout, isolated=isolated, cross_check=cross_check)
    outcome, hangs_on = under_readings(Trials(building, as_asked, try_out).settled, building.rules.strict)
    return replace(outcome, hangs_on=hangs_on)


def _judge(
    building: Building,
    progress: Progress | None,
    timeout: float | None,
    isolated: bool = False,
    cross_check: bool = False,
) -> Callable[[Readings], Outcome]:
    """The building's pushes, as a function that judges them under any readings."""
    watch, engine = Watch(progress, timeout), building.analysis.engine
    pushed = push_each_way(building, lambda models: push_all(models, engine, cross_check, watch, isolated))
    models = pushed.stated.models
    verdicts_under = [OncePerReading(partial(pushed.verdict, way)) for way in pushed.for_Ds.histories]
    asked_for = [verdict(Readings(Rule if building.rules.strict else ())) for verdict in verdicts_under]
    elastic_checks = check_building(building, [model.elastic for model in models.values()], asked_for)
    if_held = stresses_if_held(
        building, [each.elastic for each in pushed.held.models.values()], asked_for, elastic_checks
    )

    def judged(readings: Readings) -> Outcome:
        verdicts = [verdict(readings) for verdict in verdicts_under]
        pushes = pushed.behind(verdicts)
        differences = differences_of(pushes)
        checks = with_joints_and_bond(elastic_checks, verdicts)
        notes = [*building.notes, *(each for model in models.values() for each in model.structure.notes)]
        notes += [*assumptions(building, verdicts), *modelling_notes(building, verdicts)]
        notes += [*checks.notes, *if_held, *pushes.notes, *light_beams.light_load_notes(building)]
        notes += cross_check_notes(pushes, differences)
        return Outcome(
            building,
            verdicts,
            checks,
            notes,
            models=models,
            engine=pushes.engine,
            cross_check=pushes.others,
            differences=differences,
        )

    return judged
