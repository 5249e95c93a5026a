"""The weights of materials, and the live loads of floors. N and mm."""

import operator
from dataclasses import dataclass

from ...sections import Section
from ...sections.slab import LiveLoad

STEEL_WEIGHT = 77e-6  # N/mm³
_BARS_WEIGHT = 1e-6  # what RC weighs over plain concrete
_ENCASED_STEEL_WEIGHT = 1e-6  # what SRC weighs over RC
N_PER_M2, KN_PER_M2 = 1e-6, 1e-3  # in N/mm²


@dataclass(frozen=True, slots=True)
class Load:
    """A weight by its kinds, or one for each unit of area. It also serves as the factors on those kinds."""

    dead: float = 0.0
    live: float = 0.0  # for frames
    seismic_live: float = 0.0
    slab_live: float = 0.0  # for slabs and secondary beams
    roof: float = 0.0  # the area that no slab covers, on which snow lies
    snow: float = 0.0  # the 0.35·S that lies there through an earthquake, in a heavy-snow area
    reducible: float = 0.0  # the part of ``live`` that Order 85(2) lets columns reduce

    @property
    def values(self) -> tuple[float, ...]:
        return self.dead, self.live, self.seismic_live, self.slab_live, self.roof, self.snow, self.reducible

    @property
    def frame(self) -> float:
        """G + P."""
        return self.dead + self.live

    @property
    def gravity(self) -> float:
        """What the members carry in the push."""
        return self.frame + self.snow

    @property
    def seismic(self) -> float:
        return self.dead + self.seismic_live

    def __add__(self, other: "Load") -> "Load":
        return Load(*map(operator.add, self.values, other.values))

    def __mul__(self, factor: float) -> "Load":
        return Load(*[factor * each for each in self.values])

    def __matmul__(self, factors: "Load") -> float:
        return float(sum(map(operator.mul, self.values, factors.values)))


KINDS = len(Load().values)
GRAVITY = Load(dead=1.0, live=1.0, snow=1.0)  # the factors of the push

# Order 85(1), in N/m², by the rows of its table.
LIVE_LOADS = {
    "dwelling": LiveLoad(1800, 1300, 600),
    "office": LiveLoad(2900, 1800, 800),
    "classroom": LiveLoad(2300, 2100, 1100),
    "shop": LiveLoad(2900, 2400, 1300),
    "fixed_seats": LiveLoad(2900, 2600, 1600),
    "assembly": LiveLoad(3500, 3200, 2100),
    "garage": LiveLoad(5400, 3900, 2000),
}
LIVE_LOADS |= {
    "corridor": LIVE_LOADS["assembly"],  # row 7: corridors, entrances and stairs that serve classrooms, shops or halls
    "balcony": LIVE_LOADS["dwelling"],  # row 8: balconies and roof terraces
    "school_balcony": LIVE_LOADS["shop"],  # row 8, in a school or a department store
    "warehouse": LiveLoad(3900, 3900, 3900),  # 85(3): the least in a commercial warehouse
}
_REDUCIBLE = {LIVE_LOADS[use] for use in ("dwelling", "office", "classroom", "shop", "garage")}


def live_load(live: LiveLoad) -> Load:
    """A slab's live load by its kinds. Order 85(2) does not reduce that of halls or warehouses, nor a surveyed one."""
    is_reducible = LiveLoad(*(round(each / N_PER_M2) for each in live)) in _REDUCIBLE
    return Load(live=live.frame, seismic_live=live.seismic, slab_live=live.slab, reducible=live.frame * is_reducible)


def concrete_weight(Fc: float, kind: str = "RC") -> float:
    """The weight of concrete with its reinforcement, in N/mm³, by the bands of the AIJ's RC standard."""
    reinforced = 24e-6 if Fc <= 36 else 24.5e-6 if Fc <= 48 else 25e-6
    return reinforced + _ENCASED_STEEL_WEIGHT if kind == "SRC" else reinforced


def weight_per_length(section: Section) -> float:
    """The weight of each mm of a member. The fill of a steel tube has no bars, and so weighs 1 kN/m³ less."""
    if section.kind == "CFT" and section.shape:
        fill = (concrete_weight(section.Fc) - _BARS_WEIGHT) * section.shape.core.area
        return STEEL_WEIGHT * section.shape.area + fill
    return concrete_weight(section.Fc, section.kind) * section.outline.area
