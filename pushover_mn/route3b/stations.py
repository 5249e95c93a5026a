"""Every stretch of one section, in every plane of every column and beam, side by side. N and mm."""

from collections.abc import Iterable
from functools import cached_property
from typing import TypeVar

import numpy as np

from ..model.structure.section_strengths import SectionStrengths
from ..model.structure.structure import END, START, Role, Structure
from ..numerics import Array

Key = TypeVar("Key")


class Stations:
    """The stretches of one section: a column has one in each plane, and a beam one for each of its sections.

    Walls, and the beams along them, have none. Arrays have the station as their last axis.
    """

    def __init__(self, structure: Structure) -> None:
        rows = [
            (k, plane, bending.span, part)
            for k, member in enumerate(structure.members)
            if member.role is not Role.WALL and not member.elastic
            for plane, bending in enumerate(member.planes)
            for part in bending.parts
        ]
        members, planes, spans, parts = zip(*rows)
        self.structure, arrays = structure, structure.arrays
        self.member, self.plane = np.array(members), np.array(planes)
        self.start = np.array([part.start for part in parts], dtype=float)  # from the member's first hinge
        self.stop = np.array([part.stop for part in parts])
        self.h0, self.clear = np.array([span.h0 for span in spans]), np.array([span.clear for span in spans])
        self.length, self.w = arrays.length[self.member, self.plane], arrays.w[self.member]
        self.in_column = arrays.is_column[self.member]
        self.ends: list[SectionStrengths] = [part.end for part in parts]
        self.by_end = {end: np.array(rows) for end, rows in _rows_of_each(self.ends).items()}
        self.of_member: dict[int, list[int]] = _rows_of_each(members)

    def moments(self, M: Array) -> tuple[Array, Array]:
        """The moments at its member's start and end."""
        return M[..., self.member, self.plane, START], M[..., self.member, self.plane, END]

    def QM(self, M: Array) -> Array:
        """The size of the span's sway shear. Where h0 is shorter than the joints leave, the moments act over h0."""
        return np.abs(span_shear(self.structure, M)[..., self.member, self.plane]) * self.clear / self.h0

    @cached_property
    def _simple_shears(self) -> Array:
        """Q at each start and stop, of the member as a simple beam."""
        return self.structure.along_beams(0.0, 0.0, self.member).Q(np.column_stack([self.start, self.stop])).T

    def Q0(self, M: Array) -> Array:
        """The largest shear of the span as a simple beam, from the forces that balance its loads."""
        start, end = self.moments(M)
        carried = (start - end) / self.length - span_shear(self.structure, M)[..., self.member, self.plane]
        at_start, at_stop = (carried + Q for Q in self._simple_shears)
        return np.maximum(np.abs(at_start), np.abs(at_stop))

    def combined(self, ratios: Array) -> Array:
        """One ratio for each member: a column's planes on an ellipse [recalled], a beam's worst section, or else 0."""
        members, firsts = np.unique(self.member, return_index=True)
        ellipse = np.sqrt(np.add.reduceat(ratios**2, firsts, axis=-1))
        worst = np.maximum.reduceat(ratios, firsts, axis=-1)
        total = np.zeros((*ratios.shape[:-1], len(self.structure.members)))
        total[..., members] = np.where(self.in_column[firsts], ellipse, worst)
        return total


def _rows_of_each(keys: Iterable[Key]) -> dict[Key, list[int]]:
    found: dict[Key, list[int]] = {}
    for row, key in enumerate(keys):
        found.setdefault(key, []).append(row)
    return found


def span_shear(structure: Structure, M: Array) -> Array:
    """QM by member and plane: the shear of the moments at the two ends of its span."""
    arrays = structure.arrays
    return (M[..., START][..., arrays.span_first, :] - M[..., END][..., arrays.span_last, :]) / arrays.span_length
