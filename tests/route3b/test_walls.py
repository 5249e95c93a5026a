"""Shear walls in a building, against hand values."""

import pytest
from pytest import approx
from wall_buildings import Mu, Qsu, frames, push, walls

from building_files import place


def storey(result, number=1):
    return result.summary["cases"][0]["storeys"][number - 1]


@pytest.mark.parametrize("N", [1500, 3000])
def test_a_squat_wall_fails_in_shear(tmp_path, N):
    result = push(tmp_path, frames(1, load=N / 2) + walls(1), weight=2 * N)
    assert result.summary["cases"][0]["qu_reason"] == "shear"
    assert storey(result)["Qu_kN"] == approx(2 * Qsu(N, 3500), rel=0.003)
    assert [storey(result)[key] for key in ("wall_rank", "beta_u", "Ds")] == ["D", approx(1), 0.55]
    assert set(result.members.query("section == 'W'")["rank"]) == {"WD"}


def test_an_opening_lowers_the_strength_by_r2_and_the_stiffness_by_r1(tmp_path):
    whole, holed = (
        push(tmp_path, frames(1, load=1000) + walls(1), wall={"openings": openings}, weight=4000)
        for openings in ("", "2000x1000@2000:1200")
    )
    assert holed.wall_checks[["r0", "r1", "r2"]].iloc[0].tolist() == approx([0.30861, 0.61424, 2 / 3], abs=1e-5)
    assert storey(holed)["Qu_kN"] == approx(2 * 2 / 3 * Qsu(2000, 3500), rel=0.003)
    in_shear = 3500 / (22669 / 2.4 * 1.1059e6)  # mm for each N
    more = 0.2 * 4000e3 / 2 * in_shear * (1 / 0.61424 - 1) / 3500
    assert storey(holed)["first_stage_drift"] - storey(whole)["first_stage_drift"] == approx(more, rel=1e-3)


def test_one_storey_has_the_elements_stiffness(tmp_path):
    result = push(tmp_path, frames(1) + walls(1))
    assert 0.2 * 2000 / 2 / (3500 * storey(result)["first_stage_drift"]) == approx(2196.5, rel=1e-3)


def test_a_wall_under_no_load_yields_before_it_shears(tmp_path):
    result = push(tmp_path, frames(1) + walls(1), wall={"horizontal": "2-D13@200", "Fc": 42})
    assert storey(result)["Qu_kN"] == approx(2 * Mu(0) / 3.5, rel=0.005)


def shear_span_by_Ai(result):
    """M/Q at the walls' foot in metres, under the push that ranks are read from."""
    Qud = result.storeys["Qud_kN"]
    return 3.5 * Qud.sum() / Qud[0]


@pytest.mark.slow
def test_a_tall_wall_yields_at_its_foot(tmp_path):
    result = push(tmp_path, frames(6, load=150) + walls("1~6"), 6, weight=600, pattern=[1] * 6)
    case = result.summary["cases"][0]
    assert case["peak_base_shear_kN"] == approx(2 * Mu(1800) / (3.5 * 3.5), rel=0.005)
    assert not case["shear_failures"] and case["mechanism"] == "whole"
    assert result.storeys[["wall_rank", "Ds"]].to_numpy().tolist() == [["A", 0.4]] * 6
    foot, span = result.wall_checks.iloc[0], shear_span_by_Ai(result)
    assert foot["shear_margin"] == approx(Qsu(1800, 1000 * span) / (1.25 * Mu(1800) / span), rel=0.006)


def test_a_wall_that_yields_with_too_little_to_spare_is_wd(tmp_path):
    layout, wall = frames(2, load=100) + walls("1~2"), {}
    usual, strict = (
        push(tmp_path, layout, 2, wall, weight=400, verdict=verdict) for verdict in ({}, {"wall_margin": 1.6})
    )
    span = shear_span_by_Ai(usual)
    ratio = Qsu(400, 1000 * span) / (Mu(400) / span)
    assert 1.25 < ratio < 1.6
    assert usual.wall_checks["shear_margin"][0] == approx(ratio / 1.25, rel=0.006)
    assert (storey(usual)["wall_rank"], storey(strict)["wall_rank"]) == ("A", "D")


def test_two_bays_share_a_column_and_their_runs_strength(tmp_path):
    result = push(tmp_path, frames(1, 2, load=1000) + walls(1, "X1", "X3"), weight=6000)
    assert storey(result)["Qu_kN"] == approx(2 * Qsu(3000, 3500, D=12600, columns=3), rel=0.02)
    assert result.wall_checks["N_kN"].tolist() == approx([3000] * 4, rel=1e-3)


@pytest.mark.slow
def test_a_wall_across_is_a_flange_through_the_shared_column(tmp_path):
    plain, flanged = (
        push(tmp_path, frames(6, load=150) + walls("1~6") + more, 6, weight=600, pattern=[1] * 6)
        for more in ([], [place("1~6", "wall", "W", "X1/Y1", "X1/Y2")])
    )
    web = 2 * 71.33 / 200 * 5400 * 295 / 1e3
    gain = flanged.summary["cases"][0]["peak_base_shear_kN"] - plain.summary["cases"][0]["peak_base_shear_kN"]
    assert gain == approx(web * 6 / 12.25, rel=0.02)


def test_a_wall_over_an_open_storey_makes_that_storey_soft(tmp_path):
    result = push(tmp_path, frames(3, load=400) + walls("2~3"), 3, weight=1600)
    case = result.summary["cases"][0]
    assert (case["mechanism"], case["mechanism_storeys"], storey(result)["beta_u"]) == ("storey", [1], 0)
    assert storey(result)["Rs"] < 0.3 and storey(result)["Fs"] > 1.5
    assert result.wall_checks["projected"].all()


def test_a_wall_on_one_side_twists_the_building(tmp_path):
    result = push(tmp_path, frames(1, load=500) + walls(1)[:1])
    assert storey(result)["Re"] > 0.3 and storey(result)["Fe"] == 1.5
    assert 0.3 < storey(result)["beta_u"] < 1


def test_a_wall_with_no_columns_takes_the_rectangles_formula(tmp_path):
    ends = ("1500/3000", "4500/3000")
    layout = [place("1~4", "column", "C", "X1/Y1", "X2/Y2", load=0, pins="both"), place("1~4", "wall", "W", *ends)]
    layout += [place("1~4", "wall", "W", f"{x}/1500", f"{x}/4500") for x in (-3000, 9000)]
    result = push(tmp_path, layout, 4, weight=100, pattern=[0, 0, 0, 1])
    at = 2 * 71.33 / 200 * 300
    by_hand = (0.9 * at + 0.4 * 8 * at) * 295 * 3000 / 14000 / 1e3
    assert result.summary["cases"][0]["peak_base_shear_kN"] == approx(by_hand, rel=0.02)


@pytest.mark.parametrize(
    ("wall", "taken_as", "because", "verdict"),
    [
        ({"slits": "left right bottom"}, "weight", "slit", "OK"),
        ({"slits": "bottom"}, "left_out", "slit", "OPEN"),
        ({"t": 100, "vertical": "D10@200", "horizontal": "D10@200"}, "left_out", "thin", "OPEN"),
        ({"openings": "3600x1500@1200:1200"}, "on_frame", "openings", "OK"),
        ({"openings": "800x3150@2600:0"}, "on_frame", "split", "OK"),
    ],
)
def test_what_each_wall_is_taken_as(tmp_path, wall, taken_as, because, verdict):
    result = push(tmp_path, frames(1, load=200) + walls(1), wall=wall, weight=800)
    assert result.wall_checks[["taken_as", "because"]].to_numpy().tolist() == [[taken_as, because]] * 2
    assert result.verdict == verdict


def test_a_slit_wall_changes_nothing(tmp_path):
    bare, slit = (
        push(tmp_path, frames(1, load=200) + more, wall={"slits": "left right bottom"}) for more in ([], walls(1))
    )
    assert slit.storeys["Qu_kN"][0] == approx(bare.storeys["Qu_kN"][0])


@pytest.mark.slow
@pytest.mark.parametrize("wall", [{"openings": "1500x1000@900:1000"}, {"openings": "3600x1500@700:1200"}])
def test_a_wall_typed_from_its_other_end_is_the_same_wall(tmp_path, wall):
    size, x, z = wall["openings"].replace("@", ":").split(":")
    other = {"openings": f"{size}@{6000 - int(x) - int(size.split('x')[0])}:{z}"}
    layouts = (frames(2, 2, load=300) + walls("1~2", *ends) for ends in (("X1", "X2"), ("X2", "X1")))
    first, second = (push(tmp_path, layout, 2, each).storeys for layout, each in zip(layouts, (wall, other)))
    assert second["Qu_kN"].tolist() == approx(first["Qu_kN"].tolist(), rel=1e-6)
    assert second["Ds"].tolist() == first["Ds"].tolist()


@pytest.mark.slow
@pytest.mark.parametrize("wall", [{"openings": "1500x1000@900:1000"}, {"openings": "3600x1500@700:1200"}])
def test_the_mirror_image_pushed_the_other_way_gives_the_same(tmp_path, wall):
    first = push(tmp_path, frames(2, 2, load=300) + walls("1~2", "X1", "X2"), 2, wall).storeys
    second = push(tmp_path, frames(2, 2, load=300) + walls("1~2", "X3", "X2"), 2, wall, directions=["-X"]).storeys
    for name in ("Qu_kN", "Ds", "Fes", "beta_u"):
        assert second[name].tolist() == approx(first[name].tolist(), rel=2e-3)


def test_a_wall_across_the_push_hinges_at_its_head(tmp_path):
    """Two L-shaped cores stand at opposite corners. The pulled corner column bends the cross wall's head."""
    cores = [("X2/Y1", "X3/Y1"), ("X3/Y1", "X3/Y2"), ("X1/Y1", "X1/Y2"), ("X1/Y2", "X2/Y2")]
    layout = frames(2, 2, load=100) + [place("1~2", "wall", "W", *ends) for ends in cores]
    result = push(tmp_path, layout, 2, column={"bars": "8-D19"}, weight=600)
    assert result.events.query("member.str.startswith('W') and end == 'top' and event == 'yield'").size
    assert result.summary["cases"][0]["qu_reason"] != "wall_head"
    assert (result.wall_checks["M_kNm"].abs() <= 1.03 * result.wall_checks["Mu_kNm"]).all()


@pytest.mark.parametrize("far", ["5196/3000", "4243/4243"])
def test_a_skew_walls_columns_still_bend_across_it(tmp_path, far):
    """Pinned beams and one wall: only the wall's two columns, as cantilevers, can resist a push across it."""
    layout = [place(1, "column", "C", at, load=500) for at in ("0/0", far)]
    layout += [place(1, "beam", "G", "0/0", far), place(1, "wall", "W", "0/0", far)]
    result = push(tmp_path, layout, weight=1000, directions=["120"], twist=False)
    columns = result.members.query("member.str.startswith('C')")
    assert result.summary["complete"] and (columns["Q_kN"] > 100).all()
