"""Keep the solver SparseGeneral from ending or hanging the user's process.

In OpenSeesPy 3.7 it frees its memory twice when an analysis numbers its equations again, as a new integrator or
``eigen`` makes it do. Choosing the solver again just before avoids that. OpenSees cannot be asked which solver it has,
so the commands that set and clear it are wrapped. With any other solver they act as before.
"""

from collections.abc import Callable
from functools import wraps
from typing import Any

_FRAGILE = ("SparseGeneral", "SuperLU", "SparseGEN")  # names of one solver
_checks: list[Callable[[], None]] = []


def guard(ops: Any, before_eigen: Callable[[], None] | None = None) -> None:
    """Wrap the commands, once. From now on ``eigen`` first calls ``before_eigen``, which may refuse the model."""
    if before_eigen:
        _checks[:] = [before_eigen]
    if hasattr(ops.integrator, "__wrapped__"):
        return
    system, chosen = ops.system, list[Any]()

    def remember(*arguments: Any) -> None:
        chosen[:] = arguments if arguments and arguments[0] in _FRAGILE else ()

    def renew(*_: Any) -> None:
        if chosen:
            system(*chosen)

    def check_and_renew(*_: Any) -> None:
        for check in _checks:
            check()
        renew()

    for name in ("system", "wipe", "wipeAnalysis"):
        _precede(ops, name, remember)
    _precede(ops, "integrator", renew)
    _precede(ops, "eigen", check_and_renew)


def _precede(ops: Any, name: str, first: Callable[..., None]) -> None:
    command = getattr(ops, name)

    @wraps(command)
    def both(*arguments: Any) -> Any:
        first(*arguments)
        return command(*arguments)

    both.__module__, both.__qualname__ = getattr(ops, "__name__", __name__), name  # where pickle will look for it
    setattr(ops, name, both)
