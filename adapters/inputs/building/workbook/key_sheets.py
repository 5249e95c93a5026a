"""The sheets of settings, storeys, grid lines and remarks become the keys of a building file."""

import typing
from collections.abc import Iterator, Mapping
from typing import Any

from pushover_mn.errors import InputError, Message

from ....files import size_limits
from ....files.drawn.remarks import is_remark_heading
from ....files.grids import FAULT, Grid, column_letters
from ....files.text import folded, nearest, trimmed
from ...schedules import notation
from ..frame_schema import LeftOut
from ..plan_grid import axis_in
from . import sheets
from .cells import Cells
from .slots import Slot, slots, whole_value
from .values import Forms, value_of

STAND_IN_HEIGHT, _STAND_IN_SPAN = 3500, 6000  # mm, in place of a faulty cell, so that the other faults are found
SPAN_DECIMALS, LEAST_SPAN = 6, 100  # mm: a shorter span was given in metres
_SPAN: Forms = ({"type": "number", "minimum": LEAST_SPAN, "maximum": 1e9},)
_COORDINATE: Forms = ({"type": "number", "minimum": -1e9, "maximum": 1e9},)
_COUNT: Forms = ({"type": "integer", "minimum": 0},)
_AXIS: Forms = ({"type": "string", "enum": ["X", "Y"]},)
_TEXT: Forms = ({"type": "string"},)
_Line = dict[str, tuple[str, str]]  # a row's text and place, by header


class KeyReader:
    """It records each fault in ``cells`` and reads on. ``memos`` gathers the text that no calculation reads."""

    def __init__(self, grids: Mapping[str, Grid], cells: Cells) -> None:
        self.grids, self.cells = grids, cells
        self.memos: list[str] = []
        self._values: dict[Slot, Any] = {}

    def keys(self) -> dict[str, Any]:
        self._settings()
        self._storeys()
        keys: dict[str, Any] = {"format": 2}
        for path in dict.fromkeys(slot.path for slot in slots() if slot in self._values):
            own = [slot for slot in slots() if slot.path == path]
            if parts := self._parts(own):
                table = keys.setdefault(own[0].table, {}) if own[0].table else keys
                table[own[0].key] = whole_value(parts)
        return keys | {"grid": self._grid()} | self._remarks()

    def _parts(self, own: list[Slot]) -> dict[Any, Any]:
        """The values of one key's slots. Where half of a pair is blank, its default stands."""
        parts = {slot.part: self._values[slot] for slot in own if slot in self._values}
        if isinstance(own[0].part, int):
            parts = {slot.part: parts.get(slot.part, slot.default) for slot in own}
            if None in parts.values() or len({isinstance(each, list) for each in parts.values()}) > 1:
                if own[0].path not in self.cells.faulty:
                    message = Message("and {label} go together. Give both, in the same rows.", label=own[1].label)
                    self.cells.fault(self.cells.keys[own[0].path], message, own[0].path)
                return {}
        return parts

    def _read(self, text: str, place: str, forms: Forms, unit: str = "", key: str = "") -> Any:
        """None for a blank or faulty cell."""
        try:
            return value_of(text, forms, unit) if trimmed(text) else None
        except InputError as error:
            self.cells.fault(place, str(error), key)
            return None

    def _lines(self, sheet: str, header: tuple[str, ...]) -> Iterator[_Line]:
        """The rows under a header of these names. What stands in other columns is a memo."""
        rows = list(self.grids[sheet].rows())
        start = next((k for k, (_, cells) in enumerate(rows) if set(header) <= set(map(folded, cells))), None)
        if rows and start is None:
            self.cells.fault(
                f"[{sheet}]", Message("has lost its header. Restore the row of {header}.", header=", ".join(header))
            )
        if start is None:
            return
        columns = {name: list(map(folded, rows[start][1])).index(name) for name in header}
        for number, cells in rows[start + 1 :]:
            self._keep_memos(sheet, [text for k, text in enumerate(cells) if k not in columns.values()])
            yield {name: (_at(cells, k), f"[{sheet}] {column_letters(k)}{number}") for name, k in columns.items()}

    def _keep_memos(self, sheet: str, texts: list[str]) -> None:
        self.memos += [f"{sheet}: {text}" for text in texts if trimmed(text) and not text.startswith(FAULT)]

    def _settings(self) -> None:
        known = {name: slot for slot in slots() if not slot.by_storey for name in (slot.label, slot.name)}
        for sheet in (sheets.BASICS, sheets.CONDITIONS):
            for line in self._lines(sheet, sheets.SETTING_HEADER):
                (label, _), (text, cell), *_, (key, _) = line.values()
                name, place = trimmed(key) or trimmed(label), f"{cell}, {trimmed(label) or key}"
                if name == sheets.VERSION_KEY:
                    self._check_version(text, place)
                elif slot := known.get(name):
                    self._setting(slot, text, place)
                elif trimmed(text):
                    self.cells.fault(
                        place,
                        Message(
                            "'{name}' is not a known key. The nearest is '{nearest}'.",
                            name=name,
                            nearest=nearest(name, known),
                        ),
                    )

    def _check_version(self, text: str, place: str) -> None:
        if folded(text) != str(sheets.VERSION):
            raise InputError(
                "{source} {place}: is '{text}', and this release reads {version}. "
                "A later workbook needs a later release.",
                source=self.cells.source,
                place=place,
                text=text.removeprefix(FAULT),
                version=sheets.VERSION,
            )

    def _setting(self, slot: Slot, text: str, place: str) -> None:
        value = self._read(text, place, slot.once, slot.unit, slot.path)
        if value is None:
            self.cells.keys.setdefault(slot.path, place)
        elif slot in self._values:
            self.cells.fault(
                place, Message("is given at {keys} too. Keep one.", keys=self.cells.keys[slot.path]), slot.path
            )
        else:
            self._values[slot], self.cells.keys[slot.path] = value, place

    def _storeys(self) -> None:
        rows = dict(self.grids[sheets.STOREYS].rows())
        key_row = next((number for number, cells in rows.items() if "heights" in cells), None)
        if key_row is None:
            raise InputError(
                "{source} [{storeys}]: has lost its row of keys, such as heights. "
                "Copy the three header rows from a blank workbook.",
                source=self.cells.source,
                storeys=sheets.STOREYS,
            )
        body = {number: cells for number, cells in rows.items() if number > key_row and any(map(trimmed, cells))}
        once = next((number for number, cells in body.items() if folded(cells[0]) == sheets.ONCE), None)
        numbers = [number for number in reversed(body) if number != once]  # from the bottom storey up
        if len(numbers) > size_limits.STOREYS:
            raise InputError(
                "{source} [{storeys}]: is over {storeys2} storeys.",
                source=self.cells.source,
                storeys=sheets.STOREYS,
                storeys2=size_limits.STOREYS,
            )
        self._check_order(numbers, body)
        known = {slot.name: slot for slot in slots() if slot.by_storey}
        for k in range(1, max(map(len, rows.values()))):
            texts = {number: text for number, cells in body.items() if trimmed(text := _at(cells, k))}
            heading = _at(rows.get(key_row - sheets.KEY_ROW + 1, []), k)
            if slot := known.pop(trimmed(_at(rows[key_row], k)), None):
                self._storey_column(slot, column_letters(k), texts, numbers, once, key_row)
            elif is_remark_heading(heading):
                self._keep_memos(sheets.STOREYS, [f"{body[number][0]}: {text}" for number, text in texts.items()])
            elif texts:
                place = f"[{sheets.STOREYS}] {column_letters(k)}{min(texts)}"
                self.cells.fault(place, "stands under no known key, or a repeated one. Clear it, or head it 備考.")

    def _check_order(self, numbers: list[int], body: Mapping[int, list[str]]) -> None:
        """Storeys that were typed bottom first would give a wrong building, and no other sign."""
        for storey, number in enumerate(numbers, 1):
            if folded(body[number][0]) != str(storey):
                self.cells.fault(
                    f"[{sheets.STOREYS}] A{number}, {sheets.STOREY}",
                    Message(
                        "should be {storey}. The storeys stand top first, and count down from {count} to 1.",
                        storey=storey,
                        count=len(numbers),
                    ),
                )
                return

    def _storey_column(
        self, slot: Slot, letter: str, texts: dict[int, str], numbers: list[int], once: int | None, key_row: int
    ) -> None:
        def place(number: int) -> str:
            return f"[{sheets.STOREYS}] {letter}{number}, {slot.label}"

        if texts or slot.path not in self.cells.keys:
            self.cells.keys[slot.path] = place(min(texts or numbers, default=key_row + 2))
        if once in texts and (len(texts) > 1 or not slot.once):
            self.cells.fault(place(once), "takes a value for each storey here. Clear this cell.", slot.path)
            del texts[once]
        if once in texts:
            if (value := self._read(texts[once], place(once), slot.once, slot.unit, slot.path)) is not None:
                self._values[slot] = value
        elif texts or slot.key == "heights":
            values = []
            for storey, number in enumerate(numbers, 1):
                self.cells.keys[f"{slot.path}[{storey}]"] = place(number)
                values.append(self._read(texts.get(number, ""), place(number), slot.by_storey, slot.unit, slot.path))
                if number not in texts:
                    self.cells.fault(place(number), "is blank. Give a value for every storey.", slot.path)
            if not numbers:
                self.cells.faulty.add("weights")  # for which there is no row yet
                self.cells.fault(place(key_row + 2), "is blank. Add a row for each storey, the top first.", slot.path)
            if slot.key == "heights":
                self._values[slot] = [each or STAND_IN_HEIGHT for each in values or [None]]
            elif slot.key == "storey_names":
                self._values[slot] = [each or f"?{storey}" for storey, each in enumerate(values, 1)]
            elif None not in values:
                self._values[slot] = values

    def _grid(self) -> dict[str, Any]:
        grid: dict[str, Any] = {}
        last: dict[str, float] = {}  # the coordinate of the line before, by axis
        self.cells.keys["grid"] = f"[{sheets.GRID}]"
        for line in self._lines(sheets.GRID, sheets.GRID_HEADER):
            (name, name_cell), span, at, (axis, axis_cell) = line.values()
            if not any(map(trimmed, (name, at[0], span[0].replace("mm", "")))) or folded(span[0]) == at[0] == "mm":
                continue
            place = f"{name_cell}, {sheets.GRID_HEADER[0]}"
            name = self._read(name, place, _TEXT)
            if not name or name in grid:
                self.cells.fault(place, "is blank or repeated. Give each line its own name.")
                continue
            self.cells.keys[f"grid.{name}"] = f"{name_cell}, {name}"
            given = self._read(axis, f"{axis_cell}, {name}", _AXIS, key=f"grid.{name}")
            if not (axis_name := given or axis_in(name)):
                if not trimmed(axis):
                    self.cells.fault(f"{axis_cell}, {name}", "is blank. Choose X or Y.", f"grid.{name}")
                continue
            here = last[axis_name] = self._coordinate(name, span, at, last.get(axis_name))
            grid[name] = here if axis_name == axis_in(name) else {"axis": axis_name, "at": here}
        return grid

    def _coordinate(self, name: str, span: tuple[str, str], at: tuple[str, str], before: float | None) -> float:
        """A line's place, from its coordinate or from its span to the line before."""
        place, faults = f"{span[1]}, {name}", len(self.cells.problems)
        is_zero = before is None and folded(span[0]) == "0"
        length = None if is_zero else self._read(span[0], place, _SPAN, "mm")
        given = self._read(at[0], f"{at[1]}, {name}", _COORDINATE, "mm")
        if before is None:
            if length:
                self.cells.fault(place, "has no line before it. A span is from the line above: move it down a row.")
            return given or 0
        reached = round(before + (length or _STAND_IN_SPAN), SPAN_DECIMALS)
        if length and given is not None and abs(reached - given) > 0.5:
            self.cells.fault(
                place,
                Message(
                    "leads to {reached:g}, but the coordinate is {given:g}. Clear one of them.",
                    reached=reached,
                    given=given,
                ),
            )
        if not length and given is None and faults == len(self.cells.problems):
            self.cells.fault(place, "is blank. Give the span from the line above, or the coordinate.")
        return reached if given is None else given

    def _remarks(self) -> dict[str, Any]:
        kinds = {name: key for key, word in sheets.REMARK_KINDS.items() for name in (key, word)}
        found: dict[str, list[tuple[str, Any]]] = {}
        for line in self._lines(sheets.REMARKS, sheets.REMARK_HEADER):
            (kind, kind_cell), (name, name_cell), (text, text_cell) = line.values()
            key = kinds.get(folded(kind))
            if key == "left_out":
                try:
                    name = notation.choice(name, {each: each for each in typing.get_args(LeftOut)})
                except InputError as error:
                    self.cells.fault(name_cell, str(error))
                    continue
            elif key is None and any(map(trimmed, (kind, name, text))):
                self.cells.fault(
                    kind_cell,
                    Message(
                        "'{kind}' is not known. Use one of: {kinds}.", kind=kind, kinds=", ".join(list(kinds)[1::2])
                    ),
                )
            if key == "left_out" and not trimmed(text):
                self.cells.fault(text_cell, "is blank. Give the number of members.")
            if key:
                value = self._read(text, text_cell, _COUNT if key == "left_out" else _TEXT)
                found.setdefault(key, []).append((trimmed(name), value or (0 if key == "left_out" else "")))
        self.memos += [text for _, text in found.pop(sheets.MEMO, ())]
        return {key: _remarks_of(key, entries) for key, entries in found.items()}


def _remarks_of(key: str, entries: list[tuple[str, Any]]) -> Any:
    """A list of the texts, or a table of them if they have names. Entries of one name are put together."""
    if key != "left_out" and not (key == "open" and any(name for name, _ in entries)):
        return [f"{name}: {text}" if name else text for name, text in entries]
    table: dict[str, Any] = {}
    for name, value in entries:
        name = name or key
        table[name] = table[name] + (value if key == "left_out" else f" {value}") if name in table else value
    return table


def _at(cells: list[str], k: int) -> str:
    return cells[k] if k < len(cells) else ""
