"""A digest of all that a case's result depends on, under which a study keeps that result."""

import hashlib
from dataclasses import replace
from typing import Any

from pushover_mn import __version__
from pushover_mn.model.definition.building import Building
from pushover_mn.notes import Weight


def digest(building: Building) -> str:
    """The title, the rows' numbers and the notes that cannot change a verdict are left out."""
    marks: dict[int, tuple[int, object]] = {}

    def number(mark: object) -> int:
        """Each mark is spelt out once, however many members have it."""
        return marks.setdefault(id(mark), (len(marks), mark))[0]

    members: list[Any] = []
    for frame in building.frames:
        members.append(replace(frame, columns=(), beams=()))
        members += [list(map(number, row)) for row in frame.columns + frame.beams]
    if layout := building.layout:
        placements: list[Any] = [*layout.columns, *layout.beams, *layout.walls, *layout.slabs, *layout.secondary]
        members += [replace(placed, mark=number(placed.mark), source="") for placed in placements]
        members += [replace(support, source="") for support in layout.supports]
        members += [replace(load, source="") for load in layout.loads]
        members += [*layout.grid, *layout.unsupported]
    open_notes = tuple(each for each in building.notes if each.weight is Weight.OPEN)
    rest = replace(building, frames=(), layout=None, notes=open_notes, title="")
    return hashlib.sha256(repr((__version__, rest, members, list(marks.values()))).encode()).hexdigest()[:32]
