"""An element that a ``Monitor`` watches: its section, which way that faces, and the column's clear height."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from pushover_mn.errors import InputError, Message
from pushover_mn.numerics import Array
from pushover_mn.sections import Section

from ..inputs.schedules.sources import in_range, one_section
from ..opensees.commands import Units
from ..opensees.members.member_limits import FACES
from .added import Added, UserJoints, added_members
from .forces import local_forces
from .placing import LONGEST, SHORTEST

_IN_LINE = math.cos(math.radians(3))  # pieces of one column, perhaps with a camber


@dataclass(frozen=True, eq=False)
class Watched:
    element: int
    section: Section  # turned so that ``axis`` is its X
    axis: str
    face: str
    in_space: bool
    added: Added | None  # where add_column placed it with this section
    pieces: tuple[int, ...] = ()  # the whole column, where the user listed it

    @property
    def axes(self) -> Array:
        """The section's X and Y in the element's local (y, z). Swapping X and Y is a mirror."""
        return FACES[self.face] * [[1], [1 if self.axis == "X" else -1]]


def watched_element(
    ops: Any, element: int, section: Section | None, axis: str | None, face: str | None, pieces: tuple[int, ...]
) -> Watched:
    local_forces(ops, element)
    added = added_members(ops).get(element)
    if added and not added.column:
        raise InputError(
            "Element {element} is the beam {name}. A Monitor watches columns.", element=element, name=added.name
        )
    column = added.column if added else None
    start, finish = (ops.nodeCoord(node) for node in ops.eleNodes(element)[:2])
    if column:
        section = column.section if section is None else one_section(section)
        if axis in (None, column.axis) and face in (None, column.face):
            axis, face = column.axis, column.face
        elif section.name == column.section.name:
            raise InputError(
                "Element {element}: add_column placed it with axis {axis} and face {face}. Leave axis and face out.",
                element=element,
                axis=column.axis,
                face=column.face,
            )
        added = added if section.name == column.section.name else None
    if face is None and len(start) == 2:
        face = "+y" if (start[1] - finish[1] or finish[0] - start[0]) > 0 else "-y"
    allowed = list(FACES)[: 2 if len(start) == 2 else 4]
    if face not in allowed:
        raise InputError(
            "Element {element}: give face, the local direction of the + face: {allowed}.",
            element=element,
            allowed=", ".join(allowed),
        )
    return Watched(
        element=element,
        section=one_section(section).about(axis or "X"),
        axis=axis or "X",
        face=face,
        in_space=len(start) == 3,
        added=added,
        pieces=pieces,
    )


def refuse_broken_line(ops: Any, pieces: tuple[int, ...]) -> None:
    joints = UserJoints(ops)
    nodes = [node for piece in pieces for node in joints.nodes_of(piece)[:2]]
    directions = [joints.direction(piece) for piece in pieces]
    same_way = len(directions[0]) == 3  # since one face must serve them all
    cosines = [float(each @ directions[0]) for each in directions]
    if len(set(nodes)) != len(pieces) + 1 or min(cosines if same_way else map(abs, cosines)) < _IN_LINE:
        raise InputError(
            "Elements {pieces} are not one column: they must join end to end in a line, and in 3D run one way.",
            pieces=list(pieces),
        )


def clear_height(ops: Any, joints: UserJoints, watched: Watched, units: Units) -> tuple[float, list[bool]]:
    """The length of the whole column in mm, and whether it is a cantilever along the section's X, and along its Y."""
    members = added_members(ops)
    pieces = watched.pieces or _pieces_in_line(ops, joints, watched.element)
    length = sum(_length(ops, piece, units) for piece in pieces)
    length = in_range(
        Message("The length of element {element}", element=watched.element), round(length, 6), SHORTEST, LONGEST, "mm"
    )
    column = members[watched.element].column if watched.element in members else None
    if column and column.cantilever is not None:
        return length, [column.cantilever] * 2
    nodes = [node for piece in pieces for node in joints.nodes_of(piece)[:2]]
    ends = [node for node in nodes if nodes.count(node) == 1]
    return length, [
        any(all(joints.turns_freely(node, about, pieces) for about in axes) for node in ends)
        for axes in _turning_axes(ops, joints, watched)
    ]


def _turning_axes(ops: Any, joints: UserJoints, watched: Watched) -> list[list[Array]]:
    """For X and for Y, the direction that bending turns about; or both, if the element hides its axes."""
    along = np.append(joints.direction(watched.element), 0.0)[:3]
    local = [ops.eleResponse(watched.element, name) for name in ("yaxis", "zaxis")] if watched.in_space else []
    if np.shape(local) == (2, 3):
        return [[np.cross(along, toward)] for toward in watched.axes @ local]
    return [[axis for axis in np.eye(3) if abs(axis @ along) < 0.7]] * 2


def _length(ops: Any, element: int, units: Units) -> float:
    """The length in mm: of a column of ours, that between its hinges."""
    added = added_members(ops).get(element)
    if added and added.column:
        return added.column.length
    return math.dist(*map(ops.nodeCoord, ops.eleNodes(element)[:2])) * units.length


def _pieces_in_line(ops: Any, joints: UserJoints, element: int) -> tuple[int, ...]:
    """The element and those that carry it on through nodes where nothing else meets or holds it."""
    pieces, direction = [element], joints.direction(element)
    open_ends = joints.nodes_of(element)[:2]
    while open_ends:
        node = open_ends.pop()
        others = joints.others(node, pieces)
        if len(others) != 1 or len(joints.nodes_of(others[0])) != 2 or joints.tied_freedoms(node) & _sways(direction):
            continue
        if abs(joints.direction(others[0]) @ direction) >= _IN_LINE and _bends(ops, others[0]):
            pieces.append(others[0])
            open_ends += [other for other in joints.nodes_of(others[0]) if other != node]
    return tuple(pieces)


def _sways(direction: Array) -> set[int]:
    """The freedoms that move a node across this direction."""
    return {freedom for freedom, share in enumerate(direction.tolist(), 1) if abs(share) < _IN_LINE}


def _bends(ops: Any, element: int) -> bool:
    return "Beam" in ops.eleType(element)
