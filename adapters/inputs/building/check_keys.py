"""The tables [loads] and [checks] of a building file. Forces are in kN, lengths in mm."""

import json
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Annotated, Literal

from pydantic import Field

from pushover_mn.model.definition.building import Building
from pushover_mn.model.definition.check_settings import CheckSettings, DesignLoads
from pushover_mn.notes import Note, note

from .toml_files import Schema

Force = Annotated[float, Field(ge=0, le=1e8)]
Width = Annotated[float, Field(ge=200, le=1e7)]
Stress = Annotated[float, Field(ge=50, le=1500)]
Axis = Literal["X", "Y"]
Fault = Callable[[str, str], None]

_DEFAULTS = CheckSettings()
_LEAST_LONG_TERM_BARS = 195.0  # of the defaults by grade and size
# A check is eased by a value above the default of these keys, and by one below the default of the others.
_EASED_BY_MORE = (
    "joint_anchorage",
    "bond_hoop_factor",
    "bond_inner_factor",
    "long_term_hoops",
    "short_term_hoops",
    "transfer_compression",
    "corner_share",
    "long_cantilever",
    "slenderness",
)
_EASED_BY_LESS = (
    "joint_margin",
    "bond_overstrength",
    "bond_inner_alpha",
    "slab_reach",
    "column_share",
    "vertical_coefficient",
    "overturning_C0",
)


class LoadKeys(Schema):
    live: Force | list[Force] | None = None
    seismic_live: Force | list[Force] | None = None
    snow: Force | list[Force] | None = None
    heavy_snow: bool = False
    wind: list[Force] | dict[Axis, list[Force]] | None = None
    at_transfer: Annotated[float, Field(ge=0, le=1)] | None = None
    prestress: bool | None = None


class CheckKeys(Schema):
    joint_margin: Annotated[float, Field(ge=1, le=5)] = _DEFAULTS.joint_margin
    joint_anchorage: Annotated[float, Field(ge=0.3, le=1)] = _DEFAULTS.joint_anchorage
    bond_overstrength: Annotated[float, Field(ge=1, le=2)] = _DEFAULTS.bond_overstrength
    bond_hoop_factor: Annotated[float, Field(ge=0, le=100)] = _DEFAULTS.bond_hoop_factor
    bond_inner_factor: Annotated[float, Field(ge=0.1, le=1)] = _DEFAULTS.bond_inner_factor
    bond_inner_alpha: Annotated[float, Field(ge=1, le=2)] = _DEFAULTS.bond_inner_alpha
    slab_reach: Annotated[float, Field(ge=100, le=10_000)] = _DEFAULTS.slab_reach
    modular_ratio: Annotated[float, Field(ge=4, le=20)] | None = None
    long_term_bars: Annotated[float, Field(ge=50, le=350)] | None = None
    long_term_hoops: Stress = _DEFAULTS.long_term_hoops
    short_term_hoops: Stress = _DEFAULTS.short_term_hoops
    seismic_shear_factor: Annotated[float, Field(ge=1, le=5)] = _DEFAULTS.seismic_shear_factor
    transfer_compression: Annotated[float, Field(ge=0.2, le=0.6)] = _DEFAULTS.transfer_compression
    column_share: Annotated[float, Field(ge=0, le=1)] = _DEFAULTS.column_share
    corner_share: Annotated[float, Field(ge=0, le=1)] = _DEFAULTS.corner_share
    long_cantilever: Annotated[float, Field(ge=0, le=20_000)] = _DEFAULTS.long_cantilever
    vertical_coefficient: Annotated[float, Field(ge=0, le=5)] = _DEFAULTS.vertical_coefficient
    slenderness: Annotated[float, Field(ge=0, le=10)] = _DEFAULTS.slenderness
    overturning_C0: Annotated[float, Field(ge=0.2, le=1)] = _DEFAULTS.overturning_C0
    width: Width | dict[Axis, Width] | None = None
    bearing: Annotated[float, Field(gt=0, le=1e8)] | None = None
    uplift: Force | None = None


def with_check_keys(building: Building, loads: LoadKeys, checks: CheckKeys, fault: Fault) -> Building:
    """``fault`` takes a key's place and what is wrong with it."""
    notes = [
        *(note("rule_eased", f"checks.{k}") for k in _EASED_BY_MORE if getattr(checks, k) > getattr(_DEFAULTS, k)),
        *(note("rule_eased", f"checks.{k}") for k in _EASED_BY_LESS if getattr(checks, k) < getattr(_DEFAULTS, k)),
        *_may_ease(loads, checks),
    ]
    if building.rules.checks:
        defaults = checks.model_dump(exclude=checks.model_fields_set, exclude_none=True)
        listed = ", ".join(f"{key} = {json.dumps(value)}" for key, value in defaults.items())
        notes.append(note("defaults", "[checks]", listed))
    return replace(
        building,
        design_loads=_design_loads(loads, building.weights, fault),
        check_settings=_settings(checks),
        notes=(*building.notes, *notes),
    )


def _may_ease(loads: LoadKeys, checks: CheckKeys) -> Iterator[Note]:
    """The keys whose defaults depend on the member."""
    if checks.modular_ratio is not None:
        yield note("rule_may_ease", "checks.modular_ratio")
    if (checks.long_term_bars or 0.0) > _LEAST_LONG_TERM_BARS:
        yield note("rule_may_ease", "checks.long_term_bars")
    if loads.at_transfer:
        yield note("transfer_load_stated", "loads.at_transfer", loads.at_transfer)


def _settings(keys: CheckKeys) -> CheckSettings:
    values = keys.model_dump()
    values["width"] = dict.fromkeys("XY", keys.width) if isinstance(keys.width, float) else keys.width or {}
    for name in ("bearing", "uplift"):
        if values[name] is not None:
            values[name] *= 1e3
    return CheckSettings(**values)


def _design_loads(keys: LoadKeys, weights: tuple[float, ...], fault: Fault) -> DesignLoads:
    floors = len(weights)

    def by_floor(name: str, given: float | list[float] | None) -> tuple[float, ...]:
        if given is None:
            return ()
        values = given if isinstance(given, list) else [given] * floors
        if len(values) != floors:
            fault(f"loads.{name}", f"has {len(values)} entries for {floors} floors. Give one each, the lowest first.")
        return tuple(1e3 * value for value in values)

    live, seismic_live = by_floor("live", keys.live), by_floor("seismic_live", keys.seismic_live)
    if seismic_live and not live:
        fault("loads.live", "is missing, though seismic_live is given. Give the live load for the design of frames.")
    if any(part > whole for part, whole in zip(seismic_live, live)):
        fault("loads.seismic_live", "is above live on a floor. Give the part of it that the weights hold.")
    if any(part >= weight for part, weight in zip(seismic_live or live, weights)):
        name = "seismic_live" if seismic_live else "live"
        fault(f"loads.{name}", "is not below a floor's weight, which holds it. Give each floor's total in kN.")
    if keys.heavy_snow and keys.snow is None:
        fault("loads.snow", "is missing, though heavy_snow is true. Give the snow on the roof in kN.")
    snow = [*[0.0] * (floors - 1), keys.snow] if isinstance(keys.snow, float) else keys.snow
    wind = dict.fromkeys("XY", keys.wind) if isinstance(keys.wind, list) else keys.wind or {}
    return DesignLoads(
        live=live,
        seismic_live=seismic_live,
        snow=by_floor("snow", snow),
        heavy_snow=keys.heavy_snow,
        wind={axis: by_floor("wind", forces) for axis, forces in wind.items()},
        at_transfer=keys.at_transfer,
        prestress=keys.prestress,
    )
