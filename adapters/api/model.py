"""``model``: a building's plans, elevations, 3D view and weights, with no analysis."""

import os
from dataclasses import replace
from pathlib import Path

from pushover_mn.errors import InputError
from pushover_mn.model.assembly import assemble, sketch
from pushover_mn.model.definition.building import Building

from ..files.output import write_files
from ..inputs.building.frame_file import drafted, read_unfinished
from ..inputs.building.project import Project
from ..locale.messages import catalogue, show, worded
from ..report.drawings.scene import Scene, scene_of, scene_of_framing
from ..report.pages.model_page import Model, model_page


def model(building: str | os.PathLike[str], output: str | os.PathLike[str], *, lang: str = "en") -> list[str]:
    """Write the page of a building file, frame file or workbook, even if it is not yet whole. It gives the faults."""
    catalogue(lang)
    if Path(output).suffix.lower() not in (".html", ".htm"):
        raise InputError("{output}: would be an HTML page under another name. Name a .html file.", output=output)
    project = read_unfinished(Path(building))
    found = _model_of(project)
    problems = [worded(problem, lang) for problem in project.located(found.problems)]
    write_files({Path(output): model_page(found, problems, lang).encode()})
    show(found.notes)
    return problems


def _model_of(project: Project) -> Model:
    """Notes are kept only for a whole building, since stand-ins would bring false ones."""
    draft = drafted(project)
    found = Model(project.path.name, draft.problems, stand_ins=draft.marks)
    if draft.typed is None:
        return found
    try:
        building, scenes, misplaced = _drawn(draft.typed.building)
        shown = replace(building, weights=()) if "weights" in draft.keys else building
        found = replace(found, problems=[*draft.problems, *misplaced], building=shown, scenes=scenes)
        if found.problems:
            return found
        building = draft.typed.complete(building)
    except InputError as error:
        return replace(found, problems=[*found.problems, *error.problems])
    notes = [*building.notes, *(each for scene in scenes for each in scene.structure.notes)]
    return replace(found, building=building, notes=notes)


def _drawn(building: Building) -> tuple[Building, list[Scene], list[str]]:
    """The building with its weights, its scenes, and the problems of members that do not meet."""
    if not building.in_space:
        return building, [scene_of(building, assemble(building, axis)) for axis in building.axes], []
    found = sketch(building)
    return found.building, [scene_of_framing(building, found.framing, found.structure)], found.problems
