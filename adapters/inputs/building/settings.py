"""What frame and building files share: the settings, the mass centres, and what the file itself has to say."""

import json
import re
from collections.abc import Sequence
from typing import Any

from pushover_mn.model.definition.building import Analysis, ByAxis, Rules
from pushover_mn.notes import Note, note
from pushover_mn.route3b.conclusion import open_note_names, short_name

from ...files.text import folded, nearest
from .frame_schema import AnalysisKeys, SharedKeys, VerdictKeys
from .problems import InputProblems
from .toml_files import Schema

AXIS_DIRECTIONS = ("+X", "-X", "+Y", "-Y")
_EDGE = 0.05  # of the plan's width: no floor has its mass centre this near an edge


def directions_of(given: Sequence[str | float] | None, findings: InputProblems) -> tuple[str, ...]:
    """A building's directions. Degrees stay degrees, so that a case keeps the name it was given."""
    directions = []
    for each in given or AXIS_DIRECTIONS:
        text = folded(each).upper() if isinstance(each, str) else f"{each:.10g}"
        degrees = re.fullmatch(r"\+?(-?[0-9]{1,3}(?:\.[0-9]{1,20})?) ?(?:°|度|DEG)?", text)
        if text in AXIS_DIRECTIONS:
            directions.append(text)
        elif degrees and abs(float(degrees[1])) <= 360:
            directions.append(degrees[1])
        else:
            findings.fault(
                "analysis.directions",
                f'\'{each}\' is no direction. Write "+X", "-X", "+Y", "-Y", or degrees from +X towards +Y, as "45".',
            )
    return tuple(dict.fromkeys(directions))


def analysis_of(keys: AnalysisKeys, directions: tuple[str, ...], findings: InputProblems) -> Analysis:
    pattern = None
    if isinstance(keys.pattern, list):
        pattern = tuple(findings.per_storey("analysis.pattern", keys.pattern))
        if not pattern or not pattern[-1]:
            findings.fault("analysis.pattern", "the top floor has no force, so its storey has no Qu. Give it one.")
        findings.notes.append(note("pattern_not_Ai"))
    qu_drift = min(keys.qu_drift, keys.max_drift)
    if qu_drift < keys.qu_drift:
        findings.notes.append(note("qu_drift_lowered", "", qu_drift))
    points = None if keys.points == "named" else keys.points
    changed: dict[str, Any] = {"directions": directions, "pattern": pattern, "points": points, "qu_drift": qu_drift}
    return Analysis(**keys.model_dump() | changed)


def rules_of(keys: VerdictKeys, findings: InputProblems) -> Rules:
    values = keys.model_dump()
    for name in ("Ds", "Fes", "Fe"):
        values[name] = _by_axis(f"verdict.{name}", values[name], findings)
    values["checks"] = list(dict.fromkeys(keys.checks))
    frozen: dict[str, Any] = {name: tuple(value) for name, value in values.items() if isinstance(value, list)}
    return Rules(**values | frozen)


def _by_axis(place: str, given: float | list[float] | dict[str, Any] | None, findings: InputProblems) -> ByAxis:
    if given is None:
        return {}
    by_axis = given if isinstance(given, dict) else dict.fromkeys("XY", given)
    return {
        axis: tuple(findings.per_storey(place, value) if isinstance(value, list) else [value] * findings.storeys)
        for axis, value in by_axis.items()
    }


def mass_centres_of(keys: SharedKeys, findings: InputProblems) -> tuple[tuple[float, float], ...]:
    given: Any = keys.mass_centre
    if not given:
        return ()
    points = findings.per_storey("mass_centre", given) if isinstance(given[0], list) else [given] * findings.storeys
    return tuple((x, y) for x, y in points)


def check_mass_centres(centres: Sequence[float], plan: Sequence[float], findings: InputProblems) -> None:
    """Along one axis. A centre in metres would give a wrong Fe and no other sign."""
    low, high = min(plan, default=0.0), max(plan, default=0.0)
    margin = _EDGE * (high - low)
    for centre in centres:
        if low + margin < 1000 * centre < high - margin and not low + margin < centre < high - margin:
            findings.fault("mass_centre", f"{centre:g} lies at or past the plan's edge. Give it in mm, not m.")


def check_accepted(keys: SharedKeys, findings: InputProblems) -> None:
    known = open_note_names() | {short_name(name) for name, _ in _open_items(keys)}
    for name in keys.verdict.accept:
        if short_name(name) not in known:
            findings.fault("verdict.accept", f"'{name}' names no open note. The nearest is '{nearest(name, known)}'.")


def file_notes(keys: SharedKeys) -> list[Note]:
    """What the file says is left out, open or worth a warning, and the defaults that it takes."""
    notes = [note(f"left_out_{kind}", "", count) for kind, count in keys.left_out.items() if count]
    notes += [note("open_item", "", text, name) for name, text in _open_items(keys)]
    notes += [note("warning", "", text) for text in keys.warnings]
    notes += [note("remark", "", text) for text in keys.remarks]
    for name, table in (("seismic", keys.seismic), ("analysis", keys.analysis), ("verdict", keys.verdict)):
        defaults = table.model_dump(exclude=table.model_fields_set | {"accept"}, exclude_none=True)
        if defaults:
            listed = ", ".join(f"{key} = {json.dumps(value)}" for key, value in defaults.items())
            notes.append(note("defaults", f"[{name}]", listed))
    return notes


def keys_given(keys: SharedKeys) -> set[str]:
    """The paths of those in the file's tables, such as verdict.friction."""
    tables = {name: value for name, value in keys if isinstance(value, Schema)}
    return {f"{name}.{key}" for name, table in tables.items() for key in table.model_fields_set}


def _open_items(keys: SharedKeys) -> list[tuple[str, str]]:
    """Each name and text. The entries of a list share the name "open"."""
    return list(keys.open.items()) if isinstance(keys.open, dict) else [("open", text) for text in keys.open]
