"""A schedule's columns as the tables that an exported script holds. Every number is in the model's units."""

from dataclasses import dataclass, field

from pushover_mn.model.members.small_column import Springs


@dataclass(frozen=True)
class Breakpoints:
    """A line over the moment or shear along each of these angles, in degrees from +X towards +Y."""

    angles: tuple[float, ...]
    points: tuple[tuple[float, float], ...]  # N, and the strength there


@dataclass(frozen=True)
class Material:
    """Concrete where ``E`` is None, else steel."""

    strength: float
    strain: float = 0.0  # of concrete, at its peak; of steel, before any load
    E: float | None = None


@dataclass(frozen=True)
class Fibre:
    """A fibre at the section's own x and y."""

    x: float
    y: float
    area: float
    material: Material


@dataclass(frozen=True)
class ColumnTable:
    name: str
    about: str
    h0: float | None
    D: float
    EA: float
    EI_x: float  # for bending along the section's X
    EI_y: float
    GJ: float
    Mu: list[Breakpoints] = field(default_factory=list)
    Qsu: list[Breakpoints] = field(default_factory=list)
    failure_shear: float | None = None  # of the limit model
    fibres: list[Fibre] = field(default_factory=list)
    fitted: dict[str, Springs] = field(default_factory=dict)  # the small column's "hinge" and "cap"

    @property
    def materials(self) -> dict[Material, list[Fibre]]:
        found: dict[Material, list[Fibre]] = {}
        for fibre in self.fibres:
            found.setdefault(fibre.material, []).append(fibre)
        return found


@dataclass(frozen=True)
class ColumnTables:
    model: str  # "hinge", "limit" or "fibre"
    in_space: bool
    force: str  # the units' names
    length: str
    rounding: tuple[tuple[float, float], ...]  # the stages of a spring's yield
    constants: dict[str, float]  # of the springs, by the names that the scripts give them
    columns: list[ColumnTable]

    @property
    def is_fitted(self) -> bool:
        """Whether the columns are small ones, of fitted sections. ``Mu`` and ``Qsu`` are then only for reference."""
        return any(column.fitted for column in self.columns)
