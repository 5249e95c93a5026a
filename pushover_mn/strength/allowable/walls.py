"""The allowable forces of a shear wall with its columns, and of the walls on a column or a beam. N and mm."""

from dataclasses import replace

import numpy as np

from ...numerics import Array
from ..curves.curve import Curve, Envelope
from ..shear.code_formulas import J_OVER_D
from ..walls.attached import CONCRETE_STRESS, AttachedWalls, with_flanks
from ..walls.shear_wall import PWH_LIMIT, WallSection
from .members import Cracked, Term, concrete_compression, concrete_shear, modular_ratio

_SLICES = 40  # of each column and each web
_LONG_TERM_BARS = 195.0  # the lesser of the two usual values, since a wall's section does not know its bars' sizes
_FLANK_LONG_TERM = 0.5  # of the yield stress, which is within the allowable stress of every usual grade
_WEB_FY = 295.0  # at least. A web's yield stress is lowered for the bars that openings cut, which here lowers its area.


def concrete_share(wall: WallSection, term: Term) -> float:
    """Q1 = r2·t·l·fs [one source]."""
    return wall.r2 * wall.t * wall.length * concrete_shear(wall.Fc, term)


def web_ratio(wall: WallSection) -> float:
    """ps, the lesser of the two directions' bar ratios, up to 0.012 [one source]."""
    return min(wall.pv, wall.ph, PWH_LIMIT)


def allowable_wall_moments(
    wall: WallSection,
    term: Term,
    overstrength: float = 1.0,
    n: float | None = None,
    long_term_bars: float | None = None,
) -> Envelope:
    """The M-N curve of the cracked section, about where N acts [ours]. ``overstrength`` is taken off every steel."""

    def branch(section: WallSection) -> Curve:
        x, concrete, steel, fy = _slices(section)
        short_term = fy / overstrength
        long_term = long_term_bars or np.minimum(short_term / 1.5, _LONG_TERM_BARS)
        cracked = Cracked(top=section.D - section.middle, strip_x=x, strip_areas=concrete, bar_x=x, bar_areas=steel)
        ft = short_term if term is Term.SHORT else long_term
        return cracked.curve(n or modular_ratio(wall.Fc), concrete_compression(wall.Fc, term), ft)

    return Envelope(branch(wall), branch(wall.mirrored))


def _slices(wall: WallSection) -> Array:
    """Each slice's place, its concrete, its steel, and that steel's yield stress."""
    rows = []
    for strip in wall.strips:
        fy = strip.column.fy if strip.column else max(wall.fyv, _WEB_FY)
        for share in (np.arange(_SLICES) + 0.5) / _SLICES:
            x = strip.start + share * (strip.end - strip.start) - wall.middle
            rows.append((x, strip.area / _SLICES, strip.steel / fy / _SLICES, fy))
    return np.array(rows).T


def with_allowable_flanks(bare: Envelope, D: float, flanks: AttachedWalls, term: Term) -> Envelope:
    """A member's allowable moments with those of its wing, spandrel or hanging walls added, as for SRC [ours].

    The walls' concrete takes half of fc, as the mean of a triangle of stress.
    """
    allowed = tuple(
        replace(
            flank,
            Fc=concrete_compression(flank.Fc, term) / 2 / CONCRETE_STRESS,
            along=flank.along * (1.0 if term is Term.SHORT else _FLANK_LONG_TERM),
        )
        for flank in flanks
        if flank.bears
    )
    return with_flanks(bare, D, allowed) if allowed else bare


def flank_shear(flanks: AttachedWalls, term: Term) -> float:
    """The allowable shear that attached walls add: 7/8 of their area at fs [ours]."""
    return sum(J_OVER_D * flank.area * concrete_shear(flank.Fc, term) for flank in flanks if flank.bears)
