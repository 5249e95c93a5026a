"""A structure as the drawings see it: pieces with corners in space, and the lines that they stand on. Lengths in mm."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pushover_mn.model.definition.building import Building
from pushover_mn.model.definition.layout import GridLine, Point
from pushover_mn.model.framing.framing import Framing, MemberLine
from pushover_mn.model.structure.structure import END, START, Joint, Member, Role, Structure
from pushover_mn.model.structure.wall_decision import Treatment
from pushover_mn.numerics import Array, Index
from pushover_mn.sections import Section
from pushover_mn.sections.wall import Opening

ON_A_LINE = 300.0  # a member this near a grid line is drawn in its elevation
FRAME_SPACING = 6000.0  # between plane frames that have no position


class Corner(NamedTuple):
    x: float
    y: float
    z: float
    floor: int  # that it moves with; −1 is the ground


@dataclass(frozen=True, eq=False)
class Piece:
    """A column or a beam has its two ends as corners. A wall has its foot from left to right, then its head back."""

    name: str
    mark: str
    role: Role
    storey: int
    corners: tuple[Corner, ...]
    b: float  # a wall's thickness
    D: float
    heading: float = 0.0  # of a column's D, in radians from +X
    member: int | None = None  # its place in the structure; None for a wall that is no shear wall
    round: bool = False
    pinned: tuple[bool, bool] = (False, False)
    openings: tuple[Opening, ...] = ()
    treatment: Treatment | None = None  # of a wall
    source: str = ""  # the row that placed it


@dataclass(frozen=True, eq=False)
class ElevationLine:
    """A grid line, a plane frame, or a straight row of members that stands on neither."""

    name: str
    origin: Point
    heading: float  # in radians from +X
    count: int = 1  # of identical frames that it stands for

    @property
    def along(self) -> Array:
        return np.array([math.cos(self.heading), math.sin(self.heading)])

    def stations(self, points: Array) -> Array:
        """The distance along the line of each point of the plan."""
        return (points - self.origin) @ self.along

    def offsets(self, points: Array) -> Array:
        return (points - self.origin) @ np.array([-math.sin(self.heading), math.cos(self.heading)])


@dataclass(frozen=True, eq=False)
class Scene:
    structure: Structure
    pieces: list[Piece]
    grid: list[ElevationLine]  # what plans draw and label
    elevations: dict[ElevationLine, list[Piece]]
    to_scale: bool = True  # False where plane frames have no positions

    @cached_property
    def plan(self) -> Array:
        """The x and y of every corner."""
        return np.array([(corner.x, corner.y) for piece in self.pieces for corner in piece.corners])

    @cached_property
    def typical_bay(self) -> float:
        ends = (piece.corners[:2] for piece in self.pieces if piece.role is not Role.COLUMN)
        spans = [math.hypot(stop.x - start.x, stop.y - start.y) for start, stop in ends]
        return float(np.median(spans)) if spans else FRAME_SPACING

    @cached_property
    def has_walls(self) -> bool:
        return any(piece.role is Role.WALL for piece in self.pieces)

    @cached_property
    def levels(self) -> Array:
        """The height of the ground, and then of each floor."""
        return np.cumsum([0.0, *self.structure.heights])


def scene_of(building: Building, structure: Structure) -> Scene:
    return _in_space(building, structure) if structure.in_space else _of_frames(building, structure)


def _corner(joint: Joint, rise: float = 0.0) -> Corner:
    return Corner(joint.at.x, joint.at.y, joint.z + rise, joint.level - 1)


def _piece(index: int, member: Member, corners: tuple[Corner, ...], heading: float) -> Piece:
    section, planes = member.section, [each for each in member.planes if not each.in_wall]
    start, end = (bool(planes) and all(each.pinned[side] for each in planes) for side in (START, END))
    return Piece(
        name=member.name,
        mark=member.mark,
        role=member.role,
        storey=member.storey,
        corners=corners,
        b=section.b,
        D=section.D,
        heading=heading,
        member=index,
        round=section.round,
        pinned=(start, end),
    )


def _in_space(building: Building, structure: Structure) -> Scene:
    pieces = [
        _piece(index, member, tuple(_corner(structure.joints[k], member.level) for k in member.joints), member.heading)
        for index, member in enumerate(structure.members)
        if member.role is not Role.WALL
    ]
    return _on_its_grid(building, structure, [*pieces, *_walls(structure)])


def scene_of_framing(building: Building, framing: Framing, structure: Structure) -> Scene:
    """The scene of a building in space whose structure has no members yet."""

    def piece(line: MemberLine, role: Role, section: Section, rise: float = 0.0) -> Piece:
        corners = tuple(_corner(framing.joints[k], rise) for k in line.joints)
        whole = Piece(line.name, section.name, role, line.storey, corners, section.b, section.D, line.heading)
        return replace(whole, round=section.round, pinned=line.pinned, source=line.source)

    pieces = [piece(line, Role.COLUMN, line.mark) for line in framing.columns]
    pieces += [piece(line, Role.BEAM, line.mark.section, line.level) for line in framing.beams]
    pieces += _walls(structure)
    return _on_its_grid(building, structure, pieces) if pieces else Scene(structure, [], [], {})


def _on_its_grid(building: Building, structure: Structure, pieces: list[Piece]) -> Scene:
    grid = [_of_grid_line(line) for line in (building.layout.grid if building.layout else ())]
    return Scene(structure, pieces, grid, _elevations(pieces, grid, structure))


def _walls(structure: Structure) -> Iterator[Piece]:
    panels = {member.name: k for k, member in enumerate(structure.members) if member.role is Role.WALL}
    levels = np.cumsum([0.0, *structure.heights]).tolist()
    for each in structure.walls:
        foot, head = each.storey, each.storey + 1
        outline = ((each.start, foot), (each.end, foot), (each.end, head), (each.start, head))
        yield Piece(
            name=each.name,
            mark=each.wall.name,
            role=Role.WALL,
            storey=each.storey,
            corners=tuple(Corner(at.x, at.y, levels[level], level - 1) for at, level in outline),
            b=each.wall.t,
            D=each.length,
            member=panels.get(each.name),
            openings=each.wall.openings,
            treatment=each.treatment,
        )


def _of_grid_line(line: GridLine) -> ElevationLine:
    if line.axis == "X":
        return ElevationLine(line.name, Point(line.at, 0.0), math.pi / 2)
    return ElevationLine(line.name, Point(0.0, line.at), 0.0)


def _elevations(
    pieces: list[Piece], grid: list[ElevationLine], structure: Structure
) -> dict[ElevationLine, list[Piece]]:
    """The pieces on each line. Those off the grid get lines of their own, named by their ends."""
    starts, ends = (np.array([piece.corners[side][:2] for piece in pieces]) for side in (START, END))
    names = {joint.at: joint.name for joint in structure.joints}
    elevations, drawn = {}, np.zeros(len(pieces), dtype=bool)

    def standing_on(line: ElevationLine) -> Index:
        return np.flatnonzero(np.maximum(np.abs(line.offsets(starts)), np.abs(line.offsets(ends))) <= ON_A_LINE)

    def add(line: ElevationLine) -> None:
        if len(found := standing_on(line)):
            elevations[line], drawn[found] = [pieces[k] for k in found], True

    for line in grid:
        add(line)
    for k in np.argsort(-np.hypot(*(ends - starts).T), kind="stable"):  # columns last, once the beams have their lines
        if not drawn[k]:
            dx, dy = ends[k] - starts[k]
            heading = (math.atan2(dy, dx) + math.pi / 4) % math.pi - math.pi / 4  # towards +X, or else towards +Y
            line = ElevationLine("", Point(*starts[k]), heading)
            points = np.vstack([starts[standing_on(line)], ends[standing_on(line)]])
            outermost = points[np.argsort(line.stations(points))[[0, -1]]].tolist()
            name = " – ".join(dict.fromkeys(names.get(Point(x, y), f"{x:.0f}/{y:.0f}") for x, y in outermost))
            add(ElevationLine(name, line.origin, heading))
    return elevations


def _of_frames(building: Building, structure: Structure) -> Scene:
    """The scene of plane frames, each at all its positions. Where any has none, each stands once, evenly spaced."""
    frames = {index: frame for index, frame in enumerate(building.frames) if frame.axis == structure.axis}
    to_scale = all(frame.positions for frame in frames.values())
    pieces, grid, elevations = list[Piece](), list[ElevationLine](), dict[ElevationLine, list[Piece]]()
    for order, (index, frame) in enumerate(frames.items()):
        for copy, position in enumerate(frame.positions if to_scale else [order * FRAME_SPACING]):
            origin, heading = (Point(0.0, position), 0.0) if frame.axis == "X" else (Point(position, 0.0), math.pi / 2)
            grid.append(ElevationLine(frame.name, origin, heading, frame.count))
            placed = list(_frame_pieces(structure, index, grid[-1]))
            pieces += placed
            if copy == 0 and placed:
                elevations[grid[-1]] = placed
    return Scene(structure, pieces, grid, elevations, to_scale)


def _frame_pieces(structure: Structure, index: int, line: ElevationLine) -> Iterator[Piece]:
    def placed(joint: Joint) -> Corner:
        x, y = (line.origin + joint.at.x * line.along).tolist()
        return Corner(x, y, joint.z, joint.level - 1)

    for k, member in enumerate(structure.members):
        if member.frame == index:
            yield _piece(k, member, tuple(placed(structure.joints[j]) for j in member.joints), line.heading)
