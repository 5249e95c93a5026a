"""N-Q curves of the parts of an SRC or CFT column (Wakabayashi and Minami §5.3). N and mm."""

import math
from dataclasses import dataclass

import numpy as np

from ...numerics import Array, find_root
from ...sections import Section, SteelShape
from ..curves.curve import Curve, Range, added
from .wakabayashi_minami import NQ, arch

# The steel counts as yielded in shear from this share of Qy, since its curve meets Qy at a tangent.
_SHEAR_YIELD = 0.99


@dataclass(frozen=True)
class CompositePart:
    name: str
    curve: Curve
    yields_in_shear: Range | None = None  # in the part's own N
    nq: NQ | None = None


def parts(section: Section, shape: SteelShape, h0: float, rc: NQ | None) -> list[CompositePart]:
    """The parts whose strengths add up. ``rc`` is the reinforced concrete beside the steel."""
    Fc = section.Fc
    found = [steel_part(shape, h0)]
    left = section.concrete_area
    cA, cd = core(shape)
    if cA and not (shape.form == "H" and shape.weak):
        n = np.linspace(0, 1, 257)  # eq. 5.21, with the factor ½ that the scan lacks
        found.append(CompositePart("core", Curve(cA * Fc * n, cA * Fc * arch(n, 1, h0 / cd))))
        left -= cA
    if rc:
        unit = section.outline.area * Fc
        curve, hoops = rc.curve, rc.hoops_yield_between()
        yields = (unit * hoops[0], unit * hoops[1]) if hoops else None
        found.append(CompositePart("rc", Curve(unit * curve.N, unit * curve.value), yields, rc))
        left -= rc.b1 * section.outline.area
    if left > 1e-9 * section.outline.area:
        found.append(CompositePart("cover", Curve(np.array([0, left * Fc]), np.zeros(2))))  # compression only, eq. 5.20
    return found


def core(shape: SteelShape) -> tuple[float, float]:
    """The area cA and depth cd of the concrete in the tube or between the flanges."""
    if shape.form == "H":
        return (shape.B - shape.tw) * (shape.H - 2 * shape.tf), shape.H - 2 * shape.tf
    return (shape.core.area if shape.filled else 0.0), shape.core.D


@dataclass(frozen=True)
class SteelTerms:
    """The yield forces and moments of the webs (w) and flanges (f). A pipe is all web."""

    form: str  # strong (eq. 5.23, 5.24), weak (eq. 5.29, 5.30) or pipe (eq. 5.31, corrected)
    Qy: float
    wN: float
    wM: float
    fN: float = 0.0
    fM: float = 0.0

    def moment(self, r: Array) -> Array:
        """M at N = 0."""
        return r * self.fM if self.form == "weak" else self.fM + r * self.wM

    def axial(self, M: Array, r: Array) -> Array:
        """The largest N at this moment."""
        if self.form == "pipe":
            return 2 * r * self.wN / math.pi * np.arccos(np.minimum(M / (r * self.wM), 1))
        if self.form == "weak":
            return self.wN + r * self.fN * np.sqrt(np.clip(1 - M / (r * self.fM), 0, 1))
        web = r * self.wN * np.sqrt(np.clip(1 - (M - self.fM) / (r * self.wM), 0, 1))
        return web + self.fN * np.maximum(1 - M / self.fM, 0)


def steel_terms(shape: SteelShape) -> SteelTerms:
    H, B, tw, tf, fy = shape.H, shape.B, shape.tw, shape.tf, shape.fy
    if shape.form == "pipe":
        d = H - tw
        Ny = math.pi * d * tw * fy
        sheared = Ny / 2 if shape.half_ring_shear else Ny
        return SteelTerms("pipe", Qy=sheared / math.sqrt(3), wN=Ny, wM=d * d * tw * fy)
    if shape.form == "box" and shape.weak:
        H, B, tw, tf = B, H, tf, tw
    webs = 2 if shape.form == "box" else 1
    wN, fN = webs * tw * (H - 2 * tf) * fy, 2 * B * tf * fy
    if shape.form == "H" and shape.weak:
        return SteelTerms("weak", Qy=fN / math.sqrt(3), wN=wN, wM=0.0, fN=fN, fM=fN * B / 4)
    return SteelTerms("strong", Qy=wN / math.sqrt(3), wN=wN, wM=wN * (H - 2 * tf) / 4, fN=fN, fM=fN * (H - tf) / 2)


def steel_part(shape: SteelShape, h0: float) -> CompositePart:
    """The largest Q ≤ Qy with M(N, r) ≥ Q·h0/2, where r = √(1 − (Q/Qy)²)."""
    terms = steel_terms(shape)

    def reserve(Q: Array) -> Array:
        return np.sqrt(np.maximum(1 - (Q / terms.Qy) ** 2, 1e-30))

    def spare_moment(Q: Array) -> Array:
        return terms.moment(reserve(Q)) - Q * h0 / 2

    top = terms.Qy if spare_moment(np.array(terms.Qy)) >= 0 else float(find_root(spare_moment, 0, terms.Qy, 1e-12))
    Q = top * np.sin(np.linspace(0, math.pi / 2, 200))
    N = terms.axial(Q * h0 / 2, reserve(Q))
    yielded = N[_SHEAR_YIELD * terms.Qy <= Q]
    return CompositePart(
        "steel",
        Curve.through(np.append(-N, N[::-1]), np.append(Q, Q[::-1])),
        (-float(yielded.max()), float(yielded.max())) if len(yielded) else None,
    )


def shares(found: list[CompositePart], N: float) -> list[float]:
    """Each part's axial force in the sum at N. The steepest segments fill first."""
    owner = np.concatenate([np.full(len(part.curve.N) - 1, k) for k, part in enumerate(found)])
    order = np.argsort(-np.concatenate([part.curve.slopes for part in found]), kind="stable")
    lengths = np.concatenate([np.diff(part.curve.N) for part in found])[order]
    starts = np.array([part.curve.N[0] for part in found])
    used = np.clip(N - starts.sum() - (np.cumsum(lengths) - lengths), 0, lengths)
    return list(starts + np.bincount(owner[order], used, len(found)))


def total(found: list[CompositePart]) -> tuple[Curve, Range]:
    """The sum of the parts, and the range of N in which one of them yields in shear (empty if none does)."""
    curve = added([part.curve for part in found])
    low, high = math.inf, -math.inf
    for part in found:
        if part.yields_in_shear:
            # Every part works at the slope of the sum, so a part's range maps to the sum's by slope.
            middles = (part.curve.N[1:] + part.curve.N[:-1]) / 2
            first, last = part.yields_in_shear
            slopes = part.curve.slopes[(middles >= first) & (middles <= last)]
            within = np.flatnonzero((curve.slopes <= slopes.max() + 1e-9) & (curve.slopes >= slopes.min() - 1e-9))
            low, high = min(low, curve.N[within[0]]), max(high, curve.N[within[-1] + 1])
    return curve, (float(low), float(high))
