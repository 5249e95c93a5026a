"""Load cases, and their combinations by Notification 1320, 13 and the Order, article 82 [read]. N and mm."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from ....model.definition.check_settings import HEAVY_SNOW_WITH_OTHERS
from ....numerics import Array

HEAVY_SNOW_LONG_TERM = 0.7


@dataclass(frozen=True, eq=False)
class Case:
    """Loads, and the elastic forces that they cause. Cases add up, and so do their names."""

    name: str
    basic: Array  # by member, its basic forces
    w: Array  # by member
    joint_loads: Array
    uneven: Array | float = 0.0  # by member and kind: the factors on the loads in w that lie as their patches say

    def __add__(self, other: "Case") -> "Case":
        name = self.name + ("" if other.name.startswith("-") or not other.name else "+") + other.name
        joint_loads, uneven = self.joint_loads + other.joint_loads, self.uneven + other.uneven
        return Case(name, self.basic + other.basic, self.w + other.w, joint_loads, uneven)

    def __rmul__(self, factor: float) -> "Case":
        name = f"({self.name})" if "+" in self.name and factor != 1 else self.name
        prefix = {1: "", -1: "-"}.get(factor, f"{factor:g}")  # type: ignore[call-overload]
        joint_loads, uneven = factor * self.joint_loads, factor * self.uneven
        return Case(prefix + name, factor * self.basic, factor * self.w, joint_loads, uneven)

    def named(self, name: str) -> "Case":
        return replace(self, name=name)


@dataclass(frozen=True, eq=False)
class LoadCases:
    GP: Case  # dead and live load
    P: Case | None = None  # the live load in it, where that is known
    X: Case | None = None  # the secondary forces of prestress, which are never factored
    S: Case | None = None
    heavy_snow: bool = False
    W: list[Case] = field(default_factory=list)  # one for each line of action
    K: list[Case] = field(default_factory=list)  # at C0 = 0.2, and the vertical one on long cantilevers

    def long_term(self) -> list[Case]:
        """G + P, and in a heavy-snow area also with 0.7·S."""
        return self._prestressed(self._with_and_without_snow(self.GP, HEAVY_SNOW_LONG_TERM))

    def short_term(self, seismic_factor: float = 1.0) -> list[Case]:
        """G + P with S, with W and with K."""
        return self._prestressed(self._passing(snow=1.0, wind=1.0, seismic=seismic_factor))

    def factored(self) -> list[Case]:
        """1.2G + 2P, 1.7(G + P), and G + P with 1.4S, with 1.6W and with 1.5K.

        Where only G + P is known, 1.2G + 2P lies between 1.2 and 2 times it, and both are tried.
        """
        if self.P is None:
            permanent = [2 * self.GP, 1.2 * self.GP]
        else:
            permanent = [1.2 * (self.GP + -1 * self.P).named("G") + 2 * self.P]
        permanent.append(1.7 * self.GP)
        cases = [each for case in permanent for each in self._with_and_without_snow(case, HEAVY_SNOW_LONG_TERM)]
        return self._prestressed([*cases, *self._passing(snow=1.4, wind=1.6, seismic=1.5)])

    def with_earthquake(self, K: Case, factor: float) -> list[Case]:
        return self._prestressed(list(self._either_way(K, factor)))

    def with_snow(self) -> list[Case]:
        return replace(self, W=[], K=[]).short_term()

    def with_wind(self) -> list[Case]:
        return self._prestressed([each for W in self.W for each in self._either_way(W, 1.0)])

    def _passing(self, snow: float, wind: float, seismic: float) -> list[Case]:
        cases = [self.GP + snow * self.S] if self.S else []
        cases += [each for W in self.W for each in self._either_way(W, wind)]
        return cases + [each for K in self.K for each in self._either_way(K, seismic)]

    def _either_way(self, lateral: Case, factor: float) -> Iterator[Case]:
        for gravity in self._with_and_without_snow(self.GP, HEAVY_SNOW_WITH_OTHERS):
            yield gravity + factor * lateral
            yield gravity + -factor * lateral

    def _with_and_without_snow(self, case: Case, share: float) -> list[Case]:
        return [case, case + share * self.S] if self.S and self.heavy_snow else [case]

    def _prestressed(self, cases: list[Case]) -> list[Case]:
        return [case + self.X for case in cases] if self.X else cases
