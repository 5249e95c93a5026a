"""The templates' environment, and how they show numbers."""

import math
import re
from collections.abc import Iterable, Mapping
from functools import partial

from jinja2 import Environment, PackageLoader, StrictUndefined

from pushover_mn import __version__
from pushover_mn.model.definition.storeys import Storeys
from pushover_mn.notes import Note

from ..inputs.schedules.table_schemas import BEAMS, COLUMNS, WALLS
from ..locale.messages import catalogue, render
from ..results.names import Names

Words = Mapping[str, str]  # the report's table of the catalogue, in one language


def number(value: float | None, decimals: int = 0, floor: bool = False) -> str:
    """A number as shown. ``floor`` is for a ratio that must reach 1, so that 0.999 never shows as 1.00."""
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
    """An angle gets its degree sign. Any other direction or load case stays as it is."""
    return f"{direction}°" if re.fullmatch(r"[-+\d.]+", direction) else direction


def field_name(name: str, schedule: str, lang: str) -> str:
    """The header of a field of the column, beam or wall schedule, as that language types it."""
    if lang != "ja":
        return name
    fields = WALLS.fields if schedule == "wall" else COLUMNS.fields + BEAMS.fields
    usual = next((each.aliases[0] for each in fields if each.name == name and each.aliases), name)
    return catalogue(lang)["headers"].get(f"{schedule} schedule.{name}", usual)


def rendered(template: str, lang: str, notes: Iterable[Note], names: Names | None = None, **values: object) -> str:
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=StrictUndefined,
    )
    text = catalogue(lang)
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    environment.filters |= {"num": number, "one_over": one_over, "ratio": ratio_shown, "direction": direction_name}
    environment.filters["field"] = partial(field_name, lang=lang)
    # A formula's name, or a word in a sheet, is translated where the catalogue knows it.
    environment.filters["term"] = lambda value: text["terms"].get(value, value)
    environment.filters["cell"] = lambda value: text["terms"].get(value) or text["report"].get(value, value)
    environment.globals |= {"w": text["report"], "lang": lang}
    environment.globals["calculation"] = template == "calculation.html"
    names = names or Names(Storeys(0), text["report"])
    environment.filters["place"] = lambda value: names.place(value) if isinstance(value, str) else value
    environment.globals |= {"labels": text["settings"], "names": names}
    return environment.get_template(template).render(version=__version__, notes=render(notes, lang), **values)
