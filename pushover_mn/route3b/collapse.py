"""Where Qu is read, and what kind of mechanism the push ends in."""

from dataclasses import dataclass

import numpy as np

from ..solver.history import History

# A mechanism has formed when the tangent stiffness falls to this share of the first step's. Under P-Δ that is the peak.
_MECHANISM_STIFFNESS = 1e-4
# A storey takes part in the mechanism when its drift grows at this share of the fastest storey's rate.
_TAKES_PART = 0.2


@dataclass(frozen=True)
class Reading:
    """The state at which Qu is read: ``qu_drift``, ``mechanism`` or ``shear``, and the member that brought it about."""

    position: float
    reason: str
    member: int | None = None


@dataclass(frozen=True)
class Mechanism:
    kind: str  # whole, partial, storey, or none where nothing has yielded
    formed: bool  # False where the frame was still gaining strength: ``kind`` is then what it tends to
    storeys: tuple[int, ...] = ()


def qu_reading(history: History) -> Reading | None:
    """The first of the three; None where the push stopped before any."""
    found = [Reading(e.position, "shear", e.member) for e in history.events if e.name == "shear"][:1]
    step = _mechanism_step(history)
    if step is not None:
        hinges = [event for event in history.events if event.name != "crack" and event.step <= step]
        found.append(Reading(step, "mechanism", hinges[-1].member if hinges else None))
    drifts, limit = np.abs(history.drifts), history.structure.analysis.qu_drift
    past = drifts >= limit * (1 - 1e-9)
    if past.any():
        step = int(past.any(axis=1).argmax())
        before, after = drifts[step - 1, past[step]], drifts[step, past[step]]
        found.append(Reading(step - 1 + min(float(((limit - before) / (after - before)).min()), 1.0), "qu_drift"))
    return min(found, key=lambda reading: reading.position, default=None)


def _mechanism_step(history: History) -> int | None:
    if len(history.states) < 2:
        return None
    work = np.diff(history.sway @ history.structure.pattern)
    gain = np.diff(history.load)
    flat = np.flatnonzero(gain <= _MECHANISM_STIFFNESS * gain[0] / work[0] * np.abs(work))
    return int(flat[0]) if len(flat) else None


def _failed_ends(history: History) -> set[int]:
    """The ends that have yielded. A member that failed in shear counts at both."""
    ends = {event.end for event in history.events if event.name in ("yield", "axial")}
    return ends | {2 * event.member + side for event in history.events if event.name == "shear" for side in (0, 1)}


def mechanism(history: History) -> Mechanism:
    ends, formed = _failed_ends(history), _mechanism_step(history) is not None
    if not ends or len(history.states) < 2:
        return Mechanism("none", formed)
    rates = history.drifts[-1] - history.drifts[-2]
    moving = tuple(np.flatnonzero(rates >= _TAKES_PART * rates.max()).tolist())
    members = history.structure.members
    ends |= {2 * k + side for k, member in enumerate(members) for side in (0, 1) if member.pinned[side]}
    standing = {
        member.storey for k, member in enumerate(members) if member.is_column and not {2 * k, 2 * k + 1} <= ends
    }
    fallen = tuple(storey for storey in moving if storey not in standing)
    if fallen:
        return Mechanism("storey", formed, fallen)
    return Mechanism("whole" if len(moving) == len(rates) else "partial", formed, moving)
