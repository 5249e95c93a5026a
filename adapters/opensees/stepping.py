"""How far to push next: long steps between events, and short ones onto the states that the verdict reads."""

import numpy as np

from pushover_mn.model.limits import REACHED, Kind, Limits
from pushover_mn.model.structure import Structure
from pushover_mn.numerics import Array
from pushover_mn.solver.history import State

SCOUTING_STEPS = 8


class Stepper:
    """Steps are measured as the growth of the fastest storey's drift, and foreseen from the last step's rates."""

    def __init__(self, structure: Structure, limits: Limits, scouting: bool) -> None:
        self.structure, self.scouting = structure, scouting
        self.nominal = structure.analysis.max_drift / (SCOUTING_STEPS if scouting else structure.analysis.steps)
        self._shear = limits.kind == Kind.SHEAR
        self._reached = np.zeros(len(limits.rows), dtype=bool)
        self._recent: list[tuple[State, Array]] = []

    def record(self, state: State, excess: Array) -> None:
        self._recent = [*self._recent[-1:], (state, excess)]
        self._reached |= excess >= -REACHED

    def next_sway(self, floor: int) -> float:
        """The next displacement of the controlled floor, in mm."""
        analysis, nominal = self.structure.analysis, self.nominal
        if len(self._recent) < 2:
            return float(self.structure.heights.sum()) * nominal / (4 if self.scouting else 40)
        (before, excess_before), (now, excess) = self._recent
        drift, change = np.abs(self.structure.drifts(now.sway)), self.structure.drifts(now.sway - before.sway)
        last = float(np.abs(change).max())

        def distance(gap: Array, gain: Array) -> float:
            closing = (gain > 0) & (gap > 0)
            return last * float((gap[closing] / gain[closing]).min(initial=np.inf))

        step, targets = nominal, [distance(analysis.max_drift - drift, np.abs(change))]
        if not self.scouting:
            gap, gain = np.where(self._reached, 0.0, -excess), excess - excess_before
            shortest = float(np.clip(0.2 * drift.max(), nominal / 8, nominal))
            step = float(np.clip(1.001 * distance(gap, gain), shortest, 4 * shortest))
            if drift.max() < analysis.qu_drift:
                targets.append(distance(analysis.qu_drift - drift, np.abs(change)))
            if not self._reached[self._shear].any():
                targets.append(distance(gap[self._shear], gain[self._shear]))
        step = min(step, max(1.001 * min(targets), nominal / 100))
        return step / last * float(now.sway[floor] - before.sway[floor])

    def control_floor(self) -> int:
        """The roof; but past a peak the top of the fastest storey, since the storeys above it then spring back."""
        roof = len(self.structure.heights) - 1
        if len(self._recent) < 2:
            return roof
        (before, _), (now, _) = self._recent
        fastest = int(self.structure.drifts(now.sway - before.sway).argmax())
        return fastest if now.load < before.load and now.sway[fastest] > before.sway[fastest] else roof
