"""Points and straight lines in plan, and a quick way to find what lies at a point. Lengths are in mm."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, TypeVar

import numpy as np
import shapely

from pushover_mn.model.definition.layout import Point
from pushover_mn.numerics import Array

T = TypeVar("T")

NEAR = 200.0  # things this near each other meet


def turned(point: Point, degrees: float) -> Point:
    """Anticlockwise about the origin."""
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return Point(cos * point.x - sin * point.y, sin * point.x + cos * point.y)


def rounded(point: Point) -> Point:
    return Point(round(point.x, 1) + 0.0, round(point.y, 1) + 0.0)


def meet(one: Point, other: Point) -> bool:
    return math.dist(one, other) <= NEAR


@dataclass(frozen=True)
class PlanLine:
    start: Point
    end: Point

    @cached_property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    @cached_property
    def angle(self) -> float:
        """Degrees anticlockwise from X."""
        return math.degrees(math.atan2(self.end.y - self.start.y, self.end.x - self.start.x))

    @cached_property
    def shape(self) -> shapely.LineString:
        return shapely.LineString(self.ends)

    @property
    def ends(self) -> tuple[Point, Point]:
        return self.start, self.end

    @property
    def middle(self) -> Point:
        return self.at(self.length / 2)

    @property
    def runs_backwards(self) -> bool:
        """Whether it runs against the axis that it lies nearer to."""
        dx, dy = self.end.x - self.start.x, self.end.y - self.start.y
        return (dy if abs(dy) > abs(dx) + 1 else dx) < 0

    def forwards(self) -> "PlanLine":
        return PlanLine(self.end, self.start) if self.runs_backwards else self

    def at(self, along: float, left: float = 0.0) -> Point:
        step = turned(Point(along, left), self.angle)
        return Point(self.start.x + step.x, self.start.y + step.y)

    def along(self, point: Point) -> float:
        return self._local(point).x

    def beside(self, point: Point) -> float:
        """The distance from the line, or from its extension."""
        return abs(self._local(point).y)

    def _local(self, point: Point) -> Point:
        (cos, sin), dx, dy = self._direction, point.x - self.start.x, point.y - self.start.y
        return Point(cos * dx + sin * dy, cos * dy - sin * dx)

    @cached_property
    def _direction(self) -> Point:
        return turned(Point(1.0, 0.0), self.angle)

    def distances(self, points: Array) -> Array:
        """To each of these rows of (x, y), from its own nearest point."""
        offsets, direction = points - self.start, np.array(self._direction)
        along = np.clip(offsets @ direction, 0.0, self.length)
        return np.linalg.norm(offsets - np.outer(along, direction), axis=1)

    def passes(self, point: Point) -> bool:
        """Whether the point lies on it, clear of both ends."""
        return self.beside(point) <= NEAR < self.along(point) < self.length - NEAR

    def overlap(self, other: "PlanLine") -> float:
        """The length along which the two coincide."""
        if max(map(self.beside, other.ends)) > NEAR:
            return 0.0
        low, high = sorted(map(self.along, other.ends))
        return max(min(high, self.length) - max(low, 0.0), 0.0)


class Index(Generic[T]):
    """Things by their place in plan."""

    def __init__(self, items: Iterable[T], shape_of: Callable[[T], shapely.Geometry]) -> None:
        self.items = list(items)
        self._tree = shapely.STRtree([shape_of(item) for item in self.items])
        self._known: dict[tuple[Point, float], list[T]] = {}

    def near(self, place: Point | shapely.Geometry, within: float = NEAR) -> list[T]:
        if not isinstance(place, Point):
            return [self.items[k] for k in sorted(self._tree.query(place, "dwithin", within))]
        if (place, within) not in self._known:
            self._known[place, within] = self.near(shapely.Point(place), within)
        return self._known[place, within]

    def nearest(self, point: Point) -> list[T]:
        """Several, where they are equally near."""
        if not self.items:
            return []
        _, distances = self._tree.query_nearest(shapely.Point(point), return_distance=True)
        return self.near(point, float(distances.min()) + 1.0)
