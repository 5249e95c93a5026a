"""Failure loads of short columns by Bresler and by Ramamurthy (Wakabayashi, Minami and Iwai §4.3). N and mm."""

import math

import numpy as np

from ...errors import InputError
from ...numerics import Array, find_root
from ...sections import Section
from ..flexure.stress import Block, StrainCompatibility

SHORT_BLOCK = Block(stress=0.85, depth=0.85)
SHORT = 15.0  # the largest length over the least side that a section's strength alone may answer for


def require_short(section: Section, method: str, length: float | None) -> None:
    """A check that the section methods cover this column."""
    if section.shape:
        raise InputError(
            "{name}: {method} is for reinforced concrete, not {kind}. Use fibre.",
            name=section.name,
            method=method,
            kind=section.kind,
        )
    if section.lopsided:
        raise InputError(
            "{name}: its steel is off centre across the load's plane, which {method} ignores. Use fibre.",
            name=section.name,
            method=method,
        )
    if length is not None and length > SHORT * min(section.b, section.D):
        raise InputError(
            "{name}: {method} ignores deflection, and the length is over {short:.0f} times the least side. Use fibre.",
            name=section.name,
            method=method,
            short=SHORT,
        )


def uniaxial_load(section: Section, e: float, block: Block) -> float:
    """The failure load of a symmetric section at an eccentricity along X. The neutral axis may leave the section."""
    if not section.symmetric:
        raise InputError("{name}: the section is not symmetric, as this method assumes. Use fibre.", name=section.name)
    if abs(e) >= section.D / 2 and not section.continuous_bars + section.tendons:
        raise InputError(
            "{name}: plain concrete carries no load outside its section. Reduce the eccentricity.", name=section.name
        )
    model = StrainCompatibility(section, block)

    def forces(u: Array) -> tuple[Array, Array, Array]:
        return model.resultant(1.0, 0.0, section.D * u / (1 - u))

    def unbalance(u: Array) -> Array:
        N, M, _ = forces(u)
        return np.arctan2(M / section.D, N) - math.atan2(abs(e), section.D)

    u = np.array(1 - 1e-12) if e == 0 else find_root(unbalance, 1e-6, 1 - 1e-12)
    return float(forces(u)[0])


def bresler(section: Section, ex: float, ey: float, block: Block) -> float:
    """Pu by eq. 1, 1/Pu = 1/Px + 1/Py − 1/P0, with the load ex and ey from the centre."""
    if ey == 0:
        return uniaxial_load(section, ex, block)
    P0 = uniaxial_load(section, 0, block)
    Pu = 1 / (1 / uniaxial_load(section, ex, block) + 1 / uniaxial_load(section.about("Y"), ey, block) - 1 / P0)
    if ex and Pu < 0.1 * P0:
        raise InputError(
            "{name}: bresler is unreliable below 0.1·P0, and gives {Pu:.2f}·P0. Use fibre.",
            name=section.name,
            Pu=Pu / P0,
        )
    return Pu


def ramamurthy(section: Section, ex: float, ey: float, block: Block) -> float:
    """Pu by eq. 2, Mu = Mu0·(1 − 0.1·θ/45°), for a square with eight or more evenly spread bars."""
    if not _even_square(section):
        raise InputError(
            "{name}: ramamurthy is for a square RC section with 8 or more equal bars spread evenly round it. "
            "Use bresler or fibre.",
            name=section.name,
        )
    theta = math.degrees(math.atan2(min(abs(ex), abs(ey)), max(abs(ex), abs(ey))))
    return uniaxial_load(section, math.hypot(ex, ey) / (1 - 0.1 * theta / 45), block)


def _even_square(section: Section) -> bool:
    bars = section.continuous_bars
    if section.round or section.b != section.D or section.tendons or len(bars) < 8 or "Y" not in section.axes:
        return False
    half = max(bar.x for bar in bars)
    steps = np.linspace(-half, half, len(bars) // 4 + 1)
    even = {(round(x, 3), round(y, 3)) for x in steps for y in steps if max(abs(x), abs(y)) == half}
    return even == {(round(bar.x, 3), round(bar.y or 0, 3)) for bar in bars} and len({bar.area for bar in bars}) == 1
