"""From a framing's lines to members with their lengths, stiffnesses and strengths. N and mm."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from ...errors import InputError, Message
from ...notes import Note, note
from ...sections import Section
from ...sections.beam import Beam
from ...strength.column import Strength
from ...strength.shear.caps import code_method
from ...strength.shear.methods import LOWER, WAKABAYASHI_MINAMI
from ...strength.slabs import Flange
from ...strength.walls.attached import AttachedWalls, combined_rigidity, overall_depth
from ..definition.building import Building
from ..framing.faces import Face, beam_face, column_face, in_shear_wall, outer_faces, turns_freely, wings_of
from ..framing.framing import BeamLine, ColumnLine, Framing, MemberLine
from ..structure.member_plane import MemberPlane, Part, Span
from ..structure.section_strengths import SectionStrengths, beam_end, column_end
from ..structure.stiffness import rigidities, sway_factor
from ..structure.structure import END, SIDES, START, MarkExtent, Member, Role, X
from .attached_walls import flanked_beam, flanked_column
from .beam_sections import mark_extents, sections_along
from .cables import cable_spans, with_cable_forces
from .slabs import flange_in_span

_LEAST_CLEAR = 0.02  # of the distance between the joints
_DEEPEST_ZONE = 0.9  # of a short piece of a span, where its joint lies inside the column
_HINGES_OFF = 0.02  # of the clear length, by which that may move a span's hinges
_WALL_BEAM = 100.0  # times its own stiffness, for a beam along a shear wall
_H0_DIFFERS = 0.1  # of the clear length


@dataclass(frozen=True)
class _SpanGeometry:
    """A span's lengths in one plane, and how they divide among the lines that make it."""

    span: Span
    flexible: float  # between the rigid zones, which end D/4 inside the faces
    zones: list[tuple[float, float]]  # by line
    lengths: list[float]  # by line, between its hinges

    @property
    def shear_length(self) -> float:
        """The h0 for the formulas, which assume double curvature. With a pinned or free end it is doubled."""
        return round(self.span.h0 * (2 if self.span.single else 1), 3)


class MemberBuilder:
    """The maker of the columns and beams. Members of one mark and length share their strengths."""

    def __init__(self, framing: Framing, building: Building, axis: str | None) -> None:
        self.framing, self.building, self.analysis, self.axis = framing, building, building.analysis, axis
        self.notes: list[Note] = []
        self._problems: list[str] = []
        self._ends: dict[tuple[object, ...], SectionStrengths] = {}
        self._turned: dict[tuple[str, str], Section] = {}
        self._index: dict[MemberLine, int] = {line: k for k, line in enumerate([*framing.columns, *framing.beams])}
        self._extents = mark_extents(framing, axis, building.analysis.rigid_zones)
        self._cables = cable_spans(framing, self._extents)

    def build(self) -> list[Member]:
        """The columns in the framing's order, and then the beams."""
        framing, members = self.framing, dict[MemberLine, Member]()
        for stack in framing.stacks():
            members.update(zip(stack, self._columns(stack)))
        for chain in framing.spans():
            members.update(zip(chain, self._beams(chain)))
        if self._problems:
            raise InputError(*dict.fromkeys(self._problems))
        self.notes += [each for end in self._ends.values() for each in (*end.section.notes, *end.notes)]
        return [members[line] for line in self._index]

    def _columns(self, stack: list[ColumnLine]) -> list[Member]:
        planes = [self._column_plane(stack, axis) for axis in self.axis or "XY"]
        if not all(planes):
            return []
        columns = []
        for line, bending in zip(stack, zip(*planes)):
            column = line.member(Role.COLUMN, line.mark.name, *bending)
            columns.append(replace(column, axial_stiffness=_EA(bending) / self.framing.distance(line)))
        return columns

    def _column_plane(self, stack: list[ColumnLine], axis: str) -> list[MemberPlane]:
        heading = stack[0].heading + (math.pi / 2 if axis == "Y" and self.axis is None else 0.0)
        sections = [self._about(line.mark, axis) for line in stack]
        faces = [column_face(self.framing, line, side, heading) for side, line in zip(SIDES, (stack[0], stack[-1]))]
        wings = [() if in_shear_wall(line, heading) else wings_of(line, heading) for line in stack]
        geometry = self._geometry(stack, heading, faces, (sections[0], sections[-1]), (wings[0], wings[-1]))
        if geometry is None:
            return []
        planes = []
        for line, section, flanks, zones, length in zip(stack, sections, wings, geometry.zones, geometry.lengths):
            in_wall = in_shear_wall(line, heading)
            end = self._column_end(section, axis, geometry.shear_length, flanks, _bounds_a_wall(line))
            part = Part(0, length, end, *self._EI(end, geometry, flanks))
            pinned = (True, True) if in_wall else line.pinned
            planes.append(MemberPlane(zones, length, (part,), geometry.span, pinned, in_wall=in_wall))
        return planes

    def _beams(self, chain: list[BeamLine]) -> list[Member]:
        if chain[0].elastic:
            return [self._along_a_wall(line) for line in chain]
        outer = (chain[0], chain[-1])
        faces = [beam_face(self.framing, line, side, self.axis) for side, line in zip(SIDES, outer)]
        sections = (chain[0].mark_at(START).section, chain[-1].mark_at(END).section)
        geometry = self._geometry(chain, chain[0].heading, faces, sections, (chain[0].flanks, chain[-1].flanks))
        if geometry is None:
            return []
        beams, heading = [], self.framing.heading_of(chain)
        ends = (chain[0].joints[START], chain[-1].joints[END])
        is_strut = all(map(self.framing.is_upright, ends)) and not all(self.framing.joints[k].tied for k in ends)
        for line, zones, length in zip(chain, geometry.zones, geometry.lengths):
            before, whole = self._extents[line]
            laid = MarkExtent(line.mark, line.flipped, before + zones[START], whole, self._cables.get(line))
            parts = self._parts(line, laid, length, geometry, chain)
            beam = _beam(line, MemberPlane(zones, length, parts, geometry.span, line.pinned), laid)
            if is_strut or self._is_loose(line):
                beam = replace(beam, axial_stiffness=_EA(beam.planes) / self.framing.distance(line))
            beams.append(replace(beam, heading=heading, lacks_load=line.lacks_load))
        return beams

    def _along_a_wall(self, line: BeamLine) -> Member:
        """A stiff beam along a shear wall, which carries the next bay's moments into the wall."""
        length, k, section = self.framing.distance(line), self._index[line], line.mark.section
        part = Part(0.0, length, beam_end(line.mark, length, "none", 1.0), _WALL_BEAM * rigidities(section)[1])
        plane = MemberPlane((0.0, 0.0), length, (part,), Span((k,), length, length, length, single=False))
        beam = _beam(line, plane, MarkExtent(line.mark, line.flipped, *self._extents[line], self._cables.get(line)))
        return replace(beam, axial_stiffness=_WALL_BEAM * _EA(beam.planes) / length) if self._is_loose(line) else beam

    def _is_loose(self, line: BeamLine) -> bool:
        """Whether its level has no rigid floor."""
        return self.framing.joints[line.joints[START]].share is not None

    def _geometry(
        self,
        lines: Sequence[ColumnLine | BeamLine],
        heading: float,
        joints: list[Face],
        sections: tuple[Section, Section],
        flanks: tuple[AttachedWalls, AttachedWalls],
    ) -> _SpanGeometry | None:
        """A span's lengths, if it has any. ``joints``, ``sections`` and ``flanks`` are those at its two ends."""
        distances = [self.framing.distance(line) for line in lines]
        whole = sum(distances)
        faces = outer_faces(joints, whole)
        clear = whole - sum(faces)
        if clear < _LEAST_CLEAR * whole:
            self._problems.append(
                Message(
                    "{described}: the joints leave no clear length of its {whole:.0f} mm. "
                    "Check heights, spans and the members' depths.",
                    described=lines[0].described(sections[START].name),
                    whole=whole,
                )
            )
            return None
        start, end = faces if self.analysis.rigid_zones else (0.0, 0.0)
        if len(lines) > 1:
            wanted = start + end
            start, end = min(start, _DEEPEST_ZONE * distances[0]), min(end, _DEEPEST_ZONE * distances[-1])
            if wanted - start - end > _HINGES_OFF * clear:
                self.notes.append(note("divided_in_joint", lines[0].name))
        zones = [(start if line is lines[0] else 0.0, end if line is lines[-1] else 0.0) for line in lines]
        outer = zip(SIDES, (lines[0], lines[-1]))
        single = any(turns_freely(self.framing, line, side, heading) for side, line in outer)
        length, h0 = whole - start - end, self._clear_height(sections, clear, single)
        span = Span(tuple(self._index[line] for line in lines), length, clear, h0, single)
        inside = sum(
            min(abs(zone), overall_depth(*each) / 4) for zone, each in zip((start, end), zip(sections, flanks))
        )
        return _SpanGeometry(span, length + inside, zones, [d - sum(pair) for d, pair in zip(distances, zones)])

    def _clear_height(self, sections: tuple[Section, Section], clear: float, single: bool) -> float:
        """The h0 of a span. A schedule's can shorten it, as a spandrel does, but not lengthen it past its joints."""
        h0, name = min((section.h0 or math.inf, section.name) for section in sections)
        doubled_by_hand = single and h0 <= 2 * (1 + _H0_DIFFERS) * clear
        if h0 < (1 - _H0_DIFFERS) * clear:
            self.notes.append(note("h0_short", name, h0, clear))
        elif (1 + _H0_DIFFERS) * clear < h0 < math.inf and not doubled_by_hand:
            self.notes.append(note("h0_long", name, h0, clear))
        return min(h0, clear)

    def _parts(
        self, line: BeamLine, laid: MarkExtent, length: float, geometry: _SpanGeometry, chain: list[BeamLine]
    ) -> tuple[Part, ...]:
        """The stretches of the mark's end and midspan sections that fall on this line."""
        offset, whole, parts = laid.offset, laid.length, list[Part]()
        flange, notes = flange_in_span(self.building, self.framing, chain, line.mark)
        self.notes += notes
        for (start, stop), mark, factor in with_cable_forces(sections_along(line, flange), laid.span, whole):
            a = max(start * whole - offset, 0.0) if start else 0.0
            b = min(stop * whole - offset, length) if stop < 1 else length
            if b - a > 1e-6 * length:
                end = self._beam_end(mark, geometry.shear_length, flange, line.flanks, in_span=start > 0 and stop < 1)
                part = Part(a, b, end, *self._EI(end, geometry, line.flanks, factor))
                if parts and (parts[-1].end, parts[-1].EI) == (end, part.EI):
                    part = replace(part, start=parts.pop().start)
                parts.append(part)
        if line.mark.right and not line.mark.middle:
            self.notes.append(note("midspan_from_ends", line.mark.section.name))
        return tuple(parts)

    def _EI(
        self, end: SectionStrengths, geometry: _SpanGeometry, flanks: AttachedWalls, slab_factor: float = 1.0
    ) -> tuple[float, float]:
        """The EI between the hinges, and the factor that lowers it. A slab and a wall each add their own gain."""
        bare_EA, bare_EI = end.rigidities
        EA, EI = combined_rigidity(end.section, flanks, bare_EA, bare_EI)
        shear = (EA, EI) if self.analysis.shear_deformation or flanks else None
        lowered = sway_factor(geometry.span.length, geometry.flexible, shear)
        return (EI + (slab_factor - 1) * bare_EI) * lowered, lowered

    def _about(self, section: Section, axis: str) -> Section:
        if (section.name, axis) not in self._turned:
            self._turned[section.name, axis] = section.about(axis)
        return self._turned[section.name, axis]

    def _column_end(
        self, section: Section, axis: str, h0: float, wings: AttachedWalls, bounds_a_wall: bool
    ) -> SectionStrengths:
        key, analysis = (Role.COLUMN, section.name, axis, h0, wings, bounds_a_wall), self.analysis
        if key not in self._ends:
            # Wakabayashi and Minami's cap vanishes at N_min, where a wall's column yields without any shear.
            by_code = bounds_a_wall and analysis.shear in (LOWER, WAKABAYASHI_MINAMI) and not section.shape
            placed = replace(section.overstrong(analysis.overstrength), h0=h0)
            shear = code_method(section) if by_code else analysis.shear
            end = _column_strengths(placed, analysis.method, shear, analysis.points, self.axis is None)
            self._ends[key] = flanked_column(end, wings) if wings else end
        return self._ends[key]

    def _beam_end(
        self, beam: Beam, h0: float, flange: Flange, flanks: AttachedWalls, in_span: bool
    ) -> SectionStrengths:
        cast_whole = in_span and beam.section.kind == "PCaPC"  # its bars stop at the joints, and count between them
        key = (Role.BEAM, beam.section.name, beam.section.tendons, cast_whole, h0, flange, flanks)
        if key not in self._ends:
            mark = replace(beam, section=replace(beam.section, kind="PC")) if cast_whole else beam
            end = beam_end(mark, h0, self.analysis.shear, self.analysis.overstrength, flange)
            self._ends[key] = flanked_beam(end, flanks)
        return self._ends[key]


def _beam(line: BeamLine, plane: MemberPlane, laid: MarkExtent) -> Member:
    beam = line.member(Role.BEAM, line.mark.section.name, plane)
    return replace(beam, w=line.w, patches=line.patches, level=line.level, laid=laid, elastic=line.elastic)


def _EA(planes: Sequence[MemberPlane]) -> float:
    """A member's EA, with its attached walls in each plane."""
    EA, _ = planes[X].ends[START].rigidities
    return EA + sum(wing.Ec * wing.area for plane in planes for wing in plane.ends[START].flanks)


def _bounds_a_wall(column: ColumnLine) -> bool:
    return any(wall.bounds_shear_wall for wall in column.walls)


@lru_cache(maxsize=512)  # the cases of a study share most of their columns
def _column_strengths(section: Section, method: str, shear: str, points: int | None, biaxial: bool) -> SectionStrengths:
    return column_end(Strength(section, method, shear, points), biaxial)
