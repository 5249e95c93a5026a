"""One branch of the M-N curve and its named points (Takeuchi and Sakata §3 and §4). N and mm.

Every function gives the positive branch. The negative one is that of ``section.facing(-1)``.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ...numerics import Array, clipped
from ...sections import Section
from ..curves.curve import Breakpoint, Curve
from .approximate import approximate_points
from .stress import EPS_CU, StrainCompatibility, StressModel, stress_model

METHODS = ("multilayer", "simplified", "approximate", "modified")

# With these depths and every yield point as vertices, the chords stay within 0.002 % of the peak moment.
_DEPTHS = np.linspace(0, 1, 401)


def polyline(points: list[Breakpoint]) -> Curve:
    return Curve.through([point.N for point in points], [point.M for point in points])


def branch(section: Section, method: str = "multilayer") -> Curve:
    """Mu against N. The neutral axis runs over 0 < xn ≤ D, and a straight line joins N_c to N_max."""
    if by_coefficients(section, method):
        return polyline(named_points(section, method))
    model = model_of(section, method)
    N, M = model.along_x(_depths(model))
    N_max, M_max, _ = model.squash()
    return Curve.through(np.concatenate([N, [N_max]]), np.concatenate([M, [M_max]]))


def neutral_axis(section: Section, method: str, N: float) -> float:
    """xn at N; NaN beyond N_c, and for the printed coefficients."""
    if by_coefficients(section, method):
        return np.nan
    model = model_of(section, method)
    xn = _depths(model)
    forces, _ = model.along_x(xn)
    return float(np.interp(N, forces, xn)) if forces[-1] + 1e-9 * np.ptp(forces) >= N else np.nan


def _depths(model: StressModel) -> Array:
    D = model.section.D
    return np.sort(np.concatenate([_DEPTHS * D, clipped(model.kinks(), 0, D)]))


def named_points(section: Section, method: str = "multilayer") -> list[Breakpoint]:
    """The five breakpoints in rising N."""
    if section.shape:
        curve = branch(section)
        forces = {
            "N_min": curve.N[0],
            "N_0": 0,
            "N_peak": curve.N[curve.value.argmax()],
            "N_c": section.concrete_area * section.Fc,
            "N_max": curve.N[-1],
        }
        points = [Breakpoint(name, float(N), float(curve.at(N))) for name, N in forces.items()]
    elif by_coefficients(section, method):
        points = approximate_points(section, modified=method == "modified")
    else:
        model = model_of(section, method)
        depths = named_depths(section, method)
        N, M = model.along_x(np.array(list(depths.values())))
        points = [Breakpoint(name, float(n), float(m)) for name, n, m in zip(depths, N, M)]
        N_max, M_max, _ = model.squash().tolist()
        points.append(Breakpoint("N_max", N_max, M_max))
    return sorted(points, key=lambda point: point.N)


def named_depths(section: Section, method: str = "multilayer") -> dict[str, float]:
    """The neutral axis depth xn at each named point but N_max (eq. 5 and §4.3)."""
    D = section.D
    x_py, x_ty = 0.315 * D, 0.55 * D  # where there is no such steel
    if section.tendons:
        dp, eps_py, eps_sp, eps_sc = centroid_tendon(section, method)
        x_py = EPS_CU * dp / max(eps_py - eps_sp - eps_sc + EPS_CU, EPS_CU * dp / D)  # and no more than D
    if section.continuous_bars:
        far = min(section.continuous_bars, key=lambda bar: bar.x)
        x_ty = EPS_CU / (far.fy / far.E + EPS_CU) * (D / 2 - far.x)
    return {"N_min": 0.0, "N_py": x_py, "N_ty": x_ty, "N_c": D}


class CentroidTendon(NamedTuple):
    """A tendon at the tendons' centroid."""

    dp: float
    eps_py: float  # at yield
    eps_sp: float  # under the effective prestress
    eps_sc: float  # of the concrete beside it


def centroid_tendon(section: Section, method: str) -> CentroidTendon:
    tendon, (_, dp) = section.tendons[0], section.resultant_of(section.tendons)
    eps_sc = section.decompression_strain(section.D / 2 - dp, 0.0) if method == "multilayer" else 0.0
    return CentroidTendon(dp, eps_py=tendon.fy / tendon.E, eps_sp=tendon.prestress / tendon.E, eps_sc=eps_sc)


def model_of(section: Section, method: str) -> StressModel:
    """The stress model of ``multilayer``, or of ``simplified``: the tendons lumped, and ε_sc dropped."""
    if method == "multilayer" or not section.tendons:
        return stress_model(section)
    area, dp = section.resultant_of(section.tendons)
    lumped = replace(section.tendons[0], x=section.D / 2 - dp, y=None, area=area)
    return StrainCompatibility(replace(section, tendons=(lumped,)), decompression=False)


def by_coefficients(section: Section, method: str) -> bool:
    """Whether the printed coefficients apply. SRC and CFT take full plastic stress under every method."""
    if method not in METHODS:
        raise InputError("Unknown method '{method}'. Use one of: {methods}.", method=method, methods=", ".join(METHODS))
    return method in ("approximate", "modified") and section.shape is None
