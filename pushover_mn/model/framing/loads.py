"""Gravity loads: each floor's total and centre, and a floor's weight shared among its beams. N and mm."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...notes import Note, note
from ...numerics import Array
from ..definition.seismic import carried
from ..structure.structure import END, START, LoadProfile
from .framing import IN_LINE, BeamLine, Framing

Polygon = list[complex]  # corners as x + iy, anticlockwise

# The gravity loads and the seismic weights differ by part of the live load, and seldom by more than this share.
_USUAL_DIFFERENCE = 0.2
# Below this share of the other, one of the two is taken to be a slip.
_IMPLAUSIBLE = 0.6


class PointLoads:
    """Every gravity load on the floors, with a beam's at its middle."""

    def __init__(self, framing: Framing) -> None:
        plan = np.array([joint.at for joint in framing.joints])
        ends = np.array([beam.joints for beam in framing.beams], dtype=int).reshape(-1, 2)
        lengths = np.hypot(*(plan[ends[:, END]] - plan[ends[:, START]]).T)
        floor = np.array([joint.level - 1 for joint in framing.joints] + [beam.storey for beam in framing.beams])
        force = np.append(framing.loads, lengths * [beam.w * beam.count for beam in framing.beams])
        at, spread = np.vstack([plan, plan[ends].mean(axis=1)]), np.append(np.zeros(len(plan)), lengths**2 / 12)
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


@dataclass(frozen=True)
class _Strip:
    """The floor that bears on one side of a beam."""

    width: float  # the mean, over all the beams that make that side of the bay
    places: list[float]  # as shares of the beam from its start; they may run on beyond its ends
    widths: list[float]  # at each place


def mismatch_notes(loads: Array, weights: Array, subject: str) -> list[Note]:
    """A note if the gravity loads and the seismic weights that some storey carries are far apart."""
    carried_loads, carried_weights = carried(loads), carried(weights)
    ratios = np.maximum(carried_loads, 0) / carried_weights
    heavy, light = int(ratios.argmax()), int(ratios.argmin())

    def values(storey: int) -> tuple[float, float, float]:
        return storey + 1, carried_loads[storey] / 1e3, carried_weights[storey] / 1e3

    if ratios[heavy] * _IMPLAUSIBLE > 1:
        return [note("weights_too_small", subject, *values(heavy))]
    if ratios[light] < _IMPLAUSIBLE:
        return [note("loads_too_small", subject, *values(light))]
    worst = int(np.abs(ratios - 1).argmax())
    return [note("loads_differ", subject, *values(worst))] if abs(ratios[worst] - 1) > _USUAL_DIFFERENCE else []


def with_weights_spread(framing: Framing, weights: tuple[float, ...], loaded_floors: set[int]) -> Framing:
    """The framing with the weight of each floor that is given no loads shared among its beams, by tributary area.

    A beam's w is even, as the push needs. Its profile says how the load really lies.
    """
    loaded: dict[BeamLine, BeamLine] = {}
    loads, notes = list(framing.loads), list(framing.notes)
    for floor, weight in enumerate(weights):
        if floor in loaded_floors:
            continue
        beams = [beam for beam in framing.beams if beam.storey == floor]
        strips = _tributary_strips(framing, beams)
        areas = {beam: sum(strip.width for strip in each) * framing.distance(beam) for beam, each in strips.items()}
        shares = areas or {beam: framing.distance(beam) for beam in beams}
        total = sum(shares.values())
        for beam, share in shares.items():
            w = weight * share / total / framing.distance(beam)
            loaded[beam] = replace(beam, w=w, load_profile=_profile(strips.get(beam, [])), lacks_load=False)
        if not beams:
            tops = [k for k, joint in enumerate(framing.joints) if joint.level == floor + 1 and joint.tied]
            for k in tops:
                loads[k] += weight / len(tops)
        notes.append(note("loads_by_area" if areas else "loads_by_length" if beams else "loads_on_columns", ""))
        notes += [note("beam_without_floor", beam.name) for beam in beams if beam not in shares]
    beams = [loaded.get(beam, beam) for beam in framing.beams]
    return replace(framing, beams=beams, loads=loads, notes=notes)


def _tributary_strips(framing: Framing, beams: list[BeamLine]) -> dict[BeamLine, list[_Strip]]:
    """The strips on each beam. The floor is the bays that beams enclose, and each part bears on its nearest side."""
    strips: dict[BeamLine, list[_Strip]] = defaultdict(list)
    for bay in _bays(framing, beams):
        corners = [complex(*framing.joints[joint].at) for joint, _ in bay]
        if _area(corners) > 1.0:  # the floor's outer edge runs clockwise
            borne = [framing.is_borne(joint) for joint, _ in bay]
            for (joint, beam), strip in zip(bay, _strips_by_edge(corners, borne)):
                backwards = _Strip(strip.width, [1 - place for place in strip.places[::-1]], strip.widths[::-1])
                strips[beam].append(strip if joint == beam.joints[START] else backwards)
    return dict(strips)


def enclosed_area(framing: Framing, storey: int) -> float:
    rings = _bays(framing, [beam for beam in framing.beams if beam.storey == storey])
    return sum(max(_area([complex(*framing.joints[joint].at) for joint, _ in ring]), 0.0) for ring in rings)


def _profile(strips: list[_Strip]) -> LoadProfile:
    if not strips:
        return ()
    places = sorted({0.0, 1.0, *(round(place, 6) for strip in strips for place in strip.places if 0 < place < 1)})
    widths = np.sum([np.interp(places, strip.places, strip.widths) for strip in strips], axis=0)
    return tuple(zip(places, (widths / sum(strip.width for strip in strips)).round(6).tolist()))


def _bays(framing: Framing, beams: list[BeamLine]) -> Iterator[list[tuple[int, BeamLine]]]:
    """Each closed ring of beams, as its joints and the beam that leaves each, with the inside on the left."""
    leaving: dict[int, list[tuple[float, BeamLine, int]]] = defaultdict(list)
    for beam in beams:
        leaving[beam.joints[START]].append((beam.heading % math.tau, beam, START))
        leaving[beam.joints[END]].append(((beam.heading + math.pi) % math.tau, beam, END))
    onward = {}
    for around in leaving.values():
        around.sort(key=lambda each: each[0])
        for k, (_, beam, side) in enumerate(around):
            onward[beam, 1 - side] = around[k - 1][1:]  # the sharpest turn to the left
    while onward:
        step, ring = next(iter(onward)), []
        while step in onward:
            ring.append((step[0].joints[step[1]], step[0]))
            step = onward.pop(step)
        yield ring


def _strips_by_edge(corners: Polygon, borne: list[bool]) -> list[_Strip]:
    """The strip on each edge of a bay. Beams in line are one side.

    A bay that is not convex is shared by length, as triangles between bearings.
    """
    runs = [after - before for before, after in zip(corners, [*corners[1:], corners[0]])]
    units = [run / abs(run) for run in runs]
    turns = [unit / before for unit, before in zip(units, [units[-1], *units[:-1]])]
    convex = not any(turn.imag < -IN_LINE or turn.real < IN_LINE - 1 for turn in turns)
    bends = [abs(turn.imag) > IN_LINE or turn.real < 0 for turn in turns]
    firsts = [k for k, bend in enumerate(bends) if bend or (borne[k] and not convex)] or list(range(len(turns)))
    strips: dict[int, _Strip] = {}
    for first, following in zip(firsts, [*firsts[1:], firsts[0] + len(corners)]):
        side = [k % len(corners) for k in range(first, following)]
        *starts, length = itertools.accumulate((abs(runs[k]) for k in side), initial=0.0)
        if convex:
            nearest = _nearest_part(corners, units, first, firsts)
            width = _area(nearest) / length
            outline = [(point - corners[first]) / units[first] for point in nearest]
        else:
            width = _area(corners) / sum(map(abs, runs))
            outline = [complex(length / 2, 2 * width)]
        along, across = _ridge(outline, length, width)
        for k, start in zip(side, starts):
            strips[k] = _Strip(width, [(each - start) / abs(runs[k]) for each in along], across)
    return [strips[k] for k in range(len(corners))]


def _nearest_part(corners: Polygon, units: Polygon, edge: int, edges: list[int]) -> Polygon:
    """The part of a convex bay that is nearer to this edge's line than to those of the others."""

    def depth(point: complex, k: int) -> float:
        return ((point - corners[k]) / units[k]).imag

    nearest = corners
    for other in edges:
        if other != edge:
            nearest = _clipped(nearest, [depth(point, other) - depth(point, edge) for point in nearest])
    return nearest


def _ridge(outline: Polygon, length: float, width: float) -> tuple[list[float], list[float]]:
    """The far edge of an area that stands on the x axis from 0 to ``length``, scaled to this mean width."""
    on_side = min(IN_LINE * length, width) / 2  # the joints of a side lie only nearly in line
    far = sorted((point.real, point.imag) for point in outline if point.imag > on_side and 0 < point.real < length)
    ridge = [0j, *(complex(*point) for point in far or [(length / 2, width)]), complex(length)]
    scale = width * length / _area(ridge[::-1])
    return [point.real for point in ridge], [scale * point.imag for point in ridge]


def _clipped(polygon: Polygon, heights: list[float]) -> Polygon:
    """The part where a linear function, given at the corners, is not negative."""
    kept = []
    for k, (point, height) in enumerate(zip(polygon, heights)):
        before, height_before = polygon[k - 1], heights[k - 1]
        if (height < 0) != (height_before < 0):
            kept.append(before + (point - before) * height_before / (height_before - height))
        if height >= 0:
            kept.append(point)
    return kept


def _area(polygon: Polygon) -> float:
    offsets = [point - polygon[0] for point in polygon]
    return sum((offsets[k - 1].conjugate() * offsets[k]).imag for k in range(len(offsets))) / 2
