"""Whether the lowest storey looks like a basement that the file does not name."""

from collections import Counter

import numpy as np

from ..notes import Note, note
from .definition.building import Building
from .framing.framing import Framing
from .structure.structure import START

_ON_THE_WALL = 1.0  # mm


def basement_notes(framing: Framing, building: Building) -> list[Note]:
    """The question on a lowest storey that has no door or window, under one that has [ours]."""
    could_be = not building.basements and len(building.storeys.ordinary) > 1
    return [note("basement_unnamed")] if could_be and _is_walled_in(framing, 0) > _is_walled_in(framing, 1) else []


def _is_walled_in(framing: Framing, storey: int) -> bool:
    """Whether solid shear walls form a ring that reaches as far as the storey's columns do."""
    solid = (wall for wall in framing.walls if wall.storey == storey and not wall.mark.openings)
    ring = [(wall.joints[START], wall.far_joints[START]) for wall in solid]
    while loose := {joint for joint, count in Counter(j for ends in ring for j in ends).items() if count == 1}:
        ring = [ends for ends in ring if loose.isdisjoint(ends)]
    if not ring:
        return False
    corners = np.array([framing.joints[joint].at for ends in ring for joint in ends])
    low, high = corners.min(axis=0) - _ON_THE_WALL, corners.max(axis=0) + _ON_THE_WALL
    columns = (framing.joints[each.joints[START]].at for each in framing.columns if each.storey == storey)
    return all((low <= at).all() and (high >= at).all() for at in columns)
