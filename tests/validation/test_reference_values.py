"""Values from a separate implementation, and from the papers' tables."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import pushover_mn as pmn
from pushover_mn.strength.eccentric import kagami

REFERENCE = Path(__file__).parents[1] / "reference"
COLUMNS = REFERENCE / "columns.csv"
KGF = 9.80665


def close(found, expected, share, peak):
    """Within a share of the value, or of the curve's peak where the value is near zero."""
    scale = np.where(np.abs(expected) < 0.05 * peak, peak, np.abs(expected))
    assert (np.abs(np.asarray(found) - np.asarray(expected)) <= share * scale).all(), (found, expected)


@pytest.mark.parametrize("method", ["multilayer", "simplified", "approximate", "modified"])
def test_breakpoints(method):
    expected = pd.read_csv(REFERENCE / "breakpoints.csv").query("method == @method")
    both = expected.merge(pmn.curves(COLUMNS, method=method), on=["column", "sign", "point"], suffixes=("", "_found"))
    assert len(both) == len(expected) == 60
    for _, rows in both.groupby("column"):
        for name in ("N_kN", "Mu_kNm"):
            close(rows[f"{name}_found"], rows[name], 0.003, rows[name].max())


@pytest.mark.parametrize(
    ("schedule", "values", "share"),
    [("columns.csv", "capacity.csv", 0.003), ("composite-columns.csv", "composite.csv", 0.01)],
)
def test_capacity(schedule, values, share):
    sections = pmn.read_schedule(REFERENCE / schedule)
    for name, expected in pd.read_csv(REFERENCE / values).groupby("column"):
        found = pmn.capacity(sections[name], expected["N_kN"], axis="X", shear="wakabayashi-minami")
        for field in expected.columns[2:]:
            close(found[field], expected[field], share, expected[field].abs().max())


def test_n_q_curves():
    for (mu_t, mu_w, D1, eta, b1), rows in pd.read_csv(REFERENCE / "n-q.csv").groupby(
        ["mu_t", "mu_w", "D1", "eta", "b1"]
    ):
        close(pmn.mnq_surface(mu_t, mu_w, D1, eta=eta, n=rows["n"], b1=b1)["q"], rows["q"], 0.003, rows["q"].max())


@pytest.mark.parametrize(
    ("points", "whole", "part"), [(None, 10.3, 8.6), (6, 10.2, 5.9), (8, 5.1, 2.7), (12, 2.3, 1.0), (16, 1.2, 0.5)]
)
def test_loss_of_fitted_points_on_the_papers_column(points, whole, part):
    row = pd.read_csv(COLUMNS).iloc[:1]
    for schedule, expected in ((row, whole), (row.assign(N_from=0, N_to=21600), part)):
        table = pmn.curves(schedule, points=points, shear="none")
        assert table["loss_pct"].max() == pytest.approx(expected, abs=0.11)
        assert points is None or table["excess_pct"].max() < 1e-6
        assert len(table) == (points or 8) + 2


SPECIMEN = {
    "name": "C", "kind": "RC", "b": 120, "D": 120, "Fc": 275 * KGF / 100, "bars": "8-D10", "dt": 20,
    "bar_grade": 3550 * KGF / 100, "Es": 2.1e6 * KGF / 100,
}  # fmt: skip


@pytest.mark.parametrize("row", pd.read_csv(REFERENCE / "biaxial.csv").to_dict("records"), ids=lambda r: r["specimen"])
def test_wakabayashi_minami_iwai_table_4(row):
    section, theta = pmn.section(**SPECIMEN), np.radians(row["theta_deg"])
    ex, ey = 120 * row["e_over_D"] * np.array([np.cos(theta), np.sin(theta)])
    for name, expected in list(row.items())[5:]:
        method, *settings = name.split("_")
        options = {"length": 680}
        if method != "fibre":
            options = {"concrete_factor": int(settings[0]) / 100, "eps_cu": int(settings[1]) / 1000}
        assert pmn.eccentric(section, ex, ey, method=method, **options)["P_kN"][0] / KGF == pytest.approx(
            expected, rel=0.015
        )


KAGAMI = {
    "name": "K", "kind": "RC", "b": 400, "D": 1000, "Fc": 210 * KGF / 100, "bars": "6000mm2:50; 4000mm2:950",
    "bar_grade": 3000 * KGF / 100, "Es": 2.1e6 * KGF / 100,
}  # fmt: skip


def test_kagamis_worked_example_from_his_own_equations():
    row = pmn.eccentric([KAGAMI], 70, method="kagami", safety_factor=3).iloc[0]
    assert row["core_radius_mm"] == pytest.approx(117.5, rel=0.002)
    assert row["x2_yield_mm"] == pytest.approx(1703, rel=0.002)
    assert row["x2_mm"] == pytest.approx(1236, rel=0.002)
    assert row["P_kN"] == pytest.approx(993.3 * KGF, rel=0.001)
    assert row["P_design_kN"] == pytest.approx(row["P_kN"] / 3)
    assert row["far_bars"] == "elastic"


@pytest.mark.parametrize("e", [110, 70, 35, 24, 20, 0, -40])
def test_kagami_is_in_equilibrium_on_both_sides_of_the_plastic_centroid(e):
    section = pmn.section(**KAGAMI)
    found, side = kagami.failure(section, e), 1 if e > 23.7 else -1
    depth = (np.arange(20000) + 0.5) / 20
    force = section.Fc * (1 - depth / found.x2) ** 0.2 * 400 / 20
    near, far = (6000, 4000)[::side]
    fy, strain = section.bars[0].fy, 0.003 * (1 - 950 / found.x2) ** (1 / 1.1)
    bars = np.array([near * fy, far * min(section.bars[0].E * strain, fy)])
    assert force.sum() + bars.sum() == pytest.approx(found.load, rel=1e-5)
    assert side * (force @ (500 - depth) + bars @ [450, -450]) / found.load == pytest.approx(e, abs=0.01)
    assert found.far_bars_yield == (bars[1] == far * fy)


def test_kagami_at_the_core_point_the_centre_and_in_plain_concrete():
    even = pmn.section(**KAGAMI | {"bars": "4000mm2:50; 4000mm2:950"})
    Fc, fy, Es = even.Fc, even.bars[0].fy, even.bars[0].E
    assert kagami.failure(even, 0).load == pytest.approx(Fc * 4e5 + 8000 * fy)  # eq. 14
    at_core = kagami.failure(even, kagami.failure(even, 0).core_radius)
    assert at_core.load == pytest.approx(5 / 6 * Fc * 4e5 + 4000 * (fy + Es * 0.003 * 0.05 ** (1 / 1.1)))  # eq. 13
    plain = pmn.eccentric([KAGAMI | {"bars": None}], 1000 / 22, method="kagami").iloc[0]
    assert plain["core_radius_mm"] == pytest.approx(1000 / 22)  # the resultant stands at 5/11 h
    assert plain["P_kN"] == pytest.approx(5 / 6 * Fc * 400, rel=1e-4)
