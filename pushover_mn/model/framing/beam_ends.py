"""Beams whose schedule names their ends by what is there, as 外端 and 内端 do, turned to suit each span."""

from dataclasses import replace
from functools import cache

from ...sections.beam import Beam
from ..structure.structure import END, START
from .framing import BeamLine, Framing, is_parallel


def with_ends_placed(framing: Framing) -> Framing:
    if not any(beam.mark.right_is for beam in framing.beams):
        return framing
    placed, alike = {}, cache(_alike_at_both_ends)
    for span in framing.spans():
        for beam in (each for each in span if each.mark.right_is):
            test = _is_inner if beam.mark.right_is == "inner" else _is_tip
            at_start, at_end = test(framing, span[0], START), test(framing, span[-1], END)
            if at_start != at_end:
                placed[beam] = replace(beam, flipped=at_start)
            else:
                placed[beam] = replace(beam, mark=alike(beam.mark, at_start))
    return replace(framing, beams=[placed.get(beam, beam) for beam in framing.beams])


def _is_inner(framing: Framing, beam: BeamLine, side: int) -> bool:
    """Whether another beam goes on in line from this end."""
    met = framing.beams_at[beam.joints[side]]
    return any(its_side != side and is_parallel(other.heading, beam.heading) for other, its_side in met)


def _is_tip(framing: Framing, beam: BeamLine, side: int) -> bool:
    """Whether nothing holds this end up, and no beam goes on from it."""
    return not framing.is_borne(beam.joints[side]) and not _is_inner(framing, beam, side)


def _alike_at_both_ends(mark: Beam, as_right: bool) -> Beam:
    end = mark.end(as_right)
    return replace(end, right=None, right_is="", middle=mark.middle, stressing=mark.stressing)
