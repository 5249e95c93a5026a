"""A slab as the flange of a beam: its width, the T section, and what it adds to Mu. N and mm."""

from dataclasses import dataclass

import numpy as np

from ..sections import Section
from ..sections.details import Slab
from .curves.curve import Curve
from .shear.code_formulas import YIELD_LEVER

_FLANGE_STEPS = 60  # of the flange's force, in the search for the strongest


def effective_width(gap: float | None, span: float) -> float:
    """ba on one side: (0.5 − 0.6·a/l)·a for a clear gap a under l/2, else 0.1·l (RC standard 8) [confirmed]."""
    if gap is None or gap >= span / 2:
        return 0.1 * span
    return (0.5 - 0.6 * gap / span) * gap


@dataclass(frozen=True)
class SlabBars:
    """One layer of the slab's bars that work with a beam."""

    force: float  # at yield
    depth: float  # from the top


@dataclass(frozen=True)
class Flange:
    """The slab that works with one beam."""

    t: float = 0.0
    width: float = 0.0  # beyond the web, both sides together
    bars: tuple[SlabBars, ...] = ()

    @property
    def bar_force(self) -> float:
        return sum(layer.force for layer in self.bars)


NO_FLANGE = Flange()


def flange_of(slab: Slab, sides: int, span: float, reach: float, overstrength: float = 1.0) -> Flange:
    """The flange. Its bars count within ``reach`` of each side [confirmed], and up to half way to the next beam."""
    bar_width = sides * (reach if slab.gap is None else min(reach, slab.gap / 2))
    bars = tuple(
        SlabBars(layer.area * bar_width * layer.fy * (overstrength if layer.overstrength_allowed else 1), layer.depth)
        for layer in slab.layers
    )
    return Flange(slab.t, sides * effective_width(slab.gap, span), bars)


@dataclass(frozen=True)
class Gross:
    """An uncracked section of concrete alone."""

    A: float
    I: float
    rise: float  # of the centroid above mid-depth
    D: float

    @property
    def Z_top(self) -> float:
        return self.I / (self.D / 2 - self.rise)

    @property
    def Z_bottom(self) -> float:
        return self.I / (self.D / 2 + self.rise)


def gross(section: Section, flange: Flange = NO_FLANGE) -> Gross:
    web, wings = section.outline, flange.width * flange.t
    lever = (section.D - flange.t) / 2
    A = web.area + wings
    rise = wings * lever / A
    return Gross(A, web.inertia[0] + wings * (flange.t**2 / 12 + lever**2) - A * rise**2, rise, section.D)


def stiffening(section: Section, flange: Flange) -> float:
    """I of the T section over that of the web."""
    return gross(section, flange).I / section.outline.inertia[0]


def slab_bar_moment(section: Section, flange: Flange) -> float:
    """Σ 0.9·as·σy·d, each layer at its own depth: what the slab adds in hogging to 0.9·at·σy·d [recalled]."""
    return sum(YIELD_LEVER * layer.force * (section.D - layer.depth) for layer in flange.bars)


def hogging_with_slab(web: Curve, section: Section, flange: Flange) -> float:
    """Mu from the web's own M-N curve: the slab's bars pull, and the web takes that as compression [ours]."""
    N, M = slab_share(web, section, flange, -1)
    return float(web.at(N) + M)


def sagging_with_slab(web: Curve, section: Section, flange: Flange) -> float:
    """Mu likewise: the flange pushes at 0.85·Fc from its top, and the web takes that as tension [ours]."""
    N, M = slab_share(web, section, flange, 1)
    return float(web.at(N) + M)


def slab_share(web: Curve, section: Section, flange: Flange, sign: int) -> tuple[float, float]:
    """The web's N, and the slab's moment about mid-depth, where the two together are strongest."""
    if sign < 0:
        pull = np.linspace(0, 1, _FLANGE_STEPS + 1)
        about_centre = sum(layer.force * (section.D / 2 - layer.depth) for layer in flange.bars)
        N, M = pull * flange.bar_force, pull * about_centre
    elif flange.width:
        per_depth = 0.85 * section.Fc * flange.width
        push = np.linspace(0, min(per_depth * flange.t, -web.N[0]), _FLANGE_STEPS + 1)
        N, M = -push, push * (section.D - push / per_depth) / 2
    else:
        return 0.0, 0.0
    best = (web.at(N) + M).argmax()
    return float(N[best]), float(M[best])
