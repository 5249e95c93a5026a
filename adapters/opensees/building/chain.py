"""A member's limits as a chain of links. Mechanics only, in N and mm.

Links in series carry the same basic forces q. A link has one spring for each of the member's forces, and is statically
determinate, so each spring's force is some fixed a·q. Choosing those a to be the limits' own makes each spring yield
exactly on its limit, and flow along it. The link's other springs are stiff.
"""

from dataclasses import dataclass, field, replace

import numpy as np

from pushover_mn.model.limits.limits import UNIT
from pushover_mn.model.structure.structure import END, PLANES, SIDES, START, Basic, Member, X, moment_of
from pushover_mn.numerics import Array

from ..limit_table import LimitRow

_SOFTENING = 3e-5  # what one spring adds to its member's flexibility
_HARDENING = 1e-3  # of the peak strength for each radian, to keep a mechanism's matrix regular
# Newton's method cycles between neighbouring limits that are sharp. So a spring yields early by this share of the peak
# strength, which is less than any event can tell, and makes it up over this many radians.
_ROUNDING, _ROUNDING_FLOW = 5e-5, 3e-4
_APART = 0.25  # springs share a link if the sine of the angle between their limits, by strain energy, is at least this
_LEAST_VALUE = 1e-3  # of its scale. A lower limit is one that the load on a beam has used up.


@dataclass(frozen=True)
class Knee:
    force: float
    stiffness: float  # beyond it


@dataclass(frozen=True, eq=False)
class Spring:
    """A spring whose force is a·q + preload. It softens at each knee, in that sense of the force alone."""

    a: Array
    stiffness: float
    knees: tuple[Knee, ...] = ()
    preload: float = 0.0  # under the whole gravity load


@dataclass(frozen=True, eq=False)
class Link:
    springs: list[Spring]
    carries: Array  # by spring: the basic forces that a unit force in it alone amounts to


@dataclass(eq=False)
class _Filling:
    """A link that still takes springs of its family."""

    family: str
    springs: list[Spring] = field(default_factory=list)
    taken: list[Array] = field(default_factory=list)  # orthonormal by strain energy


class LimitChain:
    def __init__(self, member: Member) -> None:
        self.member = member
        self.moments = [moment_of(plane, side) for plane in range(len(member.planes)) for side in SIDES]
        self.forces = [Basic.N, *self.moments] if member.axial_stiffness else self.moments
        self.pinned = [moment for moment, pin in zip(self.moments, (p for b in member.planes for p in b.pinned)) if pin]
        self._carried = np.zeros(len(Basic))
        self._carried[[force for force in self.forces if force not in self.pinned]] = 1.0
        self._root = np.zeros((len(Basic), len(Basic)))  # of the stiffness, so that |a·root| is a's size by energy
        self._root[Basic.N, Basic.N] = member.axial_stiffness**0.5
        for plane, bending in enumerate(member.planes):
            ends = slice(moment_of(plane, START), moment_of(plane, END) + 1)
            self._root[ends, ends] = _inverse_root(bending.flexibility)

    def springs(self, rows: list[LimitRow]) -> list[Spring]:
        """A spring for each pin, and for each set of parallel limits, such as a beam end's cracking and yielding."""
        parallel: dict[bytes, list[LimitRow]] = {}
        for row in rows:
            a = row.a * self._carried
            if size := float(np.abs(a).max()):
                a = a / size + 0.0
                scaled = LimitRow(a, value=row.value / size, slope=row.slope / size**2, scale=row.scale / size)
                parallel.setdefault(a.tobytes(), []).append(scaled)
        return [*(Spring(UNIT[moment], 0.0) for moment in self.pinned), *map(self._yielding, parallel.values())]

    def stiff(self, a: Array) -> Spring:
        size = a @ self._root
        return Spring(a, float(size @ size) / _SOFTENING)

    def _yielding(self, rows: list[LimitRow]) -> Spring:
        rows = sorted(rows, key=lambda row: row.value)
        a, scale = rows[0].a, rows[0].scale
        preload = scale - rows[0].value if rows[0].value < _LEAST_VALUE * scale else 0.0
        spring = self.stiff(a)
        turning = max(*np.abs(a[self.moments]), abs(a[Basic.N]) / self.member.planes[X].length)  # for a unit of flow
        flexibility, knees = 1 / spring.stiffness, []
        for row in rows:
            if row.slope:
                flexibility += 1 / row.slope
                knees.append(Knee(row.value + preload, 1 / flexibility))
                continue
            early = max([row.value + preload - _ROUNDING * row.scale, *(knee.force for knee in knees)])
            knees.append(Knee(early, 1 / (flexibility + _ROUNDING_FLOW / (_ROUNDING * row.scale * turning))))
            knees.append(Knee(row.value + preload, 1 / (flexibility + 1 / (_HARDENING * row.scale * turning))))
            break
        return replace(spring, knees=tuple(knees), preload=preload)

    def links(self, springs: list[Spring]) -> list[Link]:
        fillings: list[_Filling] = []
        for spring in springs:
            family = self._family(spring.a)
            if not any(self._take(filling, spring) for filling in fillings if filling.family == family):
                fillings.append(_Filling(family))
                self._take(fillings[-1], spring)
        return [self._completed(filling) for filling in fillings]

    def _family(self, a: Array) -> str:
        """The family of a limit. A spring can act along a line or about an axis, and in a family none needs both."""
        start, end = (a[[moment_of(plane, side) for plane in PLANES]] for side in SIDES)
        if len(self.member.planes) == 1 or np.count_nonzero(a) == 1:
            return "plane"
        return "start" if not end.any() else "end" if not start.any() else "shear"

    def _stiff_forces(self, family: str) -> tuple[Array, Array]:
        """The forces that a family's limits are made of, and the forces that its links always hold stiffly."""
        if family == "plane":
            return UNIT[self.forces], UNIT[:0]
        start, end = (UNIT[[moment_of(plane, side) for plane in PLANES]] for side in SIDES)
        shear = (start - end) / np.array([[bending.length] for bending in self.member.planes])
        at_joint = start + shear * np.array([[bending.zones[START]] for bending in self.member.planes])
        own, others = {"start": (start, shear), "end": (end, shear), "shear": (shear, at_joint)}[family]
        return np.vstack([UNIT[Basic.N], own]), others

    def _apart(self, filling: _Filling, a: Array) -> Array:
        """The part of a unit force that the link's springs do not hold yet."""
        unit = a @ self._root
        unit = unit / (unit @ unit) ** 0.5
        for taken in filling.taken:
            unit = unit - (unit @ taken) * taken
        return unit

    def _take(self, filling: _Filling, spring: Spring, least: float = _APART) -> bool:
        apart = self._apart(filling, spring.a)
        size = (apart @ apart) ** 0.5
        if size >= least:
            filling.springs.append(spring)
            filling.taken.append(apart / size)
        return bool(size >= least)

    def _completed(self, filling: _Filling) -> Link:
        own, others = self._stiff_forces(filling.family)
        while len(filling.springs) < len(own):
            freest = max(own, key=lambda a: float(np.linalg.norm(self._apart(filling, a))))
            self._take(filling, self.stiff(freest), least=0.0)
        springs = [*filling.springs, *map(self.stiff, others)]
        carries = np.zeros((len(springs), len(Basic)))
        carries[:, self.forces] = np.linalg.inv(np.array([spring.a for spring in springs])[:, self.forces]).T
        return Link(springs, carries)


def _inverse_root(flexibility: Array) -> list[list[float]]:
    """R with R·Rᵀ the inverse of a 2 × 2 flexibility."""
    (near, cross), (_, far) = flexibility.tolist()
    rest = (far - cross**2 / near) ** -0.5
    return [[near**-0.5, -cross / near * rest], [0.0, rest]]
