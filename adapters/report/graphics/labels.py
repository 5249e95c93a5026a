"""The colours of the ranks and the sizes of labels, in plans and elevations."""

from collections.abc import Mapping

from .drawing import GREEN, ORANGE, RED, SLATE, Font

Ranks = Mapping[int, str]  # FA to FD or WA to WD, by the member's place in the structure

SMALLEST_TEXT = 3.0  # points: legible when a reader zooms in
_COLOURS = {"A": SLATE, "B": GREEN, "C": ORANGE, "D": RED}


def rank_colour(rank: str) -> str:
    return _COLOURS.get(rank[-1:], SLATE)


def rank_font(rank: str, size: float) -> Font:
    return Font(size, rank_colour(rank), bold=rank.endswith(("C", "D")))


def size_to_fit(text: str, room: float, size: float) -> float:
    """The size at which the text fits, in half points, so that few fonts serve a whole drawing."""
    fitting = size * room / Font(size).width_of(text or " ")
    return max(min(size, int(2 * fitting) / 2), SMALLEST_TEXT)
