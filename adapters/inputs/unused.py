"""Cells and rows of a schedule that are filled in, but that nothing reads."""

from collections.abc import Iterable

from pushover_mn.model.building import Building
from pushover_mn.notes import Note, note
from pushover_mn.sections.beam import Beam

from ..files.tables import Row

_BARS = ("bars", "top_bars", "bottom_bars")
# A field serves only where the row has one of these.
_SERVES = {
    "bar_grade": _BARS,
    "Es": (*_BARS, "steel"),
    "hoop_grade": ("hoops", "hoops_y"),
    **dict.fromkeys(["tendon_offsets", "prestress", "effective", "Ep"], ("tendons",)),
    **dict.fromkeys(["steel_grade", "steel_axis", "filled", "pipe_shear"], ("steel",)),
}


def note_unused_fields(row: Row, is_round: bool) -> None:
    unused = [name for name, served in _SERVES.items() if not any(each in row for each in served)]
    placed_by_dt = any(name in row and ":" not in row.cells[name] for name in _BARS)
    if not placed_by_dt:
        unused.append("dt")
    if not placed_by_dt or is_round:
        unused.append("bars_per_face")
    for name in unused:
        if name in row:
            row.note("unused_field", name)


def unused_marks(building: Building, columns: Iterable[str], beams: Iterable[str], walls: Iterable[str]) -> list[Note]:
    """The rows of each schedule that no member takes."""
    sections = [mark for frame in building.frames for row in frame.columns for mark in row]
    girders = [mark for frame in building.frames for row in frame.beams for mark in row]
    panels = []
    if building.layout:
        sections = [placed.mark for placed in building.layout.columns]
        girders = [placed.mark for placed in building.layout.beams]
        panels = [placed.mark for placed in building.layout.walls]
    schedules = (
        (columns, {mark.name for mark in sections if mark}),
        (beams, {part.section.name for mark in girders if mark for part in _parts(mark)}),
        (walls, {mark.name for mark in panels if mark}),
    )
    return [note("unused_mark", name) for names, used in schedules for name in names if name not in used]


def _parts(beam: Beam) -> list[Beam]:
    return [part for part in (beam, beam.middle, beam.right) if part]
