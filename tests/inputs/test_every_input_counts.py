"""Changing any one key or field changes the result, or is reported as unused.

A result is its numbers and verdicts, not its notes. A limit that acts only when it governs is changed until it does.
"""

import re
from typing import NamedTuple

import pytest

import pushover_mn as pmn
from building_files import BEAM, COLUMN, WALL, place, write_building
from frames import write_project
from pushover_mn_adapters.inputs.building.frame_schema import BuildingKeys, FileKeys, FrameKeys
from pushover_mn_adapters.inputs.building.toml_files import Schema
from pushover_mn_adapters.inputs.schedules import table_schemas as layouts

TENDONS = {"tendons": "4C-SBPR930/1080-φ32", "tendon_depths": "200 500", "tendon_offsets": "200 400"}
COLUMNS = [COLUMN, COLUMN | TENDONS | {"name": "C2", "kind": "PCaPC"}]
PC = {"name": "P1", "kind": "PC", "tendons": "2C-4-SWPR7BL-12.7", "tendon_depths": "200 450"}
BEAMS = [
    BEAM | {"slab": 150, "slab_bars": "D10@200", "midspan": "M1"},
    BEAM | PC,
    BEAM | {"name": "M1", "top_bars": "2-D25", "hoops": "2-D10@150"},
    BEAM | {"name": "E1", "D": 800},
]
SHARED = {
    "heights": [3800, 3400],
    "weights": [600, 500],
    "loads": {"live": [80, 40]},
    "verdict": {"checks": ["joints", "bond", "allowable", "factored", "overturning"]},
    "analysis": {"directions": ["+X"], "steps": 5, "engine": "native", "cracking": False},
}
FRAMES = [
    {
        "name": name,
        "position": position,
        "spans": [6000],
        "columns": [["C1", "C2"], ["C1", "C1"]],
        "beams": [[mark], ["G1"]],
        "beam_loads": 45,
    }
    for name, position, mark in (("A", 0, "P1"), ("B", 5500, "G1"))
]
LAYOUT = [
    place("1~2", "column", "C1", "X1/Y1", "X2/Y2"),
    place(1, "column", "C2", "X2/Y1"),
    place("1~2", "beam", "G1", "X1/Y1", "X2/Y1"),
    place("1~2", "beam", "P1", "X1/Y2", "X2/Y2"),
    *(place("1~2", "beam", "E1", f"{x}/Y1", f"{x}/Y2") for x in ("X1", "X2")),
    place(1, "wall", "W1", "X1/Y1", "X2/Y1"),
    place(0, "support", "spring", "X1/Y1", spring=800),
]
GRID = {"X1": 0, "X2": 6000, "Y1": 0, "Y2": 5500, "Y9": 9000}


class Beside(NamedTuple):
    """A value that counts only beside other changes, which both runs then have."""

    value: object
    others: dict


DRAPED = {"beams.P1.tendons": "2C-9-SWPR7BL-12.7", "beams.P1.tendon_mid_depths": "550 600"}
JACKED = {"beams.P1.jacking": "left"}
CRACKED = {"beams.P1.prestressing": "PRC", "frames.*.beam_loads": 150, "checks.crack_width": 0.01}
CRACKING = {"analysis.cracking": True}
TWO_ROWS = {
    "beams.G1.top_bars": "2/2-D19",
    "beams.G1.bottom_bars": "2/2-D19",
    "beams.G1.midspan": "",
    "frames.*.beam_loads": 5,
}
SHEAR_GOVERNS = {"frames.*.spans": [2000], "frames.*.beam_loads": 300, "beams.M1.hoops": "2-D10@100"}
CANTILEVER = {"layout.P1.to": "9000/Y2", "layout.P1.load": 30}
LIFTS = {"checks.slenderness": 0.1, "checks.overturning_C0": 1.0, "seismic.Z": 3.0}

FRAME_CHANGES = {
    "title": "Another",
    "open": ["The stair is not modelled."],
    "warnings": ["Mind the stair."],
    "remarks": ["An unused remark."],
    "left_out.walls": 1,
    "heights": [3900, 3400],
    "weights": [650, 500],
    "mass_centre": [3000, 1500],
    "basements": 1,
    "penthouses": 1,
    "storey_names": ["G", "1"],
    "seismic.Z": 0.9,
    "seismic.soil": 1,
    "seismic.C0": 1.2,
    "seismic.importance": 1.25,
    "seismic.period": 0.5,
    "analysis.method": "simplified",
    "analysis.points": 6,
    "analysis.shear": "arakawa-min",
    "analysis.pattern": [1, 1],
    "analysis.directions": ["-X"],
    "analysis.engine": "opensees",
    "analysis.rigid_zones": False,
    "analysis.cracking": True,
    "analysis.shear_deformation": True,
    "analysis.p_delta": True,
    "analysis.overstrength": 1.1,
    "analysis.qu_drift": 0.002,
    "analysis.max_drift": 0.03,
    "analysis.steps": 9,
    "verdict.Ds": 0.55,
    "verdict.Fes": 1.5,
    "verdict.Fe": 1.5,
    "verdict.drift_limit": 1e-5,
    "verdict.beam_margin": [2, 2],
    "verdict.column_margin": [2, 2],
    "verdict.tau_area": "bD",
    "verdict.prestress_in_rank": False,
    "verdict.composite_reduction": 0,
    "verdict.friction": 0.3,
    "verdict.prestress_kept": 0.5,
    "verdict.tube_factor": 1.5,
    "verdict.strict": True,
    "verdict.checks": ["bond"],
    "verdict.accept": ["walls"],
    "loads.live": [500, 400],
    "loads.seismic_live": [40, 20],
    "loads.snow": 900,
    "loads.heavy_snow": Beside(True, {"loads.snow": 900}),
    "loads.weights_hold_snow": Beside(True, {"loads.snow": 900, "loads.heavy_snow": True}),
    "loads.wind": [900, 900],
    "loads.at_transfer": Beside(0.9, DRAPED),
    "loads.prestress": False,
    "loads.stressing": "by_floor",
    "checks.jack_yield": Beside(0.3, JACKED),
    "checks.jack_tensile": Beside(0.3, JACKED),
    "checks.anchored_yield": 0.3,
    "checks.anchored_tensile": Beside(0.3, JACKED),
    "checks.crack_width": Beside(0.02, CRACKED),
    "checks.crack_shrinkage": Beside(0.001, CRACKED),
    "checks.crack_tension": Beside(0.0, CRACKED),
    "checks.crack_scatter": Beside(2.0, CRACKED),
    "checks.joint_margin": 1.5,
    "checks.joint_anchorage": 0.5,
    "checks.bond_overstrength": 1.5,
    "checks.bond_hoop_factor": 20,
    "checks.bond_inner_factor": Beside(0.3, TWO_ROWS),
    "checks.bond_inner_alpha": Beside(2, TWO_ROWS | {"checks.bond_inner_factor": 0.3}),
    "checks.slab_reach": 500,
    "checks.modular_ratio": 8,
    "checks.long_term_bars": 100,
    "checks.long_term_hoops": Beside(50, SHEAR_GOVERNS | {"seismic.Z": 0.1}),
    "checks.short_term_hoops": Beside(50, SHEAR_GOVERNS),
    "checks.seismic_shear_factor": 5,
    "checks.transfer_compression": 0.2,
    "checks.penthouse_coefficient": Beside(3, {"penthouses": 1}),
    "checks.slenderness": 0.1,
    "checks.overturning_C0": Beside(0.5, {"checks.slenderness": 0.1, "checks.bearing": 900}),
    "checks.width": 1000,
    "checks.bearing": 100,
    "checks.uplift": Beside(100, LIFTS),
    "frames.A.name": "C",
    "frames.A.axis": "Y",
    "frames.A.count": Beside(2, {"frames.A.position": []}),
    "frames.A.position": -1000,
    "frames.A.spans": [6500],
    "frames.A.columns": [["C1", "C1"]] * 2,
    "frames.A.beams": [["E1"], ["G1"]],
    "frames.A.pins": ["C1-1 bottom"],
    "frames.A.free": Beside(["C1-1"], {"frames.A.beams": [[""], ["G1"]]}),
    "frames.A.h0": [[1500, 0], [0, 0]],
    "frames.A.node_loads": [[50, 0], [0, 0]],
    "frames.A.beam_loads": 40,
    "beams.G1.b": 450,
    "beams.G1.D": 750,
    "beams.G1.Fc": 36,
    "beams.G1.h0": 4000,
    "beams.G1.bars": "2-D19:350",
    "beams.G1.dt": 80,
    "beams.G1.bar_grade": "SD390",
    "beams.G1.hoops": "2-D10@200",
    "beams.G1.Ec": 20000,
    "beams.G1.Es": Beside(150000, CRACKING),
    "beams.G1.cover": 15,
    "beams.G1.hoop_cover": Beside(60, {"beams.G1.dt": "", "beams.G1.hoop_cover": 40}),
    "beams.G1.top_bars": "5-D25",
    "beams.G1.bottom_bars": "4-D25",
    "beams.G1.Mu_top": 300,
    "beams.G1.Mu_bottom": 200,
    "beams.G1.Qsu": 150,
    "beams.G1.stiffness_factor": 3,
    "beams.G1.right_end": "E1",
    "beams.G1.midspan": "E1",
    "beams.G1.slab": 200,
    "beams.G1.slab_bars": "D13@200",
    "beams.G1.slab_bar_grade": "SD345",
    "beams.G1.slab_sides": 1,
    "beams.G1.slab_gap": 600,
    "beams.G1.anchorage": 300,
    "beams.G1.cutoff": 800,
    "beams.P1.kind": "PCaPC",
    "beams.P1.size": Beside("450x700", {"beams.P1.b": "", "beams.P1.D": "", "beams.P1.size": "400x700"}),
    "beams.M1.hoop_grade": "SD390",
    "beams.P1.tendons": "2C-5-SWPR7BL-12.7",
    "beams.P1.tendon_depths": "150 450",
    "beams.P1.tendon_mid_depths": "450 550",
    "beams.P1.tendon_heights": Beside("550 250", {"beams.P1.tendon_depths": "", "beams.P1.tendon_heights": "500 250"}),
    "beams.P1.tendon_mid_heights": "250 150",
    "beams.P1.stressed": "site factory",
    "beams.P1.jacking": "left",
    "beams.P1.jack": Beside(0.7, JACKED),
    "beams.P1.tendon_friction": Beside(0.9, JACKED | DRAPED),
    "beams.P1.tendon_wobble": Beside(0.02, JACKED),
    "beams.P1.anchor_set": Beside(2, JACKED),
    "beams.P1.prestress": 0.5,
    "beams.P1.effective": 0.7,
    "beams.P1.Ep": 150000,
    "beams.P1.Fci": 15,
    "beams.P1.prestressing": "PRC",
    "beams.M1.b": 350,
    "beams.M1.Fc": 24,
    "beams.M1.h0": 4000,
    "beams.M1.Ec": 20000,
    "beams.M1.Qsu": 100,
    "beams.M1.stiffness_factor": 3,
    "beams.M1.right_end": "E1",
    "beams.M1.midspan": "E1",
    "beams.M1.slab": 200,
    "beams.M1.anchorage": 300,
    "beams.M1.cutoff": 800,
    "beams.E1.Fc": 36,
    "columns.C1.h0": 2000,
    "columns.C1.N_from": 0,
    "columns.C1.N_to": 2000,
}
BUILDING_CHANGES = {
    "mass_centre": [3000, 1500],
    "loads.snow_unit_weight": 30,
    "loads.V0": 70,
    "loads.face_finish": 900,
    "loads.assumed": ["finish"],
    "loads.reduce_live": True,
    "loads.own_weight": False,
    "loads.terrain": Beside("I", {"loads.V0": 70}),
    "grid.X2": 6500,
    "grid.Y9": 9500,
    "analysis.twist": False,
    "analysis.directions": ["30"],
    "analysis.points": 6,
    "analysis.method": "simplified",
    "verdict.Ds": {"Y": 0.55},
    "verdict.Fe": 1.2,
    "columns.C1.N_from": 0,
    "columns.C1.hoops_y": "2-D10@200",
    "checks.column_share": 1.0,
    "checks.corner_share": 0.9,
    "checks.long_cantilever": Beside(5000, CANTILEVER),
    "checks.vertical_coefficient": Beside(2.0, CANTILEVER),
    "layout.C2.free": Beside("yes", {"layout.C2.from": "X2/Y9", "layout.C2.storey": "1", "layout.C1.to": "X2/Y9"}),
    "analysis.wall_formula": "min",
    "analysis.wall_cracking": Beside(0.1, CRACKING),
    "verdict.wall_margin": 2,
    "walls.W1.t": 200,
    "walls.W1.Fc": 24,
    "walls.W1.Ec": 20000,
    "walls.W1.vertical": "D10@200",
    "walls.W1.horizontal": "D10@200",
    "walls.W1.bar_grade": "SD345",
    "walls.W1.openings": "900x900@1500:1200",
    "walls.W1.slits": "left right bottom",
    "layout.C2.storey": 2,
    "layout.C2.mark": "C1",
    "layout.C2.from": "X2/Y2",
    "layout.C2.to": "X2/Y2",
    "layout.C2.load": 300,
    "layout.C2.angle": 30,
    "layout.C2.pins": "bottom",
    "layout.P1.load": 30,
    "layout.P1.pins": "from",
    "layout.P1.level": -200,
    "layout.spring.spring": 200,
    "layout.spring.bearing": 100,
    "layout.spring.uplift": Beside(100, LIFTS),
}
# Another file is another input altogether, and a name is what the others refer to.
NOT_VARIED = {"format", "columns", "beams", "walls", "layout", "beams.name", "walls.name", "layout.member"}
NOT_VARIED |= {"slabs", "layout.corners"}  # tests/model/test_takedown.py varies these
NOT_VARIED |= {"walls.bars"}  # it only fills vertical and horizontal
NOT_VARIED |= {"loads.snow_depth_cm"}  # it needs slabs, and tests/model/test_climate.py varies it


def differ(before, after):
    if any(before.summary[key] != after.summary[key] for key in ("title", "verdict", "engine", "cases")):
        return True
    tables = ("members", "checks", "wall_checks", "curve")
    return any(not getattr(before, name).round(6).equals(getattr(after, name).round(6)) for name in tables)


class Subject:
    """A file, and its results under each set of changes."""

    def __init__(self, path):
        self.path, self.results = path, {}

    def run(self, changes):
        if repr(changes) not in self.results:
            self.results[repr(changes)] = pmn.run(self.path, changes=changes)
        return self.results[repr(changes)]

    def check(self, target, value):
        value, others = value if isinstance(value, Beside) else (value, {})
        before, after = self.run(others), self.run(others | {target: value})
        if not differ(before, after):
            notes = after.summary["notes"]
            is_text = target in ("warnings", "remarks") and value[0] in notes
            assert is_text or any(reports_unused(line, target) for line in notes)


def reports_unused(line, target):
    """The line names the key; or the mark, and either its field or the whole row."""
    words = set(re.findall(r"\w+", line))
    *table_and_mark, key = target.split(".")
    if not ("unused" in words or "not used" in line or "nothing in this row uses" in line):
        return False
    if len(table_and_mark) == 2:
        return table_and_mark[1] in words and (key in words or "no member has it" in line)
    return key in words


@pytest.fixture(scope="module")
def frame(tmp_path_factory):
    return Subject(write_project(tmp_path_factory.mktemp("frame"), COLUMNS, BEAMS, SHARED | {"frames": FRAMES}))


@pytest.fixture(scope="module")
def building(tmp_path_factory):
    return Subject(
        write_building(tmp_path_factory.mktemp("building"), LAYOUT, COLUMNS, BEAMS, [WALL], grid=GRID, **SHARED)
    )


@pytest.mark.slow
@pytest.mark.parametrize("target", FRAME_CHANGES)
def test_a_change_to_a_frame(frame, target):
    frame.check(target, FRAME_CHANGES[target])


@pytest.mark.slow
@pytest.mark.parametrize("target", BUILDING_CHANGES)
def test_a_change_to_a_building(building, target):
    building.check(target, BUILDING_CHANGES[target])


def keys_in(schema):
    for name, field in schema.model_fields.items():
        if isinstance(field.default, Schema):
            yield from (f"{name}.{key}" for key in type(field.default).model_fields)
        else:
            yield name


def test_no_key_or_field_is_forgotten():
    tables = {"beams": layouts.BEAMS, "walls": layouts.WALLS, "layout": layouts.LAYOUT}
    known = {*keys_in(FileKeys), *keys_in(BuildingKeys), *(f"frames.{key}" for key in FrameKeys.model_fields)}
    known |= {f"{name}.{field.name}" for name, table in tables.items() for field in table.fields}
    paths = [target.split(".") for target in (*FRAME_CHANGES, *BUILDING_CHANGES)]
    varied = {path[0] for path in paths} | {f"{path[0]}.{path[-1]}" for path in paths}
    assert known - NOT_VARIED <= varied
