"""A row of prestressed girders: its elevation, the force along its cables, and its edge stresses."""

from collections.abc import Iterator, Sequence

import numpy as np

from pushover_mn.model.members.prestress import whole_force
from pushover_mn.model.structure.cable_span import STATIONS, CableSpan, cable_depths, parabola
from pushover_mn.model.structure.structure import MarkExtent
from pushover_mn.numerics import Array
from pushover_mn.route3b.checks.elastic.girders import BOTTOM, TOP, Girder, StressLine
from pushover_mn.route3b.checks.forces.stages import When

from ..graphics.chart import Arrangement, Chart, Range, Series, chart_drawing
from ..graphics.drawing import (
    BLUE,
    FAINT,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PAGE_WIDTH,
    RED,
    Box,
    Drawing,
    Font,
    Marker,
    Pen,
    Symbol,
)
from ..rendering import Words

_ALONG = Arrangement((PAGE_WIDTH, 116), Box(56, 30, 370, 68), legend=(434, 102))
_ELEVATION = Arrangement((PAGE_WIDTH, 104), Box(56, 22, 370, 60), legend=(434, 86))
_CABLE_PENS = {False: Pen(RED, 1.1), True: Pen(GREEN, 1.1, dashed=True)}  # by whether it is stressed in the factory
_SHARES = STATIONS[::5]
_JACKS = {"left": (0,), "right": (1,), "both": (0, 1)}

Spans = dict[CableSpan, MarkExtent]


def spans_of(girder: Girder) -> Spans:
    """The spans of its row, from the row's from end."""
    spans = {each.laid.span: each.laid for each in girder.row if each.laid and each.laid.span}
    return {span: spans[span] for span in sorted(spans, key=lambda span: min(span.ends))}


def girder_drawings(girder: Girder, words: Words) -> Iterator[Drawing]:
    spans = spans_of(girder)
    along = Range(0.0, next(iter(spans)).row_length / 1e3)
    yield _elevation(spans, along, words)
    charts = [_force_chart(spans, words)]
    for when in When:
        if lines := [line for line in girder.lines if line.when is when]:
            charts.append(_stress_chart(lines, words[f"girder_{when}"], words))
    for chart in charts:
        chart.x_range = along
        yield chart_drawing(chart, _ALONG)


def _elevation(spans: Spans, along: Range, words: Words) -> Drawing:
    """The depth is drawn to a larger scale than the length."""
    drawing, box = Drawing(*_ELEVATION.size, words["girder_elevation"]), _ELEVATION.box
    mark = next(iter(spans.values())).beam
    left, right = mark.section, (mark.right or mark).section
    D = (left.D, mark.middle.section.D if mark.middle else (left.D + right.D) / 2, right.D)

    def placed(x: Array | Sequence[float], depth: Array | Sequence[float]) -> list[tuple[float, float]]:
        return list(
            zip(box.left + np.divide(x, 1e3 * along.high) * box.width, box.top - np.divide(depth, max(D)) * box.height)
        )

    drawing.text(Font(9, anchor="start", bold=True), (box.left, box.top + 13), words["girder_elevation"])
    drawing.text(Font(anchor="end"), (box.left - 12, box.top - box.height / 2), f"D {max(D):g}")
    has_profile = all(each.section.tendons for each in (mark, mark.middle or mark, mark.right or mark))
    used = set()
    for span, laid in spans.items():
        ends, hinges = sorted(span.ends), np.sort(span.along_row(span.share_at(np.array([0.0, laid.length]))))
        x = hinges[0] + _SHARES * (hinges[1] - hinges[0])
        drawing.polygon(Pen(INK, 0.6), placed([*hinges[::-1], *x], [0.0, 0.0, *parabola(*D, _SHARES)]))
        for centre, face in zip(ends, hinges):
            drawing.polygon(
                Pen(GREY, 0.4, FAINT),
                placed([centre, face, face, centre], np.multiply([-0.06, -0.06, 1.1, 1.1], max(D))),
            )
        drawing.text(Font(), (placed([sum(ends) / 2], [0.0])[0][0], box.bottom - 12), f"{span.length:,.0f}")
        for k, depths in enumerate(cable_depths(mark) if has_profile else []):
            in_factory = bool(span.cables) and span.cables[k].in_factory
            profile = parabola(*depths, _SHARES)
            through = placed([ends[0], *x, ends[1]], [profile[0], *profile, profile[-1]])
            drawing.line(_CABLE_PENS[in_factory], through[1:-1] if in_factory else through)
            used.add(in_factory)
    legend = [
        (Symbol(Marker.LINE, _CABLE_PENS[each]), words["cable_factory" if each else "cable_site"])
        for each in sorted(used)
    ]
    if mark.stressing and mark.stressing.jacking and False in used:
        jack = Symbol(Marker.DIAMOND, Pen(INK, 0.6, INK))
        for side in _JACKS[mark.stressing.jacking.end]:
            drawing.symbol(jack, ((box.left - 5, box.right + 5)[side], box.top - box.height / 2))
        legend.append((jack, words["cable_jack"]))
    drawing.legend(legend, _ELEVATION.legend)
    return drawing


def _force_chart(spans: Spans, words: Words) -> Chart:
    chart = Chart(words["girder_force"], "x (m)", "P (kN)")
    for at_transfer, label, colour in ((True, "force_anchored", RED), (False, "force_effective", BLUE)):
        pieces = [
            np.column_stack([span.along_row(STATIONS), whole_force(laid, STATIONS, at_transfer=at_transfer)]) / 1e3
            for span, laid in spans.items()
        ]
        chart.series.append(Series(words[label], pieces, Pen(colour, 1.1)))
    return chart


def _stress_chart(lines: list[StressLine], title: str, words: Words) -> Chart:
    """Where a stage has several cases, each edge has two lines: the least and the greatest."""
    chart = Chart(title, "x (m)", "σ (N/mm²)")
    for edge, label, colour in ((TOP, "top_edge", BLUE), (BOTTOM, "bottom_edge", ORANGE)):
        pieces = [
            np.column_stack([line.x / 1e3, stress])
            for line in lines
            for stress in np.unique([line.lowest[edge], line.highest[edge]], axis=0)
        ]
        chart.series.append(Series(words[label], pieces, Pen(colour, 1.1)))
    limits = [
        np.column_stack([line.x[[0, -1]] / 1e3, [limit, limit]]) for line in lines for limit in (line.least, line.most)
    ]
    chart.series.append(Series(words["stress_limit"], limits, Pen(RED, 0.8, dashed=True)))
    return chart
