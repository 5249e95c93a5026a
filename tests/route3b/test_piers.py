"""Piers between windows, by the n-value method."""

import math

import pytest
from pytest import approx
from wall_buildings import frames, push

from building_files import place

TWO_WINDOWS = {"openings": "2100x3150@300:0; 2100x3150@3600:0", "slits": "left right"}  # a pier of 1200
ONE_WINDOW = {"openings": "5400x3150@300:0", "slits": "left right"}


def storeys(folder, wall, layout, count=1):
    folder.mkdir()
    summary = push(folder, frames(count) + layout, count, wall, engine="native").summary
    return summary["open"], summary["cases"][0]["storeys"]


@pytest.mark.slow
def test_a_pier_on_one_side_moves_the_centre_of_rigidity(tmp_path):
    """In a square plan each column has the stiffness k both ways, and the pier k·Aw/Ac."""
    still_open, (storey,) = storeys(tmp_path / "a", TWO_WINDOWS, [place(1, "wall", "W", "X1/Y1", "X2/Y1")])
    pier = 1200 * 180 / 600**2
    yk = 2 * 6000 / (4 + pier)
    KR = (2 + pier) * yk**2 + 2 * (6000 - yk) ** 2 + 4 * 3000**2
    assert still_open == []
    assert storey["Re"] == approx((3000 - yk) / math.sqrt(KR / (4 + pier)), rel=0.01)


@pytest.mark.slow
def test_the_lesser_Rs_holds_with_the_piers_or_without(tmp_path):
    above = [place(2, "wall", "W", f"X1/{y}", f"X2/{y}") for y in ("Y1", "Y2")]
    (_, bare), (_, piers) = (
        storeys(tmp_path / name, wall, above, 2) for name, wall in (("a", ONE_WINDOW), ("b", TWO_WINDOWS))
    )
    lower, upper = bare[0]["Rs"], bare[1]["Rs"] * (1 + 2 * 1200 * 180 / (4 * 600**2))
    assert [each["Rs"] for each in piers] == approx([2 * lower / (lower + upper), bare[1]["Rs"]], rel=0.01)


@pytest.mark.slow
@pytest.mark.parametrize(("length", "slits", "items"), [(1990, "", []), (2000, "", ["wall_pier"]), (2000, "top", [])])
def test_a_long_pier_is_a_wall_of_its_own_unless_it_is_slit(tmp_path, length, slits, items):
    width = (5400 - length) / 2
    wall = {"openings": f"{width}x3150@300:0; {width}x3150@{5700 - width}:0", "slits": f"left right {slits}"}
    assert storeys(tmp_path / "a", wall, [place(1, "wall", "W", "X1/Y1", "X2/Y1")])[0] == items
