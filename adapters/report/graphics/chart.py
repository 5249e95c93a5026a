"""A chart as its data, and how it is laid out on a drawing. ``figures`` puts the same chart on matplotlib axes."""

import math
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from pushover_mn.numerics import Array

from .drawing import FAINT, GREY, INK, Box, Drawing, Font, Marker, Pen, Place, Symbol

POINTS_BETWEEN_TICKS = 48
UNSEEN = 0.08  # points: a curve drops the vertices that move it by less


class Range(NamedTuple):
    low: float
    high: float

    @property
    def span(self) -> float:
        return self.high - self.low


class Arrangement(NamedTuple):
    """A chart's place on its drawing, in points. Labels take 52 to the left of the box, 30 below and 16 above."""

    size: Place
    box: Box  # of the curves
    legend: Place  # its upper left corner


@dataclass(frozen=True)
class Series:
    """Pieces with a row (x, y) for each point, joined by the pen, marked by the symbol, or both."""

    label: str
    pieces: list[Array]
    pen: Pen | None = None
    symbol: Symbol | None = None

    @property
    def sample(self) -> Symbol:
        return Symbol(Marker.LINE, self.pen) if self.pen else self.symbol or Symbol(Marker.LINE, Pen())


class Tag(NamedTuple):
    """Words to the right of a point."""

    at: Place
    words: str
    colour: str = INK


@dataclass
class Chart:
    title: str
    x_label: str
    y_label: str
    series: list[Series] = field(default_factory=list)
    tags: list[Tag] = field(default_factory=list)
    x_range: Range | None = None  # by default zero and all the data
    same_scales: bool = False

    @property
    def legend(self) -> list[tuple[Symbol, str]]:
        return [(series.sample, series.label) for series in self.series if series.label]

    def ranges(self) -> tuple[Range, Range]:
        points = np.vstack([np.zeros(2), *(piece for series in self.series for piece in series.pieces)])
        x, y = points[np.isfinite(points).all(axis=1)].T
        return self.x_range or _padded(x), _padded(y)


def _padded(values: Array) -> Range:
    low, high = float(values.min()), float(values.max())
    margin = 0.05 * (high - low) or 1.0
    return Range(low - margin if low < -1e-3 * margin else 0.0, high + margin)


def ticks(within: Range, count: float) -> list[float]:
    """About ``count`` round numbers."""
    rough = within.span / max(count, 2)
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * factor for factor in (1, 2, 2.5, 5, 10) if power * factor >= 0.9 * rough)
    return [step * k for k in range(math.ceil(within.low / step), math.floor(within.high / step) + 1)]


def thinned(points: Array, tolerance: float) -> Array:
    """The vertices that Douglas and Peucker's rule keeps."""
    kept, stretches = {0, len(points) - 1}, [(0, len(points) - 1)]
    complex_points = points @ [1, 1j]
    while stretches:
        first, last = stretches.pop()
        if last - first < 2:
            continue
        inner, chord = complex_points[first + 1 : last] - complex_points[first], np.diff(complex_points[[first, last]])
        along = np.clip((inner / chord).real, 0, 1) if chord[0] else 0.0
        distances = np.abs(inner - along * chord)
        if distances.max() > tolerance:
            farthest = first + 1 + int(distances.argmax())
            kept.add(farthest)
            stretches += [(first, farthest), (farthest, last)]
    return points[sorted(kept)]


@dataclass(frozen=True)
class _Axes:
    box: Box
    x: Range
    y: Range

    def placed(self, points: Array | Place) -> Array:
        scale = [self.box.width / self.x.span, self.box.height / self.y.span]
        return (np.asarray(points) - [self.x.low, self.y.low]) * scale + [self.box.left, self.box.bottom]


def chart_drawing(chart: Chart, arrangement: Arrangement) -> Drawing:
    drawing, box = Drawing(*arrangement.size, chart.title or chart.y_label), arrangement.box
    x, y = chart.ranges()
    if chart.same_scales:
        scale = max(x.span / box.width, y.span / box.height)
        x, y = _widened(x, scale * box.width), _widened(y, scale * box.height)
    axes = _Axes(box, x, y)
    _draw_scales(drawing, axes)
    drawing.text(Font(8), (box.left + box.width / 2, box.bottom - 22), chart.x_label)
    drawing.text(Font(8), (box.left - 46, box.bottom + box.height / 2), chart.y_label, 90)
    drawing.text(Font(9, anchor="start", bold=True), (box.left, box.top + 9), chart.title)
    for series in chart.series:
        for piece in series.pieces:
            points = axes.placed(piece[np.isfinite(piece).all(axis=1)])
            if series.pen and len(points) > 1:
                drawing.line(replace(series.pen, within=box), thinned(points, UNSEEN).tolist())
            if series.symbol:
                for point in points.tolist():
                    drawing.symbol(series.symbol, point)
    for tag in chart.tags:
        left, height = axes.placed(tag.at)
        drawing.text(Font(colour=tag.colour, anchor="start"), (left + 6, height), tag.words)
    drawing.legend(chart.legend, arrangement.legend)
    return drawing


def _widened(within: Range, span: float) -> Range:
    middle = (within.low + within.high) / 2
    return Range(middle - span / 2, middle + span / 2)


def _draw_scales(drawing: Drawing, axes: _Axes) -> None:
    box = axes.box
    for value in ticks(axes.x, box.width / POINTS_BETWEEN_TICKS / 1.2):
        x, _ = axes.placed((value, 0))
        drawing.line(Pen(FAINT if value else GREY, 0.5), [(x, box.bottom), (x, box.top)])
        drawing.text(Font(), (x, box.bottom - 8), _tick_label(value))
    for value in ticks(axes.y, box.height / POINTS_BETWEEN_TICKS * 1.2):
        _, y = axes.placed((0, value))
        drawing.line(Pen(FAINT if value else GREY, 0.5), [(box.left, y), (box.right, y)])
        drawing.text(Font(anchor="end"), (box.left - 4, y), _tick_label(value))
    drawing.line(Pen(width=0.6), [(box.left, box.top), (box.left, box.bottom), (box.right, box.bottom)])


def _tick_label(value: float) -> str:
    return f"{value:,.10g}".replace("-", "−")
