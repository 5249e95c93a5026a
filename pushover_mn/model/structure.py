"""The frames along one axis as joints and members, tied at the floors. N and mm.

Member k has ends 2k (bottom or left) and 2k + 1. End forces are (N, M, Q) for one frame: N is positive in compression,
M when it compresses a column's +X face or a beam's top, and Q = −dM/ds, so a push along +X gives positive Q.
"""

from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..errors import InputError
from ..notes import Note, note
from ..numerics import Array
from ..sections import Section
from ..sections.beam import Beam
from ..strength.column import Strength
from .building import Analysis, Building, Frame
from .ends import End, beam_end, column_end, span_moment
from .seismic import carried, push_pattern
from .stiffness import rigidities, sway_factor

END_NAMES = {True: ("bottom", "top"), False: ("left", "right")}  # of a column, and of a beam
PIN_STIFFNESS = 1e-6  # of EI/L, so that a joint of pins alone still has a rotation


@dataclass(frozen=True)
class Joint:
    frame: int
    level: int  # 0 is the fixed base
    x: float
    z: float


@dataclass(frozen=True, eq=False)
class Member:
    name: str
    frame: int
    count: int
    is_column: bool
    storey: int  # a beam belongs to the storey under it
    joints: tuple[int, int]
    zones: tuple[float, float]  # from each joint to its hinge
    length: float  # between the hinges
    clear: float  # between the joints' faces
    h0: float  # as the schedule gives it, else ``clear``
    single: bool  # bent in single curvature, because an end is pinned or free
    EA: float
    EI: float
    ends: tuple[End, End]
    w: float = 0.0
    span_strength: float = 0.0
    pinned: tuple[bool, ...] = (False, False)

    @property
    def end_names(self) -> tuple[str, str]:
        return END_NAMES[self.is_column]


@dataclass(frozen=True, eq=False)
class Structure:
    axis: str
    analysis: Analysis
    heights: Array
    pattern: Array  # floor forces for a base shear of 1
    joints: list[Joint]
    members: list[Member]
    joint_loads: Array  # (downward force, anticlockwise moment), for all of a frame's ``count``
    leaning: Array  # the weight on each storey for P-Δ; zeros without it
    notes: tuple[Note, ...]

    @cached_property
    def _columns(self) -> Array:
        return np.array([(m.is_column, m.count, m.length, m.w) for m in self.members], dtype=float).T

    def end_forces(self, basic: Array, gravity: float = 1.0) -> Array:
        """End forces from each element's tension and anticlockwise end moments, under this share of the beam loads."""
        is_column, count, length, w = self._columns
        N = -basic[:, 0] * is_column / count
        M = basic[:, 1:] * [-1, 1] * ((1 - 2 * is_column) / count)[:, None]
        Q = ((M[:, 0] - M[:, 1]) / length)[:, None] + np.outer(gravity * w * length / 2, [-1, 1])
        return np.column_stack([np.repeat(N, 2), M.ravel(), Q.ravel()])

    def drifts(self, sway: Array) -> Array:
        """Storey drift ratios from floor displacements, along the last axis."""
        return np.diff(sway, prepend=0.0, axis=-1) / self.heights


def assemble(building: Building, axis: str) -> Structure:
    assembly = _Assembly(building, axis)
    for index, frame in enumerate(building.frames):
        if frame.axis == axis:
            assembly.add(index, frame)
    return assembly.finish()


class _Assembly:
    def __init__(self, building: Building, axis: str) -> None:
        self.building, self.axis, self.analysis = building, axis, building.analysis
        self.levels = np.cumsum([0.0, *building.heights])
        self.joints: list[Joint] = []
        self.members: list[Member] = []
        self.loads: list[list[float]] = []
        self.shares: list[float] = []  # each joint's claim on weight that no frame was given loads for
        self.notes: list[Note] = []
        self.problems: list[str] = []
        self._free: set[int] = set()  # the joints of this frame that end a cantilever
        self._ends: dict[tuple[bool, str, float], End] = {}

    def add(self, index: int, frame: Frame) -> None:
        x = np.cumsum([0.0, *frame.spans])
        columns = {
            (s, k): mark.about(self.axis) for s, row in enumerate(frame.columns) for k, mark in enumerate(row) if mark
        }
        beams = {(s, k): mark for s, row in enumerate(frame.beams) for k, mark in enumerate(row) if mark}
        # How far each joint's faces stand from its centre: (for the columns, for the beams).
        faces: dict[tuple[int, int], list[float]] = {}
        for (s, k), section in columns.items():
            for place in ((s, k), (s + 1, k)):
                face = faces.setdefault(place, [0.0, 0.0])
                face[1] = max(face[1], section.D / 2)
        for (s, k), beam in beams.items():
            for place, end in (((s + 1, k), beam), ((s + 1, k + 1), beam.right or beam)):
                face = faces.setdefault(place, [0.0, 0.0])
                face[0] = max(face[0], end.section.D / 2)
        number = {place: len(self.joints) + n for n, place in enumerate(sorted(faces))}
        met = Counter(place for s, k in columns for place in ((s, k), (s + 1, k)))
        met.update(place for s, k in beams for place in ((s + 1, k), (s + 1, k + 1)))
        self._free = {number[place] for place, members in met.items() if members == 1 and place[0]}
        loaded = frame.node_loads is not None or frame.beam_loads is not None
        for level, k in number:
            self.joints.append(Joint(index, level, float(x[k]), float(self.levels[level])))
            given = frame.node_loads[level - 1][k] if frame.node_loads and level else 0.0
            self.loads.append([given * frame.count, 0.0])
            reach = sum(frame.spans[bay] / 2 for bay in (k - 1, k) if (level - 1, bay) in beams)
            self.shares.append(0.0 if loaded or not level else frame.count * (reach or 1.0))
            if level and not reach:
                self.notes.append(note("joint_without_beams", f"{frame.name}:C{level}-{k + 1}"))
        self.problems += [
            f"frame {frame.name}, node_loads: floor {s + 1}, line {k + 1} has a load but no member. Set it to 0."
            for s, row in enumerate(frame.node_loads or ())
            for k, load in enumerate(row)
            if load and (s + 1, k) not in number
        ]
        for (s, k), section in columns.items():
            a, b = (s, k), (s + 1, k)
            where = (f"{frame.name}:C{s + 1}-{k + 1}", index, frame.count, True, s, (number[a], number[b]))
            self._add_member(where, section, self.building.heights[s], (faces[a][0], faces[b][0]), 0.0)
        for (s, k), beam in beams.items():
            a, b = (s + 1, k), (s + 1, k + 1)
            where = (f"{frame.name}:G{s + 1}-{k + 1}", index, frame.count, False, s, (number[a], number[b]))
            w = frame.beam_loads[s][k] if frame.beam_loads else 0.0
            self._add_member(where, beam, frame.spans[k], (faces[a][1], faces[b][1]), w)

    def _add_member(
        self,
        where: tuple[str, int, int, bool, int, tuple[int, int]],
        mark: Section | Beam,
        span: float,
        faces: tuple[float, float],
        w: float,
    ) -> None:
        analysis, clear = self.analysis, span - sum(faces)
        section = mark if isinstance(mark, Section) else mark.section
        if clear < 0.02 * span:
            self.problems.append(
                f"{where[0]} ({section.name}): the joints leave no clear length of its {span:.0f} mm. "
                "Check heights, spans and the members' depths."
            )
            return
        pins, label = self.building.frames[where[1]].pins, where[0].rpartition(":")[2]
        pinned = tuple(f"{label} {end}" in pins for end in END_NAMES[where[3]])
        h0 = section.h0 or clear
        # The shear formulas are for double curvature. A member with a pinned or free end is half of such a member.
        single = any(pinned) or any(joint in self._free for joint in where[5])
        curved = section.h0 or clear * (2 if single else 1)
        if single and curved < 1.8 * clear:
            self.notes.append(note("h0_single", section.name, h0, 2 * clear))
        elif abs(h0 - clear) > 0.1 * clear and not single:
            self.notes.append(note("h0_short" if h0 < clear else "h0_long", section.name, h0, clear))
        zones = faces if analysis.rigid_zones else (0.0, 0.0)
        length = span - sum(zones)
        flexible = span - sum(max(zone - section.D / 4, 0) for zone in zones)
        lengths, (EA, EI) = (zones, length, clear, h0, single), rigidities(section)
        EI *= sway_factor(section, length, flexible, analysis.shear_deformation)
        if isinstance(mark, Section):
            end = self._column_end(mark, curved)
            self.members.append(Member(*where, *lengths, EA * length / span, EI, (end, end), pinned=pinned))
            return
        ends = self._beam_end(mark, curved), self._beam_end(mark.right or mark, curved)
        middle = span_moment(mark, analysis.overstrength) if w else 0.0
        self.members.append(Member(*where, *lengths, EA, EI * mark.stiffness, ends, w, middle, pinned))
        for joint, zone, turn in zip(where[5], zones, (-1, 1)):  # the load on the rigid zones
            self.loads[joint][0] += where[2] * w * zone
            self.loads[joint][1] += turn * where[2] * w * zone**2 / 2

    def _column_end(self, section: Section, h0: float) -> End:
        key, analysis = (True, section.name, h0), self.analysis
        if key not in self._ends:
            placed = replace(section.overstrong(analysis.overstrength), h0=h0)
            self._ends[key] = column_end(Strength(placed, analysis.method, analysis.shear, analysis.points))
        return self._ends[key]

    def _beam_end(self, beam: Beam, h0: float) -> End:
        key = (False, beam.section.name, h0)
        if key not in self._ends:
            self._ends[key] = beam_end(beam, h0, self.analysis.shear, self.analysis.overstrength)
        return self._ends[key]

    def finish(self) -> Structure:
        problems = self.problems or self._loose_parts()
        if problems:
            raise InputError(*problems)
        building, loads = self.building, np.array(self.loads)
        level = np.array([joint.level for joint in self.joints])
        on_floors = np.bincount(level, loads[:, 0], len(self.levels))[1:]
        for member in self.members:
            on_floors[member.storey] += member.count * member.w * member.length
        shares = np.array(self.shares)
        claims = np.bincount(level, shares, len(self.levels))[1:]
        if shares.any():
            left = np.maximum(np.array(building.weights) - on_floors, 0) * (claims > 0)
            loads[:, 0] += shares * np.append(0.0, left / np.where(claims > 0, claims, 1))[level]
            on_floors += left
            self.notes.append(note("loads_from_weights", self.axis))
        if abs(on_floors.sum() / sum(building.weights) - 1) > 0.2:
            self.notes.append(note("loads_differ", self.axis, on_floors.sum() / 1e3, sum(building.weights) / 1e3))
        leaning = np.maximum(carried(on_floors), carried(building.weights)) * self.analysis.p_delta
        notes = self.notes + [each for end in self._ends.values() for each in (*end.section.notes, *end.notes)]
        heights, pattern = np.array(building.heights), push_pattern(building)
        return Structure(
            self.axis, self.analysis, heights, pattern, self.joints, self.members, loads, leaning, tuple(notes)
        )

    def _loose_parts(self) -> list[str]:
        neighbours: list[list[int]] = [[] for _ in self.joints]
        for i, j in (member.joints for member in self.members):
            neighbours[i].append(j)
            neighbours[j].append(i)
        held = {n for n, joint in enumerate(self.joints) if joint.level == 0}
        front = set(held)
        while front:
            front = {j for i in front for j in neighbours[i]} - held
            held |= front
        standing = {member.storey for member in self.members if member.is_column}
        return [
            f"storey {s + 1} has no column in any frame along {self.axis}. Add its columns."
            for s in range(len(self.building.heights))
            if s not in standing
        ] or [
            f"{member.name} ({member.ends[0].section.name}) is not connected to the ground. Add a support or remove it."
            for member in self.members
            if member.joints[0] not in held
        ]
