"""Each member's rank, shear margin, joint friction and span moment. N and mm."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from ..model.building import Rules
from ..model.structure import Member
from ..numerics import Array
from ..sections import Section
from ..solver.history import History
from ..strength.code_formulas import joint_friction
from ..strength.flexure import branch
from .ranks import RANKS, beam_rank, column_rank, composite_rank

# A force counts as over its strength beyond the accuracy of the hinges.
TOLERANCE = 1.003


@dataclass(frozen=True)
class MemberCheck:
    """At the end of the push, or at its peak if the member's shear was greater there. NaN marks what does not apply."""

    member: Member
    N: float
    Q: float
    own_rank: str
    reason: str
    rank: str  # a column's is the worst of its own and its beams'
    ranked_by: int  # the member that sets ``rank``
    quantities: dict[str, float]  # those that the rank is read from
    n: float
    demand: float  # Q0 + n·QM
    cap: float
    M_Q: float
    code: float  # at that M/Q
    code_passed: float  # the position at which the shear first passed the code strength; inf if it never did
    margin: float  # the lesser strength over the demand
    friction: float  # the largest Q/Qju in the push
    span: float  # the largest span moment over its strength in the push
    span_at_qu: float


def check_members(history: History, rules: Rules, qu_position: float) -> list[MemberCheck]:
    members = history.structure.members
    hinged = {event.end for event in history.events if event.name == "yield"}
    sheared = {event.member for event in history.events if event.name == "shear"}
    checks = [
        _check(history, k, rules, {2 * k, 2 * k + 1} <= hinged, k in sheared, qu_position) for k in range(len(members))
    ]
    beams_at: dict[int, list[int]] = {}
    for k, member in enumerate(members):
        for joint in () if member.is_column else member.joints:
            beams_at.setdefault(joint, []).append(k)
    for k, member in enumerate(members):
        if member.is_column:
            around = [k, *(beam for joint in member.joints for beam in beams_at.get(joint, ()))]
            worst = max(around, key=lambda each: RANKS.index(checks[each].own_rank))
            checks[k] = replace(checks[k], rank=checks[worst].own_rank, ranked_by=worst)
    return checks


def _check(history: History, index: int, rules: Rules, hinged: bool, sheared: bool, qu_position: float) -> MemberCheck:
    member, forces = history.structure.members[index], history.forces[:, 2 * index : 2 * index + 2]
    Q0, QM, M_Q, codes = _shear_path(member, forces)
    step = max(len(forces) - 1, int(history.load.argmax()), key=lambda each: QM[each])  # P-Δ unloads a frame
    N, Q, code = float(forces[step, 0, 0]), Q0 + float(QM[step]), float(codes[step])
    code_passed = _first_above_zero(Q0 + QM - TOLERANCE * codes)
    n = (rules.column_margin if member.is_column else rules.beam_margin)[0 if hinged else 1]
    demand = Q0 + n * float(QM[step])
    cap = min((float(end.cap.curve.at(N)) for end in member.ends if end.cap), default=math.nan)
    section = member.ends[0].section
    # A composite column's cap includes bending, so no margin over the bending shear can be asked of it.
    strength = math.nan if section.shape else float(np.fmin(cap, code))
    margin = strength / demand if demand > 1e-4 * member.ends[0].hinge.peak / member.length else math.nan
    if section.shape:
        quantities = {"N_N0": N / member.ends[0].hinge.N_max, "steel_share": _steel_share(section)}
        rank, reason = composite_rank(quantities["N_N0"], quantities["steel_share"], sheared)
    else:
        quantities = _quantities(member, N, Q, rules)
        if sheared or margin < 1 or code_passed < math.inf:
            rank, reason = "FD", "shear" if sheared else "margin"
        elif member.is_column:
            rank, reason = column_rank(*(quantities[name] for name in ("h0_D", "sigma0", "pt", "tau")))
        else:
            rank, reason = beam_rank(quantities["tau"])
    span = _span_ratios(member, forces)
    return MemberCheck(
        member, N, Q, rank, reason, rank, index, quantities, n, demand, cap, float(M_Q[step]), code, code_passed,
        margin, _friction_ratio(member, forces, rules),
        float(span.max()), float(span[: math.ceil(qu_position) + 1].max()),
    )  # fmt: skip


def _shear_path(member: Member, forces: Array) -> tuple[float, Array, Array, Array]:
    """Q0; and for each step QM, M/Q, and the code's shear strength at that M/Q.

    Where h0 is shorter than the model's member, as beside a spandrel wall, the same end moments act over h0.
    """
    h0, Q0 = min(member.h0, member.clear), member.w * member.length / 2
    QM = np.abs(forces[:, :, 2].mean(axis=1))
    M_Q = np.abs(forces[:, :, 1]).max(axis=1) / np.maximum(Q0 + QM, 1.0) * h0 / member.length
    M_Q = np.maximum(M_Q, (member.ends[0].section.h0 or 0) / 2)
    N, codes = forces[:, 0, 0], np.full(len(forces), np.nan)
    for code in {end.code for end in member.ends}:
        if code:
            codes = np.fmin(codes, np.maximum(code.terms.strength(N, M_Q), 0) if code.terms else code.curve.at(N))
    return Q0, QM * member.clear / h0, M_Q, codes


def _first_above_zero(series: Array) -> float:
    above = np.flatnonzero(series > 0)
    if not len(above):
        return math.inf
    step = int(above[0])
    return step and step - float(series[step] / (series[step] - series[step - 1]))


def _quantities(member: Member, N: float, Q: float, rules: Rules) -> dict[str, float]:
    section, is_column = member.ends[0].section, member.is_column
    area, D, Fc = section.outline.area, section.D, section.Fc
    sides = [section.facing(sign) for sign in (1, -1)]
    bars = [side.tension_bars(beam=not is_column) for side in sides]
    d = min(max(d, side.tension_tendons()[1]) or 0.9 * D for (_, d), side in zip(bars, sides))
    found = {"tau": Q / (area * (7 / 8 * d / D if rules.tau_area == "bj" else 1)) / Fc}
    if is_column:
        found["h0_D"] = member.h0 / D
        found["sigma0"] = (N + section.Pe * rules.prestress_in_rank) / area / Fc
        found["pt"] = 100 * max(at for at, _ in bars) / area
    if section.tendons:  # the steel index q = (Tpy + Try − Cry)/(b·d·Fc), reported and not ranked by
        Ty = [at * section.continuous_bars[0].fy if section.continuous_bars else 0.0 for at, _ in bars]
        Tpy = [side.tension_tendons()[0] * section.tendons[0].fy for side in sides]
        found["q"] = max(Tpy[k] + Ty[k] - Ty[1 - k] for k in (0, 1)) / (area * d / D * Fc)
    return found


@lru_cache(maxsize=256)
def _steel_share(section: Section) -> float:
    """sM0/M0: the steel's full plastic moment over the section's greatest."""
    shape = section.shape
    if shape is None:
        return 0.0
    sM0 = 2 * shape.fy * sum(float(plate.beyond(1.0, 0.0, np.zeros(()))[1]) for plate in shape.plates)
    return sM0 / float(branch(section).value.max())


def _friction_ratio(member: Member, forces: Array, rules: Rules) -> float:
    ratios = []
    for side, end in enumerate(member.ends):
        if end.section.kind == "PCaPC" and end.section.tendons:
            Qju = joint_friction(rules.friction, rules.prestress_kept * end.section.Pe, forces[:, side, 0])
            with np.errstate(divide="ignore", invalid="ignore"):
                ratios.append(float(np.nan_to_num(np.abs(forces[:, side, 2]) / Qju, posinf=np.inf).max()))
    return max(ratios, default=math.nan)


def _span_ratios(member: Member, forces: Array) -> Array:
    """For each step, the sagging moment over the strength. The outer quarters of the span have the ends' strength."""
    if not member.w:
        return np.full(len(forces), np.nan)
    L, w, left, right = member.length, member.w, forces[:, :1, 1], forces[:, 1:, 1]
    x = np.clip(L / 2 + (right - left) / (w * L), [0, L / 4, 3 * L / 4], [L / 4, 3 * L / 4, L])
    ends = [end.hinge.positive.value[0] for end in member.ends]
    return ((left + (right - left) * x / L + w * x * (L - x) / 2) / [ends[0], member.span_strength, ends[1]]).max(
        axis=1
    )
