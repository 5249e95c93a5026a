"""The supports' reactions, uplift, and overturning of a slender building (Notification 594, 4(5)) [recalled]."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ....model.definition.check_settings import CheckSettings
from ....model.structure.structure import Structure
from ....numerics import Array
from ....solver.supports import Footings
from ..findings import Finding, Unit
from ..forces.combinations import Case

_ROUNDING = 1.0  # N


@dataclass(frozen=True)
class Reaction:
    """A support's upward force in N, for one of a frame's ``count``. A negative one is a pull on the support."""

    support: str
    case: str
    force: float
    bearing: float | None
    uplift: float | None

    @property
    def is_pull(self) -> bool:
        return self.force < -_ROUNDING

    @property
    def lifts(self) -> bool:
        """Whether the pull is over the stated strength, or over nothing where none is stated."""
        return -self.force > (self.uplift or 0.0) + _ROUNDING

    @property
    def sinks(self) -> bool:
        return self.bearing is not None and self.force > self.bearing


class Supports:
    def __init__(self, structure: Structure, settings: CheckSettings) -> None:
        self.structure, self.settings, self.footings = structure, settings, Footings(structure, settings)
        self.held = self.footings.supports

    def reactions(self, case: Case) -> list[Reaction]:
        forces = self.footings.reactions(case.basic, case.joint_loads, case.w, case.uneven)
        return [
            Reaction(self.structure.joints[joint].name, case.name, force, support.bearing, support.uplift)
            for (joint, support), force in zip(self.held.items(), forces.tolist())
        ]

    def slenderness(self, direction: str) -> float:
        """Height over the width along a direction: as stated, else between the outer supports' centres.

        Between X and Y it takes the lesser of their stated widths [ours].
        """
        vector, stated = self.structure.vector(direction), self.settings.width
        axes = self.structure.axis or [name for name, part in zip("XY", vector) if part]
        width = min(stated.get(axis) or float(np.ptp(self._plan @ vector)) for axis in axes)
        return self.structure.height / max(width, 1.0)

    def narrowest_direction(self) -> str:
        """The direction of the least width, in degrees. It lies across a line through two supports."""
        if len(self.held) < 3:
            return "0"
        angles = [math.atan2(dx, -dy) % math.pi for dx, dy in np.diff(_hull(self._plan), axis=0)]
        widths = [np.ptp(self._plan @ [math.cos(angle), math.sin(angle)]) for angle in angles]
        return f"{round(math.degrees(angles[int(np.argmin(widths))]), 1):g}"

    @property
    def _plan(self) -> Array:
        return self.structure.plan[list(self.held)]


def _hull(points: Array) -> Array:
    """The outline round the points, closed."""
    ordered = sorted(map(tuple, points.tolist()))
    halves: list[list[tuple[float, ...]]] = [[], []]
    for half, run in zip(halves, (ordered, ordered[::-1])):
        for x, y in run:
            while len(half) > 1 and _turn(half[-2], half[-1], (x, y)) <= 0:
                half.pop()
            half.append((x, y))
    return np.array(list(itertools.chain(halves[0], halves[1][1:])))


def _turn(a: tuple[float, ...], b: tuple[float, ...], c: tuple[float, ...]) -> float:
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])


def support_findings(reactions: list[Reaction], *, required: bool) -> Iterator[Finding]:
    """Each reaction against its support's ultimate strength. Where the rule applies, a strength may not be missing."""
    for reaction in reactions:
        rule, strength = ("uplift", reaction.uplift) if reaction.is_pull else ("bearing", reaction.bearing)
        if strength is not None or required:
            yield Finding(
                check="overturning",
                rule=rule,
                member=reaction.support,
                case=reaction.case,
                demand=abs(reaction.force),
                strength=strength,
                unit=Unit.FORCE,
                terms={"R": reaction.force},
                needs=rule if strength is None else "",
            )
