"""Wing, spandrel and hanging walls, against hand values."""

import pytest
from pytest import approx
from wall_buildings import COLUMN, P, frames, push, walls

import pushover_mn as pmn

STRONG = {"Mu_top": 9000, "Mu_bottom": 9000, "Qsu": 9000}


def column(result):
    return result.members.query("member == 'C1:X1/Y1'").iloc[0]


@pytest.mark.slow
def test_a_spandrel_and_a_hanging_wall_make_a_short_column(tmp_path):
    layout, ribbon = frames(1, load=600), {"openings": "5400x1000@300:1200"}
    weak = {"hoops": "3-D13@100"}
    bare, short = (
        push(tmp_path, layout + more, wall=ribbon, column=weak, beam=STRONG, weight=2400) for more in ([], walls(1))
    )
    assert (column(bare)["h0_over_D"], column(short)["h0_over_D"]) == approx((3150 / 600, 1000 / 600))
    assert (column(bare)["own_rank"], column(short)["own_rank"], column(short)["reason"]) == ("FA", "FD", "shear")
    cap = pmn.capacity([COLUMN | weak | {"h0": 1000}], column(short)["N_kN"], axis="X")["Qsu_kN"][0]
    assert column(short)["Qsu_cap_kN"] == approx(cap, rel=1e-6)
    assert short.storeys["first_stage_drift"][0] < bare.storeys["first_stage_drift"][0] / 4


@pytest.mark.slow
def test_a_spandrel_that_is_slit_at_the_columns_only_stiffens_its_beam(tmp_path):
    layout, slit = frames(2, load=300), {"openings": "5400x1800@300:1350", "slits": "left right"}
    bare, walled = (push(tmp_path, layout + more, 2, slit, weight=1200, max_drift=0.05) for more in ([], walls(2)))
    assert walled.members["h0_over_D"].dropna().tolist() == approx(bare.members["h0_over_D"].dropna().tolist())
    peaks = [each.summary["cases"][0]["peak_base_shear_kN"] for each in (bare, walled)]
    assert peaks[1] == approx(peaks[0], rel=0.003)
    assert walled.storeys["first_stage_drift"][1] < 0.8 * bare.storeys["first_stage_drift"][1]


@pytest.mark.slow
def test_a_wing_wall_in_tension_adds_its_bars_to_mu(tmp_path):
    """A door from floor to beam leaves 900 of wall on each column. The left column's wing is pulled at its head."""
    door = {"openings": "3600x3150@1200:0"}
    result = push(tmp_path, frames(1, load=600) + walls(1), wall=door, beam=STRONG, weight=2400, shear="none")
    forces = result.forces.query("member == 'C1:X1/Y1'").tail(2).set_index("end")
    N, bars = forces["N_kN"]["top"], P * 180 * 900 * 295 / 1e3
    bare = pmn.capacity([COLUMN], N + bars, axis="X")["Mu_pos_kNm"][0]
    assert -forces["Mx_kNm"]["top"] == approx(bare + bars * (0.3 + 0.45), rel=0.02)
    assert forces["Mx_kNm"]["bottom"] > 1.5 * bare  # there the wing is crushed, far from the column's bars
    assert column(result)["h0_over_D"] == approx(3150 / 1500)
    assert column(result)["sigma0_over_Fc"] == approx(1e3 * column(result)["N_kN"] / (600**2 + 180 * 900) / 24)


@pytest.mark.slow
def test_a_hanging_wall_raises_the_beams_strength_and_its_shear(tmp_path):
    heavy, layout = {"bars": "20-D32", "b": 900, "D": 900, "hoops": "6-D16@75"}, frames(1, load=300)
    hanging = {"openings": "5100x2150@450:0"}
    result = push(tmp_path, layout + walls(1), wall=hanging, column=heavy, weight=1200, shear="none", max_drift=0.04)
    moments = result.forces.query("member == 'G1:X1/Y1~X2/Y1'")["M_kNm"].tail(2).tolist()
    T, bars, bare = 4 * 387.1 * 345, P * 180 * 1000 * 295, 0.9 * 4 * 387.1 * 345 * 640 / 1e6
    assert moments[0] == approx(bare + bars * 1.15 / 1e3, rel=0.05)  # the wall's bars act 1200 under the top
    # In hogging the wall's edge takes the compression, so the top bars' lever grows from about 0.6 m to 1.5 m.
    assert bare + 0.8 * T / 1e3 < -moments[1] < (T + bars) * 1.64 / 1e3 + T * 1.06 / 1e3


@pytest.mark.slow
def test_a_long_pier_between_openings_leaves_the_verdict_open(tmp_path):
    def summary(openings):
        return push(tmp_path, frames(1, load=300) + walls(1), wall={"openings": openings}, weight=1200).summary

    assert "wall_pier" in summary("1450x3150@300:0; 1450x3150@4250:0")["open"]
    assert "wall_pier" in summary("1450x1000@300:0; 1450x3150@300:0; 1450x3150@4250:0; 1450x900@4250:0")["open"]
    narrow = summary("2400x3150@300:0; 2400x3150@3300:0")
    assert not narrow["open"] and any("has a pier" in line for line in narrow["warnings"])
