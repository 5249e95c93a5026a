"""Which slab works with each beam. N and mm."""

import math
from collections.abc import Sequence

from ...notes import Note, note
from ...sections.beam import Beam
from ...strength.slabs import NO_FLANGE, Flange, flange_of
from ..definition.building import Building
from ..framing.framing import IN_LINE, BeamLine, Framing
from ..structure.structure import START


def sides_with_floor(framing: Framing, span: Sequence[BeamLine]) -> int:
    """The number of sides with a slab: each from which another beam meets the span, or both where none does."""
    sides = set()
    for joint in {joint for line in span for joint in line.joints}:
        for other, side in framing.beams_at[joint]:
            leftward = math.sin(other.heading - span[0].heading) * (1 if side == START else -1)
            if abs(leftward) > IN_LINE:
                sides.add(leftward > 0)
    return len(sides) or 2


def flange_in_span(
    building: Building, framing: Framing, span: Sequence[BeamLine], mark: Beam
) -> tuple[Flange, list[Note]]:
    """The slab of a mark, which the first of its rows to give one gives for all."""
    name, rows = mark.section.name, [row for row in (mark, mark.middle, mark.right) if row]
    slab = next((row.slab for row in rows if row.slab), None)
    notes = []
    is_expected = building.in_space or bool(building.rules.checks)
    has_no_bars = is_expected if slab is None else bool(slab.t) and not slab.layers
    if has_no_bars and span[0].storey >= 0 and not mark.Mu_top:
        notes.append(note("slab_left_out", name))
    if slab is None or not slab.t:
        return NO_FLANGE, notes
    sides = slab.sides or sides_with_floor(framing, span)
    if slab.sides is None:
        notes.append(note("slab_sides", name, sides))
    if slab.gap is None:
        notes.append(note("slab_gap", name))
    if any(row.stiffness != 1 for row in rows):
        notes.append(note("slab_and_factor", name))
    if any(row.Mu_top or row.Mu_bottom for row in rows):
        notes.append(note("slab_and_Mu", name))
    length = round(sum(framing.distance(line) for line in span), 3)
    return flange_of(slab, sides, length, building.check_settings.slab_reach, building.analysis.overstrength), notes
