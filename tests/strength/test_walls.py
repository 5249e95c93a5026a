"""Wall formulas against values computed separately from the published equations."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from laboratory_walls import wall_tests, with_calculated

from pushover_mn.route3b.ranking.wall_ranks import Ds_of, has_small_column, tau_over_Fc, wall_group_rank, wall_rank
from pushover_mn.sections.wall import Opening, Wall
from pushover_mn.strength.walls.openings import merged, reductions, why_not_a_shear_wall
from pushover_mn.strength.walls.shear_wall import BoundaryColumn, WallSection, run_of, shares_of_run

WEB = {"Fc": 24, "pv": 0.004, "fyv": 295, "ph": 0.004, "fyh": 295}
COLUMN, END_BARS = BoundaryColumn(600, 600, 4645.2, 345), BoundaryColumn(200, 300, 1719, 345)
W = WallSection(D=6600, t=180, left=COLUMN, right=COLUMN, **WEB)
R = WallSection(D=3000, t=200, left=END_BARS, right=END_BARS, **WEB)


def near(expected):
    return pytest.approx(expected, rel=5e-5)


@pytest.mark.parametrize(
    ("openings", "expected"),
    [
        ([Opening(2000, 1000, 2000, 1000)], (0.30861, 0.61424, 0.66667)),
        ([Opening(900, 2000, 2000, 0)], (0.29277, 0.63404, 0.42857)),
        ([Opening(1200, 800, 1000, 1000), Opening(1200, 800, 3700, 1000)], (0.30237, 0.62204, 0.6)),
    ],
)
def test_opening_factors(openings, expected):
    found = reductions(openings, 6000, 3500)
    assert (found.r0, found.r1, found.r2) == near(expected)


def test_close_openings_merge_in_any_order():
    openings = [Opening(500, 500, 500, 1000), Opening(500, 1500, 1900, 500), Opening(300, 300, 4500, 1000)]
    assert {merged(order) for order in itertools.permutations(openings)} == {(Opening(4300, 1500, 500, 500),)}


@pytest.mark.parametrize(
    ("fields", "reason"),
    [
        ({}, None),
        ({"t": 119}, "thin"),
        ({"slits": ("left",)}, "slit"),
        ({"openings": (Opening(600, 2800, 1000, 0),)}, "split"),
        ({"openings": (Opening(2400, 1400, 1000, 900),)}, None),  # r0 is 0.4
        ({"openings": (Opening(2500, 1400, 1000, 900),)}, "openings"),
    ],
)
def test_which_walls_count(fields, reason):
    wall = replace(Wall("W", t=180, Fc=24, Ec=22669), **fields)
    assert why_not_a_shear_wall(wall, 6000, 3500, floor=0, soffit=2800) == reason


def test_stiffness_and_cracking():
    assert (W.kappa, W.shear_area / 1e6, W.beta_s) == near((0.97659, 1.1059, 0.16262))
    assert W.Qc(2000e3) / 1e3 == near(1954.8)
    assert replace(R, left=None, right=None).kappa == near(1.2)


def test_flexural_strength():
    assert W.Mu([-1000e3, 0, 2000e3]) / 1e6 == near([10056, 13056, 19056])
    assert R.Mu(1000e3) / 1e6 == near(3676.8)


def test_shear_strength():
    assert W.Qsu(2000e3, [3500, 9900, 25000]) / 1e3 == near([4123.8, 3641.3, 2976])
    assert W.Qsu(2000e3, 9900, minimum=True) / 1e3 == near(2718.4)
    assert replace(W, r2=2 / 3).Qsu(2000e3, 9900) / 1e3 == near(2427.5)
    assert (W.Qsu(-1000e3, 9900) / 1e3, R.Qsu(1000e3, 6000) / 1e3) == near((3390.7, 1286.2))


def test_the_curve_takes_over_without_a_step_and_closes():
    limit = 600 * 600 * 24 - 0.004 * 180 * 5400 * 295
    assert W.Mu(limit + 1) == near(W.Mu(limit - 1))
    assert W.Mu([W.N_min, W.N_max, 2 * W.N_max]) == pytest.approx(0, abs=1)


def test_unequal_columns_give_each_sign_its_own_strength():
    wall = replace(W, right=replace(COLUMN, at=2000))
    assert wall.Mu(0, 1) == near(W.Mu(0))
    assert wall.Mu(0, -1) == near(W.Mu(0) - 2645.2 * 345 * 6000)
    assert wall.Qsu(0, 9900, -1) < wall.Qsu(0, 9900, 1) == near(W.Qsu(0, 9900))


def test_a_bare_end_in_compression_is_weaker_than_a_column_there():
    wall = replace(W, D=6300, right=None)
    T, web = 4645.2 * 345, 0.004 * 180 * 295  # the web's for each mm
    xn = (T + 5700 * web) / (180 * 24 + 2 * web)
    assert wall.Mu(0) == near(T * (6000 - xn / 2) + web * (5700 - xn) * 5700 / 2)


def test_a_run_counts_its_shared_column_once():
    run = run_of([W, replace(W, r2=0.5)])
    assert (run.D, run.A, run.r2) == near((12600, 3 * 600**2 + 2 * 5400 * 180, 0.75))
    assert run.Mu(0) == near(4645.2 * 345 * (12000 + 6000) + 0.004 * 180 * 10800 * 295 * 6000)
    assert shares_of_run([W, replace(W, r2=0.5)]) == near([2 / 3, 1 / 3])


def test_ranks():
    thinner = replace(COLUMN, bc=450, Dc=450)
    assert not has_small_column(W, 2800)
    assert has_small_column(replace(W, D=6450, left=thinner, right=thinner), 2800)
    assert [wall_rank(tau_over_Fc(W, Q)) for Q in (3000e3, 5500e3, 7000e3)] == ["WA", "WB", "WC"]
    assert [wall_rank(tau_over_Fc(W, Q), small_column=True) for Q in (3000e3, 5500e3)] == ["WB", "WD"]
    assert wall_rank(0.01, fails_in_shear=True) == "WD"
    assert wall_group_rank(["WA", "WC"], [70, 30]) == "B"


def test_Ds_with_walls():
    cases = [("A", "A", 0.3), ("A", "A", 0.31), ("B", "C", 0.7), ("A", "D", 0.8), ("C", None, 0)]
    assert [Ds_of(*case) for case in cases] == [0.3, 0.35, 0.45, 0.55, 0.4]


def test_laboratory_walls(data):
    tests = with_calculated(wall_tests(data / "lab"), "mean")
    ratio = tests["measured"] / tests["calculated"]
    found = {shape: (r.mean(), r.std() / r.mean()) for shape, r in [("all", ratio), *ratio.groupby(tests["shape"])]}
    expected = {"all": (1.08, 0.25), "barbell": (1.19, 0.17), "rectangular": (1.09, 0.27), "flanged": (1.00, 0.25)}
    assert len(tests) == 318
    assert np.array([found[shape] for shape in expected]) == pytest.approx(np.array([*expected.values()]), abs=0.006)
