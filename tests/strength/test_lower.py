"""The default shear cap: the lesser of Wakabayashi-Minami and the code formula."""

import numpy as np
import pytest

import pushover_mn as pmn
from frames import PC1, RC1

RC = RC1 | {"bars": "20-D29", "dt": 65, "bar_grade": "SD390", "hoops": "2-D10@150", "h0": 2000}
PC = PC1 | {"h0": 3600}


@pytest.mark.parametrize(("row", "code"), [(RC, "arakawa-mean"), (PC, "aij-pc"), (PC | {"kind": "PCaPC"}, "aij-pc")])
def test_the_default_is_the_lesser_formula_from_tension_to_crushing(row, code):
    ends = pmn.curves([row])["N_kN"]
    N = np.linspace(ends.min(), ends.max(), 301)[1:-1]
    plastic, coded = (pmn.capacity([row], N, axis="X", shear=name)["Qsu_kN"] for name in ("wakabayashi-minami", code))
    found = pmn.capacity([row], N, axis="X")
    assert found["Qsu_kN"].to_numpy() == pytest.approx(np.minimum(plastic, coded))
    assert found["Qsu_by"].tolist() == np.where(coded < plastic, code, "wakabayashi-minami").tolist()
    assert set(found["Qsu_by"]) == {code, "wakabayashi-minami"}


def test_tension_takes_the_code_formula_to_zero_and_no_further():
    row = RC | {"bars": "40-D41", "Fc": 18, "hoops": None, "hoop_grade": None, "h0": 6000}
    N = np.linspace(pmn.curves([row])["N_kN"].min(), 0, 50)
    Qsu = pmn.capacity([row], N, axis="X")["Qsu_kN"]
    assert Qsu.min() == 0 and Qsu.iloc[10] < 1e-9 and Qsu.is_monotonic_increasing
    table = pmn.check([row], [{"column": "RC-1", "N_kN": N[10], "Mx_kNm": 1, "Qx_kN": 1}])
    assert table["status"][0] == "shear"


@pytest.mark.parametrize(
    ("row", "told"),
    [
        (RC1 | {"bars": "4-D25:350", "h0": 2000}, True),
        (RC | {"kind": "SRC", "steel": "H-400x200x8x13"}, False),
        ({"name": "C", "kind": "CFT", "Fc": 36, "steel": "□-500x300x16", "h0": 2000}, False),
    ],
)
def test_without_a_code_formula_the_plastic_cap_stands_alone(row, told):
    found, plastic = (pmn.capacity([row], [0, 2000], shear=name) for name in ("lower", "wakabayashi-minami"))
    assert found["Qsu_kN"].tolist() == plastic["Qsu_kN"].tolist()
    assert set(found["Qsu_by"]) == {"wakabayashi-minami"}
    assert any("code formula does not apply" in line for line in found.attrs["notes"]) == told


def test_no_formula_is_named_where_there_is_no_strength():
    assert pmn.capacity([RC], [-9000, 0], axis="X")["Qsu_by"].tolist() == ["", "arakawa-mean"]
    assert set(pmn.curves([RC], shear="none")["Qsu_by"]) == {""}
