"""The schedules' rows, made as members ask for them."""

from dataclasses import dataclass, field

from pushover_mn.notes import Weight

from ...files.tables import PLACEHOLDER
from ..xml.document import Node
from .columns import column_row
from .girders import girder_rows
from .materials import Cells, StbFile, Unsupported
from .src_girders import with_steel
from .wall_sections import wall_cells

# Which end of its section a girder has at its left and at its right, and the suffix of that mark.
START, END = 0, 2
_SUFFIXES = {(START, END): "", (END, START): "-r", (START, START): "-o", (END, END): "-n"}


@dataclass
class ImportedSchedules:
    """A section gets a further mark for each other Fc, rotation, direction or opening that its members have."""

    context: StbFile
    columns: dict[str, Cells] = field(default_factory=dict)
    beams: dict[str, Cells] = field(default_factory=dict)
    walls: dict[str, Cells] = field(default_factory=dict)
    # For each mark, the names that a side table may use for it, the most exact first.
    names: dict[str, list[str]] = field(default_factory=dict)
    turned: dict[str, int] = field(default_factory=dict)  # quarter turns of the column marks that have any
    used: set[Node] = field(default_factory=set)  # the sections behind the rows
    _marks: dict[tuple[object, ...], str | None] = field(default_factory=dict)

    def column(self, section: Node, concrete: tuple[float, str], quarters: int) -> str | None:
        """The column's mark; None for a section that cannot be described."""
        key, base = (section, concrete, quarters), _base_name(section)
        if key not in self._marks:
            try:
                row = column_row(self.context, section, base, concrete[0], quarters)
            except Unsupported:
                self._marks[key] = None
                self.context.note("stb_unsupported", base)
                return None
            mark = self._marks[key] = self._add(self.columns, f"{base}-r{90 * quarters}" if quarters else base, row)
            if quarters:
                self.turned[mark] = quarters
            self._register(mark, section, concrete)
        return self._marks[key]

    def girder(self, section: Node, concrete: tuple[float, str], ends: tuple[int, int], clear_span: float) -> str:
        """``ends`` are the section's places at the left and the right. Only an SRC girder's row depends on its span."""
        is_src = section.tag.endswith("src")
        key, base = (section, concrete, ends, clear_span if is_src else None), _base_name(section)
        if mark := self._marks.get(key):
            return mark
        rows = girder_rows(self.context, section, base, concrete[0])
        if is_src:
            rows = with_steel(self.context, section, base, rows, clear_span)
        left, middle, right = rows[ends[0]], rows[1], rows[ends[1]]
        links = {}
        if right != left:
            links["right_end"] = self._add(self.beams, f"{base}-{'j' if ends[1] == END else 'i'}", right)
        if right != left or middle != left:
            links["midspan"] = self._add(self.beams, f"{base}-c", middle)
        suffix = _SUFFIXES[ends] if rows[START] != rows[END] else ""
        mark = self._marks[key] = self._add(self.beams, base + suffix, left | links)
        self._register(mark, section, concrete)
        return mark

    def secondary(self, section: Node, concrete: tuple[float, str], ends: tuple[int | None, int | None]) -> str | None:
        """A secondary beam's mark; None where the file leaves any of its section in doubt."""
        notes, count = self.context.notes, len(self.context.notes)
        rows = girder_rows(self.context, section, _base_name(section), concrete[0])
        is_in_doubt = any(each.weight is Weight.OPEN for each in notes[count:])
        del notes[count:]
        if is_in_doubt or any(cell.endswith(PLACEHOLDER) for row in rows for cell in row.values()):
            return None
        was_used = section in self.used
        mark = self.girder(section, concrete, (ends[0] or START, END if ends[1] is None else ends[1]), 0.0)
        if not was_used:
            self.used.discard(section)  # what is unread of it changes no strength of the frame
        return mark

    def wall(self, section: Node, concrete: tuple[float, str], of_its_bay: Cells, needs_bars: bool) -> str:
        base = _base_name(section)
        cells = wall_cells(self.context, section, base, needs_bars) | {"Fc": f"{concrete[0]:g}"} | of_its_bay
        mark = self._add(self.walls, base, cells)
        self._register(mark, section, concrete)
        return mark

    def _register(self, mark: str, section: Node, concrete: tuple[float, str]) -> None:
        self.used.add(section)
        for each in (self.columns.keys() | self.beams.keys()) - self.names.keys():
            self.names[each] = [each, mark, _base_name(section), section.text("name")]
        Fc, given = concrete
        if not given and not self.context.Fc:
            self.context.note("stb_no_Fc", mark, Fc)
        elif given.upper().startswith("L"):
            self.context.note("stb_lightweight", mark)

    def _add(self, rows: dict[str, Cells], name: str, row: Cells) -> str:
        taken = self.walls.keys() if rows is self.walls else self.columns.keys() | self.beams.keys()
        tries = [name, *(f"{name}-{n}" for n in range(2, len(taken) + 3))]
        if rows.get(name, {}).get("Fc") != row["Fc"]:
            tries.insert(1, f"{name}-Fc{row['Fc']}")
        mark = next(each for each in tries if each not in taken or rows.get(each) == row)
        rows[mark] = row
        return mark


def _base_name(section: Node) -> str:
    name, floor = section.text("name") or f"S{section.id}", section.text("floor")
    return name if name.startswith(floor) or floor.lower() == "all" else floor + name
