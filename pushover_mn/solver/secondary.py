"""The secondary forces of the beams' prestress (不静定応力). N and mm.

The whole frame is stressed at once, with no rigid floor, so that its beams shorten and bend the columns [ours].
"""

from dataclasses import replace
from functools import cached_property

import numpy as np

from ..model.building import Building
from ..model.prestress import acts_as_load, has_tendons, is_straight, primary, stressed_section
from ..model.structure import Basic, Member, Role, Structure, X
from ..notes import note
from ..numerics import Array
from .elastic import Elastic

_ALONG_A_WALL = 100.0  # such a beam's axial stiffness over its own section's


class Secondary:
    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self.stressed = [k for k, member in enumerate(structure.members) if has_tendons(member)]

    @cached_property
    def _elastic(self) -> Elastic:
        structure = self.structure
        joints = [replace(joint, tied=False) if joint.level else joint for joint in structure.joints]
        members = [_free_to_shorten(member) for member in structure.members]
        return Elastic(replace(structure, joints=joints, members=members, leaning=None, locked_in=None))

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
