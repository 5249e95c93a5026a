"""The library's interface: ``import pushover_mn as pmn``. Units are mm, N/mm², kN and kN·m.

Each name loads on first use, so that importing this needs no numpy, pandas or matplotlib. The packages below it hold
the mechanics and the code rules, in N and mm, and are internal.
"""

import importlib
from types import ModuleType
from typing import TYPE_CHECKING, Any

from .errors import AnalysisError, InputError

__version__ = "0.3.0"

if TYPE_CHECKING:
    from pushover_mn_adapters.api.capacity import capacity
    from pushover_mn_adapters.api.check import check
    from pushover_mn_adapters.api.convert import convert
    from pushover_mn_adapters.api.curves import curves
    from pushover_mn_adapters.api.eccentric import eccentric, load_path
    from pushover_mn_adapters.api.export import export
    from pushover_mn_adapters.api.plots import (
        plot_contours,
        plot_hinges,
        plot_mn,
        plot_mnq,
        plot_section,
        plot_storey_shear,
    )
    from pushover_mn_adapters.api.run import Result, run
    from pushover_mn_adapters.api.skeleton import skeleton
    from pushover_mn_adapters.api.surfaces import biaxial_strength, contour, mnq_surface, surface
    from pushover_mn_adapters.api.tendons import tendons
    from pushover_mn_adapters.inputs.schedules.sources import read_schedule, section
    from pushover_mn_adapters.opensees.commands import Script
    from pushover_mn_adapters.opensees.runtime import load_opensees
    from pushover_mn_adapters.plugin.beams import add_beam, read_beams
    from pushover_mn_adapters.plugin.columns import add_column
    from pushover_mn_adapters.plugin.monitor import Monitor
    from pushover_mn_adapters.plugin.pushing import push
    from pushover_mn_adapters.stb.importer import import_stb
    from pushover_mn_adapters.studies.runner import study

# The module of the adapters that defines each name.
_HOMES = {
    "Monitor": "plugin.monitor",
    "Result": "api.run",
    "Script": "opensees.commands",
    "add_beam": "plugin.beams",
    "add_column": "plugin.columns",
    "biaxial_strength": "api.surfaces",
    "capacity": "api.capacity",
    "check": "api.check",
    "contour": "api.surfaces",
    "convert": "api.convert",
    "curves": "api.curves",
    "eccentric": "api.eccentric",
    "export": "api.export",
    "import_stb": "stb.importer",
    "load_opensees": "opensees.runtime",
    "load_path": "api.eccentric",
    "mnq_surface": "api.surfaces",
    "model": "api.model",
    "plot_contours": "api.plots",
    "plot_hinges": "api.plots",
    "plot_mn": "api.plots",
    "plot_mnq": "api.plots",
    "plot_section": "api.plots",
    "plot_storey_shear": "api.plots",
    "push": "plugin.pushing",
    "read_beams": "plugin.beams",
    "read_schedule": "inputs.schedules.sources",
    "run": "api.run",
    "section": "inputs.schedules.sources",
    "skeleton": "api.skeleton",
    "study": "studies.runner",
    "surface": "api.surfaces",
    "tendons": "api.tendons",
}

__all__ = [
    "AnalysisError",
    "InputError",
    "Monitor",
    "Result",
    "Script",
    "__version__",
    "add_beam",
    "add_column",
    "biaxial_strength",
    "capacity",
    "check",
    "contour",
    "convert",
    "curves",
    "eccentric",
    "export",
    "import_stb",
    "load_opensees",
    "load_path",
    "mnq_surface",
    "model",
    "plot_contours",
    "plot_hinges",
    "plot_mn",
    "plot_mnq",
    "plot_section",
    "plot_storey_shear",
    "push",
    "read_beams",
    "read_schedule",
    "run",
    "section",
    "skeleton",
    "study",
    "surface",
    "tendons",
]


def _load(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"pushover_mn_adapters.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__


if not TYPE_CHECKING:  # hidden from type checkers, so that they report a mistyped name
    __getattr__ = _load


class _CallablePackage(ModuleType):
    """``model`` names both a package of the core and a command, so the package passes a call on to the command."""

    def __call__(self, *arguments: Any, **options: Any) -> Any:
        return _load("model")(*arguments, **options)


importlib.import_module(".model", __name__).__class__ = _CallablePackage
