"""The worst member of each mark and storey, over all the pushes. members.csv holds the rest."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from pushover_mn.model.structure.structure import Role
from pushover_mn.route3b.ranking.members import MemberCheck
from pushover_mn.route3b.ranking.ranks import RANKS

from ..drawings.pushes import DrawnPush

ALIKE = 6  # decimals: of mirror-image members, the first is named


class PushedMember(NamedTuple):
    push: DrawnPush
    check: MemberCheck


def every_check(pushes: Sequence[DrawnPush]) -> list[PushedMember]:
    return [PushedMember(push, check) for push in pushes for check in push.verdict.members]


def shear_usage(each: PushedMember) -> float:
    """Q0 + n·QM over the strength; 0 where there is no margin to meet."""
    ratio = each.check.shear.ratio
    return 0.0 if ratio is None else round(1 / ratio, ALIKE) if ratio else math.inf


def _rank_badness(each: PushedMember) -> tuple[int, int, float]:
    check = each.check
    return check.own.grade, RANKS.index(check.rank), round(check.own.quantities.get("tau", 0.0), ALIKE)


def worst_of_each_mark(checks: Iterable[PushedMember], badness: Callable[[PushedMember], Any]) -> list[PushedMember]:
    """The worst member of each mark and storey, from the top down, with columns before beams."""
    marks: dict[tuple[int, bool, str], list[PushedMember]] = {}
    for each in checks:
        member = each.check.member
        marks.setdefault((-member.storey, not member.is_column, member.mark), []).append(each)
    return [max(marks[key], key=badness) for key in sorted(marks)]


def rank_rows(checks: list[PushedMember], role: Role) -> list[PushedMember]:
    ranked = (each for each in checks if each.check.member.role is role and each.check.index in each.push.ranks)
    return worst_of_each_mark(ranked, _rank_badness)


def margin_rows(checks: list[PushedMember]) -> list[PushedMember]:
    def badness(each: PushedMember) -> tuple[float, float, float]:
        return (each.check.friction or 0.0) * each.check.slips, shear_usage(each), round(each.check.shear.demand)

    return worst_of_each_mark(checks, badness)
