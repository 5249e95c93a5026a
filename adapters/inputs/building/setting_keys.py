"""The file's tables of settings, derived from the fields that declare them in ``pushover_mn.model.definition``."""

# mypy: disable-error-code="misc, valid-type"

import re
from collections.abc import Mapping
from dataclasses import fields
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, create_model

from pushover_mn.model.definition.building import Analysis, Rules, Seismic
from pushover_mn.model.definition.check_settings import CHECKS, ByAxis, CheckSettings, DesignLoads
from pushover_mn.model.definition.direction import AXIS_DIRECTIONS
from pushover_mn.model.definition.setting import Setting, settings_of

from ...files import size_limits
from ...files.text import folded
from .toml_files import Schema

Axis = Literal["X", "Y"]
_IN_SPACE_ONLY = ("twist", "wall_formula", "wall_cracking")


def _one(setting: Setting, kind: type = float) -> Any:
    """The type of one value."""
    if setting.choices:
        return Literal[setting.choices]
    return Annotated[kind, Field(ge=setting.least, gt=setting.above, le=setting.most)]


def _as_typed(held: Any, setting: Setting) -> Any:
    """The forms in which a file may give a field of the type ``held``."""
    if held in (bool, bool | None):
        return held
    if held in (int, float, str):
        return _one(setting, held)
    one = _one(setting)
    by_storey: Any = one | list[one]
    forms: dict[Any, Any] = {
        float | None: one | None,
        tuple[float, float]: Annotated[list[one], Field(min_length=2, max_length=2)],
        tuple[str, ...]: list[_one(setting, str)],
        tuple[float, ...]: by_storey | None,
        Mapping[str, float]: one | dict[Axis, one] | None,
        ByAxis: by_storey | dict[Axis, by_storey] | None,
    }
    return forms[held]


def _keys(table: type, last: tuple[str, ...] = (), without: tuple[str, ...] = (), **own: tuple[Any, Any]) -> Any:
    """A table's schema. ``own`` gives the type and default of a key that is typed otherwise than it is held."""
    keys: dict[str, Any] = {}
    for each, setting in zip(fields(table), settings_of(table).values(), strict=True):
        is_blank = setting.default is dict or each.type == tuple[float, ...]
        default = list(setting.default) if isinstance(setting.default, tuple) else setting.default
        keys[each.name] = own.get(each.name) or (_as_typed(each.type, setting), None if is_blank else default)
    order = [*(key for key in keys if key not in last + without), *last]  # as the note of defaults lists them
    return create_model(f"{table.__name__}Keys", __base__=Schema, **{key: keys[key] for key in order})


def _soil(given: object) -> object:
    """The number in 第2種地盤."""
    found = re.fullmatch("第?([1-3一二三])種(?:地盤)?", folded(given)) if isinstance(given, str) else None
    return "123一二三".index(found[1]) % 3 + 1 if found else given


_ANALYSIS = settings_of(Analysis)
_Points: Any = Annotated[_one(_ANALYSIS["points"], int), Field(multiple_of=2)] | Literal["named"]
_Pattern: Any = Literal["Ai"] | list[_one(_ANALYSIS["pattern"])]
_Wind: Any = list[_one(settings_of(DesignLoads)["wind"])]
_OWN_FORMS: dict[str, Any] = {"points": (_Points, Analysis.points), "pattern": (_Pattern, "Ai")}
_LAST_RULES = ("wall_margin", "tube_factor", "checks", "accept")

SeismicKeys: Any = _keys(
    Seismic, soil=(Annotated[_one(settings_of(Seismic)["soil"], int), BeforeValidator(_soil)], Seismic.soil)
)
LoadKeys: Any = _keys(DesignLoads, wind=(_Wind | dict[Axis, _Wind] | None, None))
CheckKeys: Any = _keys(CheckSettings)
FrameVerdictKeys: Any = _keys(Rules, _LAST_RULES)
BuildingVerdictKeys: Any = _keys(Rules, _LAST_RULES, checks=(list[Literal[CHECKS]], list(CHECKS)))
FrameAnalysisKeys: Any = _keys(
    Analysis,
    last=("engine", "directions"),
    without=_IN_SPACE_ONLY,
    directions=(Annotated[list[Literal[AXIS_DIRECTIONS]], Field(min_length=1)] | None, None),
    **_OWN_FORMS,
)
BuildingAnalysisKeys: Any = _keys(
    Analysis,
    last=("engine", "directions", *_IN_SPACE_ONLY),
    engine=(_one(_ANALYSIS["engine"]), "native"),
    directions=(Annotated[list[str | float], Field(min_length=1, max_length=size_limits.DIRECTIONS)] | None, None),
    **_OWN_FORMS,
)
