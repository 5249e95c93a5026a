"""Each floor's weights as the two files take them, and the table that shows how they add up. N and mm."""

from dataclasses import dataclass, replace

import numpy as np

from pushover_mn.errors import InputError
from pushover_mn.model.takedown.unit_weights import KN_PER_M2, Load
from pushover_mn.notes import Note, note

from ..sections.materials import Cells
from .unit_loads import DEFAULT_LOADS
from .weights import PARTS, PartWeight, TakeOff

DEFAULT_FLOOR_LOAD = 12.0  # kN/m², a usual seismic weight of a concrete building
_MM2_PER_M2 = 1e6


@dataclass(frozen=True)
class FloorWeights:
    weights: list[list[PartWeight]]  # by level, from the base
    notes: list[Note]
    follows_sizes: bool = False  # whether a building file would find these weights by itself

    def __post_init__(self) -> None:
        for number, total in enumerate(self.totals, 1):
            if total <= 0:
                raise InputError(
                    "floor {number} has no weight, and no area to work one out from. Give the weights.", number=number
                )

    @property
    def totals(self) -> list[float]:
        """The weight in kN of each floor above the base."""
        return [round(sum(each.load.seismic for each in floor) / 1e3, 1) for floor in self.weights[1:]]

    @property
    def centres(self) -> list[list[float]]:
        forces = ([each.load.seismic for each in floor] for floor in self.weights[1:])
        places = ([each.at for each in floor] for floor in self.weights[1:])
        return [(np.average(at, 0, force).round() + 0.0).tolist() for at, force in zip(places, forces)]


def by_sizes(takeoff: TakeOff) -> FloorWeights:
    unit = takeoff.unit
    notes = [note("stb_weights_from_sizes")]
    if unit.assumed:
        listed = (
            f"--{name.replace('_', '-')} {value:g}" for name, value in DEFAULT_LOADS.items() if name in unit.assumed
        )
        notes.append(note("stb_loads_assumed", "", " ".join(listed)))
    weights = [takeoff.on(level) for level in range(takeoff.site.top + 1)]
    return FloorWeights(weights, notes, all(each.is_carried for floor in weights for each in floor))


def by_area(takeoff: TakeOff, floor_load: float) -> FloorWeights:
    """Weights of so many kN/m² on the slabs, and whatever the file adds to the floors' own weights."""
    levels, weights = range(1, takeoff.site.top + 1), [list[PartWeight]()]
    for level in levels:
        slabs = takeoff.slabs.on(level)
        if not slabs:
            raise InputError("has no weights, and a floor with no area to work them out from. Give the weights.")
        load = Load(floor_load * KN_PER_M2)
        floor = [PartWeight(level, "slabs", load * each.outline.area, each.centre, each) for each in slabs]
        weights.append(floor + [each for each in takeoff.on(level) if each.part == "added"])
    areas = ", ".join(f"{takeoff.area(level) / _MM2_PER_M2:.1f}" for level in levels)
    notes = [note("stb_weights_from_area", "", floor_load, areas)]
    added = [takeoff.total(level, "added").seismic / 1e3 for level in levels]
    if any(added):
        notes.append(note("stb_weights_added", "", ", ".join(f"{each:.1f}" for each in added)))
    return FloorWeights(weights, notes)


def scaled(floors: FloorWeights, given: list[float]) -> FloorWeights:
    """The weights, scaled to the user's in kN, which are the whole of each floor."""
    if len(given) != len(floors.totals) or not all(0 < weight < 1e8 for weight in given):
        raise InputError(
            "weights: give {count} positive weights in kN, one for each floor above the ground.",
            count=len(floors.totals),
        )
    weights = floors.weights[:1]
    for floor, total in zip(floors.weights[1:], given):
        factor = 1e3 * total / sum(each.load.seismic for each in floor if each.is_carried)
        weights.append([replace(each, load=each.load * factor) for each in floor if each.is_carried])
    return FloorWeights(weights, [note("stb_weights_given")])


def weight_table(takeoff: TakeOff, floors: FloorWeights) -> list[Cells]:
    """The parts are always those by size. ``weight_kN`` is their sum, or the weight that was given."""
    rows = []
    for level, (total, centre) in enumerate(zip(floors.totals, floors.centres), 1):
        area = takeoff.area(level) / _MM2_PER_M2
        rows.append(
            {
                "storey": str(level),
                "floor": takeoff.site.stories[level].name,
                "area_m2": f"{area:.1f}",
                **{f"{part}_kN": f"{takeoff.total(level, part).seismic / 1e3:.1f}" for part in PARTS},
                "weight_kN": f"{total:.1f}",
                "kN_per_m2": f"{total / area:.2f}" if area else "",
                "centre_x": f"{centre[0]:.0f}",
                "centre_y": f"{centre[1]:.0f}",
            }
        )
    return rows
