"""An OpenSees model as data. The live run and every export format read the same list of commands."""

import itertools
from collections.abc import Callable, Hashable, Iterator, MutableMapping, Sequence
from dataclasses import dataclass, field

from pushover_mn.errors import InputError
from pushover_mn.model.members.lone_members import Rigidity

from .column_tables import ColumnTables

_FORCES = {
    "N": 1.0,
    "kN": 1e3,
    "MN": 1e6,
    "kgf": 9.80665,
    "tf": 9806.65,
    "lbf": 4.4482216152605,
    "kip": 4448.2216152605,
}
_LENGTHS = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4, "ft": 304.8}

COMMENT = "#"
LARGEST_TAG = 2_000_000_000


@dataclass(frozen=True)
class Variable:
    """A procedure's parameter, plus a whole number."""

    name: str
    plus: int = 0


Argument = int | float | str | Variable
Tag = int | Variable
# The name of an OpenSeesPy function and its arguments; or ("#", text), a comment that may hold any character.
Command = tuple[Argument, ...]


@dataclass(frozen=True)
class Procedure:
    """Commands that add a vertical column between two nodes.

    They use the variables ``bottom``, ``top`` and ``tag`` (the parameters), and ``x``, ``y_bottom`` and ``y_top``,
    which the writer takes from the nodes' coordinates.
    """

    name: str
    about: str
    commands: list[Command]
    tags: int  # how many it takes, from ``tag`` on
    distances: tuple[float, float]  # the least and the most that the nodes may be apart, to catch wrong units


@dataclass(frozen=True)
class MemberForces:
    """A member's basic forces (N, Mx at its two hinges, My at its two hinges, T), as sums over the running model."""

    name: str
    held: list[float]  # to start from, times the share of gravity applied
    terms: list[tuple[int, int, int, float]]  # add to a force, from an element's basicForce at an index, times a factor


@dataclass(frozen=True)
class Strengths:
    """Limits that some members share. For each row (limit, *factors), Σ factor·force − limit is the share passed."""

    what: str
    members: list[int]  # places in ``Push.members``
    forces: list[int]  # the basic forces that the factors are for
    rows: list[list[float]]


@dataclass(frozen=True)
class Push:
    """The analysis of a whole frame or building, after the commands of the model and its gravity loads."""

    solver: list[Command]
    lateral: list[Command]  # to run after gravity
    floors: list[int]  # for each floor from the bottom, a node whose first freedom, times ``sign``, is its sway
    heights: list[float]
    sign: int
    reference_load: float  # the base shear at a load factor of 1
    max_drift: float
    steps: int
    below: list[int] = field(default_factory=list)  # such a node under each of ``floors[1:]``, on the floor below it
    members: list[MemberForces] = field(default_factory=list)
    strengths: list[Strengths] = field(default_factory=list)  # the springs harden a little, so check these each step
    collapse: str = ""  # why the structure does not carry gravity, where that is known beforehand


@dataclass(frozen=True)
class Script:
    """A model, as an export format is given it."""

    header: list[str]
    commands: list[Command]
    procedures: list[Procedure] = field(default_factory=list)
    push: Push | None = None
    tables: ColumnTables | None = None  # a schedule's columns as breakpoints. In 3D there are no ``procedures``.


@dataclass(frozen=True)
class Units:
    """A model's units, as the N in one of its forces and the mm in one of its lengths."""

    name: str
    force: float
    length: float

    @classmethod
    def named(cls, name: str) -> "Units":
        force, _, length = name.partition("-")
        if force not in _FORCES or length not in _LENGTHS:
            raise InputError(
                "Unknown units '{name}'. Write force-length, such as kN-m, from {forces} and {lengths}.",
                name=name,
                forces=", ".join(_FORCES),
                lengths=", ".join(_LENGTHS),
            )
        return cls(name, _FORCES[force], _LENGTHS[length])

    def rigidity(self, rigidity: Rigidity) -> Rigidity:
        EI_y, EI_z, GJ = (each / (self.moment * self.length) for each in (rigidity.EI_y, rigidity.EI_z, rigidity.GJ))
        return Rigidity(rigidity.EA / self.force, EI_y, EI_z, GJ)

    @property
    def statement(self) -> str:
        return "Units: {} and {}. Rotations are in radians.".format(*self.name.split("-"))

    @property
    def moment(self) -> float:
        return self.force * self.length

    @property
    def stress(self) -> float:
        return self.force / self.length**2


class Model:
    """A list of commands, and their tags. ``definitions`` needs no node, so a procedure can leave it outside."""

    def __init__(self, units: Units, offset: int = 0) -> None:
        self.units = units
        self.definitions: list[Command] = []
        self.commands: list[Command] = []
        self.node_tags: Iterator[Tag] = itertools.count(offset + 1)
        self.element_tags: Iterator[Tag] = itertools.count(offset + 1)
        self._definition_tags = itertools.count(offset + 1)
        self.defined: MutableMapping[Hashable, int] = {}

    def define(self, command: str, kind: str, *arguments: Argument, parts: tuple[Command, ...] = ()) -> int:
        """A material, section or transformation, defined once however often it is asked for."""
        key = ((command, kind, *arguments), *parts)
        if key not in self.defined:
            self.defined[key] = tag = next(self._definition_tags)
            self.definitions += [(command, kind, tag, *arguments), *parts]
        return self.defined[key]

    def once(self, key: Hashable, define: Callable[[], int]) -> int:
        """A definition of many parts, which is not worked out again for the same key."""
        if key not in self.defined:
            self.defined[key] = define()
        return self.defined[key]

    def material(self, kind: str, *arguments: Argument) -> int:
        return self.define("uniaxialMaterial", kind, *arguments)

    def node(self, place: Sequence[float | Variable]) -> Tag:
        tag = next(self.node_tags)
        self.commands.append(("node", tag, *place))
        return tag

    def element(self, kind: str, *arguments: Argument) -> Tag:
        tag = next(self.element_tags)
        self.commands.append(("element", kind, tag, *arguments))
        return tag
