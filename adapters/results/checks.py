"""The checks beyond Qu ≥ Qun: checks.csv, reactions.csv, their part of the summary, and their lines in the terminal."""

import math
import re
from collections.abc import Mapping
from typing import Any

import pandas as pd

from pushover_mn.model.definition.building import Building
from pushover_mn.route3b.check_summary import Checks, Status, left_unchecked
from pushover_mn.route3b.checks.elastic.cable_limits import MATERIAL_RULES
from pushover_mn.route3b.checks.findings import Finding, Unit

from ..locale.messages import catalogue
from .names import Names

Json = dict[str, Any]

REACTION_COLUMNS = ["support", "case", "R_kN", "bearing_kN", "uplift_kN"]
_SCALES = {Unit.FORCE: 1e3, Unit.MOMENT: 1e6, Unit.STRESS: 1.0, Unit.LENGTH: 1.0, Unit.RATIO: 1.0}


def check_table(checks: Checks) -> pd.DataFrame:
    """checks.csv. A row that lacks its input has no ratio, and is not ok."""
    columns = list(_row(Finding(check="", rule="", member="")))  # which a table without rows has too
    table = pd.DataFrame([_row(finding) for finding in checks.findings], columns=columns)
    return table.astype({"demand": float, "strength": float, "ratio": float, "ok": bool})


def _row(finding: Finding) -> Json:
    scale = _SCALES[finding.unit]
    return {
        "check": finding.check,
        "member": finding.member,
        "case": finding.case,
        "demand": _scaled(finding.demand, scale),
        "strength": _scaled(finding.strength, scale),
        "ratio": finding.ratio,
        "ok": bool(finding.ok),
        "unit": str(finding.unit),
        "rule": finding.rule,
        "section": finding.mark,
        "place": finding.place,
        "needs": finding.needs,
    }


def _scaled(value: float | None, scale: float) -> float | None:
    return None if value is None else value / scale


def reaction_table(checks: Checks) -> pd.DataFrame:
    rows = [
        (each.support, each.case, each.force / 1e3, _scaled(each.bearing, 1e3), _scaled(each.uplift, 1e3))
        for each in checks.reactions
    ]
    return pd.DataFrame(rows, columns=REACTION_COLUMNS).astype(dict.fromkeys(REACTION_COLUMNS[2:], float))


def check_summary(checks: Checks) -> Json:
    """The status of each check that was asked for, what governs it, and the fields that it lacks."""
    summary = {}
    for check in checks.asked:
        governing = checks.governing(check)
        row = _row(governing) if governing else {}
        summary[check] = {
            "status": str(checks.status(check)),
            "ok": checks.status(check) is Status.OK,
            **{key: row.get(key) for key in ("ratio", "member", "section", "case", "rule")},
            "missed": sum(finding.ok is False for finding in checks.of(check)),
            "needs": checks.needs(check),
            "members": len(checks.of(check)),
        }
    return summary


def check_lines(summary: Json, names: Names) -> list[str]:
    """A sentence for each check of ``check_summary``."""
    words, lines = names.words, []
    for check, found in summary.items():
        name, status = words[f"check_{check}"], found["status"]
        if status == Status.OPEN:
            key = "check_line_needs" if found["needs"] else "check_line_stopped"
            lines.append(words[key].format(name, status, ", ".join(found["needs"])))
        elif found["ratio"] is None:
            lines.append(words["check_line_none"].format(name))
        else:
            ratio = math.ceil(round(100 * found["ratio"], 6)) / 100
            member = names.member(found["member"], found["section"])
            member = words["whole_building"] if found["rule"] == "slenderness" else member
            case = "" if found["rule"] in MATERIAL_RULES else found["case"]  # which no load decides
            key = "check_line" if case else "check_line_rule"
            lines.append(words[key].format(name, status, ratio, member, case or rule_name(found["rule"], words)))
    return lines


def rule_name(rule: str, words: Mapping[str, str]) -> str:
    """A rule in words: its sheet's title, without the member and the case."""
    return re.split("[:：]", words[f"rule_{rule}"])[0]


def not_checked(building: Building, lang: str = "en") -> str:
    words = catalogue(lang)["report"]
    names = (words[f"unchecked_{name}"] for name in left_unchecked(building))
    return words["unchecked"].format(words["unchecked_comma"].join(names))
