"""The limits on a prestressed member's materials: its tendons' stress, and its concrete's strength. N and mm."""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ....model.definition.check_settings import CheckSettings
from ....model.structure.structure import Member
from ....notes import Note, note
from ....numerics import grouped
from ....sections import Section
from ....strength.allowable.members import LEAST_TRANSFER_STRENGTH

# Notification 1320, 6 and 4 [read].
PRETENSIONED_FCI, PRETENSIONED_FC = 30.0, 35.0
MATERIAL_RULES = ("tendon_stress", "jack_stress", "anchored_stress", "least_Fci", "pretensioned_Fc")


class Limit(NamedTuple):
    rule: str
    demand: float
    strength: float
    terms: dict[str, float]

    @property
    def is_missed(self) -> bool:
        return self.demand > self.strength and not math.isclose(self.demand, self.strength)


def is_pretensioned(member: Member) -> bool:
    return bool(member.laid and member.laid.beam.stressing and member.laid.beam.stressing.is_pretensioned)


def least_Fci(member: Member) -> float:
    return PRETENSIONED_FCI if is_pretensioned(member) else LEAST_TRANSFER_STRENGTH


def tendon_limits(member: Member, section: Section, settings: CheckSettings) -> Iterator[Limit]:
    """The stress at the jack, and the largest once anchored, which lies where the set ends."""
    laid, tendon = member.laid, section.tendons[0]
    stressing, fy = laid.beam.stressing if laid else None, tendon.fy
    if laid and laid.cables:
        anchored = max(float(cable.force.max()) / cable.area for cable in laid.cables)
    else:
        anchored = tendon.prestress / section.details.effective
    if not (stressing and stressing.jacking):
        yield Limit("tendon_stress", anchored, settings.anchored_yield * fy, {"fpy": fy, "ky": settings.anchored_yield})
        return
    for rule, stress, ky, ku in (
        ("jack_stress", stressing.jacking.jack * fy, settings.jack_yield, settings.jack_tensile),
        ("anchored_stress", anchored, settings.anchored_yield, settings.anchored_tensile),
    ):
        yield Limit(
            rule, stress, min(ky * fy, ku * stressing.fpu), {"fpy": fy, "fpu": stressing.fpu, "ky": ky, "ku": ku}
        )


def overstress_notes(members: Iterable[Member], settings: CheckSettings) -> Iterator[Note]:
    """A warning for each mark of beam whose tendons miss a limit, where no verdict is there to say so."""
    missed = grouped(
        ((beam.mark, "over_at_jack" if limit.rule == "jack_stress" else "over_once_anchored"), limit)
        for beam in members
        if beam.laid and beam.laid.span and beam.laid.beam.section.tendons
        for limit in tendon_limits(beam, beam.laid.beam.section, settings)
        if limit.is_missed
    )
    for (mark, key), limits in missed.items():
        worst = max(limits, key=lambda limit: limit.demand)
        yield note(key, mark, worst.demand, worst.strength)


def concrete_limits(member: Member, section: Section) -> Iterator[Limit]:
    if section.details.Fci:
        yield Limit("least_Fci", least_Fci(member), section.details.Fci, {})
    if is_pretensioned(member):
        yield Limit("pretensioned_Fc", PRETENSIONED_FC, section.Fc, {})
