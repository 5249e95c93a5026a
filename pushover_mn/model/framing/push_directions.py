"""Which way a building's frames run, and whether its pushes meet them squarely."""

import math
from collections import defaultdict
from collections.abc import Iterable

from ..definition.direction import AXIS_DIRECTIONS, Direction
from ..definition.layout import Point

_SQUARELY = 10.0  # degrees. A push so far off gains 1.5 %.
_LEAST_SHARE = 0.1  # of the length of all beams, for a heading to be named
MUCH_UNMET = 0.4  # of that length
_ALL_UNMET = 0.9  # likewise, where the whole plan is turned


def unmet_directions(lines: Iterable[tuple[Point, Point]], directions: Iterable[str]) -> tuple[list[str], float]:
    """The directions to add, and the share of the beams' length that calls for them.

    A frame resists nothing at right angles to itself, so a building is weakest across some of its frames.
    """
    pushed = [Direction(each).degrees for each in directions]
    lengths: dict[int, float] = defaultdict(float)
    for start, end in lines:
        across = math.degrees(math.atan2(end.y - start.y, end.x - start.x)) + 90
        lengths[round(across) % 180] += math.dist(start, end)
    unmet = {angle: length for angle, length in lengths.items() if not any(_near(angle, each) for each in pushed)}
    total, missing = sum(lengths.values()), list[int]()
    for angle in sorted(unmet, key=lambda angle: -unmet[angle]):
        around = sum(length for other, length in unmet.items() if _near(angle, other))
        if around >= _LEAST_SHARE * total and not any(_near(angle, each) for each in missing):
            missing.append(angle)
    share = sum(unmet.values()) / total if missing else 0.0
    return [str(angle + turn) for angle in sorted(missing) for turn in (0, 180)], share


def own_directions(lines: Iterable[tuple[Point, Point]]) -> tuple[str, ...]:
    """The pushes for a file that names none: a turned plan's own axes, or X and Y with those of a turned wing."""
    missing, share = unmet_directions(lines, AXIS_DIRECTIONS)
    if share > _ALL_UNMET and len(missing) >= len(AXIS_DIRECTIONS):
        return tuple(missing)
    return (*AXIS_DIRECTIONS, *(missing if share > MUCH_UNMET else ()))


def _near(angle: float, other: float) -> bool:
    return abs((angle - other + 90) % 180 - 90) <= _SQUARELY
