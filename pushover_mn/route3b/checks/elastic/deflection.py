"""The long-term deflection of beams (the Order, article 82; Notification 1459; 1320, 13) [read]. N and mm."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ....model.members.prestress import primary_moments
from ....model.structure.member_plane import Span
from ....model.structure.structure import END, SIDES, START, Member, Role, X
from ....model.takedown.slabs import thickness_at
from ....model.takedown.unit_weights import Load
from ....numerics import ON_LIMIT, Array
from ....sections import Section
from ....solver.secondary import Secondary
from ....strength.allowable.members import Term
from ....strength.slabs import Flange, effective_width, gross
from ..findings import Finding, Unit
from ..forces.beam_runs import Overhangs
from ..forces.combinations import Case
from ..forces.load_cases import Loading
from ..forces.member_forces import CaseForces, Spans
from .secondary_beams import PlacedSpan

SPAN_OVER_DEFLECTION = 250.0
_SEISMIC = Load(dead=1.0, seismic_live=1.0)  # which 1459, 2 allows
_STRIPS = 64  # of each stretch of one section


@dataclass(frozen=True)
class Criteria:
    l_over_D: float  # a beam that is stockier needs no calculation
    creep: float  # on the elastic deflection (変形増大係数)


SRC = Criteria(l_over_D=12.0, creep=4.0)


def criteria(tendons_share: float) -> Criteria:
    """1320's table, by λ = Mp/(Mp + Mr). With λ = 0 it gives 1459's values for RC, 10 and 8."""
    return Criteria(l_over_D=18 - 8 * math.sqrt(1 - tendons_share), creep=8 - 4 * tendons_share**2)


def tendons_share(section: Section) -> float:
    """λ under a positive moment. Mp and Mr are each the yield force of the tension half, times its depth [ours]."""
    Mp, Mr = (
        sum(each.area * each.fy * (section.D / 2 - each.x) for each in steel if each.x < 0)
        for steel in (section.tendons, section.bars)
    )
    return Mp / (Mp + Mr) if Mp else 0.0


def largest_deflection(x: Array, curvature: Array, root: int | None) -> float:
    """The largest from the chord between a span's ends, or from the tangent at a cantilever's ``root`` [ours]."""
    slope = _integral(curvature, x)
    rise = _integral(slope, x)
    if root != START:
        rise = rise - rise[-1] - (slope[-1] if root == END else rise[-1] / (x[-1] - x[0])) * (x - x[-1])
    return float(np.abs(rise).max())


def _integral(values: Array, x: Array) -> Array:
    """The running integral, by trapezia. SciPy's would slow the start of every command."""
    return np.append(0.0, np.cumsum((values[1:] + values[:-1]) / 2 * np.diff(x)))


@dataclass(frozen=True)
class _Proportions:
    """What the rule asks of a span, besides its load."""

    length: float
    D: float
    tendons_share: float
    is_SRC: bool

    @property
    def rule(self) -> Criteria:
        return SRC if self.is_SRC else criteria(self.tendons_share)

    @property
    def terms(self) -> dict[str, float]:
        return {"l": self.length, "D": self.D} | ({"λ": self.tendons_share} if self.tendons_share else {})

    def by_depth(self) -> Finding | None:
        """Its pass, if it is deep enough to need no calculation."""
        ratio, limit = self.length / self.D, self.rule.l_over_D
        found = Finding("deflection", "beam_depth", "", demand=ratio, strength=limit, terms=self.terms)
        return found if ratio < limit * (1 - ON_LIMIT) else None

    def by_deflection(self, elastic: float, case: str) -> Finding:
        return Finding(
            check="deflection",
            rule="deflection",
            member="",
            case=case,
            demand=self.rule.creep * elastic,
            strength=self.length / SPAN_OVER_DEFLECTION,
            unit=Unit.LENGTH,
            terms=self.terms | {"δe": elastic, "k": self.rule.creep},
        )


def secondary_deflections(spans: Iterable[PlacedSpan]) -> Iterator[Finding]:
    """Those of the RC and SRC secondary beams, between their supports' centres, with the slabs beside them."""
    for floor, span, name, following in spans:
        if any(section.tendons for section in span.sections):
            continue  # the check of its stresses leaves it open
        line, held = span.span.line, span.span.held
        beam = _Proportions(line.length, min(each.D for each in span.sections), 0.0, span.mark.is_SRC)
        found = beam.by_depth()
        if not found:
            beside = (line.at(line.length / 2, side * span.mark.section.b) for side in (1, -1))
            slabs = [t for t in thickness_at(floor.slabs, (complex(*each) for each in beside)).tolist() if t]
            flange = Flange(min(slabs, default=0.0), len(slabs) * effective_width(None, line.length))
            EI = np.array([each.Ec * gross(each, flange).I for each in span.sections])[span.section_at]
            M, _ = span.forces(Term.LONG, _SEISMIC, following)
            found = beam.by_deflection(
                largest_deflection(span.x, M / EI, None if all(held) else held.index(True)), "G+Pk"
            )
        yield replace(found, member=name, mark=span.sections[START].name)


class Deflections:
    """Each span of one structure, by its depth or else by its deflection."""

    def __init__(self, loading: Loading) -> None:
        self.loading, self.structure, self.members = loading, loading.structure, loading.structure.members
        beams = (member for member in self.members if member.role is Role.BEAM and not member.elastic)
        self._spans = list(dict.fromkeys(member.planes[X].span for member in beams))
        self._overhangs = Overhangs(self.structure)

    def findings(self) -> Iterator[Finding]:
        for span in self._spans:
            found = self._of_span(span)
            yield from (replace(found, member=self.members[k].name, mark=self.members[k].mark) for k in span.members)

    def _of_span(self, span: Span) -> Finding:
        pieces, root, length = [self.members[k] for k in span.members], self._root(span), span.clear
        D = min(part.end.section.D for piece in pieces for part in piece.planes[X].parts)
        share = tendons_share(_most_bent(pieces, root))
        is_SRC = all(piece.laid and piece.laid.beam.is_SRC for piece in pieces)
        beam = _Proportions(length, D, share, is_SRC)
        if found := beam.by_depth():
            return found
        if any(piece.lacks_load for piece in pieces):
            return Finding("deflection", "deflection", "", needs="load" if self.structure.in_space else "beam_loads")
        return beam.by_deflection(self._elastic_deflection(span, root), self._case.name)

    def _root(self, span: Span) -> int | None:
        """The side that holds a cantilever; None for any other span."""
        held = [side for side in SIDES if self._end_joint(span, side) in self._overhangs.held]
        return held[0] if len(held) == 1 and span.member_at(START) in self._overhangs.beams else None

    def _end_joint(self, span: Span, side: int) -> int:
        return self.members[span.member_at(side)].joints[side]

    def _elastic_deflection(self, span: Span, root: int | None) -> float:
        places, curvatures, offset = list[Array](), list[Array](), 0.0
        for k in span.members:
            moments, bending = Spans(self.structure).moments(self._forces, np.array([k])), self.members[k].planes[X]
            for part in bending.parts:
                x = np.linspace(part.start, part.stop, _STRIPS + 1)
                places.append(offset + x)
                M = moments.M(x[None]).ravel() + primary_moments(self.members[k], x)
                curvatures.append(M / (part.EI / part.lowered))
            offset += bending.length
        return largest_deflection(np.concatenate(places), np.concatenate(curvatures), root)

    @cached_property
    def _forces(self) -> CaseForces:
        return CaseForces.of([self._case])

    @cached_property
    def _case(self) -> Case:
        """The dead load, the live load for earthquakes where that is known, and the cables' secondary forces."""
        loading = self.loading
        case = loading.of_kinds("G+Pk", _SEISMIC) if loading.building.has_slabs else loading.gravity
        # A primary moment is only half of what a cable does, so X counts here even where the stresses leave it out.
        secondary = loading.secondary or Secondary(self.structure, loading.building.design_loads.stressing)
        return case + loading.unloaded("X", secondary.forces()) if secondary.stressed else case


def _most_bent(pieces: list[Member], root: int | None) -> Section:
    """The section at midspan, or that at a cantilever's root turned over."""
    if root is not None:
        return (pieces[0], pieces[-1])[root].ends[root].section.facing(-1)
    laid = pieces[len(pieces) // 2].laid
    assert laid is not None
    return (laid.beam.middle or laid.beam).section
