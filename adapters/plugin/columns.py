"""Add a column with our hinges and cap, or of fibres, to the user's own OpenSeesPy model."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from pushover_mn.errors import InputError
from pushover_mn.model.members.lone_members import (
    Accuracy,
    Rigidity,
    ShearLimits,
    column_notes,
    hinge_limits,
    shear_limits,
    strength_of,
    within_reach,
)
from pushover_mn.notes import Note, note
from pushover_mn.sections import Section
from pushover_mn.solver.history import EventName
from pushover_mn.strength.column import require_shear_method
from pushover_mn.strength.curves.fitting import Range
from pushover_mn.strength.shear.methods import DEFAULT_SHEAR

from ..inputs.schedules.sources import in_range, one_section, point_count
from ..opensees.commands import Model, Tag, Units
from ..opensees.members.fibre_column import add_fibre_element
from ..opensees.members.hinged_member import TRANSFORMATIONS, BuiltMember, LinkSeries, add_member, rigid_zone
from ..opensees.members.links import Axes, Crack, Links, rounding_for
from ..opensees.members.member_limits import checked_loss, cracks_of, in_element
from .added import Added, AddedColumn, CantileverCap, ElementLimits, UserJoints, remember, settle_guesses, tell
from .placing import MemberAxis, build, line_between


def add_column(
    ops: Any,
    section: Section,
    bottom: int,
    top: int,
    *,
    units: str,
    axis: str = "X",
    method: str = "multilayer",
    points: int | str = 16,
    shear: str = DEFAULT_SHEAR,
    rigid_zones: tuple[float, float] = (0.0, 0.0),
    stiffness_factor: float = 1.0,
    transformation: str = "Linear",
    model: str = "hinge",
    cantilever: bool | None = None,
    cracking: bool = False,
    axial: float | None = None,
    x_axis: Sequence[float] | None = None,
    loss: float | None = None,
    N_range: tuple[float, float] | None = None,
) -> int:
    """Put a column between two nodes of a 2D or 3D model, and return the tag of the element between its hinges.

    ``units`` are the model's, such as "kN-m"; ``rigid_zones``, ``axial`` and ``N_range`` are in them.
    In 2D the column bends along ``axis``, on a polygon of ``points``, and the section's + face is on the right, looking
    from ``bottom`` to ``top``. In 3D the section's X lies along ``x_axis`` (global X), and the hinge loses at most
    ``loss`` of the strength (0.03) while N is within ``N_range``.
    Where the section has no h0, the length between the hinges serves, or twice that for a ``cantilever``. If that is
    not said, a column is one while nothing holds one of its ends against turning.
    ``cracking`` needs ``axial``, the long-term compression. ``model="fibre"`` is for cyclic and dynamic work.
    """
    model_units, section = Units.named(units), one_section(section)
    line = line_between(ops, section.name, (bottom, top), rigid_zones, model_units)
    _one_of("transformation", transformation, TRANSFORMATIONS)
    _one_of("model", model, ("hinge", "fibre"))
    require_shear_method(shear)
    _one_of("axis", axis, ("X", "Y"))
    if cracking != (axial is not None):
        raise InputError("cracking and axial go together: the cracking moment is that at the long-term axial force.")
    if line.in_space:
        _refuse("is for 2D models", axis=axis != "X", method=method != "multilayer", points=points != 16)
        section.about("Y")  # refuses a section that is known along X alone
        axes = Axes(line.direction, line.across("x_axis", (1, 0, 0) if x_axis is None else x_axis), in_space=True)
    else:
        _refuse("is for 3D models", x_axis=x_axis is not None, loss=loss is not None)
        axes = line.plane_axes()
    if model == "fibre":
        fitted = {"method": method != "multilayer", "points": points != 16, "loss": loss is not None}
        _refuse(
            "is for hinges", **fitted, N_range=bool(N_range), cracking=cracking, stiffness_factor=stiffness_factor != 1
        )
    column = AddedColumn(
        section=section,
        axis=axis,
        face="+y" if line.in_space else "-y",
        accuracy=Accuracy(
            shear,
            method,
            point_count(points),
            checked_loss(loss) if line.in_space else None,
            _range(N_range, model_units),
        ),
        length=line.length * model_units.length,
        cantilever=cantilever,
        hinged=model == "hinge",
    )
    factor = in_range("stiffness_factor", stiffness_factor, 0.01, 20)
    placed = _Placed(ops, column, line, axes, model_units, factor, transformation)
    added = placed.with_hinges(axial) if column.hinged else placed.of_fibres()
    added.column = column
    settle_guesses(ops)
    return added.element


def _one_of(name: str, given: str, choices: tuple[str, ...]) -> None:
    if given not in choices:
        raise InputError(f"Unknown {name} '{given}'. Use one of: {', '.join(choices)}.")


def _refuse(reason: str, **given: bool) -> None:
    if names := [name for name, is_given in given.items() if is_given]:
        raise InputError(*(f"{name} {reason}, so it would not be used here. Leave it out." for name in names))


def _range(given: tuple[float, float] | None, units: Units) -> Range | None:
    if given is None:
        return None
    if np.shape(given) != (2,) or not in_range("N_range", given[0]) < in_range("N_range", given[1]):
        raise InputError(f"N_range is {given}. Give the least and the greatest axial force, compression positive.")
    return given[0] * units.force, given[1] * units.force


@dataclass(frozen=True, eq=False)
class _Placed:
    ops: Any
    column: AddedColumn
    line: MemberAxis
    axes: Axes
    units: Units
    stiffness_factor: float
    transformation: str

    @cached_property
    def section(self) -> Section:
        return self.column.section.about(self.column.axis)

    @cached_property
    def rigidity(self) -> Rigidity:
        return self.units.rigidity(Rigidity.of(self.section, self.stiffness_factor))

    def links(self, model: Model, springs: float) -> Links:
        EI = max(self.rigidity.EI_y, self.rigidity.EI_z if self.axes.in_space else 0.0)
        return Links.sized(
            model, self.axes, self.rigidity.EA, EI, self.line.length, springs, rounding_for(self.column.accuracy)
        )

    def of_fibres(self) -> Added:
        def make(model: Model) -> Tag:
            start, finish = self.line.ends(((), ()))
            i, j = (model.node(end.hinge) if end.zone else end.node for end in (start, finish))
            for end, nodes in ((start, (start.node, i)), (finish, (j, finish.node))):
                if end.zone:
                    rigid_zone(self.links(model, 1), self.rigidity, end, self.transformation)(*nodes)
            return add_fibre_element(model, self.section, self.axes, self.transformation, i, j)

        element, model = build(self.ops, self.section.name, self.units, make)
        added = remember(self.ops, self.section.name, element, self.line.nodes, model, [])
        tell(added, [note("fibre_no_cap", self.section.name)])
        return added

    def with_hinges(self, axial: float | None) -> Added:
        column, units = self.column, self.units
        hinge = in_element(hinge_limits(self.section, column.accuracy), column.face, units, units.moment)
        said = (bool(column.cantilever),) * len(column.accuracy.axes)
        free = self.free_axes(UserJoints(self.ops)) if column.cantilever is None else said
        cap = self.cap(said)
        lower_cap = self.cap(free) if free != said and not self.section.h0 else ShearLimits()
        cracks = [] if axial is None else self.cracks(axial)
        springs = 1 + len(hinge) + len(cracks) + len(cap.both) / 2  # at each end, with the link to the node

        def make(model: Model) -> BuiltMember:
            links = self.links(model, springs)
            at_an_end = links.hinge(hinge) + [links.crack(crack) for crack in cracks]
            start, finish = self.line.ends((at_an_end, at_an_end))
            slips, spare = links.cap(cap.both), links.cap(lower_cap.both)
            return add_member(links, self.rigidity, start, finish, self.transformation, slips, spare)

        built, model = build(self.ops, self.section.name, units, make)
        limits = [ElementLimits(EventName.YIELD, on_shear=False, ends=(hinge, hinge)), *_limits_of(cap)]
        added = remember(self.ops, self.section.name, built.element, self.line.nodes, model, limits)
        if built.removable.nodes:
            added.guess = CantileverCap(
                limits=_limits_of(lower_cap),
                free_now=lambda joints: self.free_axes(joints, [added.element]),
                bypass=lambda: self.bypass(added, built.removable, springs),
            )
        tell(added, self.notes(free, said))
        return added

    def free_axes(self, joints: UserJoints, own: Sequence[int] = ()) -> tuple[bool, ...]:
        """The axes of the section, each true if an end turns freely as the column bends along it."""
        turning = [self.axes.z, self.axes.y][: len(self.column.accuracy.axes)]
        return tuple(any(joints.turns_freely(node, about, own) for node in self.line.nodes) for about in turning)

    def heights(self, single: tuple[bool, ...]) -> tuple[float, ...]:
        length = round(self.column.length, 6)
        return tuple(self.section.h0 or (2 * length if each else length) for each in single)

    def cap(self, single: tuple[bool, ...]) -> ShearLimits:
        column, units = self.column, self.units
        whole = shear_limits(self.section, self.heights(single), column.accuracy)
        near = within_reach(whole, self.section, column.length, column.accuracy)
        return ShearLimits(
            *(in_element(each, column.face, units, units.force) for each in (near.failure, near.bending))
        )

    def cracks(self, axial: float) -> list[Crack]:
        column, found = self.column, []
        (h0,) = self.heights((bool(column.cantilever),))
        planes = zip(column.accuracy.axes, (column.face, "+z"), (self.rigidity.EI_y, self.rigidity.EI_z))
        for axis, face, EI in planes:
            strength = strength_of(self.section, axis, h0, column.accuracy)
            low, high = (N / self.units.force for N in (strength.hinge.N_min, strength.hinge.N_max))
            N = in_range("axial", axial, low, high, self.units.name.partition("-")[0]) * self.units.force
            K0 = (3 if column.cantilever else 6) * EI / self.line.length
            found += cracks_of(strength.section, strength.hinge, N, K0, face, self.units)
        return found

    def bypass(self, added: Added, chain: LinkSeries, springs: float) -> None:
        """Put one stiff link in the place of a chain."""
        for element in chain.elements:
            self.ops.remove("element", element)
        for node in chain.nodes[:-1]:
            self.ops.remove("node", node)
        ends = chain.first, chain.last
        tag, _ = build(self.ops, added.name, self.units, lambda model: self.links(model, springs).rigid_but({})(*ends))
        added.own_nodes -= set(chain.nodes[:-1])
        added.own_elements = added.own_elements - set(chain.elements) | {int(str(tag))}

    def notes(self, free: tuple[bool, ...], said: tuple[bool, ...]) -> list[Note]:
        section, accuracy, length = self.section, self.column.accuracy, self.column.length
        strength = strength_of(section, "X", self.heights(said)[0], accuracy)
        notes = column_notes(section, self.heights(said)[0], accuracy)
        if strength.cap and free != said and not section.h0:
            notes.append(note("taken_as_cantilever", section.name))
        if strength.cap and section.h0 and any(free) and section.h0 < 1.98 * length:
            notes.append(note("cantilever_h0", section.name, section.h0, 2 * length))
        if strength.cap and section.h0 and section.h0 < 0.98 * length:
            notes.append(note("hinges_beyond_h0", section.name, section.h0, length))
        return notes


def _limits_of(cap: ShearLimits) -> list[ElementLimits]:
    parts = {EventName.SHEAR: cap.failure, EventName.YIELD: cap.bending}
    return [ElementLimits(event, on_shear=True, ends=(facets,)) for event, facets in parts.items() if len(facets)]
