"""The checks that act through Ds: a member that misses one is FD (Notification 1792, 4)."""

from dataclasses import dataclass, field

import numpy as np

from ....model.definition.building import Building
from ....model.structure.structure import MOMENTS, Basic, Forces, Structure, X
from ....notes import Note
from ....numerics import Mask
from ....solver.history import History
from ...ranking.demand import Demand, Demands
from ...ranking.ranks import RankReason
from ...readings import Readings
from ..findings import Finding, MissingInput, RuleResults, worst_findings
from ..forces.beam_runs import Pieces
from .bond import Bond
from .cutoffs import Cutoff, blank_cutoffs
from .joints import BeamColumnJoints

_RULES: dict[str, type[BeamColumnJoints | Bond]] = {"joints": BeamColumnJoints, "bond": Bond}


@dataclass(frozen=True, eq=False)
class Brittle:
    findings: list[Finding] = field(default_factory=list)
    failing: dict[RankReason, Mask] = field(default_factory=dict)  # for each check, by member
    notes: list[Note] = field(default_factory=list)
    joints: BeamColumnJoints | None = None  # where they are checked
    cutoffs: list[Cutoff] = field(default_factory=list)  # those that are left blank


class BrittleChecks:
    """The rules that the building asks for, set up once for all the pushes of a structure."""

    def __init__(self, building: Building, structure: Structure) -> None:
        self.structure, self.pieces = structure, Pieces(structure)
        self.rules = {
            check: rule(structure, building.check_settings)
            for check, rule in _RULES.items()
            if check in building.rules.checks
        }

    def failures(self, history: History, demands: Demands, readings: Readings) -> Brittle:
        """The findings of each member, and of the joint at each column's top, in the state used for its Ds."""
        collapsed = demands.collapsed[np.maximum(self.structure.arrays.storey, 0)]
        found = Brittle(joints=next((each for each in self.rules.values() if isinstance(each, BeamColumnJoints)), None))
        states = [(demands.at_push_end, collapsed), (demands.at_mechanism, ~collapsed)]
        for check, rule in self.rules.items():
            results: list[RuleResults | MissingInput] = [*rule.missing_inputs()]
            failing = found.failing[RankReason(check)] = np.zeros(len(collapsed), dtype=bool)
            for demand, in_state in states:
                if (wanted := in_state & ~demands.idle).any():
                    forces = self._forces(history, demand)
                    trials, missed = rule.try_state(history.direction, forces, demand.hinged, wanted, readings)
                    results += trials
                    failing |= missed
            found.findings.extend(worst_findings(check, results, self.structure.members))
            if isinstance(rule, Bond):
                found.notes.extend(rule.notes())
                found.cutoffs.extend(blank_cutoffs(results, self.structure.members))
        return found

    def _forces(self, history: History, demand: Demand) -> Forces:
        """A demand's forces, with what the ends of a divided span have gained passed on to its pieces."""
        M, beams = demand.M.copy(), self.structure.arrays.is_beam
        pushed = history.forces.M[demand.step, np.arange(len(M)), X]
        M[beams, X] = (pushed + self.pieces.along_spans(M[:, X] - pushed))[beams]
        basic = np.zeros((len(M), len(Basic)))
        basic[:, Basic.N], basic[:, MOMENTS] = demand.N, M.reshape(len(basic), -1)
        return self.structure.forces(basic)
