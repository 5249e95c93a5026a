"""The terms of a rank that depend on the section alone, in one plane. N and mm."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ...model.structure.section_strengths import SectionStrengths
from ...sections import Section
from ...sections.section import SteelShape
from ...strength.shear.code_formulas import ASSUMED_D_RATIO, J_OVER_D
from ...strength.walls.attached import overall_depth

_ROW_SPACING = 3.0  # bar sizes. Rows at the least clear gap are 2.7 apart.
_LARGEST_BAR = 41.0  # for a layer that is given by its area


@dataclass(frozen=True)
class RankTerms:
    area: float  # with any wing, spandrel or hanging wall, as D is
    D: float
    j: float  # 7d/8, at the end where d is less
    pt: float  # in percent, of the face with more bars
    steel_index: float | None  # q of a prestressed member, which is reported and not ranked by

    def tau(self, Q: float, over: str) -> float:
        """τu = Q/(b·j), or Q/(b·D) where ``over`` is "bD"."""
        return Q / (self.area * (self.j / self.D if over == "bj" else 1))


@lru_cache(maxsize=4096)
def rank_terms(end: SectionStrengths, is_beam: bool) -> RankTerms:
    section = end.section
    sides = [section.facing(sign) for sign in (1, -1)]
    bars = [side.tension_bars(beam=is_beam) for side in sides]
    d = min(max(d, side.tension_tendons()[1]) or ASSUMED_D_RATIO * section.D for (_, d), side in zip(bars, sides))
    D = overall_depth(section, end.flanks)
    return RankTerms(
        area=section.outline.area + sum(flank.area for flank in end.flanks),
        D=D,
        j=J_OVER_D * (d + D - section.D),
        pt=100 * max(*(at for at, _ in bars), *map(_two_rows, sides)) / section.outline.area,
        steel_index=_steel_index(sides, [at for at, _ in bars], d) if section.tendons else None,
    )


def _two_rows(side: Section) -> float:
    """The bars of a flat tension face and of a second row, which in a small column lies more than D/8 behind it."""
    if side.round or not side.bars:
        return 0.0
    outer = min(side.bars, key=lambda bar: (bar.x, -bar.area / bar.count))
    size = min(math.sqrt(4 / math.pi * outer.area / outer.count), _LARGEST_BAR)
    return sum(bar.area for bar in side.bars if bar.x < min(outer.x + _ROW_SPACING * size, -1e-9 * side.D))


def _steel_index(sides: list[Section], at: list[float], d: float) -> float:
    """q = (Tpy + Try − Cry)/(b·d·Fc), for the sign of moment that gives more."""
    section = sides[0]
    Ty = [area * section.continuous_bars[0].fy if section.continuous_bars else 0.0 for area in at]
    Tpy = [side.tension_tendons()[0] * section.tendons[0].fy for side in sides]
    return max(Tpy[k] + Ty[k] - Ty[1 - k] for k in (0, 1)) / (section.outline.area * d / section.D * section.Fc)


def steel_share(shape: SteelShape, M0: float) -> float:
    """sM0/M0 of a composite column: its steel's full plastic moment over the section's greatest."""
    return 2 * shape.fy * sum(float(plate.beyond(1.0, 0.0, np.zeros(()))[1]) for plate in shape.plates) / M0
