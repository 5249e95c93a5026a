"""A frame file (format 1) or a building file (format 2), with its tables, becomes a building."""

import os
import re
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from pushover_mn.errors import InputError
from pushover_mn.model.assembly import weighed
from pushover_mn.model.definition.building import Building, Frame
from pushover_mn.model.definition.layout import Layout
from pushover_mn.model.framing.push_directions import own_directions
from pushover_mn.notes import note

from ...files.tables import Table, read_table
from ..schedules.marks import Marks
from ..schedules.schedules import Schedules, beams_of, columns_of
from ..schedules.slab_schedule import slabs_of
from ..schedules.sources import for_each
from ..schedules.wall_schedule import walls_of
from ..unused import unused_keys, unused_marks
from . import settings
from .climate import with_snow, with_wind
from .draft import Draft, Typed, draft_of
from .frame_schema import TABLES, BuildingKeys, FileKeys, keys_of
from .layout_checks import check_layout
from .placements import layout_of
from .plan_grid import grid_of
from .plane_frames import frame_directions, frames_of, positions_along
from .problems import InputProblems
from .project import Project
from .storey_cells import check_storeys, storeys_of
from .toml_files import read_toml
from .workbook.cells import Cells, cells_named
from .workbook.reading import read_workbook
from .workbook.sheets import is_xlsx


def read_project(path: str | Path) -> Project:
    path = Path(path)
    if is_xlsx(path):
        book = read_workbook(path)
        return Project(path, book.keys, book.tables, book.cells)
    keys = read_toml(path)
    return Project(path, keys, {key: read_table(file, TABLES[key]) for key, file in schedule_paths(path, keys).items()})


def read_unfinished(path: Path) -> Project:
    """The files of a building that may lack keys and tables. Its ``cells`` hold the faults of those tables."""
    if is_xlsx(path):
        return read_project(path)
    keys, tables, faults = read_toml(path), {"layout": Table([], [])}, Cells(str(path))
    for key in [key for key in TABLES if isinstance(keys.get(key), str)]:
        try:
            tables[key] = read_table(path.parent / keys[key].replace("\\", "/"), TABLES[key])
        except InputError as error:
            if keys[key]:
                faults.problems += error.problems
                faults.faulty.add(key)
    return Project(path, keys, tables, faults)


def schedule_paths(path: Path, keys: dict[str, Any]) -> dict[str, Path]:
    """The tables that a frame or building file names."""
    checked = keys_of(keys, str(path))
    names = {key: getattr(checked, key, None) for key in TABLES}
    for key, name in names.items():
        if name == "" and key in ("columns", "layout"):
            raise InputError("{path}, {key}: is blank. Name the {title}.", path=path, key=key, title=TABLES[key].title)
        if name and re.search("[\b\t\n\f\r]", name):
            raise InputError(
                "{path}, {key}: a backslash in double quotes is an escape. Write the path with /.", path=path, key=key
            )
    return {key: path.parent / name.replace("\\", "/") for key, name in names.items() if name}


def building_of(project: Project) -> Building:
    """Raises InputError. A workbook's holds the faults of all its sheets, each with its cell."""
    if project.cells is None:
        typed = _as_typed(project)
        return typed.complete(typed.building)
    draft = drafted(project)
    with cells_named(project.cells):
        if draft.problems or draft.typed is None:
            raise InputError(*dict.fromkeys(draft.problems))
        return draft.typed.complete(draft.typed.building)


def drafted(project: Project) -> Draft:
    """As much of the building as can be read, with all its faults."""
    return draft_of(project, _as_typed)


def _as_typed(project: Project) -> Typed:
    project = project.changed({})  # reading a row leaves its faults and notes on it
    keys = keys_of(project.keys, str(project.path))
    findings = InputProblems(str(project.path), storeys_of(keys))
    findings.notes += [each for table in project.tables.values() for each in table.notes]
    check_storeys(keys, findings)
    schedules = _schedules(project.tables)
    mass_centres = settings.mass_centres_of(keys, findings)
    frames: tuple[Frame, ...] = ()
    layout = None
    if isinstance(keys, FileKeys):
        frames = frames_of(keys, schedules.columns, schedules.beams, findings)
        directions = frame_directions(keys, findings)
        settings.check_mass_centres(mass_centres, [positions_along(frames, axis) for axis in "YX"], findings)
    else:
        directions = settings.directions_of(keys.analysis.directions, findings)
        layout = _layout(project, keys, schedules, findings)
        if not keys.analysis.directions:
            usual, directions = directions, own_directions((row.start, row.end) for row in layout.beams if row.mark)
            findings.notes += [note("pushed_along_frames", "", ", ".join(directions))] * (directions != usual)
        check_layout(layout, mass_centres, keys.analysis.steps, findings)
    building = Building(
        heights=tuple(keys.heights),
        weights=tuple(1e3 * weight for weight in keys.weights),
        frames=frames,
        layout=layout,
        mass_centres=mass_centres,
        title=keys.title,
        basements=keys.basements,
        penthouses=keys.penthouses,
        storey_names=findings.levels.typed_names,
        walls_left_out=keys.left_out.get("walls", 0),
        **settings.settings_in(keys, directions, findings),
    )
    _check_weights(keys, building, findings)
    settings.check_accepted(keys, findings)
    findings.stop_at_problems()
    return Typed(building, partial(_completed, keys, schedules, findings))


def _completed(
    keys: FileKeys | BuildingKeys, schedules: Schedules, findings: InputProblems, building: Building
) -> Building:
    """The building with its weights, snow, wind and notes."""
    building = building if building.weights else weighed(building)
    building = with_wind(with_snow(building, findings), findings)
    notes = [
        *findings.notes,
        *settings.file_notes(keys, building),
        *unused_keys(building, settings.keys_given(keys)),
        *unused_marks(building, schedules.columns, schedules.beams, schedules.walls, schedules.slabs),
    ]
    return replace(building, notes=tuple(dict.fromkeys(notes)))


def _check_weights(keys: FileKeys | BuildingKeys, building: Building, findings: InputProblems) -> None:
    if "weights" in keys.model_fields_set:
        findings.per_storey("weights", keys.weights)
    elif not building.has_slabs:
        findings.fault(
            "weights",
            'is missing. Give the seismic weight of each floor in kN; or slabs = "slabs.csv" and slab rows in the '
            "layout, so that they are computed.",
        )


def _schedules(tables: Mapping[str, Table]) -> Schedules:
    """Raises InputError with the faults of every schedule."""
    readers: dict[str, Any] = {"columns": columns_of, "beams": beams_of, "walls": walls_of, "slabs": slabs_of}

    def marks(key: str) -> Marks[Any]:
        return Marks(readers[key](tables[key]), tables[key].rows) if key in tables else Marks({})

    return Schedules(*for_each(readers, marks))


def _layout(project: Project, keys: BuildingKeys, schedules: Schedules, findings: InputProblems) -> Layout:
    grid = grid_of(keys.grid, findings)
    findings.stop_at_problems()
    folder = f"{project.path.parent}{os.sep}"
    layout = layout_of(project.tables["layout"], grid, schedules, keys.heights, findings, folder)
    findings.notes += [each for placed in layout.walls if placed.mark for each in placed.mark.notes]
    findings.notes += [each for placed in layout.slabs if placed.mark for each in placed.mark.notes]
    return layout
