"""What the beams' loads, as they really lie, add to the same loads spread evenly from joint to joint. N and mm."""

from collections.abc import Sequence

import numpy as np

from ...numerics import Array, Index
from ..takedown.patches import Patch, as_arrays, summed
from ..takedown.unit_weights import KINDS
from .beam_moments import Unevenness
from .member_plane import MemberPlane

STATIONS = 33  # from hinge to hinge: evenly, except that the nearest one moves onto each point load
_AT_ONCE = 200  # beams, so that the arrays stay small
_INSIDE = 1e-3  # mm: a point load on a hinge itself puts no shear in the beam


class UnevenLoads:
    """Each array is by member and kind of load, and is zero for a member with no patches."""

    def __init__(self, patches: Sequence[Sequence[Patch]], planes: Sequence[MemberPlane]) -> None:
        count = len(patches)
        self.w = np.zeros((count, KINDS))  # the even load
        self.shares = np.tile(np.linspace(0, 1, STATIONS), (count, 1))  # by member and station
        self.under_points = np.zeros((count, STATIONS), dtype=bool)
        self.M, self.Q = np.zeros((2, count, KINDS, STATIONS))
        # By side: the downward force on the joint, the moment of the span's loads about it, and the hinge's rotation.
        self.forces, self.moments, self.rotations = np.zeros((3, count, KINDS, 2))
        loaded = [k for k in range(count) if patches[k]]
        for first in range(0, len(loaded), _AT_ONCE):
            members = loaded[first : first + _AT_ONCE]
            self._fill(np.array(members), [patches[k] for k in members], [planes[k] for k in members])
        self.present = np.abs(self.Q).max(axis=(1, 2)) > 1e-3

    def under(self, factors: Array, members: Index) -> Unevenness | None:
        """What they add along these members. ``factors`` are by kind, or by any leading axes, member and kind."""
        if not self.present[members].any():
            return None
        M, Q = ((factors[..., None, :] @ table[members])[..., 0, :] for table in (self.M, self.Q))
        return Unevenness(self.shares[members], M, Q)

    def _fill(self, members: Index, patches: list[Sequence[Patch]], planes: list[MemberPlane]) -> None:
        """V is the load summed from the start joint, and W its moment, both less those of the even load."""
        shapes, loads = as_arrays([patch for each in patches for patch in each])
        counts = [len(each) for each in patches]
        owner, firsts = np.repeat(np.arange(len(members)), counts), np.cumsum([0, *counts[:-1]])
        (near, beyond), length = np.array([each.zones for each in planes]).T, np.array([each.length for each in planes])
        whole = near + length + beyond
        shapes[:, :2] = np.clip(shapes[:, :2], 0.0, whole[owner, None])
        self._move_stations(members[owner], (shapes[:, :2] - near[owner, None]) / length[owner, None])
        shares = np.empty((len(members), 2 * STATIONS - 1))  # with the middle of each interval, for Simpson's rule
        shares[:, ::2], shares[:, 1::2] = (
            self.shares[members],
            (self.shares[members, 1:] + self.shares[members, :-1]) / 2,
        )
        x = shares * length[:, None]
        s = np.column_stack([near[:, None] + x, whole, near + length - _INSIDE])
        V, W = np.zeros((2, len(members), KINDS, s.shape[1]))
        each_V, each_W = summed(shapes, s[owner])
        for kind in np.flatnonzero(loads.any(axis=0)):
            V[:, kind], W[:, kind] = (np.add.reduceat(each * loads[:, kind, None], firsts) for each in (each_V, each_W))
        w = self.w[members] = V[..., -2] / whole[:, None]
        on_beam = s[:, None]
        V, W = V - w[..., None] * on_beam, W - w[..., None] * on_beam**2 / 2
        W_near, W_far, W_end = W[..., 0], W[..., -3], W[..., -2]
        reaction = (W_far - W_near) / length[:, None]
        M = reaction[..., None] * x[:, None] + W_near[..., None] - W[..., :-2]
        V[..., -3] = V[..., -1]
        self.M[members], self.Q[members] = M[..., ::2], V[..., :-2:2] - reaction[..., None]
        self.forces[members] = np.stack([reaction, -reaction], axis=-1)
        about_joints = [reaction * near[:, None] - W_near, W_end - W_far - reaction * beyond[:, None]]
        self.moments[members] = np.stack(about_joints, axis=-1)
        self.rotations[members] = (M * _simpson(planes, x)[:, None]) @ np.stack([1 - shares, shares], axis=-1)

    def _move_stations(self, members: Index, ends: Array) -> None:
        """``ends`` are those of each patch, as shares of the way between the hinges."""
        nearest = np.rint(ends[:, 0] * (STATIONS - 1)).astype(int)
        points = (ends[:, 0] == ends[:, 1]) & (nearest > 0) & (nearest < STATIONS - 1)
        self.shares[members[points], nearest[points]] = ends[points, 0]
        self.under_points[members[points], nearest[points]] = True


def _simpson(planes: list[MemberPlane], x: Array) -> Array:
    """The weights at these places that give the integral of a function over EI."""
    low, high = x[:, :-2:2], x[:, 2::2]
    over_EI = np.zeros(low.shape)
    owner = np.array([k for k, plane in enumerate(planes) for _ in plane.parts])
    start, stop, EI = np.array([(p.start, p.stop, p.EI) for plane in planes for p in plane.parts]).T[:, :, None]
    np.add.at(over_EI, owner, (np.clip(high[owner], start, stop) - np.clip(low[owner], start, stop)) / EI)
    weights = np.zeros(x.shape)
    weights[:, 1::2] = 4 * over_EI / 6
    weights[:, :-2:2] += over_EI / 6
    weights[:, 2::2] += over_EI / 6
    return weights
