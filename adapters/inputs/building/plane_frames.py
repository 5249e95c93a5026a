"""The ``[[frames]]`` of a format 1 file become plane frames."""

from dataclasses import replace
from typing import TypeVar

from pushover_mn.errors import InputError, Message
from pushover_mn.model.definition.building import Frame, Grid
from pushover_mn.model.definition.direction import Direction
from pushover_mn.notes import note
from pushover_mn.sections import Section
from pushover_mn.sections.beam import Beam

from ...files import size_limits
from ...files.text import trimmed
from ..schedules.marks import Marks, storey_names
from .frame_schema import FileKeys, FrameKeys
from .plan_grid import LEAST_PLAN
from .problems import InputProblems

T = TypeVar("T")
MarkRows = tuple[tuple[T | None, ...], ...]  # a row for each storey
_LEAST_H0 = 50.0  # mm, as in a schedule


def frames_of(
    keys: FileKeys, columns: Marks[Section], beams: Marks[Beam], findings: InputProblems
) -> tuple[Frame, ...]:
    if not keys.beams and any(any(row) for frame in keys.frames for row in frame.beams or ()):
        findings.fault("beams", 'is missing. Name the beam schedule above the frames: beams = "beams.csv".')
        findings.stop_at_problems()
    frames = tuple(_FrameReader(frame, findings).frame(columns, beams, bool(keys.mass_centre)) for frame in keys.frames)
    if len({frame.name for frame in frames}) < len(frames):
        findings.fault("frames", "a name is repeated. Give each frame its own name.")
    members = sum(mark is not None for frame in frames for row in frame.columns + frame.beams for mark in row)
    if excess := size_limits.too_many_members(members, keys.analysis.steps):
        findings.fault("frames", "{excess} Use count for identical frames, or fewer steps.", excess=excess)
    for axis in "XY":
        places = positions_along(frames, axis)
        if places and 0 < (width := max(places) - min(places)) < LEAST_PLAN:
            findings.fault(
                "position",
                "the frames along {axis} lie within {width:g} mm. Give it in mm, not m.",
                axis=axis,
                width=width,
            )
    return frames


def positions_along(frames: tuple[Frame, ...], axis: str) -> list[float]:
    """The positions of the frames along this axis, measured across it."""
    return [at for frame in frames if frame.axis == axis for at in frame.positions]


def frame_directions(keys: FileKeys, findings: InputProblems) -> tuple[str, ...]:
    axes = sorted({frame.axis for frame in keys.frames})
    directions = list[str](keys.analysis.directions or ()) or [sign + axis for axis in axes for sign in "+-"]
    for direction in directions:
        if (axis := Direction(direction).axis) not in axes:
            findings.fault(
                "analysis.directions",
                'no frame lies along {axis}. Add one, or drop "{direction}".',
                axis=axis,
                direction=direction,
            )
    return tuple(dict.fromkeys(directions))


class _FrameReader:
    def __init__(self, keys: FrameKeys, findings: InputProblems) -> None:
        self.keys, self.findings, self.bays = keys, findings, len(keys.spans)

    def fault(self, key: str, message: str, /, **values: object) -> None:
        self.findings.fault(Message("frame {name}, {key}", name=self.keys.name, key=key), message, **values)

    def frame(self, column_marks: Marks[Section], beam_marks: Marks[Beam], has_mass_centre: bool) -> Frame:
        keys = self.keys
        columns = self.marks("columns", keys.columns, self.bays + 1, column_marks)
        self.check_axis(columns)
        if keys.beams is None and self.bays:
            self.fault("beams", 'is missing. List each floor\'s beams, with "" where there is none.')
        beams = self.marks("beams", keys.beams or [[""] * self.bays] * self.findings.storeys, self.bays, beam_marks)
        self.check_member_names(_names("C", columns), _names("G", beams))
        return Frame(
            name=keys.name,
            axis=keys.axis,
            count=keys.count,
            spans=tuple(keys.spans),
            columns=self.with_clear_heights(columns),
            beams=beams,
            node_loads=self.node_loads(),
            beam_loads=self.beam_loads(beams),
            positions=self.positions(has_mass_centre),
            pins=tuple(keys.pins),
            free=tuple(keys.free),
        )

    def sized(self, key: str, rows: list[list[T]], width: int) -> list[list[T]]:
        for storey, row in enumerate(
            self.findings.per_storey(Message("frame {name}, {key}", name=self.keys.name, key=key), rows), 1
        ):
            if len(row) != width:
                self.fault(
                    Message("{key}, storey {storey}", key=key, storey=storey),
                    "has {count} entries. Give {width}, to suit the spans.",
                    count=len(row),
                    width=width,
                )
        return rows

    def marks(self, key: str, rows: list[list[str]], width: int, known: Marks[T]) -> MarkRows[T]:
        def find(name: str, storey: int) -> T | None:
            storeys = storey_names(storey, self.findings.levels, is_floor=key == "beams")
            self.findings.notes += known.notes_on(name, storeys)
            try:
                return known.find(name, storeys=storeys) if name else None
            except InputError as error:
                self.fault(key, str(error))
                return None

        by_storey = zip(range(self.findings.storeys), self.sized(key, rows, width))
        return tuple(tuple(find(trimmed(name), storey) for name in row) for storey, row in by_storey)

    def with_clear_heights(self, columns: MarkRows[Section]) -> MarkRows[Section]:
        """Each column takes the shorter of its own h0 and its schedule's."""

        def shortened(section: Section | None, h0: float) -> Section | None:
            return replace(section, h0=min(h0, section.h0 or h0)) if section and h0 else section

        if self.keys.h0 is None:
            return columns
        heights = self.sized("h0", self.keys.h0, self.bays + 1)
        if any(0 < h0 < _LEAST_H0 for row in heights for h0 in row):
            self.fault("h0", "has a height under {least_h0:g} mm. Give it in mm, not m.", least_h0=_LEAST_H0)
        if list(map(len, heights)) != list(map(len, columns)):
            return columns
        return tuple(tuple(map(shortened, marks, row)) for marks, row in zip(columns, heights))

    def check_axis(self, columns: MarkRows[Section]) -> None:
        for section in {section.name: section for row in columns for section in row if section}.values():
            try:
                section.about(self.keys.axis)
            except InputError as error:
                self.fault("columns", str(error))

    def check_member_names(self, columns: set[str], beams: set[str]) -> None:
        ends = {f"{name} {end}" for name in columns for end in ("bottom", "top")}
        ends |= {f"{name} {end}" for name in beams for end in ("left", "right")}
        for pin in sorted(set(self.keys.pins) - ends):
            self.fault("pins", '\'{pin}\' is no end of a member. Write "C1-2 bottom" or "G3-1 left".', pin=pin)
        for name in sorted(set(self.keys.free) - columns):
            self.fault("free", "'{name}' is no column. Write \"C1-2\" for storey 1, line 2.", name=name)

    def positions(self, needed: bool) -> tuple[float, ...]:
        given, count = self.keys.position, self.keys.count
        positions = [given] if isinstance(given, float) else given or []
        if len(positions) != count and (positions or needed):
            self.fault("position", "Fe needs the plan position of each of its {count} frames. List them.", count=count)
        return tuple(positions)

    def node_loads(self) -> Grid | None:
        if self.keys.node_loads is None:
            return None
        loads = self.sized("node_loads", self.keys.node_loads, self.bays + 1)
        return tuple(tuple(1e3 * load for load in row) for row in loads)

    def beam_loads(self, beams: MarkRows[Beam]) -> Grid | None:
        given = self.keys.beam_loads
        if given is None:
            return None
        floors = given if isinstance(given, list) else [given] * self.findings.storeys
        rows = [row if isinstance(row, list) else [row] * self.bays for row in floors]
        for storey, (row, marks) in enumerate(zip(floors, beams), 1):
            if isinstance(row, list) and any(load and not mark for load, mark in zip(row, marks)):
                self.findings.notes.append(note("load_without_beam", self.keys.name, storey))
        return tuple(map(tuple, self.sized("beam_loads", rows, self.bays)))


def _names(letter: str, rows: MarkRows[T]) -> set[str]:
    """The names of the members that stand, such as C1-2."""
    return {f"{letter}{storey}-{k}" for storey, row in enumerate(rows, 1) for k, mark in enumerate(row, 1) if mark}
