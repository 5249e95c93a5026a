"""Cells and rows of a schedule that are filled in, but that nothing reads."""

from collections.abc import Iterable

from pushover_mn.model.building import Building
from pushover_mn.notes import Note, note
from pushover_mn.sections.beam import Beam

from ..files.tables import Row


def note_unused_fields(row: Row, read_later: Iterable[str] = ()) -> None:
    """Call once the row is read. Its readers consult a field only where it applies, so the rest are unused."""
    for name in row.cells:
        if name not in row.consulted and name not in read_later:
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
