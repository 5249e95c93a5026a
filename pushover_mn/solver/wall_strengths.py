"""A shear wall's Qsu follows its axial force and M/Q, as they were at the last converged step."""

import numpy as np

from ..model.limits.limits import REACHED, LimitKind, Limits
from ..model.limits.wall_limits import Qsu_of, shear_group
from ..model.structure.structure import Role, Structure
from .history import State


class WallStrengths:
    """The walls' Qsu during one push. A wall that has failed keeps the strength at which it did."""

    def __init__(self, structure: Structure, limits: Limits) -> None:
        self.structure, self.limits = structure, limits
        runs = structure.wall_runs
        kinds = [(group.kind, structure.members[group.members[0]].role) for group in limits.groups]
        self._place = kinds.index((LimitKind.SHEAR, Role.WALL))  # among the groups
        self._firsts = np.cumsum([0, *(len(run.panels) for run in runs[:-1])])
        self._unit = shear_group(structure, [1e6] * len(runs)).scale / 1e6  # each panel's limit for a Qsu of 1
        self._Qsu = (limits.groups[self._place].scale / self._unit)[self._firsts]
        self._failed = np.zeros(len(runs), dtype=bool)
        self._greatest_use, self._Qsu_then, self._greatest_shear = np.zeros((3, len(runs)))

    def revise(self, state: State) -> Limits:
        """The limits for the next step."""
        use = np.maximum.reduceat(self.limits.groups[self._place].worst(state.basic) + 1, self._firsts)
        nearer = ~self._failed & (use >= self._greatest_use)
        self._greatest_use[nearer], self._Qsu_then[nearer] = use[nearer], self._Qsu[nearer]
        self._greatest_shear = np.maximum(self._greatest_shear, use * self._Qsu)
        self._failed |= use >= 1 - REACHED
        for k in np.flatnonzero(~self._failed):
            run = self.structure.wall_runs[k]
            N, M, Q = (float(force(state.basic)) for force in (run.N, run.largest_M, run.Q))
            self._Qsu[k] = max(Qsu_of(run, N, M, Q, self.structure.analysis), 1.0)
        self.limits = self._with(self._Qsu.tolist())
        return self.limits

    def as_found(self) -> Limits:
        """Fixed limits that give the same push: each wall's Qsu when it failed, or when it came nearest to failing."""
        standing = np.maximum(self._Qsu_then, (1 + 10 * REACHED) * self._greatest_shear)
        return self._with(np.where(self._failed | (standing == 0), self._Qsu, standing).tolist())

    def _with(self, Qsu: list[float]) -> Limits:
        groups = list(self.limits.groups)
        groups[self._place] = shear_group(self.structure, Qsu)
        return Limits(tuple(groups))
