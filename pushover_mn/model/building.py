"""A building as the user describes it, in N and mm. Storeys and floors count from 0; floor k tops storey k."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ..notes import Note
from ..sections import Section

Grid = tuple[tuple[float, ...], ...]
ByAxis = Mapping[str, tuple[float, ...]]  # a value for each storey, for the axes that have one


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


@dataclass(frozen=True)
class Seismic:
    Z: float = 1.0
    soil: int = 2
    C0: float = 1.0
    importance: float = 1.0
    period: float | None = None


@dataclass(frozen=True)
class Analysis:
    directions: tuple[str, ...] = ("+X", "-X")
    method: str = "multilayer"
    points: int | None = 16
    shear: str = "wakabayashi-minami"
    pattern: tuple[float, ...] | None = None  # floor forces in proportion; None for Ai
    rigid_zones: bool = True
    cracking: bool = True
    shear_deformation: bool = False
    p_delta: bool = False
    overstrength: float = 1.0
    qu_drift: float = 0.01
    max_drift: float = 0.02
    steps: int = 40


@dataclass(frozen=True)
class Rules:
    """The verdict's settings and overrides."""

    Ds: ByAxis = field(default_factory=dict)
    Fes: ByAxis = field(default_factory=dict)
    Fe: ByAxis = field(default_factory=dict)
    drift_limit: float = 1 / 200
    beam_margin: tuple[float, float] = (1.1, 1.2)  # hinges at both ends; otherwise
    column_margin: tuple[float, float] = (1.1, 1.25)
    tau_area: str = "bj"
    prestress_in_rank: bool = True
    composite_reduction: float = 0.05
    friction: float = 0.5
    prestress_kept: float = 1.0


@dataclass(frozen=True)
class Building:
    heights: tuple[float, ...]
    weights: tuple[float, ...]
    frames: tuple[Frame, ...]
    seismic: Seismic = Seismic()
    analysis: Analysis = Analysis()
    rules: Rules = field(default_factory=Rules)
    mass_centres: tuple[tuple[float, float], ...] = ()  # of each floor
    title: str = ""
    walls_left_out: int = 0
    notes: tuple[Note, ...] = ()

    @property
    def axes(self) -> list[str]:
        return sorted({frame.axis for frame in self.frames})
