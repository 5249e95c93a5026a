"""Find what could move without straining any member, before any analysis."""

from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from ..errors import InputError, Message
from ..model.structure.stiffness import torsional_rigidity
from ..model.structure.structure import Member, Role, Structure, X
from ..notes import note
from .elastic import Elastic
from .equations import HELD, RISE, TURN_X, TWIST

# In a mechanism the springs that only keep the matrix regular take nearly all of the work, and else nearly none.
_MECHANISM_SHARE = 0.01
_MOVES = 1e-3  # of the largest motion
_ARM = 1000.0  # mm, so that a trial moment is about as large as a trial force
_MOST_NAMED = 10


@dataclass(frozen=True)
class _Mechanism:
    joints: set[int]
    swaying: set[int]  # storeys
    twisting: set[int]


def stable(structure: Structure) -> Elastic:
    """The structure's elastic analysis. Members are given torsion only where a joint would be unstable without it."""
    elastic = Elastic(structure)
    while loose := _mechanism(elastic):
        stiffened = _with_torsion(elastic.structure, loose)
        if stiffened is None:
            raise InputError(*_problems(elastic.structure, loose))
        elastic = Elastic(stiffened)
    return elastic


def _mechanism(elastic: Elastic) -> _Mechanism | None:
    """The parts that are loose, if any: those that only springs hold when every joint and floor is loaded."""
    equations = elastic.equations
    loads = np.random.default_rng(0).uniform(0.5, 1.5, equations.size)
    loads[[dof for dof in equations.joint_dofs[:, TURN_X:].ravel() if dof != HELD]] = 0.0
    loads[[dof for dof in equations.floor_dofs[:, TWIST] if dof != HELD]] *= _ARM
    loads[equations.idle_sways] = 0.0
    slack = elastic.springs.copy()
    rises = [dof for dof in equations.joint_dofs[:, RISE] if dof != HELD]
    slack[rises] -= equations.springs[rises]  # the supports' springs are real
    response = elastic.respond(loads)
    u = response.displacements
    if slack @ u**2 < _MECHANISM_SHARE * abs(loads @ u):
        return None
    joints = np.abs(u[equations.joint_dofs]) * equations.is_own
    joints[:, TURN_X:] *= _ARM
    storeys = np.abs(np.diff(response.floors, axis=0, prepend=0.0)) * [1, 1, _ARM]
    moving = _MOVES * max(joints.max(), storeys.max())
    return _Mechanism(
        joints=set(np.flatnonzero(joints.max(axis=1) > moving).tolist()),
        swaying=set(np.flatnonzero(storeys[:, :TWIST].max(axis=1) > moving).tolist()),
        twisting=set(np.flatnonzero(storeys[:, TWIST] > moving).tolist()),
    )


def _with_torsion(structure: Structure, loose: _Mechanism) -> Structure | None:
    """The structure with more torsion, or None if that cannot help. Girders that carry a beam get it first."""
    if not structure.in_space:
        return None
    verticals = [member for member in structure.members if member.role is not Role.BEAM]
    in_storey = Counter(member.storey for member in verticals)
    lone_columns = [each for each in verticals if each.storey in loose.twisting and in_storey[each.storey] == 1]
    hanging = loose.joints - {joint for member in verticals for joint in member.joints}
    beams = [each for each in structure.members if each.role is Role.BEAM and hanging.intersection(each.joints)]
    divided = {span for beam in beams if len((span := beam.planes[X].span).members) > 1}
    girders = [each for each in structure.members if each.planes[X].span in divided]
    for candidates in (lone_columns, girders, beams):
        if chosen := [member for member in candidates if not member.torsional_stiffness]:
            members = [_twisting(member) if member in chosen else member for member in structure.members]
            notes = [note("torsion_carried", member.name) for member in chosen]
            return replace(structure, members=members, notes=(*structure.notes, *notes))
    return None


def _twisting(member: Member) -> Member:
    return replace(member, torsional_stiffness=torsional_rigidity(member.section) / member.planes[X].length)


def _problems(structure: Structure, loose: _Mechanism) -> list[str]:
    if storeys := sorted(loose.swaying | loose.twisting):
        first = next(member for member in structure.members if member.is_column and member.storey == storeys[0])
        return [
            Message(
                "{source}storey {storeys} is a mechanism: it can {swaying} with nothing to resist it. "
                "Remove some pins, fix the supports, or add beams.",
                source=first.source + ": " if first.source else "",
                storeys=", ".join(str(s + 1) for s in storeys),
                swaying="sway" if loose.swaying else "twist",
            )
        ]
    moved = [member for member in structure.members if loose.joints.intersection(member.joints)]
    return [
        Message(
            "{source}{name} ({mark}) is a mechanism under gravity: it can drop or turn with nothing to resist it. "
            "Support it, or remove a pin.",
            source=member.source + ": " if member.source else "",
            name=member.name,
            mark=member.mark,
        )
        for member in moved[:_MOST_NAMED]
    ]
