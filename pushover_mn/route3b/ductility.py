"""A storey's group ranks and Ds (Notification 1792, 4)."""

from collections.abc import Iterable
from dataclasses import dataclass

from ..model.structure.structure import Member, Role
from .ranking.members import MemberCheck
from .ranking.ranks import group_rank
from .ranking.wall_ranks import Ds_of, wall_group_rank
from .ranking.walls import WallCheck


@dataclass(frozen=True)
class Ductility:
    group: str  # of the columns and beams
    Ds: float  # as computed, whatever the file gives in its place
    worst: MemberCheck | None  # the member that sets the storey's worst rank
    collapsed: bool  # False where its ranks are those under which it would collapse
    wall_group: str | None = None
    beta_u: float = 0.0
    worst_wall: WallCheck | None = None


def ductility(
    checks: list[MemberCheck], walls: list[WallCheck], beta_u: float, collapsed: bool, composite_reduction: float
) -> Ductility:
    """Of one storey. A wall across the push counts only if it fails."""
    counted = [check for check in checks if _counts(check)]
    shears = [check.Q * check.member.count if check.member.is_column else 0.0 for check in counted]
    group = group_rank([check.rank for check in counted], shears) if counted else "A"
    worst = max(
        (check.governing for check in counted),
        key=lambda check: (check.own.grade, check.own.reason == "shear", round(check.Q)),
        default=None,
    )
    lowered = composite_reduction if is_composite(check.member for check in checks) else 0.0
    walls = [wall for wall in walls if wall.along or wall.reason == "shear"]
    wall_group = wall_group_rank([wall.rank for wall in walls], [wall.Q for wall in walls]) if walls else None
    return Ductility(
        group=group,
        Ds=round(Ds_of(group, wall_group, beta_u) - lowered, 6),
        worst=worst,
        collapsed=collapsed and not any(wall.projected for wall in walls),
        wall_group=wall_group,
        beta_u=beta_u if walls else 0.0,
        worst_wall=max(walls, key=lambda wall: (wall.grade, round(wall.Q)), default=None),
    )


def _counts(check: MemberCheck) -> bool:
    """A beam counts through its columns. One that frames into none, or lies across the push, still must not fail."""
    if check.member.is_column:
        return check.along or check.own.reason in ("shear", "crushing")
    return check.own.name == "FD" and (check.along or check.own.reason == "shear")


def is_composite(storey: Iterable[Member]) -> bool:
    """Whether its columns are all SRC or CFT, and its beams may be too: they give only their strengths."""
    members = list(storey)
    return any(member.is_column for member in members) and all(
        end.section.shape if member.is_column else end.section.kind == "RC" and not end.section.bars
        for member in members
        if member.role is not Role.WALL
        for end in member.ends
    )
