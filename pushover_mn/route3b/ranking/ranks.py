"""The ranks of columns and beams, and of their groups (Notification 1792, 4)."""

import math
from collections.abc import Sequence
from enum import StrEnum

from ...numerics import ON_LIMIT

RANKS = ("FA", "FB", "FC", "FD")


# The rank of an SRC column. The rows are the three bands of N/N0. The columns are: sM0/M0 ≥ 0.4 failing in bending,
# and in shear; then sM0/M0 < 0.4 failing in bending, and in shear.
_SRC_RANKS = (
    (("FA", "FB"), ("FB", "FC")),  # N/N0 ≤ 0.3
    (("FB", "FC"), ("FC", "FD")),  # N/N0 ≤ 0.4
    (("FD", "FD"), ("FD", "FD")),
)


class RankReason(StrEnum):
    """The quantity or failure that keeps a member from FA, or a wall from WA."""

    NONE = ""
    TAU = "tau"
    SIGMA0 = "sigma0"
    H0_D = "h0_D"
    PT = "pt"
    N_N0 = "N_N0"
    STEEL_SHARE = "steel_share"
    B_T = "B_t"
    SHEAR = "shear"
    MARGIN = "margin"
    CRUSHING = "crushing"
    JOINTS = "joints"
    BOND = "bond"


def grade_at_most(value: float, **limits: float) -> int:
    """The number of ranks whose upper limit the value passes: 0 for the best rank."""
    return sum(value > limit + ON_LIMIT for limit in limits.values())


def grade_at_least(value: float, **limits: float) -> int:
    return sum(value < limit - ON_LIMIT for limit in limits.values())


def column_rank(h0_D: float, sigma0_Fc: float, pt: float, tau_Fc: float) -> tuple[str, RankReason]:
    """The rank of an RC or PC column that does not fail in shear, and the quantity that sets it. pt is in percent."""
    grades = {
        RankReason.TAU: grade_at_most(tau_Fc, FA=0.100, FB=0.125, FC=0.150),
        RankReason.SIGMA0: grade_at_most(sigma0_Fc, FA=0.35, FB=0.45, FC=0.55),
        RankReason.H0_D: grade_at_least(h0_D, FA=2.5, FB=2.0),
        RankReason.PT: grade_at_most(pt, FA=0.8, FB=1.0),
    }
    worst = max(grades, key=lambda reason: grades[reason])
    return RANKS[grades[worst]], worst if grades[worst] else RankReason.NONE


def beam_rank(tau_Fc: float) -> tuple[str, RankReason]:
    grade = grade_at_most(tau_Fc, FA=0.15, FB=0.20)
    return RANKS[grade], RankReason.TAU if grade else RankReason.NONE


def composite_rank(N_N0: float, sM0_M0: float, shear: bool) -> tuple[str, RankReason]:
    """The rank of an SRC column, by its share of the squash load and its steel's share of the bending strength."""
    band, little_steel = grade_at_most(N_N0, FA=0.3, FB=0.4), grade_at_least(sM0_M0, FA=0.4)
    in_bending, in_shear = _SRC_RANKS[band][little_steel]
    if shear and in_shear != in_bending:
        return in_shear, RankReason.SHEAR
    return in_bending, RankReason.N_N0 if band else RankReason.STEEL_SHARE if little_steel else RankReason.NONE


def tube_rank(slenderness: float, F: float, round_tube: bool, factor: float = 1.0) -> str:
    """The rank of a CFT column's tube by B/t or D/t, with the limits of a bare steel column (1792, 3) [one source]."""
    if round_tube:
        return RANKS[grade_at_most(slenderness / (factor * 235 / F), FA=50, FB=70, FC=100)]
    return RANKS[grade_at_most(slenderness / (factor * math.sqrt(235 / F)), FA=33, FB=37, FC=48)]


def group_rank(ranks: Sequence[str], strengths: Sequence[float]) -> str:
    """A storey's rank from its columns' ranks and the shears that they carry. Any FD member gives D."""
    if "FD" in ranks:
        return "D"
    weights = strengths if sum(strengths) > 0 else [1.0] * len(ranks)
    gamma_A, gamma_C = (sum(w for r, w in zip(ranks, weights) if r == rank) / sum(weights) for rank in ("FA", "FC"))
    if gamma_A >= 0.5 - ON_LIMIT and gamma_C <= 0.2 + ON_LIMIT:
        return "A"
    return "B" if gamma_C < 0.5 - ON_LIMIT else "C"
