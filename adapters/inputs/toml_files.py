"""TOML files checked against a schema, with faults worded for the user."""

import re
import tomllib
import typing
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError

from pushover_mn.errors import InputError

from ..files.text import decode, nearest, read_bytes


class Schema(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False, frozen=True)


S = TypeVar("S", bound=Schema)

_HINTS = {
    "heights": " Lengths are in mm.",
    "spans": " Lengths are in mm.",
    "directions": " Only a building file (format 2) takes degrees.",
    "qu_drift": " Give a ratio, such as 0.01.",
    "max_drift": " Give a ratio, such as 0.02.",
    "format": " A later format needs a later release.",
}
# What is probably wrong with a line that TOML refuses.
_SLIPS = {
    r"=\s*1\s*/\s*\d": "Write a fraction as a decimal, such as 0.01.",
    r"=\s*(True|False|TRUE|FALSE)\b": "Write true and false in lower case.",
    r"\d,0\d\d": "Write numbers without a thousands separator.",
    r'".*\\': "Write a path with /, because a backslash in double quotes is an escape.",
    "": "Check its brackets and commas. Put text in straight quotes, and use no full-width spaces outside it.",
}


def read_toml(path: Path) -> dict[str, Any]:
    text = decode(read_bytes(path), str(path))
    try:
        return tomllib.loads(text.replace("\r\n", "\n").replace("\r", "\n"))
    except (ValueError, RecursionError) as error:
        number = re.search(r"line (\d+)", str(error))
        line = "".join(re.split("\r\n|\r|\n", text)[int(number[1]) - 1 : int(number[1])]) if number else ""
        remedy = next(remedy for pattern, remedy in _SLIPS.items() if re.search(pattern, line))
        remedy = remedy if path.suffix.lower() not in (".csv", ".xlsx") else "Give the .toml file, not a schedule."
        raise InputError(f"{path}: is not valid TOML: {error}. {remedy}") from None


def validated(schema: type[S], data: dict[str, Any], source: str) -> S:
    try:
        return schema.model_validate(data)
    except ValidationError as error:
        # A key that takes several forms fails once for each. The form that got furthest is the one that was meant.
        faults: dict[tuple[str, ...], tuple[tuple[int, bool], list[str]]] = {}
        for each in error.errors():
            keys, place, known = _locate(schema, each["loc"])
            if each["type"] == "extra_forbidden":
                home = _home_of(schema, keys[-1])
                remedy = f"Move it {home}" if home else f"The nearest is '{nearest(keys[-1], known)}'"
                message = f"is not a known key. {remedy}."
            elif each["type"] == "missing":
                message = "is missing. Add it."
            else:
                message = f"{each['msg']}, but it is {each['input']!r:.60}.{_HINTS.get(keys[-1], '')}"
            score = (
                len(each["loc"]),
                not each["type"].endswith("_type")
                and (each["type"] != "literal_error" or isinstance(each["input"], str)),
            )
            if keys not in faults or score > faults[keys][0]:
                faults[keys] = (score, [])
            if score == faults[keys][0]:
                faults[keys][1].append(f"{source}, {place}: {message}")
        raise InputError(*(message for _, messages in faults.values() for message in messages)) from None


def _home_of(schema: type[Schema], key: str) -> str:
    """Where a key belongs, if it is known elsewhere in the file."""
    if key in schema.model_fields:
        return "above the first table"
    tables = {name: _table(field.annotation) for name, field in schema.model_fields.items()}
    return next((f"under [{name}]" for name, table in tables.items() if table and key in table.model_fields), "")


def _table(annotation: Any) -> type[Schema] | None:
    inner = (annotation, *typing.get_args(annotation))
    return next((each for each in inner if isinstance(each, type) and issubclass(each, Schema)), None)


def _locate(schema: type[Schema], location: tuple[int | str, ...]) -> tuple[tuple[str, ...], str, list[str]]:
    """The path down to the key, the place with its list entries counted from 1, and the keys known beside it."""
    model: type[Schema] | None = schema
    keys, place, known = list[str](), "", list[str]()
    named = False
    for part in location:
        if isinstance(part, int):
            place += f"[{part + 1}]"
            keys += [str(part)] if model else []
        elif model:
            keys.append(part)
            place += f".{part}"
            known = list(model.model_fields)
            annotation = model.model_fields[part].annotation if part in known else None
            model, named = _table(annotation), typing.get_origin(annotation) is dict
        elif named:  # an entry of a table whose keys are the user's own
            keys.append(part)
            place += f".{part}"
            named = False
    return tuple(keys), place.lstrip("."), known
