"""A member's details, which only the checks beyond Qu ≥ Qun read, and a beam's slab. N and mm."""

from dataclasses import dataclass
from typing import Literal

Prestressing = Literal["full", "partial", "PRC"]


@dataclass(frozen=True)
class Details:
    """A member's details. None stands for a field that the schedule leaves blank."""

    cover: float | None = None  # the least, to the main bars' surface
    Fci: float | None = None  # the concrete's strength at transfer
    effective: float = 0.85  # the share of the prestress at transfer that remains
    prestressing: Prestressing | None = None  # how much tension the concrete may take
    anchorage: float | None = None  # how far a beam's bars, or its tendons' plates, reach into an outer joint
    cutoff: float | None = None  # the length, from the face, of a beam's bars that stop short of midspan


@dataclass(frozen=True)
class SlabLayer:
    """The slab's bars that run along the beam, in one layer."""

    area: float  # for each mm of width
    depth: float  # from the top
    fy: float
    overstrength_allowed: bool = False


@dataclass(frozen=True)
class Slab:
    """A slab flush with a beam's top. A thickness of 0 says that there is none."""

    t: float
    sides: int | None = None  # None: from the layout
    gap: float | None = None  # clear, to the next beam; None: at least half the span
    layers: tuple[SlabLayer, ...] = ()
