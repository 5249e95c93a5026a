"""Bond splitting of each column and beam in a push. N and mm. docs/conventions.md explains the marks."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ....model.definition.check_settings import CheckSettings
from ....model.structure.section_strengths import SectionStrengths
from ....model.structure.structure import ALONG, END, SIDES, START, Forces, Member, Role, Structure, X
from ....notes import Note, note
from ....numerics import Array, Index, Mask
from ....sections import Section
from ....sections.geometry import Numbers
from ....strength import bond
from ....strength.shear.code_formulas import rc_beam_moment
from ...readings import Readings, Rule
from ..findings import MissingInput, RuleResults, Unit
from ..forces.beam_runs import Pieces
from ..forces.member_forces import nominal
from ..interaction import strength_against
from .cutoffs import NEEDED

_HALVINGS = 12  # which find a place in a half span to about 1 mm
_USUAL_CUTOFF = 15.0  # bar sizes beyond the quarter point [recalled]


class _EndKind(NamedTuple):
    """The section and place that some members' ends share."""

    end: SectionStrengths
    plane: int
    side: int
    is_beam: bool
    midspan: Section | None


@dataclass(frozen=True, eq=False)
class _BarRow:
    """A row of bars on one face, and its strength K·fb."""

    sign: int  # of the moment that pulls it
    layer: bond.BarLayer
    d: float
    terms: dict[str, float]
    remaining: float  # the share of this face's bars that run on to midspan
    is_cut: bool  # bars are cut from the innermost row
    runs_on: bool  # some of the row's own bars do


@dataclass(frozen=True, eq=False)
class _SpanEnds:
    """The ends of some spans."""

    kind: _EndKind
    section: Section
    rows: list[_BarRow] | None  # None where the bars' sizes are not known
    members: Index


class Bond:
    """The bond rule. It leaves out SRC and CFT columns, and a precast member's bars, which stop at its joints."""

    def __init__(self, structure: Structure, settings: CheckSettings) -> None:
        self.structure, self.settings = structure, settings
        self.pieces = Pieces(structure)
        kinds = defaultdict[_EndKind, list[int]](list)
        for k, member in enumerate(structure.members):
            for kind in _span_ends(k, member):
                kinds[kind].append(k)
        self._groups: list[_SpanEnds] = []
        for kind, members in kinds.items():
            section = nominal(kind.end.section, structure)
            self._groups.append(_SpanEnds(kind, section, self._rows(section, kind), np.array(members)))

    def _rows(self, section: Section, kind: _EndKind) -> list[_BarRow] | None:
        if not section.bars + section.tendons:
            return None
        rows = []
        for sign in (1, -1):
            face = section.facing(sign)
            layers = bond.tension_layers(face, beam=kind.is_beam)
            if layers is None:
                return None
            at, d = face.tension_bars(kind.is_beam)
            remaining = kind.midspan.facing(sign).tension_bars(beam=True)[0] / at if kind.midspan and at else 1.0
            is_top = kind.is_beam and sign < 0 and d >= bond.CAST_BELOW
            for layer in layers:
                is_cut = remaining < 1 - 1e-6 and layer is layers[-1]
                runs_on = not is_cut or (1 - remaining) * at < (1 - 1e-6) * layer.area
                terms = self._strength(section, kind, layer, is_top)
                rows.append(_BarRow(sign, layer, d, terms, remaining, is_cut, runs_on))
        return rows

    def _strength(self, section: Section, kind: _EndKind, layer: bond.BarLayer, is_top: bool) -> dict[str, float]:
        """The terms of K·fb, with the lighter of the end's and midspan's hoops, as the bar runs through both [ours]."""
        hoops = [each.hoops for each in (section, kind.midspan or section)]
        Ast, s = min(((each.area, each.pitch) if each else (0.0, 1.0) for each in hoops), key=lambda h: h[0] / h[1])
        C, W = bond.cover_term(layer), bond.hoop_term(layer, Ast, s, self.settings.bond_hoop_factor)
        share = (bond.TOP_BAR_FACTOR if is_top else 1.0) * (self.settings.bond_inner_factor if layer.inner else 1.0)
        return {
            "db": layer.db,
            "n": layer.n,
            "gap": min(layer.gap, section.b),
            "cover": layer.cover,
            "Ast": Ast,
            "s": s,
            "kw": self.settings.bond_hoop_factor,
            "C": C,
            "W": W,
            "K": bond.splitting_factor(C, W, layer.db),
            "Fc": section.Fc,
            "k": share,
            "fb": share * bond.basic_strength(section.Fc),
        }

    def missing_inputs(self) -> list[MissingInput]:
        return [
            MissingInput("bond_bars", group.members, "top_bars, bottom_bars" if group.kind.is_beam else "bars")
            for group in self._groups
            if group.rows is None
        ]

    def notes(self) -> Iterator[Note]:
        low, high = bond.FC_RANGE
        for group in self._groups:
            section, rows = group.section, group.rows or []
            if any(row.layer.db > bond.LARGEST_BAR or not low <= section.Fc <= high for row in rows):
                yield note("bond_out_of_range", section.name)
            if group.kind.is_beam and rows and section.details.cutoff is None:
                yield note("cutoff_usual" if any(row.is_cut for row in rows) else "no_cutoffs", section.name)

    def try_state(
        self, case: str, forces: Forces, hinged: Mask, wanted: Mask, readings: Readings
    ) -> tuple[list[RuleResults], Mask]:
        """The trials of the wanted members that bend along the push, and by member whether it fails one."""
        # ``hinged`` is by member and side, and holds for the ends of its span.
        along = np.abs(self.structure.arrays.axes @ self.structure.vector(case)) >= ALONG
        usage = np.zeros(forces.M.shape)  # M/Mu
        for group in self._groups:
            at = (group.members, group.kind.plane, group.kind.side)
            Mu = strength_against(group.kind.end.hinge, forces.N[group.members], forces.M[at])
            usage[at] = np.minimum(np.abs(forces.M[at]) / np.maximum(Mu, 1.0), 1.0)
        trials: list[RuleResults] = []
        for group in self._groups:
            chosen = along[group.members, group.kind.plane] & wanted[group.members]
            if group.rows and chosen.any():
                ends = replace(group, members=group.members[chosen])
                trials += _LoadedEnds(self, ends, case, forces, hinged, usage, readings).trials()
        failing = np.zeros(len(self.structure.members), dtype=bool)
        for each in trials:
            failing[each.members[each.missed]] = True
        return trials, failing


class _LoadedEnds:
    """A group in one state. Each array is by member, with an axis for the place."""

    def __init__(
        self, rule: Bond, group: _SpanEnds, case: str, forces: Forces, hinged: Mask, usage: Array, readings: Readings
    ) -> None:
        plane, side, far = group.kind.plane, group.kind.side, START + END - group.kind.side
        self.group, self.case, self.settings, self.readings = group, case, rule.settings, readings
        self.place = rule.structure.members[group.members[0]].end_names[side]
        if not group.kind.is_beam:
            self.place += f" {'XY'[plane]}"
        self.hinges = hinged[group.members].sum(axis=1, keepdims=True)
        spans = [rule.structure.members[k].planes[plane].span for k in group.members.tolist()]
        self.h0, self.single = np.array([[span.h0] for span in spans]), np.array([[span.single] for span in spans])
        far_ends = [span.member_at(far) for span in spans]
        self.used = np.maximum(usage[group.members, plane, side], usage[far_ends, plane, far])[:, None]
        self.pieces, self.end_moments = rule.pieces, forces.M[:, plane]
        self.M = forces.M[group.members, plane, side, None]

    def trials(self) -> Iterator[RuleResults]:
        for row in self.group.rows or ():
            yield self._through(row)
            if row.is_cut and (self.group.section.details.cutoff or not self.readings.long_cutoffs):
                yield from self._cut_off(row)

    def _through(self, row: _BarRow) -> RuleResults:
        """Through bars: α is 2 with two hinges, and else 1. Beside cut-off bars their length is L − l′ [confirmed]."""
        both_ends = self.settings.bond_inner_alpha if row.layer.inner else 2.0
        alpha = np.where((self.hinges < len(SIDES)) | self.single, 1.0, both_ends)
        of_yield = np.minimum(
            np.where(self.hinges, np.inf, bond.WITHOUT_HINGE * self.used), self.settings.bond_overstrength
        )
        L = self.h0 - self._cut_bars_needed(row) if row.remaining < 1 - 1e-6 and row.runs_on else self.h0
        return self._splitting("bond", row, alpha, of_yield, L)

    def _cut_off(self, row: _BarRow) -> Iterator[RuleResults]:
        """Cut-off bars: α = 1 over their length, which must pass by d the point of no need [confirmed]."""
        stated = self.group.section.details.cutoff
        Ld = stated or self.h0 / 4 + _USUAL_CUTOFF * row.layer.db
        Mu = float(self.group.kind.end.hinge.branch(row.sign).at(0.0))
        used = np.clip(row.sign * self.M / Mu, 0, 1)
        splitting = self._splitting("bond_cutoff", row, 1.0, self.settings.bond_overstrength * used, Ld)
        x = np.maximum(Ld - row.d, 0.0)
        M = np.maximum(row.sign * self._moment_at(np.ravel(x)), 0.0)[:, None]
        terms = {"Ld": Ld, "d": row.d, "x": x}
        members, places = self.group.members, [self.place]
        point = RuleResults("cutoff_point", Unit.MOMENT, members, [self.case], places, M, self._Mu_beyond(row), terms)
        if not stated:
            sigma_D = self.settings.bond_overstrength * used * row.layer.fy
            to_bond = sigma_D * row.layer.db / (4 * row.terms["K"] * row.terms["fb"])
            needed = row.d + np.maximum(to_bond, self._cut_bars_needed(row))
            splitting, point = (replace(each, terms={**each.terms, NEEDED: needed}) for each in (splitting, point))
        yield from (splitting, point)

    def _Mu_beyond(self, row: _BarRow) -> float:
        """The strength that is left where the cut-off bars have ended."""
        end = self.group.kind.end
        face = end.section.facing(row.sign)
        at, d = face.tension_bars(beam=True)
        return float(end.hinge.branch(row.sign).at(0.0)) - (1 - row.remaining) * rc_beam_moment(at, face.bars[0].fy, d)

    def _cut_bars_needed(self, row: _BarRow) -> Array:
        """l′: the length from this end over which the moment needs the cut-off bars, up to midspan."""
        Mu, short, long = self._Mu_beyond(row), np.zeros(len(self.h0)), np.ravel(self.h0) / 2
        for _ in range(_HALVINGS):
            middle = (short + long) / 2
            needed = row.sign * self._moment_at(middle) > Mu
            short, long = np.where(needed, middle, short), np.where(needed, long, middle)
        return short[:, None]

    def _moment_at(self, x: Array) -> Array:
        """The moment at a distance from this end, on whichever piece of the span that is."""
        members = self.group.members
        from_start = x if self.group.kind.side == START else self.pieces.arrays.span_length[members, X] - x
        return self.pieces.moment_at(self.end_moments, members, from_start)

    def _splitting(self, rule: str, row: _BarRow, alpha: Numbers, of_yield: Array, L: Numbers) -> RuleResults:
        """τD over L − d. That d is lost to a hinge's cracks, so practice leaves it to a beam with none [recalled]."""
        strictly = self._over_length(rule, row, alpha, of_yield, L, row.d)
        if not self.group.kind.is_beam or self.hinges.all():
            return strictly
        eased = self._over_length(rule, row, alpha, of_yield, L, np.where(self.hinges, row.d, 0.0))
        differ = (strictly.missed != eased.missed).any()
        return strictly if self.readings.is_strict(Rule.BOND_WITHOUT_HINGE, differ) else eased

    def _over_length(
        self, rule: str, row: _BarRow, alpha: Numbers, of_yield: Array, L: Numbers, d: Numbers
    ) -> RuleResults:
        sigma_D = of_yield * row.layer.fy
        return RuleResults(
            rule=rule,
            unit=Unit.STRESS,
            members=self.group.members,
            cases=[self.case],
            places=[self.place],
            demand=bond.bond_stress(alpha, sigma_D, row.layer.db, L, d),
            strength=row.terms["K"] * row.terms["fb"],
            terms={**row.terms, "alpha": alpha, "sigma_D": sigma_D, "L": L, "d": d},
        )


def _span_ends(k: int, member: Member) -> Iterator[_EndKind]:
    """The member's ends that end a span, and that the rule covers."""
    if member.role is Role.WALL or member.elastic:
        return
    for plane, bending in enumerate(member.planes):
        for side, end in zip(SIDES, bending.ends):
            covered = end.section.shape is None and end.section.kind != "PCaPC"
            if bending.span.member_at(side) == k and covered and not bending.pinned[side]:
                middle = member.laid.beam.middle if member.laid else None
                yield _EndKind(end, plane, side, member.role is Role.BEAM, middle.section if middle else None)
