"""The N-Mx-My surface, ``check``, and slender columns."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pushover_mn as pmn
from conftest import table_of
from frames import PC1, RC1, write_csv
from pushover_mn.sections.geometry import Rectangle
from pushover_mn.strength.flexure.biaxial import Surface

PC = PC1 | {"bars": "16-D25", "dt": 70, "tendon_offsets": "200 600", "h0": 3600}
SQUARE = RC1 | {"bars": "12-D25", "dt": 70, "h0": 2800}
ROWS = {
    "PC": PC,
    "eccentric": PC | {"kind": "PCaPC", "tendon_depths": "600 800 1000 1000", "tendon_offsets": "400 650"},
    "wall-like": SQUARE | {"b": 300, "D": 2000, "bars_per_face": "6x2"},
    "round": SQUARE | {"shape": "circle", "b": None},
    "SRC": SQUARE | {"kind": "SRC", "steel": "H-400x200x8x13"},
    "CFT": {"name": "C", "kind": "CFT", "Fc": 36, "steel": "□-500x300x16"},
}


@given(st.floats(0, 6.3), st.floats(-6, 6))
def test_a_clipped_rectangle_against_a_grid(angle, t):
    c, s, steps = np.cos(angle), np.sin(angle), (np.arange(600) + 0.5) / 600 - 0.5
    x, y = np.meshgrid(1 + 8 * steps, -2 + 4 * steps)
    inside = (x * c + y * s >= t) * 32 / x.size
    found = Rectangle(8, 4, 1, -2).beyond(np.array(c), np.array(s), np.array(t))
    assert found == pytest.approx([inside.sum(), (inside * x).sum(), (inside * y).sum()], abs=0.15)


@pytest.mark.parametrize("name", ROWS)
def test_the_surface_meets_the_curves_on_the_axes(name):
    section = pmn.section(**ROWS[name])
    surface = Surface(section)
    N = np.linspace(surface.N_min, surface.N_max, 23)[1:-1]
    for k, axis in enumerate("XY"):
        curve = pmn.capacity(section, N / 1e3, axis=axis)
        for angle, field in ((0, "Mu_pos_kNm"), (np.pi, "Mu_neg_kNm")):
            found = surface.moments(N, np.array(angle + k * np.pi / 2))[k] / 1e6
            assert found == pytest.approx(curve[field], abs=1e-4 * curve["Mu_pos_kNm"].max())


@pytest.mark.parametrize("name", ROWS)
def test_a_point_on_the_contour_has_ratio_one(name):
    surface = Surface(pmn.section(**ROWS[name]))
    N = surface.N_min + np.array([1e-4, 0.02, 0.1, 0.3, 0.5, 0.8, 0.95, 0.9999]) * (surface.N_max - surface.N_min)
    Mx, My = surface.contour(N[:, None], 37)
    assert surface.ratio(np.repeat(N, 37), Mx.ravel(), My.ravel()) == pytest.approx(1, abs=1e-3)


def test_the_strength_lies_in_the_loads_direction_and_not_the_neutral_axis():
    section = pmn.section(**PC)
    found, ring = pmn.biaxial_strength(section, 9000, 30).iloc[0], pmn.contour(section, 9000, points=2000)
    angles = np.degrees(np.arctan2(ring["My_kNm"], ring["Mx_kNm"]))[:500]
    assert found["Mu_kNm"] == pytest.approx(np.interp(30, angles, np.hypot(*ring.to_numpy().T)[:500]), rel=1e-5)
    with pytest.raises(pmn.InputError, match="N_min and N_max"):
        pmn.contour(section, 60_000)


def test_check_gives_ratios_and_the_governing_case(cli, tmp_path):
    section = pmn.section(**PC)
    skew, along = (
        pmn.biaxial_strength(section, 5000, 40).iloc[0],
        pmn.capacity(section, 5000, shear="wakabayashi-minami").set_index("axis"),
    )
    loads = [
        [5000, 0.5 * along["Mu_pos_kNm"]["X"], 0, 0.25 * along["Qsu_kN"]["X"], 0],
        [5000, -1.2 * skew["Mx_kNm"], 1.2 * skew["My_kNm"], 0, 0],
        [5000, 0, 0, 0.9 * along["Qsu_kN"]["X"], -0.6 * along["Qsu_kN"]["Y"]],
    ]
    forces = pd.DataFrame(loads, columns=["N_kN", "Mx_kNm", "My_kNm", "Qx_kN", "Qy_kN"]).assign(column="PC-1")
    forces.to_csv(tmp_path / "f.csv", index=False)
    result = cli("check", write_csv(tmp_path / "c.csv", [PC]), tmp_path / "f.csv", "--shear", "wakabayashi-minami")
    table = table_of(result)
    assert result.exit_code == 1
    assert table["bending_ratio"].tolist() == pytest.approx([0.5, 1.2, 0], abs=1e-4)
    assert table["shear_ratio"].tolist() == pytest.approx([0.25, 0, np.hypot(0.9, 0.6)], abs=1e-4)
    assert table[["ok", "governs"]].to_numpy().T.tolist() == [[True, False, False], [False, True, False]]


@pytest.mark.parametrize("row", [PC, PC1])
def test_check_never_passes_a_force_out_of_range(row):
    table = pmn.check([row], [{"column": "PC-1", "N_kN": N} for N in (-12_000, 60_000, 0)])
    assert table["status"].tolist() == ["out-of-range", "out-of-range", "ok"]


@pytest.mark.parametrize("offsets", [None, "200 600"])
def test_check_fails_zero_moment_where_the_curve_does_not_hold_it(offsets):
    row = PC | {"tendon_depths": "600 800 1000 1000", "tendon_offsets": offsets}
    N = pmn.curves([row])["N_kN"][0] + 500
    limits = pmn.capacity([row], N).iloc[0]
    middle = (limits["Mu_pos_kNm"] + limits["Mu_neg_kNm"]) / 2
    assert limits["Mu_neg_kNm"] > 0
    assert pmn.check([row], [{"column": "PC-1", "N_kN": N, "Mx_kNm": M} for M in (0, middle)])["ok"].tolist() == [
        False,
        True,
    ]


def test_check_refuses_what_it_cannot_check():
    forces = [{"column": "PC-1", "N_kN": 0, "My_kNm": 5}, {"column": "PC1", "N_kN": 0}, {"column": "PC-1", "Qx_kN": 9}]
    with pytest.raises(pmn.InputError) as caught:
        pmn.check([PC1], forces)
    for words in ("row 1 (PC-1), My_kNm", "nearest name is PC-1", "row 3 (PC-1), N_kN", "h0"):
        assert words in str(caught.value)


@pytest.mark.parametrize(("b", "weak"), [(700, 700), (500, 500)])
def test_a_very_slender_column_approaches_eulers_load_about_its_weak_axis(b, weak):
    section, length = pmn.section(**SQUARE | {"b": b}), 200_000
    E0, bars = 2 * 30 / 0.0026, sum(bar.area * bar.y**2 for bar in section.bars)
    euler = np.pi**2 * (E0 * (700 * weak**3 / 12 - bars) + 205_000 * bars) / length**2
    path = pmn.load_path(section, 0, length=length)
    assert 0.93 * euler < 1e3 * path["P_kN"].max() < euler
    assert path["P_kN"].iloc[-1] < 0.6 * path["P_kN"].max()  # the path goes on past the peak
    assert path["dy_mm"].iloc[-1] > 0


@pytest.mark.parametrize("name", ROWS)
def test_a_stocky_fibre_column_is_near_the_sections_strength_and_a_long_one_below(name):
    section = pmn.section(**ROWS[name])
    ex, ey = 0.2 * section.D, -0.1 * section.b
    short, long = (pmn.eccentric(section, ex, ey, length=k * section.b)["P_kN"][0] for k in (1, 30))
    force = {"column": section.name, "N_kN": short, "Mx_kNm": short * ex / 1e3, "My_kNm": short * ey / 1e3}
    low, high = (0.8, 1.0) if section.shape else (0.88, 1.12)  # full plastic stress is an upper bound
    assert low < pmn.check(section, [force])["bending_ratio"][0] < high
    assert long < 0.85 * short


@pytest.mark.parametrize(
    ("row", "method", "load", "instead"),
    [
        (PC, "ramamurthy", (50, 50), "bresler or fibre"),
        (SQUARE | {"bars": "4-D25"}, "ramamurthy", (50, 50), "bresler or fibre"),
        (SQUARE, "bresler", (3000, 3000), "fibre"),
        (ROWS["CFT"], "bresler", (50, 0), "fibre"),
        (ROWS["eccentric"], "bresler", (50, 50), "fibre"),
        (PC, "kagami", (10, 0), "fibre"),
        (SQUARE, "kagami", (200, 0), "outside the core"),
        (SQUARE, "kagami", (10, 10), "one axis"),
        (RC1, "fibre", (10, 0), "length"),
    ],
)
def test_a_load_outside_a_methods_range_is_refused(row, method, load, instead):
    with pytest.raises(pmn.InputError, match=instead):
        pmn.eccentric([row], *load, method=method)


@pytest.mark.parametrize("method", ["bresler", "ramamurthy", "kagami"])
def test_section_methods_refuse_a_column_that_its_h0_makes_slender(method):
    column = pmn.section(name="C", kind="RC", b=300, D=300, Fc=30, bars="8-D19", dt=50, h0=9000)
    with pytest.raises(pmn.InputError, match="Use fibre"):
        pmn.eccentric(column, 20, method=method)


def test_steel_off_centre_across_the_width_is_refused_or_noted():
    column = pmn.section(name="C", kind="RC", b=500, D=500, Fc=30, bars="2-D32:70:70 140; 2-D32:430:70 140")
    with pytest.raises(pmn.InputError, match="off centre"):
        pmn.eccentric(column, 100, method="bresler")
    assert any("off centre" in line for line in pmn.capacity(column, 0, axis="X").attrs["notes"])
