"""One member of a whole structure: its chain of links at the first joint, and then an elastic bar for each plane."""

import math
from dataclasses import dataclass

import numpy as np

from pushover_mn.model.limits.limits import UNIT
from pushover_mn.model.structure.member_plane import MemberPlane
from pushover_mn.model.structure.structure import END, SIDES, START, Basic, Member, Role, X, moment_of
from pushover_mn.numerics import Array

from ..commands import Command
from ..limit_table import LimitRow
from .chain import Knee, LimitChain, Link, Spring
from .space import FREEDOMS, UP, Acting, Bar, Space


@dataclass(frozen=True, eq=False)
class ForceMapping:
    """How an element's axial force and end moments, in the model's units, add to its member's basic forces."""

    element: int
    to_basic: Array  # by basic force and the element's three


class _Uniform:
    """The uniform bar that bends as a plane of a member does, however that is haunched or slips in shear."""

    def __init__(self, bending: MemberPlane) -> None:
        (near, cross), (_, far) = bending.flexibility.tolist()
        turning = near + 2 * cross + far
        centre = (cross + far) / turning
        length = math.sqrt(12 * (far / turning - centre**2))
        # Its ends, as shares of the way from the first hinge to the second.
        self.start, self.stop = round(centre - length / 2, 10), round(centre + length / 2, 10)
        self.EI: float = length * bending.length / turning


class MemberModel:
    """A member's elements. ``held`` is the basic forces of its own load, and any locked in, with its joints held."""

    def __init__(self, space: Space, member: Member, rows: list[LimitRow], held: Array) -> None:
        self.space, self.member, self.held = space, member, held
        self.chain = LimitChain(member)
        self.springs = self.chain.springs(rows)
        self.inner: list[Spring] = []
        self.span_loads: list[Command] = []
        c, s = round(math.cos(member.heading), 15), round(math.sin(member.heading), 15)
        in_plan = np.array([[c, s, 0.0], [-s, c, 0.0]])
        self.along: Array = in_plan[X] if member.role is Role.BEAM else UP
        self.faces = UP[None] if member.role is Role.BEAM else in_plan
        self.normals = np.array([[s, -c, 0.0]] if member.role is Role.BEAM else [[-s, c, 0.0], [-c, -s, 0.0]])
        self._uniform = [_Uniform(bending) for bending in member.planes]
        self._on_joint = [self._wrenches(side) for side in SIDES]

    def _wrenches(self, side: int) -> Array:
        """The wrench that a unit of each basic force puts on the joint at this side."""
        found, outward = np.zeros((len(Basic), len(FREEDOMS))), 2 * side - 1
        found[Basic.N, :3], found[Basic.T, 3:] = -self.along, self.along
        for plane, bending in enumerate(self.member.planes):
            for end, Q in ((START, 1 / bending.length), (END, -1 / bending.length)):
                M = float(end == side) - outward * bending.zones[side] * Q
                found[moment_of(plane, end), :3] = Q * self.faces[plane]
                found[moment_of(plane, end), 3:] = M * self.normals[plane]
        return -outward * self.member.count * found

    def take_end_springs(self, final: Array) -> None:
        """In 2D, move into the bar's own element the springs on its end moments, in the sense of their final values.

        They cost no node there, and the element finds their state by itself. They feel only the element's own forces,
        so a member with locked-in forces keeps them in links.
        """
        uniform = self._uniform[X]
        locked_in = np.abs(self.held - self._fixed_end).max() > 1e-6 * self.member.ends[START].peak
        if (uniform.start, uniform.stop) != (0, 1) or self.chain.pinned or locked_in:
            return
        for side in SIDES:
            a = UNIT[moment_of(X, side)] * (1.0 if final[moment_of(X, side)] >= 0 else -1.0)
            found = [spring for spring in self.springs if not spring.preload and (spring.a == a).all()]
            self.inner.append(found[0] if found else self.chain.stiff(a))
        if any(spring.knees for spring in self.inner):
            self.springs = [spring for spring in self.springs if spring not in self.inner]
        else:
            self.inner = []

    def add_links(self, first: int, place: Array) -> int:
        """The chain from the first joint's node, which stands at ``place``. Returns its last node."""
        if not self._has_forces:
            return first
        for link in self.chain.links(self.springs):
            first = self._add_link(link, first, place)
        return first

    @property
    def _has_forces(self) -> bool:
        return len(self.chain.pinned) < len(self.chain.forces)

    def _add_link(self, link: Link, first: int, place: Array) -> int:
        count, wrenches = self.member.count, self._on_joint[START]
        pulls = link.carries @ wrenches / count
        springs = [_acting(spring, pull.tolist(), count) for spring, pull in zip(link.springs, pulls)]
        node = self.space.node(place, np.flatnonzero(wrenches[self.chain.forces].any(axis=0)).tolist())
        self.space.connect(first, node, [spring for spring in springs if spring.stiffness] + self._idle_springs())
        for spring, pull in zip(link.springs, pulls):
            if spring.preload:
                self.space.add_load(node, count * spring.preload * pull)
                self.space.add_load(first, -count * spring.preload * pull)
        return node

    def _idle_springs(self) -> list[Acting]:
        """Springs that carry nothing, but keep a link of a skew beam or wall from moving out of its plane."""
        member, normal = self.member, self.normals[X].tolist()
        if len(member.planes) > 1 or not (normal[0] and normal[1]):
            return []
        bending = member.planes[X]
        turning = self._uniform[X].EI / bending.length
        springs = [Acting([0.0, 0.0, 0.0, normal[1], -normal[0], 0.0], turning)]
        if member.axial_stiffness:
            springs.append(Acting([*normal, 0.0, 0.0, 0.0], turning / bending.length**2))
        return springs

    def add_bars(self, first: int, chain_end: int, last: int) -> tuple[list[ForceMapping], Array]:
        """Add the bars. Returns their readings, and the basic forces to add to those under the whole gravity load."""
        space, member, held = self.space, self.member, self.held
        if member.torsional_stiffness:
            length = member.planes[X].length + sum(member.planes[X].zones)
            GJ = member.count * member.torsional_stiffness * length
            space.bar(first, last, Bar(self.along, self.faces[X], (0 * UP, 0 * UP), GJ=GJ))
        if not self._has_forces:
            return [], held
        readings = [self._add_bar(plane, chain_end, last) for plane in range(len(member.planes))]
        if self.inner and member.w:
            self._load_the_element(readings[X].element, chain_end, last)
            held = held - self._fixed_end
        if held.any():
            space.add_load(chain_end, held @ self._on_joint[START])
            space.add_load(last, held @ self._on_joint[END])
        return readings, held

    def _add_bar(self, plane: int, first: int, last: int) -> ForceMapping:
        space, member, count = self.space, self.member, self.member.count
        bending, uniform = member.planes[plane], self._uniform[plane]
        share = uniform.stop - uniform.start
        before = bending.zones[START] + uniform.start * bending.length
        after = bending.zones[END] + (1 - uniform.stop) * bending.length
        EA = member.axial_stiffness * share * bending.length if plane == X else 0.0
        bar = Bar(
            self.along, self.faces[plane], (before * self.along, -after * self.along), count * EA, count * uniform.EI
        )
        side = space.side(bar)
        end_springs = []
        for spring, turning in zip(self.inner, SIDES):
            sense = side * spring.a[moment_of(X, turning)]
            end_springs.append(space.material(_acting(spring, (), count), sense / space.units.moment, sense))
        # The element's end moments are anticlockwise. Carry their straight line on to the hinges.
        to_basic = np.zeros((len(Basic), 3))
        to_basic[Basic.N, 0] = -space.units.force
        for hinge in SIDES:
            shares = np.array([hinge - uniform.stop, hinge - uniform.start]) / share
            to_basic[moment_of(plane, hinge), 1:] = side * space.units.moment * shares
        return ForceMapping(space.bar(first, last, bar, end_springs), to_basic / count)

    def _load_the_element(self, element: int, first: int, last: int) -> None:
        """Put the beam's load on its element, since the end springs must feel it.

        The joints already bear the simple beam's reactions, so those of the element are taken off again.
        """
        member, units, bending = self.member, self.space.units, self.member.planes[X]
        w, side = member.count * member.w, self.along[0]
        self.span_loads.append(
            ("eleLoad", "-ele", element, "-type", "-beamUniform", -side * w * units.length / units.force)
        )
        for node, arm in ((first, bending.zones[START]), (last, -bending.zones[END])):
            self.space.add_load(node, w * bending.length / 2 * np.concatenate([UP, arm * self.normals[X]]))

    @property
    def _fixed_end(self) -> Array:
        """The basic forces of a uniform beam under its load."""
        fixed_end = np.zeros(len(Basic))
        fixed_end[[Basic.MX_START, Basic.MX_END]] = -self.member.w * self.member.planes[X].length ** 2 / 12
        return fixed_end


def _acting(spring: Spring, wrench: list[float] | tuple[()], count: int) -> Acting:
    """The spring of ``count`` identical members."""
    knees = [Knee(count * knee.force, count * knee.stiffness) for knee in spring.knees]
    return Acting(wrench, count * spring.stiffness, knees)
