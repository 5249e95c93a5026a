"""A drawing as plain shapes, in points from its lower left corner. ``svg`` and ``figures`` are its two readers."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Literal, NamedTuple

INK, GREY, BLUE, RED, GREEN, ORANGE = "#1b1f24", "#8b949e", "#1f6feb", "#cf222e", "#1a7f37", "#d97706"
SLATE, FAINT, WHITE = "#57606a", "#e1e4e8", "#ffffff"
PAGE_WIDTH, PAGE_HEIGHT = 520.0, 700.0  # what a figure may take of an A4 page, under a heading
HALF_WIDTH = PAGE_WIDTH / 2 - 2  # of two side by side

Place = tuple[float, float]


class Box(NamedTuple):
    left: float
    bottom: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.left + self.width

    @property
    def top(self) -> float:
        return self.bottom + self.height

    @property
    def corners(self) -> list[Place]:
        return [(self.left, self.bottom), (self.right, self.bottom), (self.right, self.top), (self.left, self.top)]


@dataclass(frozen=True)
class Pen:
    colour: str = INK
    width: float = 0.8
    fill: str | None = None
    dashed: bool = False
    within: Box | None = None  # what lies outside is cut off


@dataclass(frozen=True)
class Font:
    size: float = 7.0
    colour: str = INK
    anchor: Literal["start", "middle", "end"] = "middle"
    bold: bool = False

    def width_of(self, text: str) -> float:
        """An estimate, since the browser chooses the typeface."""
        return self.size * sum(1.0 if unicodedata.east_asian_width(each) in "WF" else 0.58 for each in text)


class Marker(Enum):
    CIRCLE = auto()
    SQUARE = auto()
    DIAMOND = auto()
    TRIANGLE = auto()
    CROSS = auto()
    PLUS = auto()
    BAR = auto()
    LINE = auto()  # a piece of a curve, for legends


_OUTLINES: dict[Marker, list[list[Place]]] = {
    Marker.SQUARE: [[(-0.9, -0.9), (0.9, -0.9), (0.9, 0.9), (-0.9, 0.9), (-0.9, -0.9)]],
    Marker.DIAMOND: [[(-1.2, 0), (0, -1.2), (1.2, 0), (0, 1.2), (-1.2, 0)]],
    Marker.TRIANGLE: [[(-1.1, -0.9), (1.1, -0.9), (0, 1.2), (-1.1, -0.9)]],
    Marker.CROSS: [[(-1, -1), (1, 1)], [(-1, 1), (1, -1)]],
    Marker.PLUS: [[(-1.3, 0), (1.3, 0)], [(0, -1.3), (0, 1.3)]],
    Marker.BAR: [[(-2.2, 0), (2.2, 0)]],
    Marker.LINE: [[(-3, 0), (3, 0)]],
}


@dataclass(frozen=True)
class Symbol:
    marker: Marker
    pen: Pen
    radius: float = 2.2


class Circle(NamedTuple):
    centre: Place
    radius: float


class Text(NamedTuple):
    """Words whose middle height stands at ``at``. The angle is in degrees, anticlockwise."""

    at: Place
    words: str
    angle: float


@dataclass
class Strokes:
    lines: list[Sequence[Place]] = field(default_factory=list)
    circles: list[Circle] = field(default_factory=list)


class Drawing:
    """Shapes by pen and words by font. Pens draw in the order of their first use, and text lies on top."""

    def __init__(self, width: float, height: float, title: str = "") -> None:
        self.width, self.height = width, height
        self.bottom = 0.0  # lower where a legend hangs below
        self.title = title  # for readers who cannot see it
        self.strokes: dict[Pen, Strokes] = defaultdict(Strokes)
        self.texts: dict[Font, list[Text]] = defaultdict(list)

    def line(self, pen: Pen, points: Sequence[Place]) -> None:
        self.strokes[pen].lines.append(points)

    def polygon(self, pen: Pen, corners: Sequence[Place]) -> None:
        self.line(pen, [*corners, corners[0]])

    def circle(self, pen: Pen, centre: Place, radius: float) -> None:
        self.strokes[pen].circles.append(Circle(centre, radius))

    def text(self, font: Font, at: Place, words: str, angle: float = 0.0) -> None:
        self.texts[font].append(Text(at, words, angle))

    def symbol(self, symbol: Symbol, at: Place) -> None:
        (x, y), radius = at, symbol.radius
        if symbol.marker is Marker.CIRCLE:
            self.circle(symbol.pen, at, radius)
        for outline in _OUTLINES.get(symbol.marker, []):
            self.line(symbol.pen, [(x + radius * u, y + radius * v) for u, v in outline])

    def legend(self, entries: Iterable[tuple[Symbol, str]], corner: Place, width: float = 0.0) -> None:
        """A legend from its upper left corner, in rows no wider than ``width``: by default one entry to a row."""
        font, (left, y) = Font(anchor="start"), corner
        x = left
        for symbol, label in entries:
            length = 26 + font.width_of(label)
            if x > left and x + length > left + width:
                x, y = left, y - 11
            self.symbol(symbol, (x + 7, y - 5))
            self.text(font, (x + 17, y - 5), label)
            x += length
        self.bottom = min(self.bottom, y - 11)
