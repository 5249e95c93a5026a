"""The gravity loads of a framing: each floor's total and centre, and whether the seismic weights fit them. N and mm."""

import math

import numpy as np

from ...notes import Note, note
from ...numerics import Array
from ..definition.building import Building
from ..definition.check_settings import DesignLoads
from ..definition.seismic import carried
from ..structure.structure import END, SIDES, START
from ..takedown.patches import moment_of
from ..takedown.unit_weights import weight_per_length
from .faces import beam_face
from .framing import BeamLine, Framing

_ROUNDING = 0.02  # a weight may fall short of what it holds by this share
_CLOSE_TO_COMPUTED = 0.05  # a typed weight within this share of the computed one gets no note
# The gravity loads and the seismic weights differ by part of the live load, and seldom by more than this share.
_USUAL_DIFFERENCE = 0.2
# Gravity loads below this share of the weights are taken to be a slip.
_IMPLAUSIBLE = 0.6


class PointLoads:
    """Every gravity load on the floors, with a beam's at its centre."""

    def __init__(self, framing: Framing) -> None:
        plan = np.array([joint.at for joint in framing.joints])
        ends = np.array([beam.joints for beam in framing.beams], dtype=int).reshape(-1, 2)
        lengths = np.hypot(*(plan[ends[:, END]] - plan[ends[:, START]]).T)
        floor = np.array([joint.level - 1 for joint in framing.joints] + [beam.storey for beam in framing.beams])
        force = np.append(framing.loads, lengths * [beam.w * beam.count for beam in framing.beams])
        along = np.array([_centre_along(beam, length) / length for beam, length in zip(framing.beams, lengths)])[
            :, None
        ]
        centres = (1 - along) * plan[ends[:, START]] + along * plan[ends[:, END]]
        at, spread = np.vstack([plan, centres]), np.append(np.zeros(len(plan)), lengths**2 / 12)
        self.floor, self.force, self.at = floor[floor >= 0], force[floor >= 0], at[floor >= 0]
        self.spread = spread[floor >= 0]  # the square of each load's own radius of gyration

    def by_floor(self, floors: int) -> Array:
        return np.bincount(self.floor, self.force, floors).astype(float)

    def centre(self, floor: int) -> Array:
        """The centre of a floor's loads; or of its members, where it has none."""
        here = self.floor == floor
        return np.average(self.at[here], axis=0, weights=self.force[here] if self.force[here].sum() > 0 else None)

    def radius(self, storey: int) -> float:
        """Radius of gyration of the gravity loads above a storey, about their own centre, in mm."""
        above = self.floor >= storey
        weights = np.abs(self.force[above]) if self.force[above].any() else None
        offsets = self.at[above] - np.average(self.at[above], axis=0, weights=weights)
        return math.sqrt(np.average((offsets**2).sum(axis=1) + self.spread[above], weights=weights))


def _centre_along(beam: BeamLine, length: float) -> float:
    """The distance from a beam's start to the centre of its load."""
    return moment_of(beam.patches) / (beam.w * length) if beam.patches and beam.w else length / 2


def weight_notes(framing: Framing, building: Building, loads: Array, subject: str) -> list[Note]:
    """Notes where the floors' seismic weights do not fit what they hold. ``loads`` are their gravity loads."""
    weights = np.array(building.weights)
    if building.has_slabs:
        totals = [floor.total for floor in framing.floors[1:]]
        computed = np.array([total.seismic for total in totals])
        worst = int(np.abs(weights / computed - 1).argmax())
        differs = abs(weights[worst] / computed[worst] - 1) > _CLOSE_TO_COMPUTED
        other = [note("weights_differ", "", worst + 1, computed[worst] / 1e3, weights[worst] / 1e3)] if differs else []
        return _exceeding("weight_below_dead_load", np.array([total.dead for total in totals]), weights, "") or other
    concrete = _exceeding("weight_below_concrete", _concrete(framing, len(weights)), weights, subject)
    typed = np.array([floor.parts["load"].dead for floor in framing.floors[1:]]) if framing.floors else loads
    return concrete or _above_weights(typed, weights, building.design_loads, subject) or _apart(loads, weights, subject)


def _concrete(framing: Framing, floors: int) -> Array:
    """The weight of the members on each floor. Plane frames know of no slab, and no member across them."""
    if framing.floors:
        return np.array([floor.total.dead - floor.parts["load"].dead for floor in framing.floors[1:]])
    levels = np.zeros(floors + 1)
    for column in framing.columns:
        levels[column.storey : column.storey + 2] += (
            column.count * weight_per_length(column.mark) * framing.distance(column) / 2
        )
    for beam in framing.beams:
        clear = framing.distance(beam) - sum(beam_face(framing, beam, side, None).bare for side in SIDES)
        levels[beam.storey + 1] += beam.count * weight_per_length((beam.mark.middle or beam.mark).section) * clear
    return levels[1:]


def _above_weights(typed: Array, weights: Array, given: DesignLoads, subject: str) -> list[Note]:
    """A note where a storey's typed dead load is more than its seismic weights."""
    if live := given.seismic_live or given.live:
        return _exceeding("weights_below_loads", carried(typed) - carried(live), carried(weights), subject)
    return _exceeding("weights_too_small", carried(typed), carried(weights), subject, _USUAL_DIFFERENCE)


def _apart(loads: Array, weights: Array, subject: str) -> list[Note]:
    """Each storey should carry about the same, whether counted as gravity loads or as seismic weights."""
    on_storeys, weights_above = np.maximum(carried(loads), 0), carried(weights)
    ratios = on_storeys / weights_above
    worst = int(ratios.argmin() if ratios.min() < _IMPLAUSIBLE else np.abs(ratios - 1).argmax())
    key = "loads_too_small" if ratios[worst] < _IMPLAUSIBLE else "loads_differ"
    values = worst + 1, on_storeys[worst] / 1e3, weights_above[worst] / 1e3
    return [note(key, subject, *values)] if abs(ratios[worst] - 1) > _USUAL_DIFFERENCE else []


def _exceeding(key: str, least: Array, weights: Array, subject: str, margin: float = _ROUNDING) -> list[Note]:
    """A note with both figures, on the storey whose weight falls furthest short of what it holds."""
    worst = int((least / weights).argmax())
    is_short = least[worst] > (1 + margin) * weights[worst]
    return [note(key, subject, worst + 1, least[worst] / 1e3, weights[worst] / 1e3)] if is_short else []
