"""A strength surface held as a table of contours, so that any number of points can be read off it. N and mm."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...numerics import Array, Index
from ...sections import Section
from ..curves.symmetry import Turn, standard_form, symmetries
from ..flexure.stress import stress_model

Points = NDArray[Any]  # complex: (along X) + i·(along Y)

# The table's size: contours, points on each (a multiple of 8), and neutral axis depths behind each point.
_LEVELS, _AROUND, _DEPTHS = 241, 160, 201


@dataclass(frozen=True, eq=False)
class Contours:
    """Closed anticlockwise polygons at rising N."""

    N: Array  # [level]
    points: Points  # [level, around]

    def reach(self, N: ArrayLike, angle: ArrayLike) -> Array:
        """The strength at each N, from zero in the direction ``angle`` (from +X towards +Y); 0 where there is none."""
        axial, direction = np.broadcast_arrays(np.asarray(N, dtype=float), np.asarray(angle, dtype=float))
        direction = (direction + np.pi) % (2 * np.pi) - np.pi
        below = np.clip(np.searchsorted(self.N, axial) - 1, 0, len(self.N) - 2)
        share = (axial - self.N[below]) / (self.N[below + 1] - self.N[below])
        found = (1 - share) * self._reach(below, direction) + share * self._reach(below + 1, direction)
        return np.where((share >= 0) & (share <= 1), found, 0.0)

    def _reach(self, level: Index, angle: Array) -> Array:
        sides = self._sides
        side = np.searchsorted(sides.key, _key(level, angle), side="right") - 1
        wraps = side < sides.first[level]
        side = np.where(wraps, sides.first[level + 1] - 1, side)
        start, end, ray = sides.start[side], sides.end[side], np.exp(1j * angle)
        # A side that does not span the ray belongs to a contour that lies clear of zero, or to the level below.
        spans = (_cross(ray, end) >= -1e-9 * abs(end)) & (_cross(start, ray) >= -1e-9 * abs(start))
        spans &= sides.first[level + 1] > sides.first[level]
        return np.where(spans, _cross(start, end) / np.where(spans, _cross(ray, end - start), 1.0), 0.0)

    @cached_property
    def _sides(self) -> "_Sides":
        start, end = self.points, np.roll(self.points, -1, axis=1)
        far = _cross(start, end) > 1e-10 * np.abs(start).max(axis=1, keepdims=True) ** 2
        level = np.nonzero(far)[0]
        key = _key(level, np.angle(start[far]))
        order = np.argsort(key, kind="stable")
        first = np.searchsorted(level, np.arange(len(self.N) + 1))
        return _Sides(key=key[order], start=start[far][order], end=end[far][order], first=first)

    def turned_back(self, turn: Turn) -> "Contours":
        """The contours of the section that ``turn`` takes to this one's."""
        x, y = turn.x * self.points.real, turn.y * self.points.imag
        points = y + 1j * x if turn.swap else x + 1j * y
        keeps_sense = np.linalg.det(turn.matrix) > 0
        return Contours(self.N, points if keeps_sense else points[:, ::-1])


@dataclass(frozen=True, eq=False)
class _Sides:
    """The sides through which a ray from zero leaves a contour, sorted by level and then by angle."""

    key: Array
    start: Points
    end: Points
    first: Index  # each level's first side


def _key(level: Index, angle: Array) -> Array:
    return 8.0 * level + angle  # 8 is more than a full turn


def _cross(a: Points, b: Points) -> Array:
    return a.real * b.imag - a.imag * b.real


def exact_strength(section: Section) -> Contours:
    """The section's exact N-Mx-My surface. ``reach(N, angle)`` is within about 0.2 % of the peak strength."""
    return _exact_strength(*standard_form(section))


@lru_cache(maxsize=32)
def _exact_strength(standard: Section, turn: Turn) -> Contours:
    return section_contours(standard).turned_back(turn)


@lru_cache(maxsize=64)
def section_contours(standard: Section) -> Contours:
    """The contours of a standard form. Point k of each contour has the same direction of neutral axis."""
    model, turns = stress_model(standard), symmetries(standard)
    own = distinct_directions(_AROUND, turns)
    # Directions on the section drawn as a square, closer together near its axes, where a thin block swings quickly.
    even = np.angle(directions(_AROUND)[own])
    square = np.exp(1j * (even - 0.12 * np.sin(4 * even)))
    normal = standard.b * square.real + 1j * standard.D * square.imag
    normal = (normal / abs(normal))[:, None]
    c, s = normal.real, normal.imag
    N, Mx, My = model.resultant(c, s, 2 * model.outline.reach(c, s) * np.linspace(0, 1, _DEPTHS))
    N_max, Mx_max, My_max = model.squash()
    # Closer together towards N_min, where the strength is small and sharply curved.
    share = np.linspace(0, 1, _LEVELS)
    levels = np.interp((2 * share + share**2) / 3, [0, 1], [N[0, 0], N_max])
    top = Mx_max + 1j * My_max
    meridians = np.column_stack([_meridian(levels, n, M, top) for n, M in zip(N, Mx + 1j * My)])
    meridians[0], meridians[-1] = meridians[0, 0], top
    points = np.empty((_LEVELS, _AROUND), dtype=complex)
    for turn in turns:
        points[:, _images(_AROUND, turn)[own]] = _apply(turn, meridians)
    return Contours(levels, points)


def _meridian(levels: Array, N: Array, M: Points, top: complex) -> Points:
    """The moments at the levels, with a straight line from the last point, N_c, to ``top`` at the last level."""
    found = np.interp(levels, np.append(N, levels[-1]), np.append(M, top))
    below = int(np.searchsorted(levels, N[-1])) - 1
    if below < len(levels) - 2:  # where N_c is a crease, a chord across it would lie outside the surface
        on_line = top + (M[-1] - top) * (levels[-1] - levels[below]) / (levels[-1] - N[-1])
        found[below] = min(found[below], on_line, key=lambda moment: abs(moment - top))
    return found


def directions(count: int) -> Points:
    """Unit vectors round a circle, from +X."""
    return np.exp(2j * np.pi * np.arange(count) / count)


def distinct_directions(count: int, turns: tuple[Turn, ...]) -> Index:
    """The directions, of ``directions(count)``, from which the turns give all the others."""
    return np.unique(np.min([_images(count, turn) for turn in turns], axis=0))


def _images(count: int, turn: Turn) -> Index:
    return np.rint(np.angle(_apply(turn, directions(count))) * count / (2 * np.pi)).astype(int) % count


def _apply(turn: Turn, points: Points) -> Points:
    x, y = (points.imag, points.real) if turn.swap else (points.real, points.imag)
    return turn.x * x + 1j * turn.y * y
