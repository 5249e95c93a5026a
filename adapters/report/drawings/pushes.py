"""A direction's verdict, with what the drawings take from it."""

import math
from dataclasses import dataclass
from functools import cached_property

from pushover_mn.model.definition.building import Building
from pushover_mn.model.structure.structure import Structure
from pushover_mn.route3b.verdict import Verdict

from ..rendering import direction_name
from .hinges import Hinge, hinges_of
from .scene import Scene, scene_of


@dataclass(frozen=True, eq=False)
class DrawnPush:
    verdict: Verdict
    scene: Scene

    @property
    def direction(self) -> str:
        return self.verdict.history.direction

    @property
    def name(self) -> str:
        return direction_name(self.direction)

    @cached_property
    def hinges(self) -> dict[int, list[Hinge]]:
        return hinges_of(self.verdict.history)

    @cached_property
    def ranks(self) -> dict[int, str]:
        """Each member's own rank. One that lies across the push has none, unless it fails."""
        members = (check for check in self.verdict.members if check.along or check.own.name == "FD")
        walls = (check for check in self.verdict.walls if check.along or check.rank == "WD")
        return {check.index: check.own.name for check in members} | {check.index: check.rank for check in walls}

    @property
    def read_at(self) -> float:
        return self.verdict.reading.position if self.verdict.reading else math.inf

    @property
    def reserve(self) -> float:
        """The least Qu/Qun; 0 for a push that stopped early."""
        return round(self.verdict.least_reserve, 6)

    @property
    def member_of_interest(self) -> int:
        """The member whose failure ends Qu; else the first column to yield; else the first column."""
        reading, members = self.verdict.reading, self.scene.structure.members
        if reading and reading.member is not None and reading.is_brittle:
            return reading.member
        return next((k for k in (*self.hinges, *range(len(members))) if members[k].is_column), 0)


def pushes_of(building: Building, verdicts: list[Verdict]) -> list[DrawnPush]:
    structures: dict[Structure, None] = dict.fromkeys(verdict.history.structure for verdict in verdicts)
    scenes = {structure: scene_of(building, structure) for structure in structures}
    return [DrawnPush(verdict, scenes[verdict.history.structure]) for verdict in verdicts]


def worst_ranks(pushes: list[DrawnPush]) -> dict[int, str]:
    """Each member's worst rank over pushes of one structure."""
    worst: dict[int, str] = {}
    for push in pushes:
        for member, rank in push.ranks.items():
            worst[member] = max(rank, worst.get(member, ""))
    return worst
