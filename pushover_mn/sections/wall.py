"""A wall as its schedule gives it, in N and mm."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal

from ..notes import Note

Edge = Literal["left", "right", "top", "bottom"]


def is_cut_free(slits: Iterable[str]) -> bool:
    """Whether these edges part a wall from both columns and a beam (三方スリット), so that it is only weight."""
    return {"left", "right"} < set(slits)


@dataclass(frozen=True)
class Opening:
    """An opening. Its lower corner is ``x`` from the wall's left centre line, and ``z`` above the floor's."""

    width: float
    height: float
    x: float
    z: float
    is_centred: bool = False  # its place is not given, so it stands in the middle of each bay


@dataclass(frozen=True)
class WallBars:
    """The bars of one direction."""

    area: float  # of all layers, at one pitch
    pitch: float
    fy: float
    overstrength_allowed: bool = False


@dataclass(frozen=True)
class Wall:
    """A wall mark. Its left end is the one that the layout names first."""

    name: str
    t: float
    Fc: float
    Ec: float
    vertical: WallBars | None = None
    horizontal: WallBars | None = None
    openings: tuple[Opening, ...] = ()
    slits: tuple[Edge, ...] = ()
    notes: tuple[Note, ...] = ()  # defaults used and assumptions made in reading it
    given: tuple[tuple[str, str], ...] = ()  # the schedule's fields as they were typed

    def in_bay(self, length: float, height: float) -> "Wall":
        """The wall with an opening of no given place in the middle of this bay."""
        if not any(each.is_centred for each in self.openings):
            return self
        centred = (replace(each, x=(length - each.width) / 2, z=(height - each.height) / 2) for each in self.openings)
        return replace(self, openings=tuple(centred))

    @property
    def pv(self) -> float:
        """The vertical bars' share of the section."""
        return self.vertical.area / (self.t * self.vertical.pitch) if self.vertical else 0.0

    @property
    def ph(self) -> float:
        """The horizontal bars' share of the section."""
        return self.horizontal.area / (self.t * self.horizontal.pitch) if self.horizontal else 0.0
