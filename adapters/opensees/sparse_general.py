"""Keep the solver SparseGeneral from ending or hanging the user's process.

In OpenSeesPy 3.7 it frees its memory twice when an analysis numbers its equations again, as a new integrator or
``eigen`` makes it do. Choosing the solver again just before avoids that. OpenSees cannot be asked which solver it has,
so the commands that set and clear it are wrapped. With any other solver they act as before.
"""

from collections.abc import Callable
from functools import wraps
from typing import Any

_FRAGILE = ("SparseGeneral", "SuperLU", "SparseGEN")  # names of one solver


def guard(ops: Any) -> None:
    if hasattr(ops.integrator, "__wrapped__"):
        return
    system, chosen = ops.system, list[Any]()

    def remember(*arguments: Any) -> None:
        chosen[:] = arguments if arguments and arguments[0] in _FRAGILE else ()

    def renew(*_: Any) -> None:
        if chosen:
            system(*chosen)

    for name in ("system", "wipe", "wipeAnalysis"):
        _precede(ops, name, remember)
    for name in ("integrator", "eigen"):
        _precede(ops, name, renew)


def _precede(ops: Any, name: str, first: Callable[..., None]) -> None:
    command = getattr(ops, name)

    @wraps(command)
    def both(*arguments: Any) -> Any:
        first(*arguments)
        return command(*arguments)

    both.__module__, both.__qualname__ = getattr(ops, "__name__", __name__), name  # where pickle will look for it
    setattr(ops, name, both)
