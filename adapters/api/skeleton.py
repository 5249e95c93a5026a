"""``skeleton``: the cracking moment, yield moment and yield stiffness of columns and beams."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pushover_mn.errors import InputError
from pushover_mn.model.members.skeleton import Skeleton, beam_skeleton, column_skeleton
from pushover_mn.notes import Note, note
from pushover_mn.sections import Section
from pushover_mn.sections.beam import Beam
from pushover_mn.strength.column import Strength, require_shear_method
from pushover_mn.strength.shear.methods import DEFAULT_SHEAR

from ..inputs.schedules.members import members_of
from ..inputs.schedules.sources import Schedule, along_axes, for_each, in_range
from .tables import Columns, axial_forces, joined, with_notes


def skeleton(
    schedule: Schedule,
    axial: ArrayLike | None = None,
    *,
    span: float | None = None,
    axis: str | None = None,
    shear: str = DEFAULT_SHEAR,
    members: str | None = None,
) -> pd.DataFrame:
    """The trilinear skeleton of each column at each long-term axial force in kN (0 if none is given), or of each beam.

    ``span`` is the clear length in mm: of every beam, and of a column without h0. ``members`` is "columns" or "beams",
    for a schedule whose fields do not tell.
    """
    return skeleton_table(*skeletons(schedule, axial, span=span, axis=axis, shear=shear, members=members))


def skeletons(
    schedule: Schedule, axial: ArrayLike | None, span: float | None, axis: str | None, shear: str, members: str | None
) -> tuple[list[tuple[str, Skeleton]], list[Note]]:
    """Each skeleton with its axis, and the notes."""
    require_shear_method(shear)
    span = None if span is None else in_range("span", span, 50, 100_000, "mm")
    read = members_of(schedule, members)
    notes, N = read.notes, axial_forces(0 if axial is None else axial, len(read.columns))
    if read.columns and axial is None:
        notes.append(note("skeleton_at_no_axial_force"))
    if read.beams and N.any():
        notes.append(note("axial_unused_by_beams"))
    if read.beams and not read.columns and axis == "Y":
        raise InputError("axis: a beam bends in its own plane alone, which is X. Leave the axis out.")

    def of_column(pair: tuple[str, Section]) -> tuple[str, Skeleton]:
        name, section = pair
        if span and section.h0 not in (None, span):
            notes.append(note("span_unused", section.name))
        return name, column_skeleton(Strength(replace(section, h0=section.h0 or span), shear=shear), N)

    def of_beam(beam: Beam) -> tuple[str, Skeleton]:
        if span and beam.section.h0 not in (None, span):
            notes.append(note("span_replaces_h0", beam.section.name))
        return "X", beam_skeleton(beam, span or beam.section.h0, shear)

    found = for_each(along_axes(read.columns, axis, notes), of_column) + for_each(read.beams, of_beam)
    return found, notes + [each for _, member in found for each in member.notes]


def skeleton_table(found: list[tuple[str, Skeleton]], notes: list[Note]) -> pd.DataFrame:
    return with_notes(joined([_rows(axis, member, sign) for axis, member in found for sign in (1, -1)]), notes)


def _rows(axis: str, member: Skeleton, sign: int) -> Columns:
    branch, count = member.branches[sign], len(member.N)
    if member.beam and member.beam.Qsu:
        formula = np.full(count, "stated")
    else:
        formula = member.cap.governing(member.N) if member.cap else np.full(count, "")
    return {
        "member": [member.section.name] * count,
        "axis": [axis] * count,
        "sign": ["+" if sign > 0 else "-"] * count,
        "N_kN": member.N / 1e3,
        "Mc_kNm": sign * branch.Mc / 1e6,
        "My_kNm": sign * branch.My / 1e6,
        "alpha_y": branch.alpha_y,
        "Qsu_kN": member.Qsu / 1e3,
        "Qsu_by": np.where(np.isnan(member.Qsu), "", formula),
        "theta_c": sign * branch.Mc / member.K0,
        "theta_y": sign * branch.My / (branch.alpha_y * member.K0),
    }
