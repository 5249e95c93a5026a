"""The analysis of a building, through to a verdict for each direction."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, partial

from threadpoolctl import threadpool_limits

from pushover_mn.model.definition.building import Building
from pushover_mn.notes import Note
from pushover_mn.route3b.assumptions import assumptions
from pushover_mn.route3b.check_summary import Checks, check_building, with_joints_and_bond
from pushover_mn.route3b.checks.through_ds import cutoffs
from pushover_mn.route3b.conclusion import NG, Conclusion, Dependence, conclude, under_readings, unused_acceptances
from pushover_mn.route3b.modelling import modelling_notes, stresses_if_held
from pushover_mn.route3b.readings import OncePerReading, Readings, Rule
from pushover_mn.route3b.unknowns import blank_slabs, blanks, column_ends, light_beams, slit_bounds
from pushover_mn.route3b.verdict import Verdict
from pushover_mn.solver.history import History

from .cross_check import Difference, cross_check_notes, differences_of
from .directions import Models, push_each_way
from .engines import NATIVE, Progress, Watch, push_all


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
    deciding: frozenset[str] = frozenset()  # the keys of the notes on blanks that may be why it fails

    @cached_property
    def conclusion(self) -> Conclusion:
        return conclude(self.verdicts, self.checks, self.notes, self.building.rules.accept, self.deciding)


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
    judged = _judge(building, progress, timeout, isolated, cross_check)

    @cache
    def with_filled(
        notes: frozenset[Note] = frozenset(),
        marks: frozenset[str] = frozenset(),
        slab: blank_slabs.TrialSlab = blank_slabs.USUAL,
        stronger_ends: bool = False,
    ) -> OncePerReading[Outcome]:
        filled = blank_slabs.with_slabs(blanks.filled(building, notes), marks, slab)
        filled = column_ends.with_stronger_ends(filled) if stronger_ends else filled
        return OncePerReading(_judge(_native(filled), None, timeout))

    def mending_blanks(outcome: Outcome, readings: Readings) -> set[str]:
        """The keys of the notes on blanks with which, filled in one after another, a building that fails would pass."""
        notes = [each for each in outcome.notes if each not in outcome.conclusion.accepted]
        keys, hopeful = set[str](), Readings(readings.strict, long_cutoffs=True)
        if any(each.key == cutoffs.MISSED for each in notes):
            keys, outcome = {cutoffs.MISSED}, judged(hopeful)
        fillable, marks = blanks.fillable(notes, outcome.checks), blank_slabs.blank_marks(notes)
        if fillable and not _is_met(outcome):
            keys, outcome = keys | {each.key for each in fillable}, with_filled(fillable)(hopeful)
        if marks and not _is_met(outcome) and blank_slabs.might_mend(outcome.verdicts, outcome.checks):
            keys, outcome = keys | {blank_slabs.BLANK}, with_filled(fillable, marks)(hopeful)
        readings.bearing |= hopeful.bearing
        return keys if _is_met(outcome) else set()

    @cache
    def cut_free(marks: frozenset[str]) -> OncePerReading[Outcome]:
        return OncePerReading(_judge(slit_bounds.cut_free(building, marks), progress, timeout, isolated, cross_check))

    @cache
    def with_own_weights() -> OncePerReading[Outcome]:
        return OncePerReading(_judge(_native(light_beams.with_own_weights(building)), None, timeout))

    def concluded(readings: Readings) -> Outcome:
        outcome, opened = judged(readings), {}
        notes, marks = outcome.notes, blank_slabs.blank_marks(outcome.notes)

        def holds_at_worst(stronger_ends: bool) -> bool:
            worst = with_filled(marks=marks, slab=blank_slabs.HEAVY, stronger_ends=stronger_ends)
            return _holds_between(outcome, worst(readings))

        if any(each.key == column_ends.ENDS_DIFFER for each in notes) and _is_met(outcome) and holds_at_worst(True):
            notes = column_ends.settled(notes)
        if outcome.conclusion.verdict == NG:
            opened = {key: blanks.OPENED[key] for key in mending_blanks(outcome, readings)}
            outcome = replace(outcome, deciding=frozenset(opened.values()))
        elif marks and _could_be_lost(outcome) and not holds_at_worst(False):
            opened = {blank_slabs.BLANK: "slab_blank"}
        is_light = any(each.key == light_beams.LIGHT for each in notes)
        if is_light and _is_met(outcome) and not _is_met(with_own_weights()(readings)):
            opened[light_beams.LIGHT] = light_beams.DECIDES
        notes = [replace(each, key=opened[each.key]) if each.key in opened else each for each in notes]
        if _is_met(outcome) and any(each.key == slit_bounds.PARTLY_SLIT for each in outcome.conclusion.open):
            slit = slit_bounds.partly_slit_marks(model.structure for model in outcome.models.values())
            other = cut_free(slit)(readings)
            if other.conclusion.verdict == NG:
                outcome, notes = other, other.notes + slit_bounds.cut_free_governs(notes)
            elif _is_met(other) and set(other.conclusion.open) <= set(outcome.conclusion.open):
                notes = slit_bounds.both_pass(notes)
        return replace(outcome, notes=notes + unused_acceptances(building.rules.accept, notes))

    outcome, hangs_on = under_readings(concluded, building.rules.strict)
    return replace(outcome, hangs_on=hangs_on)


def _native(building: Building) -> Building:
    return replace(building, analysis=replace(building.analysis, engine=NATIVE))


def _is_met(outcome: Outcome) -> bool:
    return outcome.conclusion.complete and outcome.conclusion.is_met


def _could_be_lost(outcome: Outcome) -> bool:
    """Whether the checks are met, but too narrowly to be sure of with any slab."""
    return _is_met(outcome) and not blank_slabs.has_room_for_any_slab(outcome.verdicts, outcome.checks)


def _holds_between(without: Outcome, with_slabs: Outcome) -> bool:
    return with_slabs.conclusion.is_met and blank_slabs.holds_between(without.verdicts, with_slabs.verdicts)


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
        return Outcome(building, models, verdicts, notes, pushes.engine, pushes.others, checks, differences)

    return judged
