"""The secondary forces of the beams' prestress (不静定応力). N and mm.

The whole frame is stressed at once, with no rigid floor, so that its beams shorten and bend the columns [ours].
"""

import itertools
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy import sparse

from ..model.definition.building import Building
from ..model.members.prestress import acts_as_load, has_tendons, is_straight, primary, stressed_section
from ..model.structure.structure import Basic, Member, Role, Structure, X, Y
from ..notes import note
from ..numerics import Array
from .elastic import Elastic
from .equations import HELD, SWAY_X, SWAY_Y

_ALONG_A_WALL = 100.0  # such a beam's axial stiffness over its own section's
_RUNS_ON = 0.7  # a girder runs on through a joint down to this cosine between its pieces, which is about 45°


class _Unfloored(Elastic):
    """A girder bends in plan at each joint that has no column. Else the least kink there would free it to shorten."""

    def _stiffness_matrix(self) -> sparse.csc_array:
        plan, matrix = self.structure.plan, super()._stiffness_matrix()
        rows, columns, values = [], [], []
        for before, joint, after, EI in _joints_within_girders(self.structure):
            runs = plan[joint] - plan[before], plan[after] - plan[joint]
            first, second = (np.array([-run[1], run[0]]) / (run @ run) for run in runs)  # turn of each for a shift
            kink = np.concatenate([first, -first - second, second])
            dofs = self.equations.joint_dofs[[before, joint, after]][:, [SWAY_X, SWAY_Y]].ravel()
            kink, dofs = kink[dofs != HELD], dofs[dofs != HELD]
            rows += np.repeat(dofs, len(dofs)).tolist()
            columns += np.tile(dofs, len(dofs)).tolist()
            values += (3 * EI / sum(np.hypot(*run) for run in runs) * np.outer(kink, kink)).ravel().tolist()
        return (matrix + sparse.csc_array((values, (rows, columns)), matrix.shape)).tocsc() if values else matrix


def _joints_within_girders(structure: Structure) -> Iterator[tuple[int, int, int, float]]:
    """Each between the joints before and after it, with the web's EI in plan."""
    beams_at, plan = defaultdict[int, list[tuple[int, Member]]](list), structure.plan
    at_columns = {joint for member in structure.members if member.is_column for joint in member.joints}
    for member in structure.members:
        for joint, far in itertools.permutations(member.joints):
            if member.role is Role.BEAM and joint not in at_columns:
                beams_at[joint].append((far, member))
    for joint, beams in beams_at.items():
        for (before, one), (after, other) in itertools.combinations(beams, 2):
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
        """By member, its basic forces less the primary ones. A beam's N is what the columns take back of Pe."""
        free = np.zeros((len(self.structure.members), len(Basic)))  # each member's deformations with nothing to hold it
        if not self.stressed:
            return free
        equations = self._elastic.equations
        for k in self.stressed:
            member = equations.structure.members[k]
            tendons, bending = primary(member, at_transfer=at_transfer), member.planes[X]
            free[k, Basic.N] = tendons.force / member.axial_stiffness
            rotations = bending.flexibility @ [tendons.left, tendons.right] + tendons.w * bending.load_rotations
            free[k, [Basic.MX_START, Basic.MX_END]] = rotations
        held = -np.einsum("mij,mj->mi", equations.stiffness, free)
        return self._elastic.respond(np.zeros(equations.size), held).basic


def with_secondary_forces(structure: Structure, building: Building) -> Structure:
    """The structure with them locked in, where they act. Its rigid floors carry what the beams' axial forces did."""
    secondary = Secondary(structure)
    if not secondary.stressed:
        return structure
    if not acts_as_load(building, structure.members):
        is_news = building.layout is not None or building.design_loads.prestress is False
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
