"""The loads along one girder, and what may stand for them without understating its shear or its moment. N and mm.

Distances run from the girder's start. A span is judged as a simple beam between the columns' faces. That covers a
cantilever too, since its root moment is its length times the simple beam's reaction at its tip.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

_TOLERANCE = 1.05  # an even load serves while the real shears and moment are within this of its own
_LEAST_FORCE = 1e3  # a smaller difference is passed over
_ALIKE = 0.95  # patches this alike go together, so that a symmetric girder stays so
_SLICES = 12  # point loads that stand for a patch


class Patch(NamedTuple):
    """The stretch on which a load lies evenly. A point has no length."""

    start: float
    stop: float

    @property
    def length(self) -> float:
        return self.stop - self.start

    @property
    def centre(self) -> float:
        return (self.start + self.stop) / 2


class _Effects(NamedTuple):
    start_shear: float
    end_shear: float
    moment: float  # the largest, as the even load in N that gives the same


Loads = list[tuple[Patch, float]]


@dataclass
class LoadedSpan:
    length: float
    clear: Patch  # between the faces of any columns at its ends
    points: dict[float, float] = field(default_factory=lambda: defaultdict(float))
    patches: dict[Patch, float] = field(default_factory=lambda: defaultdict(float))

    @property
    def total(self) -> float:
        return sum(self.points.values()) + sum(self.patches.values())

    @property
    def end_reaction(self) -> float:
        """The reaction at the end of a simple beam between its nodes."""
        return sum(force * patch.centre for patch, force in self._loads()) / self.length

    def as_points_and_even_load(self) -> tuple[dict[float, float], float]:
        """A patch that would be understated if spread becomes a point at its centre, the most uneven first."""
        real, points = self._effects(self._loads()), defaultdict(float, self.points)
        waiting = dict(self.patches)
        unevenness = {patch: abs(force) * (1 - patch.length / self.length) for patch, force in waiting.items()}
        while (most := max((unevenness[patch] for patch in waiting), default=0.0)) > 0:
            spread = (Patch(0.0, self.length), sum(waiting.values()))
            if _shortfall(real, self._effects([spread, *_as_patches(points)])) == 1:
                break
            for patch in [each for each in waiting if unevenness[each] >= _ALIKE * most]:
                points[patch.centre] += waiting.pop(patch)
        return points, sum(waiting.values())

    def as_even_load(self) -> float:
        """The total as an even load; or more, where that would understate a shear or the moment."""
        spread = self._effects([(Patch(0.0, self.length), self.total)])
        return self.total * _shortfall(self._effects(self._loads()), spread)

    def _loads(self) -> Loads:
        return [*self.patches.items(), *_as_patches(self.points)]

    def _effects(self, loads: Loads) -> _Effects:
        clear = self.clear.length
        slices = np.array([(0.0, 0.0), *sorted(self._slices(loads))])
        x, force = slices.T
        end_shear = float(force @ x) / clear
        start_shear = float(force.sum()) - end_shear
        moments = start_shear * x - (np.cumsum(force) * x - np.cumsum(force * x))
        return _Effects(start_shear, end_shear, 8 * float(moments.max()) / clear)

    def _slices(self, loads: Loads) -> Iterable[tuple[float, float]]:
        """The loads in the clear span, as distances from the first face and forces."""
        for patch, force in loads:
            inside = Patch(max(patch.start, self.clear.start), min(patch.stop, self.clear.stop))
            first = inside.start - self.clear.start
            if inside.length > 0:
                step = inside.length / _SLICES
                yield from ((first + (k + 0.5) * step, force * step / patch.length) for k in range(_SLICES))
            elif inside == patch:
                yield first, force


def _as_patches(points: dict[float, float]) -> Loads:
    return [(Patch(at, at), force) for at, force in points.items()]


def _shortfall(real: _Effects, modelled: _Effects) -> float:
    """The factor that would bring the modelled effects up to the real ones; 1 where they are near enough."""
    short = (a / b for a, b in zip(real, modelled) if b > 0 and a > _TOLERANCE * b + _LEAST_FORCE)
    return max(short, default=1.0)
