"""What OpenSees is given for a push: the job itself, and a guide to the springs that it is likely to need."""

import numpy as np

from pushover_mn.model.limits.limits import Limits
from pushover_mn.solver.equations import HELD, RISE, SWAY_X, SWAY_Y, TURN_X, TURN_Y, Equations
from pushover_mn.solver.history import History

from ..limit_table import LimitTable
from .driver import Guide
from .frame_model import Job, JointFreedoms
from .space import ABOUT_X, ABOUT_Y, ALONG_X, ALONG_Y, ALONG_Z, FREEDOMS, Footing

_FREEDOM_OF_SLOT = {SWAY_X: ALONG_X, SWAY_Y: ALONG_Y, RISE: ALONG_Z, TURN_X: ABOUT_X, TURN_Y: ABOUT_Y}
# A limit this near the native path, as a share of its scale, has a spring from the first pass.
_NEAR = 0.004
_HARDENING = 1e-3  # of a support's usual load for a rise of one storey, to keep a rocking building's matrix regular


def job_of(equations: Equations, limits: Limits, direction: str) -> Job:
    dofs = np.full((len(equations.joint_dofs), len(FREEDOMS)), HELD)
    dofs[:, list(_FREEDOM_OF_SLOT.values())] = equations.joint_dofs[:, list(_FREEDOM_OF_SLOT)]
    own = (dofs != HELD) & ~np.isin(dofs, equations.floor_dofs)
    yields = np.isfinite(equations.spring_bounds[:, dofs]).any(axis=0) & own
    joints = JointFreedoms(
        free=own,
        loads=np.where(own, equations.gravity[dofs], 0.0),
        springs=np.where(own & ~yields, equations.springs[dofs], 0.0),
        footings={k: _footing(equations, k) for k in np.flatnonzero(yields.any(axis=1)).tolist()},
    )
    return Job(equations.structure, limits, direction, joints, held=equations.fixed_end + equations.locked_in)


def _footing(equations: Equations, joint: int) -> Footing:
    structure, rise = equations.structure, equations.joint_dofs[joint, RISE]
    least, most = equations.spring_bounds[:, rise].tolist()
    weight = -equations.gravity[equations.joint_dofs[:, RISE][equations.is_own[:, RISE]]].sum()
    usual_load = weight / sum(each.support is not None for each in structure.joints)
    return Footing(float(equations.springs[rise]), -least, most, float(_HARDENING * usual_load / structure.heights[0]))


def guide_of(native: History, same_steps: bool = False) -> Guide:
    """A guide from the native push. With ``same_steps`` OpenSees lands on each of its states, to compare them."""
    return Guide(
        sprung=LimitTable(native.limits).near_path(native.basic, _NEAR),
        final=native.basic[-1],
        stations=native.sway if same_steps else native.sway[:0],
    )
