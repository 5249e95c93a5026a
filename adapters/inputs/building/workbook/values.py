"""A key's value as a cell shows it, and back."""

import contextlib
import json
import re
from typing import Any

from pushover_mn.errors import InputError, Message

from ....files.grids import FAULT
from ....files.numbers import UNITS, parse_number
from ....files.text import cell_text, folded
from ....locale.messages import catalogue
from ...schedules import notation
from ...schedules.schedules import YES
from .slots import Form, item_forms, takes_text

Forms = tuple[Form, ...]
_YES, _NO, _NOTHING = "はい", "いいえ", "なし"
_BETWEEN_WORDS = re.compile(r"[,、，\n]")
_MOST_LISTED = 3  # whole numbers in a drop-down list


def shown(value: Any, forms: Forms) -> str | float | None:
    if isinstance(value, bool):
        return _YES if value else _NO
    if isinstance(value, list):
        words = [cell_text(shown(each, item_forms(forms))) for each in value]
        if any(_BETWEEN_WORDS.search(word) or word in ("", _NOTHING) or word.startswith("[") for word in words):
            return json.dumps(value, ensure_ascii=False)
        return ", ".join(words) or _NOTHING
    if isinstance(value, str):
        return _word(value) if value in _choices(forms) else value
    is_exact = value is None or float(cell_text(value)) == value  # a cell keeps 15 digits
    return value if is_exact else repr(value)


def drop_down(forms: Forms) -> list[str]:
    if any(form.get("type") == "boolean" for form in forms):
        return [_YES, _NO]
    whole = next((form for form in forms if form.get("type") == "integer" and "maximum" in form), None)
    if whole and len(numbers := range(whole["minimum"], whole["maximum"] + 1)) <= _MOST_LISTED:
        return list(map(str, numbers))
    return list(map(_word, _choices(forms)))


def value_of(text: str, forms: Forms, unit: str = "") -> Any:
    """Raises InputError if the text fits none of the forms."""
    if text.startswith(FAULT):
        raise InputError(text.replace(FAULT, "", 1))
    if items := item_forms(forms):
        return _words(text.strip(), items)
    if takes_text(forms) and not _choices(forms):
        return text
    options: dict[str, Any] = {name: each for each in _choices(forms) for name in (each, _word(each))}
    if any(form.get("type") == "boolean" for form in forms):
        options = {_YES: True, _NO: False} | YES
    with contextlib.suppress(InputError):
        return notation.choice(text, options)
    if number := next((form for form in forms if form.get("type") in ("number", "integer")), None):
        return _number(folded(text), number, unit)
    raise InputError(
        "'{text}' is not known. Use one of: {drop_down}.", text=text, drop_down=", ".join(drop_down(forms))
    )


def _words(text: str, forms: Forms) -> list[Any]:
    with contextlib.suppress(ValueError):
        if isinstance(listed := json.loads(text), list):
            return listed
    words = [] if text == _NOTHING else map(str.strip, _BETWEEN_WORDS.split(text))
    return [value_of(word, forms) for word in words if word]


def _number(text: str, form: Form, unit: str) -> float:
    fraction = re.fullmatch(r"1 ?/ ?([1-9][0-9]{0,5})", text)  # as a drift is written
    plain = re.sub("^第?([0-9])種(?:地盤)?$", r"\1", text).removesuffix(unit)
    value = 1 / int(fraction[1]) if fraction else parse_number(plain.strip(), unit=unit if unit in UNITS else "")
    in_unit = Message(" Give it in {unit}.", unit=unit) if unit else ""
    if value < form.get("minimum", value) or value <= form.get("exclusiveMinimum", value - 1):
        wanted = (
            Message("at least {minimum:g}", minimum=form["minimum"])
            if "minimum" in form
            else Message("above {exclusiveMinimum:g}", exclusiveMinimum=form["exclusiveMinimum"])
        )
        raise InputError(
            "{text} is too small: it must be {wanted}.{in_unit}", text=text, wanted=wanted, in_unit=in_unit
        )
    if value > form.get("maximum", value):
        raise InputError(
            "{text} is too large: it must be at most {maximum:g}.{in_unit}",
            text=text,
            maximum=form["maximum"],
            in_unit=in_unit,
        )
    if form["type"] == "integer" and value % 1:
        raise InputError("{text} is not a whole number. Give one.", text=text)
    return value if value % 1 else int(value)


def _choices(forms: Forms) -> list[str]:
    return [each for form in forms for each in form.get("enum", [form["const"]] if "const" in form else [])]


def _word(choice: str) -> str:
    return catalogue("ja")["terms"].get(choice, choice)
