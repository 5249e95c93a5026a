"""Polygons of few vertices inside a strength curve."""

from typing import NamedTuple

import numpy as np

from ...numerics import Array, Mask
from .curve import Curve, Range

WHOLE: Range = (-np.inf, np.inf)
_BISECTIONS = 22  # leaves the loss within a millionth of the peak


class Deviation(NamedTuple):
    below: float
    above: float


def fit_edges(curve: Curve, edges: int, counted: Range = WHOLE) -> Curve:
    """The concave polygon of this many edges inside the curve whose largest loss in the counted range is least."""
    inside, target = _prepare(curve, counted)
    best = least_loss_vertices(inside.N, inside.value[None], target[None], 2 * float(np.ptp(curve.value)), edges)
    while len(best) <= edges:  # spend any spare vertex where the polygon gains most
        gap = inside.value - np.interp(inside.N, inside.N[best], inside.value[best])
        if gap.max() <= 1e-9 * np.ptp(curve.value):
            break
        best = sorted([*best, int(gap.argmax())])
    return Curve(inside.N[best], inside.value[best])


def least_loss_vertices(N: Array, inside: Array, target: Array, most_loss: Array | float, edges: int) -> list[int]:
    """The vertices, of at most so many edges, that concave curves [curve, N] share to come nearest their targets.

    The loss is measured as a share of ``most_loss``. Going as far as a given loss allows needs the fewest edges, so
    the least loss is found by bisection.
    """
    low, high, best = 0.0, 1.0, [0, len(N) - 1]
    for _ in range(_BISECTIONS):
        share = (low + high) / 2
        vertices = _walk(N, inside, target - share * most_loss, edges)
        if vertices[-1] == len(N) - 1:
            high, best = share, vertices
        else:
            low = share
    return best


def fit_loss(curve: Curve, loss: float) -> Curve:
    """The concave polygon of fewest edges inside the curve that loses no more than this."""
    inside, target = _prepare(curve, WHOLE)
    vertices = _walk(inside.N, inside.value[None], np.minimum(target, inside.value)[None] - loss, len(target))
    return Curve(inside.N[vertices], inside.value[vertices])


def deviation(polygon: Curve, exact: Curve, counted: Range = WHOLE) -> Deviation:
    """The most that the polygon falls below the exact curve in the counted range, and rises above it anywhere."""
    N = np.union1d(exact.refined(counted).N, polygon.N)
    N = N[exact.covers(N) & polygon.covers(N)]
    gap = exact.at(N) - polygon.at(N)
    return Deviation(
        below=float(gap.max(initial=0.0, where=_within(N, counted))), above=abs(float(gap.min(initial=0.0)))
    )


def _within(N: Array, counted: Range) -> Mask:
    low, high = counted
    return (low <= N) & (high >= N)


def _prepare(curve: Curve, counted: Range) -> tuple[Curve, Array]:
    """The concave curve whose vertices a polygon may take, and the value to come near at each; −∞ where none counts."""
    dense = curve.refined(np.append(np.linspace(curve.N[0], curve.N[-1], 101), counted))
    return dense.concave_inside(), np.where(_within(dense.N, counted), dense.value, -np.inf)


def _walk(N: Array, inside: Array, least: Array, most_edges: int) -> list[int]:
    """Vertices from the first on: each edge runs to the farthest that keeps every curve at or above ``least``."""
    vertices = [0]
    while vertices[-1] < len(N) - 1 and len(vertices) <= most_edges:
        i = vertices[-1]
        run, start = N[i + 1 :] - N[i], inside[:, i, None]
        chord = (inside[:, i + 1 :] - start) / run
        # The least slope at which an edge from vertex i passes high enough everywhere so far.
        needed = np.maximum.accumulate((least[:, i + 1 :] - start) / run, axis=1)
        allowed = np.flatnonzero((chord >= needed).all(axis=0))
        vertices.append(i + 1 + (int(allowed[-1]) if len(allowed) else 0))
    return vertices
