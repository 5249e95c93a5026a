"""How far to push next. A step is measured by the growth of the fastest storey's drift.

Steps are short at first, where the curve bends most. One that passes the first shear failure or the peak is tried again
at half the size, until the base shear changes too little within it to matter.
"""

from dataclasses import dataclass

import numpy as np

from ...model.definition.building import Analysis
from ...numerics import Array

# The first step, as a share of the usual one. It gives the elastic stiffness, which the verdict measures others by.
_FIRST = 1 / 40
# A step is at most this share of the drift so far, but need not be shorter than this share of ``qu_drift``.
_GROWTH, _SHORTEST = 0.25, 1 / 50
# A landing on a failure or a peak gains at most this share of the base shear, and lies within these shares of a step.
_LANDING_GAIN, _LANDING_SIZES = 1e-3, (1 / 1000, 1 / 4)
# The curve is level once its slope is down to this share of the first step's.
_LEVEL = 1e-4
# A step aims this far past a drift that it should end on, and may pass it by twice that, as shares of the drift.
_OVERSHOOT = 1e-3
# Where a mechanism forms, a storey may drift by many times the step. It is tried again down to this share of the usual.
_LEAP, _SHORTEST_LEAP = 2.0, 1 / 16


@dataclass(frozen=True, eq=False)
class StepProgress:
    """What the choice of steps needs to know of a state."""

    load: float
    travel: float  # of the floors along the push, weighted by their forces
    stiffness: float  # the growth of the load with the travel
    drifts: Array
    sheared: bool  # a shear limit has been reached, in this state or an earlier one


class Steps:
    def __init__(self, analysis: Analysis, start: StepProgress) -> None:
        self._analysis, self._now, self._before = analysis, start, start
        self._usual = analysis.max_drift / analysis.steps
        self._level, self._highest = 0.0, 0.0
        self._targets = sorted({min(analysis.qu_drift, analysis.max_drift), analysis.max_drift})
        self._ahead = np.inf  # a failure or a peak is known to lie within this distance
        self.size = min(_FIRST * self._usual, _SHORTEST * analysis.qu_drift)

    @property
    def finished(self) -> bool:
        return not self._targets

    def accepts(self, trial: StepProgress) -> bool:
        """Whether a step of ``size`` to this point will do. If not, ``size`` is now shorter."""
        if self._passes_landmark(trial) and self.size > self._landing():
            self._ahead = self.size
            self.size /= 2
            return False
        if self.size <= _SHORTEST_LEAP * self._usual:
            return True
        if np.abs(trial.drifts - self._now.drifts).max() > _LEAP * self._usual:
            self.size /= 2
            return False
        if np.abs(trial.drifts).max() > self._targets[0] * (1 + 2 * _OVERSHOOT):
            self.size *= share_to(self._targets[0] * (1 + _OVERSHOOT), self._now.drifts, trial.drifts)
            return False
        return True

    def take(self, point: StepProgress) -> list[float]:
        """Step to an accepted point. Returns the shares of the step at which it met ``qu_drift`` or ``max_drift``."""
        met = [target for target in self._targets if np.abs(point.drifts).max() >= target]
        shares = [share_to(target, self._now.drifts, point.drifts) for target in met]
        self._targets = self._targets[len(met) :]
        self._ahead = np.inf if self._passes_landmark(point) else self._ahead - self.size
        if self._before is self._now:
            self._level = _LEVEL * point.load / (point.travel - self._now.travel)
        self._before, self._now = self._now, point
        self._highest = max(self._highest, point.load)
        if not self.finished:
            self.size = self._next_size()
        return shares

    def _next_size(self) -> float:
        drifts, rates = self._now.drifts, self._now.drifts - self._before.drifts
        size = min(self._usual, max(_GROWTH * np.abs(drifts).max(), _SHORTEST * self._analysis.qu_drift))
        ahead = drifts + rates * size / np.abs(rates).max()
        size *= share_to(self._targets[0] * (1 + _OVERSHOOT), drifts, ahead)
        if self._ahead <= self._landing():
            self._ahead = np.inf
            return min(size, self._landing())
        return min(size, self._ahead / 2)

    def _passes_landmark(self, trial: StepProgress) -> bool:
        rising = self._now.stiffness > self._level and self._now.load >= self._highest
        levels_off = trial.stiffness <= self._level or trial.load < self._now.load
        return (trial.sheared and not self._now.sheared) or (rising and levels_off)

    def _landing(self) -> float:
        """The size of a step that is short enough to end on a failure or a peak."""
        now, before = self._now, self._before
        shortest, longest = (share * min(self._usual, _SHORTEST * self._analysis.qu_drift) for share in _LANDING_SIZES)
        if now is before:
            return shortest
        rate = abs(now.stiffness * (now.travel - before.travel)) / np.abs(now.drifts - before.drifts).max()
        allowed = _LANDING_GAIN * abs(now.load)
        return longest if rate * longest <= allowed else max(float(allowed / rate), shortest)


def share_to(target: float, start: Array, end: Array) -> float:
    """The share of the way from one set of drifts to another at which a storey first reaches a target, at most 1."""
    past = np.abs(end) >= target
    return float(((np.sign(end) * target - start)[past] / (end - start)[past]).min(initial=1.0))
