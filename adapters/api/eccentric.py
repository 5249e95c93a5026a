"""``eccentric``: the failure load of a column under an eccentric axial force."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from pushover_mn.errors import InputError
from pushover_mn.notes import Note, note
from pushover_mn.sections import Section
from pushover_mn.strength.eccentric import kagami, slender
from pushover_mn.strength.eccentric.short_columns import SHORT_BLOCK, bresler, ramamurthy, require_short

from ..inputs.schedules.sources import Schedule, for_each, in_range, sections_of
from .tables import joined, with_notes

# The settings that each method takes, with their defaults.
_BLOCK = {"concrete_factor": SHORT_BLOCK.stress, "eps_cu": SHORT_BLOCK.eps_cu}
_SETTINGS: dict[str, dict[str, float]] = {
    "fibre": {"concrete_factor": 1.0, "eps_peak": slender.EPS_PEAK, "eps_cu": slender.EPS_CU},
    "bresler": _BLOCK,
    "ramamurthy": _BLOCK,
    "kagami": {},
}
_RANGES = {"concrete_factor": (0.3, 1.5), "eps_peak": (0.0005, 0.02), "eps_cu": (0.001, 0.05)}


@dataclass(frozen=True)
class _Load:
    ex: float
    ey: float
    length: float | None
    settings: dict[str, float]


def eccentric(
    schedule: Schedule,
    ex: float,
    ey: float = 0.0,
    *,
    method: str = "fibre",
    length: float | None = None,
    concrete_factor: float | None = None,
    eps_peak: float | None = None,
    eps_cu: float | None = None,
    safety_factor: float | None = None,
) -> pd.DataFrame:
    """Each column's failure load, with the load ex and ey mm from the section's centre towards the +X and +Y faces.

    ``length`` is between the pins, and defaults to h0. With ``safety_factor`` the table also has the design load.
    """
    sections, notes = sections_of(schedule, plain_concrete=True)
    load = _load(method, ex, ey, length, notes, concrete_factor=concrete_factor, eps_peak=eps_peak, eps_cu=eps_cu)
    rows = for_each(
        sections, lambda each: {"column": each.name, "method": method} | _failure(each, method, load, notes)
    )
    table = pd.DataFrame(rows)
    if safety_factor is not None:
        table["P_design_kN"] = table["P_kN"] / in_range("safety_factor", safety_factor, 1, 20)
    return with_notes(table, notes)


def load_path(
    schedule: Schedule,
    ex: float,
    ey: float = 0.0,
    *,
    length: float | None = None,
    concrete_factor: float | None = None,
    eps_peak: float | None = None,
    eps_cu: float | None = None,
) -> pd.DataFrame:
    """The fibre analysis step by step: load and mid-height deflection, until the extreme fibre reaches ``eps_cu``."""
    sections, notes = sections_of(schedule, plain_concrete=True)
    load = _load("fibre", ex, ey, length, notes, concrete_factor=concrete_factor, eps_peak=eps_peak, eps_cu=eps_cu)

    def rows(section: Section) -> dict[str, object]:
        path = _path(section, load, notes)
        names = [section.name] * len(path.load)
        return {"column": names, "P_kN": path.load / 1e3, "dx_mm": path.dx, "dy_mm": path.dy, "strain": path.strain}

    return with_notes(joined(for_each(sections, rows)), notes)


def _load(method: str, ex: float, ey: float, length: float | None, notes: list[Note], **given: float | None) -> _Load:
    if method not in _SETTINGS:
        raise InputError(
            "Unknown method '{method}'. Use one of: {settings}.", method=method, settings=", ".join(_SETTINGS)
        )
    settings = dict(_SETTINGS[method])
    for name, value in given.items():
        if value is None:
            if name in settings:
                notes.append(note("default", "", name, f"{settings[name]:g}"))
        elif name in settings:
            settings[name] = in_range(name, value, *_RANGES[name])
        else:
            notes.append(note("setting_unused", "", name, method))
    if settings.get("eps_peak", 0) > settings.get("eps_cu", 0):
        raise InputError("eps_peak is above eps_cu. Give an ultimate strain at or beyond the peak's.")
    length = None if length is None else in_range("length", length, 50, 1e6, "mm")
    return _Load(in_range("ex", ex, -1e6, 1e6, "mm"), in_range("ey", ey, -1e6, 1e6, "mm"), length, settings)


def _path(section: Section, load: _Load, notes: list[Note]) -> slender.Path:
    length = load.length or section.h0
    if length is None:
        raise InputError(
            "{name}: fibre needs the length between the pins. Give length, or h0 in the schedule.", name=section.name
        )
    path = slender.load_path(section, load.ex, load.ey, length, **load.settings)
    if load.length is None:
        notes.append(note("length_from_h0", section.name))
    if "Y" not in section.axes:
        notes.append(note("in_plane_only", section.name))
    if (path.ex, path.ey) != (load.ex, load.ey):
        notes.append(note("imperfection", section.name))
    if path.strain[-1] < load.settings["eps_cu"]:
        notes.append(note("path_ends_early", section.name))
    return path


def _failure(section: Section, method: str, load: _Load, notes: list[Note]) -> dict[str, object]:
    if method == "fibre":
        path = _path(section, load, notes)
        peak = int(np.argmax(path.load))
        crushed = path.strain[peak] >= load.settings["eps_cu"]
        return {
            "P_kN": path.load[peak] / 1e3,
            "dx_mm": path.dx[peak],
            "dy_mm": path.dy[peak],
            "limit": "crushing" if crushed else "stability",
        }
    turned = section.about("Y") if method == "kagami" and load.ey else section
    require_short(turned, method, load.length or section.h0)
    notes.append(note("no_deflection", "", method))
    if method != "kagami":
        block = replace(SHORT_BLOCK, stress=load.settings["concrete_factor"], eps_cu=load.settings["eps_cu"])
        return {"P_kN": (bresler if method == "bresler" else ramamurthy)(section, load.ex, load.ey, block) / 1e3}
    if load.ex and load.ey:
        raise InputError(
            "{name}: kagami takes an eccentricity along one axis only. Use fibre or bresler.", name=section.name
        )
    failure = kagami.failure(turned, load.ex or load.ey)
    return {
        "P_kN": failure.load / 1e3,
        "core_radius_mm": failure.core_radius,
        "x2_mm": failure.x2,
        "x2_yield_mm": failure.x2_yield if section.bars else math.nan,
        "far_bars": ("yield" if failure.far_bars_yield else "elastic") if section.bars else "none",
    }
