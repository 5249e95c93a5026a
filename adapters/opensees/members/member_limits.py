"""The limits and cracks of one column or beam, and their passage from the section's axes to an element's."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from pushover_mn.errors import InputError
from pushover_mn.model.structure.stiffness import cracking
from pushover_mn.notes import Note
from pushover_mn.sections import Section
from pushover_mn.strength.column import Strength
from pushover_mn.strength.curves.curve import Envelope
from pushover_mn.strength.curves.fitting import Range
from pushover_mn.strength.surfaces.polytope import (
    CAP_LOSS_BETWEEN,
    Facets,
    exact_strength,
    hinge_polytope,
    polygon_facets,
    shear_facets,
)

from ...inputs.schedules.sources import in_range
from ..commands import Units
from .links import NARROW, WIDE, Crack, Rounding

_DEFAULT_LOSS, _LEAST_LOSS, _MOST_LOSS = 0.03, 0.005, 0.2
_LEAST_STRENGTH = 0.005  # at N = 0, as a share of the peak
_FEW_POINTS = 24
NO_FACETS = Facets(np.zeros((0, 3)), np.zeros(0), 1.0)


@dataclass(frozen=True)
class Accuracy:
    """How a column's strengths are taken. ``loss`` is None in a plane, where ``method`` and ``points`` serve."""

    shear: str
    method: str = "multilayer"
    points: int | None = 16
    loss: float | None = None
    N_range: Range | None = None

    @property
    def axes(self) -> tuple[str, ...]:
        return ("X",) if self.loss is None else ("X", "Y")

    @property
    def rounding(self) -> Rounding:
        return WIDE if self.loss is None and (self.points or 0) <= _FEW_POINTS else NARROW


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


def checked_loss(loss: float | None) -> float:
    return in_range("loss", _DEFAULT_LOSS if loss is None else loss, _LEAST_LOSS, _MOST_LOSS)


def column_notes(section: Section, h0: float | None, accuracy: Accuracy) -> list[Note]:
    notes = [each for axis in accuracy.axes for each in strength_of(section, axis, h0, accuracy).notes()]
    return [each for each in notes if accuracy.loss is None or each.key != "lopsided"]  # a polytope allows for that


def hinge_limits(section: Section, accuracy: Accuracy) -> Facets:
    """Over (N, Mx, My), in N and mm."""
    strengths = [strength_of(section, axis, None, accuracy) for axis in accuracy.axes]
    if accuracy.loss is None:
        facets = polygon_facets(strengths[0].hinge)
    else:
        facets = hinge_polytope(strengths[0].section, accuracy.loss)
    if facets.limits.min() < _LEAST_STRENGTH * facets.scale:
        raise InputError(
            f"{section.name}: has no bending strength of one sign at N = 0, so its own prestress breaks it. "
            "Check tendon_depths, or add steel on the other face."
        )
    return facets


@lru_cache(maxsize=256)
def shear_limits(section: Section, heights: tuple[float | None, ...], accuracy: Accuracy) -> ShearLimits:
    """Over (N, Qx, Qy), in N. ``heights`` holds h0 for each axis."""
    caps = [cap for axis, h0 in zip(accuracy.axes, heights) if (cap := strength_of(section, axis, h0, accuracy).cap)]
    if not caps:
        return ShearLimits()
    if any(cap.curve.at(0.0) < _LEAST_STRENGTH * cap.curve.value.max() for cap in caps):
        raise InputError(f"{section.name}: has no shear strength at N = 0. Give it hoops, and bars on both faces.")
    if accuracy.loss is None:
        return ShearLimits(*shear_facets(caps[0]))
    return ShearLimits(*shear_facets(caps[0], caps[1], loss=max(accuracy.loss, CAP_LOSS_BETWEEN)))


@lru_cache(maxsize=256)
def within_reach(shear: ShearLimits, section: Section, length: float, accuracy: Accuracy) -> ShearLimits:
    """Without the limits that the hinges, ``length`` apart, keep the shear away from."""
    if accuracy.loss is None:
        hinge = strength_of(section, "X", None, accuracy).hinge
        N = np.union1d(hinge.positive.N, hinge.negative.N)
        moments = np.column_stack([hinge.positive.at(N), -hinge.negative.at(N)]).astype(complex)
    else:
        contours = exact_strength(section)
        N, moments = contours.N[::4], contours.points[::4]

    def kept(facets: Facets) -> Facets:
        axial, x, y = facets.normals.T
        along = moments.real[..., None] * x + moments.imag[..., None] * y  # by level, point and limit
        largest = np.outer(N, axial) + np.ptp(along, axis=1) / length
        return facets.only(largest.max(axis=0) > facets.limits - 0.005 * facets.scale)

    return ShearLimits(kept(shear.failure), kept(shear.bending))


def level_limits(positive: float, negative: float) -> Facets:
    """Limits along X that do not depend on N."""
    return Facets(np.array([[0.0, 1, 0], [0, -1, 0]]), np.array([positive, negative]), max(positive, negative))


def in_element(facets: Facets, face: str, units: Units, unit: float) -> Facets:
    """In the local axes of an element where the section's +X face looks along ``face``.

    ``unit`` is the size in N and mm of the model's unit of moment or of shear, whichever is limited.
    """
    normals = np.column_stack([facets.normals[:, 0] * units.force / unit, facets.normals[:, 1:] @ FACES[face]])
    return Facets(normals + 0.0, facets.limits / unit, facets.scale / unit)


# The section's X and Y in the element's local (y, z), for each place that its +X face may look.
FACES = {
    "+y": np.array([[1.0, 0], [0, 1]]),
    "-y": np.array([[-1.0, 0], [0, -1]]),
    "+z": np.array([[0.0, 1], [-1, 0]]),
    "-z": np.array([[0.0, -1], [1, 0]]),
}


def cracks_of(
    section: Section, hinge: Envelope, N: float, K0: float, face: str, units: Units, beam: bool = False
) -> list[Crack]:
    """Springs that are rigid up to Mc, and by My have added the rotation (1/αy − 1)·My/K0.

    K0 is in the model's units, and N in newtons.
    """
    found = []
    opposite = {"+": "-", "-": "+"}[face[0]] + face[1]
    for sign, compressed in ((1, face), (-1, opposite)):
        My = float(hinge.branch(sign).at(N))
        if section.kind != "CFT" and My > 0.01 * hinge.peak:
            Mc, alpha = (float(value) for value in cracking(section.facing(sign), N, My, beam))
            rotation = (1 / alpha - 1) * My / units.moment / K0
            found.append(Crack(compressed, Mc / units.moment, (My - Mc) / units.moment / rotation))
    return found
