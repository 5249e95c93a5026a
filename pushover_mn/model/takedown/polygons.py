"""Convex polygons in plan, with their corners as x + iy and anticlockwise. Lengths are in mm."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

Polygon = tuple[complex, ...]
# A linear function of the place z, which is Re(a·z) + b. It bounds the half plane where it is not negative.
Linear = tuple[complex, float]

LEAST_AREA = 1.0  # mm²: a smaller piece comes of rounding


def cross(a: complex, b: complex) -> float:
    return a.real * b.imag - a.imag * b.real


def sides_of(polygon: Polygon) -> Iterable[tuple[complex, complex]]:
    return zip(polygon, (*polygon[1:], *polygon[:1]))


def area(polygon: Polygon) -> float:
    """The area of any outline, negative if it runs clockwise."""
    return sum(cross(a - polygon[0], b - polygon[0]) for a, b in pairwise(polygon[1:])) / 2


def centroid(polygon: Polygon) -> complex:
    first = polygon[0]
    moment = sum(cross(a - first, b - first) * (a + b - 2 * first) for a, b in pairwise(polygon[1:]))
    return first + moment / (6 * area(polygon))


def leftward(start: complex, direction: complex) -> Linear:
    """The distance to the left of a line."""
    a = -1j * direction.conjugate() / abs(direction)
    return a, -(a * start).real


def value(function: Linear, point: complex) -> float:
    return (function[0] * point).real + function[1]


def less(one: Linear, other: Linear) -> Linear:
    return one[0] - other[0], one[1] - other[1]


def bounds_of(polygon: Polygon, margin: float = 0.0) -> list[Linear]:
    """The half planes that make a polygon, each moved outwards by the margin."""
    return [less(leftward(a, b - a), (0j, -margin)) for a, b in sides_of(polygon) if abs(b - a) > 1e-3]


def clipped(polygon: Polygon, bounds: Iterable[Linear]) -> Polygon:
    """The part within all of these half planes. It may be empty. Two corners serve as a line."""
    for a, b in bounds:
        heights = [(a * point).real + b for point in polygon]
        if min(heights) >= -1e-6:
            continue
        if max(heights) <= 1e-6:
            return ()
        kept, before, was = [], polygon[-1], heights[-1]
        for point, height in zip(polygon, heights):
            if height * was < 0:
                kept.append(before + (point - before) * was / (was - height))
            if height >= 0:
                kept.append(point)
            before, was = point, height
        polygon = tuple(kept)
    return polygon


def split(polygon: Polygon, bounds: Sequence[Linear]) -> tuple[Polygon, list[Polygon]]:
    """The part within the half planes, and the rest in convex pieces."""
    inside = clipped(polygon, bounds)
    if area(inside) < LEAST_AREA:
        return (), [polygon]
    rest = []
    for a, b in bounds:
        rest.append(clipped(polygon, [(-a, -b)]))
        polygon = clipped(polygon, [(a, b)])
    return inside, [each for each in rest if area(each) >= LEAST_AREA]


def without(polygon: Polygon, holes: Iterable[Sequence[Linear]]) -> list[Polygon]:
    pieces = [polygon]
    for hole in holes:
        pieces = [rest for piece in pieces for rest in split(piece, hole)[1]]
    return pieces


def crosses_itself(outline: Polygon) -> bool:
    def parts(a: complex, b: complex, c: complex, d: complex) -> bool:
        return cross(b - a, c - a) * cross(b - a, d - a) < -1

    sides = list(sides_of(outline))
    return any(parts(*one, *other) and parts(*other, *one) for k, one in enumerate(sides) for other in sides[:k])


def convex_parts(outline: Polygon) -> list[Polygon]:
    """Any outline that does not cross itself, as convex pieces: itself, or else strips between its corners' x."""
    outline = outline if area(outline) > 0 else outline[::-1]
    if all(value(bound, corner) > -1e-3 for bound in bounds_of(outline) for corner in outline):
        return [outline]
    xs, parts = sorted({corner.real for corner in outline}), []
    for left, right in pairwise(xs):
        across = [(a, b - a) for a, b in sides_of(outline) if min(a.real, b.real) <= left < max(a.real, b.real)]
        cuts = [[a + run * (x - a.real) / run.real for x in (left, right)] for a, run in across]
        cuts.sort(key=lambda cut: sum(cut).imag)
        parts += [(*low, *high[::-1]) for low, high in zip(cuts[::2], cuts[1::2])]
    return [part for part in parts if area(part) >= LEAST_AREA]


def holds(polygon: Polygon, point: complex) -> bool:
    """Whether a point lies in a convex polygon, or on its edge."""
    return all(value(bound, point) >= 0 for bound in bounds_of(polygon, 1.0))
