"""``export``: a schedule's columns or a whole frame, in any installed format."""

from __future__ import annotations

import os
from importlib.metadata import entry_points
from pathlib import Path
from typing import Any, TypeGuard

import numpy as np

from pushover_mn.errors import InputError
from pushover_mn.notes import Note

from ..inputs.frame_file import building_of, read_project
from ..inputs.sources import Schedule, in_range, named_faults
from ..locale.messages import render, show
from ..opensees.commands import LARGEST_TAG, Script, Units
from .export_schedule import schedule_script

ENTRY_POINTS = "pushover_mn.exporters"


def is_frame(source: object) -> TypeGuard[str | os.PathLike[str]]:
    return isinstance(source, str | os.PathLike) and Path(source).suffix.lower() == ".toml"


def export(
    source: Schedule,
    to: str,
    *,
    units: str = "kN-m",
    tag_offset: int = 0,
    model: str | None = None,
    axial: float | None = None,
    axis: str | None = None,
    method: str | None = None,
    points: int | str | None = None,
    shear: str | None = None,
    direction: str | None = None,
) -> str:
    """The text of a script. A ``.toml`` source is a frame, and takes ``direction``; anything else is a schedule.

    For a schedule, ``model`` is "hinge" (the default), "limit" (at the force ``axial``, in kN) or "fibre".
    """
    formats = entry_points(group=ENTRY_POINTS)
    if to not in formats.names:
        raise InputError(f"Unknown format '{to}'. Use one of: {', '.join(sorted(formats.names))}.")
    offset = int(in_range("tag_offset", tag_offset, 0, LARGEST_TAG))
    for_columns = {"model": model, "axial": axial, "axis": axis, "method": method, "points": points, "shear": shear}
    given: dict[str, Any] = {name: value for name, value in for_columns.items() if value is not None}
    if is_frame(source):
        if given:
            raise InputError(f"{', '.join(given)}: for a schedule only. A frame takes its settings from its file.")
        script, notes = _frame_script(Path(source), direction, Units.named(units), offset)
    elif direction:
        raise InputError("direction: for a frame only. Use axis for a schedule.")
    else:
        script, notes = schedule_script(source, Units.named(units), offset, **given)
    show(notes)
    script.header.extend(["", *(f"Note: {line}" for line in render(notes, most_subjects=8))] if notes else [])
    return str(formats[to].load()(script))


def _frame_script(path: Path, direction: str | None, units: Units, offset: int) -> tuple[Script, list[Note]]:
    from ..opensees.frame_model import frame_model, spring_masks
    from ..results.analysis import prepare, sign_of

    building = building_of(read_project(path))
    direction = direction or building.analysis.directions[0]
    known = [sign + axis for axis in building.axes for sign in "+-"]
    if direction not in known:
        raise InputError(f"{path}: has no frames for the direction '{direction}'. Use one of: {', '.join(known)}.")
    with named_faults(path):
        prepared, sign = prepare(building, direction[1]), sign_of(direction)
    structure, limits = prepared.structure, prepared.limits
    linked = spring_masks(structure, limits, sign)[0]
    model = frame_model(structure, limits, sign, linked, np.zeros_like(linked), units, offset)
    header = [
        f"Pushover along {direction}: gravity, then a push until a storey drifts {model.push.max_drift:g}.",
        units.statement,
        "Each limit of each member end is a one-sided spring, so a column's strength follows its axial force.",
        "Elastic elements have E = 1, so their A and I are EA and EI. Identical frames are one, scaled by their count.",
    ]
    return Script(header, model.commands, push=model.push), [*building.notes, *structure.notes]
