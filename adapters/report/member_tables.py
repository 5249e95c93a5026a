"""The worst member of each mark and storey, over all the pushes. members.csv holds the rest."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from pushover_mn.model.structure import Role
from pushover_mn.route3b.members import MemberCheck
from pushover_mn.route3b.ranks import RANKS

from .pushes import Push

ALIKE = 6  # decimals: of mirror-image members, the first is named


class Checked(NamedTuple):
    push: Push
    check: MemberCheck


def every_check(pushes: Sequence[Push]) -> list[Checked]:
    return [Checked(push, check) for push in pushes for check in push.verdict.members]


def shear_usage(each: Checked) -> float:
    """Q0 + n·QM over the strength; 0 where there is no margin to meet."""
    ratio = each.check.shear.ratio
    return 0.0 if ratio is None else round(1 / ratio, ALIKE) if ratio else math.inf


def _rank_badness(each: Checked) -> tuple[int, int, float]:
    check = each.check
    return check.own.grade, RANKS.index(check.rank), round(check.own.quantities.get("tau", 0.0), ALIKE)


def worst_of_each_mark(checks: Iterable[Checked], badness: Callable[[Checked], Any]) -> list[Checked]:
    """From the top storey down, with columns before beams."""
    marks: dict[tuple[int, bool, str], list[Checked]] = {}
    for each in checks:
        member = each.check.member
        marks.setdefault((-member.storey, not member.is_column, member.mark), []).append(each)
    return [max(marks[key], key=badness) for key in sorted(marks)]


def rank_rows(checks: list[Checked], role: Role) -> list[Checked]:
    ranked = (each for each in checks if each.check.member.role is role and each.check.index in each.push.ranks)
    return worst_of_each_mark(ranked, _rank_badness)


def margin_rows(checks: list[Checked]) -> list[Checked]:
    def badness(each: Checked) -> tuple[float, float, float]:
        friction = each.check.friction or 0.0
        return friction if friction > 1 else 0.0, shear_usage(each), round(each.check.shear.demand)

    return worst_of_each_mark(checks, badness)
