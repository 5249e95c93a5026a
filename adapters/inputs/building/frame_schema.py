"""The keys of a frame file (format 1) and a building file (format 2).

Lengths are in mm, forces in kN and beam loads in kN/m.
"""

from typing import Annotated, Any, Literal, get_args

from pydantic import Field

from pushover_mn.errors import InputError
from pushover_mn.model.definition.building import Analysis, Rules, Seismic
from pushover_mn.strength.column import MOST_POINTS
from pushover_mn.strength.shear.methods import DEFAULT_SHEAR

from ...files import size_limits
from .check_keys import CheckKeys, LoadKeys
from .toml_files import Schema, validated

Length = Annotated[float, Field(ge=200, le=100_000)]
Weight = Annotated[float, Field(gt=0, le=1e8)]
Load = Annotated[float, Field(ge=-1e8, le=1e8)]
LineLoad = Annotated[float, Field(ge=0, le=1e5)]
Position = Annotated[float, Field(ge=-1e9, le=1e9)]
Point = Annotated[list[Position], Field(min_length=2, max_length=2)]
Drift = Annotated[float, Field(ge=1e-5, le=0.2)]
DsValue = Annotated[float, Field(ge=0.2, le=1)]
Factor = Annotated[float, Field(ge=1, le=5)]
Margin = Annotated[list[Factor], Field(min_length=2, max_length=2)]
Axis = Literal["X", "Y"]
Engine = Literal["opensees", "native"]
Check = Literal["joints", "bond", "allowable", "factored", "overturning"]

_RULES = Rules()


class FrameKeys(Schema):
    name: Annotated[str, Field(min_length=1, max_length=200)]
    axis: Axis = "X"
    count: Annotated[int, Field(ge=1, le=1000)] = 1
    position: Position | list[Position] | None = None
    spans: Annotated[list[Length], Field(max_length=size_limits.BAYS)]
    columns: list[list[str]]
    beams: list[list[str]] | None = None
    pins: list[str] = Field(default_factory=list)
    free: list[str] = Field(default_factory=list)
    h0: list[list[Annotated[float, Field(ge=0, le=100_000)]]] | None = None
    node_loads: list[list[Load]] | None = None
    beam_loads: LineLoad | list[LineLoad] | list[list[LineLoad]] | None = None


class SeismicKeys(Schema):
    Z: Annotated[float, Field(gt=0, le=3)] = Seismic.Z
    soil: Annotated[int, Field(ge=1, le=3)] = Seismic.soil
    C0: Annotated[float, Field(ge=1, le=5)] = Seismic.C0
    importance: Factor = Seismic.importance
    period: Annotated[float, Field(gt=0, le=20)] | None = None


class AnalysisKeys(Schema):
    method: Literal["multilayer", "simplified", "approximate", "modified"] = "multilayer"
    points: Annotated[int, Field(ge=4, le=MOST_POINTS, multiple_of=2)] | Literal["named"] = 16
    shear: Literal["lower", "wakabayashi-minami", "arakawa-mean", "arakawa-min", "aij-pc", "none"] = DEFAULT_SHEAR
    pattern: Literal["Ai"] | list[Annotated[float, Field(ge=0, le=1e12)]] = "Ai"
    rigid_zones: bool = Analysis.rigid_zones
    cracking: bool = Analysis.cracking
    shear_deformation: bool = Analysis.shear_deformation
    p_delta: bool = Analysis.p_delta
    overstrength: Annotated[float, Field(ge=1, le=1.1)] = Analysis.overstrength
    qu_drift: Drift = Analysis.qu_drift
    max_drift: Drift = Analysis.max_drift
    steps: Annotated[int, Field(ge=5, le=size_limits.STEPS)] = Analysis.steps


class FrameAnalysisKeys(AnalysisKeys):
    engine: Engine = "opensees"
    directions: Annotated[list[Literal["+X", "-X", "+Y", "-Y"]], Field(min_length=1)] | None = None


class BuildingAnalysisKeys(AnalysisKeys):
    engine: Engine = "native"
    directions: Annotated[list[str | float], Field(min_length=1, max_length=size_limits.DIRECTIONS)] | None = None
    twist: bool = Analysis.twist
    wall_formula: Literal["mean", "min"] = "mean"
    wall_cracking: Annotated[float, Field(ge=0.1, le=1)] = Analysis.wall_cracking


class VerdictKeys(Schema):
    Ds: DsValue | list[DsValue] | dict[Axis, DsValue | list[DsValue]] | None = None
    Fes: Factor | list[Factor] | dict[Axis, Factor | list[Factor]] | None = None
    Fe: Factor | list[Factor] | dict[Axis, Factor | list[Factor]] | None = None
    drift_limit: Annotated[float, Field(gt=0, le=0.02)] = _RULES.drift_limit
    beam_margin: Margin = Field(default=list(_RULES.beam_margin))
    column_margin: Margin = Field(default=list(_RULES.column_margin))
    tau_area: Literal["bj", "bD"] = "bj"
    prestress_in_rank: bool = _RULES.prestress_in_rank
    composite_reduction: Annotated[float, Field(ge=0, le=0.05)] = _RULES.composite_reduction
    friction: Annotated[float, Field(gt=0, le=1.5)] = _RULES.friction
    prestress_kept: Annotated[float, Field(ge=0, le=1)] = _RULES.prestress_kept
    wall_margin: Factor = _RULES.wall_margin
    tube_factor: Annotated[float, Field(ge=1, le=1.5)] = _RULES.tube_factor
    checks: list[Check] = Field(default_factory=list)
    accept: list[str] = Field(default_factory=list)


class BuildingVerdictKeys(VerdictKeys):
    checks: list[Check] = Field(default=list(get_args(Check)))


class GridLineKeys(Schema):
    """A line whose name does not tell its axis."""

    axis: Axis
    at: Position


LeftOut = Literal[
    "walls",
    "slabs",
    "braces",
    "steel_members",
    "skew_members",
    "secondary_members",
    "foundations",
    "other",
    "girders",
    "columns",
    "isolators",
    "dampers",
    "basements",
]


class SharedKeys(Schema):
    title: str = ""
    open: list[str] | dict[str, str] = Field(default_factory=list)
    warnings: list[str] = Field(default_factory=list)
    remarks: list[str] = Field(default_factory=list)
    columns: str
    beams: str | None = None
    heights: Annotated[list[Length], Field(min_length=1, max_length=size_limits.STOREYS)]
    weights: list[Weight]
    mass_centre: Point | list[Point] | None = None
    seismic: SeismicKeys = SeismicKeys()
    analysis: AnalysisKeys = AnalysisKeys()
    verdict: VerdictKeys = VerdictKeys()
    loads: LoadKeys = LoadKeys()
    checks: CheckKeys = CheckKeys()
    left_out: dict[LeftOut, Annotated[int, Field(ge=0)]] = Field(default_factory=dict)


class FileKeys(SharedKeys):
    format: Literal[1]
    frames: Annotated[list[FrameKeys], Field(min_length=1, max_length=size_limits.FRAMES)]
    analysis: FrameAnalysisKeys = FrameAnalysisKeys()


class BuildingKeys(SharedKeys):
    format: Literal[2]
    layout: str
    walls: str | None = None
    grid: dict[str, Position | GridLineKeys] = Field(default_factory=dict)
    analysis: BuildingAnalysisKeys = BuildingAnalysisKeys()
    verdict: BuildingVerdictKeys = BuildingVerdictKeys()


def keys_of(data: dict[str, Any], source: str) -> FileKeys | BuildingKeys:
    given = data.get("format")
    if given not in (1, 2):
        found = "is missing" if given is None else f"is {given!r:.40}"
        raise InputError(
            f"{source}, format: {found}. Write format = 1 for plane frames, or format = 2 for a building in space, "
            "above the first table. A later format needs a later release."
        )
    _refuse_the_other_format(data, source)
    return validated(FileKeys, data, source) if given == 1 else validated(BuildingKeys, data, source)


def _refuse_the_other_format(data: dict[str, Any], source: str) -> None:
    if data["format"] == 2:
        if "frames" in data:
            raise InputError(f"{source}, frames: belongs to format 1. Format 2 places its members in a layout table.")
        return
    foreign: list[str] = [key for key in ("layout", "walls", "grid") if key in data]
    if isinstance(data.get("analysis"), dict) and "twist" in data["analysis"]:
        foreign.append("analysis.twist")
    if foreign:
        raise InputError(
            *(f"{source}, {key}: belongs to a building in space. Write format = 2, or remove it." for key in foreign)
        )
