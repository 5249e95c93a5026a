"""Each limit that decides a verdict, met and just missed by a whole building. The numbers are typed, never imported."""

import pytest
import wall_buildings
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


@pytest.mark.parametrize(
    ("key", "on", "past", "name"),
    [
        ("seismic.Z", 0.7, 0.699, "Z_below_law"),
        ("verdict.Ds", 0.3, 0.299, "Ds_below_law"),
        ("verdict.drift_limit", 0.00834, 0.0084, "drift_limit_above_law"),  # 1/120, as it is typed
        ("analysis.max_drift", 0.01, 0.0099, "push_too_short"),
    ],
)
def test_a_setting_past_its_limit_leaves_the_verdict_open(push, key, on, past, name):
    keys = portal(height=9000, weight=140, cracking=True, qu_drift=0.009) | {"seismic": {"Z": 0.7, "soil": 2}}
    results = [push([COLUMN], [WEAK_BEAM | {"D": 400}], keys, changes={key: value}) for value in (on, past)]
    assert [result.verdict for result in results] == ["OK", "OPEN"]
    assert name in " ".join(results[1].summary["warnings"])


@pytest.mark.parametrize(
    ("key", "on", "past", "words"),
    [
        ("verdict.Ds", 0.3, 0.299, "lower than the computed 0.3."),
        ("seismic.period", 0.733, 0.735, "seismic shear by 1 %"),  # Rt = 0.9902 and 0.9899
        ("verdict.drift_limit", 0.005, 0.00501, "1/200"),
    ],
)
def test_a_setting_that_eases_the_verdict_warns(push, key, on, past, words):
    results = [push([COLUMN], [WEAK_BEAM], portal(), changes={key: value}) for value in (on, past)]
    assert [words in " ".join(result.summary["warnings"]) for result in results] == [False, True]


def test_plane_frames_are_open_where_their_twist_would_pass_the_drift_limit(push):
    """Two like frames 6 m apart and a mass 1.5 m off centre: the nearer frame drifts 1.5 times the mean."""
    keys = portal(frame={"count": 2, "position": [0, 6000]}) | {"mass_centre": [3500, 4500]}
    drift = 1.5 * push([COLUMN], [WEAK_BEAM], keys).storeys["first_stage_drift"][0]
    on, past = (push([COLUMN], [WEAK_BEAM], keys, changes={"verdict.drift_limit": k * drift}) for k in (1.001, 0.999))
    assert ["drift_with_twist" in result.summary["open"] for result in (on, past)] == [False, True]
    assert f"about 1/{1 / drift:.0f} " in " ".join(past.summary["warnings"])


@pytest.mark.parametrize(("mu", "slips"), [(0.5, False), (0.499, True)])
def test_a_precast_joint_holds_half_its_prestress(push, mu, slips):
    girder = WEAK_BEAM | {"kind": "PCaPC", "tendons": "2C-SBPR930/1080-φ17", "tendon_depths": "200 600"}
    at_rest = member(push([COLUMN], [girder], portal(frame={"beam_loads": 1})), "G1-1")
    Qju = at_rest["Q_kN"] / at_rest["friction_ratio"]
    assert Qju == approx(0.5 * 0.85 * 0.8 * 930 * 2 * 227.0 / 1000, rel=1e-3)
    keys = portal(frame={"beam_loads": 1 + (0.999 * Qju - at_rest["Q_kN"]) / 3.5}) | {"verdict": {"friction": mu}}
    assert ("joint_friction" in unmet(push([COLUMN], [girder], keys))) == slips


@pytest.mark.parametrize(("margin", "rank"), [(1.001, "WA"), (0.999, "WD")])
def test_a_wall_needs_125_times_its_shear(tmp_path, margin, rank):
    def wall(**verdict):
        layout = wall_buildings.frames(2, load=100) + wall_buildings.walls("1~2")
        return wall_buildings.push(tmp_path, layout, 2, weight=400, verdict=verdict, steps=10).wall_checks.iloc[0]

    usual = wall()
    assert usual["shear_margin"] == approx(usual["Qsu_kN"] / (1.25 * usual["Q_kN"]))
    assert wall(wall_margin=1.25 * usual["shear_margin"] / margin)["rank"] == rank


def test_the_first_stage_is_at_c0_02(push):
    """A cantilever drifts Q·h²/(3·E·I)."""
    result = push([COLUMN | {"Ec": 24_000}], [WEAK_BEAM], regular(1, 0, weight=500, steps=5))
    assert result.storeys["first_stage_drift"][0] == approx(0.2 * 500e3 * 3500**2 / (3 * 24_000 * 700**4 / 12))


def test_what_a_rank_is_read_from(push):
    result = push([COLUMN], [WEAK_BEAM], portal())
    column, girder = member(result, "C1-1"), member(result, "G1-1")
    assert column["tau_over_Fc"] == approx(1000 * column["Q_kN"] / (700 * 7 / 8 * 630 * 30))
    assert girder["tau_over_Fc"] == approx(100e3 / (500 * 7 / 8 * 0.9 * 800 * 36), rel=1e-3)
    assert column["sigma0_over_Fc"] == approx(650e3 / (700 * 700 * 30), rel=1e-3)
    assert (column["h0_over_D"], column["pt_pct"]) == approx((3100 / 700, 100 * 4 * 506.7 / 700**2))


@pytest.mark.parametrize(("ratio", "missed"), [(1.002, False), (1.004, True)])
def test_a_span_may_pass_its_strength_by_the_accuracy_of_the_hinges(push, ratio, missed):
    """That is 0.3 %. The beam is pinned, so its moment is w·l²/8."""
    frame = {"pins": ["G1-1 left", "G1-1 right"], "beam_loads": ratio * 8 * 300 / 7**2}
    assert ("span_moment" in unmet(push([COLUMN], [WEAK_BEAM], portal(frame=frame)))) == missed
