"""Tables of the N-Mx-My surface of a section, and of the shear paper's m-n-q surface."""

from __future__ import annotations

import math

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pushover_mn.errors import InputError, joined
from pushover_mn.notes import note
from pushover_mn.sections import Section
from pushover_mn.strength.flexure.biaxial import Surface
from pushover_mn.strength.flexure.strong_concrete import high_Mu_notes
from pushover_mn.strength.shear import wakabayashi_minami as nq
from pushover_mn.strength.surfaces.meridians import Meridians, meridians

from ..inputs.schedules.sources import Schedule, for_each, in_range, one_section, sections_of
from .tables import finite_array, with_notes

MOST_ANGLES, MOST_POINTS = 37, 100


def surface(schedule: Schedule, *, angles: int = 5, points: int = 11, layout: str = "long") -> pd.DataFrame:
    """Each column's N-Mx-My surface as meridians of so many ``points``, with the same N on each.

    ``angles`` counts the meridians from 0° to 90°; an unsymmetric section's go on round the whole turn. Straight lines
    between the points never leave the exact surface. ``layout`` is "long", or "csi" for SAP2000 and ETABS.
    """
    if layout not in _LAYOUTS:
        raise InputError("Unknown layout '{layout}'. Use {layouts}.", layout=layout, layouts=joined(" or ", _LAYOUTS))
    angles, points = _count("angles", angles, 2, MOST_ANGLES), _count("points", points, 3, MOST_POINTS)
    sections, notes = sections_of(schedule)
    found = list(zip(sections, for_each(sections, lambda section: meridians(section, angles, points))))
    table = pd.concat([_LAYOUTS[layout](section.name, each) for section, each in found], ignore_index=True)
    table["loss_pct"] = table.pop("loss_pct")  # last, even where only some columns have the whole turn
    worst, most = max(found, key=lambda pair: pair[1].loss)
    notes.append(note("surface_loss", worst.name, math.ceil(1000 * most.loss) / 10, *(N / 1e3 for N in most.working)))
    notes += [each for section in sections for each in high_Mu_notes(section, section.N_to)]
    notes += [note("surface_whole_turn", section.name) for section, each in found if each.whole_turn]
    notes += [note("surface_without_shear"), *([note("surface_csi")] if layout == "csi" else [])]
    return with_notes(table, notes)


def _count(name: str, value: int, low: int, high: int) -> int:
    if value not in range(low, high + 1):
        raise InputError(
            "{name} is {value}. Give a whole number from {low} to {high}.", name=name, value=value, low=low, high=high
        )
    return int(value)


def _long_rows(name: str, found: Meridians) -> pd.DataFrame:
    (Mx, My), (angle, point) = found.moments, np.indices(found.M.shape).reshape(2, -1)
    forces = {"N_kN": found.N[point] / 1e3, "Mx_kNm": Mx.ravel() / 1e6, "My_kNm": My.ravel() / 1e6}
    return pd.DataFrame(
        {"column": name, "angle": found.angles[angle], "point": point + 1, **forces, "loss_pct": 100 * found.loss}
    )


def _csi_rows(name: str, found: Meridians) -> pd.DataFrame:
    """The rows in rising P, with tension positive. The angles run from +M2, which is My, towards +M3, which is Mx."""
    quarter = found.angles.tolist().index(90)
    moments = {f"M_{angle:g}": found.M[quarter - k, ::-1] / 1e6 for k, angle in enumerate(found.angles)}
    P = -found.N[::-1] / 1e3
    return pd.DataFrame(
        {"column": name, "point": range(1, len(P) + 1), "P": P, **moments, "loss_pct": 100 * found.loss}
    )


_LAYOUTS = {"long": _long_rows, "csi": _csi_rows}


def contour(section: Section, axial: float, *, points: int = 48) -> pd.DataFrame:
    """The biaxial strength at one axial force in kN, anticlockwise round the contour."""
    Mx, My = _exact(section, axial).contour(axial * 1e3, int(in_range("points", points, 4, 10_000)))
    return pd.DataFrame({"Mx_kNm": Mx / 1e6, "My_kNm": My / 1e6})


def biaxial_strength(section: Section, axial: float, angle: ArrayLike) -> pd.DataFrame:
    """The strength in each direction of the load, in degrees from +Mx to +My, at one axial force in kN."""
    exact, degrees = _exact(section, axial), finite_array("angle", angle)
    N, direction = np.full(len(degrees), axial * 1e3), np.radians(degrees)
    origin = exact.origin(N)
    if np.any(origin):
        raise InputError(
            "{name}: at N = {axial:g} kN the contour hardly holds zero moment. Use contour.",
            name=section.name,
            axial=axial,
        )
    Mu = exact.reach(N, direction, origin) / 1e6
    return pd.DataFrame(
        {"angle_deg": degrees, "Mu_kNm": Mu, "Mx_kNm": Mu * np.cos(direction), "My_kNm": Mu * np.sin(direction)}
    )


def _exact(section: Section, axial: float) -> Surface:
    exact = Surface(one_section(section))
    if not exact.N_min < axial * 1e3 < exact.N_max:
        raise InputError(
            "{name}: N = {axial:g} kN is not between N_min and N_max ({N_min:.1f} and {N_max:.1f} kN), so there is no "
            "strength.",
            name=section.name,
            axial=axial,
            N_min=exact.N_min / 1000.0,
            N_max=exact.N_max / 1000.0,
        )
    return exact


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
