"""Slips in the user's model that would give a wrong number in silence. Each is refused, or gets a note."""

import math
from collections.abc import Iterable
from typing import Any

from pushover_mn.errors import AnalysisError, InputError
from pushover_mn.notes import note

from ..opensees.commands import Tag
from .added import Added, added_members, tell
from .forces import local_forces

# Hardening takes a spring this far outside its limit only at a rotation beyond any that a member survives.
_OUTSIDE = 0.01
_SLIGHT_MASS = 1e-6  # share of the whole, as scripts give every node to keep the mass matrix regular
_LYING = 0.5  # a column that rises less than this share of its length along Z shows that Z is not up


def tell_of_neighbours(ops: Any, new: Added) -> None:
    """Note a twin on the same nodes, and a beam that takes Z as up beside a column that does not stand along Z."""
    for other in added_members(ops).values():
        if other is new or not set(other.ends) & set(new.ends):
            continue
        if set(other.ends) == set(new.ends):
            tell(new, [note("added_twice", new.name, *new.ends, other.name)])
        for beam, column in ((new, other), (other, new)):
            if beam.up_assumed and column.column:
                bottom, top = map(ops.nodeCoord, column.ends)
                if abs(top[2] - bottom[2]) < _LYING * math.dist(bottom, top):
                    tell(beam, [note("up_assumed", beam.name)])


def refuse_used_inner_nodes(ops: Any, members: Iterable[Added]) -> None:
    """Refuse a fixity, mass or load on a node inside a member, as a search of the nodes by their height leaves."""
    held = {*ops.getFixedNodes(), *ops.getConstrainedNodes(), *ops.getRetainedNodes()}
    loaded = {node for pattern in ops.getPatterns() for node in ops.getNodeLoadTags(pattern)}
    slight = _SLIGHT_MASS * sum(_mass(ops, node) for node in ops.getNodeTags())
    for member in members:
        for node in sorted(member.own_nodes, key=str):
            uses = {
                "is fixed or tied, which locks its hinge": node in held,
                "has a load": node in loaded,
                "has a mass": _mass(ops, node) > slight,
            }
            for use in filter(uses.get, uses):
                raise InputError(
                    "{title}: node {node} inside it {use}. "
                    "Name your own nodes by their tags, or list them before you add the members.",
                    title=member.title,
                    node=node,
                    use=use,
                )


def _mass(ops: Any, node: Tag) -> float:
    """The largest of a node's masses in translation."""
    return float(max(ops.nodeMass(node)[: len(ops.nodeCoord(node))]))


def check_forces(ops: Any, members: Iterable[Added]) -> None:
    """Refuse forces outside a member's limits, and note a beam that is bent hard where it has no hinge."""
    for member in members:
        forces = local_forces(ops, member.element)
        for limits in member.limits:
            excess = float(limits.excess(forces).max())
            if not excess <= _OUTSIDE:
                raise AnalysisError(
                    "{title}: {force} lies {excess:.0%} outside its strength, at N = {N:.0f} kN. Either the "
                    "load is more than it can carry, or the step was accepted out of equilibrium: use Newton and a "
                    "tighter test, or push.",
                    title=member.title,
                    force="its shear" if limits.on_shear else "its moment",
                    excess=excess,
                    N=forces.N[0] * member.units.force / 1000.0,
                )
        if abs(forces.M[:, 0]).max() > member.sideways_strength:
            tell(member, [note("beam_bent_sideways", member.name)])
