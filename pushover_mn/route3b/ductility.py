"""A storey's group ranks and Ds (Notification 1792, 4)."""

from collections.abc import Iterable
from dataclasses import dataclass

from ..model.structure import Member, Role
from .members import MemberCheck
from .ranks import group_rank
from .wall_ranks import Ds_of


@dataclass(frozen=True)
class Ductility:
    group: str  # of the columns and beams
    Ds: float  # as computed, whatever the file gives in its place
    worst: MemberCheck | None  # the member that sets the storey's worst rank
    collapsed: bool  # False where its ranks are those under which it would collapse
    wall_group: str | None = None
    beta_u: float = 0.0


def ductility(checks: list[MemberCheck], collapsed: bool, composite_reduction: float) -> Ductility:
    """``checks`` are those of one storey's columns and beams."""
    counted = [check for check in checks if _counts(check)]
    shears = [check.Q * check.member.count if check.member.is_column else 0.0 for check in counted]
    group = group_rank([check.rank for check in counted], shears) if counted else "A"
    worst = max(
        (check.governing for check in counted),
        key=lambda check: (check.own.grade, check.own.reason == "shear", round(check.Q)),
        default=None,
    )
    lowered = composite_reduction if is_composite(check.member for check in checks) else 0.0
    return Ductility(group, round(Ds_of(group) - lowered, 6), worst, collapsed)


def _counts(check: MemberCheck) -> bool:
    """A beam counts through its columns. One that frames into none, or lies across the push, still must not fail."""
    if check.member.is_column:
        return check.along or check.own.reason in ("shear", "crushing")
    return check.own.name == "FD" and (check.along or check.own.reason == "shear")


def is_composite(storey: Iterable[Member]) -> bool:
    """Whether its columns are all SRC or CFT, and its beams may be too: they state their strengths and have no bars."""
    return all(
        end.section.shape if member.is_column else not end.section.bars + end.section.tendons
        for member in storey
        if member.role is not Role.WALL
        for end in member.ends
    )
