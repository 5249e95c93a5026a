"""A building in space as joints, members and rigid floors, in N and mm. A plane frame is one with motions held.

A member has six basic forces: N, the moments at its two hinges in each of its planes, and a torque. N is positive in
compression. A moment is positive when it compresses the section's +X or +Y face, and a beam's +X face is its top.
Q = −dM/ds from the start, which is a column's bottom and a beam's left end, so a push along +X gives positive Qx.
Forces are those of one member, however many identical ones ``count`` says.
"""

import math
from dataclasses import dataclass
from enum import IntEnum, StrEnum
from functools import cached_property

import numpy as np

from ...notes import Note
from ...numerics import Array, Index, Mask, grouped
from ...sections import Section
from ...sections.beam import Beam
from ...strength.walls.shear_wall import WallSection
from ..definition.building import Analysis
from ..definition.direction import Direction
from ..definition.layout import Point, Support
from ..definition.storeys import Storeys
from ..takedown.floor_loads import FloorLoads
from ..takedown.patches import Patch
from ..takedown.unit_weights import GRAVITY, Load
from .beam_moments import BeamMoments
from .cable_span import Cable, CableSpan
from .member_plane import MemberPlane
from .section_strengths import SectionStrengths
from .uneven_loads import UnevenLoads
from .wall_decision import WallDecision


class Basic(IntEnum):
    """The order of a member's basic forces."""

    N = 0
    MX_START = 1
    MX_END = 2
    MY_START = 3
    MY_END = 4
    T = 5


START, END = SIDES = (0, 1)
X, Y = PLANES = (0, 1)
MOMENTS = slice(Basic.MX_START, Basic.MY_END + 1)
SWAY, TWIST = slice(0, 2), 2  # of a floor's motion: U and V, and θ

# A beam, or a column's plane, counts as lying along a direction down to this cosine, which is about 75°.
ALONG = 0.25


def moment_of(plane: int, side: int) -> Basic:
    return Basic(Basic.MX_START + 2 * plane + side)


class Role(StrEnum):
    COLUMN = "column"
    BEAM = "beam"
    WALL = "wall"


@dataclass(frozen=True)
class Joint:
    name: str  # its place in plan
    at: Point
    z: float
    level: int  # 0 is the base, which never sways; level k lies on floor k − 1
    frame: int = 0
    tied: bool = True  # to the rigid floor of its level; else it sways by itself
    support: Support | None = None
    share: float | None = None  # of its level's lateral force, where that level has no rigid floor


@dataclass(frozen=True)
class MarkExtent:
    """The place of a member in its beam mark, whose sections run from bearing to bearing, past what it carries."""

    beam: Beam
    flipped: bool  # the mark's left end is towards the member's end
    offset: float  # from the mark's first hinge to the member's
    length: float  # between the mark's hinges
    span: CableSpan | None = None  # where the mark has tendons

    @property
    def cables(self) -> tuple[Cable, ...]:
        """Its cables one by one, where they are jacked or stressed in the factory."""
        return self.span.cables if self.span else ()

    def mark_at(self, side: int) -> Beam:
        return self.beam.end(right=(side == END) != self.flipped)


@dataclass(frozen=True)
class Panel:
    section: WallSection  # of its bay, with the columns
    columns: tuple[int | None, int | None]  # the members at its left and right edges

    @property
    def has_columns(self) -> bool:
        return self.columns != (None, None)


@dataclass(frozen=True, eq=False)
class Member:
    """A column, a beam or a wall's panel. A column in space has the planes X and Y, and any other member X alone.

    A panel stands between two rigid bars, which follow the rise of ``joints`` at its left edge and of ``far_joints``
    at its right edge.
    """

    name: str
    mark: str
    role: Role
    storey: int  # a beam belongs to the storey under it, so a foundation beam to −1
    joints: tuple[int, int]
    heading: float  # in plan, in radians from +X: of a column's X axis, or along a beam or a wall
    planes: tuple[MemberPlane, ...]
    axial_stiffness: float = 0.0  # in a beam, only where no rigid floor holds one of its ends
    torsional_stiffness: float = 0.0  # only where a joint would be unstable without it
    w: float = 0.0  # downward, along a beam and its rigid zones
    patches: tuple[Patch, ...] = ()  # the loads as they really lie, of which w is the mean; else w is even
    lacks_load: bool = False  # no beam of its floor is given one, and it has no share of the floor's weight
    level: float = 0.0  # of a beam's axis above its joints
    laid: MarkExtent | None = None  # of a beam
    frame: int = 0
    count: int = 1
    far_joints: tuple[int, int] | None = None
    panel: Panel | None = None
    elastic: bool = False  # a beam along a shear wall: stiff, with no limits and no checks
    source: str = ""  # the row that placed it

    @property
    def is_column(self) -> bool:
        return self.role is Role.COLUMN

    @property
    def end_names(self) -> tuple[str, str]:
        return ("left", "right") if self.role is Role.BEAM else ("bottom", "top")

    @property
    def ends(self) -> tuple[SectionStrengths, SectionStrengths]:
        return self.planes[X].ends

    @property
    def section(self) -> Section:
        """The section at its start."""
        return self.ends[START].section


@dataclass(frozen=True, eq=False)
class MultiBayWall:
    """The bays of shear wall that follow each other in one storey, with their columns, as one section."""

    section: WallSection
    panels: Index  # from left to right
    shares: Array  # each panel's, of the run's shear strength
    members: Index  # the panels and the columns
    levers: Array  # of each, from the middle towards the right
    height: float

    def N(self, basic: Array) -> Array:
        return basic[..., self.members, Basic.N].sum(axis=-1)

    def couple(self, basic: Array) -> Array:
        """The moment of the axial forces, which is the same all the way up. Positive compresses the right end."""
        return basic[..., self.members, Basic.N] @ self.levers

    def M(self, basic: Array, side: int) -> Array:
        return self.couple(basic) + basic[..., self.panels, moment_of(X, side)].sum(axis=-1)

    def largest_M(self, basic: Array) -> Array:
        foot, head = self.M(basic, START), self.M(basic, END)
        return np.where(np.abs(foot) >= np.abs(head), foot, head)

    def Q(self, basic: Array) -> Array:
        return (self.M(basic, START) - self.M(basic, END)) / self.height


@dataclass(frozen=True, eq=False)
class Forces:
    """End forces. Any leading axes, such as the step, come before those named here."""

    N: Array  # by member
    M: Array  # by member, plane and side
    Q: Array  # by member, plane and side

    def __getitem__(self, step: int) -> "Forces":
        return Forces(self.N[step], self.M[step], self.Q[step])


@dataclass(frozen=True, eq=False)
class Leaning:
    """The weight on each storey for P-Δ. It leans with the sway of its centre, and with the twist at its radius."""

    weight: Array
    centre: Array  # by storey, x and y
    radius: Array  # of gyration


class MemberArrays:
    """The members' fields side by side, for rules that work on all of them at once. An absent plane has length 1."""

    def __init__(self, members: list[Member]) -> None:
        self.is_column: Mask = np.array([member.role is Role.COLUMN for member in members])
        self.is_beam: Mask = np.array([member.role is Role.BEAM for member in members])
        self.is_wall: Mask = np.array([member.role is Role.WALL for member in members])
        self.elastic: Mask = np.array([member.elastic for member in members])
        self.storey: Index = np.array([member.storey for member in members])
        self.count: Array = np.array([member.count for member in members], dtype=float)
        self.w: Array = np.array([member.w for member in members], dtype=float)
        self.span_first: Index = np.array([member.planes[X].span.member_at(START) for member in members])
        self.span_last: Index = np.array([member.planes[X].span.member_at(END) for member in members])
        self.joints: Index = np.array([member.joints for member in members])  # by member and side

        by_plane = (len(members), len(PLANES))
        self.has_plane: Mask = np.zeros(by_plane, dtype=bool)
        self.length: Array = np.ones(by_plane)
        self.span_length: Array = np.ones(by_plane)
        self.zones: Array = np.zeros((*by_plane, len(SIDES)))
        self.pinned: Mask = np.zeros((*by_plane, len(SIDES)), dtype=bool)
        for k, member in enumerate(members):
            for plane, bending in enumerate(member.planes):
                self.has_plane[k, plane] = True
                self.length[k, plane], self.span_length[k, plane] = bending.length, bending.span.length
                self.zones[k, plane], self.pinned[k, plane] = bending.zones, bending.pinned
        # By member and plane, the unit vector in plan that the plane runs along.
        angles = np.array([member.heading for member in members])[:, None] + np.array([0, math.pi / 2])
        self.axes: Array = np.stack([np.cos(angles), np.sin(angles)], axis=-1).round(15)


@dataclass(frozen=True, eq=False)
class Structure:
    """The model that is analysed. A floor's motion is (U, V, θ) at its mass centre, with θ anticlockwise.

    Plane frames have an ``axis``. They are laid along x whichever axis that is, and move in the x-z plane alone.
    """

    axis: str | None
    analysis: Analysis
    heights: Array
    storeys: Storeys
    pattern: Array  # floor forces for a base shear of 1
    pattern_offsets: Array  # by floor, x and y: from its mass centre to where that force acts
    mass_centres: Array  # by floor, x and y
    joints: list[Joint]
    members: list[Member]
    joint_loads: Array  # downward, for all of a frame's ``count``; the beams' loads are not among them
    leaning: Leaning | None = None
    locked_in: Array | None = None  # basic forces that balance each other, and are there before any load
    walls: tuple[WallDecision, ...] = ()
    wall_runs: tuple[MultiBayWall, ...] = ()
    notes: tuple[Note, ...] = ()
    floors: tuple[FloorLoads, ...] = ()  # by level, from the base; none in plane frames
    joint_loads_by_kind: tuple[Load, ...] = ()  # likewise

    @cached_property
    def panels(self) -> Index:
        """The members that are panels, run after run."""
        return np.flatnonzero(self.arrays.is_wall)

    @property
    def in_space(self) -> bool:
        return self.axis is None

    @property
    def height(self) -> float:
        """The height from the ground to the roof."""
        return float(self.heights[self.storeys.ordinary].sum())

    @property
    def planes(self) -> tuple[int, ...]:
        """The planes in which its columns bend."""
        return PLANES if self.in_space else (X,)

    @property
    def spans_can_hinge(self) -> bool:
        """Whether a beam may hinge between its ends. In a plane frame its moment there is only checked."""
        return self.in_space

    @property
    def can_twist(self) -> bool:
        """Whether its floors have a twist at all. ``analysis.twist`` may still hold that at zero."""
        return self.in_space

    @cached_property
    def arrays(self) -> MemberArrays:
        return MemberArrays(self.members)

    @cached_property
    def uneven(self) -> UnevenLoads:
        return UnevenLoads([member.patches for member in self.members], [member.planes[X] for member in self.members])

    def along_beams(self, left: Array | float, right: Array | float, members: Index) -> BeamMoments:
        """The moments under the gravity load. The end moments, like the places, have a last axis after the member's."""
        w, length = self.arrays.w[members, None], self.arrays.length[members, X, None]
        return BeamMoments(left, right, w, length, self.uneven.under(np.array(GRAVITY.values), members))

    @cached_property
    def simple_shears(self) -> Array:
        """Q by member and side, of each beam as a simple one under the gravity load."""
        return self.along_beams(0.0, 0.0, np.arange(len(self.members))).Q(self.arrays.length[:, X, None] * SIDES)

    @cached_property
    def plan(self) -> Array:
        """The x and y of each joint."""
        return np.array([joint.at for joint in self.joints], dtype=float)

    @cached_property
    def loose_floors(self) -> dict[int, list[int]]:
        """The floors that are not rigid, each with the joints that share its lateral force."""
        return dict(grouped((joint.level - 1, k) for k, joint in enumerate(self.joints) if joint.share))

    def mean_motion(self, floor: int, *, twist: bool) -> Array:
        """U, V and θ of a loose floor for a unit sway of each joint along x and y: the least-squares fit, by weight.

        By virtual work, these are also the forces on the joints for a unit force or torque at the mass centre.
        """
        joints = self.loose_floors[floor]
        arm = self.plan[joints] - self.mass_centres[floor]
        rigid = np.tile(np.eye(2, 3), (len(joints), 1, 1))
        rigid[:, :, TWIST] = twist * np.column_stack([-arm[:, Y], arm[:, X]])
        weighted = np.einsum("j,jsm->mjs", np.array([self.joints[k].share for k in joints]), rigid)
        moving, fit = slice(TWIST + twist), np.zeros(weighted.shape)
        fit[moving] = np.tensordot(np.linalg.inv(np.tensordot(weighted, rigid)[moving, moving]), weighted[moving], 1)
        return fit

    def vector(self, direction: str) -> Array:
        """The unit vector of a push, in the structure's own x and y."""
        vector = Direction(direction).vector
        return vector[::-1] if self.axis == "Y" else vector

    def pattern_torques(self, direction: str) -> Array:
        """The moment of each floor force of the push about the floor's mass centre, anticlockwise."""
        dx, dy = self.vector(direction)
        return np.asarray(self.pattern * (self.pattern_offsets @ [dy, -dx]))

    def forces(self, basic: Array, gravity: Array | float = 1.0) -> Forces:
        """End forces from basic forces, under this share of the beams' loads."""
        arrays = self.arrays
        M = basic[..., MOMENTS].reshape(*basic.shape[:-1], len(PLANES), len(SIDES))
        Q = np.repeat(((M[..., START] - M[..., END]) / arrays.length)[..., None], len(SIDES), axis=-1)
        Q[..., X, :] += np.multiply.outer(gravity, self.simple_shears)
        return Forces(basic[..., Basic.N], M, Q)

    def sway_at(self, floors: Array, floor: Index, points: Array) -> Array:
        """The displacement in plan of points, each on the floor given. Floor −1 is the ground."""
        motion = floors[..., floor, :] * (floor >= 0)[:, None]
        arm = points - self.mass_centres[floor]
        return motion[..., SWAY] + motion[..., TWIST, None] * np.column_stack([-arm[:, Y], arm[:, X]])

    def tilts(self, floors: Array, storey: Index, points: Array) -> Array:
        """The drift ratios along x and y at points in plan, each in the storey given."""
        shift = self.sway_at(floors, storey, points) - self.sway_at(floors, storey - 1, points)
        return shift / self.heights[storey, None]

    def drifts(self, floors: Array, direction: str) -> Array:
        """Each storey's drift ratio along a push, under the mass centre of the floor above it."""
        return self.tilts(floors, np.arange(len(self.heights)), self.mass_centres) @ self.vector(direction)
