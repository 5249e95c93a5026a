"""The strengths at a member's end: its yield polygon, its shear cap, and the code's shear strength."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...errors import InputError
from ...notes import Note, note
from ...sections import Section
from ...sections.beam import Beam
from ...strength.beam import beam_moment
from ...strength.column import Strength
from ...strength.curves.curve import Curve, Envelope
from ...strength.shear.caps import Cap, code_method, shear_cap
from ...strength.shear.methods import LOWER, WAKABAYASHI_MINAMI
from ...strength.slabs import NO_FLANGE, Flange
from ...strength.walls.attached import AttachedWall
from .stiffness import rigidities


@dataclass(frozen=True, eq=False)
class SectionStrengths:
    """The strengths of one section, against N. A beam carries no axial force, so its curves are level."""

    section: Section
    hinge: Envelope  # what it yields on in this plane
    exact: Envelope  # its whole strength, which the demand for shear comes from
    cap: Cap | None
    code: Cap | None  # by the code formula, for the shear margins
    notes: tuple[Note, ...] = ()
    flange: Flange = NO_FLANGE  # of a beam
    flanks: tuple[AttachedWall, ...] = ()  # the walls that these strengths include

    def __post_init__(self) -> None:
        curves = (self.hinge.positive, self.hinge.negative)
        if min(curve.at(0.0) for curve in curves) <= 0:
            raise InputError(
                "{name}: has no bending strength of one sign at N = 0, so its own prestress breaks it. "
                "Check tendon_depths, or add steel on the other face.",
                name=self.section.name,
            )
        if self.cap and self.cap.curve.at(0.0) <= 0:
            raise InputError(
                "{name}: has no shear strength at N = 0. Give it hoops, and bars on both faces.", name=self.section.name
            )

    @cached_property
    def peak(self) -> float:
        return self.hinge.peak

    @cached_property
    def rigidities(self) -> tuple[float, float]:
        """EA and EI of the bare section."""
        return rigidities(self.section)

    @cached_property
    def Mu_sagging(self) -> float:
        """A beam's Mu with its bottom in tension."""
        return float(self.hinge.positive.value[0])

    @cached_property
    def Mu_hogging(self) -> float:
        """A beam's Mu with its top in tension, as a positive number."""
        return float(self.hinge.negative.value[0])

    @property
    def Qsu(self) -> float:
        """A beam's shear strength in the push; infinite where it has no cap."""
        return float(self.cap.curve.value[0]) if self.cap else np.inf


def column_end(strength: Strength, biaxial: bool) -> SectionStrengths:
    section, hinge, code = strength.section, strength.hinge, None
    if section.shape is None and section.h0:
        code = shear_cap(section, section.h0, code_method(section), (hinge.N_min, hinge.N_max))
    # No axial force is known yet: the push tells which are reached.
    notes = (*strength.notes(biaxial=biaxial, used_at=()), *(code.notes if code else ()))
    return SectionStrengths(section, hinge, strength.exact, strength.cap, code, notes)


def beam_end(beam: Beam, clear: float, shear: str, overstrength: float, flange: Flange = NO_FLANGE) -> SectionStrengths:
    section = replace(beam.section.overstrong(overstrength), h0=clear)
    hinge = Envelope(*(level(beam_moment(beam, section, sign, flange)) for sign in (1, -1)))
    if beam.Qsu:
        stated = Cap(level(beam.Qsu))
        return SectionStrengths(section, hinge, hinge, None if shear == "none" else stated, stated, flange=flange)
    if not section.bars + section.tendons:
        return SectionStrengths(
            section, hinge, hinge, None, None, (note("beam_shear_unchecked", section.name),), flange
        )

    def at_no_axial_force(method: str) -> Cap:
        cap = shear_cap(section, clear, method, (0.0, 1.0), beam=True)
        return replace(cap, curve=level(float(cap.curve.value[0])))

    code = at_no_axial_force(code_method(section))
    # Wakabayashi and Minami's member has no load in its span. At N = 0 their cap is little more than the shear of the
    # end moments, so gravity shear on top would fail a sound beam.
    cap = None if shear == "none" else code if shear in (LOWER, WAKABAYASHI_MINAMI) else at_no_axial_force(shear)
    return SectionStrengths(section, hinge, hinge, cap, code, code.notes + (cap.notes if cap else ()), flange)


def level(value: float) -> Curve:
    """A beam's strength as a curve against N."""
    return Curve(np.array([-1.0, 1.0]), np.full(2, value))
