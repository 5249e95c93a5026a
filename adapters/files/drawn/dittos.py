"""The signs that repeat another cell, in their folded forms."""

_ABOVE = {"同上", "仝上", "上に同じ", "↑"}
_LEFT = {"同左", "左に同じ", "←"}
_DITTOS = {"〃", "′′", '"', "''", "”", "々", "仝", "ditto", *_ABOVE, *_LEFT}


def is_ditto(text: str) -> bool:
    return text in _DITTOS


def is_above(text: str) -> bool:
    """Whether the sign says which way it points, and that is up."""
    return text in _ABOVE


def is_left(text: str) -> bool:
    return text in _LEFT
