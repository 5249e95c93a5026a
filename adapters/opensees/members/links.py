"""A member's limits as one-sided springs in series, which together yield exactly on the intersection of the limits.

Limits are in the element's local axes, over (N, y, z): N is compression, a moment is positive when it compresses the
+y or +z face, and a shear when it pushes the far end along +y or +z. Every number is in the model's units.
The column templates build the same springs from these constants.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from pushover_mn.model.members.lone_members import Accuracy
from pushover_mn.numerics import Array
from pushover_mn.strength.surfaces.polytope import Facets

from ..commands import Command, Model, Tag

# A link joins two nodes at one place, the first nearer the member's start.
Link = Callable[[Tag, Tag], Tag]

# The hinges' share of the sway flexibility. The member is stiffened to make up for it.
SPRING_SHARE = 0.01
# Newton's method cycles between the edges of a sharp corner, so a spring yields a little early and closes the gap in
# stages. Each stage is a share of the peak strength, and the flow in radians over which it is gained.
Rounding = tuple[tuple[float, float], ...]
NARROW: Rounding = ((0.002, 2e-5), (0.002, 1e-3))
# With this, equal steps converge as they do on fibres. Among many close limits it would soften the hinge too much.
WIDE: Rounding = ((0.04, 3e-5), (0.02, 1.5e-4), (0.006, 6e-4), (0.002, 3e-3))
HARDENING = 0.03  # share of the peak strength for each radian, after that
HARDENS_UNTIL = 0.5  # in radians. There it is lost, so that a load beyond the strength finds no equilibrium.
NEVER = 1e30
_FEW_POINTS = 24
_PIVOT = 10  # stiffness of a fibre that a link turns about, over a spring's
# The freedom, and the sign of its moment, that compresses the face towards y + iz.
TURNING = {1 + 0j: ("rz", 1.0), -1 + 0j: ("rz", -1.0), 1j: ("ry", -1.0), -1j: ("ry", 1.0)}


def rounding_for(accuracy: Accuracy) -> Rounding:
    return NARROW if accuracy.in_space or (accuracy.points or 0) > _FEW_POINTS else WIDE


@dataclass(frozen=True, eq=False)
class Axes:
    """An element's local axes as unit vectors in space. x runs along the member."""

    x: Array
    y: Array
    in_space: bool

    @property
    def z(self) -> Array:
        return np.cross(self.x, self.y)

    @property
    def orientation(self) -> tuple[str | float, ...]:
        return "-orient", *(self.x + 0.0).tolist(), *(self.y + 0.0).tolist()

    @property
    def freedoms(self) -> tuple[str, ...]:
        """In the order of a zeroLength element's directions."""
        return ("x", "y", "z", "rx", "ry", "rz") if self.in_space else ("x", "y", "rz")


@dataclass(frozen=True)
class Crack:
    """A spring that is rigid up to a moment, and then has a slope in moment per radian."""

    toward: complex  # the face that the moment compresses, as y + iz
    moment: float
    slope: float


@dataclass(frozen=True)
class _Edge:
    """One limit: axial·N + toward·(y, z) ≤ limit. ``toward`` is a unit vector, held as y + iz."""

    axial: float
    toward: complex
    limit: float
    peak: float

    @property
    def pivot(self) -> complex:
        """The point nearest the axis of the line that the hinge turns about as it flows on this limit."""
        return -self.axial * self.toward

    def lever(self, point: complex) -> float:
        return ((point - self.pivot) / self.toward).real


@dataclass(frozen=True)
class Links:
    """The links of one member. ``stiffness`` is a spring's, in moment per radian."""

    model: Model
    axes: Axes
    stiffness: float
    gyration: float
    length: float
    rounding: Rounding
    drop: float = 0.0  # of a beam in space: its nodes stand this far below its axis, along local z

    @classmethod
    def sized(
        cls,
        model: Model,
        axes: Axes,
        EA: float,
        EI: float,
        length: float,
        springs_at_an_end: float,
        rounding: Rounding = NARROW,
    ) -> "Links":
        return cls(
            model, axes, springs_at_an_end * 6 * EI / (SPRING_SHARE * length), math.sqrt(EI / EA), length, rounding
        )

    @property
    def translational(self) -> float:
        return self.stiffness / self.gyration**2

    def hinge(self, facets: Facets) -> list[Link]:
        """A link for each two limits. Sorted like this, those half the list apart have their pivots well apart."""
        edges = _edges(facets)
        if len(edges) % 2:
            first = edges[0]
            edges.append(_Edge(first.axial, first.toward, first.limit + facets.scale, first.peak))  # never reached
        edges.sort(key=_bearing if self.axes.in_space else lambda edge: edge.pivot.real)
        half = len(edges) // 2
        return [self._hinge_link(first, second) for first, second in zip(edges[:half], edges[half:])]

    def cap(self, facets: Facets) -> list[Link]:
        """A spring for each limit of the shear, along its normal in the space of N and Q."""
        return [self._cap_link(edge) for edge in _edges(facets)]

    def plain_hinge(self, facets: Facets) -> list[Link]:
        """The hinge of a beam, whose limits bear on one moment alone."""
        links = []
        for edge in _edges(facets):
            lever = self._turning_lever(edge.toward)
            links.append(self._turning(edge.toward, self._spring(self.stiffness / lever**2, edge, lever, abs(lever))))
        return links

    def crack(self, crack: Crack) -> Link:
        lever = self._turning_lever(crack.toward)
        stiffness = self.stiffness / lever**2
        parts = [self._one_sided(stiffness, crack.moment / lever), self._elastic(crack.slope / lever**2)]
        return self._turning(crack.toward, self._together(parts, stiffness))

    def _turning_lever(self, toward: complex) -> float:
        """The moment that compresses this face, over the force of the spring in ``_turning``."""
        return -self.gyration if self.drop else TURNING[toward][1]

    def _turning(self, toward: complex, spring: int) -> Link:
        """A link that turns about the member's axis. Where its nodes are off that, two stiff fibres are the pivot."""
        if not self.drop:
            return self.rigid_but({TURNING[toward][0]: spring})
        axis, arm, stiff = 1j * self.drop, self.gyration * toward, self._elastic(_PIVOT * self.translational)
        return self._section_link([_fibre(axis + arm, spring), *(_fibre(axis + k * arm, stiff) for k in (1j, -1j))])

    def rigid_but(self, materials: dict[str, int | None], axes: Axes | None = None) -> Link:
        """A link that is stiff in every freedom but these, which have the material given, or nothing."""
        stiff = {name: self._stiff(name) for name in self.axes.freedoms}
        chosen = {k: tag for k, tag in enumerate((stiff | materials).values(), 1) if tag is not None}
        turned = (axes or self.axes).orientation
        return lambda i, j: self.model.element("zeroLength", i, j, "-mat", *chosen.values(), "-dir", *chosen, *turned)

    def stub(self) -> Link:
        """A stiff link between two nodes that are not quite at one place."""
        materials = [self._stiff(name) for name in self.axes.freedoms]
        directions = range(1, len(materials) + 1)
        return lambda i, j: self.model.element("twoNodeLink", i, j, "-mat", *materials, "-dir", *directions)

    def _stiff(self, freedom: str) -> int:
        return self._elastic(self.stiffness if freedom.startswith("r") else self.translational)

    def _elastic(self, stiffness: float) -> int:
        return self.model.material("Elastic", stiffness)

    def _one_sided(self, stiffness: float, strength: float) -> int:
        strain = strength / stiffness
        return self.model.material("ElasticPP", stiffness, *((strain, -NEVER) if strain > 0 else (NEVER, strain)))

    def _together(self, parts: list[int], stiffness: float) -> int:
        """The parts in parallel, with ``stiffness`` taken out of the initial stiffness and out of nothing else.

        Iterating on the initial stiffness of a stiff spring makes such small corrections that a test of displacements
        passes far outside the limit. With a slack part of negative stiffness, which never takes load, it fails instead.
        """
        slack = self.model.material("InitStrainMaterial", self.model.material("ENT", -stiffness), NEVER)
        return self.model.material("Parallel", *parts, slack)

    def _spring(self, stiffness: float, edge: _Edge, lever: float, flow: float) -> int:
        """A spring whose force times ``lever`` is limited. It stretches by ``flow`` for each radian."""
        early = sum(share for share, _ in self.rounding)
        rounded = min(edge.peak, edge.limit / (2 * early)) / lever  # no spring starts to yield below half its limit
        parts = [self._one_sided(stiffness, edge.limit / lever - early * rounded)]
        for share, over in self.rounding:
            parts.append(self._one_sided(abs(share * rounded) / (over * flow), share * rounded))
        hardening = self._elastic(HARDENING * abs(edge.peak / lever) / flow)
        most = HARDENS_UNTIL * flow
        bounds = ("-max", most) if lever > 0 else ("-min", -most)
        return self._together([*parts, self.model.material("MinMax", hardening, *bounds)], stiffness)

    def _hinge_link(self, first: _Edge, second: _Edge) -> Link:
        """A section of two limits. Each one's fibre stands on the other's pivot line, and so feels its own alone."""
        if self.axes.in_space:
            along_first, along_second = 1j * first.toward, 1j * second.toward
            crossing = first.pivot - along_first * second.lever(first.pivot) / (along_first / second.toward).real
            places = crossing + self.gyration * along_second, crossing + self.gyration * along_first
        else:
            places = second.pivot, first.pivot
        fibres = []
        for edge, place in zip((first, second), places):
            lever = edge.lever(place)
            fibres.append(_fibre(place, self._spring(self.stiffness / lever**2, edge, -lever, abs(lever))))
        if self.axes.in_space:
            fibres.append(_fibre(crossing, self._elastic(self.translational)))
        return self._section_link(fibres)

    def _section_link(self, fibres: list[Command]) -> Link:
        """A link of these fibres, which is stiff in shear and torsion."""
        shears: list[int | str] = [self._stiff("y"), "Vy"]
        torsion: list[float | str] = []
        if self.axes.in_space:
            shears += [self._stiff("z"), "Vz"]
            torsion += ["-GJ", self.stiffness]
        # Without -noCentroid the fibres are silently moved to their own centroid.
        section = self.model.define("section", "Fiber", "-noCentroid", *torsion, parts=tuple(fibres))
        arguments = self.model.define("section", "Aggregator", *shears, "-section", section), *self.axes.orientation
        # Rayleigh damping across a stiff spring would carry many times its strength.
        return lambda i, j: self.model.element("zeroLengthSection", i, j, *arguments, "-doRayleigh", 0)

    def _cap_link(self, edge: _Edge) -> Link:
        axes, size = self.axes, math.hypot(edge.axial, 1)
        across = edge.toward.real * axes.y + edge.toward.imag * axes.z
        normal = (across - edge.axial * axes.x) / size
        # In a plane the turned axes must keep their z, which the sign of y sees to.
        other = np.cross(np.cross(axes.x, across) if axes.in_space else axes.z, normal)
        spring = self._spring(self.translational, edge, lever=size, flow=self.length * size)
        return self.rigid_but({"x": spring}, Axes(normal, other, axes.in_space))


def _edges(facets: Facets) -> list[_Edge]:
    rows = zip(facets.normals.tolist(), facets.limits.tolist())
    return [_Edge(axial, complex(y, z), limit, facets.scale) for (axial, y, z), limit in rows]


def _bearing(edge: _Edge) -> float:
    """The direction of a limit's pivot line, which is the same for opposite limits."""
    return round(math.degrees(math.atan2(edge.toward.imag, edge.toward.real)), 6) % 180


def _fibre(place: complex, material: int) -> Command:
    return "fiber", place.real + 0.0, place.imag + 0.0, 1.0, material
