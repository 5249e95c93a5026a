"""The whole native push of a prepared structure, with what its shear walls need."""

from collections.abc import Callable, Iterable
from typing import cast

import numpy as np

from ..model.limits.limits import LimitGroup, Limits
from ..model.limits.wall_limits import head_excess, head_hinge
from ..model.structure.structure import END
from .history import History, State, Stop
from .native.push import push
from .prepared import Prepared
from .wall_strengths import WallStrengths

# Hands on the states of one push as they come, and then its Stop. It may show them, or stop the push early.
Watcher = Callable[[Iterable[State | Stop]], Iterable[State | Stop]]


def push_over(model: Prepared, direction: str, watcher: Watcher = iter) -> History:
    """The push along one direction, made a second time if a wall turns out to need a hinge at its head.

    The history's limits hold those hinges, and each wall's Qsu as it was found. OpenSees is then given the same.
    """
    history = _push_within(model.limits, model, direction, watcher)
    if hinges := _head_hinges(history):
        return _push_within(Limits((*model.limits.groups, *hinges)), model, direction, watcher)
    return history


def _push_within(limits: Limits, model: Prepared, direction: str, watcher: Watcher) -> History:
    walls = WallStrengths(model.structure, limits) if model.structure.wall_runs else None
    revise = walls.revise if walls else None
    *states, stop = watcher(model.crushed_by_gravity() or push(model.elastic.equations, limits, direction, revise))
    assert isinstance(stop, Stop)
    found = walls.as_found() if walls else limits
    return History(direction, model.structure, found, cast(list[State], states), stop.reason, stop.detail)


def _head_hinges(history: History) -> list[LimitGroup]:
    """The hinges at walls' heads that a push shows to be needed.

    A panel between columns has none to begin with, because it takes the whole change of moment over its storey. But a
    wall across the push is bent at its head the same way as its columns' forces bend it, and there a hinge is real.
    """
    structure, hinges = history.structure, []
    for run in structure.wall_runs:
        passed = np.flatnonzero(head_excess(run, history.basic) > 0)
        if not len(passed):
            continue
        basic = history.basic[passed[0]]
        sign = 1 if run.M(basic, END) > 0 else -1
        if sign * run.couple(basic) > 0:
            hinges += [head_hinge(structure.members[k], k, sign) for k in run.panels.tolist()]
    return hinges
