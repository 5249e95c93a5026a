"""The laboratory databases as schedule rows, and what the product calculates for each test."""

import math
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

import pushover_mn as pmn

SHEAR_FORMULAS = ["lower", "wakabayashi-minami", "arakawa-mean", "arakawa-min"]
EARLY = 0.9  # a column that failed below this share of Qmu did not reach its bending strength
CUBE_TO_CYLINDER = 0.8

Rules = dict[str, pd.Series]


def chosen(table: pd.DataFrame, reasons: Rules) -> tuple[pd.DataFrame, dict[str, int]]:
    """The rows that no reason excludes, and how many each reason was the first to exclude."""
    left, counts = pd.Series(True, table.index), {}
    for reason, excluded in reasons.items():
        counts[reason] = int((left & excluded).sum())
        left &= ~excluded
    return table[left], {reason: count for reason, count in counts.items() if count}


def shear_results(section, N: float, V: float, formulas: Sequence[str | None]) -> list[dict]:
    """A test's peak force V beside each formula's strength, in kN. None stands for the product's default."""
    rows = []
    for formula in formulas:
        options = {"shear": formula} if formula else {}
        found = pmn.capacity(section, N / 1e3, **options).iloc[0]
        rows.append(
            {
                "formula": formula,
                "predicted": found["mode"],
                "measured": V / 1e3,
                "calculated": min(found["Qmu_kN"], found["Qsu_kN"]),
                "early": EARLY * found["Qmu_kN"] > V / 1e3,
                "Fc": section.Fc,
                "axial": N / (section.outline.area * section.Fc),
            }
        )
    return rows


def rc_tests(folder: Path, formulas: Sequence[str] = SHEAR_FORMULAS) -> tuple[pd.DataFrame, dict[str, int]]:
    """The PEER columns, whose failure modes are known."""
    table = pd.read_csv(folder / "rc_columns.csv")
    reasons = {"flagged in the data as doubtful or incomplete": table["flags"].notna()}
    table, left_out = chosen(table, reasons | {"no effective force": table["V_eff_N"].isna()})
    rows = []
    for test in table.itertuples():
        layers = [list(map(float, layer.split(":"))) for layer in test.layers.split(";")]
        bars = {depth: 0.0 for depth, _, _ in layers}
        for depth, area, fy in layers:
            bars[depth] += area * fy / test.fy_MPa
        section = _rc_section(test, bars, test.fy_MPa, hoops=f"{test.aw_mm2}mm2@{test.s_mm}")
        results = shear_results(section, test.N_N, test.V_eff_N, formulas)
        rows += [result | {"observed": test.failure_mode} for result in results]
    return pd.DataFrame(rows), left_out


def round_column_tests(folder: Path, formulas: Sequence[str] = SHEAR_FORMULAS) -> pd.DataFrame:
    """The spiral columns of PEER and ACI 369, as rings of bars with the first on the pushed face."""
    rows = []
    for test in pd.read_csv(folder / "rc_round_columns.csv").query("flags.isna()").itertuples():
        radius, bar = test.D_mm / 2, math.pi * test.db_mm**2 / 4
        depths = radius - (radius - test.dt_mm) * np.cos(2 * math.pi * np.arange(test.n_bars) / test.n_bars)
        spiral = 2 * math.pi * test.hoop_dia_mm**2 / 4 * 100 / test.s_mm if test.hoop_dia_mm else None
        section = pmn.section(
            name=test.id,
            kind="RC",
            shape="circle",
            D=test.D_mm,
            Fc=test.Fc_MPa,
            h0=2 * test.a_mm,
            bars="; ".join(f"{n * bar:.2f}mm2:{depth}" for depth, n in Counter(depths.round(3)).items()),
            bar_grade=test.fy_MPa,
            hoops=spiral and f"{spiral:.4f}mm2@100",
            hoop_grade=spiral and test.fwy_MPa,
        )
        results = shear_results(section, test.N_N, test.V_eff_N, formulas)
        rows += [result | {"observed": test.failure} for result in results]
    return pd.DataFrame(rows)


def shear_column_tests(folder: Path, formulas: Sequence[str | None] = SHEAR_FORMULAS) -> pd.DataFrame:
    """Li's columns. Only the bars' total yield force is known, so they are laid out as in a usual column."""
    rows = []
    for test in pd.read_csv(folder / "rc_shear_columns.csv").itertuples():
        fy = max(400, test.ag_fy_N / (0.04 * test.b_mm * test.D_mm))  # no more than 4 % of steel
        depths = np.linspace(0.13, 0.87, 4) * test.D_mm
        areas = np.array([1 / 3, 1 / 6, 1 / 6, 1 / 3]) * test.ag_fy_N / fy
        section = _rc_section(test, dict(zip(depths, areas)), fy, _hoops_of_ratio(test))
        rows += shear_results(section, test.N_N, test.V_N, formulas)
    return pd.DataFrame(rows)


def deep_beam_tests(folder: Path, formulas: Sequence[str | None] = SHEAR_FORMULAS) -> pd.DataFrame:
    """Megahed's simple spans, each as a member in double curvature with the tension bars on both faces."""
    rows = []
    for test in pd.read_csv(folder / "rc_deep_beams.csv").itertuples():
        bars = {test.D_mm - test.d_mm: test.at_mm2, test.d_mm: test.at_mm2}
        rows += shear_results(_rc_section(test, bars, test.fy_MPa, _hoops_of_ratio(test)), 0, test.V_N, formulas)
    return pd.DataFrame(rows)


def _hoops_of_ratio(test) -> str | None:
    return f"{test.pw * test.b_mm * 100:.4f}mm2@100" if test.pw else None


def _rc_section(test, area_at_depth: dict[float, float], fy: float, hoops: str | None):
    return pmn.section(
        name=test.id,
        kind="RC",
        b=test.b_mm,
        D=test.D_mm,
        Fc=test.Fc_MPa,
        h0=2 * test.a_mm,
        bars="; ".join(f"{area:.2f}mm2:{depth:.3f}" for depth, area in area_at_depth.items()),
        bar_grade=fy,
        hoops=hoops,
        hoop_grade=test.fwy_MPa if hoops else None,
    )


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
