"""The members that ``add_column`` and ``add_beam`` have put into the model, for ``Monitor`` and ``push`` to check."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from pushover_mn.errors import AnalysisError, InputError
from pushover_mn.model.members.lone_members import Accuracy
from pushover_mn.notes import Note
from pushover_mn.numerics import Array
from pushover_mn.sections import Section
from pushover_mn.solver.history import EventName
from pushover_mn.strength.surfaces.polytope import Facets

from ..locale.messages import show
from ..opensees.commands import Model, Units
from .forces import LocalForces, local_forces

# A spring rounds into its limit. It counts as yielding from this far inside, as a share of the peak strength.
YIELDING = 0.005
# Hardening takes a spring this far outside its limit only at a rotation beyond any that a member survives.
_OUTSIDE = 0.01


@dataclass(frozen=True, eq=False)
class ElementLimits:
    """Limits in an element's local axes and the model's units."""

    event: EventName  # that reaching one of them is
    on_shear: bool  # else on the moments
    ends: tuple[Facets, ...]  # one for each end, or one at the start that stands for both

    def excess(self, forces: LocalForces) -> Array:
        """Each end's greatest excess over a limit, as a share of the peak strength. Negative inside."""
        states = np.column_stack([forces.N, forces.Q if self.on_shear else forces.M])
        passed = ((facets.normals @ state - facets.limits) / facets.scale for facets, state in zip(self.ends, states))
        return np.resize([each.max(initial=-np.inf) for each in passed], len(states))


@dataclass(frozen=True, eq=False)
class AddedColumn:
    """The section and settings that a column was added with."""

    section: Section  # as it was given
    axis: str
    face: str  # the local direction that the + face along ``axis`` looks
    accuracy: Accuracy
    length: float  # between the hinges, in mm
    cantilever: bool | None  # as the user said
    hinged: bool


@dataclass(frozen=True, eq=False)
class CantileverCap:
    """The lower cap of a column that looked like a cantilever when it was added."""

    limits: list[ElementLimits]
    free_now: Callable[["UserJoints"], tuple[bool, ...]]  # for each axis of the section
    bypass: Callable[[], None]


@dataclass(eq=False)
class Added:
    name: str
    element: int
    element_nodes: list[int]
    ends: tuple[int, int]  # the user's nodes
    units: Units
    limits: list[ElementLimits]
    own_nodes: set[int]
    own_elements: set[int]
    column: AddedColumn | None = None
    guess: CantileverCap | None = None
    notes: frozenset[Note] = frozenset()

    @property
    def all_limits(self) -> list[ElementLimits]:
        return self.limits + (self.guess.limits if self.guess else [])

    @property
    def title(self) -> str:
        return f"{self.name} between nodes {self.ends[0]} and {self.ends[1]}"


# OpenSees has one global model, so this is global too. By the tag that was returned.
_added: dict[int, Added] = {}


def remember(
    ops: Any, name: str, element: Any, ends: tuple[int, int], model: Model, limits: list[ElementLimits]
) -> Added:
    def tags(command: str, place: int) -> set[int]:
        return {int(str(each[place])) for each in model.commands if each[0] == command}

    nodes, elements = tags("node", 1), tags("element", 2)
    _added[element] = Added(name, element, ops.eleNodes(element), ends, model.units, limits, nodes, elements)
    return _added[element]


def tell(member: Added, notes: list[Note]) -> None:
    """Show those of a member's notes that no other member of the model has shown."""
    told = frozenset[Note]().union(*(other.notes for other in _added.values()))
    show(each for each in notes if each not in told)
    member.notes = frozenset(notes)


def added_members(ops: Any) -> dict[int, Added]:
    """Our members that are still in the model, after any wipe or removal."""
    present = set(ops.getEleTags())
    for tag, member in list(_added.items()):
        if tag not in present or ops.eleNodes(tag) != member.element_nodes:
            del _added[tag]
    return _added


class UserJoints:
    """The elements that meet at each of the user's nodes. A member of ours counts as its one element."""

    def __init__(self, ops: Any) -> None:
        self._ops, self._members = ops, added_members(ops)
        self._elements: dict[int, list[int]] = {}
        ours = set[int]().union(*(member.own_elements for member in self._members.values()))
        for element in [*(set(ops.getEleTags()) - ours), *self._members]:
            for node in self.nodes_of(element):
                self._elements.setdefault(node, []).append(element)

    def nodes_of(self, element: int) -> list[int]:
        return list(self._members[element].ends if element in self._members else self._ops.eleNodes(element))

    def others(self, node: int, own: Iterable[int] = ()) -> list[int]:
        return [element for element in self._elements.get(node, []) if element not in own]

    def tied_freedoms(self, node: int) -> set[int]:
        """The freedoms that are fixed, or tied to another node."""
        ops = self._ops
        return {*ops.getFixedDOFs(node), *ops.getConstrainedDOFs(node), *ops.getRetainedDOFs(node)}

    def turns_freely(self, node: int, about: Array, own: Iterable[int] = ()) -> bool:
        """Whether nothing but the elements ``own`` holds the node against turning about this direction in space."""
        if self.others(node, own):
            return False
        rotations = {4: about[0], 5: about[1], 6: about[2]} if len(self._ops.nodeCoord(node)) == 3 else {3: 1.0}
        tied = self.tied_freedoms(node)
        return any(abs(share) > 0.5 and freedom not in tied for freedom, share in rotations.items())


def settle_guesses(ops: Any, joints: UserJoints | None = None) -> None:
    """Take the cantilever's cap off each column whose ends have since been held."""
    guessed = [member for member in added_members(ops).values() if member.guess]
    if not guessed:
        return
    joints = joints or UserJoints(ops)
    for member in guessed:
        assert member.guess
        if not any(member.guess.free_now(joints)):
            member.guess.bypass()
            member.guess = None


def refuse_locked_hinges(ops: Any, members: Iterable[Added]) -> None:
    held = {*ops.getFixedNodes(), *ops.getConstrainedNodes()}
    for member in members:
        if locked := held & member.own_nodes:
            raise InputError(
                f"{member.title}: node {max(locked)} inside it is fixed or tied, which locks its hinge. Fix your own "
                "nodes by their tags, or before you add the member."
            )


def refuse_forces_outside(ops: Any, members: Iterable[Added]) -> None:
    for member in members:
        forces = local_forces(ops, member.element)
        for limits in member.all_limits:
            excess = float(limits.excess(forces).max())
            if not excess <= _OUTSIDE:
                raise AnalysisError(
                    f"{member.title}: its {'shear' if limits.on_shear else 'moment'} lies {excess:.0%} outside its "
                    f"strength, at N = {forces.N[0] * member.units.force / 1e3:.0f} kN. Either the load is more than "
                    "it can carry, or the step was accepted out of equilibrium: use Newton and a tighter test, or push."
                )
