"""Every cell of the tables of ranks and Ds, and the seismic rules: on each limit, and just past it.

The numbers are typed from the manual, never imported.
"""

import pytest
from pytest import approx

from pushover_mn.model.definition import seismic
from pushover_mn.route3b import irregularity
from pushover_mn.route3b.ranking import ranks, wall_ranks
from pushover_mn.strength.walls.shear_wall import BoundaryColumn

OVER, UNDER = 1.0001, 0.9999

DS = """
A  0.30 0.35 0.40 0.45   0.35 0.40 0.45 0.50   0.40 0.45 0.45 0.55
B  0.35 0.35 0.40 0.45   0.40 0.40 0.45 0.50   0.45 0.45 0.50 0.55
C  0.35 0.35 0.40 0.45   0.40 0.45 0.45 0.50   0.50 0.50 0.50 0.55
D  0.40 0.40 0.45 0.45   0.45 0.50 0.50 0.50   0.55 0.55 0.55 0.55
"""


@pytest.mark.parametrize(
    ("quantity", "limit", "past", "expected"),
    [
        ("h0_D", 2.5, UNDER, "FA FB"), ("h0_D", 2.0, UNDER, "FB FC"), ("h0_D", 0.1, UNDER, "FC FC"),
        ("sigma0", 0.35, OVER, "FA FB"), ("sigma0", 0.45, OVER, "FB FC"), ("sigma0", 0.55, OVER, "FC FD"),
        ("pt", 0.8, OVER, "FA FB"), ("pt", 1.0, OVER, "FB FC"), ("pt", 9.0, OVER, "FC FC"),
        ("tau", 0.100, OVER, "FA FB"), ("tau", 0.125, OVER, "FB FC"), ("tau", 0.150, OVER, "FC FD"),
    ],
)  # fmt: skip
def test_a_columns_rank(quantity, limit, past, expected):
    easy = {"h0_D": 4.0, "sigma0": 0.1, "pt": 0.4, "tau": 0.02}
    on, beyond = (ranks.column_rank(*(easy | {quantity: value}).values()) for value in (limit, limit * past))
    assert [on[0], beyond[0]] == expected.split()
    assert beyond[1] == quantity


@pytest.mark.parametrize(("limit", "expected"), [(0.15, "FA FB"), (0.20, "FB FC"), (9.0, "FC FC")])
def test_a_beams_rank(limit, expected):
    assert [ranks.beam_rank(tau)[0] for tau in (limit, limit * OVER)] == expected.split()


@pytest.mark.parametrize(
    ("N_N0", "sM0_M0", "in_bending", "in_shear"),
    [
        (0.3, 0.4, ("FA", ""), ("FB", "shear")),
        (0.3, 0.3999, ("FB", "steel_share"), ("FC", "shear")),
        (0.3001, 0.4, ("FB", "N_N0"), ("FC", "shear")),
        (0.4, 0.4, ("FB", "N_N0"), ("FC", "shear")),
        (0.4, 0.3999, ("FC", "N_N0"), ("FD", "shear")),
        (0.4001, 0.4, ("FD", "N_N0"), ("FD", "N_N0")),
        (0.4001, 0.3999, ("FD", "N_N0"), ("FD", "N_N0")),
    ],
)
def test_an_src_columns_rank(N_N0, sM0_M0, in_bending, in_shear):
    assert [ranks.composite_rank(N_N0, sM0_M0, shear) for shear in (False, True)] == [in_bending, in_shear]


@pytest.mark.parametrize(
    ("F", "is_round", "factor", "limits"),
    [
        (235, False, 1.0, (33, 37, 48)),
        (235, True, 1.0, (50, 70, 100)),
        (325, False, 1.0, (28.061, 31.462, 40.816)),
        (325, True, 1.0, (36.153, 50.615, 72.307)),
        (235, False, 1.5, (49.5, 55.5, 72)),
    ],
)
def test_a_tubes_rank(F, is_round, factor, limits):
    found = [ranks.tube_rank(limit * past, F, is_round, factor) for limit in limits for past in (1, OVER)]
    assert found == ["FA", "FB", "FB", "FC", "FC", "FD"]


@pytest.mark.parametrize(
    ("small_column", "limit", "expected"),
    [
        (False, 0.20, "WA WB"), (False, 0.25, "WB WC"), (False, 9.0, "WC WC"),
        (True, 0.10, "WA WB"), (True, 0.125, "WB WC"), (True, 0.15, "WC WD"),
    ],
)  # fmt: skip
def test_a_walls_rank(small_column, limit, expected):
    assert [wall_ranks.wall_rank(tau, small_column=small_column) for tau in (limit, limit * OVER)] == expected.split()


def test_a_wall_that_fails_in_shear():
    assert wall_ranks.wall_rank(0.01, fails_in_shear=True) == "WD"
    assert [wall_ranks.composite_wall_rank(fails_in_shear=fails) for fails in (False, True)] == ["WA", "WC"]


@pytest.mark.parametrize(
    ("b", "D", "t", "s"),
    [(500, 600, 200, 3000), (400, 900, 160, 3000), (500, 900, 250, 2000)],
    ids=["area s·t/2", "side √(s·t/3)", "side 2·t"],
)
def test_a_walls_small_column(b, D, t, s):
    columns = [BoundaryColumn(bc=width, Dc=D, at=2000, fy=345) for width in (b, b * UNDER)]
    assert [wall_ranks.is_small(column, t, s) for column in (*columns, None)] == [False, True, True]


@pytest.mark.parametrize(
    ("shares", "group"),
    [
        ((50, 30, 20, 0), "A"), ((49.99, 30.01, 20, 0), "B"), ((50, 29.99, 20.01, 0), "B"),
        ((50, 0.01, 49.99, 0), "B"), ((50, 0, 50, 0), "C"), ((99.99, 0, 0, 0.01), "D"),
    ],
)  # fmt: skip
def test_a_groups_rank(shares, group):
    grades, shears = zip(*((grade, share) for grade, share in zip("ABCD", shares) if share))
    assert ranks.group_rank([f"F{grade}" for grade in grades], shears) == group
    assert wall_ranks.wall_group_rank([f"W{grade}" for grade in grades], shears) == group


def test_ds_of_a_frame():
    assert [wall_ranks.Ds_of(group) for group in "ABCD"] == [0.30, 0.35, 0.40, 0.45]


@pytest.mark.parametrize(("beta_u", "band"), [(0.01, 0), (0.3, 0), (0.3001, 1), (0.7, 1), (0.7001, 2), (1.0, 2)])
def test_ds_with_walls(beta_u, band):
    for walls, *cells in map(str.split, DS.strip().splitlines()):
        expected = [float(cell) for cell in cells[4 * band : 4 * band + 4]]
        assert [wall_ranks.Ds_of(frame, walls, beta_u) for frame in "ABCD"] == expected


@pytest.mark.parametrize(
    ("T", "Rt"), [(0.59, 1), (0.6, 1), (0.606, 0.99998), (1.194, 0.80398), (1.2, 0.8), (1.206, 0.79602), (2.4, 0.4)]
)
def test_rt_at_its_corners(T, Rt):
    assert seismic.Rt(T, 0.6) == approx(Rt, abs=1e-6)


def test_the_period_and_ai():
    assert [seismic.design_period(30_000), seismic.design_period(30_000, 1.0)] == approx([0.6, 0.9])
    assert seismic.Ai([3, 1], 0.5) == approx([1, 1.7])  # 1 + (2 − 0.25) × 1/2.5


def test_fs_and_fe_at_their_corners():
    assert irregularity.Fs([1.5, 0.6, 0.5994, 0]) == approx([1, 1, 1.001, 2])
    assert irregularity.Fe([0, 0.15, 0.1503, 0.2997, 0.3, 9]) == approx([1, 1, 1.001, 1.499, 1.5, 1.5])
