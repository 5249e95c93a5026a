"""The secondary forces of the beams' prestress (不静定応力). N and mm.

The frame is stressed at once or floor by floor, with no rigid floor, so its beams shorten and bend the columns [ours].
"""

import copy
import itertools
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from scipy import sparse

from ..model.definition.building import Building
from ..model.members.prestress import (
    Stressed,
    acts_as_load,
    free_deformation,
    has_cables,
    is_straight,
    stressed_section,
)
from ..model.structure.structure import SIDES, Basic, Member, Role, Structure, X, Y
from ..notes import note
from ..numerics import Array, Index, Mask, grouped
from .elastic import Elastic, factorised
from .equations import HELD, SWAY_X, SWAY_Y, strain_matrix

_ALONG_A_WALL = 100.0  # such a beam's axial stiffness over its own section's
_RUNS_ON = 0.7  # a girder runs on through a joint down to this cosine between its pieces, which is about 45°


class _Unfloored(Elastic):
    """The frame without its floors. A girder bends in plan where it has no column, or a kink would let it shorten."""

    def _stiffness_matrix(self) -> sparse.csc_array:
        return (super()._stiffness_matrix() + self.kinks).tocsc()

    def stiffness_of(self, members: Index) -> sparse.csc_array:
        equations, count = self.equations, np.arange(len(members) + 1)
        strain = strain_matrix(equations.compatibility[members], equations.dofs[members], equations.size)
        blocks = equations.stiffness[members] * equations.count[members, None, None]
        return (strain.T @ sparse.bsr_array((blocks, count[:-1], count)).tocsr() @ strain).tocsc()

    @cached_property
    def kinks(self) -> sparse.csc_array:
        """The girders' stiffness in plan."""
        plan, shape = self.structure.plan, (self.equations.size,) * 2
        rows, columns, values = [], [], []
        for before, joint, after, EI in _joints_within_girders(self.structure):
            runs = plan[joint] - plan[before], plan[after] - plan[joint]
            first, second = (np.array([-run[Y], run[X]]) / (run @ run) for run in runs)  # turn of each for a shift
            kink = np.concatenate([first, -first - second, second])
            dofs = self.equations.joint_dofs[[before, joint, after]][:, [SWAY_X, SWAY_Y]].ravel()
            kink, dofs = kink[dofs != HELD], dofs[dofs != HELD]
            rows += np.repeat(dofs, len(dofs)).tolist()
            columns += np.tile(dofs, len(dofs)).tolist()
            values += (3 * EI / sum(np.hypot(*run) for run in runs) * np.outer(kink, kink)).ravel().tolist()
        return sparse.csc_array((values, (rows, columns)), shape) if values else sparse.csc_array(shape)


def _joints_within_girders(structure: Structure) -> Iterator[tuple[int, int, int, float]]:
    """The joints inside girders, each between the joints before and after it, and with the web's EI in plan."""
    plan, beams = structure.plan, (member for member in structure.members if member.role is Role.BEAM)
    at_columns = {joint for member in structure.members if member.is_column for joint in member.joints}
    ends = ((joint, far, beam) for beam in beams for joint, far in itertools.permutations(beam.joints))
    for joint, meeting in grouped((joint, (far, beam)) for joint, far, beam in ends if joint not in at_columns).items():
        for (before, one), (after, other) in itertools.combinations(meeting, 2):
            first, second = plan[joint] - plan[before], plan[after] - plan[joint]
            if first @ second >= _RUNS_ON * np.hypot(*first) * np.hypot(*second):
                EI = min(each.section.Ec * each.section.outline.inertia[Y] for each in (one, other))
                yield before, joint, after, EI


class FloorStressed(NamedTuple):
    """The frame just after one floor's cables are stressed."""

    storey: int  # the highest that stands
    secondary: Array  # the basic forces of all the cables so far, at their force once anchored
    loaded: Array  # those of the loads on the floors so far


class Secondary:
    def __init__(self, structure: Structure, stressing: str = "at_once") -> None:
        self.structure, self.by_floor = structure, stressing == "by_floor"
        self.stressed = [k for k, member in enumerate(structure.members) if has_cables(member, Stressed.SITE)]

    @cached_property
    def _elastic(self) -> _Unfloored:
        structure = self.structure
        joints = [replace(joint, tied=False, share=None) if joint.level else joint for joint in structure.joints]
        members = [_free_to_shorten(member) for member in structure.members]
        return _Unfloored(replace(structure, joints=joints, members=members, leaning=None, locked_in=None))

    def forces(self, *, at_transfer: bool = False) -> Array:
        """The members' basic forces less the primary ones. A beam's N is what the columns take back of Pe."""
        forces = np.zeros((len(self.structure.members), len(Basic)))
        if not self.stressed:
            return forces
        held = self._held(at_transfer=at_transfer)
        if not self.by_floor:
            return self._elastic.respond(np.zeros(self._elastic.equations.size), held).basic
        return sum((frame.basic_forces(held * frame.is_new[:, None]) for frame in self._frames), forces)

    def without(self, mark: str) -> "Secondary":
        """The same frames and stages, with one mark's cables left slack."""
        other = copy.copy(self)
        other.stressed = [k for k in self.stressed if self.structure.members[k].mark != mark]
        if self.by_floor:
            other._frames = self._frames
        return other

    def stages(self, joint_loads: Array, w: Array, uneven: Array | float) -> Iterator[FloorStressed]:
        """Each stage of stressing by floor, under as much of these loads as stands by then."""
        equations, levels = self._elastic.equations, np.array([joint.level for joint in self.structure.joints])
        held, fixed_end = self._held(at_transfer=True), equations.fixed_end_forces(w, uneven)
        secondary = np.zeros(held.shape)
        for frame in self._frames:
            secondary = secondary + frame.basic_forces(held * frame.is_new[:, None])
            built = frame.is_built[:, None]
            loads = equations.vertical_loads(
                joint_loads * (levels <= frame.storey + 1), w * frame.is_built, uneven * built
            )
            yield FloorStressed(frame.storey, secondary, frame.basic_forces(fixed_end * built, loads))

    def _held(self, *, at_transfer: bool) -> Array:
        """The basic forces that the site cables cause with every joint held."""
        equations, count = self._elastic.equations, len(self.structure.members)
        shortening, rotations = np.zeros(count), np.zeros((count, len(SIDES)))
        for k in self.stressed:
            member = equations.structure.members[k]
            force, rotations[k] = free_deformation(member, at_transfer=at_transfer)
            shortening[k] = force / member.axial_stiffness
        return equations.held_against(rotations, shortening)

    @cached_property
    def _frames(self) -> list["_PartFrame"]:
        """The frame at each floor that has site cables, and at the top. Foundation beams go with the first storey."""
        elastic, storeys = self._elastic, np.maximum(self.structure.arrays.storey, 0)
        frames, matrix, before = [], elastic.kinks, -1
        for storey in sorted({*storeys[self.stressed].tolist(), int(storeys.max())}):
            is_new = (before < storeys) & (storeys <= storey)
            matrix, before = matrix + elastic.stiffness_of(np.flatnonzero(is_new)), storey
            frames.append(_PartFrame(elastic, matrix, storey, storeys <= storey, is_new))
        return frames


class _PartFrame:
    """The storeys up to one floor, without the columns above it. Their freedoms are the first of the whole frame's."""

    def __init__(self, whole: Elastic, matrix: sparse.csc_array, storey: int, is_built: Mask, is_new: Mask) -> None:
        self.equations, self.storey, self.is_built, self.is_new = whole.equations, storey, is_built, is_new
        stands = [joint.level <= storey + 1 for joint in whole.structure.joints]
        self.size = size = int(self.equations.joint_dofs[stands].max()) + 1
        self._solve = factorised(matrix[:size, :size] + sparse.diags(whole.springs[:size]))

    def basic_forces(self, held: Array, loads: Array | float = 0.0) -> Array:
        equations, u = self.equations, np.zeros(self.equations.size)
        unbalanced = loads - equations.strain.T @ (held * equations.count[:, None]).ravel()
        u[: self.size] = self._solve(unbalanced[: self.size])
        deformations = (equations.strain @ u).reshape(-1, len(Basic)) * self.is_built[:, None]
        return np.asarray(np.einsum("mij,mj->mi", equations.stiffness, deformations) + held)


# That of each structure with locked-in forces, so that the checks need not factorise its stages again.
_SOLVED: WeakKeyDictionary[Structure, Secondary] = WeakKeyDictionary()


def secondary_of(structure: Structure, building: Building) -> Secondary | None:
    """The analysis behind a structure's locked-in forces, if it has any."""
    if structure.locked_in is None:
        return None
    return _SOLVED.get(structure) or Secondary(structure, building.design_loads.stressing)


def with_secondary_forces(structure: Structure, building: Building) -> Structure:
    """The structure with them locked in, where they act. Its rigid floors carry what the beams' axial forces did."""
    secondary = Secondary(structure, building.design_loads.stressing)
    if not secondary.stressed:
        return structure
    if not acts_as_load(building, structure.members):
        is_news = building.in_space or building.design_loads.prestress is False
        return replace(structure, notes=(*structure.notes, note("prestress_left_out"))) if is_news else structure
    basic = secondary.forces()
    basic[[not member.axial_stiffness for member in structure.members], Basic.N] = 0.0
    beams = (structure.members[k] for k in secondary.stressed)
    straight = [note("tendons_straight", beam.mark) for beam in beams if beam.laid and is_straight(beam.laid)]
    notes = (
        *structure.notes,
        note("prestress_by_floor" if secondary.by_floor else "prestress_applied"),
        *dict.fromkeys(straight),
    )
    stressed = replace(structure, locked_in=basic, notes=notes)
    _SOLVED[stressed] = secondary
    return stressed


def _free_to_shorten(member: Member) -> Member:
    if member.role is not Role.BEAM:
        return member
    bending, section = member.planes[X], member.section
    EA = section.Ec * stressed_section(member, section).A * (_ALONG_A_WALL if member.elastic else 1.0)
    return replace(member, axial_stiffness=EA / (bending.length + sum(bending.zones)))
