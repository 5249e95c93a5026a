"""The columns of a table whose fields run across: which are read, as what, and what to say of the others."""

import re
from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from pushover_mn.errors import InputError, Message
from pushover_mn.notes import Note

from ...locale.headers_in_use import remember_headers
from ..headers import TableSchema, header_key, header_of
from ..numbers import UNITS, looks_like_a_number
from ..size_limits import TABLE_COLUMNS
from ..text import folded, trimmed
from .dittos import is_ditto
from .labels import STOREY, Label, Slot, holds_steel, label_of, shown, slots_of
from .qualifiers import is_place_of_bars, is_qualifier
from .remarks import is_remark_heading, nearest_heading, quoted_remarks, unread_column


class Line(NamedTuple):
    """A row of the file."""

    where: str
    cells: list[str]
    merged: dict[int, int] = {}  # noqa: RUF012  as Grid.merged has them


@dataclass
class Columns:
    labels: dict[int, Label] = field(default_factory=dict)  # of the columns that are read
    name: int | None = None
    storey: int | None = None
    positions: list[int] = field(default_factory=list)  # those that say what their row is for, as 柱頭 or 柱脚
    in_percent: list[int] = field(default_factory=list)  # those whose heading has the unit %
    notes: list[Note] = field(default_factory=list)
    unknown: dict[str, bool] = field(default_factory=dict)  # each unknown heading, and whether it is over numbers

    def are_a_pair(self, one: int, other: int) -> bool:
        """Whether two columns are for one field, as 帯筋's X and Y are."""
        names = [
            label.field.name.removesuffix("_x").removesuffix("_y")
            for k in (one, other)
            if (label := self.labels.get(k)) and label.field
        ]
        return len(names) == 2 and names[0] == names[1]


def columns_of(source: str, header: list[str], lines: list[Line], schema: TableSchema) -> Columns:
    columns, problems = Columns(), []
    labels = [_or_bars(label_of(heading, schema), heading, schema) for heading in header]
    labels += [Label(None)] * (min(max(len(line.cells) for line in lines), TABLE_COLUMNS) - len(header))
    uses = Counter(label.field for label in labels)
    taken: dict[tuple[Slot, tuple[str, ...]], str] = {}
    for k, label in enumerate(labels):
        heading = header[k] if k < len(header) else ""
        if label.field is None or (label.is_loose and uses[label.field] > 1):
            problems += _leave_unread(columns, source, heading, k, lines, schema)
            continue
        if (holds_steel(label.field) or label.field.name == "span") and _holds_places(k, lines):
            columns.positions.append(k)
            continue
        slot = slots_of(label.field, label.qualifiers, schema)[0]
        if (slot, label.qualifiers) in taken:
            other = shown(taken[slot, label.qualifiers])
            problems.append(
                Message(
                    "{source}: '{other}' and '{shown}' are both {field}. Keep one.",
                    source=source,
                    other=other,
                    shown=shown(heading),
                    field=slot.field,
                )
            )
        taken[slot, label.qualifiers] = heading
        if label.field is STOREY:
            columns.storey = k
        elif label.field is schema.fields[0]:
            columns.name = k
        else:
            columns.labels[k] = label
            columns.in_percent += [k] * (label.unit == "%")
            problems += _wrong_unit(source, slot.field, label.unit, schema)
    if problems:
        raise InputError(*problems)
    remember_headers(schema.title, source, _japanese_headers(header, labels, schema))
    return columns


def _japanese_headers(header: list[str], labels: list[Label], schema: TableSchema) -> dict[str, str]:
    """Each field's heading, where that is Japanese. In such a table, a field that is left out takes its usual one."""
    typed = {label.field.name: shown(heading) for heading, label in zip(header, labels) if label.field}
    japanese = {name: " ".join(heading.split()) for name, heading in typed.items() if not heading.isascii()}
    if not japanese:
        return {}
    return {each.name: header_of(schema, each) for each in schema.fields if each.name not in typed} | japanese


def _or_bars(label: Label, heading: str, schema: TableSchema) -> Label:
    """A column headed only by a place in the member, such as 端部, holds its bars."""
    is_bare = not label.field and schema.is_schedule and is_place_of_bars(shown(heading))
    return label._replace(field=schema.by_header.get("bars")) if is_bare else label


def _holds_places(k: int, lines: list[Line]) -> bool:
    """Whether a column only says what its rows are for, as 主筋 over 上端 and 下端 does."""
    texts = (text for line in lines if k < len(line.cells) and (text := trimmed(line.cells[k])))
    first = next(texts, "")
    others = set(texts) - {first} if is_place_of_bars(first) else set()
    return bool(others) and all(map(is_place_of_bars, others))


def _wrong_unit(source: str, name: str, given: str, schema: TableSchema) -> list[str]:
    unit = schema.units[name]
    if not given or given in ({"mm", "mm2", "n/mm2", "mpa"} if unit is None else UNITS[unit]):
        return []
    wanted = {None: "in mm and N/mm²", "": "as a ratio"}.get(unit, Message("in {unit}", unit=unit))
    return [
        Message(
            "{source}, {name}: its unit is given as {given}. Give the values {wanted}.",
            source=source,
            name=name,
            given=given,
            wanted=wanted,
        )
    ]


def _leave_unread(
    columns: Columns, source: str, heading: str, k: int, lines: list[Line], schema: TableSchema
) -> list[str]:
    """Note a column that names no field, and give the faults of one that may not be ignored."""
    filled = {line.where: text for line in lines if k < len(line.cells) and (text := folded(line.cells[k]))}
    texts, name = list(dict.fromkeys(filled.values())), shown(heading)
    words = [text for text in texts if text.strip("-") and not is_ditto(text)]
    if is_remark_heading(heading):
        columns.notes += [each for where, text in filled.items() for each in quoted_remarks(where, [text])]
    elif schema.is_schedule and all(map(is_qualifier, words)) and (words or header_key(name) in ("位置", "position")):
        columns.positions.append(k)
    elif found := unread_column(source, heading, k + 1, texts, schema):
        columns.notes.append(found)
        if name:
            columns.unknown[name] = any(map(looks_like_a_number, texts))
        if schema.vital and re.match(schema.vital, folded(name), re.IGNORECASE):
            return [
                Message(
                    "{source}: the column '{name}' is not known, and its values would go unchecked. "
                    "Rename it, perhaps to {nearest_heading}, or remove it.",
                    source=source,
                    name=name,
                    nearest_heading=nearest_heading(heading, schema, 0.0),
                )
            ]
    return []
