"""A building weighs itself from its slabs and members. Forces are in kN, and the hand calculations in kN and m."""

import cmath
import json
import math
import random

import numpy as np
import pytest

import pushover_mn as pmn
from building_files import BEAM, COLUMN, WALL, place, write_building
from pushover_mn.errors import InputError
from pushover_mn.model.assembly import assemble
from pushover_mn.model.takedown.patches import total_of
from pushover_mn.model.takedown.unit_weights import Load
from pushover_mn.route3b.checks.elastic.overturning import Supports
from pushover_mn.route3b.checks.forces.load_cases import Loading
from pushover_mn.solver.prepared import prepare
from pushover_mn_adapters.inputs.building.frame_file import building_of, read_project
from pushover_mn_adapters.studies.digest import digest

SLAB = {"name": "S1", "t": 150, "Fc": 24, "finish": 1000, "use": "office", "bars": "D10@200"}
UNIT = {"name": "U", "t": 0, "Fc": 24, "use": "1000/1000/1000"}  # its live load in kN is its area in m²
SLABS = [SLAB, UNIT, UNIT | {"name": "UX", "span": "X"}, UNIT | {"name": "UY", "span": "Y"}]
SQUARE = COLUMN | {"D": 600}
SECONDARY = BEAM | {"name": "B1", "b": 300, "D": 500, "top_bars": "3-D22", "bottom_bars": "3-D22"}
BEAMS = [BEAM, SECONDARY, SECONDARY | {"name": "B2", "D": 630}]
GRID = {"X1": 0, "X2": 8000, "Y1": 0, "Y2": 6000}
SOUTH, NORTH, WEST, EAST = "G1:X1/Y1~X2/Y1", "G1:X1/Y2~X2/Y2", "G1:X1/Y1~X1/Y2", "G1:X2/Y1~X2/Y2"
LIVE = Load(live=1.0)


def frame(storeys=1):
    sides = [("X1/Y1", "X2/Y1"), ("X1/Y2", "X2/Y2"), ("X1/Y1", "X1/Y2"), ("X2/Y1", "X2/Y2")]
    return [place(storeys, "column", "C1", "X1/Y1", "X2/Y2"), *(place(storeys, "beam", "G1", *each) for each in sides)]


def slab(mark="S1", start="X1/Y1", end="X2/Y2", storey=1, **more):
    return place(storey, "slab", mark, start, end, **more)


def written(folder, rows, slabs=SLABS, **keys):
    usual = {"heights": [4000], "weights": None, "grid": GRID, "columns": [SQUARE], "beams": BEAMS}
    return write_building(folder, rows, slabs=slabs, **usual | keys)


def read(folder, rows, **keys):
    return building_of(read_project(written(folder, rows, **keys)))


def on_beams(structure, factors=LIVE):
    return {each.name: total_of(each.patches, factors) / 1e3 for each in structure.members if each.patches}


def parts(floor):
    return {part: load.seismic / 1e3 for part, load in floor.parts.items() if load.seismic}


def keys_of(structure):
    return {each.key for each in structure.notes}


def test_a_floors_weight_by_hand(tmp_path):
    building = read(tmp_path, [*frame(), slab(), place(1, "secondary", "B1", "4000/Y1", "4000/Y2")])
    base, floor = assemble(building).floors
    girders, secondary, column = 2 * 7.4 + 2 * 5.4, 5.6, 2 - 0.15 / 4  # m: clear, and less the slab on a quarter
    faces = girders * (2 * 0.625 + 0.4) + secondary * (2 * 0.35 + 0.3) + 4 * column * 2.4
    by_hand = {
        "slab": 48 * 0.15 * 24,
        "finish": 48 * 1.0 + 0.5 * faces,
        "live": 48 * 0.8,
        "beam": girders * 0.4 * (0.7 - 0.15 / 2) * 24,
        "secondary": secondary * 0.3 * 0.35 * 24,
        "column": 4 * column * 0.36 * 24,
    }
    assert parts(floor) == pytest.approx(by_hand)
    assert building.weights == pytest.approx([1e3 * sum(by_hand.values())])
    assert floor.total.frame / 1e3 == pytest.approx(sum(by_hand.values()) + 48 * (1.8 - 0.8))
    assert parts(base) == pytest.approx({"column": 4 * 2 * 0.36 * 24, "finish": 4 * 2 * 2.4 * 0.5})


@pytest.mark.parametrize(
    ("rows", "south", "north", "west", "east"),
    [
        ([slab("U")], 15, 15, 9, 9),
        ([slab("UX")], 0, 0, 24, 24),
        ([slab("UY")], 24, 24, 0, 0),
        ([slab("U", "X1/-1500")], 15 + 12, 15, 9, 9),  # a balcony
        ([slab("U"), slab("none", "X1/2000", "1000/4000")], 15, 15, 9 - 2, 9),
        # Each half is 4 × 6. The secondary beam takes 2 × 8, and gives half to either girder.
        ([slab("U"), place(1, "secondary", "B1", "4000/Y1", "4000/Y2")], 16, 16, 8, 8),
        ([slab("UX"), place(1, "secondary", "B1", "2000/Y1", "2000/Y2")], 12, 12, 6, 18),
    ],
)
def test_a_beams_share_of_a_slab(tmp_path, rows, south, north, west, east):
    carried = on_beams(assemble(read(tmp_path, frame() + rows)))
    assert carried == pytest.approx({SOUTH: south, NORTH: north, WEST: west, EAST: east}, abs=1e-9)


def test_a_secondary_beam_on_another(tmp_path):
    rows = [place(1, "secondary", "B2", "4000/Y1", "4000/Y2"), place(1, "secondary", "B1", "X1/2000", "4000/2000")]
    structure = assemble(read(tmp_path, [*frame(), slab("UY"), *rows]))
    # The short beam takes 4 × 3 = 12. Half reaches the long one at a third of its span.
    assert on_beams(structure) == pytest.approx({SOUTH: 4 + 12 + 4, NORTH: 8 + 12 + 2, WEST: 6, EAST: 0}, abs=1e-9)
    long = max(structure.floors[1].secondary, key=lambda span: span.line.length)
    M, Q = long.forces(LIVE, np.array([0.0, 2000.0]))
    assert (pytest.approx([0, 4 * 2]), pytest.approx([-4, 2])) == (M / 1e6, Q / 1e3)


def test_crossing_secondary_beams_deflect_alike(tmp_path):
    rows = [place(1, "secondary", "B1", "4000/Y1", "4000/Y2"), place(1, "secondary", "B1", "X1/3000", "X2/3000")]
    spans = assemble(read(tmp_path, [*frame(), slab("UY"), *rows])).floors[1].secondary
    # The long beam has w = 3. (5·w·8⁴/384 − P·8³/48) = P·6³/48.
    P = 5 * 3 * 8**4 / 384 / ((8**3 + 6**3) / 48)
    middles = {span.line.length: span.forces(LIVE, np.array([span.line.length / 2]))[0][0] / 1e6 for span in spans}
    assert middles == pytest.approx({6000: P * 6 / 4, 8000: 3 * 8**2 / 8 - P * 8 / 4}, rel=1e-3)


def test_a_cantilever_secondary_beam_presses_on_one_girder_and_lifts_off_the_other(tmp_path):
    ribs = [place(1, "secondary", "B1", f"X1/{y}", f"X2+2000/{y}") for y in (2000, 4000)]
    tip = place(1, "secondary", "B1", "X2+2000/2000", "X2+2000/4000")

    def dead(*rows):
        return assemble(read(tmp_path, [*frame(), slab("U"), *ribs, tip, *rows]))

    bare, loaded = dead(), dead(place(1, "load", "", "X2+2000/3000", load=40))
    before, after = (on_beams(each, Load(dead=1.0)) for each in (bare, loaded))
    assert [after[name] - before[name] for name in (WEST, EAST)] == pytest.approx([-40 * 2 / 8, 40 * 10 / 8])
    assert "secondary_cantilever" not in keys_of(loaded)
    assert "secondary_cantilever" in keys_of(dead(place(1, "secondary", "B1", "4000/Y1", "4000/-1500")))


def test_a_slab_round_a_corner_bears_on_the_column(tmp_path):
    carried = on_beams(assemble(read(tmp_path, [*frame(), slab("U", "-1000/-1500")])))
    assert sum(carried.values()) == pytest.approx(9 * 7.5)
    assert (carried[NORTH], carried[EAST]) == pytest.approx((15, 9))
    assert carried[SOUTH] + carried[WEST] == pytest.approx(15 + 12 + 9 + 6 + 1.5)


@pytest.mark.parametrize(("slits", "down"), [("", 0.5), ("left right top", 1), ("left right bottom", 0)])
def test_a_wall_weighs_what_lies_between_the_members(tmp_path, slits, down):
    wall = WALL | {"openings": "2000x1000@1000:1500; 2000x1000@2000:1500", "slits": slits}
    rows = [*frame("1~2"), slab(storey="1~2"), place(2, "wall", "W1", "X1/Y1", "X2/Y1")]
    floors = assemble(read(tmp_path, rows, heights=[4000, 4000], walls=[wall])).floors
    whole = (7.4 * 3.3 - 3 * 1) * 0.18 * 24
    assert [floor.parts["wall"].dead / 1e3 for floor in floors] == pytest.approx([0, down * whole, (1 - down) * whole])


def test_typed_loads_add_and_move_the_mass_centre(tmp_path):
    plain = read(tmp_path / "plain", [*frame(), slab()])
    parapet, tank = place(1, "load", "", "X1/Y1", "X2/Y1", load=5), place(1, "load", "", "7000/3000", load=60)
    loaded = read(tmp_path / "loaded", [*frame(), slab(), parapet, tank])
    W, structure = plain.weights[0] / 1e3, assemble(loaded)
    assert loaded.weights[0] / 1e3 == pytest.approx(W + 100)
    assert structure.mass_centres[0] == pytest.approx([4000 + 60 * 3000 / (W + 100), 3000 - 40 * 3000 / (W + 100)])
    before, after = (on_beams(each, Load(dead=1.0)) for each in (assemble(plain), structure))
    assert [after[name] - before[name] for name in (SOUTH, EAST, WEST)] == pytest.approx([40, 60 * 7 / 8, 60 / 8])


@pytest.mark.parametrize(
    ("use", "frame_load", "seismic"),
    [
        ("住宅", 1.3, 0.6), ("事務室", 1.8, 0.8), ("classroom", 2.1, 1.1), ("shop", 2.4, 1.3), ("fixed seats", 2.6, 1.6),
        ("assembly", 3.2, 2.1), ("garage", 3.9, 2.0), ("corridor", 3.2, 2.1), ("バルコニー", 1.3, 0.6),
        ("school_balcony", 2.4, 1.3), ("warehouse", 3.9, 3.9), ("900/650/300", 0.65, 0.3),
    ],
)  # fmt: skip
def test_the_uses_of_order_85(tmp_path, use, frame_load, seismic):
    live = assemble(read(tmp_path, [*frame(), slab()], slabs=[SLAB | {"use": use}])).floors[1].parts["live"]
    assert (live.frame / 48e3, live.seismic / 48e3) == pytest.approx((frame_load, seismic))


@pytest.mark.parametrize(("void", "keys"), [([], {"bay_without_slab"}), ([slab("none", "4000/Y1")], set())])
def test_a_bay_with_no_slab_is_told_unless_it_is_typed_as_a_void(tmp_path, void, keys):
    rows = [*frame(), place(1, "secondary", "B1", "4000/Y1", "4000/Y2"), slab(end="4000/Y2"), *void]
    assert keys_of(assemble(read(tmp_path, rows))) & {"bay_without_slab", "clears_nothing"} == keys


@pytest.mark.parametrize(("depth", "keys"), [(0.3, {"snow_shallow"}), (99, set()), (100, {"snow_may_be_heavy"})])
def test_a_doubtful_depth_of_snow_is_told(tmp_path, depth, keys):
    notes = read(tmp_path, [*frame(), slab()], loads={"snow_depth_cm": depth}).notes
    assert {each.key for each in notes} & {"snow_shallow", "snow_may_be_heavy"} == keys


@pytest.mark.slow
@pytest.mark.parametrize("snow", [{"snow_depth_cm": 100}, {"snow": 144}])
def test_heavy_snow_lies_on_the_roof_through_the_push(tmp_path, snow):
    path = written(tmp_path, [*frame(), slab()], loads=snow | {"heavy_snow": True})
    result = pmn.run(path, changes={"analysis.directions": ["+X"], "analysis.steps": 5})
    totals, S = result.reactions.groupby("case")["R_kN"].sum(), 48 * 3.0
    assert totals["G+P"] == pytest.approx(result.loads["frame_kN"].sum())
    assert [totals[case] - totals["G+P"] for case in ("Qu(+X)", "G+P+S")] == pytest.approx([0.35 * S, S])
    assert result.loads.query("storey == 1")["seismic_kN"].sum() == pytest.approx(result.storeys["weight_kN"][0])


@pytest.mark.parametrize(
    ("uses", "less"),
    [
        (["office"], 0),
        (["office"] * 3, 0.1 * 3 * 1.8),
        (["office", "assembly", "dwelling", "warehouse", "900/650/300"], 0.05 * (1.8 + 1.3)),
        (["dwelling"] * 10, 0.4 * 10 * 1.3),
    ],
)
def test_columns_under_several_floors_may_reduce_their_live_load(tmp_path, uses, less):
    rows = [*frame(f"1~{len(uses)}"), *(slab(f"S{k}", storey=k) for k in range(1, len(uses) + 1))]
    marks = [SLAB | {"name": f"S{k}", "use": use} for k, use in enumerate(uses, 1)]
    building = read(tmp_path, rows, slabs=marks, heights=[3000] * len(uses), loads={"reduce_live": True})
    loading = Loading(building, prepare(building).elastic, ["+X"])
    relief = (loading.gravity.basic - loading.cases.GP.basic)[loading.structure.arrays.storey == 0]
    assert relief.sum() / 1e3 == pytest.approx(48 * less)


@pytest.mark.parametrize(
    ("load", "void", "south", "north"),
    [
        (place(1, "load", "", "4000/2900", load=60), [], 31, 29),
        (place(1, "load", "", "4000/3100", load=60), [], 29, 31),
        (place(1, "load", "", "3000/2000", "5000/2000", load=30), [], 40, 20),
        (place(1, "load", "", "4000/1000", load=60), [slab("none", "X1/1500")], 60, 0),
    ],
)
def test_a_load_on_a_slab_is_shared_across_it(tmp_path, load, void, south, north):
    bare, loaded = (
        on_beams(assemble(read(tmp_path, [*frame(), slab("U"), *void, *more])), Load(dead=1.0)) for more in ([], [load])
    )
    assert [loaded[name] - bare[name] for name in (SOUTH, NORTH)] == pytest.approx([south, north], abs=1e-6)


def test_only_what_no_slab_covers_is_roof(tmp_path):
    rows = [*frame("1~2"), slab(start="X1/-1500"), slab(storey=2)]
    floors = assemble(read(tmp_path, rows, heights=[4000, 4000])).floors
    assert [floor.total.roof / 1e6 for floor in floors] == pytest.approx([0, 12, 48])


def test_the_slab_serves_the_beams_beside_it(tmp_path):
    typed = BEAM | {"slab": 150, "slab_bars": "D10@200"}
    by_rows = assemble(read(tmp_path / "rows", frame(), beams=[typed], slabs=[], weights=[600]))
    by_slabs = assemble(read(tmp_path / "slabs", [*frame(), slab()]))
    one, other = (
        [(e.Mu_hogging, e.Mu_sagging) for m in each.members[4:] for e in m.ends] for each in (by_rows, by_slabs)
    )
    assert other == one and "slab_left_out" not in keys_of(by_slabs)


def test_the_push_starts_from_the_forces_that_the_checks_take(tmp_path):
    """A pinned girder under a secondary beam at a third of its span, against its moment by hand."""
    rows = [*frame(), place(1, "beam", "G1", "X1/Y1", "X2/Y1", pins="both"), slab("UX")]
    rows.append(place(1, "secondary", "B1", "2900/Y1", "2900/Y2"))
    building = read(tmp_path, rows, analysis={"rigid_zones": False})
    model = prepare(building)
    loading, structure = Loading(building, model.elastic, ["+X"]), model.structure
    assert model.gravity.basic == pytest.approx((loading.dead + loading.cases.P).basic, abs=1e-2)
    south = np.array([[each.name for each in structure.members].index(SOUTH)])
    uneven = structure.uneven.under(np.array(LIVE.values), south)
    along = type(structure.along_beams(0.0, 0.0, south))(
        0.0, 0.0, structure.uneven.w[south] @ LIVE.values, 8000.0, uneven
    )
    peak = along.M(along.places_within(np.zeros((1, 1)), np.full((1, 1), 8000.0))).max()
    assert peak / 1e6 == pytest.approx(12 * 2.9 * 5.1 / 8)


def random_rows(seed, turned=lambda z: z, whole=True):
    """Two storeys on a skew grid, with a balcony, a void, secondary beams, a wall and loads."""
    rng = random.Random(seed)
    xs, ys = (np.cumsum([0, *(rng.randrange(5000, 8000, 100) for _ in range(n))]) for n in (3, 2))
    shifts = {
        (i, j): rng.choice([0, 0, rng.randrange(-900, 900, 100)]) * (0 < i < 3) for i in range(4) for j in range(3)
    }
    node = {(i, j): complex(xs[i] + shift, ys[j]) for (i, j), shift in shifts.items()}

    def at(z):
        return f"{turned(z).real:.3f}/{turned(z).imag:.3f}"

    angle = math.degrees(cmath.phase(turned(1) - turned(0)))

    def area(mark, *corners):
        return place("1~2", "slab", mark, "", corners="; ".join(map(at, corners)), angle=angle)

    rows = [place("1~2", "column", "C1", at(z), angle=angle) for z in node.values()]
    pairs = [
        (z, node[i + a, j + b]) for (i, j), z in node.items() for a, b in ((1, 0), (0, 1)) if (i + a, j + b) in node
    ]
    rows += [place("0~2", "beam", "G1", at(a), at(b)) for a, b in pairs]
    bays = [(node[i, j], node[i + 1, j], node[i + 1, j + 1], node[i, j + 1]) for i in range(3) for j in range(2)]
    mark, a, b = rng.choice(["S1", "S1", "UX", "UY"]), node[0, 0], node[3, 0]
    if whole:
        rows.append(area(mark, a - 1500j, b - 1500j, node[3, 2], node[0, 2]))
    else:
        rows += [area(mark, *bay) for bay in bays] + [area(mark, a - 1500j, b - 1500j, b, a)]
    rows.append(area("none", *(node[0, 1] + z for z in (500 + 500j, 2000 + 500j, 2000 + 3000j, 500 + 3000j))))
    for a, b, c, d in rng.sample(bays, 4):
        start, end = a + 0.4 * (b - a), d + 0.5 * (c - d)
        rows.append(place("1~2", "secondary", "B2", at(start), at(end)))
        if rng.random() < 0.6:
            other = (b + c) / 2 if rng.random() < 0.5 else (start + end) / 2
            rows.append(place("1~2", "secondary", "B1", at((a + d) / 2), at(other)))
    rows.append(place(1, "beam", "G1", at(node[1, 0]), at(node[1, 0] - 1500j)))
    rows.append(place("1~2", "wall", "W1", at(node[0, 0]), at(node[0, 1])))
    rows.append(place(2, "load", "", at(node[0, 0] - 1500j), at(node[3, 0] - 1500j), load=4))
    return [*rows, place(2, "load", "", at(node[1, 1] + 1300 + 2100j), load=70)]


def long_term(folder, rows):
    building = read(folder, rows, heights=[4000, 3500], grid={})
    model = prepare(building)
    cases = Loading(building, model.elastic, ["+X"]).cases
    reactions = sorted(each.force for each in Supports(model.structure, building.check_settings).reactions(cases.GP))
    return model, reactions


@pytest.mark.parametrize("seed", range(8))
def test_the_reactions_equal_the_loads(tmp_path, seed):
    model, reactions = long_term(tmp_path, random_rows(seed))
    assert sum(reactions) == pytest.approx(sum(floor.total.frame for floor in model.structure.floors), rel=1e-7)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    "way",
    [{"whole": False}, {"turned": lambda z: -z.conjugate()}, {"turned": lambda z: z * cmath.rect(1, 0.5) + 700}],
    ids=["bay by bay", "mirrored", "turned"],
)
def test_the_same_building_typed_another_way(tmp_path, seed, way):
    (one, expected), (other, reactions) = (
        long_term(tmp_path / str(k), random_rows(seed, **each)) for k, each in enumerate(({}, way))
    )
    assert reactions == pytest.approx(expected, rel=1e-5)
    moments = [np.sort(np.abs(each.gravity.basic[each.structure.arrays.is_beam, 1:3]).ravel()) for each in (one, other)]
    assert moments[1] == pytest.approx(moments[0], rel=1e-4, abs=2e4)


@pytest.mark.parametrize(
    ("rows", "slabs", "words"),
    [
        ([slab(), slab("S1", "2000/Y1", "5000/3000")], SLABS, ["layout.csv, row 8", "overlaps", "row 7"]),
        ([slab(), slab("S1", "10000/Y1", "12000/Y2")], SLABS, ["layout.csv, row 8", "nothing carries this slab"]),
        ([slab("S1", "X1/Y1", "16000/Y2")], SLABS, ["layout.csv, row 7", "nothing carries this slab"]),
        ([slab()], [SLAB | {"use": "ofice"}], ["slabs.csv, row 2", "use", "not a use of Order 85"]),
        ([slab()], [SLAB | {"finish": 1.2}], ["slabs.csv, row 2", "finish", "not kN/m²"]),
        ([slab("S1", "X1/Y1", "X2/Y1")], SLABS, ["layout.csv, row 7", "opposite corner"]),
        ([slab("S1", "", "", corners="X1/Y1; X2/Y2; X2/Y1; X1/Y2")], SLABS, ["row 7", "cross each other"]),
        ([slab(), place(1, "secondary", "B1", "2000/2000", "5000/2000")], SLABS, ["row 8", "nothing carries"]),
        ([slab(), place(1, "secondary", "B1", "4000/Y1", "4000/5800")], SLABS, ["row 8", "just off a beam"]),
        ([slab(), place(1, "secondary", "B1", "X1/Y1", "X2/Y1")], SLABS, ["row 8", "lies on a beam"]),
        ([slab(), place(1, "load", "", "12000/3000", load=5)], SLABS, ["row 8", "nor any slab"]),
        ([], SLABS, ["building.toml, weights", "is missing"]),
    ],
)
def test_faults_are_refused_by_file_and_row(tmp_path, rows, slabs, words):
    with pytest.raises(InputError) as error:
        read(tmp_path, frame() + rows, slabs=slabs)
    assert [word for word in words if word not in str(error.value)] == []


@pytest.mark.parametrize(
    ("kind", "share", "key"),
    [
        ("seismic", 1.04, None),
        ("seismic", 1.06, "weights_differ"),
        ("dead", 0.99, "weights_differ"),
        ("dead", 0.97, "weight_below_dead_load"),
    ],
)
def test_typed_weights_stand_and_are_set_against_the_computed_ones(tmp_path, kind, share, key):
    weight = share * getattr(assemble(read(tmp_path, [*frame(), slab()])).floors[1].total, kind)
    building = read(tmp_path, [*frame(), slab()], weights=[weight / 1e3])
    assert building.weights == pytest.approx([weight])
    assert keys_of(assemble(building)) & {"weights_differ", "weight_below_dead_load"} == {key} - {None}


def test_a_study_changes_the_weights(tmp_path):
    project = read_project(written(tmp_path, [*frame(), slab()], loads={"face_finish": 0}))
    changes = ({}, {"slabs.S1.finish": 2000}, {"beams.G1.D": 800})
    plain, finished, deeper = (building_of(project.changed(each)).weights[0] / 1e3 for each in changes)
    assert (finished - plain, deeper - plain) == pytest.approx((48, 25.6 * 0.4 * 0.1 * 24))


def test_a_study_tells_apart_cases_of_one_weight(tmp_path):
    rows = [*frame(), slab(), place(1, "secondary", "B1", "4000/Y1", "4000/Y2")]
    project = read_project(written(tmp_path, rows, weights=[600]))
    changes = [{"beams.B1.bottom_bars": "2-D22"}, {"slabs.S1.span": "X"}, {"slabs.S1.use": "2900/2400/800"}]
    assert len({digest(building_of(project.changed(each))) for each in ({}, *changes)}) == 4


@pytest.mark.slow
def test_a_run_writes_the_loads_and_both_engines_agree(tmp_path):
    rows = [*frame(), slab(), place(1, "secondary", "B1", "2900/Y1", "2900/Y2")]
    results = [
        pmn.run(written(tmp_path / engine, rows, analysis={"directions": ["+X"], "engine": engine}))
        for engine in ("native", "opensees")
    ]
    results[0].write(tmp_path / "out")
    table = results[0].loads
    assert (tmp_path / "out/loads.csv").read_text("utf-8-sig").startswith("storey,part,seismic_kN,frame_kN")
    [storey] = json.loads((tmp_path / "out/summary.json").read_text())["cases"][0]["storeys"]
    assert storey["weight_kN"] == pytest.approx(table[table.storey == 1].seismic_kN.sum())
    assert not results[0].summary["checks"]["allowable"]["needs"]
    assert results[1].storeys.Qu_kN[0] == pytest.approx(storey["Qu_kN"], rel=2e-3)
