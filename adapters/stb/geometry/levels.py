"""Where the nodes stand, and which level each belongs to. Level 0 is the base, and storey k lies under level k + 1."""

import itertools
import math
from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely

from pushover_mn.errors import InputError
from pushover_mn.model.definition.layout import Point
from pushover_mn.model.takedown.plan_lines import NEAR, PlanLine, meet, moved, rounded, turned

from ...files import size_limits
from ..sections.materials import StbFile
from ..xml.document import Node

_MOST_LEAN = 1000.0  # mm in a storey: a column that leans more is left out
_LEAST_TURN = 0.02  # degrees
_BELOW_BASE = 1000.0  # mm: a level this little above the columns' feet is still their base


@dataclass(frozen=True)
class NodePosition:
    at: Point
    z: float
    level: int  # below 0 in a basement, and above the top level where there are no more concrete columns


class _Position(NamedTuple):
    at: Point
    z: float


class NodesAndLevels:
    def __init__(self, context: StbFile) -> None:
        self.context, root = context, context.root
        self._nodes = {
            each.id: _Position(Point(each.number("X"), each.number("Y")), each.number("Z"))
            for each in root.find_all("node")
        }
        self.turn = self._turn()
        self._nodes = {name: _Position(rounded(turned(at, -self.turn)), z) for name, (at, z) in self._nodes.items()}
        self._stories = self._floor_levels()
        self._heights = np.array([story.number("height") for story in self._stories])
        kinds = [story.word("kind") for story in self._stories]
        self._ground = max((k + 1 for k, kind in enumerate(kinds) if kind == "BASEMENT"), default=0)
        self._base, top = self._extent()
        self.stories = self._stories[self._base : top + 1]
        self.heights: list[float] = self._heights[self._base : top + 1].tolist()
        self.basements = max(self._ground - self._base, 0)
        self.penthouses = self._penthouses(kinds, top)
        self._moved: dict[_Position, Point] = {}
        self._stack_columns()

    @property
    def top(self) -> int:
        return len(self.stories) - 1

    @property
    def height_above_ground(self) -> float:
        """The height of the ordinary storeys."""
        return self.heights[self.top - self.penthouses] - self.heights[self.basements]

    def story(self, level: int) -> Node:
        """The file's StbStory at this level, or at the nearest that is modelled."""
        return self.stories[min(max(level, 0), self.top)] if self.stories else self.context.root.nothing

    def place(self, node_id: str, member: Node) -> NodePosition:
        at, z = self._node(node_id, member)
        return NodePosition(self._moved.get(_Position(at, z), at), z, self._story_number(node_id, member) - self._base)

    def end(self, member: Node, name: str) -> NodePosition:
        return self.place(member.text(f"id_node_{name}"), member)

    def ends(self, member: Node) -> list[NodePosition]:
        is_column = member.tag in ("stbcolumn", "stbpost")
        return [self.end(member, name) for name in (("bottom", "top") if is_column else ("start", "end"))]

    def outline(self, member: Node) -> list[NodePosition]:
        """A wall's or a slab's corners, each moved by its offset. The level stays the node's."""
        ids = member.node_ids()
        listed = member.find_all("(wall|slab)offset")  # in version 1 they name no node, and follow the nodes' order
        offsets = {each.text("id_node") or node_id: each for each, node_id in zip(listed, ids)}
        corners = []
        for node_id in ids:
            place, offset = self.place(node_id, member), offsets.get(node_id, member.nothing)
            step = self.offset(offset, "offset")
            corners.append(NodePosition(moved(place.at, step), place.z + offset.number("offset_Z"), place.level))
        return corners

    def offset(self, holder: Node, name: str) -> Point:
        return self.in_plan(Point(holder.number(f"{name}_X"), holder.number(f"{name}_Y")))

    def in_plan(self, point: Point) -> Point:
        """The point, turned from the file's axes to the model's."""
        return turned(point, -self.turn)

    def level_of(self, story_id: str) -> int | None:
        found = next((each for each in self.context.root.find_all("story") if each.id == story_id), None)
        return None if found is None else int(np.abs(self._heights - found.number("height")).argmin()) - self._base

    def axis_names(self) -> list[tuple[str, list[Point]]]:
        """Each of the file's grid lines, with the places of the nodes on it."""
        axes = self.context.root.find("axes")
        found = [(axis, Point(0.0, 0.0), 270.0 * (axis.tag == "stbxaxis")) for axis in axes.find_all("[xy]axis")]
        for group in axes.find_all("parallelaxes"):
            origin = Point(group.number("X"), group.number("Y"))
            found += [(axis, origin, group.number("angle")) for axis in group.find_all("parallelaxis")]
        return [(axis.text("name"), self._on_axis(axis, origin, angle)) for axis, origin, angle in found]

    def _on_axis(self, axis: Node, origin: Point, angle: float) -> list[Point]:
        """The nodes that it lists; else those at its distance, to the left of a line at this angle."""
        ids = [each.id for each in axis.find_all("nodeid") if each.id in self._nodes]
        if not ids:
            distance = turned(origin, -angle).y + axis.number("distance")
            ids = [k for k, (at, _) in self._nodes.items() if abs(turned(at, self.turn - angle).y - distance) < 1.0]
        return [self.place(each, axis).at for each in ids]

    def _node(self, node_id: str, member: Node) -> _Position:
        if node_id not in self._nodes:
            raise InputError(
                "member {text} (id {id}): a node is missing. Export again.", text=member.text("name"), id=member.id
            )
        return self._nodes[node_id]

    def _story_number(self, node_id: str, member: Node) -> int:
        """The level nearest in height. The levels' own lists of nodes are no guide: exporters put nodes astray."""
        return int(np.abs(self._heights - self._node(node_id, member).z).argmin()) if self._stories else 0

    def _turn(self) -> float:
        """The angle, within 45° of X, of the square grid that most of the girders' length follows."""
        lengths: Counter[float] = Counter()
        lines = [
            PlanLine(*(self._node(girder.text(f"id_node_{end}"), girder).at for end in ("start", "end")))
            for girder in self.context.root.find_all("girder")
        ]
        for line in lines:
            lengths[round(_within_45(line.angle), 1)] += round(line.length)

        def following(angle: float) -> list[PlanLine]:
            return [line for line in lines if abs(_within_45(line.angle - angle)) < 0.1]

        angle = max(lengths, key=lambda each: (lengths[each], -abs(each)), default=0.0)
        total = sum(line.length for line in following(angle))
        if 2 * total <= sum(line.length for line in lines):
            return 0.0
        angle += sum(line.length * _within_45(line.angle - angle) for line in following(angle)) / total
        if abs(angle) < _LEAST_TURN:
            return 0.0
        self.context.note("stb_plan_turned", "", angle)
        return angle

    def _floor_levels(self) -> list[Node]:
        """The levels, less those that depend on another and those between that have no floor at all."""
        root, levels = self.context.root, list[Node]()
        for story in sorted(root.find_all("story"), key=lambda each: each.number("height")):
            is_repeat = bool(levels) and story.number("height") - levels[-1].number("height") < NEAR
            if story.word("kind") != "DEPENDENCE" and not is_repeat:
                levels.append(story)
            else:
                story.dismiss()
        ids = [each.text("id_node_start") for each in root.find_all("girder|beam")]
        ids += [name for slab in root.find_all("slab") for name in slab.node_ids()]
        heights = np.array([each.number("height") for each in levels])
        zs = {self._nodes[name].z for name in ids if name in self._nodes} if levels else set()
        floored = {int(np.abs(heights - z).argmin()) for z in zs}
        feet = [self._node(each.text("id_node_bottom"), each).z for each in root.find_all("column")]
        kept = []
        for k, story in enumerate(levels):
            is_between = bool(feet) and min(feet) + _BELOW_BASE < heights[k] and k < max(floored, default=0)
            if is_between and k not in floored:
                self.context.note("stb_empty_level", story.text("name"))
                story.dismiss()
            else:
                kept.append(story)
        return kept

    def _extent(self) -> tuple[int, int]:
        """The base and top levels: the lowest column's foot, and the highest concrete head."""
        columns = self.context.root.find_all("column")
        concrete = [each for each in columns if each.word("kind_structure") != "S"]
        if not concrete:
            return 0, len(self._stories) - 1
        base = min(self._story_number(each.text("id_node_bottom"), each) for each in columns)
        top = max(self._story_number(each.text("id_node_top"), each) for each in concrete)
        if base < self._ground and not (top > self._ground and self._stands_on_basement(base)):
            base = self._ground
        if not 1 <= top - base <= size_limits.STOREYS:
            raise InputError(
                "has {max} levels (StbStory) with concrete columns above the ground. From 2 to {storeys} are needed.",
                max=max(top - base + 1, 0) if self._stories else 0,
                storeys=size_limits.STOREYS + 1,
            )
        return base, top

    def _stands_on_basement(self, base: int) -> bool:
        """Whether concrete columns go down through every basement, under the whole plan. A model has one base."""
        feet: dict[int, list[Point]] = {level: [] for level in range(base, self._ground + 1)}
        for column in self.context.root.find_all("column"):
            low, high = sorted(self._story_number(column.text(f"id_node_{end}"), column) for end in ("bottom", "top"))
            for level in feet.keys() & range(low, high):
                if column.word("kind_structure") != "S" or level == self._ground:
                    feet[level].append(self._node(column.text("id_node_bottom"), column).at)
        plans = [shapely.MultiPoint(places).convex_hull for places in feet.values()]
        return all(lower.buffer(NEAR).covers(upper) for lower, upper in itertools.pairwise(plans))

    def _penthouses(self, kinds: list[str], top: int) -> int:
        """The storeys above the main roof. Exporters give the kind PENTHOUSE to that roof, or to the level above it."""
        if "PENTHOUSE" not in kinds:
            return 0
        first = kinds.index("PENTHOUSE")
        is_above_roof = first == len(kinds) - 1 or (first > 0 and kinds[first - 1] == "ROOF")
        roof = first - 1 if is_above_roof else first
        if not self._base + self.basements < roof < top:
            return 0
        self.context.note("stb_penthouse", self._stories[roof].text("name"))
        return top - roof

    def _stack_columns(self) -> None:
        """Columns are upright, so each one's top moves over its foot, and takes whatever meets it along."""
        ends = {
            member: sorted(
                (self._node(member.text(f"id_node_{end}"), member) for end in ("bottom", "top")), key=lambda n: n.z
            )
            for member in self.context.root.find_all("column")
        }
        stacks: dict[Point, None] = {}
        for member, (foot, head) in sorted(ends.items(), key=lambda item: (item[1][0].z, item[1][0].at)):
            at = self._moved.get(foot, foot.at)
            if at not in stacks:
                at = next((stack for stack in stacks if meet(stack, at)), at)
            stacks[at], self._moved[foot] = None, at
            lean = math.dist(foot.at, head.at)
            if lean <= _MOST_LEAN:
                self._moved[head] = at
            if NEAR < lean <= _MOST_LEAN:
                self.context.note("stb_leaning", member.name)


def _within_45(degrees: float) -> float:
    return (degrees + 45) % 90 - 45
