"""A schedule whose fields run down the page, as a 柱リスト's do, turned so that they run across.

Marks stand across the top and storeys down the side, or the reverse. Each block of rows gives a line for each column.
"""

import itertools
import re
from collections import Counter
from dataclasses import dataclass, field

from pushover_mn.errors import InputError, Message

from .. import size_limits
from ..grids import FAULT, Grid, column_letters
from ..headers import Field, TableSchema, header_key
from ..text import folded
from .dittos import is_above, is_ditto, is_left
from .labels import NO_NAME, TIER, holds_steel, label_of
from .qualifiers import PART_OF, PIECE_OF, is_qualifier
from .remarks import is_remark, is_remark_heading, is_total
from .storeys import is_plainly_a_storey, storeys_in

_SEARCHED_ROWS, _SEARCHED_COLUMNS = 100, 12
_MARK = re.compile(r"(?=.*[A-Za-z])[\w ,.'()・/+-]{1,24}")
_NAME_HEADING = re.compile("符号|名称|mark|name", re.IGNORECASE)
_KEY_HEADING = re.compile(
    r"(.{0,3}符号|名称|mark|name|階|層|store?y|floor|項目|item|field|単位|unit|[\s\\/・])+", re.IGNORECASE
)


def turned(grid: Grid, schema: TableSchema) -> tuple[Grid, int, list[str]] | None:
    """The turned grid, with the number and cells of its header. None where the fields do not run down."""
    lines = [(n, [folded(cell) for cell in cells]) for n, cells in itertools.islice(grid.rows(), _SEARCHED_ROWS)]
    named = {
        (k, label_of(cell, schema).field) for _, cells in lines for k, cell in enumerate(cells[:_SEARCHED_COLUMNS])
    }
    counts = Counter(k for k, each in named if each in schema.fields[1:])
    side = min(counts, key=lambda k: (-counts[k], k), default=0)
    for number, cells in lines if counts.total() > 1 else ():
        start = next((k for k in range(side + 1, len(cells)) if _is_key(cells[k])), 0)
        if start and _is_top_row(cells[:start], cells[start:]):
            return _Turner(grid, schema, start).turned(number)
    return None


def _is_key(text: str) -> bool:
    is_word = header_key(text) in NO_NAME or _KEY_HEADING.fullmatch(text[:30]) or is_qualifier(text)
    return not is_word and bool(_MARK.fullmatch(text) or storeys_in(text))


def _is_top_row(stub: list[str], cells: list[str]) -> bool:
    """Whether a row names the marks or the storeys of the columns under it."""
    keys = [cell for cell in cells if cell.strip("-") and not is_total(cell) and not is_remark_heading(cell)]
    words = [cell for cell in stub if cell and not is_plainly_a_storey(cell) and cell != "位置"]
    return bool(keys) and all(map(_is_key, keys)) and all(_KEY_HEADING.fullmatch(word[:30]) for word in words)


@dataclass
class _Block:
    """The rows of one storey, or of one mark."""

    key: str = ""
    rows: dict[str, list[str]] = field(default_factory=dict)  # by heading
    numbers: list[int] = field(default_factory=list)
    own: set[int] = field(default_factory=set)  # the columns in which something is typed
    dittos: set[tuple[str, int]] = field(default_factory=set)  # by heading and column


class _Turner:
    def __init__(self, grid: Grid, schema: TableSchema, start: int) -> None:
        self.grid, self.schema, self.start = grid, schema, start
        self.marks: list[str] = []  # these three stand across the top
        self.storeys: list[str] = []
        self.positions: list[str] = []
        self.words: list[str] = []  # of the last heading
        self.block, self.earlier = _Block(), _Block()
        self.points_left = False  # whether a 〃 has had to mean the cell to its left
        self.doubtful: set[int] = set()
        self.headings: dict[str, None] = {}
        self.remarks: list[tuple[str, list[str]]] = []
        self.records: list[tuple[str, list[str], dict[str, str]]] = []

    def turned(self, top: int) -> tuple[Grid, int, list[str]]:
        for number, cells in self.grid.rows():
            if number < top or (is_remark(cells) and not is_remark_heading("".join(cells[: self.start]))):
                self.remarks.append((f"row {number}", cells))
            else:
                self.take(number, cells)
        self.end_block()
        header = [self.schema.fields[0].name, "storey", "position", *self.headings]
        lines = [*self.remarks, ("header", header)]
        lines += [
            (place, keys + [cells.get(each, "") for each in self.headings]) for place, keys, cells in self.records
        ]
        grid = Grid(
            rows=lambda: ((n, cells) for n, (_, cells) in enumerate(lines)),
            sheet=self.grid.sheet,
            separator=self.grid.separator,
            struck=self.grid.struck,
            doubtful_dittos=sorted(self.doubtful),
            places=[place for place, _ in lines],
        )
        return grid, len(self.remarks), header

    def take(self, number: int, typed: list[str]) -> None:
        if len(typed) > size_limits.TABLE_COLUMNS or max(map(len, typed), default=0) > size_limits.CELL_CHARACTERS:
            raise InputError(
                "row {number}: is over the limit of columns, or of characters in a cell. Shorten it.", number=number
            )
        stub = [*map(folded, typed[: self.start]), *[""] * (self.start - len(typed))]
        cells, key = self.grid.spread(number, typed)[self.start :], self.key_in(stub)
        words = ["" if word == key else word for word in stub]
        filled = [folded(cell) for cell in cells if folded(cell).strip("-")]
        is_position = self.is_position(words, filled)
        is_top = not is_position and (any(words) or not self.headings) and _is_top_row(words, filled)
        is_new_key = key and self.block.key and key != self.block.key
        if not (is_top or is_position or is_new_key) and self.goes_on(number, words):
            self.add_lines(number, cells)
            return
        heading = "" if is_top or is_position else self.heading(words, number)
        heading = heading if filled else ""
        if is_new_key or heading in self.block.rows or (self.block.rows and (is_top or is_position)):
            self.end_block()
        self.block.key = key or self.block.key
        if is_position:
            self.positions = cells
        elif is_top:
            self.take_top(words, cells)
        elif heading:
            self.block.numbers.append(number)
            self.block.rows[heading] = [self.undittoed(heading, k, cells) for k in range(len(cells))]
            self.block.own |= {k for k, cell in enumerate(typed[self.start :]) if folded(cell).strip("-ー")}
            self.headings[heading] = None
            if len(self.headings) > size_limits.TABLE_COLUMNS:
                raise InputError(
                    "row {number}: is over the limit of {table_columns} fields. Remove some.",
                    number=number,
                    table_columns=size_limits.TABLE_COLUMNS,
                )

    def is_position(self, words: list[str], filled: list[str]) -> bool:
        """Whether a row says what each column is for, as 端部 and 中央 do. Beside スリット, 下 is a value."""
        if not filled or not all(map(is_qualifier, filled)):
            return False
        has_a_part = any(header_key(cell) in PART_OF for cell in filled if not cell.isascii())
        return has_a_part or not label_of(TIER.join(words), self.schema).field

    def goes_on(self, number: int, words: list[str]) -> bool:
        """Whether a row is more of the one above: its heading is merged with that one's, or is blank under bars."""
        merged, heading = self.grid.merged.get(number, {}), TIER.join(filter(None, self.words))
        if not self.block.rows or any(word and k not in merged for k, word in enumerate(words)):
            return False
        if any(words):
            return TIER.join(filter(None, words)) == heading
        return holds_steel(label_of(heading, self.schema).field)

    def add_lines(self, number: int, cells: list[str]) -> None:
        """Put a row's own cells under those of the row above, as second lines."""
        heading, merged = TIER.join(filter(None, self.words)), self.grid.merged.get(number, {})
        for k, cell in enumerate(cells):
            origin = merged.get(self.start + k, self.start + k)
            if folded(cell).strip("-ー") and origin not in merged:
                row = self.block.rows.setdefault(heading, [])
                row += [""] * (k + 1 - len(row))
                row[k] = f"{row[k][: size_limits.CELL_CHARACTERS]}\n{cell}" if folded(row[k]).strip("-ー") else cell
                self.block.own.add(k)
                self.block.numbers.append(number)
                self.headings[heading] = None

    def key_in(self, stub: list[str]) -> str:
        """The storey, or the mark where storeys stand across the top, that a row gives its block."""
        for word in filter(None, stub):
            if self.storeys and not self.marks:
                if _is_key(word) and not label_of(word, self.schema).field:
                    return word
                break
            if word != "-" and storeys_in(word):
                return word
        return ""

    def take_top(self, words: list[str], cells: list[str]) -> None:
        keys = [cell for cell in cells if _is_key(folded(cell))]
        is_storey = is_plainly_a_storey if any(map(_NAME_HEADING.search, words)) else storeys_in
        if all(map(is_storey, keys)):
            self.storeys = cells
        else:
            self.marks = cells

    def heading(self, words: list[str], number: int) -> str:
        """A word merged down several rows, as 主筋 beside X and Y, stands in the first of them."""
        first = next((k for k, word in enumerate(words) if word), None)
        if first is None:
            return f"row {number}"
        if self.words and self.words[first]:
            words = self.words[:first] + words[first:]
        self.words = words
        return TIER.join(filter(None, words))

    def undittoed(self, heading: str, k: int, cells: list[str]) -> str:
        """A ditto may point at the storey above, at the row above or to the left. Those that make sense must agree."""
        text = folded(cells[k])
        if not is_ditto(text):
            return cells[k]
        above, own = next(reversed(self.block.rows.values()), []), self.kind_of(heading)
        twin = next((each for each in reversed(self.block.rows) if self.kind_of(each) == own), "")
        over, earlier = _at(above, k), _at(self.earlier.rows.get(heading, []), k)
        left = cells[k - 1] if k else ""
        if is_left(text) or (left and self.points_left and not self.marks and not is_above(text)):
            meant = {left}
        elif typed := _at(self.block.rows.get(twin, []), k):  # as 柱頭 is to 柱脚, or X to Y
            meant = {earlier} if earlier and (twin, k) in self.block.dittos else {typed, earlier}
        else:
            is_beside = not is_above(text) and (not earlier or not self.marks or self.points_left)
            self.points_left |= bool(is_beside and left and not earlier)
            if not is_above(text) and not is_beside and left and left != earlier:
                self.doubtful.add(self.block.numbers[-1])
            meant = {earlier, left if is_beside else ""} - {""}
            if not meant or (not over.isdecimal() and _form(over) in map(_form, meant)):
                meant.add(over)
        meant.discard("")
        self.block.dittos.add((heading, k))
        cells[k] = (
            meant.pop()
            if len(meant) == 1
            else Message("{fault}{text} does not point at one cell. Type the value.", fault=FAULT, text=text)
        )
        return cells[k]

    def kind_of(self, heading: str) -> tuple[Field | None, set[str]]:
        """What a row holds, whichever end or direction it is for: its field, and any piece such as 径."""
        label = label_of(heading, self.schema)
        return label.field, PIECE_OF.keys() & label.qualifiers

    def end_block(self) -> None:
        block, mark, storey = self.block, "", ""
        if block.rows:
            block.key = block.key or self.earlier.key
            for k in range(max(map(len, block.rows.values()))):
                mark = _at(self.marks, k) or mark if self.marks else block.key
                storey = _at(self.storeys, k) or storey if self.storeys else block.key
                cells = {heading: _at(row, k) for heading, row in block.rows.items()}
                place = f"rows {block.numbers[0]}-{block.numbers[-1]} of column {column_letters(self.start + k)}"
                if is_remark_heading(mark) or is_remark_heading(storey):
                    self.remarks.append((place, list(cells.values())))
                elif k in block.own and not is_total(mark) and not is_total(storey):
                    self.records.append((place, [mark, storey, _at(self.positions, k)], cells))
            self.earlier = block
        self.block = _Block()


def _at(cells: list[str], k: int) -> str:
    return cells[k] if k < len(cells) and folded(cells[k]) else ""


def _form(text: str) -> str:
    """A cell's notation without its numbers, which is alike for 4-D25 and 3-D22."""
    return re.sub(r"[0-9/]+", "9", folded(text))
