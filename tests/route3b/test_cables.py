"""Cables from the jack to the verdict: against published and independently computed values, and by hand."""

import math
from pathlib import Path

import numpy as np
import pytest

import pushover_mn as pmn
from building_files import BEAM, COLUMN, place, write_building
from frames import regular, write_project
from pushover_mn.route3b.checks.forces.stages import When
from pushover_mn.route3b.first_stage import FirstStageChecks
from pushover_mn.sections.cables import Jacking, anchored_force
from pushover_mn.solver.prepared import prepare
from pushover_mn.strength.allowable.cracks import bar_tension, mean_strain, tension_face
from pushover_mn_adapters.inputs.building.frame_file import building_of, read_project
from read_back import read, said

SECTION = {"kind": "PC", "b": 550, "D": 1100, "Fc": 36, "Fci": 30, "slab": 0, "tendons": "4C-7-SWPR7BL-12.7"}
GIRDER = BEAM | SECTION | {"tendon_depths": "300 450", "tendon_mid_depths": "850 950"}
POST = COLUMN | {"b": 800, "D": 900, "Fc": 36, "bars": "20-D32"}
Py, Ap, Z = 28 * 156.0, 28 * 98.71, 550 * 1100**2 / 6


def near(expected, rel=1e-3):
    return pytest.approx(expected, rel=rel)


def row_of_spans(folder, girder, places=(0, 18_000), backwards=False, more=(), pins="", load=20, **keys):
    """Two like rows of girders on one storey of columns."""
    ends = (places[-1], places[0]) if backwards else (places[0], places[-1])
    layout = [place(1, "column", "C1", f"{x}/{y}") for x in places for y in (0, 6000)]
    layout += [place(1, "beam", "G1", f"{ends[0]}/{y}", f"{ends[1]}/{y}", load=load, pins=pins) for y in (0, 6000)]
    beams = [girder, BEAM | {"name": "B"}]
    return write_building(folder, [*layout, *more], [POST], beams, (), heights=[4500], weights=[900], grid=None, **keys)


def frame(folder, girder=GIRDER, storeys=3, w=40, **keys):
    usual = regular(storeys, 1, "C1", "G1", 900, 18_000, 4000, {"beam_loads": w}, rigid_zones=False, cracking=False)
    usual |= {"heights": [4500, 4000, 4000][:storeys], "verdict": {"checks": ["allowable"]}}
    return write_project(folder, [POST], [girder], usual | keys)


def prepared(path):
    building = building_of(read_project(path))
    return building, prepare(building, None if building.in_space else "X")


def checked(path):
    building, model = prepared(path)
    checks = FirstStageChecks(building, model.elastic, [])
    checks.run()
    return checks


def missed(path):
    return {finding.rule for finding in checked(path).findings if finding.ok is False}


# Computed apart from this code, from the same rules.
ONE, TWO = (0, 4500, 9000, 13_500, 18_000), (0, 9000, 15_000, 21_000, 25_000, 32_000)
FORCES = [
    ((0, 18_000), "left", ONE, [3146.7, 3250.8, 3358.4, 3367.1, 3259.2]),
    ((0, 18_000), "right", ONE, [3259.2, 3367.1, 3358.4, 3250.8, 3146.7]),
    ((0, 18_000), "both", ONE, [3130.9, 3234.5, 3341.6, 3234.5, 3130.9]),
    ((0, 18_000, 32_000), "left", TWO, [3146.7, 3358.4, 3330.7, 2964.6, 2855.7, 2674.8]),
    ((0, 18_000, 32_000), "right", TWO, [2674.8, 2854.8, 2981.5, 3349.7, 3280.8, 3072.9]),
    ((0, 18_000, 32_000), "both", TWO, [3146.7, 3358.4, 3330.7, 3349.7, 3280.8, 3072.9]),
]


@pytest.mark.parametrize(("columns", "jacking", "x", "expected"), FORCES)
def test_the_force_along_a_cable(tmp_path, columns, jacking, x, expected):
    table = pmn.tendons(row_of_spans(tmp_path, GIRDER | {"jacking": jacking}, columns))
    row = table[: len(table) // 2]
    assert np.interp(x, row["x_mm"], row["P_transfer_kN"]) == near(expected)
    assert row["P_effective_kN"].to_numpy() == near(0.85 * row["P_transfer_kN"].to_numpy())


def test_example_4_3_of_the_UTM_course():
    """It takes the loss as linear. The elongation is P0·(1 − exp(−g))·L/g/EA."""
    x, P0, EA = np.linspace(0, 20_000, 101), 2850 * 1239, 2850 * 195_000
    force, pulled = anchored_force(x, 8 * 558 * x / 20_000**2, P0, EA, Jacking("left", 1, 0.25, 1.7e-6, 5))
    assert force[[0, 50, 100]] / 1e3 == near([3112, 3270, 3215], rel=5e-3)
    g = 0.25 * 8 * 558 / 20_000 + 0.034
    assert pulled == near((P0 * (1 - math.exp(-g)) * 20_000 / g / EA, 0))


def test_a_frictionless_cable_loses_its_set_evenly_and_shows_its_elongation(tmp_path):
    table = pmn.tendons(row_of_spans(tmp_path, GIRDER | {"jacking": "both", "tendon_friction": 0, "tendon_wobble": 0}))
    assert table["P_transfer_kN"].to_numpy() == near(0.85 * Py - 12 / 18_000 * 195 * Ap)
    assert table["elongation_mm"].dropna().tolist() == near([0.85 * Py * 9000 / 195 / Ap] * 4)


def test_without_jacking_the_force_is_one_ratio(tmp_path):
    assert pmn.tendons(row_of_spans(tmp_path, GIRDER))["P_transfer_kN"].to_numpy() == near(0.8 * Py)


def test_a_cable_typed_another_way_gives_the_same_forces(tmp_path):
    def forces(girder, **how):
        structure = prepared(row_of_spans(tmp_path, girder, (0, 18_000, 32_000), **how))[1].structure
        Mu = {end.Mu_hogging for member in structure.members if member.laid and member.laid.span for end in member.ends}
        return [*structure.locked_in[structure.arrays.is_column].ravel(), max(Mu)]

    same = pytest.approx(forces(GIRDER | {"jacking": "left"}), rel=1e-3, abs=1e4)
    heights = {"tendon_heights": "800 650", "tendon_mid_heights": "250 150", "jacking": "左端"}
    assert forces(GIRDER | {"jacking": "right"}, backwards=True) == same
    assert forces(BEAM | SECTION | heights) == same
    assert forces(GIRDER | {"jacking": "left"}, more=[place(1, "beam", "B", "5000/0", "5000/6000")]) == same
    assert forces(GIRDER | {"jacking": "right"}) != same


def test_a_simple_beam_has_no_secondary_force(tmp_path):
    path = row_of_spans(tmp_path, GIRDER | {"jacking": "left"}, pins="both")
    structure = prepared(path)[1].structure
    assert not structure.locked_in[structure.arrays.is_beam].any()


@pytest.mark.parametrize(
    ("stressing", "expected"),
    [
        ("at_once", [545.6, -491.9, 44.8, -188.2, 308.4, -455.6]),
        ("by_floor", [461.5, -293.9, 278.5, -259.9, 308.9, -515.3]),
    ],
)
def test_the_secondary_moments_of_three_storeys(tmp_path, stressing, expected):
    structure = prepared(frame(tmp_path, loads={"stressing": stressing}))[1].structure
    left = [k for k, member in enumerate(structure.members) if member.is_column and member.name.endswith("-1")]
    assert structure.locked_in[left, 1:3].ravel() / 1e6 == near(expected, rel=2e-3)


def test_the_first_stage_is_the_first_storey_alone(tmp_path):
    stage = checked(frame(tmp_path, loads={"stressing": "by_floor"})).girders[0].stages[When.TRANSFER]
    alone = checked(frame(tmp_path, storeys=1, loads={"stressing": "by_floor"})).girders[0].stages[When.TRANSFER]
    assert len(stage.cases) == 3
    assert stage.cases[0].basic[stage.present[0]] == pytest.approx(alone.cases[0].basic, rel=1e-6, abs=1)
    assert not stage.cases[0].basic[~stage.present[0]].any()


MIXED = GIRDER | {"stressed": "site factory", "effective": 0.85}
SITE_HALF = GIRDER | {"tendons": "2C-7-SWPR7BL-12.7", "tendon_depths": 300, "tendon_mid_depths": 850}


def test_factory_cables_add_no_secondary_force_and_no_strength_at_the_face(tmp_path):
    mixed, site, whole = (prepared(frame(tmp_path, each))[1].structure for each in (MIXED, SITE_HALF, GIRDER))
    assert mixed.locked_in == pytest.approx(site.locked_in, rel=2e-3, abs=1e3)
    assert mixed.members[-1].ends[0].Mu_hogging == near(site.members[-1].ends[0].Mu_hogging)
    midspans = [each.members[-1].planes[0].parts for each in (mixed, whole)]
    assert midspans[0][2].end.Mu_sagging == near(midspans[1][1].end.Mu_sagging)
    assert prepared(frame(tmp_path, GIRDER | {"stressed": "factory"}))[1].structure.locked_in is None


def test_a_lone_beams_ends_are_without_factory_cables():
    mixed, site = (pmn.skeleton([each], span=17_000, members="beams") for each in (MIXED, SITE_HALF))
    assert mixed["My_kNm"].tolist() == near(site["My_kNm"].tolist())


def test_the_factory_stage_is_a_simple_beam_under_its_own_weight(tmp_path):
    (girder,) = checked(frame(tmp_path, MIXED, storeys=1)).girders[0]
    middle = next(line for line in girder.lines if line.when is When.FACTORY and line.x[4] == near(9000))
    P, M = 0.8 * Py / 2 * 1e3, 24e-6 * 550 * 1100 * 18_000**2 / 8
    assert middle.highest[:, 4] == near(P / 550 / 1100 + np.array([1, -1]) * (M - 400 * P) / Z)


BARS = {"tendons": "2C-SBPR1080/1230-φ32", "jacking": "left"}  # no set, and 0.70·Pu is under 0.80·Py
PRETENSIONED = {"stressed": "factory", "tendons": "2C-4-SWPR7BL-12.7"}


@pytest.mark.parametrize(
    ("rule", "girder", "checks", "field", "on", "past"),
    [
        ("jack_stress", {"jacking": "both"}, {}, "jack", 0.85, 0.851),
        ("jack_stress", BARS, {"jack_yield": 0.9}, "jack", 0.75 * 1230 / 1080, 0.855),
        ("anchored_stress", {"jacking": "left", "anchor_set": 0}, {}, "jack", 0.8, 0.801),
        ("anchored_stress", BARS, {}, "jack", 0.7 * 1230 / 1080, 0.798),
        ("least_Fci", PRETENSIONED, {}, "Fci", 30, 29.9),
        ("pretensioned_Fc", PRETENSIONED, {}, "Fc", 35, 34.9),
    ],
)
def test_each_limit_on_it_and_just_past_it(tmp_path, rule, girder, checks, field, on, past):
    def rules(value):
        found = checked(frame(tmp_path, GIRDER | girder | {field: value}, 1, checks=checks))
        return {each.rule for each in found._allowable() if getattr(each, "missed", np.array([])).any()}

    assert rule in rules(past) - rules(on)


def test_the_range_of_force_is_where_the_edge_stresses_pass(tmp_path):
    def girder(prestress, w=30):
        (found,) = checked(
            frame(tmp_path, GIRDER | {"prestress": prestress}, 2, w, loads={"stressing": "by_floor"})
        ).girders[0]
        return found

    low, high = 0.05 * np.array(girder(0.05).factors)
    assert [girder(each).passes for each in (0.999 * low, 1.001 * low, 0.999 * high, 1.001 * high)] == [0, 1, 1, 0]
    assert girder(0.8, w=150).factors is None


def test_the_crack_spacing_of_the_AIJs_example_and_the_bars_stress_by_hand():
    (beam,), _ = beams_and_notes(BEAM | {"bottom_bars": "5-D25", "top_bars": "2-D10", "dt": 72.5})
    face = tension_face(beam.section)
    assert (face.s, face.pe, face.spacing) == near((63.75, 0.0437, 190))
    # The forces of a neutral axis at 300 and 10 N/mm² at the top, with n = 15.
    C, top, T = 10 * 400 * 300 / 2, 15 * 10 * 227.5 / 300 * 2 * 71.33, 15 * 10 * 327.5 / 300 * 5 * 506.7
    P, M = np.array(C + top - T), np.array(C * 250 + (top + T) * 277.5)
    assert bar_tension(beam.section, 15, P, M, 627.5) == near(15 * 10 * 327.5 / 300)
    strain = mean_strain(np.array([200.0, 40.0]), 2.1, 0.0437)
    assert strain * 205_000 == near([200 - 2.1 / 0.0437 / (2000 * strain[0] + 0.8), 0.4 * 40])


def test_a_crack_on_its_limit_and_just_past_it(tmp_path):
    def path(limit):
        girder = GIRDER | {"prestressing": "PRC", "top_bars": "6-D29", "bottom_bars": "6-D29", "prestress": 0.4}
        return frame(tmp_path, girder, 1, 60, checks={"crack_width": limit})

    width = max(each.demand for each in checked(path(0.01)).findings if each.rule == "crack_width")
    assert "crack_width" in missed(path(0.999 * width)) - missed(path(width))


def beams_and_notes(row):
    beams, notes = read([row], "beams")
    return list(beams.values()), notes


@pytest.mark.parametrize(("lowest", "is_warned"), [(65, False), (64, True)])  # a cable's steel has a radius of 14.8
def test_a_profile_that_leaves_its_cover(lowest, is_warned):
    row = BEAM | SECTION | {"tendon_heights": "800 650", "tendon_mid_heights": f"250 {lowest}"}
    assert ("tendon_cover" in said(beams_and_notes(row)[1])) == is_warned


def test_a_midspan_rows_own_ratio_is_reported_as_unused():
    ends = BEAM | SECTION | {"tendon_depths": "300 450"}
    rows = [ends | {"jacking": "left", "midspan": "M"}, ends | {"name": "M", "prestress": 0.5}]
    _, notes = read(rows, "beams")
    assert [(each.subject, *each.values) for each in notes if each.key == "unused_in_part"] == [("M", "prestress")]


def test_heights_that_rise_at_midspan():
    row = BEAM | SECTION | {"tendon_heights": "300 450", "tendon_mid_heights": "850 950"}
    assert "tendons_rise_at_midspan" in said(beams_and_notes(row)[1])


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({"tendon_heights": "800 650"}, "tendon_heights: and tendon_depths both"),
        ({"tendon_mid_depths": "", "tendon_mid_heights": "0.25 0.15"}, "tendon_mid_heights: lie outside"),
        ({"stressed": "site factory site"}, "stressed: has 3 words"),
        ({"stressed": "yard"}, "Use one of: site, factory"),
        ({"jacking": "片引き"}, "Use one of: 始端, 終端, 両端"),
        ({"jacking": "left", "anchor_set": 0.006}, "anchor_set: 0.006 mm is too small"),
        ({"stressed": "factory", "kind": "PCaPC"}, "leaves no steel across the joint"),
        ({"jacking": "left", "tendon_wobble": 0.25}, "for each metre"),
        ({"jacking": "both", "jack": 0.1, "anchor_set": 50}, "set takes all of the cable's force"),
    ],
)
def test_bad_input_names_its_field(tmp_path, cells, message):
    with pytest.raises(pmn.InputError, match=message):
        pmn.tendons(row_of_spans(tmp_path, GIRDER | cells))


@pytest.mark.parametrize(
    ("cells", "stages"),
    [
        ({"jacking": "left", "jack": 0.85}, set()),
        ({"jacking": "left", "jack": 0.851}, {"at the jack"}),
        ({"jacking": "left", "anchor_set": 0}, {"once anchored"}),
        ({"prestress": 0.801}, {"once anchored"}),
    ],
)
def test_tendons_warns_of_a_limit_that_is_missed(tmp_path, cells, stages):
    notes = pmn.tendons(row_of_spans(tmp_path, GIRDER | cells)).attrs["notes"]
    assert {each for each in ("at the jack", "once anchored") if f"{each}, over the limit" in " ".join(notes)} == stages


@pytest.mark.slow
def test_the_terminal_names_a_jack_that_is_over_its_limit(cli, tmp_path):
    light = {"tendons": "2C-3-SWPR7BL-12.7", "prestressing": "PRC", "jacking": "left", "jack": 0.99}
    path = frame(tmp_path, GIRDER | light, 1, 15)
    result = cli("run", path, "-o", tmp_path / "results", "--no-report")
    assert "Tendon stress at the jack governs" in result.stdout + result.stderr


@pytest.mark.slow
def test_the_precast_depot_as_it_is_built():
    quick = {"analysis.directions": ["+X"], "analysis.steps": 10, "analysis.engine": "native"}
    summary = pmn.run(
        Path(__file__).parents[2] / "examples/buildings/pcapc-depot-4/building.toml", changes=quick
    ).summary
    assert (summary["verdict"], summary["open"]) == ("OK", [])


@pytest.mark.slow
@pytest.mark.parametrize("lang", ["en", "ja"])
def test_the_sheet_of_a_girder_that_needs_more_force(tmp_path, lang):
    path = frame(tmp_path, GIRDER | {"jacking": "left", "jack": 0.2}, 1, 30)
    result = pmn.run(path, changes={"analysis.engine": "native", "analysis.steps": 5})
    result.write(tmp_path / "results", lang=lang)
    page = (tmp_path / "results/report.html").read_text("utf-8")
    sheet = page[page.index('id="girders"') :].partition("</section>")[0]
    (girder,) = checked(path).girders[0]
    now = pmn.tendons(path)["P_effective_kN"][5]
    assert sheet.count("<figure") == 4
    assert f"{math.ceil(girder.factors[0] * now):,}" in sheet
