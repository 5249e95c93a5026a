"""What one floor weighs, by part. N and mm."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from ..definition.layout import Point
from .secondary import SecondarySpan
from .sharing import AreaLoad, LineLoad
from .slabs import Panel, SlabPiece
from .unit_weights import Load

PARTS = ("slab", "finish", "live", "beam", "secondary", "column", "wall", "load")


class Weight(NamedTuple):
    part: str
    load: AreaLoad | LineLoad


@dataclass(frozen=True, eq=False)
class FloorLoads:
    """With no slab schedule, ``parts`` has only the concrete that the other schedules show, and the typed loads."""

    storey: int  # the one under it, so −1 at the base
    parts: dict[str, Load]
    centre: Point  # of its seismic weight
    slabs: list[SlabPiece]
    secondary: list[SecondarySpan]
    enclosed: float  # the area that its beams enclose
    panels: tuple[Panel, ...] = ()

    @property
    def total(self) -> Load:
        return sum(self.parts.values(), Load())


def summed_by_part(weights: Iterable[Weight]) -> tuple[dict[str, Load], Point]:
    """The weight of each part, and the centre of their seismic weight."""
    rows: dict[str, list[tuple[float, ...]]] = {part: [Load().values] for part in PARTS}
    moment, total = 0j, 0.0
    for part, load in weights:
        whole = load.whole
        rows[part].append(whole.values)
        moment, total = moment + whole.seismic * load.centre, total + whole.seismic
    centre = moment / (total or 1.0)
    return {part: Load(*map(sum, zip(*each))) for part, each in rows.items()}, Point(centre.real, centre.imag)
