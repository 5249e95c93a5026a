"""Where the rules leave a choice, and the third verdict."""

import json

import pytest
from pytest import approx

import pushover_mn as pmn
from frames import RC1, beam, regular, write_project

COLUMN = RC1 | {"hoops": "4-D13@75"}
STRONG = beam("S", 6000, 6000, Qsu=6000)


@pytest.fixture
def push(tmp_path):
    return lambda *project: pmn.run(write_project(tmp_path, *project), engine="native")


def member(result, name):
    return result.members.set_index("member").loc[f"F:{name}"]


def test_qu_is_read_where_a_column_crushes(push):
    loads = {"node_loads": [[2000, 10_500, 2000]]}  # 0.71·b·D·Fc on the middle one
    result = push(
        [COLUMN], [beam(top=3000, bottom=3000, Qsu=3000)], regular(1, 2, weight=14_500, frame=loads, cracking=False)
    )
    case = result.summary["cases"][0]
    first_hinge = result.events.query("member == 'F:C1-2' and event == 'yield'")["base_shear_kN"].min()
    assert (case["qu_reason"], case["qu_member"]) == ("crushing", "F:C1-2")
    assert case["storeys"][0]["Qu_kN"] == approx(first_hinge) and first_hinge < 0.98 * case["peak_base_shear_kN"]
    assert (member(result, "C1-2")["own_rank"], case["storeys"][0]["Ds"]) == ("FD", 0.45)


@pytest.mark.parametrize("girder", [beam(top=150, bottom=900, Qsu=900), beam(top=900, bottom=900, Qsu=300)])
def test_a_beam_that_fails_under_gravity_alone_fails_the_verdict(push, girder):
    """w·L²/12 = 331 kN·m, and w·L/2 = 315 kN."""
    keys = regular(1, weight=700, frame={"beam_loads": 100}, shear="none")
    case = push([COLUMN], [girder], keys).summary["cases"][0]
    assert ("gravity" in case["unmet"], case["failing_under_gravity"]) == (True, ["F:G1-1"])


def test_a_storey_that_never_collapses_is_ranked_by_how_it_would(push):
    """The weak ground storey shields the upper one, whose columns would fail in shear before they yield."""
    weak, brittle = RC1 | {"name": "W", "bars": "2-D19:70; 2-D19:630"}, RC1 | {"name": "B", "hoops": "D10@200"}
    brittle |= {"bars": "7-D32:70; 7-D32:630"}
    result = push([weak, brittle], [STRONG], regular(girder="S", frame={"columns": [["W", "W"], ["B", "B"]]}))
    upper = member(result, "C2-1")
    Mu = pmn.capacity([brittle], upper["N_kN"])["Mu_pos_kNm"][0]
    assert result.summary["cases"][0]["shear_failures"] == []
    assert result.storeys[["collapsed", "Ds"]].to_numpy().tolist() == [[True, 0.3], [False, 0.45]]
    assert (upper["projected"], upper["Q_kN"]) == (True, approx(2 * Mu / 2.7, rel=1e-3))


def test_weak_beams_shield_a_column_that_never_yields(push):
    brittle = RC1 | {"name": "B", "hoops": "D10@200", "bars": "7-D32:70; 7-D32:630"}
    keys = regular(frame={"columns": [["RC-1"] * 2, ["B"] * 2]})
    result = push([COLUMN, brittle], [beam(top=300, bottom=300, Qsu=900)], keys)
    upper = member(result, "C2-1")
    assert (upper["own_rank"], upper["reason"], upper["hinged"], upper["rank"]) == ("FC", "pt", False, "FA")
    assert result.storeys["Ds"].tolist() == [0.3, 0.3]


def test_a_beam_that_does_not_hinge_leaves_a_columns_rank_alone(push):
    slim = beam(top=3000, bottom=3000, Qsu=3000, b=200, D=700, Fc=21)
    result = push([COLUMN], [slim], regular(1, span=3500, cracking=False))
    assert (member(result, "G1-1")["own_rank"], member(result, "G1-1")["hinged"]) == ("FB", False)
    assert (member(result, "C1-1")["rank"], result.storeys["Ds"][0]) == ("FA", 0.3)


def test_a_beam_that_hinges_gives_its_rank_to_the_column(push):
    slim = beam(top=600, bottom=600, Qsu=3000, b=200, D=700, Fc=21)
    column = member(push([COLUMN], [slim], regular(1, weight=6000, span=3500, cracking=False)), "C1-1")
    assert (column["own_rank"], column["rank"]) == ("FA", "FB")  # τu/Fc = 1200/2.8 m/(200 × 551 × 21) = 0.185


@pytest.mark.parametrize(
    ("steel", "grade", "factor", "rank"),
    [
        ("□-600x600x19", "SN400", 1.0, "FA"),  # B/t = 31.6, against 33, 37 and 48
        ("□-600x600x19", "SN490", 1.0, "FC"),  # against 28.1, 31.5 and 40.8
        ("□-600x600x12", "SN400", 1.0, "FD"),
        ("□-600x600x12", "SN400", 1.5, "FB"),
        ("○-600x10", "SN400", 1.0, "FB"),  # D/t = 60, against 50, 70 and 100
    ],
)
def test_a_cft_column_is_ranked_by_its_tubes_width_over_thickness(push, steel, grade, factor, rank):
    column = {"name": "RC-1", "kind": "CFT", "Fc": 24, "steel": steel, "steel_grade": grade}
    result = push([column], [STRONG], regular(1, girder="S") | {"verdict": {"tube_factor": factor}})
    assert member(result, "C1-1")["own_rank"] == rank


def test_a_margin_that_rests_on_hinges_at_the_nodes_leaves_the_verdict_open(push):
    result = push([COLUMN], [beam(top=400, bottom=300, Qsu=115)], regular(weight=300, rigid_zones=False))
    assert (result.verdict, result.summary["open"]) == ("OPEN", ["margin_at_faces"])  # 110 kN, or 122 at the faces


@pytest.mark.parametrize(
    ("weight", "accept", "verdict", "code"),
    [(300, [], "OPEN", 1), (300, ["walls"], "OK", 0), (3000, [], "NG", 1), (3000, ["walls"], "NG", 1)],
)
def test_what_is_left_out_keeps_the_verdict_open_until_it_is_accepted(cli, tmp_path, weight, accept, verdict, code):
    keys = regular(weight=weight, engine="native") | {"left_out": {"walls": 6}, "verdict": {"accept": accept}}
    done = cli("run", write_project(tmp_path, [COLUMN], [beam()], keys), "-o", tmp_path / "out", "--no-report")
    summary = json.loads((tmp_path / "out/summary.json").read_text())
    assert (summary["verdict"], summary["ok"], done.exit_code) == (verdict, verdict == "OK", code)
    assert done.stdout.startswith(verdict) and "6 walls" in done.stdout and "6 walls" in summary["warnings"][0]
    assert summary["accepted"] == accept


def test_an_ok_says_what_it_covers(push):
    result = push([COLUMN], [beam()], regular(weight=300, directions=["+X", "-X"]))
    assert result.summary["headline"] == "OK: Qu ≥ Qun along X; Y not pushed."


@pytest.mark.parametrize(
    ("keys", "column", "words"),
    [
        ({"seismic": {"period": 2.8}}, {}, "lowers a storey's seismic shear by 25 %"),
        ({"seismic": {"period": 0.028}}, {}, "lowers a storey's seismic shear"),
        ({"analysis": {"cracking": False, "qu_drift": 0.001}}, {}, "cracking = false"),
        ({}, {"Ec": 230_000}, "kgf/cm²"),
    ],
)
def test_an_input_that_flatters_the_verdict_warns(push, keys, column, words):
    assert not any(words in line for line in push([COLUMN], [beam()], regular(4, 1)).summary["warnings"])
    assert any(words in line for line in push([COLUMN | column], [beam()], regular(4, 1) | keys).summary["warnings"])


@pytest.mark.parametrize("gap", [74, 77, 85])
def test_a_second_row_counts_in_pt(push, gap):
    rows = f"4-D29:70; 2-D29:{70 + gap}; 2-D29:{530 - gap}; 4-D29:530"
    column = {key: value for key, value in COLUMN.items() if key != "dt"} | {"b": 600, "D": 600, "bars": rows}
    result = push([column], [beam()], regular(1, 1))
    assert member(result, "C1-1")["pt_pct"] == approx(100 * 6 * 642.4 / 600**2)


def test_a_span_in_three_pieces_ranks_its_columns_as_a_midspan_row_does(push):
    """The middle half has τu/Fc = (2 × 900/2.6 m + Q0)/(300 × 7/8 × 540)/24 = 0.205, which is FC."""
    column = {"name": "C", "kind": "RC", "b": 800, "D": 800, "Fc": 36, "bars": "16-D25", "dt": 70, "hoops": "4-D13@100"}
    end = {"name": "G", "b": 600, "D": 900, "Fc": 24, "Mu_top": 900, "Mu_bottom": 900, "Qsu": 2000}
    middle = end | {"name": "Gm", "b": 300, "D": 600}
    whole = {"spans": [3400], "columns": [["C", "C"]], "beams": [["G"]], "node_loads": [[1983, 1983]]}
    pieces = {"spans": [1050, 1300, 1050], "columns": [["C", "", "", "C"]], "beams": [["G", "Gm", "G"]]}
    pieces["node_loads"] = [[1983, 0, 0, 1983]]
    for beams, frame in (([end | {"midspan": "Gm"}, middle], whole), ([end, middle], pieces)):
        keys = {"heights": [4000], "weights": [4000], "frames": [{"name": "F", "beam_loads": 10} | frame]}
        assert push([column], beams, keys).storeys["Ds"].tolist() == [0.4, 0.4]


@pytest.mark.parametrize(("loads", "warned"), [([[0, 0], [5, 0]], True), ([[5, 5], [5, 0]], True), (5, False)])
def test_each_span_with_no_load_warns(push, loads, warned):
    keys = regular(2, 2, weight=840, frame={"beam_loads": loads, "node_loads": [[200, 400, 200]] * 2})
    assert any("Q0" in line for line in push([COLUMN], [beam()], keys).summary["warnings"]) == warned


def test_plane_frames_that_meet_the_drift_limit_only_without_their_twist(push):
    """Two like frames 6 m apart and a mass 1.5 m off centre: the nearer frame takes 3/4 of the shear."""
    keys = regular(1, frame={"count": 2, "position": [0, 6000]}) | {"mass_centre": [3500, 4500]}
    drift = push([COLUMN], [beam()], keys).storeys["first_stage_drift"][0]
    for factor, is_open in ((1.45, True), (1.55, False)):
        summary = push([COLUMN], [beam()], keys | {"verdict": {"drift_limit": factor * drift}}).summary
        assert ("drift_with_twist" in summary["open"]) == is_open
