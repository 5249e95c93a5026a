"""All limits of a structure: the rows of its columns, and those that crack columns and beams. N and mm."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np

from ...numerics import Array, Index, grouped
from ...strength.surfaces.polytope import Facets, exact_strength, hinge_polytope, polygon_facets, shear_facets
from ...strength.walls.attached import overall_depth, polytope_with_flanks
from ..definition.building import Analysis
from ..structure.section_strengths import SectionStrengths
from ..structure.stiffness import cracking
from ..structure.structure import SIDES, START, Basic, Member, Role, Structure, X, Y, moment_of
from .beam_limits import beam_groups
from .limits import REACHED, UNIT, HingePlace, LimitGroup, LimitKind, Limits, both_ways, sway_of
from .wall_limits import wall_groups

POLYTOPE_LOSS = 0.02  # with the default number of points; more points lower it
_LEAST_LOSS = 0.005
# The grid on which a cap is compared with the hinges.
_LEVELS, _DIRECTIONS = 81, 24


def limits_of(structure: Structure, gravity: Array) -> Limits:
    """All limits. ``gravity`` holds the elastic basic forces under the long-term loads, which set each Mc."""
    groups = [*_column_groups(structure), *beam_groups(structure), *wall_groups(structure, gravity)]
    if structure.analysis.cracking:
        for plane in structure.planes:
            for side in SIDES:
                groups += _crack_groups(structure, gravity[:, Basic.N], plane, side)
    return Limits(tuple(group for group in groups if len(group.members) and len(group.a)))


def polytope_of(column: Member, analysis: Analysis) -> Facets:
    """The yield surface of a column. In space, coarser ``points`` or another method cut it along its two axes."""
    ends = [plane.ends[START] for plane in column.planes]
    if len(ends) == 1:
        return polygon_facets(ends[X].hinge)
    usual, points = Analysis(), analysis.points or 0
    assert usual.points is not None
    loss = max(POLYTOPE_LOSS * (usual.points / max(points, usual.points)) ** 2, _LEAST_LOSS)
    polytope = hinge_polytope(column.section, loss)
    if any(end.flanks for end in ends):
        return _flanked(polytope, *((end.section.D, end.flanks) for end in ends))
    if points >= usual.points and analysis.method == usual.method:
        return polytope
    along_x, along_y = (polygon_facets(end.hinge) for end in ends)
    normals = np.vstack([polytope.normals, along_x.normals, along_y.normals[:, [0, 2, 1]]])
    return replace(polytope, normals=normals, limits=np.concatenate([polytope.limits, along_x.limits, along_y.limits]))


_flanked = lru_cache(maxsize=256)(polytope_with_flanks)


def exact_moment(column: Member, analysis: Analysis, N: Array, angle: Array) -> Array:
    """The moment that a column can really carry at each N, at an angle from +Mx to +My."""
    end = column.ends[START]
    if len(column.planes) == 1:
        return np.where(np.cos(angle) > 0, end.exact.positive.at(N), end.exact.negative.at(N))
    if any(plane.ends[START].flanks for plane in column.planes):
        return polytope_of(column, analysis).reach(N, angle) / (1 - POLYTOPE_LOSS / 2)
    return exact_strength(end.section).reach(N, angle)


def columns_alike(structure: Structure) -> list[list[int]]:
    """The columns, in groups that yield on the same polytope."""
    return list(grouped((_hinge_key(each), k) for k, each in enumerate(structure.members) if each.is_column).values())


def _hinge_key(column: Member) -> tuple[object, ...]:
    return column.mark, *(plane.ends[START].flanks for plane in column.planes)


def _shared(
    kind: LimitKind, place: HingePlace, members: list[int], a: Array, limits: Array, scale: float
) -> LimitGroup:
    value = np.broadcast_to(limits, (len(members), len(limits)))
    return LimitGroup(kind, place, np.array(members), a, value, np.full(len(members), scale))


def _column_groups(structure: Structure) -> Iterator[LimitGroup]:
    for columns in columns_alike(structure):
        yield from _hinge_groups(structure.members[columns[0]], columns, structure.analysis)
        for alike in grouped((_cap_key(structure.members[k]), k) for k in columns).values():
            yield from _cap_groups(structure.members[alike[0]], alike, structure.analysis)


def _cap_key(column: Member) -> tuple[object, ...]:
    return tuple((plane.ends[START], round(plane.length, 3), plane.pinned) for plane in column.planes)


def _hinge_groups(column: Member, alike: list[int], analysis: Analysis) -> Iterator[LimitGroup]:
    facets = polytope_of(column, analysis)
    N_min, N_max = facets.N_range
    tips, limits = np.outer([-1, 1], UNIT[Basic.N]), np.array([-N_min, N_max])
    for side in SIDES:
        a = facets.normals @ UNIT[[Basic.N, moment_of(X, side), moment_of(Y, side)]]
        yield _shared(LimitKind.YIELD, HingePlace(side), alike, a, facets.limits, facets.scale)
        yield _shared(LimitKind.AXIAL, HingePlace(side), alike, tips, limits, N_max - N_min)


def _cap_groups(column: Member, alike: list[int], analysis: Analysis) -> Iterator[LimitGroup]:
    """The rows of a column's shear caps, less those that its hinges keep the shear away from."""
    caps = [cap for plane in column.planes if (cap := plane.ends[START].cap)]
    if not caps:
        return
    terms = np.zeros((3, len(Basic)))  # N, Qx and Qy from the basic forces
    terms[0] = UNIT[Basic.N]
    for plane, bending in enumerate(column.planes):
        terms[1 + plane] = sway_of(plane) / bending.length
    within_hinges = _largest_shears(column, analysis)
    for kind, facets in zip((LimitKind.SHEAR, LimitKind.CAP), _shear_facets(*caps)):
        excess = (within_hinges @ facets.normals.T).max(axis=0, initial=-np.inf) - facets.limits
        met = facets.only(excess > REACHED * facets.scale)
        yield _shared(kind, HingePlace.START, alike, met.normals @ terms, met.limits, met.scale)


_shear_facets = lru_cache(maxsize=256)(shear_facets)


def _largest_shears(column: Member, analysis: Analysis) -> Array:
    """Rows of N, Qx and Qy, with both ends at their strength in opposite directions."""
    N_min, N_max = polytope_of(column, analysis).N_range
    turns = 2 if len(column.planes) == 1 else _DIRECTIONS
    N, angle = np.meshgrid(np.linspace(N_min, N_max, _LEVELS), 2 * np.pi * np.arange(turns) / turns)
    foot = exact_moment(column, analysis, N, angle)
    head = np.roll(foot, turns // 2, axis=0)
    shears = [np.zeros_like(N), np.zeros_like(N)]
    for plane, (bending, share) in enumerate(zip(column.planes, (np.cos(angle), np.sin(angle)))):
        by_pins = (foot + head, np.maximum(foot, head), np.zeros_like(N))
        shears[plane] = by_pins[sum(bending.pinned)] * share / bending.length
    return np.column_stack([N.ravel(), *(Q.ravel() for Q in shears)])


def _crack_groups(structure: Structure, N: Array, plane: int, side: int) -> Iterator[LimitGroup]:
    """Springs at one end of each span. They are rigid up to Mc, and by My have added the rotation (1/αy − 1)·My/K0."""
    cracking_ends, K0 = [], np.zeros(len(N))
    for k, member in enumerate(structure.members):
        if member.role is Role.WALL or member.elastic or plane >= len(member.planes):
            continue
        bending = member.planes[plane]
        span, part = bending.span, bending.part_at(side)
        if k == span.member_at(side) and not bending.pinned[side] and part.end.section.kind != "CFT":
            cracking_ends.append(((part.end, member.is_column), k))
            K0[k] = (3 if span.single else 6) * part.EI / span.length
    if alike := grouped(cracking_ends):
        found = [_cracks(end, not is_column, N[ks], K0[ks]) for (end, is_column), ks in alike.items()]
        members: Index = np.concatenate(list(alike.values()))
        scale = np.concatenate([np.full(len(ks), end.peak) for (end, _), ks in alike.items()])
        Mc, slope = (np.concatenate(parts) for parts in zip(*found))
        a = both_ways(UNIT[moment_of(plane, side)])
        yield LimitGroup(LimitKind.CRACK, HingePlace(side), members, a, Mc, scale, slope)


def _cracks(end: SectionStrengths, is_beam: bool, N: Array, K0: Array) -> tuple[Array, Array]:
    """Mc and the cracked spring's stiffness, by member and sign, at the long-term axial force."""
    Mc, slope = np.zeros((2, len(N), 2))
    section = end.section
    if end.flanks and section.h0:  # so that a/D is that of the combined depth
        section = replace(section, h0=section.h0 * section.D / overall_depth(section, end.flanks))
    for k, sign in enumerate((1, -1)):
        My = end.hinge.branch(sign).at(N)
        cracks = My > 0.01 * end.peak
        My = np.where(cracks, My, end.peak)
        moment, alpha = cracking(section.facing(sign), N, My, is_beam)
        rotation = (1 / alpha - 1) * My / K0
        Mc[:, k], slope[:, k] = np.where(cracks, moment, np.inf), (My - moment) / rotation
    return Mc, slope
