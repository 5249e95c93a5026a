"""What can be said of a whole layout before it is modelled: its scale and its size."""

import itertools
import math
from collections import defaultdict

import numpy as np

from pushover_mn.model.layout import Layout, PlacedBeam, PlacedWall, Point
from pushover_mn.notes import note

from ..files import size_limits
from .findings import Findings
from .plan_grid import LEAST_PLAN
from .settings import check_mass_centres

_ON_LINE = 1.0  # mm


def check_layout(layout: Layout, mass_centres: tuple[tuple[float, float], ...], steps: int, findings: Findings) -> None:
    points = {column.at for column in layout.columns}
    points |= {end for line in _lines(layout) for end in (line.start, line.end)}
    if not points:
        findings.fault("layout", "places no member. Add rows for the columns and beams.")
        return
    xs, ys = [point.x for point in points], [point.y for point in points]
    if 0 < (width := max(max(xs) - min(xs), max(ys) - min(ys))) < LEAST_PLAN:
        findings.fault("layout", f"its points lie within {width:g} mm. Give them in mm, not m.")
    check_mass_centres([x for x, _ in mass_centres], xs, findings)
    check_mass_centres([y for _, y in mass_centres], ys, findings)
    for x, y in dict.fromkeys(mass_centres):
        if not (min(xs) <= x <= max(xs) and min(ys) <= y <= max(ys)):
            findings.notes.append(note("mass_centre_outside", "", x, y))
    if excess := size_limits.too_many_members(_member_count(layout), steps):
        findings.fault("layout", f"{excess} Model a smaller building, or use fewer steps.")


def _lines(layout: Layout) -> list[PlacedBeam | PlacedWall]:
    return [*layout.beams, *layout.walls]


def _member_count(layout: Layout) -> int:
    """The columns, and the bays between them that beams or walls fill. Counting stops once the limit is passed."""
    marks = {(column.storey, column.at): column.mark for column in layout.columns}
    standing: dict[int, list[Point]] = defaultdict(list)
    for (storey, point), mark in marks.items():
        if mark:
            standing[storey].append(point)
    columns = sum(map(len, standing.values()))
    plans = {storey: np.array([complex(*point) for point in points]) for storey, points in standing.items()}
    bays: set[tuple[type, int, frozenset[complex]]] = set()
    for line in _lines(layout):
        if columns + len(bays) > size_limits.MEMBERS:
            break
        if line.mark:
            stops = _stops(line, plans.get(max(line.storey, 0), np.zeros(0, complex)))
            bays |= {(type(line), line.storey, frozenset(pair)) for pair in itertools.pairwise(stops)}
    return columns + len(bays)


def _stops(line: PlacedBeam | PlacedWall, columns: np.ndarray) -> list[complex]:
    """The line's ends and the columns between them, in order. A point in plan is x + iy."""
    start, end, length = complex(*line.start), complex(*line.end), math.dist(line.start, line.end)
    seen = (columns - start) * length / (end - start)  # along the line, and across it
    between = (np.abs(seen.imag) <= _ON_LINE) & (seen.real > _ON_LINE) & (seen.real < length - _ON_LINE)
    return [start, *columns[between][np.argsort(seen.real[between])].tolist(), end]
