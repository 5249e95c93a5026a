"""The two figures that sections are made of, and their exact integrals beyond a straight line.

x runs along the depth D and y along the width b, both from the section's centre.
"""

import math
from dataclasses import dataclass

import numpy as np

from ..numerics import Array, clipped

Numbers = Array | float
Integrals = tuple[Array, Array, Array]  # ∫dA, ∫x dA, ∫y dA


@dataclass(frozen=True)
class Rectangle:
    D: float
    b: float
    x: float = 0.0
    y: float = 0.0

    @property
    def area(self) -> float:
        return self.b * self.D

    @property
    def inertia(self) -> tuple[float, float]:
        """∫x² dA and ∫y² dA."""
        return self.area * (self.D**2 / 12 + self.x**2), self.area * (self.b**2 / 12 + self.y**2)

    def reach(self, c: Numbers, s: Numbers) -> Array:
        """The distance from the figure's centre to its extreme fibre along the unit vector (c, s)."""
        return np.asarray(np.abs(c) * self.D / 2 + np.abs(s) * self.b / 2)

    def beyond(self, c: Numbers, s: Numbers, t: Array) -> Integrals:
        """The integrals over the part where x·c + y·s ≥ t."""
        t = t - self.x * c - self.y * s
        if isinstance(s, float) and s == 0:
            depth = clipped(self.D / 2 - t, 0, self.D)
            area = self.b * depth
            return area, area * (self.x + c * (self.D - depth) / 2), area * self.y
        # Fan triangles from a point on the line to what is left of each side. The cut itself then adds nothing.
        reach = self.reach(c, s)
        t = np.clip(t, -reach, reach)
        corners = np.array([[1, -1, -1, 1, 1], [1, 1, -1, -1, 1]]).reshape(2, 5, *[1] * t.ndim)
        px, py = corners[0] * self.D / 2 - t * c, corners[1] * self.b / 2 - t * s
        height = px * c + py * s
        rise = height[1:] - height[:-1]
        cut = np.clip(-height[:-1] / np.where(rise == 0, 1.0, rise), 0, 1)
        start, end = np.where(height[:-1] < 0, cut, 0.0), np.where(height[1:] < 0, cut, 1.0)
        dx, dy = px[1:] - px[:-1], py[1:] - py[:-1]
        areas = (end - start) * (px[:-1] * dy - py[:-1] * dx) / 2
        area = areas.sum(axis=0)
        Sx = (areas * (2 * px[:-1] + (start + end) * dx)).sum(axis=0) / 3
        Sy = (areas * (2 * py[:-1] + (start + end) * dy)).sum(axis=0) / 3
        return area, Sx + area * (self.x + t * c), Sy + area * (self.y + t * s)

    def mesh(self, size: float) -> tuple[Array, Array, Array]:
        """Integration points x, y and their areas: 2 × 2 Gauss points in cells no larger than ``size``."""
        x, y = np.meshgrid(self.x + self.D * _points(self.D / size), self.y + self.b * _points(self.b / size))
        return x.ravel(), y.ravel(), np.full(x.size, self.area / x.size)


@dataclass(frozen=True)
class Ring:
    """A ring about the section's centre by its diameters; a disc where ``inner`` is 0."""

    D: float
    inner: float = 0.0

    @property
    def area(self) -> float:
        return math.pi * (self.D**2 - self.inner**2) / 4

    @property
    def inertia(self) -> tuple[float, float]:
        inertia = math.pi * (self.D**4 - self.inner**4) / 64
        return inertia, inertia

    def reach(self, c: Numbers, s: Numbers) -> Array:
        return np.full(np.shape(c), self.D / 2)

    def beyond(self, c: Numbers, s: Numbers, t: Array) -> Integrals:
        area, moment = _segment(self.D / 2, t)
        if self.inner:
            hole_area, hole_moment = _segment(self.inner / 2, t)
            area, moment = area - hole_area, moment - hole_moment
        return area, moment * c, moment * s

    def mesh(self, size: float) -> tuple[Array, Array, Array]:
        thickness = (self.D - self.inner) / 2
        radii = (self.D + self.inner) / 4 + thickness * _points(thickness / size)
        r, angle = np.meshgrid(radii, 2 * math.pi * (np.arange(48) + 0.5) / 48)
        return (r * np.cos(angle)).ravel(), (r * np.sin(angle)).ravel(), (self.area * r / r.sum()).ravel()


Figure = Rectangle | Ring


def distance_to_face(b: float, D: float, angle: float, is_round: bool = False) -> float:
    """The distance from a column's centre to its face, along a line at this angle in radians from its depth D."""
    return D / 2 if is_round else 0.5 / max(abs(math.cos(angle)) / D, abs(math.sin(angle)) / b)


def _segment(radius: float, t: Array) -> tuple[Array, Array]:
    u = np.clip(t / radius, -1, 1)
    half_chord = np.sqrt(1 - u * u)
    return radius**2 * (np.arccos(u) - u * half_chord), 2 / 3 * (radius * half_chord) ** 3


def _points(cells: float) -> Array:
    n = math.ceil(cells)
    return ((np.arange(n)[:, None] + 0.5 + np.array([-0.5, 0.5]) / math.sqrt(3)) / n - 0.5).ravel()
