"""The table of ``curves`` or ``surface`` in a designer's words, as the workbook's sheet to type from."""

import re

import pandas as pd

from ...files.typing_sheet import TypingColumn, TypingSheet
from ...locale.messages import catalogue

_UNITS = {"kN": "kN", "kNm": "kN·m", "tf": "tf", "tfm": "tf·m"}
_FOR_REFERENCE = ("M", "Qsu")  # forces that are not typed


def typing_sheet(
    table: pd.DataFrame, lang: str, title: str, guidance: list[str], tension_positive: bool
) -> TypingSheet:
    """The sheet under the project's ``title``. ``guidance`` holds keys of the report's words."""
    words = catalogue(lang)["report"]
    signs = words["typing_signs"].format(words["tension_positive" if tension_positive else "compression_positive"])
    lines = [f"{words['project']} {title}".strip(), *(words[key] for key in guidance), signs]
    columns = [_column(str(name), values, lang) for name, values in table.items()]
    return TypingSheet(lang, lines, columns)


def _column(name: str, values: pd.Series, lang: str) -> TypingColumn:
    words, terms = catalogue(lang)["report"], catalogue(lang)["terms"]
    if force := re.fullmatch(r"([A-Za-z]+)(\d*)_(kNm?|tfm?)", name):
        symbol, number, unit = force.groups()
        header = f"{words[f'header_{symbol}']}\n{symbol}{number} ({_UNITS[unit]})"
        return _numbers(header, values, 2 if unit.startswith("tf") else 1, shaded=symbol not in _FOR_REFERENCE)
    if name == "P":
        return _numbers(f"{words['header_P']}\nP (kN)", values, 1, shaded=True)
    if name.startswith("M_"):
        return _numbers(f"{words['header_Mu']}\n{name} (kN·m)", values, 1, shaded=True)
    if name.endswith("_pct"):
        return _numbers(words[f"header_{name}"], values, 1, shaded=False)
    if name == "mode":
        values = values.map(lambda mode: words[f"mode_{mode}"])
    elif name == "Qsu_by":
        values = values.map(lambda formula: terms.get(formula, formula))
    return TypingColumn(words[f"header_{name}"], values.tolist())


def _numbers(header: str, values: pd.Series, decimals: int, shaded: bool) -> TypingColumn:
    return TypingColumn(header, (values.round(decimals) + 0.0).tolist(), shaded, "0." + "0" * decimals)
