"""Elastic stiffness, and the loss of stiffness after cracking. N and mm."""

import math
from dataclasses import dataclass

import numpy as np

from ...numerics import Array
from ...sections import Section
from ...sections.geometry import Numbers
from ...sections.materials import ES, POISSON_CONCRETE
from ...strength.shear.code_formulas import ASSUMED_D_RATIO, YIELD_LEVER, cracking_moment, sugano

# A beam that states its strengths has no bars to read, so αy takes the SD345 bars at 0.9·D that would give them.
ASSUMED_FY = 345.0
# Mc is kept within these shares of My, and αy below its limit, so that the skeleton has three branches.
LEAST_MC, MOST_MC = 0.05, 0.9
MOST_ALPHA = 0.95
# The largest pt and η0 in Sugano's tests.
MOST_PT, MOST_ETA0 = 0.028, 0.55
_SHEAR_SHAPE_FACTOR = 1.2


def rigidities(section: Section) -> tuple[float, float]:
    """EA and EI of the concrete and any steel shape, without the bars."""
    EA = section.Ec * section.concrete_area
    EI = section.Ec * sum(sign * figure.inertia[0] for sign, figure in section.concrete)
    if shape := section.shape:
        EA += shape.E * shape.area
        EI += shape.E * sum(plate.inertia[0] for plate in shape.plates)
    return EA, EI


def torsional_rigidity(section: Section) -> float:
    """GJ of the uncracked outline."""
    short, long = sorted((section.b, section.D))
    J = long * short**3 * (1 / 3 - 0.21 * short / long * (1 - (short / long) ** 4 / 12))
    return section.Ec / (2 * (1 + POISSON_CONCRETE)) * (math.pi * section.D**4 / 32 if section.round else J)


def sway_factor(between_hinges: float, flexible: float, sheared: tuple[float, float] | None = None) -> float:
    """The factor on EI that gives the part between the hinges the sway stiffness of the whole flexible length.

    A rigid zone ends D/4 inside the joint face, while the hinge stands at the face. ``sheared`` holds EA and
    EI where the shear deformation counts too.
    """
    factor = (between_hinges / flexible) ** 3
    if sheared:
        EA, EI = sheared
        GA = EA / (2 * (1 + POISSON_CONCRETE)) / _SHEAR_SHAPE_FACTOR
        factor /= 1 + 12 * EI / (GA * flexible**2)
    return factor


@dataclass(frozen=True)
class CrackTerms:
    """What Mc and αy take from a section under a positive moment."""

    section: Section
    n: float  # Es/Ec
    Z: float  # of the outline
    Ze: float  # with the bars and any steel shape
    e: float  # of the tendons, towards the tension face
    at: float  # tension bars and tendons, and half of a steel shape
    d: float

    @classmethod
    def of(cls, section: Section, beam: bool) -> "CrackTerms":
        steel = section.bars[0] if section.bars else section.shape
        n, half_depth = (steel.E if steel else ES) / section.Ec, section.D / 2
        _, EI = rigidities(section)
        Ie = EI / section.Ec + (n - 1) * sum(bar.area * bar.x**2 for bar in section.bars)
        outline_inertia, _ = section.outline.inertia
        bars, d_bars = section.tension_bars(beam)
        tendons, d_tendons = section.tension_tendons()
        _, d_all_tendons = section.resultant_of(section.tendons)
        return cls(
            section,
            n=n,
            Z=outline_inertia / half_depth,
            Ze=Ie / half_depth,
            e=d_all_tendons - half_depth if section.tendons else 0.0,
            at=bars + tendons + (section.shape.area / 2 if section.shape else 0.0),
            d=max(d_bars, d_tendons) or ASSUMED_D_RATIO * section.D,
        )

    def unbounded_Mc(self, N: Numbers) -> Numbers:
        section, kern = self.section, self.Z / self.section.outline.area
        return cracking_moment(Fc=section.Fc, Ze=self.Ze, N=N, kern=kern, Pe=section.Pe, e=self.e)

    def Mc(self, N: Numbers, My: Numbers) -> Array:
        return np.clip(self.unbounded_Mc(N), LEAST_MC * My, MOST_MC * My)

    def steel(self, My: Numbers) -> Numbers:
        """The area at, or that of the assumed bars which would give My."""
        return self.at or My / (YIELD_LEVER * ASSUMED_FY * self.d)

    def pt(self, My: Numbers) -> Array:
        return np.minimum(self.steel(My) / self.section.outline.area, MOST_PT)

    def eta0(self, N: Numbers) -> Array:
        section = self.section
        return np.clip((N + section.Pe) / (section.outline.area * section.Fc), 0, MOST_ETA0)

    def alpha_y(self, N: Numbers, My: Numbers) -> Array:
        """Sugano's αy. The member is in double curvature, so the shear span a is h0/2."""
        D, a = self.section.D, (self.section.h0 or 0) / 2
        return np.minimum(sugano(n=self.n, pt=self.pt(My), a_D=a / D, eta0=self.eta0(N), d_D=self.d / D), MOST_ALPHA)


def cracking(section: Section, N: Numbers, My: Numbers, beam: bool) -> tuple[Array, Array]:
    """Mc and αy under a positive moment, at each long-term axial force."""
    terms = CrackTerms.of(section, beam)
    return terms.Mc(N, My), terms.alpha_y(N, My)
