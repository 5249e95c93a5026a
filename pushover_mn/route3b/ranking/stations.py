"""Every stretch of one section, in every plane of every column and beam, side by side. N and mm."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from ...model.structure.section_strengths import SectionStrengths
from ...model.structure.structure import END, START, Role, Structure
from ...numerics import Array, Index, Mask
from .demand import span_shear


@dataclass(frozen=True, eq=False)
class Stations:
    """A column has one in each plane, and a beam one for each of its sections. Arrays have the station last."""

    structure: Structure
    member: Index
    plane: Index
    start: Array  # from the member's first hinge
    stop: Array
    h0: Array
    clear: Array
    ends: list[SectionStrengths]

    @cached_property
    def by_end(self) -> dict[SectionStrengths, Index]:
        found: dict[SectionStrengths, list[int]] = {}
        for row, end in enumerate(self.ends):
            found.setdefault(end, []).append(row)
        return {end: np.array(rows) for end, rows in found.items()}

    @cached_property
    def of_member(self) -> dict[int, list[int]]:
        found: dict[int, list[int]] = {}
        for row, member in enumerate(self.member.tolist()):
            found.setdefault(member, []).append(row)
        return found

    @cached_property
    def in_column(self) -> Mask:
        return self.structure.arrays.is_column[self.member]

    @cached_property
    def length(self) -> Array:
        return self.structure.arrays.length[self.member, self.plane]

    @cached_property
    def w(self) -> Array:
        return self.structure.arrays.w[self.member]

    def moments(self, M: Array) -> tuple[Array, Array]:
        """At the member's start and end."""
        return M[..., self.member, self.plane, START], M[..., self.member, self.plane, END]

    def QM(self, M: Array) -> Array:
        """The size of the span's sway shear. Where h0 is shorter than the joints leave, the moments act over h0."""
        return np.abs(span_shear(self.structure, M)[..., self.member, self.plane]) * self.clear / self.h0

    def Q0(self, M: Array) -> Array:
        """The largest shear of the span as a simple beam, from the forces that balance its loads."""
        start, end = self.moments(M)
        carried = (start - end) / self.length - span_shear(self.structure, M)[..., self.member, self.plane]
        at_start, at_stop = (carried + self.w * (x - self.length / 2) for x in (self.start, self.stop))
        return np.maximum(np.abs(at_start), np.abs(at_stop))

    def combined(self, ratios: Array) -> Array:
        """By member: a column's two planes on an ellipse [recalled], and the worst of a beam's sections; else 0."""
        members, firsts = np.unique(self.member, return_index=True)
        ellipse = np.sqrt(np.add.reduceat(ratios**2, firsts, axis=-1))
        worst = np.maximum.reduceat(ratios, firsts, axis=-1)
        total = np.zeros((*ratios.shape[:-1], len(self.structure.members)))
        total[..., members] = np.where(self.in_column[firsts], ellipse, worst)
        return total


@lru_cache(maxsize=2)
def stations_of(structure: Structure) -> Stations:
    rows = [
        (k, plane, bending.span, part)
        for k, member in enumerate(structure.members)
        if member.role is not Role.WALL and not member.elastic
        for plane, bending in enumerate(member.planes)
        for part in bending.parts
    ]
    members, planes, spans, parts = zip(*rows)
    return Stations(
        structure=structure,
        member=np.array(members),
        plane=np.array(planes),
        start=np.array([part.start for part in parts], dtype=float),
        stop=np.array([part.stop for part in parts]),
        h0=np.array([span.h0 for span in spans]),
        clear=np.array([span.clear for span in spans]),
        ends=[part.end for part in parts],
    )
