"""Allowable stresses of the secondary beams (小梁), under the live load for slabs (Order, 82 and 85). N and mm."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ....model.definition.building import Building
from ....model.definition.check_settings import CheckSettings
from ....model.definition.plan_points import PlanPoints
from ....model.members.beam_sections import END_SHARE
from ....model.structure.structure import END, SIDES, START, Structure
from ....model.takedown.floor_loads import FloorLoads
from ....model.takedown.secondary import SecondarySpan
from ....model.takedown.unit_weights import Load
from ....numerics import Array
from ....sections import Section
from ....strength.allowable.members import Term, shear_terms
from ..findings import Finding, Unit, ratio_of
from ..forces.beam_runs import RUNS_ON
from ..forces.combinations import HEAVY_SNOW_LONG_TERM
from ..forces.member_forces import is_prestressed, shear_span
from ..interaction import strength_against
from .reinforced import allowable_curve, beam_terms, shear_formula_terms

_PERMANENT = Load(dead=1.0, slab_live=1.0)
_DIVISIONS = 100
# The hogging that relieves a span, over its fixed-end moment C, by the number of ends that are continuous. They leave
# about M0 − 0.65·C and M0 − 0.75·C at midspan, as the AIJ RC standard takes for secondary beams [recalled].
_RELIEF = (0.0, 1.3, 0.75)


def secondary_findings(building: Building, structure: Structure) -> Iterator[Finding]:
    """Bending and shear of each span that has a mark, in each case."""
    for floor, span, name, following in secondary_spans(building, structure):
        blank = Finding("allowable", "long_beam", name, span.sections[START].name)
        if any(map(is_prestressed, span.sections)):
            yield replace(blank, rule="secondary_prestressed", needs="kind")
            continue
        for term, case, factors in _cases(building, floor):
            yield from span.findings(replace(blank, case=case), term, factors, following)


class PlacedSpan(NamedTuple):
    floor: FloorLoads
    span: "_Span"
    name: str
    following: list[tuple["_Span", int] | None]  # by side


def secondary_spans(building: Building, structure: Structure) -> Iterator[PlacedSpan]:
    """Each span that has a mark."""
    places = PlanPoints(building.layout.grid if building.layout else ())
    for floor in structure.floors:
        spans = [_Span(each, building.check_settings) for each in floor.secondary if each.beam.mark]
        for span in spans:
            numbers = [places.number(end) for end in span.ends]
            ends = "~".join(map(places.name, numbers[::-1] if places.runs_backwards(*numbers) else numbers))
            yield PlacedSpan(
                floor, span, f"B{floor.storey + 1}:{ends}", [span.following(side, spans) for side in SIDES]
            )


def _cases(building: Building, floor: FloorLoads) -> Iterator[tuple[Term, str, Load]]:
    yield Term.LONG, "G+P", _PERMANENT
    loads, roof = building.design_loads, floor.total.roof
    if loads.snow and floor.storey >= 0 and roof and (snow := loads.snow[floor.storey] / roof):
        yield Term.SHORT, "G+P+S", _PERMANENT + Load(roof=snow)
        if loads.heavy_snow:
            yield Term.LONG, f"G+P+{HEAVY_SNOW_LONG_TERM:g}S", _PERMANENT + Load(roof=HEAVY_SNOW_LONG_TERM * snow)


class _Span:
    """``sections`` are those at its start and its end, and then those of its two middle quarters."""

    def __init__(self, span: SecondarySpan, settings: CheckSettings) -> None:
        mark, row, line = span.beam.mark, span.beam.line, span.line
        assert mark is not None
        self.span, self.settings, self.ends, self.mark = span, settings, line.ends, mark
        flipped = row.along(line.end) < row.along(line.start)
        outer = [mark.end(right=(side == END) != flipped) for side in SIDES]
        self.sections = [each.section for each in (*outer, *(mark.middle or each for each in outer))]
        inner = np.concatenate([np.linspace(0, line.length, _DIVISIONS + 1), list(span.places.values())])
        self.x = np.unique(np.clip([inner - 0.5, inner + 0.5], 0.5, line.length - 0.5))  # each side of any point load
        shares = self.x / line.length
        self.section_at = (shares > 0.5) + 2 * (np.abs(shares - 0.5) <= 0.5 - END_SHARE)

    def following(self, side: int, spans: list["_Span"]) -> tuple["_Span", int] | None:
        """The span that runs on from this end, with its side there. A cantilever restrains nothing."""
        meeting = ((each, at) for each in spans for at in SIDES if each.ends[at] == self.ends[side])
        onward = (pair for pair in meeting if pair[0]._inward(pair[1]) @ self._inward(side) <= -RUNS_ON)
        return next((pair for pair in onward if all(pair[0].span.held + self.span.held)), None)

    def _inward(self, side: int) -> Array:
        near, far = self.ends[side], self.ends[1 - side]
        return np.subtract(far, near) / self.span.line.length

    def _hogging(self, side: int, term: Term, factors: Load, share: float) -> float:
        """A share of C, the mean of the simple beam's moments, but no more than this end's top bars may carry."""
        C = float(self.span.forces(factors, np.linspace(0, self.span.line.length, _DIVISIONS + 1))[0][1:].mean())
        section = self.sections[side]
        return min(share * C, float(self._Ma(section, term, np.array([-1.0]))[0])) if _has_bars(section, -1) else 0.0

    def _Ma(self, section: Section, term: Term, M: Array) -> Array:
        return strength_against(allowable_curve(section, term, self.settings), 0.0, M)

    def forces(self, term: Term, factors: Load, following: list[tuple["_Span", int] | None]) -> tuple[Array, Array]:
        """M and Q at each ``x``. A continuous end takes the hogging that both its sides can give.

        A cantilever beyond an end relieves the span by its dead load alone.
        """
        M, Q = self.span.forces(factors, self.x)
        share = _RELIEF[sum(map(bool, following))]
        start, end = (
            min(each._hogging(at, term, factors, share) for each, at in ((self, side), other))
            if other
            else factors.dead * self.span.hogging[side].dead
            for side, other in zip(SIDES, following)
        )
        return self._with_hogging(M, Q, start, end)

    def _with_hogging(self, M: Array, Q: Array, start: float, end: float) -> tuple[Array, Array]:
        L = self.span.line.length
        return M - start - (end - start) * self.x / L, Q + (end - start) / L

    def findings(
        self, blank: Finding, term: Term, factors: Load, following: list[tuple["_Span", int] | None]
    ) -> Iterator[Finding]:
        """The worst place of each section; and again with each cantilever beyond it fully loaded."""
        M, Q = self.forces(term, factors, following)
        tried = np.maximum(M, 0.0) if any(following) else M  # that hogging is within the top bars' allowance already
        yield from self._of_sections(blank, term, tried, M, Q)
        if any(hogging := [each @ factors for each in self.span.hogging]):
            M, Q = self._with_hogging(*self.span.forces(factors, self.x), *hogging)
            yield from self._of_sections(blank, term, np.minimum(M, 0.0), M, Q)

    def _of_sections(self, blank: Finding, term: Term, tried: Array, M: Array, Q: Array) -> Iterator[Finding]:
        for k, section in enumerate(self.sections):
            here, place = self.section_at == k, "end" if k in SIDES else "span"
            yield self._bending(replace(blank, rule=f"{term}_beam", place=place), section, term, tried[here])
            if section.bars:
                found = replace(blank, rule=f"{term}_shear", place=place)
                yield self._shear(found, section, term, float(np.abs(Q[here]).max()), shear_span(M, Q))

    def _bending(self, blank: Finding, section: Section, term: Term, M: Array) -> Finding:
        bare = [face for sign, face in ((-1, "top"), (1, "bottom")) if (sign * M > 1).any() > _has_bars(section, sign)]
        if bare or not section.bars:
            return replace(blank, needs=", ".join(f"{face}_bars" for face in bare or ["bottom"]))
        Ma = self._Ma(section, term, M)
        k = int(ratio_of(np.abs(M), Ma).argmax())
        terms = {"M": float(M[k]), **beam_terms(section, term, self.settings)}
        return replace(blank, demand=abs(float(M[k])), strength=float(Ma[k]), unit=Unit.MOMENT, terms=terms)

    def _shear(self, blank: Finding, section: Section, term: Term, Q: float, M_Q: Array) -> Finding:
        hoop_limit = self.settings.long_term_hoops if term is Term.LONG else self.settings.short_term_hoops
        formula = shear_terms(section, term, hoop_limit, beam=True)
        terms = {name: np.asarray(value).item() for name, value in shear_formula_terms(formula, M_Q).items()}
        return replace(blank, demand=Q, strength=formula.QA(M_Q).item(), unit=Unit.FORCE, terms=terms)


def _has_bars(section: Section, sign: int) -> bool:
    """Whether it has bars in tension under a moment of this sign."""
    return bool(section.facing(sign).tension_bars(True)[0])
