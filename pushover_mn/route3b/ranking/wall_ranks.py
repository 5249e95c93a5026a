"""Wall ranks, and Ds for a storey with walls (Notification 1792, 4). docs/conventions.md explains the marks."""

import math
from collections.abc import Sequence

from ...strength.walls.shear_wall import BoundaryColumn, WallSection
from .ranks import grade_at_most, group_rank

WALL_RANKS = ("WA", "WB", "WC", "WD")

# For each wall group, a row for each band of βu; in each row the frame groups A, B, C and D [one source].
_DS = {
    "A": ((0.30, 0.35, 0.40, 0.45), (0.35, 0.40, 0.45, 0.50), (0.40, 0.45, 0.45, 0.55)),
    "B": ((0.35, 0.35, 0.40, 0.45), (0.40, 0.40, 0.45, 0.50), (0.45, 0.45, 0.50, 0.55)),
    "C": ((0.35, 0.35, 0.40, 0.45), (0.40, 0.45, 0.45, 0.50), (0.50, 0.50, 0.50, 0.55)),
    "D": ((0.40, 0.40, 0.45, 0.45), (0.45, 0.50, 0.50, 0.50), (0.55, 0.55, 0.55, 0.55)),
}


def is_small(column: BoundaryColumn | None, t: float, s: float) -> bool:
    """Whether its area is under s·t/2, or its least side under √(s·t/3) or 2·t [confirmed]. None is small [ours]."""
    if column is None:
        return True
    return column.bc * column.Dc < s * t / 2 or min(column.bc, column.Dc) < max(math.sqrt(s * t / 3), 2 * t)


def has_small_column(bay: WallSection, clear_height: float) -> bool:
    s = min(bay.clear_length, clear_height)
    return is_small(bay.left, bay.t, s) or is_small(bay.right, bay.t, s)


def tau_over_Fc(wall: WallSection, Q: float) -> float:
    """τu/Fc with τu = Q/(t·l), and no r2 [confirmed]."""
    return abs(Q) / (wall.t * wall.length * wall.Fc)


def wall_rank(tau_Fc: float, *, fails_in_shear: bool = False, small_column: bool = False) -> str:
    """The rank of an RC wall by τu/Fc [one source]. One that misses its shear margin counts as failing in shear."""
    if fails_in_shear:
        return "WD"
    if small_column:  # or a box wall
        return WALL_RANKS[grade_at_most(tau_Fc, WA=0.10, WB=0.125, WC=0.15)]
    return WALL_RANKS[grade_at_most(tau_Fc, WA=0.20, WB=0.25)]


def composite_wall_rank(*, fails_in_shear: bool) -> str:
    """The rank of a wall between SRC columns [one source]."""
    return "WC" if fails_in_shear else "WA"


def wall_group_rank(ranks: Sequence[str], shears: Sequence[float]) -> str:
    """The rank of a storey's walls: as for columns, with WA and WC in place of FA and FC [one source]."""
    return group_rank([rank.replace("W", "F") for rank in ranks], shears)


def Ds_of(frame_group: str, wall_group: str | None = None, beta_u: float = 0.0) -> float:
    """Ds of an RC storey. βu is the walls' share of its shear."""
    band = grade_at_most(beta_u, low=0.3, middle=0.7)
    row = _DS[wall_group][band] if wall_group else _DS["A"][0]
    return row["ABCD".index(frame_group)]
