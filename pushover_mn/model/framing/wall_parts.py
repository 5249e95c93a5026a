"""The wing, spandrel and hanging walls that a bay leaves round its openings, and what they miss of it. N and mm."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate

from ...notes import Note, note
from ...sections.wall import Opening, Wall, WallBars
from ...strength.walls.attached import AttachedWall
from ...strength.walls.openings import GREATEST_R0, envelope, reductions
from ..structure.structure import SIDES, START
from ..structure.wall_decision import Pier
from ..takedown.plan_lines import PlanLine
from .framing import BeamLine, ColumnLine, WallOnColumn
from .wall_bays import LEAST_PART, LEFT, RIGHT, Bay

_LEAST_MULLION = 300.0  # a strip that no column takes is a pier from this length on
_LEAST_PIER = 1000.0  # from this length on, one that is longer than its openings are high is a wall of its own
_LONGEST_PIER = 2000.0  # and from this length on, any is
_MOST_LOST = 0.25  # of the bay's clear area: wall that lies within the envelope of its openings


class Parts:
    """The parts of a bay, each from a member to the envelope of the openings [one source]."""

    def __init__(self, bay: Bay) -> None:
        self.bay, self.wall = bay, bay.line.mark
        # A wing wall that is typed by itself has an opening of no width at its free end.
        free_end = Opening(width=0.0, height=bay.height, x=bay.length if bay.columns[LEFT] else 0.0, z=0.0)
        self.openings = self.wall.openings or (free_end,)
        self.hole = hole = envelope(self.openings)
        self.wings = _real(hole.x - bay.left), _real(bay.right - hole.x - hole.width)
        self.strips = self._strips_beside(hole)  # the spandrel's height and the hanging wall's
        # The column at each edge, unless a slit cuts it off.
        self.joined = [None if edge in self.wall.slits else each for edge, each in zip(("left", "right"), bay.columns)]

    def on_columns(self) -> Iterator[tuple[ColumnLine, WallOnColumn]]:
        """The walls on each column. Its clear height is that of the opening nearest to it [ours]."""
        bay, wall = self.bay, self.wall
        for edge, (column, wing) in enumerate(zip(self.joined, self.wings)):
            if column:
                hole = self._nearest_opening(edge)
                spandrel, hanging = self._strips_beside(hole)
                on_column = WallOnColumn(
                    heading=bay.line.heading + edge * math.pi,
                    wing=_attached(wall, 1, wing, wall.vertical, wall.horizontal) if wing else None,
                    foot=hole.z if spandrel else None,
                    head=bay.height - hole.z - hole.height if hanging else None,
                )
                yield column, on_column

    def on_beams(self) -> Iterator[tuple[BeamLine, AttachedWall]]:
        wall = self.wall
        for side in self._uncut_sides():
            if strip := self.strips[side]:
                attached = _attached(wall, 1 if side == START else -1, strip, wall.horizontal, wall.vertical)
                yield from ((beam, replace(attached, bears=any(self.joined))) for beam in self.bay.beams[side])

    def beam_faces(self) -> Iterator[tuple[BeamLine, int, float]]:
        """A beam's end, and the length of the wing wall along it."""
        for side in self._uncut_sides():
            beams = self.bay.beams[side]
            for edge, beam in enumerate((beams[0], beams[-1])):
                if self.joined[edge]:
                    yield beam, edge, self.wings[edge]

    def notes(self) -> list[Note]:
        longest = max((stop - start for start, stop in self._pier_edges()), default=0.0)
        is_a_wall = longest >= min(max(self.hole.height, _LEAST_PIER), _LONGEST_PIER)
        found = {
            "wall_on_frame": True,
            "wall_mullion": bool(longest) and not is_a_wall,
            "wall_pier": is_a_wall,
            "wall_between_openings": not is_a_wall and self._lost_share() > _MOST_LOST,
            "wall_partly_slit": self._is_partly_slit(),
            "wall_nearly_solid": self._is_nearly_solid(),
        }
        return [note(key, self.bay.line.name) for key, holds in found.items() if holds]

    def _strips_beside(self, hole: Opening) -> tuple[float, float]:
        return _real(hole.z - self.bay.floor), _real(self.bay.soffit - hole.z - hole.height)

    def _uncut_sides(self) -> list[int]:
        slits = ("bottom", "top")
        return [side for side in SIDES if self.bay.beams[side] and slits[side] not in self.wall.slits]

    def _nearest_opening(self, edge: int) -> Opening:
        """The opening nearest to an edge, or the envelope of those that lie equally near."""
        gaps = [-(each.x + each.width) if edge == RIGHT else each.x for each in self.openings]
        return envelope([each for each, gap in zip(self.openings, gaps) if gap < min(gaps) + _LEAST_MULLION])

    def piers(self) -> tuple[Pier, ...]:
        bay, line = self.bay, PlanLine(self.bay.start, self.bay.end)
        return tuple(
            Pier(line.at((start + stop) / 2), bay.line.heading, (stop - start) * self.wall.t)
            for start, stop in self._pier_edges()
        )

    def _pier_edges(self) -> list[tuple[float, float]]:
        """The strips that join two floors: between two openings, or at an edge that no column takes."""
        if {"top", "bottom"} & set(self.wall.slits):
            return []
        bay, hole = self.bay, self.hole
        at_edges = zip(self.joined, [(bay.left, hole.x), (hole.x + hole.width, bay.right)])
        strips = [*self._between_openings(), *(strip for column, strip in at_edges if not column)]
        return [(start, stop) for start, stop in strips if stop - start >= _LEAST_MULLION]

    def _between_openings(self) -> list[tuple[float, float]]:
        openings = sorted(self.openings, key=lambda opening: opening.x)
        covered_to = accumulate((opening.x + opening.width for opening in openings), max)
        return [(before, after.x) for before, after in zip(covered_to, openings[1:]) if after.x > before]

    def _lost_share(self) -> float:
        """The share of the bay that lies within the envelope, and is neither an opening nor a pier."""
        bay, hole = self.bay, self.hole
        piers = sum(stop - start for start, stop in self._between_openings() if stop - start >= _LEAST_MULLION)
        lost = (hole.width - piers) * hole.height - sum(each.width * each.height for each in self.openings)
        return lost / max((bay.right - bay.left) * (bay.soffit - bay.floor), 1.0)

    def _joined_wings(self) -> list[float]:
        return [wing for column, wing in zip(self.joined, self.wings) if column and wing]

    def _is_partly_slit(self) -> bool:
        """Whether a slit cuts one end of a part. That is not modelled: a part has its full strength at both ends."""
        slits = set(self.wall.slits)
        cuts_a_wing = bool(self._joined_wings() and slits & {"top", "bottom"})
        has_strip = any(self.strips[side] for side in self._uncut_sides())
        return cuts_a_wing or (has_strip and any(self.joined) and bool(slits & {"left", "right"}))

    def _is_nearly_solid(self) -> bool:
        """Whether its openings would let it be a shear wall. As wing walls it could come out stronger than one."""
        bay = self.bay
        small = reductions(self.wall.openings, bay.length, bay.height).r0 <= GREATEST_R0
        return small and any(self.strips) and max(self._joined_wings(), default=0.0) >= _LEAST_PIER


def _real(length: float) -> float:
    return length if length >= LEAST_PART else 0.0


def _attached(wall: Wall, side: int, length: float, along: WallBars | None, across: WallBars | None) -> AttachedWall:
    def stress(bars: WallBars | None) -> float:
        return bars.area * bars.fy / (wall.t * bars.pitch) if bars else 0.0

    return AttachedWall(side, round(length, 3), wall.t, wall.Ec, wall.Fc, stress(along), stress(across))
