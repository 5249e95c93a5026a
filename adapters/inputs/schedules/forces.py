"""A table of member forces from another program. A force that is missed would pass a check, so gaps are refused."""

import re
from dataclasses import dataclass

import pandas as pd

from pushover_mn.errors import InputError, Message, joined
from pushover_mn.notes import Note, note
from pushover_mn.sections import Section

from ...files.tables import Row, Table
from .marks import Marks
from .sources import TableSource, table_of
from .table_schemas import FORCES

COMPONENTS = {"N_kN": 1e3, "Mx_kNm": 1e6, "My_kNm": 1e6, "Qx_kN": 1e3, "Qy_kN": 1e3}  # to N and N·mm
_MOMENTS, _SHEARS = ("Mx_kNm", "My_kNm"), ("Qx_kN", "Qy_kN")
# Headers over numbers that are plainly no forces.
_LABELS = re.compile(
    r"(no|id|member|elem|ele|node|end|step|stor|floor|fl$|level|line|row|frame|station|comb|load|lc)|.*ratio|"
    r".*(番号|階|層|部材|節点|位置|通り|ステップ|検定比)",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class ForceTable:
    table: pd.DataFrame  # column, case and the components, in kN and kN·m
    has_shears: bool
    notes: list[Note]


def read_forces(source: TableSource, marks: Marks[Section], with_shear: bool) -> ForceTable:
    table = table_of(source, FORCES)
    records = [_record(row, number, marks, with_shear) for number, row in enumerate(table.rows, 1)]
    table.raise_problems()
    forces = pd.DataFrame(records)
    given = {name for name in COMPONENTS if any(name in row for row in table.rows)}
    acting = {name for name in given if forces[name].any()}
    notes = table.notes + [note("blank_forces", name) for name in COMPONENTS if name not in given]
    notes += [note("blank_cells", name) for name in COMPONENTS if _has_gaps(table, name)]
    problems = _missing(table, _MOMENTS, _SHEARS, given, acting)
    if with_shear:
        problems += _missing(table, _SHEARS, _MOMENTS, given, acting)
    if problems:
        raise InputError(*dict.fromkeys(problems))
    if given.isdisjoint(_MOMENTS):
        notes.append(note("no_moments"))
    if given.isdisjoint(_SHEARS) and with_shear:
        notes.append(note("no_shears"))
    return ForceTable(forces, not given.isdisjoint(_SHEARS), notes)


def _has_gaps(table: Table, name: str) -> bool:
    return len({name in row for row in table.rows}) > 1


def _missing(
    table: Table, wanted: tuple[str, str], partners: tuple[str, str], given: set[str], acting: set[str]
) -> list[str]:
    """A table may leave out all moments or all shears, but not one axis' alone, nor beside numbers that may be them."""
    if given.isdisjoint(wanted):
        return [
            Message(
                "{source}: has no {wanted}, and the numbers under '{header}' would go unchecked. "
                "Rename that column if it is a force, or else remove it.",
                source=table.source,
                wanted=joined(" or ", wanted),
                header=header,
            )
            for header, has_numbers in table.unknown.items()
            if has_numbers and not _LABELS.match(header)
        ]
    return [
        Message(
            "{source}: has {partner} and no {name}, which would go unchecked. Add {name}, with 0 for none.",
            source=table.source,
            partner=partner,
            name=name,
        )
        for name, partner in zip(wanted, partners)
        if partner in acting and name not in given
    ]


def _record(row: Row, number: int, marks: Marks[Section], with_shear: bool) -> dict[str, object]:
    """The row's forces. Empty where the row names no column of the schedule, which is a fault."""
    values = {name: row.number(name, -1e9, 1e9, needed="0" if name == "N_kN" else "") or 0.0 for name in COMPONENTS}
    section = row.read("column", marks.find)
    if section is None:
        return {}
    for name in ("My_kNm", "Qy_kN"):
        if values[name] and "Y" not in section.axes:
            row.fault(name, "needs the Y axis, but the schedule gives this column's steel by depth alone. Add offsets.")
    if with_shear and section.h0 is None and any(values[name] for name in _SHEARS):
        row.fault("Qx_kN", "cannot be checked without the column's h0. Give h0 in the schedule, or use shear none.")
    return {"column": section.name, "case": row.read("case", str) or str(number), **values}
