"""Stiffnesses and limits of one column or beam, apart from any building. N and mm."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from ...errors import InputError
from ...notes import Note, note
from ...sections import Section
from ...sections.beam import Beam
from ...sections.materials import POISSON_CONCRETE
from ...strength.column import Strength
from ...strength.curves.fitting import Range
from ...strength.surfaces.contours import exact_strength
from ...strength.surfaces.polytope import (
    CAP_LOSS_BETWEEN,
    Facets,
    hinge_polytope,
    polygon_facets,
    shear_facets,
    working_range,
)
from ..structure.section_strengths import SectionStrengths
from ..structure.stiffness import rigidities

# Nothing limits a torque, so at its full stiffness it would carry moments round the hinges without end.
TORSION_SHARE = 0.01
_LEAST_STRENGTH = 0.005  # at N = 0, as a share of the peak
NO_FACETS = Facets(np.zeros((0, 3)), np.zeros(0), 1.0)


@dataclass(frozen=True)
class Rigidity:
    """Rigidities of a member whose section has its X along y. ``EI_y`` resists a moment that compresses a y face."""

    EA: float
    EI_y: float
    EI_z: float = 0.0
    GJ: float = 0.0

    @classmethod
    def of(cls, section: Section, factor: float = 1.0) -> "Rigidity":
        """Rigidities of the gross section, with ``factor`` on EI."""
        bare = replace(section, bars=(), tendons=())  # they add no stiffness, and may be known along X alone
        (EA, along_x), (_, along_y) = rigidities(bare), rigidities(bare.about("Y"))
        # St Venant's estimate J = A⁴/(40·Ip), which is within a few per cent for solid sections.
        GJ = EA**4 / (40 * (along_x + along_y)) / section.Ec**2 / (2 * (1 + POISSON_CONCRETE))
        return cls(EA, factor * along_x, factor * along_y, TORSION_SHARE * GJ)

    @classmethod
    def of_beam(cls, beam: Beam, factor: float) -> "Rigidity":
        """Rigidities with the one EI of the same sway stiffness. An end's section runs a quarter of the span."""
        right = beam.right or beam
        marks = (beam, beam.middle or beam, beam.middle or right, right)
        quarters = [cls.of(m.section, factor * (m.stiffness if m.stiffness != 1 else beam.stiffness)) for m in marks]
        weights = (7 / 16, 1 / 16, 1 / 16, 7 / 16)  # each quarter's share of ∫M² under equal and opposite end moments
        return replace(quarters[0], EI_y=1 / sum(weight / quarter.EI_y for weight, quarter in zip(weights, quarters)))


@dataclass(frozen=True)
class Accuracy:
    """Settings of a column's strengths. ``loss`` is None in a plane, where ``method`` and ``points`` serve."""

    shear: str
    method: str = "multilayer"
    points: int | None = 16
    loss: float | None = None
    N_range: Range | None = None

    @property
    def in_space(self) -> bool:
        return self.loss is not None

    @property
    def axes(self) -> tuple[str, ...]:
        return ("X", "Y") if self.in_space else ("X",)


@dataclass(frozen=True, eq=False)
class ShearLimits:
    failure: Facets = NO_FACETS
    bending: Facets = NO_FACETS  # the part of an SRC or CFT column's cap that stands for bending

    @property
    def both(self) -> Facets:
        return Facets(
            np.vstack([self.failure.normals, self.bending.normals]),
            np.concatenate([self.failure.limits, self.bending.limits]),
            self.failure.scale,
            self.failure.N_range,
        )


@lru_cache(maxsize=256)
def strength_of(section: Section, axis: str, h0: float | None, accuracy: Accuracy) -> Strength:
    turned = replace(section.about(axis), h0=h0)
    if accuracy.N_range:
        turned = replace(turned, N_from=accuracy.N_range[0], N_to=accuracy.N_range[1])
    return Strength(turned, accuracy.method, accuracy.shear, accuracy.points)


def column_notes(section: Section, h0: float | None, accuracy: Accuracy) -> list[Note]:
    strengths = [strength_of(section, axis, h0, accuracy) for axis in accuracy.axes]
    return [each for strength in strengths for each in strength.notes(biaxial=accuracy.in_space)]


@lru_cache(maxsize=256)
def chain_notes(section: Section, accuracy: Accuracy) -> list[Note]:
    """A note if the hinge's polytope loses more than was asked, as a very close one can."""
    if accuracy.loss is None:
        return []
    low, high = working_range(strength_of(section, "X", None, accuracy).section)
    angles, N = np.meshgrid(np.radians(np.arange(0, 360, 15)), np.linspace(low, high, 12))
    exact = exact_strength(section).reach(N, angles)
    lost = exact - hinge_limits(section, accuracy).reach(N, angles)
    loss = float((lost / np.maximum(exact.max(axis=1, keepdims=True), 1.0)).max())
    return [note("chain_loses_more", section.name, 100 * loss, 100 * accuracy.loss)] * (loss > accuracy.loss + 0.005)


def hinge_limits(section: Section, accuracy: Accuracy) -> Facets:
    """Limits of the hinge over (N, Mx, My), in N and mm."""
    strengths = [strength_of(section, axis, None, accuracy) for axis in accuracy.axes]
    if accuracy.loss is None:
        facets = polygon_facets(strengths[0].hinge)
    else:
        facets = hinge_polytope(strengths[0].section, accuracy.loss)
    if facets.limits.min() < _LEAST_STRENGTH * facets.scale:
        raise InputError(
            "{name}: has no bending strength of one sign at N = 0, so its own prestress breaks it. "
            "Check tendon_depths, or add steel on the other face.",
            name=section.name,
        )
    return facets


@lru_cache(maxsize=256)
def shear_limits(section: Section, heights: tuple[float | None, ...], accuracy: Accuracy) -> ShearLimits:
    """Limits of the shear over (N, Qx, Qy), in N. ``heights`` holds h0 for each axis."""
    caps = [cap for axis, h0 in zip(accuracy.axes, heights) if (cap := strength_of(section, axis, h0, accuracy).cap)]
    if not caps:
        return ShearLimits()
    if any(cap.curve.at(0.0) < _LEAST_STRENGTH * cap.curve.value.max() for cap in caps):
        raise InputError(
            "{name}: has no shear strength at N = 0. Give it hoops, and bars on both faces.", name=section.name
        )
    if accuracy.loss is None:
        return ShearLimits(*shear_facets(caps[0]))
    return ShearLimits(*shear_facets(caps[0], caps[1], loss=max(accuracy.loss, CAP_LOSS_BETWEEN)))


@lru_cache(maxsize=256)
def within_reach(shear: ShearLimits, section: Section, length: float, accuracy: Accuracy) -> ShearLimits:
    """Limits of the shear, less those that the hinges, ``length`` apart, keep the shear away from."""
    if accuracy.loss is None:
        hinge = strength_of(section, "X", None, accuracy).hinge
        N = np.union1d(hinge.positive.N, hinge.negative.N)
        moments = np.column_stack([hinge.positive.at(N), -hinge.negative.at(N)]).astype(complex)
    else:
        contours = exact_strength(section)
        N, moments = contours.N[::4], contours.points[::4]

    def kept(facets: Facets) -> Facets:
        across = facets.normals[:, 1:].T
        sums = np.array([np.ptp(np.column_stack([ring.real, ring.imag]) @ across, axis=0) for ring in moments])
        largest = np.outer(N, facets.normals[:, 0]) + sums / length
        return facets.only(largest.max(axis=0) > facets.limits - 0.005 * facets.scale)

    return ShearLimits(kept(shear.failure), kept(shear.bending))


def beam_moment_limits(end: SectionStrengths) -> Facets:
    return _level_limits(float(end.hinge.positive.at(0.0)), float(end.hinge.negative.at(0.0)))


def beam_shear_limits(sections: list[SectionStrengths]) -> Facets:
    caps = [float(each.cap.curve.at(0.0)) for each in sections if each.cap]
    return _level_limits(min(caps), min(caps)) if caps else NO_FACETS


def _level_limits(positive: float, negative: float) -> Facets:
    """Limits along X that do not depend on N."""
    return Facets(np.array([[0.0, 1, 0], [0, -1, 0]]), np.array([positive, negative]), max(positive, negative))
