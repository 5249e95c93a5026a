"""N-Q curves of the parts of an SRC or CFT column (Wakabayashi and Minami §5.3). N and mm."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..curve import Curve, added
from ..numerics import Array, find_root
from ..sections import Section, SteelShape
from .nq import NQ, arch

Range = tuple[float, float]

# The steel counts as yielded in shear from this share of Qy, since its curve meets Qy at a tangent.
_SHEAR_YIELD = 0.99


@dataclass(frozen=True)
class Part:
    name: str
    curve: Curve
    yields_in_shear: Range | None = None  # in the part's own N


def parts(section: Section, shape: SteelShape, h0: float, rc: NQ | None) -> list[Part]:
    """The parts whose strengths add up. ``rc`` is the reinforced concrete beside the steel."""
    Fc = section.Fc
    found = [steel_part(shape, h0)]
    left = section.concrete_area
    if shape.form == "H":
        cA, cd = (shape.B - shape.tw) * (shape.H - 2 * shape.tf), shape.H - 2 * shape.tf
    else:
        cA, cd = shape.core.area * shape.filled, shape.core.D
    if cA and not (shape.form == "H" and shape.weak):
        n = np.linspace(0, 1, 257)  # eq. 5.21, with the factor ½ that the scan lacks
        found.append(Part("core", Curve(cA * Fc * n, cA * Fc * arch(n, 1, h0 / cd))))
        left -= cA
    if rc:
        unit = section.outline.area * Fc
        curve, hoops = rc.curve, rc.hoops_yield_between()
        yields = (unit * hoops[0], unit * hoops[1]) if hoops else None
        found.append(Part("rc", Curve(unit * curve.N, unit * curve.value), yields))
        left -= rc.b1 * section.outline.area
    if left > 1e-9 * section.outline.area:
        found.append(Part("cover", Curve(np.array([0, left * Fc]), np.zeros(2))))  # compression only, eq. 5.20
    return found


def steel_part(shape: SteelShape, h0: float) -> Part:
    """The largest Q ≤ Qy with M(N, r) ≥ Q·h0/2, where r = √(1 − (Q/Qy)²)."""
    Qy, moment, axial = _interaction(shape)

    def reserve(Q: Array) -> Array:
        return np.sqrt(np.maximum(1 - (Q / Qy) ** 2, 1e-30))

    def spare_moment(Q: Array) -> Array:
        return moment(reserve(Q)) - Q * h0 / 2

    top = Qy if spare_moment(np.array(Qy)) >= 0 else float(find_root(spare_moment, 0, Qy, 1e-12))
    Q = top * np.sin(np.linspace(0, math.pi / 2, 200))
    N = axial(Q * h0 / 2, reserve(Q))
    yielded = N[_SHEAR_YIELD * Qy <= Q]
    return Part(
        "steel",
        Curve.through(np.append(-N, N[::-1]), np.append(Q, Q[::-1])),
        (-float(yielded.max()), float(yielded.max())) if len(yielded) else None,
    )


def _interaction(shape: SteelShape) -> tuple[float, Callable[[Array], Array], Callable[[Array, Array], Array]]:
    """Qy, the moment at N = 0 against r, and the largest N against (M, r)."""
    fy = shape.fy

    def root(x: Array) -> Array:
        return np.sqrt(np.clip(x, 0, 1))

    if shape.form == "pipe":  # eq. 5.31, corrected
        d = shape.H - shape.tw
        Ny, My = math.pi * d * shape.tw * fy, d * d * shape.tw * fy
        Qy = Ny / math.sqrt(3) / (2 if shape.half_ring_shear else 1)
        return Qy, lambda r: r * My, lambda M, r: 2 * r * Ny / math.pi * np.arccos(np.minimum(M / (r * My), 1))
    H, B, tw, tf = shape.H, shape.B, shape.tw, shape.tf
    if shape.form == "box" and shape.weak:
        H, B, tw, tf = B, H, tf, tw
    wN = (2 if shape.form == "box" else 1) * tw * (H - 2 * tf) * fy
    fN = 2 * B * tf * fy
    if shape.form == "H" and shape.weak:  # eq. 5.29 and 5.30
        My = fN * B / 4
        return fN / math.sqrt(3), lambda r: r * My, lambda M, r: wN + r * fN * root(1 - M / (r * My))
    wM, fM = wN * (H - 2 * tf) / 4, fN * (H - tf) / 2  # eq. 5.23 and 5.24
    return (
        wN / math.sqrt(3),
        lambda r: fM + r * wM,
        lambda M, r: r * wN * root(1 - (M - fM) / (r * wM)) + fN * np.maximum(1 - M / fM, 0),
    )


def total(found: list[Part]) -> tuple[Curve, Range]:
    """The sum of the parts, and the range of N in which one of them yields in shear (empty if none does)."""
    curve = added([part.curve for part in found])
    low, high = math.inf, -math.inf
    for part in found:
        if part.yields_in_shear:
            # Every part works at the slope of the sum, so a part's range maps to the sum's by slope.
            middles = (part.curve.N[1:] + part.curve.N[:-1]) / 2
            slopes = part.curve.slopes[(middles >= part.yields_in_shear[0]) & (middles <= part.yields_in_shear[1])]
            within = np.flatnonzero((curve.slopes <= slopes.max() + 1e-9) & (curve.slopes >= slopes.min() - 1e-9))
            low, high = min(low, curve.N[within[0]]), max(high, curve.N[within[-1] + 1])
    return curve, (float(low), float(high))
