"""The printed formulas of Takeuchi and Sakata: §5 (approximate) and §7 (modified). N and mm."""

from dataclasses import dataclass

from ...errors import InputError
from ...notes import Note, note
from ...sections import Section
from ..curves.curve import Breakpoint

# What the coefficients were derived for: bars this share of D from mid-depth, and tendons with this effective strain.
_BAR_LEVER = 0.4
_TENDON_STRAIN = 0.85 * 0.8 * 1080 / 200_000


@dataclass(frozen=True)
class Terms:
    """The quantities that the formulas take."""

    Ty: float  # half the yield force of the continuous bars
    Py: float
    apEp: float
    dp: float
    dr: float  # depth of the tendons' force resultant at N_ty


def terms(section: Section) -> Terms:
    D, tendons = section.D, section.tendons
    depths = [D / 2 - tendon.x for tendon in tendons]
    # §7 as printed leaves out these weights, and gives about twice the moment for four layers.
    weights = [tendon.area * (670 + 5445 * d / D) for tendon, d in zip(tendons, depths)]
    return Terms(
        Ty=sum(bar.area * bar.fy for bar in section.continuous_bars) / 2,
        Py=sum(tendon.area * tendon.fy for tendon in tendons),
        apEp=sum(tendon.area * tendon.E for tendon in tendons),
        dp=section.resultant_of(tendons)[1] if tendons else D / 2,
        dr=sum(w * d for w, d in zip(weights, depths)) / sum(weights) if tendons else D / 2,
    )


def approximate_points(section: Section, modified: bool) -> list[Breakpoint]:
    """The five breakpoints by §5.1 to §5.5."""
    if section.round:
        raise InputError(
            "{name}: the approximate and modified coefficients hold for rectangles only. "
            "Use the multilayer or simplified method for a round section.",
            name=section.name,
        )
    b, D, Fc, t = section.b, section.D, section.Fc, terms(section)
    Ty, Py, dp = t.Ty, t.Py, t.dp
    e = dp - 0.5 * D
    Pt_ty = t.apEp * (670 + 5445 * dp / D) * 1e-6  # the tendons' force at each point
    Pt_c = t.apEp * (670 + 3000 * dp / D) * 1e-6
    Pt_max = t.apEp * 670 * 1e-6
    C_py = 0.53 * b * dp * Fc
    e_ty = t.dr - 0.5 * D if modified else e
    return [
        Breakpoint("N_min", -Py - 2 * Ty, Py * e),
        Breakpoint("N_py", C_py - Py, Py * e + 0.8 * Ty * D + C_py * (0.5 * D - 0.27 * dp)),
        Breakpoint("N_ty", 0.46 * b * D * Fc - Pt_ty, Pt_ty * e_ty + 0.8 * Ty * D + 0.12 * b * D**2 * Fc),
        Breakpoint("N_c", 0.83 * b * D * Fc + 1.15 * Ty - Pt_c, Pt_c * e + 0.35 * Ty * D + 0.07 * b * D**2 * Fc),
        Breakpoint("N_max", b * D * Fc + 2 * Ty - Pt_max, Pt_max * e),
    ]


def broken_assumptions(section: Section) -> list[Note]:
    """A note for each way in which the section is not what the coefficients were derived for."""
    notes = []
    bars = section.continuous_bars
    if bars:
        unequal = abs(sum(bar.area * bar.x for bar in bars)) > 0.01 * section.D * sum(bar.area for bar in bars)
        if unequal or any(abs(abs(bar.x) / section.D - _BAR_LEVER) > 0.025 for bar in bars):
            notes.append(note("approximate_bars", section.name))
    if any(abs(tendon.prestress / tendon.E / _TENDON_STRAIN - 1) > 0.02 for tendon in section.tendons):
        notes.append(note("approximate_tendons", section.name))
    return notes
