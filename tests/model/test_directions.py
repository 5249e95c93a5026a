"""Directions in plan, and the distance to a column's face along one."""

import math

import pytest
from pytest import approx

from pushover_mn.model.definition.direction import Direction
from pushover_mn.sections.geometry import distance_to_face


@pytest.mark.parametrize(
    ("label", "axis", "degrees", "vector"),
    [
        ("-X", "X", 180, [-1, 0]),
        ("+Y", "Y", 90, [0, 1]),
        ("90", None, 90, [0, 1]),
        ("-60", None, 300, [0.5, -math.sqrt(3) / 2]),
    ],
)
def test_a_direction_is_named_or_in_degrees(label, axis, degrees, vector):
    direction = Direction(label)
    assert (direction.axis, direction.degrees) == (axis, degrees)
    assert direction.vector.tolist() == approx(vector)


@pytest.mark.parametrize(
    ("degrees", "distance"), [(0, 400), (90, 300), (180, 400), (math.degrees(math.atan(0.75)), 500)]
)
def test_a_line_leaves_a_column_by_the_nearer_face(degrees, distance):
    assert distance_to_face(b=600, D=800, angle=math.radians(degrees)) == approx(distance)
    assert distance_to_face(b=800, D=800, angle=math.radians(degrees), is_round=True) == 400
