"""Where no slab makes a floor rigid: the columns that it does not hold, and the levels that have none at all."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from ..notes import note
from .framing.framing import BeamLine, ColumnLine, Framing, is_parallel
from .loose_levels import loosened
from .structure.structure import END, START
from .takedown.slabs import SlabPiece, joined_groups, thickness_at

_SLAB_REACH = 750.0  # mm from a joint's centre: a slab that is typed to the members' faces still holds it
_COMPASS = np.exp(2j * np.pi * np.arange(8) / 8)


def with_bare_joints_freed(framing: Framing, *, p_delta: bool) -> Framing:
    """The framing with no rigid floor at a level with no slab, unless P-Δ needs one for its weight to lean on.

    Elsewhere a column is untied where it has no slab, and beams along one line at most. Beams hold what is untied
    along their own lines, by their axial stiffness. Their bending in plan is left out [ours].
    """
    has_slabs = any(floor.slabs for floor in framing.floors)
    levels = {line.storey + 1 for line in (*framing.beams, *framing.columns * has_slabs)} - {0}
    bare = levels - {beam.storey + 1 for beam in framing.beams if not _is_bare(beam)}
    unheld = [column for column in framing.columns if _is_unheld(framing, column, bare)]
    if bare == levels and not (has_slabs or unheld):  # typed so only to leave the slabs' strength out
        return replace(framing, notes=[*framing.notes, note("floors_without_slabs")]) if bare else framing
    notes = []
    for level in sorted(bare):
        loose = None if p_delta else loosened(framing, level)
        notes.append(note("level_not_rigid" if loose else "level_without_slab", "", level))
        framing = loose or framing
    tops = {column.joints[END] for column in unheld}
    anchors = (each for k, each in enumerate(framing.joints) if each.tied and k not in tops and framing.is_upright(k))
    anchored = {joint.level for joint in anchors}
    freed = {column.joints[END]: column for column in unheld if column.storey + 1 in anchored}
    notes += [note("column_freed", column.name) for column in freed.values()]
    notes += [
        note("frame_without_slab", framing.joints[k].name, level)
        for level in sorted(levels - bare)
        for k in _out_of_reach(framing, level)
        if framing.joints[k].tied and k not in freed
    ]
    joints = [replace(joint, tied=False) if k in freed else joint for k, joint in enumerate(framing.joints)]
    return replace(framing, joints=joints, notes=framing.notes + notes)


def _is_bare(beam: BeamLine) -> bool:
    """Whether it is typed to have no slab. Without a slab schedule, a blank says nothing."""
    slabs = [row.slab for row in (beam.mark, beam.mark.middle, beam.mark.right) if row and row.slab]
    if beam.slabs or (slabs and slabs[0].t):
        return False
    return bool(slabs) or beam.slabs is not None or beam.is_edge_bar


def _out_of_reach(framing: Framing, level: int) -> list[int]:
    """The tops of columns and walls that neither a level's slab holds, nor beams that run to it along two lines."""
    beams = [beam for beam in framing.beams if beam.storey == level - 1]
    plates = joined_groups([piece for piece in framing.floors[level].slabs if piece.mark.t])
    if not any(map(_is_bare, beams)) and len(plates) < 2:
        return []
    held, ways = _on_the_slab(framing, plates, beams), defaultdict[int, list[float]](list)

    def is_held(joint: int, heading: float) -> bool:
        return joint in held or len(ways[joint]) > 1 or any(is_parallel(heading, way) for way in ways[joint])

    def half_held(beam: BeamLine) -> bool:
        return is_held(beam.joints[START], beam.heading) != is_held(beam.joints[END], beam.heading)

    while tie := next(filter(half_held, beams), None):
        ways[next(k for k in tie.joints if not is_held(k, tie.heading))].append(tie.heading)
    loose = {k for beam in beams for k in beam.joints if k not in held and len(ways[k]) < 2}
    return sorted(k for k in loose if framing.is_borne(k))


def _on_the_slab(framing: Framing, plates: list[list[SlabPiece]], beams: list[BeamLine]) -> set[int]:
    """The joints that the largest plate of slabs reaches; or with no slab rows, those of the beams with a slab."""
    if not plates:
        return {k for beam in beams if not _is_bare(beam) for k in beam.joints}
    largest = max(plates, key=lambda pieces: sum(piece.area for piece in pieces))
    ends = sorted({k for beam in beams for k in beam.joints})
    around = np.add.outer([complex(*framing.joints[k].at) for k in ends], _SLAB_REACH * _COMPASS)
    return {k for k, t in zip(ends, thickness_at(largest, around.ravel()).reshape(around.shape)) if t.any()}


def _is_unheld(framing: Framing, column: ColumnLine, bare_levels: set[int]) -> bool:
    top = column.joints[END]
    beams = [beam for beam, _ in framing.beams_at[top]]
    is_bare_line = all(_is_bare(beam) and is_parallel(beam.heading, beams[0].heading) for beam in beams)
    if not (is_bare_line and framing.joints[top].tied and framing.can_pass_freely(column)):
        return False
    if slabs := framing.floors[column.storey + 1].slabs:
        reach = max(column.mark.b, column.mark.D) / 2
        around = complex(*framing.joints[top].at) + reach * _COMPASS
        return not thickness_at(slabs, around).any()
    return bool(beams) or column.storey + 1 in bare_levels
