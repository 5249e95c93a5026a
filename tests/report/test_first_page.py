"""The first page: the verdict, the governing ratios, and what to change first."""

import re

import pytest

import pushover_mn as pmn
from building_files import BEAM, COLUMN, FRAME, place, write_building
from frames import RC1, beam, regular
from report_pages import page_of

NO_CHECKS = {"checks": []}


def first_page(result, folder):
    return page_of(result, folder / "out").by_id("verdict")


def ratios(page):
    return {row[0]: row[1:] for row in page.by_id("ratios").rows}


@pytest.mark.slow
def test_an_ok_says_what_it_covers_and_gives_each_ratio(tmp_path):
    result = pmn.run(write_building(tmp_path, analysis={"directions": ["+X", "-X"]}))
    page = first_page(result, tmp_path)
    assert page.all(of_class="banner")[0].attributes["class"] == "banner ok"
    assert result.summary["headline"] in page.text and "Y not pushed" in page.text
    assert page.by_id("shortfalls") is None
    shown, worst = ratios(page), result.checks.groupby("check")["ratio"].max()
    expected = {
        "Lateral capacity": 1 / result.storeys["Qu_over_Qun"].min(),
        "First-stage drift": 200 * result.storeys["first_stage_drift"].max(),
        "Shear margin": 1 / result.members["shear_margin"].min(),
        "Beam-column joints": worst["joints"],
        "Bond splitting": worst["bond"],
        "Allowable stresses": worst["allowable"],
    }
    for check, ratio in expected.items():
        assert ratio <= float(shown[check][0]) < ratio + 0.01, check  # rounded up
    assert shown["Factored combinations"][-1] == "No member that it applies to"


def test_a_weak_frame_is_told_its_storey_its_first_hinge_and_its_shortfall(push, tmp_path):
    result = push([RC1], [beam(top=300, bottom=200, Qsu=900)], regular(weight=2500, engine="native"))
    (case, storey, member, reason, amount), *_ = first_page(result, tmp_path).by_id("shortfalls").rows
    worst = result.storeys.loc[result.storeys["Qu_over_Qun"].round(6).idxmin()]
    assert (case, int(storey)) == (worst["direction"], worst["storey"])
    assert member == result.summary["cases"][0]["first_failure"]["member"] + " G" and "bending strength" in reason
    short, share = (float(each.replace(",", "")) for each in re.match(r"(.*) kN \((.*) %\)", amount).groups())
    assert short == pytest.approx(worst["Qun_kN"] - worst["Qu_kN"], abs=0.5)
    assert share == pytest.approx(100 * (1 - worst["Qu_over_Qun"]), abs=0.1)


@pytest.mark.slow
def test_a_column_that_fails_in_shear_is_named_first(tmp_path):
    weak = COLUMN | {"name": "C9", "hoops": "D6@300", "Fc": 18}
    layout, beams = (
        [*FRAME, place(1, "column", "C9", "X2/Y2")],
        [BEAM | {"top_bars": "8-D29", "bottom_bars": "8-D29", "hoops": "6-D13@100"}],
    )
    keys = {"weights": [3500, 3500], "verdict": NO_CHECKS, "analysis": {"directions": ["+X"]}}
    result = pmn.run(write_building(tmp_path, layout, [COLUMN, weak], beams, **keys))
    assert result.summary["cases"][0]["qu_reason"] == "shear"
    _, _, member, reason, _ = first_page(result, tmp_path).by_id("shortfalls").rows[0]
    assert member == "C9 (1F, X2/Y2)" and "raise its shear strength" in reason and "rank FD" in reason


@pytest.mark.slow
def test_a_further_check_that_fails_alone_is_the_thing_to_change(tmp_path):
    layout = [*FRAME, place(2, "beam", "G1", "X2/Y2", "X3/Y2", load=92)]
    result = pmn.run(
        write_building(tmp_path, layout, verdict={"checks": ["allowable"]}, analysis={"directions": ["+X"]})
    )
    worst = result.checks.loc[result.checks["ratio"].idxmax()]
    assert result.verdict == "NG" and result.summary["cases"][0]["ok"]
    [(case, storey, member, reason, amount)] = first_page(result, tmp_path).by_id("shortfalls").rows
    assert (case, storey, member) == (worst["case"], "RF", "G1 (RF, line Y2, X2–X3)")
    assert "Allowable stresses" in reason
    assert float(amount.split()[0]) == pytest.approx(100 * (worst["ratio"] - 1), abs=0.1)


def test_a_beam_that_fails_under_gravity_is_told_by_how_much(push, tmp_path):
    frame = {"beam_loads": 100}
    keys = regular(1, weight=700, engine="native", rigid_zones=False, frame=frame)
    result = push([RC1], [beam(top=200, bottom=200, Qsu=900)], keys)
    rows = first_page(result, tmp_path).by_id("shortfalls").rows
    [(_, _, member, _, amount)] = [row for row in rows if row[3].startswith("Gravity alone")]
    # A portal's knee moment is w·L²/12 times 2/(2 + k), with k the beam's stiffness over a column's.
    k = (500 * 800**3 / 7000) / (RC1["b"] * RC1["D"] ** 3 / 3500) * (36 / RC1["Fc"]) ** (1 / 3)
    knee = 100 * 7**2 / 12 * 2 / (2 + k)
    assert member.endswith("G1-1 G") and float(amount.split()[2]) == pytest.approx(100 * (knee / 200 - 1), abs=0.5)


@pytest.mark.slow
def test_open_and_accepted_omissions_stand_beside_the_verdict(tmp_path):
    keys = {
        "left_out": {"braces": 2, "walls": 6},
        "verdict": NO_CHECKS | {"accept": ["braces"]},
        "analysis": {"directions": ["+X"]},
    }
    whole = page_of(pmn.run(write_building(tmp_path, **keys)), tmp_path / "out")
    page = whole.by_id("verdict")
    assert page.all(of_class="banner")[0].attributes["class"] == "banner open"
    assert "6 walls" in page.by_id("open").text and "braces" not in page.by_id("open").text
    assert "2 braces" in page.by_id("accepted").text
    assert "Direction +X: OPEN" in whole.text


def test_a_crushed_column_is_named_with_the_share_that_it_carries(push, tmp_path):
    result = push([RC1], [beam()], regular(weight=1e5, engine="native"))
    page = first_page(result, tmp_path)
    _, storey, member, _, amount = page.by_id("shortfalls").rows[0]
    N_max = pmn.curves([RC1])["N_kN"].max()
    assert (storey, member.split()[1]) == ("1", "RC-1") and amount == f"Carries {int(100 * N_max / 1e5)} % of it"
    assert ratios(page)["Lateral capacity"][:3] == ["–", "", "OPEN"]


@pytest.mark.slow
def test_the_cross_check_shows_both_curves_and_their_difference(push, tmp_path):
    result = push([RC1], [beam()], regular(directions=["+X"], steps=10), cross_check=True)
    page = page_of(result, tmp_path)
    share = f"{100 * result._outcome.differences['+X'].share:.2f} %"
    assert f"differ by at most {share}" in page.by_id("verdict").text
    chart = page.drawings("tile")[f"+X: largest difference {share}"]
    assert {"OpenSees", "the native solver"} <= set(chart.labels) and len(chart.all("svg")) == 2
