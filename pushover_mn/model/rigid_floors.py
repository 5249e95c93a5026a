"""Where no slab makes a floor rigid: the columns that it does not hold, and the levels that have none at all."""

from dataclasses import replace

from ..notes import Note, note
from .framing.framing import BeamLine, ColumnLine, Framing, is_parallel
from .structure.structure import END


def with_bare_joints_freed(framing: Framing) -> Framing:
    """The framing with each column untied from its floor where it has no slab, and beams along one line at most.

    Those beams then hold it along that line, by their axial stiffness. Their bending in plan is left out [ours].
    """
    levels = {beam.storey + 1 for beam in framing.beams} - {0}
    bare = levels - {beam.storey + 1 for beam in framing.beams if not _is_bare(framing, beam)}
    unheld = [column for column in framing.columns if _is_unheld(framing, column, bare)]
    tops = {column.joints[END] for column in unheld}
    anchors = (each for k, each in enumerate(framing.joints) if each.tied and k not in tops and framing.is_upright(k))
    anchored = {joint.level for joint in anchors}
    freed = {column.joints[END]: column for column in unheld if column.storey + 1 in anchored}
    notes = [note("column_freed", column.name) for column in freed.values()]
    notes += _of_bare_levels(bare, levels, {column.storey + 1 for column in unheld})
    joints = [replace(joint, tied=False) if k in freed else joint for k, joint in enumerate(framing.joints)]
    return replace(framing, joints=joints, notes=framing.notes + notes)


def _is_bare(framing: Framing, beam: BeamLine) -> bool:
    """Whether it is typed to have no slab. A blank says nothing."""
    slabs = [row.slab for row in (beam.mark, beam.mark.middle, beam.mark.right) if row and row.slab]
    return not slabs[0].t if slabs else beam.elastic and not beam.mark.section.given


def _is_unheld(framing: Framing, column: ColumnLine, bare_levels: set[int]) -> bool:
    top = column.joints[END]
    beams = [beam for beam, _ in framing.beams_at[top]]
    has_no_slab = all(_is_bare(framing, beam) for beam in beams) if beams else column.storey + 1 in bare_levels
    is_one_line = all(is_parallel(beam.heading, beams[0].heading) for beam in beams)
    return has_no_slab and is_one_line and framing.joints[top].tied and framing.can_pass_freely(column)


def _of_bare_levels(bare: set[int], levels: set[int], with_unheld_columns: set[int]) -> list[Note]:
    """Frames that are typed without any slab at all are taken to leave out only its strength."""
    if bare == levels and not with_unheld_columns:
        return [note("floors_without_slabs")] if bare else []
    return [note("level_without_slab", "", level) for level in sorted(bare)]
