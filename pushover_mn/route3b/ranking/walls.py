"""Each shear wall's rank and shear margin, and the walls' share of a storey's shear. N and mm."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...model.definition.building import Rules
from ...model.limits.wall_limits import Qsu_of
from ...model.structure.structure import ALONG, END, START, Member, MultiBayWall, Structure, X
from ...solver.history import History, at
from .ranks import RankReason
from .wall_ranks import WALL_RANKS, composite_wall_rank, has_small_column, tau_over_Fc, wall_rank

# A wall has yielded in bending from this share of Mu on, since its hinge is a polygon inside the curve.
_YIELDED = 0.99


@dataclass(frozen=True)
class WallCheck:
    """One bay's rank and shear margin, at the step it is ranked at. N, M and Qsu are those of the whole wall."""

    index: int  # among the structure's members
    member: Member
    run: MultiBayWall
    along: bool  # whether it lies in the plane of the push
    at_mechanism: bool  # it had not failed, so M and Q are those at which it or a wall under it would yield
    N: float
    M: float  # the larger of the moments at its foot and its head
    Q: float  # of this bay
    Mu: float
    Qsu: float
    M_Q: float
    margin: float | None  # its share of Qsu over n·Q
    tau: float  # τu/Fc
    rank: str
    reason: RankReason

    @property
    def grade(self) -> int:
        return WALL_RANKS.index(self.rank)

    @property
    def meets_margin(self) -> bool:
        return self.margin is None or self.margin >= 1

    @property
    def hinged(self) -> bool:
        return self.reason is not RankReason.SHEAR and not self.at_mechanism


def check_walls(history: History, rules: Rules) -> list[WallCheck]:
    structure = history.structure
    sheared = {event.member: event.step for event in reversed(history.shear_failures)}  # the first step of each
    steps = {run: _ranking_step(history, run, sheared) for run in structure.wall_runs}
    reserves, checks = _flexural_reserves(history, steps), []
    for run in structure.wall_runs:
        failed = [k in sheared for k in run.panels.tolist()]
        reserve = 1.0 if any(failed) else reserves[run]
        checks += [_check(history, run, bay, steps[run], reserve, rules, failed[bay]) for bay in range(len(failed))]
    return checks


def _ranking_step(history: History, run: MultiBayWall, sheared: dict[int, int]) -> int:
    """The step at which a wall is ranked: its shear failure, or else the last of its greatest shear."""
    if failures := [sheared[k] for k in run.panels.tolist() if k in sheared]:
        return min(failures)
    shears = np.abs(run.Q(history.basic))
    return int(np.flatnonzero(shears >= (1 - 1e-4) * shears.max())[-1])


def _Mu(run: MultiBayWall, N: float, M: float) -> float:
    return float(run.section.Mu(N, 1 if M >= 0 else -1))


def _flexural_reserves(history: History, steps: dict[MultiBayWall, int]) -> dict[MultiBayWall, float]:
    """The factor by which each wall's forces could grow before it, or a wall under it, yields in bending."""
    structure, reserves, on_joint = history.structure, {}, dict[tuple[int, int], float]()
    for run in sorted(structure.wall_runs, key=lambda run: structure.members[run.panels[0]].storey):
        own = math.inf
        for step in {steps[run], len(history.states) - 1}:
            N, M = float(run.N(history.basic[step])), float(run.largest_M(history.basic[step]))
            own = min(own, _Mu(run, N, M) / max(abs(M), 1.0))
        edges = [_edges(structure.members[k]) for k in run.panels]
        reserve = min(own, *(on_joint.get(foot, math.inf) for foot, _ in edges))
        reserves[run] = 1.0 if reserve * _YIELDED <= 1 else reserve
        on_joint.update({head: reserves[run] for _, head in edges})
    return reserves


def _edges(panel: Member) -> tuple[tuple[int, int], tuple[int, int]]:
    """The joints along its foot, and along its head."""
    assert panel.far_joints is not None
    return (panel.joints[START], panel.far_joints[START]), (panel.joints[END], panel.far_joints[END])


def _check(
    history: History, run: MultiBayWall, bay: int, step: int, reserve: float, rules: Rules, sheared: bool
) -> WallCheck:
    structure, basic, k = history.structure, history.basic[step], int(run.panels[bay])
    member = structure.members[k]
    along = bool(abs(structure.arrays.axes[k, X] @ structure.vector(history.direction)) >= ALONG)
    growth = reserve if along else 1.0
    N, M, whole_Q = float(run.N(basic)), float(run.largest_M(basic)), float(run.Q(basic))
    Q, Qsu = growth * abs(float(history.forces.Q[step, k, X, START])), Qsu_of(run, N, M, whole_Q, structure.analysis)
    margin = run.shares[bay] * Qsu / (rules.wall_margin * Q) if 1e-6 * Qsu < Q else None
    misses_margin = margin is not None and margin < 1
    failure = RankReason.SHEAR if sheared else RankReason.MARGIN if misses_margin else None
    assert member.panel is not None
    tau = tau_over_Fc(member.panel.section, Q)
    rank = _rank(structure, member, tau, bool(failure))
    return WallCheck(
        index=k,
        member=member,
        run=run,
        along=along,
        at_mechanism=growth > 1,
        N=N,
        M=growth * M,
        Q=Q,
        Mu=_Mu(run, N, M),
        Qsu=Qsu,
        M_Q=abs(M) / max(abs(whole_Q), 1.0),
        margin=None if margin is None else float(margin),
        tau=tau,
        rank=rank,
        reason=failure or (RankReason.NONE if rank == "WA" else RankReason.TAU),
    )


def _rank(structure: Structure, member: Member, tau: float, fails_in_shear: bool) -> str:
    assert member.panel is not None
    if all(k is not None and structure.members[k].section.kind == "SRC" for k in member.panel.columns):
        return composite_wall_rank(fails_in_shear=fails_in_shear)
    small = has_small_column(member.panel.section, member.planes[X].span.clear)
    return wall_rank(tau, fails_in_shear=fails_in_shear, small_column=small)


def wall_share(history: History, storey: int, left_out: Sequence[int] = ()) -> float:
    """βu, at the first shear failure of a wall in this storey [confirmed], else at the end of the push."""
    arrays = history.structure.arrays
    own_walls = arrays.is_wall & (arrays.storey == storey)
    failures = (event.position for event in history.shear_failures if own_walls[event.member])
    position = next(failures, len(history.states) - 1)
    here = (arrays.storey == storey) & ~arrays.is_beam
    here[list(left_out)] = False
    Q = at(history.forces.Q[:, :, :, START], position)[here]
    along = (Q * (arrays.axes[here] @ history.structure.vector(history.direction))).sum(axis=1)
    return float(np.clip(along[arrays.is_wall[here]].sum() / along.sum(), 0, 1)) if along.sum() > 0 else 0.0
