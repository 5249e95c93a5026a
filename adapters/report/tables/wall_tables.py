"""The report's part on walls: each shear wall at its worst, and the calculation sheets."""

from collections.abc import Sequence
from typing import NamedTuple

from pushover_mn.model.definition.building import Building
from pushover_mn.model.structure.wall_decision import WallDecision
from pushover_mn.route3b.ranking.walls import WallCheck

from ..drawings.pushes import DrawnPush
from ..sheets.sheet import Sheet
from ..sheets.wall_sheet import opening_sheet, rank_sheet, strength_sheet
from .member_tables import ALIKE

MOST_SHEETS = 100  # with more shear walls than this, only the worst of each mark has sheets


class CheckedWall(NamedTuple):
    push: DrawnPush
    check: WallCheck


class WallPage(NamedTuple):
    wall: CheckedWall
    sheets: list[Sheet]


def wall_usage(each: CheckedWall) -> float:
    """n·Q over its share of Qsu."""
    margin = each.check.margin
    return 0.0 if margin is None else round(1 / max(margin, 1e-9), ALIKE)


def _badness(each: CheckedWall) -> tuple[int, float]:
    return each.check.grade, wall_usage(each)


def wall_rows(pushes: Sequence[DrawnPush]) -> list[CheckedWall]:
    """Each shear wall under its worst push, from the top storey down."""
    walls: dict[int, list[CheckedWall]] = {}
    for push in pushes:
        for check in push.verdict.walls:
            walls.setdefault(check.index, []).append(CheckedWall(push, check))
    return sorted((max(found, key=_badness) for found in walls.values()), key=lambda each: -each.check.member.storey)


def wall_decisions(pushes: Sequence[DrawnPush]) -> list[WallDecision]:
    return sorted(pushes[0].scene.structure.walls, key=lambda decision: -decision.storey)


def wall_pages(rows: list[CheckedWall], building: Building) -> list[WallPage]:
    if len(rows) > MOST_SHEETS:
        rows = list({each.check.member.mark: each for each in sorted(rows, key=_badness)}.values())
    return [WallPage(each, _sheets(each, building)) for each in sorted(rows, key=lambda each: each.check.member.storey)]


def _sheets(wall: CheckedWall, building: Building) -> list[Sheet]:
    check = wall.check
    decision = next(each for each in wall.push.scene.structure.walls if each.name == check.member.name)
    openings = decision.wall.openings
    return [
        *([opening_sheet(openings, decision.length, decision.height)] if openings else []),
        strength_sheet(check.run.section, check.N, check.M_Q, 1 if check.M >= 0 else -1, building.analysis),
        rank_sheet(check, building.rules.wall_margin),
    ]
