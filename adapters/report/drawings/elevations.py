"""The elevation of a line under one push, with its hinges, failures and ranks (ヒンジ図)."""

import itertools
import math
from dataclasses import replace

import numpy as np

from pushover_mn.model.structure.structure import ALONG, END, START, Role

from ..graphics.drawing import (
    BLUE,
    FAINT,
    GREY,
    HALF_WIDTH,
    INK,
    PAGE_HEIGHT,
    PAGE_WIDTH,
    RED,
    SLATE,
    WHITE,
    Box,
    Drawing,
    Font,
    Marker,
    Pen,
    Place,
    Symbol,
)
from ..graphics.labels import dimensions, rank_font, size_to_fit
from ..rendering import Words
from .hinges import Hinge
from .plans import FEW_STOREYS, HEADING_ROOM, WALL_PENS, wall_legend
from .pushes import DrawnPush
from .scene import ON_A_LINE, ElevationLine, Piece, Scene

LEFT, RIGHT, BELOW, ABOVE = 34.0, 20.0, 24.0, 28.0  # points round the members
SMALLEST_BAY, LARGEST_BAY = 48.0, 100.0  # points; the first is what a bay needs for its labels
STOREY = 30.0  # points, where the page allows
TEXT = 6.5
HINGE_INSET = 7.0  # points from a joint
PIN = Symbol(Marker.SQUARE, Pen(SLATE, 0.6, WHITE), 1.8)
PIN_AT = {START: 0.08, END: 0.92}
# By kind, and by whether it formed before Qu was read.
SYMBOLS = {
    ("yield", True): Symbol(Marker.CIRCLE, Pen(BLUE, 0.7, BLUE), 2),
    ("yield", False): Symbol(Marker.CIRCLE, Pen(BLUE, 0.7, WHITE), 2),
    ("shear", True): Symbol(Marker.CROSS, Pen(RED, 1.7), 3),
    ("shear", False): Symbol(Marker.CROSS, Pen(RED, 0.6), 3),
    ("axial", True): Symbol(Marker.TRIANGLE, Pen(RED, 0.7, RED), 2.6),
    ("axial", False): Symbol(Marker.TRIANGLE, Pen(RED, 0.7, WHITE), 2.6),
}


def with_legend(drawing: Drawing, words: Words, walls: bool) -> Drawing:
    """The drawing, with the legend hung below it."""
    entries = [
        (symbol, words["before_qu" if before else "after_qu"].format(words[f"event_{kind}"]))
        for (kind, before), symbol in SYMBOLS.items()
    ]
    drawing.legend([*entries, (PIN, words["pin"]), *(wall_legend(words) if walls else [])], (0, 0), drawing.width)
    return drawing


def worth_drawing(push: DrawnPush, line: ElevationLine) -> bool:
    """Whether the line runs along the push, or twist makes one of its beams or walls fail in shear."""
    scene, hinges = push.scene, push.hinges
    if not scene.structure.in_space or abs(line.along @ scene.structure.vector(push.direction)) >= ALONG:
        return True
    across = (piece.member for piece in scene.elevations[line] if piece.role is not Role.COLUMN)
    return any(hinge.kind == "shear" for member in across if member is not None for hinge in hinges.get(member, []))


class Elevation:
    """A line's elevation. Lengths and heights have their own scales, so that a tall frame has room for its labels."""

    def __init__(self, scene: Scene, line: ElevationLine) -> None:
        self.scene, self.line, self.pieces = scene, line, scene.elevations[line]
        corners = np.array([corner for piece in self.pieces for corner in piece.corners])
        stations = line.stations(corners[:, :2])
        self.start, length = float(stations.min()), max(float(np.ptp(stations)), 1.0)
        self.stop, self.lowest_storey = self.start + length, 0
        bay = scene.typical_bay
        fits_half = (HALF_WIDTH - LEFT - RIGHT) / length * bay >= SMALLEST_BAY
        self.width = HALF_WIDTH if fits_half else PAGE_WIDTH
        self.across = min((self.width - LEFT - RIGHT) / length, LARGEST_BAY / bay)
        self.levels = scene.levels[scene.levels <= corners[:, 2].max() + scene.structure.heights.min() / 2]
        storey, top = float(np.median(scene.structure.heights)), max(float(corners[:, 2].max()), self.levels[-1], 1.0)
        wanted = STOREY * (1.5 if len(self.scene.structure.heights) <= FEW_STOREYS else 1)
        self.up = min(wanted / storey, (PAGE_HEIGHT - HEADING_ROOM - ABOVE - BELOW) / top)
        self.right, self.height = LEFT + self.across * length, math.ceil(self.up * top) + ABOVE + BELOW
        self.text = min(size_to_fit("M" * 14, self.across * bay, TEXT), size_to_fit("M" * 6, self.up * storey, TEXT))
        self._places = {piece: self._placed(piece) for piece in self.pieces}

    def _x(self, station: float) -> float:
        return LEFT + self.across * (station - self.start)

    def _y(self, z: float) -> float:
        return BELOW + self.up * z

    def _placed(self, piece: Piece) -> list[Place]:
        (x0, y0), cos, sin = self.line.origin, math.cos(self.line.heading), math.sin(self.line.heading)
        return [(self._x((x - x0) * cos + (y - y0) * sin), self._y(z)) for x, y, z, _ in piece.corners]

    def drawing(self, push: DrawnPush, words: Words) -> Drawing:
        name = self.line.name if self.line.count == 1 else f"{self.line.name} ×{self.line.count}"
        drawing = self.bare(words["elevation_title"].format(name, push.name))
        for piece in self.pieces:
            if piece.member is not None:
                self._rank(drawing, piece, push.ranks.get(piece.member, ""))
                for hinge in push.hinges.get(piece.member, []):
                    self._hinge(drawing, piece, hinge, push.read_at)
        return drawing

    def bare(self, title: str) -> Drawing:
        """The members and their pins, on the grid."""
        drawing = Drawing(self.width, self.height, title)
        drawing.text(Font(size_to_fit(title, self.width, 9), anchor="start", bold=True), (2, self.height - 9), title)
        self._surroundings(drawing)
        for piece in self.pieces:
            if piece.role is Role.WALL:
                self._wall(drawing, piece)
        for piece in self.pieces:
            if piece.role is not Role.WALL:
                drawing.line(Pen(GREY, 1), self._places[piece])
        for piece in self.pieces:
            for side in (START, END):
                if piece.pinned[side]:
                    drawing.symbol(PIN, self._on(piece, PIN_AT[side]))
        return drawing

    def _surroundings(self, drawing: Drawing) -> None:
        """The ground, the storeys' names and heights, and the grid lines that cross this one, with their spans."""
        heights, names = [self._y(z) for z in self.levels], self.scene.structure.storeys.names[self.lowest_storey :]
        for name, (below, above) in zip(names, itertools.pairwise(heights)):
            drawing.text(Font(min(7, np.diff(heights).min()), SLATE), (8, (below + above) / 2), name)
        if not self.lowest_storey:
            drawing.line(Pen(FAINT, 3), [(LEFT - 12, heights[0] - 2), (self.right + 12, heights[0] - 2)])
        dimensions(drawing, dict(zip(self.levels, heights)), LEFT - 15, self.text - 0.5, upright=True)
        crossings: dict[float, float] = {}
        for other in self.scene.grid if self.scene.structure.in_space else []:
            here, further = other.offsets(np.array([self.line.origin, self.line.origin + self.line.along]))
            if abs(further - here) > math.sqrt(0.5):  # it crosses at more than 45°
                station = here / (here - further)
                if self.start - ON_A_LINE <= station <= self.stop + ON_A_LINE:
                    crossings[station] = self._x(station)
                    drawing.text(Font(self.text + 1, SLATE), (crossings[station], BELOW - 16), other.name)
        dimensions(drawing, crossings, BELOW - 16, self.text - 0.5, upright=False)

    def _wall(self, drawing: Drawing, piece: Piece) -> None:
        corners = self._places[piece]
        drawing.polygon(WALL_PENS[piece.treatment], corners)
        (left, foot), (right, _) = corners[:2]
        scale = (right - left) / math.dist(*(corner[:2] for corner in piece.corners[:2]))
        up = (corners[-1][1] - foot) / (piece.corners[-1].z - piece.corners[0].z)
        for each in piece.openings:
            hole = Box(left + scale * each.x, foot + up * each.z, scale * each.width, up * each.height)
            drawing.polygon(Pen(GREY, 0.3, WHITE), hole.corners)

    def _on(self, piece: Piece, share: float) -> Place:
        """A point on a member's axis. A wall's axis runs up its middle."""
        places = self._places[piece]
        (x0, y0), (x1, y1) = places[0], places[-1]
        if piece.role is Role.WALL:
            x0 = x1 = (x0 + places[1][0]) / 2
        return x0 + share * (x1 - x0), y0 + share * (y1 - y0)

    def _place_of(self, piece: Piece, hinge: Hinge) -> Place:
        """A hinge at a beam's end stands near the column, however long the span."""
        if piece.role is not Role.BEAM or hinge.kind != "yield" or hinge.along == 0.5:
            return self._on(piece, hinge.along)
        inset = min(hinge.along, 1 - hinge.along, HINGE_INSET / max(math.dist(*self._places[piece]), 1.0))
        return self._on(piece, inset if hinge.along < 0.5 else 1 - inset)

    def _rank(self, drawing: Drawing, piece: Piece, rank: str) -> None:
        if not rank:
            return
        (x, y), font = self._on(piece, 0.5), rank_font(rank, self.text)
        if piece.role is Role.BEAM:
            drawing.text(font, (x, y + 2 + self.text / 2), rank)
        else:
            drawing.text(replace(font, anchor="start"), (x + 4, y), rank)

    def _hinge(self, drawing: Drawing, piece: Piece, hinge: Hinge, read_at: float) -> None:
        """A hinge's symbol and number. The four numbers round a joint each take a quadrant of their own."""
        x, y = self._place_of(piece, hinge)
        drawing.symbol(SYMBOLS[hinge.kind, hinge.position <= read_at], (x, y))
        font = Font(self.text - 0.5, INK if hinge.kind == "yield" else RED)
        if piece.role is Role.BEAM:
            above = x < self._on(piece, 0.5)[0] and hinge.kind == "yield"
            drawing.text(font, (x, y + (1 if above else -1) * (2.4 + font.size / 2)), str(hinge.number))
        elif hinge.along > 0.5:
            drawing.text(replace(font, anchor="start"), (x + 3, y), str(hinge.number))
        else:
            drawing.text(replace(font, anchor="end"), (x - 3.5, y), str(hinge.number))
