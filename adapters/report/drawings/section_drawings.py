"""A section to scale."""

import math
from collections.abc import Iterable

import numpy as np

from pushover_mn.sections import Section, Steel
from pushover_mn.sections.geometry import Figure, Ring

from ..graphics.drawing import INK, RED, SLATE, WHITE, Box, Circle, Drawing, Font, Pen
from ..rendering import Words

CONCRETE = "#eceae4"
LABEL_ROOM = 14  # points


def draw_section(drawing: Drawing, box: Box, section: Section, words: Words, axis: str = "X") -> None:
    """The section with its + face at the top. Steel known by depth alone is spread evenly across the width."""
    shape, b, D = section.shape, section.b, section.D
    scale = min((box.width - 2 * LABEL_ROOM) / b, (box.height - 2 * LABEL_ROOM) / D)
    x0, y0 = box.left + box.width / 2, box.bottom + box.height / 2

    def fill(pen: Pen, figures: Iterable[Figure]) -> None:
        for figure in figures:
            if not isinstance(figure, Ring):
                left, bottom = x0 + scale * (figure.y - figure.b / 2), y0 + scale * (figure.x - figure.D / 2)
                drawing.polygon(pen, Box(left, bottom, scale * figure.b, scale * figure.D).corners)
            elif figure.inner:
                thickness = scale * (figure.D - figure.inner) / 2
                drawing.circle(Pen(pen.colour, thickness), (x0, y0), scale * (figure.D + figure.inner) / 4)
            else:
                drawing.circle(pen, (x0, y0), scale * figure.D / 2)

    fill(Pen(INK, 0.6, CONCRETE), [section.outline])
    if shape:
        fill(Pen(WHITE, 0, WHITE), [] if shape.filled else [shape.core])
        fill(Pen(SLATE, 0.4, SLATE), shape.plates)
    bars = Pen(INK, 0.5, WHITE if section.kind == "PCaPC" else INK)
    for pen, group in ((bars, section.bars), (Pen(RED, 0.5, RED), section.tendons)):
        for (x, y), radius in _circles(section, group):
            drawing.circle(pen, (x0 + scale * y, y0 + scale * x), scale * radius)
    font, gap = Font(8), LABEL_ROOM / 2
    drawing.text(font, (x0, y0 + scale * D / 2 + gap), words["face"].format(axis))
    drawing.text(font, (x0, y0 - scale * D / 2 - gap), f"φ{D:g}" if section.round else f"{b:g}")
    if not section.round:
        drawing.text(font, (x0 + scale * b / 2 + gap, y0), f"{D:g}", 90)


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
