"""Seismic force by Notification 1793."""

import numpy as np
from numpy.typing import ArrayLike

from ...numerics import Array
from .building import Building

TC = {1: 0.4, 2: 0.6, 3: 0.8}
FIRST_STAGE_C0 = 0.2


def design_period(height: float, steel_share: float = 0.0) -> float:
    """T = h(0.02 + 0.01α) in s, for a height in mm."""
    return height / 1000 * (0.02 + 0.01 * steel_share)


def Rt(T: float, Tc: float) -> float:
    if Tc > T:
        return 1.0
    return 1 - 0.2 * (T / Tc - 1) ** 2 if 2 * Tc > T else 1.6 * Tc / T


def Ai(weights: ArrayLike, T: float) -> Array:
    """Ai = 1 + (1/√αi − αi)·2T/(1 + 3T), bottom storey first."""
    alpha = carried(weights) / np.sum(weights)
    return 1 + (1 / np.sqrt(alpha) - alpha) * 2 * T / (1 + 3 * T)


def shear_coefficient(Z: float, Rt: float, Ai: Array, C0: float) -> Array:
    """Ci = Z·Rt·Ai·C0."""
    return Z * Rt * Ai * C0


def carried(floor_values: ArrayLike) -> Array:
    """For each storey, the sum over the floors at and above its top."""
    return np.cumsum(np.asarray(floor_values, dtype=float)[::-1])[::-1]


def period(building: Building) -> float:
    return building.seismic.period or design_period(sum(building.heights))


def building_Rt(building: Building) -> float:
    """A period from a special study may not take Rt below 3/4 of the design period's."""
    Tc = TC[building.seismic.soil]
    return max(Rt(period(building), Tc), 0.75 * Rt(design_period(sum(building.heights)), Tc))


def storey_shears(building: Building, C0: float) -> Array:
    Ci = shear_coefficient(building.seismic.Z, building_Rt(building), Ai(building.weights, period(building)), C0)
    return Ci * carried(building.weights)


def floor_forces(shears: Array) -> Array:
    return shears - np.append(shears[1:], 0.0)


def push_pattern(building: Building) -> Array:
    """The floor forces of the push, for a base shear of 1."""
    given = building.analysis.pattern
    forces = np.array(given) if given else floor_forces(storey_shears(building, 1.0))
    return forces / forces.sum()
