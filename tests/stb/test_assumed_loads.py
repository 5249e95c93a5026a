"""A failure that may rest on the finishes and live loads that an import assumed is OPEN, not NG."""

from dataclasses import replace

import pytest
from pytest import approx
from stb_models import imported, text_of

import pushover_mn as pmn
from pushover_mn.route3b.unknowns.assumed_loads import at_their_lightest
from pushover_mn_adapters.inputs.building.frame_file import building_of, read_project


def test_the_import_names_only_what_it_assumed(tmp_path):
    def assumed(**options):
        return imported(tmp_path, text_of(), **options).keys()["loads"].get("assumed")

    assert assumed() == ["finish", "face_finish", "live_load", "seismic_live_load"]
    assert assumed(finish=1.5, live_load=1.8) == ["face_finish", "seismic_live_load"]
    assert assumed(finish=1.5, live_load=1.8, face_finish=0.5, seismic_live_load=0.8) is None
    assert "weights" in imported(tmp_path / "added", text_of("01-added-weight")).keys()["loads"]["assumed"]


def test_the_lightest_weights_by_hand(tmp_path):
    """In kN/m²: 1.2 less finish, and 0.2 less live load on a floor or 0.5 on the roof."""
    model = imported(tmp_path, text_of(), face_finish=0.5)
    building = building_of(read_project(tmp_path / "building.toml"))
    saved = [1e3 * area * less for area, less in zip(model.table("weights")["area_m2"], (1.4, 1.7), strict=True)]
    assert at_their_lightest(building).weights == approx([w - less for w, less in zip(building.weights, saved)])
    typed = replace(building, weights=(2e6, 2e6))
    assert at_their_lightest(typed).weights == typed.weights
    loads = replace(typed.design_loads, assumed=(*typed.design_loads.assumed, "weights"))
    assert at_their_lightest(replace(typed, design_loads=loads)).weights == approx([2e6 - less for less in saved])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("changes", "verdict"),
    [
        ({}, "OPEN"),
        ({"loads.assumed": []}, "NG"),
        ({"verdict.accept": ["loads_needed"]}, "NG"),
        ({"slabs.S3.use": "garage"}, "NG"),  # a stated load, which fails with the lightest finishes too
        ({"slabs.S3.use": "900/600/300", "slabs.S3.finish": 1000}, "OK"),
    ],
)
def test_the_ss7_buildings_overstressed_roof_beam(tmp_path, data, changes, verdict):
    pmn.import_stb(data / "stb/STBDotNet_v2_Sample1.stb", tmp_path)
    result = pmn.run(
        tmp_path / "building.toml", changes={"analysis.directions": ["+X"], "analysis.steps": 10} | changes
    )
    assert result.verdict == verdict and ("loads_needed" in result.summary["open"]) == (verdict == "OPEN")
    assert any("ASSUMED" in line for line in result.summary["warnings"])
