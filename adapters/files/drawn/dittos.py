"""The signs that repeat another cell, in their folded forms."""

_ABOVE = {"同上", "仝上", "上に同じ", "↑"}
_LEFT = {"同左", "左に同じ", "←"}
_DITTOS = {"〃", "′′", '"', "''", "”", "々", "仝", "ditto", *_ABOVE, *_LEFT}


def is_ditto(text: str) -> bool:
    return text in _DITTOS


def may_hold_a_ditto(cells: list[str]) -> bool:
    """A quick test of a whole row, which misses none."""
    text = "".join(cells)
    return not text.isascii() or '"' in text or "'" in text or "ditto" in text


def is_above(text: str) -> bool:
    """Whether the sign says which way it points, and that is up."""
    return text in _ABOVE


def is_left(text: str) -> bool:
    return text in _LEFT
