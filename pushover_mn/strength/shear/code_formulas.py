"""Member formulas of Japanese practice, as pure functions in N and mm. docs/route3b.md says how well each is known."""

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
    """Mu = 0.9·at·σy·d (Commentary 付1.3-5), for pt < 2 %."""
    return YIELD_LEVER * at * fy * d


def rc_column_moment(N: float, b: float, D: float, Fc: float, at: float, ag: float, fy: float) -> float:
    """Mu of a column with one layer of bars on each face (付1.3-10 to 12)."""
    N0, steel = b * D * Fc, 0.8 * at * fy * D
    return _column_moment(N, N0, D, Ty=ag * fy, steel=steel, lever=0.4 * D, Nb=0.4 * N0, Mb=steel + 0.12 * N0 * D)


def rc_multilayer_moment(N: float, b: float, D: float, Fc: float, g1: float, ag: float, fy: float) -> float:
    """Mu of a column with bars in several layers (付1.3-13 to 15, recalled)."""
    N0, steel = b * D * Fc, 0.5 * ag * fy * g1 * D
    Nb, Mb = 0.22 * (1 + g1) * N0, steel + 0.024 * (1 + g1) * (3.6 - g1) * N0 * D
    return _column_moment(N, N0, D, Ty=ag * fy, steel=steel, lever=0.5 * g1 * D, Nb=Nb, Mb=Mb)


def _column_moment(N: float, N0: float, D: float, Ty: float, steel: float, lever: float, Nb: float, Mb: float) -> float:
    """A line in tension, a parabola up to the balanced point (Nb, Mb), and a line from there to N0 + Ty.

    N0 = b·D·Fc, Ty is the yield force of all bars, and ``steel`` the moment at N = 0.
    """
    if not -Ty * (1 + 1e-9) <= N <= (N0 + Ty) * (1 + 1e-9):
        return math.nan
    if N < 0:
        return max(steel + lever * N, 0.0)
    if Nb >= N:
        return steel + 0.5 * N * D * (1 - N / N0)
    return Mb * (N0 + Ty - N) / (N0 + Ty - Nb)


def arakawa(
    k: float, b: float, d: float, pt: float, Fc: float, M_Qd: Numbers, pw: float, fwy: float, sigma0: Numbers
) -> Array:
    """Qsu = {k·pt^0.23·(Fc + 18)/(M/Qd + 0.12) + 0.85·√(pw·σwy) + 0.1·σ0}·b·j, with pt in percent.

    M/Qd is kept within 1 to 3, pw to 0.012 and σ0 to 0.4·Fc. Tension lowers the strength.
    """
    concrete = k * pt**0.23 * (Fc + 18) / (clipped(M_Qd, 1, 3) + 0.12)
    hoops = 0.85 * math.sqrt(min(pw, PW_LIMIT) * fwy)
    return np.asarray((concrete + hoops + 0.1 * np.minimum(sigma0, ARAKAWA_SIGMA0_LIMIT * Fc)) * b * J_OVER_D * d)


def aij_pc_terms(Fc: float, M_Qd: Numbers) -> tuple[Array, float]:
    """α = 4/(M/Qd + 1), from 1 to 2, and fs = 0.74 + 0.015·Fc ≤ 1.62."""
    return np.asarray(clipped(4 / (M_Qd + 1), 1, 2)), min(0.74 + 0.015 * Fc, 1.62)


def aij_pc(b: float, d: float, Fc: float, M_Qd: Numbers, pw: float, fwy: float, sigma_g: Numbers) -> Array:
    """The empirical form of the AIJ PC standard: Qu = {α(fs + 0.1·σg) + 0.5·wft·(pw − 0.002)}·b·j."""
    alpha, fs = aij_pc_terms(Fc, M_Qd)
    return np.asarray((alpha * (fs + 0.1 * sigma_g) + 0.5 * fwy * (min(pw, PW_LIMIT) - 0.002)) * b * J_OVER_D * d)


def cracking_moment(Fc: float, Ze: float, N: Numbers, kern: float, Pe: float = 0.0, e: float = 0.0) -> Numbers:
    """Mc = 0.56·√Fc·Ze + N·Z/A + Pe·(Z/A + e) (付1.3-1; Z/A = D/6 on a rectangle). e is towards the tension face."""
    return CRACKING_STRESS * math.sqrt(Fc) * Ze + N * kern + Pe * (kern + e)


def sugano(n: float, pt: Numbers, a_D: float, eta0: Numbers, d_D: float) -> Numbers:
    """αy, the secant stiffness at yield over the initial one. pt is a fraction; a/D is kept within 1 to 5."""
    a_D = min(max(a_D, 1), 5)
    if a_D >= 2:
        return (0.043 + 1.64 * n * pt + 0.043 * a_D + 0.33 * eta0) * d_D**2
    return (-0.0836 + 0.159 * a_D + 0.169 * eta0) * d_D**2


def joint_friction(mu: float, Pe: float, N: Numbers) -> Array:
    """Qju = μ·(Pe + N), for a precast joint clamped by prestress (recalled)."""
    return np.asarray(mu * np.maximum(Pe + N, 0.0))
