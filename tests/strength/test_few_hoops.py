"""With few hoops, a slender column's n-q curve is a bending strength, and is no part of its default cap."""

import pytest
from pytest import approx

import pushover_mn as pmn
from frames import RC1, beam, regular

FEW_HOOPS = RC1 | {"hoops": "2-D10@100", "Fc": 24}  # pw = 0.2 %, the law's least


def Qsu(row, N, shear="lower"):
    return pmn.capacity([row], N, shear=shear)["Qsu_kN"][0]


@pytest.mark.parametrize(("h0", "formula"), [(3500, "wakabayashi-minami"), (3501, "arakawa-mean")])
def test_a_column_is_slender_beyond_5_times_its_depth(h0, formula):
    row = FEW_HOOPS | {"h0": h0}
    assert Qsu(row, -400, "wakabayashi-minami") < 0.9 * Qsu(row, -400, "arakawa-mean")
    assert Qsu(row, -400) == approx(Qsu(row, -400, formula))


@pytest.mark.parametrize(("area", "formula"), [(839, "arakawa-mean"), (841, "wakabayashi-minami")])
def test_hoops_are_few_below_015_fc(area, formula):
    row = FEW_HOOPS | {"h0": 4200, "hoops": f"{area}mm2@100", "hoop_grade": 300}  # 840 × 300/(700 × 100 × 24) = 0.15
    assert pmn.curves([row])["Qsu_by"].iloc[-1] == formula  # at N_max


@pytest.mark.parametrize("bars", ["4-D25:70; 4-D25:630", "4-D25:70; 2-D25:257; 2-D25:443; 4-D25:630"])
@pytest.mark.parametrize("height", [4200, 4500])
def test_a_slender_column_that_yields_with_a_code_margin_is_fa(push, bars, height):
    column, girder = FEW_HOOPS | {"bars": bars}, beam(top=5000, bottom=5000, Qsu=5000)
    keys = regular(1, height=height, weight=1000, engine="native", cracking=False)
    result = push([column], [girder], keys)
    assert result.summary["cases"][0]["qu_reason"] == "mechanism"
    assert result.storeys["Ds"].tolist() == [0.3]
    keys["analysis"]["shear"] = "wakabayashi-minami"
    assert push([column], [girder], keys).storeys["Ds"].tolist() == [0.45]
