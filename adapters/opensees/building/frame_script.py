"""A whole frame or building as a script that pushes itself, and checks every strength at every step."""

from dataclasses import replace

import numpy as np

from pushover_mn.model.limits.limits import HingePlace, LimitGroup, LimitKind
from pushover_mn.model.structure.structure import Basic
from pushover_mn.numerics import Array, grouped

from ..commands import MemberForces, Script, Strengths, Units
from ..limit_table import LimitTable
from .frame_model import FrameModel, Job, frame_model

# A script cannot add springs as it runs, so it has them for all limits this near the native path, as a share of scale.
_NEAR = 0.01
_WHAT = {LimitKind.YIELD: "bending", LimitKind.CAP: "bending", LimitKind.SHEAR: "shear", LimitKind.AXIAL: "axial"}


def frame_script(job: Job, path: Array | None, units: Units, offset: int, collapse: str = "") -> Script:
    """The script of a push. ``path`` holds the basic forces of each native step; else every limit has a spring."""
    table = LimitTable(job.limits)
    sprung = table.can_have_spring if path is None else table.near_path(path, _NEAR)
    model = frame_model(job, table.rows(sprung), units, offset)
    basic_units = np.where(np.arange(len(Basic)) == Basic.N, units.force, units.moment)
    strengths = [each for group in job.limits.groups if group.kind in _WHAT for each in _strengths(group, basic_units)]
    push = replace(model.push, members=_members(job, model, basic_units), strengths=strengths, collapse=collapse)
    header = [
        f"Pushover along {job.direction}: gravity, then a push until a storey drifts {push.max_drift:g}.",
        units.statement,
        "A member is a chain of links at its first joint, and then an elastic element for each plane that it bends in.",
        "Each limit is a one-sided spring in a link, so a column's strength follows its axial force.",
        "Elastic elements have E = G = 1, so their A, I and J are the rigidities.",
    ]
    if path is None:
        header.append("Identical frames are one, scaled by their count.")
    else:
        header.append("Only the limits near this push's own path have springs. Export again after any change.")
    header.append("Every strength is checked at every step. The script stops with exit code 3 if one is passed.")
    return Script(header, model.commands, push=push)


def _members(job: Job, model: FrameModel, basic_units: Array) -> list[MemberForces]:
    members = [
        MemberForces(m.name, (held / basic_units).tolist(), []) for m, held in zip(job.structure.members, model.held)
    ]
    for reading, member in zip(model.readings, model.member_of):
        factors = reading.to_basic / basic_units[:, None]
        members[member].terms.extend(
            (force, reading.element, index, float(factors[force, index]))
            for force, index in np.argwhere(factors).tolist()
        )
    return members


def _strengths(group: LimitGroup, basic_units: Array) -> list[Strengths]:
    """The group's rows over their scale, once for each set of members with the same values."""
    alike = grouped(((value.tobytes(), scale), k) for k, (value, scale) in enumerate(zip(group.value, group.scale)))
    forces = np.flatnonzero(group.a.any(axis=0))
    what = _WHAT[group.kind] + (" strength in the span" if group.place == HingePlace.SPAN else " strength")
    found = []
    for members in alike.values():
        value, scale = group.value[members[0]], group.scale[members[0]]
        rows = np.column_stack([value, (group.a * basic_units)[:, forces]])[np.isfinite(value)] / scale
        if len(rows):
            found.append(Strengths(what, group.members[members].tolist(), forces.tolist(), rows.tolist()))
    return found
