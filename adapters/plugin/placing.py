"""A member's place in the user's model, and the running of its commands there."""

import itertools
import math
from collections import ChainMap
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np

from pushover_mn.errors import InputError
from pushover_mn.numerics import Array

from ..inputs.schedules.sources import in_range
from ..opensees.commands import Argument, Model, Tag, Units
from ..opensees.members.hinged_member import HAIR, MemberEnd
from ..opensees.members.links import Axes, Link
from ..opensees.runtime import execute
from ..opensees.sparse_general import guard
from .added import added_members, definitions
from .slips import refuse_used_inner_nodes

T = TypeVar("T")

FIRST_TAG = 1_000_000_000
# OpenSees cannot list its materials and sections. Ours take tags far above any usual ones, and move on if one is taken.
_BLOCK = 1000
_definition_tags = itertools.count(1_500_000_000, _BLOCK)
_TRIES = 5
_SHORTEST_ZONE = 1e-4  # share of the length; a shorter one is no zone
SHORTEST, LONGEST = 50, 100_000  # mm between hinges


@dataclass(frozen=True, eq=False)
class MemberAxis:
    """A member's line between two of the user's nodes, in the model's units."""

    nodes: tuple[int, int]
    start: Array
    finish: Array
    zones: tuple[float, float]

    @property
    def in_space(self) -> bool:
        return len(self.start) == 3

    @property
    def distance(self) -> float:
        return float(np.linalg.norm(self.finish - self.start))

    @property
    def length(self) -> float:
        """The length between the hinges."""
        return self.distance - sum(self.zones)

    @property
    def direction(self) -> Array:
        return (self.finish - self.start) / self.distance

    @property
    def hinges(self) -> tuple[Array, Array]:
        return self.start + self.zones[0] * self.direction, self.finish - self.zones[1] * self.direction

    def plane_axes(self) -> Axes:
        c, s = self.direction
        return Axes(np.array([c, s, 0.0]), np.array([-s, c, 0.0]), in_space=False)

    def across(self, name: str, vector: Sequence[float]) -> Array:
        """The unit vector at right angles to the line that lies nearest to this one."""
        if np.shape(vector) != (3,):
            raise InputError(
                "{name} is {vector}. Give a direction as three numbers, such as (0, 1, 0).", name=name, vector=vector
            )
        given = np.array([in_range(name, part) for part in vector])
        found = given - (given @ self.direction) * self.direction
        if np.linalg.norm(found) <= 0.01 * np.linalg.norm(given):
            raise InputError(
                "{name} is {tolist}, and the member from node {nodes} to node {nodes2} runs that way. "
                "Give as {name} a direction across the member.",
                name=name,
                tolist=tuple(given.tolist()),
                nodes=self.nodes[0],
                nodes2=self.nodes[1],
            )
        return found / np.linalg.norm(found)

    def ends(
        self, links: tuple[Sequence[Link], Sequence[Link]], shift: Array | float = 0.0
    ) -> tuple[MemberEnd, MemberEnd]:
        """The two ends, with their links' nodes ``shift`` away from the hinges."""
        hair = HAIR * self.distance
        first, last = (
            MemberEnd(node, (place + shift + hair).tolist(), zone, beside_node=True, links=own)
            for node, place, zone, own in zip(self.nodes, self.hinges, self.zones, links)
        )
        return first, last


def line_between(ops: Any, name: str, nodes: tuple[int, int], rigid_zones: Sequence[float], units: Units) -> MemberAxis:
    if np.shape(rigid_zones) != (2,):
        raise InputError(
            "rigid_zones is {rigid_zones}. Give two lengths: at the first node, and at the second.",
            rigid_zones=rigid_zones,
        )
    known = set(ops.getNodeTags())
    for node in nodes:
        if node not in known:
            raise InputError("Node {node} is not in the model. Define it before the member.", node=node)
        if (len(ops.nodeCoord(int(node))), len(ops.nodeDisp(int(node)))) not in ((2, 3), (3, 6)):
            raise InputError(
                "Node {node}: a member needs a model with -ndm 2 -ndf 3, or with -ndm 3 -ndf 6.", node=node
            )
    first, last = (int(node) for node in nodes)
    start, finish = np.array(ops.nodeCoord(first)), np.array(ops.nodeCoord(last))
    if (*ops.getNDM(), *ops.getNDF()) != (len(start), len(ops.nodeDisp(first))):
        raise InputError(
            "{name}: the last model command does not suit node {first}. Call model again as for it.",
            name=name,
            first=first,
        )
    distance = float(np.linalg.norm(finish - start))
    a, b = (in_range("rigid_zones", zone, 0, distance) for zone in rigid_zones)
    a, b = (zone if zone > _SHORTEST_ZONE * distance else 0.0 for zone in (a, b))
    length = (distance - a - b) * units.length
    if not SHORTEST <= length <= LONGEST:
        raise InputError(
            "{name}: its hinges would be {length:g} mm apart. Check the nodes, and that units is right.",
            name=name,
            length=length,
        )
    return MemberAxis((first, last), start, finish, (a, b))


def build(ops: Any, name: str, units: Units, make: Callable[[Model], T], line: MemberAxis) -> tuple[T, Model]:
    """Have ``make`` fill a list of commands with free tags, and run them."""
    guard(ops, before_eigen=lambda: refuse_used_inner_nodes(ops, added_members(ops).values()))
    added_members(ops)  # forgets a wiped model, before its tags are used again
    for _ in range(_TRIES):
        model = Model(units, next(_definition_tags))
        model.node_tags, model.element_tags = _free_tags(ops.getNodeTags()), _free_tags(ops.getEleTags())
        new: dict[Hashable, int] = {}
        model.defined = ChainMap(new, definitions)
        made = make(model)
        for _ in range(len(model.definitions) // _BLOCK):
            next(_definition_tags)
        try:
            execute(ops, model.definitions)
        except ops.OpenSeesError:
            continue
        definitions.update(new)
        nodes = [command for command in model.commands if command[0] == "node"]
        execute(ops, nodes)
        _move_with_ends(ops, line, [tag for _, tag, *_ in nodes])
        execute(ops, (command for command in model.commands if command[0] != "node"))
        return made, model
    raise InputError(
        "{name}: OpenSees refused its definitions. Keep your material and section tags below 1.5e9.", name=name
    )


def _move_with_ends(ops: Any, line: MemberAxis, nodes: list[Argument]) -> None:
    """Move new nodes as one body with their end of the member, so that it starts free of force."""
    moved = [ops.nodeDisp(node) for node in line.nodes]
    if not np.any(moved):
        return
    for node in nodes:
        nearer = np.argmin([math.dist(ops.nodeCoord(node), hinge) for hinge in line.hinges])
        displacements = np.array(moved[nearer])
        if line.in_space:
            displacements[:3] += np.cross(displacements[3:], ops.nodeCoord(node) - (line.start, line.finish)[nearer])
        for freedom, displacement in enumerate(displacements.tolist(), 1):
            ops.setNodeDisp(node, freedom, displacement, "-commit")


def _free_tags(taken: list[int]) -> Iterator[Tag]:
    """Tags that are not taken, counting down, so that the caller can go on numbering upwards from anywhere."""
    return itertools.filterfalse(set(taken).__contains__, range(FIRST_TAG, 0, -1))
