"""The figures of a column's page: its M-N diagram and its biaxial contours."""

from collections.abc import Sequence

import numpy as np

from pushover_mn.numerics import Array
from pushover_mn.sections import Section
from pushover_mn.strength.column import Strength
from pushover_mn.strength.curves.curve import Breakpoint, Curve
from pushover_mn.strength.eccentric import kagami
from pushover_mn.strength.flexure.biaxial import Surface

from ..graphics.chart import Arrangement, Chart, Range, Series, Tag
from ..graphics.drawing import BLUE, GREEN, INK, ORANGE, PAGE_WIDTH, RED, SLATE, Box, Marker, Pen, Symbol
from ..rendering import Words

Sides = dict[int, list[Breakpoint]]  # by sign
SIGNS = (1, -1)
TAG_SPACING = 0.035  # of the range of N: names of points any closer would overlap
CONTOUR_LEVELS = (0, 0.15, 0.4, 0.7, 0.92)  # shares of N_max, chosen so that the contours do not overlap
CONTOUR_COLOURS = (BLUE, ORANGE, GREEN, RED, SLATE)
CONTOUR_POINTS = 48

MN = Arrangement((PAGE_WIDTH, 250), Box(252, 34, 255, 198), legend=(4, 68))
SECTION_BOX = Box(0, 72, 195, 178)  # beside it
CONTOURS = Arrangement((PAGE_WIDTH, 160), Box(115, 34, 245, 120), legend=(375, 150))


def moments_and_forces(N: Array, M: Array) -> Array:
    """Rows of (M, N) in kN·m and kN, as an M-N diagram plots them."""
    return np.column_stack([M / 1e6, N / 1e3])


def _of_curve(curve: Curve, factor: float) -> Array:
    return moments_and_forces(curve.N, factor * curve.value)


def _of_points(points: list[Breakpoint], sign: int) -> Array:
    return np.array([(sign * point.M / 1e6, point.N / 1e3) for point in points])


def mn_chart(strength: Strength, axis: str, words: Words, paths: Sequence[Array], polygon: Sides) -> Chart:
    """The M-N diagram with a polygon's points. ``paths`` holds the (N, M) of column ends, step by step."""
    section, peak = strength.section, strength.exact.peak / 1e6
    series = [
        Series(words["exact"], [_of_curve(strength.exact.branch(sign), sign) for sign in SIGNS], Pen(INK, 1.2)),
        Series(
            words["fitted"].format(strength.points) if strength.points else words["named_polygon"],
            [_of_points(polygon[sign], sign) for sign in SIGNS],
            Pen(BLUE),
            Symbol(Marker.DIAMOND, Pen(BLUE, 0.4, BLUE), 1.7),
        ),
    ]
    if strength.cap and section.h0:
        caps = [_of_curve(strength.cap.curve, sign * section.h0 / 2) for sign in SIGNS]
        series.append(Series(words["cap"], caps, Pen(RED, 1, dashed=True)))
    if kagami.covers(section):
        curves = [_of_curve(kagami.branch(section.facing(sign)), sign) for sign in SIGNS]
        series.append(Series(words["kagami"], curves, Pen(ORANGE, 1.2)))
    if len(paths):
        series.append(Series(words["paths"], [moments_and_forces(*path.T) for path in paths], Pen(GREEN, 0.7)))
    widest = max(np.nanmax(np.abs(piece[:, 0]), initial=0) for each in series for piece in each.pieces)
    reach = float(np.clip(1.05 * widest, 1.3 * peak, 3 * peak))  # a far cap must not squeeze the curve
    tags: list[Tag] = []
    for point in polygon[1]:
        if not tags or point.N - 1e3 * tags[-1].at[1] > TAG_SPACING * (strength.exact.N_max - strength.exact.N_min):
            tags.append(Tag((point.M / 1e6, point.N / 1e3), point.name))
    return Chart(f"{section.name}  {axis}", "M (kN·m)", "N (kN)", series, tags, Range(-reach, reach))


def contour_chart(section: Section, forces: Sequence[float] | None = None) -> Chart:
    """The biaxial contours at ``forces``, in N."""
    surface, chart = Surface(section), Chart("", "Mx (kN·m)", "My (kN·m)", same_scales=True)
    levels = np.array(CONTOUR_LEVELS) * surface.N_max if forces is None else np.array(forces)
    for k, (N, Mx, My) in enumerate(zip(levels, *surface.contour(levels[:, None], CONTOUR_POINTS))):
        ring = np.column_stack([Mx, My]) / 1e6
        pen = Pen(CONTOUR_COLOURS[k % len(CONTOUR_COLOURS)], 1, dashed=bool(surface.N_max / 2 < N))
        chart.series.append(Series(f"N = {N / 1e3:,.0f} kN", [np.vstack([ring, ring[:1]])], pen))
    return chart
