"""Slabs: their outlines and thickness, and what they add to the girders beside them."""

import cmath
import math
import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from pushover_mn.model.definition.layout import Point
from pushover_mn.model.takedown.plan_lines import NEAR, PlanLine
from pushover_mn.model.takedown.polygons import Polygon, convex_parts
from pushover_mn.sections import materials

from ..sections.materials import Cells
from ..xml.document import Node
from .members import Girder, material
from .modelled import ModelledMembers

STAND_IN_THICKNESS = 150.0
_POSSIBLE_THICKNESS = (50.0, 3000.0)
_LEAST_FLANGE = 80.0  # mm: a thinner slab cannot hold two layers of bars
_LEAST_JOINT = 20.0  # mm: a narrower gap in a floor comes of rounding
_NARROWEST = 60.0  # mm: so does a narrower strip of slab
_RAFT_DEPTH = 500.0  # mm: a slab this far under the base level lies on the ground


@dataclass(frozen=True, eq=False)
class StbSlab:
    node: Node  # empty for a floor that is only assumed
    section: Node
    level: int
    outline: shapely.Geometry
    top: float
    t: float
    spans_along: float | None = None  # the direction of a one-way slab, in degrees

    @cached_property
    def sides(self) -> list[PlanLine]:
        """Two sides of the least rectangle round it, the shorter first."""
        first, second, third = (Point(*each) for each in self.outline.minimum_rotated_rectangle.exterior.coords[:3])
        return sorted([PlanLine(second, first), PlanLine(second, third)], key=lambda side: side.length)

    @property
    def centre(self) -> Point:
        return Point(*self.outline.centroid.coords[0])

    @property
    def span(self) -> complex | None:
        return None if self.spans_along is None else cmath.rect(1.0, math.radians(self.spans_along))


def plain_polygons(area: shapely.Geometry) -> list[shapely.Polygon]:
    """An area as polygons with no holes, no slivers and no needless corners."""
    found = []
    for part in shapely.get_parts(shapely.get_parts(area)):
        if not isinstance(part, shapely.Polygon) or part.buffer(-_NARROWEST / 2).is_empty:
            continue
        if not part.interiors:
            found.append(part.simplify(1.0))
            continue
        (left, bottom, right, top), x = part.bounds, part.interiors[0].centroid.x
        found += [each for side in (left, right) for each in plain_polygons(part & shapely.box(x, bottom, side, top))]
    return found


def convex_pieces(area: shapely.Geometry) -> list[Polygon]:
    outlines = (tuple(complex(*corner) for corner in part.exterior.coords[:-1]) for part in plain_polygons(area))
    return [piece for outline in outlines for piece in convex_parts(outline)]


class Slabs:
    def __init__(self, survey: ModelledMembers) -> None:
        self.survey, self.context = survey, survey.context
        self.all = [slab for member in self.context.root.find_all("slab") if (slab := self._read(member))]
        self.all += [slab for level in range(1, survey.site.top + 1) if (slab := self._assumed(level))]

    def on(self, level: int) -> list[StbSlab]:
        """The top level takes those of any steel storeys above it."""
        return [each for each in self.all if min(each.level, self.survey.site.top) == level]

    def is_on_ground(self, slab: StbSlab) -> bool:
        is_low = slab.top < self.survey.site.heights[0] - _RAFT_DEPTH
        return slab.level == 0 and (is_low or slab.section.flag("isEarthen") or slab.node.flag("isFoundation"))

    def blocks(self, level: int) -> int:
        """How many parts of a floor stand on columns, and share no slab or beam. A lone frame counts as none."""
        shapes = [each.outline for each in self.on(level) if each.node]
        shapes += [shapely.LineString(each.line.ends) for each in self.survey.girders_on(level)]
        parts = shapely.get_parts(shapely.union_all(shapely.buffer(shapes, _LEAST_JOINT / 2)))
        wide = [part for part in parts if not part.convex_hull.buffer(-NEAR).is_empty]
        return sum(bool(self.survey.members.columns_at(level, part)) for part in wide)

    def beside(self, girder: Girder) -> list[StbSlab]:
        """The slabs at a girder's middle that are level with its top, at most one on each side."""
        slabs = [each for each in self.all if each.level == girder.level and abs(each.top - girder.top) <= NEAR]
        outlines, line = np.array([each.outline for each in slabs], dtype=object), girder.line
        points = (shapely.Point(line.at(line.length / 2, side * (girder.size.b / 2 + NEAR))) for side in (1, -1))
        return [slabs[k] for point in points for k in np.flatnonzero(shapely.dwithin(outlines, point, 1.0))[:1]]

    def _read(self, member: Node) -> StbSlab | None:
        corners = self.survey.site.outline(member)
        outline = shapely.make_valid(shapely.Polygon([each.at for each in corners] if len(corners) > 2 else None))
        member.dismiss()  # its openings are not taken off its weight
        level = max((each.level for each in corners), default=-1)
        if outline.area < NEAR**2 or level < 0:
            return None
        family = {"DECK": "slabdeck", "PRECAST": "slabprecast"}.get(material(member), f"slab{material(member).lower()}")
        section = self.survey.members.sections.get((family, member.text("id_section")), member.nothing)
        top = sum(each.z for each in corners) / len(corners) + member.number("level")
        spans_along = None
        if member.word("direction_load", "dir_load") == "1WAY":  # its angle is from the slab's first side
            spans_along = PlanLine(corners[0].at, corners[1].at).angle + member.number("angle_load")
        return StbSlab(member, section, level, outline, top, self._thickness(member, section), spans_along)

    def _thickness(self, member: Node, section: Node) -> float:
        """The greatest thickness, with any precast plate, and half of a deck's ribs."""
        if material(member) == "LOAD":
            return 0.0
        names = ("depth", "base_depth", "depth_base", "depth_concrete", "depth_top_concrete", "top_concrete")
        plate = section.find("secproductslabprecast")
        t = max(each.number(*names) for each in section.descendants() if each != plate or not plate)
        t += plate.number("depth") + section.find("secproductslabdeck").number("depth_deck") / 2
        if _POSSIBLE_THICKNESS[0] <= t <= _POSSIBLE_THICKNESS[1]:
            return t
        self.context.note("stb_slab_thickness", section.text("name") or member.name, STAND_IN_THICKNESS)
        return STAND_IN_THICKNESS

    def _assumed(self, level: int) -> StbSlab | None:
        """A slab for the rest of a floor, where the file's slabs cover under half of the columns' outline."""
        survey = self.survey
        outline = shapely.MultiPoint([each.at for each in survey.members.columns_under(level).items]).convex_hull
        slabs = [each.outline for each in self.all if each.level == level]
        if 2 * sum(each.area for each in slabs) >= outline.area:
            return None
        self.context.note("stb_slab_assumed", survey.site.stories[level].name, STAND_IN_THICKNESS)
        nothing, rest = self.context.root.nothing, outline.difference(shapely.union_all(slabs))
        return StbSlab(nothing, nothing, level, rest, survey.site.heights[level], STAND_IN_THICKNESS)


def add_flanges(slabs: Slabs) -> None:
    """Each beam mark gets the slab that lies beside most of its girders."""
    survey, rows = slabs.survey, slabs.survey.schedules.beams
    if not survey.context.root.find("slab"):
        return
    found: dict[str, list[list[Cells]]] = {}
    for run in (run for runs in survey.runs for run in runs):
        for girder in run.pieces:
            beside = [each for each in slabs.beside(girder) if each.node and material(each.node) != "LOAD"]
            flanges = [_flange(slabs, each, girder) for each in beside if _LEAST_FLANGE <= each.t < girder.size.D]
            found.setdefault(girder.mark or "", []).append(flanges)
    for mark, girders in found.items():
        if "Mu_top" in rows[mark]:  # its strengths are stated
            continue
        counts = Counter(tuple(flange.items()) for flanges in girders for flange in flanges)
        cells = dict(max(counts, key=lambda flange: (counts[flange], flange))) if counts else {"slab": "0"}
        if counts and len(sides := {len(flanges) for flanges in girders}) == 1:
            cells["slab_sides"] = str(sides.pop())
        if counts and "slab_bars" not in cells:  # its stiffness alone would raise Qu, and add nothing to the demands
            survey.context.note("stb_slab_no_bars", mark, cells["slab"])
            continue
        if counts and not all(girders):
            survey.context.note("stb_slab_mixed", mark)
        rows[mark] |= cells
        for part in filter(None, map(rows[mark].get, ("right_end", "midspan"))):
            rows[part] |= cells


def _flange(slabs: Slabs, slab: StbSlab, girder: Girder) -> Cells:
    """The slab's thickness, and the top bars near its edge that run along the girder."""
    short = slab.sides[0]
    along_short = abs(np.cos(np.radians(short.angle - girder.line.angle))) > np.sqrt(0.5)
    direction = ("SHORT", "MAIN") if along_short else ("LONG", "TRANSVERSE")
    if slab.node.word("kind_slab") == "CANTI":
        direction = ("TRANSVERSE", "LONG")
    layers = [each for each in slab.section.descendants() if "TOP" in each.word("pos") and each.peek("pitch")]
    layers = [each for each in layers if each.word("pos").startswith(direction)]
    cells = {"slab": f"{slab.t:g}"}
    for layer in sorted(layers, key=lambda each: ("COLUMN" not in each.word("pos"), "END" not in each.word("pos"))):
        sizes, pitch = list(dict.fromkeys(re.findall("D[0-9]+", layer.word("D")))), layer.number("pitch")
        if 0 < len(sizes) <= 2 and set(sizes) <= materials.BAR_AREAS.keys() and 50 <= pitch <= 600:
            grade = slabs.context.grade(slab.section.name, layer.text("strength"), sizes[0])
            return cells | {"slab_bars": f"{''.join(sizes)}@{pitch:.0f}", "slab_bar_grade": grade}
    return cells
