"""Bond splitting of main bars (AIJ RC standard, article 16). N and mm. docs/conventions.md explains the marks."""

import itertools
import math
from dataclasses import dataclass

import numpy as np

from ..numerics import Array
from ..sections import Section, Steel
from ..sections.geometry import Numbers
from ..sections.materials import BAR_AREAS

K_LIMIT = 2.5
TOP_BAR_FACTOR = 0.8  # [confirmed]
CAST_BELOW = 300.0  # a top bar has at least this much concrete under it
WITHOUT_HINGE = 1.5  # on the bars' stress in a member that does not yield, up to that of one that does [confirmed]
FC_RANGE = (18.0, 60.0)
LARGEST_BAR = 41.0


@dataclass(frozen=True)
class BarLayer:
    """A row of bars on a face in tension."""

    n: int
    db: float  # the size number of its largest bar
    fy: float
    gap: float  # clear, between bars
    cover: float  # the least
    inner: bool  # behind another row
    area: float = 0.0


def bond_stress(alpha: Numbers, sigma_D: Numbers, db: float, L: Numbers, d: Numbers) -> Array:
    """τD = α·σD·db/(4·(L − d)) [confirmed]. A length within d has no bond at all, and counts as 1 mm beyond it.

    σD is the bars' stress, α how many times that it changes by along the length L, and db their size.
    """
    return np.asarray(alpha * sigma_D * db / (4 * np.maximum(L - d, 1.0)))


def basic_strength(Fc: float) -> float:
    """fb = Fc/40 + 0.9 [confirmed], with Fc up to the 60 that it holds for."""
    return min(Fc, FC_RANGE[1]) / 40 + 0.9


def cover_term(layer: BarLayer) -> float:
    """C = min(gap, 3·cover, 5·db) [confirmed]."""
    return max(min(layer.gap, 3 * layer.cover, 5 * layer.db), 0.0)


def hoop_term(layer: BarLayer, Ast: float, s: float, factor: float = 80.0) -> float:
    """W = 80·Ast/(s·n) ≤ 2.5·db, with Ast all the legs of one set and s their pitch [confirmed]."""
    return min(factor * Ast / (s * layer.n), 2.5 * layer.db)


def splitting_factor(C: float, W: float, db: float) -> float:
    """K = 0.3·(C + W)/db + 0.4 ≤ 2.5 [confirmed]."""
    return min(0.3 * (C + W) / db + 0.4, K_LIMIT)


def size_number(bar: Steel) -> float | None:
    """25 for a D25; None for a plain bar, or for a layer given by its area."""
    for name, area in BAR_AREAS.items():
        if math.isclose(bar.area / bar.count, area, rel_tol=1e-6):
            return float(name[1:])
    return None


def tension_layers(section: Section, *, beam: bool) -> list[BarLayer] | None:
    """The rows that a positive moment pulls, outermost first; None where a bar's size is not known.

    A beam counts each row of its tension half. A column counts its face, and a second row that is more than side bars.
    """
    bars = sorted((bar for bar in section.bars if bar.x < -1e-9 * section.D), key=lambda bar: bar.x)
    if not bars:
        return []
    if section.round and bars[0].y is not None:
        return _ring(section)
    rows = [list(row) for _, row in itertools.groupby(bars, key=lambda bar: round(bar.x))]
    if not beam:
        near = [row for row in rows[1:] if row[0].x < rows[0][0].x + section.D / 8]
        rows = rows[:1] + [row for row in near if sum(bar.count for bar in row) > 2]
    layers: list[BarLayer] = []
    for row in rows:
        sizes = [size_number(bar) or 0.0 for bar in row]
        if not all(sizes):
            return None
        db, n = max(sizes), sum(bar.count for bar in row)
        offsets = sorted(bar.y for bar in row if bar.y is not None)
        cover = section.details.cover or section.D / 2 + bars[0].x - db / 2
        if len(offsets) == n:
            cover = min(cover, section.b / 2 - max(map(abs, offsets)) - db / 2)
            gap = min(np.diff(offsets), default=math.inf) - db
        else:
            gap = (section.b - 2 * cover - n * db) / (n - 1) if n > 1 else math.inf
        fy, area = max(bar.fy for bar in row), sum(bar.area for bar in row)
        layers.append(BarLayer(n, db, fy, float(gap), cover, inner=bool(layers), area=area))
    return layers


def _ring(section: Section) -> list[BarLayer] | None:
    """A round column's bars, as a row of those on one quarter of its perimeter [ours]."""
    bar, count = section.bars[0], len(section.bars)
    db, radius = size_number(bar), max(math.hypot(each.x, each.y or 0.0) for each in section.bars)
    if db is None:
        return None
    gap = 2 * radius * math.sin(math.pi / count) - db
    cover = section.details.cover or section.D / 2 - radius - db / 2
    return [BarLayer(count // 4 + 1, db, bar.fy, gap, cover, inner=False)]
