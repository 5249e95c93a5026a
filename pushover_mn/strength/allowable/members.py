"""Allowable stresses, and the forces that reach them. N and mm. docs/conventions.md explains the marks."""

import math
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from ...numerics import Array
from ...sections import Section, Steel, SteelShape
from ...sections.geometry import Numbers
from ..bond import size_number
from ..curves.curve import Curve, Envelope, added
from ..joints import shear_area
from ..shear.code_formulas import ASSUMED_D_RATIO, J_OVER_D, PW_LIMIT

PC_COMPRESSION_LIMIT = 21.0  # long-term and at transfer [one source]
TRANSFER_SAFETY = 1.7  # the strength at transfer over the peak compression (Notification 1320, 6) [read]
LEAST_TRANSFER_STRENGTH = 20.0  # post-tensioned (Notification 1320, 6) [read]

_STRIPS = 200
_PLANES = np.linspace(0, math.pi, 361)  # of strain, from even compression round to even tension


class Term(StrEnum):
    LONG = "long"
    SHORT = "short"


def concrete_compression(Fc: float, term: Term) -> float:
    """fc = Fc/3, and twice that short-term (Order, article 91) [read]."""
    return Fc / 3 if term is Term.LONG else 2 * Fc / 3


def concrete_shear(Fc: float, term: Term) -> float:
    """fs, also in tension: Fc/30, or 0.49 + Fc/100 above Fc 21 (Notification 1450) [read]; × 1.5 short-term."""
    return min(Fc / 30, 0.49 + Fc / 100) * (1.0 if term is Term.LONG else 1.5)


def bar_stress(bar: Steel, term: Term) -> float:
    """ft: σy short-term. Long-term 215, or 195 for SD295, from D29 up, and for a size not known [confirmed]."""
    if term is Term.SHORT:
        return bar.fy
    size = size_number(bar)
    return min(bar.fy / 1.5, 215.0 if bar.fy > 300 and size is not None and size < 29 else 195.0)


def steel_stress(shape: SteelShape, term: Term) -> float:
    """ft = F/1.5, and F short-term (Order, article 90) [recalled]."""
    return shape.fy / 1.5 if term is Term.LONG else shape.fy


def modular_ratio(Fc: float) -> float:
    """n of a cracked section (AIJ RC standard) [confirmed]. The standard has no value above Fc 60."""
    return next((n for limit, n in ((27, 15.0), (36, 13.0), (48, 11.0)) if Fc <= limit), 9.0)


@dataclass(frozen=True)
class Stresses:
    """The limits of one section."""

    n: float
    fc: float
    ft: tuple[float, ...]  # of each bar
    steel: float


def stresses_of(section: Section, term: Term, n: float | None = None, long_term_bars: float | None = None) -> Stresses:
    stated = long_term_bars if term is Term.LONG else None
    return Stresses(
        n=n or modular_ratio(section.Fc),
        fc=concrete_compression(section.Fc, term),
        ft=tuple(stated or bar_stress(bar, term) for bar in section.bars),
        steel=steel_stress(section.shape, term) if section.shape else 0.0,
    )


def allowable_moments(section: Section, limits: Stresses) -> Envelope:
    """The M and N at which the concrete or a bar first reaches its limit, with plane sections and no tension in the
    concrete. A steel shape's own N/A + M/Z is added to them, as the AIJ SRC standard does [recalled].
    """
    positive = _branch(section, limits)
    return Envelope(positive, positive if section.symmetric else _branch(section.facing(-1), limits))


def _branch(section: Section, limits: Stresses) -> Curve:
    cracked, shape = _cracked(section, limits), section.shape
    if shape is None:
        return cracked
    N = shape.area * limits.steel
    M = sum(plate.inertia[0] for plate in shape.plates) / (shape.depth / 2) * limits.steel
    return added([cracked, Curve(np.array([-N, 0.0, N]), np.array([0.0, M, 0.0]))])


def _cracked(section: Section, limits: Stresses) -> Curve:
    top = max(float(figure.reach(1.0, 0.0)) for sign, figure in section.concrete if sign > 0)
    edges = np.linspace(-top, top, _STRIPS + 1)
    cracked = Cracked(
        top=top,
        strip_x=(edges[1:] + edges[:-1]) / 2,
        strip_areas=-np.diff(section.concrete_beyond(1.0, 0.0, edges)[0]),
        bar_x=np.array([bar.x for bar in section.bars]),
        bar_areas=np.array([bar.area for bar in section.bars]),
    )
    return cracked.curve(limits.n, limits.fc, np.array(limits.ft))


@dataclass(frozen=True, eq=False)
class Cracked:
    """A section as strips of concrete and bars, each at x from the point that moments are taken about."""

    top: float  # the compressed face
    strip_x: Array
    strip_areas: Array
    bar_x: Array
    bar_areas: Array

    def curve(self, n: float, fc: float, ft: Numbers) -> Curve:
        """The positive branch."""
        concrete, bars = np.maximum(self._stress_at(self.strip_x), 0), n * self._stress_at(self.bar_x)
        used = np.column_stack([self._stress_at(np.array([self.top])) / fc, np.abs(bars) / ft]).max(axis=1)
        scale = np.divide(1.0, used, out=np.zeros(len(used)), where=used > 1e-12)
        N = (scale * (concrete @ self.strip_areas + bars @ self.bar_areas))[::-1]
        M = (scale * (concrete @ (self.strip_areas * self.strip_x) + bars @ (self.bar_areas * self.bar_x)))[::-1]
        rising = (np.maximum.accumulate(N) <= N) & (N[-1] >= N)  # uneven steel turns the curve back near its tips
        return Curve.through(N[rising], M[rising])

    def _stress_at(self, x: Array) -> Array:
        """The stress by plane of strain and place, to a scale."""
        return np.cos(_PLANES)[:, None] + np.outer(np.sin(_PLANES), x / self.top)


@dataclass(frozen=True)
class ShearTerms:
    """The terms of the allowable shear of an RC, SRC or CFT member (AIJ RC standard, article 15) [one source].

    QA = b·j·{α·fs + 0.5·wft·(pw − 0.002)} + sQ. A column drops the hoops long-term, and takes α = 1 short-term.
    """

    b: float
    d: float
    fs: float
    wft: float
    pw: float
    greatest_alpha: float
    sQ: float  # of a steel shape, and of any walls on the member

    def alpha(self, M_Q: Numbers) -> Array:
        """α = 4/(M/Qd + 1), from 1 up."""
        return np.asarray(np.clip(4 / (M_Q / self.d + 1), 1, self.greatest_alpha))

    def QA(self, M_Q: Numbers) -> Array:
        hoops = 0.5 * self.wft * max(self.pw - 0.002, 0.0)
        return self.b * J_OVER_D * self.d * (self.alpha(M_Q) * self.fs + hoops) + self.sQ


def shear_terms(section: Section, term: Term, hoop_limit: float, *, beam: bool) -> ShearTerms:
    square, hoops, shape = section.squared(), section.hoops, section.shape
    d = min(square.facing(sign).tension_bars(beam)[1] or ASSUMED_D_RATIO * square.D for sign in (1, -1))
    long_term = term is Term.LONG
    wft = min(hoops.fy / 1.5 if long_term else hoops.fy, hoop_limit) if hoops else 0.0
    return ShearTerms(
        b=0.0 if section.kind == "CFT" else square.b,
        d=d,
        fs=concrete_shear(section.Fc, term),
        wft=0.0 if long_term and not beam else wft,
        pw=min(section.pw, 0.006 if long_term else PW_LIMIT),
        greatest_alpha=2.0 if beam else 1.5 if long_term else 1.0,
        sQ=shear_area(shape) * steel_stress(shape, term) / math.sqrt(3) if shape else 0.0,
    )


def principal_tension(tau: Numbers, sigma: Numbers) -> Array:
    """σ1 = √(τ² + (σ/2)²) − σ/2 at the centroid of an uncracked member, with the axial stress σ in compression."""
    return np.asarray(np.hypot(tau, sigma / 2) - sigma / 2)
