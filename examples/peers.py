"""Our sections and frames in other libraries, for the cross-checks and the benchmark."""

import functools
import itertools
import math

import numpy as np
from structuralcodes.geometry import RectangularGeometry, add_reinforcement
from structuralcodes.materials.basic import ElasticPlasticMaterial, GenericMaterial
from structuralcodes.materials.constitutive_laws import UserDefined
from structuralcodes.sections import BeamSection

from pushover_mn.model.building import Building
from pushover_mn.model.seismic import push_pattern
from pushover_mn.sections import Section


def peer_section(section: Section, integrator: str = "marin") -> BeamSection:
    """The section in structuralcodes, with the stress block as a stress-strain law."""
    stress, onset = 0.83 / 0.84 * section.Fc, 0.003 * (1 - 0.84)
    law = UserDefined([-0.003, -onset - 1e-6, -onset + 1e-6, 0, 1], [-stress, -stress, 0, 0, 0], eps_u=(-0.003, 1))
    geometry = RectangularGeometry(section.b, section.D, GenericMaterial(2400, law), concrete=True)
    for steel in section.bars + section.tendons:
        y, strain = steel.y or 0.0, None
        if steel.prestress:
            strain = steel.prestress / steel.E + section.decompression_strain(steel.x, y)
        material = ElasticPlasticMaterial(steel.E, steel.fy, 7850, eps_su=1.0, initial_strain=strain)
        geometry = add_reinforcement(geometry, (y, steel.x), math.sqrt(4 * steel.area / math.pi), material)
    return BeamSection(geometry, integrator=integrator)


def push_fibre_frame(ops, building: Building, roof_step: float) -> tuple[int, float]:
    """Push the first frame, of fibre elements, until a storey drifts 2 %. Returns the steps and the base shear."""
    frame, tags = building.frames[0], itertools.count(1)
    x, z = np.cumsum([0, *frame.spans]).tolist(), np.cumsum([0, *building.heights]).tolist()
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    nodes = [[next(tags) for _ in x] for _ in z]
    for level, line in itertools.product(range(len(z)), range(len(x))):
        ops.node(nodes[level][line], float(x[line]), float(z[level]))
    ops.fixY(0.0, 1, 1, 1)
    ops.geomTransf("Linear", 1)
    integration = functools.cache(lambda section: _fibre_integration(ops, section, tags))
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for s, (columns, beams) in enumerate(zip(frame.columns, frame.beams)):
        for k, section in enumerate(columns):
            ops.element("forceBeamColumn", next(tags), nodes[s][k], nodes[s + 1][k], 1, integration(section))
            ops.load(nodes[s + 1][k], 0.0, -frame.node_loads[s][k], 0.0)
        for k, beam in enumerate(beams):
            ops.element(
                "forceBeamColumn", next(tags), nodes[s + 1][k], nodes[s + 1][k + 1], 1, integration(beam.section)
            )
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system("BandGeneral")
    ops.test("NormDispIncr", 1e-4, 30)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 0.25)
    ops.analysis("Static")
    ops.analyze(4)
    ops.loadConst("-time", 0.0)
    ops.pattern("Plain", 2, 1)
    for floor, share in zip(nodes[1:], push_pattern(building).tolist()):
        for node in floor:
            ops.load(node, 1e6 * share / len(floor), 0.0, 0.0)
    middle = [floor[len(floor) // 2] for floor in nodes]
    ops.integrator("DisplacementControl", middle[-1], 1, roof_step)
    for step in itertools.count(1):
        if ops.analyze(1) != 0:
            raise RuntimeError(f"The fibre frame did not converge at step {step}.")
        if (np.diff([ops.nodeDisp(node, 1) for node in middle]) / building.heights).max() >= 0.02:
            return step, 1e6 * ops.getTime()


def _fibre_integration(ops, section: Section, tags) -> int:
    """Five Lobatto points of a section 20 fibres deep."""
    concrete, peak = next(tags), 2 * section.Fc / section.Ec
    ops.uniaxialMaterial("Concrete01", concrete, -section.Fc, -peak, -section.Fc, -0.01)
    fibres = []
    for steel in section.bars + section.tendons:
        material = next(tags)
        ops.uniaxialMaterial("Steel01", material, steel.fy, steel.E, 0.005)
        if steel.prestress:
            plain, material = material, next(tags)
            ops.uniaxialMaterial("InitStrainMaterial", material, plain, steel.prestress / steel.E)
        fibres.append((steel.x, 0.0, steel.area, material))
    tag = next(tags)
    ops.section("Fiber", tag)
    ops.patch("rect", concrete, 20, 1, -section.D / 2, -section.b / 2, section.D / 2, section.b / 2)
    for fibre in fibres:
        ops.fiber(*fibre)
    ops.beamIntegration("Lobatto", tag, tag, 5)
    return tag
