"""A column as one force-based element of fibres, with the prestress as an initial strain."""

import numpy as np

from pushover_mn.model.members.lone_members import Rigidity
from pushover_mn.sections import Section
from pushover_mn.sections.geometry import Figure

from ..column_tables import Fibre, Material
from ..commands import Model, Tag, Units
from .hinged_member import transformation_tag
from .links import Axes

_STRIPS = 40  # in a plane
_CELLS = 8  # in space, across the section each way; a cell has four fibres
STEEL_HARDENING = 1e-4
POINTS = 5  # of Lobatto's rule


def fibres_of(section: Section, units: Units, in_space: bool) -> list[Fibre]:
    def fibre(x: float, y: float | None, area: float, material: Material) -> Fibre:
        across = (y or 0.0) if in_space else 0.0
        return Fibre(x / units.length, across / units.length, area / units.length**2, material)

    def steel(fy: float, E: float, strain: float = 0.0) -> Material:
        return Material(fy / units.stress, strain, E / units.stress)

    mesh = _cells if in_space else _strips
    concrete = Material(section.Fc / units.stress, 2 * section.Fc / section.Ec)  # so that the parabola starts at Ec
    fibres = [fibre(*cell, concrete) for cell in mesh(section, section.concrete)]
    if shape := section.shape:
        plates = tuple((1, plate) for plate in shape.plates)
        fibres += [fibre(*cell, steel(shape.fy, shape.E)) for cell in mesh(section, plates)]
    fibres += [fibre(bar.x, bar.y, bar.area, steel(bar.fy, bar.E)) for bar in section.continuous_bars]
    for tendon in section.tendons:
        across = (tendon.y or 0.0) if in_space else 0.0
        strain = tendon.prestress / tendon.E + section.decompression_strain(tendon.x, across)
        fibres.append(fibre(tendon.x, tendon.y, tendon.area, steel(tendon.fy, tendon.E, strain)))
    return fibres


def _strips(section: Section, figures: tuple[tuple[int, Figure], ...]) -> list[tuple[float, float, float]]:
    cuts = np.linspace(-section.D / 2, section.D / 2, _STRIPS + 1)
    beyond = np.sum([sign * np.array(figure.beyond(1.0, 0.0, cuts)) for sign, figure in figures], axis=0)
    areas, moments = -np.diff(beyond[:2])
    return [(S / A, 0.0, A) for A, S in zip(areas.tolist(), moments.tolist()) if 1e-9 * areas.max() < A]


def _cells(section: Section, figures: tuple[tuple[int, Figure], ...]) -> list[tuple[float, float, float]]:
    """Fibres as x, y and area. A hole is fibres of negative area."""
    size = (section.b * section.D) ** 0.5 / _CELLS
    meshes = [(sign, *(part.tolist() for part in figure.mesh(size))) for sign, figure in figures]
    return [(x, y, sign * area) for sign, *mesh in meshes for x, y, area in zip(*mesh)]


def add_fibre_element(model: Model, section: Section, axes: Axes, transformation: str, i: Tag, j: Tag) -> Tag:
    """A fibre element. The section's +X face looks along local +y in space, and along local −y in a plane."""
    side = 1.0 if axes.in_space else -1.0
    parts = tuple(
        ("fiber", side * fibre.x + 0.0, fibre.y, fibre.area, _material(model, fibre.material))
        for fibre in fibres_of(section, model.units, axes.in_space)
    )
    torsion = ("-GJ", model.units.rigidity(Rigidity.of(section)).GJ) if axes.in_space else ()
    fibre_section = model.define("section", "Fiber", "-noCentroid", *torsion, parts=parts)
    integration = model.define("beamIntegration", "Lobatto", fibre_section, POINTS)
    return model.element("forceBeamColumn", i, j, transformation_tag(model, axes, transformation), integration)


def _material(model: Model, material: Material) -> int:
    if material.E is None:
        Fc, peak = material.strength, material.strain
        return model.material("Concrete01", -Fc, -peak, -Fc, -max(0.01, 2 * peak))
    steel = model.material("Steel01", material.strength, material.E, STEEL_HARDENING)
    return model.material("InitStrainMaterial", steel, material.strain) if material.strain else steel
