"""The plan of a storey: its columns and walls, the beams above them, and its centres of mass and rigidity."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pushover_mn.model.definition.layout import Point
from pushover_mn.model.structure.structure import Role
from pushover_mn.model.structure.wall_decision import Treatment
from pushover_mn.numerics import Array

from ..graphics.chart import Range, ticks
from ..graphics.drawing import (
    BLUE,
    FAINT,
    GREY,
    HALF_WIDTH,
    INK,
    ORANGE,
    PAGE_HEIGHT,
    PAGE_WIDTH,
    SLATE,
    WHITE,
    Drawing,
    Font,
    Marker,
    Pen,
    Symbol,
)
from ..graphics.labels import AT_FAULT, Ranks, dimensions, rank_colour, rank_font, size_to_fit
from ..rendering import Words
from .scene import ElevationLine, Piece, Scene

MARGIN, TITLE_ROOM = 34.0, 16.0  # points round the outermost members, and above them
LARGEST_BAY = 110.0  # points
SMALLEST_BAY, ROOMY_BAY = 46.0, 70.0  # for two plans side by side: in a tall building, and in a low one
HEADING_ROOM = 50.0  # points
WORTH_THE_ROOM = 0.75  # a plan takes the page's width only if half of it would shrink the plan below this
FEW_STOREYS = 6
ACROSS_HALF_A_PAGE = 4.5  # bays
TEXT = 7.0
MASS = Symbol(Marker.CIRCLE, Pen(INK, 1, WHITE), 3.4)
RIGIDITY = Symbol(Marker.PLUS, Pen(BLUE, 1.3), 4)
_HALO = Symbol(Marker.PLUS, Pen(WHITE, 3), 4.4)  # so that it shows on a column
WALL_PENS: dict[Treatment | None, Pen] = {
    Treatment.SHEAR: Pen(SLATE, 0.4, "#b4c7e0"),
    Treatment.ON_FRAME: Pen(GREY, 0.4, "#e1e4e8"),
    Treatment.WEIGHT: Pen(GREY, 0.5, "#f8f9fa", dashed=True),
    Treatment.LEFT_OUT: Pen(ORANGE, 0.6, "#fff6d6"),
}


class Centres(NamedTuple):
    mass: Point | None = None
    rigidity: Point | None = None


def wall_legend(words: Words) -> list[tuple[Symbol, str]]:
    return [(Symbol(Marker.SQUARE, pen, 4), words[f"treatment_{treatment}"]) for treatment, pen in WALL_PENS.items()]


def plan_legend(words: Words, walls: bool) -> Drawing:
    drawing = Drawing(PAGE_WIDTH, 14, words["legend"])
    entries = [(MASS, words["mass_centre"]), (RIGIDITY, words["rigidity_centre"])]
    drawing.legend(entries + (wall_legend(words) if walls else []), (0, 12), PAGE_WIDTH)
    return drawing


class Plans:
    """The plans of a scene, which share one scale. Small ones take half the page's width."""

    def __init__(self, scene: Scene, beyond: Sequence[tuple[float, float]] = ()) -> None:
        """``beyond`` are points to show that may lie outside the members."""
        self.points = np.vstack([scene.plan, *beyond])
        self.scene, self.low = scene, self.points.min(axis=0)
        self.extent = np.maximum(self.points.max(axis=0) - self.low, 1.0)
        bay = scene.typical_bay
        height = PAGE_HEIGHT / 2 if self.extent.max() < ACROSS_HALF_A_PAGE * bay else PAGE_HEIGHT - HEADING_ROOM
        half, whole = (self._scale_within(width, height) for width in (HALF_WIDTH, PAGE_WIDTH))
        least_bay = ROOMY_BAY if len(scene.structure.heights) <= FEW_STOREYS else SMALLEST_BAY
        side_by_side = half * bay >= least_bay or half >= WORTH_THE_ROOM * whole
        self.scale = min(half if side_by_side else whole, LARGEST_BAY / bay)
        self.width = max(math.floor(self.extent[0] * self.scale + 2 * MARGIN), HALF_WIDTH)
        self.text = size_to_fit("M" * 14, self.scale * bay, TEXT)
        self.height = math.ceil(self.extent[1] * self.scale + 2 * MARGIN + TITLE_ROOM)

    def _scale_within(self, width: float, height: float) -> float:
        room = np.array([width, height - TITLE_ROOM]) - 2 * MARGIN
        return float((room / self.extent).min())

    def placed(self, points: Array | Point) -> Array:
        return (np.asarray(points) - self.low) * self.scale + MARGIN

    def lay_out(self, drawing: Drawing, title: str) -> None:
        drawing.text(Font(9, anchor="start", bold=True), (2, self.height - 9), title)
        for line in self.scene.grid or self._coordinates():
            self._grid_line(drawing, line)
        if self.scene.to_scale:
            self._spans(drawing)

    def drawing(self, storey: int, title: str, ranks: Ranks, centres: Centres) -> Drawing:
        drawing = Drawing(self.width, self.height, title)
        self.lay_out(drawing, title)
        self.members(drawing, storey, lambda piece: "" if piece.member is None else ranks.get(piece.member, ""))
        for symbol, centre in ((_HALO, centres.rigidity), (MASS, centres.mass), (RIGIDITY, centres.rigidity)):
            if centre:
                inside = np.clip(self.placed(centre), 5, [self.width - 5, self.height - 5])
                drawing.symbol(symbol, inside.tolist())
        return drawing

    def members(self, drawing: Drawing, storey: int, rank_of: Callable[[Piece], str]) -> None:
        for role, draw in ((Role.WALL, self._wall), (Role.BEAM, self._beam), (Role.COLUMN, self._column)):
            for piece in self.scene.pieces:
                if piece.storey == storey and piece.role is role:
                    draw(drawing, piece, rank_of(piece))

    def _spans(self, drawing: Drawing) -> None:
        """The distances between the grid lines, among their names."""
        for axis in (0, 1):
            across = [line.origin[axis] for line in self.scene.grid if abs(line.along[axis]) < 0.5]
            reached = [at for at in across if -1 <= at - self.low[axis] <= self.extent[axis] + 1]
            stations = {at: MARGIN + (at - self.low[axis]) * self.scale for at in reached}
            dimensions(drawing, stations, MARGIN - 24, min(self.text, TEXT - 0.5), upright=bool(axis))

    def _coordinates(self) -> list[ElevationLine]:
        """Lines of round x and y in place of a grid, since members are then named by their coordinates."""
        ranges = [Range(low, low + extent) for low, extent in zip(self.low, self.extent)]
        along_x, along_y = (ticks(each, each.span * self.scale / ROOMY_BAY) for each in ranges)
        upright = [ElevationLine(f"{x:.0f}", Point(x, 0.0), math.pi / 2) for x in along_x]
        return upright + [ElevationLine(f"{y:.0f}", Point(0.0, y), 0.0) for y in along_y]

    def _grid_line(self, drawing: Drawing, line: ElevationLine) -> None:
        stations, reach = line.stations(self.points), 16 / self.scale
        offsets = line.offsets(self.scene.plan)
        if offsets.min() > reach or offsets.max() < -reach:
            return
        start, stop = (
            self.placed(line.origin + s * line.along) for s in (stations.min() - reach, stations.max() + reach)
        )
        drawing.line(Pen(FAINT, 0.6), [start.tolist(), stop.tolist()])
        name = line.name if self.scene.to_scale or line.count == 1 else f"{line.name} ×{line.count}"
        size = size_to_fit(name, 36, 7)
        upright = Font(size).width_of(name) > 16 and abs(line.along[0]) > 0.5
        drawing.text(Font(size, SLATE), (start - 8 * line.along).tolist(), name, 90 if upright else 0)

    def _ends(self, piece: Piece) -> tuple[Array, Array]:
        start, stop = self.placed(np.array([corner[:2] for corner in piece.corners[:2]]))
        return start, stop

    def _beam(self, drawing: Drawing, piece: Piece, rank: str) -> None:
        start, stop = self._ends(piece)
        drawing.line(
            Pen(rank_colour(rank), 1.6 if rank.endswith(("D", AT_FAULT)) else 0.9), [start.tolist(), stop.tolist()]
        )
        self.label_along(drawing, self._ends(piece), piece.mark, rank, -(2.5 + self.text / 2))

    def _wall(self, drawing: Drawing, piece: Piece, rank: str) -> None:
        start, stop = self._ends(piece)
        along = (stop - start) / np.linalg.norm(stop - start)
        across = max(piece.b * self.scale / 2, 2.2) * np.array([-along[1], along[0]])
        drawing.polygon(
            WALL_PENS[piece.treatment],
            np.array([start - across, stop - across, stop + across, start + across]).tolist(),
        )
        for opening in piece.openings:
            near, far = (start + self.scale * x * along for x in (opening.x, opening.x + opening.width))
            drawing.polygon(
                Pen(GREY, 0.3, WHITE), np.array([near - across, far - across, far + across, near + across]).tolist()
            )
        self.label_along(drawing, self._ends(piece), piece.mark, rank, -(3.5 + 1.5 * self.text))

    def label_along(self, drawing: Drawing, ends: Iterable[Array], mark: str, rank: str, offset: float) -> None:
        """A label beside its middle, to the lower left. The upper right is left to the columns' labels."""
        start, stop = ends
        dx, dy = stop - start
        angle = (math.atan2(dy, dx) + math.radians(89)) % math.pi - math.radians(89)
        across = np.array([-math.sin(angle), math.cos(angle)]) * (-1 if angle > math.pi / 4 else 1)
        label = f"{mark} {rank}".strip()
        font = rank_font(rank, size_to_fit(label, 0.9 * math.hypot(dx, dy), self.text))
        drawing.text(font, ((start + stop) / 2 + offset * across).tolist(), label, math.degrees(angle))

    def _column(self, drawing: Drawing, piece: Piece, rank: str) -> None:
        centre, _ = self._ends(piece)
        half_D, half_b = (max(side * self.scale / 2, 1.5) for side in (piece.D, piece.b))
        pen = Pen(rank_colour(rank), 0.3, rank_colour(rank))
        cos, sin = math.cos(piece.heading), math.sin(piece.heading)
        corners = (
            np.array([[1, 1], [-1, 1], [-1, -1], [1, -1]]) * [half_D, half_b] @ np.array([[cos, sin], [-sin, cos]])
        )
        if piece.round:
            drawing.circle(pen, centre.tolist(), half_D)
        else:
            drawing.polygon(pen, (centre + corners).tolist())
        label = f"{piece.mark} {rank}".strip()
        font = replace(rank_font(rank, size_to_fit(label, MARGIN - 3, self.text)), anchor="start")
        drawing.text(font, (centre[0] + 2.5, centre[1] + corners[:, 1].max() + 0.7 * font.size), label)
