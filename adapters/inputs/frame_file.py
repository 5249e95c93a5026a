"""A frame file and its schedules become a building."""

import copy
import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeVar

from pushover_mn.errors import InputError
from pushover_mn.model.building import Analysis, Building, ByAxis, Frame, Grid, Rules, Seismic
from pushover_mn.model.structure import END_NAMES
from pushover_mn.notes import Note, note
from pushover_mn.sections import Section
from pushover_mn.sections.beam import Beam

from ..files import size_limits
from ..files.tables import Table, read_table
from ..files.text import nearest, trimmed
from ..locale.messages import open_names
from .cautions import cautions
from .changes import apply_change
from .check_keys import with_check_keys
from .frame_schema import FileKeys, FrameKeys
from .layouts import BEAMS, COLUMNS
from .schedules import Marks, beams_of, columns_of
from .toml_files import read_toml, validated

T = TypeVar("T")


@dataclass(frozen=True)
class Project:
    """The files as read, before their values are checked. A study changes these, and builds each case."""

    path: Path
    keys: dict[str, Any]
    tables: dict[str, Table]  # "columns", and "beams" if there is one

    def changed(self, changes: Mapping[str, object]) -> "Project":
        """With values replaced by their paths: ``analysis.points``, ``frames.Y1.count``, ``columns.1C*.Fc``."""
        tables = {
            name: Table([replace(row, cells=dict(row.cells), problems=[], notes=[]) for row in table.rows], table.notes)
            for name, table in self.tables.items()
        }
        project = Project(self.path, copy.deepcopy(self.keys), tables)
        for target, value in changes.items():
            apply_change(project.keys, project.tables, target, value)
        return project


def read_project(path: str | Path) -> Project:
    path = Path(path)
    keys = read_toml(path)
    layouts = {"columns": COLUMNS, "beams": BEAMS}
    tables = {key: read_table(file, layouts[key]) for key, file in schedule_paths(path, keys).items()}
    if "columns" not in tables:
        raise InputError(f"{path}, columns: is blank. Name the column schedule.")
    return Project(path, keys, tables)


def schedule_paths(path: Path, keys: dict[str, Any]) -> dict[str, Path]:
    """The schedules that a frame file names."""
    checked = validated(FileKeys, keys, str(path))
    names = {key: name for key, name in (("columns", checked.columns), ("beams", checked.beams)) if name}
    for key, name in names.items():
        if re.search("[\b\t\n\f\r]", name):
            raise InputError(f"{path}, {key}: a backslash in double quotes is an escape. Write the path with /.")
    return {key: path.parent / name.replace("\\", "/") for key, name in names.items()}


def building_of(project: Project) -> Building:
    return _Builder(project).building()


class _Builder:
    def __init__(self, project: Project) -> None:
        self.source = str(project.path)
        self.keys = validated(FileKeys, project.keys, self.source)
        self.storeys = len(self.keys.heights)
        self.problems: list[str] = []
        self.notes: list[Note] = [each for table in project.tables.values() for each in table.notes]
        self.columns: Marks[Section] = Marks({})
        self.beams: Marks[Beam] = Marks({})
        try:
            self.columns = Marks(columns_of(project.tables["columns"]))
        except InputError as error:
            self.problems += error.problems
        try:
            self.beams = Marks(beams_of(project.tables["beams"]) if "beams" in project.tables else {})
        except InputError as error:
            self.problems += error.problems
        self.stop_at_problems()

    def fault(self, place: str, message: str) -> None:
        self.problems.append(f"{self.source}, {place}: {message}")

    def stop_at_problems(self) -> None:
        if self.problems:
            raise InputError(*dict.fromkeys(self.problems))

    def building(self) -> Building:
        keys = self.keys
        self.per_storey("weights", keys.weights)
        frames = tuple(self.frame(frame) for frame in keys.frames)
        if len({frame.name for frame in frames}) < len(frames):
            self.fault("frames", "a name is repeated. Give each frame its own name.")
        members = sum(mark is not None for frame in frames for row in frame.columns + frame.beams for mark in row)
        if members > size_limits.MEMBERS or members * keys.analysis.steps > size_limits.MEMBER_STEPS:
            self.fault(
                "frames",
                f"{members} members in {keys.analysis.steps} steps is over the limit of {size_limits.MEMBERS} members "
                f"or {size_limits.MEMBER_STEPS} members × steps. Use count for identical frames, or fewer steps.",
            )
        building = Building(
            heights=tuple(keys.heights),
            weights=tuple(1e3 * weight for weight in keys.weights),
            frames=frames,
            seismic=Seismic(**keys.seismic.model_dump()),
            analysis=self.analysis(),
            rules=self.rules(),
            mass_centres=self.mass_centres(),
            title=keys.title,
            walls_left_out=keys.left_out.get("walls", 0),
        )
        building = with_check_keys(building, keys.loads, keys.checks, self.fault)
        self.check_plan(building)
        self.check_accepted()
        self.stop_at_problems()
        self.notes += [note(f"left_out_{kind}", "", count) for kind, count in keys.left_out.items() if count]
        self.notes += cautions(building)
        self.notes += [note("open_item", "", text, name) for name, text in self.open_items()]
        self.notes += [note("warning", "", text) for text in keys.warnings]
        self.notes += [note("remark", "", text) for text in keys.remarks]
        for name in ("seismic", "analysis", "verdict"):
            defaults = getattr(keys, name).model_dump(exclude=getattr(keys, name).model_fields_set, exclude_none=True)
            if defaults:
                listed = ", ".join(f"{key} = {json.dumps(value)}" for key, value in defaults.items())
                self.notes.append(note("defaults", f"[{name}]", listed))
        return replace(building, notes=(*self.notes, *building.notes))

    def open_items(self) -> list[tuple[str, str]]:
        """Each name and text. The entries of a list share the name "open"."""
        given = self.keys.open
        return list(given.items()) if isinstance(given, dict) else [("open", text) for text in given]

    def check_accepted(self) -> None:
        known = open_names() | {name for name, _ in self.open_items()}
        for name in self.keys.verdict.accept:
            if name not in known:
                self.fault("verdict.accept", f"'{name}' names no open note. The nearest is '{nearest(name, known)}'.")

    def check_plan(self, building: Building) -> None:
        """Positions in metres would give a wrong Fe and no other sign."""
        for axis, across in (("X", 1), ("Y", 0)):
            places = [at for frame in building.frames if frame.axis == axis for at in frame.positions] or [0.0]
            low, high = min(places), max(places)
            if 0 < high - low < 500:
                self.fault("position", f"the frames along {axis} lie within {high - low:g} mm. Give it in mm, not m.")
            margin = 0.05 * (high - low)
            for centre in (point[across] for point in building.mass_centres):
                if low + margin < 1000 * centre < high - margin and not low + margin < centre < high - margin:
                    self.fault("mass_centre", f"{centre:g} lies at or past the plan's edge. Give it in mm, not m.")

    def per_storey(self, place: str, values: list[T]) -> list[T]:
        if len(values) != self.storeys:
            self.fault(place, f"has {len(values)} entries for {self.storeys} storeys. Give one each, the bottom first.")
        return values

    def grid(self, place: str, rows: list[list[T]], width: int) -> list[list[T]]:
        for storey, row in enumerate(self.per_storey(place, rows), 1):
            if len(row) != width:
                self.fault(f"{place}, storey {storey}", f"has {len(row)} entries. Give {width}, to suit the spans.")
        return rows

    def marks(self, place: str, rows: list[list[str]], width: int, known: Marks[T]) -> tuple[tuple[T | None, ...], ...]:
        def find(name: str) -> T | None:
            try:
                return known.find(trimmed(name)) if trimmed(name) else None
            except InputError as error:
                self.fault(place, str(error))
                return None

        return tuple(tuple(map(find, row)) for row in self.grid(place, rows, width))

    def frame(self, keys: FrameKeys) -> Frame:
        place, bays = f"frame {keys.name}", len(keys.spans)
        columns = self.marks(f"{place}, columns", keys.columns, bays + 1, self.columns)
        for section in {section.name: section for row in columns for section in row if section}.values():
            try:
                section.about(keys.axis)
            except InputError as error:
                self.fault(f"{place}, columns", str(error))
        if keys.beams is None and bays:
            self.fault(f"{place}, beams", 'is missing. List each floor\'s beams, with "" where there is none.')
        if not self.keys.beams and any(map(any, keys.beams or ())):
            self.fault("beams", 'is missing. Name the beam schedule above the frames: beams = "beams.csv".')
            self.stop_at_problems()
        beams = self.marks(f"{place}, beams", keys.beams or [[""] * bays] * self.storeys, bays, self.beams)
        ends = {
            f"{letter}{storey}-{k} {end}"
            for letter, rows in (("C", columns), ("G", beams))
            for storey, row in enumerate(rows if keys.pins else (), 1)
            for k, mark in enumerate(row, 1)
            for end in END_NAMES[letter == "C"] * bool(mark)
        }
        for pin in sorted(set(keys.pins) - ends):
            self.fault(f"{place}, pins", f'\'{pin}\' is no end of a member. Write "C1-2 bottom" or "G3-1 left".')
        standing = {f"C{s}-{k}" for s, row in enumerate(columns, 1) for k, mark in enumerate(row, 1) if mark}
        for name in sorted(set(keys.free) - standing):
            self.fault(f"{place}, free", f"'{name}' is no column. Write \"C1-2\" for storey 1, line 2.")
        node_loads = None
        if keys.node_loads is not None:
            loads = self.grid(f"{place}, node_loads", keys.node_loads, bays + 1)
            node_loads = tuple(tuple(1e3 * load for load in row) for row in loads)
        positions = [keys.position] if isinstance(keys.position, float) else keys.position or []
        if len(positions) != keys.count and (positions or self.keys.mass_centre):
            self.fault(
                f"{place}, position", f"Fe needs the plan position of each of its {keys.count} frames. List them."
            )
        return Frame(
            keys.name, keys.axis, keys.count, tuple(keys.spans), columns, beams,
            node_loads, self.beam_loads(keys, beams), tuple(positions), tuple(keys.pins), tuple(keys.free),
        )  # fmt: skip

    def beam_loads(self, keys: FrameKeys, beams: tuple[tuple[Beam | None, ...], ...]) -> Grid | None:
        if keys.beam_loads is None:
            return None
        place, bays = f"frame {keys.name}, beam_loads", len(keys.spans)
        floors = keys.beam_loads if isinstance(keys.beam_loads, list) else [keys.beam_loads] * self.storeys
        rows = self.grid(place, [row if isinstance(row, list) else [row] * bays for row in floors], bays)
        for storey, (row, marks) in enumerate(zip(floors, beams), 1):
            if isinstance(row, list) and any(load and not mark for load, mark in zip(row, marks)):
                self.notes.append(note("load_without_beam", keys.name, storey))
        return tuple(map(tuple, rows))

    def analysis(self) -> Analysis:
        keys, axes = self.keys.analysis, sorted({frame.axis for frame in self.keys.frames})
        both_ways = [sign + axis for axis in axes for sign in "+-"]
        directions = tuple(dict.fromkeys(list[str](keys.directions or ()) or both_ways))
        for direction in directions:
            if direction[1] not in axes:
                self.fault(
                    "analysis.directions", f'no frame lies along {direction[1]}. Add one, or drop "{direction}".'
                )
        pushed = {direction[1] for direction in directions}
        skipped = [sign + axis for axis in "XY" for sign in "+-" if axis not in pushed]
        if skipped:
            self.notes.append(note("directions_skipped", "", ", ".join(skipped)))
        pattern = None
        if isinstance(keys.pattern, list):
            pattern = tuple(self.per_storey("analysis.pattern", keys.pattern))
            if not pattern or not pattern[-1]:
                self.fault("analysis.pattern", "the top floor has no force, so its storey has no Qu. Give it one.")
            self.notes.append(note("pattern_not_Ai"))
        qu_drift = min(keys.qu_drift, keys.max_drift)
        if qu_drift < keys.qu_drift:
            self.notes.append(note("qu_drift_lowered", "", qu_drift))
        points = None if keys.points == "named" else keys.points
        changed: dict[str, Any] = {"directions": directions, "pattern": pattern, "points": points, "qu_drift": qu_drift}
        return Analysis(**keys.model_dump() | changed)

    def rules(self) -> Rules:
        values = self.keys.verdict.model_dump()
        for name in ("Ds", "Fes", "Fe"):
            values[name] = self.by_axis(name, values[name])
        for name in ("beam_margin", "column_margin", "checks", "accept"):
            values[name] = tuple(values[name])
        return Rules(**values)

    def by_axis(self, name: str, given: float | list[float] | dict[str, Any] | None) -> ByAxis:
        if given is None:
            return {}
        return {
            axis: tuple(
                self.per_storey(f"verdict.{name}", value) if isinstance(value, list) else [value] * self.storeys
            )
            for axis, value in (given if isinstance(given, dict) else dict.fromkeys("XY", given)).items()
        }

    def mass_centres(self) -> tuple[tuple[float, float], ...]:
        given: Any = self.keys.mass_centre
        if not given:
            return ()
        points = self.per_storey("mass_centre", given) if isinstance(given[0], list) else [given] * self.storeys
        return tuple((x, y) for x, y in points)
