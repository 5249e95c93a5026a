"""Qsu ≥ Q0 + n·QM for columns and beams (Notification 594, 4(3)), and a precast joint's friction. N and mm."""

from dataclasses import dataclass

import numpy as np

from ...model.definition.building import Rules
from ...model.structure.structure import END, START
from ...numerics import Array, Mask
from ...solver.history import History
from ...strength.shear.code_formulas import joint_friction
from ..stations import Stations
from .collapse import first_above
from .demand import Demand

# A force counts as over its strength beyond the accuracy of the hinges.
TOLERANCE = 1.003
# A shear below this share of that at which the ends yield is rounding.
_NO_SHEAR = 1e-4


@dataclass(frozen=True)
class ShearMargin:
    """The shear margin at a member's worst section or plane."""

    n: float
    demand: float  # Q0 + n·QM
    M_Q: float
    cap: float | None  # as in the push
    code: float | None  # by the code formula at that M/Q
    ratio: float | None  # the lesser strength over the demand; in a column, of both planes together

    @property
    def met(self) -> bool:
        return self.ratio is None or self.ratio >= 1


class Shears:
    """The shears and strengths at every station, in the state used for Ds."""

    def __init__(self, stations: Stations, history: History, demand: Demand, rules: Rules, idle: Mask) -> None:
        self.stations, member = stations, stations.member
        self.N = demand.N[member]
        self.Q0 = stations.Q0(history.forces.M[demand.step, np.arange(len(demand.step))])
        self.QM = stations.QM(demand.M)
        self.Q = self.Q0 + self.QM
        self.n = _margin_factors(stations.in_column, demand.hinged[member, START] & demand.hinged[member, END], rules)
        self.n[idle[member]] = 1.0  # its end moments are those of gravity
        self.demand = self.Q0 + self.n * self.QM
        self.M_Q = _shear_spans(stations, demand.M, self.Q)
        self.code = _code_strengths(stations, self.N, self.M_Q)
        self.cap, cap_is_shear = np.full(len(member), np.nan), np.zeros(len(member), dtype=bool)
        for end, rows in stations.by_end.items():
            if end.cap:
                N, (low, high) = self.N[rows], end.cap.brittle
                self.cap[rows], cap_is_shear[rows] = end.cap.curve.at(N), (low <= N) & (high >= N)
        # A composite column's cap includes bending, so no margin over the bending shear can be asked of it.
        composite = np.array([end.section.shape is not None for end in stations.ends])
        self._usage = _usage(stations, self.demand, np.where(composite, np.nan, np.fmin(self.cap, self.code)))
        self._brittle_cap = np.where(composite & cap_is_shear, self.cap, np.nan)
        self.usage = stations.combined(self._usage)  # by member, the demand over the strength; 0 where none applies

    def margin(self, member: int) -> ShearMargin:
        row = max(self.stations.of_member[member], key=lambda each: (self._usage[each], self.demand[each]))
        return ShearMargin(
            n=float(self.n[row]),
            demand=float(self.demand[row]),
            M_Q=float(self.M_Q[row]),
            cap=_given(self.cap[row]),
            code=_given(self.code[row]),
            ratio=1 / float(self.usage[member]) if self.usage[member] else None,
        )

    def composite_shear_failures(self) -> Mask:
        """The members whose end moments ask for more than their cap, at an axial force where that is one of shear."""
        return self.stations.combined(_usage(self.stations, self.Q, self._brittle_cap)) > TOLERANCE


def code_strength_passed(stations: Stations, history: History) -> Array:
    """The position at which each member's shear first passed the code's strength; inf if it never did."""
    M = history.forces.M
    Q = stations.Q0(M) + stations.QM(M)
    code = _code_strengths(stations, history.forces.N[:, stations.member], _shear_spans(stations, M, Q))
    return first_above(stations.combined(_usage(stations, Q, code)), TOLERANCE)


def friction_ratios(shears: Shears, history: History, rules: Rules) -> dict[int, float]:
    """The largest Q/Qju at the joints of each precast member with tendons, in the push or at its exact strength."""
    stations, M = shears.stations, history.forces.M
    precast = np.array([end.section.kind == "PCaPC" and bool(end.section.tendons) for end in stations.ends])
    if not precast.any():
        return {}
    clamping = np.array([end.section.Pe for end in stations.ends])
    Q = np.vstack([stations.Q0(M) + stations.QM(M), shears.Q])
    N = np.vstack([history.forces.N[:, stations.member], shears.N])
    Qju = joint_friction(rules.friction, 0.0, rules.prestress_kept * clamping + N)
    ratios = stations.combined(_usage(stations, Q, np.where(precast, Qju, np.nan))).max(axis=0)
    return {member: float(ratios[member]) for member in stations.member[precast].tolist()}


def _margin_factors(is_column: Mask, both_ends_hinged: Mask, rules: Rules) -> Array:
    """n of Q0 + n·QM, which is less for a member with hinges at both ends."""
    hinged, otherwise = np.where(is_column[:, None], rules.column_margin, rules.beam_margin).T
    return np.where(both_ends_hinged, hinged, otherwise)


def _shear_spans(stations: Stations, M: Array, Q: Array) -> Array:
    """M/Q: the span's largest end moment over its largest shear, and no less than that of double curvature."""
    arrays, member, plane = stations.structure.arrays, stations.member, stations.plane
    ends = (M[..., arrays.span_first[member], plane, START], M[..., arrays.span_last[member], plane, END])
    moment = np.abs([*ends, *stations.moments(M)]).max(axis=0) * stations.clear / arrays.span_length[member, plane]
    least = np.array([(end.section.h0 or 0) / 2 for end in stations.ends])
    return np.maximum(moment / np.maximum(_largest_in_span(stations, Q), 1.0), least)


def _largest_in_span(stations: Stations, Q: Array) -> Array:
    spans = 2 * stations.structure.arrays.span_first[stations.member] + stations.plane
    order = np.argsort(spans, kind="stable")
    _, firsts, back = np.unique(spans[order], return_index=True, return_inverse=True)
    largest = np.empty_like(Q)
    largest[..., order] = np.maximum.reduceat(Q[..., order], firsts, axis=-1)[..., back]
    return largest


def _code_strengths(stations: Stations, N: Array, M_Q: Array) -> Array:
    strengths = np.full(N.shape, np.nan)
    for end, rows in stations.by_end.items():
        if end.code and end.code.terms:
            strengths[..., rows] = np.maximum(end.code.terms.strength(N[..., rows], M_Q[..., rows]), 0)
        elif end.code:
            strengths[..., rows] = end.code.curve.at(N[..., rows])
    return strengths


def _usage(stations: Stations, Q: Array, strength: Array) -> Array:
    """Shear over strength, and 0 where there is no shear or the strength is not known."""
    rounding = _NO_SHEAR * np.array([end.peak for end in stations.ends]) / stations.clear
    return np.where((rounding < Q) & ~np.isnan(strength), Q / np.maximum(strength, 1e-3 * rounding), 0.0)


def _given(value: float) -> float | None:
    return None if np.isnan(value) else float(value)
