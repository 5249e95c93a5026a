"""The weight of each floor by part and by mark, and the loads of each slab."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pushover_mn.model.takedown.floor_loads import PARTS, FloorLoads
from pushover_mn.model.takedown.unit_weights import concrete_weight
from pushover_mn.numerics import grouped
from pushover_mn.sections.slab import FloorSlab

from ...results.names import Names
from ..rendering import number
from ..sheets.sheet import figure
from .working import Table

_BY_AREA = ("slab", "wall")  # the other parts are measured by length


class Weights(NamedTuple):
    floors: Sequence[FloorLoads]
    parts: list[str]  # those that weigh anything
    slabs: dict[FloorSlab, float]  # each mark, with its concrete's weight on each mm²


class _Item(NamedTuple):
    """What the pieces on one row share. kN and m."""

    part: str
    mark: str
    storey: int | None
    unit_weight: float
    sizes: tuple[float, ...]
    finish: float
    girth: float


def weights_of(floors: Sequence[FloorLoads]) -> Weights:
    marks = dict.fromkeys(piece.mark for floor in floors for piece in floor.slabs)
    return Weights(
        floors=floors,
        parts=[part for part in PARTS if any(floor.parts[part].frame for floor in floors)],
        slabs={mark: mark.t * concrete_weight(mark.Fc) for mark in marks},
    )


def takeoff_tables(floors: Sequence[FloorLoads], names: Names) -> list[tuple[str, Table]]:
    """Each floor's name and its seismic weight by mark, from the top down."""
    words = names.words
    heads = [words["takeoff_part"], words["mark"], words["takeoff_amounts"], "Σ (m, m²)", words["takeoff_unit"]]
    heads += ["W1 (kN)", words["takeoff_finish"], "W2 (kN)", "W1 + W2 (kN)"]
    return [
        (names.floor(floor.storey + 1), Table(heads, list(_takeoff_rows(floor, names)), (0, 1, 2, 4, 6)))
        for floor in reversed(floors)
    ]


def _items(floor: FloorLoads) -> Iterator[tuple[_Item, tuple[int, float]]]:
    """Each piece's row, with its member and its amount."""
    for part, load, piece in floor.measured:
        if piece and piece.amount > 0:
            amount = piece.amount / (1e6 if part in _BY_AREA else 1e3)
            unit_weight, girth = load.whole.dead / 1e3 / amount, piece.girth / (1 if part in _BY_AREA else 1e3)
            sizes = tuple(round(size / 1e3, 6) for size in piece.sizes)
            item = _Item(
                part, piece.mark, piece.storey, round(unit_weight, 6), sizes, piece.finish * 1e3, round(girth, 6)
            )
            yield item, (piece.member, amount)


def _takeoff_rows(floor: FloorLoads, names: Names) -> Iterator[list[str]]:
    words, items = names.words, grouped(_items(floor))
    for item in sorted(items, key=lambda each: (PARTS.index(each.part), each.mark, each.storey or 0, each.unit_weight)):
        members = [sum(pieces) for pieces in grouped(items[item]).values()]
        counts, amount = Counter(figure(each, 5) for each in sorted(members, reverse=True)), sum(members)
        volume = math.prod(item.sizes)
        factors = (item.unit_weight / volume, *item.sizes) if volume else (item.unit_weight,)
        own, finish = item.unit_weight * amount, item.finish * item.girth * amount
        yield [
            words[f"part_{item.part}"],
            item.mark
            if item.storey is None
            else f"{item.mark} ({words['storey_n'].format(names.storey(item.storey))})",
            " + ".join(f"{count} × {each}" for each, count in counts.items()),
            number(amount, 2),
            " × ".join(figure(each, 5) for each in factors),
            number(own, 1),
            f"{figure(item.finish, 5)} × {figure(item.girth, 5)}",
            number(finish, 1),
            number(own + finish, 1),
        ]
    for mark, areas in grouped((piece.mark, piece.area / 1e6) for piece in floor.slabs).items():
        area, live = sum(areas), mark.live.seismic * 1e3
        weight = number(area * live, 1)
        yield [words["part_live"], mark.name, "", number(area, 2), figure(live, 5), weight, "", "", weight]
    if typed := floor.parts["load"].seismic / 1e3:
        yield [words["part_load"], *[""] * 4, number(typed, 1), "", "", number(typed, 1)]
    total, finish = floor.total.seismic / 1e3, floor.parts["finish"].seismic / 1e3
    yield [words["total"], *[""] * 4, number(total - finish, 1), "", number(finish, 1), number(total, 1)]
