"""The moments that ranks and shear margins are read from. N and mm.

The push is on the safe side for Qu, and so on the unsafe side for the demand in two ways. Its hinges yield on a polygon
inside the exact strength. And it ends with some storeys standing, whose members have not shown how they would fail.
Both are made good joint by joint: the columns and the beams at a joint gain moment together until one of the two
groups has reached its strength.
"""

from dataclasses import dataclass

import numpy as np

from ...model.limits.beam_limits import SPAN_DIVISIONS
from ...model.limits.limits import HingePlace
from ...model.limits.member_limits import columns_alike, exact_moment
from ...model.structure.structure import ALONG, END, SIDES, START, Structure, X, Y
from ...numerics import Array, Index, Mask
from ...solver.history import Event, EventName, History
from ..stations import span_shear

# A storey has collapsed when no column of it could gain more than this share of its strength.
_SETTLED = 1e-3
# An end with less than this share of its strength is no hinge, though its member's cap has been reached.
_BENT = 0.1
# A cantilever takes no part in its joint where its moment changes by less than this share of the largest change there.
_PASSIVE = 0.05
# Such a beam resists no earthquake where the push changes its moments by less than this share of those under gravity.
_IDLE = 0.1
_NEARLY = 0.98  # of a strength


@dataclass(frozen=True, eq=False)
class Demand:
    """Each member's forces at the end of the push, or at its peak if its shear was greater there, as under P-Δ."""

    step: Index  # by member
    N: Array
    M: Array  # by member, plane and side
    hinged: Mask  # by member and side, at the ends of its span
    sheared: Mask  # by member: it reached its shear cap in the push


@dataclass(frozen=True, eq=False)
class Demands:
    at_push_end: Demand  # with every hinge at its exact strength
    at_mechanism: Demand  # with every joint taken on to its own mechanism
    collapsed: Mask  # by storey: its columns have shown how they fail, so ``at_push_end`` serves
    idle: Mask  # by member: a cantilever or a secondary beam that resists no earthquake, and so sets no Ds

    def of_storey(self, storey: int) -> Demand:
        """The state that a storey is ranked in. Foundation beams go with the lowest storey."""
        return self.at_push_end if self.collapsed[max(storey, 0)] else self.at_mechanism


def demands(history: History) -> Demands:
    structure, last, peak = history.structure, len(history.states) - 1, int(history.load.argmax())
    states = [_Joints(history, step) for step in dict.fromkeys((last, peak))]
    at_push_end = _with_greater_shear(structure, [state.raised(to_mechanism=False) for state in states])
    at_mechanism = _with_greater_shear(structure, [state.raised(to_mechanism=True) for state in states])
    arrays = structure.arrays
    peaks = np.array([member.ends[START].peak for member in structure.members])
    could_gain = np.abs(at_mechanism.M - at_push_end.M).max(axis=(1, 2)) > _SETTLED * peaks
    standing = np.bincount(arrays.storey[could_gain & ~arrays.is_beam], minlength=len(structure.heights))
    return Demands(at_push_end, at_mechanism, standing == 0, _idle(history, peaks))


def _upright_joints(structure: Structure) -> Mask:
    """The joints that a column, a wall or a support holds."""
    arrays = structure.arrays
    upright = np.bincount(arrays.joints[~arrays.is_beam | arrays.elastic].ravel(), minlength=len(structure.joints)) > 0
    return np.asarray(upright | [joint.support is not None for joint in structure.joints])


def _idle(history: History, peaks: Array) -> Mask:
    """The beams that frame into no two columns, and whose whole span the push leaves as gravity did, and unharmed."""
    arrays, M = history.structure.arrays, history.forces.M[:, :, X]
    first, last = arrays.span_first, arrays.span_last
    between_uprights = _upright_joints(history.structure)[[arrays.joints[first, START], arrays.joints[last, END]]]
    framed = between_uprights.all(axis=0) & ~(arrays.pinned[first, X, START] & arrays.pinned[last, X, END])
    change, under_gravity = np.zeros((2, len(first)))
    np.maximum.at(change, first, np.abs(M - M[0]).max(axis=(0, 2)))
    np.maximum.at(under_gravity, first, np.abs(M[0]).max(axis=1))
    stirred = change > np.maximum(_IDLE * under_gravity, _SETTLED * peaks)
    stirred[first[[event.member for event in history.failures]]] = True
    return np.asarray(arrays.is_beam & ~framed & ~stirred[first])


def _with_greater_shear(structure: Structure, states: list[Demand]) -> Demand:
    first, second = states[0], states[-1]
    shears = [np.hypot(*span_shear(structure, state.M).T) for state in (first, second)]
    later = shears[0] >= shears[1]
    return Demand(
        step=np.where(later, first.step, second.step),
        N=np.where(later, first.N, second.N),
        M=np.where(later[:, None, None], first.M, second.M),
        hinged=first.hinged | second.hinged,
        sheared=first.sheared,
    )


def _failures(history: History, M: Array) -> tuple[Mask, Mask]:
    """The hinged ends of each member's span, and the members that failed in shear.

    A hinge inside a span stands for the end that bends the same way, so one that moves along the span is still one.
    """
    arrays = history.structure.arrays
    first, last = arrays.span_first, arrays.span_last
    hinged, sheared = np.zeros((len(first), len(SIDES)), dtype=bool), np.zeros(len(first), dtype=bool)
    for event in history.failures:
        k, span = event.member, history.structure.members[event.member].planes[X].span
        if event.name is EventName.SHEAR:
            sheared[k] = True
        elif event.place != HingePlace.SPAN and k == span.member_at(event.place):
            hinged[first[k], event.place] = True
        else:
            start_sags_more = M[first[k], X, START] >= M[last[k], X, END]
            hinged[first[k], START if start_sags_more == _sags(history, event) else END] = True
    return hinged[first], sheared


def _sags(history: History, hinge: Event) -> bool:
    """Whether a hinge inside a span is one of positive moment."""
    member, M = history.structure.members[hinge.member], history.forces.M[hinge.step, hinge.member, X]
    if hinge.place != HingePlace.SPAN:
        return bool(M[hinge.place] >= 0)
    plane, share = member.planes[X], np.linspace(0, 1, SPAN_DIVISIONS + 1)
    along = history.structure.along_beams(M[START], M[END], np.array([hinge.member])).M(share * plane.length)
    return bool(along.max() >= _NEARLY * min(part.end.Mu_sagging for part in plane.parts))


class _Joints:
    """The members' ends at one step, with the moment that each could still gain against the push."""

    def __init__(self, history: History, step: int) -> None:
        self.structure, self.arrays, self.step = history.structure, history.structure.arrays, step
        arrays, forces = self.arrays, history.forces[step]
        self.N, self.M = forces.N, forces.M
        self.hinged, self.sheared = _failures(history, self.M)
        cosines = arrays.axes @ self.structure.vector(history.direction) * arrays.has_plane
        # A moment resists the push by this share of itself, which is positive at the start of a member along the push.
        self.sense = cosines[:, :, None] * np.array([1, -1]) * ~arrays.pinned
        self.takes_part = (np.hypot(self.sense[:, X], self.sense[:, Y]) >= ALONG) & ~arrays.elastic[:, None]
        self.takes_part &= ~self._passive(history.forces.M[0])
        self.takes_part[arrays.storey >= self.structure.storeys.ordinary.stop] = False  # a penthouse is not pushed
        self.spent = self.hinged | self.sheared[:, None]
        # From a moment at a face to that at the joint's centre, in double curvature.
        self.to_centre = np.maximum(1 + 2 * arrays.zones / arrays.length[:, :, None], 0.1)

    def raised(self, to_mechanism: bool) -> Demand:
        """The forces once each joint's beams or columns have gained all that they can."""
        arrays = self.arrays
        target = np.where(arrays.is_beam[:, None, None], self._beam_targets(), self._column_targets(to_mechanism))
        change = (target - self.M) * ~arrays.pinned * ~arrays.is_wall[:, None, None]
        gain = np.maximum((self.sense * self.to_centre * change).sum(axis=1), 0)
        share = self._shares(gain, to_mechanism) * (gain > 0)
        # A hinge that no beam lies along, or that bends across the push, has its exact strength all the same.
        alone = ~self._has_beams()[arrays.joints] | ~self.takes_part
        share = np.where(arrays.is_column[:, None] & self.hinged & alone, 1.0, share)
        newly = (share > 1 - 1e-9) & (gain > 0)
        at_span_ends = np.column_stack([newly[arrays.span_first, START], newly[arrays.span_last, END]])
        M = self.M + share[:, None, :] * change
        return Demand(np.full(len(M), self.step), self.N, M, self.hinged | at_span_ends, self.sheared)

    def _shares(self, gain: Array, to_mechanism: bool) -> Array:
        """The share of each end's possible gain that the members on the joint's other side can balance.

        A fixed support balances anything of its column's, and a shear wall anything at its corners.
        """
        arrays, joints = self.arrays, self.structure.joints
        beams, columns = (
            np.bincount(arrays.joints[chosen].ravel(), gain[chosen].ravel(), len(joints)).astype(float)
            for chosen in (arrays.is_beam, arrays.is_column)
        )
        fixed = np.array([joint.support is not None and joint.support.kind == "fixed" for joint in joints])
        on_wall = np.zeros(len(joints), dtype=bool)
        on_wall[arrays.joints[arrays.elastic & (np.abs(self.sense[:, X, START]) >= ALONG)]] = True
        balanced = np.minimum(beams, columns)
        own = np.where(arrays.is_beam[:, None], beams[arrays.joints], columns[arrays.joints])
        share = np.divide(balanced[arrays.joints], own, out=np.zeros_like(own), where=own > 0)
        share = np.where(on_wall[arrays.joints], arrays.is_column[:, None] | to_mechanism, share)
        return np.where(fixed[arrays.joints], arrays.is_column[:, None], share)

    def _has_beams(self) -> Mask:
        ends = self.arrays.joints[self.takes_part & self.arrays.is_beam[:, None]]
        return np.bincount(ends, minlength=len(self.structure.joints)) > 0

    def _passive(self, under_gravity: Array) -> Mask:
        """The ends of cantilevers, whose moments the push does not change."""
        arrays, count = self.arrays, len(self.structure.joints)
        change = np.abs(self.M - under_gravity).max(axis=1)
        largest = np.zeros(count)
        np.maximum.at(largest, arrays.joints, change)
        upright = _upright_joints(self.structure)
        far_joints = np.column_stack([arrays.joints[arrays.span_last, END], arrays.joints[arrays.span_first, START]])
        return arrays.is_beam[:, None] & ~upright[far_joints] & (change <= _PASSIVE * largest[arrays.joints])

    def _beam_targets(self) -> Array:
        target = self.M.copy()
        for k, side in zip(*np.nonzero(self.takes_part & ~self.spent & self.arrays.is_beam[:, None])):
            end = self.structure.members[k].ends[side]
            target[k, X, side] = end.Mu_sagging if self.sense[k, X, side] > 0 else -end.Mu_hogging
        return target

    def _column_targets(self, to_mechanism: bool) -> Array:
        """The exact strength of each hinge, in its own direction; to the mechanism, also of each end along the push."""
        size = np.hypot(self.M[:, X], self.M[:, Y])
        turning = to_mechanism & self.takes_part & ~self.spent
        direction = np.where(turning[:, None, :], self.sense, self.M)
        angle = np.arctan2(direction[:, Y], direction[:, X])
        strength = self._exact_strengths(angle)
        growing = self.hinged & ~self.sheared[:, None] & (size > _BENT * strength) & (size < strength)
        unit = np.stack([np.cos(angle), np.sin(angle)], axis=1) * self.arrays.has_plane[:, :, None]
        return np.where((turning | growing)[:, None, :], strength[:, None, :] * unit, self.M)

    def _exact_strengths(self, angle: Array) -> Array:
        """The moment that each column's end can carry at this angle from +Mx, at its axial force."""
        structure, strength = self.structure, np.zeros_like(angle)
        for columns in columns_alike(structure):
            N = np.repeat(self.N[columns, None], len(SIDES), axis=1)
            strength[columns] = exact_moment(structure.members[columns[0]], structure.analysis, N, angle[columns])
        return strength
