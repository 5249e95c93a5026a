"""The weights of materials, and the live loads of floors. N and mm."""

from dataclasses import dataclass

STEEL_WEIGHT = 77e-6  # N/mm³
_ENCASED_STEEL_WEIGHT = 1e-6  # what SRC weighs over RC
KN_PER_M2 = 1e-3  # in N/mm²


@dataclass(frozen=True)
class Load:
    """A weight, or a weight for each unit of area. A floor's live load is less when it is counted for earthquakes."""

    dead: float = 0.0
    live: float = 0.0
    seismic_live: float = 0.0
    seismic_only: float = 0.0  # a correction to the seismic weight, which no member carries

    @property
    def gravity(self) -> float:
        """The load that the members carry while the building is pushed."""
        return self.dead + self.seismic_live

    @property
    def seismic(self) -> float:
        return self.gravity + self.seismic_only

    def __add__(self, other: "Load") -> "Load":
        return Load(*(a + b for a, b in zip(vars(self).values(), vars(other).values())))

    def __mul__(self, factor: float) -> "Load":
        return Load(*(factor * each for each in vars(self).values()))


# Order 85(1), in kN/m².
LIVE_LOADS = {
    "dwelling": Load(live=1.3, seismic_live=0.6),
    "office": Load(live=1.8, seismic_live=0.8),
    "classroom": Load(live=2.1, seismic_live=1.1),
    "shop": Load(live=2.4, seismic_live=1.3),
    "fixed_seats": Load(live=2.6, seismic_live=1.6),
    "assembly": Load(live=3.2, seismic_live=2.1),
    "garage": Load(live=3.9, seismic_live=2.0),
}


def concrete_weight(Fc: float, kind: str = "RC") -> float:
    """The weight of concrete with its reinforcement, in N/mm³, by the bands of the AIJ's RC standard."""
    reinforced = 24e-6 if Fc <= 36 else 24.5e-6 if Fc <= 48 else 25e-6
    return reinforced + _ENCASED_STEEL_WEIGHT if kind == "SRC" else reinforced
