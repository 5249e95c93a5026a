"""Nodes, springs, bars and loads, given in space in N and mm, as the commands of a 3D model or of a 2D one in x and z.

A wrench is six numbers: a force, and its moment about a node.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from pushover_mn.numerics import Array

from ..commands import Argument, Command, Model, Units
from .chain import Knee

FREEDOMS = ALONG_X, ALONG_Y, ALONG_Z, ABOUT_X, ABOUT_Y, ABOUT_Z = range(6)
UP = np.array([0.0, 0.0, 1.0])
_IN_PLANE = (ALONG_X, ALONG_Z, ABOUT_Y)
_NEVER = 1e30  # the yield strain on a one-sided spring's other side
_LEAST_STRENGTH = 1.0  # N, so that a footing with no uplift strength starts elastic
_FARTHEST = 1e9  # mm. A force whose line lies farther off than this is a couple, but for rounding.

Vector = tuple[float, float, float]


@dataclass(frozen=True, eq=False)
class Acting:
    """A spring between two nodes at one place. A unit force in it pulls the first node by ``wrench``."""

    wrench: Sequence[float]
    stiffness: float
    knees: Sequence[Knee] = ()


@dataclass(frozen=True, eq=False)
class Footing:
    """A support's vertical spring, which yields under a push or a pull. A strength that is not stated is infinite."""

    stiffness: float
    bearing: float
    uplift: float
    hardening: float  # its stiffness beyond them


@dataclass(frozen=True, eq=False)
class Bar:
    """An elastic element that bends in one plane, between the ends of two rigid arms."""

    along: Array
    face: Array  # across it, in its plane
    arms: tuple[Array, Array]  # from its nodes
    EA: float = 0.0
    EI: float = 0.0
    GJ: float = 0.0
    transformation: str = "Linear"


class Space:
    def __init__(self, units: Units, offset: int, in_space: bool) -> None:
        self.model, self.units, self.in_space = Model(units, offset), units, in_space
        self.freedoms = FREEDOMS if in_space else _IN_PLANE
        self.squared_stiffness = 0.0  # of all springs along lines, in N/mm, which sets the forces' rounding
        self._loads: dict[int, Array] = defaultdict(lambda: np.zeros(len(FREEDOMS)))

    def node(self, place: Array, free: Iterable[int] = FREEDOMS) -> int:
        tag = next(self.model.node_tags)
        assert isinstance(tag, int)
        self.model.commands.append(("node", tag, *self._lengths(place)))
        fixed = [int(freedom not in free) for freedom in self.freedoms]
        if any(fixed):
            self.model.commands.append(("fix", tag, *fixed))
        return tag

    def element(self, kind: str, *arguments: Argument) -> int:
        tag = self.model.element(kind, *arguments)
        assert isinstance(tag, int)
        return tag

    def add_load(self, node: int, wrench: Array) -> None:
        self._loads[node] += wrench

    def take_loads(self) -> list[Command]:
        """The loads added since the last call."""
        scale = np.repeat([self.units.force, self.units.moment], 3)
        if not self.in_space:
            scale[ABOUT_Y] *= -1  # a 2D model turns from x towards z
        loads = {node: (wrench / scale)[list(self.freedoms)] for node, wrench in sorted(self._loads.items())}
        self._loads.clear()
        least = 1e-12 * max((np.abs(load).max() for load in loads.values()), default=0.0)
        loads = {node: np.where(np.abs(load) > least, load, 0.0) for node, load in loads.items()}
        return [("load", node, *load.tolist()) for node, load in loads.items() if load.any()]

    def side(self, bar: Bar) -> float:
        """+1 where the bar's face lies on its element's local +y side, and −1 on the other."""
        return 1.0 if self.in_space else float(bar.along[0] * bar.face[2] - bar.along[2] * bar.face[0])

    def bar(self, i: int, j: int, bar: Bar, end_springs: Sequence[int] = ()) -> int:
        """E and G are 1, so A, I and J are the rigidities. Only a 2D model takes rotation springs at the ends."""
        arms = [length for arm in bar.arms for length in self._lengths(arm)]
        offsets: tuple[Argument, ...] = ("-jntOffset", *arms) if any(arms) else ()
        unit = self.units.moment * self.units.length
        EA, EI, GJ = bar.EA / self.units.force, bar.EI / unit, bar.GJ / unit
        if self.in_space:
            normal = _cross(bar.along.tolist(), bar.face.tolist())
            transformation = self.model.define("geomTransf", bar.transformation, *normal, *offsets)
            return self.element("elasticBeamColumn", i, j, EA, 1.0, 1.0, GJ, 0.0, EI, transformation)
        transformation = self.model.define("geomTransf", bar.transformation, *offsets)
        kind = "componentElement2d" if end_springs else "elasticBeamColumn"
        return self.element(kind, i, j, EA, 1.0, EI, transformation, *end_springs)

    def connect(self, i: int, j: int, springs: Iterable[Acting]) -> None:
        """Springs along parallel lines are the fibres of one section. A couple is a rotation spring."""
        fibres: dict[Vector, list[tuple[Vector, int]]] = defaultdict(list)
        for spring in springs:
            force, moment = spring.wrench[:3], spring.wrench[3:]
            if math.hypot(*force) * _FARTHEST > math.hypot(*moment):
                direction, size = _direction(force)
                x, y, z = (each / size / self.units.length for each in _cross(direction, moment))
                material = self.material(spring, size / self.units.force, self.units.length * size)
                self.squared_stiffness += (spring.stiffness * size**2) ** 2
                fibres[direction].append(((x, y, z), material))
            else:
                self._couple(i, j, spring)
        for direction, parts in fibres.items():
            self._fibres(i, j, direction, parts)

    def rest_on(self, footing: Footing, ground: int, node: int) -> None:
        unit, model = self.units.force / self.units.length, self.model
        rise, sinking = (
            min(max(strength, _LEAST_STRENGTH) / footing.stiffness / self.units.length, _NEVER)
            for strength in (footing.uplift, footing.bearing)
        )
        yielding = model.material("ElasticPP", footing.stiffness / unit, rise, -sinking)
        material = model.material("Parallel", yielding, model.material("Elastic", footing.hardening / unit))
        self.element("zeroLength", ground, node, "-mat", material, "-dir", self.freedoms.index(ALONG_Z) + 1)

    def material(self, spring: Acting, force: float, deformation: float) -> int:
        """``force`` turns the spring's force into the model's; ``deformation`` turns the model's into the spring's."""
        model, parts = self.model, []
        stiffness, at_force, strain = spring.stiffness, 0.0, 0.0
        for knee in spring.knees:
            strain += (knee.force - at_force) / stiffness / deformation
            strains = (strain, -_NEVER) if strain > 0 else (_NEVER, strain)
            parts.append(model.material("ElasticPP", (stiffness - knee.stiffness) * force * deformation, *strains))
            stiffness, at_force = knee.stiffness, knee.force
        last = model.material("Elastic", stiffness * force * deformation)
        return model.material("Parallel", *parts, last) if parts else last

    def _couple(self, i: int, j: int, spring: Acting) -> None:
        axis, size = _direction(spring.wrench[3:])
        if self.in_space:
            placed: tuple[Argument, ...] = (4, "-orient", *axis, *_across(axis))
        else:
            placed, size = (3,), -size
        self.element("zeroLength", i, j, "-mat", self.material(spring, size / self.units.moment, size), "-dir", *placed)

    def _fibres(self, i: int, j: int, direction: Vector, parts: list[tuple[Vector, int]]) -> None:
        y = _across(direction) if self.in_space else (-direction[2], 0.0, direction[0])
        z = _cross(direction, y)
        orient = (*direction, *y) if self.in_space else (direction[0], direction[2], 0.0, y[0] + 0.0, y[2], 0.0)
        fibres = tuple(("fiber", _dot(point, y), _dot(point, z), 1.0, material) for point, material in parts)
        torsion: tuple[Argument, ...] = ("-torsion", self.model.material("Elastic", 0.0)) if self.in_space else ()
        # Without -noCentroid the fibres are silently moved to their own centroid.
        section = self.model.define("section", "Fiber", "-noCentroid", *torsion, parts=fibres)
        self.element("zeroLengthSection", i, j, section, "-orient", *orient)

    def _lengths(self, vector: Array) -> list[float]:
        x, y, z = (round(each, 6) / self.units.length + 0.0 for each in vector.tolist())
        return [x, y, z] if self.in_space else [x, z]


def _direction(vector: Sequence[float]) -> tuple[Vector, float]:
    """A unit vector that is the same for opposite vectors, and the vector's length along it."""
    size = math.hypot(*vector)
    size = math.copysign(size, next(each for each in vector if abs(each) > 0.4 * size))
    x, y, z = (round(each / size, 11) + 0.0 for each in vector)
    return (x, y, z), size


def _across(direction: Vector) -> Vector:
    return _direction(_cross(direction, (0.0, 0.0, 1.0) if abs(direction[2]) < 0.9 else (0.0, 1.0, 0.0)))[0]


def _cross(a: Sequence[float], b: Sequence[float]) -> Vector:
    return a[1] * b[2] - a[2] * b[1] + 0.0, a[2] * b[0] - a[0] * b[2] + 0.0, a[0] * b[1] - a[1] * b[0] + 0.0


def _dot(a: Vector, b: Vector) -> float:
    return round(a[0] * b[0] + a[1] * b[1] + a[2] * b[2], 10) + 0.0
