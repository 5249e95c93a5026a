"""A slab as its schedule gives it, in N and mm."""

from dataclasses import dataclass
from typing import NamedTuple

from ..notes import Note
from .details import SlabLayer


class LiveLoad(NamedTuple):
    """The three columns of Order 85(1), for each unit of area."""

    slab: float = 0.0
    frame: float = 0.0
    seismic: float = 0.0


@dataclass(frozen=True)
class FloorSlab:
    """A slab mark. One with no thickness is a light roof or floor, which only brings load."""

    name: str
    t: float
    Fc: float
    finish: float = 0.0  # finishes, ceilings and partitions, for each mm²
    live: LiveLoad = LiveLoad()  # noqa: RUF009
    span: str | None = None  # "X" or "Y" for a one-way slab
    layers: tuple[SlabLayer, ...] = ()  # the bars that work with the beams beside it
    long_layers: tuple[SlabLayer, ...] = ()  # those along a panel's longer side, where they are given apart
    notes: tuple[Note, ...] = ()  # defaults used and assumptions made in reading it
    given: tuple[tuple[str, str], ...] = ()  # the schedule's fields as they were typed
