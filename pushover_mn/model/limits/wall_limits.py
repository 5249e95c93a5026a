"""The rows that hold a shear wall within its strengths, and those that crack it. N and mm."""

import math
from collections.abc import Iterator

import numpy as np

from ...numerics import Array
from ...strength.shear.code_formulas import CRACKING_STRESS
from ...strength.surfaces.polytope import Facets, polygon_facets
from ..definition.building import Analysis
from ..structure.stiffness import MOST_ALPHA
from ..structure.structure import END, START, Basic, Member, MultiBayWall, Structure, X, moment_of
from .limits import UNIT, HingePlace, LimitGroup, LimitKind, both_ways, sway_of

_LATEST_CRACK = 0.9  # of the strength, so that a cracked spring has a slope
_ACCURACY = 1.02  # of Mu, by which a wall's element and its formula may differ
_ROUNDING = 0.01  # of its Mu at N = 0, for a wall that is pulled until it has none


def wall_groups(structure: Structure, gravity: Array) -> Iterator[LimitGroup]:
    if not structure.wall_runs:
        return
    yield from _hinge_groups(structure)
    yield shear_group(structure, [_least_Qsu(run, gravity, structure.analysis) for run in structure.wall_runs])
    if structure.analysis.cracking:
        yield _shear_cracks(structure, gravity)
        yield _column_cracks(structure)


def _hinge_groups(structure: Structure) -> Iterator[LimitGroup]:
    """The panels' hinges: at the foot, and in a wall with no columns at the head too.

    The columns' forces are constant over a storey, so the panel alone takes the change of moment. With a hinge at its
    head, it would sway at twice its own small strength over the height.
    """
    for k, member in enumerate(structure.members):
        if member.panel:
            facets = polygon_facets(member.ends[START].hinge)
            yield from (_hinge(k, side, facets) for side in ((START,) if member.panel.has_columns else (START, END)))


def _hinge(panel: int, side: int, facets: Facets) -> LimitGroup:
    a = facets.normals[:, :2] @ UNIT[[Basic.N, moment_of(X, side)]]
    value, scale = facets.limits[None], np.array([facets.scale])
    return LimitGroup(LimitKind.YIELD, HingePlace(side), np.array([panel]), a, value, scale)


def head_hinge(member: Member, index: int, sign: int) -> LimitGroup:
    """A hinge at a panel's head, for moments of one sign."""
    facets = polygon_facets(member.ends[START].hinge)
    return _hinge(index, END, facets.only(sign * facets.normals[:, 1] > 0))


def head_excess(run: MultiBayWall, basic: Array) -> Array:
    """The excess of the whole section's moment at the head over its Mu."""
    N, M = run.N(basic), run.M(basic, END)
    Mu = np.where(M >= 0, run.section.Mu(N, 1), run.section.Mu(N, -1))
    return np.abs(M) - _ACCURACY * Mu - _ROUNDING * float(run.section.Mu(0.0))


def Qsu_of(run: MultiBayWall, N: float, M: float, Q: float, analysis: Analysis) -> float:
    """A wall's Qsu. ``M`` is the larger of the moments at its foot and its head."""
    M_Q = abs(M) / max(abs(Q), 1.0)
    return float(run.section.Qsu(N, M_Q, 1 if M >= 0 else -1, minimum=analysis.wall_formula == "min"))


def _least_Qsu(run: MultiBayWall, gravity: Array, analysis: Analysis) -> float:
    """Qsu at the long-term axial force, before the push shows the wall's M/Q."""
    return min(Qsu_of(run, float(run.N(gravity)), M, 0.0, analysis) for M in (-math.inf, math.inf))


def _by_panel(structure: Structure, by_run: list[float]) -> tuple[Array, Array]:
    """Each panel's share of its run's shear, and its height."""
    shears = np.concatenate([shear * run.shares for run, shear in zip(structure.wall_runs, by_run)])
    return shears, structure.arrays.length[structure.panels, X]


def shear_group(structure: Structure, Qsu: list[float]) -> LimitGroup:
    """The panels' shear limits, from the Qsu of each multi-bay wall."""
    shears, heights = _by_panel(structure, Qsu)
    QsuH, a = np.maximum(shears, 1.0) * heights, both_ways(sway_of(X))
    return LimitGroup(LimitKind.SHEAR, HingePlace.START, structure.panels, a, np.column_stack([QsuH, QsuH]), QsuH)


def _shear_cracks(structure: Structure, gravity: Array) -> LimitGroup:
    """The spring runs through Qc to Qsu, where its secant stiffness is βs times the elastic one. Both are at the
    long-term axial force, and Qsu at the M/Q of a force at two thirds of the height above."""
    runs, analysis, members = structure.wall_runs, structure.analysis, structure.members
    above = [float(structure.heights[members[run.panels[0]].storey :].sum()) for run in runs]
    N = [float(run.N(gravity)) for run in runs]
    strengths = [
        min(Qsu_of(run, n, sign * 2 / 3 * h, 1.0, analysis) for sign in (1, -1)) for run, n, h in zip(runs, N, above)
    ]
    Qsu, heights = _by_panel(structure, strengths)
    Qc, _ = _by_panel(structure, [float(run.section.Qc(n, analysis.wall_cracking)) for run, n in zip(runs, N)])
    Qsu = np.maximum(Qsu, 1.0)
    Qc = np.clip(Qc, (1 - _LATEST_CRACK) * Qsu, _LATEST_CRACK * Qsu)
    beta_s = np.array([min(panel.section.beta_s, MOST_ALPHA) for k in structure.panels if (panel := members[k].panel)])
    slip = Qsu * np.array([members[k].planes[X].shear_flexibility for k in structure.panels]) * (1 / beta_s - 1)
    value, slope = (np.column_stack([each, each]) for each in (Qc * heights, (Qsu - Qc) / slip * heights**2))
    a = both_ways(sway_of(X))
    return LimitGroup(LimitKind.CRACK, HingePlace.SPAN, structure.panels, a, value, Qsu * heights, slope)


def _column_cracks(structure: Structure) -> LimitGroup:
    columns = sorted({k for run in structure.wall_runs for k in run.members.tolist() if structure.members[k].is_column})
    found = {k: crack for k in columns if (crack := _column_crack(structure.members[k], structure))}
    Nc, slope = np.array(list(found.values())).reshape(-1, 2).T
    members = np.array(list(found), dtype=int)
    return LimitGroup(LimitKind.CRACK, HingePlace.SPAN, members, -UNIT[[Basic.N]], Nc[:, None], Nc, slope[:, None])


def _column_crack(column: Member, structure: Structure) -> tuple[float, float] | None:
    """The pull at which a boundary column cracks, and the stiffness that takes it to yield on the secant Es·at/h."""
    section, height = column.section, float(structure.heights[column.storey])
    Ty = -column.ends[START].hinge.N_min
    Nc = min(CRACKING_STRESS * math.sqrt(section.Fc) * section.concrete_area + section.Pe, _LATEST_CRACK * Ty)
    EA = sum(steel.E * steel.area for steel in section.continuous_bars + section.tendons)
    EA += section.shape.E * section.shape.area if section.shape else 0.0
    opening = (Ty - section.Pe) * height / EA - Ty / column.axial_stiffness
    return (Nc, (Ty - Nc) / opening) if opening > 0 else None
