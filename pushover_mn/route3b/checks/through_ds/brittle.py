"""The checks that act through Ds: a member that misses one is FD (Notification 1792, 4)."""

from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from ....model.definition.building import Building
from ....model.definition.check_settings import CheckSettings
from ....model.structure.structure import MOMENTS, Basic, Forces, Structure, X
from ....notes import Note
from ....numerics import Mask
from ....solver.history import History
from ...ranking.demand import Demand, Demands
from ..findings import Finding, MissingInput, RuleResults, worst_findings
from ..forces.beam_runs import Pieces
from .bond import Bond
from .joints import BeamColumnJoints

_RULES: dict[str, type[BeamColumnJoints | Bond]] = {"joints": BeamColumnJoints, "bond": Bond}


@dataclass(frozen=True, eq=False)
class Brittle:
    findings: list[Finding] = field(default_factory=list)
    failing: dict[str, Mask] = field(default_factory=dict)  # for each check, by member
    notes: list[Note] = field(default_factory=list)


def brittle_failures(building: Building, history: History, demands: Demands) -> Brittle:
    """Each member, and the joint at each column's top, in the state from which its storey's Ds is read."""
    structure, found = history.structure, Brittle()
    collapsed = demands.collapsed[np.maximum(structure.arrays.storey, 0)]
    states = [(demands.reached, collapsed), (demands.projected, ~collapsed)]
    for check in _RULES:
        if check not in building.rules.checks:
            continue
        rule = _rule(check, structure, building.check_settings)
        results: list[RuleResults | MissingInput] = [*rule.lacks()]
        found.failing[check] = np.zeros(len(collapsed), dtype=bool)
        for demand, wanted in states:
            if wanted.any():
                trials, failing = rule.try_state(history.direction, _forces(history, demand), demand.hinged, wanted)
                results += trials
                found.failing[check] |= failing
        findings = worst_findings(check, results, structure.members)
        found.findings.extend(findings)
        found.notes.extend(rule.notes(findings))
    return found


@lru_cache(maxsize=4)  # the directions of one building share them
def _rule(check: str, structure: Structure, settings: CheckSettings) -> BeamColumnJoints | Bond:
    return _RULES[check](structure, settings)


@lru_cache(maxsize=2)
def _pieces(structure: Structure) -> Pieces:
    return Pieces(structure)


def _forces(history: History, demand: Demand) -> Forces:
    """What the ends of a divided span have gained since the push is passed on to its pieces."""
    structure, M = history.structure, demand.M.copy()
    pushed, beams = history.forces.M[demand.step, np.arange(len(M)), X], structure.arrays.is_beam
    M[beams, X] = (pushed + _pieces(structure).along_spans(M[:, X] - pushed))[beams]
    basic = np.zeros((len(M), len(Basic)))
    basic[:, Basic.N], basic[:, MOMENTS] = demand.N, M.reshape(len(basic), -1)
    return structure.forces(basic)
