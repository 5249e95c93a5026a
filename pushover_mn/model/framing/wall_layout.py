"""Decide what each wall is, and what it does to the columns and beams round it. N and mm.

A shear wall stays in the framing, to become a panel. Of any other wall, the parts beside, under and over its openings
go to the members that they touch.
"""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from itertools import combinations

from ...notes import Note, note
from ...sections import Section
from ...sections.beam import Beam
from ...sections.wall import Wall
from ...strength.walls.attached import AttachedWall
from ...strength.walls.openings import has_few_bars, is_slender, reductions
from ..structure.structure import END, SIDES, START
from ..structure.wall_decision import Treatment, WallDecision
from .framing import BeamLine, ColumnLine, Framing, WallLine, WallOnColumn, is_parallel
from .wall_bays import EDGES, LEFT, RIGHT, Bay, is_part_of_a_bay, stops_at_a_face, treatment_of, why_not_shear
from .wall_parts import Parts

_BAR_DEPTH = 1000.0  # of the bar along a wall's edge that has no beam
_NOT_MODELLED = {Treatment.WEIGHT: "wall_is_weight", Treatment.LEFT_OUT: "wall_left_out"}  # each with its note


@dataclass
class _Changes:
    on_columns: dict[ColumnLine, list[WallOnColumn]] = field(default_factory=lambda: defaultdict(list))
    on_beams: dict[BeamLine, list[AttachedWall]] = field(default_factory=lambda: defaultdict(list))
    beam_faces: dict[tuple[BeamLine, int], float] = field(default_factory=lambda: defaultdict(float))
    elastic: set[BeamLine] = field(default_factory=set)
    bars: dict[tuple[int, int], BeamLine] = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)


def with_walls_decided(framing: Framing) -> Framing:
    changes, decisions, shear_walls, modelled = _Changes(), [], [], []
    for line in framing.walls:
        bay = Bay(framing, line)
        reason = why_not_shear(framing, bay)
        treatment = treatment_of(bay, reason)
        decisions.append(_decision(bay, treatment, reason))
        if treatment in _NOT_MODELLED:
            changes.notes.append(note(_NOT_MODELLED[treatment], line.name))
            continue
        modelled.append(bay)
        if treatment is Treatment.SHEAR:
            _add_shear_wall(framing, bay, changes)
            shear_walls.append(bay)
        else:
            _add_parts(bay, changes)
            changes.notes += [
                note("opening_not_placed", line.mark.name) for each in line.mark.openings if each.is_centred
            ]
    overhanging = _overhanging(framing, shear_walls, changes.elastic)
    changes.notes += [note("wall_in_rows", bay.line.name) for bay in modelled if is_part_of_a_bay(framing, bay)]
    changes.notes += [note("wall_off_centre", bay.line.name) for bay in modelled if stops_at_a_face(framing, bay)]
    changes.notes += [note("wall_overhangs", bay.line.name) for bay in overhanging]
    return replace(
        framing,
        columns=[replace(each, walls=tuple(changes.on_columns[each])) for each in framing.columns],
        beams=[*(_changed(beam, changes) for beam in framing.beams), *changes.bars.values()],
        walls=[replace(bay.line, clear_height=bay.soffit - bay.floor) for bay in shear_walls],
        decisions=decisions,
        notes=framing.notes + changes.notes,
    )


def _changed(beam: BeamLine, changes: _Changes) -> BeamLine:
    if beam in changes.elastic:
        return replace(beam, elastic=True, pinned=(False, False))
    flanks = tuple(sorted(changes.on_beams[beam], key=lambda flank: flank.side))
    return replace(beam, flanks=flanks, wings=(changes.beam_faces[beam, START], changes.beam_faces[beam, END]))


def _decision(bay: Bay, treatment: Treatment, reason: str | None) -> WallDecision:
    name, wall, storey = bay.line.name, bay.line.mark, bay.line.storey
    openings = reductions(wall.openings, bay.length, bay.height)
    sizes = bay.length, bay.height, (bay.left, bay.right, bay.floor, bay.soffit)
    piers = Parts(bay).piers() if treatment is Treatment.ON_FRAME else ()
    return WallDecision(name, wall, storey, bay.start, bay.end, *sizes, openings, treatment, reason, piers)


def _add_shear_wall(framing: Framing, bay: Bay, changes: _Changes) -> None:
    line, wall = bay.line, bay.line.mark
    for column in filter(None, bay.columns):
        changes.on_columns[column].append(WallOnColumn(line.heading, bounds_shear_wall=True))
    for side, beams in zip(SIDES, bay.beams):
        changes.elastic.update(beams)
        corners = bay.corner(LEFT, side), bay.corner(RIGHT, side)
        if not beams and framing.joints[corners[LEFT]].level:
            changes.bars.setdefault(corners, _edge_bar(line, side, corners))
    if has_few_bars(wall):
        changes.notes.append(note("wall_few_bars", wall.name))
    if is_slender(wall, bay.soffit - bay.floor):
        changes.notes.append(note("wall_slender", line.name))
    if not any(bay.columns):
        changes.notes.append(note("wall_without_columns", line.name))


def _edge_bar(wall: WallLine, side: int, corners: tuple[int, int]) -> BeamLine:
    """A stiff bar along an edge with no beam. It carries the moments of the beams that meet the wall's corners."""
    mark = wall.mark
    section = Section(mark.name, "RC", mark.t, _BAR_DEPTH, mark.Fc, mark.Ec)
    storey = wall.storey - 1 + side
    name = f"G{storey + 1}:{wall.name.partition(':')[2]}"
    return BeamLine(
        name=name,
        storey=storey,
        joints=corners,
        heading=wall.heading,
        source=wall.source,
        mark=Beam(section, Mu_top=1.0, Mu_bottom=1.0, Qsu=1.0),  # never read, since the bar has no limits
        elastic=True,
        is_edge_bar=True,
        lacks_load=True,
    )


def _add_parts(bay: Bay, changes: _Changes) -> None:
    parts = Parts(bay)
    for column, wall in parts.on_columns():
        changes.on_columns[column].append(wall)
    for beam, flank in parts.on_beams():
        changes.on_beams[beam].append(flank)
    for beam, side, wing in parts.beam_faces():
        changes.beam_faces[beam, side] = max(changes.beam_faces[beam, side], wing)
    changes.notes += parts.notes()


def _overhanging(framing: Framing, bays: list[Bay], along_walls: set[BeamLine]) -> list[Bay]:
    """The shear walls that hold up one of their own lower corners. The beams along them would be their chords."""
    on_walls = {joint for bay in bays for beam in bay.beams[END] for joint in beam.joints}
    on_walls.update(bay.corner(edge, END) for bay in bays for edge in EDGES)

    def is_held_up(bay: Bay, edge: int) -> bool:
        joint = bay.corner(edge, START)
        on_column = any(side == END for _, side in framing.columns_at[joint])
        if on_column or joint in on_walls or framing.joints[joint].level == 0:
            return True
        beams = [beam for beam, _ in framing.beams_at[joint] if beam not in along_walls]
        passes_across = any(is_parallel(one.heading, other.heading) for one, other in combinations(beams, 2))
        on_beam = passes_across or any(is_parallel(beam.heading, bay.line.heading) for beam in beams)
        return on_beam and not bay.columns[edge]

    return [bay for bay in bays if not all(is_held_up(bay, edge) for edge in EDGES)]


def mirrored(wall: Wall, length: float) -> Wall:
    """The wall as seen from its other side."""
    swapped = {"left": "right", "right": "left"}
    openings = tuple(replace(each, x=length - each.x - each.width) for each in wall.openings)
    return replace(wall, openings=openings, slits=tuple(swapped.get(edge, edge) for edge in wall.slits))  # type: ignore[misc]
