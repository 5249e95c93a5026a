"""The width of a PRC member's bending cracks, by the AIJ PRC guideline (the RC standard's appendix 7). N and mm."""

from dataclasses import dataclass

import numpy as np

from ...numerics import Array
from ...sections import Section
from ...sections.materials import ES
from ..bond import size_number

_LEAST_SHARE, _MOST_STIFFENING = 0.4, 105.0  # the mean strain is at least 0.4·σt/Es and (σt − 105)/Es [recalled]
_NEUTRAL_AXES = np.concatenate([-np.geomspace(100, 0.005, 60), np.linspace(0, 1, 401)])  # over D


@dataclass(frozen=True)
class TensionFace:
    """The bars that control the cracks on one face."""

    c: float  # the mean of the side's and the face's cover
    s: float  # their pitch
    db: float
    pe: float  # their area over that of the concrete which shares their centroid
    depth: float  # of the outermost row

    @property
    def spacing(self) -> float:
        """The cracks' mean spacing, lav = 2·(c + s/10) + 0.1·φ/pe [one source]."""
        return 2 * (self.c + self.s / 10) + 0.1 * self.db / self.pe


def tension_face(section: Section) -> TensionFace | None:
    """The face that a positive moment pulls, with its bars within D/4; None where it has none of a known size.

    The side's cover is the stated one, or else the face's [ours].
    """
    bars = tuple(bar for bar in section.continuous_bars if bar.x <= -section.D / 4)
    outermost = min((bar.x for bar in bars), default=0.0)
    row = [bar for bar in bars if bar.x < outermost + 1]
    sizes = [size_number(bar) or 0.0 for bar in row]
    if section.round or not row or not all(sizes):
        return None
    db, (at, d) = max(sizes), section.resultant_of(bars)
    face = section.D / 2 + outermost - db / 2
    side = section.details.cover or face
    pitch = (section.b - 2 * side - db) / max(sum(bar.count for bar in row) - 1, 1)
    return TensionFace((face + side) / 2, pitch, db, at / (2 * (section.D - d) * section.b), section.D / 2 - outermost)


def bar_tension(section: Section, n: float, P: Array, M: Array, depth: float) -> Array:
    """σt at a depth of the cracked rectangle, under P and a positive M about mid-depth. The tendons gain no stress."""
    D, xn = section.D, _NEUTRAL_AXES * section.D
    x, area = np.array([(bar.x, bar.area) for bar in section.continuous_bars]).T
    # The forces for a stress that falls by 1 for each mm of depth.
    concrete, bars = section.b * np.maximum(xn, 0) ** 2 / 2, n * area * (xn[:, None] - (D / 2 - x))
    forces = concrete * (D / 2 - xn / 3) + bars @ x + 1j * D * (concrete + bars.sum(axis=1))
    acting, angles = M + 1j * D * P, np.maximum.accumulate(np.unwrap(np.angle(forces)))
    per_force = np.interp(np.angle(acting), angles, n * (depth - xn) / np.abs(forces))
    return np.asarray(np.maximum(per_force, 0.0) * np.abs(acting))


def mean_strain(sigma_t: Array, Ft: float, pe: float) -> Array:
    """ε = (σt − k·Ft/pe)/Es with k = 1/(2000·ε + 0.8), which is a quadratic in ε [recalled]."""
    a, b, c = 2000 * ES, 0.8 * ES - 2000 * sigma_t, Ft / pe - 0.8 * sigma_t
    discriminant = b**2 - 4 * a * c
    root = np.where(discriminant > 0, (np.sqrt(np.abs(discriminant)) - b) / (2 * a), 0.0)
    return np.asarray(np.maximum(root, np.maximum(_LEAST_SHARE * sigma_t, sigma_t - _MOST_STIFFENING) / ES))
