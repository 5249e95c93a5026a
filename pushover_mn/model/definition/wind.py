"""Wind force on a closed building, by Article 87 of the Order and Notification 1454 of 2000. N and mm."""

from typing import NamedTuple

import numpy as np

from .building import Building
from .layout import Layout

WINDWARD, LEEWARD = 0.8, 0.4  # Cpe of the two walls; the first is times kz (1454, 3, table 1)
_GUST_HEIGHTS = (10_000.0, 40_000.0)  # Gf goes in a straight line between these


class Terrain(NamedTuple):
    Zb: float
    ZG: float
    alpha: float
    Gf: tuple[float, float]  # for a low building, and a tall one


TERRAINS = {  # 地表面粗度区分 (1454, 1)
    "I": Terrain(5_000, 250_000, 0.10, (2.0, 1.8)),
    "II": Terrain(5_000, 350_000, 0.15, (2.2, 2.0)),
    "III": Terrain(5_000, 450_000, 0.20, (2.5, 2.1)),
    "IV": Terrain(10_000, 550_000, 0.27, (3.1, 2.3)),
}


def velocity_pressure(V0: float, terrain: Terrain, H: float) -> float:
    """q = 0.6·Er²·Gf·V0² in N/m², with Er = 1.7(H/ZG)^α and H at least Zb (Order, 87(2); 1454, 1). V0 is in m/s."""
    Er = 1.7 * (max(H, terrain.Zb) / terrain.ZG) ** terrain.alpha
    return float(0.6 * Er**2 * np.interp(H, _GUST_HEIGHTS, terrain.Gf) * V0**2)


def kz(terrain: Terrain, Z: float, H: float) -> float:
    """kz = (Z/H)^2α, with Z at least Zb; and 1 for a building no higher than Zb (1454, 3) [recalled]."""
    return float((max(Z, terrain.Zb) / H) ** (2 * terrain.alpha)) if terrain.Zb < H else 1.0


def wind_forces(building: Building, V0: float, axis: str) -> tuple[float, ...]:
    """The force on each floor along an axis: Cf·q on half of each storey beside it, with kz at the floor's height."""
    assert building.layout is not None
    terrain, H, heights = TERRAINS[building.design_loads.terrain], building.height, building.heights
    areas = [
        0.0 if storey < building.basements else _width_across(building.layout, storey, axis) * height
        for storey, height in enumerate(heights)
    ]
    levels = np.cumsum(heights) - sum(heights[: building.basements])
    q = velocity_pressure(V0, terrain, H) / 1e6
    return tuple(
        (WINDWARD * kz(terrain, Z, H) + LEEWARD) * q * (below + above) / 2
        for Z, below, above in zip(levels.tolist(), areas, [*areas[1:], 0.0])
    )


def _width_across(layout: Layout, storey: int, axis: str) -> float:
    """A storey's width as the wind sees it: over its columns' faces, its walls, and the beams above it."""
    across = "YX".index(axis)
    columns = {row.at: row.mark for row in layout.columns if row.storey == storey}
    edges = [at[across] + side * max(mark.b, mark.D) / 2 for at, mark in columns.items() if mark for side in (-1, 1)]
    edges += [end[across] for row in layout.lines if row.storey == storey and row.mark for end in (row.start, row.end)]
    return max(edges, default=0.0) - min(edges, default=0.0)
