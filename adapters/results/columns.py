"""The columns of each result table, for one direction."""

from collections.abc import Sequence
from functools import partial
from operator import attrgetter
from typing import Any

import numpy as np

from pushover_mn.model.definition.seismic import carried
from pushover_mn.model.limits.limits import HingePlace
from pushover_mn.model.structure.structure import SIDES, Member, X, Y
from pushover_mn.numerics import Array
from pushover_mn.route3b.joint_states import joint_states
from pushover_mn.route3b.ranking.members import MemberCheck
from pushover_mn.route3b.ranking.walls import WallCheck
from pushover_mn.route3b.verdict import Verdict

Columns = dict[str, Any]

_KN, _KNM = 1e3, 1e6


def curve(verdict: Verdict) -> Columns:
    history = verdict.history
    step, storey = np.indices(history.drifts.shape)
    columns = {
        "step": step.ravel(),
        "storey": storey.ravel() + 1,
        "drift": history.drifts.ravel(),
        "shear_kN": np.outer(history.load, carried(history.structure.pattern)).ravel() / _KN,
        "displacement_mm": history.sway.ravel(),
    }
    return columns | ({"twist": history.twist.ravel()} if history.structure.can_twist else {})


def forces(verdict: Verdict) -> Columns:
    """Each member's end forces by step. In space, M and Q are along the section's X axis."""
    history, members = verdict.history, verdict.history.structure.members
    steps, found = len(history.states), history.forces
    labels = {
        "member": [member.name for member in members for _ in SIDES],
        "section": [_section_name(member, side) for member in members for side in SIDES],
        "end": [name for member in members for name in member.end_names],
    }
    columns = {
        "step": np.repeat(np.arange(steps), len(SIDES) * len(members)),
        **{name: np.tile(np.array(values, dtype=object), steps) for name, values in labels.items()},
        "N_kN": np.repeat(found.N.ravel(), len(SIDES)) / _KN,
        "M_kNm": found.M[:, :, X].ravel() / _KNM,
        "Q_kN": found.Q[:, :, X].ravel() / _KN,
    }
    if history.structure.in_space:
        columns["Mx_kNm"], columns["My_kNm"] = columns["M_kNm"], found.M[:, :, Y].ravel() / _KNM
        columns["Qx_kN"], columns["Qy_kN"] = columns["Q_kN"], found.Q[:, :, Y].ravel() / _KN
    return columns


def events(verdict: Verdict) -> Columns:
    history = verdict.history
    found, members = history.events, history.structure.members
    positions = [event.position for event in found]
    return {
        "step": [event.step for event in found],
        "member": [members[event.member].name for event in found],
        "end": [history.event_place(event) for event in found],
        "event": [str(event.name) for event in found],
        "section": [_section_name(members[event.member], event.place) for event in found],
        "base_shear_kN": np.interp(positions, np.arange(len(history.load)), history.load) / _KN if found else [],
    }


def _section_name(member: Member, place: int) -> str:
    plane = member.planes[X]
    return (plane.parts[len(plane.parts) // 2] if place == HingePlace.SPAN else plane.part_at(place)).end.section.name


def _numbers(checks: Sequence[MemberCheck | WallCheck | None], field: str, unit: float = 1.0) -> Array:
    """A field of each check, such as "shear.cap". It is NaN where there is no check or no value."""
    return np.array([check and attrgetter(field)(check) for check in checks], dtype=float) / unit


def _of_any_member(checks: Sequence[MemberCheck | WallCheck]) -> Columns:
    return {
        "member": [check.member.name for check in checks],
        "section": [check.member.mark for check in checks],
        "storey": [check.member.storey + 1 for check in checks],
        "rank": [check.rank for check in checks],
    }


def members(verdict: Verdict) -> Columns:
    checks, each = verdict.members, partial(_numbers, verdict.members)

    def quantity(key: str) -> Array:
        return np.array([check.own.quantities.get(key) for check in checks], dtype=float)

    return _of_any_member(checks) | {
        "own_rank": [check.own.name for check in checks],
        "reason": [str(check.own.reason) for check in checks],
        "N_kN": each("N", _KN),
        "Q_kN": each("Q", _KN),
        "h0_over_D": quantity("h0_D"),
        "sigma0_over_Fc": quantity("sigma0"),
        "pt_pct": quantity("pt"),
        "tau_over_Fc": quantity("tau"),
        "N_over_N0": quantity("N_N0"),
        "sM0_over_M0": quantity("steel_share"),
        "steel_index": quantity("q"),
        "n": each("shear.n"),
        "Q_design_kN": each("shear.demand", _KN),
        "Qsu_cap_kN": each("shear.cap", _KN),
        "Qsu_code_kN": each("shear.code", _KN),
        "shear_margin": each("shear.ratio"),
        "friction_ratio": each("friction"),
        "span_ratio": np.array([check.span and check.span.in_push for check in checks], dtype=float),
        "M_over_Q_mm": each("shear.M_Q"),
        "B_over_t": quantity("B_t"),
        "hinged": [check.hinged for check in checks],
        "projected": [check.at_mechanism for check in checks],
        "2M_over_QD": quantity("2M_QD"),
    }


def joints(verdict: Verdict, strict: bool) -> Columns:
    states = joint_states(verdict, strict)

    def each(field: str, unit: float = 1.0) -> Array:
        return np.array([getattr(state, field) for state in states], dtype=float) / unit

    return {
        "member": [state.column.name for state in states],
        "section": [state.column.mark for state in states],
        "storey": [state.column.storey + 1 for state in states],
        "place": [state.place for state in states],
        "columns_Mu_kNm": each("columns_Mu", _KNM),
        "beams_Mu_kNm": each("beams_Mu", _KNM),
        "column_to_beam": each("strength_ratio"),
        "Vj_at_Qu_kN": each("Vj", _KN),
        "Vju_kN": each("Vju", _KN),
        "ratio_at_Qu": each("ratio_at_Qu"),
        "ratio_for_Ds": each("ratio_for_Ds"),
    }


def walls_as_members(verdict: Verdict) -> Columns:
    """The columns of ``members`` that a shear wall in the plane of the push has."""
    checks = [check for check in verdict.walls if check.along]
    return _of_any_member(checks) | {
        "own_rank": [check.rank for check in checks],
        "reason": [str(check.reason) for check in checks],
        "N_kN": [check.N / _KN for check in checks],
        "Q_kN": [check.Q / _KN for check in checks],
        "tau_over_Fc": [check.tau for check in checks],
        "Qsu_code_kN": [check.Qsu / _KN for check in checks],
        "shear_margin": np.array([check.margin for check in checks], dtype=float),
        "M_over_Q_mm": [check.M_Q for check in checks],
        "hinged": [check.hinged for check in checks],
        "projected": [check.at_mechanism for check in checks],
    }


def walls(verdict: Verdict) -> Columns:
    """A row for each bay of wall. Only a shear wall has forces and a rank."""
    decisions = verdict.history.structure.walls
    by_name = {check.member.name: check for check in verdict.walls}
    checks = [by_name.get(decision.name) for decision in decisions]
    each = partial(_numbers, checks)
    return {
        "member": [decision.name for decision in decisions],
        "section": [decision.wall.name for decision in decisions],
        "storey": [decision.storey + 1 for decision in decisions],
        "taken_as": [str(decision.treatment) for decision in decisions],
        "because": [decision.reason or "" for decision in decisions],
        **{name: [getattr(decision.reductions, name) for decision in decisions] for name in ("r0", "r1", "r2")},
        "rank": [check.rank if check and check.along else "" for check in checks],
        "reason": [str(check.reason) if check and check.along else "" for check in checks],
        "N_kN": each("N", _KN),
        "M_kNm": each("M", _KNM),
        "Q_kN": each("Q", _KN),
        "Mu_kNm": each("Mu", _KNM),
        "Qsu_kN": each("Qsu", _KN),
        "M_over_Q_mm": each("M_Q"),
        "tau_over_Fc": each("tau"),
        "shear_margin": each("margin"),
        "projected": [bool(check and check.at_mechanism) for check in checks],
    }
