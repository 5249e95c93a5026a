"""A structure as OpenSees commands, with springs for a chosen set of its limits."""

import math
import sys
from dataclasses import dataclass

import numpy as np

from pushover_mn.model.limits.limits import Limits
from pushover_mn.model.structure.structure import END, START, Member, Structure, X
from pushover_mn.numerics import Array, Index, Mask

from ..commands import COMMENT, Command, Push, Units
from ..limit_table import LimitRow
from .floors import RigidFloors
from .member_model import ForceMapping, MemberModel
from .space import ABOUT_X, ABOUT_Y, ALONG_X, ALONG_Y, ALONG_Z, FREEDOMS, UP, Acting, Bar, Footing, Space

_RIGID = 1e4  # a wall's rigid bar against its panel
_TIE = 100.0  # likewise along the bar, where no floor holds it
_MOST_ITERATIONS = 25
_UNBALANCE = 1e-5  # that a step may leave, as a share of the weakest member's shear at yield


@dataclass(frozen=True, eq=False)
class JointFreedoms:
    """The joints' own freedoms, with their gravity loads and springs, by joint and OpenSees freedom."""

    free: Mask
    loads: Array
    springs: Array
    footings: dict[int, Footing]  # by joint, in place of the spring of a support that yields


@dataclass(frozen=True, eq=False)
class Job:
    """One push, as plain arrays, so that a child process needs none of the native solver to take it."""

    structure: Structure
    limits: Limits
    direction: str
    joints: JointFreedoms
    held: Array  # by member, the basic forces of its own load, and any locked into it, with its joints held


@dataclass(frozen=True, eq=False)
class FrameModel:
    commands: list[Command]
    push: Push
    centres: list[int]  # each floor's own node
    readings: list[ForceMapping]
    member_of: Index  # by reading
    held: Array  # by member, the basic forces to add to its readings under the whole gravity load


def frame_model(
    job: Job, rows: dict[int, list[LimitRow]], units: Units, offset: int = 0, final: Array | None = None
) -> FrameModel:
    """The model, with springs for each member's ``rows``. ``final``, the forces to expect, speeds a 2D model."""
    structure = job.structure
    builder = _Builder(Space(units, offset, structure.in_space), structure, job.joints)
    space, floors = builder.space, builder.floors
    readings, member_of, held, span_loads = [], [], job.held.copy(), []
    for k, member in sorted(enumerate(structure.members), key=lambda each: (each[1].frame, each[1].storey)):
        model = MemberModel(space, member, rows.get(k, []), job.held[k])
        if final is not None and not structure.in_space:
            model.take_end_springs(final[k])
        found, held[k] = builder.add_member(model)
        readings += found
        member_of += [k] * len(found)
        span_loads += model.span_loads
    floors.add_leaning_columns()
    floors.add_nodes()
    tag = offset + 1
    gravity: list[Command] = [
        (COMMENT, "Gravity. A beam's load acts on its nodes, as its fixed-end forces."),
        ("timeSeries", "Linear", tag),
        ("pattern", "Plain", tag, tag),
        *space.take_loads(),
        *span_loads,
    ]
    push = _push(builder, job.direction, tag)
    dimensions = ("-ndm", 3, "-ndf", 6) if structure.in_space else ("-ndm", 2, "-ndf", 3)
    commands = [("model", "basic", *dimensions), *space.model.definitions, *space.model.commands, *gravity]
    return FrameModel(commands, push, floors.nodes, readings, np.array(member_of), held)


class _Builder:
    """The joints' nodes, numbered as the members meet them, up each frame in turn, to keep the skyline low."""

    def __init__(self, space: Space, structure: Structure, joints: JointFreedoms) -> None:
        self.space, self.structure, self.joints = space, structure, joints
        self.floors = RigidFloors(space, structure)
        self._nodes: dict[int, int] = {}

    def add_floor_load(self, floor: int, force: Array, torque: float) -> None:
        structure = self.structure
        if floor not in structure.loose_floors:
            self.space.add_load(self.floors.nodes[floor], np.array([*force, 0.0, 0.0, 0.0, torque]))
            return
        mean = structure.mean_motion(floor, twist=structure.analysis.twist)
        for joint, part in zip(structure.loose_floors[floor], np.tensordot([*force, torque], mean, 1)):
            self.space.add_load(self._nodes[joint], np.append(part, np.zeros(4)))

    def add_member(self, model: MemberModel) -> tuple[list[ForceMapping], Array]:
        member = model.member
        self.space.model.commands.append((COMMENT, f"{member.name}: {member.mark}"))
        first = self._end_node(member, START)
        chain_end = model.add_links(first, self._end_place(member, START))
        return model.add_bars(first, chain_end, self._end_node(member, END))

    def tolerance(self) -> float:
        """The unbalance at which a step has converged: small against every member, and above the springs' rounding."""
        structure, units = self.structure, self.space.units
        shears = (m.count * end.peak / m.planes[X].length for m in structure.members if not m.elastic for end in m.ends)
        travel = structure.analysis.max_drift * float(structure.heights.sum())
        rounding = 4 * sys.float_info.epsilon * travel * math.sqrt(self.space.squared_stiffness)
        # The norm mixes forces with moments, whose numbers are larger in small units of length.
        return max(_UNBALANCE * min(shears), rounding) / units.force * max(1000 / units.length, 1)

    def _place(self, joint: int) -> Array:
        return np.append(self.structure.plan[joint], self.structure.joints[joint].z)

    def _end_place(self, member: Member, side: int) -> Array:
        corners = member.joints[side], (member.far_joints or member.joints)[side]
        return (self._place(corners[0]) + self._place(corners[1])) / 2

    def _end_node(self, member: Member, side: int) -> int:
        return self._rigid_bar(member, side) if member.far_joints else self._joint_node(member.joints[side])

    def _joint_node(self, index: int) -> int:
        if index not in self._nodes:
            joint, place = self.structure.joints[index], self._place(index)
            free = np.flatnonzero(self.joints.free[index]).tolist()
            if joint.tied:
                node = self.floors.node_on(joint.level - 1, place[:2], joint.z, free)
            else:
                node = self.space.node(place, free)
            self._nodes[index] = node
            if joint.share:
                self.floors.follow(joint, node)
            self.space.add_load(node, self.joints.loads[index])
            springs = [
                Acting(unit.tolist(), k) for unit, k in zip(np.eye(len(FREEDOMS)), self.joints.springs[index]) if k
            ]
            if springs:
                self.space.connect(self.space.node(place, ()), node, springs)
            if index in self.joints.footings:
                self.space.rest_on(self.joints.footings[index], self.space.node(place, ()), node)
        return self._nodes[index]

    def _rigid_bar(self, wall: Member, side: int) -> int:
        """The node at the middle of a panel's edge. A stiff strut ties each end of its rigid bar to a corner's rise."""
        assert wall.far_joints is not None
        corners, place = (wall.joints[side], wall.far_joints[side]), self._end_place(wall, side)
        nodes = [self._joint_node(corner) for corner in corners]
        level = self.structure.joints[corners[0]].level
        free, is_loose = [ALONG_Z, ABOUT_X, ABOUT_Y], level - 1 in self.structure.loose_floors
        if is_loose:
            middle = self.space.node(place, [ALONG_X, ALONG_Y, *free])
        else:
            middle = self.floors.node_on(level - 1, place[:2], float(place[2]), free)
        run = self._place(corners[1]) - self._place(corners[0])
        run[2] = 0.0
        width, height = float(np.linalg.norm(run)), wall.planes[X].length
        turning = 1 / float(wall.planes[X].flexibility[side, side])
        stiffness = _RIGID * wall.count * max(wall.axial_stiffness, turning / width**2)
        for corner, node in zip(corners, nodes):
            arms = (self._place(corner) - place - height * UP, 0 * UP)
            self.space.bar(middle, node, Bar(UP, run / width, arms, EA=stiffness * height))
        # Nothing turns the node about the bar, so any spring will hold it.
        idle = [Acting([0.0, 0.0, 0.0, *(run / width).tolist()], turning)]
        if is_loose:  # it sways along the bar with its first corner, and nothing moves it across
            self.space.bar(
                nodes[0], middle, Bar(run / width, UP, (0 * UP, 0 * UP), EA=_TIE * wall.axial_stiffness * width)
            )
            idle.append(Acting([*np.cross(UP, run / width).tolist(), 0.0, 0.0, 0.0], turning / width**2))
        self.space.connect(self.space.node(place, ()), middle, idle)
        return middle


def _push(builder: _Builder, direction: str, tag: int) -> Push:
    space, structure, floors, tolerance = builder.space, builder.structure, builder.floors, builder.tolerance()
    along = structure.vector(direction)
    # OpenSees finds the reference load as a change in the unbalance, so it must be far above the tolerance.
    reference = float(f"{1e6 * tolerance:.1g}")
    shear = reference * space.units.force
    for floor, (share, torque) in enumerate(zip(structure.pattern, structure.pattern_torques(direction))):
        builder.add_floor_load(floor, shear * (share * along), shear * torque)
    solver: list[Command] = [
        ("constraints", "Transformation" if structure.in_space else "Plain"),
        ("numberer", "Plain"),
        ("system", "UmfPack" if structure.in_space else "ProfileSPD"),
        ("test", "NormUnbalance", tolerance, _MOST_ITERATIONS),
        ("algorithm", "Newton"),
        ("integrator", "LoadControl", 0.25),
        ("analysis", "Static"),
    ]
    tops, bottoms = _gauges(floors, along) if structure.in_space else (floors.nodes, floors.nodes[:-1])
    return Push(
        solver=solver,
        lateral=[("loadConst", "-time", 0.0), ("pattern", "Plain", tag + 1, tag), *space.take_loads()],
        floors=tops,
        heights=(structure.heights / space.units.length).tolist(),
        sign=1 if structure.in_space else int(along[0]),
        reference_load=reference,
        max_drift=structure.analysis.max_drift,
        steps=structure.analysis.steps,
        below=bottoms,
    )


def _gauges(floors: RigidFloors, along: Array) -> tuple[list[int], list[int]]:
    """Gauges at each floor's mass centre, and under it on the floor below."""
    floors.space.model.commands.append((COMMENT, "Gauges: their first freedom is a floor's sway along the push"))
    centres = floors.structure.mass_centres
    tops = [floors.add_gauge(floor, centre, along) for floor, centre in enumerate(centres)]
    bottoms = [
        tops[floor] if np.allclose(above, centres[floor]) else floors.add_gauge(floor, above, along)
        for floor, above in enumerate(centres[1:])
    ]
    return tops, bottoms
