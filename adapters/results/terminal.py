"""The few lines that ``run`` prints: the verdict, what sets it, and then the warnings."""

from pushover_mn.route3b.check_summary import Status
from pushover_mn.route3b.verdict import Verdict

from ..locale.messages import catalogue
from .analysis import Outcome
from .checks import check_lines, check_summary, not_checked
from .wording import (
    accepted_lines,
    as_drawn,
    case_state,
    findings,
    headline,
    names_of,
    open_lines,
    reading_lines,
    rounded_down,
    warning_lines,
)

_SAME_RESERVE = 2  # decimals of Qu/Qun to which directions tie, so that the first of them is explained


def printed(outcome: Outcome, lang: str = "en", every_direction: bool = False) -> str:
    """The lines, in which a check that is not met stands straight under the verdict."""
    outcome, names, checks = as_drawn(outcome, lang), names_of(outcome, lang), check_summary(outcome.checks)
    met = {name: found for name, found in checks.items() if found["status"] == Status.OK}
    unmet = {name: found for name, found in checks.items() if name not in met}
    lines = [
        headline(outcome, lang),
        *open_lines(outcome, lang),
        *check_lines(unmet, names),
        *reading_lines(outcome, lang),
        *_directions(outcome, lang, outcome.verdicts if every_direction else _governing(outcome.verdicts)),
        *check_lines(met, names),
        *_cross_check(outcome, lang),
        *accepted_lines(outcome, lang),
        *(catalogue(lang)["terminal"]["warning"].format(line) for line in warning_lines(outcome, lang)),
        not_checked(outcome.building, lang),
    ]
    return "\n".join(lines)


def _directions(outcome: Outcome, lang: str, explained: list[Verdict]) -> list[str]:
    words, lines = catalogue(lang)["report"], []
    width = max(len(verdict.history.direction) for verdict in outcome.verdicts)
    for verdict in outcome.verdicts:
        parts = [verdict.history.direction.ljust(width), words[case_state(outcome, verdict)]]
        if verdict.history.complete:
            parts.append(f"Qu/Qun {rounded_down(verdict.least_reserve):.2f}")
        parts.append(words["peak"].format(verdict.history.load.max(initial=0) / 1e3))
        lines.append("  ".join(parts))
        if any(verdict is each for each in explained):
            lines += [f"    {line}" for line in findings(verdict, lang)]
    return lines


def _cross_check(outcome: Outcome, lang: str) -> list[str]:
    shares = {direction: each.share for direction, each in outcome.differences.items() if each}
    if not shares:
        return []
    worst = max(shares, key=shares.__getitem__)
    return [catalogue(lang)["report"]["cross_check_line"].format(100 * shares[worst], worst)]


def _governing(verdicts: list[Verdict]) -> list[Verdict]:
    """The weakest direction for each way of failing; where none fails, the weakest of all."""
    candidates = [verdict for verdict in verdicts if not verdict.ok] or verdicts
    weakest: dict[tuple[str, ...], Verdict] = {}
    for verdict in sorted(candidates, key=lambda each: round(each.least_reserve, _SAME_RESERVE)):
        weakest.setdefault((verdict.history.stop_reason, *verdict.unmet), verdict)
    return list(weakest.values())
