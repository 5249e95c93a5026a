"""Values of Japanese practice that other programs' tests print, and values derived from the formulas by hand."""

import numpy as np
import pytest
from pytest import approx

import pushover_mn as pmn
from frames import PC1
from pushover_mn.model.definition import seismic
from pushover_mn.route3b import irregularity
from pushover_mn.route3b.ranking import ranks
from pushover_mn.route3b.verdict import required_capacity
from pushover_mn.sections.materials import concrete_modulus
from pushover_mn.strength.flexure.commentary import ColumnFormula
from pushover_mn.strength.shear import code_formulas as code


def test_seismic_force():
    assert seismic.design_period(10_000, 0.5) == approx(0.25)
    assert seismic.Ai([1, 1, 1, 1], 1.0)[::-1] == approx([1.875, 1.457, 1.202, 1.000], abs=5e-4)
    assert seismic.Ai([1, 1, 1], 0.24) == approx([1.000, 1.156, 1.390], abs=5e-4)
    assert [seismic.Rt(T, 0.6) for T in (0.5, 0.9, 2.0)] == approx([1, 0.95, 0.48])
    assert seismic.shear_coefficient(1, 0.9, 1.2, 0.2) == approx(0.216)
    assert required_capacity(0.3, 1.5, 1000) == approx(450)


def test_irregularity():
    assert irregularity.stiffness_ratios([200, 300, 400, 500]) == approx([0.571, 0.857, 1.143, 1.429], abs=5e-4)
    assert irregularity.Fs([0.7, 0.5, 0.3]) == approx([1, 1.167, 1.5], abs=5e-4)
    assert irregularity.Fe([0.1, 0.20, 0.225, 0.40]) == approx([1, 1.167, 1.25, 1.5], abs=5e-4)
    along_x = irregularity.Springs(np.array([2.0, 2, 1, 1]), np.array([0.0, 0, 6000, 6000]))
    along_y = irregularity.Springs(np.array([1.0, 1, 2, 2]), np.array([0.0, 6000, 0, 6000]))
    KR = irregularity.torsional_stiffness(along_x, along_y)
    assert (irregularity.centre_of_rigidity(along_x), KR) == approx((2000, 1.02e8))
    assert irregularity.eccentricity_ratio(along_x, 3000, KR) == approx(0.2425, abs=5e-5)


def test_arakawa():
    terms = {"k": 0.068, "b": 300, "d": 1000, "pt": 1, "Fc": 24, "M_Qd": 0.5, "pw": 0.002, "fwy": 295}
    assert code.arakawa(**terms, sigma0=np.array([0, 0.4, 10])) == approx([840_761, 851_261, 1_092_761], abs=1)
    for b, d, sigma0, expected in ((250, 290.5, 0, 164_779.006), (400, 540.5, 2, 422_333.712)):
        pt, pw = 100 * 859.5 / (b * d), 142.66 / (100 * b)
        found = code.arakawa(k=0.068, b=b, d=d, pt=pt, Fc=24, M_Qd=2, pw=pw, fwy=345, sigma0=sigma0)
        assert found == approx(expected, rel=1e-6)


def test_arakawa_from_a_schedule():
    row = {"name": "C", "kind": "RC", "b": 400, "D": 600, "Fc": 24, "h0": 2162, "bars": "3-D19:59.5; 3-D19:540.5"}
    row |= {"hoops": "2-D10@100", "hoop_grade": "SD345"}
    mean, least = (pmn.capacity([row], 480, shear=name)["Qsu_kN"][0] for name in ("arakawa-mean", "arakawa-min"))
    assert mean == approx(422.333712, rel=1e-6)
    assert mean - least == approx(0.015 * 0.39755**0.23 * 42 / 2.12 * 400 * 7 / 8 * 0.5405, rel=1e-4)


def test_aij_pc_by_hand():
    # d = 875 to the tension tendons; M/Qd = 2.057; α = 1.3084; fs = 1.49; σg = (5000 + 4068.6)/960; pw = 0.006335.
    expected = (1.3084 * (1.49 + 0.94465) + 0.5 * 295 * 0.004335) * 800 * 7 / 8 * 0.875
    assert pmn.capacity([PC1 | {"h0": 3600}], 5000, shear="aij-pc")["Qsu_kN"][0] == approx(expected, rel=1e-4)


def test_stiffness():
    found = [code.sugano(n=10, pt=0.01, a_D=a_D, eta0=0, d_D=0.9) for a_D in (1, 1.5, 2, 5)]
    assert found == approx([0.061074, 0.125469, 0.23733, 0.34182])
    assert [concrete_modulus(Fc) for Fc in (24, 36, 42, 50, 60)] == approx([22669, 25949, 28518, 31525, 33500], abs=1)


def test_ranks():
    columns = [(2.5, 0.35, 0.8, 0.1), (2.49, 0.35, 0.8, 0.1), (2, 0.451, 1, 0.125), (1.5, 0.56, 2, 0.15)]
    assert [ranks.column_rank(*column)[0] for column in columns] == ["FA", "FB", "FC", "FD"]
    assert [ranks.beam_rank(tau)[0] for tau in (0.15, 0.2, 0.9)] == ["FA", "FB", "FC"]
    shares = [(50, 30, 20), (50, 29, 21), (0, 50, 50)]
    assert [ranks.group_rank(["FA", "FB", "FC"], share) for share in shares] == ["A", "B", "C"]
    assert ranks.group_rank(["FA", "FD"], [99, 1]) == "D"


@pytest.mark.parametrize(
    ("axial", "steel", "expected"),
    [(0.3, 0.4, "FA FB"), (0.3, 0.39, "FB FC"), (0.4, 0.4, "FB FC"), (0.4, 0.39, "FC FD"), (0.41, 0.9, "FD FD")],
)
def test_src_ranks(axial, steel, expected):
    assert [ranks.composite_rank(axial, steel, shear)[0] for shear in (False, True)] == expected.split()


def test_moments():
    assert code.rc_beam_moment(1935, 345, 530) == approx(318.43e6, rel=2e-5)
    forces = np.array([-1335.15, -500, 0, 1152, 2304, 4000, 7095.15]) * 1e3
    formula = ColumnFormula(b=400, D=600, Fc=24, fy=345, at=1935, ag=3870, g1=460 / 600, multilayer=False)
    one = [formula.Mu(N) / 1e6 for N in forces]
    many = [formula._replace(multilayer=True).Mu(N) / 1e6 for N in forces]
    assert one == approx([0, 200.44, 320.44, 596.92, 735.16, 474.92, 0], abs=0.006)
    assert many == approx([0, 192.08, 307.08, 583.56, 712.56, 460.32, 0], abs=0.006)
    assert np.isnan(formula.Mu(8e6))
