"""Points and straight lines in plan, and a quick way to find what lies at a point. Lengths are in mm."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, TypeVar

import numpy as np

from ...numerics import Array
from ..definition.layout import Point
from ..definition.plan_points import cross

T = TypeVar("T")

NEAR = 200.0  # things this near each other meet
EQUALLY_NEAR = 1.0


def turned(point: Point, degrees: float) -> Point:
    """The point, turned anticlockwise about the origin."""
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return Point(cos * point.x - sin * point.y, sin * point.x + cos * point.y)


def moved(point: Point, step: Point) -> Point:
    return Point(point.x + step.x, point.y + step.y)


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
        return moved(self.start, turned(Point(along, left), self.angle))

    def along(self, point: Point) -> float:
        return self._local(point).x

    def beside(self, point: Point) -> float:
        """The distance from the line, or from its extension."""
        return abs(self._local(point).y)

    def _local(self, point: Point) -> Point:
        return turned(Point(point.x - self.start.x, point.y - self.start.y), -self.angle)

    def distances(self, points: Array) -> Array:
        """The distance from each of these rows of (x, y) to the line's nearest point."""
        return _distances(points, np.array(self.start), np.array(self.end))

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
    """Things by their point or line in plan."""

    def __init__(self, items: Iterable[T], place_of: Callable[[T], Point | PlanLine]) -> None:
        self.items = list(items)
        places = [(at, at) if isinstance(at, Point) else at.ends for at in map(place_of, self.items)]
        self._starts, self._ends = np.array(places, dtype=float).reshape(-1, 2, 2).swapaxes(0, 1)
        self._known: dict[tuple[Point | PlanLine, float], list[T]] = {}

    def near(self, place: Point | PlanLine, within: float = NEAR) -> list[T]:
        if (place, within) not in self._known:
            self._known[place, within] = [self.items[k] for k in np.flatnonzero(self._gaps(place) <= within)]
        return self._known[place, within]

    def nearest(self, point: Point) -> list[T]:
        """The nearest, or all that are equally near."""
        return self.near(point, self.gap(point) + EQUALLY_NEAR)

    def gap(self, point: Point) -> float:
        """The distance to the nearest; infinite where there is none."""
        return float(self._gaps(point).min(initial=math.inf))

    def _gaps(self, place: Point | PlanLine) -> Array:
        if isinstance(place, Point):
            return _distances(np.array(place), self._starts, self._ends)
        (a, b), c, d = np.array(place.ends), self._starts, self._ends
        gaps = np.min([*map(self._gaps, place.ends), place.distances(c), place.distances(d)], axis=0)
        crosses = (cross(b - a, c - a) * cross(b - a, d - a) < -1) & (cross(d - c, a - c) * cross(d - c, b - c) < -1)
        return np.where(crosses, 0.0, gaps)


def _distances(points: Array, starts: Array, ends: Array) -> Array:
    runs, offsets = ends - starts, points - starts
    along = np.clip((offsets * runs).sum(axis=-1) / np.maximum((runs * runs).sum(axis=-1), 1e-12), 0.0, 1.0)
    return np.linalg.norm(offsets - along[..., None] * runs, axis=-1).round(6)
