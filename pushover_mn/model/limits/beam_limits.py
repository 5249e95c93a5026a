"""The rows that hold a beam within its strengths, at its ends and along it. N and mm."""

from collections.abc import Iterator

import numpy as np

from ...numerics import Array
from ..structure.beam_moments import BeamMoments
from ..structure.structure import END, SIDES, START, Basic, Member, Role, Structure, X, moment_of
from .limits import UNIT, HingePlace, LimitGroup, LimitKind, both_ways, sway_of

# A beam in space may hinge at this many equal divisions of its length. Between them the moment of its load can pass
# the strength by 1/400 of w·L²/8.
SPAN_DIVISIONS = 20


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
        shears = np.array([_shear_limits(member, side) for member in members])
        yield group(LimitKind.SHEAR, HingePlace(side), both_ways(sway_of(X)), shears)
    if structure.spans_can_hinge:
        share = np.arange(1, SPAN_DIVISIONS) / SPAN_DIVISIONS
        sagging = np.outer(1 - share, UNIT[Basic.MX_START]) + np.outer(share, UNIT[Basic.MX_END])
        yield group(LimitKind.YIELD, HingePlace.SPAN, np.vstack([sagging, -sagging]), _span_moments(members, share))


def _end_moments(beam: Member, side: int) -> list[float]:
    """Mu at one end, in sagging and in hogging."""
    end = beam.ends[side]
    return [np.inf, np.inf] if beam.planes[X].pinned[side] else [end.Mu_sagging, end.Mu_hogging]


def _shear_limits(beam: Member, side: int) -> list[float]:
    """The limits of ±Q·L at mid-length, for the half of the beam on this side. The load adds w·(x − L/2) to Q."""
    L, positive, negative = beam.planes[X].length, np.inf, np.inf
    low, high = (0, L / 2) if side == START else (L / 2, L)
    for part in beam.planes[X].parts:
        start, stop = max(part.start, low), min(part.stop, high)
        if stop > start:
            positive = min(positive, L * (part.end.Qsu - beam.w * (stop - L / 2)))
            negative = min(negative, L * (part.end.Qsu + beam.w * (start - L / 2)))
    return [positive, negative]


def _shear_scale(beam: Member) -> float:
    caps = (part.end.Qsu for part in beam.planes[X].parts if part.end.cap)
    return beam.planes[X].length * min(caps, default=1.0)


def _span_moments(beams: list[Member], share: Array) -> Array:
    """The room left for the end moments at each division of each beam: in sagging, and then in hogging."""
    L, w = (np.array(values)[:, None] for values in zip(*((beam.planes[X].length, beam.w) for beam in beams)))
    strengths = np.full((len(beams), 2, len(share)), np.inf)
    within = (1 - 1e-6) / SPAN_DIVISIONS  # a division takes the weakest section within one division of it
    for k, beam in enumerate(beams):
        for part in beam.planes[X].parts:
            near = (part.start / L[k] < share + within) & (part.stop / L[k] > share - within)
            strengths[k][:, near] = np.minimum(strengths[k][:, near], [[part.end.Mu_sagging], [part.end.Mu_hogging]])
    simple = BeamMoments(left=0.0, right=0.0, w=w * L**2, length=1.0).M(share)  # with L as the unit of length
    room = strengths + np.stack([-simple, simple], axis=1)
    at_ends = np.array([[_end_moments(beam, side) for side in SIDES] for beam in beams])
    at_ends = np.where(np.isfinite(at_ends), at_ends, 0.0)
    most = at_ends[:, START, :, None] * (1 - share) + at_ends[:, END, :, None] * share
    return np.where(most > room * (1 + 1e-9), room, np.inf).reshape(len(beams), -1)
