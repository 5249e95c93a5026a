"""The even load that may stand for a girder's real ones, as a plane frame needs. N and mm.

A span is judged as a simple beam between the columns' faces.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .patches import Patch, as_arrays, moment_of, summed, total_of
from .unit_weights import GRAVITY, Load

_TOLERANCE = 1.05  # an even load serves while the real shears and moment are within this of its own
_LEAST_FORCE = 1e3  # a smaller difference is passed over
_LEAST_CLEAR = 200.0  # mm: a girder with less between the columns is judged between its nodes
_DIVISIONS = 48


class EvenLoad(NamedTuple):
    real: float  # the real loads' total
    covering: float  # that total; or more, where spreading it would understate a shear or the moment
    end_reaction: float  # of the real loads, on a simple beam between its nodes


def even_load(patches: Sequence[Patch], length: float, faces: Sequence[float]) -> EvenLoad:
    """``faces`` are the distances from its two nodes to the columns' faces."""
    start, stop = (faces[0], length - faces[1]) if sum(faces) < length - _LEAST_CLEAR else (0.0, length)
    (shapes, loads), total, clear = as_arrays(patches), total_of(patches, GRAVITY), stop - start
    x = np.union1d(np.linspace(start, stop, _DIVISIONS + 1), np.clip(shapes[:, 0], start, stop))
    V, W = (loads @ GRAVITY.values @ each for each in summed(shapes, x))
    V, W = V - V[0], W - W[0] - V[0] * (x - start)
    reaction = W[-1] / clear
    largest_M = (reaction * (x - start) - W).max()
    needed = max(reaction, V[-1] - reaction, 4 * largest_M / clear)  # as the end shear of an even load
    spread = total / length * clear / 2
    is_short = spread > 0 and needed > _TOLERANCE * spread + _LEAST_FORCE
    return EvenLoad(total, float(total * needed / spread) if is_short else total, moment_of(patches) / length)


def levelled(patches: Sequence[Patch], length: float) -> list[Patch]:
    """The point loads, and the rest as one even load with the same centre. A triangle so keeps ¾ of its moment."""
    points, spread = ([each for each in patches if (each.start < each.stop) == is_spread] for is_spread in (0, 1))
    if (total := total_of(spread, GRAVITY)) <= 0:
        return points
    centre = moment_of(spread) / total
    half = max(min(centre, length - centre), 0.0)
    return [*points, Patch.even(centre - half, centre + half, Load(total))]
