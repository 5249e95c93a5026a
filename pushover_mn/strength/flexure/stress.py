"""Stress resultants of a section at its ultimate state, for any neutral axis.

The neutral axis lies xn from the extreme fibre; (c, s) is the unit vector towards that fibre.
Mx compresses the +X face and My the +Y face. Moments are about the section's centre.
"""

from dataclasses import dataclass

import numpy as np

from ...numerics import Array, clipped, find_root
from ...sections import Section, SteelShape
from ...sections.geometry import Numbers
from ...sections.section import SteelArrays

EPS_CU = 0.003
K1 = 0.83
K2 = 0.42

Resultant = tuple[Array, Array, Array]  # N, Mx, My


@dataclass(frozen=True)
class Block:
    """A uniform stress ``stress``·Fc over a depth ``depth``·xn. On a rectangle the default gives C = k1·b·xn·Fc."""

    stress: float = K1 / (2 * K2)
    depth: float = 2 * K2
    eps_cu: float = EPS_CU


PAPER_BLOCK = Block()


def squash_stress(steel: SteelArrays, eps_cu: float = EPS_CU) -> Array:
    """Each bar's stress, tension positive, at a uniform ε_cu."""
    return clipped(steel.E * (steel.prestrain - eps_cu), -steel.fy, steel.fy)


class StressModel:
    """The part that both theories share: the continuous steel as arrays, and its forces added to the concrete's."""

    def __init__(self, section: Section) -> None:
        self.section = section
        self.outline = section.outline
        self.steel = section.continuous_bars + section.tendons
        self.x, self.y, self.area, self.fy, self.E, self.prestrain = section.steel_arrays
        self._levers = np.array([self.area, self.area * self.x, self.area * self.y]).T

    def resultant(self, c: Numbers, s: Numbers, xn: Array) -> Resultant:
        tension = self.steel_stress(c, s, xn) @ self._levers
        T, Tx, Ty = tension[..., 0], tension[..., 1], tension[..., 2]
        N, Mx, My = self.body(c, s, xn)
        return N - T, Mx - Tx, My - Ty

    def along_x(self, xn: Array) -> tuple[Array, Array]:
        """N and Mx at each of a row of depths, for bending along X."""
        N, Mx, _ = self.resultant(1.0, 0.0, xn)
        return N, Mx

    def neutral_axis(self, N: float) -> float:
        """xn at N, for bending along X; NaN beyond N_c."""
        return float(find_root(lambda xn: self.resultant(1.0, 0.0, xn)[0] - N, 0.0, self.section.D))

    def depths(self, c: Numbers, s: Numbers) -> Array:
        """Each bar's depth from the extreme fibre, along a new last axis."""
        return self.outline.reach(c, s)[..., None] - np.multiply.outer(c, self.x) - np.multiply.outer(s, self.y)

    def steel_stress(self, c: Numbers, s: Numbers, xn: Array) -> Array:
        """Each bar's stress, tension positive, along a new last axis."""
        raise NotImplementedError

    def body(self, c: Numbers, s: Numbers, xn: Array) -> Resultant:
        """The resultant of all but the bars and tendons."""
        raise NotImplementedError

    def kinks(self) -> Array:
        """The xn at which a bar yields, for bending along X."""
        raise NotImplementedError

    def squash(self) -> Array:
        """(N, Mx, My) at N_max."""
        raise NotImplementedError

    def pull(self) -> Array:
        """(N, Mx, My) at N_min."""
        return np.array(self.resultant(1.0, 0.0, np.zeros(())))


class StrainCompatibility(StressModel):
    """Takeuchi and Sakata §2: plane sections, elastic-perfectly-plastic steel, ε_cu at the extreme fibre."""

    def __init__(self, section: Section, block: Block = PAPER_BLOCK, decompression: bool = True) -> None:
        super().__init__(section)
        self.block = block
        if not decompression:  # ε_sp alone, without ε_sc
            self.prestrain = np.array([steel.prestress / steel.E for steel in self.steel])

    def steel_stress(self, c: Numbers, s: Numbers, xn: Array) -> Array:
        curvature = self.block.eps_cu / np.maximum(xn, 1e-12 * self.section.D)
        strain = curvature[..., None] * self.depths(c, s) + (self.prestrain - self.block.eps_cu)
        return clipped(self.E * strain, -self.fy, self.fy)

    def body(self, c: Numbers, s: Numbers, xn: Array) -> Resultant:
        area, Sx, Sy = self.outline.beyond(c, s, self.outline.reach(c, s) - self.block.depth * xn)
        stress = self.block.stress * self.section.Fc
        return stress * area, stress * Sx, stress * Sy

    def along_x(self, xn: Array) -> tuple[Array, Array]:
        """N and Mx as ``resultant`` gives them, with the arrays' long axis last, which is twice as quick."""
        curvature = self.block.eps_cu / np.maximum(xn, 1e-12 * self.section.D)
        stress = np.multiply.outer(self.E * (self.section.D / 2 - self.x), curvature)
        stress += (self.E * (self.prestrain - self.block.eps_cu))[:, None]
        T, Tx, _ = self._levers.T @ clipped(stress, -self.fy[:, None], self.fy[:, None])
        N, Mx, _ = self.body(1.0, 0.0, xn)
        return N - T, Mx - Tx

    def kinks(self) -> Array:
        eps_cu = self.block.eps_cu
        yield_strain = self.fy / self.E
        strain = np.array([yield_strain, -yield_strain]) - self.prestrain + eps_cu
        return (eps_cu * (self.section.D / 2 - self.x) / np.where(strain > 0, strain, np.inf)).ravel()

    def squash_stress(self) -> Array:
        return squash_stress(self.section.steel_arrays._replace(prestrain=self.prestrain), self.block.eps_cu)

    def squash(self) -> Array:
        return np.array([self.outline.area * self.section.Fc, 0, 0]) - self.squash_stress() @ self._levers


class FullPlastic(StressModel):
    """Generalised added strength, for SRC and CFT: concrete at Fc in compression, and all steel at yield."""

    # A bar passes from tension to compression as the neutral axis crosses this share of D, so N rises without jumps.
    BAR_BAND = 1e-3

    def __init__(self, section: Section, shape: SteelShape) -> None:
        super().__init__(section)
        self.shape = shape

    def steel_stress(self, c: Numbers, s: Numbers, xn: Array) -> Array:
        return self.fy * np.clip((self.depths(c, s) - xn[..., None]) / (self.BAR_BAND * self.section.D), -1, 1)

    def compressed(self, c: Numbers, s: Numbers, xn: Array) -> tuple[Array, Array]:
        """∫dA, ∫x dA and ∫y dA over the compressed part of the concrete, and over that of the steel shape."""
        t = self.outline.reach(c, s) - xn
        return self.section.concrete_beyond(c, s, t), np.sum([p.beyond(c, s, t) for p in self.shape.plates], axis=0)

    def body(self, c: Numbers, s: Numbers, xn: Array) -> Resultant:
        concrete, (area, Sx, Sy) = self.compressed(c, s, xn)
        (N, Mx, My), fy = self.section.Fc * concrete, self.shape.fy
        return N + fy * (2 * area - self.shape.area), Mx + 2 * fy * Sx, My + 2 * fy * Sy

    def kinks(self) -> Array:
        band, plates = self.BAR_BAND * self.section.D, self.shape.plates
        faces = [self.section.D / 2 - getattr(p, "x", 0) + side * p.D / 2 for p in plates for side in (1, -1)]
        return np.concatenate([self.depths(1.0, 0.0) - band, self.depths(1.0, 0.0) + band, faces])

    def squash(self) -> Array:
        return np.array(self.resultant(1.0, 0.0, np.array(self.section.D)))


def stress_model(section: Section) -> StressModel:
    """The theory behind the section's exact curve."""
    return FullPlastic(section, section.shape) if section.shape else StrainCompatibility(section)
