"""A few sections of perfectly plastic fibres that, in series, yield just inside a strength surface. N and mm.

A fibre at the lever (x, y) adds its force times (1, x, y) to (N, Mx, My), so a section yields on the sum of one segment
for each fibre: a zonotope. The fibres need not lie where the concrete and steel do, so a linear programme chooses their
strengths. A zonotope is symmetric about its centre, and a column's surface is not. But sections in series yield on the
intersection of their zonotopes, so each is fitted to one band of the surface's facets, and only has to hold the rest.
The shear cap is the same fit over (N, Qx, Qy).
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import linprog

from ...errors import AnalysisError
from ...numerics import Array, Index, Mask
from ..curves.fitting import Range
from ..curves.symmetry import Turn
from .contours import Contours, Points
from .polytope import Facets

# Outside the working range a point may be drawn in by these multiples of the loss: to the axis, and to the middle.
_TO_AXIS, _TO_MIDDLE = 8.0, 2.0
_ZERO_INSIDE = 0.7  # loss is measured from zero while that lies within this share of the way to the contour
_TIP = 0.002  # share of the range of N at each end that never counts as working
_ZONES = 6  # of the working range, each with its own loss, so that a hard one does not spoil the others
_ROUNDS, _FREE_ROUNDS, _NEW_ROWS, _OFFERED = 30, 3, 60, 140
_SLACK = 0.02  # a condition with more room than this share of the peak is dropped
_SHORT, _OVER = 5e-3, 1e-3  # what the last round may leave: as a loss, and past a facet as a share of its limit
_COST_OF_STRENGTH = 1e-3  # against the loss, so that no fibre is stronger than it need be
_LEAST_LOSS = 0.01  # below this, fewer fibres are worth more than accuracy
_FINGERPRINT = np.array([np.e, np.pi, 1.0])  # its product with a vector tells that from any other


@dataclass(frozen=True, eq=False)
class FittedSection:
    """Fibres that are free of force while the section is."""

    levers: Array  # [fibre, 2]: what a unit of its compression adds along X and along Y
    compression: Array  # strengths
    tension: Array
    stiffness: Array  # to a common factor, such that the fibres yield at about one deformation of the section


@dataclass(frozen=True, eq=False)
class Fit:
    sections: tuple[FittedSection, ...]
    facets: Facets  # those that they were fitted inside, drawn in until they touch
    loss: float  # the largest over the working range, as a share of the strength in that direction

    def turned_back(self, turn: Turn) -> "Fit":
        """The fit of the section that ``turn`` takes to this one's."""
        sections = tuple(replace(each, levers=each.levers @ turn.matrix[1:, 1:]) for each in self.sections)
        return Fit(sections, replace(self.facets, normals=self.facets.normals @ turn.matrix), self.loss)


@dataclass(frozen=True, eq=False)
class _Zonotope:
    """In the scaled forces of a ``Target``."""

    centre: Array
    directions: Array  # [fibre, 3], of unit length
    half_lengths: Array
    loss: float = 0.0

    def reach(self, normals: Array) -> Array:
        return normals @ self.centre + np.abs(normals @ self.directions.T) @ self.half_lengths

    @property
    def normals(self) -> Array:
        """The facets' normals: any two fibres span two facets."""
        first, second = np.triu_indices(len(self.directions), 1)
        normals = np.cross(self.directions[first], self.directions[second])
        normals = _unit(normals[np.linalg.norm(normals, axis=1) > 1e-9])
        return np.vstack([normals, -normals])


class Target:
    """A surface to fit: inside the facets ``outer``, and as near as may be to the contours ``exact``.

    ``levers`` are the places on offer for fibres. They, the facets and the contours are all symmetric under ``turns``.
    """

    def __init__(self, outer: Facets, exact: Contours, working: Range, levers: Points, turns: tuple[Turn, ...]) -> None:
        self._outer, self._turns = outer, np.array([turn.matrix for turn in turns])
        moments = np.abs([exact.points.real, exact.points.imag]).max(axis=(1, 2))
        self._scale = np.array([np.ptp(exact.N) / 2, *moments])
        normals = outer.normals * self._scale
        sizes = np.linalg.norm(normals, axis=1)
        self._walls, self._wall_limits = normals / sizes[:, None], outer.limits / sizes
        self._directions = _unit(np.column_stack([np.ones(len(levers)), levers.real, levers.imag]) / self._scale)
        _, twins = np.unique(self._folded(self._directions).round(7), axis=0, return_inverse=True)
        self._ties = np.eye(twins.max() + 1)[twins.ravel()]  # mirrored fibres share one strength
        points, give, zones = _points_and_give(exact, working)
        points, give = points / self._scale, give / self._scale
        own = np.isclose(self._folded(points), points).all(axis=1)
        self._points, self._give, self._zones = points[own], give[own], zones[own]

    def fit(self, most_sections: int, loss: float, halved: bool = False) -> Fit:
        """As few sections as keep to this loss. The band that loses most is split, by the slope of its facets in N.

        ``halved`` starts from the facets that face tension and those that face compression.
        """
        slope = np.arcsin(self._walls[:, 0])
        first = [slope < 0, slope >= 0] if halved else [np.isfinite(slope)]
        bands = [(band, self._zonotope(band)) for band in first]
        while len(bands) < most_sections:
            bands.sort(key=lambda each: each[1].loss)
            band, worst = bands[-1]
            if worst.loss <= loss or np.ptp(slope[band]) < 1e-3:
                break
            lower = slope < _split(slope[band])
            bands[-1:] = [(part, self._zonotope(part)) for part in (band & lower, band & ~lower)]
        zonotopes = [zonotope for _, zonotope in bands]
        limits = np.min([each.reach(self._outer.normals * self._scale) for each in zonotopes], axis=0)
        facets = replace(self._outer, limits=limits)
        return Fit(tuple(map(self._section, zonotopes)), facets, max(each.loss for each in zonotopes))

    def _folded(self, vectors: Array) -> Array:
        """Each vector as the one of its mirror images that stands for them all."""
        images = vectors @ self._turns
        return images[(images @ _FINGERPRINT).argmax(axis=0), np.arange(len(vectors))]

    def _distinct(self, normals: Array) -> Array:
        folded = self._folded(normals)
        _, firsts = np.unique((folded @ _FINGERPRINT).round(9), return_index=True)
        return folded[firsts]

    def _rows(self, normals: Array) -> Array:
        """A zonotope's reach along these normals, as factors on its centre and its fibres' half lengths."""
        return np.hstack([normals @ self._turns.mean(axis=0), np.abs(normals @ self._directions.T) @ self._ties])

    def _furthest(self, normals: Array, losses: Array) -> Index:
        """The point that lies furthest along each normal, once each is drawn in by its zone's loss."""
        drawn_in = self._points - losses[self._zones, None] * self._give
        return (normals.astype(np.float32) @ drawn_in.T.astype(np.float32)).argmax(axis=1)

    def _holding(self, normals: Array, points: Index) -> Array:
        """Conditions that a zonotope reaches each point along its normal: factors on the unknowns, and the bound."""
        give = (normals * self._give[points]).sum(axis=1, keepdims=True) * np.eye(_ZONES + 1)[self._zones[points]]
        return -np.column_stack([self._rows(normals), give, (normals * self._points[points]).sum(axis=1)])

    def _zonotope(self, band: Mask) -> _Zonotope:
        """The zonotope of least loss inside a band of facets.

        Each round adds the conditions that the last one broke, and offers the fibres that promise most.
        """
        own = band & np.isclose(self._folded(self._walls), self._walls).all(axis=1)
        walls, limits = self._walls[own], self._wall_limits[own]
        inside = np.column_stack([self._rows(walls), np.zeros((len(walls), _ZONES + 1)), limits])
        costs = np.concatenate([np.zeros(3), _COST_OF_STRENGTH * self._ties.sum(axis=0)])
        normals, offered = self._distinct(_sphere()), np.arange(len(costs))
        furthest = self._furthest(normals, np.full(_ZONES + 1, 2 * _LEAST_LOSS))
        conditions = np.vstack([inside[:: 1 + len(walls) // _NEW_ROWS], self._holding(normals, furthest)])
        for turn in range(_ROUNDS):
            values, losses, slack, promise = _least_loss(costs, conditions, offered)
            lengths = self._ties @ values[3:]
            used = lengths > 1e-6
            found = _Zonotope(self._turns.mean(axis=0) @ values[:3], self._directions[used], lengths[used])
            normals = self._distinct(found.normals)
            furthest = self._furthest(normals, losses)
            beyond = (normals * self._points[furthest]).sum(axis=1) - found.reach(normals)
            lost = beyond / np.maximum((normals * self._give[furthest]).sum(axis=1), 1e-3)
            short, over = lost - losses[self._zones[furthest]], found.reach(walls) / limits - 1
            if short.max() < _SHORT and over.max() < _OVER:
                break
            worst = _worst(short, _SHORT / 2)
            new = inside[_worst(over, _OVER / 2)], self._holding(normals[worst], furthest[worst])
            settling = turn >= _FREE_ROUNDS  # from then on nothing is dropped, so the rounds cannot cycle
            conditions = np.vstack([conditions[settling | (slack < _SLACK)], *new])
            best = np.argsort(-promise, kind="stable")[: _OFFERED // 2 if settling else _OFFERED]
            offered = np.unique(np.concatenate([[0, 1, 2], offered if settling else np.flatnonzero(values), best]))
        shrink = 1 / (1 + max(float(over.max()), 0.0))
        loss = 1 - shrink * (1 - float(lost.max(where=self._zones[furthest] > 0, initial=0.0)))
        return _Zonotope(shrink * found.centre, found.directions, shrink * found.half_lengths, loss)

    def _section(self, zonotope: _Zonotope) -> FittedSection:
        """The fibres, with the self-stress at no load that keeps them furthest from yield."""
        directions, half = zonotope.directions, zonotope.half_lengths
        used, multipliers = np.zeros(len(half)), np.zeros(3)
        for _ in range(100):  # Newton's method on Σ half·tanh(direction·multipliers)·direction = −centre
            tangent = directions.T * (half * (1 - used**2)) @ directions
            step = np.linalg.solve(tangent, -zonotope.centre - (half * used) @ directions)
            multipliers += step / max(1.0, float(np.linalg.norm(step)))
            used = np.tanh(directions @ multipliers)
            if np.abs(step).max() < 1e-10:
                break
        forces = directions * self._scale
        strength = half * forces[:, 0]
        levers = forces[:, 1:] / forces[:, :1]
        return FittedSection(levers, strength * (1 - used), strength * (1 + used), strength * directions[:, 0])


def _least_loss(costs: Array, conditions: Array, offered: Index) -> tuple[Array, Array, Array, Array]:
    """The linear programme: the zonotope's values, the zones' losses, each condition's slack, each value's promise.

    It minimises the largest loss plus the mean loss. The centre is free, and the values not ``offered`` stay 0.
    """
    count, zones = len(offered), _ZONES + 1
    on_values, on_losses, bounds = conditions[:, : len(costs)], conditions[:, len(costs) : -1], conditions[:, -1]
    below_largest = np.hstack([np.zeros((zones, count)), np.eye(zones), -np.ones((zones, 1))])
    solved = linprog(
        np.concatenate([costs[offered], np.full(zones, 1 / zones), [1.0]]),
        np.vstack([np.column_stack([on_values[:, offered], on_losses, np.zeros(len(bounds))]), below_largest]),
        np.concatenate([bounds, np.zeros(zones)]),
        bounds=[(None, None)] * 3 + [(0, None)] * (count - 3) + [(_LEAST_LOSS, None)] * (zones + 1),
        options={"presolve": False},
    )
    if solved.x is None or solved.slack is None:
        raise AnalysisError(
            "No fibre sections fit this column ({message}). Take the model 'chain'.", message=solved.message
        )
    values = np.zeros(len(costs))
    values[offered] = solved.x[:count]
    return values, solved.x[count:-1], solved.slack[:-zones], solved.ineqlin.marginals[:-zones] @ on_values - costs


def _points_and_give(exact: Contours, working: Range) -> tuple[Array, Array, Index]:
    """Points of the surface, the vector by which a unit of loss draws each in, and its zone: 0 outside the range."""
    tip = _TIP * np.ptp(exact.N)
    low, high = np.clip(working, exact.N[0] + tip, exact.N[-1] - tip)
    N = np.unique([*np.linspace(exact.N[0], exact.N[-1], 33), low, high])
    rings = np.column_stack([np.interp(N, exact.N, meridian) for meridian in exact.points[:, ::2].T])
    axis = np.interp(N, exact.N[[0, -1]], exact.points[[0, -1]].mean(axis=1))
    # An unsymmetric section's contours leave zero moment near the tips. There loss is measured from nearer the axis.
    towards_zero = Contours(N, rings - axis[:, None]).reach(N, np.angle(-axis))
    origin = axis + np.minimum(abs(axis), _ZERO_INSIDE * towards_zero) * np.exp(1j * np.angle(-axis))

    def vectors(axial: Array, moments: Points) -> Array:
        return np.stack(np.broadcast_arrays(axial[:, None], moments.real, moments.imag), axis=-1)

    points, none = vectors(N, rings), np.zeros(len(N))
    loose = _TO_AXIS * vectors(none, rings - axis[:, None]) + _TO_MIDDLE * (points - points.mean(axis=(0, 1)))
    in_range = (low <= N) & (high >= N)
    give = np.where(in_range[:, None, None], vectors(none, rings - origin[:, None]), loose)
    zones = in_range * np.digitize(N, np.linspace(low, high, _ZONES, endpoint=False))
    return points.reshape(-1, 3), give.reshape(-1, 3), np.repeat(zones, rings.shape[1])


def _split(values: Array) -> float:
    """The value that parts these into the two groups of least spread."""
    ordered = np.sort(values)
    counts, sums = np.arange(1, len(values)), np.cumsum(ordered - ordered.mean())[:-1]
    last = int((sums**2 / (counts * counts[::-1])).argmax())
    return float(ordered[last : last + 2].mean())


def _worst(excess: Array, tolerance: float) -> Index:
    order = np.argsort(-excess, kind="stable")
    order = order[excess[order] > tolerance]
    return order[:: 1 + len(order) // _NEW_ROWS]


def _sphere() -> Array:
    turn, rise = (each.ravel() for each in np.meshgrid(np.arange(16) * np.pi / 8, np.radians(np.linspace(-88, 88, 13))))
    return np.column_stack([np.sin(rise), np.cos(rise) * np.cos(turn), np.cos(rise) * np.sin(turn)])


def _unit(vectors: Array) -> Array:
    return vectors / np.linalg.norm(vectors, axis=1, keepdims=True)
