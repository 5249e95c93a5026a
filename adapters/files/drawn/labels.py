"""What a heading says, in one cell or in several tiers: its field and unit, and the part that it is for."""

import itertools
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from ..headers import Field, TableSchema, header_key
from ..numbers import unit_in
from ..text import folded, trimmed
from .qualifiers import ANY_QUALIFIER, PART_OF, PIECE_OF, PIECES, VARIANT_OF, is_qualifier, qualifiers_in

TIER = "\x1f"  # parts the words of a heading that stand in different cells
STOREY = Field("storey", ("階", "層", "階数", "階名", "story", "floor"))
NO_NAME = {"", "unit", "units", "単位", "text", "ー"}  # what a row of units has under the names

# Bars that hold others in place or trim an edge, and those of a joint. No strength here counts them.
NOT_COUNTED = re.compile("腹筋|[幅巾]止|組立筋|開口補強|仕口|接合部|パネルゾーン|受け?筋")
_OVER_GRADES = re.compile("(鉄筋|使用)?の?(材種|材質|材料)|鉄筋の?(種別|種類|強度)")  # as it stands over 主筋 and 帯筋
_GRADE_OF = {"bars": "bar_grade", "hoops": "hoop_grade", "steel": "steel_grade"}
_QUALIFIED = [
    re.compile(pattern, re.IGNORECASE | re.DOTALL)
    for pattern in (
        rf"(?P<name>.+?)[\s_・(]*(?P<word>{ANY_QUALIFIER})\)?",
        rf"(?P<word>{ANY_QUALIFIER})[\s_・]*(?P<name>.+)",
    )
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


def holds_steel(field: Field | None) -> bool:
    return field is not None and field.name.endswith(("bars", "hoops", "_x", "_y", "vertical", "horizontal"))


def is_storey_heading(text: str) -> bool:
    return header_key(text) in (STOREY.name, *STOREY.aliases)


def shown(heading: str) -> str:
    return " ".join(dict.fromkeys(filter(None, map(trimmed, heading.split(TIER)))))


@lru_cache(maxsize=4096)
def label_of(heading: str, schema: TableSchema) -> Label:
    words, qualifiers, unit = list[str](), list[str](), ""
    for word in dict.fromkeys(filter(header_key, map(folded, heading.split(TIER)))):  # a merged t is no unit of t
        is_named = any(schema.find(each)[0] for each in words)
        if unit_in(word) and (is_named or not schema.find(word)[0]):  # under 応力, N is a name
            unit = unit_in(word)
        elif schema.is_schedule and is_qualifier(word) and (is_named or not schema.find(word)[0]):
            qualifiers += qualifiers_in(word)
        else:
            rest, more = _unqualified(word, schema)
            words.append(rest)
            qualifiers += more
    if schema.is_schedule and words and is_storey_heading(words[-1]):
        return Label(STOREY)
    for k in reversed(range(len(words))):  # the lowest word that is known, with the one above it if they make a name
        for name in ("".join(words[max(k - 1, 0) : k + 1]), words[k]):
            field, own_unit = schema.find(name)
            if holds_steel(field) and any(map(NOT_COUNTED.search, words)):
                return Label(None)
            if field and field.name in _GRADE_OF and any(map(_OVER_GRADES.fullmatch, words[:k])):
                return Label(schema.find(_GRADE_OF[field.name])[0])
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


def slots_of(field: Field, qualifiers: Sequence[str], schema: TableSchema, position: Sequence[str] = ()) -> list[Slot]:
    """One for each part named. The words of the cell's row, ``position``, divide only bars: one size serves X and Y."""
    name, parts, pieces = field.name, list[str](), list[str]()
    for typed in (*qualifiers, *position):
        word = VARIANT_OF.get(typed) or PIECE_OF.get(typed, typed)
        variant = schema.by_header.get(header_key(name + word))
        if variant and (holds_steel(field) or typed in qualifiers):
            name = variant.name
        elif word in PIECES and holds_steel(field) and (typed in PIECE_OF or name in ("bars", "long_bars")):
            pieces.append(word)
        elif word in PART_OF and (typed in qualifiers or PART_OF.keys().isdisjoint(qualifiers)):
            parts.append(PART_OF[word] if PART_OF[word] in schema.parts else "")
    return [Slot(name, part, " ".join(pieces)) for part in dict.fromkeys(parts or [""])]


def with_tier(header: list[str], cells: list[str], schema: TableSchema) -> list[str] | None:
    """The header with these cells as a tier under it, if they are no member, but units or more names."""
    headings, group, is_telling = [], "", False
    for top, low in itertools.zip_longest(header, map(folded, cells), fillvalue=""):
        above, below = label_of(top, schema).field, schema.find(low)[0]
        is_name = above is schema.fields[0] and below is not above and header_key(low) not in NO_NAME
        if is_name or (above and re.match(r"[-+.]?\d", low) and not is_qualifier(low)):
            return None
        # A heading merged across several columns stands in the first of them.
        group = group if not trimmed(top) else top if low else ""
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
