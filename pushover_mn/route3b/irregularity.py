"""Fs and Fe (Notification 1792, 7), from the elastic first-stage analysis."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..errors import InputError
from ..model.building import Building
from ..model.seismic import FIRST_STAGE_C0, carried, floor_forces, storey_shears
from ..numerics import Array
from ..solver.elastic import Elastic

Springs = tuple[Array, Array]  # each frame's stiffness, and its position across its own axis


@dataclass(frozen=True, eq=False)
class FirstStage:
    """For each storey along one axis."""

    drift: Array
    Rs: Array
    Re: Array  # NaN where the plan is not given


def stiffness_ratios(rs: ArrayLike) -> Array:
    """Rs = rs / mean(rs), with rs = h/δ."""
    values = np.asarray(rs, dtype=float)
    return values / values.mean()


def Fs(Rs: ArrayLike) -> Array:
    return np.maximum(2 - np.asarray(Rs, dtype=float) / 0.6, 1.0)


def Fe(Re: ArrayLike) -> Array:
    return np.interp(np.asarray(Re, dtype=float), [0.15, 0.30], [1.0, 1.5])


def centre_of_rigidity(springs: Springs) -> float:
    return float(springs[0] @ springs[1] / springs[0].sum())


def torsional_stiffness(*axes: Springs) -> float:
    """KR = ΣKx(y − yk)² + ΣKy(x − xk)²."""
    return sum(float(K @ (position - centre_of_rigidity((K, position))) ** 2) for K, position in axes)


def eccentricity_ratio(springs: Springs, mass_centre: float, KR: float) -> float:
    """Re = |yg − yk| / √(KR/ΣKx) for loading in X, and likewise in Y."""
    offset = abs(mass_centre - centre_of_rigidity(springs))
    return offset / math.sqrt(KR / springs[0].sum()) if KR > 0 else math.inf


def first_stage(building: Building, models: Mapping[str, Elastic]) -> dict[str, FirstStage]:
    """Drift, Rs and Re under the Ai forces for C0 = 0.2."""
    forces = floor_forces(storey_shears(building, FIRST_STAGE_C0))
    drifts, springs = {}, {}
    for axis, model in models.items():
        sway, end_forces = model.lateral(forces)
        drifts[axis] = np.abs(model.structure.drifts(sway))
        shears = np.zeros((len(building.heights), len(building.frames)))
        for member, Q in zip(model.structure.members, end_forces[::2, 2]):
            shears[member.storey, member.frame] += Q * member.is_column
        placed = [(k, at) for k, frame in enumerate(building.frames) if frame.axis == axis for at in frame.positions]
        K = shears[:, [k for k, _ in placed]] / (drifts[axis] * building.heights)[:, None]
        springs[axis] = np.maximum(K, 0), np.array([at for _, at in placed])
    return {
        axis: FirstStage(drift, stiffness_ratios(1 / drift), _eccentricities(building, springs, axis))
        for axis, drift in drifts.items()
    }


def _eccentricities(building: Building, springs: Mapping[str, Springs], axis: str) -> Array:
    if not building.mass_centres:
        return np.full(len(building.heights), np.nan)
    if all(np.ptp(positions) == 0 for _, positions in springs.values()):
        raise InputError("mass_centre: the frames' positions give no stiffness against twisting. Give Fe instead.")
    # A storey carries the mass of every floor above it.
    across = np.array(building.mass_centres)[:, 1 if axis == "X" else 0]
    centres = carried(across * building.weights) / carried(building.weights)
    ratios = []
    for storey, centre in enumerate(centres):
        here = {name: (K[storey], positions) for name, (K, positions) in springs.items()}
        ratios.append(eccentricity_ratio(here[axis], centre, torsional_stiffness(*here.values())))
    return np.array(ratios)
