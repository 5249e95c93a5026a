"""The stresses along each mark of prestressed girder, and the force that would keep them within limits. N and mm."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ....model.structure.structure import Member
from ....numerics import ON_LIMIT, Array, Index, grouped
from ..forces.load_cases import Loading
from ..forces.member_forces import Stretches
from ..forces.stages import Stage, When, stages_of
from .cable_limits import Limit, tendon_limits
from .prestressed import STRESS_PLACES, Prestressed

TOP, BOTTOM = range(2)


class EdgeStresses(NamedTuple):
    """The stresses in some stretches of one section, at one stage. Compression is positive."""

    when: When
    members: Index
    x: Array  # by member and place, from its first hinge
    stress: Array  # by edge, case, member and place; NaN where the member is not yet there
    least: Array  # by member; −∞ where the section may crack
    most: Array

    @property
    def excess(self) -> Array:
        """By member, the most by which a stress passes a limit."""
        beyond = np.maximum(self.stress - self.most[:, None], self.least[:, None] - self.stress)
        return np.asarray(np.nan_to_num(beyond, nan=-np.inf).max(axis=(0, 1, 3)))


class StressLine(NamedTuple):
    """The stresses along one stretch of a row of girders."""

    when: When
    x: Array  # from the row's from end
    lowest: Array  # by edge and place, over the stage's cases
    highest: Array
    least: float
    most: float


@dataclass(frozen=True, eq=False)
class Girder:
    """One mark, shown on the layout row where its stresses come nearest to a limit."""

    worst: Member
    row: list[Member]
    count: int  # of the mark's beams
    lines: list[StressLine]
    limits: list[Limit]  # on its tendons
    passes: bool  # whether every edge stress of every beam of the mark does
    factors: tuple[float, float] | None  # where one fails: the range of the mark's force that passes, if any does


@dataclass(frozen=True, eq=False)
class Girders:
    """The prestressed girders of one structure. Nothing is worked out until they are asked for."""

    loading: Loading
    stages: dict[When, Stage]
    beams: list[Stretches]

    def __iter__(self) -> Iterator[Girder]:
        members, stresses = self.loading.structure.members, list(self._stresses(self.stages))
        excess = np.full(len(members), -np.inf)
        for each in stresses:
            np.maximum.at(excess, each.members, each.excess)
        stressed = sorted({k for each in stresses for k in each.members.tolist()})
        for mark, own in grouped((members[k].mark, k) for k in stressed).items():
            worst = members[own[int(excess[own].round(9).argmax())]]
            row, passes = [k for k in own if _row_of(members[k]) == _row_of(worst)], excess[own].max() <= ON_LIMIT
            yield Girder(
                worst=worst,
                row=[member for member in members if _row_of(member) == _row_of(worst)],
                count=len(own),
                lines=[line for each in stresses for line in _lines(each, row, members)],
                limits=self._tendon_limits(own),
                passes=bool(passes),
                factors=None if passes else self._passing_factors(mark, own, stresses),
            )

    def _stresses(self, stages: dict[When, Stage], *, with_cables: bool = True) -> Iterator[EdgeStresses]:
        for stage in stages.values():
            rules = Prestressed(self.loading.structure, stage, self.loading.building.check_settings)
            for group in self.beams:
                if group.section.tendons and rules.applies_to(group):
                    x = group.start + (group.stop - group.start) * STRESS_PLACES
                    stress, least, most = rules.edge_stresses(group, x, with_cables=with_cables)
                    yield EdgeStresses(stage.when, group.members, x, stress, least, most)

    def _tendon_limits(self, own: list[int]) -> list[Limit]:
        """Each limit where the mark comes nearest to it."""
        members, settings = self.loading.structure.members, self.loading.building.check_settings
        beams = [members[k] for k in own]
        found = [
            limit
            for beam in beams
            for part in beam.planes[0].parts
            if part.end.section.tendons
            for limit in tendon_limits(beam, part.end.section, settings)
        ]
        by_rule = grouped((limit.rule, limit) for limit in found)
        return [max(limits, key=lambda limit: limit.demand / limit.strength) for limits in by_rule.values()]

    def _passing_factors(self, mark: str, own: list[int], stresses: list[EdgeStresses]) -> tuple[float, float] | None:
        """Each stress is linear in a factor on the mark's force, with its own secondary forces and the same profile."""
        low, high = 0.0, np.inf
        without = self._stresses(stages_of(self.loading.without_cables_of(mark)), with_cables=False)
        for whole, bare in zip(stresses, without):
            rows = np.isin(whole.members, own)
            start, gain = bare.stress[:, :, rows], (whole.stress - bare.stress)[:, :, rows]
            gain = np.where(np.abs(gain) < ON_LIMIT, ON_LIMIT, gain)
            bounds = np.sort([(limit[rows, None] - start) / gain for limit in (whole.least, whole.most)], axis=0)
            low, high = np.nanmax(bounds[0], initial=low), np.nanmin(bounds[1], initial=high)
        return (float(low), float(high)) if low <= high else None


def _row_of(member: Member) -> int | None:
    return member.laid.span.row if member.laid and member.laid.span else None


def _lines(stresses: EdgeStresses, row: list[int], members: list[Member]) -> Iterator[StressLine]:
    for k in np.flatnonzero(np.isin(stresses.members, row)):
        laid, stress = members[stresses.members[k]].laid, stresses.stress[:, :, k]
        if laid and laid.span and not np.isnan(stress).all():
            x = laid.span.along_row(laid.span.share_at(laid.offset + stresses.x[k]))
            lowest, highest = np.nanmin(stress, axis=1), np.nanmax(stress, axis=1)
            yield StressLine(stresses.when, x, lowest, highest, stresses.least[k], stresses.most[k])
