"""Import OpenSeesPy, and run commands on it."""

import ctypes
import importlib.util
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from pushover_mn.errors import AnalysisError, Message

from .commands import COMMENT, Command
from .sparse_general import guard

# The Linux wheels of 3.7 hold these libraries but do not find them.
BUNDLED_LIBRARIES = ("libquadmath.so.0", "libgfortran.so.4", "libblas.so.3")


class OpenSeesMissing(AnalysisError):
    """OpenSeesPy cannot be imported."""


def load_opensees() -> Any:
    """Import and return ``openseespy.opensees``, also on Linux with Python 3.11, where a plain import fails."""
    try:
        wheel = importlib.util.find_spec("openseespylinux")
        folders = (wheel and wheel.submodule_search_locations) or []
        for library in (Path(folder, "lib", name) for folder in folders for name in BUNDLED_LIBRARIES):
            if library.exists():
                ctypes.CDLL(str(library))
        import openseespy.opensees as ops
    except (ImportError, OSError, RuntimeError) as error:
        raise OpenSeesMissing(
            Message(
                "OpenSeesPy cannot be imported ({error}). Install it with 'pip install openseespy'; docs/opensees.md "
                "lists its platforms and licence terms. Only the plug-in and a cross-check need it.",
                error=error,
            )
        ) from None
    guard(ops)
    return ops


def execute(ops: Any, commands: Iterable[Command]) -> None:
    for name, *arguments in commands:
        if name != COMMENT:
            getattr(ops, str(name))(*arguments)
