"""Buildings on which a check could wrongly pass, against hand calculations. Forces are in kN and moments in kN·m."""

import math

import pytest

import pushover_mn as pmn
from building_files import BEAM, COLUMN, place, write_building
from pushover_mn.model.structure.structure import Basic
from pushover_mn.solver.elastic import Elastic
from pushover_mn.solver.prepared import prepare
from pushover_mn.solver.secondary import Secondary
from pushover_mn.strength import joints
from pushover_mn.strength.shear.caps import code_terms
from pushover_mn_adapters.inputs.building.frame_file import building_of, read_project

GIRDER = BEAM | {"slab": 0}
TENDONS = {"kind": "PC", "Fc": 36, "Fci": 30, "tendons": "2C-4-SWPR7BL-12.7", "tendon_depths": "200 450"}
PC = GIRDER | TENDONS | {"top_bars": "2-D19", "bottom_bars": "2-D19"}
JOIST = GIRDER | {"name": "B1", "b": 250, "D": 400, "top_bars": "2-D19", "bottom_bars": "2-D19"}
STOUT = COLUMN | {"b": 750, "D": 750, "bars": "16-D25"}
STRICT = {"strict": True}  # so that a roof joint's shear is its beams' pull alone
ROUND = COLUMN | {"shape": "circle", "b": "", "D": 650, "bars": "16-D25", "hoops": "D16@70"}
D25 = 506.7
GIRDER_1, COLUMN_1 = "G1:X1/Y1~X2/Y1", "C1:X1/Y1"


def near(expected, rel=2e-3):
    return pytest.approx(expected, rel=rel)


def box(storeys=1, angle=0, across="G1", **beams):
    at = f"1~{storeys}" if storeys > 1 else 1
    return [
        place(at, "column", "C1", "X1/Y1", "X2/Y2", angle=angle),
        *(place(at, "beam", "G1", f"X1/{y}", f"X2/{y}", **beams) for y in ("Y1", "Y2")),
        *(place(at, "beam", across, f"{x}/Y1", f"{x}/Y2", **beams) for x in ("X1", "X2")),
    ]


def point_loads(*places, load=0):
    return [place(1, "load", "", f"{x}/Y1", load=load) for x in places]


@pytest.fixture
def write(tmp_path):
    """One storey of one bay with weightless members, unless the keys say otherwise."""

    def written(layout, column=STOUT, beams=(GIRDER,), bay=(8000, 8000), analysis=None, **keys):
        grid = {"X1": 0, "X2": bay[0], "Y1": 0, "Y2": bay[1]}
        usual = {"heights": [4000], "weights": [1000], "grid": grid}
        usual["analysis"] = {"directions": ["+X"], "steps": 10} | (analysis or {})
        keys["loads"] = {"own_weight": False} | keys.get("loads", {})
        return write_building(tmp_path, layout, [column], beams, (), **usual | keys)

    return written


@pytest.fixture
def run(write):
    return lambda *arguments, **keys: pmn.run(write(*arguments, **keys))


def worst(result, check, member=None, section=None):
    rows = result.checks.query("check == @check")
    rows = rows.query("member == @member") if member else rows.query("section == @section") if section else rows
    return rows.loc[rows["ratio"].idxmax()]


def warns(result, words):
    return any(words in line for line in result.summary["warnings"])


CENTRE_LINES = {"rigid_zones": False}


@pytest.mark.parametrize(("short", "M0"), [(8000, 250 * 8 / 6), (4000, 62.5 * (3 * 8**2 - 4 * 2**2) / 24)])
def test_a_floor_bears_on_a_simple_beam_as_a_triangle_or_a_trapezium(run, short, M0):
    result = run(box(pins="both"), bay=(8000, short), analysis=CENTRE_LINES)
    assert worst(result, "allowable", GIRDER_1).demand == near(M0)


def test_a_triangle_has_its_own_fixed_end_moment(run):
    rigid = STOUT | {"Ec": 1e6, "b": 2000, "D": 2000, "bars": "60-D25"}
    found = worst(run(box(), rigid, analysis=CENTRE_LINES), "allowable", GIRDER_1)
    assert (found.rule, found.demand) == ("long_beam", near(5 * 250 * 8 / 48))


def test_a_triangle_runs_on_over_a_change_of_mark(run):
    pieces = [place(1, "beam", "G2", f"1500/{y}", f"5000/{y}") for y in ("Y1", "Y2")]
    whole = worst(run(box()), "allowable", GIRDER_1)
    divided = run(box() + pieces, beams=[GIRDER, GIRDER | {"name": "G2"}])
    assert worst(divided, "allowable", "G1:X1/Y1~1500/Y1").demand == near(whole.demand)


@pytest.mark.parametrize("angle", [0, 30, 45])
def test_a_round_column_s_joint_does_not_depend_on_its_angle(run, angle):
    result = run(box(angle=angle, load=1), ROUND, [GIRDER | {"top_bars": "5-D25"}], verdict=STRICT)
    found, side = worst(result, "joints"), 650 * math.sqrt(math.pi) / 2
    Vju = 0.4 * 0.85 * 0.8 * 30**0.7 * (400 + side) / 2 * 0.75 * side / 1e3
    assert (found.demand, found.strength) == near((1.1 * 5 * D25 * 0.345, Vju))


def test_a_skew_beam_s_pull_is_not_lost_between_a_square_column_s_axes(run):
    found = worst(run(box(angle=45, load=1), verdict=STRICT), "joints")
    Vju = 0.4 * 0.85 * 0.8 * 30**0.7 * 575 * 562.5 / 1e3
    assert (found.demand, found.strength) == near((1.1 * 4 * D25 * 0.345, Vju), rel=0.01)


def test_a_stated_Mu_pulls_on_the_joint_with_M_over_j(run):
    found = worst(run(box(load=1), beams=[GIRDER | {"Mu_top": 600}], verdict=STRICT), "joints")
    assert found.demand == near(1.1 * 600 / (7 / 8 * 0.635))


def test_a_cantilever_does_not_strengthen_a_joint(run):
    stubs = [place(1, "beam", "G1", "X2/Y1", to, load=1) for to in ("8600/Y1", "X2/-600")]
    found = worst(run(box(load=1) + stubs), "joints", "C1:X2/Y1")
    assert found.strength == near(0.4 * 0.85 * 0.8 * 30**0.7 * 575 * 562.5 / 1e3)


def section_of(path):
    return prepare(building_of(read_project(path))).structure.members[-1].section


def test_anchored_tendons_pull_from_the_compression_half_too(write):
    section = section_of(write(box(), beams=[PC]))
    tendon = section.tendons[0]
    gain = joints.chord(section, -1, anchored=True).Ty - joints.chord(section, -1).Ty
    assert gain == near(4 * 98.71 * (tendon.fy - (tendon.fy - tendon.prestress) * 100 / 350))


def test_nothing_jumps_as_a_tendon_passes_mid_depth(run, write):
    beams = [[PC | {"tendon_depths": depth}] for depth in (349, 350, 351)]
    pulls = [worst(run(box(load=1), beams=each), "joints").demand for each in beams]
    assert pulls == near([pulls[1]] * 3)
    assert [code_terms(section_of(write(box(), beams=each)), 7000, "aij-pc", True).d for each in beams] == near(
        [351, 350, 351]
    )


MIDSPAN = GIRDER | {"name": "M", "top_bars": "2-D25"}
PRECAST = PC | {"kind": "PCaPC", "slab": 150, "slab_bars": "D10@200", "slab_sides": 2, "tendon_mid_depths": "450 550"}


@pytest.mark.parametrize(
    ("girder", "pins"),
    [
        (PRECAST, ""),
        (PC, ""),
        (GIRDER | {"midspan": "M", "cutoff": 900}, ""),
        (GIRDER | {"bottom_bars": "5/5-D25", "hoops": "2-D10@150"}, "both"),
    ],
)
def test_a_divided_span_has_the_checks_of_the_whole(run, girder, pins):
    layout, beams = box(across="G2", load=35, pins=pins), [girder, MIDSPAN, GIRDER | {"name": "G2"}]
    ratios = []
    for loads in ([], point_loads(600, 1500, 4000, 6500, 7400, load=0.001)):
        rows = run(layout + loads, beams=beams).checks
        ratios.append(rows[rows["member"].str.contains("/Y1~.*/Y1")].groupby("check")["ratio"].max().to_dict())
    assert ratios[1] == near(ratios[0], rel=5e-3)


def test_bars_stop_at_their_stated_cutoff(run):
    girder = GIRDER | {"midspan": "M"}
    at_face, at_cut = (
        worst(run(box(load=30), beams=[girder | cut, MIDSPAN], seismic={"Z": 0.7}), "allowable", GIRDER_1)
        for cut in ({}, {"cutoff": 300})
    )
    assert at_cut.demand == near(at_face.demand - 30 * 7.25 / 2 * 0.3 + 30 * 0.3**2 / 2)
    assert 7 / 8 < at_cut.strength * 1e6 / (2 * D25 * 215 * 635) < 0.94  # j/d


def test_bond_takes_the_midspan_s_hoops_where_they_are_lighter(run):
    middle = GIRDER | {"name": "M", "hoops": "2-D10@200"}
    found = worst(run(box(load=1), beams=[GIRDER | {"midspan": "M"}, middle]), "bond", GIRDER_1)
    K = 0.3 * (65 + 80 * 2 * 71.33 / (200 * 4)) / 25 + 0.4
    assert found.strength == near(K * 0.8 * 1.65)


def test_all_the_snow_acts_whatever_the_weights(run):
    result = run(box(load=31.25), weights=[1240], loads={"snow": 1000})
    assert result.reactions.query("case == 'G+P+S'")["R_kN"].sum() == near(2000)


def with_cantilever(reach, **row):
    return [*box(load=30), place(1, "beam", "CG", "X2/Y1", f"{8375 + reach}/Y1", **row)]


def test_accepting_a_bare_face_hides_no_miss_on_the_other(run):
    beams = [GIRDER, GIRDER | {"name": "CG", "top_bars": "3-D25", "bottom_bars": "", "Mu_bottom": 50}]
    result = run(with_cantilever(1600, load=162), beams=beams, verdict={"accept": ["allowable"]})
    assert (result.verdict, worst(result, "allowable", section="CG").demand) == ("NG", near(162 * 1.6**2 / 2))


@pytest.mark.parametrize(("reach", "case", "factor"), [(1600, "G+P", 1), (3000, "G+P+Kz", 1.9)])
def test_a_cantilever_over_2_m_takes_the_vertical_earthquake(run, reach, case, factor):
    layout = with_cantilever(reach, load=20) + point_loads(8375 + reach // 2, 8375 + reach, load=10)
    found = worst(run(layout, beams=[GIRDER, GIRDER | {"name": "CG"}], seismic={"Z": 0.9}), "allowable", section="CG")
    metres = reach / 1e3
    assert (found.case, found.demand) == (case, near(factor * (20 * metres**2 / 2 + 15 * metres)))


@pytest.mark.parametrize(("row", "status"), [({}, "OPEN"), ({"load": 0}, "OK")])
def test_a_beam_with_no_load_asks_for_one(run, row, status):
    on_columns = place(1, "column", "C1", "X1/Y1", "X2/Y2", load=250)
    found = run([*box(**row), on_columns]).summary["checks"]["allowable"]
    assert (found["status"], "load" in found["needs"]) == (status, not row)


def test_a_blank_load_beside_typed_ones_is_zero_and_warns(run):
    layout = [*box(load=20), place(1, "beam", "G1", "X1/Y1", "X1/Y2"), place(0, "beam", "G1", "X1/Y1", "X2/Y1")]
    summary = run(layout).summary
    assert not summary["checks"]["allowable"]["needs"] and any("no load" in line for line in summary["warnings"])


TOWER = {"heights": [3500] * 4, "weights": [250] * 4, "bay": (3000, 6000), "checks": {"bearing": 3000, "uplift": 120}}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("beams", "loads"), [({}, {"live": [60] * 4, "seismic_live": [25] * 4}), ({"load": 16}, {"live": [60] * 4})]
)
def test_no_more_than_the_seismic_weight_holds_a_support_down(run, beams, loads):
    pull = worst(run(box(4), **TOWER), "overturning").demand
    assert worst(run(box(4, **beams), loads=loads, **TOWER), "overturning").demand == near(pull)


def test_wind_reaches_the_supports(run):
    layout = [*box(4), place(0, "support", "pinned", "X1/Y1", "X2/Y2")]
    found = worst(run(layout, loads={"wind": [120] * 4}, **TOWER), "overturning")
    assert (found.rule, found.demand) == ("uplift", near(120 * (3.5 + 7 + 10.5 + 14) / 3 / 2 - 250))


def test_a_stated_width_holds_along_any_direction(run):
    result = run(box(), analysis={"directions": ["30"]}, checks={"width": 1600})
    assert worst(result, "overturning").demand == near(4000 / 1600)


def test_a_rounding_kink_neither_frees_a_girder_to_shorten_nor_hinges_it(write):
    def forces(turn, *stops):
        def at(x, y):
            return f"{x * math.cos(turn) - y * math.sin(turn):.0f}/{x * math.sin(turn) + y * math.cos(turn):.0f}"

        layout = [place(1, "column", "C1", at(x, y), angle=math.degrees(turn)) for x in (0, 14000) for y in (0, 6000)]
        layout += [place(1, "beam", "G1", at(0, y), at(14000, y), load=20) for y in (0, 6000)]
        layout += [place(1, "beam", "B1", at(x, 0), at(x, 6000), pins="both") for x in stops]
        structure = prepare(building_of(read_project(write(layout, beams=[PC, JOIST])))).structure
        gravity = Elastic(structure).vertical(structure.joint_loads, structure.arrays.w).basic
        return Secondary(structure).forces()[:, Basic.N].min(), gravity[:, Basic.MX_END].min()

    assert forces(0.5, 4700, 9100) == near(forces(0.0))


def test_a_column_s_allowable_shear_takes_both_planes_together(run):
    column = ROUND | {"D": 800, "bars": "24-D29", "hoops": "D10@100", "bar_grade": "SD390"}
    layout = [*box(load=0), place(1, "column", "C1", "X1/Y1", "X2/Y2", angle=45, load=2500)]
    result = run(layout, column, [GIRDER | {"b": 600, "D": 1000}], heights=[2000], weights=[10_000])
    found = worst(result, "allowable", COLUMN_1)
    assert (found.rule, found.demand) == ("short_shear", near(0.2 * 10_000 / 4))


def test_an_RC_column_is_checked_at_transfer(run):
    girder = PC | {"b": 500, "D": 1000, "tendons": "4C-9-SWPR7BL-12.7", "tendon_depths": "400 550"}
    layout = [*box(across="B1", load=0), place(1, "column", "C1", "X1/Y1", "X2/Y2", load=1000)]
    beams = [girder | {"tendon_mid_depths": "750 880", "effective": 0.6}, JOIST]
    assert worst(run(layout, COLUMN, beams, weights=[4000]), "allowable", COLUMN_1).case == "G0+X0"


@pytest.mark.parametrize(
    ("keys", "words", "expected"),
    [
        ({}, "seismic_live", True),
        ({"loads": {"live": 250, "seismic_live": 134}}, "seismic_live", False),
        ({"checks": {"long_term_bars": 345}}, "long_term_bars", True),
        ({"checks": {"long_term_bars": 180}}, "long_term_bars", False),
        ({"checks": {"modular_ratio": 20}}, "modular_ratio", True),
        ({"loads": {"at_transfer": 1.0}}, "at_transfer", True),
    ],
)
def test_what_eases_a_check_is_a_warning(run, keys, words, expected):
    assert warns(run(box(), **keys), words) == expected
