"""The long-term deflection of RC slabs (the Order, article 82; Notification 1459) [read]. N and mm."""

from collections.abc import Iterable, Iterator

from ....model.takedown.floor_loads import FloorLoads
from ....model.takedown.slabs import Panel
from ....model.takedown.unit_weights import concrete_weight
from ....notes import Note, note
from ....numerics import ON_LIMIT
from ....sections.materials import concrete_modulus
from .deflection import SPAN_OVER_DEFLECTION

SPAN_OVER_T, CANTILEVER_OVER_T = 30.0, 10.0  # a slab that is stockier needs no calculation
CREEP = 16.0  # on the elastic deflection (変形増大係数)


def slab_deflection_notes(floors: Iterable[FloorLoads]) -> Iterator[Note]:
    """The worst panel of each slab mark. A miss is open, since no row says that a slab is prestressed or ribbed."""
    panels = [panel for floor in floors for panel in floor.panels if panel.mark.t]
    for name in dict.fromkeys(panel.mark.name for panel in panels):
        thin = [panel for panel in panels if panel.mark.name == name and not _is_thick_enough(panel)]
        if not thin:
            yield note("slab_thick_enough", name)
            continue
        worst = max(thin, key=lambda panel: elastic_deflection(panel) / panel.lx)
        sag, limit = CREEP * elastic_deflection(worst), worst.lx / SPAN_OVER_DEFLECTION
        key = "slab_sag_met" if sag <= limit * (1 + ON_LIMIT) else "slab_deflection"
        yield note(key, name, worst.lx, sag, limit)


def _is_thick_enough(panel: Panel) -> bool:
    return panel.lx / panel.mark.t < (CANTILEVER_OVER_T if panel.is_cantilever else SPAN_OVER_T) * (1 - ON_LIMIT)


def elastic_deflection(panel: Panel) -> float:
    """That of a strip with fixed ends. Along lx it takes ly⁴/(lx⁴ + ly⁴) of the load (AIJ RC standard) [recalled]."""
    slab = panel.mark
    w = slab.t * concrete_weight(slab.Fc) + slab.finish + slab.live.seismic
    EI = concrete_modulus(slab.Fc) * slab.t**3 / 12
    if panel.is_cantilever:
        return w * panel.lx**4 / (8 * EI)
    return w / (1 + (panel.lx / panel.ly) ** 4) * panel.lx**4 / (384 * EI)
