"""Which of a beam mark's sections holds where along it."""

import itertools
from collections.abc import Iterator

from ...sections.beam import Beam
from ...strength.slabs import Flange, stiffening
from ..framing.faces import beam_face
from ..framing.framing import BeamLine, Framing, same_mark
from ..structure.structure import END, SIDES, START

END_SHARE = 0.25  # of a beam's length, in which an end's section holds where the midspan has its own


def sections_along(line: BeamLine, flange: Flange) -> Iterator[tuple[tuple[float, float], Beam, float]]:
    """The four stretches of a mark: where each lies as shares of the length, its row, and its factor on EI.

    With no midspan section each end's runs to the middle. A row with no stiffness factor takes the others' least.
    """
    left, right, middle = line.mark_at(START), line.mark_at(END), line.mark.middle
    beams = (left, middle or left, middle or right, right)
    if stated := [beam.stiffness for beam in beams if beam.states_stiffness]:
        factors = tuple(beam.stiffness if beam.states_stiffness else min(stated) for beam in beams)
    else:
        factors = tuple(stiffening(beam.section, flange) for beam in beams)
    return zip(itertools.pairwise((0.0, END_SHARE, 0.5, 1 - END_SHARE, 1.0)), beams, factors)


def mark_extents(framing: Framing, axis: str | None, rigid_zones: bool) -> dict[BeamLine, tuple[float, float]]:
    """The distance of each line's start from its mark's first hinge, and the length between the mark's hinges.

    A mark's sections are laid out from bearing to bearing, past any beam or column that it carries.
    """
    extents = {}
    for chain in framing.chains(lambda beam, other: same_mark(beam, other) and not framing.is_borne(beam.joints[END])):
        outer = zip(SIDES, (chain[0], chain[-1]))
        start, end = (beam_face(framing, line, side, axis).bare if rigid_zones else 0.0 for side, line in outer)
        places = list(itertools.accumulate((framing.distance(line) for line in chain), initial=-start))
        extents.update({line: (place, places[-1] - end) for line, place in zip(chain, places)})
    return extents
