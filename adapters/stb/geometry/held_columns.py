"""Concrete that is only weighed, yet holds a column: it shortens the column, or bends it. Lengths are in mm."""

from pushover_mn.model.takedown.plan_lines import PlanLine

from ..sections.sizes import parapet_size
from .members import Girder, StbColumn, column_index, girder_index, material
from .modelled import ModelledMembers

_LEAST_SHORTENING = 300.0  # of a column's clear height


def note_held_columns(survey: ModelledMembers) -> None:
    columns = _Columns(survey)
    _note_parapets(survey, columns)
    _note_secondary_beams(survey, columns)
    _note_inclined_beams(survey, columns)


class _Columns:
    def __init__(self, survey: ModelledMembers) -> None:
        self.index = column_index([column for storey in survey.columns for column in storey])
        self._girders = [girder_index(survey.modelled_on(level)) for level in range(survey.site.top + 1)]

    def are_shortened_by(self, line: PlanLine, bottom: float, top: float) -> bool:
        """Whether something on this line in plan, between these heights, meets a column within its clear height."""
        return any(self._is_within(column, bottom, top) for column in self.index.near(line))

    def _is_within(self, column: StbColumn, bottom: float, top: float) -> bool:
        under, over = (self._girders[column.storey + step].near(column.at) for step in (0, 1))
        foot = max((each.top for each in under), default=column.bottom)
        head = min((each.soffit for each in over), default=column.top)
        return top > foot + _LEAST_SHORTENING and bottom < head - _LEAST_SHORTENING

    def are_joined_by(self, beam: Girder) -> bool:
        """Whether it runs from column to column, and is not pinned to both."""
        held = (any(each.storey == beam.level - 1 for each in self.index.near(end)) for end in beam.line.ends)
        return all(held) and not all(beam.pins)


def _note_parapets(survey: ModelledMembers, columns: _Columns) -> None:
    for member in survey.context.root.find_all("parapet"):
        start, end = survey.site.ends(member)
        foot = max(start.z, end.z) + member.number("level")
        height = parapet_size(survey.members.section(member, "parapet")).height
        if columns.are_shortened_by(PlanLine(start.at, end.at), foot, foot + height):
            survey.context.note("stb_parapets", member.name)


def _note_secondary_beams(survey: ModelledMembers, columns: _Columns) -> None:
    for beam in survey.members.girders:
        if not beam.is_secondary or material(beam.node) == "S":
            continue
        if columns.are_joined_by(beam) or columns.are_shortened_by(beam.line, beam.soffit, beam.top):
            survey.context.note("stb_beams_on_columns", beam.node.name)


def _note_inclined_beams(survey: ModelledMembers, columns: _Columns) -> None:
    """Beams such as a stair's, which runs from a floor to a landing or to the next floor."""
    for member in (each for each in survey.members.strays if each.tag == "stbbeam" and material(each) != "S"):
        if any(columns.are_shortened_by(PlanLine(end.at, end.at), end.z, end.z) for end in survey.site.ends(member)):
            survey.context.note("stb_beams_on_columns", member.name)
