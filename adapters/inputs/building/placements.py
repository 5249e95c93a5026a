"""The layout table: each row places members of one mark. How they meet and divide is the model's work."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import partial
from typing import TypeVar

from pushover_mn.errors import InputError
from pushover_mn.model.definition.layout import (
    FOUNDATION,
    Layout,
    PlacedBeam,
    PlacedColumn,
    PlacedLoad,
    PlacedSlab,
    PlacedWall,
    Point,
    Support,
)
from pushover_mn.notes import note
from pushover_mn.sections.wall import Wall

from ...files import size_limits
from ...files.tables import Row, Table
from ...files.text import unguarded
from ..schedules import notation
from ..schedules.marks import Marks, storey_names
from ..schedules.schedules import YES, Schedules
from .layout_cells import (
    BEAM_PINS,
    COLUMN_PINS,
    FOUNDATION_BEAMS,
    MEMBERS,
    SAYS_NOTHING,
    SUPPORTS,
    UNLISTED,
    clears_its_place,
    direction_of,
    line_of,
    load_of,
    outline_of,
    pins_of,
    point_of,
    refuse_foreign_fields,
)
from .plan_grid import PlanGrid
from .problems import InputProblems
from .storey_cells import is_foundation, storeys_in

T = TypeVar("T")

_SCHEDULES = {
    "columns": "schedule of columns",
    "beams": "schedule of beams",
    "walls": "schedule of walls",
    "slabs": "schedule of slabs",
}
_LEAST_LEVEL = 5.0  # mm: a smaller step was given in metres


def layout_of(
    table: Table, grid: PlanGrid, schedules: Schedules, heights: list[float], findings: InputProblems, folder: str = ""
) -> Layout:
    """Raises InputError with the faults of every row. A placement names its row's file without ``folder``."""
    reader = _Reader(grid, schedules, heights, findings, folder)
    for row in table.rows:
        reader.read(row)
    table.raise_problems()
    standing = {support.source for support in reader.supports.values()}
    findings.notes += [note("row_replaced", source) for source in reader.support_rows if source not in standing]
    return Layout(
        grid=grid.lines,
        columns=tuple(reader.columns),
        beams=tuple(reader.beams),
        walls=tuple(reader.walls),
        supports=tuple(reader.supports.values()),
        loads=tuple(reader.loads),
        slabs=tuple(reader.slabs),
        secondary=tuple(reader.secondaries),
        unsupported=tuple(reader.unsupported),
    )


@dataclass
class _Reader:
    grid: PlanGrid
    schedules: Schedules
    heights: list[float]
    findings: InputProblems
    folder: str
    columns: list[PlacedColumn] = field(default_factory=list)
    beams: list[PlacedBeam] = field(default_factory=list)
    walls: list[PlacedWall] = field(default_factory=list)
    supports: dict[Point, Support] = field(default_factory=dict)
    loads: list[PlacedLoad] = field(default_factory=list)
    slabs: list[PlacedSlab] = field(default_factory=list)
    secondaries: list[PlacedBeam] = field(default_factory=list)
    unsupported: list[Point] = field(default_factory=list)
    support_rows: list[str] = field(default_factory=list)
    placed: int = 0

    def read(self, row: Row) -> None:
        if member := row.read("member", lambda text: notation.choice(text, MEMBERS)):
            refuse_foreign_fields(row, member)
            getattr(self, member)(row)

    def column(self, row: Row) -> None:
        storeys, points = self.storeys(row, "column"), self.points(row)
        sections = self.marks(row, self.schedules.columns, "columns", storeys)
        for section in [each for each in sections.values() if each and "Y" not in each.axes]:
            row.fault(
                "mark",
                "{name} is given along X alone, and a building bends its columns both ways. In the column schedule, "
                "give its bars round the perimeter or with offsets, and tendon_offsets for any tendons.",
                name=section.name,
            )
        load = load_of(row, "kN", -1e8, 1e8)
        angle = row.number("angle", -360, 360)
        pinned = pins_of(row, COLUMN_PINS)
        free = row.read("free", lambda text: notation.choice(text, YES))
        self.count(row, len(storeys) * len(points))
        self.columns += [
            PlacedColumn(
                storey=storey,
                at=point,
                mark=sections[storey],
                angle=angle or 0.0,
                load=None if load is None else 1e3 * load,
                pinned=pinned,
                free=bool(free),
                source=self.source(row),
            )
            for storey in storeys
            for point in points
        ]

    def beam(self, row: Row) -> None:
        if row.name in FOUNDATION_BEAMS:
            row.cells.setdefault("storey", "0")
        storeys, ends = self.storeys(row, "beam"), line_of(row, self.grid)
        if row.name in FOUNDATION_BEAMS and set(storeys) - {FOUNDATION}:
            row.fault("storey", "would put a {name} on an upper floor. Write 0, or 大梁 as the member.", name=row.name)
        beams = self.marks(row, self.schedules.beams, "beams", storeys)
        load, pinned = load_of(row, "kN/m", 0, 1e5), pins_of(row, BEAM_PINS)
        level = row.number("level", -max(self.heights), max(self.heights)) or 0.0
        if 0 < abs(level) < _LEAST_LEVEL:
            row.fault("level", "{level:g} is too small to be in mm. Give it in mm, not m.", level=level)
        self.count(row, len(storeys))
        if ends:
            self.beams += [
                PlacedBeam(
                    storey, *ends, mark=beams[storey], load=load, pinned=pinned, level=level, source=self.source(row)
                )
                for storey in storeys
            ]

    def wall(self, row: Row) -> None:
        storeys, ends = self.storeys(row, "wall"), line_of(row, self.grid)
        walls = self.marks(row, self.schedules.walls, "walls", storeys)
        self.count(row, len(storeys))
        if ends is None:
            return
        for storey, wall in walls.items():
            if wall:
                self.check_openings(row, wall, math.dist(*ends), self.heights[storey])
            self.walls.append(PlacedWall(storey, *ends, mark=wall, source=self.source(row)))

    def support(self, row: Row) -> None:
        if not is_foundation(row.cells.get("storey", "0"), self.findings.levels):
            row.fault("storey", "a support stands under storey 1. Write 0, or leave it blank.")
        points = self.points(row)
        self.count(row, len(points))
        if clears_its_place(row):
            cleared = [self.supports.pop(point) for point in points if point in self.supports]
            self.unsupported += points
            bases = {each.at for each in self.columns} | {at for each in self.walls for at in (each.start, each.end)}
            if not cleared and bases.isdisjoint(points):
                self.findings.notes.append(note("clears_nothing", self.source(row)))
            return
        kind = row.read("mark", lambda text: notation.choice(text, SUPPORTS), needed="fixed, pinned or spring")
        spring = None
        if kind == "spring":
            spring = row.number("spring", 1e-3, 1e9, needed="500")
        elif kind and not SAYS_NOTHING.fullmatch(row.cells.get("spring", "0")):
            row.fault(
                "spring", "does not apply to a {kind} support. Write spring as the mark, or clear the cell.", kind=kind
            )
        bearing, uplift = row.number("bearing", 1e-3, 1e9), row.number("uplift", 0, 1e9)
        if kind:
            self.support_rows.append(self.source(row))
            for point in points:
                self.supports[point] = Support(
                    at=point,
                    kind=kind,
                    spring=spring and 1e3 * spring,
                    bearing=bearing and 1e3 * bearing,
                    uplift=uplift and 1e3 * uplift,
                    source=self.source(row),
                )

    def load(self, row: Row) -> None:
        """A dead load at a point, or along a line."""
        storeys, unit = self.storeys(row, "beam"), "kN/m" if "to" in row else "kN"
        point, end = (
            (line_of(row, self.grid) or (None, None))
            if "to" in row
            else (point_of(row, self.grid, "from", "3000/Y2"), None)
        )
        if "mark" in row:
            row.fault("mark", "does not apply to a load. Clear the cell.")
        if "load" not in row:
            row.fault("load", "is missing. Give the force in {unit}, downward.", unit=unit)
        load = load_of(row, unit, 0, 1e5 if end else 1e8)
        self.count(row, len(storeys))
        if point and load is not None:
            force = load * (math.dist(point, end) if end else 1e3)
            self.loads += [PlacedLoad(storey, point, force, self.source(row), end) for storey in storeys]

    def slab(self, row: Row) -> None:
        storeys, own_x = self.storeys(row, "beam"), direction_of(row.number("angle", -360, 360) or 0.0)
        corners, spans = outline_of(row, self.grid, own_x), {"X": own_x, "Y": 1j * own_x}
        slabs = self.marks(row, self.schedules.slabs, "slabs", storeys)
        self.count(row, len(storeys))
        if corners:
            self.slabs += [
                PlacedSlab(storey, corners, slab, spans.get(slab.span or "") if slab else None, self.source(row))
                for storey, slab in slabs.items()
            ]

    def secondary(self, row: Row) -> None:
        storeys, ends, load = self.storeys(row, "beam"), line_of(row, self.grid), load_of(row, "kN/m", 0, 1e5)
        is_unlisted = row.cells.get("mark", "").casefold() in UNLISTED
        beams = {} if is_unlisted else self.marks(row, self.schedules.beams, "beams", storeys)
        if is_unlisted and load is None:
            row.fault("load", "is missing. A beam that is in no schedule needs its own weight, in kN/m.")
        self.count(row, len(storeys))
        if ends:
            self.secondaries += [
                PlacedBeam(storey, *ends, beams.get(storey), load, source=self.source(row), is_unlisted=is_unlisted)
                for storey in storeys
            ]

    def source(self, row: Row) -> str:
        return row.source.removeprefix(self.folder)

    def count(self, row: Row, more: int) -> None:
        """Count placements before they are made, so that a table past the limit is refused quickly."""
        self.placed += more
        if self.placed > size_limits.PLACEMENTS:
            raise InputError(
                "{source}: the rows so far fill {placed} places, over the limit of {placements}. "
                "Model a smaller building.",
                source=row.source,
                placed=self.placed,
                placements=size_limits.PLACEMENTS,
            )

    def storeys(self, row: Row, member: str) -> list[int]:
        """The row's storeys, counted from 0 so that the foundation beams' is -1."""
        read = partial(storeys_in, storeys=self.findings.levels, on_a_floor=member == "beam")
        return row.read("storey", read, needed="1 or 2~5") or []

    def marks(self, row: Row, marks: Marks[T], key: str, storeys: Iterable[int]) -> dict[int, T | None]:
        """The row's member in each of its storeys, since a schedule with a 階 has a C1 for each."""

        def find(text: str, storey: int) -> T:
            if not marks:
                raise InputError(
                    'needs a schedule with that mark. Name it in the building file: {key} = "{key}.csv".', key=key
                )
            name, names = unguarded(text), storey_names(storey, self.findings.levels, key not in ("columns", "walls"))
            self.findings.notes += marks.notes_on(name, names)
            return marks.find(name, _SCHEDULES[key], names)

        if clears_its_place(row):
            return dict.fromkeys(storeys)
        return {k: row.read("mark", partial(find, storey=k), needed="1C1, or none to clear the place") for k in storeys}

    def points(self, row: Row) -> list[Point]:
        """One point, or every grid point of a rectangle."""
        corner, opposite = point_of(row, self.grid, "from", "X1/Y2"), point_of(row, self.grid, "to")
        if corner is None:
            return []
        if opposite in (None, corner):
            return [corner]
        points = self.grid.within(corner, opposite or corner)
        if not points:
            row.fault("to", "leaves no grid point between from and to. Add the lines to [grid], or give each a row.")
        elif not all(self.grid.within(each, each) for each in (corner, opposite or corner)):
            self.findings.notes.append(note("corner_off_grid", self.source(row)))
        return points

    def check_openings(self, row: Row, wall: Wall, length: float, height: float) -> None:
        for opening in wall.openings:
            if opening.x >= length or opening.z >= height:
                row.fault(
                    "mark",
                    "{name} has an opening at {x:g}:{z:g}, outside this wall of {length:.0f} × {height:g}. "
                    "Measure it from the wall's own from end and floor.",
                    name=wall.name,
                    x=opening.x,
                    z=opening.z,
                    length=length,
                    height=height,
                )
            elif opening.x + opening.width > length or opening.z + opening.height > height:
                self.findings.notes.append(note("opening_past_edge", wall.name))
