"""Measure the plug-in's chains of springs: python plugin_checks.py portals|angles|building [count]."""

import logging
import math
import os
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

import pushover_mn as pmn

# A kN and a metre in each system.
UNITS = {"kN-m": (1.0, 1.0), "N-mm": (1e3, 1e3), "kip-in": (0.2248089431, 39.37007874)}


def newton(ops, *test):
    """The analysis of OpenSees' own examples."""
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system("BandGeneral")
    ops.test(*(test or ("NormDispIncr", 1e-8, 10)))
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 0.1)
    ops.analysis("Static")


@dataclass(frozen=True)
class Portal:
    """In kN and m."""

    section: object
    height: float
    span: float
    gravity: float
    beam_inertia: float
    steps: int
    transformation: str


def random_portal(seed):
    random = np.random.default_rng(seed)
    D, Fc = int(random.choice([500, 600, 800, 1000])), int(random.choice([24, 30, 42]))
    fields = {"kind": "RC", "bars": f"12-D{random.choice([22, 25, 29])}", "dt": 65}
    if random.random() < 0.3:
        depths = f"{0.25 * D} {0.75 * D}"
        fields |= {"kind": "PC", "tendons": "4C-SBPR930/1080-φ26", "tendon_depths": depths}
    hoops = str(random.choice(["4-D13@100", "2-D13@100", "2-D10@150"]))
    return Portal(
        section=pmn.section(name="C", b=D, D=D, Fc=Fc, hoops=hoops, **fields),
        height=random.uniform(2.8, 4.5),
        span=random.uniform(4, 9),
        gravity=random.uniform(0, 0.4) * D * D * Fc / 1e3,
        beam_inertia=random.uniform(0.5, 4) * (D / 1e3) ** 4 / 12,
        steps=int(random.choice([20, 30, 50, 100])),
        transformation=str(random.choice(["Linear", "PDelta"])),
    )


def portal_finishes(ops, portal, units, model):
    """Whether equal steps of plain Newton reach 2 % drift."""
    kN, m = UNITS[units]
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    for tag, x, y in ((1, 0, 0), (2, portal.span, 0), (3, 0, portal.height), (4, portal.span, portal.height)):
        ops.node(tag, x * m, y * m)
    ops.fixY(0.0, 1, 1, 1)
    ops.geomTransf("Linear", 1)
    ops.element("elasticBeamColumn", 1, 3, 4, 0.4 * m**2, 2.5e7 * kN / m**2, portal.beam_inertia * m**4, 1)
    for bottom, top in ((1, 3), (2, 4)):
        pmn.add_column(ops, portal.section, bottom, top, units=units, model=model, transformation=portal.transformation)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for node in (3, 4):
        ops.load(node, 0.0, -portal.gravity * kN, 0.0)
    newton(ops)
    if ops.analyze(10) != 0:
        return False
    ops.loadConst("-time", 0.0)
    ops.pattern("Plain", 2, 1)
    for node in (3, 4):
        ops.load(node, 1.0, 0.0, 0.0)
    ops.integrator("DisplacementControl", 3, 1, 0.02 * portal.height * m / portal.steps)
    return ops.analyze(portal.steps) == 0


def portals(ops, count=100):
    cases = [random_portal(5000 + seed) for seed in range(count)]  # lower seeds chose the springs' rounding
    for model in ("hinge", "fibre"):
        finished = {units: sum(portal_finishes(ops, case, units, model) for case in cases) for units in UNITS}
        print(f"{model}: of {count} portals, these finish: {finished}")


BIAXIAL = [
    {"name": "RC", "kind": "RC", "b": 500, "D": 900, "Fc": 30, "bars": "16-D29", "bars_per_face": "6x4", "dt": 65},
    {"name": "round", "kind": "RC", "shape": "circle", "D": 800, "Fc": 36, "bars": "16-D25", "dt": 70},
    {"name": "CFT", "kind": "CFT", "Fc": 36, "steel": "□-500x500x19"},
    {"name": "PC", "kind": "PC", "b": 800, "D": 1200, "Fc": 50, "bars": "16-D25", "dt": 70}
    | {"tendons": "8C-SBPR1080/1230-φ32", "tendon_depths": "400 600 900 1000", "tendon_offsets": "300 650"},
]


def yield_ratio(ops, section, N, degrees, **options):
    """A cantilever's moment at 3 % drift, over the exact strength in its direction. N is in kN."""
    height, c, s = 4.0, math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.node(1, 0.0, 0.0, 0.0)
    ops.node(2, 0.0, 0.0, height)
    ops.fix(1, 1, 1, 1, 1, 1, 1)
    pmn.add_column(ops, section, 1, 2, units="kN-m", shear="none", **options)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(2, 0.0, 0.0, -N, 0.0, 0.0, 0.0)
    ops.timeSeries("Linear", 2)
    ops.pattern("Plain", 2, 2)
    ops.load(2, c, s, 0.0, 0.0, 0.0, 0.0)
    dof, share = (1, c) if abs(c) > abs(s) else (2, s)
    force = pmn.push(ops, 2, dof, 0.03 * height * share, steps=15).load_factor.iloc[-1]
    return force * height / pmn.biaxial_strength(section, N, degrees).Mu_kNm.iloc[0]


def angles(ops, count=8):
    for options in ({"model": "chain"}, {"model": "chain", "loss": 0.015}):
        for fields in BIAXIAL:
            section, random = pmn.section(**fields), np.random.default_rng(0)
            squash = section.concrete_area * section.Fc / 1e3
            pairs = zip(random.uniform(-0.03, 0.5, count) * squash, random.uniform(0, 360, count))
            ratios = [yield_ratio(ops, section, N, degrees, **options) for N, degrees in pairs]
            print(f"{section.name} {options}: {min(ratios):.4f} to {max(ratios):.4f}, {len(ops.getNodeTags())} nodes")


COLUMN = {"name": "C", "kind": "RC", "b": 600, "D": 700, "Fc": 30, "bars": "12-D25", "dt": 65, "hoops": "4-D13@100"}
BEAM = {"name": "G", "kind": "RC", "b": 450, "D": 850, "Fc": 30, "top_bars": "6-D25", "bottom_bars": "5-D25"}
BEAM |= {"dt": 70, "hoops": "4-D13@100"}
# Given, since run would take the distance between the faces, and the plug-in knows of no faces.
COLUMN["h0"], BEAM["h0"] = 2750, 5300


@dataclass(frozen=True)
class Building:
    """A grid of COLUMN and BEAM under rigid floors, in kN and m. The mass centre is off the middle, so it twists."""

    xs: tuple[float, ...] = (0.0, 6.0, 13.0)
    ys: tuple[float, ...] = (0.0, 6.0)
    storeys: int = 2
    height: float = 3.6
    column_load: float = 700.0
    beam_load: float = 20.0
    centre: tuple[float, float] = (7.5, 3.8)
    degrees: float = 30.0
    cracking: bool = False


def by_run(building):
    """The roof's displacement along the push, and the base shear."""
    b, grid = building, [(x, y) for x in building.xs for y in building.ys]
    every = {"storey": f"1~{b.storeys}"}
    layout = [every | {"member": "column", "mark": "C", "from": _mm(at), "load": b.column_load} for at in grid]
    layout += [
        every | {"member": "beam", "mark": "G", "from": _mm(start), "to": _mm(end), "load": b.beam_load}
        for start, end in _beam_lines(b)
    ]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for file, rows in (("columns", [COLUMN]), ("beams", [BEAM]), ("layout", layout)):
            pd.DataFrame(rows).to_csv(folder / f"{file}.csv", index=False)
        (folder / "building.toml").write_text(
            'format = 2\ncolumns = "columns.csv"\nbeams = "beams.csv"\nlayout = "layout.csv"\n'
            f"heights = {[b.height * 1e3] * b.storeys}\nweights = {[b.column_load * len(grid)] * b.storeys}\n"
            f"mass_centre = {[1e3 * each for each in b.centre]}\n[seismic]\nZ = 1.0\nsoil = 2\n"
            f'[analysis]\ndirections = ["{b.degrees:g}"]\npattern = {list(range(1, b.storeys + 1))}\n'
            f"rigid_zones = false\ncracking = {str(b.cracking).lower()}\n[verdict]\nchecks = []\n"
        )
        curve = pmn.run(folder / "building.toml").curve
    roof = curve.groupby("step").drift.sum() * b.height
    return roof.to_numpy(), curve.query("storey == 1").shear_kN.to_numpy()


def _mm(point):
    return f"{point[0] * 1e3:g}/{point[1] * 1e3:g}"


def _beam_lines(b):
    along_x = [((x0, y), (x1, y)) for y in b.ys for x0, x1 in zip(b.xs, b.xs[1:])]
    return along_x + [((x, y0), (x, y1)) for x in b.xs for y0, y1 in zip(b.ys, b.ys[1:])]


def by_plug_in(ops, building, drift=0.015, steps=50, **options):
    """The same from a user's model, with the columns before the beams."""
    b, grid = building, [(x, y) for x in building.xs for y in building.ys]
    c, s = math.cos(math.radians(b.degrees)), math.sin(math.radians(b.degrees))
    column, beam = pmn.section(**COLUMN), pmn.read_beams([BEAM])["G"]
    floors = range(1, b.storeys + 1)

    def node(floor, at):
        return 100 * floor + 1 + grid.index(at)

    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for floor in (0, *floors):
        for at in grid:
            ops.node(node(floor, at), *at, floor * b.height)
    for floor in floors:
        ops.node(100 * floor, *b.centre, floor * b.height)
        ops.fix(100 * floor, 0, 0, 1, 1, 1, 0)
        ops.rigidDiaphragm(3, 100 * floor, *(node(floor, at) for at in grid))
        for at in grid:
            carried = sum(math.dist(*line) / 2 for line in _beam_lines(b) if at in line) * b.beam_load + b.column_load
            cracks = {"cracking": True, "axial": carried * (b.storeys + 1 - floor)} if b.cracking else {}
            pmn.add_column(ops, column, node(floor - 1, at), node(floor, at), units="kN-m", **cracks, **options)
            ops.load(node(floor, at), 0.0, 0.0, -b.column_load, 0.0, 0.0, 0.0)
        for start, end in _beam_lines(b):
            element = pmn.add_beam(ops, beam, node(floor, start), node(floor, end), units="kN-m", cracking=b.cracking)
            ops.eleLoad("-ele", element, "-type", "-beamUniform", 0.0, -b.beam_load)
    ops.fixZ(0.0, 1, 1, 1, 1, 1, 1)
    ops.constraints("Transformation")
    ops.numberer("RCM")
    ops.system("UmfPack")
    ops.test("NormUnbalance", 1e-3, 20)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    if ops.analyze(1) != 0:
        raise SystemExit("Gravity did not converge.")
    ops.loadConst("-time", 0.0)
    ops.pattern("Plain", 2, 1)
    for floor in floors:
        ops.load(100 * floor, floor * c / sum(floors), floor * s / sum(floors), 0.0, 0.0, 0.0, 0.0)
    roof, path = 100 * b.storeys, []

    class Roof(pmn.Monitor):
        def step(self):
            path.append(c * ops.nodeDisp(roof, 1) + s * ops.nodeDisp(roof, 2))

    table = pmn.push(ops, roof, 1, drift * b.height * b.storeys * c, steps, Roof(ops, units="kN-m"))
    return np.array(path), table.load_factor.to_numpy()


def largest_difference(ours, reference):
    """At our steps, as a share of the reference's peak. The reference is taken as straight between its own steps."""
    (roof, shear), (reference_roof, reference_shear) = ours, reference
    shared = roof <= reference_roof[-1]
    found = np.interp(roof[shared], reference_roof, reference_shear)
    return float(np.abs(found - shear[shared]).max() / reference_shear.max())


def building(ops, count=50):
    for cracking, loss in ((False, 0.02), (True, 0.02), (False, None)):
        case, start = Building(cracking=cracking), time.process_time()
        ours = by_plug_in(ops, case, steps=count, loss=loss, model="chain")
        seconds, nodes = time.process_time() - start, len(ops.getNodeTags())
        print(
            f"12 columns, cracking {cracking}, loss {loss}: {nodes} nodes, {seconds:.0f} s of CPU,", end=" ", flush=True
        )
        print(f"{largest_difference(ours, by_run(case)):.2%} from run")


if __name__ == "__main__":
    logging.getLogger("pushover_mn").setLevel(logging.ERROR)
    opensees = pmn.load_opensees()
    opensees.logFile(os.devnull, "-noEcho")
    measure = {"portals": portals, "angles": angles, "building": building}[sys.argv[1]]
    measure(opensees, *map(int, sys.argv[2:]))
