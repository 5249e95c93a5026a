"""Half-spaces as lines through breakpoints, which an engineer can read and edit."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import HalfspaceIntersection

from pushover_mn.numerics import Array
from pushover_mn.strength.surfaces.polytope import Facets

from ..column_tables import Breakpoints

_DIGITS, _ANGLE_DECIMALS = 6, 3
_LEAST_RUN = 0.02  # share of the range of N between a lone line's two points, so that rounding hardly tilts it

Points = tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class Tabulator:
    """A maker of tables. ``force`` and ``unit`` are its units for N and for the strength, in N and mm."""

    force: float
    unit: float

    def along_axes(self, polygons: list[Facets]) -> list[Breakpoints]:
        """Rows of the polygons along X and, if there is one, along Y. Directions of one polyline share a row."""
        shared: dict[Points, list[float]] = {}
        for axis, polygon in zip((0.0, 90.0), polygons):
            for angle, sign in ((axis, 1), (axis + 180, -1)):
                branch = polygon.only(polygon.normals[:, 1] == sign)
                if len(branch):
                    shared.setdefault(self._points(branch, _corners(branch)), []).append(angle)
        return [Breakpoints(tuple(sorted(angles)), points) for points, angles in shared.items()]

    def between_axes(self, polytope: Facets) -> list[Breakpoints]:
        """Each facet as a line over the range of N where it governs. Mirror images share a row."""
        if not len(polytope):
            return []
        angles = np.degrees(np.arctan2(polytope.normals[:, 2], polytope.normals[:, 1])) % 360
        span = polytope.N_range[1] - polytope.N_range[0]
        lines = np.column_stack([polytope.normals[:, 0] * span, polytope.limits]) / polytope.scale
        _, kinds = np.unique(lines.round(7), axis=0, return_inverse=True)
        runs, found = _runs(polytope), []
        for kind in np.unique(kinds):
            alike = kinds.ravel() == kind
            points = self._points(polytope.only(alike), [runs[alike].min(), runs[alike].max()])
            found.append(Breakpoints(tuple(np.unique(angles[alike].round(_ANGLE_DECIMALS) % 360).tolist()), points))
        return sorted(found, key=lambda row: (row.points[0][0], row.angles))

    def _points(self, facets: Facets, axial: list[float]) -> Points:
        N = np.unique([_rounded(each / self.force) for each in axial]) * self.force
        strength = (facets.limits - np.outer(N, facets.normals[:, 0])).min(axis=1)
        strength = np.where(np.abs(strength) < 1e-5 * facets.scale, 0.0, strength)
        return tuple((_rounded(n / self.force), _rounded(value / self.unit)) for n, value in zip(N, strength))


def _rounded(value: float) -> float:
    return float(f"{value:.{_DIGITS}g}")


def _corners(branch: Facets) -> list[float]:
    """The N at which the least of these lines changes, with both ends."""
    (low, high), order = branch.N_range, np.argsort(branch.normals[:, 0])
    with np.errstate(divide="ignore", invalid="ignore"):
        crossings = np.diff(branch.limits[order]) / np.diff(branch.normals[order, 0])
    return [low, *crossings[(crossings > low) & (crossings < high)].tolist(), high]


def _runs(polytope: Facets) -> Array:
    """The least and the greatest N on each facet, in round figures."""
    low, high = polytope.N_range
    span = high - low
    planes = np.column_stack([polytope.normals * [span, polytope.scale, polytope.scale], -polytope.limits])
    planes /= polytope.scale
    ends = [[1, 0, 0, -high / span], [-1, 0, 0, min(low / span, -1e-6)]]
    vertices = HalfspaceIntersection(np.vstack([planes, ends]), np.zeros(3), qhull_options="QJ").intersections
    gaps = -(vertices @ planes[:, :3].T + planes[:, 3])  # by vertex and facet
    N = np.where(gaps <= gaps.min(axis=0) + 1e-6, vertices[:, :1] * span, np.nan)
    first, last = np.nanmin(N, axis=0), np.nanmax(N, axis=0)
    spare = np.maximum(_LEAST_RUN * span - (last - first), 0) / 2
    step = 10 ** np.floor(np.log10(_LEAST_RUN * span / 10))
    runs = (np.column_stack([first - spare, last + spare]) / step).round() * step
    return np.clip(runs, np.ceil(low / step) * step, np.floor(high / step) * step)
