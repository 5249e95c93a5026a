"""A beam's moments between its ends, against the strength of the section at each place. N and mm."""

import math
from dataclasses import dataclass

import numpy as np

from ...model.limits.limits import HingePlace
from ...numerics import Array
from ...solver.history import History
from ..stations import Stations


@dataclass(frozen=True)
class SpanCheck:
    """The largest moment of either sign over its strength."""

    in_push: float
    before_qu: float
    can_hinge: bool  # in which case the push has kept the moment at the strength


def span_checks(stations: Stations, history: History, qu_position: float) -> dict[int, SpanCheck]:
    """The check of each beam that has a load, or more than one section. In any other the ends govern."""
    varies = (stations.start > 0) | (stations.stop < stations.length)
    checked = ~stations.in_column & ((stations.w > 0) | varies)
    ratios = stations.combined(np.where(checked, _ratios(stations, history.forces.M), 0.0))
    in_push, before_qu = ratios.max(axis=0), ratios[: math.ceil(qu_position) + 1].max(axis=0)
    hinging = {k for group in history.limits.groups if group.place == HingePlace.SPAN for k in group.members.tolist()}
    return {
        k: SpanCheck(float(in_push[k]), float(before_qu[k]), k in hinging) for k in stations.member[checked].tolist()
    }


def _ratios(stations: Stations, M: Array) -> Array:
    """M/Mu by step and station. Sagging peaks where the shear vanishes, and hogging where the section changes."""
    (left, right), L = stations.moments(M), stations.length
    along = stations.structure.along_beams(left[..., None], right[..., None], stations.member)
    x = along.places_within(stations.start[:, None], stations.stop[:, None])
    first, last, crown = np.moveaxis(along.M(x[..., :3]), -1, 0)
    at_start = np.where(stations.start > 0, -first, 0.0)
    at_stop = np.where(stations.stop < L, -last, 0.0)
    sagging, hogging = np.ones((2, len(L)))
    for end, rows in stations.by_end.items():
        if not stations.in_column[rows[0]]:
            sagging[rows], hogging[rows] = end.Mu_sagging, end.Mu_hogging
    return np.maximum(np.max([first, last, crown], axis=0) / sagging, np.maximum(at_start, at_stop) / hogging)
