"""OK, NG or OPEN for the whole building, and the open notes that ``[verdict] accept`` accepts by name."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from typing import NamedTuple, Protocol, TypeVar

from ..notes import WEIGHTS, Note, Weight, note
from ..solver.history import StopReason
from .check_summary import Checks
from .readings import OncePerReading, Readings, Rule
from .stand_ins import PLACEHOLDER, StandIns
from .verdict import Verdict

OK, NG, OPEN = "OK", "NG", "OPEN"
_BEST_FIRST = (OK, OPEN, NG)
TOGETHER = "together"  # stands for all the rules, where no one of them alone changes the verdict
_OPEN_ITEM = "open_item"  # an entry of a file's [open] table, whose values are its text and its own name


@dataclass(frozen=True)
class Conclusion:
    verdict: str
    complete: bool  # every push reached its drift
    open: list[Note]  # each could change the answer
    accepted: list[Note]  # open notes that the engineer has accepted by name
    warnings: list[Note]
    fails_on_stand_ins: bool = False
    fails_by_blanks: bool = False  # a check is not met, and might be with some blanks filled in

    @property
    def is_met(self) -> bool:
        """Whether no check fails, on real values or on assumed ones."""
        return self.verdict != NG and not (self.fails_on_stand_ins or self.fails_by_blanks)


def conclude(
    verdicts: list[Verdict], checks: Checks, notes: list[Note], accept: Iterable[str], deciding: Collection[str] = ()
) -> Conclusion:
    """The answer: NG if a check fails, else OPEN if a note is open or a push stopped early, else OK.

    A failure that rests on a stand-in, or on a blank whose note has a key in ``deciding``, is not yet one, unless
    that is accepted.
    """
    doubts = [each for each in notes if each.weight is Weight.OPEN]
    names = {short_name(name) for name in accept}
    still_open = [each for each in doubts if name_of(each) not in names]
    complete = all(verdict.history.complete for verdict in verdicts)
    fails = bool(checks.unmet) or any(map(_fails, verdicts))
    on_stand_ins = fails and PLACEHOLDER not in names and StandIns(notes).could_mend(verdicts, checks)
    by_blanks = fails and any(each.key in deciding for each in still_open)
    return Conclusion(
        verdict=NG if fails and not (on_stand_ins or by_blanks) else OPEN if still_open or not complete else OK,
        complete=complete,
        open=still_open,
        accepted=[each for each in doubts if name_of(each) in names],
        warnings=[each for each in notes if each.weight is Weight.WARNING],
        fails_on_stand_ins=on_stand_ins,
        fails_by_blanks=by_blanks,
    )


def _fails(verdict: Verdict) -> bool:
    return bool(set(verdict.unmet) - {"incomplete"}) or verdict.history.stop_reason is StopReason.GRAVITY


class Dependence(NamedTuple):
    """A rule that the verdict hangs on, and the verdict under its other reading."""

    rule: str
    verdict: str


class _Concluded(Protocol):
    @property
    def conclusion(self) -> Conclusion: ...


Judged = TypeVar("Judged", bound=_Concluded)


def under_readings(judge: Callable[[Readings], Judged], strict: bool) -> tuple[Judged, list[Dependence]]:
    """The judgement under the readings that the file asks for, and the rules that its verdict hangs on.

    To read some rules strictly is to take the worst of: all of them strict, each strict alone, and none. So a strict
    reading never gives a better verdict than practice does, whatever a rule does to Ds or Qu.
    """
    judged, own = OncePerReading(judge), set(Rule) if strict else set()
    as_asked = judged(Readings(own))  # first, so that it is the one kept where no rule bears
    if as_asked.conclusion.verdict == NG and not strict:
        return as_asked, []

    def worst(rules: set[Rule]) -> Judged:
        found = (judged(Readings(each)) for each in (rules, *({rule} for rule in sorted(rules)), ()))
        return max(found, key=lambda each: _BEST_FIRST.index(each.conclusion.verdict))

    answer = worst(own)

    def changing(name: str, rules: set[Rule]) -> list[Dependence]:
        other = worst(own ^ rules).conclusion.verdict
        return [] if other == answer.conclusion.verdict else [Dependence(name, other)]

    return answer, [each for rule in Rule for each in changing(str(rule), {rule})] or changing(TOGETHER, set(Rule))


def name_of(open_note: Note) -> str:
    """The name that accepts an open note."""
    if open_note.key != _OPEN_ITEM:
        return short_name(open_note.key)
    _text, name = open_note.values
    return short_name(str(name))


def short_name(name: str) -> str:
    return name.removeprefix("left_out_")


def open_note_names() -> set[str]:
    return {short_name(key) for key, weight in WEIGHTS.items() if weight is Weight.OPEN and key != _OPEN_ITEM}


def unused_acceptances(accept: Iterable[str], notes: Iterable[Note]) -> list[Note]:
    raised = {name_of(each) for each in notes if each.weight is Weight.OPEN}
    return [note("unused_acceptance", name) for name in accept if short_name(name) not in raised]
