"""The point at which Qu is read, and the kind of mechanism that the push ends in."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from ...model.limits.limits import HingePlace
from ...model.limits.wall_limits import head_excess
from ...model.structure.structure import ALONG, SIDES, START, Member
from ...numerics import ON_LIMIT, Array, Mask
from ...solver.history import EventName, History, StopReason

# A mechanism has formed when the tangent stiffness falls to this share of the first step's. Under P-Δ that is the peak.
_MECHANISM_STIFFNESS = 1e-4
# A storey takes part in the mechanism when its drift grows at this share of the fastest storey's rate.
_TAKES_PART = 0.2
# A column that reaches its strength under this share of its squash load crushes. It is the limit of rank FC.
CRUSHING = 0.55
_NEARLY = 0.9  # of N_max, which heavy prestress can bring below that


class QuReason(StrEnum):
    """The event at which Qu is read."""

    SHEAR = "shear"
    CRUSHING = "crushing"
    WALL_HEAD = "wall_head"
    MECHANISM = "mechanism"
    QU_DRIFT = "qu_drift"


@dataclass(frozen=True)
class Reading:
    """The state at which Qu is read, and the member that brought it about."""

    position: float
    reason: QuReason
    member: int | None = None

    @property
    def is_brittle(self) -> bool:
        return self.reason not in (QuReason.MECHANISM, QuReason.QU_DRIFT)


@dataclass(frozen=True)
class Mechanism:
    kind: str  # whole, partial, storey, or none where nothing has yielded
    formed: bool  # False where the frame was still gaining strength: ``kind`` is then what it tends to
    storeys: tuple[int, ...] = ()


def qu_reading(history: History) -> Reading | None:
    """The first brittle failure, the mechanism or ``qu_drift``; None where the push stopped before any."""
    if history.stop_reason is StopReason.GRAVITY:
        return None
    rules = (_at_shear_failures, _at_crushing, _at_wall_heads, _at_mechanism, _at_qu_drift)
    found = (reading for rule in rules for reading in rule(history) if reading.position < math.inf)
    return min(found, key=lambda reading: reading.position, default=None)


def _at_shear_failures(history: History) -> Iterator[Reading]:
    return (Reading(event.position, QuReason.SHEAR, event.member) for event in history.shear_failures)


def _at_crushing(history: History) -> Iterator[Reading]:
    return (Reading(position, QuReason.CRUSHING, member) for member, position in crushed_columns(history).items())


def _at_wall_heads(history: History) -> Iterator[Reading]:
    """The points where a wall's head passes Mu. It has no hinge, so from there on the push overstates Qu."""
    for run in history.structure.wall_runs:
        position = first_above(head_excess(run, history.basic)[:, None], 0.0).item()
        yield Reading(position, QuReason.WALL_HEAD, int(run.panels[0]))


def _at_mechanism(history: History) -> Iterator[Reading]:
    if (step := _mechanism_step(history)) is not None:
        hinges = [event for event in history.failures if event.step <= step]
        yield Reading(step, QuReason.MECHANISM, hinges[-1].member if hinges else None)


def _at_qu_drift(history: History) -> Iterator[Reading]:
    limit = history.structure.analysis.qu_drift * (1 - ON_LIMIT)
    yield Reading(float(first_above(np.abs(history.drifts), limit).min(initial=math.inf)), QuReason.QU_DRIFT)


def first_above(series: Array, limit: float) -> Array:
    """The position at which each column of a series by step first passes the limit; inf if it never does."""
    above = series > limit
    if not len(series):
        return np.full(series.shape[1], math.inf)
    step, each = above.argmax(axis=0), np.arange(series.shape[1])
    after, before = series[step, each], series[np.maximum(step - 1, 0), each]
    rising = (after > before) & np.isfinite(after)
    back = np.divide(after - limit, after - np.where(rising, before, 0), out=np.zeros(len(each)), where=rising)
    return np.where(above.any(axis=0), step - back, math.inf)


def crushed_columns(history: History) -> dict[int, float]:
    """The columns that have yielded under a crushing load, and the position from which each has done both."""
    members, yielded = history.structure.members, dict[int, float]()
    for event in history.events:
        if event.name in (EventName.YIELD, EventName.AXIAL) and members[event.member].is_column:
            yielded.setdefault(event.member, event.position)
    columns, since = list(yielded), np.array(list(yielded.values()))
    load = history.forces.N[:, columns] / np.array([_crushing_load(members[k]) for k in columns])
    from_the_hinge_on = np.arange(len(load))[:, None] >= np.floor(since)
    positions = np.maximum(first_above(load * from_the_hinge_on, 1.0), since)
    return {k: position for k, position in zip(columns, positions.tolist()) if position < math.inf}


def _crushing_load(column: Member) -> float:
    section, N_max = column.section, column.ends[START].hinge.N_max
    squash = N_max if section.shape else section.outline.area * section.Fc
    return min(CRUSHING * squash, _NEARLY * N_max)


def _mechanism_step(history: History) -> int | None:
    if len(history.states) < 2:
        return None
    work = np.diff(history.sway @ history.structure.pattern)
    gain = np.diff(history.load)
    flat = np.flatnonzero(gain <= _MECHANISM_STIFFNESS * gain[0] / work[0] * np.abs(work))
    return int(flat[0]) if len(flat) else None


def mechanism(history: History) -> Mechanism:
    formed = _mechanism_step(history) is not None
    if len(history.states) < 2 or not history.failures:
        return Mechanism("none", formed)
    rates = history.drifts[-1] - history.drifts[-2]
    pushed = rates[: history.structure.storeys.ordinary.stop]  # a penthouse only rides on the roof
    moving = tuple(np.flatnonzero(pushed >= _TAKES_PART * pushed.max()).tolist())
    arrays = history.structure.arrays
    standing = set(arrays.storey[~arrays.is_beam & ~_sways_freely(history)].tolist())
    if fallen := tuple(storey for storey in moving if storey not in standing):
        return Mechanism("storey", formed, fallen)
    is_whole = set(moving) >= set(history.structure.storeys.ordinary)
    return Mechanism("whole" if is_whole else "partial", formed, moving)


def _sways_freely(history: History) -> Mask:
    """The members that have failed in shear, or have a hinge or a pin at both ends in the plane of the push."""
    arrays = history.structure.arrays
    along = np.abs(arrays.axes @ history.structure.vector(history.direction)) >= ALONG
    released = np.asarray((arrays.pinned | ~(along & arrays.has_plane)[:, :, None]).all(axis=1))
    for event in history.failures:
        if event.name is EventName.SHEAR:
            released[event.member, list(SIDES)] = True
        elif event.place != HingePlace.SPAN:
            released[event.member, event.place] = True
    return np.asarray(released.all(axis=1))
