"""``export``: a schedule's columns or a whole frame, in any installed format."""

from __future__ import annotations

import os
from importlib.metadata import entry_points
from pathlib import Path
from typing import Any, TypeGuard

from pushover_mn.errors import InputError
from pushover_mn.model.definition.building import Building
from pushover_mn.model.definition.direction import AXIS_DIRECTIONS, Direction
from pushover_mn.notes import Note

from ..inputs.building.frame_file import building_of, read_project
from ..inputs.building.workbook.cells import cells_named
from ..inputs.building.workbook.sheets import is_workbook
from ..inputs.schedules.sources import Schedule, in_range, named_faults
from ..locale.messages import render, show
from ..opensees.commands import LARGEST_TAG, Script, Units
from .export_schedule import schedule_script

ENTRY_POINTS = "pushover_mn.exporters"


def is_frame(source: object) -> TypeGuard[str | os.PathLike[str]]:
    return isinstance(source, str | os.PathLike) and (Path(source).suffix.lower() == ".toml" or is_workbook(source))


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
    ndm: int | None = None,
    loss: float | None = None,
) -> str:
    """The text of a script. A building's .toml or workbook takes ``direction``; any other is a schedule.

    For a schedule, ``model`` is "hinge" (the default), "limit" (at the force ``axial``, in kN) or "fibre".
    ``ndm`` is 2 (the default) or 3; in 3D a hinge loses at most ``loss`` of the strength, and "chain" is the exact one.
    """
    formats = entry_points(group=ENTRY_POINTS)
    if to not in formats.names:
        raise InputError("Unknown format '{to}'. Use one of: {names}.", to=to, names=", ".join(sorted(formats.names)))
    offset = int(in_range("tag_offset", tag_offset, 0, LARGEST_TAG))
    for_columns = {"model": model, "axial": axial, "axis": axis, "method": method, "points": points, "shear": shear}
    for_columns |= {"ndm": ndm, "loss": loss}
    given: dict[str, Any] = {name: value for name, value in for_columns.items() if value is not None}
    if is_frame(source):
        if given:
            raise InputError(
                "{given}: for a schedule only. A frame takes its settings from its file.", given=", ".join(given)
            )
        script, notes = _frame_script(Path(source), direction, Units.named(units), offset)
    elif direction:
        raise InputError("direction: for a frame only. Use axis for a schedule.")
    else:
        script, notes = schedule_script(source, Units.named(units), offset, **given)
    show(notes)
    script.header.extend(["", *(f"Note: {line}" for line in render(notes, most_subjects=8))] if notes else [])
    return str(formats[to].load()(script))


def _frame_script(path: Path, direction: str | None, units: Units, offset: int) -> tuple[Script, list[Note]]:
    """The push for Qu. Plane frames get every spring. A building has too many, and gets those near its native path."""
    # A schedule's export needs none of the solver, which is slow to import.
    from pushover_mn.solver.history import Stop, StopReason
    from pushover_mn.solver.prepared import axis_of, prepare
    from pushover_mn.solver.pushover import push_over
    from pushover_mn.solver.two_pushes import with_yielding_supports

    from ..opensees.building.frame_script import frame_script
    from ..opensees.building.jobs import job_of

    project = read_project(path)
    building = building_of(project)
    direction = _checked_direction(path, building, direction or building.analysis.directions[0])
    with named_faults(path), cells_named(project.cells):
        stated = prepare(building, axis_of(building, direction))
    model = with_yielding_supports(stated, building.check_settings)
    native = push_over(model, direction) if building.in_space else None
    forces, limits = (native.basic, native.limits) if native else (None, model.limits)
    crushed = "".join(each.detail for each in model.crushed_by_gravity() if isinstance(each, Stop))
    if native and model is not stated and native.stop_reason is StopReason.GRAVITY:
        crushed = native.detail  # the script's footings harden, and would carry it by sinking
    script = frame_script(job_of(model.elastic.equations, limits, direction), forces, units, offset, crushed)
    return script, [*building.notes, *model.structure.notes]


def _checked_direction(path: Path, building: Building, direction: str) -> str:
    known = [each for each in AXIS_DIRECTIONS if building.in_space or Direction(each).axis in building.axes]
    if direction in known:
        return direction
    if not building.in_space:
        raise InputError(
            "{path}: has no frames for the direction '{direction}'. Use one of: {known}.",
            path=path,
            direction=direction,
            known=", ".join(known),
        )
    try:
        in_range("direction", float(direction), -360, 360, "degrees")
    except ValueError:
        raise InputError(
            "direction is '{direction}'. Use {known}, or degrees from +X towards +Y up to 360.",
            direction=direction,
            known=", ".join(known),
        ) from None
    return str(direction)
