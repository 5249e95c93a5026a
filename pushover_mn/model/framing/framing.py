"""Which member joins which joints, and the loads on them, before any stiffness or strength is known. N and mm."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TypeVar

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from ...errors import Message
from ...notes import Note
from ...numerics import Index, grouped
from ...sections import Section
from ...sections.beam import Beam
from ...sections.details import Slab
from ...sections.geometry import distance_to_face
from ...sections.wall import Wall
from ...strength.walls.attached import AttachedWall
from ..structure.member_plane import MemberPlane
from ..structure.structure import END, SIDES, START, Joint, Member, Role
from ..structure.wall_decision import WallDecision
from ..takedown.floor_loads import FloorLoads
from ..takedown.patches import Patch
from ..takedown.unit_weights import Load

T = TypeVar("T")

# Two members lie in line up to this sine of the angle between them, which is about 1°.
IN_LINE = 0.02
_ALONG_A_BEAM = ("w", "lacks_load", "flanks", "elastic")


def is_parallel(heading: float, other: float) -> bool:
    return abs(math.sin(heading - other)) < IN_LINE


def linked(items: Iterable[T], following: Mapping[T, T]) -> Iterator[list[T]]:
    """The items in runs, each from one that follows no other to one that none follows."""
    followers = set(following.values())
    for item in items:
        if item not in followers:
            run = [item]
            while run[-1] in following:
                run.append(following[run[-1]])
            yield run


@dataclass(frozen=True, eq=False, kw_only=True)
class MemberLine:
    name: str
    storey: int
    joints: tuple[int, int]
    heading: float = 0.0  # in plan, in radians: of a column's X axis, or along a beam or a wall
    pinned: tuple[bool, bool] = (False, False)
    frame: int = 0
    count: int = 1
    source: str = ""

    def described(self, mark: str) -> str:
        """The row, the place and the mark, for a message."""
        return f"{self.source}: {self.name} ({mark})" if self.source else f"{self.name} ({mark})"

    def member(self, role: Role, mark: str, *planes: MemberPlane) -> Member:
        """The member that stands in its place."""
        place = self.storey, self.joints, self.heading
        return Member(self.name, mark, role, *place, planes, frame=self.frame, count=self.count, source=self.source)


@dataclass(frozen=True)
class WallOnColumn:
    heading: float  # from the column along the wall
    bounds_shear_wall: bool = False
    wing: AttachedWall | None = None
    foot: float | None = None  # from the column's lower joint to the top of a spandrel
    head: float | None = None  # from its upper joint to the underside of a hanging wall


@dataclass(frozen=True, eq=False, kw_only=True)
class ColumnLine(MemberLine):
    mark: Section
    walls: tuple[WallOnColumn, ...] = ()

    def to_face(self, heading: float) -> float:
        """The distance from its centre to its face, along a line in plan."""
        return distance_to_face(self.mark.b, self.mark.D, heading - self.heading, self.mark.round)


@dataclass(frozen=True, eq=False, kw_only=True)
class BeamLine(MemberLine):
    """A beam, from the lower coordinate to the higher. ``flipped`` says that its mark's left end is at the higher."""

    mark: Beam
    flipped: bool = False
    w: float = 0.0
    patches: tuple[Patch, ...] = ()
    lacks_load: bool = False  # it has no typed load; and after the takedown, too little to be checked
    slabs: tuple[Slab, ...] | None = None  # one for each side that has one, where the layout has slabs
    level: float = 0.0
    flanks: tuple[AttachedWall, ...] = ()  # a hanging wall under it and a spandrel over it
    wings: tuple[float, float] = (0.0, 0.0)  # the lengths of the columns' wing walls along it, from each end
    elastic: bool = False  # it runs along a shear wall
    is_edge_bar: bool = False  # it stands for the edge of a shear wall that has no beam there

    def mark_at(self, side: int) -> Beam:
        return self.mark.end(right=(side == END) != self.flipped)


@dataclass(frozen=True, eq=False, kw_only=True)
class WallLine(MemberLine):
    """One bay of one storey. ``joints`` are the foot and head of its left edge, and ``far_joints`` of its right."""

    mark: Wall
    far_joints: tuple[int, int]
    clear_height: float = 0.0


@dataclass(frozen=True, eq=False)
class Framing:
    joints: list[Joint]
    columns: list[ColumnLine]
    beams: list[BeamLine]
    loads: list[float]  # downward on each joint, for all of a frame's ``count``
    walls: list[WallLine] = field(default_factory=list)
    decisions: list[WallDecision] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    floors: tuple[FloorLoads, ...] = ()  # by level, once a layout has its loads
    loads_by_kind: tuple[Load, ...] = ()  # likewise, on each joint

    @cached_property
    def columns_at(self) -> dict[int, list[tuple[ColumnLine, int]]]:
        """The columns that end at each joint, each with the side that does."""
        return grouped((column.joints[side], (column, side)) for column in self.columns for side in SIDES)

    @cached_property
    def beams_at(self) -> dict[int, list[tuple[BeamLine, int]]]:
        return grouped((beam.joints[side], (beam, side)) for beam in self.beams for side in SIDES)

    @cached_property
    def wall_corners(self) -> set[int]:
        return {joint for wall in self.walls for joint in (*wall.joints, *wall.far_joints)}

    def distance(self, line: MemberLine) -> float:
        """The distance between a member's joints."""
        start, end = (self.joints[joint] for joint in line.joints)
        return math.hypot(math.dist(start.at, end.at), end.z - start.z)

    def groups_joined_by(self, ties: list[tuple[int, int]]) -> Index:
        """A number for each joint, which it shares with those that these pairs of joints lead to."""
        ends = np.array(ties, dtype=int).reshape(-1, len(SIDES)).T
        graph = coo_array((np.ones(len(ties)), tuple(ends)), shape=(len(self.joints),) * 2)
        return np.asarray(connected_components(graph, directed=False)[1])

    def heading_of(self, span: list[BeamLine]) -> float:
        """The one heading of a span's pieces. Beams carry no torque, so the least kink would act as a pin."""
        if len(span) == 1:
            return span[0].heading
        start, end = self.joints[span[0].joints[START]].at, self.joints[span[-1].joints[END]].at
        return math.atan2(end.y - start.y, end.x - start.x)

    def is_borne(self, joint: int) -> bool:
        """Whether a column, a wall or a support holds it up."""
        on_column = any(side == END for _, side in self.columns_at[joint])
        return on_column or joint in self.wall_corners or self.joints[joint].support is not None

    def is_upright(self, joint: int) -> bool:
        """Whether it is borne, or carries a column. A beam's span ends at such a joint."""
        return self.is_borne(joint) or bool(self.columns_at[joint])

    def can_pass_freely(self, column: ColumnLine) -> bool:
        """Whether a column goes on above it at the same angle, with no pin or shear wall between the two."""
        top = column.joints[END]
        above = [each for each, side in self.columns_at[top] if side == START]
        goes_on = any(each.heading == column.heading and not each.pinned[START] for each in above)
        return goes_on and not column.pinned[END] and top not in self.wall_corners

    def is_passed_by_a_beam(self, joint: int) -> bool:
        return any(
            side == END and other_side == START and is_parallel(beam.heading, other.heading)
            for beam, side in self.beams_at[joint]
            for other, other_side in self.beams_at[joint]
        )

    def chains(self, continues: Callable[[BeamLine, BeamLine], bool]) -> Iterator[list[BeamLine]]:
        """The beams, in runs of those that follow each other in line with no pin between, and that pass the test."""
        following = {}
        for beam in self.beams:
            for other, side in self.beams_at[beam.joints[END]]:
                in_line = side == START and is_parallel(other.heading, beam.heading)
                if in_line and not (beam.pinned[END] or other.pinned[START]) and continues(beam, other):
                    following[beam] = other
        return linked(self.beams, following)

    def spans(self) -> Iterator[list[BeamLine]]:
        """The beams, in the pieces that make each span."""
        return self.chains(lambda beam, _: not self.is_upright(beam.joints[END]))

    def stacks(self) -> Iterator[list[ColumnLine]]:
        """The columns, in runs of those that pass floors freely and meet no beam there."""
        met = {k for k, joint in enumerate(self.joints) if joint.tied or self.beams_at[k]}
        for column in self.columns:
            if column.joints[START] in met:
                stack = [column]
                while stack[-1].joints[END] not in met:
                    stack += [each for each, side in self.columns_at[stack[-1].joints[END]] if side == START]
                yield stack


def same_mark(beam: BeamLine, other: BeamLine) -> bool:
    alike_turned = beam.flipped == other.flipped or beam.mark.right is None
    return beam.mark is other.mark and alike_turned and beam.level == other.level


def without_blank_joints(framing: Framing, rename: Callable[[BeamLine], str] = lambda beam: beam.name) -> Framing:
    """The framing with one beam in place of two, wherever nothing changes at the joint between them."""

    def is_blank(beam: BeamLine, other: BeamLine) -> bool:
        joint = beam.joints[END]
        alone = len(framing.beams_at[joint]) == 2 and not framing.is_upright(joint) and not framing.loads[joint]
        return alone and same_mark(beam, other) and all(getattr(beam, f) == getattr(other, f) for f in _ALONG_A_BEAM)

    beams = []
    for first, *rest in framing.chains(is_blank):
        last = rest[-1] if rest else first
        joints, pinned = (first.joints[START], last.joints[END]), (first.pinned[START], last.pinned[END])
        whole = replace(first, joints=joints, pinned=pinned, wings=(first.wings[START], last.wings[END]))
        beams.append(replace(whole, name=rename(whole)) if rest else first)
    return _without_unused_joints(replace(framing, beams=beams))


def _without_unused_joints(framing: Framing) -> Framing:
    lines = (*framing.columns, *framing.beams)
    used = sorted({joint for line in lines for joint in line.joints} | framing.wall_corners)
    if len(used) == len(framing.joints):
        return framing
    number = {old: new for new, old in enumerate(used)}

    def renumbered(joints: tuple[int, int]) -> tuple[int, int]:
        return number[joints[START]], number[joints[END]]

    return replace(
        framing,
        joints=[framing.joints[old] for old in used],
        columns=[replace(each, joints=renumbered(each.joints)) for each in framing.columns],
        beams=[replace(each, joints=renumbered(each.joints)) for each in framing.beams],
        loads=[framing.loads[old] for old in used],
        walls=[replace(w, joints=renumbered(w.joints), far_joints=renumbered(w.far_joints)) for w in framing.walls],
    )


def floating(framing: Framing) -> list[str]:
    """A problem for each member that no path of members joins to a support."""
    ties = [line.joints for line in (*framing.columns, *framing.beams)]
    ties += [(wall.joints[START], corner) for wall in framing.walls for corner in (wall.joints[END], *wall.far_joints)]
    group_of = framing.groups_joined_by(ties)
    held = {group for group, joint in zip(group_of, framing.joints) if joint.support}
    marks: list[tuple[MemberLine, str]] = [(line, line.mark.name) for line in framing.columns]
    marks += [(line, line.mark.section.name) for line in framing.beams]
    marks += [(line, line.mark.name) for line in framing.walls]
    return [
        Message(
            "{described} is not connected to the ground. Add a support or remove it.", described=line.described(mark)
        )
        for line, mark in marks
        if group_of[line.joints[START]] not in held
    ]


def misplaced_free_joints(framing: Framing) -> list[str]:
    """A problem for each column that is said to pass its floor freely, and cannot."""
    return [
        Message(
            "{described} cannot pass its floor freely. "
            "That needs a column above it at the same angle, and no shear wall or pin between the two. Clear free.",
            described=column.described(column.mark.name),
        )
        for column in framing.columns
        if not (top := framing.joints[column.joints[END]]).tied and top.share is None
        if not framing.can_pass_freely(column)
    ]
