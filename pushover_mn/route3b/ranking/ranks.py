"""The ranks of columns and beams, and of their groups (Notification 1792, 4)."""

import math
from collections.abc import Sequence

RANKS = ("FA", "FB", "FC", "FD")

_EDGE = 1e-9  # a value on a limit meets it


def _grade(value: float, limits: Sequence[float]) -> int:
    return sum(value > limit + _EDGE for limit in limits)


def column_rank(h0_D: float, sigma0_Fc: float, pt: float, tau_Fc: float) -> tuple[str, str]:
    """The rank of an RC or PC column that does not fail in shear, and the quantity that sets it. pt is in percent."""
    grades = {
        "tau": _grade(tau_Fc, (0.100, 0.125, 0.150)),
        "sigma0": _grade(sigma0_Fc, (0.35, 0.45, 0.55)),
        "h0_D": _grade(-h0_D, (-2.5, -2.0)),
        "pt": _grade(pt, (0.8, 1.0)),
    }
    worst = max(grades, key=lambda name: grades[name])
    return RANKS[grades[worst]], worst if grades[worst] else ""


def beam_rank(tau_Fc: float) -> tuple[str, str]:
    grade = _grade(tau_Fc, (0.15, 0.20))
    return RANKS[grade], "tau" if grade else ""


def composite_rank(N_N0: float, sM0_M0: float, shear: bool) -> tuple[str, str]:
    """The rank of an SRC column, by its share of the squash load and its steel's share of the bending strength."""
    axial, little_steel = _grade(N_N0, (0.3, 0.4)), sM0_M0 < 0.4 - _EDGE
    grade = 3 if axial == 2 else axial + little_steel + shear
    reason = "shear" if shear and axial < 2 else "N_N0" if axial else "steel_share" if little_steel else ""
    return RANKS[grade], reason


def tube_rank(slenderness: float, F: float, round_tube: bool, factor: float = 1.0) -> str:
    """The rank of a CFT column's tube by B/t or D/t, with the limits of a bare steel column (1792, 3) [recalled]."""
    limits = [50, 70, 100] if round_tube else [33, 37, 48]
    scale = 235 / F if round_tube else math.sqrt(235 / F)
    return RANKS[_grade(slenderness, [limit * scale * factor for limit in limits])]


def group_rank(ranks: Sequence[str], strengths: Sequence[float]) -> str:
    """A storey's rank from its columns' ranks and the shears that they carry. Any FD member gives D."""
    if "FD" in ranks:
        return "D"
    weights = strengths if sum(strengths) > 0 else [1.0] * len(ranks)
    gamma_A, gamma_C = (sum(w for r, w in zip(ranks, weights) if r == rank) / sum(weights) for rank in ("FA", "FC"))
    if gamma_A >= 0.5 - _EDGE and gamma_C <= 0.2 + _EDGE:
        return "A"
    return "B" if gamma_C < 0.5 - _EDGE else "C"
