"""The warning where laboratory tests show Mu to be high."""

import pytest

import pushover_mn as pmn
from frames import PC1, RC1, beam, regular

STRONG = RC1 | {"Fc": 80, "h0": 2800}  # 0.3·A·Fc = 11,760 kN


def warned(lines):
    return [line for line in lines if "Mu may be too high" in line]


@pytest.mark.parametrize(
    ("row", "N", "told"),
    [
        (STRONG, 11_759, False), (STRONG, 11_761, True),
        (STRONG | {"Fc": 60}, 15_000, False), (STRONG | {"Fc": 61}, 15_000, True),
        (PC1 | {"Fc": 80}, 18_960, False), (PC1 | {"Fc": 80}, 18_980, True),  # 23,040 less Pe = 4069
    ],
)  # fmt: skip
def test_it_needs_both_strong_concrete_and_a_high_axial_force(row, N, told):
    forces = [{"column": row["name"], "N_kN": N, "Mx_kNm": 1}]
    for table in (pmn.capacity([row], [0, N]), pmn.check([row], forces), pmn.curves([row | {"N_to": N}], points=8)):
        assert len(warned(table.attrs["notes"])) == told


@pytest.mark.parametrize(("weight", "told"), [(20_000, 0), (25_000, 1)])
def test_a_run_warns_by_the_forces_that_it_reaches(push, weight, told):
    result = push([STRONG], [beam()], regular(1, weight=weight, engine="native", directions=["+X", "-X"]))
    assert len(warned(result.summary["warnings"])) == told
