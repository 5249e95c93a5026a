"""Places in plan. Points that lie close together are one place, so that rounded coordinates still meet."""

import math

import numpy as np

from ...numerics import Array
from .layout import GridLine, Point

SNAP = 10.0  # mm


class PlanPoints:
    """Numbers each place as it is first met."""

    def __init__(self, grid: tuple[GridLine, ...]) -> None:
        self.points: list[Point] = []
        self._grid = grid
        self._cells: dict[tuple[int, int], list[int]] = {}
        self._known: dict[Point, int] = {}
        self._names: dict[int, str] = {}

    def number(self, point: Point) -> int:
        if point not in self._known:
            i, j = int(point.x // SNAP), int(point.y // SNAP)
            around = (k for di in (-1, 0, 1) for dj in (-1, 0, 1) for k in self._cells.get((i + di, j + dj), ()))
            found = next((k for k in around if math.dist(self.points[k], point) <= SNAP), len(self.points))
            if found == len(self.points):
                self.points.append(point)
                self._cells.setdefault((i, j), []).append(found)
            self._known[point] = found
        return self._known[point]

    def name(self, place: int) -> str:
        """As the layout writes it: X1/Y2, or a coordinate where there is no grid line."""
        if place not in self._names:
            self._names[place] = "/".join(self._line(axis, at) for axis, at in zip("XY", self.points[place]))
        return self._names[place]

    def _line(self, axis: str, at: float) -> str:
        lines = (line.name for line in self._grid if line.axis == axis and abs(line.at - at) <= SNAP)
        return next(lines, str(round(at)))

    def heading(self, start: int, end: int) -> float:
        (x0, y0), (x1, y1) = self.points[start], self.points[end]
        return math.atan2(y1 - y0, x1 - x0)

    def runs_backwards(self, start: int, end: int) -> bool:
        """Whether a line runs from the higher coordinate to the lower. The turning point lies on no usual angle."""
        return math.cos(self.heading(start, end) - math.radians(40.7)) < 0

    def along(self, start: int, end: int, candidates: list[int]) -> list[int]:
        """The line's two ends, and in order between them those candidates that lie on it."""
        origin = np.array(self.points[start])
        run = np.array(self.points[end]) - origin
        length = float(np.hypot(*run))
        offsets = np.array([self.points[k] for k in candidates]).reshape(-1, 2) - origin
        distance, aside = offsets @ run / length, cross(offsets, run) / length
        between = np.flatnonzero((np.abs(aside) <= SNAP) & (distance > SNAP / 2) & (distance < length - SNAP / 2))
        inner = [candidates[k] for k in between[np.argsort(distance[between])]]
        return [start, *(place for place in inner if place not in (start, end)), end]

    def crossings(self, lines: list[tuple[int, int]]) -> list[int]:
        """The places at which two of these lines cross, away from the ends of both."""
        ends = np.array([[self.points[start], self.points[end]] for start, end in lines]).reshape(-1, 2, 2)
        origins, runs = ends[:, 0], ends[:, 1] - ends[:, 0]
        lengths = np.hypot(*runs.T)
        sines = cross(runs[:, None], runs[None, :]) / np.outer(lengths, lengths)
        gaps = cross(origins[None, :] - origins[:, None], runs[None, :]) / lengths
        distance = gaps / np.where(np.abs(sines) > 1e-3, sines, np.nan)  # along the first line, to the second
        inside = (distance > SNAP) & (distance < lengths[:, None] - SNAP)
        return [
            self.number(Point(*(origins[i] + runs[i] * distance[i, j] / lengths[i]).tolist()))
            for i, j in zip(*np.nonzero(np.triu(inside & inside.T)))
        ]


def cross(a: Array, b: Array) -> Array:
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]
