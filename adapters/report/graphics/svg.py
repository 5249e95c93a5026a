"""A drawing as compact SVG: one path for each pen, and whole numbers throughout."""

from collections.abc import Sequence

from markupsafe import Markup, escape

from .drawing import Circle, Drawing, Font, Pen, Place, Strokes, Text

UNITS = 10  # to the point
BASELINE = 0.35  # below a text's middle height, as a share of its size


def svg(drawing: Drawing) -> Markup:
    """The SVG to embed in HTML. It counts y downwards, so every height is negated."""
    width, height = _whole(drawing.width), _whole(drawing.height - drawing.bottom)
    parts = [
        f'<svg role="img" aria-label="{escape(drawing.title)}" width="{drawing.width:.0f}pt" '
        f'height="{height / UNITS:.0f}pt" viewBox="0 {-_whole(drawing.height)} {width} {height}">',
        *(_path(pen, strokes) for pen, strokes in drawing.strokes.items()),
        *(_texts(font, texts) for font, texts in drawing.texts.items()),
        "</svg>",
    ]
    return Markup("".join(parts))


def _whole(points: float) -> int:
    return round(UNITS * points)


def _path(pen: Pen, strokes: Strokes) -> str:
    steps = "".join([*map(_line, strokes.lines), *map(_circle, strokes.circles)])
    style = f'fill="{pen.fill or "none"}" stroke="{pen.colour}" stroke-width="{_whole(pen.width)}"'
    if pen.dashed:
        style += f' stroke-dasharray="{_whole(4)} {_whole(2)}"'
    path = f'<path {style} d="{steps}"/>'
    if pen.within is None:
        return path
    x, y, width, height = map(_whole, (pen.within.left, -pen.within.top, pen.within.width, pen.within.height))
    return f'<svg x="{x}" y="{y}" width="{width}" height="{height}" viewBox="{x} {y} {width} {height}">{path}</svg>'


def _line(points: Sequence[Place]) -> str:
    if len(points) > 3 and points[0] == points[-1]:
        return _line(points[:-1]) + "z"
    return "M" + " ".join(f"{_whole(x)} {_whole(-y)}" for x, y in points).replace(" -", "-")


def _circle(circle: Circle) -> str:
    (x, y), r = circle.centre, max(_whole(circle.radius), 1)
    return f"M{_whole(x) - r} {_whole(-y)}a{r} {r} 0 1 0 {2 * r} 0a{r} {r} 0 1 0-{2 * r} 0"


def _texts(font: Font, texts: list[Text]) -> str:
    style = f'font-size="{_whole(font.size)}" fill="{font.colour}" text-anchor="{font.anchor}"'
    if font.bold:
        style += ' font-weight="700"'
    return f"<g {style}>{''.join(_text(text, font) for text in texts)}</g>"


def _text(text: Text, font: Font) -> str:
    x, y = _whole(text.at[0]), _whole(-text.at[1])
    turn = f' transform="rotate({-text.angle:.0f} {x} {y})"' if round(text.angle) else ""
    return f'<text x="{x}" y="{y + _whole(BASELINE * font.size)}"{turn}>{escape(text.words)}</text>'
