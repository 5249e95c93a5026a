"""An RC column's Mu by the Commentary's approximation, which a checker will know from the design programs."""

import math

from pushover_mn.strength.column import Strength
from pushover_mn.strength.shear.code_formulas import rc_column_moment, rc_multilayer_moment

from .sheet import Sheet


def comparison_sheets(strength: Strength, N: float) -> list[Sheet]:
    """Empty unless the section is a symmetric RC rectangle, which is all that the formula covers."""
    section = strength.section
    at, d = section.tension_bars(beam=True)
    if section.kind != "RC" or section.round or not section.symmetric or not at:
        return []
    b, D, Fc, fy = section.b, section.D, section.Fc, section.bars[0].fy
    ag, g1 = sum(bar.area for bar in section.bars), 2 * d / D - 1
    if len({round(bar.x) for bar in section.bars}) == 2:
        Mu, nb = rc_column_moment(N, b, D, Fc, at, ag, fy), 0.4
        steel, lever, concrete, Nb = "0.8·{at}·{sigma_y}·{D}", "0.4·{N}·{D}", "0.12", "0.4"
    else:
        Mu, nb = rc_multilayer_moment(N, b, D, Fc, g1, ag, fy), 0.22 * (1 + g1)
        steel, lever = "0.5·{ag}·{sigma_y}·{g1}·{D}", "0.5·{N}·{g1}·{D}"
        concrete, Nb = "0.024·(1 + {g1})·(3.6 − {g1})", "0.22·(1 + {g1})"
    if math.isnan(Mu):
        return []
    sheet = Sheet("sheet_comparison", (N / 1e3,))
    values = {"N": N, "b": b, "D": D, "Fc": Fc, "at": at, "ag": ag, "g1": g1, "sigma_y": fy}
    values |= {"Nb": nb * b * D * Fc, "Nmax": b * D * Fc + ag * fy}
    sheet.add("Nb", Nb + "·{b}·{D}·{Fc}", values["Nb"], "kN", **values)
    if N < 0:
        template = f"max({steel} + {lever}, 0)"
    elif values["Nb"] >= N:
        template = steel + " + 0.5·{N}·{D}·(1 − {N} / ({b}·{D}·{Fc}))"
    else:
        template = f"({steel} + {concrete}" + "·{b}·{D}²·{Fc})·({Nmax} − {N}) / ({Nmax} − {Nb})"
    sheet.add("Mu", template, Mu, "kN·m", **values)
    sheet.add("", "Mu_of_the_curve", float(strength.curve.positive(N)), "kN·m")
    return [sheet]
