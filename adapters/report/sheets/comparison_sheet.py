"""An RC column's Mu by the Commentary's approximation, which a checker will know from the design programs."""

import math

from pushover_mn.strength.column import Strength
from pushover_mn.strength.flexure.commentary import column_formula

from .sheet import Sheet


def comparison_sheets(strength: Strength, N: float) -> list[Sheet]:
    """The sheet, or none where the formula does not cover the section or the force."""
    formula = column_formula(strength.section)
    if formula is None or math.isnan(formula.Mu(N)):
        return []
    if formula.multilayer:
        steel, lever = "0.5·{ag}·{sigma_y}·{g1}·{D}", "0.5·{N}·{g1}·{D}"
        concrete, Nb = "0.024·(1 + {g1})·(3.6 − {g1})", "0.22·(1 + {g1})"
    else:
        steel, lever, concrete, Nb = "0.8·{at}·{sigma_y}·{D}", "0.4·{N}·{D}", "0.12", "0.4"
    sheet = Sheet("sheet_comparison", (N / 1e3,), terms=formula._asdict())
    sheet.define("Nb", Nb + "·{b}·{D}·{Fc}", formula.Nb, "kN")
    if N < 0:
        template = f"max({steel} + {lever}, 0)"
    elif formula.Nb >= N:
        template = steel + " + 0.5·{N}·{D}·(1 − {N} / ({b}·{D}·{Fc}))"
    else:
        template = f"({steel} + {concrete}" + "·{b}·{D}²·{Fc})·({Nmax} − {N}) / ({Nmax} − {Nb})"
    sheet.add("Mu", template, formula.Mu(N), "kN·m", N=N, sigma_y=formula.fy, Nmax=formula.N_max)
    sheet.add("", "Mu_of_the_curve", float(strength.curve.positive(N)), "kN·m")
    return [sheet]
