"""Drawings and charts as matplotlib figures, for users who want to restyle or save them."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PatchCollection
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Polygon

from .chart import Arrangement, Chart, Series
from .drawing import Drawing, Marker
from .matplotlib_style import chart as styled_axes
from .matplotlib_style import styled

POINTS_TO_THE_INCH = 72
_ALIGNMENTS = {"start": "left", "middle": "center", "end": "right"}
_MARKERS = {
    Marker.CIRCLE: "o",
    Marker.SQUARE: "s",
    Marker.DIAMOND: "D",
    Marker.TRIANGLE: "^",
    Marker.CROSS: "x",
    Marker.PLUS: "+",
    Marker.BAR: "_",
    Marker.LINE: "_",
}


@styled()
def figure_of(drawing: Drawing) -> Figure:
    """One set of axes fills the figure, with the drawing's points as its coordinates."""
    height = drawing.height - drawing.bottom
    figure = Figure((drawing.width / POINTS_TO_THE_INCH, height / POINTS_TO_THE_INCH))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, drawing.width), ylim=(drawing.bottom, drawing.height))
    axes.set_axis_off()
    for pen, strokes in drawing.strokes.items():
        shapes = [
            *(Polygon(np.array(line), closed=line[0] == line[-1]) for line in strokes.lines),
            *(Circle(circle.centre, circle.radius) for circle in strokes.circles),
        ]
        collection = PatchCollection(shapes, linewidth=pen.width, edgecolor=pen.colour, facecolor=pen.fill or "none")
        collection.set_linestyle("--" if pen.dashed else "-")
        axes.add_collection(collection)
    for font, texts in drawing.texts.items():
        for text in texts:
            axes.text(
                *text.at,
                text.words,
                size=font.size,
                color=font.colour,
                weight="bold" if font.bold else "normal",
                ha=_ALIGNMENTS[font.anchor],
                va="center",
                rotation=text.angle,
                rotation_mode="anchor",
            )
    return figure


@styled()
def chart_figure(chart: Chart, arrangement: Arrangement, beside: Drawing | None = None) -> Figure:
    """The chart on real axes in its own units. ``beside`` is drawn on the same sheet."""
    (width, height), box, legend = arrangement
    figure = figure_of(beside) if beside else Figure((width / POINTS_TO_THE_INCH, height / POINTS_TO_THE_INCH))
    left, bottom, across, up = (length / POINTS_TO_THE_INCH for length in box)
    axes = styled_axes(figure, (left, bottom, across, up), chart.x_label, chart.y_label)
    axes.set_title(chart.title, loc="left")
    for series in chart.series:
        _plot(axes, series)
    for tag in chart.tags:
        axes.annotate(tag.words, tag.at, (6, 0), textcoords="offset points", va="center", size=7, color=tag.colour)
    if chart.same_scales:
        axes.set_aspect("equal", adjustable="datalim")
    else:
        x, y = chart.ranges()
        axes.set(xlim=x, ylim=y)
    if chart.legend:
        figure.legend(loc="upper left", bbox_to_anchor=(legend[0] / width, legend[1] / height))
    return figure


def _plot(axes: Axes, series: Series) -> None:
    gap = np.full((1, 2), np.nan)
    x, y = np.vstack([part for piece in series.pieces for part in (gap, piece)][1:]).T
    (line,) = axes.plot(x, y, linestyle="", label=series.label)
    if pen := series.pen:
        line.set(color=pen.colour, linewidth=pen.width, linestyle="--" if pen.dashed else "-")
    if symbol := series.symbol:
        size = (4.4 if symbol.marker is Marker.BAR else 2) * symbol.radius
        line.set(marker=_MARKERS[symbol.marker], markersize=size, markeredgewidth=symbol.pen.width)
        line.set(markeredgecolor=symbol.pen.colour, markerfacecolor=symbol.pen.fill or "none")
