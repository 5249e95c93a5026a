"""The stiffness that piers between openings (方立壁) add to a storey, for Rs and Re. N and mm.

The n-value method of the commentary on the Order [recalled]: Dw' = n·Aw'·ΣDc/ΣAc.
"""

from typing import NamedTuple

import numpy as np

from ..model.structure.structure import Structure
from ..numerics import Array

N_VALUE = 1.0  # a pier's stiffness for each mm², over that of the columns
_UNLOADED = 1e-6  # of the stiffest column: one with less is pinned, as in a shear wall


class PierSprings(NamedTuple):
    K: Array
    places: Array  # x and y


def pier_springs(structure: Structure, storey: int, K: Array, unit: Array) -> PierSprings:
    """A storey's piers as springs along ``unit``. ``K`` is each member's stiffness that way."""
    piers = [pier for wall in structure.walls if wall.storey == storey for pier in wall.piers]
    columns = np.flatnonzero(structure.arrays.is_column & (structure.arrays.storey == storey))
    columns = columns[K[columns] > _UNLOADED * K[columns].max(initial=0.0)]
    if not piers or not columns.size:
        return PierSprings(np.zeros(0), np.zeros((0, 2)))
    per_area = K[columns].sum() / sum(structure.members[k].section.outline.area for k in columns)
    shares = np.array([(np.cos(pier.heading), np.sin(pier.heading)) for pier in piers]) @ unit
    areas = np.array([pier.area for pier in piers])
    return PierSprings(N_VALUE * per_area * areas * shares**2, np.array([pier.at for pier in piers]))
