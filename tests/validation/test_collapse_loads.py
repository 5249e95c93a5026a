"""Pushovers against limit analysis."""

import numpy as np
import pytest

from designs import random_building
from frames import PC1, RC1, beam, random_frame, regular
from limit_analysis import collapse_load
from pushover_mn.model.structure.structure import X
from random_buildings import native_history

pytestmark = pytest.mark.slow


@pytest.fixture(params=["opensees", "native"])
def engine(request):
    return request.param


def checked(result):
    """The push's history and its base shear over the collapse load, once it has reached its drift within strength."""
    history = result._outcome.verdicts[0].history
    assert history.stop_reason == "max_drift"
    assert np.abs(history.drifts[-1]).max() == pytest.approx(history.structure.analysis.max_drift)
    forces = history.forces
    for k, member in enumerate(history.structure.members):
        for side, end in enumerate(member.ends):
            N, M, Q = forces.N[:, k], forces.M[:, k, X, side], forces.Q[:, k, X, side]
            assert (
                max((M - end.hinge.positive.at(N)).max(), (-M - end.hinge.negative.at(N)).max())
                < 0.003 * end.hinge.peak
            )
            assert not end.cap or (np.abs(Q) - end.cap.curve.at(N)).max() < 0.003 * end.cap.curve.value.max()
    ratio = history.load.max() / collapse_load(history.structure, history.direction)
    assert ratio <= 1.005
    return history, ratio


@pytest.mark.parametrize("storeys", [1, 2, 5, 12, 30])
@pytest.mark.parametrize(("rigid_zones", "cracking"), [(False, False), (False, True), (True, False), (True, True)])
def test_random_frames_reach_their_drift_within_their_strengths(push, storeys, rigid_zones, cracking):
    seed = 10 * storeys + 2 * rigid_zones + cracking
    engine = "opensees" if storeys <= 5 or (rigid_zones and cracking) else "native"  # OpenSees is slow on tall frames
    checked(push(*random_frame(seed, storeys, rigid_zones=rigid_zones, cracking=cracking, engine=engine)))


@pytest.mark.parametrize("seed", range(14))
def test_random_frames_reach_their_collapse_load(push, seed):
    engine = "native" if seed % 2 else "opensees"
    assert checked(push(*random_frame(seed, max_drift=0.15, engine=engine)))[1] >= 0.98


@pytest.mark.parametrize("seed", [1, 2, 3, 8, 9, 11])
def test_random_buildings_that_twist_reach_their_collapse_load(tmp_path, seed):
    """N shifts between columns slowly, so the plateau needs a far longer push than a design does."""
    design = random_building(seed, most_storeys=3, most_bays=2).analysed(max_drift=0.2)
    history = native_history(design.write(tmp_path))
    assert history.complete
    assert abs(history.twist[-1, -1]) > 1e-4
    assert 0.99 <= history.load.max() / collapse_load(history.structure, history.direction) <= 1.005


@pytest.mark.parametrize("seed", range(20, 26))
def test_random_frames_pass_their_peak_under_p_delta(push, seed):
    assert push(*random_frame(seed, p_delta=True, max_drift=0.03)).summary["complete"]


def test_an_outer_column_reaches_n_min(push, engine):
    keys = regular(12, 1, weight=200, span=4000, max_drift=0.06, shear="none")
    result = push([RC1], [beam(top=2500, bottom=2500)], keys, engine=engine)
    assert checked(result)[1] >= 0.98
    assert result.forces["N_kN"].min() == pytest.approx(-8 * 506.7 * 0.345, rel=0.003)
    assert "F:C1-1" in set(result.events.query("event == 'axial'")["member"])


def test_an_asymmetric_column_is_stronger_one_way(push, engine):
    column = PC1 | {"tendon_depths": "600 800 1000 1000", "tendons": "8C-SBPR1080/1230-φ32"}
    peaks = []
    for direction in ("+X", "-X"):
        keys = regular(1, 0, "PC-1", weight=4800, height=4000, directions=[direction], points=100)
        result = push([column], [beam()], keys, engine=engine)
        assert checked(result)[1] >= 0.98
        peaks.append(result.summary["cases"][0]["peak_base_shear_kN"])
    assert peaks == pytest.approx([7877.9 / 4, 4501.2 / 4], rel=0.002)  # the reference Mu at 4800 kN, over the height


def test_a_short_column_fails_in_shear(push, engine):
    short = RC1 | {"Fc": 24, "bar_grade": "SD390", "bars": "6-D29:70; 6-D29:630", "hoops": "2-D10@150", "h0": 1400}
    keys = regular(1, 1, weight=11800, height=1800, max_drift=0.04, shear="wakabayashi-minami")
    result = push([short], [beam(top=9000, bottom=9000)], keys, engine=engine)
    assert checked(result)[1] >= 0.98
    case = result.summary["cases"][0]
    assert (case["qu_reason"], case["first_failure"]["event"], case["mechanism"]) == ("shear", "shear", "storey")
    assert case["peak_base_shear_kN"] == pytest.approx(2 * 1498.8, rel=0.003)  # the reference cap's plateau


@pytest.mark.parametrize(
    "column",
    [
        {"kind": "CFT", "steel": "□-400x400x16"},
        {"kind": "CFT", "steel": "○-406.4x12.7"},
        RC1 | {"kind": "SRC", "steel": "H-400x200x8x13"},
        RC1 | {"shape": "circle", "b": "", "bars": "12-D25", "dt": 70},
    ],
    ids=["box", "pipe", "SRC", "round"],
)
def test_every_kind_of_column_reaches_its_collapse_load(push, column, engine):
    keys = regular(2, 2, "C", max_drift=0.08)
    result = push([column | {"name": "C", "Fc": 36}], [beam(top=3000, bottom=3000)], keys, engine=engine)
    assert checked(result)[1] >= 0.98
    assert result.summary["cases"][0]["mechanism"] == "storey"
