"""Wing, spandrel and hanging walls as part of a column's or a beam's section. N and mm.

Their bending strength is added to the member's as that of SRC is: the wall's concrete is at 0.85·Fc in compression and
its bars are at yield [ours].
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import ConvexHull, HalfspaceIntersection

from ...numerics import Array
from ...sections import Section
from ..curves.curve import Curve, Envelope, added
from ..shear.caps import CodeTerms
from ..shear.code_formulas import PW_LIMIT
from ..surfaces.polytope import Facets

CONCRETE_STRESS = 0.85  # of Fc
_SLICES = 3  # of a wall's length. The chords between them lose 1/9 of its moment about its own centre.


@dataclass(frozen=True)
class AttachedWall:
    """A wall on one face of a section."""

    side: int  # +1 on the + face
    length: float
    t: float
    Ec: float
    Fc: float
    along: float  # p·σy of its bars that run along the member
    across: float  # p·σy of those that cross a shear crack
    bears: bool = True  # False where slits at its ends leave it only stiffness

    @property
    def area(self) -> float:
        return self.t * self.length

    def centre(self, D: float) -> float:
        return self.side * (D + self.length) / 2


AttachedWalls = tuple[AttachedWall, ...]


def overall_depth(section: Section, flanks: AttachedWalls) -> float:
    return section.D + sum(flank.length for flank in flanks)


def combined_rigidity(section: Section, flanks: AttachedWalls, EA: float, EI: float) -> tuple[float, float]:
    """EA, and EI about the combined section's own centroid [one source], from those of the bare member."""
    whole = EA + sum(flank.Ec * flank.area for flank in flanks)
    first = sum(flank.Ec * flank.area * flank.centre(section.D) for flank in flanks)
    second = sum(flank.Ec * flank.area * (flank.length**2 / 12 + flank.centre(section.D) ** 2) for flank in flanks)
    return whole, EI + second - first**2 / whole


def _slices(D: float, flanks: AttachedWalls) -> tuple[Array, Array, Array]:
    """Each slice's distance from the member's centre, its force when pulled, and its force when crushed."""
    middles = (np.arange(_SLICES) + 0.5) / _SLICES
    x = np.concatenate([flank.side * (D / 2 + flank.length * middles) for flank in flanks])
    steel = np.repeat([flank.along * flank.area / _SLICES for flank in flanks], _SLICES)
    concrete = np.repeat([CONCRETE_STRESS * flank.Fc * flank.area / _SLICES for flank in flanks], _SLICES)
    return x, -steel, steel + concrete


def _own_curve(D: float, flanks: AttachedWalls, sign: int) -> Curve:
    x, pulled, crushed = _slices(D, flanks)
    order = np.argsort(-sign * x)
    gains = (crushed - pulled)[order]
    return Curve(np.cumsum([pulled.sum(), *gains]), sign * np.cumsum([pulled @ x, *(gains * x[order])]))


def with_flanks(bare: Envelope, D: float, flanks: AttachedWalls) -> Envelope:
    """The M-N curve of the combined section, about the member's own centre."""
    return Envelope(*(added([bare.branch(sign).concave_inside(), _own_curve(D, flanks, sign)]) for sign in (1, -1)))


def polytope_with_flanks(
    bare: Facets, along_x: tuple[float, AttachedWalls], along_y: tuple[float, AttachedWalls]
) -> Facets:
    """The combined section's polytope in space. Each plane is given as the section's depth in it, and its walls."""
    N_min, N_max = bare.N_range
    size = np.array([N_max - N_min, bare.scale, bare.scale])
    planes = np.column_stack([bare.normals * size, -bare.limits])
    points = HalfspaceIntersection(planes, np.array([(0.8 * N_min + 0.2 * N_max) / size[0] + 0.2, 0, 0])).intersections
    for axis, (D, flanks) in enumerate((along_x, along_y), 1):
        if flanks:
            curves = {sign: _own_curve(D, flanks, sign) for sign in (1, -1)}
            corners = np.zeros((2 * len(curves[1].N), 3))
            corners[:, 0] = np.concatenate([curve.N for curve in curves.values()])
            corners[:, axis] = np.concatenate([sign * curve.value for sign, curve in curves.items()])
            points = (points[:, None] + corners / size).reshape(-1, 3)
            points = points[ConvexHull(points).vertices]
    equations = ConvexHull(points).equations
    equations = equations[np.unique(equations.round(6) + 0.0, axis=0, return_index=True)[1]]
    normals = equations[:, :3] / size
    lengths = np.maximum(np.hypot(normals[:, 1], normals[:, 2]), 1e-3 / bare.scale)
    N_range = float(points[:, 0].min() * size[0]), float(points[:, 0].max() * size[0])
    scale = float(np.abs(points[:, 1:]).max() * bare.scale)
    return replace(
        bare, normals=normals / lengths[:, None], limits=-equations[:, 3] / lengths, scale=scale, N_range=N_range
    )


def equivalent_terms(bare: CodeTerms, flanks: AttachedWalls) -> CodeTerms:
    """The code's shear formula on a rectangle of the same area and overall depth, with pw·σwy averaged over the hoops
    and the walls' bars. The bare member's serves where that gives more [recalled]."""
    walls = sum(flank.length for flank in flanks)
    area = bare.b * bare.D + sum(flank.area for flank in flanks)
    bars = min(bare.pw, PW_LIMIT) * bare.fwy * bare.b * bare.D + sum(flank.across * flank.area for flank in flanks)
    pw = bars / area / bare.fwy if bare.fwy else 0.0
    Fc = min(bare.Fc, *(flank.Fc for flank in flanks))
    combined = replace(bare, b=area / (bare.D + walls), D=bare.D + walls, d=bare.d + walls, pw=pw, Fc=Fc)
    return max(bare, combined, key=lambda terms: float(terms.strength(np.zeros(()))))
