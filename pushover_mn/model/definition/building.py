"""A building as the user describes it, in N and mm. Storeys and floors count from 0; floor k tops storey k."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ...notes import Note
from ...sections import Section
from ...sections.beam import Beam
from ...strength.shear.methods import DEFAULT_SHEAR
from .check_settings import CheckSettings, DesignLoads
from .layout import Layout

Grid = tuple[tuple[float, ...], ...]
ByAxis = Mapping[str, tuple[float, ...]]  # a value for each storey, for the axes that have one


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
    Z: float = 1.0
    soil: int = 2
    C0: float = 1.0
    importance: float = 1.0
    period: float | None = None


@dataclass(frozen=True)
class Analysis:
    directions: tuple[str, ...] = ("+X", "-X")  # or degrees from +X towards +Y, such as "45"
    engine: str = "opensees"  # or "native"
    twist: bool = True
    method: str = "multilayer"
    points: int | None = 16
    shear: str = DEFAULT_SHEAR
    pattern: tuple[float, ...] | None = None  # floor forces in proportion; None for Ai
    rigid_zones: bool = True
    cracking: bool = True
    shear_deformation: bool = False
    p_delta: bool = False
    overstrength: float = 1.0
    qu_drift: float = 0.01
    max_drift: float = 0.02
    steps: int = 40
    wall_formula: str = "mean"  # of Hirosawa's two, or "min"
    wall_cracking: float = 0.33  # σT over √Fc, in a wall's Qc


@dataclass(frozen=True)
class Rules:
    """The verdict's settings and overrides."""

    Ds: ByAxis = field(default_factory=dict)
    Fes: ByAxis = field(default_factory=dict)
    Fe: ByAxis = field(default_factory=dict)
    drift_limit: float = 1 / 200
    beam_margin: tuple[float, float] = (1.1, 1.2)  # hinges at both ends; otherwise
    column_margin: tuple[float, float] = (1.1, 1.25)
    wall_margin: float = 1.25  # Notification 594, 4(3) [recalled]
    tau_area: str = "bj"
    prestress_in_rank: bool = True
    composite_reduction: float = 0.05
    friction: float = 0.5
    prestress_kept: float = 1.0
    tube_factor: float = 1.0  # on the width-to-thickness limits of a bare tube, for CFT
    checks: tuple[str, ...] = ()  # those beyond Qu ≥ Qun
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

    @property
    def in_space(self) -> bool:
        return self.layout is not None

    @property
    def has_mass_centres(self) -> bool:
        """Whether the floors' mass centres are known, as Fe needs. Plane frames have them only where stated."""
        return self.in_space or bool(self.mass_centres)

    @property
    def axes(self) -> list[str]:
        return sorted({frame.axis for frame in self.frames})
