"""What holds for random sections of every kind, and the fibre analysis against a separate calculation."""

from pathlib import Path

import numpy as np
import pytest
from random_sections import KINDS, random_row

import pushover_mn as pmn
import pushover_mn_adapters
from frames import PC1, write_csv
from pushover_mn.strength.eccentric import slender

every_kind = pytest.mark.parametrize("kind", KINDS)
STRENGTHS = ["Mu_pos_kNm", "Qmu_kN", "Qsu_kN"]
CONTINUOUS = ["Fc", "h0", "D", "b", "dt", "bar_grade", "hoop_grade", "steel_grade", "prestress"]
NUDGE = 1e-4


def nudged(row):
    for field in CONTINUOUS:
        if field in row:
            yield field, row | {field: row[field] * (1 + NUDGE)}


def failure_load(section, ex, ey, length):
    return pmn.eccentric(section, ex, ey, length=length)["P_kN"][0]


@every_kind
@pytest.mark.parametrize("seed", range(6))
def test_strengths_are_finite_positive_and_continuous(kind, seed):
    row = random_row(kind, seed)
    ends = pmn.curves([row], axis="X")["N_kN"]
    N = np.linspace(ends.min(), ends.max(), 21)[1:-1]
    found = pmn.capacity([row], N)[STRENGTHS].to_numpy()
    assert np.isfinite(found).all() and (found > 0).all()
    peaks = found.max(axis=0)
    assert (np.abs(pmn.capacity([row], N + NUDGE * np.ptp(N))[STRENGTHS] - found) < 20 * NUDGE * peaks).all(axis=None)
    for field, other in nudged(row):
        assert (np.abs(pmn.capacity([other], N)[STRENGTHS] - found) < 20 * NUDGE * peaks).all(axis=None), field


@pytest.mark.slow
@every_kind
@pytest.mark.parametrize("seed", range(3))
def test_a_failure_load_falls_as_the_eccentricity_and_the_length_grow(kind, seed):
    section = pmn.section(**random_row(kind, seed))
    D, b = section.D, section.b
    by_eccentricity = [failure_load(section, e * D, -e * b / 2, 10 * b) for e in (0, 0.05, 0.3, 3)]
    by_length = [failure_load(section, 0.01 * D, 0, k * b) for k in (1, 20, 60, 150)]
    for loads in (by_eccentricity, by_length):
        assert (np.diff(loads) < 0).all() and loads[-1] > 0


@pytest.mark.slow
@every_kind
def test_a_failure_load_is_continuous(kind):
    row = random_row(kind, 7, symmetric=False)
    found = failure_load([row], 150, 60, 9000)
    for field, other in nudged(row):
        assert failure_load([other], 150, 60, 9000) == pytest.approx(found, rel=20 * NUDGE), field


@pytest.mark.slow
@pytest.mark.parametrize("slenderness", [40, 90, 200])
@pytest.mark.parametrize("outline", [{"b": 600}, {"shape": "circle"}])
def test_a_column_with_two_equal_buckling_loads_stays_below_eulers(outline, slenderness):
    section = pmn.section(name="C", kind="RC", D=600, Fc=30, bars="12-D25", dt=70, **outline)
    length = slenderness * 600
    EI = 2 * 30 / 0.0026 * section.outline.inertia[0] + 205_000 * sum(bar.area * bar.x**2 for bar in section.bars)
    for e in (0, 30, 200):
        assert 0 < 1e3 * failure_load(section, e, e / 3, length) < np.pi**2 * EI / length**2


def test_the_starters_prestressed_columns():
    schedule = Path(pushover_mn_adapters.__file__).parent / "starter/columns.csv"
    loads = pmn.eccentric(schedule, 205, 100, length=9000).set_index("column")["P_kN"]
    assert loads[["1C2", "7C1"]].tolist() == pytest.approx([31_750, 16_100], rel=0.005)


def load_by_strips(section, e, length):
    """In the plane: the largest P over a grid of extreme strains, each balanced by bisection on the curvature."""
    x, steel = (np.arange(400) + 0.5) / 400 * section.D - section.D / 2, section.bars + section.tendons
    at, area, fy, E = np.array([(each.x, each.area, each.fy, each.E) for each in steel]).T
    prestrain = np.array([section.prestrain(each) if each.prestress else 0 for each in steel])
    top = np.linspace(0.001, 0.005, 200)[:, None]

    def concrete(strain):
        u = np.clip(strain / 0.0026, 0, 1)
        return section.Fc * u * (2 - u)

    low, high = 0 * top, 0 * top + 1e-4
    for _ in range(40):
        curvature = (low + high) / 2
        strips = concrete(top - curvature * (section.D / 2 - x)) * section.b * section.D / 400
        strain = top - curvature * (section.D / 2 - at)
        bars = area * (np.clip(E * (strain - prestrain), -fy, fy) - concrete(strain))
        P = strips.sum(axis=1) + bars.sum(axis=1)
        too_bent = (strips @ x + bars @ at > P * (e + curvature[:, 0] * (length / np.pi) ** 2))[:, None]
        low, high = np.where(too_bent, low, curvature), np.where(too_bent, curvature, high)
    return P.max() / 1e3


@pytest.mark.parametrize("depths", ["200 450 750 1000", "600 800 1000 1000"])
@pytest.mark.parametrize(("e", "length"), [(205, 1000), (205, 9000), (600, 15_000), (3000, 6000)])
def test_a_prestressed_column_against_strips(depths, e, length):
    section = pmn.section(**PC1 | {"tendon_depths": depths})
    assert failure_load(section, e, 0, length) == pytest.approx(load_by_strips(section, e, length), rel=0.003)


@pytest.mark.parametrize("e", [0, 3, 150])
def test_a_mirrored_column_carries_the_same_load(e):
    one, other = (PC1 | {"tendon_depths": depths} for depths in ("600 800 1000 1000", "600 400 200 200"))
    assert failure_load([one], e, 0, 12_000) == pytest.approx(failure_load([other], -e, 0, 12_000), rel=1e-5)


@pytest.mark.parametrize("trials", [0, 30])
def test_a_lost_path_is_an_error_and_no_load(cli, tmp_path, monkeypatch, trials):
    monkeypatch.setattr(slender, "_MOST_TRIALS", trials)
    result = cli("eccentric", write_csv(tmp_path / "c.csv", [PC1]), "--ex", 205, "--length", 9000)
    assert (result.exit_code, result.stdout) == (3, "")
    assert "lost its path" in result.stderr
