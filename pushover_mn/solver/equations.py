"""A structure as matrices: its freedoms, and each member's compatibility and stiffness. N and mm.

With u the displacements, a member's deformations are ``compatibility @ u[dofs]``, and its basic forces are
``stiffness @ deformations + fixed_end``. Summed over members, ``count · compatibilityᵀ @ forces`` plus the springs'
forces balance ``gravity`` and the push.
"""

from functools import cached_property

import numpy as np
from scipy import sparse

from ..model.structure.structure import END, PLANES, SIDES, START, Basic, Joint, Structure, X, Y, moment_of
from ..model.takedown.unit_weights import GRAVITY
from ..numerics import Array, Index, Mask

HELD = -1
# A joint's slots. The first three are its floor's freedoms, or its own sway along x and y where it is not tied.
SWAY_X, SWAY_Y, TWIST, RISE, TURN_X, TURN_Y = SLOTS = range(6)
_UP = np.array([0.0, 0.0, 1.0])
# A rotation that no member resists, as about a lone beam's own axis, gets this share of a usual joint's stiffness.
_IDLE_SPRING = 1e-9
_IDLE_SWAY = 0.01  # N/mm, on a joint between the columns of a loose floor, since no beam bends in plan


class Equations:
    """A structure's matrices. The joints' freedoms come first, level by level, and the floors' last.

    A loose floor's freedoms are the sways of the joints that share its force.
    """

    def __init__(self, structure: Structure, twist: bool | None = None) -> None:
        self.structure = structure
        self.count = structure.arrays.count
        twist = structure.analysis.twist if twist is None else twist
        self.joint_dofs, self.floor_dofs, self.first_floor_dof = _numbered(structure, twist)
        self.size = int(max(self.floor_dofs.max(), self.joint_dofs.max())) + 1
        self.is_own = (self.joint_dofs != HELD) & ~np.isin(self.joint_dofs, self.floor_dofs)  # by joint and slot
        self.idle_sways = self.joint_dofs[[joint.share == 0 for joint in structure.joints], :TWIST]
        self._loose = [
            (floor, self.joint_dofs[joints, :TWIST], structure.mean_motion(floor, twist=twist))
            for floor, joints in structure.loose_floors.items()
        ]
        self.carried = _carried(structure)
        self._motions = _joint_motions(structure)
        self.dofs, self.compatibility = self._compatibility()
        self.stiffness = self._stiffness()
        kinds = np.array(GRAVITY.values)
        self.fixed_end = self.fixed_end_forces(structure.arrays.w, kinds)  # so it grows with gravity
        self.locked_in = np.zeros_like(self.fixed_end) if structure.locked_in is None else structure.locked_in
        self.gravity = self.vertical_loads(structure.joint_loads, structure.arrays.w, kinds)
        self.springs = self._springs()  # by freedom
        self.spring_bounds = self._spring_bounds()  # the least and the most force of each, in a push
        self.geometric = self._geometric()  # P-Δ, to add to the stiffness of the floors' freedoms

    @cached_property
    def strain(self) -> sparse.csr_array:
        """All deformations, member after member, from the displacements."""
        return strain_matrix(self.compatibility, self.dofs, self.size)

    def pattern(self, direction: str, floor_forces: Array | None = None) -> Array:
        """The loads of floor forces along a direction; by default those of the push, for a base shear of 1."""
        structure = self.structure
        forces = structure.pattern if floor_forces is None else floor_forces
        torques = structure.pattern_torques(direction) if floor_forces is None else np.zeros(len(forces))
        on_floors = np.column_stack([np.outer(forces, structure.vector(direction)), torques])
        loads = self._summed(self.floor_dofs, on_floors)
        for floor, dofs, mean in self._loose:
            loads[dofs] = np.tensordot(on_floors[floor], mean, 1)
        return loads

    def floors(self, u: Array) -> Array:
        """The floors' motions: by floor, U, V and θ."""
        motions = np.where(self.floor_dofs == HELD, 0.0, u[self.floor_dofs])
        for floor, dofs, mean in self._loose:
            motions[floor] = np.tensordot(mean, u[dofs])
        return motions

    def sways(self, u: Array) -> Array:
        """Each joint's displacement in plan: its own on a loose floor, and else that of its floor there."""
        structure = self.structure
        floors = np.array([joint.level - 1 for joint in structure.joints])
        sways, own = (
            structure.sway_at(self.floors(u), floors, structure.plan),
            np.isin(floors, [*structure.loose_floors]),
        )
        sways[own] = u[self.joint_dofs[own, :TWIST]]
        return sways

    def fixed_end_forces(self, w: Array, uneven: Array | float = 0.0) -> Array:
        """The basic forces under loads along the beams, with every joint held.

        ``uneven`` has the factors, by kind or by member and kind, of the loads in w that lie as their patches say.
        """
        loaded, members = np.flatnonzero(w), self.structure.members
        for_unit_load = np.reshape([members[k].planes[X].load_rotations for k in loaded], (-1, len(SIDES)))
        rotations = np.zeros((len(w), len(SIDES)))
        rotations[loaded] = w[loaded, None] * for_unit_load
        return self.held_against(rotations + _by_side(uneven, self.structure.uneven.rotations))

    def held_against(self, rotations: Array, shortening: Array | float = 0.0) -> Array:
        """The basic forces with every joint held, of beams that would else turn so at their two hinges, and shorten."""
        free = np.zeros(self.carried.shape)
        free[:, Basic.N], free[:, [Basic.MX_START, Basic.MX_END]] = shortening, rotations
        return -np.einsum("mij,mj->mi", self.stiffness, free)

    def vertical_loads(self, joint_loads: Array, w: Array, uneven: Array | float = 0.0) -> Array:
        """The loads on the freedoms. A beam bears on its hinges as a simple beam, and its rigid zones carry theirs."""
        arrays = self.structure.arrays
        w, zones, half = (self.count * w)[:, None], arrays.zones[:, X], arrays.length[:, X, None] / 2
        patches, count = self.structure.uneven, self.count[:, None]
        forces = w * (half + zones) + count * _by_side(uneven, patches.forces)
        moments = w * (half + zones / 2) * zones + count * _by_side(uneven, patches.moments)
        return self.loads_at_ends(forces, moments, joint_loads)

    def loads_at_ends(self, forces: Array, moments: Array, joint_loads: Array | float = 0.0) -> Array:
        """The loads on the freedoms, from each beam's downward force and its moment on the joint at either side."""
        arrays, loads = self.structure.arrays, np.zeros(self.joint_dofs.shape)
        loads[:, RISE] = -joint_loads
        along_x, along_y = arrays.axes[:, X].T
        for side, inward in ((START, 1), (END, -1)):
            moment = inward * moments[:, side]
            on_joint = np.column_stack([-forces[:, side], -moment * along_y, moment * along_x])
            np.add.at(loads[:, RISE:], arrays.joints[:, side], on_joint)
        return self._summed(self.joint_dofs, loads)

    def _summed(self, dofs: Index, values: Array) -> Array:
        return np.bincount(dofs[dofs != HELD], values[dofs != HELD], self.size).astype(float)

    def _compatibility(self) -> tuple[Index, Array]:
        arrays, members = self.structure.arrays, len(self.count)
        dofs, motions = self.joint_dofs[arrays.joints], self._motions[arrays.joints]  # by member and side
        for k in self.structure.panels.tolist():
            self._follow_rigid_bars(k, dofs[k], motions[k])
        shift, turn = motions[:, :, :3], motions[:, :, 3:]
        in_plan = np.pad(arrays.axes, ((0, 0), (0, 0), (0, 1)))
        axis = np.where(arrays.is_beam[:, None], in_plan[:, X], _UP)
        outward = np.array([-1.0, 1.0])[:, None]
        rows = np.zeros((members, len(Basic), len(SIDES), len(SLOTS)))
        rows[:, Basic.N] = -outward * np.einsum("mi,msij->msj", axis, shift)
        rows[:, Basic.T] = outward * np.einsum("mi,msij->msj", axis, turn)
        for plane in PLANES:
            face = np.where(arrays.is_beam[:, None], _UP, in_plan[:, plane])
            slope = np.einsum("mi,msij->msj", np.cross(axis, face), turn)
            at_hinge = np.einsum("mi,msij->msj", face, shift) - outward * arrays.zones[:, plane, :, None] * slope
            chord = outward * at_hinge / arrays.length[:, plane, None, None]
            for side in SIDES:
                rows[:, moment_of(plane, side)] = -outward[side] * chord
                rows[:, moment_of(plane, side), side] += outward[side] * slope[:, side]
        both_ends = dofs.reshape(members, -1)
        kept = rows.reshape(members, len(Basic), -1) * self.carried[:, :, None] * (both_ends != HELD)[:, None, :]
        return np.where(kept.any(axis=1), both_ends, HELD), kept

    def _follow_rigid_bars(self, k: int, dofs: Index, motions: Array) -> None:
        """Make each end of a panel rise with the mean of two corners, and turn with their difference."""
        member, plan = self.structure.members[k], self.structure.plan
        assert member.far_joints is not None
        for side, (near, far) in enumerate(zip(member.joints, member.far_joints)):
            run = plan[far] - plan[near]
            about = np.array([-run[Y], run[X], 0.0]) / (run @ run)
            dofs[side, TURN_X], dofs[side, TURN_Y] = self.joint_dofs[far, RISE], HELD
            motions[side, :, :RISE] = (self._motions[near, :, :RISE] + self._motions[far, :, :RISE]) / 2
            motions[side, :, RISE] = np.append(_UP / 2, about)
            motions[side, :, TURN_X] = np.append(_UP / 2, -about)

    def _stiffness(self) -> Array:
        members = self.structure.members
        flexibility = np.tile(np.eye(len(Basic)), (len(members), 1, 1))
        flexibility[:, Basic.N, Basic.N] = [1 / (member.axial_stiffness or 1.0) for member in members]
        flexibility[:, Basic.T, Basic.T] = [1 / (member.torsional_stiffness or 1.0) for member in members]
        for plane in PLANES:
            bent = np.flatnonzero(self.structure.arrays.has_plane[:, plane])
            moments = slice(moment_of(plane, START), moment_of(plane, END) + 1)
            if len(bent):
                flexibility[bent, moments, moments] = [members[k].planes[plane].flexibility for k in bent]
        both = self.carried[:, :, None] & self.carried[:, None, :]
        return np.linalg.inv(np.where(both, flexibility, np.eye(len(Basic)))) * both

    def _springs(self) -> Array:
        springs = np.zeros((len(self.structure.joints), len(SLOTS)))
        springs[:, RISE] = [(joint.support and joint.support.spring) or 0.0 for joint in self.structure.joints]
        turning = self._turning_stiffness()
        trace = np.trace(turning, axis1=1, axis2=2)
        usual = np.median(trace[trace > 0]) if trace.any() else 1.0
        least = np.linalg.eigvalsh(turning)[:, 0] if self.structure.in_space else trace
        springs[least <= _IDLE_SPRING * usual, TURN_X:] = _IDLE_SPRING * usual
        by_freedom = self._summed(self.joint_dofs, springs)
        by_freedom[self.idle_sways] = _IDLE_SWAY
        return by_freedom

    def _spring_bounds(self) -> Array:
        bounds = np.outer([-1, 1], np.full(self.size, np.inf))
        for joint, rise in zip(self.structure.joints, self.joint_dofs[:, RISE]):
            if (support := joint.support) and support.spring:
                bounds[:, rise] = -(support.bearing or np.inf), np.inf if support.uplift is None else support.uplift
        return bounds

    def _turning_stiffness(self) -> Array:
        """The stiffness of each joint's members against its two rotations."""
        arrays = self.structure.arrays
        total = np.zeros((len(self.structure.joints), 2, 2))
        for side in SIDES:
            turns = self.compatibility[:, :, side * len(SLOTS) + TURN_X : (side + 1) * len(SLOTS)]
            each = turns.transpose(0, 2, 1) @ self.stiffness @ turns * ~arrays.is_wall[:, None, None]
            np.add.at(total, arrays.joints[:, side], each)
        return total

    def _geometric(self) -> Array:
        structure, size = self.structure, self.size - self.first_floor_dof
        leaning = structure.leaning
        if leaning is None:
            return np.zeros((size, size))
        motions = np.array([self.floors(np.pad(unit, (self.first_floor_dof, 0))) for unit in np.eye(size)])
        tilts = structure.tilts(motions, np.arange(len(structure.heights)), leaning.centre)
        twists = np.diff(motions[:, :, TWIST], axis=1, prepend=0.0) * leaning.radius / structure.heights
        leans = np.concatenate([tilts, twists[:, :, None]], axis=2)
        return -np.einsum("isk,s,jsk->ij", leans, leaning.weight * structure.heights, leans, optimize=True)


def strain_matrix(compatibility: Array, dofs: Index, size: int) -> sparse.csr_array:
    """Some members' compatibility matrices, one under another, on all the freedoms."""
    (members, forces, _), (member, force, slot) = compatibility.shape, np.nonzero(compatibility)
    places = (member * forces + force, dofs[member, slot])
    return sparse.csr_array((compatibility[member, force, slot], places), (members * forces, size))


def _by_side(factors: Array | float, by_kind: Array) -> Array:
    return np.asarray((np.expand_dims(factors, -1) * by_kind).sum(axis=1))


def _numbered(structure: Structure, twist: bool) -> tuple[Index, Index, int]:
    """The freedom in each slot of each joint, and of each floor; and the first of the floors'."""
    joints = structure.joints
    moves = np.array([_own_motions(joint, structure.in_space) for joint in joints])
    sharing = [k for each in structure.loose_floors.values() for k in each]
    moves[sharing, :TWIST] = False
    order = np.argsort([joint.level for joint in joints], kind="stable")
    joint_dofs = np.full(moves.shape, HELD)
    joint_dofs[order] = np.where(moves[order], np.cumsum(moves[order]).reshape(moves.shape) - 1, HELD)
    sways = np.tile([True, structure.in_space, structure.can_twist and twist], (len(structure.heights), 1))
    sways[list(structure.loose_floors)] = False
    first = int(moves.sum())
    joint_dofs[sharing, :TWIST] = first + np.arange(2 * len(sharing)).reshape(-1, 2)
    floor_dofs = np.where(sways, first + 2 * len(sharing) + np.cumsum(sways).reshape(sways.shape) - 1, HELD)
    for k, joint in enumerate(joints):
        if joint.tied and joint.level:
            joint_dofs[k, :RISE] = floor_dofs[joint.level - 1]
    return joint_dofs, floor_dofs, first


def _own_motions(joint: Joint, in_space: bool) -> list[bool]:
    sways = not joint.tied
    rises = joint.support is None or joint.support.kind == "spring" or bool(joint.support.spring)
    turns = joint.support is None or joint.support.kind != "fixed"
    return [sways, sways and in_space, False, rises, turns and in_space, turns]


def _joint_motions(structure: Structure) -> Array:
    """The three displacements and three rotations of each joint, from its slots."""
    levels = np.array([joint.level for joint in structure.joints])
    arm = structure.plan - structure.mass_centres[levels - 1]
    motions = np.zeros((len(levels), 6, len(SLOTS)))
    for motion, slot in enumerate((SWAY_X, SWAY_Y, RISE, TURN_X, TURN_Y, TWIST)):
        motions[:, motion, slot] = 1.0
    motions[:, :2, TWIST] = np.column_stack([-arm[:, Y], arm[:, X]])
    return motions


def _carried(structure: Structure) -> Mask:
    """The basic forces that each member has. A pin takes its moment away."""
    arrays = structure.arrays
    bends = (arrays.has_plane[:, :, None] & ~arrays.pinned).reshape(len(arrays.count), -1)
    pushes = [member.axial_stiffness > 0 for member in structure.members]
    twists = [member.torsional_stiffness > 0 for member in structure.members]
    return np.column_stack([pushes, bends, twists])
