"""The push for Ds and the push for Qu. In most buildings they are one and the same.

Ds is read from a push by Ai (Notification 594, 4(2)) with the supports held, so that a wall shows how it would fail
rather than rocking (the Commentary). Qu is read from the building as it is stated: by its own pattern, on its springs,
and with each support yielding at its strength.
"""

from dataclasses import replace

import numpy as np

from ..model.definition.building import Building
from ..model.definition.check_settings import CheckSettings
from .elastic import Elastic
from .history import History
from .prepared import Prepared
from .supports import Footings


def is_on_springs(building: Building) -> bool:
    return bool(building.layout and any(support.kind == "spring" for support in building.layout.supports))


def building_for_Ds(building: Building) -> Building:
    """The building under Ai, with pins for its springs. It is the same object where that changes nothing."""
    if building.analysis.pattern and len(building.heights) > 1:
        building = replace(building, analysis=replace(building.analysis, pattern=None))
    if building.layout and is_on_springs(building):
        held = (replace(s, kind="pinned", spring=None) if s.kind == "spring" else s for s in building.layout.supports)
        building = replace(building, layout=replace(building.layout, supports=tuple(held)))
    return building


def with_yielding_supports(stated: Prepared, settings: CheckSettings) -> Prepared:
    """The model whose supports yield at their strengths. It is the same object where none is stated."""
    footings = Footings(stated.structure, settings)
    if not footings.can_yield:
        return stated
    elastic = Elastic(footings.yielding())
    return Prepared(elastic, elastic.gravity(), stated.limits)


def overloads_a_support(held: History, settings: CheckSettings) -> bool:
    """Whether a push with the supports held asks more of one than its stated strength."""
    footings = Footings(held.structure, settings)
    if not (footings.can_yield and held.complete):
        return False
    reactions = footings.in_push(held.basic)
    return bool(np.any((reactions > footings.bearing) | (-reactions > footings.uplift)))
