"""Every limit of every member end, each a half-space a·(N, M, Q) ≤ value.

The OpenSees model gives a limit a one-sided spring. The checks and the events read the same table.
"""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from ..numerics import Array, Index
from ..strength.fitting import fit_loss
from .ends import End
from .stiffness import cracking
from .structure import Member, Structure

# The cap's polygon lies within this share of its peak.
_CAP_LOSS = 0.002
# A limit counts as reached within this share of its scale.
REACHED = 1e-4


class Kind(IntEnum):
    CRACK = 0
    YIELD = 1
    CAP = 2  # the cap of an SRC or CFT column, where it stands for bending
    SHEAR = 3
    AXIAL = 4  # a tip of the polygon; the two edges that meet there hold it, so it needs no spring


@dataclass(frozen=True)
class Limit:
    kind: Kind
    a: tuple[float, float, float]
    value: float
    scale: float  # the peak strength, which tolerances are shares of
    slope: float = 0.0  # of a cracked spring, as moment per rotation


@dataclass(frozen=True, eq=False)
class Limits:
    rows: list[Limit]
    end: Index
    kind: Index
    a: Array
    value: Array
    scale: Array
    sense: Index  # for each end, the sign of the moment that a push along the positive axis gives it

    def excess(self, forces: Array) -> Array:
        """How far the end forces of one state pass each limit, as a share of its scale. Negative inside."""
        return (np.einsum("ij,ij->i", forces[self.end], self.a) - self.value) / self.scale


def column_limits(end: End, length: float) -> tuple[list[Limit], list[Limit]]:
    """The limits of each end of a column, and those of its shear."""
    hinge = end.hinge
    bending = [
        Limit(Kind.YIELD, (-float(s), sign, 0), float(m), hinge.peak)
        for sign in (1, -1)
        for m, s in zip(hinge.branch(sign).intercepts, hinge.branch(sign).slopes)
    ]
    span = hinge.N_max - hinge.N_min
    bending += [
        Limit(Kind.AXIAL, (-1, 0, 0), -hinge.N_min, span),
        Limit(Kind.AXIAL, (1, 0, 0), hinge.N_max, span),
    ]
    if end.cap is None:
        return bending, []
    peak, (low, high) = float(end.cap.curve.value.max()), end.cap.brittle
    polygon = fit_loss(end.cap.curve, _CAP_LOSS * peak)
    shear = []
    for k, (q0, mu) in enumerate(zip(polygon.intercepts, polygon.slopes)):
        N = np.linspace(polygon.N[k], polygon.N[k + 1], 33)
        # An edge that the hinges keep the shear away from is left out.
        if (hinge.width(N) / length - end.cap.curve.at(N)).max() > 0:
            kind = Kind.SHEAR if low < N[-1] and high > N[0] else Kind.CAP
            shear += [Limit(kind, (-float(mu), 0, sign), float(q0), peak) for sign in (1, -1)]
    return bending, shear


def beam_limits(end: End) -> list[Limit]:
    rows = [Limit(Kind.YIELD, (0, sign, 0), float(end.hinge.branch(sign).value[0]), end.hinge.peak) for sign in (1, -1)]
    if end.cap:
        Qsu = float(end.cap.curve.value[0])
        rows += [Limit(Kind.SHEAR, (0, 0, sign), Qsu, Qsu) for sign in (1, -1)]
    return rows


def crack_limit(member: Member, end: End, N: float, sign: int) -> list[Limit]:
    """A spring that is rigid up to Mc, and by My has added the rotation (1/αy − 1)·My/K0."""
    My = float(end.hinge.branch(sign).at(N))
    if end.section.kind == "CFT" or My < 0.01 * end.hinge.peak:
        return []
    Mc, alpha = cracking(end.section.facing(sign), N, My, not member.is_column)
    rotation = (1 / min(alpha, 0.95) - 1) * My / ((3 if member.single else 6) * member.EI / member.length)
    return [Limit(Kind.CRACK, (0, sign, 0), Mc, end.hinge.peak, (My - Mc) / rotation)]


def frame_limits(structure: Structure, gravity: Array, lateral: Array) -> Limits:
    """``gravity`` and ``lateral`` are the elastic end forces under the long-term loads and under the push."""
    rows: list[Limit] = []
    ends: list[int] = []
    known: dict[tuple[End, float], tuple[list[Limit], list[Limit]]] = {}
    for k, member in enumerate(structure.members):
        for side, end in enumerate(member.ends):
            if member.is_column:
                if (end, member.length) not in known:
                    known[end, member.length] = column_limits(end, member.length)
                bending, shear = known[end, member.length]
                found = bending + (shear if side == 0 else [])
            else:
                found = beam_limits(end)
            if structure.analysis.cracking:
                N = float(gravity[2 * k + side, 0])
                found += crack_limit(member, end, N, 1) + crack_limit(member, end, N, -1)
            rows += found
            ends += [2 * k + side] * len(found)
    table = np.array([(row.kind, *row.a, row.value, row.scale) for row in rows])
    sense = np.where(lateral[:, 1] < 0, -1, 1)
    return Limits(rows, np.array(ends), table[:, 0].astype(int), table[:, 1:4], table[:, 4], table[:, 5], sense)
