"""Where a member's ends leave their joints, and whether anything there keeps them from turning. N and mm."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ...strength.walls.attached import AttachedWall
from ..structure.structure import ALONG, START
from .framing import BeamLine, ColumnLine, Framing

_LEFT_BY_WALLS = 0.05  # of a member's clear length, at least
_AT_45_DEGREES = 0.005  # of the cosine's square, so that rounded coordinates make no difference


class Face(NamedTuple):
    bare: float  # from the joint to the face of the other members
    wall: float = 0.0  # from there on to a wall's edge


def lies_along(heading: float, other: float) -> bool:
    return abs(math.cos(heading - other)) >= ALONG


def column_face(framing: Framing, column: ColumnLine, side: int, heading: float) -> Face:
    """The face at a column's end: the soffit of the lowest beam in this plane, or the top of the highest."""
    upwards = 1 if side == START else -1
    beams = [
        beam.mark_at(beam_side).section.D / 2 + upwards * beam.level
        for beam, beam_side in framing.beams_at[column.joints[side]]
        if lies_along(beam.heading, heading)
    ]
    edges = [(wall.foot, wall.head)[side] for wall in column.walls if lies_along(wall.heading, heading)]
    bare = max(beams, default=0.0)
    return Face(bare, max((edge - bare for edge in edges if edge is not None and edge > bare), default=0.0))


def beam_face(framing: Framing, beam: BeamLine, side: int, axis: str | None) -> Face:
    """The face at a beam's end: that of the deepest column there. A plane frame's ``axis`` turns its columns."""
    turned = math.pi / 2 if axis == "Y" else 0.0
    columns = framing.columns_at[beam.joints[side]]
    bare = max((column.to_face(beam.heading + turned) for column, _ in columns), default=0.0)
    return Face(bare, beam.wings[side])


def outer_faces(faces: Sequence[Face], distance: float) -> list[float]:
    """The distance from each joint to its wall's edge. Walls that overlap are cut back to leave some length."""
    room = (1 - _LEFT_BY_WALLS) * max(distance - sum(face.bare for face in faces), 0.0)
    walls = sum(face.wall for face in faces)
    return [face.bare + face.wall * (room / walls if walls > room else 1.0) for face in faces]


def in_shear_wall(column: ColumnLine, heading: float) -> bool:
    """Whether it is pinned in this plane: the nearer of its two to a wall's, and at 45° its X plane."""
    is_x_plane = lies_along(column.heading, heading)
    least = 0.5 - _AT_45_DEGREES if is_x_plane else 0.5 + _AT_45_DEGREES
    return any(math.cos(wall.heading - heading) ** 2 > least for wall in column.walls if wall.bounds_shear_wall)


def wings_of(column: ColumnLine, heading: float) -> tuple[AttachedWall, ...]:
    """A column's wing walls in one plane. Each belongs to the plane that is nearer to it."""
    wings = [(wall.wing, math.cos(wall.heading - heading)) for wall in column.walls if wall.wing]
    here = [replace(wing, side=1 if cosine > 0 else -1) for wing, cosine in wings if cosine**2 >= 0.5 - 1e-9]
    return tuple(sorted(here, key=lambda wing: (wing.side, wing.length)))


def turns_freely(framing: Framing, line: ColumnLine | BeamLine, side: int, heading: float) -> bool:
    """Whether the end is pinned, or no other member and no support resists its joint's turning in this plane.

    A column that passes a floor freely bends as one with the next, so that gives it no restraint [ours].
    """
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
    passes = isinstance(line, ColumnLine) and not framing.joints[joint].tied
    return not (any(beams) or (any(columns) and not passes))
