"""The table of the N-Mx-My surface."""

import numpy as np
import openpyxl
import pytest
from random_sections import KINDS, random_row
from surface_sweep import measured

import pushover_mn as pmn
from conftest import table_of
from frames import PC1, RC1, write_csv

PC = PC1 | {"bars": "8-D25", "dt": 70, "tendon_offsets": "200 600"}
ECCENTRIC = PC | {"name": "E", "kind": "PCaPC", "tendon_depths": "400 600 800 1000", "tendon_offsets": "300 600"}


@pytest.mark.slow
@pytest.mark.parametrize("row", [*(random_row(kind, 1) for kind in KINDS), random_row("PC", 2, symmetric=False)])
def test_no_point_or_midpoint_is_outside_the_surface_and_the_loss_is_as_stated(row):
    found = measured(row, angles=9, points=15)
    assert 0.99 < found["ratio"] <= 1.001
    assert found["loss_pct"] <= found["stated_pct"] < 6


@pytest.mark.slow
def test_a_coarse_table_is_inside_the_surface_too():
    found = measured(PC, angles=2, points=4)
    assert found["ratio"] <= 1.001 and found["loss_pct"] <= found["stated_pct"]


@pytest.mark.slow
def test_a_narrow_working_range_loses_little():
    row = {"name": "C", "kind": "RC", "b": 600, "D": 600, "Fc": 30, "bars": "12-D25", "dt": 60}
    assert pmn.surface([row | {"N_from": 0, "N_to": 3000}], angles=9, points=15)["loss_pct"][0] < 3


def test_the_meridians_share_their_axial_forces_and_meet_the_plane_curves():
    table = pmn.surface([PC])
    assert list(table.columns[:6]) == ["column", "angle", "point", "N_kN", "Mx_kNm", "My_kNm"]
    assert table["angle"].unique().tolist() == [0, 22.5, 45, 67.5, 90]
    N = table.pivot(index="angle", columns="point", values="N_kN").to_numpy()
    assert N.shape == (5, 11) and (N[0] == N).all() and (np.diff(N[0]) > 0).all()
    assert N[0, [0, -1]] == pytest.approx([-7564.2, 49199.5], abs=0.1)  # the reference values of PC-1
    inner = table[table["point"].between(2, 10)]
    assert np.degrees(np.arctan2(inner["My_kNm"], inner["Mx_kNm"])).to_numpy() == pytest.approx(inner["angle"])
    assert not table.drop(inner.index)[["Mx_kNm", "My_kNm"]].any(axis=None)
    for axis, angle, moment in (("X", 0, "Mx_kNm"), ("Y", 90, "My_kNm")):
        on_axis = inner[(inner["angle"] == angle) & (inner["N_kN"] < 30000)]
        exact = pmn.capacity([PC], on_axis["N_kN"], axis=axis)["Mu_pos_kNm"]
        assert on_axis[moment].to_numpy() == pytest.approx(exact, rel=0.005)
    assert any(f"up to about {np.ceil(10 * table['loss_pct'][0]) / 10} %" in line for line in table.attrs["notes"])


@pytest.mark.slow
def test_an_unsymmetric_table_goes_round_and_ends_where_no_moment_is_left():
    table = pmn.surface([ECCENTRIC], angles=3)
    assert table["angle"].unique().tolist() == [0, 45, 90, 135, 180, 225, 270, 315]
    first = table["N_kN"].min()
    forces = [{"column": "E", "N_kN": N, "Mx_kNm": 0, "My_kNm": 0} for N in (first, 1.02 * first)]
    assert pmn.check([ECCENTRIC], forces, shear="none")["status"].tolist() == ["ok", "bending"]
    mirrored = pmn.surface([ECCENTRIC | {"tendon_offsets": "200 500"}], angles=3)
    images = mirrored.assign(angle=-mirrored["angle"] % 360, My_kNm=-mirrored["My_kNm"]).sort_values(["angle", "point"])
    assert images.iloc[:, 1:].to_numpy(float) == pytest.approx(table.iloc[:, 1:].to_numpy(float), abs=1e-3)


@pytest.mark.slow
def test_the_csi_layout_has_tension_positive_and_the_major_moment_at_90():
    long, csi = (pmn.surface([PC, ECCENTRIC], angles=3, layout=layout) for layout in ("long", "csi"))
    assert list(csi.columns) == ["column", "point", "P", *(f"M_{45 * k}" for k in range(8)), "loss_pct"]
    assert csi[csi["column"] != "E"]["M_135"].isna().all()
    for name, rows in csi.groupby("column"):
        assert (np.diff(rows["P"]) > 0).all() and rows["point"].tolist() == list(range(1, 12))
        for angle, meridian in long[long["column"] == name][::-1].groupby("angle"):
            theirs = (90 - angle) % 360
            M2, M3 = (rows[f"M_{theirs:g}"].to_numpy() * turn(np.radians(theirs)) for turn in (np.cos, np.sin))
            assert pytest.approx(meridian.iloc[:, 3:6].to_numpy(), abs=1e-6) == np.array([-rows["P"], M3, M2]).T
    assert any("not tried in the program" in line for line in csi.attrs["notes"])


def test_the_command_writes_the_table_and_a_sheet_to_type_from(cli, tmp_path):
    schedule = write_csv(tmp_path / "c.csv", [PC])
    table = table_of(cli("surface", schedule, "--layout", "csi", "--points", 7))
    cli("surface", schedule, "--layout", "csi", "--points", 7, "--lang", "ja", "-o", tmp_path / "s.xlsx")
    rows = list(openpyxl.load_workbook(tmp_path / "s.xlsx").active.values)
    assert rows[-8][:4] == ("柱符号", "点", "軸力\nP (kN)", "曲げ耐力\nM_0 (kN·m)") and "引張を正" in rows[-9][0]
    assert np.array([row[2:] for row in rows[-7:]]) == pytest.approx(table.iloc[:, 2:].to_numpy(), abs=0.051)


@pytest.mark.parametrize(
    ("row", "options", "words"),
    [
        (RC1, {}, "Y axis is not defined"),
        (PC, {"angles": 1}, "angles is 1. Give a whole number from 2"),
        (PC, {"points": 7.5}, "points is 7.5. Give a whole number from 3"),
        (PC, {"layout": "midas"}, "Use long or csi"),
    ],
)
def test_what_has_no_table_is_refused(row, options, words):
    with pytest.raises(pmn.InputError, match=words):
        pmn.surface([row], **options)
