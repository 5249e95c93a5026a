"""The supports' reactions, and supports that lift or sink at their stated strengths. N and mm."""

import math
from dataclasses import replace
from functools import cached_property

import numpy as np

from ..model.definition.check_settings import CheckSettings
from ..model.definition.layout import Support
from ..model.structure.structure import Member, Structure, X
from ..numerics import Array
from .equations import RISE, Equations

# A rigid support that may yield is a spring, this many times as stiff as the stiffest column or wall on the ground.
_RIGID = 1e3
_REACHED = 1e-4  # of the largest reaction


class Footings:
    """A structure's supports. Each array is by support, and for one of a frame's ``count``."""

    def __init__(self, structure: Structure, settings: CheckSettings) -> None:
        self.structure = structure
        self.supports = {
            k: _with_strengths(joint.support, settings) for k, joint in enumerate(structure.joints) if joint.support
        }
        self.bearing = np.array([_or_endless(each.bearing) for each in self.supports.values()])
        self.uplift = np.array([_or_endless(each.uplift) for each in self.supports.values()])
        counts = np.ones(len(structure.joints))
        counts[structure.arrays.joints] = structure.arrays.count[:, None]
        self._counts = counts[list(self.supports)]

    @property
    def can_yield(self) -> bool:
        return bool(np.isfinite([self.bearing, self.uplift]).any())

    @cached_property
    def _freed(self) -> Equations:
        """The equations with every support free to rise. What is left over in a support's own is its reaction."""
        freed = {k: Support(each.at, "spring") for k, each in self.supports.items()}
        return Equations(replace(self._standing_on(freed), leaning=None))

    def reactions(self, basic: Array, joint_loads: Array, w: Array, uneven: Array | float) -> Array:
        """The upward force on the building from each support. ``basic`` may have the step as its first axis."""
        return self._left_over(self._freed.vertical_loads(joint_loads, w, uneven), basic)

    def _left_over(self, loads: Array, basic: Array) -> Array:
        equations = self._freed
        rises = equations.joint_dofs[list(self.supports), RISE]
        of_all = (basic * equations.count[:, None]).reshape(*basic.shape[:-2], -1)
        resisted = (equations.strain.T @ of_all.T)[rises].T
        return np.asarray((resisted - loads[rises]) / self._counts)

    def in_push(self, basic: Array) -> Array:
        """The reactions in states of a push, which has the whole gravity load."""
        return self._left_over(self._freed.gravity, basic)

    def yielded(self, basic: Array) -> tuple[list[int], list[int]]:
        """The joints whose supports have lifted in one state of a push, and those whose supports have sunk."""
        reactions, joints = self.in_push(basic), np.array(list(self.supports))
        near = _REACHED * np.abs(reactions).max()
        return joints[-reactions >= self.uplift - near].tolist(), joints[reactions >= self.bearing - near].tolist()

    def yielding(self) -> Structure:
        """The structure in which each support with a stated strength is a spring that yields there."""
        rigid = _RIGID * max(member.axial_stiffness for member in self.structure.members if member.storey == 0)
        springs = {
            k: replace(
                support,
                spring=(support.spring or rigid) * count,
                bearing=support.bearing and support.bearing * count,
                uplift=support.uplift and support.uplift * count,
            )
            for (k, support), count in zip(self.supports.items(), self._counts.tolist())
            if (support.bearing, support.uplift) != (None, None)
        }
        fixed = {k for k, support in springs.items() if support.kind == "fixed"}
        members = [_free_to_rock(member, fixed) for member in self.structure.members]
        return replace(self._standing_on(springs), members=members)

    def _standing_on(self, supports: dict[int, Support]) -> Structure:
        joints = [
            replace(joint, support=supports.get(k, joint.support)) for k, joint in enumerate(self.structure.joints)
        ]
        return replace(self.structure, joints=joints)


def _free_to_rock(member: Member, fixed: set[int]) -> Member:
    """The beam under a shear wall, pinned at these supports. It has no limit, and would hold the wall down."""
    if not member.elastic or fixed.isdisjoint(member.joints):
        return member
    start, end = (joint in fixed for joint in member.joints)
    return replace(member, planes=(replace(member.planes[X], pinned=(start, end)),))


def _with_strengths(support: Support, settings: CheckSettings) -> Support:
    """A support with the building's strengths where it states none of its own."""
    bearing = settings.bearing if support.bearing is None else support.bearing
    return replace(support, bearing=bearing, uplift=settings.uplift if support.uplift is None else support.uplift)


def _or_endless(strength: float | None) -> float:
    return math.inf if strength is None else strength
