"""The colours of the ranks, the sizes of labels, and the dimensions, in plans and elevations."""

import itertools
from collections.abc import Mapping

from .drawing import GREEN, ORANGE, RED, SLATE, Drawing, Font

Ranks = Mapping[int, str]  # FA to FD or WA to WD, by the member's place in the structure

SMALLEST_TEXT = 3.0  # points: legible when a reader zooms in
_ROOM_FOR_NAMES = 14.0  # points of a span that the names of its grid lines take
AT_FAULT = "✕"  # in place of a rank, on a member whose input is wrong
_COLOURS = {"A": SLATE, "B": GREEN, "C": ORANGE, "D": RED, AT_FAULT: RED}


def rank_colour(rank: str) -> str:
    return _COLOURS.get(rank[-1:], SLATE)


def rank_font(rank: str, size: float) -> Font:
    return Font(size, rank_colour(rank), bold=rank.endswith(("C", "D", AT_FAULT)))


def size_to_fit(text: str, room: float, size: float) -> float:
    """The size at which the text fits, in half points, so that few fonts serve a whole drawing."""
    fitting = size * room / Font(size).width_of(text or " ")
    return max(min(size, int(2 * fitting) / 2), SMALLEST_TEXT)


def dimensions(drawing: Drawing, stations: Mapping[float, float], beside: float, size: float, upright: bool) -> None:
    """The lengths between stations, where they fit. Each station is in mm, with its place along the drawing's edge."""
    for (near, start), (far, stop) in itertools.pairwise(sorted(stations.items())):
        text, room = f"{far - near:,.0f}", abs(stop - start) - _ROOM_FOR_NAMES
        font, middle = Font(size_to_fit(text, room, size), SLATE), (start + stop) / 2
        if font.width_of(text) <= room:
            drawing.text(font, (beside, middle) if upright else (middle, beside), text, 90 * upright)
