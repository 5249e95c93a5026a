"""The live load that a column under several floors need not be designed for (Order, 85(2)) [read]. N and mm."""

import numpy as np

from ....model.structure.structure import END, START, Basic, Structure
from ....numerics import Array

_STEP, _LEAST_FACTOR = 0.05, 0.6
_A_FLOOR = 0.1  # of the most that any floor brings to a line of columns; less only comes through the frame [ours]


def live_factor(floors: int) -> float:
    """The factor on the live load of a column that carries so many floors."""
    return max(1 - _STEP * max(floors - 1, 0), _LEAST_FACTOR)


def live_relief(structure: Structure, reducible: Array) -> Array:
    """The basic forces to take off G + P, given those under the live loads that may be reduced.

    They are the columns' compression alone. A shear wall's columns keep theirs, since they are one section with it.
    """
    members, N, relief = structure.members, reducible[:, Basic.N], np.zeros_like(reducible)
    columns = {member.joints[START]: k for k, member in enumerate(members) if member.is_column}
    in_walls = {edge for member in members if member.far_joints for edge in (member.joints, member.far_joints)}
    for k in columns.values():
        line = [k]
        while (top := members[line[-1]].joints[END]) in columns:
            line.append(columns[top])
        brought = -np.diff(N[line], append=0.0)
        if N[k] > 0 and members[k].joints not in in_walls:
            relief[k, Basic.N] = (1 - live_factor(int((brought > _A_FLOOR * brought.max()).sum()))) * N[k]
    return relief
