"""The members that ``add_column`` and ``add_beam`` have put into the model, for ``Monitor`` and ``push`` to check."""

import math
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from pushover_mn.errors import Message
from pushover_mn.model.members.lone_members import Accuracy
from pushover_mn.notes import Note
from pushover_mn.numerics import Array
from pushover_mn.sections import Section
from pushover_mn.solver.history import EventName
from pushover_mn.strength.surfaces.polytope import Facets

from ..locale.messages import show
from ..opensees.commands import Model, Tag, Units
from .forces import LocalForces

# A spring rounds into its limit. It counts as yielding from this far inside, as a share of the peak strength.
YIELDING = 0.005
# An element within 30° of an axis holds a node against turning about it by torsion alone, which does not count.
_ALONG = math.cos(math.radians(30))


@dataclass(frozen=True, eq=False)
class ElementLimits:
    """Limits in an element's local axes and the model's units."""

    event: EventName  # that reaching one of them is
    on_shear: bool  # else on the moments
    ends: tuple[Facets, ...]  # one for each end, or one at the start that stands for both
    margin: float = YIELDING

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


@dataclass(eq=False)
class Added:
    name: str
    element: int
    element_nodes: list[int]
    ends: tuple[int, int]  # the user's nodes
    units: Units
    limits: list[ElementLimits]
    own_nodes: set[Tag]
    own_elements: set[Tag]
    column: AddedColumn | None = None
    # While it has a cantilever's lower cap: lift that where its ends are now held, and say whether all of it is gone.
    settle_cap: Callable[["UserJoints"], bool] | None = None
    up_assumed: bool = False  # of a beam in space
    sideways_strength: float = math.inf  # of a beam in space: about the most that it could take where it has no hinge
    notes: frozenset[Note] = frozenset()

    @property
    def title(self) -> str:
        return Message("{name} between nodes {ends} and {ends2}", name=self.name, ends=self.ends[0], ends2=self.ends[1])


# OpenSees has one global model, so this is global too. By the tag that was returned.
_added: dict[int, Added] = {}
definitions: dict[Hashable, int] = {}  # their materials and sections, which the next member may share


def remember(
    ops: Any, name: str, element: Any, ends: tuple[int, int], model: Model, limits: list[ElementLimits]
) -> Added:
    def tags(command: str, place: int) -> set[Tag]:
        return {int(str(each[place])) for each in model.commands if each[0] == command}

    nodes, elements = tags("node", 1), tags("element", 2)
    _added[element] = Added(name, element, ops.eleNodes(element), ends, model.units, limits, nodes, elements)
    return _added[element]


def tell(member: Added, notes: list[Note]) -> None:
    """Show those of a member's notes that no other member of the model has shown."""
    told = frozenset[Note]().union(*(other.notes for other in _added.values()))
    show(each for each in notes if each not in told)
    member.notes |= frozenset(notes)


def added_members(ops: Any) -> dict[int, Added]:
    """Our members that are still in the model, after any wipe or removal."""
    present = set(ops.getEleTags())
    for tag, member in list(_added.items()):
        if tag not in present or ops.eleNodes(tag) != member.element_nodes:
            del _added[tag]
    if not _added:
        definitions.clear()
    return _added


class UserJoints:
    """The elements that meet at each of the user's nodes. A member of ours counts as its one element."""

    def __init__(self, ops: Any) -> None:
        self._ops, self._members = ops, added_members(ops)
        self._elements: dict[int, list[int]] = {}
        ours = set[Tag]().union(*(member.own_elements for member in self._members.values()))
        for element in [*(set(ops.getEleTags()) - ours), *self._members]:
            for node in self.nodes_of(element):
                self._elements.setdefault(node, []).append(element)

    def nodes_of(self, element: int) -> list[int]:
        return list(self._members[element].ends if element in self._members else self._ops.eleNodes(element))

    def others(self, node: int, own: Iterable[int] = ()) -> list[int]:
        return [element for element in self._elements.get(node, []) if element not in own]

    def direction(self, element: int) -> Array:
        """The unit vector along an element; zero if it has no length."""
        start, finish = (np.array(self._ops.nodeCoord(node)) for node in self.nodes_of(element)[:2])
        return (finish - start) / (np.linalg.norm(finish - start) or 1.0)

    def _holds(self, element: int, about: Array) -> bool:
        if len(self.nodes_of(element)) != 2:
            return True
        kind, along = self._ops.eleType(element), self.direction(element)
        return "Truss" not in kind and not ("Beam" in kind and abs(along @ about[: len(along)]) > _ALONG)

    def tied_freedoms(self, node: int) -> set[int]:
        """The freedoms that are fixed, or tied to another node."""
        ops = self._ops
        return {*ops.getFixedDOFs(node), *ops.getConstrainedDOFs(node), *ops.getRetainedDOFs(node)}

    def turns_freely(self, node: int, about: Array, own: Iterable[int] = ()) -> bool:
        """Whether nothing but the elements ``own`` holds the node against turning about this direction in space."""
        if any(self._holds(element, about) for element in self.others(node, own)):
            return False
        rotations = {4: about[0], 5: about[1], 6: about[2]} if len(self._ops.nodeCoord(node)) == 3 else {3: 1.0}
        tied = self.tied_freedoms(node)
        return any(abs(share) > 0.5 and freedom not in tied for freedom, share in rotations.items())


def settle_guesses(ops: Any, joints: UserJoints | None = None) -> None:
    """Take the cantilever's cap off each column whose ends have since been held."""
    for member in list(added_members(ops).values()):
        if member.settle_cap:
            joints = joints or UserJoints(ops)
            if member.settle_cap(joints):
                member.settle_cap = None
