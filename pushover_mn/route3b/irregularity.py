"""First-stage drift, and Fs and Fe (Notification 1792, 7), from the elastic analysis. N and mm."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..errors import InputError
from ..model.assembly import carried_centres
from ..model.definition.building import Building
from ..model.definition.direction import Direction
from ..model.definition.seismic import FIRST_STAGE_C0, floor_forces, storey_shears
from ..model.framing.framing import IN_LINE
from ..model.structure.structure import START, Structure
from ..numerics import Array
from ..solver.elastic import Elastic, Response
from .piers import pier_springs


class Springs(NamedTuple):
    """The stiffnesses that resist one direction in one storey."""

    K: Array
    across: Array  # the position of each, at right angles to that direction
    shift: float = 0.0  # of their centre, by the couple of the forces that skew members set up across the direction


@dataclass(frozen=True, eq=False)
class Eccentricity:
    """Each storey's Re, and what it is worked out from."""

    Re: Array
    mass_centre: Array  # x and y, of every floor above it
    rigidity_centre: Array
    twist_gain: Array  # the drift at the worst place over that with the twist held
    K: Array  # the storey's stiffness along the push
    KR: Array  # against twist


@dataclass(frozen=True, eq=False)
class FirstStage:
    """Each storey's drift, Rs and Re in one direction, under the Ai forces for C0 = 0.2."""

    drift: Array  # at the worst column or wall
    Rs: dict[int, float]  # of the ordinary storeys (Order, 82-6), from the drift at the mass centre
    eccentricity: Eccentricity | None  # None where the plan is not given
    centre_drift: Array  # at the mass centre


def stiffness_ratios(rs: ArrayLike) -> Array:
    """Rs = rs / mean(rs), with rs = h/δ."""
    values = np.asarray(rs, dtype=float)
    return values / values.mean()


def Fs(Rs: ArrayLike) -> Array:
    """Fs = 2 − Rs/0.6, and 1 from Rs = 0.6 up."""
    return np.maximum(2 - np.asarray(Rs, dtype=float) / 0.6, 1.0)


def Fe(Re: ArrayLike) -> Array:
    """Fe = 1 up to Re = 0.15, rising in a line to 1.5 at 0.3."""
    return np.interp(np.asarray(Re, dtype=float), [0.15, 0.30], [1.0, 1.5])


def centre_of_rigidity(springs: Springs) -> float:
    return _mean_position(springs) + springs.shift


def _mean_position(springs: Springs) -> float:
    return float(springs.K @ springs.across / springs.K.sum()) if springs.K.any() else 0.0


def torsional_stiffness(*directions: Springs) -> float:
    """KR = ΣKx(y − yk)² + ΣKy(x − xk)²."""
    return sum(float(each.K @ (each.across - _mean_position(each)) ** 2) for each in directions)


def eccentricity_ratio(springs: Springs, mass_centre: float, KR: float) -> float:
    """Re = |yg − yk| / √(KR/ΣKx) for loading in X, and likewise in Y."""
    offset = abs(mass_centre - centre_of_rigidity(springs))
    if offset < 1e-3:
        return 0.0
    return offset / math.sqrt(KR / springs.K.sum()) if KR > 0 else math.inf


def twist_gain(springs: Springs, mass_centre: float, KR: float) -> float:
    """1 + e·y·ΣK/KR, for the distance y from the centre of rigidity that gives the most."""
    centre = centre_of_rigidity(springs)
    arms = (mass_centre - centre) * (springs.across[springs.K > 0] - centre)
    return 1 + float(arms.max(initial=0.0) * springs.K.sum() / KR) if KR > 0 else 1.0


def first_stage_in_space(building: Building, elastic: Elastic) -> dict[str, FirstStage]:
    """The first stage by direction. A member's K = Q/δ is taken with the twist held, as in a plane frame.

    Rs and Re are each the worse of those with the piers and without.
    """
    structure, forces = elastic.structure, floor_forces(storey_shears(building, FIRST_STAGE_C0))
    held = Elastic(structure, twist=False) if building.analysis.twist else elastic
    centres = carried_centres(structure.mass_centres, np.array(building.seismic_weights))
    stages = {}
    for direction in building.analysis.directions:
        dx, dy = Direction(direction).vector
        across = repr(math.degrees(math.atan2(dy, dx)) + 90)
        responses = {each: held.lateral(each, forces) for each in (direction, across)}
        own, other = (_member_springs(structure, responses[each], each) for each in responses)
        eccentricity = _eccentricity(own, other, np.array([dx, dy]), centres)
        stages[direction] = _first_stage(elastic, elastic.lateral(direction, forces), direction, eccentricity)
        if any(wall.piers for wall in structure.walls):
            along, beside = (
                _with_piers(bare, structure, responses[each], each) for bare, each in zip((own, other), responses)
            )
            gains = [stiffer.K.sum() / bare.K.sum() for stiffer, bare in zip(along, own)]
            stiffened = _eccentricity(along, beside, np.array([dx, dy]), centres)
            stages[direction] = _worse(stages[direction], gains, eccentricity, stiffened)
    return stages


def _with_piers(bare: list[Springs], structure: Structure, response: Response, direction: str) -> list[Springs]:
    unit, K = structure.vector(direction), _stiffnesses(structure, response, direction)
    piers = (pier_springs(structure, storey, K, unit) for storey in range(len(bare)))
    return [
        Springs(np.append(own.K, more.K), np.append(own.across, more.places @ [-unit[1], unit[0]]), own.shift)
        for own, more in zip(bare, piers)
    ]


def _worse(stage: FirstStage, gains: list[float], bare: Eccentricity, stiffened: Eccentricity) -> FirstStage:
    """The stage with each storey's lesser Rs and greater Re. ``gains`` are the factors on the storeys' stiffness."""
    with_piers = stiffness_ratios([Rs * gains[storey] for storey, Rs in stage.Rs.items()]).tolist()
    Rs = {storey: min(stage.Rs[storey], other) for storey, other in zip(stage.Rs, with_piers)}
    governs = stiffened.Re > bare.Re
    worse = replace(
        bare,
        Re=np.maximum(bare.Re, stiffened.Re),
        rigidity_centre=np.where(governs[:, None], stiffened.rigidity_centre, bare.rigidity_centre),
        K=np.where(governs, stiffened.K, bare.K),
        KR=np.where(governs, stiffened.KR, bare.KR),
    )
    return replace(stage, Rs=Rs, eccentricity=worse)


def first_stage_of_frames(building: Building, models: Mapping[str, Elastic]) -> dict[str, FirstStage]:
    """The first stage by direction. ``models`` has the frames along each axis."""
    forces = floor_forces(storey_shears(building, FIRST_STAGE_C0))
    responses = {axis: model.lateral(f"+{axis}", forces) for axis, model in models.items()}
    eccentricities: dict[str, Eccentricity | None] = dict.fromkeys(models)
    if building.mass_centres:
        nothing = [Springs(np.zeros(0), np.zeros(0))] * len(building.heights)
        springs = {axis: _frame_springs(building, models[axis].structure, responses[axis]) for axis in models}
        if all(np.ptp(each[0].across) == 0 for each in springs.values()):
            raise InputError("mass_centre: the frames' positions give no stiffness against twisting. Give Fe instead.")
        centres = carried_centres(np.array(building.mass_centres), np.array(building.seismic_weights))
        along_x, along_y = springs.get("X", nothing), springs.get("Y", nothing)
        across = {"X": along_y, "Y": [Springs(each.K, -each.across) for each in along_x]}
        for axis in models:
            eccentricities[axis] = _eccentricity(springs[axis], across[axis], Direction(f"+{axis}").vector, centres)
    axes = {direction: Direction(direction).axis or "" for direction in building.analysis.directions}
    return {
        direction: _first_stage(models[axis], responses[axis], direction, eccentricities[axis])
        for direction, axis in axes.items()
    }


def _first_stage(model: Elastic, response: Response, direction: str, eccentricity: Eccentricity | None) -> FirstStage:
    structure, arrays = model.structure, model.structure.arrays
    storeys, worst = arrays.storey[~arrays.is_beam], np.zeros(len(structure.heights))
    feet, heads = model.equations.sways(response.displacements)[arrays.joints[~arrays.is_beam].T]
    tilts = (heads - feet) / structure.heights[storeys, None]
    drifts = tilts @ structure.vector(direction)
    np.maximum.at(worst, storeys, np.abs(drifts))
    at_centre = np.abs(structure.drifts(response.floors, direction))
    ordinary = structure.storeys.ordinary
    Rs = stiffness_ratios(1 / at_centre[ordinary])
    if structure.loose_floors:  # the mean sway of a level with no slab would hide the walls under a soft storey [ours]
        Rs = np.minimum(Rs, stiffness_ratios(_rs_of_members(structure, response, direction, drifts)[ordinary]))
    return FirstStage(np.maximum(worst, at_centre), dict(zip(ordinary, Rs.tolist())), eccentricity, at_centre)


def _rs_of_members(structure: Structure, response: Response, direction: str, drifts: Array) -> Array:
    """rs = h·ΣK/Q, with the K of each column and wall from its own drift. A storey between rigid floors keeps h/δ."""
    upright = ~structure.arrays.is_beam
    storeys, rs = structure.arrays.storey[upright], 1 / np.abs(structure.drifts(response.floors, direction))
    Q = _stiffnesses(structure, response, direction)[upright]  # in proportion, within a storey
    K = np.divide(Q, drifts, out=np.zeros(len(Q)), where=Q * drifts > 0)
    for storey in {*structure.loose_floors, *(floor + 1 for floor in structure.loose_floors)} - {len(rs)}:
        rs[storey] = K[storeys == storey].sum() / Q[storeys == storey].sum()
    return rs


def _stiffnesses(structure: Structure, response: Response, direction: str, unit: Array | None = None) -> Array:
    """Each member's shear along ``unit``, by default the direction, over its storey's drift; 0 for a beam."""
    arrays = structure.arrays
    Q = structure.forces(response.basic, gravity=0.0).Q[:, :, START]
    shear = (Q * (arrays.axes @ (structure.vector(direction) if unit is None else unit))).sum(axis=1) * ~arrays.is_beam
    return shear / (np.abs(structure.drifts(response.floors, direction)) * structure.heights)[arrays.storey]


def _member_springs(structure: Structure, response: Response, direction: str) -> list[Springs]:
    """Each storey's columns and walls as springs. ``across`` is measured to the left of the direction."""
    arrays, unit = structure.arrays, structure.vector(direction)
    left = np.array([-unit[1], unit[0]])
    feet = [(each.joints[START], (each.far_joints or each.joints)[START]) for each in structure.members]
    places = structure.plan[feet].mean(axis=1)
    K = _stiffnesses(structure, response, direction)
    is_skew = (np.abs(arrays.axes @ unit).min(axis=1) > IN_LINE).any()
    couples = -_stiffnesses(structure, response, direction, left) * (places @ unit) * is_skew
    storeys = (arrays.storey == storey for storey in range(len(structure.heights)))
    return [
        Springs(np.maximum(K[here], 0), places[here] @ left, float(couples[here].sum() / K[here].sum()))
        for here in storeys
    ]


def _frame_springs(building: Building, structure: Structure, response: Response) -> list[Springs]:
    """Each storey's plane frames as springs."""
    K = np.zeros((len(building.heights), len(building.frames)))
    frames = np.array([member.frame for member in structure.members])
    np.add.at(K, (structure.arrays.storey, frames), _stiffnesses(structure, response, f"+{structure.axis}"))
    placed = [
        (k, at) for k, frame in enumerate(building.frames) if frame.axis == structure.axis for at in frame.positions
    ]
    across = np.array([at for _, at in placed]) * (1 if structure.axis == "X" else -1)
    return [Springs(np.maximum(row[[k for k, _ in placed]], 0), across) for row in K]


def _eccentricity(along: list[Springs], across: list[Springs], unit: Array, centres: Array) -> Eccentricity:
    """Re of each storey. ``across`` resists the direction a quarter turn anticlockwise from ``unit``."""
    left = np.array([-unit[1], unit[0]])
    ratios, rigidity, gains = [], [], []
    for own, other, centre in zip(along, across, centres):
        KR = torsional_stiffness(own, other)
        ratios.append(eccentricity_ratio(own, float(centre @ left), KR))
        gains.append(twist_gain(own, float(centre @ left), KR))
        lengthwise = -centre_of_rigidity(other) if other.K.any() else centre @ unit
        rigidity.append(centre_of_rigidity(own) * left + lengthwise * unit)
    K, against_twist = [own.K.sum() for own in along], list(map(torsional_stiffness, along, across))
    return Eccentricity(np.array(ratios), centres, *map(np.array, (rigidity, gains, K, against_twist)))
