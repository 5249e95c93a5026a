"""Partly slit walls, for which no rule is known. They are analysed both whole and cut free [ours]."""

from collections.abc import Iterable
from dataclasses import replace

from ...model.definition.building import Building
from ...model.structure.structure import Structure
from ...notes import Note, note
from ...sections.wall import Wall

PARTLY_SLIT = "wall_partly_slit"


def partly_slit_marks(structures: Iterable[Structure]) -> frozenset[str]:
    return frozenset(
        bay.wall.name
        for structure in structures
        for bay in structure.walls
        if note(PARTLY_SLIT, bay.name) in structure.notes
    )


def cut_free(building: Building, marks: frozenset[str]) -> Building:
    """The building with the walls of these marks as weight alone."""
    assert building.layout is not None
    rows = building.layout.walls
    cut = {row.mark.name: _slit_on_three_sides(row.mark) for row in rows if row.mark and row.mark.name in marks}
    walls = tuple(replace(row, mark=cut.get(row.mark.name, row.mark)) if row.mark else row for row in rows)
    return replace(building, layout=replace(building.layout, walls=walls))


def _slit_on_three_sides(wall: Wall) -> Wall:
    return replace(wall, slits=("left", "right", "top" if "top" in wall.slits else "bottom"))


def both_pass(notes: list[Note]) -> list[Note]:
    return [replace(each, key="wall_slit_bounded") if each.key == PARTLY_SLIT else each for each in notes]


def cut_free_governs(notes: list[Note]) -> list[Note]:
    return [replace(each, key="wall_slit_governs") for each in notes if each.key == PARTLY_SLIT]
