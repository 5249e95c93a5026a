"""The slabs of a layout as convex pieces, without their voids. N and mm."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...errors import InputError, Message
from ...notes import Note, note
from ...numerics import Array, Index
from ...sections.slab import FloorSlab
from ..definition.layout import PlacedSlab
from ..definition.plan_points import SNAP
from .polygons import Linear, Polygon, area, bounds_of, centroid, clipped, convex_parts, holds, sides_of, split
from .sharing import Floor
from .tributary import AT_A_FACE, Shares

_LEAST_BAY = 4e6  # mm²: a smaller one with no slab is taken for a shaft
_LONG_OVERHANG = 2000.0  # mm: Notification 594, 2(3) asks for a vertical earthquake on a longer one [recalled]
_LONGEST_OVERHANG = 5000.0  # mm: a slab that reaches further is taken to be mistyped


@dataclass(frozen=True, eq=False)
class SlabPiece:
    outline: Polygon
    mark: FloorSlab
    span: complex | None  # the direction of a one-way slab
    source: str
    is_roof: bool = False  # no slab lies over it

    @cached_property
    def area(self) -> float:
        return area(self.outline)

    @cached_property
    def bounds(self) -> list[Linear]:
        return bounds_of(self.outline)

    @cached_property
    def box(self) -> tuple[float, float, float, float]:
        xs, ys = [corner.real for corner in self.outline], [corner.imag for corner in self.outline]
        return min(xs), min(ys), max(xs), max(ys)

    def may_meet(self, other: "SlabPiece", gap: float = 0.0) -> bool:
        a, b = self.box, other.box
        return max(a[0] - b[2], b[0] - a[2], a[1] - b[3], b[1] - a[3]) < gap


class Panel(NamedTuple):
    """A slab's clear spans, as seen from one of the beams that carry it."""

    mark: FloorSlab
    lx: float  # away from that beam
    ly: float  # along it; endless for a one-way slab
    is_cantilever: bool


def panels_of(shares: dict[SlabPiece, Shares], floor: Floor) -> Iterator[Panel]:
    """Between beams, lx is twice the depth that one carries. The others are taken to be as wide as that one [ours]."""
    for piece, each in shares.items():
        for side, depth, is_free in each.reaches:
            beams = (floor.beam_of(step.edge).mark for step in side.steps)
            b = min(beam.section.b if beam else 0.0 for beam in beams)
            lx = (depth - b / 2) * (1 if is_free else 2)
            if lx > 0:
                yield Panel(
                    piece.mark, lx, math.inf if piece.span else max(abs(side.end - side.start) - b, lx), is_free
                )


def slabs_by_level(rows: Sequence[PlacedSlab], levels: int, notes: list[Note]) -> list[list[SlabPiece]]:
    """The pieces on each level, from the base. A row without a mark cuts a void in the rows before it."""
    floors: list[list[SlabPiece]] = [[] for _ in range(levels)]
    problems, clears = [], dict[str, bool]()
    for row in rows:
        pieces = floors[row.storey + 1]
        for part in convex_parts(tuple(complex(*corner) for corner in row.corners)):
            if row.mark is None:
                cuts = [(piece, *split(piece.outline, bounds_of(part))) for piece in pieces]
                clears[row.source] = clears.get(row.source, False) or any(taken for _, taken, _ in cuts)
                pieces[:] = [replace(piece, outline=outline) for piece, _, rest in cuts for outline in rest]
                continue
            new = SlabPiece(part, row.mark, row.span, row.source)
            problems += [
                Message(
                    "{source}: this slab overlaps that of {other} on the floor above storey {storey}. "
                    "Make one smaller, or put a slab row with the mark none between them to clear the place.",
                    source=row.source,
                    other=other.source,
                    storey=row.storey + 1,
                )
                for other in pieces
                if new.may_meet(other) and other.source != row.source and _overlap(new, other)
            ][:1]
            pieces.append(new)
    if problems:
        raise InputError(
            *{(problem.values["source"], problem.values["other"]): problem for problem in reversed(problems)}.values()
        )
    notes += [note("clears_nothing", source) for source, found in clears.items() if not found]
    roofs: list[SlabPiece] = []
    for pieces in reversed(floors):
        pieces[:] = [each for piece in pieces for each in _under_and_clear(piece, roofs)]
        roofs += [piece for piece in pieces if piece.is_roof]
    return floors


def _overlap(one: SlabPiece, other: SlabPiece) -> bool:
    """Whether they share more than rounded coordinates would."""
    shared = clipped(one.outline, other.bounds)
    return area(shared) > SNAP * sum(abs(b - a) for a, b in sides_of(shared)) / 2


def _under_and_clear(piece: SlabPiece, roofs: list[SlabPiece]) -> list[SlabPiece]:
    """The piece, divided where only a part of it lies under the roofs above."""
    under, clear = [], [piece.outline]
    for roof in filter(piece.may_meet, roofs):
        cuts = [split(outline, roof.bounds) for outline in clear]
        under += [taken for taken, _ in cuts if taken]
        clear = [outline for _, rest in cuts for outline in rest]
    if not clear:
        return [piece]
    return [replace(piece, outline=outline, is_roof=outline in clear) for outline in under + clear]


def pieces_at(pieces: Sequence[SlabPiece], points: Iterable[complex]) -> Index:
    """The number of the piece that holds each point, or −1."""
    places = np.array(list(points), dtype=complex)
    found = np.full(len(places), -1)
    for k, piece in enumerate(pieces):
        a, b = np.array(piece.bounds).T
        found[(np.outer(places, a).real + b.real > -1e-3).all(axis=1)] = k
    return found


def thickness_at(pieces: Sequence[SlabPiece], points: Iterable[complex]) -> Array:
    return np.array([*(piece.mark.t for piece in pieces), 0.0])[pieces_at(pieces, points)]


def uncarried(shares: dict[SlabPiece, Shares]) -> list[SlabPiece]:
    """The pieces that reach no beam, even through other slabs; and those that hang out too far."""
    held = [piece for piece, each in shares.items() if each.is_at_a_beam]
    loose = [piece for piece, each in shares.items() if not each.is_at_a_beam]
    for piece in held if loose else []:
        widened = bounds_of(piece.outline, SNAP)
        held += [each for each in loose if clipped(each.outline, widened)]
        loose = [each for each in loose if each not in held]
    return loose + [piece for piece, each in shares.items() if each.overhang > _LONGEST_OVERHANG]


def joined_groups(pieces: Sequence[SlabPiece]) -> list[list[SlabPiece]]:
    """The pieces in groups that touch, or that no more than a beam's width parts."""
    groups, left = [], list(pieces)
    while left:
        groups.append(group := [left.pop()])
        for piece in group:
            widened = bounds_of(piece.outline, 2 * AT_A_FACE) if left else []
            met = [each for each in left if piece.may_meet(each, 2 * AT_A_FACE) and clipped(each.outline, widened)]
            group += met
            left = [each for each in left if each not in met]
    return groups


def with_bare_bays_noted(
    notes: list[Note], bays: Sequence[Polygon], pieces: Sequence[SlabPiece], voids: Sequence[PlacedSlab], level: int
) -> list[Note]:
    """The notes, with one on each bay that has no slab at its centre. A void's row there says that it is meant."""
    centres = [centroid(bay) for bay in bays if area(bay) > _LEAST_BAY]
    for at in (at for at, piece in zip(centres, pieces_at(pieces, centres)) if piece < 0):
        unused = [note("clears_nothing", row.source) for row in voids if _covers(row, at)]
        notes = [each for each in notes if each not in unused]
        notes += [] if unused else [note("bay_without_slab", f"{at.real:.0f}/{at.imag:.0f}", level)]
    return notes


def _covers(row: PlacedSlab, at: complex) -> bool:
    parts = convex_parts(tuple(complex(*corner) for corner in row.corners))
    return any(holds(part, at) for part in parts)


def overhang_notes(shares: dict[SlabPiece, Shares]) -> Iterator[Note]:
    for piece, each in shares.items():
        if each.overhang > _LONG_OVERHANG + SNAP:
            yield note("slab_overhangs", piece.source)
        elif each.overhang > AT_A_FACE:
            yield note("cantilever_slab", piece.source)
