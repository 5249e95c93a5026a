"""Finishes and live loads that ``[loads] assumed`` names, at the lightest that they may prove to be. N and mm.

No OK rests on these values [ours].
"""

import math
from dataclasses import replace

import numpy as np

from ...model.assembly import weighed
from ...model.definition.building import Building
from ...model.takedown.slabs import slabs_by_level
from ...model.takedown.unit_weights import LIVE_LOADS, N_PER_M2
from ...sections.slab import FloorSlab, LiveLoad

ASSUMED = "loads_assumed"
# In N/m². An assumed finish is the usual one at most: the rest is a load that was stated.
_USUAL_FINISH, _LEAST_FINISH = 1500.0, 300.0
_USUAL_USE, _LIGHTEST_FLOOR = LIVE_LOADS["office"], LIVE_LOADS["dwelling"]
_LIGHTEST_ROOF = LiveLoad(900, 600, 300)  # one that is not walked on [recalled]


def at_their_lightest(building: Building) -> Building:
    """The building under the lightest loads. Typed weights stand, unless they too are named as assumed."""
    assert building.layout is not None
    loads, rows = building.design_loads, building.layout.slabs
    levels = slabs_by_level(rows, len(building.heights) + 1, [])
    roofs = {(level - 1, piece.source) for level, pieces in enumerate(levels) for piece in pieces if piece.is_roof}
    slabs = tuple(
        replace(row, mark=row.mark and _lightest(row.mark, loads.assumed, (row.storey, row.source) in roofs))
        for row in rows
    )
    light = replace(
        building,
        layout=replace(building.layout, slabs=slabs),
        design_loads=replace(loads, face_finish=0.0) if "face_finish" in loads.assumed else loads,
    )
    drawn = weighed(building).weights
    if "weights" not in loads.assumed and not np.allclose(building.weights, drawn):
        return light
    saved = np.subtract(drawn, weighed(light).weights)
    weights = (float(weight - less) if less < weight else weight for weight, less in zip(building.weights, saved))
    return replace(light, weights=tuple(weights))


def _lightest(slab: FloorSlab, assumed: tuple[str, ...], is_roof: bool) -> FloorSlab:
    """A live load that is not an office's was stated, and stands."""
    finish, live = slab.finish, slab.live
    least = LiveLoad(*(each * N_PER_M2 for each in (_LIGHTEST_ROOF if is_roof else _LIGHTEST_FLOOR)))
    if "finish" in assumed:
        finish = min(finish, max(finish - _USUAL_FINISH * N_PER_M2, 0.0) + _LEAST_FINISH * N_PER_M2)
    if "seismic_live_load" in assumed and math.isclose(live.seismic, _USUAL_USE.seismic * N_PER_M2):
        live = live._replace(seismic=least.seismic)
    if "live_load" in assumed and math.isclose(live.frame, _USUAL_USE.frame * N_PER_M2):
        live = live._replace(slab=least.slab, frame=least.frame)
    return replace(slab, finish=finish, live=live)
