"""Numbers as people type them: with thousands separators, a decimal comma, or a unit."""

import math
import re
from collections.abc import Iterable

from pushover_mn.errors import InputError, Message

KN_PER_TF = 9.80665
UNITS = {
    "mm": {"mm"},
    "N/mm²": {"n/mm2", "mpa"},
    "N/m²": {"n/m2", "pa"},
    "kN": {"kn"},
    "kN·m": {"knm"},
    "kN/m": {"kn/m"},
    "kN or kN/m": {"kn", "kn/m", "kn,kn/m", "knkn/m", "knorkn/m", "kn、kn/m"},
    "kN/mm": {"kn/mm"},
    "degrees": {"deg", "degree", "degrees", "°", "度"},
    "": {"%"},
}
_OTHER_UNITS = {
    *("m", "cm", "in", "inch", "ft", "mm2", "cm2"),
    *("n", "mn", "t", "tf", "ton", "tonf", "kg", "kgf", "kip"),
    *("gpa", "kpa", "psi", "ksi", "kn/mm2", "kn/m2", "kgf/cm2", "kg/cm2"),
    *("nmm", "nm", "knmm", "kncm", "tfm", "tm", "tfcm", "tcm", "kgfm", "kgfcm"),
}

_WHOLE = re.compile(r"-?[0-9]{1,15}")
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")  # 1,200 is 1200 or 1.2
_FORMS = {
    ".": re.compile(r"[+-]?(\d+|[1-9]\d{0,2}([, ']\d{3})+|(?=\.\d))(\.\d*)?([eE][+-]?\d+)?", re.ASCII),
    ",": re.compile(r"[+-]?(\d+|[1-9]\d{0,2}([. ']\d{3})+)(,\d+)?([eE][+-]?\d+)?", re.ASCII),
}


def unit_in(text: str) -> str:
    """The unit that this text names, in a plain form; empty if it names none."""
    unit = re.sub(r"[\s()\[\]【】〔〕·・･*.^-]", "", text.lower())
    return unit if unit in _OTHER_UNITS or any(unit in forms for forms in UNITS.values()) else ""


def with_minus_sign(text: str) -> str:
    """Accounts and spreadsheets write −1000 as (1000), ▲1000 or △1000."""
    if text.startswith("(") and text.endswith(")"):
        return "-" + text[1:-1].strip()
    return "-" + text[1:].lstrip() if text.startswith(("▲", "△")) else text


def looks_like_a_number(text: str) -> bool:
    return any(form.fullmatch(with_minus_sign(text)) for form in _FORMS.values())


def decimal_mark(cells: Iterable[str], separator: str) -> str:
    """The file's decimal mark, from those of its numbers that can be read one way only; empty where it is unclear."""
    marks: set[str] = set()
    for cell in cells:
        if "." in cell or "," in cell:
            fits = [mark for mark, form in _FORMS.items() if form.fullmatch(with_minus_sign(cell))]
            marks.update(fits if len(fits) == 1 else ())
    return marks.pop() if len(marks) == 1 else "." if not marks and separator != ";" else ""


def parse_number(text: str, mark: str = ".", unit: str = "") -> float:
    if _WHOLE.fullmatch(text):
        return float(text)
    typed, text = text, with_minus_sign(text)
    suffix = re.fullmatch(r"(.*?\d)\s*([a-df-zA-DF-Z%°度][^\s]*)", text)
    if suffix and unit_in(suffix[2]):
        if unit_in(suffix[2]) not in UNITS[unit]:
            raise InputError(
                "'{text}' has the wrong unit. Give it {unit}.",
                text=text,
                unit=Message("in {unit}", unit=unit) if unit else "as a ratio (0.8)",
            )
        if suffix[2] == "%":
            return parse_number(suffix[1], mark) / 100
        text = suffix[1]
    if _EITHER.fullmatch(text) and not mark:
        raise InputError(
            "'{text}' is ambiguous: its separator could mark thousands or decimals. "
            "Write it without a thousands separator, and with other than three decimals.",
            text=text,
        )
    for each in (",", ".") if mark == "," else (".", ","):
        if _FORMS[each].fullmatch(text):
            value = float(re.sub(f"[ '{',' if each == '.' else '.'}]", "", text).replace(",", "."))
            if math.isfinite(value):
                return value
    raise InputError(
        "'{typed}' is not a number. Give a number{unit}.",
        typed=typed,
        unit=Message(" in {unit}", unit=unit) if unit else "",
    )
