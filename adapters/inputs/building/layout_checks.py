"""What can be said of a whole layout before it is modelled: its scale, its size, and rows that miss their aim."""

import itertools
import math
from collections import defaultdict

import numpy as np

from pushover_mn.model.definition.layout import Layout, PlacedBeam, PlacedWall, Point
from pushover_mn.model.definition.plan_points import SNAP
from pushover_mn.notes import note

from ...files import size_limits
from .plan_grid import LEAST_PLAN
from .problems import InputProblems
from .settings import check_mass_centres

_ROUNDING = 1.0  # mm
_CROWDED = 100.0  # mm: two columns this near would stand in each other


def check_layout(
    layout: Layout, mass_centres: tuple[tuple[float, float], ...], steps: int, findings: InputProblems
) -> None:
    points = layout.points
    if not points:
        findings.fault("layout", "places no member. Add rows for the columns and beams.")
        return
    xs, ys = [point.x for point in points], [point.y for point in points]
    if 0 < (width := max(max(xs) - min(xs), max(ys) - min(ys))) < LEAST_PLAN:
        findings.fault("layout", "its points lie within {width:g} mm. Give them in mm, not m.", width=width)
    check_mass_centres(mass_centres, (xs, ys), findings)
    for x, y in dict.fromkeys(mass_centres):
        if not (min(xs) <= x <= max(xs) and min(ys) <= y <= max(ys)):
            findings.notes.append(note("mass_centre_outside", "", x, y))
    if excess := size_limits.too_many_members(_member_count(layout), steps):
        findings.fault("layout", "{excess} Model a smaller building, or use fewer steps.", excess=excess)
        return
    _refuse_crowded_columns(layout, findings)
    findings.notes += [note("clears_nothing", source) for source in _rows_that_clear_nothing(layout)]
    findings.notes += [note("diagonal_line", source) for source in _rows_across_a_rectangle(layout)]


def _refuse_crowded_columns(layout: Layout, findings: InputProblems) -> None:
    """One point given in metres lands beside the origin, where it would replace or double another column."""
    from scipy.spatial import KDTree  # slow to import, and plane frames never need it

    columns = [column for column in {(each.storey, each.at): each for each in layout.columns}.values() if column.mark]
    if not columns:
        return
    places = [(*column.at, 2 * _CROWDED * column.storey) for column in columns]  # no two storeys are that near
    for pair in sorted(KDTree(places).query_pairs(_CROWDED)):
        earlier, later = (columns[k] for k in pair)
        gap, in_metres = math.dist(earlier.at, later.at), math.hypot(*later.at) < _CROWDED
        if gap > SNAP or (in_metres and gap > _ROUNDING):
            findings.fault(
                later.source,
                "the column at {x:g}/{y:g} is {gap:.0f} mm from that of {source}. "
                "Give its place in mm, and the same place exactly to replace a column.",
                x=later.at.x,
                y=later.at.y,
                gap=gap,
                source=earlier.source,
            )


def _rows_across_a_rectangle(layout: Layout) -> list[str]:
    """The rows of beams or walls that join opposite corners, with columns at all four, as a row of columns is typed."""
    columns = {(column.storey, column.at) for column in layout.columns if column.mark}
    rows = []
    for line in layout.lines:
        corners = set(itertools.starmap(Point, itertools.product(*zip(line.start, line.end))))
        if line.mark and len(corners) == 4 and all((max(line.storey, 0), at) in columns for at in corners):
            rows.append(line.source)
    return rows


def _rows_that_clear_nothing(layout: Layout) -> list[str]:
    """A mistyped place would leave standing the member that the row was meant to take away."""
    clears: dict[str, bool] = defaultdict(bool)
    columns: dict[int, set[Point]] = defaultdict(set)
    for column in layout.columns:
        if column.mark:
            columns[column.storey].add(column.at)
        else:
            here = columns[column.storey]
            clears[column.source] |= column.at in here or any(math.dist(column.at, at) <= SNAP for at in here)
    lines: dict[tuple[type | None, int], list[PlacedBeam | PlacedWall]] = defaultdict(list)
    for line, kind in [*((each, type(each)) for each in layout.lines), *((each, None) for each in layout.secondary)]:
        earlier = lines[kind, line.storey]
        if line.mark or getattr(line, "is_unlisted", False):
            earlier.append(line)
        elif not clears[line.source]:
            clears[line.source] = any(_overlap(line, each) for each in earlier)
    return [source for source, found in clears.items() if not found]


def _overlap(line: PlacedBeam | PlacedWall, other: PlacedBeam | PlacedWall) -> bool:
    ends = _seen_from(other, np.array([complex(*line.start), complex(*line.end)]))
    shared = min(ends.real.max(), math.dist(other.start, other.end)) - max(ends.real.min(), 0)
    return bool(np.abs(ends.imag).max() <= _CROWDED and shared > SNAP)


def _seen_from(line: PlacedBeam | PlacedWall, points: np.ndarray) -> np.ndarray:
    """Points in plan are x + iy. The result's real part runs along the line, and its imaginary part across it."""
    start, end = complex(*line.start), complex(*line.end)
    return (points - start) * abs(end - start) / (end - start)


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
    for line in layout.lines:
        if columns + len(bays) > size_limits.MEMBERS:
            break
        if line.mark:
            stops = _stops(line, plans.get(max(line.storey, 0), np.zeros(0, complex)))
            bays |= {(type(line), line.storey, frozenset(pair)) for pair in itertools.pairwise(stops)}
    return columns + len(bays) + len(layout.loads)


def _stops(line: PlacedBeam | PlacedWall, columns: np.ndarray) -> list[complex]:
    """The line's ends and the columns between them, in order."""
    seen, length = _seen_from(line, columns), math.dist(line.start, line.end)
    between = (np.abs(seen.imag) <= SNAP) & (seen.real > SNAP) & (seen.real < length - SNAP)
    return [complex(*line.start), *columns[between][np.argsort(seen.real[between])].tolist(), complex(*line.end)]
