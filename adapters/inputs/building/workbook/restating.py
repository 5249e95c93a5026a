"""A table restated for another kind of file, with every cell kept. A restatement counts only if it reads the same."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from pushover_mn.errors import InputError

from ....files.drawn.labels import STOREY, label_of
from ....files.drawn.location import find_header
from ....files.grids import FAULT, Grid, column_letters, grids
from ....files.headers import Field, TableSchema, header_of
from ....files.numbers import unit_in
from ....files.tables import table_in
from ....files.text import folded, trimmed, unguarded

# The fields that nearly every row has, which a sheet shows first.
_FIRST = "name member kind t b D Fc top_bars bottom_bars bars vertical horizontal dt bar_grade hoops hoop_grade"
# The words of a layout's first column.
_MEMBERS = {"column": "柱", "beam": "梁", "wall": "壁", "slab": "スラブ", "secondary": "小梁"}
_MEMBERS |= {"support": "支点", "load": "荷重"}
_IN_ENGLISH = {japanese: english for english, japanese in _MEMBERS.items()}
_LIKE_A_FORMULA = re.compile(r"(?!-+$|[-+][\d.]+$)[=+\-@]")


@dataclass(frozen=True)
class Restated:
    rows: list[list[str]]
    # Of a plain table, whose first rows are its header: each column's field, or None for one of the user's own.
    fields: list[Field | None] = field(default_factory=list)
    merged: dict[int, dict[int, int]] = field(default_factory=dict)  # of a table as drawn, as in a Grid


def in_sheet_order(schema: TableSchema) -> list[Field]:
    first = _FIRST.split() if "Fc" in schema.units else []
    if "finish" in schema.units or "top_bars" in schema.units:  # their bars are seldom given
        first = [name for name in first if name != "bars" and (name != "bar_grade" or "top_bars" in schema.units)]
    return sorted(schema.fields, key=lambda each: first.index(each.name) if each.name in first else len(first))


def for_a_sheet(found: list[Grid], schema: TableSchema, source: str) -> Restated:
    """The table under Japanese headers, with a column for every field; or else as it was drawn."""
    schema = replace(schema, may_be_empty=True)
    meaning = _meaning(found, schema, source)
    for restated in _restatements(found, schema, source, in_japanese=True):
        numbered = [(number, cells) for number, cells in enumerate(restated.rows, 1) if any(cells)]
        if _means([Grid(numbered.__iter__, sheet=source, merged=restated.merged)], schema, meaning):
            return restated
    raise InputError(
        "{source}: would be read otherwise from a sheet. Mend what run refuses, and convert it again.", source=source
    )


def as_csv(found: list[Grid], schema: TableSchema, source: str) -> bytes | None:
    """None if the table needs its merged cells."""
    schema = replace(schema, may_be_empty=True)
    meaning = _meaning(found, schema, source)
    for restated in _restatements(found, schema, source, in_japanese=False):
        text = io.StringIO()
        csv.writer(text).writerows(["'" * bool(_LIKE_A_FORMULA.match(c)) + c for c in row] for row in restated.rows)
        data = codecs.BOM_UTF8 + text.getvalue().encode()
        if _means(grids(data, source), schema, meaning):
            return data
    return None


def _meaning(found: list[Grid], schema: TableSchema, source: str) -> object:
    table = table_in(found, schema, source)
    names = [row.name if schema.is_schedule else _MEMBERS.get(row.name, row.name) for row in table.rows]
    rows = [(row.cells, row.parts, row.storey, row.mark, len(row.problems)) for row in table.rows]
    return names, rows, {each.key for each in table.notes} - {"struck_through"}


def _means(found: list[Grid], schema: TableSchema, meaning: object) -> bool:
    try:
        return _meaning(found, schema, "") == meaning
    except InputError:
        return False


def _restatements(found: list[Grid], schema: TableSchema, source: str, in_japanese: bool) -> Iterator[Restated]:
    located, number, header = find_header(found, schema, source)
    grid = next(each for each in found if (each.sheet, each.separator) == (located.sheet, located.separator))
    rows = {n: list(map(unguarded, cells)) for n, cells in grid.rows()}
    where = f"{source} [{grid.sheet}]" if grid.sheet else source
    if faults := [
        f"{where} {column_letters(k)}{n}: {text[1:]}"
        for n, cells in rows.items()
        for k, text in enumerate(cells)
        if text.startswith(FAULT)
    ]:
        raise InputError(*faults)
    if not located.places and not grid.merged:
        yield _plain(rows, number, header, schema, in_japanese)
    yield Restated([rows.get(n, []) for n in range(1, max(rows) + 1)], merged=grid.merged)


def _plain(
    rows: dict[int, list[str]], number: int, header: list[str], schema: TableSchema, in_japanese: bool
) -> Restated:
    """One row of headers and one for each member. Any title rows become remarks at the foot."""
    body = [cells for n, cells in rows.items() if n > number]
    if body and all(unit_in(folded(cell)) for cell in body[0] if trimmed(cell)):
        del body[0]
    width = max(map(len, [header, *body]))
    header, *body = (cells + [""] * (width - len(cells)) for cells in (header, *body))
    labels = [label_of(heading, schema) for heading in header]
    places = {each.field: k for k, each in enumerate(labels) if not each.qualifiers and each.unit != "%"}
    filled = [k for k in range(width) if any(trimmed(cells[k]) for cells in body)]
    columns: list[tuple[Field | None, int | None]] = [
        (each, places.get(each)) for each in in_sheet_order(schema) if in_japanese or places.get(each) in filled
    ]
    own = [k for k in filled if k not in {place for _, place in columns}]
    storeys = [k for k in own if labels[k].field is STOREY]
    columns = [*((None, k) for k in storeys), *columns, *((None, k) for k in own if k not in storeys)]
    names = [(header_of(schema, each) if in_japanese else each.name) if each else header[k or 0] for each, k in columns]
    units = [[japanese_unit(each.unit if each else None) for each, _ in columns]] if in_japanese else []
    lines = [["" if k is None else cells[k] for _, k in columns] for cells in body]
    for line in [] if schema.is_schedule else lines:
        line[0] = (_MEMBERS if in_japanese else _IN_ENGLISH).get(line[0], line[0])
    titles = [[f"※ {' '.join(filter(None, cells))}"] for n, cells in rows.items() if n < number and any(cells)]
    return Restated([names, *units, *lines, *titles], [each for each, _ in columns])


def blank_sheet(schema: TableSchema) -> Restated:
    return _plain({}, 1, [], schema, in_japanese=True)


def japanese_unit(unit: str | None) -> str:
    return {"kN or kN/m": "kN、kN/m", "degrees": "度"}.get(unit or "", unit or "")
