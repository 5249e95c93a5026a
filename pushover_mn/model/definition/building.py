"""A building as the user describes it, in N and mm. Storeys and floors count from 0; floor k tops storey k."""

from dataclasses import dataclass, field
from functools import cached_property

from ...notes import Note
from ...sections import Section
from ...sections.beam import Beam
from ...strength.column import MOST_POINTS
from ...strength.flexure.branch import METHODS
from ...strength.shear.methods import DEFAULT_SHEAR, SHEAR_METHODS
from .check_settings import CHECKS, HEAVY_SNOW_WITH_OTHERS, ByAxis, CheckSettings, DesignLoads
from .layout import Layout
from .setting import setting
from .storeys import Storeys

Grid = tuple[tuple[float, ...], ...]


@dataclass(frozen=True)
class Frame:
    name: str
    axis: str
    count: int
    spans: tuple[float, ...]
    columns: tuple[tuple[Section | None, ...], ...]
    beams: tuple[tuple[Beam | None, ...], ...]
    node_loads: Grid | None = None
    beam_loads: Grid | None = None
    positions: tuple[float, ...] = ()  # across its axis, one for each of ``count``
    pins: tuple[str, ...] = ()  # ends that carry no moment, such as "C1-2 bottom" or "G3-1 left"
    free: tuple[str, ...] = ()  # columns that pass the floor above them without being tied to it, such as "C1-2"


@dataclass(frozen=True)
class Seismic:
    Z: float = setting(1.0, above=0, most=3)
    soil: int = setting(2, 1, 3)
    C0: float = setting(1.0, 1, 5)
    importance: float = setting(1.0, 1, 5)
    period: float | None = setting(None, above=0, most=20, unit="s")


@dataclass(frozen=True)
class Analysis:
    directions: tuple[str, ...] = ("+X", "-X")  # or degrees from +X towards +Y, such as "45"
    engine: str = setting("opensees", choices=("opensees", "native"))
    twist: bool = True
    method: str = setting(METHODS[0], choices=METHODS, needs="concrete columns")
    points: int | None = setting(16, 4, MOST_POINTS)
    shear: str = setting(DEFAULT_SHEAR, choices=SHEAR_METHODS)
    pattern: tuple[float, ...] | None = setting(None, 0, 1e12)  # floor forces in proportion; None for Ai
    rigid_zones: bool = True
    cracking: bool = True
    shear_deformation: bool = False
    p_delta: bool = False
    overstrength: float = setting(1.0, 1, 1.1)
    qu_drift: float = setting(0.01, 1e-5, 0.2)
    max_drift: float = setting(0.02, 1e-5, 0.2)
    steps: int = setting(40, 5, 2_000)
    wall_formula: str = setting("mean", choices=("mean", "min"), needs="walls")  # of Hirosawa's two
    wall_cracking: float = setting(0.33, 0.1, 1, needs="walls")  # σT over √Fc, in a wall's Qc


@dataclass(frozen=True)
class Rules:
    """The verdict's settings and overrides. A pair of margins is for hinges at both ends, and otherwise."""

    Ds: ByAxis = setting(dict, 0.2, 1)
    Fes: ByAxis = setting(dict, 1, 5)
    Fe: ByAxis = setting(dict, 1, 5)
    drift_limit: float = setting(1 / 200, above=0, most=0.02)
    beam_margin: tuple[float, float] = setting((1.1, 1.2), 1, 5, eased_by="less", needs="beams")
    column_margin: tuple[float, float] = setting((1.1, 1.25), 1, 5, eased_by="less")
    wall_margin: float = setting(1.25, 1, 5, eased_by="less", needs="walls")  # Notification 594, 4(3) [recalled]
    tau_area: str = setting("bj", choices=("bj", "bD"), eased_by="other")
    prestress_in_rank: bool = setting(True, eased_by="other", needs="PC columns")
    composite_reduction: float = setting(0.05, 0, 0.05, needs="SRC")
    friction: float = setting(0.5, above=0, most=1.5, eased_by="more", needs="PCaPC")
    prestress_kept: float = setting(1.0, 0, 1, needs="PCaPC")
    tube_factor: float = setting(1.0, 1, 1.5, eased_by="more", needs="CFT")  # on a bare tube's width-thickness limits
    strict: bool = False  # the stricter of each rule's two readings, in place of that of practice
    checks: tuple[str, ...] = setting((), choices=CHECKS)  # those beyond Qu ≥ Qun
    accept: tuple[str, ...] = ()  # the open notes that the engineer accepts, by name


@dataclass(frozen=True)
class Building:
    """Plane frames (format 1), or a layout in space (format 2)."""

    heights: tuple[float, ...]
    weights: tuple[float, ...]
    frames: tuple[Frame, ...] = ()
    layout: Layout | None = None
    seismic: Seismic = Seismic()
    analysis: Analysis = Analysis()
    rules: Rules = field(default_factory=Rules)
    mass_centres: tuple[tuple[float, float], ...] = ()  # of each floor
    title: str = ""
    walls_left_out: int = 0
    notes: tuple[Note, ...] = ()
    design_loads: DesignLoads = field(default_factory=DesignLoads)
    check_settings: CheckSettings = field(default_factory=CheckSettings)
    basements: int = 0
    penthouses: int | None = None  # None where the file does not say
    storey_names: tuple[str, ...] = ()

    @property
    def storeys(self) -> Storeys:
        return Storeys(len(self.heights), self.basements, self.penthouses or 0, self.storey_names)

    @property
    def height(self) -> float:
        """The height from the ground to the roof, without basements and penthouses (Order, 2(1) item 6)."""
        return sum(self.heights[storey] for storey in self.storeys.ordinary)

    @property
    def seismic_snow(self) -> tuple[float, ...]:
        """The snow that joins each floor's weight in a heavy-snow area (Order, 88(1)), unless that holds it already."""
        loads = self.design_loads
        share = HEAVY_SNOW_WITH_OTHERS if loads.heavy_snow and not loads.weights_hold_snow else 0.0
        return tuple(share * snow for snow in loads.snow or [0.0] * len(self.heights))

    @property
    def seismic_weights(self) -> tuple[float, ...]:
        return tuple(weight + snow for weight, snow in zip(self.weights, self.seismic_snow))

    @property
    def in_space(self) -> bool:
        return self.layout is not None

    @cached_property
    def has_slabs(self) -> bool:
        """Whether it weighs itself. ``weights`` then holds those that were typed, or else the computed ones."""
        return self.layout is not None and any(slab.mark for slab in self.layout.slabs)

    @property
    def has_mass_centres(self) -> bool:
        """Whether the floors' mass centres are known, as Fe needs. Plane frames have them only where stated."""
        return self.in_space or bool(self.mass_centres)

    @property
    def axes(self) -> list[str]:
        return sorted({frame.axis for frame in self.frames})
