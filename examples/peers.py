"""Our sections and frames in other libraries, for the cross-checks and the benchmark."""

import functools
import itertools
import math

import numpy as np
from structuralcodes.geometry import RectangularGeometry, add_reinforcement
from structuralcodes.materials.basic import ElasticPlasticMaterial, GenericMaterial
from structuralcodes.materials.constitutive_laws import UserDefined
from structuralcodes.sections import BeamSection

from pushover_mn.model.definition.building import Building
from pushover_mn.model.definition.seismic import push_pattern
from pushover_mn.model.structure.structure import Member, Structure
from pushover_mn.sections import Section

_SLIGHT = 1e10  # a rigidity for the forces that our members do not carry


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


def push_fibre_building(ops, structure: Structure) -> tuple[int, float]:
    """Push a regular building along X until a storey drifts 2 %. Returns the steps and the peak base shear.

    Columns are fibre elements. A rigid diaphragm would squeeze a fibre beam, so beams have a bilinear moment law.
    """
    masters = _fibre_building(ops, structure)
    ops.constraints("Transformation")
    ops.numberer("RCM")
    ops.system("UmfPack")
    ops.test("NormDispIncr", 1e-4, 30)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    ops.analyze(1)
    ops.loadConst("-time", 0.0)
    ops.pattern("Plain", 2, 1)
    for master, share in zip(masters, structure.pattern.tolist()):
        ops.load(master, 1e6 * share, 0.0, 0.0, 0.0, 0.0, 0.0)
    ops.integrator("DisplacementControl", masters[-1], 1, 0.02 * float(structure.heights.sum()) / 50)
    peak = 0.0
    for step in itertools.count(1):
        if ops.analyze(1) != 0:
            raise RuntimeError(f"The fibre building did not converge at step {step}.")
        peak = max(peak, 1e6 * ops.getTime())
        if (np.diff([0.0, *(ops.nodeDisp(master, 1) for master in masters)]) / structure.heights).max() >= 0.02:
            return step, peak


def _fibre_building(ops, structure: Structure) -> list[int]:
    """Define the model and its gravity loads. Returns the node at each floor's mass centre."""
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    tags = itertools.count(1)
    nodes, masters = [next(tags) for _ in structure.joints], [next(tags) for _ in structure.heights]
    for node, joint in zip(nodes, structure.joints):
        ops.node(node, *joint.at, joint.z)
    ops.fixZ(0.0, 1, 1, 1, 1, 1, 1)
    for floor, master in enumerate(masters):
        ops.node(master, *structure.mass_centres[floor].tolist(), float(structure.heights[: floor + 1].sum()))
        ops.fix(master, 0, 0, 1, 1, 1, 0)
        ops.rigidDiaphragm(3, master, *(n for n, joint in zip(nodes, structure.joints) if joint.level == floor + 1))
    upright, level = next(tags), next(tags)
    ops.geomTransf("Linear", upright, 0.0, 1.0, 0.0)
    ops.geomTransf("Linear", level, 0.0, 0.0, 1.0)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    integrations: dict[str, int] = {}
    for member in structure.members:
        if member.mark not in integrations:
            integrations[member.mark] = (
                _fibre_integration(ops, member.section, tags, in_space=True)
                if member.is_column
                else _bilinear_integration(ops, member, tags)
            )
        element, ends = next(tags), (nodes[joint] for joint in member.joints)
        ops.element(
            "forceBeamColumn", element, *ends, upright if member.is_column else level, integrations[member.mark]
        )
        if member.w:
            ops.eleLoad("-ele", element, "-type", "-beamUniform", 0.0, -member.w)
    return masters


def _bilinear_integration(ops, beam: Member, tags) -> int:
    """Five Lobatto points that yield at the mean of the beam's two strengths, with 0.4 of its elastic stiffness."""
    bending, rest, tag = next(tags), next(tags), next(tags)
    part = beam.planes[0].parts[0]
    ops.uniaxialMaterial("Steel01", bending, (part.end.Mu_sagging + part.end.Mu_hogging) / 2, 0.4 * part.EI, 0.005)
    ops.uniaxialMaterial("Elastic", rest, _SLIGHT)
    ops.section("Aggregator", tag, bending, "My", rest, "Mz", rest, "P", rest, "T")
    ops.beamIntegration("Lobatto", tag, tag, 5)
    return tag


def _fibre_integration(ops, section: Section, tags, in_space: bool = False) -> int:
    """Five Lobatto points of a section whose concrete is 20 fibres deep, or in space 10 by 10."""
    concrete, peak = next(tags), 2 * section.Fc / section.Ec
    ops.uniaxialMaterial("Concrete01", concrete, -section.Fc, -peak, -section.Fc, -0.01)
    fibres = []
    for steel in section.bars + section.tendons:
        material = next(tags)
        ops.uniaxialMaterial("Steel01", material, steel.fy, steel.E, 0.005)
        if steel.prestress:
            plain, material = material, next(tags)
            ops.uniaxialMaterial("InitStrainMaterial", material, plain, steel.prestress / steel.E)
        fibres.append((steel.x, steel.y if in_space else 0.0, steel.area, material))
    tag = next(tags)
    ops.section("Fiber", tag, *(("-GJ", _SLIGHT) if in_space else ()))
    mesh = (10, 10) if in_space else (20, 1)
    ops.patch("rect", concrete, *mesh, -section.D / 2, -section.b / 2, section.D / 2, section.b / 2)
    for fibre in fibres:
        ops.fiber(*fibre)
    ops.beamIntegration("Lobatto", tag, tag, 5)
    return tag
