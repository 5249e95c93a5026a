"""Member formulas of Japanese practice, in N and mm. 付1.3 is the appendix of the Commentary (技術基準解説書).

b, D, d   the width, the depth, and the depth to the tension steel (mm)
at, ag    the areas of the tension bars and of all main bars (mm²)
Fc, fy    the concrete's strength and the bars' yield stress σy (N/mm²)
pw, fwy   the hoop ratio, as a fraction, and the hoops' stress σwy or wft (N/mm²)
N, Pe     the axial force, compression positive, and the effective prestressing force (N)
M_Qd      the shear span ratio M/(Q·d)
"""

import math

import numpy as np

from ...numerics import Array, clipped
from ...sections.geometry import Numbers
from .methods import ARAKAWA_MEAN, ARAKAWA_MIN

ARAKAWA_K = {ARAKAWA_MEAN: 0.068, ARAKAWA_MIN: 0.053}
ARAKAWA_SIGMA0_LIMIT = 0.4  # of Fc
CRACKING_STRESS = 0.56  # times √Fc: the tension at which concrete cracks in bending
PW_LIMIT = 0.012
J_OVER_D = 7 / 8  # the lever arm j over the effective depth d
ASSUMED_D_RATIO = 0.9  # the effective depth d over the depth D, where no steel gives d
YIELD_LEVER = 0.9  # the lever arm of a beam's tension bars at Mu, over d


def rc_beam_moment(at: float, fy: float, d: float) -> float:
    """Mu = 0.9·at·σy·d (付1.3-5), for pt < 2 %."""
    return YIELD_LEVER * at * fy * d


def arakawa(
    *, k: float, b: float, d: float, pt: float, Fc: float, M_Qd: Numbers, pw: float, fwy: float, sigma0: Numbers
) -> Array:
    """Qsu = {k·pt^0.23·(Fc + 18)/(M/Qd + 0.12) + 0.85·√(pw·σwy) + 0.1·σ0}·b·j (Notification 594, 4(3); 付1.3).

    k is 0.068 for the mean and 0.053 for the minimum, pt = 100·at/(b·d) is in percent, and σ0 = N/(b·D) in N/mm².
    M/Qd is kept within 1 to 3, pw to 0.012 and σ0 to 0.4·Fc. Tension lowers the strength.
    """
    concrete = k * pt**0.23 * (Fc + 18) / (clipped(M_Qd, 1, 3) + 0.12)
    hoops = 0.85 * math.sqrt(min(pw, PW_LIMIT) * fwy)
    return np.asarray((concrete + hoops + 0.1 * np.minimum(sigma0, ARAKAWA_SIGMA0_LIMIT * Fc)) * b * J_OVER_D * d)


def aij_pc_terms(Fc: float, M_Qd: Numbers) -> tuple[Array, float]:
    """α = 4/(M/Qd + 1), from 1 to 2, and fs = 0.74 + 0.015·Fc ≤ 1.62 in N/mm², for ``aij_pc``."""
    return np.asarray(clipped(4 / (M_Qd + 1), 1, 2)), min(0.74 + 0.015 * Fc, 1.62)


def aij_pc(*, b: float, d: float, Fc: float, M_Qd: Numbers, pw: float, fwy: float, sigma_g: Numbers) -> Array:
    """Qu = {α(fs + 0.1·σg) + 0.5·wft·(pw − 0.002)}·b·j, with σg = (N + Pe)/(b·D) in N/mm².

    It is the empirical form of the AIJ PC standard, whose own equation number was not at hand.
    """
    alpha, fs = aij_pc_terms(Fc, M_Qd)
    return np.asarray((alpha * (fs + 0.1 * sigma_g) + 0.5 * fwy * (min(pw, PW_LIMIT) - 0.002)) * b * J_OVER_D * d)


def cracking_moment(*, Fc: float, Ze: float, N: Numbers, kern: float, Pe: float = 0.0, e: float = 0.0) -> Numbers:
    """Mc = 0.56·√Fc·Ze + N·Z/A + Pe·(Z/A + e) (付1.3-1; the term in Pe is recalled).

    Ze (mm³) counts the bars. ``kern`` is Z/A, and e the tendons' distance from the centre towards the tension face.
    """
    return CRACKING_STRESS * math.sqrt(Fc) * Ze + N * kern + Pe * (kern + e)


def sugano(*, n: float, pt: Numbers, a_D: float, eta0: Numbers, d_D: float) -> Numbers:
    """αy, the secant stiffness at yield over the initial one (Sugano; 付1.3).

    n = Es/Ec, pt = at/(b·D) is a fraction, η0 = N/(b·D·Fc), and the shear span ratio a/D is kept within 1 to 5.
    """
    a_D = min(max(a_D, 1), 5)
    if a_D >= 2:
        return (0.043 + 1.64 * n * pt + 0.043 * a_D + 0.33 * eta0) * d_D**2
    return (-0.0836 + 0.159 * a_D + 0.169 * eta0) * d_D**2


def joint_friction(mu: float, Pe: float, N: Numbers) -> Array:
    """Qju = μ·(Pe + N), for a precast joint with the friction coefficient μ, clamped by prestress (recalled)."""
    return np.asarray(mu * np.maximum(Pe + N, 0.0))
