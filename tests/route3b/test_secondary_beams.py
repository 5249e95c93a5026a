"""Secondary beams under their own loads. Forces are in kN and m."""

import pytest
from pytest import approx

import pushover_mn as pmn
from building_files import BEAM, FRAME, place, write_building
from pushover_mn.model.assembly import assemble
from pushover_mn.route3b.checks.detailing import detailing
from pushover_mn.route3b.checks.elastic.deflection import secondary_deflections
from pushover_mn.route3b.checks.elastic.secondary_beams import secondary_findings, secondary_spans
from pushover_mn.route3b.checks.findings import one_each
from pushover_mn_adapters.inputs.building.frame_file import building_of, read_project

B1 = BEAM | {"name": "B1", "b": 300, "D": 500, "Fc": 24, "top_bars": "4-D22", "bottom_bars": "3-D22", "dt": 60}
B1 |= {"hoops": "2-D10@200"}
SLAB = {"name": "S", "t": 150, "Fc": 24, "finish": 1000, "use": "office", "span": "Y", "bars": "D10@200"}
FLOORS = [place("2F~RF", "slab", "S", "X1/Y1", "X3/Y2")]
GRID = {"X1": 0, "X2": 6000, "X3": 12000, "Y1": 0, "Y2": 5500}
AREA_LOAD, OWN = 3.6 + 1.0 + 2.9, 24 * 0.3 * 0.35  # the live load is that for slabs
W = 2.75 * AREA_LOAD + OWN
M0 = W * 6**2 / 8


def written(folder, ends=("X1/2750", "X2/2750"), beam=B1, more=(), **loads):
    rows = [*FRAME, *FLOORS, place("RF", "secondary", "B1", *ends), *more]
    keys = {"slabs": [SLAB], "weights": None, "grid": GRID, "loads": {"face_finish": 0} | loads}
    return write_building(folder, rows, beams=[BEAM, beam], **keys)


def findings(folder, *arguments, **keys):
    building = building_of(read_project(written(folder, *arguments, **keys)))
    return list(secondary_findings(building, assemble(building)))


def largest(found, rule):
    return max((each for each in found if each.rule == rule), key=lambda each: each.demand)


def test_a_lone_span_is_a_simple_beam(tmp_path):
    found = findings(tmp_path)
    bending, shear = largest(found, "long_beam"), largest(found, "long_shear")
    assert (bending.member, bending.demand / 1e6) == ("B2:X1/2750~X2/2750", approx(M0, rel=0.002))
    assert bending.strength == approx(3 * 387 * 215 * 7 / 8 * 440, rel=0.03)  # at·ft·j
    assert shear.demand / 1e3 == approx(W * 3, rel=0.01)


def test_its_deflection_and_details_are_checked(tmp_path):
    building = building_of(read_project(written(tmp_path, beam=B1 | {"Ec": 22_000, "hoops": "2-D10@376"})))
    structure = assemble(building)
    (found,) = secondary_deflections(secondary_spans(building, structure))
    web, wings, w = 300 * 500, 1200 * 150, 2.75 * (3.6 + 1.0 + 0.8) + OWN
    tee = 300 * 500**3 / 12 + 1200 * 150**3 / 12 + web * wings / (web + wings) * 175**2
    assert (found.demand, found.strength) == approx((8 * 5 * w * 6000**4 / (384 * 22_000 * tee), 24), rel=0.005)
    details, _ = detailing(structure, secondary_spans(building, structure))
    assert [(each.member, each.rule) for each in details if not each.ok] == [(found.member, "stirrup_pitch")]


def test_a_span_that_runs_on_is_relieved_and_takes_more_shear(tmp_path):
    found, hogging = findings(tmp_path, ("X1/2750", "X3/2750")), 1.3 * W * 6**2 / 12
    assert largest(found, "long_beam").demand / 1e6 == approx((W * 3 - hogging / 6) ** 2 / (2 * W), rel=0.005)
    assert largest(found, "long_shear").demand / 1e3 == approx(W * 3 + hogging / 6, rel=0.01)


def test_the_relief_is_no_more_than_the_top_bars_may_carry(tmp_path):
    found = findings(tmp_path, ("X1/2750", "X3/2750"), B1 | {"top_bars": "2-D13"})
    hogging = 2 * 127 * 215 * 0.93 * 440 / 1e6
    assert largest(found, "long_beam").demand / 1e6 == approx((W * 3 - hogging / 6) ** 2 / (2 * W), rel=0.01)


def test_it_is_the_same_typed_backwards_or_span_by_span(tmp_path):
    tank = [place("RF", "load", "", "2000/2750", load=30)]
    whole = findings(tmp_path, ("X1/2750", "X3/2750"), more=tank)
    pieces = findings(tmp_path, ("X3/2750", "X2/2750"), more=[*tank, place(2, "secondary", "B1", "X2/2750", "X1/2750")])
    one, other = ({each.member: each.ratio for each in one_each(found)} for found in (whole, pieces))
    assert len(one) == 2 and one == approx(other, rel=1e-3)


@pytest.mark.parametrize("ends", [("X2/2750", "X3+2000/2750"), ("X3+2000/2750", "X2/2750")])
def test_the_span_behind_a_cantilever_takes_its_moment(tmp_path, ends):
    found = findings(tmp_path, ends, more=[place("RF", "load", "", "X3+2000/2750", load=60)])
    behind = [each for each in found if each.member == "B2:X2/2750~X3/2750"]
    hogging = 60 * 2 + 24 * 0.3 * 0.5 * 1.8 * 1.1
    assert largest(behind, "long_beam").terms["M"] / 1e6 == approx(-hogging, rel=0.01)
    assert largest(behind, "long_shear").demand / 1e3 == approx(W * 3 + hogging / 6, rel=0.01)
    assert max(each.terms.get("M", 0) for each in behind) / 1e6 == approx(
        (W * 3 - hogging / 6) ** 2 / (2 * W), rel=0.01
    )


def test_snow_is_long_term_only_where_it_is_heavy(tmp_path):
    of_snow = 2.75 * 3.0 * 6**2 / 8
    heavy = findings(tmp_path, snow_depth_cm=100, heavy_snow=True)
    assert largest(heavy, "long_beam").demand / 1e6 == approx(M0 + 0.7 * of_snow, rel=0.002)
    assert largest(heavy, "short_beam").demand / 1e6 == approx(M0 + of_snow, rel=0.002)
    assert largest(findings(tmp_path, snow_depth_cm=100), "long_beam").demand / 1e6 == approx(M0, rel=0.002)


@pytest.mark.parametrize(
    ("beam", "needs"),
    [
        (B1 | {"bottom_bars": "", "Mu_bottom": 200}, "bottom_bars"),
        (B1 | {"kind": "PC", "Fc": 36, "tendons": "1C-4-SWPR7BL-12.7", "tendon_depths": "350"}, "kind"),
    ],
)
def test_one_that_cannot_be_checked_does_not_pass(tmp_path, beam, needs):
    assert [(each.ok, each.needs) for each in one_each(findings(tmp_path, beam=beam))] == [(None, needs)]


@pytest.mark.slow
def test_a_weak_one_fails_the_building_and_the_report_shows_it_with_the_loads(tmp_path):
    path = written(tmp_path, beam=B1 | {"bottom_bars": "2-D22"})
    result = pmn.run(path, changes={"analysis.directions": ["+X"], "analysis.steps": 5})
    assert (result.verdict, result.summary["checks"]["allowable"]["member"]) == ("NG", "B2:X1/2750~X2/2750")
    result.write(tmp_path / "out", lang="ja")
    page = (tmp_path / "out/report.html").read_text("utf-8")
    assert "B1（RF、X1/2750–X2/2750）" in page and page.count('class="tile loads"') == 2
    assert f"<b>{result.storeys['weight_kN'][0]:,.0f}</b>" in page.partition('id="weights"')[2]
