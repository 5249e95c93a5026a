"""The FD members that a storey can do without (Notification 1792, 4). N and mm.

A storey is of group D where the loss of its FD members would bring a local collapse. Otherwise they may be left out
of its group, and then of its Qu too [confirmed]. The model cannot take a member away, so it takes a collapse to
follow unless the push itself shows that none does [ours].
"""

import numpy as np

from ...model.structure.structure import ALONG, END, START, Structure, X
from ...solver.history import History, at
from .members import MemberCheck
from .ranks import RankReason

# Fes is that of the whole storey, so no more than this share of Qu may be left out [ours].
MOST_LEFT_OUT = 0.2


def dispensable(structure: Structure, members: list[MemberCheck], storey: int) -> tuple[MemberCheck, ...]:
    """The storey's columns that count as FD through their beams alone; none if a local collapse may follow."""
    columns = [each for each in members if each.member.is_column and each.member.storey == storey]
    beams = (each for each in members if not each.member.is_column and each.member.storey in (storey - 1, storey))
    failing = [each for each in beams if each.own.name == "FD" and (each.along or each.own.reason is RankReason.SHEAR)]
    if any(each.own.name == "FD" for each in columns) or not all(_still_stands(structure, each) for each in failing):
        return ()
    return tuple(each for each in columns if each.along and each.rank == "FD")


def _still_stands(structure: Structure, beam: MemberCheck) -> bool:
    """Whether an FD beam only lacks its margin or its bond, and spans between columns with no other on it.

    One that ends at a shear wall adds to that wall's strength, which cannot be left out with it.
    """
    arrays, k = structure.arrays, beam.index
    if beam.own.reason not in (RankReason.MARGIN, RankReason.BOND) or beam.code_passed is not None:
        return False
    ends = {int(arrays.joints[arrays.span_first[k], START]), int(arrays.joints[arrays.span_last[k], END])}
    inner = set(arrays.joints[list(beam.member.planes[X].span.members)].ravel().tolist()) - ends
    held = {*arrays.joints[arrays.is_column, END].tolist(), *(n for n in ends if structure.joints[n].support)}
    along_a_wall = arrays.elastic & (np.abs(arrays.axes[:, X] @ arrays.axes[k, X]) >= ALONG)
    carries = inner & set(arrays.joints[~arrays.is_beam].ravel().tolist())
    return ends <= held and not carries and ends.isdisjoint(arrays.joints[along_a_wall].ravel().tolist())


def shear_carried(history: History, columns: list[int], position: float) -> float:
    """The shear along the push that these columns carry."""
    arrays, Q = history.structure.arrays, at(history.forces.Q[..., START], position)[columns]
    along = (Q * (arrays.axes[columns] @ history.structure.vector(history.direction))).sum(axis=1)
    return float(np.maximum(along, 0.0) @ arrays.count[columns])
