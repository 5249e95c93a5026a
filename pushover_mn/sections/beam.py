"""A beam as its schedule gives it, in N and mm."""

from dataclasses import dataclass, replace

from .cables import Stressing, without_factory_cables
from .details import Slab
from .section import Section


@dataclass(frozen=True)
class Beam:
    """A beam mark. A stated strength replaces the one from the section; top and bottom name the face in tension."""

    section: Section
    Mu_top: float | None = None
    Mu_bottom: float | None = None
    Qsu: float | None = None
    stiffness: float = 1.0  # factor on EI, for the slab
    right: "Beam | None" = None  # the right end, where it differs
    middle: "Beam | None" = None
    slab: Slab | None = None
    is_SRC: bool = False  # its steel is in the stated strengths, and ``section`` is the RC round it
    stressing: Stressing | None = None  # None: all on site, to one ratio of the yield load
    right_is: str = ""  # "inner" or "tip", where ``right`` is that end of each span, whichever way the beam is typed

    @property
    def is_draped(self) -> bool:
        """Whether its row gives the tendons other depths at midspan."""
        return any(field in ("tendon_mid_depths", "tendon_mid_heights") for field, _ in self.section.given)

    @property
    def states_stiffness(self) -> bool:
        """Whether its row gives a factor on EI, even one of 1, in place of that which the slab would give."""
        return self.stiffness != 1 or "stiffness_factor" in dict(self.section.given)

    def at_faces(self) -> "Beam":
        """The mark with its two end sections as they cross the columns' faces, where factory cables have stopped."""
        if not (self.stressing and any(self.stressing.in_factory)):
            return self
        in_factory = self.stressing.in_factory
        right = self.right and replace(self.right, section=without_factory_cables(self.right.section, in_factory))
        return replace(self, section=without_factory_cables(self.section, in_factory), right=right, stressing=None)

    def end(self, right: bool) -> "Beam":
        """The row that holds at its left or right end."""
        return (self.right or self) if right else self
