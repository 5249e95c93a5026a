"""A building as a structure: the whole of a layout, or the plane frames along one axis."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..errors import InputError, Message
from ..notes import Note, note
from ..numerics import Array
from .basements import basement_notes
from .definition.building import Building
from .definition.direction import Direction
from .definition.layout import Point
from .definition.seismic import carried, push_pattern
from .framing.framing import BeamLine, Framing, floating, misplaced_free_joints
from .framing.loads import PointLoads, weight_notes
from .framing.plane_framing import plane_framing
from .framing.push_directions import MUCH_UNMET, unmet_directions
from .framing.space_framing import space_framing, unloaded_framing
from .framing.unmodelled_joints import beams_through_columns, blocks_by_floor, stepped_joints
from .members.builder import MemberBuilder
from .members.panels import panels
from .penthouses import penthouse_notes
from .rigid_floors import with_bare_joints_freed
from .structure.structure import END, START, Leaning, Structure, X, Y
from .takedown.floor_loads import FloorLoads
from .takedown.polygons import centroid

_USUAL_OFFSET = 0.15  # of the loads' radius of gyration, between their centre and the mass centre


def assemble(building: Building, axis: str | None = None) -> Structure:
    """The structure of a building in space, or of the plane frames along ``axis``."""
    framing = plane_framing(building, axis) if axis else _in_space(building)
    if problems := _misplaced(framing, building, axis):
        raise InputError(*problems)
    builder = MemberBuilder(framing, building, axis)
    members = builder.build()
    walls, runs = panels(framing, members, building.analysis)
    bare = _without_members(framing, building, axis, builder.notes)
    return replace(bare, members=[*members, *walls], wall_runs=tuple(runs))


class Sketch(NamedTuple):
    building: Building  # weighed, if it has slabs and they could be placed
    framing: Framing
    structure: Structure  # with no members; and with no mass centres or notes, if there are problems
    problems: list[str]


def sketch(building: Building) -> Sketch:
    """A building in space as far as it can be drawn: with no strengths, and even if its members do not meet."""
    try:
        framing = _in_space(building)
        problems = _misplaced(framing, building, None)
    except InputError as error:
        framing, problems = unloaded_framing(building), list(error.problems)
        problems += _misplaced(framing, building, None)
    if not building.weights:
        building = _with_weights_of(framing, building)
    if not problems:
        return Sketch(building, framing, _without_members(framing, building, None, []), [])
    nothing = np.zeros((0, 2))
    structure = Structure(
        axis=None,
        analysis=building.analysis,
        heights=np.array(building.heights),
        storeys=building.storeys,
        pattern=nothing,
        pattern_offsets=nothing,
        mass_centres=nothing,
        joints=framing.joints,
        members=[],
        joint_loads=np.array(framing.loads),
        walls=tuple(framing.decisions),
        floors=framing.floors,
    )
    return Sketch(building, framing, structure, problems)


def _in_space(building: Building) -> Framing:
    return with_bare_joints_freed(space_framing(building), p_delta=building.analysis.p_delta)


def _misplaced(framing: Framing, building: Building, axis: str | None) -> list[str]:
    return _empty_storeys(framing, building, axis) or floating(framing) or misplaced_free_joints(framing)


def _without_members(framing: Framing, building: Building, axis: str | None, member_notes: list[Note]) -> Structure:
    points = PointLoads(framing)
    weights, loads = np.array(building.weights), points.by_floor(len(building.weights))
    centres = np.zeros((len(weights), 2)) if axis else _mass_centres(framing, points, building)
    notes = [
        *framing.notes,
        *member_notes,
        *weight_notes(framing, building, loads, axis or ""),
        *_layout_notes(framing),
    ]
    if not axis:
        notes += [note("beam_through_column", beam.name) for beam in beams_through_columns(framing)]
        parted = sorted((storey, count) for storey, count in blocks_by_floor(framing).items() if count > 1)
        notes += [note("floor_in_pieces", "", storey + 1, count) for storey, count in parted[:1]]
        notes += [*_direction_notes(framing, building), *_mass_centre_notes(points, building)]
        notes += [*basement_notes(framing, building), *penthouse_notes(framing, building)]
    pattern, pattern_offsets = push_pattern(building, centres)
    return Structure(
        axis=axis,
        analysis=building.analysis,
        heights=np.array(building.heights),
        storeys=building.storeys,
        pattern=pattern,
        pattern_offsets=pattern_offsets,
        mass_centres=centres,
        joints=framing.joints,
        members=[],
        joint_loads=np.array(framing.loads),
        leaning=_leaning(points, weights, loads, centres) if building.analysis.p_delta else None,
        walls=tuple(framing.decisions),
        notes=tuple(dict.fromkeys(notes)),
        floors=framing.floors,
        joint_loads_by_kind=framing.loads_by_kind,
    )


def weighed(building: Building) -> Building:
    """A building with slabs, given the seismic weights that its drawings show."""
    return _with_weights_of(space_framing(building), building)


def _with_weights_of(framing: Framing, building: Building) -> Building:
    return replace(building, weights=tuple(floor.total.seismic for floor in framing.floors[1:]))


def carried_centres(centres: Array, weights: Array) -> Array:
    """The centre of the mass of all floors above each storey."""
    return np.column_stack([carried(centres[:, k] * weights) for k in (X, Y)]) / carried(weights)[:, None]


def _empty_storeys(framing: Framing, building: Building, axis: str | None) -> list[str]:
    standing = {column.storey for column in framing.columns} | {wall.storey for wall in framing.walls}
    where = Message(" in any frame along {axis}", axis=axis) if axis else ""
    problems: list[str] = [
        Message("storey {storey} has no column{where}. Add its columns.", storey=storey + 1, where=where)
        for storey in range(len(building.heights))
        if storey not in standing
    ]
    held = {joint.level for joint in framing.joints if joint.tied or joint.share}
    return problems or [
        Message(
            "every column{where} passes floor {level} freely, so nothing holds that floor. Clear free on some.",
            where=where,
            level=level,
        )
        for level in range(1, len(building.heights) + 1)
        if level not in held
    ]


def _mass_centres(framing: Framing, loads: PointLoads, building: Building) -> Array:
    if building.mass_centres:
        return np.array(building.mass_centres)
    if building.has_slabs:
        return np.array([*map(_centre_with_snow, framing.floors[1:], building.weights, building.seismic_snow)])
    return np.array([loads.centre(floor) for floor in range(len(building.heights))])


def _centre_with_snow(floor: FloorLoads, weight: float, snow: float) -> Point:
    """The centre of a floor's weight, with this much snow lying evenly on its roofs."""
    roofs = [piece for piece in floor.slabs if piece.is_roof]
    if not (snow and roofs):
        return floor.centre
    of_snow = sum(piece.area * centroid(piece.outline) for piece in roofs) / sum(piece.area for piece in roofs)
    centre = (weight * complex(*floor.centre) + snow * of_snow) / (weight + snow)
    return Point(centre.real, centre.imag)


def _mass_centre_notes(loads: PointLoads, building: Building) -> list[Note]:
    if not building.mass_centres:
        return [note("weights_from_drawings" if building.has_slabs else "mass_centre_from_loads")]
    offsets = [math.dist(centre, loads.centre(floor)) for floor, centre in enumerate(building.mass_centres)]
    floor = int(np.argmax(offsets))
    is_far = offsets[floor] > _USUAL_OFFSET * loads.radius(floor)
    return [note("mass_centre_off_loads", "", floor + 1, offsets[floor])] if is_far else []


def _direction_notes(framing: Framing, building: Building) -> list[Note]:
    """A note of the directions to add. Pushes along X and Y read as the whole answer, even on a turned plan."""
    ends = [beam.joints for beam in framing.beams]
    lines = [(framing.joints[joints[START]].at, framing.joints[joints[END]].at) for joints in ends]
    directions = building.analysis.directions
    missing, share = unmet_directions(lines, [*directions, "+X", "+Y"])
    if not missing:
        return []
    along_both_axes = (np.abs([Direction(each).vector for each in directions]).max(axis=0) == 1).all()
    key = "frames_not_pushed" if along_both_axes and share > MUCH_UNMET else "skew_not_pushed"
    return [note(key, "", ", ".join(f'"{each}"' for each in missing))]


def _layout_notes(framing: Framing) -> list[Note]:
    notes = [note("stepped_joint", column.name) for column in stepped_joints(framing)]
    marks = dict.fromkeys(beam.mark.section.name for beam in _unloaded_beams(framing))
    bare = {wall.storey for wall in framing.walls} - {column.storey for column in framing.columns}
    notes += [note("box_wall_storey", "", storey + 1) for storey in sorted(bare)]
    return notes + [note("no_beam_loads", mark) for mark in marks]


def _unloaded_beams(framing: Framing) -> Iterator[BeamLine]:
    """The beams above the ground whose span has no load along it."""
    for span in framing.spans():
        loaded = any(beam.w or beam.elastic for beam in span) or any(framing.loads[b.joints[START]] for b in span[1:])
        if not loaded and span[0].storey >= 0:
            yield from span


def _leaning(points: PointLoads, weights: Array, loads: Array, centres: Array) -> Leaning:
    """The weights for P-Δ: the larger of the seismic weights and the gravity loads."""
    return Leaning(
        weight=np.maximum(carried(loads), carried(weights)),
        centre=carried_centres(centres, weights),
        radius=np.array([points.radius(storey) for storey in range(len(weights))]),
    )
