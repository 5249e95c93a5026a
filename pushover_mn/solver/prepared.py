"""A structure that is ready to push, on either engine."""

from dataclasses import dataclass

import numpy as np

from ..errors import Message
from ..model.assembly import assemble
from ..model.definition.building import Building
from ..model.definition.direction import Direction
from ..model.limits.limits import LimitKind, Limits
from ..model.limits.member_limits import limits_of
from ..model.structure.structure import Basic, Structure
from ..numerics import Array
from .elastic import Elastic, Response
from .history import State, Stop, StopReason
from .secondary import with_secondary_forces
from .stability import stable


@dataclass(frozen=True, eq=False)
class Prepared:
    elastic: Elastic
    gravity: Response  # elastic, under the long-term loads
    limits: Limits

    @property
    def structure(self) -> Structure:
        return self.elastic.structure

    def gravity_excess(self) -> Array:
        """The share of its peak strength by which each member's elastic long-term forces pass a strength, or 0."""
        excess = np.zeros(len(self.structure.members))
        for group in self.limits.groups:
            if group.kind != LimitKind.CRACK:
                np.maximum.at(excess, group.members, group.worst(self.gravity.basic))
        return excess

    def overloaded_by_gravity(self) -> list[int]:
        """The members whose elastic long-term forces pass a strength. In the push, cracking could hide that."""
        return np.flatnonzero(self.gravity_excess()).tolist()

    def crushed_by_gravity(self) -> list[State | Stop]:
        """The whole push, if gravity takes a column to an end of its range. Crushing is brittle, so none is shed."""
        usage = np.zeros(len(self.structure.members))
        for group in self.limits.groups:
            if group.kind == LimitKind.AXIAL:
                shares = self.gravity.basic[group.members] @ group.a.T / group.value
                usage[group.members] = np.maximum(usage[group.members], shares.max(axis=1))
        worst = float(usage.max())
        if worst < 1:
            return []
        member, N = self.structure.members[usage.argmax()], self.gravity.basic[usage.argmax(), Basic.N]
        detail = Message(
            "gravity alone gives {name} ({mark}) N = {N:.0f} kN, beyond its {value} of {N2:.0f} kN",
            name=member.name,
            mark=member.mark,
            N=N / 1000.0,
            value="N_max" if N > 0 else "N_min",
            N2=N / worst / 1000.0,
        )
        return [
            State(0.0, 0 * self.gravity.floors, self.gravity.basic / worst, 1 / worst),
            Stop(StopReason.GRAVITY, detail),
        ]


def prepare(building: Building, axis: str | None = None) -> Prepared:
    """A building in space, or its plane frames along ``axis``, with its gravity forces and limits."""
    elastic = stable(assemble(building, axis))
    stressed = with_secondary_forces(elastic.structure, building)
    if stressed is not elastic.structure:
        elastic = Elastic(stressed)
    gravity = elastic.gravity()
    return Prepared(elastic, gravity, limits_of(elastic.structure, gravity.basic))


def axis_of(building: Building, direction: str) -> str | None:
    """The axis of the plane frames that a push moves; None for a building in space."""
    return None if building.in_space else Direction(direction).axis
