"""Members grouped by their sections, and their forces where the checks look. N and mm.

Every array of forces has the axes case, member and place.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...model.ends import End
from ...model.structure import END, START, Basic, Role, Structure, X, moment_of
from ...numerics import Array, Index
from ...sections import Section
from .combinations import Case

COLUMN_PLACES = ("bottom", "top")


@dataclass(frozen=True, eq=False)
class Stack:
    """Cases side by side."""

    names: list[str]
    basic: Array  # by case, member and basic force
    w: Array  # by case and member

    @classmethod
    def of(cls, cases: Sequence[Case]) -> "Stack":
        return cls([c.name for c in cases], np.array([c.basic for c in cases]), np.array([c.w for c in cases]))


@dataclass(frozen=True, eq=False)
class Parabola:
    """A moment along each of several beams, sagging positive."""

    left: Array  # at the first hinge
    right: Array
    w: Array  # the downward load that curves it
    length: Array

    def __add__(self, other: "Parabola") -> "Parabola":
        return Parabola(self.left + other.left, self.right + other.right, self.w + other.w, self.length)

    def M(self, x: Array) -> Array:
        return self.left + (self.right - self.left) * x / self.length + self.w * x * (self.length - x) / 2

    def Q(self, x: Array) -> Array:
        return (self.left - self.right) / self.length + self.w * (x - self.length / 2)

    def places_within(self, start: Array, stop: Array) -> Array:
        """A stretch's two ends, and between them the place where the moment peaks."""
        curved = np.where(self.w == 0, np.inf, self.w)
        peak = np.clip(self.length / 2 + (self.right - self.left) / (curved * self.length), start, stop)
        return np.concatenate(np.broadcast_arrays(start, stop, peak), axis=-1)


@dataclass(frozen=True, eq=False)
class Stretches:
    """Parts of beams that have one section, and lie alike in their beams."""

    end: End
    section: Section  # without overstrength
    places: tuple[str, str, str]  # of ``Parabola.places_within``
    members: Index
    start: Array  # these three by member, with an axis for the place
    stop: Array
    length: Array

    def moments(self, stack: Stack) -> Parabola:
        basic = stack.basic[:, self.members, :, None]
        w = stack.w[:, self.members, None]
        return Parabola(basic[:, :, Basic.MX_START], basic[:, :, Basic.MX_END], w, self.length)


@dataclass(frozen=True, eq=False)
class Columns:
    """Columns with one section and the same strengths. Each tuple has an entry for each of their planes."""

    ends: tuple[End, ...]
    sections: tuple[Section, ...]  # without overstrength, and turned so that the plane is their X
    members: Index
    length: Array  # by member and plane

    def N(self, stack: Stack) -> Array:
        return stack.basic[:, self.members, Basic.N, None]

    def M(self, stack: Stack, plane: int) -> Array:
        return stack.basic[:, self.members, moment_of(plane, START) : moment_of(plane, END) + 1]

    def Q(self, stack: Stack, plane: int) -> Array:
        return np.abs(np.diff(self.M(stack, plane))) / self.length[:, plane, None]


def is_prestressed(section: Section) -> bool:
    return section.kind in ("PC", "PCaPC")


def shear_span(M: Array, Q: Array) -> Array:
    """M/Q with the largest of each over the places."""
    return np.asarray(np.abs(M).max(axis=-1, keepdims=True) / np.maximum(np.abs(Q).max(axis=-1, keepdims=True), 1.0))


def nominal(section: Section, structure: Structure) -> Section:
    return section.overstrong(1 / structure.analysis.overstrength)


def beam_stretches(structure: Structure) -> list[Stretches]:
    """Of every beam but those along a shear wall."""
    groups: dict[tuple[End, bool, bool], list[tuple[int, float, float]]] = {}
    for k, member in enumerate(structure.members):
        if member.role is Role.BEAM and not member.elastic:
            parts = member.planes[X].parts
            for part in parts:
                groups.setdefault((part.end, part is parts[0], part is parts[-1]), []).append(
                    (k, part.start, part.stop)
                )
    found = []
    for (end, first, last), rows in groups.items():
        members, start, stop = (np.array(values) for values in zip(*rows))
        found.append(
            Stretches(
                end=end,
                section=nominal(end.section, structure),
                places=("left" if first else "span", "right" if last else "span", "span"),
                members=members,
                start=start[:, None],
                stop=stop[:, None],
                length=structure.arrays.length[members, X, None],
            )
        )
    return found


def column_groups(structure: Structure) -> list[Columns]:
    groups: dict[tuple[End, ...], list[int]] = {}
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
