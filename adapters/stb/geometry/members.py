"""Columns and girders of every material, as they stand in the file. Which of them are modelled is settled later."""

import itertools
import math
from dataclasses import dataclass, replace
from functools import cache, partial

import shapely

from pushover_mn.model.definition.layout import Point
from pushover_mn.model.takedown.plan_lines import NEAR, Index, PlanLine, meet, moved
from pushover_mn.sections.geometry import distance_to_face

from ..sections.marks import END, START
from ..sections.sizes import Size, beam_sizes, column_size
from ..xml.document import Node
from .conditions import Pins
from .levels import NodePosition, NodesAndLevels

_SMALL_OFFSET = 100.0  # mm in plan: a smaller one hardly changes a clear span
_LARGE_OFFSET = 600.0  # a larger one takes a member clear of those that it meets
_STEEP = 500.0  # mm between the levels of a girder's two ends


@dataclass(eq=False)
class StbColumn:
    """One storey of a column or post."""

    node: Node
    section: Node
    storey: int
    at: Point
    bottom: float
    top: float
    angle: float
    size: Size
    pins: tuple[bool, bool]  # bottom, top
    offset: Point
    mark: str | None = None  # None unless it is modelled

    @property
    def is_post(self) -> bool:
        """Whether it only props a floor, as a steel post does. A concrete post is a column."""
        return self.node.tag == "stbpost" and material(self.node) == "S"

    @property
    def quarters(self) -> int:
        """The quarter turns that its mark stands for."""
        return round(self.angle / 90) % 4

    @property
    def skew(self) -> float:
        """The degrees that remain after those."""
        return round(self.angle - 90 * round(self.angle / 90), 2)

    def reach(self, line: PlanLine) -> float:
        """The distance from the column's centre to its face, along this line."""
        size, turn = self.size, math.radians(line.angle - self.angle)
        return distance_to_face(size.b, size.D, turn, size.round) if size.area else 0.0


@dataclass(eq=False)
class Girder:
    """A girder or secondary beam, from one column to the next at most. Its line always runs forwards."""

    node: Node
    section: Node
    level: int
    line: PlanLine
    top: float  # the mean height of its top face
    size: Size  # at midspan
    pins: tuple[bool, bool]
    ends: tuple[int | None, int | None]  # its section's START or END at each end; None where the file leaves that open
    is_modelled: bool = False
    mark: str | None = None
    is_in_frame: bool = False  # a secondary beam of the file that works as a girder

    @property
    def is_secondary(self) -> bool:
        return self.node.tag == "stbbeam" and not self.is_in_frame

    @property
    def axis(self) -> float:
        return self.top - self.size.D / 2

    @property
    def soffit(self) -> float:
        return self.top - self.size.D


def material(member: Node) -> str:
    return member.word("kind_structure") or "RC"


def column_index(columns: list[StbColumn]) -> Index[StbColumn]:
    return Index(columns, lambda column: column.at)


def girder_index(girders: list[Girder]) -> Index[Girder]:
    return Index(girders, lambda girder: girder.line)


class StbMembers:
    def __init__(self, site: NodesAndLevels) -> None:
        self.site, self.context, root = site, site.context, site.context.root
        self._pins = Pins(self.context)
        self.sections = {
            (each.tag.removeprefix("stbsec"), each.id): each for each in root.find_all(_SECTIONS) if each.peek("id")
        }
        self.beam_sizes = cache(partial(beam_sizes, self.context))
        self.columns: list[StbColumn] = []
        self.strays: list[Node] = []  # steeply inclined members, braces, and columns within one level
        self.in_joints: set[Node] = set()  # members that lie inside a joint, or are part of another column
        stubs = [stub for member in root.find_all("column|post") for stub in self._add_column(member)]
        for stub in stubs:
            self._join(stub)
        self._by_storey = {
            storey: column_index([each for each in self.columns if each.storey == storey and not each.is_post])
            for storey in {each.storey for each in self.columns}
        }
        self.girders = [piece for member in root.find_all("girder|beam") for piece in self._pieces(member)]

    def section(self, member: Node, family: str) -> Node:
        return self.sections.get((family + material(member).lower(), member.text("id_section")), member.nothing)

    def columns_under(self, level: int) -> Index[StbColumn]:
        """The columns under a level; at the base, those that stand on it."""
        return self._by_storey.get(0 if level == 0 else level - 1) or column_index([])

    def columns_at(self, level: int, area: shapely.Geometry) -> list[Point]:
        """The places of the columns under a level that meet this area."""
        return [each.at for each in self.columns_under(level).items if area.dwithin(shapely.Point(each.at), NEAR)]

    def _add_column(self, member: Node) -> list[StbColumn]:
        """The column as a stub, if it reaches from no level to another. Any other is added, storey by storey."""
        site, section = self.site, self.section(member, "column")
        (low, low_name), (high, high_name) = sorted(
            ((site.end(member, name), name) for name in ("bottom", "top")), key=lambda end: end[0].z
        )
        if not meet(low.at, high.at) or not all(meet(low.at, each.at) for each in self._via(member)):
            self.strays.append(member)
            return []
        offsets = [site.offset(member, name) for name in ("offset_bottom", "offset_top", "offset")]
        offset = max(offsets, key=lambda each: math.hypot(*each))
        self._note_offset(member, math.hypot(*offset))
        member.number("offset_bottom_Z", "offset_top_Z")  # the girders that meet it set its clear height
        pins = (self._pins.of_column(member, low_name), self._pins.of_column(member, high_name))
        angle, size = member.number("rotate") - site.turn, column_size(self.context, section)
        whole = StbColumn(member, section, low.level, low.at, low.z, high.z, angle, size, pins, offset)
        if high.level <= low.level:
            return [whole]
        inner = [site.heights[min(max(level, 0), site.top)] for level in range(low.level + 1, high.level)]
        for k, (bottom, top) in enumerate(itertools.pairwise([low.z, *inner, high.z])):
            ends = (pins[0] and k == 0, pins[1] and k == len(inner))
            self.columns.append(replace(whole, storey=low.level + k, bottom=bottom, top=top, pins=ends))
        return []

    def _join(self, stub: StbColumn) -> None:
        """A column that the file divides within a storey is one column, if its parts are alike."""
        for column in self.columns:
            if column.at != stub.at or column.section != stub.section or column.angle != stub.angle:
                continue
            level = self.site.heights[min(max(stub.storey, 0), self.site.top)]
            storey = stub.storey if stub.bottom + stub.top > 2 * level else stub.storey - 1
            if column.storey == storey:
                is_under = stub.bottom < column.bottom
                foot, head = column.pins
                column.pins = (foot or stub.pins[0], head) if is_under else (foot, head or stub.pins[1])
                column.bottom, column.top = min(column.bottom, stub.bottom), max(column.top, stub.top)
                self.in_joints.add(stub.node)
                stub.node.dismiss()
                return
        self.strays.append(stub.node)

    def _via(self, member: Node) -> list[NodePosition]:
        via = member.find(".*vianode")
        for each in via.find_all("memberoffsetlist"):
            each.dismiss()  # those of its two ends stand for them
        return [self.site.place(node_id, member) for node_id in via.node_ids()]

    def _pieces(self, member: Node) -> list[Girder]:
        start, end = self.site.ends(member)
        whole = PlanLine(start.at, end.at)
        if start.level != end.level or whole.length <= NEAR:
            if abs(start.z - end.z) > NEAR:
                self.strays.append(member)
            else:
                self.in_joints.add(member)
                member.dismiss()
            return []
        bends = [each.at for each in self._via(member) if whole.beside(each.at) > NEAR]
        if bends:
            self.context.note("stb_bent", member.name)
        points = [start.at]
        for leg in itertools.starmap(PlanLine, itertools.pairwise([start.at, *bends, end.at])):
            passed = [each.at for each in self.columns_under(start.level).near(leg) if leg.passes(each.at)]
            points += [*sorted(set(passed), key=leg.along), leg.end]
        section, top = self.section(member, "beam"), self._top(member, whole, start.z, end.z)
        size, ends = self.beam_sizes(section)[1], _section_ends(member, section)
        pieces = []
        for line in itertools.starmap(PlanLine, itertools.pairwise(points)):
            at_start, at_end = self._pins.of_girder(member, "start"), self._pins.of_girder(member, "end")
            pins = (at_start and line.start == start.at, at_end and line.end == end.at)
            piece = Girder(member, section, start.level, line, top, size, pins, ends)
            if line.runs_backwards:
                piece = replace(piece, line=line.forwards(), pins=pins[::-1], ends=ends[::-1])
            pieces.append(piece)
        return pieces

    def _top(self, member: Node, line: PlanLine, *zs: float) -> float:
        """Version 1 may give the same level twice: as ``level``, and as each end's offset."""
        tops = [z + member.number(f"offset_{end}_Z", "level") for end, z in zip(("start", "end"), zs)]
        if member.tag == "stbgirder":
            steps = [self.site.offset(member, f"offset_{end}") for end in ("start", "end")]
            aside = [line.beside(moved(line.start, step)) for step in steps]
            self._note_offset(member, max(*aside, abs(member.number("offset"))))
            if abs(tops[0] - tops[1]) > _STEEP:
                self.context.note("stb_sloping", member.name)
        return sum(tops) / 2

    def _note_offset(self, member: Node, distance: float) -> None:
        if distance > _SMALL_OFFSET and (member.tag != "stbpost" or material(member) != "S"):
            self.context.note("stb_large_offsets" if distance > _LARGE_OFFSET else "stb_offsets", member.name)


_SECTIONS = "sec(column|beam|brace|wall|slab|parapet|foundation|pile|open|isolating|damping|undefined).*"


def _section_ends(member: Node, section: Node) -> tuple[int | None, int | None]:
    """In a section marked isOutin, START is the outer end and END the inner."""
    named = {"OUT": START, "IN": END}
    stated = named.get(member.word("section_io_start")), named.get(member.word("section_io_end"))
    return stated if section.flag("isOutin") or None not in stated else (START, END)
