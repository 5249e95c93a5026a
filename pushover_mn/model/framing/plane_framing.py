"""The plane frames along one axis as a framing. They share each floor's sway, and no joint."""

from dataclasses import replace
from typing import Any

import numpy as np

from ...errors import InputError, Message
from ...notes import note
from ..definition.building import Building, Frame
from ..definition.layout import Point, Support
from ..structure.structure import END, SIDES, START, Joint
from .beam_ends import with_ends_placed
from .framing import BeamLine, ColumnLine, Framing, without_blank_joints
from .loads import PointLoads


def plane_framing(building: Building, axis: str) -> Framing:
    framing = Framing(joints=[], columns=[], beams=[], loads=[])
    for index, frame in enumerate(building.frames):
        if frame.axis == axis:
            _add_frame(framing, index, frame, building.heights)
    framing = without_blank_joints(with_ends_placed(framing))
    _share_weights(framing, building, axis)
    _note_unheld_columns(framing)
    return framing


def _add_frame(framing: Framing, index: int, frame: Frame, heights: tuple[float, ...]) -> None:
    x, z = np.cumsum([0.0, *frame.spans]).tolist(), np.cumsum([0.0, *heights]).tolist()
    columns = {(s, k): mark for s, row in enumerate(frame.columns) for k, mark in enumerate(row) if mark}
    beams = {(s, k): mark for s, row in enumerate(frame.beams) for k, mark in enumerate(row) if mark}
    places = {(s + side, k) for s, k in columns for side in SIDES}
    places |= {(s + 1, k + side) for s, k in beams for side in SIDES}
    _refuse_stray_loads(frame, places)
    number = {}
    for level, line in sorted(places):
        number[level, line] = len(framing.joints)
        at, tied = Point(x[line], 0.0), f"C{level}-{line + 1}" not in frame.free
        support = None if level else Support(at, "fixed")
        framing.joints.append(Joint(f"{frame.name}:{line + 1}", at, z[level], level, index, tied, support))
        framing.loads.append(frame.count * frame.node_loads[level - 1][line] if frame.node_loads and level else 0.0)

    def placed(label: str, storey: int, ends: tuple[str, str]) -> dict[str, Any]:
        """The fields that a column and a beam take alike from their label, such as C1-2."""
        name, pinned = f"{frame.name}:{label}", tuple(f"{label} {end}" in frame.pins for end in ends)
        return {"name": name, "storey": storey, "pinned": pinned, "frame": index, "count": frame.count}

    for (s, k), section in columns.items():
        place = placed(f"C{s + 1}-{k + 1}", s, ("bottom", "top"))
        framing.columns.append(ColumnLine(joints=(number[s, k], number[s + 1, k]), mark=section, **place))
    for (s, k), beam in beams.items():
        place = placed(f"G{s + 1}-{k + 1}", s, ("left", "right"))
        joints, w = (number[s + 1, k], number[s + 1, k + 1]), frame.beam_loads[s][k] if frame.beam_loads else 0.0
        framing.beams.append(BeamLine(joints=joints, mark=beam, w=w, lacks_load=not frame.beam_loads, **place))


def _refuse_stray_loads(frame: Frame, places: set[tuple[int, int]]) -> None:
    problems = [
        Message(
            "frame {name}, node_loads: floor {s}, line {k} has a load but no member. Set it to 0.",
            name=frame.name,
            s=s + 1,
            k=k + 1,
        )
        for s, row in enumerate(frame.node_loads or ())
        for k, load in enumerate(row)
        if load and (s + 1, k) not in places
    ]
    if problems:
        raise InputError(*problems)


def _share_weights(framing: Framing, building: Building, axis: str) -> None:
    """Share what is left of each floor's weight among the frames with no loads, by the length of beam at a joint."""
    unloaded = [frame.node_loads is None and frame.beam_loads is None for frame in building.frames]
    claims = np.zeros(len(framing.joints))
    for chain in framing.spans():
        span = replace(chain[0], joints=(chain[0].joints[START], chain[-1].joints[END]))
        claims[list(span.joints)] += framing.distance(span) / 2
    for k, joint in enumerate(framing.joints):
        length = claims[k] if framing.beams_at[k] else float(joint.tied)  # a lone column is loaded if no beam is
        claims[k] = building.frames[joint.frame].count * length if joint.level and unloaded[joint.frame] else 0.0
    if not claims.any():
        return
    floors = np.array([joint.level - 1 for joint in framing.joints])
    left = np.maximum(np.array(building.weights) - PointLoads(framing).by_floor(len(building.weights)), 0)
    for k in np.flatnonzero(claims).tolist():
        framing.loads[k] += float(left[floors[k]] * claims[k] / claims[floors == floors[k]].sum())
    framing.notes.append(note("loads_from_weights", axis))


def _note_unheld_columns(framing: Framing) -> None:
    """Note each column that no beam meets, since a plane frame cannot tell whether a slab holds it."""
    for column in framing.columns:
        top = column.joints[END]
        if framing.joints[top].tied and not framing.beams_at[top]:
            passes_through = len(framing.columns_at[top]) == 2
            framing.notes.append(note("column_held_by_floor" if passes_through else "joint_without_beams", column.name))
