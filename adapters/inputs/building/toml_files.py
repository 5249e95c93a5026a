"""TOML files checked against a schema, with faults worded for the user."""

import json
import re
import tomllib
import typing
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError

from pushover_mn.errors import InputError, Message

from ...files.text import decode, nearest, read_bytes


class Schema(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False, frozen=True)


S = TypeVar("S", bound=Schema)
_Fault = Mapping[str, Any]  # one of a ValidationError's

_HINTS = {
    "heights": " Lengths are in mm.",
    "spans": " Lengths are in mm.",
    "directions": " Only a building file (format 2) takes degrees.",
    "checks": ' Write them under [verdict], as checks = ["joints", "bond"].',
    "qu_drift": " Give a ratio, such as 0.01.",
    "max_drift": " Give a ratio, such as 0.02.",
    "soil": " Write 1, 2 or 3, without quotes.",
    "format": " A later format needs a later release.",
}
_A_PATH = re.compile(
    r'(?m)^\s{0,20}\w{1,20} *= *"[^"\n]{1,500}\.(?:csv|tsv|txt|xls[xm]|toml)(?:#[^"\n]{1,50})?"', re.IGNORECASE
)
_QUOTED_OR_WIDE = re.compile(
    r"(?P<quoted>#.*|'''[\s\S]*?(?:'''|\Z)|'[^'\n]*'?"
    r'|"""(?:\\.|[\s\S])*?(?:"""|\Z)|"(?:\\.|[^"\n])*"?)'
    r"|[\u3000\xa0−！-～]"
)
# What is probably wrong with a line that TOML refuses.
_SLIPS = {
    r"=\s*1\s*/\s*\d": "Write a fraction as a decimal, such as 0.01.",
    r"=\s*(True|False|TRUE|FALSE)\b": "Write true and false in lower case.",
    r"\d,0\d\d": "Write numbers without a thousands separator.",
    r'".*\\': "Write a path with /, because a backslash in double quotes is an escape.",
    "": "Check its brackets and commas. Put text in straight quotes.",
}


def read_toml(path: Path) -> dict[str, Any]:
    text = decode(read_bytes(path), str(path))
    try:
        return tomllib.loads(_mended(text.replace("\r\n", "\n").replace("\r", "\n")))
    except (ValueError, RecursionError) as error:
        number = re.search(r"line (\d+)", str(error))
        line = "".join(re.split("\r\n|\r|\n", text)[int(number[1]) - 1 : int(number[1])]) if number else ""
        remedy = next(remedy for pattern, remedy in _SLIPS.items() if re.search(pattern, line))
        remedy = remedy if path.suffix.lower() not in (".csv", ".xlsx") else "Give the .toml file, not a schedule."
        raise InputError(
            "{path}: is not valid TOML: {error}. {remedy}", path=path, error=error, remedy=remedy
        ) from None


def _mended(text: str) -> str:
    """The text with plain forms for full-width characters outside quotes, and / for the backslashes of a path."""

    def mended(found: re.Match[str]) -> str:
        return found["quoted"] or unicodedata.normalize("NFKC", found[0]).replace("−", "-")

    return _QUOTED_OR_WIDE.sub(
        mended, _A_PATH.sub(lambda found: re.sub(r"\\\\|\\(?!u[0-9a-fA-F]{4})", "/", found[0]), text)
    )


def comments_in(path: Path) -> list[str]:
    """The file's comments. One that follows a key starts with that key."""
    text = decode(read_bytes(path), str(path))
    comments = []
    for found in _QUOTED_OR_WIDE.finditer(text):
        if found[0].startswith("#") and (comment := found[0].strip("# \t\r")):
            key = text[text.rfind("\n", 0, found.start()) + 1 : found.start()].partition("=")[0].strip()
            comments.append(f"{key}: {comment}" if key else comment)
    return comments


def toml_lines(values: Mapping[str, Any]) -> list[str]:
    """A list of lists, or of notes, takes a line for each."""
    found = []
    for name, value in values.items():
        if name in ("warnings", "remarks") or (isinstance(value, list) and value and isinstance(value[0], list)):
            found += [f"{name} = [", *(f"    {_value(row)}," for row in value), "]"]
        else:
            found.append(f"{_key(name)} = {_value(value)}")
    return found


def _key(name: str) -> str:
    return name if re.fullmatch("[A-Za-z0-9_-]+", name) else json.dumps(name, ensure_ascii=False)


def _value(value: Any) -> str:
    """JSON's strings, numbers and arrays are also TOML's."""
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{_key(name)} = {_value(each)}" for name, each in value.items()) + " }"
    return json.dumps(value, ensure_ascii=False, default=str)


@dataclass(frozen=True)
class _Location:
    keys: tuple[str, ...]  # the path down to the key
    place: str  # that path as the user reads it, with list entries counted from 1
    known: list[str]  # the keys that are known beside it


def validated(schema: type[S], data: dict[str, Any], source: str) -> S:
    try:
        return schema.model_validate(data)
    except ValidationError as error:
        by_key: dict[tuple[str, ...], list[_Fault]] = {}
        for each in error.errors():
            by_key.setdefault(_locate(schema, each["loc"]).keys, []).append(each)
        # Of a key's several forms, one that fails further in makes the others' faults beside the point.
        outer = {keys[:length] for keys in by_key for length in range(len(keys))}
        faults = [each for keys, found in by_key.items() if keys not in outer for each in _of_the_form_meant(found)]
        raise InputError(
            *(Message("{source}, {worded}", source=source, worded=_worded(schema, each)) for each in faults)
        ) from None


def _of_the_form_meant(faults: list[_Fault]) -> list[_Fault]:
    """A key that takes several forms fails once for each. The form that got furthest is the one that was meant."""

    def reach(fault: _Fault) -> tuple[int, bool]:
        is_no_word = fault["type"] == "literal_error" and not isinstance(fault["input"], str)
        return len(fault["loc"]), not (fault["type"].endswith("_type") or is_no_word)

    furthest = max(map(reach, faults))
    return [fault for fault in faults if reach(fault) == furthest]


def _worded(schema: type[Schema], fault: _Fault) -> str:
    found = _locate(schema, fault["loc"])
    key = found.keys[-1]
    if fault["type"] == "extra_forbidden":
        home = _home_of(schema, key)
        remedy = (
            Message("Move it {home}", home=home)
            if home
            else Message("The nearest is '{nearest}'", nearest=nearest(key, found.known))
        )
        return Message("{place}: is not a known key. {remedy}.", place=found.place, remedy=remedy)
    if fault["type"] == "missing":
        return Message("{place}: is missing. Add it.", place=found.place)
    wanted = re.sub(r"a valid dictionary( or instance of \w+)?", "a table", fault["msg"])
    is_under_grid = found.keys[0] == "grid" and key != "grid"
    if is_under_grid and (home := _home_of(schema, key)):
        return Message("{place}: is not a grid line. Move it {home}.", place=found.place, home=home)
    hint = _HINTS.get(key, "")
    return Message(
        "{place}: {wanted}, but it is {input!r:.60}.{hint}",
        place=found.place,
        wanted=wanted,
        input=fault["input"],
        hint=hint,
    )


def _home_of(schema: type[Schema], key: str) -> str:
    """The place where a key belongs, if it is known elsewhere in the file."""
    if key in schema.model_fields:
        return "above the first table"
    tables = {name: _table(field.annotation) for name, field in schema.model_fields.items()}
    return next(
        (Message("under [{name}]", name=name) for name, table in tables.items() if table and key in table.model_fields),
        "",
    )


def _table(annotation: Any) -> type[Schema] | None:
    """The schema that an annotation holds, at any depth."""
    if isinstance(annotation, type) and issubclass(annotation, Schema):
        return annotation
    return next(filter(None, map(_table, typing.get_args(annotation))), None)


def _locate(schema: type[Schema], location: tuple[int | str, ...]) -> _Location:
    """pydantic's location also names the form that it tried, which means nothing to the user."""
    model: type[Schema] | None = schema
    annotation: Any = None
    keys, place, known = list[str](), "", list[str]()
    for part in location:
        if isinstance(part, int):
            place += f"[{part + 1}]"
            if model:
                keys.append(str(part))
        elif model:
            keys.append(part)
            place += f".{part}"
            known = list(model.model_fields)
            annotation = model.model_fields[part].annotation if part in known else None
            model = None if typing.get_origin(annotation) is dict else _table(annotation)
        elif typing.get_origin(annotation) is dict:  # a table whose keys are the user's own
            keys.append(part)
            place += f".{part}"
            annotation = typing.get_args(annotation)[1]
        elif (form := _table(annotation)) and part == form.__name__:
            model = form
    return _Location(tuple(keys), place.lstrip("."), known)
