"""Where the members of a building in space stand, in N and mm. Storeys count from 0, and floor k tops storey k.

Placements keep the order of their rows, because a later one replaces an earlier one in the same place. One without a
mark clears that place. ``source`` names the file and row, for messages.
"""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from ...sections import Section
from ...sections.beam import Beam
from ...sections.slab import FloorSlab
from ...sections.wall import Wall

FOUNDATION = -1  # the "storey" under the foundation beams


class Point(NamedTuple):
    x: float
    y: float


@dataclass(frozen=True)
class GridLine:
    name: str
    axis: Literal["X", "Y"]  # a line of axis X stands at that x, and runs along Y
    at: float


@dataclass(frozen=True)
class PlacedColumn:
    storey: int
    at: Point
    mark: Section | None
    angle: float = 0.0  # of the section's X axis, in degrees anticlockwise from the building's
    load: float | None = None  # downward, on its top
    pinned: tuple[bool, bool] = (False, False)  # bottom, top
    free: bool = False  # it passes the floor above without being tied to it
    source: str = ""


@dataclass(frozen=True)
class PlacedBeam:
    """A straight line of beams on the floor above ``storey``. Its mark's left end is towards ``start``."""

    storey: int
    start: Point
    end: Point
    mark: Beam | None
    load: float | None = None  # downward, for each mm
    pinned: tuple[bool, bool] = (False, False)  # at start, at end
    level: float = 0.0  # of its axis, above the floor's
    source: str = ""
    is_unlisted: bool = False  # a secondary beam that is in no schedule, such as one of steel. It has no mark.


@dataclass(frozen=True)
class PlacedWall:
    """A straight line of walls. Each bay of it has the mark's openings, measured from the side towards ``start``."""

    storey: int
    start: Point
    end: Point
    mark: Wall | None
    source: str = ""


@dataclass(frozen=True)
class PlacedLoad:
    """A dead load on the floor above ``storey``: at a point, or evenly along the line from there ``to`` another."""

    storey: int
    at: Point
    force: float  # downward, in all
    source: str = ""
    to: Point | None = None


@dataclass(frozen=True)
class PlacedSlab:
    """A slab on the floor above ``storey``. One without a mark is a void in those before it."""

    storey: int
    corners: tuple[Point, ...]
    mark: FloorSlab | None
    span: complex | None = None  # the direction of a one-way slab, as x + iy
    source: str = ""


@dataclass(frozen=True)
class Support:
    """Where none is given, a base is pinned if a foundation beam meets it, and else fixed."""

    at: Point
    kind: Literal["fixed", "pinned", "spring"]  # a spring is a pin that can rise and sink
    spring: float | None = None  # vertical stiffness. In a push, a support that has one yields at its strengths.
    bearing: float | None = None  # ultimate strength under a push down
    uplift: float | None = None  # the footing's weight and its piles' strength under a pull
    source: str = ""


@dataclass(frozen=True)
class Layout:
    grid: tuple[GridLine, ...] = ()
    columns: tuple[PlacedColumn, ...] = ()
    beams: tuple[PlacedBeam, ...] = ()
    walls: tuple[PlacedWall, ...] = ()
    supports: tuple[Support, ...] = ()
    loads: tuple[PlacedLoad, ...] = ()
    slabs: tuple[PlacedSlab, ...] = ()
    secondary: tuple[PlacedBeam, ...] = ()
    unsupported: tuple[Point, ...] = ()  # said to have no support, so that a foundation beam carries what stands there

    @property
    def lines(self) -> list[PlacedBeam | PlacedWall]:
        return [*self.beams, *self.walls]

    @property
    def points(self) -> set[Point]:
        """The columns' places, and the ends of the lines of beams and walls."""
        return {column.at for column in self.columns} | {end for line in self.lines for end in (line.start, line.end)}
