"""The shear cap of a real section, by each formula. N and mm."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ...errors import InputError
from ...notes import Note, note
from ...numerics import Array, Words, word
from ...sections import Section
from ...sections.geometry import Numbers
from ..curves.curve import Curve, Range, lesser
from ..flexure.stress import squash_stress
from . import composite
from .code_formulas import ARAKAWA_K, ARAKAWA_SIGMA0_LIMIT, aij_pc, arakawa
from .methods import AIJ_PC, ARAKAWA_MEAN, LOWER, WAKABAYASHI_MINAMI
from .pc_depth import pc_beam_tension_steel
from .wakabayashi_minami import NQ

AIJ_HOOP_LIMIT = 390.0
ARAKAWA_HOOP_LIMIT = 490.0  # or 25·Fc, where that is more
SLENDER = 5.0  # h0/D. Up to it, most tests that the n-q curve alone calls shear did fall short of Qmu.
FEW_HOOPS = 0.15  # pw·σwy/Fc. With more, the n-q curve lies above the code formula except near N_min and N_max.


@dataclass(frozen=True, eq=False)
class Cap:
    """Qsu against N. Reaching it is a shear failure where N lies in ``brittle``, and bending elsewhere."""

    curve: Curve
    brittle: Range = (-math.inf, math.inf)
    notes: tuple[Note, ...] = ()
    terms: "CodeTerms | None" = None  # of the code formula, where the cap is or includes one

    def at_shear_span(self, N: Array, M_Q: Numbers) -> Array:
        """Qsu with the code formula at this M/Q, which counts as no less than h0/2."""
        Qsu = self.curve.at(N)
        if self.terms is None:
            return Qsu
        return np.clip(self.terms.strength(N, np.maximum(M_Q, self.terms.h0 / 2)), 0, Qsu)

    def governing(self, axial: ArrayLike) -> Words:
        """The name of the formula that gives Qsu at each N."""
        N = np.asarray(axial, dtype=float)
        if self.terms is None:
            return np.full(N.shape, word(WAKABAYASHI_MINAMI))
        rounding = 1e-6 * self.curve.value.max()
        by_code = self.terms.strength(N) <= self.curve.at(N) + rounding
        return np.where(by_code, word(self.terms.method), word(WAKABAYASHI_MINAMI))


@dataclass(frozen=True)
class CodeTerms:
    """The terms that ``arakawa`` and ``aij_pc`` take from a section bent one way."""

    method: str
    b: float
    D: float
    d: float
    at: float
    Fc: float
    h0: float
    pw: float
    fwy: float
    Pe: float

    @property
    def pt(self) -> float:
        return 100 * self.at / (self.b * self.d)

    def strength(self, N: Array, M_Q: Numbers | None = None) -> Array:
        """Qsu at each N and at the shear span M/Q in mm, which defaults to its least, h0/2."""
        b, d, Fc, pw, fwy, area = self.b, self.d, self.Fc, self.pw, self.fwy, self.b * self.D
        M_Qd = (self.h0 / 2 if M_Q is None else M_Q) / d
        if self.method == AIJ_PC:
            return aij_pc(b=b, d=d, Fc=Fc, M_Qd=M_Qd, pw=pw, fwy=fwy, sigma_g=(N + self.Pe) / area)
        k = ARAKAWA_K[self.method]
        return arakawa(k=k, b=b, d=d, pt=self.pt, Fc=Fc, M_Qd=M_Qd, pw=pw, fwy=fwy, sigma0=N / area)

    def curve(self, ends: Range) -> Curve:
        """The strength at M/Q = h0/2. It is straight in N up to Arakawa's limit on σ0, and tension can take it to 0."""
        low, high = ends
        knee = min(max(ARAKAWA_SIGMA0_LIMIT * self.Fc * self.b * self.D, low), high)
        N = np.array([low, knee, high])
        return Curve.through(N, self.strength(N)).not_below_zero()


def code_method(section: Section) -> str:
    """The formula that Japanese practice applies to this kind of member."""
    return AIJ_PC if section.tendons else ARAKAWA_MEAN


def nq_is_bending(section: Section, h0: float) -> bool:
    """Whether the n-q curve is a bending strength, as in a slender column with few hoops [ours].

    Its arch then carries little but the shear of the end moments, so the curve follows Qmu and leaves no margin over
    it, however far the column is from a shear failure. ``lower`` leaves the curve out of such a column's cap.
    """
    return h0 / section.D > SLENDER and _hoop_index(section.squared()) < FEW_HOOPS


def _hoop_index(square: Section) -> float:
    """μw = pw·σwy/Fc."""
    return square.pw * square.hoops.fy / square.Fc if square.hoops else 0.0


def shear_cap(section: Section, h0: float, method: str, ends: Range, beam: bool = False) -> Cap:
    """The cap over ``ends``, the section's N_min and N_max."""
    if method not in (LOWER, WAKABAYASHI_MINAMI):
        terms = code_terms(section, h0, method, beam)
        return Cap(terms.curve(ends), notes=(*_section_notes(section), *_code_notes(section, terms)), terms=terms)
    if section.shape:
        curve, brittle = composite.total(composite_parts(section, h0))
        return Cap(curve.over(*ends), brittle, _section_notes(section))
    plastic, notes = plastic_curve(section, h0), _section_notes(section)
    if method == WAKABAYASHI_MINAMI:
        caution = note("cap_untested" if section.tendons else "cap_alone", section.name)
        return Cap(plastic.over(*ends), notes=(*notes, caution))
    code = _weaker_end(section, h0, code_method(section), beam)
    if code is None:
        return Cap(plastic.over(*ends), notes=(*notes, note("no_code_formula", section.name)))
    curve = code.curve(ends) if nq_is_bending(section, h0) else lesser(plastic, code.curve(ends))
    return Cap(curve, notes=(*notes, *_code_notes(section, code)), terms=code)


def _section_notes(section: Section) -> tuple[Note, ...]:
    notes = []
    if section.round and section.kind != "CFT":
        notes.append(note("round_shear", section.name))
    if section.hoops is None and section.kind != "CFT":
        notes.append(note("no_hoops", section.name))
    return tuple(notes)


def _code_notes(section: Section, terms: CodeTerms) -> list[Note]:
    notes = []
    if section.hoops and terms.fwy < section.hoops.fy:
        notes.append(note("hoop_stress_limited", section.name, terms.method, terms.fwy))
    if section.tendons and terms.method != AIJ_PC:
        notes.append(note("arakawa_on_pc", section.name))
    return notes


def plastic_curve(section: Section, h0: float) -> Curve:
    """Wakabayashi and Minami's n-q curve of an RC or PC section, in forces."""
    unit, nq = section.outline.area * section.Fc, cap_parameters(section, h0).curve
    return Curve(unit * nq.N, unit * nq.value)


def composite_parts(section: Section, h0: float) -> list[composite.CompositePart]:
    shape = section.shape
    if shape is None:
        return []
    if section.kind == "CFT":
        return composite.parts(section, shape, h0, None)
    square = section.squared()
    b1 = 1 - shape.width * max(square.D, shape.depth) / section.outline.area  # the width beside the steel, over b
    beside = cap_parameters(section, h0, b1, shear_only=False) if b1 > 0 else None
    return composite.parts(section, shape, h0, beside)


def cap_parameters(section: Section, h0: float, b1: float = 1.0, shear_only: bool = True) -> NQ:
    """The paper's two equal chords that stand for a real section: steps 1 to 4 of docs/methods.md."""
    steel, square = section.steel_arrays, section.squared()
    unit, eta = square.b * square.D * section.Fc, h0 / square.D
    # Step 1: each layer is a bar of strength F, and a fixed compression on the concrete.
    T_hi = steel.area * steel.fy
    T_lo = -T_hi if section.shape else steel.area * squash_stress(steel)
    F, fixed = (T_hi - T_lo) / 2, float((T_hi + T_lo).sum()) / 2
    # Steps 2 and 3: the chords stand at the outermost steel, and what is left of ΣF takes axial force only.
    places = [each.x for each in section.bars + section.tendons] or [0.0]
    spread, middle = max(places) - min(places), (max(places) + min(places)) / 2
    mu_t = float(F @ np.abs(steel.x - middle)) / spread / unit if spread else 0.0
    spare = max(float(F.sum()) / unit - 2 * mu_t, 0.0)
    mu_w = _hoop_index(square)
    if shear_only:  # step 4: so strong a chord that the hoops yield first
        mu_t = max(mu_t, min(mu_w, 0.5) * eta / 2)
    return NQ(mu_t=mu_t, mu_w=mu_w, D1=spread / section.D, eta=eta, b1=b1, spare=spare, shift=fixed / unit)


def code_terms(section: Section, h0: float, method: str, beam: bool = False) -> CodeTerms:
    """The terms of the weaker of the two ends of a member in double curvature."""
    if section.shape:
        raise InputError(
            "{name}: {method} does not count the steel of an SRC or CFT column. Use {lower}.",
            name=section.name,
            method=method,
            lower=LOWER,
        )
    terms = _weaker_end(section, h0, method, beam)
    if terms is None:
        other = AIJ_PC if section.tendons else WAKABAYASHI_MINAMI
        raise InputError(
            "{name}: {method} needs bars near a face, and there are none. Use {other}.",
            name=section.name,
            method=method,
            other=other,
        )
    return terms


def _weaker_end(section: Section, h0: float, method: str, beam: bool) -> CodeTerms | None:
    """The terms of the weaker end; None where neither face has tension steel, so that there is no depth d."""
    square, hoops = section.squared(), section.hoops
    stress_limit = AIJ_HOOP_LIMIT if method == AIJ_PC else max(ARAKAWA_HOOP_LIMIT, 25 * section.Fc)
    fwy = min(hoops.fy, stress_limit) if hoops else 0.0
    b, D, pw = square.b, square.D, square.pw
    ends = []
    for sign in (1,) if section.symmetric else (1, -1):
        at, d = _tension_steel(section.facing(sign), method, beam)
        if at:
            d *= D / section.D
            ends.append(CodeTerms(method, b=b, D=D, d=d, at=at, Fc=section.Fc, h0=h0, pw=pw, fwy=fwy, Pe=section.Pe))
    if len(ends) < 2:
        return ends[0] if ends else None
    return min(ends, key=lambda terms: float(terms.strength(np.zeros(()))))


def _tension_steel(section: Section, method: str, beam: bool) -> tuple[float, float]:
    """at and d under a positive moment. aij-pc takes the tension half's tendons, else the bars, else all tendons."""
    if method != AIJ_PC:
        return section.tension_bars(beam)
    if beam and section.tendons:
        return pc_beam_tension_steel(section)
    at, d = section.tension_tendons()
    if not at:
        at, d = section.tension_bars(beam)
    return (at, d) if at else section.resultant_of(section.tendons)
