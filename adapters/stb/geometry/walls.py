"""Walls, one to a bay and storey, with their openings and slits.

A wall is worked on in elevation, where x runs along its line and y is the height.
"""

import itertools
from dataclasses import dataclass, replace

import shapely
from shapely import affinity

from pushover_mn.model.definition.layout import Point
from pushover_mn.model.takedown.plan_lines import NEAR, PlanLine, meet, moved, rounded
from pushover_mn.sections.wall import is_cut_free

from ...inputs.schedules.wall_schedule import LEAST_OPENING
from ..sections.wall_sections import STAND_IN_THICKNESS, wall_thickness
from ..xml.document import Node
from .members import column_index, girder_index, material
from .modelled import ModelledMembers

_CLADDING = 80.0  # mm: a thinner wall is cladding or a partition
_SLIT_AT_FACE = 100.0  # mm: a slit this near a member leaves nothing on it
_LEAST_GAP = 450.0  # mm: a narrower gap beside a wall comes of offsets, and is no opening
_PARAPET = 2000.0  # mm: a lower wall on the roof is only weight
_SLITS = {"left": "slit_left", "right": "slit_right", "top": "slit_upper", "bottom": "slit_bottom"}
_MIRRORED = {"left": "right", "right": "left"}


@dataclass(frozen=True, eq=False)
class StbWall:
    """One StbWall."""

    node: Node
    section: Node
    line: PlanLine
    outline: shapely.Geometry
    openings: list[shapely.Geometry]
    slits: dict[str, float]  # for each edge that has one, its distance from the member there

    @property
    def t(self) -> float:
        return 0.0 if material(self.node) == "LOAD" else wall_thickness(self.section) or STAND_IN_THICKNESS

    @property
    def is_cut_free(self) -> bool:
        """Whether slits at the faces of both columns and a girder (三方スリット) leave it as weight alone."""
        return is_cut_free(self.slits) and max(self.slits.values()) <= _SLIT_AT_FACE

    def seen_along(self, line: PlanLine) -> "StbWall":
        """The wall with x measured along another line of its plane."""
        start, end = map(line.along, self.line.ends)
        sign = 1 if end > start else -1

        outline, *openings = (
            affinity.affine_transform(shape, [sign, 0, 0, 1, start, 0]) for shape in (self.outline, *self.openings)
        )
        slits = self.slits if sign > 0 else {_MIRRORED.get(edge, edge): at for edge, at in self.slits.items()}
        return replace(self, line=line, outline=outline, openings=openings, slits=slits)


@dataclass(frozen=True)
class ImportedWall:
    storey: int
    line: PlanLine
    mark: str


def wall_lines(survey: ModelledMembers) -> dict[int, list[PlanLine]]:
    """By level, the lines of the walls that stand on it or reach it, fill their storey, and are not cut free."""
    site, found = survey.site, dict[int, list[PlanLine]]()
    for member in survey.context.root.find_all("wall"):
        corners = [site.place(each, member) for each in member.node_ids()]
        levels, slits = {each.level for each in corners}, _slits_of(member, site.context.root)
        t = wall_thickness(survey.members.section(member, "wall")) or STAND_IN_THICKNESS
        if len(levels) > 1 and material(member) != "LOAD" and t >= _CLADDING and not is_cut_free(slits):
            line = _longest_line([each.at for each in corners])
            for level in range(min(levels), max(levels) + 1) if line.length > NEAR else ():
                found.setdefault(level, []).append(line)
    return found


def _longest_line(points: list[Point]) -> PlanLine:
    return max((PlanLine(*pair) for pair in itertools.combinations(points, 2)), key=lambda each: each.length)


def _slits_of(member: Node, root: Node) -> dict[str, float]:
    """From version 2 a slit at 0 lies at the face. Before it, 0 means that there is none."""
    zero_is_none = root.text("version").startswith("1")
    given = {edge: member.number(name) for edge, name in _SLITS.items() if member.peek(name)}
    return {edge: distance for edge, distance in given.items() if distance or not zero_is_none}


class Walls:
    def __init__(self, survey: ModelledMembers) -> None:
        self.survey, self.context, self.site = survey, survey.context, survey.site
        root, levels = self.context.root, range(survey.site.top + 1)
        self._openings = {each.id: each for each in root.find("opens").find_all("open")}
        self._arranged = [each for each in root.find_all("openarrangement") if each.word("kind_member") == "WALL"]
        self._columns = [column_index(storey) for storey in survey.columns]
        self._girders = [girder_index(survey.modelled_on(level)) for level in levels]
        self._any_girders = girder_index(survey.members.girders)
        self._any_columns = column_index(survey.members.columns)
        self.panels = [panel for member in root.find_all("wall") if (panel := self._read(member))]
        for each in root.find_all("open|openarrangement"):
            each.dismiss()  # those of walls are read by now, and those of slabs only lighten them
        self._elevations: dict[PlanLine, shapely.Geometry] = {}
        self._standing: dict[int, list[PlanLine]] = {}  # the stretches found so far, by storey
        self.placed: list[ImportedWall] = []
        self.marks: dict[Node, str] = {}
        self._solids: dict[Node, list[StbWall]] = {}  # what the layout has of each wall, bay by bay

    def place(self) -> list[Node]:
        """The walls that could not be placed, wholly or in part. The others are now in ``placed``."""
        bays: dict[tuple[int, PlanLine], list[StbWall]] = {}
        read = {panel.node for panel in self.panels}
        lost = [each for each in self.context.root.find_all("wall") if each not in read]
        for panel in sorted(self.panels, key=lambda each: each.outline.bounds[1]):
            if panel.t < _CLADDING:
                self.context.note("stb_wall_weight_only", panel.node.name)
                continue
            if self.is_on_roof(panel) and panel.outline.bounds[3] > self.site.heights[-1] + _PARAPET:
                lost.append(panel.node)
            for storey in self.storeys(panel):
                found, is_whole = self._bays(panel, storey)
                for bay in found:
                    bays.setdefault((storey, bay), []).append(panel.seen_along(bay))
                    if not panel.is_cut_free:
                        self._standing.setdefault(storey, []).append(bay)
                if not is_whole and not panel.is_cut_free:
                    lost.append(panel.node)
        lines = self.survey.floor_lines()
        for (storey, bay), panels in sorted(bays.items(), key=lambda item: (item[0][0], item[0][1].ends)):
            line = self._pier(bay, panels, storey) or bay
            mark = self._mark(storey, line, [each.seen_along(line) for each in panels], lines)
            self.placed.append(ImportedWall(storey, line, mark))
        for member in self.context.root.find_all("wall"):
            if member not in self.marks:
                member.dismiss()
        return list(dict.fromkeys(lost))

    def storeys(self, panel: StbWall) -> list[int]:
        _, low, _, high = panel.outline.bounds
        return [
            storey
            for storey, (floor, ceiling) in enumerate(itertools.pairwise(self.site.heights))
            if min(high, ceiling) - max(low, floor) > min(high - low, ceiling - floor) / 3
        ]

    def is_on_roof(self, panel: StbWall) -> bool:
        return panel.outline.centroid.y > self.site.heights[-1] and not self.storeys(panel)

    def in_layout(self, panel: StbWall) -> shapely.Geometry:
        """The part of a wall's plane that the layout's rows fill."""
        return shapely.union_all(
            [shapely.Polygon(), *(each.seen_along(panel.line).outline for each in self._solids.get(panel.node, []))]
        )

    def members_in(self, line: PlanLine) -> shapely.Geometry:
        """The columns and girders in this plane, in elevation."""
        if line not in self._elevations:
            self._elevations[line] = self._elevation(line)
        return self._elevations[line]

    def _elevation(self, line: PlanLine) -> shapely.Geometry:
        boxes = []
        for column in self._any_columns.near(line):
            x = line.along(moved(column.at, column.offset))
            boxes.append(shapely.box(x - column.reach(line), column.bottom, x + column.reach(line), column.top))
        for girder in self._any_girders.near(line):
            if line.overlap(girder.line) > NEAR:
                low, high = sorted(map(line.along, girder.line.ends))
                boxes.append(shapely.box(low, girder.top - girder.size.D, high, girder.top))
        return shapely.union_all([box for box in boxes if box.area])

    def _read(self, member: Node) -> StbWall | None:
        corners = self.site.outline(member)
        nodes = [self.site.place(each, member).at for each in member.node_ids()]
        if len(nodes) < 3:
            return None
        # It stands in the plane of its nodes, and its left is the side of its first corner.
        line = _longest_line(nodes)
        if line.along(nodes[0]) > line.length / 2:
            line = PlanLine(line.end, line.start)
        points = [Point(line.along(each.at), each.z) for each in corners]
        outline = shapely.make_valid(shapely.Polygon(points))
        if line.length <= NEAR or outline.area < NEAR**2:
            return None
        aside = max(abs(member.number("offset")), *(line.beside(each.at) for each in corners))
        if aside > 3 * NEAR:
            self.context.note("stb_large_offsets", member.name)
        section = self.survey.members.section(member, "wall")
        openings = self._openings_of(member, points, outline)
        slits = _slits_of(member, self.context.root)
        if len(slits) == len(_SLITS) and not any(slits.values()):
            self.context.note("stb_wall_zero_slits", member.name)
        return StbWall(member, section, line, outline, openings, slits)

    def _openings_of(self, member: Node, corners: list[Point], outline: shapely.Geometry) -> list[shapely.Geometry]:
        """The openings. The file measures each from the first corner, X towards the second and Y into the wall."""
        listed = [self._openings[each.id] for each in member.find_all("openid") if each.id in self._openings]
        if len(listed) < len(member.find_all("openid")):
            self.context.note("stb_wall_opening_lost", member.name)
        placed = [each for each in self._arranged if each.text("id_member") == member.id]
        edge = PlanLine(corners[0], corners[1])
        inwards = min((-1, 1), key=lambda side: outline.centroid.distance(shapely.Point(edge.at(0, side))))
        openings = []
        for each in member.find_all("open") + listed + placed:
            sized = each.inheriting(self.survey.members.sections.get(("openrc", each.text("id_section")), each.nothing))
            x, y, width, height = (sized.number(name) for name in ("position_X", "position_Y", "length_X", "length_Y"))
            box = affinity.rotate(shapely.box(x, y, x + width, y + height), each.number("rotate"), origin=(x, y))
            opening = shapely.Polygon([edge.at(u, inwards * v) for u, v in box.exterior.coords])
            if min(width, height) >= LEAST_OPENING and opening.intersects(outline):
                openings.append(opening)
            else:
                self.context.note("stb_wall_opening_lost", member.name)
        return openings

    def _bays(self, panel: StbWall, storey: int) -> tuple[list[PlanLine], bool]:
        """The stretches of its line that can take a wall, and whether they take all of it.

        A stretch runs from column to column where girders join the two. Without a column it ends with the wall.
        """
        line = panel.line.forwards()
        inner = sorted({each.at for each in self._columns[storey].near(line) if line.passes(each.at)}, key=line.along)
        parts = [PlanLine(*pair) for pair in itertools.pairwise([line.start, *inner, line.end])]
        bays = [self._bay(part, panel, storey) for part in parts]
        return [bay for bay in bays if bay], all(bays)

    def _bay(self, part: PlanLine, panel: StbWall, storey: int) -> PlanLine | None:
        columns = [each.at for each in self._columns[storey].items if part.beside(each.at) <= NEAR]
        before = [at for at in columns if part.along(at) <= NEAR]
        after = [at for at in columns if part.along(at) >= part.length - NEAR]
        if before and after:
            bay = PlanLine(max(before, key=part.along), min(after, key=part.along))
            is_filled = meet(bay.start, part.start) and meet(bay.end, part.end)
            if is_filled or self._has_girder(bay, storey + 1) or self._has_girder(bay, storey):
                return bay
        return self._without_columns(part, panel.outline, storey)

    def _without_columns(self, part: PlanLine, outline: shapely.Geometry, storey: int) -> PlanLine | None:
        """The wall's own stretch, if it stands on a girder, a wall or the ground, under a girder or under none."""
        _, low, _, high = outline.bounds
        floor, ceiling = self.site.heights[storey : storey + 2]
        is_tall = min(high, ceiling) - max(low, floor) > (ceiling - floor) * 2 / 3
        has_beam = any(part.overlap(each.line) > NEAR for each in self.survey.girders_on(storey + 1))
        has_column = any(self._columns[storey].near(end) for end in part.ends)
        is_capped = self._has_girder(part, storey + 1) or not (has_beam or has_column)
        on_wall = any(all(map(meet, part.ends, each.ends)) for each in self._standing.get(storey - 1, []))
        if is_tall and is_capped and (storey == 0 or on_wall or self._has_girder(part, storey)):
            return PlanLine(*(self._on_frame(end, storey) for end in part.ends))
        return None

    def _pier(self, bay: PlanLine, panels: list[StbWall], storey: int) -> PlanLine | None:
        """Walls that stand clear of both columns of their bay are a wall of their own, and no part of the frame."""
        outline = shapely.union_all([each.outline for each in panels])
        left, _, right, _ = outline.bounds
        reach = max((each.reach(bay) for end in bay.ends for each in self._columns[storey].near(end)), default=0.0)
        if min(left, bay.length - right) < reach + _LEAST_GAP:
            return None
        return self._without_columns(PlanLine(bay.at(left), bay.at(right)), outline, storey)

    def _on_frame(self, point: Point, storey: int) -> Point:
        """The centre of the column, or the point of the girder above, that lies here."""
        for column in self._columns[storey].near(point):
            return column.at
        lines = [each.line for each in self._girders[storey + 1].near(point)]
        ends = [end for line in lines for end in line.ends if meet(end, point)]
        feet = [rounded(line.at(line.along(point))) for line in lines]
        return [*ends, *feet, point][0]

    def _has_girder(self, line: PlanLine, level: int) -> bool:
        covered = sum(line.overlap(each.line) for each in self._girders[level].near(line))
        return covered >= line.length - NEAR

    def _mark(self, storey: int, bay: PlanLine, panels: list[StbWall], lines: list[float]) -> str:
        """The bay's mark. Whatever part of it no wall fills is an opening."""
        floor, ceiling = self.site.heights[storey : storey + 2]
        clear = shapely.box(0, floor, bay.length, ceiling).difference(self.members_in(bay))
        main = max(panels, key=lambda each: each.outline.intersection(clear).area)
        if len({(each.section, tuple(each.slits.items())) for each in panels}) > 1:
            self.context.note("stb_walls_differ", main.node.name)
        unfilled = clear.difference(shapely.union_all([each.outline for each in panels]))
        gaps = unfilled.buffer(-_LEAST_GAP / 2, join_style="mitre").buffer(_LEAST_GAP / 2, join_style="mitre")
        openings = [*shapely.get_parts(gaps), *(opening for each in panels for opening in each.openings)]
        slits = [edge for edge in _SLITS if main.slits.get(edge, NEAR) <= _SLIT_AT_FACE]
        if len(slits) < len(main.slits):
            if is_cut_free(main.slits) and not clear.is_empty:
                openings.append(_cut_loose(clear, main.slits))
            else:
                self.context.note("stb_wall_slits", main.node.name)
                slits = [edge for edge in _SLITS if edge in main.slits]
        within = shapely.box(0, lines[storey], bay.length, lines[storey + 1])
        texts = [
            _written(each.intersection(within), lines[storey]) for each in sorted(openings, key=lambda o: o.bounds)
        ]
        concrete = self.context.concrete(main.node, main.section, self.site.story(storey + 1))
        cells = {"openings": "; ".join(filter(None, texts)), "slits": " ".join(slits)}
        mark = self.survey.schedules.wall(main.section, concrete, cells, needs_bars=not main.is_cut_free)
        solid = within.difference(shapely.union_all([each.envelope for each in openings]))
        for each in panels:
            self._solids.setdefault(each.node, []).append(replace(each, outline=solid))
            self.context.concrete(each.node)
            self.marks[each.node] = mark
        return mark


def _cut_loose(clear: shapely.Geometry, slits: dict[str, float]) -> shapely.Geometry:
    """The part between three or four slits, which is only weight. What lies outside them stays on the frame."""
    left, bottom, right, top = clear.bounds
    return shapely.box(
        left + slits["left"], bottom + slits.get("bottom", 0), right - slits["right"], top - slits.get("top", 0)
    )


def _written(opening: shapely.Geometry, floor_line: float) -> str:
    if opening.is_empty:
        return ""
    left, bottom, right, top = opening.bounds
    if min(right - left, top - bottom) < LEAST_OPENING:
        return ""
    return f"{right - left:.0f}x{top - bottom:.0f}@{abs(left):.0f}:{abs(bottom - floor_line):.0f}"
