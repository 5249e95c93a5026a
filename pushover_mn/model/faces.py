"""Where a member's ends leave their joints, and whether anything there keeps them from turning. N and mm."""

import math

from ..sections import Section
from .framing import BeamLine, ColumnLine, Framing
from .structure import ALONG, END, START


def lies_along(heading: float, other: float) -> bool:
    return abs(math.cos(heading - other)) >= ALONG


def column_face(framing: Framing, column: ColumnLine, side: int, heading: float) -> float:
    """From the joint to the soffit of the lowest beam in this plane, or to the top of the highest."""
    upwards = 1 if side == START else -1
    return max(
        (
            beam.mark_at(beam_side).section.D / 2 + upwards * beam.level
            for beam, beam_side in framing.beams_at[column.joints[side]]
            if lies_along(beam.heading, heading)
        ),
        default=0.0,
    )


def beam_face(framing: Framing, beam: BeamLine, side: int, axis: str | None) -> float:
    """From the joint to the face of the deepest column there. A plane frame's ``axis`` turns its columns."""
    turned = math.pi / 2 if axis == "Y" else 0.0
    columns = framing.columns_at[beam.joints[side]]
    return max((reach(column.mark, beam.heading + turned - column.heading) for column, _ in columns), default=0.0)


def reach(section: Section, angle: float) -> float:
    """From a section's centre to its outline, at this angle from its X axis."""
    if section.round:
        return section.D / 2
    return 0.5 / max(abs(math.cos(angle)) / section.D, abs(math.sin(angle)) / section.b)


def turns_freely(framing: Framing, line: ColumnLine | BeamLine, side: int, heading: float) -> bool:
    """Whether the end is pinned, or no other member and no support resists its joint's turning in this plane."""
    joint = line.joints[side]
    support = framing.joints[joint].support
    if line.pinned[side]:
        return True
    if (support and support.kind == "fixed") or joint in framing.wall_corners:
        return False
    columns = (other is not line and not other.pinned[at] for other, at in framing.columns_at[joint])
    beams = (
        other is not line and not other.pinned[at] and lies_along(other.heading, heading)
        for other, at in framing.beams_at[joint]
    )
    return not (any(columns) or any(beams))


def stepped_joints(framing: Framing) -> list[ColumnLine]:
    """The columns whose top joint holds two beams in one plane with a gap in height between them."""
    found = []
    for column in framing.columns:
        beams = [(beam, beam.mark_at(side).section.D / 2) for beam, side in framing.beams_at[column.joints[END]]]
        if any(
            low.level + low_half < high.level - high_half and lies_along(low.heading, high.heading)
            for low, low_half in beams
            for high, high_half in beams
        ):
            found.append(column)
    return found
