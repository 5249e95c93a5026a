"""A storey's group ranks and Ds (Notification 1792, 4)."""

from dataclasses import dataclass, field

from ..model.definition.building import Rules
from ..model.structure.structure import Member, Role
from ..sections import Section
from ..solver.history import History
from .ranking.demand import Demands
from .ranking.members import MemberCheck
from .ranking.ranks import RANKS, RankReason, group_rank
from .ranking.wall_ranks import Ds_of, wall_group_rank
from .ranking.walls import WallCheck, wall_share
from .readings import Readings, Rule


@dataclass(frozen=True)
class Ductility:
    group: str  # of the columns and beams
    Ds: float  # as computed, whatever the file gives in its place
    worst: MemberCheck | None  # the member that sets the storey's worst rank
    collapsed: bool  # False where its ranks are those under which it would collapse
    wall_group: str | None = None
    beta_u: float = 0.0
    worst_wall: WallCheck | None = None
    lowered: float = 0.0  # what the SRC table has taken off Ds
    beams_in_doubt: tuple[str, ...] = ()  # the marks that were taken as SRC for that, though they do not say so
    left_out: tuple[MemberCheck, ...] = ()  # the columns that count neither in the group nor in Qu
    shears: dict[str, float] = field(default_factory=dict)  # by rank, of the columns that count


def ductility(
    history: History,
    demands: Demands,
    members: list[MemberCheck],
    walls: list[WallCheck],
    storey: int,
    rules: Rules,
    readings: Readings,
    left_out: tuple[MemberCheck, ...] = (),
) -> Ductility:
    """One storey's group ranks and Ds. A wall across the push counts only if it fails.

    With columns ``left_out``, no FD member counts.
    """
    ground = history.structure.storeys.basements  # the beams at ground level go with the storey on them
    own = (storey - 1, storey) if storey == ground else (storey,)
    checks = [c for c in members if c.member.storey == storey or (c.member.storey in own and not c.member.is_column)]
    counted = [check for check in checks if _counts(check) and not (left_out and check.rank == "FD")]
    shears = [check.Q * check.member.count if check.member.is_column else 0.0 for check in counted]
    group = group_rank([check.rank for check in counted], shears) if counted else "A"
    worst = max(
        (check.governing for check in counted),
        key=lambda check: (check.own.grade, check.own.reason is RankReason.SHEAR, round(check.Q)),
        default=None,
    )
    framed = [check.member for check in checks if check.member.role is not Role.WALL and not check.member.elastic]
    lowered = rules.composite_reduction if is_composite(framed, readings) else 0.0
    walls = [w for w in walls if w.member.storey == storey and (w.along or w.reason is RankReason.SHEAR)]
    beta_u = wall_share(history, storey, [check.index for check in left_out]) if walls else 0.0
    wall_group = wall_group_rank([wall.rank for wall in walls], [wall.Q for wall in walls]) if walls else None
    return Ductility(
        group=group,
        Ds=round(Ds_of(group, wall_group, beta_u) - lowered, 6),
        worst=worst,
        collapsed=bool(demands.collapsed[storey]) and not any(wall.at_mechanism for wall in walls),
        wall_group=wall_group,
        beta_u=beta_u,
        lowered=lowered,
        beams_in_doubt=tuple(dict.fromkeys(each.name for each in _beams_not_SRC(framed))) if lowered else (),
        worst_wall=max(walls, key=lambda wall: (wall.grade, round(wall.Q)), default=None),
        left_out=left_out,
        shears={rank: sum(Q for check, Q in zip(counted, shears) if check.rank == rank) for rank in RANKS},
    )


def _counts(check: MemberCheck) -> bool:
    """Whether it counts in its storey's group. A beam counts through its columns, and by itself only when FD."""
    if check.member.is_column:
        return check.along or check.own.reason in (RankReason.SHEAR, RankReason.CRUSHING)
    return check.own.name == "FD" and (check.along or check.own.reason is RankReason.SHEAR)


def is_composite(members: list[Member], readings: Readings) -> bool:
    """Whether it takes the SRC table: its columns are all SRC, and so are its beams (Notification 1792, 5).

    A beam of kind RC that gives only its strengths may be SRC, as in files from before beams had that kind.
    """
    columns, others = [member for member in members if member.is_column], _beams_not_SRC(members)
    if not columns or any(each.section.kind != "SRC" for each in columns):
        return False
    may_be_SRC = all(each.kind == "RC" and not each.bars for each in others)
    return not others or (may_be_SRC and not readings.is_strict(Rule.SRC_BEAMS))


def _beams_not_SRC(members: list[Member]) -> list[Section]:
    """Those of the floor that the storey's columns carry."""
    storeys = {member.storey for member in members if member.is_column}
    beams = (member.laid.beam for member in members if member.laid and member.storey in storeys)
    return [beam.section for beam in beams if not beam.is_SRC]
