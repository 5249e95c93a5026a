"""``tendons``: the force along each beam's cables."""

from __future__ import annotations

import os
from pathlib import Path

import numpy as np
import pandas as pd

from pushover_mn.errors import InputError
from pushover_mn.model.assembly import assemble
from pushover_mn.model.members.prestress import whole_force
from pushover_mn.model.structure.structure import START, Member, X
from pushover_mn.route3b.checks.elastic.cable_limits import overstress_notes

from ..inputs.building.frame_file import building_of, read_project
from ..inputs.building.workbook.cells import cells_named
from ..inputs.schedules.sources import named_faults
from .tables import Columns, joined, with_notes

_TENTHS = np.linspace(0.0, 1.0, 11)


def tendons(building: str | os.PathLike[str]) -> pd.DataFrame:
    """The whole force of each beam's cables, once anchored and in service, at each span's ends and tenths.

    ``x_mm`` runs from the ``from`` end of the beam's layout row. ``elongation_mm`` stands at each jack.
    """
    path = Path(building)
    project = read_project(path)
    read = building_of(project)
    with named_faults(path), cells_named(project.cells):
        structures = [assemble(read, axis) for axis in ([None] if read.in_space else [*read.axes])]
    rows = [
        (k, beam.laid.span.row, min(rows["x_mm"]), rows)
        for k, structure in enumerate(structures)
        for beam in structure.members
        if beam.laid and beam.laid.span and len((rows := _rows(beam))["x_mm"])
    ]
    if not rows:
        raise InputError(
            "{path}: has no beam with tendons. Give tendons in the beam schedule, and place that mark.", path=path
        )
    marks = {beam.mark for structure in structures for beam in structure.members if beam.laid and beam.laid.span}
    notes = [each for structure in structures for each in structure.notes if each.subject in marks]
    notes += [each for structure in structures for each in overstress_notes(structure.members, read.check_settings)]
    return with_notes(joined([each[-1] for each in sorted(rows, key=lambda each: each[:-1])]), dict.fromkeys(notes))


def _rows(beam: Member) -> Columns:
    """The tenths of its span that fall on one beam, in the order of x."""
    laid, bending = beam.laid, beam.planes[X]
    assert laid is not None and laid.span is not None
    span, start = laid.span, laid.offset - bending.zones[START]
    first, last = span.share_at(np.array([start, start + bending.length + sum(bending.zones)]))
    shares = _TENTHS[(first - 1e-6 <= _TENTHS) & (last + 1e-6 >= _TENTHS)]
    shares = shares[np.argsort(span.along_row(shares))]
    x = span.along_row(shares).round(3)
    return {
        "member": [beam.name] * len(x),
        "x_mm": x,
        "P_transfer_kN": whole_force(laid, shares, at_transfer=True) / 1e3,
        "P_effective_kN": whole_force(laid, shares, at_transfer=False) / 1e3,
        "mark": [beam.mark] * len(x),
        "elongation_mm": np.array([span.elongation_at(each) or np.nan for each in x]),
    }
