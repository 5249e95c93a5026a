"""The tendons that a side table adds to the schedules, since ST-Bridge holds none."""

from pushover_mn.errors import InputError

from ...files.tables import Table
from ...files.text import folded, nearest
from ...inputs.schedules.notation import parse_lengths
from ...inputs.schedules.sources import named_faults
from .marks import ImportedSchedules
from .materials import Cells


def add_tendons(schedules: ImportedSchedules, table: Table) -> None:
    """A row of the table names a mark (2C1), or a section on every floor (C1). Its axes are the section's own."""
    given = {}
    known = {folded(name) for names in schedules.names.values() for name in names}
    for row in table.rows:
        if row.cells and folded(row.name) not in known:
            row.fault("name", "is not a mark in the model. The nearest is {nearest}.", nearest=nearest(row.name, known))
        if folded(row.name) in given:
            row.fault("name", "is repeated. Give each mark once.")
        if row.cells:
            cells = {name: row.read(name, str) or "" for name in row.cells}
            numbers = {"prestress": (0, 1), "effective": (0.01, 1), "Ep": (1e5, 3e5)}
            cells |= {name: str(row.number(name, *bounds)) for name, bounds in numbers.items() if name in row}
            given[folded(row.name)] = {"kind": "PC"} | cells
    table.raise_problems()
    for mark, scheduled in (schedules.columns | schedules.beams).items():
        name = next((name for name in map(folded, schedules.names[mark]) if name in given), None)
        cells = dict(given[name]) if name else {}
        if cells and mark in schedules.turned and name != folded(mark):
            with named_faults(name):
                cells |= _turned_tendons(cells, scheduled, schedules.turned[mark])
            schedules.context.note("stb_tendons_turned", mark, 90 * schedules.turned[mark])
        if mark in schedules.beams:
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
