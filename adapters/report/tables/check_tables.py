"""The report's part for each check beyond Qu ≥ Qun, and the supports' reactions."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from pushover_mn.numerics import grouped
from pushover_mn.route3b.check_summary import Checks, Status
from pushover_mn.route3b.checks.elastic.overturning import Reaction
from pushover_mn.route3b.checks.findings import THROUGH_DS, Finding, Unit
from pushover_mn.route3b.joint_states import JointState, joint_states

from ...results.checks import rule_name
from ..drawings.pushes import DrawnPush
from ..rendering import Words, number, ratio_shown
from ..sheets.check_sheets import sheets_of
from ..sheets.sheet import SCALES, Sheet
from .member_tables import ALIKE

MOST_IN_A_ROW = 12  # members, so that a row fits a page


class FindingRow(NamedTuple):
    finding: Finding
    rule: str  # in words
    demand: str
    strength: str
    status: Status
    alike: tuple[str, ...] = ()  # the other members of its mark that have the very same row


class CheckPart(NamedTuple):
    check: str
    status: Status
    tried: int  # members
    missed: int
    rows: list[FindingRow]  # the worst member of each mark, the worst first
    sheets: list[Sheet]


class Extremes(NamedTuple):
    """One support's reactions."""

    first: Reaction  # under the first case, which is the long-term one
    greatest: Reaction
    least: Reaction


def check_parts(checks: Checks, words: Words) -> list[CheckPart]:
    parts = []
    for check in checks.asked:
        findings = checks.of(check)
        worst: dict[tuple[str, str], Finding] = {}
        for finding in sorted(findings, key=lambda each: each.severity, reverse=True):
            worst.setdefault((finding.mark or finding.rule, finding.kept_apart), finding)
        parts.append(
            CheckPart(
                check=check,
                status=checks.shown_status(check),
                tried=len({finding.member for finding in findings}),
                missed=len({finding.member for finding in findings if finding.ok is False}),
                rows=[row_of(finding, words) for finding in worst.values()],
                sheets=[sheet for finding in worst.values() for sheet in sheets_of(finding)],
            )
        )
    return parts


def row_of(finding: Finding, words: Words) -> FindingRow:
    missed = Status.FD if finding.check in THROUGH_DS else Status.NG
    return FindingRow(
        finding=finding,
        rule=rule_name(finding.rule, words) if f"rule_{finding.rule}" in words else words[f"check_{finding.check}"],
        demand=_amount(finding.demand, finding.unit),
        strength=_amount(finding.strength, finding.unit),
        status=Status.OPEN if finding.ok is None else Status.OK if finding.ok else missed,
    )


def every_row(findings: Sequence[Finding], words: Words) -> list[FindingRow]:
    """Every member's finding. Members whose rows would read the same share one."""

    def as_read(row: FindingRow) -> tuple[str, ...]:
        each = row.finding
        return (
            each.mark,
            each.place,
            each.case,
            each.needs,
            ratio_shown(each.ratio),
            row.rule,
            row.demand,
            row.strength,
            row.status,
        )

    rows = (row_of(finding, words) for finding in findings)
    alike = grouped((as_read(row), row) for row in rows).values()
    groups = (group[k : k + MOST_IN_A_ROW] for group in alike for k in range(0, len(group), MOST_IN_A_ROW))
    return [first._replace(alike=tuple(row.finding.member for row in rest)) for first, *rest in groups]


def _amount(value: float | None, unit: Unit) -> str:
    if value is None or unit not in SCALES:
        return number(value, 2)
    return number(value / SCALES[unit], 1)


def reaction_rows(checks: Checks) -> list[Extremes]:
    supports: dict[str, list[Reaction]] = {}
    for reaction in checks.reactions:
        supports.setdefault(reaction.support, []).append(reaction)

    def force(reaction: Reaction) -> float:
        return round(reaction.force)

    return [Extremes(found[0], max(found, key=force), min(found, key=force)) for found in supports.values()]


def joint_rows(pushes: Sequence[DrawnPush], strict: bool) -> list[tuple[DrawnPush, JointState]]:
    """For each storey and column mark, the joint of the least strength ratio, and that of the most shear at Qu."""
    groups = defaultdict[tuple[int, str], list[tuple[DrawnPush, JointState]]](list)
    for push in pushes:
        for state in joint_states(push.verdict, strict):
            groups[-state.column.storey, state.column.mark].append((push, state))
    rows = []
    for _, group in sorted(groups.items()):
        weakest = min(group, key=lambda each: round(each[1].strength_ratio or math.inf, ALIKE))
        most_used = max([weakest, *group], key=lambda each: round(each[1].ratio_at_Qu, ALIKE))
        rows += [weakest] if most_used is weakest else [weakest, most_used]
    return rows
