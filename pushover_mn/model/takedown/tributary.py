"""Which beam carries each part of a slab. Lengths are in mm.

Each part bears on its nearest beam, which in a rectangular bay gives the triangles and trapezia of the 45° lines. A
one-way slab bears on the nearest beam along its span. Round an outer corner, the slab bears on the corner itself.
"""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from .beam_grid import STRAIGHT, BeamGrid, Side
from .patches import Patch
from .polygons import (
    LEAST_AREA,
    Linear,
    Polygon,
    area,
    bounds_of,
    centroid,
    clipped,
    convex_parts,
    cross,
    leftward,
    less,
    sides_of,
    split,
    value,
    without,
)
from .unit_weights import Load

AT_A_FACE = 500.0  # a slab that is typed to a beam's face still rests on it
_SLIVER = 1e-4  # of a slab: so little outside its bays comes of rounded coordinates
_SECTOR = math.pi / 4  # the widest in which the distance to a corner is taken as linear
_LONGEST_ONE_WAY = 5000.0  # from a beam, outside the convex bays; what is further goes to the nearest
_NO_LOAD = Load()


@dataclass(frozen=True, eq=False)
class _Claim:
    """A side's claim on the slab within ``bounds``, which holds where its ``distance`` is the least."""

    side: Side
    distance: Linear
    towards: complex  # the direction from the side into the slab
    bounds: list[Linear] = field(default_factory=list)
    on_corner: bool = False  # all of it bears on the side's end


class Reach(NamedTuple):
    """How far from a side's centre line the slab that it carries reaches."""

    side: Side
    depth: float
    is_free: bool  # no beam lies beyond


@dataclass
class Shares:
    """A slab's area as it bears on the edges. The patches' loads are blank, and their forces are areas."""

    patches: list[tuple[int, Patch]] = field(default_factory=list)
    gap: float = math.inf  # from the slab to the nearest beam
    overhang: float = 0.0  # the furthest that it reaches with no beam beyond
    reaches: list[Reach] = field(default_factory=list)

    @property
    def is_at_a_beam(self) -> bool:
        return self.gap <= AT_A_FACE


class Tributary:
    def __init__(self, grid: BeamGrid) -> None:
        self.grid, self._rings = grid, list(grid.rings())
        self._known: dict[tuple[Polygon, complex | None], Shares] = {}
        outlines = [tuple(side.start for side in ring) for ring in self._rings]
        self._closed = [outline for outline in outlines if area(outline) > LEAST_AREA]
        islands = [outline[0] for outline in outlines if area(outline) <= LEAST_AREA]
        self._bays: list[tuple[list[Side], list[Linear]]] = []  # the convex ones with nothing inside
        self._others: list[list[Side]] = []
        for ring, outline in zip(self._rings, outlines):
            bounds = bounds_of(outline)
            is_convex = all(cross(ring[k - 1].unit, side.unit) > 0 for k, side in enumerate(ring))
            if is_convex and not any(all(value(each, island) > 1 for each in bounds) for island in islands):
                self._bays.append((ring, bounds))
            else:
                self._others.append(ring)

    @cached_property
    def enclosed(self) -> list[Polygon]:
        """The floor that the beams enclose, in convex pieces."""
        pieces = [tuple(side.start for side in ring) for ring, _ in self._bays]
        for outline in sorted(set(self._closed) - set(pieces), key=lambda each: (area(each), each[0].real)):
            holes = [bounds_of(each) for each in pieces]
            pieces += [piece for part in convex_parts(outline) for piece in without(part, holes)]
        return pieces

    @cached_property
    def enclosed_area(self) -> float:
        return sum(map(area, self.enclosed))

    def shares(self, slab: Polygon, span: complex | None) -> Shares:
        """``span`` is the direction of a one-way slab."""
        if (slab, span) not in self._known:
            self._known[slab, span] = self._shares(slab, span)
        return self._known[slab, span]

    def _shares(self, slab: Polygon, span: complex | None) -> Shares:
        whole, found, owned = area(slab), Shares(), list[tuple[Polygon, _Claim]]()
        met = [(ring, bounds, part) for ring, bounds in self._bays if (part := clipped(slab, bounds))]
        for ring, _, part in met:
            claims = [claim for side in ring if (claim := _claim_of(side, span))]
            for claim in claims:
                nearest = [less(other.distance, claim.distance) for other in claims if other is not claim]
                owned.append((clipped(part, nearest), claim))
        free: dict[Polygon, float] = {}
        if whole - sum(area(part) for *_, part in met) > _SLIVER * whole:
            outside = self._outside_bays(without(slab, [bounds for _, bounds, _ in met]), span)
            free = {piece: self._overhang(piece, claim) for piece, claim in outside}
            found.overhang = max(free.values(), default=0.0)
            owned += outside
        owned = [(piece, claim) for piece, claim in owned if area(piece) >= LEAST_AREA]
        shared = sum(area(piece) for piece, _ in owned)
        for piece, claim in owned:
            distances = [value(claim.distance, corner) for corner in piece]
            found.gap = min(found.gap, *distances)
            if not claim.on_corner:
                found.reaches.append(Reach(claim.side, max(distances), bool(free.get(piece))))
            for patch in _projected(piece, claim, whole / shared):
                found.patches += self._on_edges(patch, claim.side)
        return found

    def _outside_bays(self, pieces: list[Polygon], span: complex | None) -> list[tuple[Polygon, _Claim]]:
        """The parts of a slab in no plain bay, each with its claim. What a one-way span leaves goes to the nearest."""
        found = []
        for way in dict.fromkeys((span, None)):
            owners: list[tuple[Polygon, _Claim | None]] = [(piece, None) for piece in pieces]
            for claim in self._claims(way):
                before, owners = owners, []
                for piece, owner in before:
                    nearer = [less(owner.distance, claim.distance)] if owner else []
                    taken, rest = split(piece, nearer + claim.bounds)
                    owners += [(each, owner) for each in rest] + ([(taken, claim)] if taken else [])
            found += [(piece, owner) for piece, owner in owners if owner]
            pieces = [piece for piece, owner in owners if not owner]
        return found

    def _claims(self, span: complex | None) -> Iterator[_Claim]:
        """The strip in front of each side that bounds no plain bay, and the sectors round each outer corner."""
        for ring in self._others:
            for side in ring:
                if claim := _claim_of(side, span):
                    strip = [leftward(side.start, -claim.towards), leftward(side.end, claim.towards)]
                    reach = [less((0j, _LONGEST_ONE_WAY), claim.distance)] if span else []
                    yield _Claim(side, claim.distance, claim.towards, [claim.distance, *strip, *reach])
        for ring in self._others:
            for side, following in zip(ring, [*ring[1:], ring[0]]):
                yield from [] if span else _round_a_corner(side, following)

    def _overhang(self, piece: Polygon, claim: _Claim) -> float:
        if self.grid.distance_ahead(centroid(piece), claim.towards) < math.inf or claim.on_corner:
            return 0.0
        return max(value(claim.distance, corner) for corner in piece)

    def _on_edges(self, patch: Patch, side: Side) -> Iterator[tuple[int, Patch]]:
        offset = 0.0
        for step in side.steps:
            length = self.grid.edges[step.edge].length
            low = -math.inf if step is side.steps[0] else offset
            if part := patch.between(low, math.inf if step is side.steps[-1] else offset + length):
                yield step.edge, part.along(-offset, True) if step.forwards else part.along(offset + length, False)
            offset += length


def _claim_of(side: Side, span: complex | None) -> _Claim | None:
    """None for a side that lies along a one-way span."""
    sine = cross(side.unit, span) if span else 1.0
    if abs(sine) < 1e-6:
        return None
    a, b = leftward(side.start, side.unit)
    return _Claim(side, (a / abs(sine), b / abs(sine)), math.copysign(1, sine) * span if span else 1j * side.unit)


def _round_a_corner(side: Side, following: Side) -> Iterator[_Claim]:
    """The sectors that the strips of two sides leave between them, where the second turns to the right."""
    turn = -cmath.phase(following.unit / side.unit) % math.tau
    if turn > math.pi + STRAIGHT:
        return
    count = math.ceil(turn / _SECTOR - STRAIGHT)
    half = cmath.rect(1, -turn / max(count, 1) / 2)
    for k in range(count):
        middle = 1j * side.unit * half ** (2 * k + 1)
        a, b = leftward(side.end, -1j * middle)
        bounds = [leftward(side.end, -middle / half), leftward(side.end, middle * half)]
        yield _Claim(side, (a / half.real, b / half.real), middle, bounds, on_corner=True)


def _projected(piece: Polygon, claim: _Claim, factor: float) -> Iterator[Patch]:
    """The area as loads along the side: what lies under the piece's far edges, less what lies under its near ones."""
    side = claim.side
    if claim.on_corner:
        length = abs(side.end - side.start)
        yield Patch(length, length, factor * area(piece), 0.0, _NO_LOAD)
        return
    slant = claim.towards / side.unit
    local = [(corner - side.start) / side.unit for corner in piece]
    for a, b in sides_of(tuple(z - z.imag * slant.real / slant.imag for z in local)):
        width = factor * (a.real - b.real) / 2
        if abs(width) * (a.imag + b.imag) > 1e-3:
            low, high = (b, a) if width > 0 else (a, b)
            yield Patch(low.real, high.real, width * low.imag, width * high.imag, _NO_LOAD)
