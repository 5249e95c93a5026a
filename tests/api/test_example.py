"""The starter project is a design that passes."""

import pytest

import pushover_mn as pmn
from pushover_mn_adapters.api.example import write_example


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    folder = tmp_path_factory.mktemp("demo")
    write_example(folder)
    return folder


@pytest.mark.slow
def test_the_building_meets_every_check_with_no_warning(demo):
    summary = pmn.run(demo / "building.toml").summary
    assert (summary["verdict"], summary["warnings"]) == ("OK", [])
    assert [case["direction"] for case in summary["cases"]] == ["+X", "-X", "+Y", "-Y"]
    assert {name: check["status"] for name, check in summary["checks"].items()} == dict.fromkeys(
        ["joints", "bond", "allowable", "factored", "overturning", "detailing", "deflection"], "OK"
    )
    assert {storey["group_rank"] for case in summary["cases"] for storey in case["storeys"]} == {"A"}


@pytest.mark.slow
def test_the_plane_frame_is_ok_with_no_warning(demo):
    summary = pmn.run(demo / "frame.toml", engine="native").summary
    assert (summary["verdict"], summary["warnings"]) == ("OK", [])


@pytest.mark.slow
def test_the_building_s_workbook_holds_the_same_building(demo, tmp_path):
    write_example(tmp_path, xlsx=True)
    assert not (tmp_path / "layout.csv").exists()
    quick = {"analysis.directions": ["45"], "analysis.steps": 5, "analysis.max_drift": 0.002}
    from_csv, from_book = (pmn.run(folder / "building.toml", changes=quick) for folder in (demo, tmp_path))
    assert from_csv.summary == from_book.summary
