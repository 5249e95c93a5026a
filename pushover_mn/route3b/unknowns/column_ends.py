"""Columns whose head and foot differ. The model has the lesser end throughout, so the other is tried too [ours].

The lesser end bounds Qu from below. The other end's bars with the lesser hoops bound the shear from above.
"""

from collections.abc import Iterable
from dataclasses import replace

from ...model.definition.building import Building
from ...notes import Note, note
from ...sections import Hoops, Section

ENDS_DIFFER = "column_ends_differ"  # the key of the open item on such a column


def with_stronger_ends(building: Building) -> Building:
    frames = (
        replace(each, columns=tuple(tuple(map(_stronger, row)) for row in each.columns)) for each in building.frames
    )
    layout = building.layout
    if layout:
        layout = replace(layout, columns=tuple(replace(each, mark=_stronger(each.mark)) for each in layout.columns))
    return replace(building, frames=tuple(frames), layout=layout)


def _stronger(column: Section | None) -> Section | None:
    if column is None or column.other_end is None:
        return column
    other = column.other_end
    hoops, hoops_y = min(column.hoops, other.hoops, key=_force), min(column.hoops_y, other.hoops_y, key=_force)
    return replace(other, name=column.name, h0=column.h0, hoops=hoops, hoops_y=hoops_y)


def _force(hoops: Hoops | None) -> float:
    return hoops.area * hoops.fy / hoops.pitch if hoops else 0.0


def settled(notes: Iterable[Note]) -> list[Note]:
    """The notes, once the building has passed with each end."""
    return [note("column_ends_pass", each.subject, *each.values) if each.key == ENDS_DIFFER else each for each in notes]
