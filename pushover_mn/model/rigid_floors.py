"""Where no slab makes a floor rigid: the columns that it does not hold, and the levels that have none at all."""

from dataclasses import replace

import numpy as np

from ..notes import note
from .framing.framing import BeamLine, ColumnLine, Framing, is_parallel
from .structure.structure import END
from .takedown.slabs import thickness_at


def with_bare_joints_freed(framing: Framing) -> Framing:
    """The framing with each column untied from its floor where it has no slab, and beams along one line at most.

    Those beams then hold it along that line, by their axial stiffness. Their bending in plan is left out [ours].
    """
    has_slabs = any(floor.slabs for floor in framing.floors)
    levels = {line.storey + 1 for line in (*framing.beams, *framing.columns * has_slabs)} - {0}
    bare = levels - {beam.storey + 1 for beam in framing.beams if not _is_bare(beam)}
    unheld = [column for column in framing.columns if _is_unheld(framing, column, bare)]
    tops = {column.joints[END] for column in unheld}
    anchors = (each for k, each in enumerate(framing.joints) if each.tied and k not in tops and framing.is_upright(k))
    anchored = {joint.level for joint in anchors}
    freed = {column.joints[END]: column for column in unheld if column.storey + 1 in anchored}
    notes = [note("column_freed", column.name) for column in freed.values()]
    if bare == levels and not (has_slabs or unheld):  # typed so only to leave the slabs' strength out
        notes += [note("floors_without_slabs")] if bare else []
    else:
        notes += [note("level_without_slab", "", level) for level in sorted(bare)]
    joints = [replace(joint, tied=False) if k in freed else joint for k, joint in enumerate(framing.joints)]
    return replace(framing, joints=joints, notes=framing.notes + notes)


def _is_bare(beam: BeamLine) -> bool:
    """Whether it is typed to have no slab. Without a slab schedule, a blank says nothing."""
    slabs = [row.slab for row in (beam.mark, beam.mark.middle, beam.mark.right) if row and row.slab]
    if beam.slabs or (slabs and slabs[0].t):
        return False
    return bool(slabs) or beam.slabs is not None or beam.is_edge_bar


def _is_unheld(framing: Framing, column: ColumnLine, bare_levels: set[int]) -> bool:
    top = column.joints[END]
    beams = [beam for beam, _ in framing.beams_at[top]]
    is_bare_line = all(_is_bare(beam) and is_parallel(beam.heading, beams[0].heading) for beam in beams)
    if not (is_bare_line and framing.joints[top].tied and framing.can_pass_freely(column)):
        return False
    if slabs := framing.floors[column.storey + 1].slabs:
        reach = max(column.mark.b, column.mark.D) / 2
        around = complex(*framing.joints[top].at) + reach * np.exp(2j * np.pi * np.arange(8) / 8)
        return not thickness_at(slabs, around).any()
    return bool(beams) or column.storey + 1 in bare_levels
