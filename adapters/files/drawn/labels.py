"""What a heading says, in one cell or in several tiers: its field and unit, and the part that it is for."""

import itertools
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from ..headers import Field, TableSchema, header_key
from ..numbers import unit_in
from ..text import folded, trimmed

TIER = "\x1f"  # parts the words of a heading that stand in different cells
STOREY = Field("storey", ("階", "層", "階数", "階名", "story", "floor"))
NO_NAME = {"", "unit", "units", "単位", "text", "ー"}  # what a row of units has under the names

# A word that chooses among fields: 帯筋 and Y方向 make hoops_y.
_VARIANTS = {"x": "x x方向 x軸方向", "y": "y y方向 y軸方向", "top": "上端 上端筋", "bottom": "下端 下端筋"}
# A word for a stretch of the member. A schema names the parts that may differ from the rest.
_PARTS = {
    "": "全断面 全域 全長 一般部 共通 端部 両端 左端 始端 柱頭 ends end left head",
    "mid": "中央 中央部 mid middle centre center",
    "right": "右端 終端 right",
    "foot": "柱脚 foot",
    "other": "外端 内端 元端 先端 他端",
}
# A word for a piece of one cell, with the sign that joins it to the piece before, in their order.
_PIECES = {
    "本数": "", "1段": "", "1段目": "", "1段筋": "", "top": "", "2段": "/", "2段目": "/", "2段筋": "/",
    "径": "-", "ピッチ": "@", "間隔": "@", "bottom": ";",
}  # fmt: skip
_VARIANT_OF = {word: variant for variant, words in _VARIANTS.items() for word in words.split()}
_PART_OF = {word: part for part, words in _PARTS.items() for word in words.split()}
_QUALIFIERS = {*_VARIANT_OF, *_PART_OF, *_PIECES}
_ANY = "|".join(sorted(_QUALIFIERS, key=len, reverse=True))
_QUALIFIED = [
    re.compile(pattern, re.IGNORECASE | re.DOTALL)
    for pattern in (rf"(?P<name>.+?)[\s_・(]*(?P<word>{_ANY})\)?", rf"(?P<word>{_ANY})[\s_・]*(?P<name>.+)")
]


class Label(NamedTuple):
    field: Field | None
    unit: str = ""
    qualifiers: tuple[str, ...] = ()
    is_loose: bool = False  # a word under the field's name was not understood


class Slot(NamedTuple):
    """The place of a cell in a record."""

    field: str
    part: str = ""
    piece: str = ""


def is_qualifier(text: str) -> bool:
    return header_key(text) in _QUALIFIERS


def is_part(text: str) -> bool:
    return not text.isascii() and header_key(text) in _PART_OF


def is_storey_heading(text: str) -> bool:
    return header_key(text) in (STOREY.name, *STOREY.aliases)


def shown(heading: str) -> str:
    return " ".join(dict.fromkeys(filter(None, map(trimmed, heading.split(TIER)))))


@lru_cache(maxsize=4096)
def label_of(heading: str, schema: TableSchema) -> Label:
    words, qualifiers, unit = list[str](), list[str](), ""
    for word in filter(header_key, heading.split(TIER)):
        is_named = any(schema.find(each)[0] for each in words)
        if unit_in(word) and (is_named or not schema.find(word)[0]):  # under 応力, N is a name
            unit = unit_in(word)
        elif schema.is_schedule and is_qualifier(word) and (is_named or not schema.find(word)[0]):
            qualifiers.append(header_key(word))
        else:
            rest, more = _unqualified(word, schema)
            words.append(rest)
            qualifiers += more
    if schema.is_schedule and words and is_storey_heading(words[-1]):
        return Label(STOREY)
    for k in reversed(range(len(words))):  # the lowest word that is known, with the one above it if they make a name
        for name in ("".join(words[max(k - 1, 0) : k + 1]), words[k]):
            field, own_unit = schema.find(name)
            if field:
                above = next(filter(None, (schema.find(word)[1] for word in words)), "")
                return Label(field, unit or own_unit or above, tuple(qualifiers), is_loose=k < len(words) - 1)
    return Label(None, unit, tuple(qualifiers))


def _unqualified(word: str, schema: TableSchema, most: int = 3) -> tuple[str, list[str]]:
    """A field's name and the words round it, as in 端部上端筋 or 帯筋(Y方向)."""
    if schema.is_schedule and most and not schema.find(word)[0]:
        for found in filter(None, (pattern.fullmatch(folded(word)[:60]) for pattern in _QUALIFIED)):
            rest, more = _unqualified(found["name"], schema, most - 1)
            if schema.find(rest)[0]:
                return rest, [*more, header_key(found["word"])]
    return word, []


def slot_of(field: Field, qualifiers: Sequence[str], schema: TableSchema, position: Sequence[str] = ()) -> Slot:
    """``position`` holds the words of the cell's row. They divide only bars: one size serves the X and Y rows."""
    name, part, piece = field.name, "", ""
    is_steel = field.name.endswith(("bars", "hoops", "hoops_y", "vertical", "horizontal"))
    for typed in (*qualifiers, *position):
        word = _VARIANT_OF.get(typed, typed)
        variant = schema.by_header.get(header_key(name + word))
        if variant and (is_steel or typed in qualifiers):
            name = variant.name
        elif word in _PIECES and is_steel and (word not in _VARIANTS or name == "bars"):
            piece = f"{piece} {word}".strip()
        elif _PART_OF.get(word) in schema.parts:
            part = _PART_OF[word]
    return Slot(name, part, piece)


def joined(pieces: dict[str, str]) -> str:
    """One cell from its pieces: 4, D13 and 100 make 4-D13@100."""

    if not pieces.keys() <= {"", *_PIECES}:  # each row of bars has its own 本数 and 径
        rows: dict[str, dict[str, str]] = {}
        for piece, cell in pieces.items():
            row, _, inner = piece.partition(" ")
            rows.setdefault(row, {})[inner] = cell
        pieces = {row: joined(inner) for row, inner in rows.items()}
    text = ""
    for piece, sign in {"": "", **_PIECES}.items():
        if (cell := pieces.get(piece, "")).strip("-"):
            text += (sign or "/") + cell.removeprefix(sign) if text else cell
    return text


def with_tier(header: list[str], cells: list[str], schema: TableSchema) -> list[str] | None:
    """The header with these cells as a tier under it, if they are no member, but units or more names."""
    headings, group, is_telling = [], "", False
    for top, low in itertools.zip_longest(header, map(folded, cells), fillvalue=""):
        above, below = label_of(top, schema).field, schema.find(low)[0]
        is_name = above is schema.fields[0] and below is not above and header_key(low) not in NO_NAME
        if is_name or (above and re.match(r"[-+.]?\d", low) and not is_qualifier(low)):
            return None
        # A heading merged across several columns stands in the first of them.
        group = top if trimmed(top) and low else group if low and not trimmed(top) else ""
        headings.append(f"{top if trimmed(top) else group}{TIER}{low}" if low else top)
        is_telling |= bool(low) and bool(unit_in(low) or is_qualifier(low) or _names_a_field(headings[-1], schema))
    return headings if is_telling else None


def _names_a_field(heading: str, schema: TableSchema) -> bool:
    label = label_of(heading, schema)
    return label.field is not None and not label.is_loose


def is_stacked(header: list[str], cells: list[str], schema: TableSchema) -> bool:
    """Whether the header's two rows name the two rows of each record, as b over D does."""
    tops, lows = [*header, "end"], [*cells, *[""] * (len(header) + 1)]
    for k, top in enumerate(header):
        above, below = label_of(top, schema), label_of(lows[k], schema)
        is_a_group = not trimmed(tops[k + 1]) and bool(trimmed(lows[k + 1]))
        if not above.field or not below.field or is_a_group or schema.find(top + lows[k])[0]:
            continue
        is_one_size = above.field.name == "size" and below.field.name in ("size_xy", "b", "D")
        if (above.field, above.qualifiers) != (below.field, below.qualifiers) and not is_one_size:
            return True
    return False
