"""What a floor's triangles and trapezia add to the same loads spread evenly along the beams. N and mm."""

from functools import lru_cache

import numpy as np

from ..model.structure.structure import END, SIDES, START, LoadProfile, Structure, X
from ..numerics import Array
from .elastic import Elastic

STATIONS = 65  # evenly from hinge to hinge
_STRIPS = 400  # of a beam, in its integrals


class UnevenLoads:
    """The effects of the beams' load profiles. Each array is by member, for w = 1, and zero under an even load."""

    def __init__(self, structure: Structure) -> None:
        self.structure, count = structure, len(structure.members)
        self.present = np.array([bool(member.load_profile) for member in structure.members])
        self.M, self.Q = np.zeros((2, count, STATIONS))
        self._forces, self._moments, self._rotations = np.zeros((3, count, len(SIDES)))
        for k in np.flatnonzero(self.present).tolist():
            member = structure.members[k]
            bending = member.planes[X]
            parts = tuple((part.start, part.stop, part.EI) for part in bending.parts)
            beam = _SimpleBeam(member.load_profile, bending.zones, bending.length, parts)
            self.M[k], self.Q[k], self._rotations[k] = beam.M, beam.Q, beam.rotations
            self._forces[k], self._moments[k] = beam.joint_forces, beam.joint_moments

    def joint_loads(self, w: Array) -> Array:
        """The load that the profiles add on each joint. It is nothing at the ends of a symmetric load."""
        arrays = self.structure.arrays
        forces = (arrays.count * w)[:, None] * self._forces
        return np.bincount(arrays.joints.ravel(), forces.ravel(), len(self.structure.joints)).astype(float)

    def basic(self, elastic: Elastic, w: Array) -> Array:
        """The basic forces to add to those of the even loads."""
        equations, total = elastic.equations, (self.structure.arrays.count * w)[:, None]
        loads = equations.loads_at_ends(total * self._forces, total * self._moments)
        return elastic.respond(loads, equations.held_against(w[:, None] * self._rotations)).basic


@lru_cache(maxsize=1024)
class _SimpleBeam:
    """A simple beam under its profile less the even load, for w = 1. ``parts`` holds each start, stop and EI."""

    def __init__(
        self, profile: LoadProfile, zones: tuple[float, float], length: float, parts: tuple[tuple[float, ...], ...]
    ) -> None:
        near, far, whole = zones[START], zones[START] + length, length + sum(zones)
        s = np.linspace(0, whole, _STRIPS + 1)
        places, loads = np.transpose(profile)
        V = _summed(np.interp(s / whole, places, loads) - 1, s)  # the load from the start joint on
        W = _summed(V, s)  # and its moment
        W_near, W_far = np.interp([near, far], s, W)
        reaction = (W_far - W_near) / length

        def M(x: Array) -> Array:
            return np.asarray(reaction * x + W_near - np.interp(near + x, s, W))

        self.rotations = np.zeros(len(SIDES))  # at the hinges
        for start, stop, EI in parts:
            x = np.linspace(start, stop, _STRIPS + 1)
            self.rotations += [_summed(M(x) * unit / EI, x)[-1] for unit in (1 - x / length, x / length)]
        stations = np.linspace(0, length, STATIONS)
        self.M, self.Q = M(stations), np.interp(near + stations, s, V) - reaction
        # By side: the downward force on the joint, and the moment about it.
        self.joint_forces = reaction, V[-1] - reaction
        self.joint_moments = reaction * near - W_near, W[-1] - W_far - reaction * zones[END]


def _summed(values: Array, x: Array) -> Array:
    """The running integral, by trapezia."""
    return np.append(0.0, np.cumsum((values[1:] + values[:-1]) / 2 * np.diff(x)))
