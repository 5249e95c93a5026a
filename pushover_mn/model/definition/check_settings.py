"""What the checks beyond Qu ≥ Qun take from the building file, in N and mm. docs/checks.md explains the marks."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class DesignLoads:
    """Each tuple has a value for each floor, or is empty. A floor's load is spread as its gravity load is."""

    live: tuple[float, ...] = ()  # P, for the design of frames
    seismic_live: tuple[float, ...] = ()  # the live load that the gravity loads hold, where that is less than P
    snow: tuple[float, ...] = ()
    heavy_snow: bool = False
    wind: Mapping[str, tuple[float, ...]] = field(default_factory=dict)  # floor forces along X and along Y
    at_transfer: float | None = None  # the share of the dead load that acts at transfer; None: the members' own weight
    prestress: bool | None = None  # whether the secondary forces act; None: where a check or a profile asks for them


@dataclass(frozen=True)
class CheckSettings:
    """The recalled numbers, and the foundation's strengths for supports that give none of their own."""

    joint_margin: float = 1.1  # Vju over Vj
    joint_anchorage: float = 0.75  # Dj/D, where bars end in the joint
    bond_overstrength: float = 1.1  # σD/σy
    bond_hoop_factor: float = 80.0  # in W = 80·Ast/(s·n)
    bond_inner_factor: float = 0.6  # on fb, for an inner layer
    bond_inner_alpha: float = 1.5  # α of an inner layer, with hinges at both ends
    slab_reach: float = 1000.0  # slab bars count within this of each side of a beam
    modular_ratio: float | None = None  # n of a cracked section; None: by Fc
    long_term_bars: float | None = None  # the bars' allowable stress; None: by grade and size
    long_term_hoops: float = 195.0
    short_term_hoops: float = 390.0  # at most
    seismic_shear_factor: float = 1.0  # n in the short-term design shear QL + n·QE
    transfer_compression: float = 0.45  # of Fc
    column_share: float = 0.25  # of Ci times its weight: a column's least design shear beside strong walls
    corner_share: float = 0.2  # of the weight: a corner column that carries this brings in diagonal loading
    long_cantilever: float = 2000.0  # one that reaches further takes a vertical earthquake
    vertical_coefficient: float = 1.0  # of that earthquake, times Z
    slenderness: float = 4.0  # height over width, above which overturning must be checked
    overturning_C0: float = 0.3
    width: Mapping[str, float] = field(default_factory=dict, hash=False)  # along X and Y; else between the supports
    bearing: float | None = None
    uplift: float | None = None
