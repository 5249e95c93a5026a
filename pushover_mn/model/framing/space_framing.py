"""A layout as a framing: lines are divided where members meet, and a later row replaces an earlier one."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

import numpy as np

from ...errors import InputError, Message
from ...notes import Note, note
from ...numerics import grouped
from ..definition.building import Building
from ..definition.layout import Layout, PlacedBeam, PlacedColumn, PlacedLoad, PlacedWall, Support
from ..definition.plan_points import SNAP, PlanPoints
from ..structure.structure import END, SIDES, START, Joint
from .beam_ends import with_ends_placed
from .framing import BeamLine, ColumnLine, Framing, WallLine, is_parallel, linked, without_blank_joints
from .takedown import with_loads
from .wall_layout import mirrored, with_walls_decided

P = TypeVar("P", PlacedBeam, PlacedWall)


@dataclass(frozen=True, eq=False)
class _Piece(Generic[P]):
    """A row's line between two neighbouring places, from the lower coordinate to the higher."""

    row: P
    places: tuple[int, int]
    flipped: bool
    at_row_ends: tuple[bool, bool]  # whether each of its ends is an end of the whole row


def space_framing(building: Building) -> Framing:
    assert building.layout is not None
    framer = _Framer(building.layout, building.heights, divide_at_loads=not building.has_slabs)
    framing = framer.framing()
    if problems := _near_misses(framing):
        raise InputError(*problems)
    framing = without_blank_joints(with_ends_placed(framing), framer.beam_name)
    return with_loads(framing, building, framer.secondary, framer.loose_loads)


def unloaded_framing(building: Building) -> Framing:
    """The members alone, wherever they were put."""
    assert building.layout is not None
    return _Framer(building.layout, building.heights, divide_at_loads=False).framing()


_Placed = PlacedColumn | PlacedBeam | PlacedWall


class _Framer:
    def __init__(self, layout: Layout, heights: tuple[float, ...], *, divide_at_loads: bool) -> None:
        self.layout, self.places = layout, PlanPoints(layout.grid)
        self.levels = np.cumsum([0.0, *heights]).tolist()
        self.joints: list[Joint] = []
        self.numbers: dict[tuple[int, int], int] = {}  # by level and place
        self.notes: list[Note] = []
        placed: dict[tuple[int, int], PlacedColumn] = {}
        for row in layout.columns:
            key = row.storey, self.places.number(row.at)
            self._note_replacement(placed.get(key), row)
            placed[key] = row
        self.columns = {key: placed[key] for key in sorted(placed, key=self._order) if placed[key].mark}
        self.point_loads = [
            (row.storey, self.places.number(row.at)) for row in layout.loads if divide_at_loads and not row.to
        ]
        self.loose_loads: list[PlacedLoad] = []  # those that stand on no joint
        self._standing_wall_rows: set[str] = set()
        self.walls = self._wall_pieces()
        self.beams = self._beam_pieces()
        self.secondary = self._secondary_beams()

    def framing(self) -> Framing:
        columns = [self._column(row, place) for (_, place), row in self.columns.items()]
        beams = [self._beam(piece) for piece in self.beams]
        loads = self._joint_loads()
        walls = [self._wall(piece) for piece in self.walls]
        loads += [0.0] * (len(self.joints) - len(loads))
        self._note_replaced_rows()
        framing = with_walls_decided(Framing(self.joints, columns, beams, loads, walls, notes=self.notes))
        self._place_supports(framing)
        return framing

    def _joint_loads(self) -> list[float]:
        loads = [0.0] * len(self.joints)
        for (storey, place), column in self.columns.items():
            loads[self.numbers[storey + 1, place]] += column.load or 0.0
        for row in self.layout.loads:
            joint = None if row.to else self.numbers.get((row.storey + 1, self.places.number(row.at)))
            if joint is None:
                self.loose_loads.append(row)
            else:
                loads[joint] += row.force
        return loads

    def _order(self, key: tuple[int, int]) -> tuple[int, float, float]:
        storey, place = key
        return storey, self.places.points[place].y, self.places.points[place].x

    def _ends(self, row: PlacedBeam | PlacedWall) -> tuple[int, int]:
        start, end = self.places.number(row.start), self.places.number(row.end)
        if start == end:
            raise InputError("{source}, to: is the same place as from. Give two points, in mm.", source=row.source)
        return start, end

    def _divided(self, rows: Sequence[P], stops: list[int]) -> list[_Piece[P]]:
        """The pieces of one storey's rows, between these places. The last row on each stretch holds."""
        pieces: dict[tuple[int, int], _Piece[P]] = {}
        for row in rows:
            ends = self._ends(row)
            flipped = self.places.runs_backwards(*ends)
            low, high = ends[::-1] if flipped else ends
            for pair in itertools.pairwise(self.places.along(low, high, stops)):
                self._note_replacement(pieces[pair].row if pair in pieces else None, row)
                pieces[pair] = _Piece(row, pair, flipped, (pair[START] == low, pair[END] == high))
        kept = [piece for piece in pieces.values() if _places_something(piece.row)]
        return sorted(kept, key=lambda piece: [self._order((0, place)) for place in piece.places])

    def _wall_pieces(self) -> list[_Piece[PlacedWall]]:
        """The walls, each divided at its storey's columns, and at the ends of other walls."""
        pieces = []
        for storey, rows in _by_storey(self.layout.walls).items():
            columns = {place for s, place in self.columns if s == storey}
            stops = columns | {place for row in rows for place in self._ends(row)}
            divided = self._divided(rows, sorted(stops))
            self._standing_wall_rows.update(piece.row.source for piece in divided)
            pieces += self._rejoined(divided, columns)
        return pieces

    def _rejoined(self, pieces: list[_Piece[PlacedWall]], columns: set[int]) -> list[_Piece[PlacedWall]]:
        """The bays. One runs on past the end of a wall across it, and through rows of one solid mark."""

        def continues(piece: _Piece[PlacedWall], other: _Piece[PlacedWall]) -> bool:
            mark = piece.row.mark
            is_solid = mark is other.row.mark and mark is not None and not (mark.openings or mark.slits)
            headings = self.places.heading(*other.places), self.places.heading(*piece.places)
            return piece.row is other.row or (is_solid and is_parallel(*headings))

        starting = grouped((piece.places[START], piece) for piece in pieces if piece.places[START] not in columns)
        onward = {piece: other for piece in pieces for other in starting[piece.places[END]] if continues(piece, other)}
        return [replace(bay[0], places=(bay[0].places[START], bay[-1].places[END])) for bay in linked(pieces, onward)]

    def _beam_pieces(self) -> list[_Piece[PlacedBeam]]:
        """The beams, each divided at the columns and walls under and over it, at other beams, and at point loads."""
        pieces = []
        for storey, rows in _by_storey(self.layout.beams).items():
            lines, around = [self._ends(row) for row in rows], (storey, storey + 1)
            stops = {place for s, place in self.columns if s in around}
            stops.update(place for wall in self.walls if wall.row.storey in around for place in wall.places)
            stops.update(self.places.number(support.at) for support in self.layout.supports if storey < 0)
            stops.update(place for line in lines for place in line)
            stops.update(self.places.crossings(lines))
            stops.update(place for s, place in self.point_loads if s == storey)
            pieces += self._divided(rows, sorted(stops))
        return pieces

    def _secondary_beams(self) -> list[PlacedBeam]:
        """The pieces of the secondary rows that no later row replaces."""
        pieces = []
        for rows in _by_storey(self.layout.secondary).values():
            pieces += self._divided(rows, sorted({place for row in rows for place in self._ends(row)}))
        ends = ([self.places.points[place] for place in piece.places] for piece in pieces)
        return [replace(piece.row, start=start, end=end) for piece, (start, end) in zip(pieces, ends)]

    def _joint(self, level: int, place: int) -> int:
        if (level, place) not in self.numbers:
            self.numbers[level, place] = len(self.joints)
            below = self.columns.get((level - 1, place))
            at, name = self.places.points[place], self.places.name(place)
            self.joints.append(Joint(name, at, self.levels[level], level, tied=not (below and below.free)))
        return self.numbers[level, place]

    def _column(self, row: PlacedColumn, place: int) -> ColumnLine:
        assert row.mark is not None
        return ColumnLine(
            name=f"C{row.storey + 1}:{self.places.name(place)}",
            storey=row.storey,
            joints=(self._joint(row.storey, place), self._joint(row.storey + 1, place)),
            heading=math.radians(row.angle),
            pinned=row.pinned,
            source=row.source,
            mark=row.mark,
        )

    def _beam(self, piece: _Piece[PlacedBeam]) -> BeamLine:
        row = piece.row
        assert row.mark is not None
        pins = row.pinned[::-1] if piece.flipped else row.pinned
        start, end = (self._joint(row.storey + 1, place) for place in piece.places)
        return BeamLine(
            name=self._between("G", row.storey, start, end),
            storey=row.storey,
            joints=(start, end),
            heading=self.places.heading(*piece.places),
            pinned=(pins[START] and piece.at_row_ends[START], pins[END] and piece.at_row_ends[END]),
            source=row.source,
            mark=row.mark,
            flipped=piece.flipped,
            w=row.load or 0.0,
            lacks_load=row.load is None,
            level=row.level,
        )

    def _wall(self, piece: _Piece[PlacedWall]) -> WallLine:
        row = piece.row
        assert row.mark is not None
        left, right = piece.places
        length = math.dist(self.places.points[left], self.places.points[right])
        near, far = ((self._joint(row.storey, place), self._joint(row.storey + 1, place)) for place in (left, right))
        mark = row.mark.in_bay(length, self.joints[near[END]].z - self.joints[near[START]].z)
        return WallLine(
            name=self._between("W", row.storey, near[START], far[START]),
            storey=row.storey,
            joints=near,
            far_joints=far,
            heading=self.places.heading(left, right),
            source=row.source,
            mark=mirrored(mark, length) if piece.flipped else mark,
        )

    def _between(self, letter: str, storey: int, start: int, end: int) -> str:
        return f"{letter}{storey + 1}:{self.joints[start].name}~{self.joints[end].name}"

    def beam_name(self, beam: BeamLine) -> str:
        return self._between("G", beam.storey, *beam.joints)

    def _place_supports(self, framing: Framing) -> None:
        """Put a support under every column of the lowest storey, and each wall's end that no foundation beam passes."""
        given = {self.places.number(support.at): support for support in self.layout.supports}
        cleared = {self.places.number(at) for at in self.layout.unsupported}
        on_springs = any(support.kind == "spring" for support in given.values())
        for (level, place), k in self.numbers.items():
            if level == 0 and (place in given or framing.columns_at[k] or k in framing.wall_corners):
                support = given.pop(place, None)
                if support is None and place in cleared and any(not b.elastic for b, _ in framing.beams_at[k]):
                    continue
                if support is None and not framing.columns_at[k] and framing.is_passed_by_a_beam(k):
                    framing.notes.append(note("wall_on_foundation_beam", self.joints[k].name))
                    continue
                if support is None:
                    support = Support(self.joints[k].at, "pinned" if framing.beams_at[k] else "fixed")
                    key = "rigid_among_springs" if on_springs else "support_default"
                    framing.notes.append(note(key, self.joints[k].name, support.kind))
                self.joints[k] = replace(self.joints[k], support=support)
        framing.notes.extend(note("support_unused", self.places.name(place)) for place in given)

    def _note_replacement(self, earlier: _Placed | None, later: _Placed) -> None:
        if earlier and earlier.mark and later.mark and earlier.source != later.source:
            self.notes.append(note("row_replaces", later.source, earlier.source))

    def _note_replaced_rows(self) -> None:
        layout = self.layout
        used = {row.source for row in self.columns.values()} | {piece.row.source for piece in self.beams}
        used |= self._standing_wall_rows | {row.source for row in self.secondary}
        typed = [row.source for rows in (layout.columns, layout.lines, layout.secondary) for row in rows if row.mark]
        self.notes += [note("row_replaced", source) for source in dict.fromkeys(typed) if source not in used]


def _places_something(row: PlacedBeam | PlacedWall) -> bool:
    return row.mark is not None or (isinstance(row, PlacedBeam) and row.is_unlisted)


def _by_storey(rows: Sequence[P]) -> dict[int, list[P]]:
    return dict(sorted(grouped((row.storey, row) for row in rows).items()))


def _near_misses(framing: Framing) -> list[str]:
    """A problem for each beam that stops inside a column, off its centre. It would hang there as a cantilever."""
    problems: list[str] = []
    for beam in framing.beams:
        for side in SIDES:
            end = beam.joints[side]
            if framing.is_upright(end) or len(framing.beams_at[end]) > 1:
                continue
            tip = framing.joints[end]
            for column in framing.columns:
                centre = framing.joints[column.joints[END]]
                inside = SNAP < math.dist(centre.at, tip.at) <= min(column.mark.b, column.mark.D) / 2
                if inside and centre.level == tip.level and column.joints[END] not in beam.joints:
                    problems.append(
                        Message(
                            "{described} ends inside the column at {name}, but not at its centre. "
                            "Run it to the centre.",
                            described=beam.described(beam.mark.section.name),
                            name=centre.name,
                        )
                    )
    return problems
