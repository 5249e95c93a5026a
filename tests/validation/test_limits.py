"""Each limit that decides a verdict, met and just missed by a whole building. The numbers are typed, never imported."""

import pytest
from pytest import approx

from frames import RC1, beam, regular

COLUMN = RC1 | {"hoops": "4-D13@75"}
WEAK_BEAM = beam(top=400, bottom=300, Qsu=500)  # hinged at both ends of 7 m, it carries 100 kN


def portal(**more):
    return regular(1, **{"rigid_zones": False, "cracking": False} | more)


def member(result, name):
    return result.members.set_index("member").loc[f"F:{name}"]


def unmet(result):
    return result.summary["cases"][0]["unmet"]


@pytest.mark.parametrize(("reserve", "missed"), [(1.001, []), (0.999, ["strength"])])
def test_qu_must_reach_qun(push, reserve, missed):
    Qu = push([COLUMN], [WEAK_BEAM], portal()).storeys["Qu_kN"][0]
    keys = portal(frame={"node_loads": [[750, 750]]}, weight=Qu / 0.3 / reserve)  # Qun = 0.3·W
    result = push([COLUMN], [WEAK_BEAM], keys)
    assert result.storeys["Qu_kN"][0] / result.storeys["Qun_kN"][0] == approx(reserve, abs=1e-5)
    assert (unmet(result), result.ok) == (missed, not missed)
    assert result.summary["verdict"] == ("NG" if missed else "OK")


@pytest.mark.parametrize(("drift", "missed"), [(0.004999, False), (0.005001, True)])
def test_the_first_stage_drift_may_reach_1_in_200(push, drift, missed):
    per_kN = push([COLUMN], [WEAK_BEAM], portal(height=6000)).storeys["first_stage_drift"][0] / 1500
    result = push([COLUMN], [WEAK_BEAM], portal(height=6000, weight=drift / per_kN))
    assert result.storeys["first_stage_drift"][0] == approx(drift, rel=1e-5)
    assert ("first_stage_drift" in unmet(result)) == missed


@pytest.mark.parametrize(("share", "crushes"), [(0.549, False), (0.551, True)])
def test_a_column_that_yields_under_055_of_a_fc_crushes(push, share, crushes):
    keys = portal(weight=2 * share * 700 * 700 * 30 / 1000, height=6000, qu_drift=0.02)
    result = push([COLUMN], [beam(top=5, bottom=5)], keys)
    assert result.summary["cases"][0]["qu_reason"] == ("crushing" if crushes else "mechanism")
    assert result.storeys["worst_rank"][0] == ("FD" if crushes else "FC")


@pytest.mark.parametrize(("Qsu", "rank", "Ds"), [(110.1, "FA", 0.3), (109.9, "FD", 0.45)])
def test_a_beam_with_two_hinges_needs_11_times_its_shear(push, Qsu, rank, Ds):
    result = push([COLUMN], [WEAK_BEAM | {"Qsu": Qsu}], portal())
    assert (member(result, "G1-1")["rank"], result.storeys["Ds"][0]) == (rank, Ds)


@pytest.mark.parametrize(
    ("girder", "column_n", "beam_n"), [(WEAK_BEAM, 1.25, 1.1), (beam(top=5000, bottom=5000, Qsu=5000), 1.1, 1.2)]
)
def test_the_margin_is_less_with_hinges_at_both_ends(push, girder, column_n, beam_n):
    result = push([COLUMN], [girder], portal())
    column, girder = member(result, "C1-1"), member(result, "G1-1")
    assert (column["n"], girder["n"]) == (column_n, beam_n)
    assert column["Q_design_kN"] == approx(column_n * column["Q_kN"])
    assert girder["Q_design_kN"] == approx(beam_n * girder["Q_kN"])


def test_qu_is_read_at_1_in_100_and_ds_at_1_in_50(push):
    result = push([COLUMN], [beam(top=5000, bottom=5000, D=400)], portal(height=9000, cracking=True))
    assert result.summary["cases"][0]["qu_reason"] == "qu_drift"
    assert result.storeys["drift_at_qu"][0] == approx(0.01)
    assert result.curve["drift"].max() == approx(0.02, rel=1e-3)


@pytest.mark.parametrize(("soil", "Rt"), [(1, 0.64), (2, 0.911111), (3, 0.9875)])
def test_qud_of_each_soil(push, soil, Rt):
    """h = 50 m, so T = 1 s: 1.6 × 0.4, 1 − 0.2 × (1/0.6 − 1)² and 1 − 0.2 × (1/0.8 − 1)²."""
    keys = regular(5, height=10_000, weight=200, steps=5) | {"seismic": {"Z": 0.9, "soil": soil}}
    assert push([COLUMN], [WEAK_BEAM], keys).storeys["Qud_kN"][0] == approx(0.9 * Rt * 1000, rel=1e-6)


@pytest.mark.parametrize(("period", "Rt"), [(1.275, 0.752941), (1.285, 0.75)])
def test_a_given_period_leaves_three_quarters_of_rt(push, period, Rt):
    keys = portal() | {"seismic": {"Z": 1.0, "soil": 2, "period": period}}
    assert push([COLUMN], [WEAK_BEAM], keys).storeys["Qud_kN"][0] == approx(1500 * Rt, rel=1e-6)
