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


class Takeoff(NamedTuple):
    """The measures of one piece of a member (拾い), from which its weight can be worked again."""

    mark: str
    member: int  # the same for the pieces of one member, among those of its part on its floor
    amount: float  # the length of a beam or column, or the area of a slab or wall
    sizes: tuple[float, ...]  # which the concrete's unit weight multiplies; none where the section is not one rectangle
    finish: float  # on each mm² of face
    girth: float  # the finished face on each unit of ``amount``
    storey: int | None = None  # of a column or wall


class Weight(NamedTuple):
    part: str
    load: AreaLoad | LineLoad
    takeoff: Takeoff | None = None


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
    measured: tuple[Weight, ...] = ()  # the concrete of each piece, with its takeoff

    @property
    def total(self) -> Load:
        return sum(self.parts.values(), Load())


def summed_by_part(weights: Iterable[Weight]) -> tuple[dict[str, Load], Point]:
    """The weight of each part, and the centre of their seismic weight."""
    rows: dict[str, list[tuple[float, ...]]] = {part: [Load().values] for part in PARTS}
    moment, total = 0j, 0.0
    for part, load, _ in weights:
        whole = load.whole
        rows[part].append(whole.values)
        moment, total = moment + whole.seismic * load.centre, total + whole.seismic
    centre = moment / (total or 1.0)
    return {part: Load(*map(sum, zip(*each))) for part, each in rows.items()}, Point(centre.real, centre.imag)
