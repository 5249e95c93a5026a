"""Prestressed members' strengths against the factored combinations (Notification 1320, 13(2)c) [read]. N and mm."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ....model.structure.section_strengths import SectionStrengths, level
from ....model.structure.structure import X
from ....numerics import Array, Index
from ....strength.curves.curve import Envelope
from ....strength.shear.caps import Cap
from ....strength.shear.methods import AIJ_PC
from ....strength.shear.pc_depth import pc_beam_tension_steel
from ..findings import MissingInput, RuleResults, Unit
from ..forces.member_forces import COLUMN_PLACES, CaseForces, Columns, Stretches, shear_span
from ..interaction import PLANE_NAMES, resultant, strength_against

_NO_MOMENT = 1e-3  # of Mu, as at a pin


def factored_trials(
    stack: CaseForces, beams: list[Stretches], columns: list[Columns]
) -> Iterator[RuleResults | MissingInput]:
    for stretches in beams:
        yield from _beams(stack, stretches)
    for group in columns:
        yield axial_trials("factored_axial", stack, group.members, group.N(stack), group.ends[X].hinge)
        yield _column_bending(stack, group)
        yield _column_shear(stack, group)


def axial_trials(rule: str, stack: CaseForces, members: Index, N: Array, curve: Envelope) -> RuleResults:
    strength = np.where(N >= 0, curve.N_max, -curve.N_min)
    return RuleResults(rule, Unit.FORCE, members, stack.names, [""], np.abs(N), strength, {"N": N})


def bending_terms(stack: CaseForces, group: Columns, curves: list[Envelope], symbol: str) -> dict[str, Array]:
    """N, and each plane's moment with its strength at that N, which is named by ``symbol``."""
    terms = {"N": group.N(stack)}
    for plane, (name, curve) in enumerate(zip(PLANE_NAMES, curves)):
        M = group.M(stack, plane)
        terms |= {f"M{name}": np.abs(M), symbol + name: strength_against(curve, terms["N"], M)}
    return terms


def _beams(stack: CaseForces, group: Stretches) -> Iterator[RuleResults | MissingInput]:
    moments = group.moments(stack)
    x = moments.places_within(group.start, group.stop)
    M, Q, M_Q = moments.M(x), np.abs(moments.Q(x)), group.M_Q(stack)
    where = group.members, stack.names, group.places
    Mu, Qu = strength_against(group.end.hinge, 0.0, M), _beam_shear_strength(group.end, M, M_Q)
    yield RuleResults("factored_beam", Unit.MOMENT, *where, np.abs(M), Mu, {"M": M})
    if Qu is None:
        yield MissingInput("factored_beam_shear", group.members, "Qsu")
    else:
        yield RuleResults("factored_beam_shear", Unit.FORCE, *where, Q, Qu, {"M_Q": M_Q})


def _column_bending(stack: CaseForces, group: Columns) -> RuleResults:
    """(Mx/Mux)² + (My/Muy)² ≤ 1 at the case's N [one source]."""
    terms = bending_terms(stack, group, [end.hinge for end in group.ends], "Mu")
    demand, strength = resultant(terms, "M", "Mu", exponent=2)
    return RuleResults(
        "factored_column", Unit.MOMENT, group.members, stack.names, COLUMN_PLACES, demand, strength, terms
    )


def _column_shear(stack: CaseForces, group: Columns) -> RuleResults | MissingInput:
    """(Qx/Qux)² + (Qy/Quy)² ≤ 1 at the case's N [recalled]."""
    N = group.N(stack)
    terms = {"N": N}
    for plane, end in enumerate(group.ends):
        Q = group.Q(stack, plane)
        Qu = _shear_strength(end, N, shear_span(group.M(stack, plane), Q))
        if Qu is None:
            return MissingInput("factored_column_shear", group.members, "hoops")
        terms |= {f"Q{PLANE_NAMES[plane]}": Q, f"Qu{PLANE_NAMES[plane]}": Qu}
    demand, strength = resultant(terms, "Q", "Qu", exponent=2)
    return RuleResults("factored_column_shear", Unit.FORCE, group.members, stack.names, [""], demand, strength, terms)


def _beam_shear_strength(end: SectionStrengths, M: Array, M_Q: Array) -> Array | None:
    """Qsu at each place, with the depth d of the moment that acts there. Where none does, the lesser d holds."""
    N, acts = np.zeros(M_Q.shape), np.abs(M) > _NO_MOMENT * end.peak
    either, sagging, hogging = (_shear_strength(each, N, M_Q) for each in (end, _bent(end, 1), _bent(end, -1)))
    if either is None or sagging is None or hogging is None:
        return None
    return np.where(acts, np.where(M > 0, sagging, hogging), either)


def _bent(end: SectionStrengths, sign: int) -> SectionStrengths:
    """A beam's strengths with the AIJ PC formula at the depth of one sign of moment. A wall on it keeps the lesser."""

    def at_that_depth(cap: Cap | None) -> Cap | None:
        if not (cap and cap.terms and cap.terms.method == AIJ_PC and end.section.tendons) or end.flanks:
            return cap
        terms = replace(cap.terms, d=pc_beam_tension_steel(end.section.facing(sign))[1])
        return Cap(level(float(terms.strength(np.zeros(())))), terms=terms)

    return replace(end, cap=at_that_depth(end.cap), code=at_that_depth(end.code))


def _shear_strength(end: SectionStrengths, N: Array, M_Q: Array) -> Array | None:
    """The lesser of the cap and the code's formula, as in the shear margin."""
    strengths = [cap.at_shear_span(N, M_Q) for cap in (end.cap, end.code) if cap]
    return np.min(strengths, axis=0) if strengths else None
