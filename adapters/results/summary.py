"""summary.json, format 1, and the few lines that the command prints."""

import math
from typing import Any

from pushover_mn import __version__
from pushover_mn.model import seismic
from pushover_mn.notes import Weight
from pushover_mn.route3b.verdict import StoreyVerdict, Verdict

from ..locale.messages import catalogue, render, weight_of
from .analysis import Outcome

Json = dict[str, Any]


def warnings_of(outcome: Outcome, lang: str = "en") -> list[str]:
    walls = outcome.building.walls_left_out
    notes = [each for each in outcome.notes if weight_of(each) is not Weight.INFORMATION]
    return [catalogue(lang)["report"]["walls"].format(walls)] * bool(walls) + render(notes, lang, most_subjects=8)


def summary_of(outcome: Outcome) -> Json:
    building, verdicts = outcome.building, outcome.verdicts
    T, words = seismic.period(building), catalogue("en")["report"]
    return {
        "format": 1,
        "version": __version__,
        "title": building.title,
        "ok": all(verdict.ok for verdict in verdicts),
        "complete": all(verdict.history.complete for verdict in verdicts),
        "walls_left_out": building.walls_left_out,
        "warnings": warnings_of(outcome),
        "T_s": T,
        "Rt": seismic.building_Rt(building),
        "cases": [_case(verdict) for verdict in verdicts],
        "not_checked": words["not_checked_list"],
        "notes": render(outcome.notes),
    }


def _case(verdict: Verdict) -> Json:
    history, reading, early = verdict.history, verdict.reading, verdict.code_shear
    members = history.structure.members
    failures = [event for event in history.events if event.name != "crack"]
    return {
        "direction": history.direction,
        "ok": verdict.ok,
        "unmet": verdict.unmet,
        "stop_reason": history.stop_reason,
        "stop_detail": history.detail,
        "steps": max(len(history.states) - 1, 0),
        "peak_base_shear_kN": float(history.load.max(initial=0)) / 1e3,
        "qu_reason": reading and reading.reason,
        "qu_step": reading and reading.position,
        "qu_member": members[reading.member].name if reading and reading.member is not None else None,
        "mechanism": verdict.mechanism.kind,
        "mechanism_formed": verdict.mechanism.formed,
        "mechanism_storeys": [storey + 1 for storey in verdict.mechanism.storeys],
        "first_failure": next(
            (
                {"member": members[e.member].name, "end": members[e.member].end_names[e.end % 2], "event": e.name}
                for e in failures
            ),
            None,
        ),
        "shear_failures": list(
            dict.fromkeys(members[event.member].name for event in failures if event.name == "shear")
        ),
        "code_shear": early and {"member": early[0].member.name, "Qu_over_Qun": early[1]},
        "joints_slipping": [check.member.name for check in verdict.slipping],
        "span_moments_exceeded": [
            {"member": check.member.name, "ratio": check.span} for check in verdict.overloaded_spans
        ],
        "largest_excess": max(history.largest_excess(), 0.0),
        "storeys": [_storey(number, storey) for number, storey in enumerate(verdict.storeys, 1)],
    }


def _storey(number: int, storey: StoreyVerdict) -> Json:
    worst = storey.worst if storey.worst and storey.worst.reason else None
    values = {
        "storey": number,
        "Ai": storey.Ai,
        "Qud_kN": storey.Qud / 1e3,
        "Rs": storey.Rs,
        "Fs": storey.Fs,
        "Re": storey.Re,
        "Fe": storey.Fe,
        "Fes": storey.Fes,
        "group_rank": storey.group or None,
        "Ds": storey.Ds,
        "Qun_kN": storey.Qun / 1e3,
        "Qu_kN": storey.Qu / 1e3,
        "Qu_over_Qun": storey.Qu / storey.Qun,
        "ok": storey.ok,
        "drift_at_qu": storey.drift_at_qu,
        "first_stage_drift": storey.first_stage_drift,
        "drift_ok": storey.drift_ok,
        "worst_member": worst and worst.member.name,
        "worst_rank": worst and worst.own_rank,
        "worst_reason": worst and worst.reason,
    }
    return {key: None if isinstance(v, float) and not math.isfinite(v) else v for key, v in values.items()}


def findings(case: Json, lang: str = "en") -> list[str]:
    """What governs one direction, in sentences."""
    words, lines = catalogue(lang)["report"], []
    if "incomplete" in case["unmet"]:
        lines.append(
            words[f"stop_{case['stop_reason']}"] + (f" ({case['stop_detail']})" if case["stop_detail"] else "")
        )
    else:
        least = min(case["storeys"], key=reserve)
        lines.append(words["least"].format(math.floor(100 * least["Qu_over_Qun"]) / 100, least["storey"]))
        if least["worst_member"]:
            reason = words[f"reason_{least['worst_reason']}"]
            lines.append(words["ranked"].format(least["worst_member"], least["worst_rank"], reason))
    if case["qu_reason"] == "qu_drift":
        lines.append(words["qu_drift"].format(1 / max(abs(storey["drift_at_qu"]) for storey in case["storeys"])))
    elif case["qu_reason"]:
        lines.append(words[f"qu_{case['qu_reason']}"].format(case["qu_member"] or "–"))
    if early := case["code_shear"]:
        lines.append(words["code_shear"].format(early["member"], math.floor(100 * early["Qu_over_Qun"]) / 100))
    if case["mechanism"] != "none":
        kind = words[f"mechanism_{case['mechanism']}"].format(listed(case["mechanism_storeys"]))
        lines.append(words["formed" if case["mechanism_formed"] else "not_formed"].format(kind))
    subjects = {
        "strength": [storey["storey"] for storey in case["storeys"] if not storey["ok"]],
        "first_stage_drift": [storey["storey"] for storey in case["storeys"] if not storey["drift_ok"]],
        "joint_friction": case["joints_slipping"],
        "span_moment": [each["member"] for each in case["span_moments_exceeded"]],
    }
    return lines + [words[f"unmet_{name}"].format(listed(subjects[name])) for name in case["unmet"] if name in subjects]


def reserve(storey: Json) -> float:
    """Qu/Qun, rounded so that the lowest of several equal storeys governs."""
    return round(storey["Qu_over_Qun"], 9)


def listed(names: list[Any], most: int = 12) -> str:
    if len(names) > 2 and isinstance(names[0], int) and names == list(range(names[0], names[-1] + 1)):
        return f"{names[0]}–{names[-1]}"
    return ", ".join(map(str, names[:most])) + (f", … (+{len(names) - most})" if len(names) > most else "")


def verdict_key(summary: Json) -> str:
    return "verdict_ok" if summary["ok"] else "verdict_ng" if summary["complete"] else "verdict_incomplete"


def printed(outcome: Outcome, summary: Json, lang: str = "en") -> str:
    words, lines = catalogue(lang)["report"], []
    for case in summary["cases"]:
        state = words["ok" if case["ok"] else "ng"]
        lines.append(f"{case['direction']}  {state}  " + words["peak"].format(case["peak_base_shear_kN"]))
        lines += [f"    {line}" for line in findings(case, lang)]
    lines.append(words[verdict_key(summary)])
    return "\n".join([*lines, *warnings_of(outcome, lang), words["not_checked_list"]])
