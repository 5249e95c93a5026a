"""A column in space as a few fitted fibre sections in series, round one elastic element. In the model's units.

Every element is given the whole length between the hinges, by rigid offsets from its two nodes. So the nodes may stand
anywhere, and keep clear of the floors. A link is a ``dispBeamColumn`` with two sections. One cannot curve, which leaves
the link one way to deform: a turn about one hinge, or a slip. The other is the fitted section, which that strains.
The column templates build the same column from these constants.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from pushover_mn.model.members.lone_members import Rigidity
from pushover_mn.model.members.small_column import Springs, elastic_fibres
from pushover_mn.numerics import Array

from ..commands import Command, Model, Tag
from .hinged_member import HAIR, LINEAR, RIGID, STRUT_SHARE, BuiltMember, LinkSeries, zone_rigidity
from .links import HARDENS_UNTIL, NEVER, TURNING, Axes, Crack

# The springs' shares of the sway flexibility. The elastic element takes them off again, exactly.
HINGE_SHARE, CAP_SHARE = 0.22, 0.22
# A fibre yields in stages, each a share of its strength and a multiple of the first stage's deformation.
# The later ones round the corners, on which Newton's method would cycle.
STAGES = ((0.75, 1.0), (0.17, 5.0), (0.08, 20.0))
# Share of the peak strength for each radian. More would show near N_min, where a column has little of its peak.
HARDENING = 0.008
SPACING = 0.01  # of the nodes, as a share of the length
_CAP_FROM, _CAP_TO = 6, 11  # in spaces
MOST_NODES = 12
STIFF = 3e3  # the section that cannot curve, over the column
LOBATTO = ((0.0, 1 / 20), (0.5 - 21**0.5 / 14, 49 / 180), (0.5, 16 / 45), (0.5 + 21**0.5 / 14, 49 / 180), (1.0, 1 / 20))
_UNCRACKED_SHARE = 0.002  # of the sway flexibility, in the cracks' springs before they crack


class Way(NamedTuple):
    """A link's way to deform: the places of its two sections, as shares of the length."""

    stiff: float
    fitted: float


TURN_BELOW, TURN_ABOVE, SLIP = Way(2 / 3, 1 / 3), Way(1 / 3, 2 / 3), Way(1 / 2, 1.0)


def most_sections(transformation: str, zones: Sequence[float]) -> int:
    """The nodes that are left for fitted sections. P-Δ takes two, and then one for each rigid zone."""
    return MOST_NODES if transformation == LINEAR else MOST_NODES - 2 - sum(zone > 0 for zone in zones)


@dataclass(eq=False)
class SmallColumn:
    axes: Axes
    rigidity: Rigidity
    nodes: tuple[Tag, Tag]
    low: Array  # the hinges' places
    high: Array
    places: dict[Tag, Array] = field(default_factory=dict)  # of the two nodes, and of those made so far

    @property
    def length(self) -> float:
        return round(math.dist(self.low, self.high), 9)

    def add(
        self, model: Model, hinge: Springs, cap: Springs, cracks: Sequence[Crack], transformation: str
    ) -> BuiltMember:
        """From the bottom: hinge, shear cap, elastic element, hinge. The cap can be replaced afterwards."""
        (below, above), rigidity = self.nodes, self.rigidity
        if transformation != LINEAR:
            below, above = self._struts(model, transformation)
            rigidity = replace(rigidity, EA=rigidity.EA / (1 - 2 * STRUT_SHARE))
        scale = HINGE_SHARE * self.length / 6
        for k, section in enumerate(self._sections(model, hinge, scale, 1 / 2, 1.0), 2):
            lower, upper = self._node(model, k), self._node(model, -k)
            self._link(model, below, lower, section, TURN_BELOW)
            self._link(model, upper, above, section, TURN_ABOVE)
            below, above = lower, upper
        slipped = self._node(model, _CAP_TO) if cap.sections else below
        series = self.add_cap(model, below, slipped, cap) if cap.sections else LinkSeries(below, below)
        points = [(self._elastic(model, rigidity), place, weight) for place, weight in LOBATTO]
        ends = [self._less_hinge(model, hinge, scale), *([self._cracking(model, cracks)] if cracks else [])]
        points += [(section, place, 1.0) for section in ends for place in (0.0, 1.0)]
        if cap.sections:
            points.append((self._less_cap(model, cap), 0.0, 1.0))
        return BuiltMember(self._element(model, "forceBeamColumn", slipped, above, points), series)

    def add_cap(self, model: Model, first: Tag, last: Tag, cap: Springs) -> LinkSeries:
        sections = self._sections(model, cap, self._cap_scale, self.length / 6, self.length)
        inner = [self._node(model, _CAP_FROM + k) for k in range(len(sections) - 1)]
        links = zip([first, *inner], [*inner, last], sections)
        return LinkSeries(first, last, [*inner, last], [self._link(model, *link, SLIP) for link in links])

    @property
    def _cap_scale(self) -> float:
        return CAP_SHARE * self.length**3 / 12

    def _sections(self, model: Model, springs: Springs, scale: float, lever: float, arm: float) -> list[int]:
        """The fitted sections, ``scale`` times as flexible as given. They deform by ``arm`` for each radian of drift.

        A fibre stands at ``lever`` times its own, and its strain is its deformation over the length.
        """
        E, initial = self.length / scale, sum(share / later for share, later in STAGES)

        def define(fibres: Array, elastic: Array) -> int:
            parts = []
            for x, y, stiffness, compression, tension in fibres.tolist():
                for share, later in STAGES:
                    area = stiffness * share / later / initial
                    strains = share * tension / (E * area), -share * compression / (E * area)
                    parts.append(("fiber", lever * x, lever * y, area, model.material("ElasticPP", E, *strains)))
            radius = math.sqrt(np.mean(np.sum(elastic[:, :2] ** 2, axis=1)))
            slope = 2 * HARDENING * springs.peak * self.length / (arm * radius**2 * float(elastic[:, 2].sum()))
            most = HARDENS_UNTIL * arm * radius / self.length
            hardening = model.material("MinMax", model.material("Elastic", slope), "-min", -most, "-max", most)
            # This part stays slack. It cancels the initial stiffness, whose damping would pass the strength.
            slack = model.material("InitStrainMaterial", model.material("ENT", -E), NEVER)
            both = model.material("Parallel", hardening, slack)
            return self._fibre_section(
                model, parts + [("fiber", lever * x, lever * y, k, both) for x, y, k in elastic.tolist()]
            )

        return [
            model.once((springs, k, self.length, self.rigidity), lambda: define(*section))  # noqa: B023 (called at once)
            for k, section in enumerate(springs.sections)
        ]

    def _less_hinge(self, model: Model, hinge: Springs, scale: float) -> int:
        """A section whose flexibility is the opposite of the hinge's."""
        negative = model.material("Elastic", -self.length / scale)
        return self._fibre_section(
            model, [("fiber", *row, negative) for row in elastic_fibres(hinge.flexibility).tolist()]
        )

    def _less_cap(self, model: Model, cap: Springs) -> int:
        stiffnesses = -self.length / (self._cap_scale * np.diag(cap.flexibility))
        return _uncoupled(model, dict(zip(("P", "Vy", "Vz"), stiffnesses.tolist())))

    def _cracking(self, model: Model, cracks: Sequence[Crack]) -> int:
        """A section that is stiff up to each cracking moment. Its curvature is the crack's rotation over the length."""
        arguments: list[int | str] = []
        for freedom, force, EI in (("rz", "Mz", self.rigidity.EI_y), ("ry", "My", self.rigidity.EI_z)):
            E = 6 * EI / _UNCRACKED_SHARE
            own = {TURNING[each.toward][1]: each for each in cracks if TURNING[each.toward][0] == freedom}
            slopes = [own[sign].slope * self.length if sign in own else 0.0 for sign in (1, -1)]
            strains = [
                sign * (own[sign].moment / (E + slope) if sign in own else NEVER)
                for sign, slope in zip((1, -1), slopes)
            ]
            parts = model.material("ElasticPP", E, *strains), model.material("Elastic", slopes[0], 0.0, slopes[1])
            arguments += [model.material("Parallel", *parts), force]
        return model.define("section", "Aggregator", *arguments)

    def _struts(self, model: Model, transformation: str) -> tuple[Tag, Tag]:
        """Lead the axial force up a strut that has the transformation, and down another. Returns the column's ends."""
        ends = list(self.nodes)
        for side, hinge in enumerate((self.low, self.high)):
            if zone := math.dist(self.places[ends[side]], hinge):
                face = self._node_at(model, hinge)
                stiff = zone_rigidity(self.rigidity, zone / self.length)
                self._bar(model, stiff, "PDelta", *(ends[0], face) if side == 0 else (face, ends[1]), offsets=False)
                ends[side] = face
        below, above = ends
        turns = transformation == "Corotational"  # which takes no offsets
        foot, head = self._node(model, 1), self._node_at(model, self.high) if turns else self._node(model, -1)
        r = self.rigidity
        strut, sleeve = Rigidity(r.EA / STRUT_SHARE, 0.0), Rigidity(0.0, STIFF * r.EI_y, STIFF * r.EI_z, STIFF * r.GJ)
        self._bar(model, strut, transformation, below, head, offsets=not turns)
        self._bar(model, strut, LINEAR, foot, head)
        self._bar(model, sleeve, LINEAR, below, foot)
        self._bar(model, sleeve, LINEAR, head, above)
        return foot, above

    def _node(self, model: Model, spaces: int) -> Tag:
        """A node so many spaces above the lower hinge, or if negative below the upper one."""
        return self._node_at(model, (self.low if spaces > 0 else self.high) + spaces * SPACING * (self.high - self.low))

    def _node_at(self, model: Model, place: Array) -> Tag:
        place = place + HAIR * self.length
        tag = model.node(place.tolist())
        self.places[tag] = place
        return tag

    def _transformation(self, model: Model, kind: str, i: Tag, j: Tag, offsets: bool = True) -> int:
        to_hinges = np.concatenate([self.low - self.places[i], self.high - self.places[j]]) + 0.0
        return model.define(
            "geomTransf", kind, *(self.axes.z + 0.0).tolist(), *(("-jntOffset", *to_hinges.tolist()) if offsets else ())
        )

    def _bar(self, model: Model, r: Rigidity, kind: str, i: Tag, j: Tag, offsets: bool = True) -> None:
        transformation = self._transformation(model, kind, i, j, offsets)
        model.element("elasticBeamColumn", i, j, r.EA, 1.0, 1.0, r.GJ, r.EI_z, r.EI_y, transformation)

    def _link(self, model: Model, i: Tag, j: Tag, fitted: int, way: Way) -> Tag:
        stiff = _uncoupled(model, {"Mz": STIFF * self.rigidity.EI_y, "My": STIFF * self.rigidity.EI_z})
        return self._element(model, "dispBeamColumn", i, j, [(stiff, way.stiff, 1.0), (fitted, way.fitted, 1.0)])

    def _element(self, model: Model, kind: str, i: Tag, j: Tag, points: list[tuple[int, float, float]]) -> Tag:
        """An element with these sections, each with its place and weight."""
        rule = model.define(
            "beamIntegration", "UserDefined", len(points), *(each for part in zip(*points) for each in part)
        )
        return model.element(kind, i, j, self._transformation(model, LINEAR, i, j), rule)

    def _elastic(self, model: Model, r: Rigidity) -> int:
        return model.define("section", "Elastic", 1.0, r.EA, r.EI_y, r.EI_z, 1.0, r.GJ)

    def _fibre_section(self, model: Model, fibres: Sequence[Command]) -> int:
        return model.define("section", "Fiber", "-noCentroid", "-GJ", RIGID * self.rigidity.GJ, parts=tuple(fibres))


def _uncoupled(model: Model, stiffnesses: dict[str, float]) -> int:
    pairs = ((model.material("Elastic", stiffness), force) for force, stiffness in stiffnesses.items())
    return model.define("section", "Aggregator", *(each for pair in pairs for each in pair))
