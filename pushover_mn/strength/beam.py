"""A beam's bending strength. N and mm."""

from typing import Literal

from ..sections import Section
from ..sections.beam import Beam
from .flexure.branch import branch
from .shear.code_formulas import rc_beam_moment
from .slabs import NO_FLANGE, Flange, hogging_with_slab, sagging_with_slab, slab_bar_moment

MOST_PT = 0.02  # 0.9·at·σy·d holds below this at/(b·d)


def beam_moment_by(beam: Beam, section: Section, sign: int) -> Literal["stated", "bars", "section"]:
    """The source of Mu: the schedule, 0.9·at·σy·d where that holds, or else strain compatibility."""
    if beam.Mu_bottom if sign > 0 else beam.Mu_top:
        return "stated"
    at, d = section.facing(sign).tension_bars(beam=True)
    return "bars" if at and not section.tendons and at < MOST_PT * section.b * d else "section"


def beam_moment(beam: Beam, section: Section, sign: int, flange: Flange = NO_FLANGE) -> float:
    """Mu in sagging (+1) or hogging (−1). ``section`` is the beam's, with any overstrength."""
    if stated := beam.Mu_bottom if sign > 0 else beam.Mu_top:
        return stated
    side = section.facing(sign)
    if beam_moment_by(beam, section, sign) == "bars":
        at, d = side.tension_bars(beam=True)
        return rc_beam_moment(at, side.bars[0].fy, d) + (slab_bar_moment(section, flange) if sign < 0 else 0.0)
    with_slab = sagging_with_slab if sign > 0 else hogging_with_slab
    return with_slab(branch(side), section, flange)
