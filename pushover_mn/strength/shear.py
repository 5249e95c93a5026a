"""The shear cap of a real section, by each formula. N and mm."""

import math
from dataclasses import dataclass

import numpy as np

from ..errors import InputError
from ..notes import Note, note
from ..numerics import Array
from ..sections import Section
from ..sections.geometry import Numbers
from . import composite
from .code_formulas import ARAKAWA_K, aij_pc, arakawa
from .curve import Curve
from .nq import NQ
from .stress import StrainCompatibility

WAKABAYASHI_MINAMI = "wakabayashi-minami"
SHEAR_METHODS = (WAKABAYASHI_MINAMI, "arakawa-mean", "arakawa-min", "aij-pc", "none")
AIJ_HOOP_LIMIT = 390.0


@dataclass(frozen=True, eq=False)
class Cap:
    """Qsu against N. Reaching it is a shear failure where N lies in ``brittle``, and bending elsewhere."""

    curve: Curve
    brittle: tuple[float, float] = (-math.inf, math.inf)
    notes: tuple[Note, ...] = ()
    terms: "CodeTerms | None" = None  # of an empirical formula


@dataclass(frozen=True)
class CodeTerms:
    """What the empirical formulas take from a section bent one way."""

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
        """M/Q defaults to h0/2, which is its least."""
        b, d, Fc = self.b, self.d, self.Fc
        M_Qd = (self.h0 / 2 if M_Q is None else M_Q) / d
        if self.method == "aij-pc":
            return aij_pc(b, d, Fc, M_Qd, self.pw, self.fwy, (N + self.Pe) / (b * self.D))
        return arakawa(ARAKAWA_K[self.method], b, d, self.pt, Fc, M_Qd, self.pw, self.fwy, N / (b * self.D))


def shear_cap(section: Section, h0: float, method: str, ends: tuple[float, float], beam: bool = False) -> Cap:
    """The cap over ``ends``, the section's N_min and N_max."""
    notes = [note("round_shear", section.name)] if section.round and section.kind != "CFT" else []
    if section.hoops is None and section.kind != "CFT":
        notes.append(note("no_hoops", section.name))
    brittle, terms = (-math.inf, math.inf), None
    if method != WAKABAYASHI_MINAMI:
        terms = code_terms(section, h0, method, beam)
        N = np.linspace(*ends, 201)
        N = np.union1d(N, np.clip(0.4 * terms.b * terms.D * terms.Fc, *ends))
        curve = Curve.through(N, np.maximum(terms.strength(N), 0))
        if section.hoops and terms.fwy < section.hoops.fy:
            notes.append(note("hoop_stress_limited", section.name, method, terms.fwy))
        if section.tendons and method != "aij-pc":
            notes.append(note("arakawa_on_pc", section.name))
    elif section.shape:
        curve, brittle = composite.total(composite_parts(section, h0))
    else:
        unit, nq = section.outline.area * section.Fc, cap_parameters(section, h0).curve
        curve = Curve(unit * nq.N, unit * nq.value)
        notes += [note("cap_untested", section.name)] * bool(section.tendons)
    N = np.concatenate([ends[:1], curve.N[(ends[0] < curve.N) & (ends[1] > curve.N)], ends[1:]])
    return Cap(Curve.through(N, curve.at(N)), brittle, tuple(notes), terms)


def composite_parts(section: Section, h0: float) -> list[composite.Part]:
    shape = section.shape
    if shape is None:
        return []
    if section.kind == "CFT":
        return composite.parts(section, shape, h0, None)
    square = section.squared()
    b1 = 1 - shape.width * max(square.D, shape.depth) / section.outline.area
    return composite.parts(section, shape, h0, cap_parameters(section, h0, b1, shear_only=False) if b1 > 0 else None)


def cap_parameters(section: Section, h0: float, b1: float = 1.0, shear_only: bool = True) -> NQ:
    """From a real section to the paper's two equal chords: steps 1 to 4 of docs/methods.md."""
    model, square = StrainCompatibility(section), section.squared()
    unit, eta = square.b * square.D * section.Fc, h0 / square.D
    T_hi = model.area * model.fy
    T_lo = -T_hi if section.shape else model.area * model.squash_stress()
    F = (T_hi - T_lo) / 2
    places = [steel.x for steel in section.bars + section.tendons] or [0.0]
    spread, middle = max(places) - min(places), (max(places) + min(places)) / 2
    mu_t = float(F @ np.abs(model.x - middle)) / spread / unit if spread else 0.0
    hoops = section.hoops
    mu_w = hoops.area / (square.b * hoops.pitch) * hoops.fy / section.Fc if hoops else 0.0
    spare = max(float(F.sum()) / unit - 2 * mu_t, 0.0)
    if shear_only:  # so strong a chord that the hoops yield first
        mu_t = max(mu_t, min(mu_w, 0.5) * eta / 2)
    return NQ(mu_t, mu_w, spread / section.D, eta, b1, spare, float((T_hi + T_lo).sum()) / 2 / unit)


def code_terms(section: Section, h0: float, method: str, beam: bool = False) -> CodeTerms:
    """The terms of the weaker of the two ends of a member in double curvature."""
    if section.shape:
        raise InputError(
            f"{section.name}: {method} does not count the steel of an SRC or CFT column. Use {WAKABAYASHI_MINAMI}."
        )
    square, hoops = section.squared(), section.hoops
    fwy = hoops.fy if hoops else 0.0
    fwy = min(fwy, AIJ_HOOP_LIMIT if method == "aij-pc" else max(490.0, 25 * section.Fc))
    pw = hoops.area / (square.b * hoops.pitch) if hoops else 0.0
    sides = []
    for sign in (1, -1):
        side = section.facing(sign)
        at, d = side.tension_bars(beam)
        if method == "aij-pc" and side.tension_tendons()[0]:
            at, d = side.tension_tendons()
        elif method == "aij-pc" and not at:
            at, d = side.resultant_of(side.tendons)
        if at:
            d *= square.D / section.D
            sides.append(CodeTerms(method, square.b, square.D, d, at, section.Fc, h0, pw, fwy, section.Pe))
    if not sides:
        other = "aij-pc" if section.tendons else WAKABAYASHI_MINAMI
        raise InputError(f"{section.name}: {method} needs bars near a face, and there are none. Use {other}.")
    return min(sides, key=lambda terms: float(terms.strength(np.zeros(()))))
