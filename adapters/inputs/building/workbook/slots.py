"""The places that a workbook has for a building file's keys. They are derived from the file's schema."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from pushover_mn.model.definition.building import Analysis, Rules, Seismic
from pushover_mn.model.definition.check_settings import CheckSettings, DesignLoads
from pushover_mn.model.definition.setting import settings_of

from ....locale.messages import catalogue
from ..frame_schema import TABLES, BuildingKeys
from .sheets import REMARK_KINDS

Form = Mapping[str, Any]  # one way to give a value, as JSON Schema describes it
_DECLARED = {"seismic": Seismic, "analysis": Analysis, "verdict": Rules, "loads": DesignLoads, "checks": CheckSettings}
_UNITS = {"heights": "mm", "weights": "kN", "mass_centre": "mm"}  # of the keys that are in no table
ON_OWN_SHEETS = ("format", "grid", *TABLES, *REMARK_KINDS)


@dataclass(frozen=True, eq=False)
class Slot:
    """A key, or one part of it: a cell among the settings, or a column of the storeys' sheet."""

    table: str  # "" above the file's first table
    key: str
    part: str | int | None  # an axis, or a place in a pair
    once: tuple[Form, ...]  # the forms of a value that is given once
    by_storey: tuple[Form, ...]  # the forms of each storey's own, if it may have one
    default: Any

    @property
    def path(self) -> str:
        return f"{self.table}.{self.key}".lstrip(".")

    @property
    def name(self) -> str:
        """What finds it in a workbook, whatever its label becomes: seismic.Z, verdict.Ds.X or mass_centre.1."""
        part = self.part + 1 if isinstance(self.part, int) else self.part
        return f"{self.path}.{part}" if part else self.path

    @property
    def label(self) -> str:
        words = catalogue("ja")
        label = re.sub(r" \([a-zA-Z/²]+\)$", "", (words["settings"] | words["key_labels"]).get(self.key, self.key))
        if isinstance(self.part, int):
            return words["key_labels"].get(f"{self.key}.{self.part + 1}", f"{label} {self.part + 1}")
        return f"{label} {self.part}" if self.part else label

    @property
    def help(self) -> str:
        return catalogue("ja")["key_help"].get(self.key, "")

    @property
    def unit(self) -> str:
        return settings_of(_DECLARED[self.table])[self.key].unit if self.table else _UNITS.get(self.key, "")

    def value_in(self, keys: Mapping[str, Any]) -> Any:
        """What a file gives it: None, one value, or a list by storey."""
        value = (keys.get(self.table, {}) if self.table else keys).get(self.key)
        if isinstance(self.part, str) and isinstance(value, dict):
            return value.get(self.part)
        if isinstance(self.part, int) and value:
            return [pair[self.part] for pair in value] if isinstance(value[0], list) else value[self.part]
        return value


@cache
def slots() -> tuple[Slot, ...]:
    schema, found = BuildingKeys.model_json_schema(), list[Slot]()
    for name, described in schema["properties"].items():
        if table := described.get("allOf", [described])[0].get("$ref"):  # older pydantic wraps it in allOf
            inner = schema["$defs"][table.rpartition("/")[2]]["properties"]
            found += [slot for key, each in inner.items() for slot in _slots(name, key, each)]
        elif name not in ON_OWN_SHEETS:
            found += _slots("", name, described)
    return tuple(sorted(found, key=lambda slot: (bool(slot.table), slot.key != "storey_names")))


def _slots(table: str, key: str, described: Form) -> Iterator[Slot]:
    forms, default = _forms(described), described.get("default")
    parts: tuple[Any, ...] = (None,)
    if by_axis := next((form for form in forms if "propertyNames" in form), None):
        parts, forms = by_axis["propertyNames"]["enum"], _forms(by_axis["additionalProperties"])
    elif any(map(_is_pair, forms)):
        parts, forms = (0, 1), tuple(map(_of_one_place, forms))
    # In a table of settings, a list of words is one value. Every other list has an entry for each storey.
    lists = [form for form in forms if "items" in form and not (table and takes_text(_forms(form["items"])))]
    once = tuple(form for form in forms if form not in lists)
    for part in parts:
        own = default[part] if isinstance(part, int) and default else default
        yield Slot(table, key, part, once, _forms(lists[0]["items"]) if lists else (), own)


def _forms(described: Form) -> tuple[Form, ...]:
    return tuple(form for form in described.get("anyOf", [described]) if form.get("type") != "null")


def item_forms(forms: tuple[Form, ...]) -> tuple[Form, ...]:
    """The forms of each word, if the value is a list of words."""
    return next((_forms(form["items"]) for form in forms if "items" in form), ())


def takes_text(forms: tuple[Form, ...]) -> bool:
    return any(form.get("type") == "string" for form in forms)


def _is_pair(form: Form) -> bool:
    return form.get("minItems") == form.get("maxItems") == 2


def _of_one_place(form: Form) -> Form:
    """The form of one of a pair's places, from that of the pair or of a list of pairs."""
    return form["items"] if _is_pair(form) else {"items": form["items"]["items"]}


def whole_value(parts: Mapping[Any, Any]) -> Any:
    """A key's value from those of its slots, by part."""
    first, *others = parts.values()
    if None in parts or (parts.keys() == {"X", "Y"} and others == [first]):
        return first
    if 0 in parts:
        return [list(pair) for pair in zip(first, *others)] if isinstance(first, list) else [first, *others]
    return dict(parts)
