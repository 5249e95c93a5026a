"""``curves``: the breakpoints of each column's M-N curve."""

from __future__ import annotations

import numpy as np
import pandas as pd

from pushover_mn.errors import InputError
from pushover_mn.notes import Note, note
from pushover_mn.sections import Section
from pushover_mn.strength.column import Strength, in_order
from pushover_mn.strength.curves.curve import Breakpoint
from pushover_mn.strength.shear.methods import DEFAULT_SHEAR

from ..files.numbers import KN_PER_TF
from ..inputs.schedules.sources import Schedule, along_axes, for_each, sections_of
from .tables import Columns, joined, with_notes


def curves(
    schedule: Schedule,
    *,
    method: str = "multilayer",
    points: int | None = None,
    axis: str | None = None,
    shear: str = DEFAULT_SHEAR,
    ring: int | None = None,
    wide: bool = False,
    tension_positive: bool = False,
    units: str = "kN",
) -> pd.DataFrame:
    """The breakpoints of each column, for each axis that it defines and both signs.

    ``points`` fits that many vertices in place of the named ones. ``ring`` gives the closed polygon's 6 or 8 vertices
    in order round it, and ``wide`` one row for each column and axis. ``units`` is "kN" or "tf".
    """
    if units not in ("kN", "tf"):
        raise InputError("Unknown units '{units}'. Use kN or tf.", units=units)
    sections, notes = sections_of(schedule)

    def rows(pair: tuple[str, Section]) -> Columns:
        name, section = pair
        strength = Strength(section, method, shear, points)
        notes.extend(strength.notes())
        return _point_rows(name, strength, strength.listed(ring), bool(ring or wide), notes)

    table = joined(for_each(along_axes(sections, axis, notes), rows))
    if tension_positive:
        table["N_kN"] = -table["N_kN"]
    if units == "tf":
        forces = [name for name in table.columns if "_kN" in name]
        table[forces] /= KN_PER_TF
        table = table.rename(columns=lambda name: name.replace("_kN", "_tf"))
    return with_notes(_widened(table) if wide else table, notes)


def _point_rows(
    axis: str, strength: Strength, sides: dict[int, list[Breakpoint]], closed: bool, notes: list[Note]
) -> Columns:
    order = in_order(sides, closed)
    N = np.array([point.N for _, point in order])
    Mu = np.array([sign * point.M for sign, point in order])
    at, M = strength.at(N), strength.capped(N, Mu)
    if strength.cap_leaves_curve(N, Mu):
        notes.append(note("cap_outside_curve", strength.section.name))
    deviations = {sign: strength.deviation(sign, points) for sign, points in sides.items()}
    return {
        "column": [strength.section.name] * len(N),
        "axis": [axis] * len(N),
        "sign": ["+" if sign > 0 else "-" for sign, _ in order],
        "point": [point.name for _, point in order],
        "N_kN": N / 1e3,
        "Mu_kNm": Mu / 1e6,
        "Qsu_kN": at.Qsu / 1e3,
        "M_kNm": M / 1e6,
        "mode": at.mode,
        "loss_pct": 100 * np.array([deviations[sign].below for sign, _ in order]),
        "excess_pct": 100 * np.array([deviations[sign].above for sign, _ in order]),
        "Qsu_by": at.Qsu_by,
    }


def _widened(table: pd.DataFrame) -> pd.DataFrame:
    """N1, Mu1, M1, N2, ... round the ring."""
    keys, values = ["column", "axis"], [name for name in table.columns if name.startswith(("N_", "Mu_", "M_"))]
    groups = table.groupby(keys, sort=False)
    wide = table.assign(k=groups.cumcount() + 1).pivot(index=keys, columns="k", values=values)
    order = [(name, k) for k in range(1, int(groups.size().max()) + 1) for name in values]
    wide = wide[order].set_axis([name.replace("_", f"{k}_", 1) for name, k in order], axis=1)
    head = groups.agg(points=("point", "size"), loss_pct=("loss_pct", "max"), excess_pct=("excess_pct", "max"))
    return head.join(wide).reset_index()
