"""Decide what each wall is, and what it does to the columns and beams round it. N and mm.

A shear wall stays in the framing, to become a panel. Of any other wall, the parts beside, under and over its openings
go to the members that they touch.
"""

import math
from collections import defaultdict
from dataclasses import dataclass, field, replace
from itertools import accumulate

from ..notes import Note, note
from ..sections import Section
from ..sections.beam import Beam
from ..sections.wall import Wall, WallBars
from ..strength.flanks import Flank
from ..strength.openings import envelope, has_few_bars, is_slender, reductions, why_not_a_shear_wall
from .faces import reach
from .framing import IN_LINE, BeamLine, ColumnLine, Framing, WallLine, WallOnColumn
from .structure import END, SIDES, START, Treatment, WallDecision

_LEAST_PART = 50.0  # a strip of wall that is shorter does nothing
_LEAST_MULLION = 300.0  # a strip that no column takes is named from this length on
_LEAST_PIER = 1000.0  # and from this length on it leaves the verdict open
_BAR_DEPTH = 1000.0  # of the bar along a wall's edge that has no beam


@dataclass(frozen=True)
class _Bay:
    """A wall with the members round it. Its edges are measured as its openings are."""

    line: WallLine
    length: float
    height: float
    columns: tuple[ColumnLine | None, ColumnLine | None]  # left and right
    beams: tuple[list[BeamLine], list[BeamLine]]  # along its foot and its head; empty unless they cover it
    left: float
    right: float
    floor: float
    soffit: float

    def corner(self, edge: int, side: int) -> int:
        """``edge`` is left or right, and ``side`` the foot or the head."""
        return (self.line.joints, self.line.far_joints)[edge][side]


@dataclass
class _Changes:
    on_columns: dict[ColumnLine, list[WallOnColumn]] = field(default_factory=lambda: defaultdict(list))
    on_beams: dict[BeamLine, list[Flank]] = field(default_factory=lambda: defaultdict(list))
    beam_faces: dict[tuple[BeamLine, int], float] = field(default_factory=lambda: defaultdict(float))
    elastic: set[BeamLine] = field(default_factory=set)
    bars: dict[tuple[int, int], BeamLine] = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)


def with_walls_decided(framing: Framing) -> Framing:
    changes, decisions, shear_walls = _Changes(), [], []
    for line in framing.walls:
        bay = _bay(framing, line)
        reason = _why_not(framing, bay)
        treatment = _treatment(bay, reason)
        if treatment is Treatment.SHEAR:
            _add_shear_wall(framing, bay, changes)
            shear_walls.append(replace(line, clear_height=bay.soffit - bay.floor))
        elif treatment is Treatment.ON_FRAME:
            _add_parts(bay, changes)
        else:
            changes.notes.append(
                note("wall_is_weight" if treatment is Treatment.WEIGHT else "wall_left_out", line.name)
            )
        decisions.append(_decision(framing, bay, treatment, reason))
    return replace(
        framing,
        columns=[replace(each, walls=tuple(changes.on_columns[each])) for each in framing.columns],
        beams=[*(_changed(beam, changes) for beam in framing.beams), *changes.bars.values()],
        walls=shear_walls,
        decisions=decisions,
        notes=framing.notes + changes.notes,
    )


def _changed(beam: BeamLine, changes: _Changes) -> BeamLine:
    if beam in changes.elastic:
        return replace(beam, elastic=True, pinned=(False, False))
    flanks = tuple(sorted(changes.on_beams[beam], key=lambda flank: flank.side))
    return replace(beam, flanks=flanks, wings=(changes.beam_faces[beam, START], changes.beam_faces[beam, END]))


def _bay(framing: Framing, line: WallLine) -> _Bay:
    foot, head, far = (framing.joints[k] for k in (*line.joints, line.far_joints[START]))
    length, height = math.dist(foot.at, far.at), head.z - foot.z
    left, right = (
        next((column for column, side in framing.columns_at[joints[START]] if side == START), None)
        for joints in (line.joints, line.far_joints)
    )
    under, over = (_beams_between(framing, line, side) for side in SIDES)

    def half_depth(column: ColumnLine | None) -> float:
        return reach(column.mark, line.heading - column.heading) if column else 0.0

    return _Bay(
        line=line,
        length=length,
        height=height,
        columns=(left, right),
        beams=(under, over),
        left=half_depth(left),
        right=length - half_depth(right),
        floor=max((beam.level + _middle(beam).D / 2 for beam in under), default=0.0),
        soffit=height + min((beam.level - _middle(beam).D / 2 for beam in over), default=0.0),
    )


def _middle(beam: BeamLine) -> Section:
    ends = (beam.mark_at(side).section for side in SIDES)
    return beam.mark.middle.section if beam.mark.middle else min(ends, key=lambda section: section.D)


def _beams_between(framing: Framing, wall: WallLine, side: int) -> list[BeamLine]:
    joint, beams = wall.joints[side], []
    while joint != wall.far_joints[side]:
        leaving = (beam for beam, at in framing.beams_at[joint] if at == START)
        beam = next((each for each in leaving if abs(math.sin(each.heading - wall.heading)) < IN_LINE), None)
        if beam is None:
            return []
        beams.append(beam)
        joint = beam.joints[END]
    return beams


def _why_not(framing: Framing, bay: _Bay) -> str | None:
    """A wall with no columns needs no beams, since it is a member by itself [ours]."""
    under, over = bay.beams
    on_the_ground = framing.joints[bay.corner(0, START)].level == 0
    held = bool(over and (under or on_the_ground)) or not any(bay.columns)
    return why_not_a_shear_wall(
        bay.line.mark, bay.length, bay.height, floor=bay.floor, soffit=bay.soffit, between_beams=held
    )


def _treatment(bay: _Bay, reason: str | None) -> Treatment:
    wall = bay.line.mark
    if reason is None:
        return Treatment.SHEAR
    held_by = {
        "left": bay.columns[0] is not None,
        "right": bay.columns[1] is not None,
        "top": True,  # a slab holds an edge that has no beam
        "bottom": True,
    }
    edges = {edge for edge, held in held_by.items() if held} - set(wall.slits)
    if wall.slits and edges in ({"top"}, {"bottom"}, set()):
        return Treatment.WEIGHT
    return Treatment.ON_FRAME if wall.openings and (any(bay.columns) or any(bay.beams)) else Treatment.LEFT_OUT


def _decision(framing: Framing, bay: _Bay, treatment: Treatment, reason: str | None) -> WallDecision:
    line = bay.line
    return WallDecision(
        name=line.name,
        wall=line.mark,
        storey=line.storey,
        start=framing.joints[line.joints[START]].at,
        end=framing.joints[line.far_joints[START]].at,
        length=bay.length,
        height=bay.height,
        reductions=reductions(line.mark.openings, bay.length, bay.height),
        treatment=treatment,
        reason=reason,
    )


def _add_shear_wall(framing: Framing, bay: _Bay, changes: _Changes) -> None:
    line, wall = bay.line, bay.line.mark
    for column in filter(None, bay.columns):
        changes.on_columns[column].append(WallOnColumn(line.heading, bounds_shear_wall=True))
    for side, beams in zip(SIDES, bay.beams):
        changes.elastic.update(beams)
        corners = bay.corner(0, side), bay.corner(1, side)
        if not beams and framing.joints[corners[0]].level:
            changes.bars.setdefault(corners, _edge_bar(line, side, corners))
    if has_few_bars(wall):
        changes.notes.append(note("wall_few_bars", wall.name))
    if is_slender(wall, bay.soffit - bay.floor):
        changes.notes.append(note("wall_slender", line.name))
    if not any(bay.columns):
        changes.notes.append(note("wall_without_columns", line.name))


def _edge_bar(wall: WallLine, side: int, corners: tuple[int, int]) -> BeamLine:
    """It carries the moments of the beams that meet the wall's corners, as a beam along the wall would."""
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
    )


def _add_parts(bay: _Bay, changes: _Changes) -> None:
    """Each part runs from a member to the envelope of the openings [one source]."""
    wall, hole = bay.line.mark, envelope(bay.line.mark.openings)
    wings = _real(hole.x - bay.left), _real(bay.right - hole.x - hole.width)
    strips = _real(hole.z - bay.floor), _real(bay.soffit - hole.z - hole.height)  # the spandrel and the hanging wall
    joined = [column if edge not in wall.slits else None for edge, column in zip(("left", "right"), bay.columns)]
    for edge, (column, wing) in enumerate(zip(joined, wings)):
        if column:
            changes.on_columns[column].append(
                WallOnColumn(
                    heading=bay.line.heading + edge * math.pi,
                    wing=_flank(wall, 1, wing, wall.vertical, wall.horizontal) if wing else None,
                    foot=hole.z if strips[START] else None,
                    head=bay.height - hole.z - hole.height if strips[END] else None,
                )
            )
    for side, (beams, strip, slit) in enumerate(zip(bay.beams, strips, ("bottom", "top"))):
        if beams and slit not in wall.slits:
            flank = _flank(wall, 1 if side == START else -1, strip, wall.horizontal, wall.vertical)
            for beam in beams if strip else ():
                changes.on_beams[beam].append(replace(flank, bears=any(joined)))
            for edge, beam in enumerate((beams[0], beams[-1])):
                if joined[edge]:
                    changes.beam_faces[beam, edge] = max(changes.beam_faces[beam, edge], wings[edge])
    changes.notes.append(note("wall_on_frame", bay.line.name))
    loose_ends = (wing for column, wing in zip(joined, wings) if not column)
    mullion = max(*loose_ends, _widest_gap(wall), 0.0)
    if mullion >= _LEAST_MULLION:
        changes.notes.append(note("wall_pier" if mullion >= _LEAST_PIER else "wall_mullion", bay.line.name))


def _widest_gap(wall: Wall) -> float:
    """The longest strip that runs from floor to floor between two openings."""
    openings = sorted(wall.openings, key=lambda opening: opening.x)
    covered_to = accumulate((opening.x + opening.width for opening in openings), max)
    return max((after.x - before for before, after in zip(covered_to, openings[1:])), default=0.0)


def _real(length: float) -> float:
    return length if length >= _LEAST_PART else 0.0


def _flank(wall: Wall, side: int, length: float, along: WallBars | None, across: WallBars | None) -> Flank:
    def stress(bars: WallBars | None) -> float:
        return bars.area * bars.fy / (wall.t * bars.pitch) if bars else 0.0

    return Flank(side, round(length, 3), wall.t, wall.Ec, wall.Fc, stress(along), stress(across))


def mirrored(wall: Wall, length: float) -> Wall:
    """As seen from its other side."""
    swapped = {"left": "right", "right": "left"}
    openings = tuple(replace(each, x=length - each.x - each.width) for each in wall.openings)
    return replace(wall, openings=openings, slits=tuple(swapped.get(edge, edge) for edge in wall.slits))  # type: ignore[misc]
