"""The factors and limits of the checks beyond Qu ≥ Qun. The numbers are typed from the manual, never imported."""

import numpy as np
import pytest
from pytest import approx

import pushover_mn as pmn
from building_files import BEAM, COLUMN
from frames import regular
from pushover_mn.route3b.checks.elastic.overturning import Reaction, support_findings
from pushover_mn.route3b.checks.findings import Finding
from pushover_mn.route3b.checks.forces.combinations import Case, LoadCases
from pushover_mn.route3b.checks.interaction import resultant, with_other_plane
from pushover_mn.strength import bond, joints
from pushover_mn.strength.allowable import members as allowable

LONG, SHORT = allowable.Term.LONG, allowable.Term.SHORT


@pytest.fixture
def portal(push):
    def run(check, column=None, beam=BEAM, w=20, settings=None, **shape):
        keys = regular(
            column="C1", girder="G1", frame={"beam_loads": w}, steps=5, **{"storeys": 1, "weight": 200} | shape
        )
        keys |= {"verdict": {"checks": [check]}, "checks": settings or {}}
        return push([COLUMN | (column or {})], [beam], keys)

    return run


def status(result, check):
    return result.summary["checks"][check]["status"]


def test_a_check_passes_up_to_a_ratio_of_one():
    findings = [Finding("allowable", "shear", "C1", "C", demand=demand, strength=200.0) for demand in (200.0, 200.02)]
    assert [finding.ok for finding in findings] == [True, False]


@pytest.mark.parametrize(
    ("term", "usual", "in_heavy_snow"),
    [
        ("long_term", "G+P", "G+P+0.7S"),
        ("short_term", "G+P+S G+P+W G+P-W G+P+K G+P-K", "G+P+0.35S+W G+P+0.35S-W G+P+0.35S+K G+P+0.35S-K"),
        (
            "factored",
            "2(G+P) 1.2(G+P) 1.7(G+P) G+P+1.4S G+P+1.6W G+P-1.6W G+P+1.5K G+P-1.5K",
            "2(G+P)+0.7S 1.2(G+P)+0.7S 1.7(G+P)+0.7S G+P+0.35S+1.6W G+P+0.35S-1.6W G+P+0.35S+1.5K G+P+0.35S-1.5K",
        ),
    ],
)
def test_every_combination(term, usual, in_heavy_snow):
    GP, S, W, K = (Case(name, np.ones(1), np.zeros(1), np.zeros(1)) for name in ("G+P", "S", "W", "K"))
    for heavy, expected in ((False, usual), (True, f"{usual} {in_heavy_snow}")):
        cases = getattr(LoadCases(GP, S=S, heavy_snow=heavy, W=[W], K=[K]), term)()
        assert sorted(case.name for case in cases) == sorted(expected.split())


def test_the_bond_factor_k_stops_at_25():
    found = [bond.splitting_factor(C=125, W=W, db=25) for W in (49.9, 50, 50.1)]
    assert found == approx([2.4988, 2.5, 2.5])


def test_the_bond_terms_stop_at_their_limits():
    def row(gap=200.0, cover=60.0):
        return bond.BarLayer(n=4, db=25, fy=345, gap=gap, cover=cover, inner=False)

    assert [bond.cover_term(each) for each in (row(gap=124), row(cover=41), row(gap=126))] == [124, 123, 125]
    assert [bond.hoop_term(row(), Ast, 100) for Ast in (312, 313)] == approx([62.4, 62.5])
    assert [bond.basic_strength(Fc) for Fc in (59.6, 60, 60.4)] == approx([2.39, 2.4, 2.4])


def test_a_joints_factors():
    shapes = [(True, True), (True, False), (False, True), (False, False)]
    found = [joints.shape_factor(beams_on_both_sides=a, columns_above_and_below=b) for a, b in shapes]
    assert found == [1.0, 0.7, 0.7, 0.4]
    assert [joints.joint_width(400, b, 400) for b in (798, 800, 802)] == [599, 600, 600]  # min(bi/2, D/4) a side


def test_the_allowable_stresses_of_concrete():
    assert [allowable.concrete_compression(24, term) for term in (LONG, SHORT)] == [8, 16]
    assert [allowable.concrete_shear(Fc, LONG) for Fc in (20.7, 21, 21.3)] == approx([0.69, 0.7, 0.703])
    assert allowable.concrete_shear(21, SHORT) == approx(1.05)
    assert [allowable.modular_ratio(Fc) for Fc in (27, 27.1, 36, 36.1, 48, 48.1)] == [15, 13, 13, 11, 11, 9]


@pytest.mark.parametrize(
    ("size", "grade", "long", "short"), [(25, "SD345", 215, 345), (29, "SD345", 195, 345), (25, "SD295", 195, 295)]
)
def test_the_allowable_stresses_of_bars(size, grade, long, short):
    bar = pmn.section(**COLUMN | {"bars": f"12-D{size}", "bar_grade": grade}).bars[0]
    assert [allowable.bar_stress(bar, term) for term in (LONG, SHORT)] == [long, short]


@pytest.mark.parametrize(("ratio", "expected"), [(0.999, "OK"), (1.001, "NG")])
def test_a_beam_may_be_loaded_to_its_allowable_moment(portal, ratio, expected):
    per_load = portal("allowable", w=60, weight=1).checks.query("section == 'G1'")["ratio"].item() / 60
    result = portal("allowable", w=ratio / per_load, weight=1)
    assert result.checks["ratio"].max() == approx(ratio, abs=1e-5)
    assert status(result, "allowable") == expected


@pytest.mark.parametrize(("ratio", "expected", "Ds"), [(0.999, "OK", 0.3), (1.001, "FD", 0.45)])
@pytest.mark.parametrize(("check", "factor"), [("joints", "joint_margin"), ("bond", "bond_overstrength")])
def test_a_joint_or_a_bond_that_is_just_missed_raises_ds(portal, check, factor, ratio, expected, Ds):
    """The demand is in proportion to the factor, which is 1.1 by default."""
    frame = {"span": 4200, "column": {"b": 700, "D": 750, "bars": "16-D25", "Fc": 36}}
    usual = portal(check, **frame).checks["ratio"].max()
    result = portal(check, settings={factor: 1.1 * ratio / usual}, **frame)
    assert (status(result, check), result.storeys["Ds"][0]) == (expected, Ds)


@pytest.mark.parametrize(("height", "expected"), [(8000, "OK"), (8002, "OPEN")])
def test_overturning_is_asked_for_above_four_times_the_width(portal, height, expected):
    assert status(portal("overturning", height=height, span=2000), "overturning") == expected


@pytest.mark.parametrize(("spare", "expected"), [(0.1, "OK"), (-0.1, "NG")])
@pytest.mark.parametrize(("height", "reaction"), [(8000, 50 + 0.2 * 400), (8020, 50 + 0.3 * 401)])
def test_a_slender_building_is_overturned_at_c0_03_and_another_at_02(push, height, reaction, spare, expected):
    """100 kN on pins 2 m apart."""
    keys = regular(1, 1, "C1", "G1", 100, 2000, height, {"pins": ["C1-1 bottom", "C1-2 bottom"]}, steps=5)
    keys |= {"verdict": {"checks": ["overturning"]}, "checks": {"bearing": reaction + spare, "uplift": 500}}
    assert status(push([COLUMN], [BEAM], keys), "overturning") == expected


@pytest.mark.parametrize(
    ("storeys", "height", "asked"),
    [(4, 3000, True), (3, 3000, False), (2, 10_000, False), (2, 10_001, True)],
)
def test_diagonal_loading_is_asked_for_from_four_storeys_or_above_20_m(portal, storeys, height, asked):
    result = portal("allowable", storeys=storeys, height=height)
    assert any("diagonal" in line for line in result.summary["warnings"]) == asked


@pytest.mark.parametrize(
    ("column", "rule", "limit"),
    [
        ({"Fc": 36, "Fci": 36}, "pc_compression", 12),
        ({"Fc": 66, "Fci": 66, "effective": 0.85}, "transfer_compression", 21),
        ({"Fc": 36, "Fci": 36, "effective": 0.7}, "transfer_compression", 16.2),
        ({"Fc": 60, "Fci": 20}, "transfer_strength", 20 / 1.7),
        ({"Fc": 60, "Fci": 19.9, "prestress": 0.3}, "least_Fci", 19.9),
    ],
)
def test_the_compression_of_a_prestressed_column(portal, column, rule, limit):
    tendons = {"kind": "PC", "tendons": "4C-SBPR930/1080-φ32", "tendon_depths": "200 500"}
    found = portal("allowable", tendons | column, w=0.1, weight=1).checks.query("section == 'C1'").iloc[0]
    assert (found["rule"], found["strength"]) == (rule, approx(limit))


@pytest.mark.parametrize(("reach", "case"), [(2000, "G+P"), (2001, "G+P+Kz")])
def test_a_cantilever_over_2000_from_the_outer_wall_takes_the_vertical_earthquake(push, reach, case):
    frame = {"spans": [6000, reach], "columns": [["C1", "C1", ""]], "beam_loads": 20}
    keys = regular(1, 2, girder="G1", weight=100, frame=frame, steps=5) | {"verdict": {"checks": ["allowable"]}}
    assert push([COLUMN], [BEAM], keys).checks.set_index("member")["case"]["F:G1-2"] == case


STOUT = {"b": 900, "D": 900, "bars": "20-D29"}  # so that the beam hinges at both ends, 6100 apart
K_OF_FOUR = 0.3 * ((400 - 2 * 52.5 - 100) / 3 + 62.5) / 25 + 0.4


def bond_of(result, member):
    found = result.checks.set_index("member").loc[member]
    return found["demand"], found["strength"]


def test_the_bond_of_bottom_bars_has_the_whole_of_fb(portal):
    result = portal("bond", STOUT, BEAM | {"top_bars": "2-D16", "bottom_bars": "4-D25"}, w=0.1)
    assert bond_of(result, "F:G1-1") == approx((2 * 379.5 * 25 / (4 * (6100 - 635)), K_OF_FOUR * 1.65))


def test_the_bond_of_an_inner_row(portal):
    bars = {"top_bars": "2-D16", "bottom_bars": "4/4-D25"}
    demand, strength = bond_of(portal("bond", STOUT, BEAM | bars, w=0.1), "F:G1-1")
    assert demand == approx(1.5 * 379.5 * 25 / (4 * (6100 - 600)), rel=0.002)
    assert strength == approx(K_OF_FOUR * 0.6 * 1.65)


def test_the_bond_of_a_column_with_one_hinge(portal):
    demand, _ = bond_of(portal("bond", beam=BEAM | {"top_bars": "2-D22", "bottom_bars": "2-D22"}), "F:C1-1")
    assert demand == approx(379.5 * 25 / (4 * (3150 - 635)))


def test_bars_are_cut_off_15_sizes_beyond_the_quarter_point(push):
    beams = [BEAM | {"midspan": "G1c"}, BEAM | {"name": "G1c", "top_bars": "3-D25"}]
    keys = regular(1, 1, "C1", "G1", 200, frame={"beam_loads": 60}, steps=5) | {"verdict": {"checks": ["bond"]}}
    usual, stated = (
        push([COLUMN | STOUT], [beams[0] | given, beams[1]], keys) for given in ({}, {"cutoff": 6100 / 4 + 375})
    )
    assert bond_of(usual, "F:G1-1") == approx(bond_of(stated, "F:G1-1"))


@pytest.mark.parametrize(
    ("on", "past"),
    [({"Fc": 60}, {"Fc": 61}), ({"Fc": 18}, {"Fc": 17}), ({"bars": "4-D41"}, {"bars": "4-D51"})],
    ids=str,
)
def test_the_bond_formula_holds_for_fc_18_to_60_and_bars_up_to_d41(portal, on, past):
    warnings = [" ".join(portal("bond", column).summary["warnings"]) for column in (on, past)]
    assert ["D41" in each for each in warnings] == [False, True]


@pytest.mark.parametrize(("exponent", "ratio"), [(1, 0.7), (2, 0.5)], ids=["on a line", "on an ellipse"])
def test_a_columns_two_planes_combine(exponent, ratio):
    terms = {"Mx": np.array([30.0, 0]), "Mux": np.full(2, 100.0), "My": np.array([80.0, 0]), "Muy": np.full(2, 200.0)}
    demand, strength = resultant(terms, "M", "Mu", exponent)
    assert (demand[0] / strength[0], demand[1], strength[1]) == approx((ratio, 0, 100))


def test_the_plane_that_is_used_more_shows_the_ratio_of_both():
    assert with_other_plane(80.0, 200.0, 30.0, 100.0) == approx((100, 30))
    assert with_other_plane(30.0, 100.0, 80.0, 200.0) == approx((30, 0))


def test_wind_reaches_the_supports_in_full():
    GP, W = (Case(name, np.ones(1), np.zeros(1), np.zeros(1)) for name in ("G+P", "W"))
    assert [case.name for case in LoadCases(GP, W=[W]).with_wind()] == ["G+P+W", "G+P-W"]


def test_a_column_is_held_to_its_allowable_compression(push):
    """Fc/3 on the concrete, and 13 times that on the bars."""
    keys = regular(1, 0, "C1", weight=1, frame={"node_loads": [[4000]]}, steps=5)
    found = push([COLUMN], [BEAM], keys | {"verdict": {"checks": ["allowable"]}}).checks.iloc[0]
    assert (found["rule"], found["strength"]) == (
        "long_axial",
        approx(10 * (420_000 + 13 * 12 * 506.7) / 1000, rel=1e-3),
    )


@pytest.mark.parametrize(
    ("kN", "rule", "ok"),
    [(800, "bearing", True), (800.1, "bearing", False), (-50, "uplift", True), (-50.1, "uplift", False)],
)
def test_a_support_holds_up_to_its_strengths(kN, rule, ok):
    reaction = Reaction("X1/Y1", "G+P", 1000 * kN, bearing=800e3, uplift=50e3)
    (finding,) = support_findings([reaction], required=True)
    assert (finding.rule, finding.ok) == (rule, ok)
    assert (reaction.sinks, reaction.lifts) == (not ok and kN > 0, not ok and kN < 0)


TENDONS = {"kind": "PC", "Fc": 36, "Fci": 36, "tendons": "2C-SBPR930/1080-φ32"}
PE = 0.85 * 0.8 * 930 * 2 * 804.2


def simple_pc_beam(push, span, w, **beam):
    frame = {"beam_loads": w, "pins": ["G1-1 left", "G1-1 right"]}
    keys = regular(1, 1, "C1", "G1", 1, span, frame=frame, rigid_zones=False, steps=5)
    keys |= {"verdict": {"checks": ["allowable"]}, "loads": {"prestress": False}}
    result = push([COLUMN], [BEAM | TENDONS | {"tendon_depths": "250 450"} | beam], keys)
    return tuple(result.checks.set_index("member").loc["F:G1-1", ["rule", "demand", "strength"]])


def test_the_principal_tension_of_a_prestressed_beam(push):
    tau, sigma = 1.5 * 700 * 1500 / 2 / 280_000, PE / 280_000
    rule, *values = simple_pc_beam(push, 1500, 700)
    assert (rule, values) == ("pc_shear", approx([np.hypot(tau, sigma / 2) - sigma / 2, 0.85], rel=1e-3))


def test_a_sagging_t_beam_pulls_at_its_soffit(push):
    """The flanges are 2 × 700 × 150, so the centroid lies 117.86 above the tendons."""
    A, e = 280_000 + 210_000, 275 * 3 / 7
    I = 400 * 700**3 / 12 + 280_000 * e**2 + 1400 * 150**3 / 12 + 210_000 * (275 - e) ** 2
    pull = (40 * 7000**2 / 8 - PE * e) * (350 + e) / I
    rule, *values = simple_pc_beam(push, 7000, 40, slab=150)
    assert (rule, values) == ("pc_tension", approx([pull, PE / A + 0.85], rel=1e-3))


def test_tendons_off_a_columns_centre_bend_it(push):
    keys = regular(1, 0, "C1", weight=0.1, steps=5) | {"verdict": {"checks": ["allowable"]}}
    found = push([COLUMN | TENDONS | {"tendon_depths": "400 600"}], [BEAM], keys).checks.iloc[0]
    assert found["rule"] == "transfer_tension"
    assert found["demand"] == approx(PE / 0.85 * 150 / (600 * 700**2 / 6), rel=1e-3)
