"""Each check's governing ratio, as demand over strength, and where it is found, for the first page."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from pushover_mn.model.definition.building import Rules
from pushover_mn.model.structure.structure import Member
from pushover_mn.route3b.check_summary import Checks, Status

from ..drawings.pushes import DrawnPush
from ..rendering import Words, number, one_over
from .check_tables import row_of
from .member_tables import ALIKE, every_check, shear_usage
from .wall_tables import wall_rows, wall_usage


class Where(NamedTuple):
    case: str = ""
    storey: int | None = None  # from 0
    member: str = ""
    mark: str = ""

    @classmethod
    def of(cls, case: str, member: Member) -> "Where":
        return cls(case, member.storey, member.name, member.mark)


@dataclass(frozen=True)
class Governing:
    check: str  # the report's words have it as check_<name>
    ratio: float | None
    status: Status
    where: Where
    values: str  # those that the ratio is made of


def governing_ratios(pushes: Sequence[DrawnPush], checks: Checks, rules: Rules, words: Words) -> list[Governing]:
    strength = _worst(_strengths(pushes)) or Governing("strength", None, Status.OPEN, Where(), words["not_reached"])
    candidates = (
        _drifts(pushes, rules, words),
        _margins(pushes),
        _wall_margins(pushes),
        _frictions(pushes),
        _spans(pushes),
    )
    further = [_of_check(checks, check, pushes, words) for check in checks.asked]
    return [strength, *filter(None, map(_worst, candidates)), *further]


def _worst(ratios: Iterable[Governing]) -> Governing | None:
    """The worst ratio; of equal ones, the first."""
    return max(ratios, key=lambda each: (each.status is not Status.OK, round(each.ratio or 0, ALIKE)), default=None)


def _status(ok: bool, missed: Status = Status.NG) -> Status:
    return Status.OK if ok else missed


def _strengths(pushes: Sequence[DrawnPush]) -> Iterator[Governing]:
    """A pass stays open while any push has stopped early."""
    passed = Status.OK if all(push.verdict.history.complete for push in pushes) else Status.OPEN
    for push in pushes:
        for k, storey in enumerate(push.verdict.storeys):
            if storey.reserve is not None:
                ratio = 1 / storey.reserve if storey.reserve > 0 else math.inf
                values = f"Qu/Qun = {number(storey.reserve, 2, floor=True)}"
                yield Governing("strength", ratio, passed if storey.ok else Status.NG, Where(push.name, k), values)


def _drifts(pushes: Sequence[DrawnPush], rules: Rules, words: Words) -> Iterator[Governing]:
    for push in pushes:
        for k in push.scene.structure.storeys.ordinary:
            storey = push.verdict.storeys[k]
            ratio = storey.first_stage_drift / rules.drift_limit
            values = words["against"].format(one_over(storey.first_stage_drift), one_over(rules.drift_limit))
            yield Governing("drift", ratio, _status(storey.drift_ok), Where(push.name, k), values)


def _margins(pushes: Sequence[DrawnPush]) -> Iterator[Governing]:
    with_margins = [each for each in every_check(pushes) if each.check.shear.ratio is not None]
    if with_margins:
        push, check = worst = max(with_margins, key=shear_usage)
        ratio, values = shear_usage(worst), f"Q0 + n·QM = {number(check.shear.demand / 1e3)} kN"
        status = _status(check.shear.met, Status.FD)
        yield Governing("margin", ratio, status, Where.of(push.name, check.member), values)


def _wall_margins(pushes: Sequence[DrawnPush]) -> Iterator[Governing]:
    for each in wall_rows(pushes):
        ratio, where = wall_usage(each), Where.of(each.push.name, each.check.member)
        values = f"Q = {number(each.check.Q / 1e3)} kN"
        yield Governing("wall_margin", ratio, _status(each.check.meets_margin, Status.FD), where, values)


def _frictions(pushes: Sequence[DrawnPush]) -> Iterator[Governing]:
    for push, check in every_check(pushes):
        if check.friction is not None:
            where = Where.of(push.name, check.member)
            yield Governing("friction", check.friction, _status(not check.slips), where, "Q/Qju")


def _spans(pushes: Sequence[DrawnPush]) -> Iterator[Governing]:
    """The ratios of spans that cannot hinge and fail the verdict. Elsewhere the moment is part of the push."""
    for push in (push for push in pushes if "span_moment" in push.verdict.unmet):
        for check in push.verdict.overloaded_spans:
            if check.span:
                yield Governing("span", check.span.before_qu, Status.NG, Where.of(push.name, check.member), "M/Mu")


def _of_check(checks: Checks, check: str, pushes: Sequence[DrawnPush], words: Words) -> Governing:
    finding, status = checks.governing(check), checks.shown_status(check)
    needs = words["needs"].format(", ".join(checks.needs(check))) if checks.needs(check) else ""
    if finding is None:
        values = needs or words["not_reached" if status is Status.OPEN else "nothing_to_check"]
        return Governing(check, None, status, Where(), values)
    members = (member for push in pushes for member in push.scene.structure.members)
    storey = next((member.storey for member in members if member.name == finding.member), None)
    row = row_of(finding, words)
    values = words["rule_values"].format(row.rule, row.demand, row.strength, finding.unit).strip()
    where = Where(finding.case, storey, finding.member, finding.mark)
    return Governing(check, finding.ratio, status, where, needs if status is Status.OPEN and needs else values)
