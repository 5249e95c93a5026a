"""A member in one of its planes: its lengths, sections and flexibility. N and mm."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...numerics import Array
from .section_strengths import SectionStrengths


@dataclass(frozen=True)
class Span:
    """What bends as one between the joints that hold it: a member, or several in line."""

    members: tuple[int, ...]  # its pieces, from its start to its end
    length: float  # between its hinges
    clear: float  # between the joints' faces
    h0: float  # ``clear``, or the schedule's h0 where that is shorter
    single: bool  # bent in single curvature, because an end is pinned or free

    def member_at(self, side: int) -> int:
        """The piece at its START or its END."""
        return (self.members[0], self.members[-1])[side]


@dataclass(frozen=True)
class Part:
    """A stretch of one section, measured from the member's first hinge."""

    start: float
    stop: float
    end: SectionStrengths  # its strengths
    EI: float  # lowered for the joints' and, where asked for, the shear deformation
    lowered: float = 1.0  # by this factor


@dataclass(frozen=True, eq=False)
class MemberPlane:
    """A member in one of its planes. The hinges stand at the faces of the members in that plane."""

    zones: tuple[float, float]  # rigid, from each joint to its hinge; negative where the hinge lies beyond the joint
    length: float  # between the hinges
    parts: tuple[Part, ...]
    span: Span
    pinned: tuple[bool, bool] = (False, False)
    shear_flexibility: float = 0.0  # slip for each unit of shear, where it is not part of EI
    in_wall: bool = False  # a shear wall's column, in the wall's plane: pinned, and counted with the wall

    @property
    def ends(self) -> tuple[SectionStrengths, SectionStrengths]:
        return self.parts[0].end, self.parts[-1].end

    def part_at(self, side: int) -> Part:
        """The part at its START or its END."""
        return (self.parts[0], self.parts[-1])[side]

    @cached_property
    def flexibility(self) -> Array:
        """The hinges' rotations from the chord under unit end moments."""
        total = self.shear_flexibility / self.length**2 * np.array([[1.0, -1.0], [-1.0, 1.0]])
        for part in self.parts:
            a, b = part.start / self.length, part.stop / self.length
            near, far = ((1 - a) ** 3 - (1 - b) ** 3) / 3, (b**3 - a**3) / 3
            cross = (b**2 - a**2) / 2 - far
            total += self.length / part.EI * np.array([[near, cross], [cross, far]])
        return total

    @cached_property
    def load_rotations(self) -> Array:
        """The same rotations of the simple beam under a unit load along it."""
        total = np.zeros(2)
        for part in self.parts:
            a, b = part.start / self.length, part.stop / self.length
            far = (b**3 - a**3) / 3 - (b**4 - a**4) / 4
            near = (b**2 - a**2) / 2 - (b**3 - a**3) / 3 - far
            total += self.length**3 / (2 * part.EI) * np.array([near, far])
        return total
