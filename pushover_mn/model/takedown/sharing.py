"""From the weights on one floor to the loads on its girders and columns. N and mm."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from ...errors import Message
from ..definition.layout import Point
from ..definition.plan_points import SNAP
from .beam_grid import BeamGrid
from .patches import Patch, as_arrays
from .plan_lines import EQUALLY_NEAR, Index, PlanLine
from .polygons import Polygon, area, centroid, holds
from .secondary import FloorBeam, SecondaryBeams, SecondarySpan
from .tributary import Tributary
from .unit_weights import Load

_NEAR_MISS = 500.0  # mm: a free end this near a beam was meant to reach it
_SLICE = 250.0  # mm: a line load on a slab goes to its beams in pieces no longer than this
_STRIP = (0.1, 0.3, 0.5, 0.7, 0.9)  # from a load to the beam opposite, where the slab is looked for


class AreaLoad(NamedTuple):
    outline: Polygon
    load: Load  # for each mm²
    span: complex | None = None  # the direction of a one-way slab

    @property
    def whole(self) -> Load:
        return self.load * area(self.outline)

    @property
    def centre(self) -> complex:
        return centroid(self.outline)


class LineLoad(NamedTuple):
    """A load that lies evenly from one place to another, or at one."""

    start: Point
    end: Point
    whole: Load
    edge: int | None = None  # the one that it lies on, where that is known

    @property
    def centre(self) -> complex:
        return (complex(*self.start) + complex(*self.end)) / 2


@dataclass
class Carried:
    on_beams: dict[FloorBeam, list[Patch]] = field(default_factory=lambda: defaultdict(list))  # from each one's start
    on_props: dict[Point, Load] = field(default_factory=lambda: defaultdict(Load))
    secondary: list[SecondarySpan] = field(default_factory=list)
    unheld: list[SecondarySpan] = field(default_factory=list)  # their loads have gone to the nearest girder or prop
    slabs: list[Polygon] = field(default_factory=list)


class Floor:
    """``props`` are the tops of columns, and the supports. Floors of one plan may share ``known``, for speed."""

    def __init__(
        self, beams: Sequence[FloorBeam], props: Sequence[Point], known: dict[object, Tributary] | None = None
    ) -> None:
        self.beams, known = sorted(beams, key=lambda beam: beam.is_secondary), {} if known is None else known
        plan = tuple(beam.line for beam in self.beams), tuple(props)
        self.tributary = known[plan] = known.get(plan) or Tributary(BeamGrid(*plan))
        self.grid = self.tributary.grid
        self._props = {self.grid.places.number(at): at for at in props}
        self._prop_places, self._prop_index = set(props), Index(props, lambda at: at)

    def beam_of(self, edge: int) -> FloorBeam:
        return self.beams[self.grid.edges[edge].line]

    def gap(self, point: Point) -> float:
        """The distance to the nearest beam or prop."""
        return min(self.grid.index.gap(point), self._prop_index.gap(point))

    def carry(self, loads: Iterable[AreaLoad | LineLoad]) -> Carried:
        merged, on_edges = _merged(loads), defaultdict[int, list[Patch]](list)
        carried = Carried(slabs=[each.outline for each in merged if isinstance(each, AreaLoad)])
        for each in merged:
            if isinstance(each, LineLoad):
                self._line(each, on_edges, carried)
            elif shares := self.tributary.shares(each.outline, each.span).patches:
                for edge, (start, stop, first, last, _) in shares:
                    on_edges[edge].append(Patch(start, stop, first, last, each.load))
            else:
                at = Point(each.centre.real, each.centre.imag)
                self._line(LineLoad(at, at, each.whole), on_edges, carried)
        if self.beams and self.beams[-1].is_secondary:
            self._hand_over(on_edges, carried)
        for k, patches in on_edges.items():
            if not (beam := self.beam_of(k)).is_secondary:
                offset = self.grid.edges[k].offset
                carried.on_beams[beam] += [each.along(offset, True) for each in patches] if offset else patches
        return carried

    def faults(self, carried: Carried) -> Iterator[tuple[FloorBeam, str]]:
        """The secondary beams that cannot stand as they are placed, each with the reason and the remedy."""
        grid, lengths = self.grid, [0.0] * len(self.beams)
        for edge in grid.edges:
            lengths[edge.line] += edge.length
        for beam, length in zip(self.beams, lengths):
            if beam.is_secondary and length < beam.line.length - 2 * SNAP:
                yield (
                    beam,
                    (
                        "this secondary beam lies on a beam or a shear wall. Shorten it, or clear that one. "
                        "A wall that it only carries needs slits on three sides."
                    ),
                )
        for span in carried.secondary:
            if span in carried.unheld:
                yield span.beam, "nothing carries this secondary beam. Run it to a beam's or a column's centre."
                continue
            for at in (end for end in span.free_ends if len(grid.leaving[grid.places.number(end)]) == 1):
                if any(span.places.keys().isdisjoint(grid.edges[k].nodes) for k in grid.index.near(at, _NEAR_MISS)):
                    place = f"{at.x:.0f}/{at.y:.0f}"
                    yield (
                        span.beam,
                        Message(
                            "this secondary beam ends at {place}, just off a beam. Run it to its centre line.",
                            place=place,
                        ),
                    )

    def _hand_over(self, on_edges: dict[int, list[Patch]], carried: Carried) -> None:
        secondary = SecondaryBeams(self.grid, self.beams, on_edges)
        carried.secondary, carried.unheld = secondary.spans, secondary.unheld
        for node, load in secondary.on_nodes:
            if node in self._props:
                carried.on_props[self._props[node]] += load
                continue
            steps = [step for step in self.grid.leaving[node] if not self.beam_of(step.edge).is_secondary]
            for edge, forwards in steps:
                at = 0.0 if forwards else self.grid.edges[edge].length
                on_edges[edge].append(Patch(at, at, 1 / len(steps), 0.0, load))
        for span in secondary.unheld:
            shapes, loads = as_arrays(span.patches)
            props = self._prop_index.nearest(span.line.middle)
            for at_prop in props:
                carried.on_props[at_prop] += Load(*(shapes[:, 2:].sum(axis=1) @ loads / len(props)).tolist())

    def _line(self, load: LineLoad, on_edges: dict[int, list[Patch]], carried: Carried) -> None:
        """What lies on a beam bears on it. The rest, on a slab, bears on the nearest beam and the one opposite."""
        line = PlanLine(load.start, load.end)
        if load.edge is not None:
            origin = self.grid.lines[load.edge].start
            on_edges[load.edge].append(
                Patch.even(math.dist(origin, line.start), math.dist(origin, line.end), load.whole)
            )
            return
        if line.length <= SNAP:
            self._on_nearest(load, on_edges, carried)
            return
        covered = [(0.0, 0.0)]
        for edge, first, high in sorted(self._under(line), key=lambda each: each[1]):
            low = max(first, covered[-1][1])
            if high <= low:
                continue
            covered.append((low, high))
            ends = sorted(self.grid.lines[edge].along(line.at(x)) for x in (low, high))
            on_edges[edge].append(Patch.even(ends[0], ends[1], load.whole * ((high - low) / line.length)))
        covered.append((line.length, line.length))
        for (_, low), (high, _) in pairwise(covered):
            count = math.ceil((high - low) / _SLICE - 1e-3)
            for k in range(count):
                start, end = (line.at(low + (high - low) * step / count) for step in (k, k + 1))
                part = LineLoad(start, end, load.whole * ((high - low) / count / line.length))
                self._on_nearest(part, on_edges, carried)

    def _under(self, line: PlanLine) -> Iterator[tuple[int, float, float]]:
        """The edges that a line lies on, each with the stretch of the line that does."""
        for edge in self.grid.index.near(line, SNAP):
            ends = self.grid.lines[edge].ends
            low, high = sorted(min(max(line.along(end), 0.0), line.length) for end in ends)
            if high - low > SNAP and all(self.grid.lines[edge].beside(line.at(x)) <= SNAP for x in (low, high)):
                yield edge, low, high

    def _on_nearest(self, load: LineLoad, on_edges: dict[int, list[Patch]], carried: Carried) -> None:
        middle = Point(load.centre.real, load.centre.imag)
        if middle in self._prop_places:
            carried.on_props[middle] += load.whole
            return
        index = self.grid.index
        is_at_prop = self._prop_index.gap(middle) <= max(index.gap(middle) + EQUALLY_NEAR, SNAP)
        props = self._prop_index.nearest(middle) if is_at_prop else []
        for at in props:
            carried.on_props[at] += load.whole * (1 / len(props))
        edges = [] if props else index.nearest(middle)
        for edge in edges:
            line = self.grid.lines[edge]
            start, stop = sorted(min(max(line.along(end), 0.0), line.length) for end in (load.start, load.end))
            share, part = 0.0, load.whole * (1 / len(edges))
            if across := self._across(load.centre, complex(*line.at((start + stop) / 2)), carried.slabs):
                at, share = across
                self._on_nearest(LineLoad(at, at, part * share), on_edges, carried)
            on_edges[edge].append(Patch.even(start, stop, part * (1 - share)))

    def _across(self, at: complex, near: complex, slabs: list[Polygon]) -> tuple[Point, float] | None:
        """The far end of the strip of slab from ``near`` through a load, with its share. None for a cantilever."""
        if not slabs or (gap := abs(at - near)) <= SNAP:
            return None
        way = (at - near) / gap
        if (ahead := self.grid.distance_ahead(at, way)) == math.inf:
            return None
        places = (at + way * ahead * share for share in _STRIP)
        if not all(any(holds(slab, place) for slab in slabs) for place in places):
            return None
        far = at + way * ahead
        return Point(far.real, far.imag), gap / (gap + ahead)


def _merged(loads: Iterable[AreaLoad | LineLoad]) -> list[AreaLoad | LineLoad]:
    """The loads, with those that lie alike added up."""
    areas: dict[tuple[Polygon, complex | None], Load] = {}
    lines: dict[tuple[Point, Point, int | None], Load] = {}
    for each in loads:
        if isinstance(each, AreaLoad):
            area_key = each.outline, each.span
            areas[area_key] = areas[area_key] + each.load if area_key in areas else each.load
        else:
            key = each.start, each.end, each.edge
            lines[key] = lines[key] + each.whole if key in lines else each.whole
    return [
        *(AreaLoad(outline, load, span) for (outline, span), load in areas.items()),
        *(LineLoad(start, end, whole, edge) for (start, end, edge), whole in lines.items()),
    ]
