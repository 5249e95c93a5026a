"""Schedules read into members that can be compared with those of a plain twin."""

from dataclasses import replace

import fuzz
from pushover_mn.notes import Weight
from pushover_mn.sections.beam import Beam
from pushover_mn_adapters.files.tables import read_table, table_from_records

C1 = {
    "name": "C1",
    "kind": "RC",
    "D": 600,
    "b": 900,
    "Fc": 30,
    "bars": "12-D25",
    "dt": 70,
    "hoops": "4-D13@100",
    "h0": 3000,
}
G1 = {"name": "G1", "b": 400, "D": 700, "Fc": 30, "dt": 65, "top_bars": "4-D25", "bottom_bars": "3-D25"}


def bare(member):
    """Without the record of how it was typed."""
    if isinstance(member, Beam):
        return replace(member, section=bare(member.section), middle=bare(member.middle), right=bare(member.right))
    return member and replace(member, notes=(), given=())


def read(source, kind="columns"):
    """The members, and every note."""
    schema, members_of = fuzz.READERS[kind]
    table = table_from_records(source, schema) if isinstance(source, list) else read_table(source, schema)
    members = members_of(table)
    notes = [each for member in members.values() for each in getattr(member, "section", member).notes]
    return {name: bare(member) for name, member in members.items()}, table.notes + notes


def said(notes, weight=Weight.WARNING):
    return {each.key: each.values for each in notes if each.weight is weight}
