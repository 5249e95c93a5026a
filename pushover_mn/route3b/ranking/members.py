"""Each column's and beam's rank, with its shear margin, joint friction and span moment. N and mm."""

import math
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from ...model.definition.building import Rules
from ...model.structure.structure import ALONG, END, SIDES, START, Member, X
from ...numerics import Mask
from ...solver.history import History
from ..readings import Readings, Rule
from ..stations import Stations
from .collapse import crushed_columns
from .demand import Demand, Demands
from .rank_terms import rank_terms, steel_share
from .ranks import RANKS, RankReason, beam_rank, column_rank, composite_rank, tube_rank
from .shear_margins import ShearMargin, Shears, code_strength_passed, friction_ratios
from .spans import SpanCheck, span_checks

Failing = dict[RankReason, Mask]  # for each way of failing, the members that it makes FD


@dataclass(frozen=True)
class Rank:
    name: str
    reason: RankReason
    quantities: dict[str, float]  # those that it is read from

    @property
    def grade(self) -> int:
        return RANKS.index(self.name)


@dataclass(frozen=True)
class MemberCheck:
    """A column's or beam's rank and checks, in the state used for Ds."""

    index: int  # among the structure's members
    member: Member
    N: float
    Q: float
    hinged: bool
    along: bool  # whether it resists the push, by bending in its plane
    at_mechanism: bool  # its storey did not collapse, so these are the forces under which it would
    own: Rank
    shear: ShearMargin
    code_passed: float | None  # the position at which its shear first passed the code's strength
    friction: float | None  # the largest Q/Qju of a precast member
    span: SpanCheck | None
    takes_rank_of: "MemberCheck | None" = None  # the beam that sets a column's rank

    @property
    def governing(self) -> "MemberCheck":
        return self.takes_rank_of or self

    @property
    def rank(self) -> str:
        """The rank that it counts as in its storey."""
        return self.governing.own.name

    @property
    def slips(self) -> bool:
        return self.friction is not None and self.friction > 1


class MemberChecker:
    """The members' checks in either of the two states, made as each storey asks for them."""

    def __init__(
        self,
        stations: Stations,
        history: History,
        demands: Demands,
        rules: Rules,
        qu_at: float,
        failing: Failing,
        readings: Readings,
    ) -> None:
        self.history, self.structure, self.demands, self.rules = history, history.structure, demands, rules
        self.stations, self.readings = stations, readings
        self._cosines = np.abs(self.structure.arrays.axes @ self.structure.vector(history.direction))
        self._code_passed = code_strength_passed(stations, history)
        self._shears = {
            each: Shears(stations, history, each, rules, demands.idle)
            for each in (demands.at_push_end, demands.at_mechanism)
        }
        self._brittle = {each: self._brittle_reasons(shears, each) | failing for each, shears in self._shears.items()}
        self._friction = friction_ratios(self._shears[demands.at_push_end], history, rules)
        self._spans = span_checks(stations, history, qu_at)
        self._check = cache(self._make_check)
        self._beam_ends: dict[int, list[tuple[int, int]]] = {}
        for k in self.stations.of_member:
            for side in SIDES if self.structure.arrays.is_beam[k] else ():
                self._beam_ends.setdefault(self.structure.members[k].joints[side], []).append((k, side))

    def all(self) -> list[MemberCheck]:
        """Each column and beam, in the state of its own storey."""
        members = self.structure.members
        return [self._counted(k, self.demands.of_storey(members[k].storey)) for k in self.stations.of_member]

    def _brittle_reasons(self, shears: Shears, demand: Demand) -> Failing:
        """The ways of failing that make a member FD whatever its other quantities. The first is named."""
        crushed = np.zeros(len(demand.N), dtype=bool)
        crushed[list(crushed_columns(self.history))] = True
        return {
            RankReason.SHEAR: demand.sheared | shears.composite_shear_failures(),
            RankReason.MARGIN: (shears.usage > 1) | (self._code_passed < math.inf),
            RankReason.CRUSHING: crushed,
        }

    def _counted(self, k: int, demand: Demand) -> MemberCheck:
        """A member's check. A column takes the worst rank of all that hinge or fail at its joints (1792, 4)."""
        own = self._check(k, demand)
        if not own.member.is_column:
            return own
        arrays = self.structure.arrays
        joints = (arrays.joints[arrays.span_first[k], START], arrays.joints[arrays.span_last[k], END])
        failing = [own] if own.hinged or own.own.name == "FD" else []
        for beam, side in (each for joint in joints for each in self._beam_ends.get(int(joint), ())):
            check = self._worst_of_span(beam, demand)
            if check.along and (demand.hinged[beam, side] or check.own.name == "FD"):
                failing.append(check)
        worst = max(failing, key=lambda check: check.own.grade, default=own)
        return own if worst is own else replace(own, takes_rank_of=worst)

    def _worst_of_span(self, beam: int, demand: Demand) -> MemberCheck:
        """The worst check among a span's pieces, since a span that is typed in pieces is still one beam."""
        span = self.structure.members[beam].planes[X].span
        pieces = [beam, *(k for k in sorted(span.members) if k in self.stations.of_member)]
        return max((self._check(k, demand) for k in pieces), key=lambda check: check.own.grade)

    def _make_check(self, k: int, demand: Demand) -> MemberCheck:
        member, shears = self.structure.members[k], self._shears[demand]
        Q = shears.Q[self.stations.of_member[k]].tolist()
        planes = [p for p, each in enumerate(member.planes) if self._cosines[k, p] >= ALONG and not each.in_wall]
        return MemberCheck(
            index=k,
            member=member,
            N=float(demand.N[k]),
            Q=math.hypot(*Q) if member.is_column else max(Q),
            hinged=bool(demand.hinged[k].any()),
            along=bool(planes) and not self.demands.idle[k],
            at_mechanism=demand is self.demands.at_mechanism,
            own=self._own_rank(k, demand, planes or [X]),
            shear=shears.margin(k),
            code_passed=float(self._code_passed[k]) if self._code_passed[k] < math.inf else None,
            friction=self._friction.get(k),
            span=self._spans.get(k),
        )

    def _own_rank(self, k: int, demand: Demand, planes: list[int]) -> Rank:
        member, rows = self.structure.members[k], self.stations.of_member[k]
        brittle = [reason for reason, failed in self._brittle[demand].items() if failed[k]]
        N, Q = float(demand.N[k]), self._shears[demand].Q[rows].tolist()
        if not member.is_column:
            rank = _beam_rank(member, Q, self.rules)
        elif member.section.shape:
            ranks = (_composite_rank(member, plane, N, RankReason.SHEAR in brittle, self.rules) for plane in planes)
            rank = max(ranks, key=lambda each: each.grade)
            brittle = [reason for reason in brittle if reason is not RankReason.SHEAR]  # its own table allows for that
        else:
            rank = max((self._concrete_rank(k, plane, demand, Q) for plane in planes), key=lambda each: each.grade)
        return Rank("FD", brittle[0], rank.quantities) if brittle else rank

    def _concrete_rank(self, k: int, plane: int, demand: Demand, Q: list[float]) -> Rank:
        """An RC or PC column's rank. Where its beams hinge, 2M/(Q·D) may stand for h0/D (1792, 4) [recalled]."""
        column, N = self.structure.members[k], float(demand.N[k])
        by_height = _column_rank(column, plane, N, Q, self.rules)
        if not (by_height.grade and self._beams_hinge(k, plane, demand)):
            return by_height
        M_Q = float(self._shears[demand].M_Q[self.stations.of_member[k][plane]])
        eased = _column_rank(column, plane, N, Q, self.rules, M_Q)
        keeps_height = eased.grade == by_height.grade or self.readings.is_strict(Rule.COLUMN_HEIGHT)
        return by_height if keeps_height else eased

    def _beams_hinge(self, k: int, plane: int, demand: Demand) -> bool:
        """Whether, at its top or its bottom, a beam in this plane hinges and the column does not."""
        arrays = self.structure.arrays
        joints = (arrays.joints[arrays.span_first[k], START], arrays.joints[arrays.span_last[k], END])
        return any(
            demand.hinged[beam, end] and abs(arrays.axes[beam, X] @ arrays.axes[k, plane]) >= ALONG
            for side, joint in zip(SIDES, joints)
            if not demand.hinged[k, side]
            for beam, end in self._beam_ends.get(int(joint), ())
        )


def _beam_rank(beam: Member, Q: list[float], rules: Rules) -> Rank:
    """A beam's rank, by τu/Fc at its worst section."""
    terms = [(rank_terms(part.end, True), part.end.section.Fc) for part in beam.planes[X].parts]
    quantities = {"tau": max(each.tau(shear, rules.tau_area) / Fc for (each, Fc), shear in zip(terms, Q))}
    if indices := [each.steel_index for each, _ in terms if each.steel_index is not None]:
        quantities["q"] = max(indices)
    return Rank(*beam_rank(quantities["tau"]), quantities)


def _column_rank(column: Member, plane: int, N: float, Q: list[float], rules: Rules, M_Q: float | None = None) -> Rank:
    """An RC or PC column's rank, by h0/D or 2M/(Q·D) and pt in one plane, σ0/Fc, and τu/Fc of the shears in both."""
    section, terms = column.section, [rank_terms(each.ends[START], False) for each in column.planes]
    own, prestress = terms[plane], section.Pe if rules.prestress_in_rank else 0.0
    quantities = {
        "h0_D": column.planes[plane].span.h0 / own.D,
        "sigma0": (N + prestress) / own.area / section.Fc,
        "pt": own.pt,
        "tau": math.hypot(*(each.tau(shear, rules.tau_area) for each, shear in zip(terms, Q))) / section.Fc,
    }
    if M_Q is not None:
        quantities["2M_QD"] = 2 * M_Q / own.D
    height = quantities.get("2M_QD", quantities["h0_D"])
    name, reason = column_rank(height, quantities["sigma0"], quantities["pt"], quantities["tau"])
    return Rank(name, reason, quantities | ({} if own.steel_index is None else {"q": own.steel_index}))


def _composite_rank(column: Member, plane: int, N: float, fails_in_shear: bool, rules: Rules) -> Rank:
    """An SRC or CFT column's rank by the SRC table, and a CFT column's also by its tube's width over thickness."""
    end = column.planes[plane].ends[START]
    section, shape = end.section, end.section.shape
    assert shape is not None
    quantities = {"N_N0": N / end.hinge.N_max, "steel_share": steel_share(shape, end.exact.peak)}
    rank = Rank(*composite_rank(quantities["N_N0"], quantities["steel_share"], fails_in_shear), quantities)
    if section.kind != "CFT":
        return rank
    quantities["B_t"] = max(shape.H / shape.tw, shape.B / shape.tf)  # of a box's more slender plate, or a pipe
    tube = Rank(tube_rank(quantities["B_t"], shape.fy, section.round, rules.tube_factor), RankReason.B_T, quantities)
    return tube if tube.grade > rank.grade else rank
