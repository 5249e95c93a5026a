"""The figures of a column's page: its M-N diagram and its biaxial contours."""

from collections.abc import Sequence

import numpy as np

from pushover_mn.numerics import Array
from pushover_mn.sections import Section
from pushover_mn.strength.column import Strength
from pushover_mn.strength.curves.curve import Breakpoint, Curve
from pushover_mn.strength.eccentric import kagami
from pushover_mn.strength.flexure.biaxial import Surface
from pushover_mn.strength.flexure.branch import named_points

from ..graphics.chart import Arrangement, Chart, Range, Series, Tag, chart_drawing
from ..graphics.drawing import BLUE, GREEN, INK, ORANGE, PAGE_WIDTH, RED, SLATE, Box, Drawing, Marker, Pen, Symbol
from ..rendering import Words
from .section_drawings import draw_section

SIGNS = (1, -1)
CONTOUR_LEVELS = (0, 0.15, 0.4, 0.7, 0.92)  # shares of N_max, chosen so that the contours do not overlap
CONTOUR_COLOURS = (BLUE, ORANGE, GREEN, RED, SLATE)
CONTOUR_POINTS = 48

MN = Arrangement((PAGE_WIDTH, 260), Box(222, 34, 280, 208), legend=(4, 98))
SECTION_BOX = Box(4, 105, 150, 150)  # beside it
CONTOURS = Arrangement((PAGE_WIDTH, 180), Box(115, 34, 245, 140), legend=(375, 170))


def column_drawing(strength: Strength, axis: str, words: Words, paths: Sequence[Array] = ()) -> Drawing:
    drawing = chart_drawing(mn_chart(strength, axis, words, paths), MN)
    draw_section(drawing, SECTION_BOX, strength.section, words, axis)
    return drawing


def moments_and_forces(N: Array, M: Array) -> Array:
    """Rows of (M, N) in kN·m and kN, as an M-N diagram plots them."""
    return np.column_stack([M / 1e6, N / 1e3])


def _of_curve(curve: Curve, factor: float) -> Array:
    return moments_and_forces(curve.N, factor * curve.value)


def _of_points(points: list[Breakpoint], sign: int) -> Array:
    return np.array([(sign * point.M / 1e6, point.N / 1e3) for point in points])


def mn_chart(strength: Strength, axis: str, words: Words, paths: Sequence[Array] = ()) -> Chart:
    """The M-N diagram. ``paths`` holds the (N, M) of column ends, step by step."""
    section, peak = strength.section, strength.exact.peak / 1e6
    named = {sign: named_points(section.facing(sign), strength.method) for sign in SIGNS}
    series = [
        Series(words["exact"], [_of_curve(strength.exact.branch(sign), sign) for sign in SIGNS], Pen(INK, 1.2)),
        Series(
            words["fitted"].format(strength.points) if strength.points else words["named_polygon"],
            [_of_points(strength.vertices[sign], sign) for sign in SIGNS],
            Pen(BLUE),
            Symbol(Marker.CIRCLE, Pen(BLUE, 0.4, BLUE), 1.1) if strength.points else None,
        ),
        Series(
            words["named"],
            [_of_points(named[sign], sign) for sign in SIGNS],
            symbol=Symbol(Marker.DIAMOND, Pen(INK, 0.4, INK), 2),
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
    tags = [Tag((point.M / 1e6, point.N / 1e3), point.name) for point in named[1]]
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
