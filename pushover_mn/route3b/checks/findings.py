"""The findings of a check: many trials of a rule at once, and the worst for each member. N and mm."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ...model.structure.structure import Member
from ...numerics import ON_LIMIT, Array, Index, Mask

THROUGH_DS = ("joints", "bond")  # a member that misses one of these is FD, which is no failure by itself

_LEAST_STRENGTH = 1e-3  # stands for none, so that every ratio is a number
LARGEST_RATIO = 999.0


class Unit(StrEnum):
    FORCE = "kN"
    MOMENT = "kN·m"
    STRESS = "N/mm²"
    LENGTH = "mm"
    RATIO = ""


@dataclass(frozen=True)
class Finding:
    """One rule on one member or support, at its worst. One that lacks an input names the field in ``needs``."""

    check: str
    rule: str
    member: str
    mark: str = ""
    case: str = ""
    place: str = ""
    demand: float | None = None
    strength: float | None = None
    unit: Unit = Unit.RATIO
    terms: Mapping[str, float] = field(default_factory=dict)  # of the formula, for its calculation sheet
    needs: str = ""

    @cached_property
    def ratio(self) -> float | None:
        if self.needs or self.demand is None or self.strength is None:
            return None
        ratio = self.demand / max(self.strength, _LEAST_STRENGTH)
        return max(ratio, 0.0) if ratio < LARGEST_RATIO else LARGEST_RATIO

    @cached_property
    def ok(self) -> bool | None:
        ratio = self.ratio
        return None if ratio is None else ratio <= 1 + ON_LIMIT

    @property
    def kept_apart(self) -> str:
        """The rule, if it has a row of its own. Each missed detail has, since each needs its own change."""
        return self.rule if self.check == "detailing" and self.ok is False else ""

    @property
    def severity(self) -> tuple[bool, bool, float]:
        """The order of findings: a miss, then a lack of input, then a pass. Equal ratios tie despite rounding."""
        return self.ok is False, bool(self.needs), round(self.ratio or 0.0, 9)


def ratio_of(demand: ArrayLike, strength: ArrayLike) -> Array:
    """Demand over strength. What is not a number never passes."""
    return np.asarray(np.maximum(np.fmin(np.divide(demand, np.maximum(strength, _LEAST_STRENGTH)), LARGEST_RATIO), 0.0))


@dataclass(frozen=True, eq=False)
class RuleResults:
    """One rule on several members. Each array broadcasts to the axes case, member and place."""

    rule: str
    unit: Unit
    members: Index
    cases: Sequence[str]
    places: Sequence[str]
    demand: ArrayLike
    strength: ArrayLike
    terms: Mapping[str, ArrayLike] = field(default_factory=dict)
    needs: str = ""  # the strength rests on a safe-side default, so a miss shows only that this field is needed

    @property
    def shape(self) -> tuple[int, int, int]:
        return len(self.cases), len(self.members), len(self.places)

    @cached_property
    def ratios(self) -> Array:
        """Demand over strength by member, and then by each case's places in turn."""
        ratios = np.broadcast_to(ratio_of(self.demand, self.strength), self.shape)
        return ratios.transpose(1, 0, 2).reshape(len(self.members), -1)

    @property
    def missed(self) -> Mask:
        return np.asarray(self.ratios.max(axis=1) > 1 + ON_LIMIT)

    def findings(self, check: str, rows: Index, members: Sequence[Member]) -> list[Finding]:
        """The worst trial of each of these rows of ``members``."""
        ratios = self.ratios[rows]
        cases, places = np.divmod(ratios.round(9).argmax(axis=1), len(self.places))
        missed = self.missed[rows]

        def picked(values: ArrayLike) -> list[float]:
            if isinstance(values, int | float):
                return [float(values)] * len(rows)
            return list(np.broadcast_to(np.asarray(values, dtype=float), self.shape)[cases, rows, places].tolist())

        demand, strength = picked(self.demand), picked(self.strength)
        terms = {name: picked(values) for name, values in self.terms.items()}
        return [
            Finding(
                check=check,
                rule=self.rule,
                member=members[member].name,
                mark=members[member].mark,
                case=self.cases[cases[k]],
                place=self.places[places[k]],
                demand=demand[k],
                strength=strength[k],
                unit=self.unit,
                terms={name: values[k] for name, values in terms.items()},
                needs=self.needs if missed[k] else "",
            )
            for k, member in enumerate(self.members[rows].tolist())
        ]


@dataclass(frozen=True, eq=False)
class MissingInput:
    """A rule that cannot be tried on some members, for want of a field."""

    rule: str
    members: Index
    needs: str


def worst_findings(
    check: str, results: Iterable[RuleResults | MissingInput], members: Sequence[Member]
) -> list[Finding]:
    """Each member's worst trial, and whatever it lacks."""
    found, batches = [], []
    for each in results:
        if isinstance(each, MissingInput):
            lacking = (members[k] for k in each.members.tolist())
            found += [Finding(check, each.rule, member.name, member.mark, needs=each.needs) for member in lacking]
        elif math.prod(each.shape):
            batches.append((each, each.ratios.max(axis=1), bool(each.needs) & each.missed))
    worst = np.zeros(len(members))
    for trials, ratios, undecided in batches:
        np.maximum.at(worst, trials.members[~undecided], ratios[~undecided])
    for trials, ratios, undecided in batches:
        rows = np.flatnonzero(undecided | (ratios >= worst[trials.members] - ON_LIMIT))
        if len(rows):
            found += trials.findings(check, rows, members)
    return found


def one_each(findings: Iterable[Finding]) -> list[Finding]:
    """The most severe finding for each check and member."""
    kept: dict[tuple[str, str, str], Finding] = {}
    for each in findings:
        key = (each.check, each.member, each.kept_apart)
        if key not in kept or each.severity > kept[key].severity:
            kept[key] = each
    return list(kept.values())
