"""Seismic force by Article 88 of the Order, and Notification 1793 of 1980."""

import numpy as np
from numpy.typing import ArrayLike

from ...numerics import Array
from .building import Building

TC = {1: 0.4, 2: 0.6, 3: 0.8}  # in s, by soil type (1793, 2)
FIRST_STAGE_C0 = 0.2  # Order, 88(2)
_LEAST_RT = 0.75  # of that at the design period (1793, 2, proviso)
_LOW_PENTHOUSE = 2000.0  # mm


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


def basement_coefficient(Z: float, depth: float) -> float:
    """k = 0.1·(1 − H/40)·Z, for a depth H below ground of at most 20 m (Order, 88(4)). ``depth`` is in mm."""
    return 0.1 * (1 - min(depth / 1000, 20) / 40) * Z


def period(building: Building) -> float:
    return building.seismic.period or design_period(building.height)


def building_Rt(building: Building) -> float:
    """The building's Rt. A period from a special study may not take it below 3/4 of the design period's."""
    Tc = TC[building.seismic.soil]
    return max(Rt(period(building), Tc), _LEAST_RT * Rt(design_period(building.height), Tc))


def building_Ai(building: Building) -> dict[int, float]:
    """Ai of each storey above ground. A penthouse's weight counts in it, and a basement's does not."""
    above_ground = building.seismic_weights[building.basements :]
    return dict(enumerate(Ai(above_ground, period(building)).tolist(), building.basements))


def local_coefficients(building: Building) -> dict[int, float]:
    """The k of each storey whose weight has one: a basement's at the floor above it, and a tall penthouse's.

    A penthouse that stands over 2 m high takes 1.0·Z (Notification 594, 2(3)) [recalled].
    """
    Z, heights, storeys = building.seismic.Z, building.heights, building.storeys
    below = {k: basement_coefficient(Z, sum(heights[k + 1 : storeys.basements])) for k in range(storeys.basements)}
    if sum(heights[k] for k in storeys.on_the_roof) <= _LOW_PENTHOUSE:
        return below
    return below | dict.fromkeys(storeys.on_the_roof, building.check_settings.penthouse_coefficient * Z)


def storey_shears(building: Building, C0: float) -> Array:
    """Qi = Ci·ΣW, bottom storey first (Order, 88(1)).

    A basement adds k·W to the shear from above. That k goes with the first stage, and grows in step with C0 [ours].
    """
    weights, k = np.array(building.seismic_weights), local_coefficients(building)
    distribution = np.array(list(building_Ai(building).values()))
    Ci = shear_coefficient(building.seismic.Z, building_Rt(building), distribution, C0)
    above = Ci * carried(weights[building.basements :])
    below = [k[storey] * weights[storey] * C0 / FIRST_STAGE_C0 for storey in range(building.basements)]
    return np.append(above[0] + carried(below), above)


def penthouse_forces(building: Building) -> Array:
    """The floor forces k·W of the penthouses' own check."""
    k, on_the_roof = local_coefficients(building), building.storeys.on_the_roof
    return np.array([k.get(s, 0.0) * W * (s in on_the_roof) for s, W in enumerate(building.seismic_weights)])


def floor_forces(shears: Array) -> Array:
    return shears - np.append(shears[1:], 0.0)


def push_pattern(building: Building, centres: Array) -> tuple[Array, Array]:
    """The floor forces of the push for a base shear of 1, and the offset in plan of each from its floor's centre.

    A penthouse needs no Qun, so it may not end the push: its force acts on the roof, under its own centre [ours].
    """
    given, roof = building.analysis.pattern, building.storeys.ordinary[-1]
    forces = np.array(given) if given else floor_forces(storey_shears(building, 1.0))
    offsets, on_roof = np.zeros_like(centres), forces[roof:].sum()
    offsets[roof] = forces[roof:] @ (centres[roof:] - centres[roof]) / on_roof
    forces[roof], forces[roof + 1 :] = on_roof, 0.0
    return forces / forces.sum(), offsets
