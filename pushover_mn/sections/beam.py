"""A beam as its schedule gives it, in N and mm."""

from dataclasses import dataclass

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
