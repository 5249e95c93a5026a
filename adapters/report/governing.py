"""For the first page: each check's governing ratio, as demand over strength, and where it is found."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from pushover_mn.model.building import Rules
from pushover_mn.model.structure import Member

from .member_tables import ALIKE, Checked, every_check, shear_usage
from .pushes import Push
from .rendering import number, one_over

Words = Mapping[str, str]


@dataclass(frozen=True)
class Governing:
    check: str  # its key among the report's words
    ratio: float
    ok: bool
    push: str
    storey: int | None  # from 0
    member: Member | None = None
    values: str = ""  # those that the ratio is made of
    through_Ds: bool = False  # a member that misses it is FD, which need not fail the building


def governing_ratios(pushes: Sequence[Push], rules: Rules, words: Words) -> list[Governing]:
    checks = every_check(pushes)
    candidates = (strengths(pushes), drifts(pushes, rules, words), _margins(checks), frictions(checks), spans(checks))
    return [found for each in candidates if (found := worst_of(each))]


def worst_of(ratios: Iterable[Governing]) -> Governing | None:
    """Of equal ones, the first."""
    return max(ratios, key=lambda each: (not each.ok, round(each.ratio, ALIKE)), default=None)


def strengths(pushes: Sequence[Push]) -> Iterable[Governing]:
    for push in pushes:
        for k, storey in enumerate(push.verdict.storeys):
            if storey.reserve is not None:
                ratio = 1 / storey.reserve if storey.reserve > 0 else math.inf
                values = f"Qu/Qun = {number(storey.reserve, 2, floor=True)}"
                yield Governing("check_strength", ratio, storey.ok, push.name, k, values=values)


def drifts(pushes: Sequence[Push], rules: Rules, words: Words) -> Iterable[Governing]:
    for push in pushes:
        for k, storey in enumerate(push.verdict.storeys):
            ratio = storey.first_stage_drift / rules.drift_limit
            values = words["against"].format(one_over(storey.first_stage_drift), one_over(rules.drift_limit))
            yield Governing("check_drift", ratio, storey.drift_ok, push.name, k, values=values)


def _margins(checks: list[Checked]) -> Iterable[Governing]:
    with_margins = [each for each in checks if each.check.shear.ratio is not None]
    if with_margins:
        push, check = worst = max(with_margins, key=shear_usage)
        ratio, member = shear_usage(worst), check.member
        values = f"Q0 + n·QM = {number(check.shear.demand / 1e3)} kN"
        yield Governing("check_margin", ratio, ratio <= 1, push.name, member.storey, member, values, through_Ds=True)


def frictions(checks: list[Checked]) -> Iterable[Governing]:
    for push, check in checks:
        if check.friction is not None:
            member = check.member
            yield Governing(
                "check_friction", check.friction, check.friction <= 1, push.name, member.storey, member, "Q/Qju"
            )


def spans(checks: list[Checked]) -> Iterable[Governing]:
    """Only where a span that cannot hinge fails the verdict. Elsewhere its moment is part of the push."""
    for push in dict.fromkeys(each.push for each in checks):
        for check in push.verdict.overloaded_spans if "span_moment" in push.verdict.unmet else ():
            if check.span and check.span.before_qu > 1:
                member = check.member
                yield Governing("check_span", check.span.before_qu, False, push.name, member.storey, member, "M/Mu")
