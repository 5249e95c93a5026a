"""Whether the top storeys are rooftop parts in law (Order, 2(1) items 6 and 8). Lengths in mm."""

from ..notes import Note, note
from ..numerics import ON_LIMIT
from .definition.building import Building
from .framing.framing import Framing

_LARGEST_SHARE = 1 / 8  # of the building area
_TALLEST = 12_000.0


def penthouse_notes(framing: Framing, building: Building) -> list[Note]:
    """The question on small top storeys that are not named, and the doubt on named ones that pass the law's limits.

    The building area is taken as the most that one floor's beams enclose above ground [ours].
    """
    storeys = building.storeys
    areas = {storey: framing.floors[storey + 1].enclosed for storey in range(storeys.basements, storeys.count)}
    whole = max(areas.values())
    if not whole:
        return []
    small = {storey for storey, area in areas.items() if area <= _LARGEST_SHARE * whole * (1 + ON_LIMIT)}
    if building.penthouses is None:
        count = storeys.count - 1 - max(areas.keys() - small)
        return [note("penthouse_unnamed", "", 100 * areas[storeys.count - 1] / whole, count)] if count else []
    notes = [note("penthouse_too_large", "", 100 * areas[k] / whole) for k in storeys.on_the_roof if k not in small]
    height = sum(building.heights[k] for k in storeys.on_the_roof)
    return [*notes, note("penthouse_too_tall", "", height / 1000)] if height > _TALLEST else notes
