"""Each beam-column joint where Qu is read: its shear, and the ratio of its columns' strength to its beams'. N, mm.

Neither decides the verdict. They show what the check of shear strength cannot: a joint whose columns are little
stronger than its beams may yield though it passes (接合部降伏破壊), which is not checked.
"""

from dataclasses import dataclass

import numpy as np

from ..model.structure.structure import ALONG, START, Member, Structure, X
from ..numerics import Array
from ..solver.history import at
from .checks.through_ds.joints import Panel
from .verdict import Verdict


@dataclass(frozen=True)
class JointState:
    """One joint, along an axis of its column that the push bends it about."""

    column: Member  # the one under it, where there is one
    place: str
    columns_Mu: float  # ΣMc and ΣMb, at the joint's centre, under this sway and the axial forces at Qu
    beams_Mu: float
    Vj: float  # at Qu, with no margin; of both axes together
    Vju: float
    ratio_for_Ds: float | None  # of the check: with its margin, in the state that Ds is read in

    @property
    def strength_ratio(self) -> float | None:
        return self.columns_Mu / self.beams_Mu if self.beams_Mu else None

    @property
    def ratio_at_Qu(self) -> float:
        return self.Vj / self.Vju


def joint_states(verdict: Verdict, strict: bool) -> list[JointState]:
    rule, history = verdict.brittle.joints, verdict.history
    if not (rule and rule.panels and verdict.reading):
        return []
    structure, push = history.structure, history.structure.vector(history.direction)
    forces = structure.forces(at(history.basic, verdict.reading.position))
    terms = rule.terms(forces, strict, margin=1.0)
    for_Ds = {each.member: each.ratio for each in verdict.brittle.findings if each.check == "joints"}
    states = []
    for k, panel in enumerate(rule.panels):
        if abs(panel.axis @ push) >= ALONG:
            sway, column = panel.axis * np.sign(panel.axis @ push), structure.members[panel.column]
            Mc, Mb = _columns_Mu(structure, panel, sway, forces.N), _beams_Mu(structure, panel, sway)
            Vj, Vju = float(terms["Vd"][k]), float(terms["Vju"][k])
            states.append(JointState(column, panel.place, Mc, Mb, Vj, Vju, for_Ds.get(column.name)))
    return states


def sheared_before_Qu(verdict: Verdict, strict: bool) -> list[Member]:
    """The columns whose joints pass Vju before Qu is read. The push does not let a joint fail."""
    if all(each.ok for each in verdict.brittle.findings if each.check == "joints"):
        return []
    return [state.column for state in joint_states(verdict, strict) if state.ratio_at_Qu > 1]


def _to_centre(structure: Structure, member: int, plane: int, side: int) -> float:
    """The factor from a moment at the face to that at the joint's centre, in double curvature."""
    return float(1 + 2 * structure.arrays.zones[member, plane, side] / structure.arrays.span_length[member, plane])


def _columns_Mu(structure: Structure, panel: Panel, sway: Array, N: Array) -> float:
    total = 0.0
    for k, side in panel.columns:
        cosines = structure.arrays.axes[k] @ sway * structure.arrays.has_plane[k]
        plane = int(np.abs(cosines).argmax())
        bending, sign = structure.members[k].planes[plane], 1 if (cosines[plane] > 0) == (side == START) else -1
        if not bending.pinned[side]:
            total += float(bending.ends[side].exact.branch(sign).at(N[k])) * _to_centre(structure, k, plane, side)
    return total


def _beams_Mu(structure: Structure, panel: Panel, sway: Array) -> float:
    total = 0.0
    for k, side in panel.beams:
        cosine, end = float(structure.arrays.axes[k, X] @ sway), structure.members[k].ends[side]
        Mu = end.Mu_sagging if (cosine > 0) == (side == START) else end.Mu_hogging
        total += abs(cosine) * Mu * _to_centre(structure, k, X, side)
    return total
