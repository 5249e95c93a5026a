"""Members and storeys as the drawings name them, for people. The tables keep their keys and numbers."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from pushover_mn.model.definition.storeys import Storeys, with_suffix
from pushover_mn.model.structure.structure import Structure
from pushover_mn.notes import Note

from ..locale.messages import catalogue

_KEY = re.compile(r"([CWGB])([0-9]+):([^/~]+)/([^/~]+)(?:~([^/~]+)/([^/~]+))?")  # G1:X1/Y2~X2/Y2
_ON_A_FLOOR = "GB"  # girders and secondary beams
_COORDINATE = re.compile(r"-?[0-9]+")
_STOREY_VALUE = re.compile(r"[Ss]toreys? \{([0-9])\}")  # in a note's English
_MOST_LISTED = 12


class Names:
    """``marks`` holds each member's mark by its key. A plane frame's members keep their keys, as its file does."""

    def __init__(self, storeys: Storeys, words: Mapping[str, str], marks: Mapping[str, str] | None = None) -> None:
        self.storeys, self.words, self.marks = storeys, words, marks or {}

    @classmethod
    def of(cls, structures: Sequence[Structure], words: Mapping[str, str]) -> "Names":
        marks = {member.name: member.mark for each in structures for member in each.members}
        marks |= {bay.name: bay.wall.name for each in structures for bay in each.walls}
        return cls(structures[0].storeys, words, marks)

    def member(self, key: str, mark: str = "") -> str:
        """The mark and the place, such as PG1（2F、Y2 通り X1–X2）."""
        if _KEY.fullmatch(key) and (known := mark or self.marks.get(key)):
            return self.words["member_name"].format(known, self.place(key))
        return f"{key} ({mark})" if mark else key

    def members(self, keys: Sequence[str]) -> str:
        return listed([self.member(key) for key in keys])

    def place(self, key: str) -> str:
        """The floor and the place in plan, for a table that shows the mark beside it."""
        if not (found := _KEY.fullmatch(key)):
            return key
        letter, number, x0, y0, x1, y1 = found.groups()
        floor = self.floor(int(number)) if letter in _ON_A_FLOOR else with_suffix(self.storey(int(number) - 1))
        if y0 == y1 and not _COORDINATE.fullmatch(y0):
            return self.words["on_a_line"].format(floor, y0, x0, x1)
        if x0 == x1 and not _COORDINATE.fullmatch(x0):
            return self.words["on_a_line"].format(floor, x0, y0, y1)
        return self.words["at_points"].format(floor, f"{x0}/{y0}" + (f"–{x1}/{y1}" if x1 else ""))

    def floor(self, level: int) -> str:
        return self.storeys.floor_name(level) if level else self.words["foundation"]

    def storey(self, storey: int, key: str = "") -> str:
        """A storey's name; but the floor's, where ``key`` is that of a beam."""
        is_beam = (found := _KEY.fullmatch(key)) and found[1] in _ON_A_FLOOR
        return self.floor(storey + 1) if is_beam or storey < 0 else self.storeys.names[storey]

    def several(self, storeys: Sequence[int]) -> str:
        """Storeys by name, and three or more in a row as a range."""
        if len(storeys) > 2 and list(storeys) == list(range(storeys[0], storeys[-1] + 1)):
            return f"{self.storey(storeys[0])}–{self.storey(storeys[-1])}"
        return listed([self.storey(storey) for storey in storeys])

    def in_notes(self, notes: Iterable[Note]) -> list[Note]:
        return [replace(each, subject=self.member(each.subject), values=self._values(each)) for each in notes]

    def _values(self, note: Note) -> tuple[float | str, ...]:
        values = list(note.values)
        if self.storeys.are_renamed:
            for k in map(int, _STOREY_VALUE.findall(catalogue("en")["notes"][note.key])):
                values[k] = re.sub(r"[0-9]+", lambda number: self.storey(int(number[0]) - 1), str(note.values[k]))
        return tuple(values)


def listed(names: Sequence[str]) -> str:
    more = f", … (+{len(names) - _MOST_LISTED})" if len(names) > _MOST_LISTED else ""
    return ", ".join(names[:_MOST_LISTED]) + more
