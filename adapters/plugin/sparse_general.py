"""Keep the solver SparseGeneral from ending or hanging the user's process.

In OpenSeesPy 3.7 it frees its memory twice when an analysis gets a new integrator, as every loop that halves its steps
gives it. Choosing the solver again just before avoids that. OpenSees cannot be asked which solver it has, so the
commands that set and clear it are wrapped. With any other solver they act as before.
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

    ops.system, ops.integrator = _after(remember, system), _after(renew, ops.integrator)
    ops.wipe, ops.wipeAnalysis = _after(remember, ops.wipe), _after(remember, ops.wipeAnalysis)


def _after(first: Callable[..., None], command: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(command)
    def both(*arguments: Any) -> Any:
        first(*arguments)
        return command(*arguments)

    return both
