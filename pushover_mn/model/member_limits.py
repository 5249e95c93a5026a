"""The rows that hold each kind of member within its strengths, and those that crack it. N and mm."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..numerics import Array, Index
from ..strength.polytope import Facets, hinge_polytope, polygon_facets, shear_facets
from .building import Analysis
from .ends import End
from .limits import Kind, LimitGroup, Limits, Place
from .stiffness import cracking
from .structure import END, SIDES, START, Basic, Bending, Member, Role, Structure, X, moment_of

POLYTOPE_LOSS = 0.02  # with the default number of points; more points lower it
_LEAST_LOSS = 0.005
# A beam in space may hinge at this many equal divisions of its length. Between them the moment of its load can pass
# the strength by 1/400 of w·L²/8.
SPAN_DIVISIONS = 20

_UNIT = np.eye(len(Basic))


def limits_of(structure: Structure, gravity: Array) -> Limits:
    """``gravity`` holds the elastic basic forces under the long-term loads, which set the cracking moments."""
    groups = [*_column_groups(structure), *_beam_groups(structure)]
    if structure.analysis.cracking:
        groups += _crack_groups(structure, gravity[:, Basic.N])
    return Limits(tuple(group for group in groups if len(group.members) and len(group.a)))


def polytope_of(member: Member, analysis: Analysis) -> Facets:
    """What a column's end yields on. In space, coarser ``points`` or another method cut it along its two axes."""
    polygons = [polygon_facets(plane.ends[START].hinge) for plane in member.planes]
    if len(polygons) == 1:
        return polygons[X]
    usual, points = Analysis(), analysis.points or 0
    assert usual.points is not None
    loss = max(POLYTOPE_LOSS * (usual.points / max(points, usual.points)) ** 2, _LEAST_LOSS)
    polytope = hinge_polytope(member.section, loss)
    if points >= usual.points and analysis.method == usual.method:
        return polytope
    normals = np.vstack([polytope.normals, polygons[0].normals, polygons[1].normals[:, [0, 2, 1]]])
    return replace(polytope, normals=normals, limits=np.concatenate([each.limits for each in (polytope, *polygons)]))


def _shared(kind: Kind, place: Place, members: list[int], a: Array, limits: Array, scale: float) -> LimitGroup:
    value = np.broadcast_to(limits, (len(members), len(limits)))
    return LimitGroup(kind, place, np.array(members), a, value, np.full(len(members), scale))


def _column_groups(structure: Structure) -> Iterator[LimitGroup]:
    by_mark: dict[str, list[int]] = defaultdict(list)
    by_length: dict[tuple[object, ...], list[int]] = defaultdict(list)
    for k, member in enumerate(structure.members):
        if member.is_column:
            by_mark[member.mark].append(k)
            by_length[tuple((plane.ends[START], round(plane.length, 3)) for plane in member.planes)].append(k)
    for columns in by_mark.values():
        yield from _hinge_groups(structure.members[columns[0]], columns, structure.analysis)
    for columns in by_length.values():
        yield from _cap_groups(structure.members[columns[0]], columns)


def _hinge_groups(column: Member, alike: list[int], analysis: Analysis) -> Iterator[LimitGroup]:
    facets = polytope_of(column, analysis)
    N_min, N_max = facets.N_range
    tips, limits = np.outer([-1, 1], _UNIT[Basic.N]), np.array([-N_min, N_max])
    for side in SIDES:
        a = facets.normals @ _UNIT[[Basic.N, moment_of(0, side), moment_of(1, side)]]
        yield _shared(Kind.YIELD, Place(side), alike, a, facets.limits, facets.scale)
        yield _shared(Kind.AXIAL, Place(side), alike, tips, limits, N_max - N_min)


def _cap_groups(column: Member, alike: list[int]) -> Iterator[LimitGroup]:
    caps = [cap for plane in column.planes if (cap := plane.ends[START].cap)]
    if not caps or not any(_can_reach_cap(plane) for plane in column.planes):
        return
    terms = np.zeros((3, len(Basic)))  # N, Qx and Qy from the basic forces
    terms[0] = _UNIT[Basic.N]
    for plane, bending in enumerate(column.planes):
        terms[1 + plane] = (_UNIT[moment_of(plane, START)] - _UNIT[moment_of(plane, END)]) / bending.length
    for kind, facets in zip((Kind.SHEAR, Kind.CAP), shear_facets(*caps)):
        yield _shared(kind, Place.START, alike, facets.normals @ terms, facets.limits, facets.scale)


def _can_reach_cap(bending: Bending) -> bool:
    """Whether the hinges let the shear come near its cap at any N. Bending both ways at once can take it nearer."""
    end = bending.ends[START]
    assert end.cap is not None
    N = np.union1d(np.linspace(end.hinge.N_min, end.hinge.N_max, 201), end.cap.curve.N)
    largest = (end.exact.positive.at(N) + end.exact.negative.at(N)) / bending.length
    return bool((np.sqrt(2) * largest > end.cap.curve.at(N)).any())


def _beam_groups(structure: Structure) -> Iterator[LimitGroup]:
    beams = [k for k, m in enumerate(structure.members) if m.role is Role.BEAM and not m.elastic]
    beams = [k for k in beams if not all(structure.members[k].planes[X].pinned)]
    members = [structure.members[k] for k in beams]
    scale = np.array([max(part.end.peak for part in member.planes[X].parts) for member in members])

    def group(kind: Kind, place: Place, a: Array, rows: list[list[float]] | Array, scale: Array) -> LimitGroup:
        value = np.array(rows, dtype=float).reshape(len(beams), len(a))
        limited, used = np.isfinite(value).any(axis=1), np.isfinite(value).any(axis=0)
        return LimitGroup(kind, place, np.array(beams)[limited], a[used], value[limited][:, used], scale[limited])

    if not beams:
        return
    sway = np.outer([1, -1], _UNIT[Basic.MX_START] - _UNIT[Basic.MX_END])
    for side in SIDES:
        moment = np.outer([1, -1], _UNIT[moment_of(X, side)])
        yield group(Kind.YIELD, Place(side), moment, [_end_moments(member, side) for member in members], scale)
        shears = [_shear_limits(member, side) for member in members]
        yield group(Kind.SHEAR, Place(side), sway, shears, np.array([_shear_scale(member) for member in members]))
    if structure.in_space:
        share = np.arange(1, SPAN_DIVISIONS) / SPAN_DIVISIONS
        sagging = np.outer(1 - share, _UNIT[Basic.MX_START]) + np.outer(share, _UNIT[Basic.MX_END])
        yield group(Kind.YIELD, Place.SPAN, np.vstack([sagging, -sagging]), _span_moments(members, share), scale)


def _end_moments(beam: Member, side: int) -> list[float]:
    """Sagging and hogging."""
    end = beam.ends[side]
    return [np.inf, np.inf] if beam.planes[X].pinned[side] else [end.Mu_sagging, end.Mu_hogging]


def _shear_limits(beam: Member, side: int) -> list[float]:
    """The limits of ±Q·L at mid-length, for the half of the beam on this side. The load adds w·(x − L/2) to Q."""
    L, limits = beam.planes[X].length, [np.inf, np.inf]
    low, high = (0, L / 2) if side == START else (L / 2, L)
    for part in beam.planes[X].parts:
        start, stop = max(part.start, low), min(part.stop, high)
        if part.end.cap and stop > start:
            Qsu = float(part.end.cap.curve.value[0])
            limits[0] = min(limits[0], L * (Qsu - beam.w * (stop - L / 2)))
            limits[1] = min(limits[1], L * (Qsu + beam.w * (start - L / 2)))
    return limits


def _shear_scale(beam: Member) -> float:
    caps = (float(part.end.cap.curve.value[0]) for part in beam.planes[X].parts if part.end.cap)
    return beam.planes[X].length * min(caps, default=1.0)


def _span_moments(beams: list[Member], share: Array) -> Array:
    """By beam, what the end moments may add at each division: in sagging, and then in hogging."""
    L, w = (np.array(values)[:, None] for values in zip(*((beam.planes[X].length, beam.w) for beam in beams)))
    strengths = np.full((len(beams), 2, len(share)), np.inf)
    within = (1 - 1e-6) / SPAN_DIVISIONS  # a division takes the weakest section within one division of it
    for k, beam in enumerate(beams):
        for part in beam.planes[X].parts:
            near = (part.start / L[k] < share + within) & (part.stop / L[k] > share - within)
            strengths[k][:, near] = np.minimum(strengths[k][:, near], [[part.end.Mu_sagging], [part.end.Mu_hogging]])
    simple = w * L**2 * share * (1 - share) / 2
    room = strengths + np.stack([-simple, simple], axis=1)
    at_ends = np.array([[_end_moments(beam, side) for side in SIDES] for beam in beams])
    at_ends = np.where(np.isfinite(at_ends), at_ends, 0.0)
    most = at_ends[:, START, :, None] * (1 - share) + at_ends[:, END, :, None] * share
    return np.where(most > room * (1 + 1e-9), room, np.inf).reshape(len(beams), -1)


def _crack_groups(structure: Structure, N: Array) -> Iterator[LimitGroup]:
    """Springs at the ends of each span. They are rigid up to Mc, and by My have added the rotation (1/αy − 1)·My/K0."""
    for plane in range(2 if structure.in_space else 1):
        for side in SIDES:
            alike: dict[tuple[End, bool], list[int]] = defaultdict(list)
            K0 = np.zeros(len(N))
            for k, member in enumerate(structure.members):
                if member.role is not Role.WALL and not member.elastic and plane < len(member.planes):
                    bending = member.planes[plane]
                    span, part = bending.span, bending.parts[-side]
                    if (
                        k == (span.first, span.last)[side]
                        and not bending.pinned[side]
                        and part.end.section.kind != "CFT"
                    ):
                        alike[part.end, member.is_column].append(k)
                        K0[k] = (3 if span.single else 6) * part.EI / span.length
            if alike:
                found = [_cracks(end, not is_column, N[ks], K0[ks]) for (end, is_column), ks in alike.items()]
                members: Index = np.concatenate(list(alike.values()))
                scale = np.concatenate([np.full(len(ks), end.peak) for (end, _), ks in alike.items()])
                Mc, slope = (np.concatenate(parts) for parts in zip(*found))
                a = np.outer([1, -1], _UNIT[moment_of(plane, side)])
                yield LimitGroup(Kind.CRACK, Place(side), members, a, Mc, scale, slope)


def _cracks(end: End, is_beam: bool, N: Array, K0: Array) -> tuple[Array, Array]:
    """By member and sign, Mc and the cracked spring's stiffness, at the long-term axial force."""
    Mc, slope = np.zeros((2, len(N), 2))
    for k, sign in enumerate((1, -1)):
        My = end.hinge.branch(sign).at(N)
        cracks = My > 0.01 * end.peak
        My = np.where(cracks, My, end.peak)
        moment, alpha = cracking(end.section.facing(sign), N, My, is_beam)
        rotation = (1 / alpha - 1) * My / K0
        Mc[:, k], slope[:, k] = np.where(cracks, moment, np.inf), (My - moment) / rotation
    return Mc, slope
