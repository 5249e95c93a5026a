"""Add a beam with a hinge and a shear cap at each end to the user's own OpenSeesPy model."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from pushover_mn.errors import InputError
from pushover_mn.model.members.lone_members import Rigidity, beam_moment_limits, beam_shear_limits
from pushover_mn.model.structure.section_strengths import SectionStrengths, beam_end
from pushover_mn.notes import Note, note
from pushover_mn.sections.beam import Beam
from pushover_mn.solver.history import EventName
from pushover_mn.strength.column import require_shear_method
from pushover_mn.strength.shear.methods import DEFAULT_SHEAR

from ..inputs.schedules.schedules import beams_of
from ..inputs.schedules.sources import TableSource, in_range, table_of
from ..inputs.schedules.table_schemas import BEAMS
from ..locale.messages import show
from ..opensees.commands import Model, Units
from ..opensees.members.hinged_member import BuiltMember, add_member
from ..opensees.members.links import Axes, Links
from ..opensees.members.member_limits import cracks_of, in_element
from ..opensees.members.small_column import SPACING
from .added import ElementLimits, remember, settle_guesses, tell
from .placing import MemberAxis, build, line_between
from .slips import tell_of_neighbours


def read_beams(source: TableSource) -> dict[str, Beam]:
    """The beams of a schedule by name, from a CSV or xlsx file, a DataFrame or a list of dicts."""
    table = table_of(source, BEAMS)
    beams = beams_of(table)
    show([*table.notes, *(each for beam in beams.values() for each in beam.section.notes)])
    return beams


def add_beam(
    ops: Any,
    beam: Beam,
    left: int,
    right: int,
    *,
    units: str,
    shear: str = DEFAULT_SHEAR,
    rigid_zones: tuple[float, float] = (0.0, 0.0),
    stiffness_factor: float = 1.0,
    cracking: bool = False,
    up: Sequence[float] | None = None,
) -> int:
    """Put a beam of ``read_beams`` between two nodes, and return the tag of the element between its hinges.

    Its top looks along global +Y in 2D. In 3D it looks along ``up`` (global +Z), which is the element's local z.
    The element takes ``eleLoad``. The strengths do not depend on the axial force, and the span has no hinge.
    """
    model_units = Units.named(units)
    if not isinstance(beam, Beam):
        raise InputError("A beam is needed, not {beam!r:.40}. Take one from read_beams.", beam=beam)
    require_shear_method(shear)
    beam, name = beam.at_faces(), beam.section.name
    line = line_between(ops, name, (left, right), rigid_zones, model_units)
    axes, top = _axes_and_top(line, up)
    h0 = beam.section.h0 or line.length * model_units.length
    ends = [beam_end(mark, h0, shear, 1.0) for mark in (beam, beam.right or beam)]
    middle = [beam_end(beam.middle, h0, shear, 1.0)] if beam.middle else []
    rigidity = model_units.rigidity(Rigidity.of_beam(beam, in_range("stiffness_factor", stiffness_factor, 0.01, 20)))
    EI = rigidity.EI_y
    if axes.in_space:
        rigidity = replace(rigidity, EI_y=rigidity.EI_z, EI_z=EI)
    first, last = (in_element(beam_moment_limits(end), top, model_units, model_units.moment) for end in ends)
    hinges = ElementLimits(EventName.YIELD, on_shear=False, ends=(first, last))
    first, last = (in_element(beam_shear_limits([end, *middle]), top, model_units, model_units.force) for end in ends)
    caps = ElementLimits(EventName.SHEAR, on_shear=True, ends=(first, last))

    K0 = 6 * EI / line.length
    cracks = [
        cracks_of(end.section, end.hinge, 0.0, K0, top, model_units, beam=True) if cracking else [] for end in ends
    ]
    links_in_all = sum(len(each) for each in hinges.ends + caps.ends) + sum(len(each) for each in cracks)
    springs = 1 + links_in_all / 2  # at each end, with the link to the node

    def make(model: Model) -> BuiltMember:
        drop = SPACING * line.length if axes.in_space else 0.0  # which keeps the nodes clear of the floor
        links = replace(Links.sized(model, axes, rigidity.EA, EI, line.length, springs), drop=drop)
        chains = [
            [*links.plain_hinge(hinge), *links.cap(cap), *map(links.crack, own)]
            for hinge, cap, own in zip(hinges.ends, caps.ends, cracks)
        ]
        return add_member(links, rigidity, *line.ends((chains[0], chains[1]), -drop * axes.z if drop else 0.0))

    built, model = build(ops, name, model_units, make, line)
    added = remember(ops, name, built.element, line.nodes, model, [hinges, caps])
    tell(added, _notes(beam, ends + middle))
    if axes.in_space:
        added.up_assumed = up is None
        added.sideways_strength = max(end.scale for end in hinges.ends) * beam.section.b / beam.section.D
    settle_guesses(ops)
    tell_of_neighbours(ops, added)
    return added.element


def _notes(beam: Beam, sections: list[SectionStrengths]) -> list[Note]:
    notes = [each for end in sections for each in end.notes]
    if beam.middle:
        notes.append(note("beam_midspan", beam.section.name))
    if beam.slab and beam.slab.t:
        notes.append(note("beam_without_slab", beam.section.name))
    return notes


def _axes_and_top(line: MemberAxis, up: Sequence[float] | None) -> tuple[Axes, str]:
    """The element's axes, and the local direction that the beam's top looks."""
    if line.in_space:
        z = line.across("up", (0, 0, 1) if up is None else up)
        return Axes(line.direction, np.cross(z, line.direction), in_space=True), "+z"
    if up is not None:
        raise InputError("up is for 3D models, so it would not be used here. Leave it out.")
    axes = line.plane_axes()
    if abs(axes.y[1]) < 0.01:
        raise InputError(
            "The beam from node {nodes} to node {nodes2} is upright. Use add_column.",
            nodes=line.nodes[0],
            nodes2=line.nodes[1],
        )
    return axes, "+y" if axes.y[1] > 0 else "-y"
