"""The templates' environment, and how they show numbers."""

import math
from collections.abc import Iterable

from jinja2 import Environment, PackageLoader, StrictUndefined

from pushover_mn import __version__
from pushover_mn.notes import Note

from ..locale.messages import catalogue, render


def number(value: float | None, decimals: int = 0, floor: bool = False) -> str:
    """``floor`` is for a ratio that must reach 1, so that 0.999 never shows as 1.00."""
    if value is None or math.isnan(value):
        return "–"
    if math.isinf(value):
        return "∞"
    shown = math.floor(value * 10**decimals + 1e-9) / 10**decimals if floor else round(value, decimals)
    return f"{shown + 0.0:,.{decimals}f}".replace("-", "−")


def one_over(drift: float | None) -> str:
    return f"1/{math.floor(1 / abs(drift) + 1e-6)}" if drift and math.isfinite(drift) else "–"


def rendered(template: str, lang: str, notes: Iterable[Note], **values: object) -> str:
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=StrictUndefined,
    )
    environment.filters |= {"num": number, "one_over": one_over}
    text = catalogue(lang)
    environment.globals |= {"w": text["report"], "recalled": list(text["recalled"].values()), "lang": lang}
    return environment.get_template(template).render(version=__version__, notes=render(notes, lang), **values)
