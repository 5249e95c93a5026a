"""The length that cut-off bars need (必要カットオフ長さ), where a beam's row leaves it blank. N and mm."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ....model.structure.structure import Member
from ....notes import Note, note
from ..findings import MissingInput, RuleResults

NEEDED = "Ld_needed"  # the term that a trial of a blank cutoff has
MISSED = "cutoff_missed"  # the key of the warning on a mark that the usual length does not serve
_ROUNDED_TO, _FOUND_TO = 50, 2


class Cutoff(NamedTuple):
    """The length that one end of one beam needs, and whether it misses the check with the usual one."""

    mark: str
    needed: float
    missed: bool


def blank_cutoffs(results: Iterable[RuleResults | MissingInput], members: Sequence[Member]) -> Iterator[Cutoff]:
    for trials in results:
        if isinstance(trials, RuleResults) and NEEDED in trials.terms:
            each_end = zip(trials.members.tolist(), np.ravel(trials.terms[NEEDED]).tolist(), trials.missed.tolist())
            yield from (Cutoff(members[k].mark, needed, missed) for k, needed, missed in each_end)


def cutoff_warnings(cutoffs: Sequence[Cutoff]) -> list[Note]:
    """A warning on each mark that misses, with the length that serves all its beams in every push."""
    longest = defaultdict[str, float](float)
    for each in cutoffs:
        longest[each.mark] = max(longest[each.mark], each.needed)
    marks = sorted({each.mark for each in cutoffs if each.missed})
    return [note(MISSED, f"{mark} ({_rounded_up(longest[mark])})") for mark in marks]


def _rounded_up(length: float) -> int:
    return _ROUNDED_TO * math.ceil((length + _FOUND_TO) / _ROUNDED_TO)
