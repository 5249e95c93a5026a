"""Members grouped by their sections, and their forces where the checks look. N and mm.

Every array of forces has the axes case, member and place.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from ....model.members.attached_walls import flanked_beam
from ....model.members.beam_sections import END_SHARE
from ....model.structure.beam_moments import BeamMoments
from ....model.structure.section_strengths import SectionStrengths, beam_end
from ....model.structure.structure import END, START, Basic, Member, Structure, X, moment_of
from ....model.takedown.unit_weights import KINDS
from ....numerics import Array, Index
from ....sections import Section
from ....sections.beam import Beam
from ...stations import Stations
from .combinations import Case

COLUMN_PLACES = ("bottom", "top")


@dataclass(frozen=True, eq=False)
class CaseForces:
    """The forces of several load cases, side by side."""

    names: list[str]
    basic: Array  # by case, member and basic force
    w: Array  # by case and member
    uneven: Array  # by case, member and kind of load

    @classmethod
    def of(cls, cases: Sequence[Case]) -> "CaseForces":
        return cls(
            names=[case.name for case in cases],
            basic=np.array([case.basic for case in cases]),
            w=np.array([case.w for case in cases]),
            uneven=np.array([np.broadcast_to(case.uneven, (len(case.w), KINDS)) for case in cases]),
        )


class Spans:
    """The forces along a structure's beams."""

    def __init__(self, structure: Structure) -> None:
        self.arrays, self.uneven = structure.arrays, structure.uneven
        self.shear_spans = cache(self._shear_spans)

    def moments(self, stack: CaseForces, members: Index) -> BeamMoments:
        basic = stack.basic[:, members, :, None]
        return BeamMoments(
            left=basic[:, :, Basic.MX_START],
            right=basic[:, :, Basic.MX_END],
            w=stack.w[:, members, None],
            length=self.arrays.length[members, X, None],
            uneven=self.uneven.under(stack.uneven[:, members], members),
        )

    def _shear_spans(self, stack: CaseForces) -> Array:
        """M/Q by case and member: the largest M of its whole span, however divided, over the largest Q."""
        beams = np.flatnonzero(self.arrays.is_beam)
        moments = self.moments(stack, beams)
        length = self.arrays.length[beams, X, None]
        x = moments.places_within(np.zeros(length.shape), length)
        M, Q = np.zeros((2, *stack.w.T.shape))  # by member and case
        for largest, values in ((M, moments.M(x)), (Q, moments.Q(x))):
            np.maximum.at(largest, self.arrays.span_first[beams], np.abs(values).max(axis=-1).T)
        return shear_span(M.T[..., None], Q.T[..., None])[:, self.arrays.span_first]


@dataclass(frozen=True, eq=False)
class Stretches:
    """Parts of beams that have one section, and lie alike in their beams."""

    spans: Spans
    end: SectionStrengths
    section: Section  # without overstrength
    end_places: tuple[str, str]
    members: Index
    start: Array  # these two by member, with an axis for the place
    stop: Array

    @property
    def places(self) -> tuple[str, ...]:
        """The names of ``BeamMoments.places_within``."""
        peaks = ("span", "span", "span") if self.spans.uneven.present[self.members].any() else ("span",)
        return (*self.end_places, *peaks)

    def moments(self, stack: CaseForces) -> BeamMoments:
        return self.spans.moments(stack, self.members)

    def M_Q(self, stack: CaseForces) -> Array:
        return self.spans.shear_spans(stack)[:, self.members]


@dataclass(frozen=True, eq=False)
class Columns:
    """Columns with one section and the same strengths. Each tuple has an entry for each of their planes."""

    ends: tuple[SectionStrengths, ...]
    sections: tuple[Section, ...]  # without overstrength, and turned so that the plane is their X
    members: Index
    length: Array  # by member and plane

    def N(self, stack: CaseForces) -> Array:
        return stack.basic[:, self.members, Basic.N, None]

    def M(self, stack: CaseForces, plane: int) -> Array:
        return stack.basic[:, self.members, moment_of(plane, START) : moment_of(plane, END) + 1]

    def Q(self, stack: CaseForces, plane: int) -> Array:
        return np.abs(np.diff(self.M(stack, plane))) / self.length[:, plane, None]


def is_prestressed(section: Section) -> bool:
    return section.kind in ("PC", "PCaPC")


def shear_span(M: Array, Q: Array) -> Array:
    """M/Q with the largest of each over the places."""
    return np.asarray(np.abs(M).max(axis=-1, keepdims=True) / np.maximum(np.abs(Q).max(axis=-1, keepdims=True), 1.0))


def nominal(section: Section, structure: Structure) -> Section:
    return section.overstrong(1 / structure.analysis.overstrength)


def beam_stretches(stations: Stations) -> list[Stretches]:
    """The beams' stations in groups, and the stretches beyond their stated cutoffs."""
    structure = stations.structure
    groups = defaultdict[tuple[SectionStrengths, str, str], list[tuple[int, float, float]]](list)
    with_midspan_bars: dict[SectionStrengths, SectionStrengths] = {}
    for row in np.flatnonzero(~stations.in_column).tolist():
        k, end, start, stop = int(stations.member[row]), stations.ends[row], stations.start[row], stations.stop[row]
        own = stations.of_member[k]
        groups[end, "left" if row == own[0] else "span", "right" if row == own[-1] else "span"].append((k, start, stop))
        for middle, near, far in _beyond_cutoffs(structure.members[k], end.section, start, stop):
            if end not in with_midspan_bars:
                with_midspan_bars[end] = _with_midspan_bars(end, middle, structure)
            groups[with_midspan_bars[end], "span", "span"].append((k, near, far))
    spans, found = Spans(structure), []
    for (end, first, last), rows in groups.items():
        members, starts, stops = (np.array(values) for values in zip(*rows))
        section = nominal(end.section, structure)
        found.append(Stretches(spans, end, section, (first, last), members, starts[:, None], stops[:, None]))
    return found


def _beyond_cutoffs(member: Member, section: Section, first: float, last: float) -> Iterator[tuple[Beam, float, float]]:
    """The lengths between a stated cutoff and the quarter point: the midspan mark, start and stop of each."""
    laid, cutoff = member.laid, section.details.cutoff
    if laid is None or laid.beam.middle is None or cutoff is None or laid.beam.section.kind == "PCaPC":
        return
    quarter = END_SHARE * laid.length
    for near, far in ((cutoff, quarter), (laid.length - quarter, laid.length - cutoff)):
        start, stop = max(near - laid.offset, first), min(far - laid.offset, last)
        if stop - start > 1.0:
            yield laid.beam.middle, start, stop


def _with_midspan_bars(end: SectionStrengths, middle: Beam, structure: Structure) -> SectionStrengths:
    own, analysis = nominal(end.section, structure), structure.analysis
    mark = replace(middle, section=replace(middle.section, tendons=own.tendons, hoops=own.hoops))
    assert own.h0 is not None
    return flanked_beam(beam_end(mark, own.h0, analysis.shear, analysis.overstrength, end.flange), end.flanks)


def column_groups(stations: Stations) -> list[Columns]:
    structure, groups = stations.structure, dict[tuple[SectionStrengths, ...], list[int]]()
    for k, rows in stations.of_member.items():
        if structure.members[k].is_column:
            groups.setdefault(tuple(stations.ends[row] for row in rows), []).append(k)
    return [
        Columns(
            ends=ends,
            sections=tuple(nominal(end.section, structure) for end in ends),
            members=np.array(members),
            length=structure.arrays.length[members],
        )
        for ends, members in groups.items()
    ]
