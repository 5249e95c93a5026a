"""The rows that hold a beam within its strengths, at its ends and along it. N and mm."""

from collections.abc import Iterator

import numpy as np

from ...numerics import Array, Index, Mask
from ..structure.structure import END, SIDES, START, Basic, Member, Role, Structure, X, moment_of
from .limits import UNIT, HingePlace, LimitGroup, LimitKind, both_ways, sway_of

# A beam in space may hinge at this many equal divisions of its length. Between them the moment of its load can pass
# the strength by 1/400 of w·L²/8.
SPAN_DIVISIONS = 20
_FINE_DIVISIONS = 200  # it may also hinge under each point load, whose place is rounded to one of these


def beam_groups(structure: Structure) -> Iterator[LimitGroup]:
    beams = [k for k, m in enumerate(structure.members) if m.role is Role.BEAM and not m.elastic]
    beams = [k for k in beams if not all(structure.members[k].planes[X].pinned)]
    if not beams:
        return
    members = [structure.members[k] for k in beams]
    peak_Mu = np.array([max(part.end.peak for part in member.planes[X].parts) for member in members])
    least_QsuL = np.array([_shear_scale(member) for member in members])

    def group(kind: LimitKind, place: HingePlace, a: Array, value: Array) -> LimitGroup:
        scale = least_QsuL if kind == LimitKind.SHEAR else peak_Mu
        limited, used = np.isfinite(value).any(axis=1), np.isfinite(value).any(axis=0)
        return LimitGroup(kind, place, np.array(beams)[limited], a[used], value[limited][:, used], scale[limited])

    for side in SIDES:
        moments = np.array([_end_moments(member, side) for member in members])
        yield group(LimitKind.YIELD, HingePlace(side), both_ways(UNIT[moment_of(X, side)]), moments)
        shears = _shear_limits(structure, beams, side)
        yield group(LimitKind.SHEAR, HingePlace(side), both_ways(sway_of(X)), shears)
    if structure.spans_can_hinge:
        share, applies = _hinge_places(structure, np.array(beams))
        room = np.where(np.tile(applies, 2), _span_moments(structure, beams, share), np.inf)
        sagging = np.outer(1 - share, UNIT[Basic.MX_START]) + np.outer(share, UNIT[Basic.MX_END])
        yield group(LimitKind.YIELD, HingePlace.SPAN, np.vstack([sagging, -sagging]), room)


def _end_moments(beam: Member, side: int) -> list[float]:
    """Mu at one end, in sagging and in hogging."""
    end = beam.ends[side]
    return [np.inf, np.inf] if beam.planes[X].pinned[side] else [end.Mu_sagging, end.Mu_hogging]


def _shear_limits(structure: Structure, beams: list[int], side: int) -> Array:
    """The limits of ±Q·L that the end moments may add to the load's shear, in the half of each beam on this side."""
    parts = (structure.members[k].planes[X].parts for k in beams)
    rows = [(row, part.start, part.stop, part.end.Qsu) for row, each in enumerate(parts) for part in each]
    row, start, stop, Qsu = np.array(rows).T
    members = np.array(beams)[row.astype(int)]
    L = structure.arrays.length[members, X]
    x = np.clip(np.column_stack([stop, start]), (side * L / 2)[:, None], ((side + 1) * L / 2)[:, None])
    room = L[:, None] * (Qsu[:, None] - structure.along_beams(0.0, 0.0, members).Q(x) * [1, -1])
    limits = np.full((len(beams), 2), np.inf)
    np.minimum.at(limits, row.astype(int), np.where(x[:, :1] > x[:, 1:], room, np.inf))
    return limits


def _shear_scale(beam: Member) -> float:
    caps = (part.end.Qsu for part in beam.planes[X].parts if part.end.cap)
    return beam.planes[X].length * min(caps, default=1.0)


def _hinge_places(structure: Structure, beams: Index) -> tuple[Array, Mask]:
    """The shares of the length at which any beam may hinge, and by beam those at which it may."""
    applies = np.zeros((len(beams), _FINE_DIVISIONS + 1), dtype=bool)
    applies[:, :: _FINE_DIVISIONS // SPAN_DIVISIONS] = True
    beam, station = np.nonzero(structure.uneven.under_points[beams])
    applies[beam, np.rint(structure.uneven.shares[beams[beam], station] * _FINE_DIVISIONS).astype(int)] = True
    used = np.flatnonzero(applies.any(axis=0))[1:-1]
    return used / _FINE_DIVISIONS, applies[:, used]


def _span_moments(structure: Structure, numbers: list[int], share: Array) -> Array:
    """The room left for the end moments at each division of each beam: in sagging, and then in hogging."""
    beams, L = [structure.members[k] for k in numbers], structure.arrays.length[numbers, X, None]
    strengths = np.full((len(beams), 2, len(share)), np.inf)
    within = (1 - 1e-6) / SPAN_DIVISIONS  # a division takes the weakest section within one division of it
    for k, beam in enumerate(beams):
        for part in beam.planes[X].parts:
            near = (part.start / L[k] < share + within) & (part.stop / L[k] > share - within)
            strengths[k][:, near] = np.minimum(strengths[k][:, near], [[part.end.Mu_sagging], [part.end.Mu_hogging]])
    simple = structure.along_beams(0.0, 0.0, np.array(numbers)).M(share * L)
    room = strengths + np.stack([-simple, simple], axis=1)
    at_ends = np.array([[_end_moments(beam, side) for side in SIDES] for beam in beams])
    at_ends = np.where(np.isfinite(at_ends), at_ends, 0.0)
    most = at_ends[:, START, :, None] * (1 - share) + at_ends[:, END, :, None] * share
    return np.where(most > room * (1 + 1e-9), room, np.inf).reshape(len(beams), -1)
