"""The templates and number formats that the script writers share."""

from jinja2 import Environment, PackageLoader, StrictUndefined

from pushover_mn.model.members.small_column import elastic_fibres

from .commands import Script
from .limit_table import DIVERGED, DIVERGED_UNDER_GRAVITY
from .members.small_column import LOBATTO
from .stepping import ALGORITHMS, HALVINGS


def number(value: float) -> str:
    """A number in twelve digits. A float keeps a point or an exponent, since OpenSeesPy tells it from an int."""
    return str(value) if isinstance(value, int) else repr(float(f"{value:.12g}") + 0.0)


def rendered(language: str, script: Script, **helpers: object) -> str:
    template = f"{'columns' if script.tables else 'model'}.{language}.jinja"
    environment = Environment(
        loader=PackageLoader(__package__), trim_blocks=True, keep_trailing_newline=True, undefined=StrictUndefined
    )
    environment.filters |= {"number": number, "short": lambda value: repr(float(f"{value:.7g}") + 0.0)}
    environment.filters["figure"] = lambda value: f"{value + 0.0:.6g}"
    environment.filters["elastic_fibres"] = lambda springs: elastic_fibres(springs.flexibility).tolist()
    environment.globals |= {
        "lobatto": LOBATTO,
        "algorithms": ALGORITHMS,
        "halvings": HALVINGS,
        "diverged": DIVERGED,
        "diverged_under_gravity": DIVERGED_UNDER_GRAVITY,
    }
    return environment.get_template(template).render(script=script, push=script.push, number=number, **helpers)
