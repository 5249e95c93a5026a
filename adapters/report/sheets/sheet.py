"""A line of a calculation sheet: formula, numbers and result."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple


class Scale(NamedTuple):
    """How a result in N and mm is shown in its unit."""

    size: float = 1.0
    division: str = ""


SCALES = {"kN": Scale(1e3, " / 10³"), "kN·m": Scale(1e6, " / 10⁶")}
_SYMBOLS = {
    "eps": "ε",
    "sigma": "σ",
    "mu": "μ",
    "eta": "η",
    "alpha": "α",
    "omega": "ω",
    "theta": "θ",
    "sum": "Σ",
    "_": "",
}


@dataclass(frozen=True)
class Step:
    symbol: str
    formula: str
    numbers: str
    result: str


@dataclass
class Sheet:
    """A titled part of a sheet. ``title`` is a key of the catalogue, and the table comes before the steps."""

    title: str
    values: tuple[object, ...] = ()
    table: list[list[str]] = field(default_factory=list)
    steps: list[Step] = field(default_factory=list)

    def add(self, symbol: str, template: str, result: float, unit: str = "", /, **values: float) -> None:
        """The template names its values in braces, and serves for both the formula and the numbers, in N and mm."""
        scale, division = SCALES.get(unit, Scale())
        formula = template.format(**{name: _symbol(name) for name in values})
        numbers = template.replace("·", " × ").format(**{name: _operand(value) for name, value in values.items()})
        numbers = (f"({numbers}){division}" if division else numbers) if values else ""
        self.steps.append(Step(symbol, formula, numbers, f"{figure(result / scale, 5)} {unit}".strip()))


def figure(value: float, digits: int = 6) -> str:
    """With no exponent, as a calculator takes it."""
    rounded = float(f"{value:.{digits}g}")
    return (f"{rounded:.9f}".rstrip("0").rstrip(".") if abs(rounded) >= 1e-9 else "0").replace("-", "−")


def _operand(value: float) -> str:
    return f"({figure(value)})" if figure(value).startswith("−") else figure(value)


def _symbol(name: str) -> str:
    return re.sub("|".join(_SYMBOLS), lambda found: _SYMBOLS[found[0]], name)
