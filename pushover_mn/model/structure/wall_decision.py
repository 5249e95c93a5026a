"""What a bay of wall is taken as, for the tables and the report. N and mm."""

from dataclasses import dataclass
from enum import StrEnum

from ...sections.wall import Wall
from ...strength.walls.openings import Reductions
from ..definition.layout import Point


class Treatment(StrEnum):
    SHEAR = "shear"  # a shear wall
    ON_FRAME = "on_frame"  # wing, spandrel and hanging walls
    WEIGHT = "weight"  # slit on three sides
    LEFT_OUT = "left_out"  # none of those, so the verdict is open


@dataclass(frozen=True)
class Pier:
    """A strip of wall from floor to floor that no column takes (方立壁). It counts in Rs and Re, and not in Qu."""

    at: Point
    heading: float
    area: float  # in plan


@dataclass(frozen=True)
class WallDecision:
    """What one bay of wall is taken as. Its openings are measured from ``start``."""

    name: str  # that of its member, if it is a shear wall
    wall: Wall
    storey: int
    start: Point
    end: Point
    length: float  # between the centre lines
    height: float
    clear: tuple[float, float, float, float]  # the faces round it: left and right, and then its foot and head
    reductions: Reductions
    treatment: Treatment
    reason: str | None  # why it is no shear wall: wing, slit, thin, no_beam, split or openings
    piers: tuple[Pier, ...] = ()
