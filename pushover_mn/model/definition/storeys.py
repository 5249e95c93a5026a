"""Which storeys lie below ground or on the roof, and what the drawings call each storey and floor.

Storeys count from 0 at the bottom. Level k is the floor that storey k stands on, so level 0 is the foundation.
"""

from dataclasses import dataclass
from enum import StrEnum

_LONGEST_PREFIX = 3  # letters, as in B1, M2 or PH1


class StoreyKind(StrEnum):
    BASEMENT = "basement"
    ORDINARY = "ordinary"
    PENTHOUSE = "penthouse"


@dataclass(frozen=True)
class Storeys:
    count: int
    basements: int = 0
    penthouses: int = 0
    typed_names: tuple[str, ...] = ()  # without a closing F or 階

    @property
    def ordinary(self) -> range:
        """The storeys above ground that the law counts (Order, 2(1) item 8). Only they have an Rs and a Qun."""
        return range(self.basements, self.count - self.penthouses)

    @property
    def on_the_roof(self) -> range:
        return range(self.ordinary.stop, self.count)

    def kind(self, storey: int) -> StoreyKind:
        if storey < self.basements:
            return StoreyKind.BASEMENT
        return StoreyKind.ORDINARY if storey in self.ordinary else StoreyKind.PENTHOUSE

    @property
    def names(self) -> tuple[str, ...]:
        """Each storey's name, such as B1, 1 and PH."""
        if self.typed_names:
            return self.typed_names
        below = (f"B{depth}" for depth in range(self.basements, 0, -1))
        on_roof = ["PH"] if self.penthouses == 1 else [f"PH{k + 1}" for k in range(self.penthouses)]
        return (*below, *(str(k + 1) for k in range(len(self.ordinary))), *on_roof)

    @property
    def are_renamed(self) -> bool:
        """Whether some storey's name is not its number in the tables."""
        return self.names != tuple(str(k + 1) for k in range(self.count))

    def floor_name(self, level: int) -> str:
        """A floor's name, such as 2F: that of the storey that stands on it, RF for the roof, and PHRF above that."""
        if level == self.ordinary.stop:
            return "RF"
        return "PHRF" if level == self.count else with_suffix(self.names[level])


def with_suffix(name: str) -> str:
    """2F for 2, and PHF for PH. A word such as Ground stays as it is."""
    letters = name.rstrip("0123456789")
    return f"{name}F" if name.isascii() and len(letters) <= _LONGEST_PREFIX and letters == letters.upper() else name
