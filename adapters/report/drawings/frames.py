"""Elevations with room for figures on every member: marks (略軸組図), forces (応力図) and ratios (断面検定比図)."""

import itertools
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from pushover_mn.model.structure.beam_moments import BeamMoments
from pushover_mn.model.structure.structure import END, START, Role, Structure, X
from pushover_mn.model.structure.wall_decision import Treatment
from pushover_mn.model.takedown.unit_weights import KINDS
from pushover_mn.numerics import Array
from pushover_mn.route3b.checks.forces.combinations import Case

from ..graphics.drawing import GREEN, HALF_WIDTH, INK, PAGE_WIDTH, SLATE, Drawing, Font, Pen
from ..graphics.labels import dimensions, rank_font
from ..rendering import Words
from .elevations import ABOVE, BELOW, LEFT, PIN, SYMBOLS, TEXT, Elevation
from .hinges import Hinge
from .plans import wall_legend
from .scene import ON_A_LINE, ElevationLine, Piece, Scene

Label = tuple[str, str]  # words, and their colour

BAY, WIDEST_BAY, STOREY = 74.0, 150.0, 50.0  # points: what the figures of one member need
RIGHT, FOOT = 40.0, 12.0  # points, for the last column's figures and for the reactions
MOST_BAYS, MOST_STOREYS = int((PAGE_WIDTH - LEFT - RIGHT) / BAY), 12
_WIDTHS = (PAGE_WIDTH // 3, HALF_WIDTH, PAGE_WIDTH)
FIGURES = Font(6.0)
ROW = 6.8  # points from one line of figures to the next
LARGEST_MOMENT = 12.0  # points
_MOMENT = Pen("#9cc0f5", 0.6)
_ALONG = np.linspace(0, 1, 13)


class FrameForces:
    """A load case's forces in kN and kN·m, with the moments along each beam."""

    def __init__(self, structure: Structure, case: Case, reactions: Mapping[int, float]) -> None:
        """``reactions`` are by joint, in N."""
        everyone, length = np.arange(len(structure.members)), structure.arrays.length[:, X, None]
        ends = structure.forces(case.basic, gravity=0.0)
        uneven = structure.uneven.under(np.broadcast_to(case.uneven, (len(everyone), KINDS)), everyone)
        beams = BeamMoments(ends.M[:, X, START, None], ends.M[:, X, END, None], case.w[:, None], length, uneven)
        self.N, self.M, self.Q = ends.N / 1e3, ends.M / 1e6, ends.Q[:, :, START] / 1e3
        self.beam_M, self.beam_Q = beams.M(length * _ALONG) / 1e6, beams.Q(length * np.array([0.0, 1.0])) / 1e3
        self.reactions = {joint: force / 1e3 for joint, force in reactions.items()}


def _figure(value: float) -> str:
    return str(round(value)).replace("-", "−")


class Frame(Elevation):
    """A part of a line's elevation that fits a page. It is not to scale: a short bay is as wide as its figures need."""

    def __init__(self, scene: Scene, line: ElevationLine, stations: Array, storeys: range, part: str) -> None:
        self.scene, self.line, self.part, self.text = scene, line, part, TEXT
        self.stations, self.start, self.stop = stations, float(stations[0]), float(stations[-1])
        self.lowest_storey, self.levels = storeys.start, scene.levels[storeys.start : storeys.stop + 1]
        bays = len(stations) - 1
        self.width = next(width for width in _WIDTHS if LEFT + BAY * bays + RIGHT <= width)
        self.xs = LEFT + np.linspace(0, min(self.width - LEFT - RIGHT, WIDEST_BAY * bays), len(stations))
        self.ys = BELOW + FOOT + STOREY * np.arange(len(self.levels))
        self.right, self.height = float(self.xs[-1]), float(self.ys[-1]) + ABOVE
        self.pieces = [each for each in scene.elevations[line] if max(each.storey, 0) in storeys and self._holds(each)]
        self._places = {piece: self._placed(piece) for piece in self.pieces}

    def _holds(self, piece: Piece) -> bool:
        low, high = _reach(self.line, piece)
        margin = ON_A_LINE if piece.role is Role.COLUMN else -min(ON_A_LINE, (high - low) / 2)
        return high >= self.start - margin and low <= self.stop + margin

    def _x(self, station: float) -> float:
        nearest = int(np.abs(self.stations - station).argmin())
        at_it = abs(self.stations[nearest] - station) <= ON_A_LINE
        return float(self.xs[nearest] if at_it else np.interp(station, self.stations, self.xs))

    def _y(self, z: float) -> float:
        return float(np.interp(z, self.levels, self.ys))

    def _titled(self, title: str) -> Drawing:
        name = self.line.name if self.line.count == 1 else f"{self.line.name} ×{self.line.count}"
        drawing = self.bare(f"{name}{self.part}  {title}".strip())
        if not self.scene.structure.in_space:  # it has no grid to take the spans from
            dimensions(drawing, dict(zip(self.stations, self.xs)), BELOW - 16, FIGURES.size, upright=False)
        return drawing

    def labelled(self, title: str, labels_of: Callable[[Piece], Sequence[Label]]) -> Drawing:
        """Up to two labels for each member: about a beam, beside a column, and to the lower right of a wall."""
        drawing = self._titled(title)
        for piece in self.pieces:
            x, y = self._on(piece, 0.5)
            for row, (words, colour) in enumerate(labels_of(piece)):
                font = Font(TEXT, colour)
                if piece.role is Role.BEAM:
                    drawing.text(font, (x, y + 5 - 10 * row), words)
                elif piece.role is Role.COLUMN:
                    drawing.text(replace(font, anchor="start"), (x + 3, y + 12 - 8 * row), words)
                else:
                    right = max(x for x, _ in self._places[piece])
                    drawing.text(replace(font, anchor="end"), (right - 4, y - 5 - 8 * row), words)
        return drawing

    def forces(self, title: str, forces: FrameForces) -> Drawing:
        drawing, members = self._titled(title), self.scene.structure.members
        supports: dict[int, float] = {}
        bent = [each.member for each in self.pieces if each.member is not None and each.role is not Role.WALL]
        peaks = [
            np.abs(forces.beam_M[k] if members[k].role is Role.BEAM else self._in_plane(k, forces.M)).max()
            for k in bent
        ]
        scale = LARGEST_MOMENT / max([1.0, *peaks])
        for piece in self.pieces:
            if piece.member is not None and not members[piece.member].elastic:
                (self._beam if piece.role is Role.BEAM else self._upright)(drawing, piece, piece.member, forces, scale)
            if piece.member is not None and piece.storey <= 0:
                member, places = members[piece.member], self._places[piece]
                ends = (
                    member.joints if piece.role is Role.BEAM else (member.joints[START], *(member.far_joints or ())[:1])
                )
                supports |= {joint: x for joint, (x, _) in zip(ends, places) if joint in forces.reactions}
        for joint, x in supports.items():
            drawing.text(replace(FIGURES, colour=GREEN), (x, BELOW - 4), f"R {_figure(forces.reactions[joint])}")
        return drawing

    def _in_plane(self, member: int, forces: Array) -> Array:
        """The part in this elevation of a column's or a wall's forces, which are by member and plane."""
        structure = self.scene.structure
        cosines = structure.arrays.axes[member] @ self.line.along if structure.in_space else np.array([1.0, 0.0])
        return np.asarray(cosines @ forces[member])

    def _beam(self, drawing: Drawing, piece: Piece, member: int, forces: FrameForces, scale: float) -> None:
        """The moments above it and the shears below it."""
        M, Q, places = forces.beam_M[member], forces.beam_Q[member], self._places[piece]
        curve = [self._on(piece, share) for share in _ALONG]
        drawing.line(_MOMENT, [places[0], *((x, y - scale * m) for (x, y), m in zip(curve, M)), places[-1]])
        x, y = self._on(piece, 0.5)
        drawing.text(FIGURES, (x, y + 5.5), _figure(M[len(M) // 2]))
        for side in (0, -1):
            end, y = places[side]
            font, at = (
                (replace(FIGURES, anchor="start"), end + 4) if end < x else (replace(FIGURES, anchor="end"), end - 4)
            )
            drawing.text(font, (at, y + 5.5), _figure(M[side]))
            drawing.text(replace(font, colour=SLATE), (at, y - 5.5), f"({_figure(abs(Q[side]))})")

    def _upright(self, drawing: Drawing, piece: Piece, member: int, forces: FrameForces, scale: float) -> None:
        """From the top down: the head's moment, the shear, the axial force and the foot's moment."""
        x, y = self._on(piece, 0.5)
        (foot, head), Q = self._in_plane(member, forces.M), float(self._in_plane(member, forces.Q))
        font, at = replace(FIGURES, anchor="start"), x + 4
        if piece.role is Role.WALL:
            font, at = replace(FIGURES, anchor="end"), max(x for x, _ in self._places[piece]) - 4
        else:
            (x0, y0), (x1, y1) = self._places[piece]
            drawing.line(_MOMENT, [(x0, y0), (x0 - scale * foot, y0), (x1 - scale * head, y1), (x1, y1)])
        rows = (_figure(head), f"({_figure(abs(Q))})", f"N {_figure(forces.N[member])}", _figure(foot))
        for row, (words, colour) in enumerate(zip(rows, (INK, SLATE, GREEN, INK))):
            drawing.text(replace(font, colour=colour), (at, y + ROW * (1.5 - row)), words)

    def add_hinges(self, drawing: Drawing, hinges: Mapping[int, list[Hinge]], until: float, read_at: float) -> None:
        for piece in self.pieces:
            for hinge in hinges.get(piece.member, []) if piece.member is not None else []:
                if hinge.position <= until:
                    drawing.symbol(SYMBOLS[hinge.kind, hinge.position <= read_at], self._place_of(piece, hinge))

    def add_ranks(self, drawing: Drawing, ranks: Mapping[int, str]) -> None:
        for piece in self.pieces:
            if rank := ranks.get(piece.member, "") if piece.member is not None else "":
                (x, y), font = self._on(piece, 0.5), rank_font(rank, FIGURES.size)
                if piece.role is Role.COLUMN:
                    drawing.text(replace(font, anchor="start"), (x + 25, y + ROW / 2), rank)
                else:
                    drawing.text(font, (x, y - 5.5 if piece.role is Role.BEAM else y - 1.5 * ROW), rank)


def frame_legend(words: Words, walls: bool) -> Drawing:
    drawing = Drawing(PAGE_WIDTH, 0, words["legend"])
    drawing.legend([(PIN, words["pin"]), *(wall_legend(words) if walls else [])], (0, 0), PAGE_WIDTH)
    return drawing


def _reach(line: ElevationLine, piece: Piece) -> tuple[float, float]:
    stations = line.stations(np.array([corner[:2] for corner in piece.corners]))
    return float(stations.min()), float(stations.max())


def _stretches(line: ElevationLine, pieces: Sequence[Piece]) -> Iterator[Array]:
    """The stations of each page's width. It ends where no member runs past, if there is such a place."""
    reaches, stations = [_reach(line, piece) for piece in pieces], list[float]()
    for station in sorted(itertools.chain(*reaches)):
        if not stations or station - stations[-1] > ON_A_LINE:
            stations.append(station)
    while (bays := len(stations) - 1) > MOST_BAYS:
        even = int(np.ceil(bays / np.ceil(bays / MOST_BAYS)))
        clear = (k for k in range(even, 0, -1) if not any(a < stations[k] < b - ON_A_LINE for a, b in reaches))
        cut = next(clear, even)
        yield np.array(stations[: cut + 1])
        stations = stations[cut:]
    yield np.array(stations)


def frames_of(scene: Scene, every_wall: bool = True) -> list[Frame]:
    """Without ``every_wall``, those that are only a weight are not drawn, since they would hide the figures."""
    if not every_wall:
        kept = {
            line: [each for each in on_it if each.treatment is not Treatment.WEIGHT]
            for line, on_it in scene.elevations.items()
        }
        scene = replace(scene, elevations={line: pieces for line, pieces in kept.items() if pieces})
    frames = []
    for line, pieces in scene.elevations.items():
        count = max(max(piece.storey for piece in pieces), 0) + 1
        tiers = [range(each[0], each[-1] + 1) for each in np.array_split(range(count), -(-count // MOST_STOREYS))]
        parts = list(itertools.product(tiers, _stretches(line, pieces)))
        for number, (storeys, stations) in enumerate(parts, 1):
            frames.append(Frame(scene, line, stations, storeys, f" ({number}/{len(parts)})" * (len(parts) > 1)))
    return [frame for frame in frames if frame.pieces]
