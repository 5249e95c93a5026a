"""Nine ordinary buildings, typed as built with no weight worked out by hand."""

from pathlib import Path

import pytest

import pushover_mn as pmn
from pushover_mn_adapters.inputs.building.frame_file import building_of, read_project

BUILDINGS = Path(__file__).parents[2] / "examples/buildings"
# In kN, as estimated beforehand from the floor areas. The depot's estimate was too low for its members, and is left out.
ESTIMATES = {
    "core-office-5": 25_600,
    "core-office-5-basement": 33_750,
    "flats-6": 31_450,
    "flats-10": 71_050,
    "office-4": 14_000,
    "pc-hall-2": 12_700,
    "school-3": 18_600,
    "school-3-piers": 18_600,
}


def weights(name):
    return building_of(read_project(BUILDINGS / name / "building.toml")).weights


@pytest.mark.parametrize("name", ESTIMATES)
def test_it_weighs_about_what_a_designer_would_estimate(name):
    assert sum(weights(name)) / 1e3 == pytest.approx(ESTIMATES[name], rel=0.1)


def test_the_depots_roof_by_hand():
    """Slab, finish and live load on 44 m by 30 m; girders, secondary beams and columns; their faces; the parapet."""
    girders, secondary = 16 * 9.9 + 15 * 8.9, 12 * 10.4
    concrete = 25 * (girders * 0.6 * 0.95 + 20 * 1.1**2 * 2.85) + 24 * secondary * 0.35 * 0.6
    faces = 0.5 * (girders * 2.5 + secondary * 1.55 + 20 * 4.4 * 2.85)
    assert weights("pcapc-depot-4")[-1] / 1e3 == pytest.approx(1320 * 4.4 + concrete + faces + 4 * 148, rel=0.02)


@pytest.mark.slow
def test_the_office_passes():
    quick = {"analysis.directions": ["+X"], "analysis.steps": 10}
    assert pmn.run(BUILDINGS / "office-4/building.toml", changes=quick).verdict == "OK"
