"""Tested joints, frames and buildings, and what the product calculates for each."""

import json
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

import pushover_mn as pmn
from pushover_mn.strength.joints import PHI_OTHERWISE, JointPanel, shape_factor
from pushover_mn_adapters.api.run import Result

EXTERIOR_ANCHORAGE = 0.75  # Dj/D, the product's default
PORTAL_DRIFT = 0.04


def joint_tests(lab: Path) -> pd.DataFrame:
    """Salem's joints. The strengths are stresses over bj and the column's whole depth."""
    tests = pd.read_csv(lab / "rc_joints.csv")

    def stress(Fc: float, cross: bool) -> float:
        kappa = shape_factor(beams_on_both_sides=cross, columns_above_and_below=True)
        return JointPanel(kappa=kappa, phi=PHI_OTHERWISE, Fc=Fc, bj=1.0, Dj=1.0 if cross else EXTERIOR_ANCHORAGE).Vju

    calculated = [stress(test.Fc_MPa, test.shape_assumed == "cross") for test in tests.itertuples()]
    return tests.assign(measured=tests["v_MPa"], calculated=calculated)


def portal_tests(lab: Path, every: int = 1) -> pd.DataFrame:
    """FRESCO's bare frames, with the peak of the push and its shear at a drift of 1/100, in kN."""
    rows = []
    for test in pd.read_csv(lab / "rc_portal_frames.csv").query("flags.isna()")[::every].itertuples():
        with tempfile.TemporaryDirectory() as folder:
            curve = pmn.run(_write_portal(test, Path(folder))).curve
        rows.append(
            {
                "axial": test.N_N / (test.column_b_mm * test.column_D_mm * test.Fc_MPa),
                "measured": test.V_N / 1e3,
                "calculated": curve["shear_kN"].max(),
                "at_1_in_100": np.interp(0.01, curve["drift"], curve["shear_kN"]),
            }
        )
    return pd.DataFrame(rows)


def _write_portal(test, folder: Path) -> Path:
    """The source has one yield stress for a frame, and does not say how its columns were loaded, so there is no P-Δ."""
    common = {"kind": "RC", "Fc": test.Fc_MPa, "bar_grade": test.fy_MPa, "hoop_grade": test.fy_MPa}
    column = {"name": "C", "b": test.column_b_mm, "D": test.column_D_mm, "hoops": test.column_hoops}
    beam = {"name": "G", "b": test.beam_b_mm, "D": test.beam_D_mm, "hoops": test.beam_hoops}
    column["bars"], beam["top_bars"], beam["bottom_bars"] = test.column_bars, test.beam_top, test.beam_bottom
    for name, row in (("columns", column), ("beams", beam)):
        pd.DataFrame([row | common]).to_csv(folder / f"{name}.csv", index=False)
    N = test.N_N / 1e3
    frame = {"spans": [test.span_mm], "columns": [["C", "C"]], "beams": [["G"]], "node_loads": [[N, N]]}
    lines = [
        'format = 1\ncolumns = "columns.csv"\nbeams = "beams.csv"',
        f"heights = [{test.height_mm}]\nweights = [{max(2 * N, 1)}]",
        f'[analysis]\nengine = "native"\ndirections = ["+X"]\nmax_drift = {PORTAL_DRIFT}',
        '[[frames]]\nname = "F"',
        *(f"{key} = {json.dumps(value)}" for key, value in frame.items()),
    ]
    path = folder / "frame.toml"
    path.write_text("\n".join(lines), "utf-8")
    return path


def roof_curve(result: Result, direction: str) -> tuple[np.ndarray, np.ndarray]:
    """The roof's displacement in mm, and the base shear in kN."""
    steps = result.curve[result.curve["direction"] == direction].groupby("step")
    return steps["displacement_mm"].last().abs().to_numpy(), steps["shear_kN"].first().to_numpy()


def joint_ratios(result: Result, *columns: str) -> list[float]:
    """The joint check's demand over strength, at the heads of these columns."""
    joints = result.checks.query("check == 'joints'").set_index("member")
    return [float(joints["ratio"][name]) for name in columns]


@dataclass(frozen=True)
class SimDesignPush:
    """A push of one of the SimDesign frames, whose authors' model gives the curves of its outside.csv."""

    name: str
    folder: str
    axis: str
    pattern: tuple[float, ...] | None = None  # where it is not that of the building file

    def compare(self, buildings: Path) -> dict[str, float]:
        changes: dict[str, object] = {"analysis.directions": [f"+{self.axis}"]}
        if self.pattern:
            changes["analysis.pattern"] = list(self.pattern)
        result = pmn.run(buildings / self.folder / "building.toml", changes=changes)
        roof, shear = roof_curve(result, f"+{self.axis}")
        outside = pd.read_csv(buildings / self.folder / "outside.csv")
        published, plain = (outside[f"{self.axis}_{model}_kN"].to_numpy() for model in ("published", "no_hardening"))
        peak = shear.max()
        ours, theirs = _reaching(0.6 * peak, roof, shear), _reaching(0.6 * peak, outside["roof_mm"], published)
        return {
            "peak": peak,
            "published": published.max() / peak,
            "no_hardening": plain.max() / peak,
            "softer": ours / theirs,
            "Qu": result.storeys["Qu_kN"].iloc[0] / peak,
        }


def _reaching(level: float, roof, shear: np.ndarray) -> float:
    """The roof's displacement where the rising curve reaches this base shear."""
    rising = slice(shear.argmax() + 1)
    return float(np.interp(level, shear[rising], roof[rising]))


SIMDESIGN = (
    SimDesignPush("CDH 3", "simdesign-cdh3", "Y"),
    SimDesignPush("CDH 3", "simdesign-cdh3", "X", pattern=(0.1152, 0.2293, 0.3387, 0.3168)),
    SimDesignPush("CDM 4", "simdesign-cdm4", "Y"),
)
