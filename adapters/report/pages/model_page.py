"""The page of ``model``: a building as it was typed, with no analysis."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import Any

from markupsafe import Markup

from pushover_mn.model.definition.building import Building
from pushover_mn.model.structure.structure import Role
from pushover_mn.notes import Note, Weight

from ...locale.messages import MOST_SUBJECTS, catalogue, render
from ...results.names import Names
from ..drawings.model_drawings import ModelElevation, ModelPlans
from ..drawings.plans import Centres, Plans, wall_legend
from ..drawings.scene import Piece, Scene
from ..drawings.viewer_data import scene_data
from ..graphics.drawing import PAGE_WIDTH
from ..graphics.svg import svg
from ..rendering import rendered
from ..tables.weight_tables import weights_of

_ROLES = (Role.COLUMN, Role.BEAM, Role.WALL)


@dataclass(frozen=True)
class Model:
    """As much of a building as could be read."""

    source: str
    problems: Sequence[str]
    building: Building | None = None  # with no weights, where these are not known
    scenes: Sequence[Scene] = ()
    notes: Sequence[Note] = ()
    stand_ins: Collection[str] = field(default_factory=set)  # the marks whose sections could not be read


def model_page(model: Model, problems: Sequence[str], lang: str) -> str:
    """``problems`` are the model's, as the user reads them."""
    words, building = catalogue(lang)["report"], model.building
    scenes = [scene for scene in model.scenes if scene.pieces]
    marks = {piece.name: piece.mark for scene in scenes for piece in scene.pieces}
    names = Names(building.storeys, words, marks) if building else None
    notes = names.in_notes(model.notes) if names else []
    floors = scenes[0].structure.floors if scenes and building and building.has_slabs and building.weights else ()
    return rendered(
        "model.html",
        lang,
        notes,
        names,
        source=model.source,
        building=building,
        problems=problems,
        warnings=render([each for each in notes if each.weight is not Weight.INFORMATION], lang, MOST_SUBJECTS),
        counts={role: sum(piece.role is role for scene in scenes for piece in scene.pieces) for role in _ROLES},
        weights=weights_of(floors) if floors else None,
        views=[_view(model, scene, names) for scene in scenes] if names else [],
    )


def _at_fault(model: Model, scene: Scene) -> set[Piece]:
    """The members that stand in for others, and those that a problem names, by themselves or by their row."""
    named = {word for problem in model.problems for word in problem.split()}
    faulty = {piece for piece in scene.pieces if piece.mark in model.stand_ins or piece.name in named}
    of_rows = "\n".join(problem for problem in model.problems if not re.search(r"\b[CGW][0-9]+:\S+/", problem))
    sources = {piece.source for piece in scene.pieces if piece.source}
    rows = {source for source in sources if re.search(f"{re.escape(source)}(?![0-9])", of_rows)}
    return faulty | {piece for piece in scene.pieces if piece.source in rows}


def marked_plans(model: Model, scene: Scene, names: Names) -> tuple[list[Markup], Markup | None]:
    """The plans with their marks (略伏図), and their legend."""
    faulty, words, legend = _at_fault(model, scene), names.words, None
    if model.building and model.building.layout:
        of_floors = ModelPlans(scene, model.building.layout, faulty)
        plans = list(of_floors.drawings(names))
        legend = svg(of_floors.legend(names, PAGE_WIDTH, wall_legend(words) if scene.has_walls else []))
    else:
        of_frames, storeys = Plans(scene), sorted({piece.storey for piece in scene.pieces}, reverse=True)
        plans = [of_frames.drawing(k, words["storey_n"].format(names.storey(k)), {}, Centres()) for k in storeys]
    return list(map(svg, plans)), legend


def _view(model: Model, scene: Scene, names: Names) -> dict[str, Any]:
    faulty, words, (plans, legend) = _at_fault(model, scene), names.words, marked_plans(model, scene, names)
    elevations = [
        ModelElevation(scene, line, faulty).marked(words["model_elevation"].format(line.name))
        for line in scene.elevations
    ]
    return {
        "plans": plans,
        "legend": legend,
        "elevations": map(svg, elevations),
        "space": scene_data(scene, names) | {"faulty": [piece in faulty for piece in scene.pieces]},
    }
