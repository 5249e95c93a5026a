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
from ....model.structure.member_plane import Part
from ....model.structure.section_strengths import SectionStrengths, beam_end
from ....model.structure.structure import END, START, Basic, Member, Role, Structure, X, moment_of
from ....numerics import Array, Index
from ....sections import Section
from ....sections.beam import Beam
from ....solver.uneven_loads import STATIONS, UnevenLoads
from .combinations import Case

_SEARCH = np.linspace(0, 1, 33)  # along a stretch, for the peaks under an uneven load
COLUMN_PLACES = ("bottom", "top")


@dataclass(frozen=True, eq=False)
class CaseForces:
    """Cases side by side."""

    names: list[str]
    basic: Array  # by case, member and basic force
    w: Array  # by case and member
    uneven: Array  # the part of w that lies as the member's load profile says

    @classmethod
    def of(cls, cases: Sequence[Case]) -> "CaseForces":
        return cls(
            names=[case.name for case in cases],
            basic=np.array([case.basic for case in cases]),
            w=np.array([case.w for case in cases]),
            uneven=np.array([np.broadcast_to(case.uneven, case.w.shape) for case in cases]),
        )


@dataclass(frozen=True, eq=False)
class Unevenness:
    """What the profiles of some beams' loads add between their hinges."""

    w: Array
    M: Array  # by member and station, for w = 1
    Q: Array

    def at(self, table: Array, share: Array) -> Array:
        """At a share of each beam's length."""
        station, rows = share * (STATIONS - 1), np.arange(len(table))[:, None]
        before = np.clip(station.astype(int), 0, STATIONS - 2)
        low, high = table[rows, before], table[rows, before + 1]
        return np.asarray(self.w * (low + (high - low) * (station - before)))


@dataclass(frozen=True, eq=False)
class BeamMoments:
    """The moment along each of several beams, sagging positive. Under even loads it is a parabola."""

    left: Array  # at the first hinge
    right: Array
    w: Array  # the downward load that curves it
    length: Array
    uneven: Unevenness | None = None

    def plus_parabola(self, left: Array, right: Array, w: Array) -> "BeamMoments":
        return replace(self, left=self.left + left, right=self.right + right, w=self.w + w)

    def M(self, x: Array) -> Array:
        M = self.left + (self.right - self.left) * x / self.length + self.w * x * (self.length - x) / 2
        return M + self.uneven.at(self.uneven.M, x / self.length) if self.uneven else M

    def Q(self, x: Array) -> Array:
        Q = (self.left - self.right) / self.length + self.w * (x - self.length / 2)
        return Q + self.uneven.at(self.uneven.Q, x / self.length) if self.uneven else Q

    def places_within(self, start: Array, stop: Array) -> Array:
        """A stretch's two ends, and then the places between them where the forces peak."""
        if self.uneven:
            x = start + (stop - start) * _SEARCH
            M, Q = self.M(x), np.abs(self.Q(x))
            peaks = [start + (stop - start) * _SEARCH[each.argmax(axis=-1, keepdims=True)] for each in (M, -M, Q)]
        else:
            curved = np.where(self.w == 0, np.inf, self.w)
            peaks = [np.clip(self.length / 2 + (self.right - self.left) / (curved * self.length), start, stop)]
        return np.concatenate(np.broadcast_arrays(start, stop, *peaks), axis=-1)


class Spans:
    """The forces along a structure's beams."""

    def __init__(self, structure: Structure, uneven: UnevenLoads) -> None:
        self.arrays, self.uneven = structure.arrays, uneven
        self.shear_spans = cache(self._shear_spans)

    def moments(self, stack: CaseForces, members: Index) -> BeamMoments:
        basic, uneven = stack.basic[:, members, :, None], self.uneven
        added = Unevenness(stack.uneven[:, members, None], uneven.M[members], uneven.Q[members])
        return BeamMoments(
            left=basic[:, :, Basic.MX_START],
            right=basic[:, :, Basic.MX_END],
            w=stack.w[:, members, None],
            length=self.arrays.length[members, X, None],
            uneven=added if uneven.present[members].any() else None,
        )

    def _shear_spans(self, stack: CaseForces) -> Array:
        """By case and member, the largest M of its whole span over the largest Q, however the span is divided."""
        beams = np.flatnonzero(self.arrays.is_beam)
        moments = self.moments(stack, beams)
        x = moments.places_within(np.zeros(moments.length.shape), moments.length)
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


def beam_stretches(structure: Structure, uneven: UnevenLoads) -> list[Stretches]:
    """Of every beam but those along a shear wall."""
    groups = defaultdict[tuple[SectionStrengths, str, str], list[tuple[int, float, float]]](list)
    cut_ends: dict[SectionStrengths, SectionStrengths] = {}
    for k, member in enumerate(structure.members):
        if member.role is not Role.BEAM or member.elastic:
            continue
        parts = member.planes[X].parts
        for part in parts:
            first, last = "left" if part is parts[0] else "span", "right" if part is parts[-1] else "span"
            groups[part.end, first, last].append((k, part.start, part.stop))
            for middle, start, stop in _beyond_cutoffs(member, part):
                if part.end not in cut_ends:
                    cut_ends[part.end] = _with_midspan_bars(part.end, middle, structure)
                groups[cut_ends[part.end], "span", "span"].append((k, start, stop))
    spans, found = Spans(structure, uneven), []
    for (end, first, last), rows in groups.items():
        members, starts, stops = (np.array(values) for values in zip(*rows))
        section = nominal(end.section, structure)
        found.append(Stretches(spans, end, section, (first, last), members, starts[:, None], stops[:, None]))
    return found


def _beyond_cutoffs(member: Member, part: Part) -> Iterator[tuple[Beam, float, float]]:
    """Where an end's section is taken to hold though its stated cutoff is passed: the midspan mark, start and stop."""
    laid, cutoff = member.laid, part.end.section.details.cutoff
    if laid is None or laid.beam.middle is None or cutoff is None or laid.beam.section.kind == "PCaPC":
        return
    quarter = END_SHARE * laid.length
    for near, far in ((cutoff, quarter), (laid.length - quarter, laid.length - cutoff)):
        start, stop = max(near - laid.offset, part.start), min(far - laid.offset, part.stop)
        if stop - start > 1.0:
            yield laid.beam.middle, start, stop


def _with_midspan_bars(end: SectionStrengths, middle: Beam, structure: Structure) -> SectionStrengths:
    own, analysis = nominal(end.section, structure), structure.analysis
    mark = replace(middle, section=replace(middle.section, tendons=own.tendons, hoops=own.hoops))
    assert own.h0 is not None
    return flanked_beam(beam_end(mark, own.h0, analysis.shear, analysis.overstrength, end.flange), end.flanks)


def column_groups(structure: Structure) -> list[Columns]:
    groups: dict[tuple[SectionStrengths, ...], list[int]] = {}
    for k, member in enumerate(structure.members):
        if member.role is Role.COLUMN:
            groups.setdefault(tuple(plane.ends[START] for plane in member.planes), []).append(k)
    return [
        Columns(
            ends=ends,
            sections=tuple(nominal(end.section, structure) for end in ends),
            members=np.array(members),
            length=structure.arrays.length[members],
        )
        for ends, members in groups.items()
    ]
