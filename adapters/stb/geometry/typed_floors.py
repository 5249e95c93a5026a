"""Which slabs and unmodelled beams a layout can take as rows: those that the modelled members carry."""

import shapely

from pushover_mn.model.takedown.plan_lines import NEAR, Index, PlanLine
from pushover_mn.model.takedown.secondary import FloorBeam
from pushover_mn.model.takedown.sharing import Floor
from pushover_mn.model.takedown.slabs import SlabPiece, uncarried
from pushover_mn.sections.slab import FloorSlab

from .girder_lines import GirderLine, runs_of
from .members import Girder, girder_index, material
from .slabs import Slabs, StbSlab, convex_pieces, plain_polygons

_ANY_SLAB = FloorSlab("", 0.0, 0.0)


class TypedFloor:
    """``secondary`` has each beam's mark, or None where the beam schedule cannot describe it."""

    def __init__(self, slabs: Slabs, level: int) -> None:
        self.survey, self.level = slabs.survey, level
        survey, others = self.survey, [each for each in slabs.survey.girders_on(level) if not each.is_modelled]
        self._frame = [FloorBeam(run.line) for run in survey.runs[level]]
        self._props = [each.at for each in survey.columns[max(level - 1, 0)]]
        self._left_out = [each.at for each in survey.members.columns if each.storey == level - 1 and not each.mark]
        self._girders = girder_index([each for each in survey.girders_on(level) if not each.is_secondary])
        runs = runs_of(others, self._joins)
        self.floor, kept = self._held([run for run in runs if not self._is_crossed(run, runs)], runs)
        self.secondary = {run: self._mark(run) for run in kept}
        self._lost = self._without(kept, runs)
        self.slabs = self._carried([each for each in slabs.all if each.level == level and not slabs.is_on_ground(each)])
        self._area = shapely.union_all([part for parts in self.slabs.values() for part in parts]).buffer(NEAR)

    def takes(self, line: PlanLine) -> bool:
        """Whether a load here may be typed in its own place."""
        places = (line.start, line.middle, line.end)
        if self._lost.near(line.middle) and self.floor.gap(line.middle) > NEAR:
            return False
        return all(self.floor.gap(at) <= NEAR or self._area.contains(shapely.Point(at)) for at in places)

    def _joins(self, one: Girder, other: Girder) -> bool:
        alike = one.is_secondary and other.is_secondary and one.section == other.section
        return alike and not self._girders.near(one.line.end)

    def _is_crossed(self, run: GirderLine, runs: list[GirderLine]) -> bool:
        """Whether it is a girder that secondary beams run on across. As a row it would not count as their support."""
        if run.first.is_secondary:
            return False
        ends = [end for each in runs if each.first.is_secondary for end in each.line.ends if run.line.passes(end)]
        return len(set(ends)) < len(ends)

    def _without(self, kept: list[GirderLine], runs: list[GirderLine]) -> Index[PlanLine]:
        """The columns and beams of this floor that the layout lacks."""
        lines = [PlanLine(at, at) for at in self._left_out] + [run.line for run in runs if run not in kept]
        return Index(lines, lambda line: line)

    def _held(self, kept: list[GirderLine], runs: list[GirderLine]) -> tuple[Floor, list[GirderLine]]:
        """The floor with the beams that rest on modelled members, or on others that do."""
        while True:
            beams = {FloorBeam(run.line, is_secondary=True): run for run in kept}
            floor = Floor([*self._frame, *beams], self._props)
            lost = self._without(kept, runs)
            carried = floor.carry([])
            faulty = {beam for beam, _ in floor.faults(carried)}
            faulty |= {span.beam for span in carried.secondary if any(map(lost.near, span.free_ends))}
            if not faulty:
                return floor, kept
            kept = [run for beam, run in beams.items() if beam not in faulty]

    def _mark(self, run: GirderLine) -> str | None:
        survey, beam = self.survey, run.first
        sizes = survey.members.beam_sizes(beam.section)
        if not beam.is_secondary or material(beam.node) != "RC" or not all(size.is_possible for size in sizes):
            return None
        concrete = survey.context.concrete(beam.node, beam.section, survey.site.story(self.level))
        return survey.schedules.secondary(beam.section, concrete, (beam.ends[0], run.pieces[-1].ends[1]))

    def _carried(self, slabs: list[StbSlab]) -> dict[StbSlab, list[shapely.Polygon]]:
        """Each slab's outline less those before it. One that a left-out beam runs along is left out too."""
        found, taken = {}, list[shapely.Geometry]()
        lost = [shapely.LineString(each.ends) for each in self._lost.items if self.floor.gap(each.middle) > NEAR]
        for slab in slabs:
            if not (shapely.length(shapely.intersection(lost, slab.outline.buffer(NEAR))) > 3 * NEAR).any():
                under = [each for each in taken if each.intersects(slab.outline)]
                found[slab] = plain_polygons(slab.outline.difference(shapely.union_all(under)))
                taken.append(slab.outline)
        while True:
            owners = {
                SlabPiece(piece, _ANY_SLAB, slab.span, ""): slab
                for slab, parts in found.items()
                for part in parts
                for piece in convex_pieces(part)
            }
            shares = {piece: self.floor.tributary.shares(piece.outline, piece.span) for piece in owners}
            if not (loose := {owners[piece] for piece in uncarried(shares)}):
                return found
            found = {slab: parts for slab, parts in found.items() if slab not in loose}
