"""The depth d of a prestressed beam in the AIJ PC shear formula. N and mm."""

from ...sections import Section

# A tendon counts less and less over this share of D beyond mid-depth, so that d does not jump as it crosses [ours].
FADING = 0.05


def pc_beam_tension_steel(section: Section) -> tuple[float, float]:
    """The area and depth of the tension steel under a positive moment: the tension half's tendons, else the bars.

    Where the tendons as a whole lie on the compressed side, the bars take the tension. So d is then no less than
    the tendons' depth under the other sign of moment, as far as the bars reach [ours].
    """
    D, tendons = section.D, section.tendons
    at_bars, d_bars = section.tension_bars(beam=True)
    at_all, d_all = section.resultant_of(tendons)
    at_else, d_else = (at_bars, d_bars) if at_bars else (at_all, d_all)
    shares = [min(max(1 - tendon.x / (FADING * D), 0.0), 1.0) for tendon in tendons]
    areas = [share * tendon.area for share, tendon in zip(shares, tendons)]
    if not any(areas):
        return at_else, d_else
    d_tendons = D / 2 - sum(area * tendon.x for area, tendon in zip(areas, tendons)) / sum(areas)
    d = max(shares) * d_tendons + (1 - max(shares)) * d_else
    return sum(areas), max(d, min(D - d_all, d_bars))
