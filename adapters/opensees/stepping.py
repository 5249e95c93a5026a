"""The sizes of steps: long ones between events, and short ones onto the states that the verdict reads."""

from dataclasses import dataclass

import numpy as np

from pushover_mn.model.limits.limits import REACHED, LimitKind
from pushover_mn.model.structure.structure import Structure
from pushover_mn.numerics import Array, Index

from .commands import Command

_FIRST = 1 / 40  # of the usual step. It gives the elastic stiffness, which the verdict measures others by.
_GROWTH = 0.2  # while limits are being met, a step is this share of the drift so far
_LONGEST = 4  # times that, where no limit is in sight
_JUST_PAST = 1.001
_ON_STATION = 1e-3  # of a step
_SHORTEST_LANDING = 0.01  # of the usual step

# A step that fails is halved, up to this many times. Each algorithm is tried from its own halving on.
HALVINGS = 12
# Where hinges stand on corners, plain Newton can cycle between them at any size of step. -hall leaves a share of the
# initial stiffness in the tangent and none in the forces, which damps that.
ALGORITHMS: tuple[tuple[int, Command], ...] = (
    (0, ("Newton",)),
    (1, ("Newton", "-hall", 1e-7, 1.0)),
    (3, ("Newton", "-hall", 1e-6, 1.0)),
    (3, ("KrylovNewton",)),
)


@dataclass(frozen=True, eq=False)
class StepState:
    """A state, as far as the choice of steps needs it."""

    load: float
    sway: Array  # by floor, along the push
    drifts: Array
    excess: Array  # over each limit


class Stepper:
    """The choice of steps, measured in the fastest storey's drift and foreseen from the last step's rates."""

    def __init__(self, structure: Structure, kinds: Index, stations: Array) -> None:
        self.stations = stations
        self.analysis, self.height = structure.analysis, float(structure.heights.sum())
        self.usual = self.analysis.max_drift / self.analysis.steps
        self._shear = kinds == LimitKind.SHEAR
        self._reached = np.zeros(len(kinds), dtype=bool)
        self._recent: list[StepState] = []

    def record(self, point: StepState) -> None:
        self._recent = [*self._recent[-1:], point]
        self._reached |= point.excess >= -REACHED

    def next_sway(self, floor: int) -> float:
        """The next displacement of the controlled floor, in mm."""
        size, ahead = self._own_step(floor), self.stations[:, floor] - self._recent[-1].sway[floor]
        if size < 0:
            return size
        return float(ahead.min(initial=size, where=ahead > _ON_STATION * size))

    def _own_step(self, floor: int) -> float:
        if len(self._recent) < 2:
            return _FIRST * self.usual * self.height
        before, now = self._recent
        drift, growth = np.abs(now.drifts), np.abs(now.drifts - before.drifts)
        gap, closing = np.where(self._reached, 0.0, -now.excess), now.excess - before.excess

        def distance(gap: Array, gain: Array) -> float:
            """The drift up to the first gap's closing, at the last step's rates."""
            closes = (gain > 0) & (gap > 0)
            return _JUST_PAST * float(growth.max() * (gap[closes] / gain[closes]).min(initial=np.inf))

        shortest = float(np.clip(_GROWTH * drift.max(), self.usual / 8, self.usual))
        step = float(np.clip(distance(gap, closing), shortest, _LONGEST * shortest))
        landings = [distance(self.analysis.max_drift - drift, growth)]
        if drift.max() < self.analysis.qu_drift:
            landings.append(distance(self.analysis.qu_drift - drift, growth))
        if not self._reached[self._shear].any():
            landings.append(distance(gap[self._shear], closing[self._shear]))
        step = min(step, max(min(landings), _SHORTEST_LANDING * self.usual))
        return step / float(growth.max()) * float(now.sway[floor] - before.sway[floor])

    def control_floor(self) -> int:
        """The roof; but past a peak the top of the fastest storey, since the storeys above it then spring back."""
        before, now = self._recent[0], self._recent[-1]
        fastest = int((now.drifts - before.drifts).argmax())
        falling = now.load < before.load and now.sway[fastest] > before.sway[fastest]
        return fastest if falling else len(now.sway) - 1
