"""A column's or a beam's strengths with the wing, spandrel or hanging walls on it. N and mm."""

from dataclasses import replace

import numpy as np

from ...sections import Section, Steel
from ...strength.curves.curve import Envelope
from ...strength.flexure.branch import branch
from ...strength.shear.caps import Cap
from ...strength.shear.code_formulas import ASSUMED_D_RATIO, YIELD_LEVER
from ...strength.walls.attached import AttachedWall, equivalent_terms, with_flanks
from ..structure.section_strengths import SectionStrengths, level
from ..structure.stiffness import ASSUMED_FY


def flanked_column(end: SectionStrengths, flanks: tuple[AttachedWall, ...]) -> SectionStrengths:
    D = end.section.D
    hinge, exact = with_flanks(end.hinge, D, flanks), with_flanks(end.exact, D, flanks)
    if not (end.code and end.code.terms):  # SRC and CFT: the wall adds bending strength, so the cap is one of shear
        return replace(end, hinge=hinge, exact=exact, cap=end.cap and Cap(end.cap.curve), flanks=flanks)
    terms = equivalent_terms(end.code.terms, flanks)
    code = Cap(terms.curve((hinge.N_min, hinge.N_max)), terms=terms)
    return replace(end, hinge=hinge, exact=exact, cap=end.cap and code, code=code, flanks=flanks)


def flanked_beam(end: SectionStrengths, flanks: tuple[AttachedWall, ...]) -> SectionStrengths:
    """A beam's strengths, with what the walls add to its section's M-N curve at N = 0. A stated Qsu stays."""
    bearing = tuple(flank for flank in flanks if flank.bears)
    if not bearing:
        return end
    section = end.section if end.section.bars + end.section.tendons else _with_implied_bars(end)
    bare = Envelope(*(branch(section.facing(sign)).concave_inside() for sign in (1, -1)))
    combined = with_flanks(bare, section.D, bearing)
    gains = {sign: max(float(combined.branch(sign).at(0.0) - bare.branch(sign).at(0.0)), 0.0) for sign in (1, -1)}
    hinge = Envelope(level(end.Mu_sagging + gains[1]), level(end.Mu_hogging + gains[-1]))
    end = replace(end, hinge=hinge, exact=hinge, flanks=bearing)
    if not (end.code and end.code.terms):
        return end
    terms = equivalent_terms(end.code.terms, bearing)
    code = Cap(level(float(terms.strength(np.zeros(())))), terms=terms)
    return replace(end, cap=end.cap and code, code=code)


def _with_implied_bars(end: SectionStrengths) -> Section:
    """The bars that would give a beam its stated strengths."""
    section = end.section
    d, x = ASSUMED_D_RATIO * section.D, (ASSUMED_D_RATIO - 0.5) * section.D
    faces = ((x, end.Mu_hogging), (-x, end.Mu_sagging))
    bars = tuple(Steel(place, None, Mu / (YIELD_LEVER * ASSUMED_FY * d), ASSUMED_FY) for place, Mu in faces)
    return replace(section, kind="RC", bars=bars)
