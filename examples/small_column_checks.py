"""Measure the small 3D column: python small_column_checks.py angles|frames|benchmark [count]."""

import logging
import math
import os
import sys
import time
from dataclasses import dataclass

import numpy as np
from plugin_checks import BIAXIAL, Building, by_plug_in, by_run, largest_difference, yield_ratio

import pushover_mn as pmn

SECTIONS = [
    *BIAXIAL,
    {
        "name": "SRC",
        "kind": "SRC",
        "b": 800,
        "D": 800,
        "Fc": 30,
        "bars": "12-D25",
        "dt": 65,
        "steel": "H-500x250x12x22",
    },
    {"name": "PCaPC", "kind": "PCaPC", "b": 800, "D": 800, "Fc": 60, "tendons": "4C-SBPR930/1080-φ26"}
    | {"tendon_depths": "200 600", "tendon_offsets": "200 600"},
]


def angles(ops, count=10):
    """Cantilevers at random angles, and at random N from 0.7·N_min to 0.6·N_max."""
    for fields in SECTIONS:
        section, random = pmn.section(**fields), np.random.default_rng(0)
        N = pmn.curves(section, axis="X", shear="none").N_kN
        pairs = zip(random.uniform(0.7 * N.min(), 0.6 * N.max(), count), random.uniform(0, 360, count))
        ratios = [yield_ratio(ops, section, N, degrees) for N, degrees in pairs]
        print(f"{section.name}: {min(ratios):.3f} to {max(ratios):.3f}, {len(ops.getNodeTags()) - 2} nodes", flush=True)


@dataclass(frozen=True)
class Frame:
    """Four columns under elastic beams and rigid floors, loaded off the middle. In kN and m."""

    section: object
    storeys: int
    height: float
    span: float
    gravity: float  # on a column of the first storey
    beam_inertia: float
    radians: float
    steps: int
    transformation: str


def random_frame(seed):
    random = np.random.default_rng(seed)
    D, Fc = int(random.choice([500, 600, 800, 1000])), int(random.choice([24, 30, 42]))
    b, height = int(D * random.choice([0.8, 1, 1])), round(random.uniform(2.8, 4.5), 1)
    fields = {"kind": "RC", "bars": f"12-D{random.choice([22, 25, 29])}", "dt": 65}
    if random.random() < 0.3:
        fields |= {"kind": "PC", "tendons": "4C-SBPR930/1080-φ26"}
        fields |= {"tendon_depths": f"{0.25 * D} {0.75 * D}", "tendon_offsets": f"{0.25 * b} {0.75 * b}"}
    hoops = str(random.choice(["4-D13@100", "2-D13@100", "2-D10@150"]))
    return Frame(
        section=pmn.section(name="C", b=b, D=D, Fc=Fc, hoops=hoops, **fields),
        storeys=int(random.choice([1, 1, 2])),
        height=height,
        span=random.uniform(4, 9),
        gravity=random.uniform(0, 0.4) * b * D * Fc / 1e3,
        beam_inertia=random.uniform(0.5, 4) * (D / 1e3) ** 4 / 12,
        radians=random.uniform(-0.8, 0.8),
        steps=int(random.choice([20, 30, 50, 100])),
        transformation=str(random.choice(["Linear", "PDelta"])),
    )


def frame_finishes(ops, frame, by_push):
    """Whether the roof reaches 2 % drift: by ``push``, or in equal steps of plain Newton under BandGeneral."""
    f, floors = frame, range(1, frame.storeys + 1)
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.geomTransf("Linear", 1, 0.0, 0.0, 1.0)
    for floor in (0, *floors):
        for k, at in enumerate(((0.0, 0.0), (f.span, 0.0), (f.span, 6.0), (0.0, 6.0)), 1):
            ops.node(10 * floor + k, *at, floor * f.height)
    ops.fixZ(0.0, 1, 1, 1, 1, 1, 1)
    for floor in floors:
        joints = [10 * floor + k for k in (1, 2, 3, 4)]
        for joint, next_joint in zip(joints, joints[1:] + joints[:1]):
            ops.element("elasticBeamColumn", joint, joint, next_joint, 0.4, 2.5e7, 1e7, 1e-4, f.beam_inertia, 0.01, 1)
            ops.load(joint, 0.0, 0.0, -f.gravity / f.storeys, 0.0, 0.0, 0.0)
        for joint in joints:
            pmn.add_column(ops, f.section, joint - 10, joint, units="kN-m", transformation=f.transformation)
        ops.node(10 * floor, 0.55 * f.span, 3.4, floor * f.height)
        ops.fix(10 * floor, 0, 0, 1, 1, 1, 0)
        ops.rigidDiaphragm(3, 10 * floor, *joints)
    ops.constraints("Transformation")
    ops.numberer("RCM")
    ops.system("BandGeneral")
    ops.test("NormDispIncr", 1e-8, 10)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 0.1)
    ops.analysis("Static")
    if ops.analyze(10) != 0:
        return False
    ops.loadConst("-time", 0.0)
    ops.pattern("Plain", 2, 1)
    for floor in floors:
        ops.load(10 * floor, floor * math.cos(f.radians), floor * math.sin(f.radians), 0.0, 0.0, 0.0, 0.0)
    roof, target = 10 * f.storeys, 0.02 * f.storeys * f.height * math.cos(f.radians)
    if not by_push:
        ops.integrator("DisplacementControl", roof, 1, target / f.steps)
        return ops.analyze(f.steps) == 0
    try:
        return len(pmn.push(ops, roof, 1, target, f.steps)) == f.steps
    except pmn.AnalysisError:
        return False


def frames(ops, count=100):
    stopped = {"push": [], "Newton": []}
    for done, seed in enumerate(range(5000, 5000 + count), 1):  # lower seeds chose the fibres' stages
        for name, seeds in stopped.items():
            if not frame_finishes(ops, random_frame(seed), by_push=name == "push"):
                seeds.append(seed)
        print(f"Of {done} frames, these stop: {stopped}", flush=True)


FIVE_STOREYS = Building(
    xs=(0.0, 6.0, 13.0, 19.0), ys=(0.0, 6.0, 12.0), storeys=5, column_load=400.0, centre=(10.5, 7.0)
)


def benchmark(ops, count=50):
    """Five storeys of twelve columns, pushed to 1 % drift. The time includes the building of the model, and the fit."""
    reference = by_run(FIVE_STOREYS)
    for model in ("hinge", "fibre"):
        start, curve = time.process_time(), by_plug_in(ops, FIVE_STOREYS, 0.01, count, model=model)
        seconds, difference = time.process_time() - start, largest_difference(curve, reference)
        print(f"{model}: {len(ops.getNodeTags())} nodes, {seconds:.1f} s of CPU, {difference:.1%} from run", flush=True)


if __name__ == "__main__":
    logging.getLogger("pushover_mn").setLevel(logging.ERROR)
    opensees = pmn.load_opensees()
    opensees.logFile(os.devnull, "-noEcho")
    {"angles": angles, "frames": frames, "benchmark": benchmark}[sys.argv[1]](opensees, *map(int, sys.argv[2:]))
