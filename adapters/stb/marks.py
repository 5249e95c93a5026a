"""The schedules' rows, made as members ask for them, and the tendons that a side table adds to them."""

from dataclasses import dataclass, field

from pushover_mn.errors import InputError

from ..files.tables import Table
from ..files.text import folded, nearest
from ..inputs.notation import parse_lengths
from ..inputs.sources import named_faults
from .columns import column_row
from .document import Node
from .girders import girder_rows
from .materials import Cells, Context, Unsupported


@dataclass
class Schedules:
    """A section gets a further mark for each other Fc, rotation or direction that its members have."""

    context: Context
    columns: dict[str, Cells] = field(default_factory=dict)
    beams: dict[str, Cells] = field(default_factory=dict)
    # For each mark, the names that a side table may use for it, the most exact first.
    names: dict[str, list[str]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self._sections = {
            (each.tag.removeprefix("stbsec"), each.text("id")): each
            for each in self.context.root.find_all("seccolumn(rc|src|cft)|secbeamrc")
        }
        self._marks: dict[tuple[object, ...], str | None] = {}
        self._turned: dict[str, int] = {}

    def mark(self, member: Node, storey: Node, turned: int) -> str | None:
        """None for what cannot be described. ``turned``: a column's quarter turns; 1 for a girder against its axis."""
        is_column = member.tag == "stbcolumn"
        kind = ("column" if is_column else "beam") + (member.text("kind_structure") or "RC").lower()
        section = self._sections.get((kind, member.text("id_section")))
        if section is None:
            return None
        Fc, given = self.context.concrete(member, section, storey)
        key = (kind, section.text("id"), Fc, turned)
        if key not in self._marks:
            name, floor = section.text("name") or f"S{section.text('id')}", section.text("floor")
            base = name if name.startswith(floor) or floor.lower() == "all" else floor + name
            try:
                mark = self._marks[key] = (self._column if is_column else self._girder)(section, base, Fc, turned)
            except Unsupported:
                self._marks[key] = None
                self.context.note("stb_unsupported", base)
                return None
            for each in (self.columns if is_column else self.beams).keys() - self.names.keys():
                self.names[each] = [each, mark, base, name]
            if not given and not self.context.Fc:
                self.context.note("stb_no_Fc", mark, Fc)
            elif given.upper().startswith("L"):
                self.context.note("stb_lightweight", mark)
        return self._marks[key]

    def _column(self, section: Node, base: str, Fc: float, turned: int) -> str:
        row = column_row(self.context, section, base, bool(turned % 2))
        mark = self._add(self.columns, base + f"-r{90 * turned}" * bool(turned), row, Fc)
        self._turned |= {mark: turned} if turned else {}
        return mark

    def _girder(self, section: Node, base: str, Fc: float, turned: int) -> str:
        start, middle, end = girder_rows(self.context, section, base)
        left, right = (end, start) if turned else (start, end)
        links = {
            field: self._add(self.beams, f"{base}-{suffix}", row, Fc)
            for field, suffix, row in (("right_end", "i" if turned else "j", right), ("midspan", "c", middle))
            if row != left
        }
        return self._add(self.beams, base + "-r" * (turned and start != end), left | links, Fc)

    def _add(self, rows: dict[str, Cells], name: str, row: Cells, Fc: float) -> str:
        row = row | {"Fc": f"{Fc:g}"}
        taken = self.columns.keys() | self.beams.keys()
        tries = (name, f"{name}-Fc{Fc:g}", *(f"{name}-{n}" for n in range(2, len(taken) + 3)))
        mark = next(each for each in tries if each not in taken or rows.get(each) == row)
        rows[mark] = row
        return mark

    def add_tendons(self, table: Table) -> None:
        """A row of the table names a mark (2C1), or a section on every floor (C1). Its axes are the section's own."""
        given = {}
        known = {folded(name) for names in self.names.values() for name in names}
        for row in table.rows:
            if row.cells and folded(row.name) not in known:
                row.fault("name", f"is not a mark in the model. The nearest is {nearest(row.name, known)}.")
            if folded(row.name) in given:
                row.fault("name", "is repeated. Give each mark once.")
            if row.cells:
                cells = {name: row.read(name, str) or "" for name in row.cells}
                numbers = {"prestress": (0, 1), "effective": (0.01, 1), "Ep": (1e5, 3e5)}
                cells |= {name: str(row.number(name, *bounds)) for name, bounds in numbers.items() if name in row}
                given[folded(row.name)] = {"kind": "PC"} | cells
        table.raise_problems()
        for mark, scheduled in (self.columns | self.beams).items():
            name = next((name for name in map(folded, self.names[mark]) if name in given), None)
            cells = dict(given[name]) if name else {}
            if cells and mark in self._turned and name != folded(mark):
                with named_faults(name):
                    cells |= _turned_tendons(cells, scheduled, self._turned[mark])
                self.context.note("stb_tendons_turned", mark, 90 * self._turned[mark])
            if mark in self.beams:
                cells.pop("tendon_offsets", None)
            scheduled |= cells


def _turned_tendons(cells: Cells, column: Cells, quarters: int) -> Cells:
    """The tendons' places after so many quarter turns anticlockwise. ``column`` has been turned already."""
    if quarters % 2 and "tendon_offsets" not in cells:
        raise InputError("some of its columns are turned by 90°, so give its tendon_offsets too.")
    own = [cells.get(name, "") for name in ("tendon_depths", "tendon_offsets")]
    depths, offsets = own[::-1] if quarters % 2 else own
    D = float(column.get("D") or 0)

    def mirrored(places: str, size: float) -> str:
        return " ".join(f"{size - place:g}" for place in parse_lengths(places)) if places else ""

    return {
        "tendon_depths": mirrored(depths, D) if quarters in (1, 2) else depths,
        "tendon_offsets": mirrored(offsets, float(column.get("b") or D)) if quarters in (2, 3) else offsets,
    }
