"""The weight of each slab, beam, column and wall, with what two of them share counted once. N and mm.

A slab is whole. A column lacks the slab at its head. A beam runs between the faces of the columns or stronger beams
that it meets, and lacks the slab on it. A wall fills the space that those leave.
"""

import cmath
import itertools
import math
from collections.abc import Iterator, Sequence

from ...sections import Section
from ...sections.beam import Beam
from ...sections.geometry import distance_to_face
from ..definition.layout import Point
from ..structure.structure import END, START
from ..structure.wall_decision import WallDecision
from ..takedown.beam_grid import Step
from ..takedown.floor_loads import Takeoff, Weight
from ..takedown.plan_lines import PlanLine
from ..takedown.polygons import cross
from ..takedown.sharing import AreaLoad, Floor, LineLoad
from ..takedown.slabs import SlabPiece, thickness_at
from ..takedown.unit_weights import Load, concrete_weight, live_load, weight_per_length
from .framing import ColumnLine, Framing

_QUARTERS = ((1, 1), (1, -1), (-1, 1), (-1, -1))
_LEAST_SINE = 0.25  # of the angle at which a beam meets another's side


def slab_weights(slabs: Sequence[SlabPiece], snow: float) -> Iterator[Weight]:
    """``snow`` lies on each mm² of the roofs."""
    for piece in slabs:
        mark = piece.mark
        loads = {
            "slab": Load(mark.t * concrete_weight(mark.Fc), roof=float(piece.is_roof), snow=snow * piece.is_roof),
            "finish": Load(mark.finish),
            "live": live_load(mark.live),
        }
        takeoff = Takeoff(mark.name, 0, piece.area, (mark.t,), mark.finish, 1.0)
        for part, load in loads.items():
            yield Weight(part, AreaLoad(piece.outline, load, piece.span), takeoff if part == "slab" else None)


def column_weights(framing: Framing, level: int, slabs: Sequence[SlabPiece], finish: float) -> Iterator[Weight]:
    """The upper half of each column under a level, and the lower half of each one on it."""
    columns = [column for column in framing.columns if level - column.storey in (0, 1)]
    places = [framing.joints[column.joints[END]].at for column in columns]
    quarters = (
        complex(*at) + cmath.rect(1 / 4, each.heading) * complex(x * each.mark.D, y * each.mark.b)
        for each, at in zip(columns, places)
        for x, y in _QUARTERS
    )
    in_slab = thickness_at(slabs, quarters).reshape(-1, len(_QUARTERS)).mean(axis=1).tolist()
    for k, (column, at, t) in enumerate(zip(columns, places, in_slab)):
        section, length = column.mark, framing.distance(column) / 2 - (t if column.storey < level else 0.0)
        girth = math.pi * section.D if section.round else 2 * (section.b + section.D)
        sizes = () if section.round or section.kind == "CFT" else (section.b, section.D)
        takeoff = Takeoff(section.name, k, length, sizes, finish, girth, column.storey)
        yield Weight("column", LineLoad(at, at, Load(weight_per_length(section) * length)), takeoff)
        if finish:
            yield Weight("finish", LineLoad(at, at, Load(finish * girth * length)))


def beam_weights(
    floor: Floor, columns: dict[Point, ColumnLine], slabs: Sequence[SlabPiece] | None, finish: float
) -> Iterator[Weight]:
    """``columns`` are those that the beams meet. With no ``slabs``, each beam has the slab of its own row."""
    grid = floor.grid
    at_nodes = {grid.places.number(at): column for at, column in columns.items()}
    marked = [(k, mark) for k in range(len(grid.edges)) if (mark := floor.beam_of(k).mark)]
    beside = (
        complex(*grid.lines[k].middle) + side * mark.section.b / 4 * grid.unit(Step(k, True))
        for k, mark in marked
        for side in (1j, -1j)
    )
    typed = [[mark.slab.t if mark.slab else 0.0] * 2 for _, mark in marked]
    for (k, mark), sides in zip(
        marked, typed if slabs is None else thickness_at(slabs, beside).reshape(-1, 2).tolist()
    ):
        line, own, faces, shapes = grid.lines[k], 0.0, 0.0, set()
        near, far = (_inset(floor, Step(k, forwards), at_nodes) for forwards in (True, False))
        length = max(line.length - near - far, 0.0)
        for section in _quarters_of(mark):
            exposed = section.D - sum(min(t, section.D) for t in sides) / 2
            own += weight_per_length(section) * exposed / section.D * length / 4
            faces += (2 * exposed + section.b) * length / 4
            shapes.add((section.b, exposed))
        sizes, girth = shapes.pop() if len(shapes) == 1 else (), faces / (length or 1.0)
        takeoff = Takeoff(mark.section.name, grid.edges[k].line, length, sizes, finish, girth)
        ends = line.at(min(near, line.length)), line.at(min(near + length, line.length))
        yield Weight("secondary" if floor.beam_of(k).is_secondary else "beam", LineLoad(*ends, Load(own), k), takeoff)
        if finish:
            yield Weight("finish", LineLoad(*ends, Load(finish * faces), k))


def _quarters_of(mark: Beam) -> list[Section]:
    right = mark.right or mark
    return [each.section for each in (mark, mark.middle or mark, mark.middle or right, right)]


def _inset(floor: Floor, step: Step, columns: dict[int, ColumnLine]) -> float:
    """The length at the start of an edge that lies in a column, or in a beam that counts before it."""
    grid, node = floor.grid, floor.grid.ends(step)[START]
    unit, steps = grid.unit(step), grid.leaving[node]
    if column := columns.get(node):
        turn = math.atan2(unit.imag, unit.real) - column.heading
        return distance_to_face(column.mark.b, column.mark.D, turn, column.mark.round)

    def rank(each: Step) -> tuple[bool, bool, float]:
        beam = floor.beam_of(each.edge)
        return not beam.is_secondary, grid.passes(each), beam.mark.section.D if beam.mark else 0.0

    insets, own = [0.0], rank(step)
    for other in steps:
        mark, sine = floor.beam_of(other.edge).mark, abs(cross(unit, grid.unit(other)))
        if mark and sine > _LEAST_SINE and rank(other) >= own:
            insets.append(mark.section.b / 2 / sine / (2 if rank(other) == own else 1))
    return max(insets)


def wall_weights(walls: Sequence[WallDecision], level: int, finish: float) -> Iterator[Weight]:
    """The part of each wall that a level takes: to mid-storey, unless a slit frees the wall from one of its floors."""
    for k, bay in enumerate(each for each in walls if level - each.storey in (0, 1)):
        wall, line, (left, right, foot, head) = bay.wall, PlanLine(bay.start, bay.end), bay.clear
        parting = min(max(bay.height / 2, foot), head)
        if ("bottom" in wall.slits) != ("top" in wall.slits):
            parting = foot if "bottom" in wall.slits else head
        low, high = (foot, parting) if bay.storey == level else (parting, head)
        edges = (x for each in wall.openings for x in (each.x, each.x + each.width) if left < x < right)
        for start, stop in itertools.pairwise(sorted({left, right, *edges}) if left < right else []):
            holes = [(each.z, each.z + each.height) for each in wall.openings if each.x <= start < each.x + each.width]
            if (area := (stop - start) * _solid_height(low, high, holes)) > 0:
                ends = line.at(start), line.at(stop)
                takeoff = Takeoff(wall.name, k, area, (wall.t,), finish, 2.0, bay.storey)
                yield Weight("wall", LineLoad(*ends, Load(wall.t * concrete_weight(wall.Fc) * area)), takeoff)
                if finish:
                    yield Weight("finish", LineLoad(*ends, Load(2 * finish * area)))


def _solid_height(low: float, high: float, holes: list[tuple[float, float]]) -> float:
    solid = 0.0
    for bottom, top in sorted(holes):
        solid, low = solid + max(min(bottom, high) - low, 0.0), max(low, top)
    return solid + max(high - low, 0.0)
