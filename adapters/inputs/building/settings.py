"""What frame and building files share: the settings, the mass centres, and what the file itself has to say."""

import json
import re
from collections.abc import Iterator, Sequence
from typing import Any

from pushover_mn.model.definition.building import Analysis, Building, Rules, Seismic
from pushover_mn.model.definition.check_settings import ByAxis, CheckSettings, DesignLoads
from pushover_mn.model.definition.direction import AXIS_DIRECTIONS
from pushover_mn.model.definition.setting import settings_of
from pushover_mn.notes import Note, note
from pushover_mn.route3b import cautions, legal_limits
from pushover_mn.route3b.conclusion import open_note_names, short_name

from ...files.text import folded, nearest
from .frame_schema import SharedKeys
from .problems import InputProblems
from .toml_files import Schema

Floats = Sequence[float]
_EDGE_SHARE = 0.05  # of the plan's width: no floor has its mass centre this near an edge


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
                '\'{each}\' is no direction. Write "+X", "-X", "+Y", "-Y", or degrees from +X towards +Y, as "45".',
                each=each,
            )
    return tuple(dict.fromkeys(directions))


def settings_in(keys: SharedKeys, directions: tuple[str, ...], findings: InputProblems) -> dict[str, Any]:
    """The file's tables of settings, by the fields of ``Building`` that hold them."""
    return {
        "seismic": _held(Seismic, keys.seismic),
        "analysis": _analysis(keys.analysis, directions, findings),
        "rules": _rules(keys.verdict, findings),
        "design_loads": _design_loads(keys.loads, keys.weights, findings),
        "check_settings": _held(CheckSettings, keys.checks, width=_by_axis(keys.checks.width)),
    }


def _held(table: type, keys: Schema, **converted: Any) -> Any:
    """A table of settings as the core holds it: with tuples for lists, and in N."""
    values: dict[str, Any] = {key: tuple(value) if isinstance(value, list) else value for key, value in keys}
    for key, setting in settings_of(table).items():
        if setting.unit == "kN" and isinstance(values[key], float):
            values[key] *= 1e3
    return table(**values | converted)


def _analysis(keys: Any, directions: tuple[str, ...], findings: InputProblems) -> Analysis:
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
    return _held(Analysis, keys, directions=directions, pattern=pattern, points=points, qu_drift=qu_drift)


def _rules(keys: Any, findings: InputProblems) -> Rules:
    def by_storey(name: str) -> ByAxis:
        given = _by_axis(getattr(keys, name))
        return {axis: tuple(findings.per_storey(f"verdict.{name}", value)) for axis, value in given.items()}

    checks = tuple(dict.fromkeys(keys.checks))
    return _held(Rules, keys, Ds=by_storey("Ds"), Fes=by_storey("Fes"), Fe=by_storey("Fe"), checks=checks)


def _by_axis(given: Any) -> dict[str, Any]:
    """A value for each axis that has one. A single value serves both."""
    return {} if given is None else given if isinstance(given, dict) else dict.fromkeys("XY", given)


def _design_loads(keys: Any, weights: list[float], findings: InputProblems) -> DesignLoads:
    floors, fault = findings.storeys, findings.fault

    def by_floor(name: str, given: float | list[float] | None) -> tuple[float, ...]:
        values = [given] * floors if isinstance(given, float) else given or []
        if given is not None and len(values) != floors:
            fault(
                f"loads.{name}",
                "has {count} entries for {floors} floors. Give one each, the lowest first.",
                count=len(values),
                floors=floors,
            )
        return tuple(1e3 * value for value in values)

    live, seismic_live = by_floor("live", keys.live), by_floor("seismic_live", keys.seismic_live)
    if seismic_live and not live:
        fault("loads.live", "is missing, though seismic_live is given. Give the live load for the design of frames.")
    if any(part > whole for part, whole in zip(seismic_live, live)):
        fault("loads.seismic_live", "is above live on a floor. Give the part of it that the weights hold.")
    if any(part >= 1e3 * weight for part, weight in zip(seismic_live or live, weights)):
        name = "seismic_live" if seismic_live else "live"
        fault(f"loads.{name}", "is not below a floor's weight, which holds it. Give each floor's total in kN.")
    if keys.heavy_snow and keys.snow is None and keys.snow_depth_cm is None:
        fault("loads.snow", "is missing, though heavy_snow is true. Give the snow on the roof in kN, or snow_depth_cm.")
    on_roof = [keys.snow if k == findings.levels.ordinary[-1] else 0.0 for k in range(floors)]
    snow = by_floor("snow", on_roof if isinstance(keys.snow, float) else keys.snow)
    wind = {axis: by_floor("wind", forces) for axis, forces in _by_axis(keys.wind).items()}
    return _held(DesignLoads, keys, live=live, seismic_live=seismic_live, snow=snow, wind=wind)


def mass_centres_of(keys: SharedKeys, findings: InputProblems) -> tuple[tuple[float, float], ...]:
    given: Any = keys.mass_centre
    if not given:
        return ()
    points = findings.per_storey("mass_centre", given if isinstance(given[0], list) else tuple(given))
    return tuple((x, y) for x, y in points)


def check_mass_centres(centres: Sequence[Floats], plan: Sequence[Floats], findings: InputProblems) -> None:
    """``plan`` holds the xs and the ys of the members. A centre in metres would give a wrong Fe and no other sign."""
    for coordinates, places in zip(zip(*centres), plan):
        low, high = min(places, default=0.0), max(places, default=0.0)
        low, high = low + _EDGE_SHARE * (high - low), high - _EDGE_SHARE * (high - low)
        for centre in coordinates:
            if low < 1000 * centre < high and not low < centre < high:
                findings.fault(
                    "mass_centre", "{centre:g} lies at or past the plan's edge. Give it in mm, not m.", centre=centre
                )


def check_accepted(keys: SharedKeys, findings: InputProblems) -> None:
    known = open_note_names() | {short_name(name) for name, _ in _open_items(keys)}
    for name in keys.verdict.accept:
        if short_name(name) not in known:
            findings.fault(
                "verdict.accept",
                "'{name}' names no open note. The nearest is '{nearest}'.",
                name=name,
                nearest=nearest(name, known),
            )


def file_notes(keys: SharedKeys, building: Building) -> list[Note]:
    """Notes on the file's settings and defaults, and on what it says is left out, open or worth a warning."""
    return [
        *cautions.eased_checks(building),
        *(_defaults(keys, "checks") if building.rules.checks else ()),
        *legal_limits.outside_the_law(building),
        *cautions.eased_verdict(building),
        *legal_limits.not_pushed(building.analysis),
        *_slab_notes(keys.loads, building),
        *(note(f"left_out_{kind}", "", count) for kind, count in keys.left_out.items() if count),
        *(note("open_item", "", text, name) for name, text in _open_items(keys)),
        *(note("warning", "", text) for text in keys.warnings),
        *(note("remark", "", text) for text in keys.remarks),
        *_defaults(keys, "seismic", "analysis", "verdict"),
    ]


def _slab_notes(keys: Schema, building: Building) -> Iterator[Note]:
    if building.has_slabs:
        yield from (note("live_from_uses", "", key) for key in ("live", "seismic_live") if key in keys.model_fields_set)
        if assumed := building.design_loads.assumed:
            yield note("loads_assumed", "", ", ".join(assumed))
        if "face_finish" not in keys.model_fields_set:
            yield note("defaults", "[loads]", f"face_finish = {building.design_loads.face_finish:g}")


def _defaults(keys: SharedKeys, *names: str) -> Iterator[Note]:
    for name in names:
        table = getattr(keys, name)
        defaults = table.model_dump(exclude=table.model_fields_set | {"accept"}, exclude_none=True)
        if listed := ", ".join(f"{key} = {json.dumps(value)}" for key, value in defaults.items()):
            yield note("defaults", f"[{name}]", listed)


def keys_given(keys: SharedKeys) -> set[str]:
    """The paths of the keys that are set in the file's tables, such as verdict.friction."""
    tables = {name: value for name, value in keys if isinstance(value, Schema)}
    return {f"{name}.{key}" for name, table in tables.items() for key in table.model_fields_set}


def _open_items(keys: SharedKeys) -> list[tuple[str, str]]:
    """Each name and text. The entries of a list share the name "open"."""
    return list(keys.open.items()) if isinstance(keys.open, dict) else [("open", text) for text in keys.open]
