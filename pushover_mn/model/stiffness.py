"""Elastic stiffness, and the loss of stiffness after cracking. N and mm."""

from ..sections import Section
from ..sections.materials import ES, POISSON_CONCRETE
from ..strength.code_formulas import cracking_moment, sugano

# A beam that states its strengths has no bars to read, so αy takes the SD345 bars at 0.9·D that would give them.
_ASSUMED_FY = 345.0


def rigidities(section: Section) -> tuple[float, float]:
    """EA and EI of the concrete and any steel shape, without the bars."""
    EA = section.Ec * section.concrete_area
    EI = section.Ec * sum(sign * figure.inertia[0] for sign, figure in section.concrete)
    if shape := section.shape:
        EA += shape.E * shape.area
        EI += shape.E * sum(plate.inertia[0] for plate in shape.plates)
    return EA, EI


def sway_factor(section: Section, between_hinges: float, flexible: float, shear_deformation: bool) -> float:
    """The factor on EI that gives the part between the hinges the sway stiffness of the whole flexible length.

    A rigid zone ends D/4 inside the joint face, while the hinge stands at the face.
    """
    factor = (between_hinges / flexible) ** 3
    if shear_deformation:
        EA, EI = rigidities(section)
        factor /= 1 + 12 * EI * 1.2 * 2 * (1 + POISSON_CONCRETE) / (EA * flexible**2)
    return factor


def cracking(section: Section, N: float, My: float, beam: bool) -> tuple[float, float]:
    """Mc and αy under a positive moment, at the long-term axial force."""
    outline, n, D = section.outline, ES / section.Ec, section.D
    Z = outline.inertia[0] / (D / 2)
    Ze = (rigidities(section)[1] / section.Ec + (n - 1) * sum(bar.area * bar.x**2 for bar in section.bars)) / (D / 2)
    e = section.resultant_of(section.tendons)[1] - D / 2
    Mc = cracking_moment(section.Fc, Ze, N, Z / outline.area, section.Pe, e)
    (bars, d_bars), (tendons, d_tendons) = section.tension_bars(beam), section.tension_tendons()
    at = bars + tendons + (section.shape.area / 2 if section.shape else 0)
    d = max(d_bars, d_tendons) or 0.9 * D
    pt = min((at or My / (0.9 * _ASSUMED_FY * d)) / outline.area, 0.028)
    eta0 = min(max((N + section.Pe) / (outline.area * section.Fc), 0), 0.55)
    return min(max(Mc, 0.05 * My), 0.9 * My), sugano(n, pt, (section.h0 or 0) / (2 * D), eta0, d / D)
