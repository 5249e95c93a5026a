"""The storeys that a schedule's 階 names, and the name that a mark takes in each."""

import re
from functools import lru_cache

from .. import size_limits
from ..text import folded

_ONE = r"((?:B|M|PH?)?[0-9]{1,3}|PHR?|R|屋上|屋根|基礎)(?:FL?|SL|階|層)?"
_EVERY = {"", "-", "ALL", "全階", "全層", "各階", "共通", "全階共通", "一般階", "基準階"}
_SAME = {"屋上": "R", "屋根": "R", "基礎": "F"}


@lru_cache(maxsize=4096)
def storeys_in(text: str) -> tuple[str, ...] | None:
    """``2F`` gives 2, and ``2~4階`` or ``2,3,4`` each of them. 全階 gives one blank, and other text None.

    A range up to the roof stays whole, as ``3~R``, since a schedule does not know how many storeys there are.
    """
    text = re.sub(r"\s", "", folded(text).upper()).replace("地下", "B")
    if text in _EVERY:
        return ("",)
    storeys: list[str] = []
    for each in re.split("[,、・]", text):
        found = re.fullmatch(rf"{_ONE}(?:[~〜-]{_ONE})?", each)
        if not found:
            return None
        ends = sorted(_SAME.get(end, end).lstrip("0") or "0" for end in found.groups() if end)
        if all(map(str.isdecimal, ends)):
            storeys += map(str, range(min(map(int, ends)), max(map(int, ends)) + 1))
        elif len(ends) == 1 or (ends[0].isdecimal() and ends[1] == "R"):
            storeys.append("~".join(ends))
        else:
            return None
    return tuple(storeys) if len(storeys) <= size_limits.STOREYS else None


def is_plainly_a_storey(text: str) -> bool:
    """Whether it is one by its F or 階, and so is no mark such as B1, nor a number."""
    return bool(re.search("(F|FL|階|層|屋上|基礎)$", folded(text).upper()) and storeys_in(text))


def named_in(storey: str, mark: str) -> tuple[str, str]:
    """The name and the bare mark: 2C1 and C1. A mark that starts with a storey already keeps its name."""
    if storey and re.match(rf"{storey}[A-Z]", folded(mark).upper()):
        return mark, folded(mark)[len(storey) :]
    return mark if mark[:1].isdecimal() else storey + mark, mark
