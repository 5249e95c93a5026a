"""A table's header: where it is, and which field and unit each of its cells names."""

import itertools
import re
from dataclasses import dataclass
from functools import cached_property

from pushover_mn.errors import InputError
from pushover_mn.notes import Note, note

from . import size_limits
from .grids import Grid
from .numbers import UNITS, unit_in
from .text import folded, nearest, trimmed

_HEADER_WITHIN = 50  # rows
_IGNORED = {"note", "notes", "remark", "remarks", "comment", "comments", "備考", "メモ"}
_BRACKETS = str.maketrans("[【〔]】〕", "((()))")
_NO_NAME = {"", "unit", "units", "単位", "text", "ー"}  # what a row of units has under the names


@dataclass(frozen=True)
class Field:
    name: str
    aliases: tuple[str, ...] = ()
    unit: str | None = None  # None for text, "" for a ratio


@dataclass(frozen=True)
class TableSchema:
    """A kind of table. The first field names the row."""

    title: str
    fields: tuple[Field, ...]
    # To choose among a workbook's sheets: fields of which one at least is there, and fields of which none is.
    marks: frozenset[str] = frozenset()
    foreign: frozenset[str] = frozenset()
    vital: str = ""  # a pattern for unknown headers that are refused, because to ignore them would pass a check
    may_be_empty: bool = False

    @cached_property
    def by_header(self) -> dict[str, Field]:
        return {_key(name): each for each in self.fields for name in (each.name, *each.aliases)}

    @cached_property
    def units(self) -> dict[str, str | None]:
        return {each.name: each.unit for each in self.fields}

    def find(self, header: str) -> tuple[Field | None, str]:
        """The field that a header names, and any unit after the name."""
        if _key(header) in self.by_header:
            return self.by_header[_key(header)], ""
        text = folded(header)[:100].translate(_BRACKETS)
        parts = re.fullmatch(r"(.+?)\s*\(([^()]*)\)|(.+)[\s_](\S+)", text, re.DOTALL)
        name, unit = (parts[1] or parts[3], parts[2] or parts[4] or "") if parts else ("", "")
        return (self._named(name), unit_in(unit)) if unit_in(unit) or unit == "-" else (self._named(text), "")

    def _named(self, text: str) -> Field | None:
        """The field that one name gives, or several that agree, as in 幅b or せい(D)."""
        words = [text] if _key(text) in self.by_header else re.findall(r"[A-Za-z0-9_]+|[^\x00-\x7f]+", text)
        found = {self.by_header.get(_key(word)) for word in words}
        return found.pop() if len(found) == 1 else None


def _key(header: str) -> str:
    return re.sub(r"[\s_.*()\[\]-]", "", folded(header).lower())


def find_header(found: list[Grid], layout: TableSchema, source: str) -> tuple[Grid, int, list[str]]:
    candidates = []
    for grid in found:
        for number, cells in itertools.islice(grid.rows(), _HEADER_WITHIN):
            known = {each.name for cell in cells[: size_limits.TABLE_COLUMNS] if (each := layout.find(cell)[0])}
            if layout.fields[0].name in known and len(known) > 1:
                fitting = bool(known & layout.marks) and not {_key(cell) for cell in cells} & layout.foreign
                candidates.append((fitting if grid.sheet else len(known), (grid, number, cells)))
                break
    if not candidates:
        first = layout.fields[0]
        raise InputError(
            f"{source}: no header row of a {layout.title} was found. It needs a column '{first.name}' (or "
            f"{first.aliases[0]}) and others such as {', '.join(each.name for each in layout.fields[1:4])}."
        )
    best = [choice for score, choice in candidates if score == max(score for score, _ in candidates)]
    if len(best) > 1 and best[0][0].sheet:
        sheets = [grid.sheet for grid, _, _ in best]
        raise InputError(
            f"{source}: the sheets {', '.join(sheets)} could each be the {layout.title}. "
            f"Name one, as in {source}#{sheets[0]}."
        )
    return best[0]


def with_second_tier(
    header: list[str], header_units: list[str], cells: list[str], layout: TableSchema
) -> tuple[list[str], list[str]] | None:
    """The header and its units, if these cells under it are no member but units, or more names."""
    if len(cells) > size_limits.TABLE_COLUMNS:  # no header may be so wide, and to search it would take long
        return None
    names, units, group, telling = [], [], "", False
    for top, earlier, low in itertools.zip_longest(header, header_units, map(folded, cells), fillvalue=""):
        (above, unit), below = layout.find(top), layout.find(low)[0]
        is_name = above is layout.fields[0] and below is not above and _key(low) not in _NO_NAME
        if is_name or (above and re.match(r"[-+.]?\d", low)):
            return None
        group = top or group  # a heading merged across several columns stands in the first
        unit_below = "" if below and not above else unit_in(low)  # under 応力, N is a name
        name = next((each for each in (group + low, low) if _key(low) and not unit_below and layout.find(each)[0]), "")
        names.append(name or top or ("" if unit_below else low))
        units.append(unit_below or unit or earlier)
        telling |= bool(name or unit_below)
    return (names, units) if telling else None


def field_places(
    source: str, header: list[str], units: list[str], layout: TableSchema
) -> tuple[dict[str, int], list[Note]]:
    places: dict[str, int] = {}
    notes, problems = [], []
    for k, cell in enumerate(header):
        found, unit = layout.find(cell)
        unit = unit or units[k]
        if found is None:
            if trimmed(cell) and _key(cell) not in _IGNORED:
                names = [name for each in layout.fields for name in (each.name, *each.aliases)]
                hint = nearest(folded(cell), names)
                notes.append(note("unknown_column", source, trimmed(cell), hint))
                if layout.vital and re.match(layout.vital, folded(cell), re.IGNORECASE):
                    problems.append(
                        f"{source}: the column '{trimmed(cell)}' is not known, and its values would go unchecked. "
                        f"Rename it, perhaps to {hint}, or remove it."
                    )
            continue
        if found.name in places:
            problems.append(f"{source}: '{header[places[found.name]]}' and '{cell}' are both {found.name}. Keep one.")
        allowed = {"mm", "mm2", "n/mm2", "mpa"} if found.unit is None else UNITS[found.unit]
        if unit and unit not in allowed:
            wanted = {None: "in mm and N/mm²", "": "as a ratio"}.get(found.unit, f"in {found.unit}")
            problems.append(f"{source}, {found.name}: its unit is given as {unit}. Give the values {wanted}.")
        places[found.name] = k
    if problems:
        raise InputError(*problems)
    return places, notes
