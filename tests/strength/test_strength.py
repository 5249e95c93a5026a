"""Properties of the M-N curves and the shear cap."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq

import pushover_mn as pmn
from frames import PC1, RC1
from pushover_mn.strength.column import Strength
from pushover_mn.strength.flexure.stress import StrainCompatibility
from pushover_mn.strength.shear.wakabayashi_minami import NQ, arch


@st.composite
def sections(draw):
    D, count = draw(st.integers(5, 14)) * 100, st.integers(2, 6)
    row = {
        "name": "C",
        "kind": draw(st.sampled_from(["RC", "PC", "PCaPC"])),
        "D": D,
        "b": draw(st.integers(5, 12)) * 100,
    }
    row |= {
        "Fc": draw(st.integers(30, 90)),
        "h0": D * draw(st.floats(0.6, 8)),
        "bar_grade": draw(st.integers(295, 700)),
    }
    row |= {"bars": f"{draw(count)}-D29:70; {draw(count)}-D29:{D - 70}", "hoops": f"{draw(count)}-D13@100"}
    if draw(st.booleans()):
        row |= {"shape": "circle", "b": None, "bars": f"{draw(st.integers(6, 14))}-D25", "dt": 70}
    if row["kind"] != "RC":
        depths = [round(D * draw(st.floats(0.15, 0.85))) for _ in range(2)]
        row |= {
            "tendons": draw(st.sampled_from(["4C-SBPR1080/1230-φ32", "2C-7-SWPR7BL-12.7"])),
            "tendon_depths": depths,
        }
    return pmn.section(**row)


@given(sections(), st.sampled_from(["multilayer", "simplified"]))
def test_a_curve_closes_and_its_tension_limit_counts_the_tendons(section, method):
    curve = Strength(section, method).curve
    steel = section.continuous_bars + section.tendons
    assert curve.N_min == pytest.approx(-sum(s.area * s.fy for s in steel))
    assert curve.negative.N[[0, -1]] == pytest.approx(curve.positive.N[[0, -1]])
    assert curve.positive.value[[0, -1]] + curve.negative.value[[0, -1]] == pytest.approx(0, abs=1e-7 * curve.peak)
    assert (np.diff(curve.positive.N) > 0).all()


@given(sections(), st.floats(0.001, 0.999))
def test_the_polyline_is_the_solved_curve(section, share):
    model, curve = StrainCompatibility(section), Strength(section).exact
    N = curve.N_min + share * (model.resultant(1.0, 0.0, np.array(section.D))[0] - curve.N_min)
    xn = brentq(lambda x: model.resultant(1.0, 0.0, np.array(x))[0] - N, 0, section.D)
    assert curve.positive(N) == pytest.approx(model.resultant(1.0, 0.0, np.array(xn))[1], abs=5e-5 * curve.peak)


@given(sections(), st.sampled_from([4, 6, 8, 16, 40]))
def test_fitted_points_are_convex_and_inside(section, points):
    strength = Strength(section, points=points)
    for sign in (1, -1):
        polygon, exact = strength.hinge.branch(sign), strength.exact.branch(sign)
        assert len(polygon.N) == points // 2 + 1
        assert polygon.value == pytest.approx(
            [point.M for point in strength.vertices[sign]], abs=1e-7 * strength.exact.peak
        )
        assert polygon.value[[0, -1]] == pytest.approx(exact.value[[0, -1]], abs=1e-7 * strength.exact.peak)
        assert (np.diff(polygon.slopes) < 1e-6).all()
        assert (polygon(exact.N) <= exact.value + 1e-9 * strength.exact.peak).all()


@pytest.mark.slow
@given(sections(), st.sampled_from([1e-3, 1e3]))
def test_no_tolerance_depends_on_the_size_of_the_numbers(section, k):
    def scaled(group):
        return tuple(replace(s, x=k * s.x, y=s.y and k * s.y, area=k * k * s.area) for s in group)

    hoops = replace(section.hoops, area=k * k * section.hoops.area, pitch=k * section.hoops.pitch)
    large = replace(section, b=k * section.b, D=k * section.D, h0=k * section.h0, hoops=hoops)
    large = replace(large, bars=scaled(section.bars), tendons=scaled(section.tendons))
    one, other = Strength(section, points=8), Strength(large, points=8)
    N = np.linspace(one.exact.N_min, one.exact.N_max, 9)
    assert other.exact.positive(k * k * N) / k**3 == pytest.approx(one.exact.positive(N), abs=1e-7 * one.exact.peak)
    assert other.Qsu(k * k * N) / k**2 == pytest.approx(one.Qsu(N), abs=1e-7 * one.Qsu(N).max())
    assert other.deviation(1, other.vertices[1])[0] == pytest.approx(one.deviation(1, one.vertices[1])[0], abs=1e-5)


@pytest.mark.slow
@given(sections(), st.sampled_from(["lower", "wakabayashi-minami", "aij-pc"]))
def test_the_table_rises_in_n_with_at_most_eight_rows_a_sign(section, shear):
    for _, rows in pmn.curves(section, shear=shear, axis="X").groupby("sign"):
        assert len(rows) <= 8
        assert rows["point"].iloc[[0, -1]].tolist() == ["N_min", "N_max"]
        assert rows["N_kN"].is_monotonic_increasing
        assert rows["M_kNm"].abs().to_numpy() == pytest.approx(
            np.minimum(rows["Mu_kNm"].abs(), rows["Qsu_kN"] * section.h0 / 2e3)
        )
        cuts = rows[rows["point"].isin(["Q_in", "Q_out"])]
        assert cuts["Mu_kNm"].abs().to_numpy() == pytest.approx(cuts["Qsu_kN"] * section.h0 / 2e3, rel=1e-6)


@given(
    st.floats(0.01, 0.4),
    st.floats(0, 0.6),
    st.floats(0.5, 0.95),
    st.floats(0.2, 8),
    st.floats(0.3, 1),
    st.floats(0.05, 0.95),
)
def test_the_n_q_curve_is_its_definition(mu_t, mu_w, D1, eta, b1, share):
    nq, n = NQ(mu_t, mu_w, D1, eta, b1), -2 * mu_t + share * (b1 + 4 * mu_t)
    rq = np.linspace(0, nq.omega * D1, 4001)
    w = b1 - 2 * rq / D1
    rn = np.clip(n - w / 2, -2 * mu_t + (eta / D1 + 1) * rq, 2 * mu_t - (eta / D1 - 1) * rq)
    fits = (n - rn >= 0) & (n - rn <= w)
    best = (rq[fits] + arch((n - rn)[fits], w[fits], eta)).max()
    assert nq.curve(n) == pytest.approx(best, abs=1e-3 * nq.curve.value.max())


def test_a_round_section_against_strips():
    section = pmn.section(**RC1 | {"shape": "circle", "b": None, "bars": "12-D25", "dt": 70})
    x = np.linspace(-350, 350, 70001)
    width, xn = 2 * np.sqrt(350**2 - x**2), 300
    concrete = 0.83 / 0.84 * 30 * width * (x > 350 - 0.84 * xn) * 0.01
    places = 280 * np.cos(np.arange(12) * np.pi / 6)
    bars = 506.7 * np.clip(205000 * 0.003 * (places - 350 + xn) / xn, -345, 345)
    found = pmn.capacity(section, (concrete.sum() + bars.sum()) / 1e3, axis="X")["Mu_pos_kNm"][0]
    assert found == pytest.approx((concrete @ x + bars @ places) / 1e6, rel=1e-4)


def test_the_y_axis_is_the_section_typed_the_other_way():
    row = PC1 | {"bars": "14-D25", "dt": 70, "bars_per_face": "5x4", "tendon_offsets": "150 500", "h0": 3000}
    other = row | {
        "b": 1200,
        "D": 800,
        "bars_per_face": "4x5",
        "tendon_offsets": row["tendon_depths"],
        "tendon_depths": "150 500",
    }
    turned = pmn.capacity([row | {"hoops_y": "6-D13@100"}], [0, 9000], axis="Y").iloc[:, 2:7]
    assert turned.to_numpy() == pytest.approx(
        pmn.capacity([other | {"hoops": "6-D13@100"}], [0, 9000], axis="X").iloc[:, 2:7].to_numpy()
    )
    assert turned["Mu_pos_kNm"][0] < -turned["Mu_neg_kNm"][0]


def test_the_approximate_curve_says_how_far_it_exceeds_the_exact_one():
    table = pmn.curves([RC1], method="approximate")
    assert table["excess_pct"][0] == pytest.approx(100 * (891.6 - 848) / 1661.3, abs=0.2)  # at N_c
    assert any("exceeds the exact" in line for line in table.attrs["notes"])
    assert any("0.1 D and 0.9 D" in line for line in pmn.curves([PC1], method="modified").attrs["notes"])


def test_a_cft_box_by_hand():
    section = pmn.section(name="C", kind="CFT", Fc=36, steel="□-400x400x16", steel_grade=325)
    points = pmn.curves(section, axis="X").query("sign == '+'").set_index("point")
    steel, Zp = 400**2 - 368**2, (400**3 - 368**3) / 4
    assert points.loc["N_min", "N_kN"] == pytest.approx(-steel * 0.325)
    assert points.loc["N_max", "N_kN"] == pytest.approx(steel * 0.325 + 368**2 * 0.036)
    assert points.loc["N_peak", ["N_kN", "Mu_kNm"]].tolist() == pytest.approx(
        [368**2 * 0.018, (325 * Zp + 36 * 368**3 / 8) / 1e6]
    )


@pytest.mark.parametrize("steel", ["H-400x200x8x13", "□-400x300x16", "○-406.4x12.7"])
@pytest.mark.parametrize("filled", ["yes", "no"])
@pytest.mark.parametrize("outline", [{}, {"shape": "circle", "b": None}])
def test_an_src_cap_spans_the_curve_and_stays_under_bending(steel, filled, outline):
    row = RC1 | {"kind": "SRC", "steel": steel, "filled": filled, "bars": "8-D25", "dt": 70, "h0": 2800} | outline
    for axis in "XY":
        strength = Strength(pmn.section(**row).about(axis))
        N = np.linspace(strength.curve.N_min, strength.curve.N_max, 41)
        assert strength.Qsu(N[[0, -1]]) == pytest.approx(0, abs=1)
        assert (strength.Qsu(N) <= strength.at(N).Qmu + 0.01 * strength.at(N).Qmu.max()).all()
        assert (np.diff(strength.Qsu(N), 2) < 1).all()


def test_a_composite_column_is_in_shear_only_where_hoops_or_webs_yield():
    def mode(**row):
        return pmn.capacity([{"name": "C", "Fc": 36} | row], 2400, axis="X")["mode"][0]

    box, src = {"kind": "CFT", "steel": "□-400x400x16"}, RC1 | {"kind": "SRC", "steel": "H-400x200x16x13", "h0": 4000}
    assert [mode(**box, h0=h0) for h0 in (400, 3000)] == ["shear", "flexure"]
    assert [mode(**src | {"hoops": hoops}) for hoops in ("D10@200", "4-D16@75")] == ["shear", "flexure"]


def test_half_the_ring_halves_a_short_pipes_steel_shear():
    row = {"name": "C", "kind": "CFT", "Fc": 36, "steel": "○-406.4x12.7", "steel_grade": 325, "h0": 50}
    full, half = (pmn.capacity([row | {"pipe_shear": way}], 2052, axis="X")["Qsu_kN"][0] for way in ("full", "half"))
    assert full - half == pytest.approx(np.pi * 393.7 * 12.7 * 0.325 / np.sqrt(3) / 2, rel=0.02)
