"""The least design shear of the columns in a storey whose walls take most of it. N and mm."""

import numpy as np

from ....model.structure.structure import ALONG, END, PLANES, SIDES, START, Structure, X, moment_of
from ....numerics import Array

_WALLS_GOVERN = 0.5  # of a storey's shear


def storeys_led_by_walls(structure: Structure, basic: Array, direction: str, shears: Array) -> list[int]:
    """The storeys whose walls take over half of the storey's shear along a direction."""
    arrays = structure.arrays
    along = structure.forces(basic, 0.0).Q[:, X, START] * (arrays.axes[:, X] @ structure.vector(direction))
    in_walls = np.bincount(arrays.storey[arrays.is_wall], along[arrays.is_wall], len(shears))
    return list(np.flatnonzero(in_walls > _WALLS_GOVERN * shears).tolist())


def with_least_column_shears(structure: Structure, basic: Array, direction: str, least: Array) -> Array:
    """The forces with each column's shear along a direction raised to ``least`` (Notification 594, 2(3)) [recalled].

    The added shear bends a column in double curvature, or about its one fixed end [ours].
    A wall's own columns are exempt.
    """
    arrays, raised = structure.arrays, basic.copy()
    cosines = arrays.axes @ structure.vector(direction)
    lacking = least - (structure.forces(basic, 0.0).Q[:, :, START] * cosines).sum(axis=1)
    for k in np.flatnonzero(arrays.is_column & (least > 0) & (lacking > 0)).tolist():
        planes = structure.members[k].planes
        if any(planes[plane].in_wall and abs(cosines[k, plane]) >= ALONG for plane in PLANES):
            continue
        for plane, bending in enumerate(planes):
            held = [side for side in SIDES if not bending.pinned[side]]
            for side in held:
                moment = lacking[k] * cosines[k, plane] * bending.length / len(held)
                raised[k, moment_of(plane, side)] += -moment if side == END else moment
    return raised
