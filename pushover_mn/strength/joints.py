"""Shear of a beam-column joint, by the AIJ inelastic-displacement guideline (靱性保証型指針). N and mm."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from ..sections import Section, Steel, SteelShape
from .shear.code_formulas import ASSUMED_D_RATIO, J_OVER_D

KAPPA_CROSS, KAPPA_T, KAPPA_KNEE = 1.0, 0.7, 0.4  # [one source]
PHI_CONFINED, PHI_OTHERWISE = 1.0, 0.85  # [one source]


@dataclass(frozen=True)
class JointPanel:
    """A joint along one axis of its column."""

    kappa: float  # for the joint's shape
    phi: float  # for the beams across it
    Fc: float
    bj: float  # the effective width
    Dj: float  # the column's depth, or the reach of the bars anchored in it
    sV: float = 0.0  # what an SRC column's steel adds

    @property
    def Vju(self) -> float:
        """Vju = κ·φ·0.8·Fc^0.7·bj·Dj (Commentary 付1.3-47 to 49) [one source]. Prestress adds nothing [ours]."""
        return float(self.kappa * self.phi * 0.8 * self.Fc**0.7 * self.bj * self.Dj + self.sV)


def shape_factor(*, beams_on_both_sides: bool, columns_above_and_below: bool) -> float:
    """κ of a cross, of a T or an exterior joint, and of a knee."""
    if beams_on_both_sides and columns_above_and_below:
        return KAPPA_CROSS
    return KAPPA_T if beams_on_both_sides or columns_above_and_below else KAPPA_KNEE


def joint_width(beam_b: float, column_b: float, column_D: float) -> float:
    """bj of a centred beam: its width and, on each side, min(bi/2, D/4) [one source]; at most the column's."""
    bi = max(column_b - beam_b, 0.0) / 2
    return min(beam_b, column_b) + 2 * min(bi / 2, column_D / 4)


def steel_panel_shear(shape: SteelShape | None) -> float:
    """The yield shear of the plates that lie along the axis [ours]."""
    return shear_area(shape) * shape.fy / math.sqrt(3) if shape else 0.0


def shear_area(shape: SteelShape) -> float:
    """The area of a steel shape that takes shear along X."""
    if shape.form == "pipe":
        return shape.area / 2
    if shape.weak:
        return 2 * shape.B * shape.tf * (2 / 3 if shape.form == "H" else 1)
    return (shape.H - 2 * shape.tf) * shape.tw * (1 if shape.form == "H" else 2)


class Pulled(NamedTuple):
    """Some steel's area, and the force that it pulls with."""

    area: float = 0.0
    force: float = 0.0


@dataclass(frozen=True)
class Chord:
    """The pull of a beam on a joint, under a moment of one sign. It has none where it states its strength alone."""

    j: float
    bars: Pulled
    tendons: Pulled
    slab: float
    central_area: float  # of the tendons at mid-depth, which count once in a joint
    central: float  # their yield force

    @property
    def Ty(self) -> float:
        """The yield force of the steel that pulls, without the tendons at mid-depth."""
        return self.bars.force + self.tendons.force + self.slab


def chord(section: Section, sign: int, slab_force: float = 0.0, *, anchored: bool = False) -> Chord:
    """The chord of bars that cross the face, bonded tendons at yield [ours], and the slab's bars in hogging.

    Tendons that are ``anchored`` at the joint pull on it from the compression half too. Where they run through, those
    are counted with the beam on the other side.
    """
    side = section.facing(sign)
    middle = 1e-6 * side.D
    bars = [(bar, bar.fy) for bar in side.continuous_bars if bar.x < -middle]
    tendons = [(tendon, tendon.fy) for tendon in side.tendons if tendon.x < -middle]
    if anchored:
        tendons += [(each, _stress_beyond_middle(each, side.D)) for each in side.tendons if each.x > middle]
    central = [(tendon, tendon.fy) for tendon in side.tendons if abs(tendon.x) <= middle]
    every = bars + tendons + central
    if not every:
        return Chord(J_OVER_D * ASSUMED_D_RATIO * side.D, Pulled(), Pulled(), 0.0, 0.0, 0.0)
    d = side.D / 2 - sum(steel.area * stress * steel.x for steel, stress in every) / _pulled(every).force
    return Chord(J_OVER_D * d, _pulled(bars), _pulled(tendons), slab_force, *_pulled(central))


def _pulled(stressed: list[tuple[Steel, float]]) -> Pulled:
    return Pulled(sum(steel.area for steel, _ in stressed), sum(steel.area * stress for steel, stress in stressed))


def _stress_beyond_middle(tendon: Steel, D: float) -> float:
    """A tendon's stress, from yield at mid-depth to the effective prestress at the compressed face [ours]."""
    return tendon.fy - (tendon.fy - tendon.prestress) * tendon.x / (D / 2)
