"""Allowable stresses of the members that are not prestressed (Notification 1320, 13(3); the Order, 82). N and mm."""

import itertools
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np

from ....model.definition.check_settings import CheckSettings
from ....model.structure.section_strengths import SectionStrengths
from ....model.structure.structure import X
from ....numerics import Array, grouped
from ....sections import Section
from ....strength.allowable.members import ShearTerms, Term, allowable_moments, shear_terms, stresses_of
from ....strength.allowable.walls import flank_shear, with_allowable_flanks
from ....strength.curves.curve import Envelope
from ..findings import MissingInput, RuleResults, Unit
from ..forces.member_forces import COLUMN_PLACES, CaseForces, Columns, Stretches, shear_span
from ..interaction import PLANE_NAMES, resultant, strength_against, with_other_plane
from .factored import axial_trials, bending_terms


class Reinforced:
    """The rules of one term. ``shear_stack`` holds the cases with any factor on the seismic shear."""

    def __init__(self, term: Term, stack: CaseForces, shear_stack: CaseForces, settings: CheckSettings) -> None:
        self.term, self.stack, self.shear_stack, self.settings = term, stack, shear_stack, settings
        self.hoop_limit = settings.long_term_hoops if term is Term.LONG else settings.short_term_hoops

    def trials(self, beams: list[Stretches], columns: list[Columns]) -> Iterator[RuleResults | MissingInput]:
        for stretches in beams:
            yield from self._beams(stretches)
        for group in columns:
            curves = [self._curve(section, end) for section, end in zip(group.sections, group.ends)]
            for curve in curves:
                yield axial_trials(f"{self.term}_axial", self.stack, group.members, group.N(self.stack), curve)
            yield self._column_bending(group, curves)
            yield from self._column_shears(group)

    def _beams(self, group: Stretches) -> Iterator[RuleResults | MissingInput]:
        """Bending and shear. A face without bars leaves the rest to be tried, so accepting it hides no miss."""
        section = group.section
        bare = [face for sign, face in ((-1, "top"), (1, "bottom")) if not section.facing(sign).tension_bars(True)[0]]
        if bare:
            yield MissingInput(f"{self.term}_beam", group.members, ", ".join(f"{face}_bars" for face in bare))
        if section.bars:
            yield self._beam_bending(group, bare)
        if section.bars or section.hoops:
            yield self._beam_shear(group)

    def _beam_bending(self, group: Stretches, bare: list[str]) -> RuleResults:
        moments = group.moments(self.stack)
        M = moments.M(moments.places_within(group.start, group.stop))
        M = np.clip(M, 0.0 if "top" in bare else -np.inf, 0.0 if "bottom" in bare else np.inf)
        Ma = strength_against(self._curve(group.section, group.end), 0.0, M)
        rule = f"{self.term}_beam"
        terms: dict[str, Array | float] = {"M": M, **beam_terms(group.section, self.term, self.settings)}
        return RuleResults(rule, Unit.MOMENT, group.members, self.stack.names, group.places, np.abs(M), Ma, terms)

    def _beam_shear(self, group: Stretches) -> RuleResults:
        moments, M_Q = group.moments(self.shear_stack), group.M_Q(self.shear_stack)
        Q = np.abs(moments.Q(moments.places_within(group.start, group.stop)))
        formula = self._shear(group.section, group.end, beam=True)
        names, terms = self.shear_stack.names, shear_formula_terms(formula, M_Q)
        return RuleResults(
            f"{self.term}_shear", Unit.FORCE, group.members, names, group.places, Q, formula.QA(M_Q), terms
        )

    def _column_bending(self, group: Columns, curves: list[Envelope]) -> RuleResults:
        """Mx/MAx + My/MAy ≤ 1 at the case's N [recalled]."""
        terms = bending_terms(self.stack, group, curves, "MA")
        demand, strength = resultant(terms, "M", "MA", exponent=1)
        within = curves[X].positive.covers(terms["N"])  # beyond the curve, the axial force alone says by how much
        return RuleResults(
            rule=f"{self.term}_column",
            unit=Unit.MOMENT,
            members=group.members,
            cases=self.stack.names,
            places=COLUMN_PLACES,
            demand=np.where(within, demand, 0.0),
            strength=strength,
            terms={**terms, **stress_terms(group.sections[X], self.term, self.settings)},
        )

    def _column_shears(self, group: Columns) -> Iterator[RuleResults]:
        """(Qx/QAx)² + (Qy/QAy)² ≤ 1 [ours]."""
        planes = [self._column_shear(group, plane) for plane in range(len(group.sections))]
        if len(planes) == 1:
            yield from planes
        for own, other in itertools.permutations(planes, 2):
            demand, Q2 = with_other_plane(own.demand, own.strength, other.demand, other.strength)
            terms = {"Q1": own.demand, "Q2": Q2, "QA2": other.strength}
            yield replace(own, demand=demand, terms={**own.terms, **terms})

    def _column_shear(self, group: Columns, plane: int) -> RuleResults:
        Q = group.Q(self.shear_stack, plane)
        M_Q = shear_span(group.M(self.shear_stack, plane), Q)
        formula = self._shear(group.sections[plane], group.ends[plane], beam=False)
        names, places, terms = self.shear_stack.names, [PLANE_NAMES[plane].upper()], shear_formula_terms(formula, M_Q)
        return RuleResults(f"{self.term}_shear", Unit.FORCE, group.members, names, places, Q, formula.QA(M_Q), terms)

    def _curve(self, section: Section, end: SectionStrengths) -> Envelope:
        bare = allowable_curve(section, self.term, self.settings)
        return with_allowable_flanks(bare, section.D, end.flanks, self.term)

    def _shear(self, section: Section, end: SectionStrengths, *, beam: bool) -> ShearTerms:
        formula = shear_terms(section, self.term, self.hoop_limit, beam=beam)
        return replace(formula, sQ=formula.sQ + flank_shear(end.flanks, self.term))


def allowable_curve(section: Section, term: Term, settings: CheckSettings) -> Envelope:
    return _curve(replace(section, h0=None), term, settings.modular_ratio, settings.long_term_bars)


@lru_cache(maxsize=1024)
def _curve(section: Section, term: Term, n: float | None, long_term_bars: float | None) -> Envelope:
    return allowable_moments(section, stresses_of(section, term, n, long_term_bars))


def shear_formula_terms(formula: ShearTerms, M_Q: Array) -> dict[str, Array | float]:
    return {**vars(formula), "M_Q": M_Q, "alpha": formula.alpha(M_Q)}


def stress_terms(section: Section, term: Term, settings: CheckSettings) -> dict[str, float]:
    limits = stresses_of(section, term, settings.modular_ratio, settings.long_term_bars)
    return {"Fc": section.Fc, "n": limits.n, "fc": limits.fc, "ft": min(limits.ft, default=limits.steel)}


def beam_terms(section: Section, term: Term, settings: CheckSettings) -> dict[str, float]:
    """The limits, the size, and each layer of bars from the top down: its depth d, area a and limit ft."""
    limits = stresses_of(section, term, settings.modular_ratio, settings.long_term_bars)
    layers = grouped(((round(section.D / 2 - bar.x, 6), ft), bar.area) for bar, ft in zip(section.bars, limits.ft))
    terms = {"b": section.b, "D": section.D, **stress_terms(section, term, settings)}
    for k, ((d, ft), areas) in enumerate(sorted(layers.items()), 1):
        terms |= {f"d{k}": d, f"a{k}": sum(areas), f"ft{k}": ft}
    return terms
