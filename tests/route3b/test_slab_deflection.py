"""Slabs by Notification 1459. The beams are 400 wide, so the larger bay is 6600 by 5100 clear."""

import pytest
from pytest import approx

from building_files import FRAME, place, write_building
from pushover_mn.model.assembly import assemble
from pushover_mn.route3b.checks.elastic.slab_deflection import slab_deflection_notes
from pushover_mn_adapters.inputs.building.frame_file import building_of, read_project

SLAB = {"name": "S", "t": 200, "Fc": 30, "finish": 1000, "use": "office", "bars": "D10@200"}
FLOOR = place("2F~RF", "slab", "S", "X1/Y1", "X3/Y2")
BALCONY = place("2F", "slab", "S", "X1/Y1-1700", "X3/Y1")
EC = 33_500 * (23 / 24) ** 2 * 0.5 ** (1 / 3)


def found(folder, rows=(FLOOR,), **slab):
    path = write_building(folder, [*FRAME, *rows], slabs=[SLAB | slab], weights=None)
    (only,) = slab_deflection_notes(assemble(building_of(read_project(path))).floors)
    return only


def strip(t, length, finish=1000):
    """w·l⁴/EI, with creep."""
    return 16 * (24e-6 * t + (finish + 800) / 1e6) * length**4 / (EC * t**3 / 12)


@pytest.mark.parametrize(("rows", "t"), [([FLOOR], 5100 / 30), ([BALCONY], 1500 / 10)])
def test_a_slab_passes_by_its_thickness_only_above_the_ratio(tmp_path, rows, t):
    assert [found(tmp_path, rows, t=each).key == "slab_thick_enough" for each in (t + 0.1, t)] == [True, False]


@pytest.mark.parametrize(
    ("rows", "span", "lx", "share"),
    [
        ([FLOOR], "both", 5100, 6600**4 / (5100**4 + 6600**4) / 384),
        ([FLOOR | {"to": "X2+1000/Y2"}, FLOOR | {"from": "X2+1000/Y1"}], "both", 5100, 0.7372 / 384),
        ([FLOOR], "X", 6600, 1 / 384),
        ([BALCONY], "both", 1500, 1 / 8),
    ],
)
def test_its_sag_is_that_of_a_strip(tmp_path, rows, span, lx, share):
    assert found(tmp_path, rows, t=120, span=span).values == approx((lx, share * strip(120, lx), lx / 250), rel=1e-3)


def test_it_may_sag_by_1_in_250(tmp_path):
    finish = 1000 + (5100 / 250 * 384 / strip(160, 5100) - 1) * (24 * 160 + 1800)
    keys = [found(tmp_path, t=160, span="Y", finish=round(finish + each)).key for each in (-2, 2)]
    assert keys == ["slab_sag_met", "slab_deflection"]


def test_a_secondary_beam_shortens_its_span(tmp_path):
    beam = place("2F~RF", "secondary", "G1", "X1/2750", "X3/2750")
    assert [found(tmp_path, rows, t=110).key for rows in ([FLOOR], [FLOOR, beam])] == [
        "slab_deflection",
        "slab_thick_enough",
    ]
