"""A wall's openings, and whether it is a shear wall, in N and mm. docs/conventions.md explains the marks."""

import itertools
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ...sections.wall import Opening, Wall

LEAST_THICKNESS = 120.0  # Notification 1320, 11 [read]
GREATEST_R0 = 0.4  # Notification 1320, 14 [read]
LEAST_BAR_RATIO = 0.0025  # AIJ RC standard [recalled]
HEIGHT_OVER_THICKNESS = 30.0  # AIJ RC standard [recalled]
MERGING_GAP = 1000.0  # [one source]
MERGING_GAP_OVER_HEIGHT = 1.5  # [one source]

_EDGE = 1e-9  # a value on a limit meets it
_TOUCHING = 1.0  # mm


@dataclass(frozen=True)
class Reductions:
    """The factors on a wall's stiffness and strength for its openings (Notification 594, 1(3)) [confirmed]."""

    r0: float = 0.0  # the opening ratio √(h0·l0/(h·l))
    width_ratio: float = 0.0  # l0/l
    height_ratio: float = 0.0  # h0/h

    @property
    def r1(self) -> float:
        """r1 = 1 − 1.25·r0, on the shear stiffness."""
        return max(1 - 1.25 * self.r0, 0.0)

    @property
    def r2(self) -> float:
        """r2 = 1 − max(r0, l0/l, h0/h), on the shear strength."""
        return max(1 - max(self.r0, self.width_ratio, self.height_ratio), 0.0)


def envelope(openings: Sequence[Opening]) -> Opening:
    """The least rectangle that holds them all."""
    left, right = min(o.x for o in openings), max(o.x + o.width for o in openings)
    bottom, top = min(o.z for o in openings), max(o.z + o.height for o in openings)
    return Opening(width=right - left, height=top - bottom, x=left, z=bottom)


def merged(openings: Iterable[Opening]) -> tuple[Opening, ...]:
    """The openings with each close pair replaced by its envelope, until none is close [one source].

    All pairs that are close merge at once, so the order of the openings does not matter.
    """
    current = list(openings)
    while True:
        group_of = list(range(len(current)))
        for first, second in itertools.combinations(range(len(current)), 2):
            if _close(current[first], current[second]):
                old, new = group_of[second], group_of[first]
                group_of = [new if group == old else group for group in group_of]
        groups = sorted(set(group_of))
        if len(groups) == len(current):
            return tuple(sorted(current, key=lambda opening: (opening.x, opening.z)))
        current = [envelope([o for o, its in zip(current, group_of) if its == group]) for group in groups]


def _close(first: Opening, second: Opening) -> bool:
    both = envelope([first, second])
    gap_along = max(both.width - first.width - second.width, 0.0)
    gap_up = max(both.height - first.height - second.height, 0.0)
    return math.hypot(gap_along, gap_up) < max(MERGING_GAP, MERGING_GAP_OVER_HEIGHT * both.height)


def reductions(openings: Iterable[Opening], length: float, height: float) -> Reductions:
    """The factors of a wall whose ``length`` and ``height`` lie between the centre lines of the columns and beams.

    r0 takes the merged openings' summed area, and l0 and h0 the lengths of their shadows [ours].
    """
    holes = merged(openings)
    area = sum(hole.width * hole.height for hole in holes)
    return Reductions(
        r0=math.sqrt(area / (length * height)),
        width_ratio=_shadow([(hole.x, hole.x + hole.width) for hole in holes]) / length,
        height_ratio=_shadow([(hole.z, hole.z + hole.height) for hole in holes]) / height,
    )


def _shadow(stretches: list[tuple[float, float]]) -> float:
    covered, reached = 0.0, -math.inf
    for start, end in sorted(stretches):
        covered += max(end - max(start, reached), 0.0)
        reached = max(reached, end)
    return covered


def why_not_a_shear_wall(
    wall: Wall, length: float, height: float, *, floor: float, soffit: float, between_beams: bool = True
) -> str | None:
    """``slit``, ``thin``, ``no_beam``, ``split`` or ``openings``; None for a shear wall.

    ``floor`` and ``soffit`` are the levels of the panel's lower and upper edges, measured as the openings' z is.
    An opening that reaches both splits the wall, whatever r0 is (Notification 594, 1) [recalled].
    """
    if wall.slits:
        return "slit"
    if wall.t < LEAST_THICKNESS:
        return "thin"
    if not between_beams:
        return "no_beam"
    if any(o.z <= floor + _TOUCHING and o.z + o.height >= soffit - _TOUCHING for o in merged(wall.openings)):
        return "split"
    if reductions(wall.openings, length, height).r0 > GREATEST_R0 + _EDGE:
        return "openings"
    return None


def has_few_bars(wall: Wall) -> bool:
    """Whether either bar ratio is under 0.25 % (AIJ RC standard) [recalled]."""
    return min(wall.pv, wall.ph) < LEAST_BAR_RATIO - _EDGE


def is_slender(wall: Wall, clear_height: float) -> bool:
    """Whether t is under 1/30 of the clear height (AIJ RC standard) [recalled]."""
    return wall.t < clear_height / HEIGHT_OVER_THICKNESS - _EDGE
