"""Seismic force by Article 88 of the Order, and Notification 1793 of 1980."""

import numpy as np
from numpy.typing import ArrayLike

from ...numerics import Array
from .building import Building

TC = {1: 0.4, 2: 0.6, 3: 0.8}  # in s, by soil type (1793, 2)
FIRST_STAGE_C0 = 0.2  # Order, 88(2)
_LEAST_RT = 0.75  # of that at the design period (1793, 2, proviso)


def design_period(height: float, steel_share: float = 0.0) -> float:
    """T = h(0.02 + 0.01α) in s, for a height in mm (1793, 2)."""
    return height / 1000 * (0.02 + 0.01 * steel_share)


def Rt(T: float, Tc: float) -> float:
    """Rt = 1 below Tc, 1 − 0.2(T/Tc − 1)² below 2Tc, and 1.6Tc/T from there on (1793, 2)."""
    if Tc > T:
        return 1.0
    return 1 - 0.2 * (T / Tc - 1) ** 2 if 2 * Tc > T else 1.6 * Tc / T


def Ai(weights: ArrayLike, T: float) -> Array:
    """Ai = 1 + (1/√αi − αi)·2T/(1 + 3T), bottom storey first (1793, 3)."""
    alpha = carried(weights) / np.sum(weights)
    return 1 + (1 / np.sqrt(alpha) - alpha) * 2 * T / (1 + 3 * T)


def shear_coefficient(Z: float, Rt: float, Ai: Array, C0: float) -> Array:
    """Ci = Z·Rt·Ai·C0 (Order, 88(1))."""
    return Z * Rt * Ai * C0


def carried(floor_values: ArrayLike) -> Array:
    """The sum for each storey, over the floors at and above its top."""
    return np.cumsum(np.asarray(floor_values, dtype=float)[::-1])[::-1]


def period(building: Building) -> float:
    return building.seismic.period or design_period(sum(building.heights))


def building_Rt(building: Building) -> float:
    """The building's Rt. A period from a special study may not take it below 3/4 of the design period's."""
    Tc = TC[building.seismic.soil]
    return max(Rt(period(building), Tc), _LEAST_RT * Rt(design_period(sum(building.heights)), Tc))


def storey_shears(building: Building, C0: float) -> Array:
    """Qi = Ci·ΣW, bottom storey first (Order, 88(1))."""
    Ci = shear_coefficient(building.seismic.Z, building_Rt(building), Ai(building.weights, period(building)), C0)
    return Ci * carried(building.weights)


def floor_forces(shears: Array) -> Array:
    return shears - np.append(shears[1:], 0.0)


def push_pattern(building: Building) -> Array:
    """The floor forces of the push, for a base shear of 1."""
    given = building.analysis.pattern
    forces = np.array(given) if given else floor_forces(storey_shears(building, 1.0))
    return forces / forces.sum()
