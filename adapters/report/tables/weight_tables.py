"""The weight of each floor by part, and the loads of each slab."""

from collections.abc import Sequence
from typing import NamedTuple

from pushover_mn.model.takedown.floor_loads import PARTS, FloorLoads
from pushover_mn.model.takedown.unit_weights import concrete_weight
from pushover_mn.sections.slab import FloorSlab


class Weights(NamedTuple):
    floors: Sequence[FloorLoads]
    parts: list[str]  # those that weigh anything
    slabs: dict[FloorSlab, float]  # each mark, with its concrete's weight on each mm²


def weights_of(floors: Sequence[FloorLoads]) -> Weights:
    marks = dict.fromkeys(piece.mark for floor in floors for piece in floor.slabs)
    return Weights(
        floors=floors,
        parts=[part for part in PARTS if any(floor.parts[part].frame for floor in floors)],
        slabs={mark: mark.t * concrete_weight(mark.Fc) for mark in marks},
    )
