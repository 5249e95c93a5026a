"""The laboratory walls, and what the wall formulas give for each."""

from pathlib import Path

import pandas as pd

from pushover_mn.strength.walls.shear_wall import BoundaryColumn, WallSection


def wall_tests(folder: Path) -> pd.DataFrame:
    """A row for each wall, with its measured strength, Mu/a and both forms of Qsu, in kN."""
    rows = []
    for test in pd.read_csv(folder / "rc_walls.csv").itertuples():
        wall = _section(test)
        rows.append(
            {
                "shape": test.shape,
                "observed": test.failure,
                "measured": test.V_N / 1e3,
                "Qmu": float(wall.Mu(test.N_N)) / test.a_mm / 1e3,
                "mean": float(wall.Qsu(test.N_N, test.a_mm)) / 1e3,
                "minimum": float(wall.Qsu(test.N_N, test.a_mm, minimum=True)) / 1e3,
            }
        )
    return pd.DataFrame(rows)


def with_calculated(tests: pd.DataFrame, form: str) -> pd.DataFrame:
    return tests.assign(calculated=tests[["Qmu", form]].min(axis="columns"))


def _section(test) -> WallSection:
    end = BoundaryColumn(bc=test.bc_mm, Dc=test.Dc_mm, at=test.at_mm2, fy=test.fy_MPa) if test.at_mm2 else None
    return WallSection(
        D=test.D_mm,
        t=test.t_mm,
        Fc=test.fc_MPa,
        pv=test.pv,
        fyv=test.fyv_MPa,
        ph=test.ph,
        fyh=test.fyh_MPa,
        left=end,
        right=end,
    )
