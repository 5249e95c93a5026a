"""The templates' environment, and how they show numbers."""

import math
from collections.abc import Iterable

from jinja2 import Environment, PackageLoader, StrictUndefined

from pushover_mn import __version__
from pushover_mn.notes import Note

from ..inputs.layouts import BEAMS, COLUMNS, WALLS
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


def ratio_shown(value: float | None) -> str:
    """A ratio that must not pass 1 is rounded up, so that 1.001 never shows as 1.00."""
    return number(value if value is None or not math.isfinite(value) else math.ceil(100 * value - 1e-7) / 100, 2)


def direction_name(direction: str) -> str:
    return direction if direction[-1] in "XY" else f"{direction}°"


def field_names(lang: str) -> dict[str, str]:
    """The headers of the schedules, as that language types them."""
    fields = (field for layout in (WALLS, BEAMS, COLUMNS) for field in layout.fields)
    return {field.name: field.aliases[0] for field in fields if lang == "ja" and field.aliases}


def rendered(template: str, lang: str, notes: Iterable[Note], **values: object) -> str:
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=StrictUndefined,
    )
    text, fields = catalogue(lang), field_names(lang)
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    environment.filters |= {"num": number, "one_over": one_over, "ratio": ratio_shown, "direction": direction_name}
    environment.filters["field"] = lambda name: fields.get(name, name)
    # A formula's name, or a word in a sheet, is translated where the catalogue knows it.
    environment.filters["term"] = lambda value: text["terms"].get(value, value)
    environment.filters["cell"] = lambda value: text["terms"].get(value) or text["report"].get(value, value)
    environment.globals |= {"w": text["report"], "recalled": list(text["recalled"].values()), "lang": lang}
    environment.globals["labels"] = text["settings"]
    return environment.get_template(template).render(version=__version__, notes=render(notes, lang), **values)
