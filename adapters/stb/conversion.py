"""One ST-Bridge model as the keys and rows of our own files."""

import itertools
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from pushover_mn.errors import InputError
from pushover_mn.model.definition.direction import AXIS_DIRECTIONS
from pushover_mn.model.framing.push_directions import unmet_directions
from pushover_mn.model.takedown.unit_weights import N_PER_M2
from pushover_mn.notes import Note, note

from .geometry.census import census
from .geometry.conditions import seismic_keys
from .geometry.held_columns import note_held_columns
from .geometry.members import Girder, StbColumn
from .geometry.modelled import LeftOut, ModelledMembers
from .geometry.slabs import Slabs, add_flanges
from .geometry.typed_floors import TypedFloor
from .geometry.walls import Walls, wall_lines
from .loads.floors import DEFAULT_FLOOR_LOAD, FloorWeights, by_area, by_sizes, scaled, weight_table
from .loads.unit_loads import DEFAULT_LOADS, GivenLoads, UnitLoads
from .loads.weights import TakeOff
from .output.frames import PlaneFrames
from .output.layout import LayoutRows
from .output.names import GridNames, StoreyNames
from .sections.materials import Cells
from .sections.wall_sections import wall_thickness
from .xml.unread import unread_notes


@dataclass(frozen=True)
class ModelFile:
    """The keys of one model file, with the notes that hold for it alone."""

    keys: dict[str, Any]
    left_out: dict[str, int]
    notes: list[Note]


class Conversion:
    def __init__(self, survey: ModelledMembers) -> None:
        self.survey, self.context = survey, survey.context
        survey.settle(wall_lines(survey))
        note_held_columns(survey)
        self.slabs, self.walls = Slabs(survey), Walls(survey)
        self._lost_walls = self.walls.place()
        self._grid, self._storeys = GridNames(survey), StoreyNames(survey.site)
        self._seismic = seismic_keys(self.context, survey.site.height_above_ground)
        add_flanges(self.slabs)
        self._floors = [TypedFloor(self.slabs, level) for level in range(survey.site.top + 1)]

    def weigh(self, given: GivenLoads, thicknesses: Mapping[str, float]) -> TakeOff:
        """The last of the file is read here, so what remains unread is noted too."""
        takeoff = TakeOff(self.slabs, self.walls, UnitLoads(self.survey.site, given), thicknesses)
        for panel in self.walls.panels:
            if panel.t and not wall_thickness(panel.section) and self.walls.marks.get(panel.node) not in thicknesses:
                self.context.note("stb_wall_weight", self.walls.marks.get(panel.node, panel.node.name), panel.t)
        for section in self.survey.members.sections.values():
            if section not in self.survey.schedules.used:
                section.dismiss()
        self.context.notes += unread_notes(self.context.root)
        return takeoff

    def building(self, floors: FloorWeights, takeoff: TakeOff) -> tuple[ModelFile, list[Cells], dict[str, Cells]]:
        """The building file, the rows of its layout, and its slab schedule."""
        survey, left_out = self.survey, self.survey.left_out.copy()
        layout = LayoutRows(takeoff, self._floors, self._grid, self._storeys)
        rows, slabs = layout.rows(self.walls.placed), layout.floors.schedule
        placed = {piece.node for floor in self._floors for run in floor.secondary for piece in run.pieces}
        left_out.remove("secondary_members", placed)
        notes = [*floors.notes, note("stb_floor_lines"), note("stb_tributary")]
        for row in weight_table(takeoff, floors):
            values = (row[name] for name in ("weight_kN", "area_m2", "centre_x", "centre_y"))
            notes.append(note("stb_floor_weight", row["floor"], *values))
        for wall in self._lost_walls:
            left_out.add("walls", wall)
            notes.append(note("stb_wall_left_out", wall.name))
        notes += self._census(left_out)
        weighs_itself = slabs and floors.follows_sizes and layout.floors.holds_every_weight
        loads: dict[str, Any] = {"face_finish": round(layout.floors.face_finish / N_PER_M2, 1)}
        if assumed := [name for name in DEFAULT_LOADS if name in takeoff.unit.assumed]:
            in_typed_weights = not weighs_itself and any(each.key == "stb_loads_assumed" for each in floors.notes)
            loads["assumed"] = [*assumed, "weights"] if in_typed_weights else assumed
        keys = {
            "format": 2,
            **self._schedules(),
            **({"walls": "walls.csv"} if survey.schedules.walls else {}),
            **({"slabs": "slabs.csv"} if slabs else {}),
            "layout": "layout.csv",
            "heights": _steps(survey.floor_lines()),
            **self._storeys.keys(),
            **({} if weighs_itself else {"weights": floors.totals, "mass_centre": floors.centres}),
            "grid": self._grid.keys(),
            "seismic": self._seismic,
            **self._directions(),
            "loads": loads if slabs else {},
        }
        return ModelFile(keys, left_out.counts(), notes), rows, slabs

    def _census(self, left_out: LeftOut) -> list[Note]:
        survey, root = self.survey, self.context.root
        members: list[StbColumn | Girder] = [*survey.members.columns, *survey.members.girders]
        modelled = {each.node for each in members if each.mark} | survey.members.in_joints | self.walls.marks.keys()
        as_weight = {*survey.left_out.members.get("secondary_members", ()), *(each.node for each in self.walls.panels)}
        as_weight |= {each for each in root.find_all("column|post|girder") if survey.is_below_base(each)}
        return census(root, modelled, as_weight, left_out)

    def _directions(self) -> dict[str, Any]:
        """The usual four, and on a turned or skew plan those across its frames."""
        usual = list(AXIS_DIRECTIONS)
        missing, _ = unmet_directions((run.line.ends for runs in self.survey.runs for run in runs), usual)
        return {"analysis": {"directions": usual + missing}} if missing else {}

    def frame(self, floors: FloorWeights, takeoff: TakeOff) -> ModelFile:
        frames = PlaneFrames(self.survey)
        keys = {
            "format": 1,
            **self._schedules(),
            "heights": _steps(self.survey.site.heights),
            **self._storeys.keys(),
            "weights": floors.totals,
            **({"mass_centre": floors.centres} if len(frames.frames) > 2 else {}),
            "seismic": self._seismic,
            "frames": frames.keys([[], *floors.weights[1:]]),
        }
        notes = [*floors.notes, note("stb_geometry"), note("stb_tributary"), *frames.notes]
        for level in range(1, self.survey.site.top + 1):
            if self.slabs.blocks(level) > 1:
                notes.append(note("stb_floor_in_pieces", self.survey.site.stories[level].name))
        sized = by_sizes(takeoff).totals
        is_light = any(by_size > taken for by_size, taken in zip(sized, floors.totals))
        if is_light and any(each.key == "stb_weights_from_area" for each in notes):
            notes.append(note("stb_weights_light", "", ", ".join(f"{each:.0f}" for each in sized)))
        return ModelFile(keys, frames.left_out.counts(), notes)

    def _schedules(self) -> dict[str, str]:
        keys = {"title": self.context.common.text("project_name"), "columns": "columns.csv"}
        return keys | ({"beams": "beams.csv"} if self.survey.schedules.beams else {})


def building_floors(takeoff: TakeOff, weights: list[float] | None, floor_load: float | None) -> FloorWeights:
    if weights is not None:
        return scaled(by_sizes(takeoff), weights)
    return by_area(takeoff, floor_load) if floor_load else by_sizes(takeoff)


def frame_floors(takeoff: TakeOff, weights: list[float] | None, floor_load: float | None) -> FloorWeights:
    """Plane frames take a load on the floor area, unless the file or the user states a finish or a live load."""
    is_known = takeoff.unit.has_stated and not floor_load
    floors = by_sizes(takeoff) if is_known else on_floor_area(takeoff, floor_load or DEFAULT_FLOOR_LOAD)
    return floors if weights is None else scaled(floors, weights)


def on_floor_area(takeoff: TakeOff, floor_load: float = DEFAULT_FLOOR_LOAD) -> FloorWeights:
    """The weights by size serve where a floor has no area."""
    try:
        return by_area(takeoff, floor_load)
    except InputError:
        return by_sizes(takeoff)


def _steps(heights: list[float]) -> list[float]:
    return [round(high - low, 1) for low, high in itertools.pairwise(heights)]
