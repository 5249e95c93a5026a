"""Kagami (1962): a rectangular RC or plain column under a load inside its core. N and mm.

The stress is Fc·(x/x2)^(1/5) and the strain 0.003·(x/x2)^(1/1.1), with x from the neutral axis and x2 ≥ h at the
compressed face. Eccentricities are from mid-depth.
"""

import math
from dataclasses import dataclass

import numpy as np

from ...errors import InputError
from ...numerics import Array, find_root
from ...sections import Section
from ..curves.curve import Curve
from ..flexure.stress import EPS_CU

MU, NU = 5 / 6, 5 / 11
STRAIN_ORDER = 1.1
_SERIES_BELOW = 1e-3  # the closed forms cancel as h/x2 → 0, where the first terms of their series serve


@dataclass(frozen=True)
class Failure:
    load: float  # eq. 8, 9, 13 or 14. The design load of eq. 11, 12 and 15′ is this over the safety factor.
    x2: float  # infinite for a load on the plastic centroid
    core_radius: float  # eq. 6, on the side of the load
    x2_yield: float  # eq. 7: from here on the far bars yield; infinite where they never do

    @property
    def far_bars_yield(self) -> bool:
        return self.x2 >= self.x2_yield and math.isfinite(self.x2_yield)


def covers(section: Section) -> bool:
    return not (section.round or section.tendons or section.shape)


def failure(section: Section, e: float) -> Failure:
    if not covers(section):
        raise InputError("{name}: kagami is for rectangular RC or plain concrete only. Use fibre.", name=section.name)
    N0, M0 = _forces(section, np.zeros(()))
    sign = 1 if e >= M0 / N0 else -1  # the side of the plastic centroid that the load is on
    side, e = section.facing(sign), sign * e
    N_core, M_core = _forces(side, np.ones(()))
    core_radius = float(M_core / N_core)
    if e > core_radius + 1e-9 * section.D:
        raise InputError(
            "{name}: the load lies outside the core ({core_radius:.1f} mm from mid-depth on its side), where kagami "
            "does not hold. Use fibre or bresler.",
            name=section.name,
            core_radius=core_radius,
        )

    def unbalance(t: Array) -> Array:  # eq. 5 and 10
        N, M = _forces(side, t)
        return M / N - min(e, core_radius)

    t = find_root(unbalance, 0, 1)
    x2 = section.D / float(t) if t else math.inf
    load, _ = _forces(side, t)
    return Failure(load=float(load), x2=x2, core_radius=core_radius, x2_yield=_yield_depth(side))


def branch(section: Section) -> Curve:
    """Mu against N from the core point to the concentric load."""
    return Curve.through(*_forces(section, np.linspace(1, 0, 101)))


def _forces(section: Section, t: Array) -> tuple[Array, Array]:
    """N (eq. 3) and M (eq. 4) for t = h/x2."""
    h, N0 = section.D, section.b * section.D * section.Fc
    safe = np.maximum(t, _SERIES_BELOW)
    F = MU * (1 - (1 - safe) ** 1.2) / safe
    about_axis = NU * (1 - (1 - safe) ** 2.2) / safe**2
    N = N0 * np.where(t < _SERIES_BELOW, 1 - t / 10, F)
    M = N0 * h * np.where(t < _SERIES_BELOW, t / 60, about_axis - F * (1 / safe - 0.5))
    near = max((bar.x for bar in section.bars), default=0.0)
    for bar in section.bars:
        strain = EPS_CU * (1 - t * (0.5 - bar.x / h)) ** (1 / STRAIN_ORDER)
        # The paper takes the near bars at yield. Steel that cannot yield at 0.003 keeps to its strain.
        yields = bar.x == near > 0 and bar.fy <= bar.E * EPS_CU
        force = bar.area * (bar.fy if yields else np.minimum(bar.E * strain, bar.fy))
        N, M = N + force, M + force * bar.x
    return N, M


def _yield_depth(section: Section) -> float:
    if not section.bars:
        return math.inf
    far = min(section.bars, key=lambda bar: bar.x)
    left = 1 - (far.fy / far.E / EPS_CU) ** STRAIN_ORDER
    return (section.D / 2 - far.x) / left if left > 0 else math.inf
