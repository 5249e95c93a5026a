"""A section to scale, as a column schedule draws it: in plan, with X to the right and Y upwards."""

import math
from collections.abc import Iterable

import numpy as np

from pushover_mn.sections import Section, Steel
from pushover_mn.sections.geometry import Figure, Ring

from ..graphics.drawing import BLUE, INK, RED, SLATE, WHITE, Box, Circle, Drawing, Font, Pen
from ..graphics.labels import size_to_fit

CONCRETE = "#eceae4"
FIGURES_ROOM, AXES_ROOM = 32.0, 20.0  # points: to the left and below, and to the right and above
FIGURE_SIZE = 6.0
TILE = (129.0, 136.0)  # points: four to a row


def draw_section(drawing: Drawing, box: Box, section: Section) -> None:
    """The section with its axes and its steel. Steel known by depth alone is spread evenly across the width."""
    shape, b, D = section.shape, section.b, section.D
    scale = min((box.width - FIGURES_ROOM - AXES_ROOM) / D, (box.height - FIGURES_ROOM - AXES_ROOM) / b)
    shift = (FIGURES_ROOM - AXES_ROOM) / 2
    x0, y0 = box.left + box.width / 2 + shift, box.bottom + box.height / 2 + shift

    def fill(pen: Pen, figures: Iterable[Figure]) -> None:
        for figure in figures:
            if not isinstance(figure, Ring):
                left, bottom = x0 + scale * (figure.x - figure.D / 2), y0 + scale * (figure.y - figure.b / 2)
                drawing.polygon(pen, Box(left, bottom, scale * figure.D, scale * figure.b).corners)
            elif figure.inner:
                thickness = scale * (figure.D - figure.inner) / 2
                drawing.circle(Pen(pen.colour, thickness), (x0, y0), scale * (figure.D + figure.inner) / 4)
            else:
                drawing.circle(pen, (x0, y0), scale * figure.D / 2)

    fill(Pen(INK, 0.6, CONCRETE), [section.outline])
    if shape:
        fill(Pen(WHITE, 0, WHITE), [] if shape.filled else [shape.core])
        fill(Pen(SLATE, 0.4, SLATE), shape.plates)
    outline = Box(x0 - scale * D / 2, y0 - scale * b / 2, scale * D, scale * b)
    _axes(drawing, outline)
    bars = Pen(INK, 0.5, WHITE if section.kind == "PCaPC" else INK)
    for pen, group in ((bars, section.bars), (Pen(RED, 0.5, RED), section.tendons)):
        for (x, y), radius in _circles(section, group):
            drawing.circle(pen, (x0 + scale * x, y0 + scale * y), scale * radius)
    _dimensions(drawing, outline, section)


def section_tile(section: Section, title: str, is_beam: bool) -> Drawing:
    """A section for a schedule. A beam stands upright, with the depths of its steel from the top."""
    drawing = Drawing(*TILE, title)
    drawing.text(Font(size_to_fit(title, drawing.width, 8)), (drawing.width / 2, drawing.height - 8), title)
    if not is_beam:
        draw_section(drawing, Box(0, 0, drawing.width, drawing.height - 14), section)
        return drawing
    scale = min((drawing.width - 2 * FIGURES_ROOM) / section.b, (drawing.height - FIGURES_ROOM - 8) / section.D)
    x0, y0 = drawing.width / 2, drawing.height / 2
    outline = Box(x0 - scale * section.b / 2, y0 - scale * section.D / 2, scale * section.b, scale * section.D)
    drawing.polygon(Pen(INK, 0.6, CONCRETE), outline.corners)
    groups = ((RED, section.tendons), (INK, section.bars))
    for colour, group in groups:
        for (up, across), radius in _circles(section, group):
            drawing.circle(Pen(colour, 0.5, colour), (x0 + scale * across, y0 + scale * up), scale * radius)
    for depth, colour in _apart([(section.D / 2 - each.x, tint) for tint, group in groups for each in group], scale):
        drawing.text(
            Font(FIGURE_SIZE, colour, "start"), (outline.right + 3, outline.top - scale * depth), f"{depth:.0f}"
        )
    drawing.text(Font(8), (x0, outline.bottom - 8), f"b = {section.b:g}")
    drawing.text(Font(8), (outline.left - 8, y0), f"D = {section.D:g}", 90)
    return drawing


def _axes(drawing: Drawing, outline: Box) -> None:
    x0, y0 = outline.left + outline.width / 2, outline.bottom + outline.height / 2
    pen, font, x, y = Pen(BLUE, 0.4), Font(8, BLUE, bold=True), outline.right + 10, outline.top + 10
    drawing.line(pen, [(x0, y), (x0, y0), (x, y0)])
    drawing.line(pen, [(x - 4, y0 - 1.6), (x, y0), (x - 4, y0 + 1.6)])
    drawing.line(pen, [(x0 - 1.6, y - 4), (x0, y), (x0 + 1.6, y - 4)])
    drawing.text(font, (x + 5, y0), "X")
    drawing.text(font, (x0, y + 5), "Y")


def _dimensions(drawing: Drawing, outline: Box, section: Section) -> None:
    """The sizes, and the steel's depths from the +X face and offsets from the +Y face, as a schedule types them."""
    b, D, scale = section.b, section.D, outline.width / section.D
    groups = ((RED, section.tendons), (INK, section.bars))  # tendons first, where there is no room for both
    for depth, colour in _apart([(D / 2 - each.x, colour) for colour, group in groups for each in group], scale):
        x = outline.right - scale * depth
        drawing.line(Pen(colour, 0.3), [(x, outline.bottom - 1), (x, outline.bottom - 3)])
        drawing.text(Font(FIGURE_SIZE, colour, "end"), (x, outline.bottom - 4), f"{depth:.0f}", 90)
    offsets = [(b / 2 - each.y, colour) for colour, group in groups for each in group if each.y is not None]
    for offset, colour in _apart(offsets, scale):
        y = outline.top - scale * offset
        drawing.line(Pen(colour, 0.3), [(outline.left - 1, y), (outline.left - 3, y)])
        drawing.text(Font(FIGURE_SIZE, colour, "end"), (outline.left - 4, y), f"{offset:.0f}")
    away = FIGURES_ROOM - 6 if section.bars + section.tendons else 8
    size = f"D = φ{D:g}" if section.round else f"D = {D:g}"
    drawing.text(Font(8), (outline.left + outline.width / 2, outline.bottom - away), size)
    if not section.round:
        drawing.text(Font(8), (outline.left - away, outline.bottom + outline.height / 2), f"b = {b:g}", 90)


def _apart(places: list[tuple[float, str]], scale: float) -> list[tuple[float, str]]:
    """The places, each with its colour, less those whose figures would run into an earlier one's."""
    kept: list[tuple[float, str]] = []
    for place, colour in places:
        if all(scale * abs(place - other) >= FIGURE_SIZE for other, _ in kept):
            kept.append((place, colour))
    return kept


def _circles(section: Section, group: tuple[Steel, ...]) -> list[Circle]:
    """The bars' circles, in the section's own x and y."""
    found = [Circle((each.x, each.y), math.sqrt(each.area / math.pi)) for each in group if each.y is not None]
    for x in sorted({each.x for each in group if each.y is None}):
        layer = [each for each in group if each.y is None and each.x == x for _ in range(each.count)]
        cover = section.D / 2 - max(abs(each.x) for each in group)
        half = math.sqrt(section.D**2 / 4 - x**2) if section.round else section.b / 2
        reach = max(half - cover, half / 2) if len(layer) > 1 else 0.0
        for each, y in zip(layer, np.linspace(-reach, reach, len(layer)).tolist()):
            found.append(Circle((x, y), math.sqrt(each.area / each.count / math.pi)))
    return found
