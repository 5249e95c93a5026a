"""The difference between the two engines' curves."""

from dataclasses import dataclass

import numpy as np

from pushover_mn.notes import Note, note
from pushover_mn.numerics import Array
from pushover_mn.solver.history import History

from .engines import NATIVE, Pushes

AGREEMENT = 0.01  # of the peak base shear


@dataclass(frozen=True)
class Difference:
    """The largest difference in base shear at the same largest storey drift, as far as both pushes go."""

    share: float  # of the larger peak
    drift: float  # where it is


def largest_difference(native: History, opensees: History) -> Difference | None:
    """The difference at the native steps, on which OpenSees lands too. None where either has taken no step."""
    if min(len(native.states), len(opensees.states)) < 2:
        return None
    drift, other = _largest_drift(native), _largest_drift(opensees)
    apart = np.abs(native.load - np.interp(drift, other, opensees.load))[drift <= other[-1] * (1 + 1e-6)]
    peak = max(native.load.max(), opensees.load.max())
    return Difference(float(apart.max() / peak), float(drift[apart.argmax()]))


def differences_of(pushes: Pushes) -> dict[str, Difference | None]:
    """The difference by direction; empty without a cross-check."""
    pairs = {direction: (pushes.histories[direction], other) for direction, other in pushes.others.items()}
    return {key: largest_difference(*(pair if pushes.engine == NATIVE else pair[::-1])) for key, pair in pairs.items()}


def cross_check_notes(pushes: Pushes, differences: dict[str, Difference | None]) -> list[Note]:
    notes = []
    for direction, difference in differences.items():
        if pushes.histories[direction].complete != pushes.others[direction].complete:
            notes.append(note("one_engine_stopped", direction))
        if difference and difference.share > AGREEMENT:
            notes.append(note("engines_differ", direction, 100 * difference.share, difference.drift))
    return notes


def _largest_drift(history: History) -> Array:
    return np.maximum.accumulate(np.abs(history.drifts).max(axis=1))
