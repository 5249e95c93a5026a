"""The limits of route 3's scope, of detailing and of deflection: each on the limit, and just past it."""

import pytest
from pytest import approx

from building_files import BEAM, COLUMN, place, write_building
from pushover_mn.model.assembly import assemble
from pushover_mn.model.definition.building import Building
from pushover_mn.route3b.checks.detailing import detailing
from pushover_mn.route3b.checks.elastic.deflection import Deflections
from pushover_mn.route3b.checks.forces.load_cases import Loading
from pushover_mn.route3b.legal_limits import outside_the_law
from pushover_mn.route3b.modelling import is_piloti
from pushover_mn.solver.elastic import Elastic
from pushover_mn_adapters.inputs.building.frame_file import building_of, read_project
from pushover_mn_adapters.report.sheets.check_sheets import sheets_of
from report_pages import worked_out

PC = {"kind": "PC", "Fc": 36, "tendons": "2C-SBPR930/1080-φ32", "tendon_depths": "200 500"}
SRC = {"kind": "SRC", "steel": "H-400x300x12x22", "steel_grade": "SN490B"}
CFT = dict.fromkeys(COLUMN, "") | {
    "name": "C1",
    "kind": "CFT",
    "Fc": 24,
    "steel": "□-500x500x9",
    "steel_grade": "BCR295",
}
EC = 25_000


@pytest.fixture
def portal(tmp_path):
    """Two columns 700 deep, and beams in their plane that weigh only their typed load."""

    def model(column=None, beam=None, clear=6000, more=(), **row):
        right = f"{clear + 700}/0"
        layout = [place(1, "column", "C1", at) for at in ("0/0", right)]
        layout += [place(1, "beam", "G1", "0/0", right, load=20) | row, *more]
        marks = [COLUMN | (column or {})], [BEAM | {"slab": 0, "Ec": EC} | (beam or {})]
        path = write_building(tmp_path, layout, *marks, (), heights=[3500], weights=[500], loads={"own_weight": False})
        building = building_of(read_project(path))
        return building, assemble(building)

    return model


def missed_details(model):
    findings, _ = detailing(model[1])
    check_sheets(findings)
    return {each.rule for each in findings if not each.ok}


def deflections(model):
    building, structure = model
    findings = list(Deflections(Loading(building, Elastic(structure), ["+X"])).findings())
    check_sheets(findings)
    return findings


def check_sheets(findings):
    for step in (step for each in findings for sheet in sheets_of(each) for step in sheet.steps if step.numbers):
        assert worked_out(step.numbers) == approx(float(step.result.split()[0]), rel=1e-3)


@pytest.mark.parametrize(
    ("on", "parts"),
    [
        ((30_000, 30_000), {}),
        ((5000, 30_000, 30_000), {"basements": 1}),
        ((30_000, 30_000, 12_000), {"penthouses": 1}),
    ],
)
def test_route_3_ends_at_60_m(on, parts):
    past = (*on[:-1], on[-1] + 1)
    found = [outside_the_law(Building(heights, (1e6,) * len(on), **parts)) for heights in (on, past)]
    assert [[each.key for each in notes] for notes in found] == [[], ["over_60_m"]]


@pytest.mark.parametrize(
    ("rule", "member", "on", "past"),
    [
        ("column_bars", "column", {"bars": "4-D25"}, {"bars": "2-D25:65:65 535; 1-D25:635:300"}),
        ("bar_cover", "column", {"dt": 55.5}, {"dt": 55.4}),  # 30 + 13 + 25/2
        ("bar_cover", "beam", {"dt": "", "hoop_cover": 30}, {"hoop_cover": 29.9}),
        ("bar_cover", "beam", {"dt": 48.5, "hoops": "254mm2@100"}, {"dt": 48.4}),  # 30 + 6 + 25/2
        ("stated_cover", "beam", {"cover": 30}, {"cover": 29.9}),
        ("steel_cover", "column", SRC | {"steel": "H-600x300x12x22"}, {"steel": "H-601x300x12x22"}),
        ("stirrup_pitch", "beam", {"hoops": "3-D13@525"}, {"hoops": "3-D13@526"}),
        ("pc_stirrup_pitch", "beam", PC | {"hoops": "3-D13@450"}, {"hoops": "3-D13@451"}),
        ("both_faces", "beam", PC | {"top_bars": "1-D19"}, {"top_bars": ""}),
        ("tendon_cover", "beam", PC | {"tendon_depths": "66.01 500"}, {"tendon_depths": "65.9 500"}),  # 50 + 32/2
        ("least_Fc", "beam", PC | {"Fc": 30}, {"Fc": 29.9}),
        ("least_Fc", "beam", PC | {"Fc": 21, "prestressing": "PRC"}, {"Fc": 20.9}),
        ("least_Fc", "beam", PC | {"Fc": 35, "stressed": "factory"}, {"Fc": 34.9}),
        ("least_Fc", "column", CFT, {"Fc": 23.9}),
    ],
)
def test_a_detail_on_its_limit(portal, rule, member, on, past):
    assert [missed_details(portal(**{member: each})) for each in (on, on | past)] == [set(), {rule}]


@pytest.mark.parametrize(
    ("name", "on", "past"),
    [
        ("cover_in_soil", {"dt": 65.5}, {"dt": 65.4}),
        ("cover_in_soil", PC | {"dt": 70, "tendon_depths": "200 623.9"}, {"tendon_depths": "200 624.1"}),
        ("cover_to_hoops", {"dt": 70, "cover": 43}, {"cover": 42.9}),
    ],
)
def test_a_cover_in_doubt_gets_a_warning(portal, name, on, past):
    models = [portal(beam=beam, more=[place(0, "beam", "G1", "0/0", "6700/0")]) for beam in (on, on | past)]
    assert [{each.key for each in detailing(structure)[1]} for _, structure in models] == [set(), {name}]
    assert not missed_details(models[1])


def test_a_beam_with_bars_needs_stirrups(portal):
    assert [each.key for each in detailing(portal(beam={"hoops": "", "hoop_grade": ""})[1])[1]] == ["no_stirrups"]


def test_a_waived_rule_fails_nothing(portal):
    assert not missed_details(portal(column={"bars": "4-D13", "hoops": "2-D10@400"}))
    precast = portal(beam=PC | {"kind": "PCaPC", "top_bars": "", "tendon_depths": "55 500"})
    assert not missed_details(precast) and [each.key for each in detailing(precast[1])[1]] == ["precast_cover"]


@pytest.mark.parametrize(("beam", "clear"), [({}, 7000), ({"kind": "SRC", "Mu_top": 900, "Mu_bottom": 900}, 8400)])
def test_a_beam_passes_by_its_depth_only_above_the_ratio(portal, beam, clear):
    assert [deflections(portal(beam=beam, clear=each))[0].rule for each in (clear - 1, clear)] == [
        "beam_depth",
        "deflection",
    ]


def simple_sag(w, clear):
    return 5 * w * clear**4 / (384 * EC * 400 * 700**3 / 12)


@pytest.mark.parametrize(("beam", "creep"), [({}, 8), ({"kind": "SRC", "Mu_top": 900, "Mu_bottom": 900}, 4)])
def test_a_simple_beam_may_sag_by_1_in_250(portal, beam, creep):
    w = 9000 / 250 / (creep * simple_sag(1, 9000))
    on, past = (deflections(portal(beam=beam, clear=9000, pins="both", load=w * k))[0] for k in (0.999, 1.001))
    assert (on.ok, past.ok, on.strength) == (True, False, 36)


def test_a_span_sags_alike_however_it_is_divided(portal):
    point = place(1, "load", "", "4850/0", load=50)
    halves = deflections(portal(clear=9000, pins="both", more=[point]))
    by_hand = simple_sag(20, 9000) + 50e3 * 9000**3 / (48 * EC * 400 * 700**3 / 12)
    assert [each.demand for each in halves] == approx([8 * by_hand] * len(halves), rel=1e-3)


@pytest.mark.parametrize(("root", "tip"), [("6700/0", "11550/0"), ("0/0", "-4850/0")])
def test_a_cantilever_sags_from_its_root(portal, root, tip):
    found = deflections(portal(beam={"D": 400}, more=[place(1, "beam", "G1", root, tip, load=5)]))
    (cantilever,) = (each for each in found if each.terms["l"] == approx(4500))
    assert cantilever.terms["δe"] == approx(5 * 4500**4 / (8 * EC * 400 * 400**3 / 12), rel=1e-3)


def test_tendons_lift_a_beam_and_lower_its_creep(portal):
    draped = PC | {"tendon_depths": "350", "tendon_mid_depths": "550"}
    (found,) = deflections(portal(beam=draped, clear=12_000, pins="both"))
    Py = 2 * 804.2 * 930
    share = Py * 550 / (Py * 550 + 3 * 506.7 * 345 * 635)
    lift = 8 * 0.8 * 0.85 * Py * 200 / 12_000**2
    assert found.demand == approx((8 - 4 * share**2) * simple_sag(20 - lift, 12_000), rel=2e-3)
    longest = 700 * (18 - 8 * (1 - share) ** 0.5)
    rules = [deflections(portal(beam=draped, clear=round(longest + each)))[0].rule for each in (-2, 2)]
    assert rules == ["beam_depth", "deflection"]


@pytest.mark.parametrize("cells", [{}, {"stressed": "factory", "effective": 0.85}])
def test_straight_tendons_lift_a_simple_beam_by_their_anchors_moments(portal, cells):
    (found,) = deflections(portal(beam=PC | {"tendon_depths": "450"} | cells, clear=12_000, pins="both"))
    M = 0.8 * 0.85 * 2 * 804.2 * 930 * 100
    camber = M * 12_000**2 / 8 * simple_sag(1, 12_000) / (5 * 12_000**4 / 384)  # M·l²/(8·EI)
    assert found.terms["δe"] == approx(simple_sag(20, 12_000) - camber, rel=2e-3)


def test_factory_cables_lift_a_beam_by_their_primary_moment(portal):
    draped = PC | {"tendon_depths": "350", "tendon_mid_depths": "550", "effective": 0.85}
    beams = (draped, draped | {"stressed": "factory"})
    site, factory = (deflections(portal(beam=beam, clear=12_000, pins="both"))[0] for beam in beams)
    assert factory.demand == approx(site.demand, rel=2e-3)


@pytest.mark.parametrize(("area", "beta_u", "piloti"), [(0.499, 0.301, True), (0.5, 0.301, False), (0.499, 0.3, False)])
def test_a_piloti_storey_has_under_half_the_walls_that_lead_above_it(area, beta_u, piloti):
    assert is_piloti(area, 1.0, beta_u) == piloti
