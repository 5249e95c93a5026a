"""The words that say where a cell holds: for which direction or face, which stretch of a member, or which piece."""

import re
from functools import lru_cache

from ..headers import header_key

# A word that chooses among fields: 帯筋 and Y方向 make hoops_y.
_VARIANTS = {
    "x": "x x方向 x軸方向",
    "y": "y y方向 y軸方向",
    "top": "上 上端 上端筋 上筋",
    "bottom": "下 下端 下端筋 下筋",
    "vertical": "縦 タテ たて 縦方向",
    "horizontal": "横 ヨコ よこ 横方向",
    "short": "短辺 短辺方向 主筋方向",
    "long": "長辺 長辺方向 配力筋方向",
}
# A word for a stretch of the member. A schema names the parts that may differ from the rest.
_PARTS = {
    "": "全断面 全断 全域 全長 一般部 共通 端部 両端 左端 始端 i端 外端 元端 基端 柱頭 ends end left head",
    "mid": "中央 中央部 mid middle centre center",
    "right": "右端 終端 j端 right",
    "inner": "内端",
    "tip": "先端",
    "foot": "柱脚 foot",
}
_END_AT_A_GRID_LINE = re.compile(r"([a-z0-9]{1,4}(通り?)?|他)端")  # as X1端, which may be the left or the right
# A word for a piece of one cell, with the sign that joins it to the piece before, in their order.
PIECES = {"本数": "", "1段": "", "top": "", "2段": "/", "径": "-", "ピッチ": "@", "bottom": ";"}
_PIECES = {
    "本数": "本数",
    "1段": "1段 1段目 1段筋 一段 一段目 一段筋",
    "2段": "2段 2段目 2段筋 二段 二段目 二段筋",
    "径": "径",
    "ピッチ": "ピッチ 間隔",
}


def _by_word(words_by_meaning: dict[str, str]) -> dict[str, str]:
    return {word: meaning for meaning, words in words_by_meaning.items() for word in words.split()}


VARIANT_OF, PART_OF, PIECE_OF = _by_word(_VARIANTS), _by_word(_PARTS), _by_word(_PIECES)
_ALL = {*VARIANT_OF, *PART_OF, *PIECE_OF}
ANY_QUALIFIER = "|".join(sorted(_ALL, key=len, reverse=True))
_SEVERAL = re.compile(rf"({ANY_QUALIFIER})[・,、/]?({ANY_QUALIFIER})[・,、/]?({ANY_QUALIFIER})?")


@lru_cache(maxsize=4096)
def qualifiers_in(text: str) -> tuple[str, ...]:
    """The words of a cell that holds nothing else, such as 端部, X本数 or 左端・中央."""
    key = header_key(text[:40])
    if key in _ALL or _END_AT_A_GRID_LINE.fullmatch(key):
        return (key,)
    found = None if key.isascii() else _SEVERAL.fullmatch(key)
    return tuple(filter(None, found.groups())) if found and not _are_opposed(found.groups()) else ()


def _are_opposed(words: tuple[str, ...]) -> bool:
    """Whether they name both of a pair, as 上下 and X・Y do, which no one field holds."""
    variants = {VARIANT_OF.get(word) for word in words}
    return any(pair <= variants for pair in map(set, zip(list(_VARIANTS)[::2], list(_VARIANTS)[1::2])))


def is_qualifier(text: str) -> bool:
    return bool(qualifiers_in(text))


def is_place_of_bars(text: str) -> bool:
    """Whether it names a stretch, a face or a side in Japanese, as 端部 and 上端筋 do. X方向 may be a value."""
    words = () if text.isascii() else qualifiers_in(text)
    return any(VARIANT_OF.get(word) not in ("x", "y") and word not in PIECE_OF for word in words)
