"""A member's trilinear skeleton in double curvature: elastic to Mc, cracked to My, then level. N and mm.

It is made of the parts that a frame's members are made of, so the table and the push agree.
"""

from dataclasses import dataclass, replace

import numpy as np

from ...notes import Note, note
from ...numerics import Array
from ...sections import Section
from ...sections.beam import Beam
from ...strength.beam import beam_moment
from ...strength.column import Strength
from ...strength.shear.caps import Cap
from ..structure.section_strengths import beam_end
from ..structure.stiffness import CrackTerms, rigidities


@dataclass(frozen=True, eq=False)
class Branch:
    """The skeleton for one sign of moment, at each axial force. Moments are positive, and NaN is no value."""

    terms: CrackTerms  # of the section turned so that this moment is positive
    Mc: Array
    My: Array
    alpha_y: Array


@dataclass(frozen=True, eq=False)
class Skeleton:
    section: Section  # with the clear length as its h0
    N: Array
    branches: dict[int, Branch]  # by sign
    K0: float  # 6EI/L
    Qsu: Array
    cap: Cap | None
    notes: list[Note]
    beam: Beam | None = None


def column_skeleton(strength: Strength, N: Array) -> Skeleton:
    section = strength.section
    branches = {sign: _branch(section.facing(sign), N, strength.curve.branch(sign)(N), beam=False) for sign in (1, -1)}
    notes = [each for each in strength.notes(used_at=N) if each.key != "no_height"] + _notes(section, N, branches)
    if not strength.curve.positive.covers(N).all():
        notes.append(note("out_of_range", section.name))
    return Skeleton(section, N, branches, _K0(section), strength.Qsu(N), strength.cap, notes)


def beam_skeleton(beam: Beam, clear_span: float | None, shear: str) -> Skeleton:
    """A beam's skeleton, at N = 0. A positive moment sags it."""
    beam = beam.at_faces()
    section, N = replace(beam.section, h0=clear_span), np.zeros(1)
    branches = {
        sign: _branch(section.facing(sign), N, np.array([beam_moment(beam, section, sign)]), beam=True)
        for sign in (1, -1)
    }
    notes, cap, Qsu = _notes(section, N, branches), None, np.array([beam.Qsu or np.nan])
    if clear_span:
        end = beam_end(beam, clear_span, shear, overstrength=1.0)
        notes, cap = notes + list(end.notes), end.cap
        Qsu = cap.curve.at(N) if cap else np.full(1, np.nan)
    if beam.slab and beam.slab.t:
        notes.append(note("skeleton_without_slab", section.name))
    return Skeleton(section, N, branches, beam.stiffness * _K0(section), Qsu, cap, notes, beam)


def _branch(side: Section, N: Array, Mu: Array, beam: bool) -> Branch:
    terms, My = CrackTerms.of(side, beam), np.where(Mu > 0, Mu, np.nan)
    if side.kind == "CFT":  # the tube keeps it stiff until it yields
        return Branch(terms, Mc=My, My=My, alpha_y=np.where(Mu > 0, 1.0, np.nan))
    alpha_y = terms.alpha_y(N, My) if side.h0 else np.nan
    return Branch(terms, Mc=terms.Mc(N, My), My=My, alpha_y=np.where(Mu > 0, alpha_y, np.nan))


def _K0(section: Section) -> float:
    _, EI = rigidities(section)
    return 6 * EI / section.h0 if section.h0 else np.nan


def _notes(section: Section, N: Array, branches: dict[int, Branch]) -> list[Note]:
    keys = []
    if section.h0 is None:
        keys.append("skeleton_without_length")
    if section.kind == "CFT":
        keys.append("skeleton_of_tube")
    elif any((np.abs(each.Mc - each.terms.unbounded_Mc(N)) > 0).any() for each in branches.values()):
        keys.append("Mc_bounded")
    if section.kind in ("PC", "PCaPC", "SRC"):
        keys.append("alpha_by_analogy")
    return [note(key, section.name) for key in keys]
