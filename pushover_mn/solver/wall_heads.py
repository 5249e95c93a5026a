"""The hinges at walls' heads that a push shows to be needed.

A panel between columns has none to begin with, because it takes the whole change of moment over its storey. But a wall
across the push is bent at its head the same way as its columns' forces bend it, and there a hinge is real.
"""

import numpy as np

from ..model.limits.limits import Limits
from ..model.limits.wall_limits import head_excess, head_hinge
from ..model.structure.structure import END
from .history import History


def with_head_hinges(limits: Limits, history: History) -> Limits | None:
    """The limits to push again with; None where no hinge would help."""
    structure, hinges = history.structure, []
    for run in structure.wall_runs if history.states else ():
        passed = np.flatnonzero(head_excess(run, history.basic) > 0)
        if len(passed):
            basic = history.basic[passed[0]]
            sign = 1 if run.M(basic, END) > 0 else -1
            if sign * run.couple(basic) > 0:
                hinges += [head_hinge(structure.members[k], k, sign) for k in run.panels.tolist()]
    return Limits((*limits.groups, *hinges)) if hinges else None
