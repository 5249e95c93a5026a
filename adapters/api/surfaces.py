"""Tables of the N-Mx-My surface of a section, and of the shear paper's m-n-q surface."""

from __future__ import annotations

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pushover_mn.errors import InputError
from pushover_mn.sections import Section
from pushover_mn.strength.flexure.biaxial import Surface
from pushover_mn.strength.shear import wakabayashi_minami as nq

from ..inputs.schedules.sources import in_range, one_section
from .tables import finite_array


def contour(section: Section, axial: float, *, points: int = 48) -> pd.DataFrame:
    """The biaxial strength at one axial force in kN, anticlockwise round the contour."""
    surface = _surface(section, axial)
    Mx, My = surface.contour(axial * 1e3, int(in_range("points", points, 4, 10_000)))
    return pd.DataFrame({"Mx_kNm": Mx / 1e6, "My_kNm": My / 1e6})


def biaxial_strength(section: Section, axial: float, angle: ArrayLike) -> pd.DataFrame:
    """The strength in each direction of the load, in degrees from +Mx to +My, at one axial force in kN."""
    surface, degrees = _surface(section, axial), finite_array("angle", angle)
    N, direction = np.full(len(degrees), axial * 1e3), np.radians(degrees)
    origin = surface.origin(N)
    if np.any(origin):
        raise InputError(f"{section.name}: at N = {axial:g} kN the contour hardly holds zero moment. Use contour.")
    Mu = surface.reach(N, direction, origin) / 1e6
    return pd.DataFrame(
        {"angle_deg": degrees, "Mu_kNm": Mu, "Mx_kNm": Mu * np.cos(direction), "My_kNm": Mu * np.sin(direction)}
    )


def _surface(section: Section, axial: float) -> Surface:
    surface = Surface(one_section(section))
    if not surface.N_min < axial * 1e3 < surface.N_max:
        raise InputError(
            f"{section.name}: N = {axial:g} kN is not between N_min and N_max "
            f"({surface.N_min / 1e3:.1f} and {surface.N_max / 1e3:.1f} kN), so there is no strength."
        )
    return surface


def mnq_surface(
    mu_t: float, mu_w: float, D1: float, *, eta: ArrayLike | None = None, n: ArrayLike | None = None, b1: float = 1.0
) -> pd.DataFrame:
    """Wakabayashi and Minami's surface without units: m and q for each η and n.

    One η gives an n-q curve, and one n gives an m-q section. q is NaN outside −2·μt ≤ n ≤ b1 + 2·μt.
    """
    for name, value, low in (("mu_t", mu_t, 0), ("mu_w", mu_w, 0), ("D1", D1, 0.01), ("b1", b1, 0.01)):
        in_range(name, value, low, 1 if name in ("D1", "b1") else 10)
    etas = np.geomspace(0.1, 30, 40) if eta is None else finite_array("eta", eta)
    in_range("eta", float(etas.min()), 0.01, 1000)
    ns = np.linspace(-2 * mu_t, b1 + 2 * mu_t, 41) if n is None else finite_array("n", n)
    m, q = nq.surface(mu_t, mu_w, D1, ns, etas, b1)
    return pd.DataFrame({"eta": np.repeat(etas, len(ns)), "n": np.tile(ns, len(etas)), "m": m.ravel(), "q": q.ravel()})
