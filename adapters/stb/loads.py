"""Floor weights, mass centres and gravity loads for an imported layout. kN and mm."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.path import Path as Polygon
from scipy.spatial import ConvexHull, QhullError

from pushover_mn.errors import InputError
from pushover_mn.numerics import Array

from .layout import Layout, PlaneFrame

DEFAULT_FLOOR_LOAD = 12.0  # kN/m², a usual seismic weight of a concrete building
_SAMPLES = 80  # along each side of a floor


@dataclass(frozen=True, eq=False)
class Floor:
    area: float  # m²
    centre: Array
    points: Array  # spread evenly over the floor


def floors_of(layout: Layout) -> list[Floor]:
    """Each floor is its slabs; or, where those cover under half of it, the convex outline of its columns."""
    slabs: dict[int, list[Array]] = {}
    for slab in layout.context.root.find_all("slab"):
        ids = (slab.find("nodeidorder").element.text or "").split() or [n.text("id") for n in slab.find_all("nodeid")]
        corners = np.array([layout.nodes[each] for each in ids if each in layout.nodes])
        if len(corners) > 2:
            slabs.setdefault(int(np.abs(layout.levels - corners[:, 2].mean()).argmin()) - 1, []).append(corners[:, :2])
    floors = []
    for storey in range(len(layout.levels) - 1):
        columns = np.array([column.plan for column in layout.columns if column.storey == storey])
        if not len(columns):
            raise InputError(
                f"storey {storey + 1} has no RC, SRC or CFT column that can be imported, so there is no frame."
            )
        try:
            outline = [columns[ConvexHull(columns).vertices]]
        except (QhullError, ValueError):  # the columns stand in one line
            outline = []
        polygons = slabs.get(storey, [])
        polygons = polygons if 2 * sum(map(_area, polygons)) >= sum(map(_area, outline)) else outline
        points = _sampled(polygons) if sum(map(_area, polygons)) else columns
        floors.append(Floor(sum(map(_area, polygons)), points.mean(axis=0), points))
    return floors


def _area(corners: Array) -> float:
    x, y = (corners - corners[0]).T
    return abs(float(x @ np.roll(y, -1) - y @ np.roll(x, -1))) / 2e6


def _sampled(polygons: list[Array]) -> Array:
    corners, places = np.vstack(polygons), (np.arange(_SAMPLES) + 0.5) / _SAMPLES
    grid = corners.min(axis=0) + np.ptp(corners, axis=0) * np.stack(np.meshgrid(places, places), axis=-1).reshape(-1, 2)
    inside = np.any([Polygon(polygon).contains_points(grid) for polygon in polygons], axis=0)
    return grid[inside] if inside.any() else corners


def weights_of(
    layout: Layout, floors: list[Floor], given: Sequence[float] | None, floor_load: float | None
) -> list[float]:
    """From the user, else from the file, else from a load on the floor area."""
    context = layout.context
    if given is not None:
        if len(given) != len(floors) or not all(0 < weight < 1e8 for weight in given):
            raise InputError(
                f"weights: give {len(floors)} positive weights in kN, one for each floor above the ground."
            )
        return list(map(float, given))
    stated = context.root.find_all("calseismicweight")
    first = [each for each in stated if each.text("id_seismic_condition") == stated[0].text("id_seismic_condition")]
    weights = [
        sum(w.number("weight") for w in first if w.text("id_story") == floor.text("id")) for floor in layout.floors[1:]
    ]
    area = sum(floor.area for floor in floors)
    if floor_load is None and min(weights) > 0:
        # No floor weighs 300 kN/m², and none as little as 300 N/m², so the size tells the unit.
        in_newtons = sum(weights) > 300 * area
        context.note("stb_weights_from_file", "", "N" if in_newtons else "kN")
        return [weight / (1e3 if in_newtons else 1) for weight in weights]
    if not all(floor.area for floor in floors):
        raise InputError("has no weights, and a floor with no area to work them out from. Give the weights.")
    load = floor_load or DEFAULT_FLOOR_LOAD
    context.note("stb_weights_from_area", "", load, ", ".join(f"{floor.area:.1f}" for floor in floors))
    return [round(load * floor.area, 1) for floor in floors]


def gravity_loads(frames: list[PlaneFrame], floors: list[Floor], weights: list[float]) -> list[tuple[Array, Array]]:
    """Each frame's node loads and beam loads.

    Each part of a floor bears on its nearest girder. A frame carries its own girders' loads along them, and those of
    the girders across it at their columns, so the frames along either axis carry the whole weight.
    """
    loads: list[tuple[Array, Array]] = [
        (np.zeros(np.shape(frame.columns)), np.zeros((len(floors), len(frame.lines) - 1))) for frame in frames
    ]

    def plan(frame: PlaneFrame, k: int) -> tuple[float, float]:
        return (frame.position, frame.lines[k]) if frame.along else (frame.lines[k], frame.position)

    for storey, (floor, weight) in enumerate(zip(floors, weights)):
        bays = [(f, k) for f, frame in enumerate(frames) for k, mark in enumerate(frame.beams[storey]) if mark]
        ends = np.array([[plan(frames[f], k), plan(frames[f], k + 1)] for f, k in bays]).reshape(-1, 2, 2)
        shares = _shares(floor.points, ends) * weight
        for (f, k), share in zip(bays, shares):
            loads[f][1][storey, k] = 1e3 * share / (frames[f].lines[k + 1] - frames[f].lines[k])
        for along in (0, 1):
            tops = [
                (f, k)
                for f, frame in enumerate(frames)
                for k, mark in enumerate(frame.columns[storey])
                if mark and frame.along == along
            ]
            places = np.array([[plan(frames[f], k)] * 2 for f, k in tops])
            across = np.array([frames[f].along != along for f, _ in bays], dtype=bool)
            points, forces = ends[across].reshape(-1, 2), np.repeat(shares[across] / 2, 2)
            on_columns = _shares(points, places, forces) if bays else _shares(floor.points, places) * weight
            for (f, k), force in zip(tops, on_columns):
                loads[f][0][storey, k] = force
    return loads


def _shares(points: Array, segments: Array, forces: Array | None = None) -> Array:
    """The force that bears on each segment, of those at the points (which sum to 1 by default). Ties share equally."""
    total = np.zeros(len(segments))
    for point, force in zip(points, np.full(len(points), 1 / max(len(points), 1)) if forces is None else forces):
        distance = np.hypot(*(np.clip(point, segments[:, 0], segments[:, 1]) - point).T)
        nearest = distance <= distance.min(initial=np.inf) + 1e-6
        total += force * nearest / max(nearest.sum(), 1)
    return total
