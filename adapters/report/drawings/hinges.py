"""A push's hinges and failures, numbered in the order that they form."""

import itertools
from collections import defaultdict
from dataclasses import dataclass

from pushover_mn.model.limits.limits import HingePlace
from pushover_mn.model.structure.structure import Role
from pushover_mn.solver.history import Event, EventName, History

TOGETHER = 6  # decimals of a step: hinges that form together share a number

# Where a symbol is drawn, as a share of the way from the member's start.
_YIELD_AT = {HingePlace.START: 0.17, HingePlace.SPAN: 0.5, HingePlace.END: 0.83}
_BEAM_SHEAR_AT = {HingePlace.START: 0.33, HingePlace.SPAN: 0.5, HingePlace.END: 0.67}


@dataclass(frozen=True)
class Hinge:
    kind: str  # yield, shear or axial
    along: float
    number: int
    step: int
    position: float


def hinges_of(history: History) -> dict[int, list[Hinge]]:
    """The hinges by member. A column that fails in shear at both ends gets one symbol, for the first."""
    found: dict[int, dict[tuple[str, float], Hinge]] = defaultdict(dict)
    moments = itertools.groupby(history.failures, key=lambda event: round(event.position, TOGETHER))
    for number, (_, events) in enumerate(moments, 1):
        for event in events:
            along = _along(event, history.structure.members[event.member].role)
            hinge = Hinge(event.name, along, number, event.step, event.position)
            found[event.member].setdefault((hinge.kind, along), hinge)
    return {member: list(hinges.values()) for member, hinges in found.items()}


def _along(event: Event, role: Role) -> float:
    if event.name is EventName.YIELD:
        return _YIELD_AT[event.place]
    return _BEAM_SHEAR_AT[event.place] if role is Role.BEAM and event.name is EventName.SHEAR else 0.5
