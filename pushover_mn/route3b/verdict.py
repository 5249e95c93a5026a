"""Qu against Qun for each storey, in one direction. N and mm."""

from dataclasses import dataclass, field, replace

from ..model.definition import seismic
from ..model.definition.building import Building, ByAxis
from ..model.definition.direction import Direction
from ..model.definition.storeys import StoreyKind
from ..solver.history import History, at
from ..solver.prepared import Prepared
from .checks.through_ds.brittle import Brittle, BrittleChecks
from .ductility import Ductility, ductility
from .irregularity import Fe, FirstStage, Fs
from .ranking.collapse import Mechanism, Reading, mechanism, qu_reading
from .ranking.demand import Demands, demands
from .ranking.local_collapse import MOST_LEFT_OUT, dispensable, shear_carried
from .ranking.members import MemberCheck, MemberChecker
from .ranking.shear_margins import TOLERANCE
from .ranking.wall_ranks import Ds_of
from .ranking.walls import WallCheck, check_walls
from .readings import Readings, Rule
from .stations import Stations


@dataclass(frozen=True)
class Capacity:
    Qu: float
    drift: float  # at which it is read


@dataclass(frozen=True)
class Requirement:
    ductility: Ductility
    Ds: float  # as used
    Qun: float


@dataclass(frozen=True)
class StoreyVerdict:
    """One storey's Qu and Qun. A push that stopped early has no requirement, and may have no capacity.

    A basement or a penthouse has neither, and no limit on its drift (Order, 82-2 and 82-3).
    """

    kind: StoreyKind
    first_stage_shear: float  # that its members are checked for
    first_stage_drift: float
    k: float | None = None  # the seismic coefficient of a basement's or a penthouse's own weight
    Ai: float | None = None
    Qud: float | None = None
    Rs: float | None = None
    Fs: float = 1.0
    Re: float | None = None
    Fe: float = 1.0
    Fes: float = 1.0
    drift_ok: bool = True
    capacity: Capacity | None = None
    requirement: Requirement | None = None

    @property
    def is_ordinary(self) -> bool:
        return self.kind is StoreyKind.ORDINARY

    @property
    def reserve(self) -> float | None:
        """Qu/Qun."""
        return self.capacity.Qu / self.requirement.Qun if self.capacity and self.requirement else None

    @property
    def ok(self) -> bool:
        return not self.is_ordinary or (self.reserve is not None and self.reserve >= 1)

    @property
    def fails_at_best(self) -> bool:
        """Whether Qu would fall short even with the Ds of group A and Fes = 1, so that only strength can mend it."""
        need = self.requirement
        return bool(self.capacity and need and self.capacity.Qu < need.Qun * min(Ds_of("A") / need.Ds, 1) / self.Fes)


@dataclass(frozen=True)
class EarlyShear:
    """The first member to pass its code shear strength before Qu is read."""

    check: MemberCheck
    reserve: float  # the least Qu/Qun if Qu were read there


@dataclass(frozen=True, eq=False)
class Verdict:
    """One direction. ``history`` is the push for Qu. The members' and walls' checks are those of the push for Ds."""

    history: History
    first_stage: FirstStage
    reading: Reading | None
    mechanism: Mechanism
    overloaded_by_gravity: list[int]  # by the elastic analysis
    storeys: list[StoreyVerdict] = field(default_factory=list)
    members: list[MemberCheck] = field(default_factory=list)  # none unless the push is complete
    demands: Demands | None = None
    brittle: Brittle = field(default_factory=Brittle)  # of the joints and bond
    walls: list[WallCheck] = field(default_factory=list)
    for_Ds: "Verdict | None" = None  # that of the push for Ds by itself, where Qu has a push of its own
    members_for_Qu: list[MemberCheck] = field(default_factory=list)  # as they fare in ``history``
    pattern_refused: bool = False  # the stated pattern would pass, but the push by Ai stands

    @property
    def history_for_Ds(self) -> History:
        return (self.for_Ds or self).history

    @property
    def governing_storey(self) -> int:
        """The storey of the least Qu/Qun; of several equal ones, the lowest."""
        return min(self.history.structure.storeys.ordinary, key=lambda k: round(self.storeys[k].reserve or 0.0, 9))

    @property
    def least_reserve(self) -> float:
        return self.storeys[self.governing_storey].reserve or 0.0

    @property
    def slipping(self) -> list[MemberCheck]:
        """The precast members whose joints lack friction."""
        return [check for check in self.members_for_Qu if check.slips]

    @property
    def overloaded_spans(self) -> list[MemberCheck]:
        """The beams that pass their strength in the span, where the model has no hinge."""
        return [c for c in self.members_for_Qu if c.span and c.span.in_push > TOLERANCE and not c.span.can_hinge]

    @property
    def failing_under_gravity(self) -> list[int]:
        """The members that yield, or pass their shear strength, before the push begins."""
        reached = {event.member for event in self.history.failures if event.step == 0}
        sheared = {check.index for check in self.members_for_Qu if check.code_passed == 0}
        return sorted(reached | sheared | set(self.overloaded_by_gravity))

    @property
    def code_shear(self) -> EarlyShear | None:
        passed = [(check.code_passed, check) for check in self.members_for_Qu if check.code_passed is not None]
        if not (passed and self.reading):
            return None
        position, first = min(passed, key=lambda pair: pair[0])
        if position >= self.reading.position:
            return None
        there, read = (float(at(self.history.load, each)) for each in (position, self.reading.position))
        return EarlyShear(first, there / read * self.least_reserve)

    @property
    def unmet(self) -> list[str]:
        """The checks that are not met. A span that yields before Qu is read would have lowered Qu."""
        holds, early = all(storey.ok for storey in self.storeys), self.code_shear
        capped = self.history.structure.analysis.shear != "none"
        failures = {
            "incomplete": not self.history.complete,
            "strength": self.history.complete and not holds,
            "code_shear": holds and capped and early is not None and early.reserve < 1,
            "first_stage_drift": not all(storey.drift_ok for storey in self.storeys),
            "joint_friction": bool(self.slipping),
            "span_moment": any(check.span and check.span.before_qu > TOLERANCE for check in self.overloaded_spans),
            "gravity": self.history.complete and bool(self.failing_under_gravity),
        }
        return [name for name, failed in failures.items() if failed]

    @property
    def ok(self) -> bool:
        return not self.unmet


def required_capacity(Ds: float, Fes: float, Qud: float, importance: float = 1.0) -> float:
    """Qun = Ds·Fes·Qud (the Order, article 82-3)."""
    return importance * Ds * Fes * Qud


def given_for(values: ByAxis, direction: str, storey: int) -> float | None:
    """A value that the file gives in place of the computed one. A push between the axes takes the larger of both."""
    axes = [axis for axis, share in zip("XY", Direction(direction).vector) if abs(share) > 1e-9]
    return max(values[axis][storey] for axis in axes) if all(axis in values for axis in axes) else None


class Judge:
    """The verdicts of one structure's pushes, which share its stations and its joints' and bars' strengths."""

    def __init__(self, building: Building, model: Prepared) -> None:
        self.building, self.overloaded = building, model.overloaded_by_gravity()
        self.stations, self.brittle = Stations(model.structure), BrittleChecks(building, model.structure)

    def verdict(
        self, history: History, first: FirstStage, readings: Readings, for_Ds: Verdict | None = None
    ) -> Verdict:
        """The verdict of one push; or, given that of another push for Ds, of this one's Qu against that Ds."""
        building, reading = self.building, qu_reading(history)
        verdict = Verdict(history, first, reading, mechanism(history), self.overloaded)
        if history.complete and reading:
            states = demands(history)
            brittle = for_Ds.brittle if for_Ds else self.brittle.failures(history, states, readings)
            checker = MemberChecker(
                self.stations, history, states, building.rules, reading.position, brittle.failing, readings
            )
            verdict = replace(verdict, members_for_Qu=checker.all(), brittle=brittle, for_Ds=for_Ds)
            if for_Ds:
                verdict = replace(verdict, members=for_Ds.members, walls=for_Ds.walls, demands=for_Ds.demands)
            else:
                walls = check_walls(history, building.rules)
                verdict = replace(verdict, members=verdict.members_for_Qu, walls=walls, demands=states)
        storeys = [_storey(building, verdict, s, readings) for s in range(len(building.heights))]
        verdict = replace(verdict, storeys=storeys)
        if for_Ds and building.analysis.pattern and verdict.ok and _keeps_Ai_result(for_Ds):
            return replace(for_Ds, pattern_refused=True)
        return verdict


def _keeps_Ai_result(by_Ai: Verdict) -> bool:
    """Whether a push by Ai fails short of a whole mechanism, so that no other pattern may serve (594, 4(2))."""
    is_whole = by_Ai.mechanism.kind == "whole" and by_Ai.mechanism.formed and not by_Ai.history.shear_failures
    return not (by_Ai.ok or is_whole)


def _storey(building: Building, verdict: Verdict, storey: int, readings: Readings) -> StoreyVerdict:
    shears = seismic.storey_shears(building, seismic.FIRST_STAGE_C0)
    loaded = StoreyVerdict(
        kind=building.storeys.kind(storey),
        first_stage_shear=float(max(shears[storey], seismic.penthouse_forces(building)[storey:].sum())),
        first_stage_drift=float(verdict.first_stage.drift[storey]),
        k=seismic.local_coefficients(building).get(storey),
    )
    if not loaded.is_ordinary:
        return loaded
    whole = _judged(loaded, building, verdict, storey, readings)
    if whole.ok or not (whole.capacity and whole.requirement and whole.requirement.ductility.group == "D"):
        return whole
    # The law lets FD members count, as group D, or be left out. The second is tried where the first falls short.
    left_out = dispensable(verdict.history.structure, verdict.members, storey)
    rest = _judged(loaded, building, verdict, storey, readings, left_out)
    serves = rest.ok and rest.capacity and rest.capacity.Qu >= (1 - MOST_LEFT_OUT) * whole.capacity.Qu
    return rest if serves and not readings.is_strict(Rule.FD_BEAMS) else whole


def _judged(
    loaded: StoreyVerdict,
    building: Building,
    verdict: Verdict,
    storey: int,
    readings: Readings,
    left_out: tuple[MemberCheck, ...] = (),
) -> StoreyVerdict:
    rules, first, history, direction = building.rules, verdict.first_stage, verdict.history, verdict.history.direction
    Qud = float(seismic.storey_shears(building, building.seismic.C0)[storey])
    Re = float(first.eccentricity.Re[storey]) if first.eccentricity else None
    fs = float(Fs(first.Rs[storey]))
    fe = given_for(rules.Fe, direction, storey) or float(Fe(Re or 0.0))
    fes = given_for(rules.Fes, direction, storey) or fs * fe
    capacity = requirement = None
    if verdict.reading:
        Qu = at(history.load, verdict.reading.position) * seismic.carried(history.structure.pattern)[storey]
        Qu -= shear_carried(history, [check.index for check in left_out], verdict.reading.position)
        capacity = Capacity(float(Qu), float(at(history.drifts, verdict.reading.position)[storey]))
    if verdict.demands:
        found = ductility(
            verdict.history_for_Ds, verdict.demands, verdict.members, verdict.walls, storey, rules, readings, left_out
        )
        Ds = given_for(rules.Ds, direction, storey) or found.Ds
        requirement = Requirement(found, Ds, required_capacity(Ds, fes, Qud, building.seismic.importance))
    return replace(
        loaded,
        Ai=seismic.building_Ai(building)[storey],
        Qud=Qud,
        Rs=first.Rs[storey],
        Fs=fs,
        Re=Re,
        Fe=fe,
        Fes=fes,
        drift_ok=bool(first.drift[storey] <= rules.drift_limit),
        capacity=capacity,
        requirement=requirement,
    )
