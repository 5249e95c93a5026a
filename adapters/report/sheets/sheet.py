"""A line of a calculation sheet: formula, numbers and result."""

import re
from dataclasses import dataclass, field

SCALES = {"kN": 1e3, "kN·m": 1e6}  # the size of each unit, in N and mm
_DIVISIONS = {"kN": " / 10³", "kN·m": " / 10⁶"}
_SYMBOLS = {"eps": "ε", "sigma": "σ", "mu": "μ", "eta": "η", "alpha": "α", "theta": "θ", "sum": "Σ", "_": ""}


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
    terms: dict[str, float] = field(default_factory=dict)  # the values that any line's template may name

    def add(self, symbol: str, template: str, result: float, unit: str = "", /, **more: float) -> None:
        """A line. The template names its values in braces, and gives both the formula and the numbers, in N and mm."""
        scale, division = SCALES.get(unit, 1.0), _DIVISIONS.get(unit)
        known = self.terms | more
        values = {name: known[name] for name in re.findall(r"{(\w+)}", template)}
        formula = template.format(**{name: _symbol(name) for name in values})
        numbers = template.replace("·", " × ").format(**{name: _operand(value) for name, value in values.items()})
        numbers = (f"({numbers}){division}" if division else numbers) if values else ""
        self.steps.append(Step(symbol, formula, numbers, f"{figure(result / scale, 5)} {unit}".strip()))

    def define(self, name: str, template: str, result: float, unit: str = "", /, **more: float) -> None:
        """A line whose result later templates may name."""
        self.add(_symbol(name), template, result, unit, **more)
        self.terms[name] = result


def signs_shown(symmetric: bool) -> dict[int, str]:
    """The signs of moment that need lines of their own, with their symbols."""
    return {1: "±"} if symmetric else {1: "+", -1: "−"}


def figure(value: float, digits: int = 6) -> str:
    """A number with no exponent, as a calculator takes it."""
    rounded = float(f"{value:.{digits}g}")
    return (f"{rounded:.9f}".rstrip("0").rstrip(".") if abs(rounded) >= 1e-9 else "0").replace("-", "−")


def _operand(value: float) -> str:
    return f"({figure(value)})" if figure(value).startswith("−") else figure(value)


def _symbol(name: str) -> str:
    return re.sub("|".join(_SYMBOLS), lambda found: _SYMBOLS[found[0]], name)
