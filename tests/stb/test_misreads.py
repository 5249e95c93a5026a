"""The files in faults/, which version 0.1.0 misread. Each figure comes from giving 0.1.0 the right input by hand."""

import re

import pytest
from pytest import approx
from stb_models import imported, least_ratios, text_of


@pytest.fixture
def fault(tmp_path):
    return lambda name: imported(tmp_path, text_of(name))


@pytest.mark.slow
@pytest.mark.parametrize("name", ["00-plain", "00-plain-2.1", "10-pile-grades"])
def test_the_plain_building_is_ok(fault, name):
    model = fault(name)
    summary = model.run("frame")
    assert (summary["verdict"], model.Mu()) == ("OK", approx(517, abs=1))
    assert least_ratios(summary) == approx({"+X": 2.76, "-X": 2.76, "+Y": 2.48, "-Y": 2.48}, abs=0.01)
    assert any("weights are ASSUMED" in line for line in summary["warnings"])
    assert model.keys()["open"] == model.keys()["left_out"] == {}


@pytest.mark.slow
def test_a_seismic_weight_is_added_to_the_floors_own(fault, tmp_path):
    model = fault("01-added-weight")
    summary = model.run("frame")
    assert model.keys("frame")["weights"] == [2094, 2044]
    assert (summary["verdict"], min(least_ratios(summary).values())) == ("NG", approx(0.50, abs=0.01))
    assert any("weights are ASSUMED" in line for line in summary["warnings"])
    assert model.table("weights")["added_kN"].tolist() == [150, 100]
    small = imported(tmp_path / "small", text_of("01-added-weight", {'"150000"': '"50000"', '"100000"': '"30000"'}))
    assert small.keys("frame")["weights"] == [1994, 1974]


@pytest.mark.parametrize("swapped", [False, True])
@pytest.mark.parametrize(
    ("name", "base", "Mu"), [("02a-ends-differ-rc", "BASE", 399), ("02b-ends-differ-cft", "BOTTOM", 1069)]
)
def test_the_weaker_end_serves_and_the_verdict_is_open(tmp_path, name, base, Mu, swapped):
    swaps = {f'"{base}"': '"?"', '"TOP"': f'"{base}"', '"?"': '"TOP"'} if swapped else {}
    model = imported(tmp_path, text_of(name, swaps))
    assert model.Mu() == approx(Mu, abs=1)
    assert list(model.keys()["open"]) == list(model.keys("frame")["open"]) == ["ends_differ"]


@pytest.mark.parametrize(
    ("name", "along_x", "along_y"),
    [("03-x-y-counts", 1233, 765), ("09-d-sub", 680, 669), ("13-second-size-bars", 600, 600)],
)
def test_bar_counts_and_sizes(fault, name, along_x, along_y):
    model = fault(name)
    assert (model.Mu("X"), model.Mu("Y")) == approx((along_x, along_y), abs=1)
    assert model.keys()["open"] == {}


def test_the_x_count_stands_on_the_x_faces(fault):
    assert fault("03-x-y-counts").rows("columns")["C1"]["bars_per_face"] == "7x5"


def test_the_main_direction_may_be_y(tmp_path):
    model = imported(tmp_path, text_of("09-d-sub", {'main_direction="X"': 'main_direction="Y"'}))
    assert (model.Mu("X"), model.Mu("Y")) == approx((669, 680), abs=1)


@pytest.mark.slow
def test_columns_on_girders(fault):
    model = fault("04-column-on-girder")
    assert model.run("frame")["verdict"] == "OPEN"
    assert "frames along Y" in model.keys("frame")["open"]["columns_on_girders"]
    assert (len(model.placed("column", 2)), len(model.placed("beam", 2)), model.keys()["open"]) == (8, 10, {})
    assert model.run(analysis_directions=["+Y"])["complete"]


@pytest.mark.parametrize("name", ["frame", "building"])
def test_no_girders_is_no_frame(fault, name):
    model = fault("05a-no-girders")
    assert "no_girders" in model.keys(name)["open"] and model.run(name)["verdict"] == "OPEN"


def test_src_girders_are_modelled(fault):
    model = fault("05b-src-girders")
    row = {name: float(model.rows("beams")["G1"][name]) for name in ("Mu_top", "Mu_bottom", "Qsu", "stiffness_factor")}
    assert len(model.placed("beam")) == 14 and model.keys()["left_out"] == {}
    steel_Mp = (200 * 13 * 387 + 8 * 374**2 / 4) * 235 / 1e6
    steel_pull = (2 * 200 * 13 + 8 * 374) * 235 * 350 / 1e6  # all of it yielding, about the compressed face
    for field, bars in (("Mu_top", 4), ("Mu_bottom", 3)):  # between simple superposition and that upper bound
        assert (
            0.9 * bars * 506.7 * 345 * 630 / 1e6 + steel_Mp < row[field] < bars * 506.7 * 345 * 630 / 1e6 + steel_pull
        )
    pt, pw = 100 * 3 * 506.7 / (400 * 630), 3 * 126.7 / (400 * 100)
    arakawa = (0.068 * pt**0.23 * (24 + 18) / (3 + 0.12) + 0.85 * (pw * 295) ** 0.5) * 400 * 630 * 7 / 8
    assert row["Qsu"] == approx(arakawa / 1e3 + 2 * steel_Mp / 5.2, rel=0.01)
    steel_I = (200 * 400**3 - 192 * 374**3) / 12
    assert row["stiffness_factor"] == approx(1 + (205_000 / 22_669 - 1) * steel_I / (400 * 700**3 / 12), abs=0.002)


@pytest.mark.slow
def test_a_turned_plan_gives_what_it_does_unturned(fault):
    model = fault("05c-turned-3-degrees")
    assert min(least_ratios(model.run("frame")).values()) == approx(3.98, abs=0.02)
    assert model.placed("column")["angle"].isna().all() and model.keys("frame")["left_out"] == {}
    assert any("turned 3.00°" in line for line in model.keys()["warnings"])


def test_pins_in_the_calculation_data(fault):
    model = fault("06-pins-2.1")
    summary = model.run("frame")
    assert (summary["verdict"], min(least_ratios(summary).values())) == ("NG", approx(0.73, abs=0.01))
    assert set(model.placed("column", 1)["pins"]) == {"bottom"} and set(model.placed("beam", 2)["pins"]) == {"both"}
    assert model.placed("beam", 1)["pins"].isna().all()


def test_what_steel_carries_stays_off_the_concrete_girders(fault):
    keys = fault("07-steel-bay").keys("frame")
    frames = {frame["name"]: frame for frame in keys["frames"]}
    assert frames["X2"]["beam_loads"] == [[36], [36]]
    # Half of X2's girder, and half of the steel girder along X, whose triangle of floor weighs 108 kN.
    assert frames["Y1"]["node_loads"] == [[54, 108 + 54]] * 2
    assert keys["left_out"] == {"steel_members": 10} and any("resist that force" in line for line in keys["warnings"])


def test_isolators_and_dampers_are_counted(fault):
    model = fault("08-isolators-dampers")
    assert model.keys()["left_out"] == model.keys("frame")["left_out"] == {"isolators": 6, "dampers": 2}
    assert model.run("frame")["verdict"] == "OPEN"


@pytest.mark.slow
@pytest.mark.parametrize("stated", [True, False])
def test_outer_and_inner_ends(tmp_path, stated):
    text = text_of("11-outer-inner-ends")
    model = imported(tmp_path, text if stated else re.sub(r"section_io_\w+=\S+", "", text))
    rows, frames = model.rows("beams"), model.keys("frame")["frames"]

    def top_bars(mark):
        return [int(rows[each]["top_bars"][0]) for each in (mark, rows[mark].get("right_end", mark))]

    assert [top_bars(mark) for mark in frames[0]["beams"][0]] == [[3, 5], [5, 3]]
    assert top_bars(frames[-1]["beams"][0][0]) == [3, 3]
    assert all("midspan" in row for row in rows.values() if "right_end" in row)
    ratios = least_ratios(model.run("frame"))
    assert (ratios["+X"], ratios["+Y"]) == approx((ratios["-X"], ratios["-Y"]), rel=1e-3)


def test_a_girder_below_its_floor(fault):
    model = fault("12-girder-level")
    assert model.placed("beam", 1)["level"].fillna(0).tolist() == [-1500] * 4 + [0] * 3
    assert model.keys()["heights"] == [4000 - 350, 3500] and "girder_levels" in model.keys("frame")["open"]
    assert model.run(analysis_directions=["+X"])["complete"]
