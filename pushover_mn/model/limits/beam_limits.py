"""The rows that hold a beam within its strengths, at its ends and along it. N and mm."""

from collections.abc import Iterator

import numpy as np

from ...numerics import Array
from ..structure.structure import END, SIDES, START, Basic, Member, Role, Structure, X, moment_of
from .limits import HingePlace, LimitGroup, LimitKind

# A beam in space may hinge at this many equal divisions of its length. Between them the moment of its load can pass
# the strength by 1/400 of w·L²/8.
SPAN_DIVISIONS = 20

_UNIT = np.eye(len(Basic))


def beam_groups(structure: Structure) -> Iterator[LimitGroup]:
    beams = [k for k, m in enumerate(structure.members) if m.role is Role.BEAM and not m.elastic]
    beams = [k for k in beams if not all(structure.members[k].planes[X].pinned)]
    members = [structure.members[k] for k in beams]
    scale = np.array([max(part.end.peak for part in member.planes[X].parts) for member in members])

    def group(
        kind: LimitKind, place: HingePlace, a: Array, rows: list[list[float]] | Array, scale: Array
    ) -> LimitGroup:
        value = np.array(rows, dtype=float).reshape(len(beams), len(a))
        limited, used = np.isfinite(value).any(axis=1), np.isfinite(value).any(axis=0)
        return LimitGroup(kind, place, np.array(beams)[limited], a[used], value[limited][:, used], scale[limited])

    if not beams:
        return
    sway = np.outer([1, -1], _UNIT[Basic.MX_START] - _UNIT[Basic.MX_END])
    for side in SIDES:
        moment = np.outer([1, -1], _UNIT[moment_of(X, side)])
        yield group(
            LimitKind.YIELD, HingePlace(side), moment, [_end_moments(member, side) for member in members], scale
        )
        shears = [_shear_limits(member, side) for member in members]
        yield group(
            LimitKind.SHEAR, HingePlace(side), sway, shears, np.array([_shear_scale(member) for member in members])
        )
    if structure.spans_can_hinge:
        share = np.arange(1, SPAN_DIVISIONS) / SPAN_DIVISIONS
        sagging = np.outer(1 - share, _UNIT[Basic.MX_START]) + np.outer(share, _UNIT[Basic.MX_END])
        yield group(
            LimitKind.YIELD, HingePlace.SPAN, np.vstack([sagging, -sagging]), _span_moments(members, share), scale
        )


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
