"""A bay of wall with the members round it, and what it is taken as. N and mm."""

import math

from ...sections import Section
from ...sections.wall import is_cut_free
from ...strength.walls.openings import why_not_a_shear_wall
from ..structure.structure import END, SIDES, START
from ..structure.wall_decision import Treatment
from .framing import BeamLine, ColumnLine, Framing, WallLine, is_parallel

LEFT, RIGHT = EDGES = (0, 1)
LEAST_PART = 50.0  # a strip of wall that is shorter does nothing
_LONGEST_WING = 0.5  # of the storey's height, from the column's centre


class Bay:
    """One bay of wall. Its edges are measured as its openings are: from the left centre line and the lower joints."""

    def __init__(self, framing: Framing, line: WallLine) -> None:
        self.line = line
        self.start, self.end = (framing.joints[self.corner(edge, START)].at for edge in EDGES)
        self.length = math.dist(self.start, self.end)
        self.height = framing.joints[line.joints[END]].z - framing.joints[line.joints[START]].z
        self.columns = [_column_on(framing, self.corner(edge, START)) for edge in EDGES]
        self.beams = [_beams_between(framing, line, side) for side in SIDES]  # none unless they cover the foot or head
        left, right = (column.to_face(line.heading) if column else 0.0 for column in self.columns)
        self.left, self.right = left, self.length - right  # the columns' faces
        under, over = self.beams
        self.floor = max((beam.level + _middle(beam).D / 2 for beam in under), default=0.0)
        self.soffit = self.height + min((beam.level - _middle(beam).D / 2 for beam in over), default=0.0)

    def corner(self, edge: int, side: int) -> int:
        """The joint at its LEFT or RIGHT edge, and at its foot (START) or its head (END)."""
        return (self.line.joints, self.line.far_joints)[edge][side]


def _column_on(framing: Framing, joint: int) -> ColumnLine | None:
    return next((column for column, side in framing.columns_at[joint] if side == START), None)


def _middle(beam: BeamLine) -> Section:
    ends = (beam.mark_at(side).section for side in SIDES)
    return beam.mark.middle.section if beam.mark.middle else min(ends, key=lambda section: section.D)


def _beams_between(framing: Framing, wall: WallLine, side: int) -> list[BeamLine]:
    joint, beams = wall.joints[side], []
    while joint != wall.far_joints[side]:
        leaving = (beam for beam, at in framing.beams_at[joint] if at == START)
        beam = next((each for each in leaving if is_parallel(each.heading, wall.heading)), None)
        if beam is None:
            return []
        beams.append(beam)
        joint = beam.joints[END]
    return beams


def why_not_shear(framing: Framing, bay: Bay) -> str | None:
    """The reason that a bay is no shear wall, if any. With no columns it needs no beams: it stands alone [ours]."""
    if _is_a_wing(framing, bay):
        return "wing"
    under, over = bay.beams
    on_the_ground = framing.joints[bay.corner(LEFT, START)].level == 0
    held = bool(over and (under or on_the_ground)) or not any(bay.columns)
    return why_not_a_shear_wall(
        bay.line.mark, bay.length, bay.height, floor=bay.floor, soffit=bay.soffit, between_beams=held
    )


def _is_a_wing(framing: Framing, bay: Bay) -> bool:
    """Whether it is a column's wing wall: short, on one column, with no wall going on from its other end [ours]."""
    line = bay.line
    if bay.right - bay.left < LEAST_PART:
        return True
    if all(bay.columns) or not any(bay.columns) or line.mark.openings or bay.length > _LONGEST_WING * bay.height:
        return False
    return not is_part_of_a_bay(framing, bay)


def _free_ends(bay: Bay) -> list[tuple[int, int]]:
    """The foot and head of each edge that has no column."""
    return [joints for joints, column in zip((bay.line.joints, bay.line.far_joints), bay.columns) if not column]


def is_part_of_a_bay(framing: Framing, bay: Bay) -> bool:
    """Whether another wall goes straight on from it, with no column between."""
    return any(
        end in (other.joints, other.far_joints) and is_parallel(other.heading, bay.line.heading)
        for end in _free_ends(bay)
        for other in framing.walls
        if other is not bay.line
    )


def stops_at_a_face(framing: Framing, bay: Bay) -> bool:
    """Whether it touches a column without running to its centre, and so is not joined to it."""
    return any(
        math.dist(framing.joints[foot].at, framing.joints[column.joints[START]].at)
        <= column.to_face(bay.line.heading) + LEAST_PART
        for foot, _ in _free_ends(bay)
        for column in framing.columns
        if column.storey == bay.line.storey and column not in bay.columns
    )


def treatment_of(bay: Bay, reason: str | None) -> Treatment:
    wall = bay.line.mark
    if reason is None:
        return Treatment.SHEAR
    # An edge with no column is as good as cut. One with no beam is not, since a slab holds it.
    without_columns = [edge for edge, column in zip(("left", "right"), bay.columns) if not column]
    if wall.slits and is_cut_free([*wall.slits, *without_columns]):
        return Treatment.WEIGHT
    has_parts = reason == "wing" or bool(wall.openings)
    return Treatment.ON_FRAME if has_parts and (any(bay.columns) or any(bay.beams)) else Treatment.LEFT_OUT
