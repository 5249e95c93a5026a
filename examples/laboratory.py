"""The laboratory databases as schedule rows, and what the product calculates for each test."""

import math
from pathlib import Path

import numpy as np
import pandas as pd

import pushover_mn as pmn

SHEAR_FORMULAS = ["wakabayashi-minami", "arakawa-mean", "arakawa-min"]
CUBE_TO_CYLINDER = 0.8

Rules = dict[str, pd.Series]


def chosen(table: pd.DataFrame, reasons: Rules) -> tuple[pd.DataFrame, dict[str, int]]:
    """The rows that no reason excludes, and how many each reason was the first to exclude."""
    left, counts = pd.Series(True, table.index), {}
    for reason, excluded in reasons.items():
        counts[reason] = int((left & excluded).sum())
        left &= ~excluded
    return table[left], {reason: count for reason, count in counts.items() if count}


def rc_tests(folder: Path) -> tuple[pd.DataFrame, dict[str, int]]:
    table = pd.read_csv(folder / "rc_columns.csv")
    reasons = {"flagged in the data as doubtful or incomplete": table["flags"].notna()}
    table, left_out = chosen(table, reasons | {"no effective force": table["V_eff_N"].isna()})
    rows = []
    for test in table.itertuples():
        layers = [list(map(float, layer.split(":"))) for layer in test.layers.split(";")]
        section = pmn.section(
            name=test.id, kind="RC", b=test.b_mm, D=test.D_mm, Fc=test.Fc_MPa, h0=2 * test.a_mm, bar_grade=test.fy_MPa,
            bars="; ".join(f"{area * fy / test.fy_MPa:.2f}mm2:{depth}" for depth, area, fy in layers),
            hoops=f"{test.aw_mm2}mm2@{test.s_mm}", hoop_grade=test.fwy_MPa,
        )  # fmt: skip
        for formula in SHEAR_FORMULAS:
            found = pmn.capacity(section, test.N_N / 1e3, shear=formula).iloc[0]
            rows.append(
                (formula, test.failure_mode, found["mode"], test.V_eff_N / 1e3, min(found["Qmu_kN"], found["Qsu_kN"]))
            )
    return pd.DataFrame(rows, columns=["formula", "observed", "predicted", "measured", "calculated"]), left_out


def composite_tests(folder: Path, kind: str) -> tuple[pd.DataFrame, dict[str, int]]:
    table = pd.read_csv(folder / f"{kind.lower()}_columns.csv")
    eccentric, tags = table["loading"] == "eccentric", table["tags"].astype(str) + table["notes"].astype(str)
    table, left_out = chosen(
        table,
        {
            "concentric load, which is not the subject here": table["loading"] == "concentric",
            "no measured moment": ~eccentric & table["M2_Nmm"].isna(),
            "lightweight concrete": tags.str.contains("Lightweight"),
            "failed early, at a weld or an end": tags.str.contains("WeldFailure|Premature"),
            "unequal end eccentricities, which the sine-shaped deflection does not cover": eccentric
            & ~np.isclose(table["e_top_mm"], table["e_bot_mm"]),
            "axis of bending not stated as strong or weak": table["axis"].isin(["x", "y"])
            & (table["H_mm"] != table["B_mm"]),
        },
    )
    rows = []
    for test in table.itertuples():
        Fc = test.fc_MPa * (CUBE_TO_CYLINDER if str(test.fc_type).startswith("cube") else 1)
        shape = _cft(test) if kind == "CFT" else _src(test)
        section = pmn.section(name=test.id, kind=kind, Fc=Fc, steel_grade=test.Fy_MPa, **shape)
        axis = "Y" if test.axis == "weak" else "X"
        if test.loading == "eccentric":
            e = (0, test.e_top_mm) if axis == "Y" else (test.e_top_mm, 0)
            pair = test.N_N / 1e3, pmn.eccentric(section, *e, length=test.L_mm)["P_kN"][0]
        else:
            pair = test.M2_Nmm / 1e6, _moment_on_ray(section, axis, test.N_N / 1e3, test.M2_Nmm / 1e6)
        rows.append(({"CCFT": "CFT pipe", "RCFT": "CFT box"}.get(test.section, kind), test.loading, *pair))
    return pd.DataFrame(rows, columns=["section", "loading", "measured", "calculated"]), left_out


def _moment_on_ray(section, axis: str, N: float, M: float) -> float:
    """Where the ray through (N, M) meets the curve. Mu at the measured N would vanish near N_max."""
    N_max = pmn.curves(section, axis=axis, shear="none")["N_kN"].max()
    curve = pmn.capacity(section, np.linspace(0, N_max, 400), axis=axis, shear="none")
    return float(np.interp(math.atan2(N, M), np.arctan2(curve["N_kN"], curve["Mu_pos_kNm"]), curve["Mu_pos_kNm"]))


def _cft(test) -> dict:
    return {
        "steel": f"○-{test.H_mm}x{test.t_mm}" if test.section == "CCFT" else f"□-{test.H_mm}x{test.B_mm}x{test.t_mm}"
    }


def _src(test) -> dict:
    row = {"D": test.H_mm, "b": test.B_mm, "steel": f"H-{test.d_mm}x{test.bf_mm}x{test.tw_mm}x{test.tf_mm}"}
    if test.bars == "none":
        return row
    c, area = test.cover_to_bar_centre_mm, 2 * math.pi * test.db_mm**2 / 4
    layers = (f"{area:.2f}mm2:{depth:.2f}:{c} {test.B_mm - c:.2f}" for depth in (c, test.H_mm - c))
    return row | {"bars": "; ".join(layers), "bar_grade": test.Fy_bar_MPa}
