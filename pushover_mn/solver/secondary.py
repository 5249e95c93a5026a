"""The secondary forces of the beams' prestress (不静定応力). N and mm.

The whole frame is stressed at once, with no rigid floor, so that its beams shorten and bend the columns [ours].
"""

import itertools
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy import sparse

from ..model.definition.building import Building
from ..model.members.prestress import acts_as_load, has_tendons, is_straight, primary, stressed_section
from ..model.structure.structure import SIDES, Basic, Member, Role, Structure, X, Y
from ..notes import note
from ..numerics import Array, grouped
from .elastic import Elastic
from .equations import HELD, SWAY_X, SWAY_Y

_ALONG_A_WALL = 100.0  # such a beam's axial stiffness over its own section's
_RUNS_ON = 0.7  # a girder runs on through a joint down to this cosine between its pieces, which is about 45°


class _Unfloored(Elastic):
    """The frame without its floors. A girder bends in plan where it has no column, or a kink would let it shorten."""

    def _stiffness_matrix(self) -> sparse.csc_array:
        plan, matrix = self.structure.plan, super()._stiffness_matrix()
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
        return (matrix + sparse.csc_array((values, (rows, columns)), matrix.shape)).tocsc() if values else matrix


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


class Secondary:
    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self.stressed = [k for k, member in enumerate(structure.members) if has_tendons(member)]

    @cached_property
    def _elastic(self) -> Elastic:
        structure = self.structure
        joints = [replace(joint, tied=False) if joint.level else joint for joint in structure.joints]
        members = [_free_to_shorten(member) for member in structure.members]
        return _Unfloored(replace(structure, joints=joints, members=members, leaning=None, locked_in=None))

    def forces(self, *, at_transfer: bool = False) -> Array:
        """The members' basic forces less the primary ones. A beam's N is what the columns take back of Pe."""
        count = len(self.structure.members)
        if not self.stressed:
            return np.zeros((count, len(Basic)))
        equations, shortening, rotations = self._elastic.equations, np.zeros(count), np.zeros((count, len(SIDES)))
        for k in self.stressed:
            member = equations.structure.members[k]
            tendons, bending = primary(member, at_transfer=at_transfer), member.planes[X]
            shortening[k] = tendons.force / member.axial_stiffness
            rotations[k] = bending.flexibility @ [tendons.left, tendons.right] + tendons.w * bending.load_rotations
        return self._elastic.respond(np.zeros(equations.size), equations.held_against(rotations, shortening)).basic


def with_secondary_forces(structure: Structure, building: Building) -> Structure:
    """The structure with them locked in, where they act. Its rigid floors carry what the beams' axial forces did."""
    secondary = Secondary(structure)
    if not secondary.stressed:
        return structure
    if not acts_as_load(building, structure.members):
        is_news = building.in_space or building.design_loads.prestress is False
        return replace(structure, notes=(*structure.notes, note("prestress_left_out"))) if is_news else structure
    basic = secondary.forces()
    basic[[not member.axial_stiffness for member in structure.members], Basic.N] = 0.0
    beams = (structure.members[k] for k in secondary.stressed)
    straight = [note("tendons_straight", beam.mark) for beam in beams if beam.laid and is_straight(beam.laid)]
    notes = (*structure.notes, note("prestress_applied"), *dict.fromkeys(straight))
    return replace(structure, locked_in=basic, notes=notes)


def _free_to_shorten(member: Member) -> Member:
    if member.role is not Role.BEAM:
        return member
    bending, section = member.planes[X], member.section
    EA = section.Ec * stressed_section(member, section).A * (_ALONG_A_WALL if member.elastic else 1.0)
    return replace(member, axial_stiffness=EA / (bending.length + sum(bending.zones)))
