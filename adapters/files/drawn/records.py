"""The rows under a header become records: dittos are filled in, and the rows of one member are joined."""

from dataclasses import dataclass, field, replace

from pushover_mn.errors import InputError, Message
from pushover_mn.notes import Note, note

from .. import size_limits
from ..grids import FAULT
from ..headers import TableSchema
from ..text import folded, trimmed, unguarded
from .columns import Columns, Line, columns_of
from .dittos import is_above, is_ditto, is_left, may_hold_a_ditto
from .labels import Slot, is_stacked, slots_of, with_tier
from .parts import by_part
from .qualifiers import qualifiers_in
from .remarks import is_remark, quoted_remarks
from .storeys import is_plainly_a_storey, named_in, storeys_in

_MOST_TIERS = 6


@dataclass(slots=True)
class Record:
    """One member as it was typed. A cell or name that cannot be used starts with FAULT."""

    where: str
    name: str
    cells: dict[str, str] = field(default_factory=dict)
    parts: dict[str, dict[str, str]] = field(default_factory=dict)  # the cells that differ in each, such as "mid"
    storey: str = ""
    bare_mark: str = ""  # the name without its storey
    is_overlong: bool = False  # it has cells beyond the header


@dataclass
class Records:
    records: list[Record]
    notes: list[Note]
    unknown: dict[str, bool]  # each unknown heading, and whether it stands over numbers


def plain_records(source: str, header: list[str], lines: list[Line], schema: TableSchema) -> Records:
    notes, body = list[Note](), list[Line]()
    name_column = next((k for k, cell in enumerate(header) if schema.find(cell)[0] is schema.fields[0]), 0)
    for line in lines:
        if max(map(len, line.cells), default=0) > size_limits.CELL_CHARACTERS:
            raise InputError(
                "{where}: a cell is over the limit of {cell_characters} characters.",
                where=line.where,
                cell_characters=size_limits.CELL_CHARACTERS,
            )
        if is_remark(line.cells, name_column):
            notes += quoted_remarks(line.where, line.cells)
        elif line.cells != header and _has_own_cells(line):
            body.append(line)
    headers, body = _headers(header, body, schema)
    if not body:
        return Records([], notes, {})
    reader = _Reader(schema, notes)
    # Under a stacked header, the second row of a record is the one without a name of its own.
    columns = [columns_of(source, headers[0], body, schema)]
    if len(headers) > 1:
        by_tier = [[line for line in body if _lacks_a_name(line, columns[0]) == bool(k)] or body for k in (0, 1)]
        columns = [columns_of(source, each, found, schema) for each, found in zip(headers, by_tier)]
    width = max(k for each in headers for k, cell in enumerate(each) if trimmed(cell)) + 1
    for line in body:
        reader.read(line, columns[len(columns) > 1 and _lacks_a_name(line, columns[0])], width)
    notes += [each for tier in columns for each in tier.notes]
    return Records(
        reader.records(source), notes, {name: is_so for tier in columns for name, is_so in tier.unknown.items()}
    )


def _has_own_cells(line: Line) -> bool:
    """Whether a line is more than blank, a rule of dashes, or the lower half of merged cells."""
    return any(trimmed(cell).strip("-") for k, cell in enumerate(line.cells) if k not in line.merged)


def _lacks_a_name(line: Line, columns: Columns) -> bool:
    k = columns.name
    return k is None or k >= len(line.cells) or k in line.merged or not trimmed(line.cells[k])


def _headers(header: list[str], body: list[Line], schema: TableSchema) -> tuple[list[list[str]], list[Line]]:
    """The header with its lower tiers, or one for each row of a record; and the lines that are left."""
    headers, tiers = [header], list[list[str]]()
    for line in body[:_MOST_TIERS]:
        longer = len(line.cells) <= size_limits.TABLE_COLUMNS and with_tier(headers[0], line.cells, schema)
        if not longer:
            break
        if not tiers and schema.is_schedule and is_stacked(header, line.cells, schema):
            lows = [*line.cells, *[""] * len(header)]
            headers.append([lows[k] if trimmed(lows[k]) or k >= len(header) else header[k] for k in range(len(longer))])
        else:
            headers[0] = longer
        tiers.append(line.cells)
    return headers, [line for line in body if line.cells not in tiers]


class _Reader:
    def __init__(self, schema: TableSchema, notes: list[Note]) -> None:
        self.schema, self.notes = schema, notes
        self.pointing_left: set[int] = set()
        self.found: list[Record] = []
        self.by_slot: dict[Slot, str] = {}  # the cells of the last record
        self.above: dict[int, dict[int | None, str]] = {}  # the cells that a ditto repeats, for each header
        self.slots: dict[tuple[int, tuple[str, ...]], list[tuple[int, Slot]]] = {}
        self.storey = ""
        self.positions: set[tuple[str, ...]] = set()  # those that the last record has had

    def read(self, line: Line, columns: Columns, width: int) -> None:
        is_lone = self.schema.is_schedule and len(line.cells) - line.cells.count("") == 1
        if is_lone and is_plainly_a_storey("".join(line.cells)):  # a heading over that storey's rows
            self.storey = "".join(line.cells)
            return
        cells = self.undittoed(line, columns)
        name, storey = trimmed(cells.get(columns.name, "")), trimmed(cells.get(columns.storey, ""))
        position = tuple(word for k in columns.positions for word in qualifiers_in(cells.get(k, "")))
        for k in columns.in_percent:
            if cells.get(k, "")[-1:].isdecimal():
                cells[k] += "%"
        slots = self.slots_at(columns, position)
        typed = [(slot, text) for k, slot in slots if (text := folded(cells.get(k, "")))]
        self.storey = storey or self.storey
        if not self.continues(line, columns, name, position, typed):
            self.end_record()
            if not name and storey and self.found and storey != self.found[-1].storey:  # one mark, storey by storey
                name = self.found[-1].name
            if self.found and not self.found[0].storey and self.storey and not storey and columns.storey is not None:
                self.notes.append(note("storey_from_above", line.where, self.storey))  # 階 may be centred on its rows
            self.found.append(Record(line.where, unguarded(name), storey=self.storey))
            self.positions = set()
        self.positions.add(position)
        record, by_slot = self.found[-1], self.by_slot
        record.is_overlong |= any(map(trimmed, line.cells[width:]))
        for slot, text in typed:
            earlier = by_slot.setdefault(slot, text)
            if earlier != text and not earlier.startswith(FAULT):
                by_slot[slot] = _both(earlier, text)

    def undittoed(self, line: Line, columns: Columns) -> dict[int | None, str]:
        cells: dict[int | None, str] = dict(enumerate(line.cells))
        above = self.above.setdefault(id(columns), {})
        for k, origin in line.merged.items():
            if k in columns.labels and origin in columns.labels:
                cells[k] = cells.get(origin, "")
        for k in range(len(line.cells)) if may_hold_a_ditto(line.cells) else ():
            if is_ditto(sign := folded(cells[k])):
                beside = cells.get(k - 1) if columns.are_a_pair(k - 1, k) and not is_above(sign) else None
                if beside and k not in above:  # so 〃 under 中央 or Y repeats 端部 or X, here and below
                    self.pointing_left.add(k)
                meant = cells.get(k - 1) if is_left(sign) or (beside and k in self.pointing_left) else above.get(k)
                if beside and beside != meant and not is_ditto(folded(line.cells[k - 1])):
                    self.notes.append(note("ditto_assumed", line.where))
                cells[k] = (
                    Message("{fault}{sign} has no cell to repeat. Type the value.", fault=FAULT, sign=sign)
                    if meant is None
                    else meant
                )
        if _lacks_a_name(line, columns):
            above |= {k: text for k, text in cells.items() if text}
        else:
            self.above[id(columns)] = dict(cells)
        return cells

    def slots_at(self, columns: Columns, position: tuple[str, ...]) -> list[tuple[int, Slot]]:
        if (id(columns), position) not in self.slots:
            self.slots[id(columns), position] = [
                (k, slot)
                for k, label in columns.labels.items()
                if label.field
                for slot in slots_of(label.field, label.qualifiers, self.schema, position)
            ]
        return self.slots[id(columns), position]

    def continues(
        self, line: Line, columns: Columns, name: str, position: tuple[str, ...], typed: list[tuple[Slot, str]]
    ) -> bool:
        """Whether a line is more of the last record. One that may be a member whose name was forgotten is not."""
        if not self.schema.is_schedule or not self.found:
            return False
        record, by_slot = self.found[-1], self.by_slot
        if record.storey != self.storey or unguarded(name) not in ("", record.name):
            return False
        if columns.name in line.merged:
            return True
        if position:
            return position not in self.positions
        return not name and not any(slot in by_slot for slot, _ in typed)

    def end_record(self) -> None:
        if self.found:
            self.found[-1].cells, self.found[-1].parts = by_part(self.by_slot)
        self.by_slot = {}

    def records(self, source: str) -> list[Record]:
        self.end_record()
        records: list[Record] = []
        for record in self.found:
            records += _in_each_storey(record, self.notes) if record.storey else [record]
            if len(records) > size_limits.ROWS:
                raise InputError(
                    "{source}: is over the limit of {rows} rows. Split it.", source=source, rows=size_limits.ROWS
                )
        return records


def _both(earlier: str, later: str) -> str:
    if later.startswith(FAULT):
        return later
    if not earlier.strip("-") or not later.strip("-"):
        return earlier if earlier.strip("-") else later
    return Message(
        "{fault}is given twice, as {earlier} and as {later}. "
        "Keep one, or say where each holds: 柱頭 and 柱脚 of a column, or 左端, 中央 and 右端 of a beam.",
        fault=FAULT,
        earlier=earlier,
        later=later,
    )


def _in_each_storey(record: Record, notes: list[Note]) -> list[Record]:
    storeys = storeys_in(record.storey)
    if not record.name or record.name.startswith(FAULT):
        return [record]
    if record.storey.startswith(FAULT):
        return [replace(record, name=record.storey)]
    if storeys is None:
        notes.append(note("storey_not_read", record.name, record.storey))
        return [replace(record, storey="")]
    named = {name: (storey, mark) for storey in reversed(storeys) for name, mark in [named_in(storey, record.name)]}
    if record.name in named:  # a mark that names its storey is one member, whatever storeys it serves
        named = {record.name: named[record.name]}
    return [
        replace(record, name=name, storey=storey, bare_mark=mark) for name, (storey, mark) in reversed(named.items())
    ]
