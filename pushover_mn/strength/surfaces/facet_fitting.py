"""A convex polytope of few facets between two surfaces.

Every point of the outer surface must be cut off by some facet, and no facet may cut the inner one. So the facets are
chosen among the sides of the inner surface's convex hull: take the first point not yet cut off, and of the sides that
cut it off take the one that cuts off most others. A corner that then stands out between the points is cut off in turn.

A point is a row (N, along X, along Y), scaled to about 1. A plane is a row (a, b) for a·point ≤ b.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...errors import AnalysisError
from ...numerics import Array, Index, Mask
from ..curves.symmetry import Turn
from .contours import Contours, Points, distinct_directions

# The points to cut off stand inside the outer surface, so that few corners stand out: by this share of the gap.
_MARGIN = 0.1
# The hull takes one level in so many, and between them any point that stands out from the chord by this share.
_STRIDE, _KINK = 6, 5e-4
# A plane is judged on so many of the points ahead, and a hollow is sounded at so many.
_AHEAD, _SOUNDINGS = 2000, 60
# In a hollow of the outer surface a plane passes this share of the strength inside the deepest point.
_BITE = 0.005
# The core is the inner surface shrunk to this share. No hollow reaches it.
_CORE = 0.3
# A hollow closer than this above the spared points would turn its plane so far as to cut off all that lies higher.
_LEAST_LEVER = 0.05
_MOST_ROUNDS = 30
_ROUNDING = 1e-9


@dataclass(frozen=True, eq=False)
class Gap:
    """Two surfaces round the N axis, point for point."""

    outer: Contours
    inner: Points  # as ``outer.points``
    kept: Array  # points [(N, along X, along Y)] that a facet in a hollow of the outer surface spares
    turns: tuple[Turn, ...]  # the symmetries of all of these
    spared_below: float = -np.inf  # a facet in a hollow above this N cuts kept points sooner than inner ones below it


def planes_between(gap: Gap) -> tuple[Array, Array]:
    """The polytope's planes [(a_N, a_x, a_y, b)] and its corners [(N, along X, along Y)]."""
    cover = _Cover(gap)
    points = cover.outer_points()
    planes: Array = np.empty((0, 4))
    for _ in range(_MOST_ROUNDS):
        planes, corners = _corners(np.concatenate([planes, *cover.cut_off(points)]))
        points = cover.standing_out(corners)
        if not len(points):
            normals = planes[:, :3] / cover.size
            return np.column_stack(
                [normals, planes[:, 3] + normals @ cover.middle]
            ), corners * cover.size + cover.middle
    raise AnalysisError("No convex polytope was found inside a strength surface.")


class _Cover:
    """The search for planes, in the directions that the symmetries leave distinct. It mirrors each that it finds."""

    def __init__(self, gap: Gap) -> None:
        self.gap = gap
        N, points = gap.outer.N, gap.outer.points
        self.middle = np.array([(N[0] + N[-1]) / 2, 0, 0])
        self.size = np.array([np.ptp(N) / 2, np.abs(points.real).max(), np.abs(points.imag).max()])
        self.turns = np.array([turn.matrix for turn in gap.turns])
        around = points.shape[1]
        self.own = distinct_directions(around, gap.turns)
        beside = np.unique((self.own[:, None] + np.arange(-around // 16, around // 16 + 1)) % around)
        self.inner = self._scaled(gap.inner, beside)[_shaping(N, gap.inner[:, beside])]
        self.kept = (gap.kept - self.middle) / self.size
        self.sides = _hull_planes(np.concatenate([self.inner, self.kept]))

    def _scaled(self, points: Points, around: Index) -> Array:
        chosen = points[:, around]
        N = np.broadcast_to(self.gap.outer.N[:, None], chosen.shape)
        return (np.stack([N, chosen.real, chosen.imag], axis=-1) - self.middle) / self.size

    def outer_points(self) -> Array:
        outer = self.gap.outer.points
        narrowest = (abs(self.gap.inner - outer)[1:-1] / abs(outer)[1:-1]).min(axis=0)
        points = self._scaled(outer * (1 - _MARGIN * narrowest), self.own).reshape(-1, 3)
        return points[_radius(points) > 1e-6]

    def cut_off(self, points: Array) -> list[Array]:
        """Sets of mirror-image planes that together cut off all these points."""
        found = []
        while len(points):
            cutting = self.sides[_depths(self.sides, points[0]) > _ROUNDING]
            plane = _cuts_off_most(cutting, points[:_AHEAD]) if len(cutting) else self._into_hollow(points)
            normals = self.turns @ plane[:3]
            found.append(np.column_stack([normals, np.full(len(normals), plane[3])]))
            points = points[(normals @ points.T).max(axis=0) <= plane[3]]
        return found

    def _into_hollow(self, points: Array) -> Array:
        """A plane for points that no side cuts off: the side nearest the deepest, turned towards the core's."""
        sounded = points[:: len(points) // _SOUNDINGS + 1]
        depths = sounded @ self.sides[:, :3].T - self.sides[:, 3]
        deepest = (depths.max(axis=1) / _radius(sounded)).argmin()
        point = sounded[deepest]
        nearest, deep = self.sides[depths[deepest].argmax()], self._core[_depths(self._core, point).argmax()]
        short, past = _depths(np.array([nearest, deep]), point)
        if past <= 0:
            raise AnalysisError("A strength surface is too far from convex for a polytope to stand in for it.")
        bite = _BITE * _radius(sounded)[deepest]
        return self._sparing(nearest + min((bite - short) / (past - short), 1.0) * (deep - nearest), point[0])

    def _sparing(self, plane: Array, level: float) -> Array:
        """The plane turned about this level until it clears the inner points below ``spared_below``."""
        top = (self.gap.spared_below - self.middle[0]) / self.size[0]
        if level < top + _LEAST_LEVER:
            return plane
        spared = self.inner[self.inner[:, 0] <= top]
        turn = ((spared @ plane[:3] - plane[3]) / (level - spared[:, 0])).max(initial=0.0)
        return plane + turn * np.array([1, 0, 0, level])

    @cached_property
    def _core(self) -> Array:
        return _hull_planes(np.concatenate([self.inner * [1, _CORE, _CORE], self.kept]))

    def standing_out(self, corners: Array) -> Array:
        """A point just inside the outer surface on the way to each corner that lies outside it."""
        corners = self._in_own_directions(corners)
        N, x, y = (corners * self.size + self.middle).T
        reach = self.gap.outer.reach(np.clip(N, *self.gap.outer.N[[0, -1]]), np.arctan2(y, x))
        out = np.hypot(x, y) > reach + 1e-6 * self.size[1:].max()
        share = np.maximum(reach[out] / np.hypot(x, y)[out] * (1 - 1e-4), 0.5)
        return corners[out] * np.column_stack([np.ones_like(share), share, share])

    def _in_own_directions(self, points: Array) -> Array:
        contour = self._scaled(self.gap.outer.points, self.own)[len(self.gap.outer.N) // 2]
        images = np.einsum("tij,pj->pti", self.turns, points)
        along = images[..., 1:] @ (contour[:, 1:] / _radius(contour)[:, None]).T
        return images[np.arange(len(points)), along.max(axis=2).argmax(axis=1)]


def _shaping(N: Array, points: Points) -> Mask:
    """The points [level, around] that give the surface its shape along N: regular levels, and the kinks between."""
    chosen = np.zeros(points.shape, dtype=bool)
    chosen[::_STRIDE] = chosen[-1] = True
    levels = np.arange(len(N))[:, None]
    while True:
        below = np.maximum.accumulate(np.where(chosen, levels, 0))
        above = np.minimum.accumulate(np.where(chosen, levels, len(N))[::-1])[::-1]
        share = (N[:, None] - N[below]) / np.where(chosen, 1.0, N[above] - N[below])
        low, high = np.take_along_axis(points, below, 0), np.take_along_axis(points, above, 0)
        bulge = abs(points) - abs(low + share * (high - low))
        kinks = (bulge > _KINK * abs(points)) & (bulge >= np.roll(bulge, 1, 0)) & (bulge >= np.roll(bulge, -1, 0))
        if not kinks.any():
            return chosen
        chosen |= kinks


def _radius(points: Array) -> Array:
    return np.hypot(points[:, 1], points[:, 2])


def _depths(planes: Array, point: Array) -> Array:
    """The distance by which the point stands beyond each plane."""
    return planes[:, :3] @ point - planes[:, 3]


def _cuts_off_most(planes: Array, points: Array) -> Array:
    return planes[np.count_nonzero(planes[:, :3] @ points.T > planes[:, 3:], axis=1).argmax()]


def _hull_planes(points: Array) -> Array:
    """The sides of the points' convex hull, with X and Y terms of unit length."""
    from scipy.spatial import ConvexHull  # slow to import, and plane frames never need it

    planes = ConvexHull(points).equations * [1, 1, 1, -1]
    size = _radius(planes)
    return planes[size > 1e-6] / size[size > 1e-6, None]


def _corners(planes: Array) -> tuple[Array, Array]:
    """The planes that bound the polytope, and its corners from the lowest level to the highest."""
    from scipy.spatial import HalfspaceIntersection

    planes = planes[np.sort(np.unique(np.round(planes, 9) + 0.0, axis=0, return_index=True)[1])]
    box = np.column_stack([np.concatenate([np.eye(3), -np.eye(3)]), [1, 2, 2, 1, 2, 2]])
    found = HalfspaceIntersection(np.concatenate([planes, box]) * [1, 1, 1, -1], np.zeros(3))
    bounding = np.unique(np.concatenate(found.dual_facets))
    return planes[bounding[bounding < len(planes)]], found.intersections
