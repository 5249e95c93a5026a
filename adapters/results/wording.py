"""A verdict in sentences, for the terminal, summary.json and the report."""

import math
from collections.abc import Sequence
from dataclasses import replace

from pushover_mn.model.definition.direction import Direction
from pushover_mn.route3b.conclusion import OK, OPEN, name_of
from pushover_mn.route3b.legal_limits import AXES_BY_DEGREES
from pushover_mn.route3b.ranking.collapse import QuReason
from pushover_mn.route3b.verdict import Verdict
from pushover_mn.solver.history import StopReason

from ..locale.messages import MOST_SUBJECTS, catalogue, render
from .analysis import Outcome
from .misses import misses
from .names import Names


def names_of(outcome: Outcome, lang: str = "en") -> Names:
    return Names.of([model.structure for model in outcome.models.values()], catalogue(lang)["report"])


def as_drawn(outcome: Outcome, lang: str = "en") -> Outcome:
    """The outcome with its notes naming members and storeys as the drawings do."""
    return replace(outcome, notes=names_of(outcome, lang).in_notes(outcome.notes))


def headline(outcome: Outcome, lang: str = "en") -> str:
    """The verdict, and every check that is missed, even where that only raises Ds."""
    return _verdict_sentence(outcome, lang) + misses(outcome, catalogue(lang)["report"])


def _verdict_sentence(outcome: Outcome, lang: str) -> str:
    """The verdict in one sentence. An OK says what it covers."""
    words, conclusion = catalogue(lang)["report"], outcome.conclusion
    if any(verdict.history.stop_reason is StopReason.GRAVITY for verdict in outcome.verdicts):
        return words["verdict_gravity"]
    if conclusion.fails_on_stand_ins:
        return words["verdict_stand_ins"]
    if not conclusion.complete:
        return words["verdict_incomplete" if conclusion.verdict == OPEN else "verdict_ng_incomplete"]
    if conclusion.verdict == OK:
        covered = coverage(outcome.building.analysis.directions, lang)
        met = [words[f"met_{check}"] for check in outcome.checks.met]
        if met:
            covered = words["covers_checks"].format(covered, words["unchecked_comma"].join(met))
        return words["verdict_ok"].format(covered)
    if conclusion.fails_by_blanks:
        return words["verdict_by_blanks"]
    return words["verdict_open" if conclusion.verdict == OPEN else "verdict_ng"]


def coverage(directions: Sequence[str], lang: str = "en") -> str:
    """The directions covered, such as "Qu ≥ Qun along X; Y not pushed"."""
    words = catalogue(lang)["report"]
    named = [AXES_BY_DEGREES.get(Direction(each).degrees, f"{each}°") for each in directions]
    skipped = [each for each in AXES_BY_DEGREES.values() if each not in named]
    covered = words["covers"].format(_both_ways_joined(named))
    return words["covers_not"].format(covered, _both_ways_joined(skipped)) if skipped else covered


def _both_ways_joined(directions: list[str]) -> str:
    whole = [axis for axis in "XY" if {f"+{axis}", f"-{axis}"} <= set(directions)]
    return ", ".join(dict.fromkeys(axis if (axis := each.lstrip("+-")) in whole else each for each in directions))


def open_lines(outcome: Outcome, lang: str = "en") -> list[str]:
    """Each thing that leaves the verdict open, with the name by which it can be accepted."""
    words, notes = catalogue(lang)["report"], outcome.conclusion.open
    return [
        words["open_line"].format(line, name)
        for name in dict.fromkeys(map(name_of, notes))
        for line in render([each for each in notes if name_of(each) == name], lang, MOST_SUBJECTS)
    ]


def reading_lines(outcome: Outcome, lang: str = "en") -> list[str]:
    """Whether the rules are read strictly, and each one whose other reading would change the verdict."""
    words, rules, strict = catalogue(lang)["report"], catalogue(lang)["readings"], outcome.building.rules.strict
    taken, other = ("strict", "practice") if strict else ("practice", "strict")
    return [words["strictly"]] * strict + [
        words["hangs_on"].format(
            rules[rule], rules[f"{rule}_{taken}"], rules[f"{rule}_{other}"], words[verdict.lower()]
        )
        for rule, verdict in outcome.hangs_on
    ]


def accepted_lines(outcome: Outcome, lang: str = "en") -> list[str]:
    template = catalogue(lang)["report"]["accepted_line"]
    return [template.format(line) for line in render(outcome.conclusion.accepted, lang, MOST_SUBJECTS)]


def warning_lines(outcome: Outcome, lang: str = "en") -> list[str]:
    return render(outcome.conclusion.warnings, lang, MOST_SUBJECTS)


def warnings_of(outcome: Outcome, lang: str = "en") -> list[str]:
    """Everything that stands beside the verdict, the weightiest first."""
    return [*open_lines(outcome, lang), *accepted_lines(outcome, lang), *warning_lines(outcome, lang)]


def findings(verdict: Verdict, lang: str = "en") -> list[str]:
    """The sentences on what governs one direction."""
    words = catalogue(lang)["report"]
    names = Names.of([verdict.history.structure], words)
    opening = _least_reserve(verdict, names) if verdict.history.complete else _stop(verdict, words, lang)
    return [*opening, *_reading(verdict, names), *_mechanism(verdict, names), *_unmet(verdict, names)]


def _stop(verdict: Verdict, words: dict[str, str], lang: str) -> list[str]:
    history = verdict.history
    sentence = words[f"stop_{history.stop_reason}"]
    if history.detail and lang == "en":  # the solvers give their detail in English
        sentence = f"{sentence.removesuffix('.')}: {history.detail}."
    return [sentence]


def _least_reserve(verdict: Verdict, names: Names) -> list[str]:
    words, storey = names.words, verdict.storeys[verdict.governing_storey]
    lines = [words["least"].format(rounded_down(verdict.least_reserve), names.storey(verdict.governing_storey))]
    worst = storey.requirement.ductility.worst if storey.requirement else None
    if worst and worst.own.reason:
        reason = words[f"reason_{worst.own.reason}"]
        lines.append(words["ranked"].format(names.member(worst.member.name), worst.own.name, reason))
    wall = storey.requirement.ductility.worst_wall if storey.requirement else None
    if wall and wall.reason:
        reason = words[f"reason_{wall.reason}"]
        lines.append(words["wall_ranked"].format(names.member(wall.member.name), wall.rank, reason))
    for k, each in enumerate(verdict.storeys):
        if each.requirement and (left_out := each.requirement.ductility.left_out):
            lines.append(words["left_out_FD"].format(names.storey(k), names.members([c.member.name for c in left_out])))
    return lines


def _reading(verdict: Verdict, names: Names) -> list[str]:
    words, reading, lines = names.words, verdict.reading, []
    if reading and reading.reason is QuReason.QU_DRIFT:
        drift = max(abs(storey.capacity.drift) for storey in verdict.storeys if storey.capacity)
        lines.append(words["qu_drift"].format(1 / drift))
    elif reading and reading.member is None and verdict.for_Ds and not verdict.history.structure.analysis.p_delta:
        lines.append(words["qu_rocking"])
    elif reading:
        member = "–" if reading.member is None else verdict.history.structure.members[reading.member].name
        lines.append(words[f"qu_{reading.reason}"].format(names.member(member)))
    if early := verdict.code_shear:
        lines.append(words["code_shear"].format(names.member(early.check.member.name), rounded_down(early.reserve)))
    return lines


def _mechanism(verdict: Verdict, names: Names) -> list[str]:
    words, mechanism = names.words, verdict.mechanism
    if mechanism.kind == "none":
        return []
    kind = words[f"mechanism_{mechanism.kind}"].format(names.several(mechanism.storeys))
    return [words["formed" if mechanism.formed else "not_formed"].format(kind)]


def _unmet(verdict: Verdict, names: Names) -> list[str]:
    storeys, members = list(enumerate(verdict.storeys)), verdict.history.structure.members
    subjects = {
        "strength": names.several([k for k, storey in storeys if not storey.ok]),
        "first_stage_drift": names.several([k for k, storey in storeys if not storey.drift_ok]),
        "joint_friction": names.members([check.member.name for check in verdict.slipping]),
        "span_moment": names.members([check.member.name for check in verdict.overloaded_spans]),
        "gravity": names.members([members[k].name for k in verdict.failing_under_gravity]),
    }
    return [names.words[f"unmet_{name}"].format(subjects[name]) for name in verdict.unmet if name in subjects]


def rounded_down(ratio: float) -> float:
    """The ratio to two decimals, so that 0.999 never shows as 1.00."""
    return math.floor(100 * ratio) / 100


def case_state(outcome: Outcome, verdict: Verdict) -> str:
    """The key of one direction's own word. It is never OK while something is open, or a further check fails."""
    if not verdict.ok and not outcome.conclusion.fails_by_blanks:
        return "ng"
    if outcome.conclusion.open:
        return "open"
    return "capacity_met" if outcome.checks.unmet else "ok"
