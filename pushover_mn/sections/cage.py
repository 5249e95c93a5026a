"""The seats of bars round a column's perimeter, which size takes which seat, and the spacing of rows."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

_COVER_AND_HOOP = 50.0  # mm: 40 of cover, and a D10


class Seat(NamedTuple):
    depth: float
    offset: float
    from_corner: float  # as a share of the face; 0 on a circle, which has no corner


@dataclass(frozen=True)
class Cage:
    seats: list[Seat]
    spacing: float  # the least between two bars

    def shared(self, areas: list[float]) -> list[float]:
        """The area in each seat. The largest bars take the corners, and then the seats nearest to them.

        Seats equally far from a corner cannot be told apart, so where two sizes fall to them they take the mean.
        """
        if len(set(areas)) == 1:
            return areas
        alike: dict[float, list[float]] = {}
        for distance, area in zip(sorted(seat.from_corner for seat in self.seats), sorted(areas, reverse=True)):
            alike.setdefault(distance, []).append(area)
        means = {distance: _mean(found) for distance, found in alike.items()}
        return [means[seat.from_corner] for seat in self.seats]


def row_spacing(diameter: float) -> float:
    """The distance between two rows of bars: the ribbed diameter, and 1.5 diameters or 1.25 × 25 mm aggregate."""
    return float(round(1.12 * diameter + max(1.5 * diameter, 31.25)))


def least_gap(size: float) -> float:
    """The least clear gap between bars: 1.5 times the number in their name, and 25 mm (JASS 5) [recalled]."""
    return max(1.5 * size, 25.0)


def spacing_in_row(b: float, from_face: float, count: int, diameter: float) -> float:
    """The most that a row's bars can be apart. The outer two need no more room at the sides than cover and a hoop."""
    return (b - 2 * min(from_face, _COVER_AND_HOOP + diameter / 2)) / (count - 1)


def _mean(areas: list[float]) -> float:
    return areas[0] if len(set(areas)) == 1 else sum(areas) / len(areas)


@lru_cache(maxsize=1024)  # a schedule has few sizes
def rectangle(b: float, D: float, dt: float, along_D: int, along_b: int) -> Cage:
    last_i, last_j = along_D - 1, along_b - 1
    step_D, step_b = (D - 2 * dt) / last_i, (b - 2 * dt) / last_j
    seats = [
        Seat(dt + i * step_D, dt + j * step_b, min(i, last_i - i) / last_i + min(j, last_j - j) / last_j)
        for i in range(along_D)
        for j in (range(along_b) if i in (0, last_i) else (0, last_j))
    ]
    return Cage(seats, min(step_D, step_b))


def circle(D: float, dt: float, count: int) -> Cage:
    """The first bar is on the +X face."""
    radius, turns = D / 2 - dt, [2 * math.pi * k / count for k in range(count)]
    seats = [Seat(D / 2 - radius * math.cos(turn), D / 2 - radius * math.sin(turn), 0.0) for turn in turns]
    return Cage(seats, 2 * math.pi * radius / count)
