"""The rules that have two defensible readings: that of Japanese practice, which is the default, and a strict one."""

from collections.abc import Callable, Iterable
from enum import StrEnum
from typing import Generic, TypeVar

Result = TypeVar("Result")


class Rule(StrEnum):
    """A rule with two readings. adapters/locale/*/readings.toml words both, and docs/route3b.md has their sources."""

    ROOF_JOINT = "roof_joint"  # less the shear of the column below; strictly, less nothing
    COLUMN_HEIGHT = "column_height"  # 2M/(Q·D) for h0/D where the beams hinge; strictly, h0/D
    BOND_WITHOUT_HINGE = "bond_without_hinge"  # a beam with no hinge bonds over L; strictly, over L − d
    FD_BEAMS = "FD_beams"  # left out of the group and of Qu, if no local collapse follows; strictly, group D
    SRC_BEAMS = "SRC_beams"  # under SRC columns, a beam that gives only its strengths is SRC; strictly, RC


class Readings:
    """The rules that are read strictly in one judgement, and those that turned out to bear on it.

    With ``long_cutoffs``, a blank cutoff is taken as long enough. That shows what the blank costs, and gives no OK.
    """

    def __init__(self, strict: Iterable[Rule] = (), long_cutoffs: bool = False) -> None:
        self.strict, self.bearing, self.long_cutoffs = frozenset(strict), set[Rule](), long_cutoffs

    def agrees_with(self, other: "Readings") -> bool:
        """Whether the judgement made under these readings holds under the other."""
        return self.long_cutoffs == other.long_cutoffs and not (self.strict ^ other.strict) & self.bearing

    def is_strict(self, rule: Rule, bears: object = True) -> bool:
        """Whether the strict reading holds. ``bears`` is false where the other one would change no rank or check."""
        if bears:
            self.bearing.add(rule)
        return rule in self.strict


class OncePerReading(Generic[Result]):
    """A piece of work that is done again only if a rule that bore on it is read the other way."""

    def __init__(self, work: Callable[[Readings], Result]) -> None:
        self._work, self._done = work, list[tuple[Readings, Result]]()

    def __call__(self, readings: Readings) -> Result:
        found = next((each for each in self._done if each[0].agrees_with(readings)), None)
        if found is None:
            own = Readings(readings.strict, readings.long_cutoffs)
            found = own, self._work(own)
            self._done.append(found)
        readings.bearing |= found[0].bearing
        return found[1]
