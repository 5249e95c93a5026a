"""``check`` never passes a force that it has not checked."""

import math

import pytest

import pushover_mn as pmn
from conftest import table_of
from frames import write_csv

COLUMN = {"name": "C", "kind": "RC", "b": 700, "D": 700, "Fc": 30, "bars": "20-D29", "dt": 65, "bar_grade": "SD390"}
COLUMN |= {"hoops": "2-D10@150", "h0": 2000}


def checked(shear="lower", **forces):
    return pmn.check([COLUMN], [{"column": "C", "N_kN": 1000} | forces], shear=shear)


def arakawa(M_Q):
    """By hand, in kN: six bars on the tension face, and d = 635."""
    pt, pw = 100 * 6 * 642.4 / (700 * 635), 2 * 71.33 / (700 * 150)
    stress = 0.068 * pt**0.23 * 48 / (M_Q / 635 + 0.12) + 0.85 * math.sqrt(pw * 295) + 0.1 * 1e6 / 700**2
    return stress * 700 * 7 / 8 * 635 / 1e3


@pytest.mark.parametrize("options", [[], ["--shear", "arakawa-mean"]])
def test_the_code_formula_takes_the_forces_own_shear_span(cli, tmp_path, options):
    forces = write_csv(tmp_path / "f.csv", [{"column": "C", "N_kN": 1000, "Mx_kNm": 1500, "Qx_kN": 800}])
    result = cli("check", write_csv(tmp_path / "c.csv", [COLUMN]), forces, *options)
    assert (result.exit_code, arakawa(1875)) == (1, pytest.approx(688, abs=0.5))
    assert table_of(result)["shear_ratio"][0] == pytest.approx(800 / arakawa(1875))


@pytest.mark.parametrize(("M", "Q", "M_Q"), [(0, 800, 1000), (400, -800, 1000), (-1200, 800, 1500), (1500, 1, 3 * 635)])
@pytest.mark.parametrize("axis", "xy")
def test_the_shear_span_is_at_least_half_the_height_along_either_axis(axis, M, Q, M_Q):
    found = checked(**{f"M{axis}_kNm": M, f"Q{axis}_kN": Q})
    assert found["shear_ratio"][0] == pytest.approx(abs(Q) / arakawa(M_Q))


@pytest.mark.parametrize(
    "header",
    [
        *("M_kNm", "Myy", "Mb (kN·m)", "曲げモーメント", "Q", "Mz (kNm)", "Qy(ton)", "My(kgf・m)", "Mux", "Muy", "QDx"),
        *(
            "Quy",
            "Fy",
            "剪断Y",
            "MLx",
            "Mtop",
            "Vmax",
            "M33",
            "V2",
            "Shear Y",
            "Bending-z",
            "BMy",
            "柱頭 (kN)",
            "Ｑｕｙ",
        ),
    ],
)
def test_a_force_under_an_unknown_header_never_passes(header):
    with pytest.raises(pmn.InputError, match=r"would go unchecked|its unit is given as"):
        checked(Mx_kNm=1, Qx_kN=1, **{header: 9000})


@pytest.mark.parametrize("known", [{}, {"Mx_kNm": 1}, {"Qx_kN": 1}])
def test_unknown_numbers_are_refused_where_they_may_be_the_missing_forces(known):
    with pytest.raises(pmn.InputError, match="under 'Sz' would go unchecked"):
        checked(**known, Sz=9000)


def test_labels_may_stay_and_a_result_can_be_checked_again():
    first = checked(Mx_kNm=500, member=7, storey=2, 階=2, mode="a", material="b", FL=3, Fc="Fc30")
    assert pmn.check([COLUMN], first)["bending_ratio"].tolist() == first["bending_ratio"].tolist()


@pytest.mark.parametrize("left_out", ["Mx_kNm", "My_kNm", "Qx_kN", "Qy_kN"])
@pytest.mark.parametrize("blank", [True, False])
def test_one_axis_cannot_lack_what_the_other_has(left_out, blank):
    forces = {"Mx_kNm": 100, "My_kNm": 1500, "Qx_kN": 100, "Qy_kN": 1500}
    assert checked(**forces)["shear_ratio"][0] == pytest.approx(math.hypot(100, 1500) / arakawa(1000))
    forces[left_out] = None
    with pytest.raises(pmn.InputError, match=f"no {left_out}"):
        checked(**{name: value for name, value in forces.items() if value or blank})


def test_a_table_without_shears_says_that_shear_is_not_checked():
    table = checked(Mx_kNm=100, My_kNm=100)
    assert math.isnan(table["shear_ratio"][0])
    assert any("shear is NOT checked" in line for line in table.attrs["notes"])
    assert checked("none", Mx_kNm=100, My_kNm=100, Qx_kN=100)["ok"][0]
