"""The keys of a frame file (format 1) and a building file (format 2).

Lengths are in mm, forces in kN and beam loads in kN/m.
"""

from typing import Annotated, Any, Literal

from pydantic import Field

from pushover_mn.errors import InputError, Message

from ...files import size_limits
from ..schedules.table_schemas import BEAMS, COLUMNS, LAYOUT, SLABS, WALLS
from . import setting_keys as tables
from .setting_keys import Axis
from .toml_files import Schema, validated

# Each table, by the key that names its file.
TABLES = {"columns": COLUMNS, "beams": BEAMS, "walls": WALLS, "slabs": SLABS, "layout": LAYOUT}

Length = Annotated[float, Field(ge=200, le=100_000)]
Weight = Annotated[float, Field(gt=0, le=1e8)]
Load = Annotated[float, Field(ge=-1e8, le=1e8)]
LineLoad = Annotated[float, Field(ge=0, le=1e5)]
Position = Annotated[float, Field(ge=-1e9, le=1e9)]
Point = Annotated[list[Position], Field(min_length=2, max_length=2)]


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


class GridLineKeys(Schema):
    """A line whose name does not tell its axis."""

    axis: Axis
    at: Position


_Members = Literal["walls", "slabs", "braces", "steel_members", "skew_members", "secondary_members", "foundations"]
LeftOut = Literal[_Members, "other", "girders", "columns", "isolators", "dampers", "basements"]


class SharedKeys(Schema):
    title: str = ""
    open: list[str] | dict[str, str] = Field(default_factory=list)
    warnings: list[str] = Field(default_factory=list)
    remarks: list[str] = Field(default_factory=list)
    columns: str
    beams: str | None = None
    heights: Annotated[list[Length], Field(min_length=1, max_length=size_limits.STOREYS)]
    weights: list[Weight]
    basements: Annotated[int, Field(ge=0)] = 0
    penthouses: Annotated[int, Field(ge=0)] | None = None
    storey_names: list[Annotated[str, Field(max_length=20)] | int] | None = None
    mass_centre: Point | list[Point] | None = None
    seismic: tables.SeismicKeys = tables.SeismicKeys()
    analysis: tables.FrameAnalysisKeys = tables.FrameAnalysisKeys()
    verdict: tables.FrameVerdictKeys = tables.FrameVerdictKeys()
    loads: tables.LoadKeys = tables.LoadKeys()
    checks: tables.CheckKeys = tables.CheckKeys()
    left_out: dict[LeftOut, Annotated[int, Field(ge=0)]] = Field(default_factory=dict)


class FileKeys(SharedKeys):
    format: Literal[1]
    frames: Annotated[list[FrameKeys], Field(min_length=1, max_length=size_limits.FRAMES)]


class BuildingKeys(SharedKeys):
    format: Literal[2]
    layout: str
    walls: str | None = None
    slabs: str | None = None
    weights: list[Weight] = Field(default_factory=list)  # with slabs, they may be left out
    grid: dict[str, Position | GridLineKeys] = Field(default_factory=dict)
    analysis: tables.BuildingAnalysisKeys = tables.BuildingAnalysisKeys()
    verdict: tables.BuildingVerdictKeys = tables.BuildingVerdictKeys()


def keys_of(data: dict[str, Any], source: str) -> FileKeys | BuildingKeys:
    given = data.get("format")
    if given not in (1, 2):
        found = "is missing" if given is None else Message("is {given!r:.40}", given=given)
        raise InputError(
            "{source}, format: {found}. Write format = 1 for plane frames, or format = 2 for a building in space, "
            "above the first table. A later format needs a later release.",
            source=source,
            found=found,
        )
    _refuse_the_other_format(data, source)
    return validated(FileKeys, data, source) if given == 1 else validated(BuildingKeys, data, source)


def _refuse_the_other_format(data: dict[str, Any], source: str) -> None:
    if data["format"] == 2:
        if "frames" in data:
            raise InputError(
                "{source}, frames: belongs to format 1. Format 2 places its members in a layout table.", source=source
            )
        return
    foreign: list[str] = [key for key in ("layout", "walls", "slabs", "grid") if key in data]
    if isinstance(data.get("analysis"), dict) and "twist" in data["analysis"]:
        foreign.append("analysis.twist")
    if foreign:
        raise InputError(
            *(
                Message(
                    "{source}, {key}: belongs to a building in space. Write format = 2, or remove it.",
                    source=source,
                    key=key,
                )
                for key in foreign
            )
        )
