"""A schedule that may be of columns or of beams, or a workbook with a sheet of each."""

import contextlib
from dataclasses import dataclass

from pushover_mn.errors import InputError
from pushover_mn.notes import Note
from pushover_mn.sections import Section
from pushover_mn.sections.beam import Beam

from ...files.drawn.labels import label_of
from ...files.headers import TableSchema
from ...files.tables import Table
from .schedules import beams_of
from .sources import Schedule, sections_of, table_of
from .table_schemas import BEAMS, COLUMNS


@dataclass(frozen=True)
class MemberSchedule:
    columns: list[Section]
    beams: list[Beam]
    notes: list[Note]


def members_of(schedule: Schedule, members: str | None) -> MemberSchedule:
    """``members`` is "columns" or "beams". Left out, a table is of beams if it fills a field that only beams have."""
    if members not in (None, "columns", "beams"):
        raise InputError("Unknown members '{members}'. Use columns or beams.", members=members)
    if members == "beams":
        return _with_beams(table_of(schedule, BEAMS))
    if members == "columns":
        return _with_columns(schedule)
    as_columns, as_beams = _table_if_any(schedule, COLUMNS), _table_if_any(schedule, BEAMS)
    if as_beams is None and as_columns and _has_beam_headers(as_columns):
        as_beams = table_of(schedule, BEAMS)  # which raises the fault that it has as a beam schedule
    if as_beams is None or all(BEAMS.marks.isdisjoint(row.cells) for row in as_beams.rows):
        return _with_columns(schedule)
    beams = _with_beams(as_beams)
    if as_columns is None or as_columns.source in (as_beams.source, COLUMNS.title):  # the same table
        return beams
    columns = _with_columns(schedule)  # from another sheet
    return MemberSchedule(columns.columns, beams.beams, columns.notes + beams.notes)


def _table_if_any(schedule: Schedule, layout: TableSchema) -> Table | None:
    with contextlib.suppress(InputError):
        return table_of(schedule, layout)
    return None


def _has_beam_headers(table: Table) -> bool:
    """Whether a table that was read as columns has headers that only beams know."""
    return any(label_of(header, BEAMS).field for header in table.unknown)


def _with_columns(schedule: Schedule) -> MemberSchedule:
    columns, notes = sections_of(schedule)
    return MemberSchedule(columns, [], notes)


def _with_beams(table: Table) -> MemberSchedule:
    beams = list(beams_of(table).values())
    return MemberSchedule([], beams, table.notes + [each for beam in beams for each in beam.section.notes])
