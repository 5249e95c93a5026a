"""From ST-Bridge's nodes and members to storeys and plane frames along X and Y."""

import itertools
from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from pushover_mn.errors import InputError
from pushover_mn.numerics import Array

from ..files import size_limits
from .document import Node
from .marks import Schedules

ON_LINE = 200.0  # mm: members this near one line or level belong to it
_NEAR_FLOOR = 1000.0  # mm: a girder this near a floor's level is moved to it

_NEVER_MODELLED = {
    "walls": "wall",
    "slabs": "slab",
    "braces": "brace",
    "secondary_members": "beam|post|parapet",
    "foundations": "footing|stripfooting|pile|foundationcolumn",
}


@dataclass(frozen=True)
class Column:
    plan: tuple[float, float]
    storey: int
    mark: str
    pins: tuple[str, ...]


@dataclass(frozen=True)
class Girder:
    along: int  # 0 for X, 1 for Y
    line: float
    extent: tuple[float, float]
    storey: int  # the one under it
    mark: str
    pins: tuple[float, ...]  # where along its line


@dataclass
class PlaneFrame:
    name: str
    along: int
    position: float
    lines: list[float]
    columns: list[list[str]]
    beams: list[list[str]]
    pins: list[str]


@dataclass
class Layout:
    schedules: Schedules
    columns: list[Column] = field(default_factory=list)
    girders: list[Girder] = field(default_factory=list)
    left_out: Counter[str] = field(default_factory=Counter)

    def __post_init__(self) -> None:
        self.context, root = self.schedules.context, self.schedules.context.root
        self.nodes = {each.text("id"): np.array([each.number(a) for a in "XYZ"]) for each in root.find_all("node")}
        self.left_out.update({kind: len(root.find_all(pattern)) for kind, pattern in _NEVER_MODELLED.items()})
        columns = [(each, *self._ends(each, "bottom", "top")) for each in root.find_all("column")]
        self.floors = self._floors([(low[2], high[2]) for _, low, high in columns])
        self.levels = np.array([floor.number("height") for floor in self.floors])
        for member, low, high in columns:
            self._add_column(member, low, high)
        for member in root.find_all("girder"):
            self._add_girder(member, *self._ends(member, "start", "end"))

    def _ends(self, member: Node, *names: str) -> tuple[Array, Array]:
        ids = [member.text(f"id_node_{name}") for name in names]
        if not set(ids) <= self.nodes.keys():
            raise InputError(f"member {member.text('name')} (id {member.text('id')}): a node is missing. Export again.")
        return self.nodes[ids[0]], self.nodes[ids[1]]

    def _floors(self, extents: list[tuple[float, float]]) -> list[Node]:
        """The levels from the ground up to the top of the columns."""
        floors: list[Node] = []
        for floor in sorted(self.context.root.find_all("story"), key=lambda each: each.number("height")):
            kind, height = floor.text("kind").upper(), floor.number("height")
            if kind == "BASEMENT":
                self.context.note("stb_basement", floor.text("name"))
            elif kind != "DEPENDENCE" and not (floors and height - floors[-1].number("height") < ON_LINE):
                floors.append(floor)
                if kind == "PENTHOUSE":
                    self.context.note("stb_penthouse", floor.text("name"))
        if extents:
            low, high = np.min(extents) - _NEAR_FLOOR, np.max(extents) + _NEAR_FLOOR
            floors = [floor for floor in floors if low <= floor.number("height") <= high]
            if not 2 <= len(floors) <= size_limits.STOREYS + 1:
                raise InputError(
                    f"has {len(floors)} levels (StbStory). From 2 to {size_limits.STOREYS + 1} are needed."
                )
        return floors

    def _mark(self, member: Node, level: int, turned: int) -> str | None:
        storey = self.floors[level] if self.floors else self.context.common
        steel = member.text("kind_structure").upper() == "S"
        mark = None if steel else self.schedules.mark(member, storey, turned)
        if mark is None:
            self.left_out["steel_members" if steel else "other"] += 1
            self.context.note("stb_member_left_out", member.text("name"))
        return mark

    def _skew(self, member: Node) -> None:
        self.left_out["skew_members"] += 1
        self.context.note("stb_member_left_out", member.text("name"))

    def _add_column(self, member: Node, low: Array, high: Array) -> None:
        middles = (self.levels[1:] + self.levels[:-1]) / 2
        storeys = np.flatnonzero((min(low[2], high[2]) <= middles) & (middles < max(low[2], high[2]))).tolist()
        quarters = member.number("rotate") / 90
        if np.hypot(*(high - low)[:2]) > ON_LINE or abs(quarters - round(quarters)) > 0.05:
            self._skew(member)
        elif not storeys:
            self.left_out["other"] += 1
        elif mark := self._mark(member, storeys[-1] + 1, round(quarters) % 4):
            for storey in storeys:
                ends = [
                    end for end, at in (("bottom", 0), ("top", -1)) if storey == storeys[at] and _pinned(member, end)
                ]
                self.columns.append(Column((float(low[0]), float(low[1])), storey, mark, tuple(ends)))

    def _add_girder(self, member: Node, start: Array, end: Array) -> None:
        along = int(abs(end[1] - start[1]) > abs(end[0] - start[0]))
        level = int(np.abs(self.levels - start[2]).argmin()) if self.floors else 0
        off_level = max(abs(point[2] - self.levels[level]) for point in (start, end)) if self.floors else 0.0
        if member.text("isFoundation").lower() == "true" or (self.columns and level == 0):
            self.left_out["foundations"] += 1
        elif abs(end[1 - along] - start[1 - along]) > ON_LINE or off_level > _NEAR_FLOOR:
            self._skew(member)
        elif mark := self._mark(member, level, bool(end[along] < start[along])):
            low, high = sorted((float(start[along]), float(end[along])))
            pins = tuple(float(at[along]) for name, at in (("start", start), ("end", end)) if _pinned(member, name))
            self.girders.append(Girder(along, float(start[1 - along]), (low, high), level - 1, mark, pins))
            if off_level > ON_LINE:
                self.context.note("stb_moved_to_floor", mark)

    def frames(self) -> list[PlaneFrame]:
        """A frame on every line of columns. Call once: girders that no frame takes are counted as left out."""
        frames, used = [], set[Girder]()
        for along in (0, 1):
            positions = _lines([column.plan[1 - along] for column in self.columns])
            if len(positions) > size_limits.FRAMES // 2:
                raise InputError(f"has {len(positions)} lines of columns, over the limit of {size_limits.FRAMES // 2}.")
            for n, position in enumerate(positions, 1):
                frames.append(self._frame(f"{'YX'[along]}{n}", along, position, used))
        names = [self._axis_name(frame) or frame.name for frame in frames]
        for frame, name in zip(frames, names) if len(set(names)) == len(names) else ():
            frame.name = name
        for girder in self.girders:
            if girder not in used:
                self.left_out["secondary_members"] += 1
                self.context.note("stb_girder_off_frame", girder.mark)
        return frames

    def _frame(self, name: str, along: int, position: float, used: set[Girder]) -> PlaneFrame:
        here = [column for column in self.columns if 0 <= column.plan[1 - along] - position <= ON_LINE]
        lines, storeys = _lines([column.plan[along] for column in here]), len(self.levels) - 1
        columns = [[""] * len(lines) for _ in range(storeys)]
        pins = []
        for column in here:
            k = int(np.searchsorted(lines, column.plan[along], "right"))
            columns[column.storey][k - 1] = column.mark
            pins += [f"C{column.storey + 1}-{k} {end}" for end in column.pins]
        beams = [[""] * (len(lines) - 1) for _ in range(storeys)]
        girders = [g for g in self.girders if g.along == along and abs(g.line - position) <= ON_LINE]
        for storey, row in enumerate(beams):
            supports = [k for k, mark in enumerate(columns[storey]) if mark]
            level = [girder for girder in girders if girder.storey == storey]
            for left, right in itertools.pairwise(supports):  # a girder counts where it runs from column to column
                cover = {g: min(g.extent[1], lines[right]) - max(g.extent[0], lines[left]) for g in level}
                cover = {girder: length for girder, length in cover.items() if length > ON_LINE}
                if cover and sum(cover.values()) >= lines[right] - lines[left] - 2 * ON_LINE:
                    used.update(cover)
                    row[left:right] = [max(cover, key=lambda girder: cover[girder]).mark] * (right - left)
                    for at in (
                        at for girder in cover for at in girder.pins
                    ):  # a pin in the span goes to the nearer end
                        nearer = f"{left + 1} left" if 2 * at < lines[left] + lines[right] else f"{right} right"
                        pins += [f"G{storey + 1}-{nearer}"] * (lines[left] - ON_LINE <= at <= lines[right] + ON_LINE)
                    if len({girder.mark for girder in cover}) > 1:
                        self.context.note("stb_girders_joined", row[left])
        return PlaneFrame(name, along, position, lines, columns, beams, sorted(set(pins)))

    def _axis_name(self, frame: PlaneFrame) -> str:
        for axis in self.context.root.find("axes").find_all("parallelaxis|[xy]axis"):
            ids = [each.text("id") for each in axis.find_all("nodeid")]
            across = [self.nodes[each][1 - frame.along] for each in ids if each in self.nodes]
            if len(across) > 1 and np.abs(np.array(across) - frame.position).max() <= ON_LINE:
                return axis.text("name")
        return ""


def _pinned(member: Node, end: str) -> bool:
    return member.text(f"condition_{end}").upper() == "PIN"


def _lines(values: list[float]) -> list[float]:
    """The least of each cluster of coordinates."""
    found: list[float] = []
    for value in sorted(set(values)):
        if not found or value - found[-1] > ON_LINE:
            found.append(value)
    return found
