"""The sheet or separator that holds a table, and the row of its header."""

import itertools
import re

from pushover_mn.errors import InputError

from .. import size_limits
from ..grids import Grid
from ..headers import TableSchema, header_key
from ..text import folded
from .labels import TIER, label_of, with_tier
from .qualifiers import is_qualifier
from .turned import turned

_HEADER_WITHIN = 50  # rows
Located = tuple[Grid, int, list[str]]  # a grid whose fields run across, and the number and cells of its header


def find_header(found: list[Grid], schema: TableSchema, source: str) -> Located:
    candidates = []
    for grid in found:
        if located := _header_in(grid, schema, source):
            place, headings = located
            known = _fields_in(headings, schema) | {schema.fields[0].name}
            words = {header_key(word) for heading in headings for word in heading.split(TIER)}
            fitting = bool(known & schema.marks) and not words & schema.foreign
            candidates.append((fitting if grid.sheet else len(known), place))
    if not candidates:
        first = schema.fields[0]
        raise InputError(
            "{source}: no header row of a {title} was found. "
            "It needs a column '{name}' (or {aliases}) and others such as {fields}.",
            source=source,
            title=schema.title,
            name=first.name,
            aliases=first.aliases[0],
            fields=", ".join(each.name for each in schema.fields[1:4]),
        )
    best = [choice for score, choice in candidates if score == max(score for score, _ in candidates)]
    if len(best) > 1 and best[0][0].sheet:
        sheets = [grid.sheet for grid, _, _ in best]
        raise InputError(
            "{source}: the sheets {sheets} could each be the {title}. Name one, as in {source}#{sheets2}.",
            source=source,
            sheets=", ".join(sheets),
            title=schema.title,
            sheets2=sheets[0],
        )
    return best[0]


def _header_in(grid: Grid, schema: TableSchema, source: str) -> tuple[Located, list[str]] | None:
    """Where the header starts, and its headings with those of a second tier."""
    lines = [(0, []), *itertools.islice(grid.rows(), _HEADER_WITHIN), (0, [])]
    for (upper_number, upper), (number, cells), (_, lower) in zip(lines, lines[1:], lines[2:]):
        names = [schema.find(cell)[0] for cell in cells[: size_limits.TABLE_COLUMNS]]
        if schema.fields[0] not in names:
            continue
        if max(map(len, (upper, cells, lower))) > size_limits.TABLE_COLUMNS:
            upper, lower = [], []
        if _is_upper_tier(upper, names.index(schema.fields[0]), schema):
            number, cells, lower = upper_number, upper, cells
        headings = (lower and with_tier(cells, lower, schema)) or cells
        if len(_fields_in(headings, schema)) > 1 and not _stands_over_fields(
            lines, names.index(schema.fields[0]), schema
        ):
            return (grid, number, cells), headings
    try:
        across = turned(grid, schema) if schema.is_schedule else None
    except InputError as error:
        raise InputError("{source}, {error}", source=source, error=error) from None
    return across and (across, across[2])


def _fields_in(headings: list[str], schema: TableSchema) -> set[str]:
    found = (label_of(heading, schema).field for heading in headings[: size_limits.TABLE_COLUMNS])
    return {each.name for each in found if each and each in schema.fields}


def _stands_over_fields(lines: list[tuple[int, list[str]]], k: int, schema: TableSchema) -> bool:
    """Whether the fields run down this column or the next, so that a heading beside 符号 is a mark such as B or D."""
    return any(len(_fields_in([cells[j] for _, cells in lines if j < len(cells)], schema)) > 3 for j in (k, k + 1))


def _is_upper_tier(cells: list[str], name_column: int, schema: TableSchema) -> bool:
    """Whether the row over 符号 holds the headings of groups, such as 主筋 over X and Y."""
    filled = [folded(cell) for cell in cells if folded(cell)]
    if not schema.is_schedule or "".join(cells[: name_column + 1]).strip() or any(re.match(r"\d", c) for c in filled):
        return False
    return any(is_qualifier(cell) or schema.find(cell)[0] for cell in filled)
