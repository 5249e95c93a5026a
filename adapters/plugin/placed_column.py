"""A column between two of the user's nodes: its limits there, and the elements that hold it to them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from pushover_mn.model.members.lone_members import (
    Rigidity,
    ShearLimits,
    chain_notes,
    column_notes,
    hinge_limits,
    shear_limits,
    strength_of,
    within_reach,
)
from pushover_mn.model.members.small_column import MOST_LOSS, ColumnFitter, Springs
from pushover_mn.notes import Note, note
from pushover_mn.sections import Section
from pushover_mn.solver.history import EventName
from pushover_mn.strength.surfaces.polytope import Facets

from ..inputs.schedules.sources import in_range
from ..opensees.commands import Model, Tag, Units
from ..opensees.members.fibre_column import add_fibre_element
from ..opensees.members.hinged_member import BuiltMember, LinkSeries, add_member, add_series, rigid_zone
from ..opensees.members.links import Axes, Crack, Links, rounding_for
from ..opensees.members.member_limits import cracks_of, in_element, springs_of
from ..opensees.members.small_column import SmallColumn, most_sections
from .added import YIELDING, Added, AddedColumn, ElementLimits, UserJoints, remember, tell
from .placing import MemberAxis, build

Free = tuple[bool, ...]  # for each axis of the section, whether the column bends along it as a cantilever
# Fitted sections near their limits slowly. They count as yielding from this far inside, as a share of the peak.
_FITTED_YIELDING = 0.025


@dataclass(frozen=True, eq=False)
class PlacedColumn:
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

        element, model = build(self.ops, self.section.name, self.units, make, self.line)
        added = remember(self.ops, self.section.name, element, self.line.nodes, model, [])
        tell(added, [note("fibre_no_cap", self.section.name)])
        return added

    def with_hinges(self, axial: float | None, small: bool, loss: float | None) -> Added:
        column, section = self.column, self.section
        hinge_limits(section, column.accuracy)  # refuses a section that its own prestress breaks
        said = (bool(column.cantilever),) * len(column.accuracy.axes)
        free = self.free_axes(UserJoints(self.ops)) if column.cantilever is None else said
        taken = said if section.h0 else free
        cracks = [] if axial is None else self.cracks(axial)
        room = most_sections(self.transformation, self.line.zones)
        fitter = ColumnFitter(section, column.accuracy, column.length, room, loss or MOST_LOSS)
        lossy = fitter.refusal(self.heights(taken)) if small and loss else []
        recipe = _Fitted(self, fitter, cracks, taken) if small and not lossy else _Chain(self, cracks, taken, said)
        built, model = build(self.ops, section.name, self.units, recipe.add, self.line)
        added = remember(self.ops, section.name, built.element, self.line.nodes, model, recipe.limits(taken))
        series = built.removable

        def settle(joints: UserJoints) -> bool:
            nonlocal taken, series
            still = tuple(was and now for was, now in zip(taken, self.free_axes(joints, [added.element])))
            if still != taken:
                taken, series = still, self.replace_cap(added, series, recipe, still)
                added.limits = recipe.limits(still)
                tell(added, recipe.losses(still))
            return not any(still)

        if taken != said and series.nodes:
            added.settle_cap = settle
        tell(added, self.notes(free, said) + lossy + recipe.losses(taken))
        return added

    def replace_cap(self, added: Added, old: LinkSeries, recipe: "_Fitted | _Chain", free: Free) -> LinkSeries:
        for element in old.elements:
            self.ops.remove("element", element)
        for node in old.nodes[:-1]:
            self.ops.remove("node", node)
        new, _ = build(self.ops, added.name, self.units, lambda model: recipe.add_cap(model, old, free), self.line)
        added.own_nodes = added.own_nodes - set(old.nodes) | set(new.nodes)
        added.own_elements = added.own_elements - set(old.elements) | set(new.elements)
        return new

    def in_element(self, hinge: Facets, cap: ShearLimits) -> tuple[Facets, ShearLimits]:
        face, units = self.column.face, self.units
        failure, bending = (in_element(each, face, units, units.force) for each in (cap.failure, cap.bending))
        return in_element(hinge, face, units, units.moment), ShearLimits(failure, bending)

    def free_axes(self, joints: UserJoints, own: Sequence[int] = ()) -> Free:
        """The axes of the section, each true if an end turns freely as the column bends along it."""
        turning = [self.axes.z, self.axes.y][: len(self.column.accuracy.axes)]
        return tuple(any(joints.turns_freely(node, about, own) for node in self.line.nodes) for about in turning)

    def heights(self, single: Free) -> tuple[float, ...]:
        length = self.column.length
        return tuple(self.section.h0 or (2 * length if each else length) for each in single)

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

    def notes(self, free: Free, said: Free) -> list[Note]:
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


class _Chain:
    """A spring for each limit. A cantilever's lower cap stands in series with the other, and can be taken out."""

    def __init__(self, placed: PlacedColumn, cracks: list[Crack], free: Free, said: Free) -> None:
        self.placed, self.cracks, self.free, self.said = placed, cracks, free, said
        self.hinge, self.cap = self._facets(said)
        self.springs = 1 + len(self.hinge) + len(cracks) + len(self.cap.both) / 2  # at each end, with the node's link

    def _facets(self, free: Free) -> tuple[Facets, ShearLimits]:
        section, column = self.placed.section, self.placed.column
        whole = shear_limits(section, self.placed.heights(free), column.accuracy)
        near = within_reach(whole, section, column.length, column.accuracy)
        return self.placed.in_element(hinge_limits(section, column.accuracy), near)

    def _lower_cap(self, free: Free) -> ShearLimits:
        return ShearLimits() if free == self.said else self._facets(free)[1]

    def limits(self, free: Free) -> list[ElementLimits]:
        return _limits(self.hinge, [self.cap, self._lower_cap(free)], YIELDING)

    def losses(self, free: Free) -> list[Note]:
        return chain_notes(self.placed.section, self.placed.column.accuracy)

    def add(self, model: Model) -> BuiltMember:
        placed, links = self.placed, self.placed.links(model, self.springs)
        at_an_end = links.hinge(self.hinge) + [links.crack(crack) for crack in self.cracks]
        slips, lower = links.cap(self.cap.both), links.cap(self._lower_cap(self.free).both)
        ends = placed.line.ends((at_an_end, at_an_end))
        return add_member(links, placed.rigidity, *ends, placed.transformation, slips, lower)

    def add_cap(self, model: Model, old: LinkSeries, free: Free) -> LinkSeries:
        links, (start, _) = self.placed.links(model, self.springs), self.placed.line.ends(((), ()))
        slips = links.cap(self._lower_cap(free).both) or [links.rigid_but({})]
        return add_series(model, old.first, old.last, slips, start.hinge)


class _Fitted:
    """A few fitted sections."""

    def __init__(self, placed: PlacedColumn, fitter: ColumnFitter, cracks: list[Crack], free: Free) -> None:
        line = placed.line
        self.placed, self.fitter, self.cracks, self.hinge = placed, fitter, cracks, fitter.hinge()
        self.column = SmallColumn(
            placed.axes, placed.rigidity, line.nodes, *line.hinges, dict(zip(line.nodes, (line.start, line.finish)))
        )
        self.first_cap = self._cap_springs(free)

    def _cap_springs(self, free: Free) -> Springs:
        return springs_of(self.fitter.cap(self.placed.heights(free)).fit, self.placed.rigidity, self.placed.units, 1.0)

    def limits(self, free: Free) -> list[ElementLimits]:
        hinge, cap = self.placed.in_element(self.hinge.facets, self.fitter.cap(self.placed.heights(free)).limits)
        return _limits(hinge, [cap], _FITTED_YIELDING)

    def losses(self, free: Free) -> list[Note]:
        return self.fitter.losses(self.placed.heights(free))

    def add(self, model: Model) -> BuiltMember:
        hinge = springs_of(self.hinge, self.placed.rigidity, model.units, model.units.length)
        return self.column.add(model, hinge, self.first_cap, self.cracks, self.placed.transformation)

    def add_cap(self, model: Model, old: LinkSeries, free: Free) -> LinkSeries:
        """The elastic element has taken off the first cap's flexibility, so something as flexible must stay."""
        cap = self._cap_springs(free)
        return self.column.add_cap(model, old.first, old.last, cap if cap.sections else self.first_cap.never_yielding)


def _limits(hinge: Facets, caps: list[ShearLimits], margin: float) -> list[ElementLimits]:
    parts = [part for cap in caps for part in ((EventName.SHEAR, cap.failure), (EventName.YIELD, cap.bending))]
    on_shear = [ElementLimits(event, True, (facets,), margin) for event, facets in parts if len(facets)]
    return [ElementLimits(EventName.YIELD, False, (hinge, hinge), margin), *on_shear]
