"""The weight of everything in the file, by its size, and the floor that it belongs to. N and mm."""

import itertools
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial

import shapely

from pushover_mn.model.definition.layout import Point
from pushover_mn.model.takedown.plan_lines import PlanLine
from pushover_mn.model.takedown.sharing import LineLoad
from pushover_mn.model.takedown.unit_weights import STEEL_WEIGHT, Load, concrete_weight

from ..geometry.conditions import arranged
from ..geometry.members import Girder, StbColumn, girder_index, material
from ..geometry.slabs import Slabs, StbSlab
from ..geometry.walls import StbWall, Walls
from ..sections.sizes import Size, beam_sizes, column_size, parapet_size, steel_area
from ..xml.document import Node
from .unit_loads import UnitLoads

PARTS = ("slabs", "finishes", "live", "girders", "secondary", "columns", "walls", "added")
_STRIPS = 4  # of a wall, each of which lies evenly


@dataclass(frozen=True)
class PartWeight:
    level: int
    part: str
    load: Load
    at: Point
    on: StbSlab | Girder | None = None  # what carries it; None where it bears on whatever lies at its point
    along: PlanLine | None = None  # the stretch in plan that it is spread over; None for a point load
    is_carried: bool = True  # False for a correction to the seismic weight
    weighed: float = 0.0  # the part of it that a building file finds by itself, once the member is in its layout
    faces: float = 0.0  # likewise, the area of this finish that it finds
    finish: float = 0.0  # for each mm² of those

    def as_line(self, force: float) -> LineLoad:
        return LineLoad(*(self.along.ends if self.along else (self.at, self.at)), Load(force))


class TakeOff:
    """``thicknesses`` are those that the user has given to wall marks."""

    def __init__(self, slabs: Slabs, walls: Walls, unit: UnitLoads, thicknesses: Mapping[str, float]) -> None:
        self.slabs, self.walls, self.unit, self._thicknesses = slabs, walls, unit, thicknesses
        self.survey, self.site, self.context = slabs.survey, unit.site, slabs.context
        members, root, self._floor_lines = self.survey.members, self.context.root, self.survey.floor_lines()
        found = itertools.chain(
            *map(self._of_slab, slabs.all),
            *map(self._of_girder, members.girders),
            self._added_at_points(),
            *map(self._of_column, members.columns),
            *map(self._of_wall, walls.panels),
            *map(self._of_parapet, root.find_all("parapet")),
            *map(self._of_inclined, members.strays + root.find_all("brace")),
            self._added_to_nodes(),
            self._added_to_floors(),
        )
        self._by_level: dict[int, list[PartWeight]] = {}
        for weight in found:
            self._by_level.setdefault(min(weight.level, self.site.top), []).append(weight)

    def on(self, level: int) -> list[PartWeight]:
        """The top level takes the weight of any steel storeys above it."""
        return self._by_level.get(level, [])

    def total(self, level: int, *parts: str) -> Load:
        return sum((each.load for each in self.on(level) if each.part in (parts or PARTS)), Load())

    def area(self, level: int) -> float:
        return sum(slab.outline.area for slab in self.slabs.on(level))

    def concrete_of(self, slab: StbSlab) -> tuple[float, float]:
        """A slab's thickness, with what is cast beyond it, and its Fc."""
        Fc, _ = self.context.concrete(slab.node, slab.section, self.site.story(slab.level))
        return slab.t + _added_concrete(slab.node, "top", "upper", "bottom"), Fc

    def _concrete(self, member: Node, section: Node, level: int) -> float:
        return concrete_weight(self.context.concrete(member, section, self.site.story(level))[0], material(member))

    def _per_length(self, member: Node, section: Node, size: Size, level: int) -> float:
        steel = STEEL_WEIGHT * steel_area(self.context, section)
        if material(member) == "S":
            weight = steel
        elif material(member) == "CFT":
            weight = steel + (size.area - steel / STEEL_WEIGHT) * self._concrete(member, section, level)
        else:
            weight = size.area * self._concrete(member, section, level)
        if weight <= 0 and level > 0:
            self.context.note("stb_unweighed", member.name)
        return max(weight, 0.0)

    def _of_slab(self, slab: StbSlab) -> Iterator[PartWeight]:
        if self.slabs.is_on_ground(slab):
            return  # the ground carries it
        area, centre = slab.outline.area, slab.centre
        t, Fc = self.concrete_of(slab)
        loads = {
            "slabs": Load(t * concrete_weight(Fc)) * area,
            "finishes": Load(self.unit.finish(slab.node, "slab", slab.level)) * area,
            "live": self.unit.live(slab.node, slab.level) * area,
            "added": self.unit.added(slab.node, area),
        }
        yield from (PartWeight(slab.level, part, load, centre, slab) for part, load in loads.items())

    def _of_girder(self, girder: Girder) -> Iterator[PartWeight]:
        """A girder's weight between the columns' faces, without what the slabs beside it have counted."""
        node, line, level = girder.node, girder.line, girder.level
        columns = self.survey.members.columns_under(level)
        reaches = [max((each.reach(line) for each in columns.near(end)), default=0.0) for end in line.ends]
        clear = max(line.length - sum(reaches), 0.0)
        b, D = _mean_size(self.survey.members.beam_sizes(girder.section))
        size = Size(b + _added_concrete(node, "left", "right"), D + _added_concrete(node, "top", "bottom"))
        in_slab = sum(min(slab.t, size.D) for slab in self.slabs.beside(girder)) / 2
        exposed = Size(size.b, size.D if material(node) == "S" else size.D - in_slab)
        own = self._per_length(node, girder.section, exposed, level) if exposed.D or not size.D else 0.0
        kind = "beam" if girder.is_secondary else "girder"
        finish = self.unit.finish(node, kind, level, girder.section.flag("isCanti"))
        faces, Fc = (
            (2 * exposed.D + exposed.b) * clear,
            self.context.concrete(node, girder.section, self.site.story(level))[0],
        )
        weighed = b * (D - in_slab) * clear * concrete_weight(Fc)
        whole = self._between_nodes(node).length
        centre = line.at(reaches[0] + clear / 2)
        part, added = "secondary" if girder.is_secondary else "girders", self.unit.added(node, whole)
        yield PartWeight(level, part, Load(own * clear), centre, girder, line, weighed=weighed)
        yield PartWeight(level, "finishes", Load(finish * faces), centre, girder, line, faces=faces, finish=finish)
        yield PartWeight(level, "added", added * (line.length / whole), line.middle, girder, line)

    def _between_nodes(self, member: Node) -> PlanLine:
        return PlanLine(self.site.end(member, "start").at, self.site.end(member, "end").at)

    def _added_at_points(self) -> Iterator[PartWeight]:
        pieces: dict[Node, list[Girder]] = {}
        for girder in self.survey.members.girders:
            pieces.setdefault(girder.node, []).append(girder)
        for member, girders in pieces.items():
            line = self._between_nodes(member)
            for distance, load in self.unit.at_points(member, line.length):
                at = line.at(distance)
                under = girder_index(girders).nearest(at)[0]
                yield PartWeight(under.level, "added", load, at, under)

    def _of_column(self, column: StbColumn) -> Iterator[PartWeight]:
        """A column's weight, half to the floor above and half to the one below."""
        node, size = column.node, column.size
        along_x, along_y = (_added_concrete(node, f"start_{axis}", f"end_{axis}") for axis in "XY")
        if size.round:  # it has one value, which goes all round
            along_x = along_y = 2 * _added_concrete(node, "start_X")
        size = Size(size.b + along_y, size.D + along_x, size.round)
        girth = math.pi * size.D if size.round else 2 * (size.b + size.D)
        half = (column.top - column.bottom) / 2
        own = self._per_length(node, column.section, size, column.storey + 1)
        finish = self.unit.finish(node, "column", column.storey)
        for level in (column.storey, column.storey + 1):
            placed = half if column.mark else 0.0
            if placed and level:  # the layout's storey runs between the girders' axes, and so may be shorter
                placed = min(half, (self._floor_lines[column.storey + 1] - self._floor_lines[column.storey]) / 2)
            weighed = own * placed * column.size.area / (size.area or 1.0)
            yield PartWeight(level, "columns", Load(own * half), column.at, weighed=weighed)
            yield PartWeight(
                level, "finishes", Load(finish * girth * half), column.at, faces=girth * placed, finish=finish
            )

    def _of_wall(self, panel: StbWall) -> Iterator[PartWeight]:
        """A wall's weight between the members, less its openings."""
        node = panel.node
        solid = panel.outline.difference(shapely.union_all([self.walls.members_in(panel.line), *panel.openings]))
        storey = next(iter(self.walls.storeys(panel)), self.site.top if self.walls.is_on_roof(panel) else -1)
        t, concrete = (
            self._thicknesses.get(self.walls.marks.get(node, ""), panel.t),
            self._concrete(node, panel.section, storey + 1),
        )
        own, finish = (t + _added_concrete(node, "left", "right")) * concrete, self.unit.finish(node, "wall", storey)
        added = self.unit.added(node, solid.area) * (1 / max(solid.area, 1.0))
        width, in_layout = panel.line.length / _STRIPS, self.walls.in_layout(panel)
        for (level, (low, high)), k in itertools.product(self._bands(panel).items(), range(_STRIPS)):
            piece = solid.intersection(shapely.box(k * width, low, (k + 1) * width, high))
            if area := piece.area:
                along, placed = (
                    PlanLine(panel.line.at(k * width), panel.line.at((k + 1) * width)),
                    (piece & in_layout).area,
                )
                weight = partial(PartWeight, level, at=panel.line.at(piece.centroid.x), along=along)
                yield weight("walls", Load(own * area), weighed=t * concrete * placed)
                yield weight("finishes", Load(2 * finish * area), faces=2 * placed, finish=finish)
                yield weight("added", added * area)

    def _bands(self, panel: StbWall) -> dict[int, tuple[float, float]]:
        """The heights of a wall that each level takes: to mid-storey, unless a slit frees it from one floor."""
        to_floor_below = 0.5
        if ("bottom" in panel.slits) != ("top" in panel.slits):
            to_floor_below = 0.0 if "bottom" in panel.slits else 1.0
        _, foot, _, head = panel.outline.bounds
        cuts = [low + to_floor_below * (high - low) for low, high in itertools.pairwise(self.site.heights)]
        bands = ((max(low, foot), min(high, head)) for low, high in itertools.pairwise([foot, *cuts, head]))
        return {level: (low, high) for level, (low, high) in enumerate(bands) if low < high}

    def _of_parapet(self, member: Node) -> Iterator[PartWeight]:
        start, end = self.site.ends(member)
        section, line = self.survey.members.section(member, "parapet"), PlanLine(start.at, end.at)
        height, area = parapet_size(section)
        if not area:
            self.context.note("stb_unweighed", member.name)
        own = area * self._concrete(member, section, start.level)
        finish = 2 * height * self.unit.finish(member, "wall", start.level)
        yield PartWeight(start.level, "walls", Load(own * line.length), line.middle, along=line)
        yield PartWeight(start.level, "finishes", Load(finish * line.length), line.middle, along=line)

    def _of_inclined(self, member: Node) -> Iterator[PartWeight]:
        family = {"stbcolumn": "column", "stbpost": "column", "stbbrace": "brace"}.get(member.tag, "beam")
        ends, section = self.site.ends(member), self.survey.members.section(member, family)
        size = column_size(self.context, section) if family == "column" else beam_sizes(self.context, section)[1]
        length = math.dist(*((*end.at, end.z) for end in ends))
        half = self._per_length(member, section, size, max(end.level for end in ends)) * length / 2
        for end in ends:
            yield PartWeight(end.level, "columns" if family == "column" else "secondary", Load(half), end.at)

    def _added_to_nodes(self) -> Iterator[PartWeight]:
        root = self.context.root
        for node_id, weights in arranged(root, "calnodeweight", "calnodeaddedweight").items():
            for each in weights:
                if (case := self.unit.case(each)) is not None:
                    place = self.site.place(node_id, each)
                    yield PartWeight(place.level, "added", case * each.number("weight"), place.at)
        for each in root.find_all("calselectednodeaddedweight"):
            case, level = self.unit.case(each), self.site.level_of(each.text("id_story"))
            if case is not None and level is not None:
                each.text("id_seismic_condition")
                at = self.site.in_plan(Point(each.number("X"), each.number("Y")))
                yield PartWeight(level, "added", case * each.number("weight"), at)

    def _added_to_floors(self) -> Iterator[PartWeight]:
        """StbCalSeismicWeight corrects a floor's own weight, and is always in N."""
        for each in self.context.root.find_all("calseismicweight"):
            level = self.site.level_of(each.text("id_story"))
            if level is not None:
                each.text("id_seismic_condition")  # one rigid floor takes the weights of all its groups
                under = self.survey.columns[min(max(level - 1, 0), self.site.top - 1)]
                shapes = [slab.outline for slab in self.slabs.on(level)] or [shapely.Point(c.at) for c in under]
                centre = Point(*shapely.GeometryCollection(shapes).centroid.coords[0])
                yield PartWeight(level, "added", Load(each.number("weight")), centre, is_carried=False)


def _added_concrete(member: Node, *sides: str) -> float:
    """Concrete cast beyond the section (ふかし), which is only weight."""
    return sum(member.number(f"thickness_add_{side}", f"thickness_ex_{side}") for side in sides)


def _mean_size(sizes: list[Size]) -> tuple[float, float]:
    """b and D. Each haunch is taken to fill a quarter of the span."""
    start, middle, end = sizes
    return (start.b + 6 * middle.b + end.b) / 8, (start.D + 6 * middle.D + end.D) / 8
