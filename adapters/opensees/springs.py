"""Limits as one-sided springs in series, which together yield exactly on the intersection of the limits."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from pushover_mn.model.limits import Kind, Limit
from pushover_mn.model.structure import PIN_STIFFNESS

from .commands import Model, Tag

# A link joins two nodes at one place, the first nearer the member's start, and gives its element's tag.
Link = Callable[[Tag, Tag], Tag]

_STIFF = 1e5  # a spring's stiffness over EI/L; sixteen edges at each end then soften a column by 0.1 %
_STIFF_AXIAL = 1e4  # over EA/L
_HARDENING = 1e-3  # of the peak strength for each radian, to keep a mechanism's matrix regular
_NEVER = 1e30


@dataclass(frozen=True)
class Springs:
    """The springs of one member, or of ``count`` identical members. Its properties are in N and mm."""

    model: Model
    axis: tuple[float, float]  # along the member
    side: int  # +1 where the section's +X face lies on the member's local +y side
    EA: float
    EI: float
    length: float
    count: int = 1

    @property
    def rotational(self) -> float:
        return _STIFF * self.count * self.EI / self.length / self.model.units.moment

    @property
    def translational(self) -> float:
        units = self.model.units
        return _STIFF_AXIAL * self.count * self.EA / self.length * units.length / units.force

    def links(self, limits: Sequence[Limit]) -> list[Link]:
        """Two bending limits share a link where their slopes differ enough; a shear limit has its own."""
        bending = sorted((limit for limit in limits if limit.a[1]), key=self._pivot)
        half, apart = (len(bending) + 1) // 2, 0.2 * self._gyration
        links = [self._shear_link(limit) for limit in limits if limit.a[2]]
        for first, second in zip(bending[:half], [*bending[half:], None]):
            if second and self._pivot(second) - self._pivot(first) >= apart:
                links.append(self._bending_link(first, second))
            else:
                links += [self._bending_link(limit, None) for limit in (first, second) if limit]
        return links

    def pin(self) -> Link:
        stiff = self.model.material("Elastic", self.translational)
        soft = self.model.material("Elastic", self.rotational * PIN_STIFFNESS / _STIFF)
        return lambda i, j: self.model.element("zeroLength", i, j, "-mat", stiff, stiff, soft, "-dir", 1, 2, 3)

    def rotation_spring(self, limits: Sequence[Limit]) -> int:
        """One material for a crack limit, a yield limit or both, all of one sign and free of N."""
        if not limits:
            return self.model.material("Elastic", self.rotational)
        first, *rest = sorted(limits, key=lambda limit: limit.value)
        sign, unit = first.a[1] * self.side, self.count / self.model.units.moment
        parts = [self._one_sided(self.rotational, sign * first.value * unit)]
        parts += [self._one_sided(first.slope * unit, sign * (limit.value - first.value) * unit) for limit in rest]
        after = self.model.material("Elastic", _afterwards(rest[-1] if rest else first) * unit)
        return self.model.material("Parallel", *parts, after)

    @property
    def _gyration(self) -> float:
        return math.sqrt(self.EI / self.EA) / self.model.units.length

    def _pivot(self, limit: Limit) -> float:
        """The local y that the hinge turns about as it flows on this limit."""
        return -limit.a[0] / (limit.a[1] * self.side) / self.model.units.length + 0.0

    def _one_sided(self, stiffness: float, strength: float) -> int:
        strain = strength / stiffness
        return self.model.material("ElasticPP", stiffness, *((strain, -_NEVER) if strain > 0 else (_NEVER, strain)))

    def _spring(self, stiffness: float, strength: float, afterwards: float) -> int:
        return self.model.material(
            "Parallel", self._one_sided(stiffness, strength), self.model.material("Elastic", afterwards)
        )

    def _bending_link(self, first: Limit, second: Limit | None) -> Link:
        """Two fibres. Each stands at the other's pivot, so that its force is its own limit's left side over a lever."""
        model, unit = self.model, self.count / self.model.units.moment
        pivots = self._pivot(first), self._pivot(second) if second else self._pivot(first) + 2 * self._gyration
        fibres = []
        for limit, own, other in ((first, *pivots), (second, *pivots[::-1])):
            squared = (own - other) ** 2
            if limit is None:
                material = model.material("Elastic", self.rotational / squared)
            else:
                strength = limit.value * unit / (limit.a[1] * self.side * (own - other))
                material = self._spring(self.rotational / squared, strength, _afterwards(limit) * unit / squared)
            fibres.append(("fiber", other, 0.0, 1.0, material))
        # Without -noCentroid the fibres are silently moved to their own centroid.
        fibre_section = model.define("section", "Fiber", "-noCentroid", parts=tuple(fibres))
        stiff = model.material("Elastic", self.translational)
        section = model.define("section", "Aggregator", stiff, "Vy", "-section", fibre_section)
        return lambda i, j: model.element("zeroLengthSection", i, j, section, *orientation(*self.axis))

    def _shear_link(self, limit: Limit) -> Link:
        """A spring along the limit's normal in the plane of N and Q, with the other two freedoms stiff."""
        model, unit = self.model, self.count / self.model.units.force
        along, across = -limit.a[0], limit.a[2] * self.side
        size, (c, s) = math.hypot(along, across), self.axis
        afterwards = _afterwards(limit) * unit * model.units.length / self.length
        materials = (
            self._spring(self.translational, limit.value * unit / size, afterwards),
            model.material("Elastic", self.translational),
            model.material("Elastic", self.rotational),
        )
        turned = orientation((along * c - across * s) / size, (along * s + across * c) / size)
        return lambda i, j: model.element("zeroLength", i, j, "-mat", *materials, "-dir", 1, 2, 3, *turned)


def orientation(c: float, s: float) -> tuple[str | float, ...]:
    return "-orient", c, s, 0.0, 0.0 - s, c, 0.0


def _afterwards(limit: Limit) -> float:
    return limit.slope if limit.kind == Kind.CRACK else _HARDENING * limit.scale
