"""The library's interface: ``import pushover_mn_adapters as pmn``. Units are mm, N/mm², kN and kN·m.

Each name loads on first use, so that the command starts without numpy, pandas or matplotlib.
"""

import importlib
from typing import TYPE_CHECKING

from pushover_mn import AnalysisError, InputError, __version__

if TYPE_CHECKING:
    from .checks import check
    from .compression import eccentric, load_path
    from .exports import export
    from .inputs.sources import read_schedule, section
    from .opensees.commands import Script
    from .opensees.monitor import Monitor
    from .opensees.plugin import add_column
    from .opensees.runtime import load_opensees
    from .report.plots import plot_contours, plot_hinges, plot_mn, plot_mnq, plot_section, plot_storey_shear
    from .results import Result, run
    from .stb.importer import import_stb
    from .strength_tables import capacity, curves
    from .studies.runner import study
    from .surfaces import biaxial_strength, contour, mnq_surface

_MODULES = {
    "checks": ["check"],
    "compression": ["eccentric", "load_path"],
    "exports": ["export"],
    "inputs.sources": ["read_schedule", "section"],
    "opensees.commands": ["Script"],
    "opensees.monitor": ["Monitor"],
    "opensees.plugin": ["add_column"],
    "opensees.runtime": ["load_opensees"],
    "report.plots": ["plot_contours", "plot_hinges", "plot_mn", "plot_mnq", "plot_section", "plot_storey_shear"],
    "results": ["Result", "run"],
    "stb.importer": ["import_stb"],
    "strength_tables": ["capacity", "curves"],
    "studies.runner": ["study"],
    "surfaces": ["biaxial_strength", "contour", "mnq_surface"],
}

__all__ = [
    "AnalysisError", "InputError", "Monitor", "Result", "Script", "__version__", "add_column", "biaxial_strength",
    "capacity", "check", "contour", "curves", "eccentric", "export", "import_stb", "load_opensees", "load_path",
    "mnq_surface", "plot_contours", "plot_hinges", "plot_mn", "plot_mnq", "plot_section", "plot_storey_shear",
    "read_schedule", "run", "section", "study",
]  # fmt: skip


def __getattr__(name: str) -> object:
    for module, names in _MODULES.items():
        if name in names:
            return getattr(importlib.import_module(f".{module}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
