"""OK, NG or OPEN for the whole building, and the notes that stand beside that."""

from dataclasses import dataclass

from pushover_mn.notes import Note, Weight

from ..inputs.acceptance import name_of, short_name
from ..locale.messages import weight_of
from .analysis import Outcome

OK, NG, OPEN = "OK", "NG", "OPEN"


@dataclass(frozen=True)
class Conclusion:
    verdict: str
    complete: bool  # every push reached its drift
    open: list[Note]  # each could change the answer
    accepted: list[Note]  # as those, but the engineer has accepted them by name
    warnings: list[Note]


def conclude(outcome: Outcome) -> Conclusion:
    """A check that fails is NG whatever is left out. Else anything open, or a push that stopped early, is OPEN."""
    doubts = [each for each in outcome.notes if weight_of(each) is Weight.OPEN]
    names = {short_name(name) for name in outcome.building.rules.accept}
    still_open = [each for each in doubts if name_of(each) not in names]
    complete = all(verdict.history.complete for verdict in outcome.verdicts)
    return Conclusion(
        verdict=NG if _fails(outcome) else OPEN if still_open or not complete else OK,
        complete=complete,
        open=still_open,
        accepted=[each for each in doubts if name_of(each) in names],
        warnings=[each for each in outcome.notes if weight_of(each) is Weight.WARNING],
    )


def _fails(outcome: Outcome) -> bool:
    return bool(outcome.checks.unmet) or any(
        set(verdict.unmet) - {"incomplete"} or verdict.history.stop_reason == "gravity" for verdict in outcome.verdicts
    )
