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
    """The concave polygon of this many edges inside the curve whose largest loss in the counted range is least.

    On a concave curve, going as far as a given loss allows needs the fewest edges, so the loss is found by bisection.
    """
    inside, target = _prepare(curve, counted)
    low, high = 0.0, 2 * float(np.ptp(curve.value))
    best = [0, len(target) - 1]
    for _ in range(_BISECTIONS):
        loss = (low + high) / 2
        vertices = _walk(inside, target, loss, edges)
        if vertices[-1] == len(target) - 1:
            high, best = loss, vertices
        else:
            low = loss
    while len(best) <= edges:  # spend any spare vertex where the polygon gains most
        gap = inside.value - np.interp(inside.N, inside.N[best], inside.value[best])
        if gap.max() <= 1e-9 * np.ptp(curve.value):
            break
        best = sorted([*best, int(gap.argmax())])
    return Curve(inside.N[best], inside.value[best])


def fit_loss(curve: Curve, loss: float) -> Curve:
    """The concave polygon of fewest edges inside the curve that loses no more than this."""
    inside, target = _prepare(curve, WHOLE)
    vertices = _walk(inside, np.minimum(target, inside.value), loss, len(target))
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


def _walk(inside: Curve, target: Array, loss: float, most_edges: int) -> list[int]:
    """Vertices from the first on: each edge runs to the farthest that keeps it within ``loss`` of the target."""
    vertices = [0]
    while vertices[-1] < len(target) - 1 and len(vertices) <= most_edges:
        i = vertices[-1]
        run = inside.N[i + 1 :] - inside.N[i]
        chord = (inside.value[i + 1 :] - inside.value[i]) / run
        # The least slope at which an edge from vertex i passes near enough to every target so far.
        needed = np.maximum.accumulate((target[i + 1 :] - loss - inside.value[i]) / run)
        allowed = np.flatnonzero(chord >= needed)
        vertices.append(i + 1 + (int(allowed[-1]) if len(allowed) else 0))
    return vertices
