"""Qu against Qun for each storey, in one direction. N and mm."""

import math
from dataclasses import dataclass

import numpy as np

from ..model import seismic
from ..model.building import Building
from ..model.structure import Member
from ..solver.history import History, at
from .collapse import Mechanism, Reading, mechanism, qu_reading
from .irregularity import Fe, FirstStage, Fs
from .members import TOLERANCE, MemberCheck, check_members
from .ranks import DS, RANKS, group_rank


@dataclass(frozen=True)
class StoreyVerdict:
    """NaN marks what a push that stopped early cannot give."""

    Ai: float
    Qud: float
    Rs: float
    Fs: float
    Re: float
    Fe: float
    Fes: float
    group: str
    Ds: float
    Qun: float
    Qu: float
    drift_at_qu: float
    first_stage_drift: float
    drift_ok: bool
    worst: MemberCheck | None  # the member that sets the storey's worst rank

    @property
    def ok(self) -> bool:
        return bool(self.Qu >= self.Qun)


@dataclass(frozen=True, eq=False)
class Verdict:
    history: History
    reading: Reading | None
    mechanism: Mechanism
    storeys: list[StoreyVerdict]
    members: list[MemberCheck]

    @property
    def slipping(self) -> list[MemberCheck]:
        """The precast members whose joints lack friction."""
        return [check for check in self.members if check.friction > 1]

    @property
    def overloaded_spans(self) -> list[MemberCheck]:
        return [check for check in self.members if check.span > TOLERANCE]

    @property
    def code_shear(self) -> tuple[MemberCheck, float] | None:
        """The first member to pass its code shear strength before Qu is read, and the least Qu/Qun if read there."""
        first = min(self.members, key=lambda check: check.code_passed, default=None)
        if not (first and self.reading and first.code_passed < self.reading.position):
            return None
        there, read = (float(at(self.history.load, each)) for each in (first.code_passed, self.reading.position))
        return first, there / read * min(storey.Qu / storey.Qun for storey in self.storeys)

    @property
    def unmet(self) -> list[str]:
        """The checks that are not met. A span that yields before Qu is read would have lowered Qu."""
        holds, early = all(storey.ok for storey in self.storeys), self.code_shear
        checks = {
            "incomplete": not self.history.complete,
            "strength": self.history.complete and not holds,
            "code_shear": holds and early and early[1] < 1 and self.history.structure.analysis.shear != "none",
            "first_stage_drift": not all(storey.drift_ok for storey in self.storeys),
            "joint_friction": bool(self.slipping),
            "span_moment": any(check.span_at_qu > TOLERANCE for check in self.members),
        }
        return [name for name, failed in checks.items() if failed]

    @property
    def ok(self) -> bool:
        return not self.unmet


def required_capacity(Ds: float, Fes: float, Qud: float, importance: float = 1.0) -> float:
    """Qun = Ds·Fes·Qud."""
    return importance * Ds * Fes * Qud


def judge(building: Building, first: FirstStage, history: History) -> Verdict:
    rules, axis, count = building.rules, history.structure.axis, len(building.heights)
    reading = qu_reading(history)
    members = check_members(history, rules, reading.position) if history.complete and reading else []
    Qu = drifts = np.full(count, np.nan)
    if reading:
        Qu = at(history.load, reading.position) * seismic.carried(history.structure.pattern)
        drifts = at(history.drifts, reading.position)
    Ai = seismic.Ai(building.weights, seismic.period(building))
    Qud = seismic.storey_shears(building, building.seismic.C0)
    fs = Fs(first.Rs)
    fe = np.array(rules.Fe[axis]) if axis in rules.Fe else np.nan_to_num(Fe(first.Re), nan=1.0)
    fes = np.array(rules.Fes[axis]) if axis in rules.Fes else fs * fe
    storeys = []
    for s in range(count):
        group, Ds, worst = _ductility(members, s, rules.composite_reduction)
        if members and axis in rules.Ds:
            Ds = rules.Ds[axis][s]
        storeys.append(
            StoreyVerdict(
                Ai=float(Ai[s]),
                Qud=float(Qud[s]),
                Rs=float(first.Rs[s]),
                Fs=float(fs[s]),
                Re=float(first.Re[s]),
                Fe=float(fe[s]),
                Fes=float(fes[s]),
                group=group,
                Ds=Ds,
                Qun=required_capacity(Ds, float(fes[s]), float(Qud[s]), building.seismic.importance),
                Qu=float(Qu[s]),
                drift_at_qu=float(drifts[s]),
                first_stage_drift=float(first.drift[s]),
                drift_ok=bool(first.drift[s] <= rules.drift_limit),
                worst=worst,
            )
        )
    return Verdict(history, reading, mechanism(history), storeys, members)


def _ductility(members: list[MemberCheck], storey: int, reduction: float) -> tuple[str, float, MemberCheck | None]:
    here = [check for check in members if check.member.storey == storey]
    columns = [check for check in here if check.member.is_column]
    if not columns:
        return "", math.nan, None
    # A beam between two other beams frames into no column, and still must not be FD.
    counted = columns + [check for check in here if not check.member.is_column and check.own_rank == "FD"]
    group = group_rank([check.rank for check in counted], [check.Q * check.member.count for check in counted])
    worst = max(
        (members[check.ranked_by] for check in counted),
        key=lambda check: (RANKS.index(check.own_rank), check.reason == "shear", check.Q),
    )
    return group, round(DS[group] - reduction * is_composite([check.member for check in here]), 6), worst


def is_composite(storey: list[Member]) -> bool:
    """Whether its columns are all SRC or CFT, and its beams may be too: they state their strengths and have no bars."""
    sections = [(member.is_column, end.section) for member in storey for end in member.ends]
    return all(section.shape if is_column else not section.bars + section.tendons for is_column, section in sections)
