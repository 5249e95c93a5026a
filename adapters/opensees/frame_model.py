"""A structure as OpenSees commands, with springs for a chosen set of its limits."""

import itertools
import math
import sys
from dataclasses import dataclass

import numpy as np

from pushover_mn.model.limits import Kind, Limit, Limits
from pushover_mn.model.structure import Member, Structure
from pushover_mn.numerics import Mask

from .commands import COMMENT, Command, Model, Push, Tag, Units
from .members import MemberEnd, add_member
from .springs import Springs


@dataclass(frozen=True)
class FrameModel:
    commands: list[Command]
    push: Push
    elements: list[Tag]  # each member's elastic element


def spring_masks(structure: Structure, limits: Limits, sign: int) -> tuple[Mask, Mask]:
    """The limits that have springs in the full model, and those of them that fit an element's own end spring.

    A beam cracks in the sense that the push bends it. Cracks the other way do not soften it.
    """
    is_column = np.array([member.is_column for member in structure.members])[limits.end // 2]
    pushed = limits.a[:, 1] == sign * limits.sense[limits.end]
    crack = limits.kind == Kind.CRACK
    return (limits.kind != Kind.AXIAL) & (is_column | pushed | ~crack), pushed & (crack | ~is_column)


def frame_model(
    structure: Structure, limits: Limits, sign: int, linked: Mask, inner: Mask, units: Units, offset: int = 0
) -> FrameModel:
    """Nodes are numbered up each frame in turn, with the floors last, which keeps the matrix's skyline low."""
    model, joints = Model(units, offset), dict[int, Tag]()
    by_end = [_by_end(limits, mask, len(structure.members)) for mask in (linked, inner)]

    def joint(index: int) -> Tag:
        if index not in joints:
            place = structure.joints[index]
            joints[index] = model.node(place.x / units.length, place.z / units.length)
        return joints[index]

    elements: dict[int, Tag] = {}
    stiffest = 0.0
    for k, member in sorted(enumerate(structure.members), key=lambda item: (item[1].frame, item[1].storey)):
        axis = (0.0, 1.0) if member.is_column else (1.0, 0.0)
        springs = Springs(model, axis, -1 if member.is_column else 1, member.EA, member.EI, member.length, member.count)
        first, last = (
            MemberEnd(
                _hinge(structure, member, side, units),
                by_end[0][end],
                member.zones[side],
                by_end[1][end],
                member.pinned[side],
            )
            for side, end in enumerate((2 * k, 2 * k + 1))
        )
        model.commands.append((COMMENT, f"{member.name}: {member.ends[0].section.name}"))
        start, finish = member.joints
        elements[k] = add_member(springs, joint(start), lambda at=finish: joint(at), (first, last))  # type: ignore[misc]
        stiffest = max(stiffest, springs.translational * bool(first.limits or last.limits or any(member.pinned)))
    floors = _add_floors(model, structure, joints)
    tags = [elements[k] for k in range(len(elements))]
    commands = [("model", "basic", "-ndm", 2, "-ndf", 3), *model.definitions, *model.commands]
    commands += _gravity(structure, joints, floors, tags, units, offset + 1)
    weakest = min(m.count * end.hinge.peak / m.length for m in structure.members for end in m.ends) / units.force
    travel = structure.analysis.max_drift * float(structure.heights.sum()) / units.length
    rounding = 4 * sys.float_info.epsilon * stiffest * travel * math.sqrt(linked.sum() + 1)
    # The norm mixes forces with moments, whose numbers are larger in small units of length.
    tolerance = max(1e-5 * weakest, rounding) * max(1000 / units.length, 1)
    return FrameModel(commands, _push(structure, floors, sign, tolerance, units, offset + 1), tags)


def _by_end(limits: Limits, mask: Mask, members: int) -> list[list[Limit]]:
    found: list[list[Limit]] = [[] for _ in range(2 * members)]
    for row in np.flatnonzero(mask):
        found[limits.end[row]].append(limits.rows[row])
    return found


def _hinge(structure: Structure, member: Member, side: int, units: Units) -> tuple[float, float]:
    joint, inward = structure.joints[member.joints[side]], member.zones[side] * (1 - 2 * side)
    x, z = (joint.x, joint.z + inward) if member.is_column else (joint.x + inward, joint.z)
    return x / units.length, z / units.length


def _add_floors(model: Model, structure: Structure, joints: dict[int, Tag]) -> list[Tag]:
    """A node for each floor, which its joints sway with. Under P-Δ these nodes form a leaning column."""
    units, leaning = model.units, structure.analysis.p_delta
    model.commands.append((COMMENT, "Floors and supports"))
    levels = np.cumsum([0.0, *structure.heights]) / units.length
    floors = [model.node(-1000 / units.length, float(z)) for z in levels]
    model.commands += [
        ("fix", node, int(not level), int(not (level and leaning)), 1) for level, node in enumerate(floors)
    ]
    for index, node in joints.items():
        level = structure.joints[index].level
        model.commands.append(("equalDOF", floors[level], node, 1) if level else ("fix", node, 1, 1, 1))
    if leaning:
        EA = 1e4 * float(structure.leaning[0]) / units.force
        for below, above in itertools.pairwise(floors):
            EI = 1e-15 * EA * float(levels[1]) ** 2
            model.element("elasticBeamColumn", below, above, EA, 1.0, EI, model.define("geomTransf", "PDelta"))
    return floors[1:]


def _gravity(
    structure: Structure, joints: dict[int, Tag], floors: list[Tag], elements: list[Tag], units: Units, tag: int
) -> list[Command]:
    commands: list[Command] = [(COMMENT, "Gravity"), ("timeSeries", "Linear", tag), ("pattern", "Plain", tag, tag)]
    commands += [
        ("load", joints[index], 0.0, -force / units.force, moment / units.moment)
        for index, (force, moment) in enumerate(structure.joint_loads.tolist())
        if force or moment
    ]
    commands += [
        ("eleLoad", "-ele", element, "-type", "-beamUniform", -member.count * member.w * units.length / units.force)
        for member, element in zip(structure.members, elements)
        if member.w
    ]
    weights = -np.diff(structure.leaning, append=0.0) / units.force
    return commands + [("load", node, 0.0, -weight, 0.0) for node, weight in zip(floors, weights.tolist()) if weight]


def _push(structure: Structure, floors: list[Tag], sign: int, tolerance: float, units: Units, tag: int) -> Push:
    # OpenSees finds the reference load as a change in the unbalance, so it must be far above the tolerance.
    reference = float(f"{1e6 * tolerance:.1g}")
    lateral: list[Command] = [("loadConst", "-time", 0.0), ("pattern", "Plain", tag + 1, tag)]
    lateral += [("load", node, sign * reference * p, 0.0, 0.0) for node, p in zip(floors, structure.pattern.tolist())]
    solver: list[Command] = [
        ("constraints", "Plain"),
        ("numberer", "Plain"),
        ("system", "ProfileSPD"),
        ("test", "NormUnbalance", tolerance, 30),
        ("algorithm", "Newton"),
        ("integrator", "LoadControl", 0.25),
        ("analysis", "Static"),
    ]
    heights, analysis = (structure.heights / units.length).tolist(), structure.analysis
    nodes = [node for node in floors if isinstance(node, int)]
    return Push(solver, lateral, nodes, heights, sign, reference, analysis.max_drift, analysis.steps)
