"""What the checks beyond Qu ≥ Qun take from the building file, in N and mm. docs/conventions.md explains the marks."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

from .setting import setting

CHECKS = ("joints", "bond", "allowable", "factored", "overturning", "detailing", "deflection")
ByAxis = Mapping[str, tuple[float, ...]]  # a value for each storey, for the axes that have one
HEAVY_SNOW_WITH_OTHERS = 0.35  # of the snow, with wind or an earthquake (Order, 82)
# In N/m² for each cm: the least of the Order, 86(2), and what most heavy-snow areas set [recalled].
_SNOW_UNIT_WEIGHT, _HEAVY_SNOW_UNIT_WEIGHT = 20.0, 30.0

_joints = partial(setting, serves=("joints",))
_bond = partial(setting, serves=("bond",))
_allowable = partial(setting, serves=("allowable",))
_load_cases = partial(setting, serves=("allowable", "factored"))
_overturning = partial(setting, serves=("overturning",))


@dataclass(frozen=True)
class DesignLoads:
    """Each tuple has a value for each floor, or is empty. A floor's load is spread as its gravity load is."""

    live: tuple[float, ...] = setting((), 0, 1e8, "kN")  # P, for the design of frames
    seismic_live: tuple[float, ...] = setting((), 0, 1e8, "kN")  # that which the gravity loads hold, if less than P
    snow: tuple[float, ...] = setting((), 0, 1e8, "kN")
    snow_depth_cm: float | None = setting(None, 0, 1000, "cm")  # 垂直積雪量, which gives ``snow``
    snow_unit_weight: float | None = setting(None, 20, 100, "N/m²/cm", needs="snow depth")
    heavy_snow: bool = False
    weights_hold_snow: bool = setting(False, needs="heavy snow")  # the 0.35·S of a heavy-snow area
    wind: ByAxis = setting(dict, 0, 1e8, "kN")  # floor forces along X and along Y
    V0: float | None = setting(None, 30, 70, "m/s")  # the basic wind speed, which gives ``wind``
    terrain: str = setting("III", choices=("I", "II", "III", "IV"), needs="V0")
    at_transfer: float | None = setting(None, 0, 1)  # the share of the dead load then; None: the members' own weight
    prestress: bool | None = None  # whether the secondary forces act; None: where a check or a profile asks for them
    stressing: str = setting("at_once", choices=("at_once", "by_floor"), needs="PC beams")
    face_finish: float = setting(500.0, 0, 10_000, "N/m²", needs="slabs")  # on columns, beams and walls
    reduce_live: bool = setting(False, needs="slabs")  # in columns under several floors (Order, 85(2))
    own_weight: bool = setting(True, needs="weights alone")  # False: the members weigh nothing, and loads are as typed
    # The loads whose real values are still to be typed, so that a failure which rests on them is OPEN.
    assumed: tuple[str, ...] = setting(
        (), choices=("finish", "face_finish", "live_load", "seismic_live_load", "weights"), needs="slabs"
    )

    @property
    def snow_pressure(self) -> float:
        """The weight of ``snow_depth_cm`` on each mm² of a flat roof (Order, 86)."""
        usual = _HEAVY_SNOW_UNIT_WEIGHT if self.heavy_snow else _SNOW_UNIT_WEIGHT
        return (self.snow_depth_cm or 0.0) * (self.snow_unit_weight or usual) / 1e6


@dataclass(frozen=True)
class CheckSettings:
    """The recalled numbers, and the foundation's strengths for supports that give none of their own."""

    joint_margin: float = _joints(1.1, 1, 5, eased_by="less")  # Vju over Vj
    joint_anchorage: float = _joints(0.75, 0.3, 1, eased_by="more")  # Dj/D, where bars end in the joint
    bond_overstrength: float = _bond(1.1, 1, 2, eased_by="less")  # σD/σy
    bond_hoop_factor: float = _bond(80.0, 0, 100, eased_by="more")  # in W = 80·Ast/(s·n)
    bond_inner_factor: float = _bond(0.6, 0.1, 1, eased_by="more")  # on fb, for an inner layer
    bond_inner_alpha: float = _bond(1.5, 1, 2, eased_by="less")  # α of an inner layer, with hinges at both ends
    # Slab bars count within this of each side of a beam.
    slab_reach: float = setting(1000.0, 100, 10_000, "mm", eased_by="less", needs="slab bars")
    modular_ratio: float | None = _allowable(None, 4, 20)  # n of a cracked section; None: by Fc
    long_term_bars: float | None = _allowable(None, 50, 350, "N/mm²")  # None: by grade and size
    long_term_hoops: float = _allowable(195.0, 50, 1500, "N/mm²", eased_by="more")
    short_term_hoops: float = _allowable(390.0, 50, 1500, "N/mm²", eased_by="more")  # at most
    seismic_shear_factor: float = _load_cases(1.0, 1, 5)  # n in the short-term design shear QL + n·QE
    transfer_compression: float = _allowable(0.45, 0.2, 0.6, eased_by="more")  # of Fc
    # A cable's force over its yield load and over its tensile strength: at the jack, and once anchored.
    jack_yield: float = _allowable(0.85, 0.3, 1, eased_by="more", needs="jacking")
    jack_tensile: float = _allowable(0.75, 0.3, 1, eased_by="more", needs="jacking")
    anchored_yield: float = _allowable(0.8, 0.3, 1, eased_by="more")
    anchored_tensile: float = _allowable(0.7, 0.3, 1, eased_by="more", needs="jacking")
    crack_width: float = _allowable(0.2, 0.01, 1, "mm", eased_by="more", needs="PRC")
    crack_shrinkage: float = _allowable(0.0002, 0, 0.002, eased_by="less", needs="PRC")  # εsh
    crack_tension: float = _allowable(0.07, 0, 0.2, eased_by="more", needs="PRC")  # Ft/Fc, between the cracks
    crack_scatter: float = _allowable(1.5, 1, 3, eased_by="less", needs="PRC")  # the largest width over the mean
    # A column's least design shear beside strong walls, as a share of Ci times its weight.
    column_share: float = _load_cases(0.25, 0, 1, eased_by="less", needs="walls")
    # A corner column that carries this share of the weight brings in diagonal loading.
    corner_share: float = _load_cases(0.2, 0, 1, eased_by="more", needs="diagonal loading")
    long_cantilever: float = _load_cases(2000.0, 0, 20_000, "mm", eased_by="more")  # longer: a vertical earthquake
    vertical_coefficient: float = _load_cases(1.0, 0, 5, eased_by="less")  # of that earthquake, times Z
    penthouse_coefficient: float = _load_cases(1.0, 0, 5, eased_by="less", needs="penthouses")  # its k, times Z
    slenderness: float = _overturning(4.0, 0, 10, eased_by="more")  # height over width, above which it is checked
    overturning_C0: float = _overturning(0.3, 0.2, 1, eased_by="less")
    width: Mapping[str, float] = _overturning(dict, 200, 1e7, "mm")  # along X and Y; else between the supports
    bearing: float | None = setting(None, above=0, most=1e8, unit="kN")
    uplift: float | None = setting(None, 0, 1e8, "kN")
