"""The native push: hand calculations, the states that it lands on, and how it stops."""

from dataclasses import replace

import numpy as np
import pytest

import pushover_mn as pmn
from designs import Design, column_row, random_building
from frames import RC1, beam, random_frame, regular, write_project
from limit_analysis import Statics
from pushover_mn.model.limits.limits import LimitKind, Limits
from pushover_mn.solver.equations import Equations
from pushover_mn.solver.history import at
from pushover_mn.solver.native.newton import Newton
from pushover_mn.solver.native.push import push
from pushover_mn.solver.native.return_map import NoEquilibrium
from random_buildings import native_history

HEIGHT, WEIGHT = 4000, 3e6


@pytest.fixture
def post(tmp_path):
    """One column as a cantilever."""

    def pushed(weight=WEIGHT, **analysis):
        keys = regular(1, 0, weight=weight / 1e3, height=HEIGHT, cracking=False, shear="none", **analysis)
        return native_history(write_project(tmp_path, [RC1], [beam()], keys))

    return pushed


def strength_and_stiffness(history):
    (part,) = history.structure.members[0].planes[0].parts
    return float(part.end.hinge.positive.at(WEIGHT)), 3 * part.EI / HEIGHT**3


@pytest.mark.parametrize("steps", [5, 40])
def test_a_post_rises_to_its_hinge_and_then_falls_under_p_delta(post, steps):
    history = post(p_delta=True, steps=steps)
    Mu, K = strength_and_stiffness(history)
    sway = history.sway[:, 0]
    assert history.load == pytest.approx(np.minimum(K * sway, Mu / HEIGHT) - WEIGHT * sway / HEIGHT, rel=1e-6)
    assert history.load.max() == pytest.approx(Mu / HEIGHT * (1 - WEIGHT / (K * HEIGHT)), rel=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_a_random_building_reaches_its_drift_within_its_strengths(tmp_path, seed):
    design = random_building(seed, most_storeys=6, most_bays=2).analysed(p_delta=seed % 2 == 1, qu_drift=0.0077)
    history = native_history((design.with_walls(seed) if seed >= 2 else design).write(tmp_path))
    largest = np.abs(history.drifts).max(axis=1)
    assert history.complete
    assert largest[-1] == pytest.approx(0.02, rel=1e-12)
    assert np.abs(largest - 0.0077).min() < 1e-14
    assert history.largest_excess() < 1e-6
    assert 40 <= len(history.states) <= 70


@pytest.mark.parametrize("seed", [4, 7])
def test_every_state_is_in_equilibrium(tmp_path, seed):
    history = native_history(random_building(seed, most_storeys=3, most_bays=2).write(tmp_path))
    A, b = Statics(history.structure).equations(history.direction)
    for state in history.states:
        unknowns = np.append(state.basic[:, :5] / [1e3, 1e6, 1e6, 1e6, 1e6], state.load / 1e3)
        assert A @ unknowns == pytest.approx(b, abs=1e-5 * history.load.max() / 1e3)


@pytest.mark.slow
def test_the_first_shear_failure_does_not_depend_on_the_step(tmp_path):
    design = random_building(1, most_storeys=3, most_bays=2)
    brittle = {"kind": "RC", "b": 600, "Fc": 24, "bars": "20-D32", "dt": 70, "hoops": "2-D10@200"}
    design = replace(design, columns=[brittle | {"name": f"C{k}", "D": 600 + 100 * k} for k in range(3)])
    loads = []
    for steps in (5, 40, 150):
        history = native_history(design.analysed(steps=steps, max_drift=0.011).write(tmp_path))
        failure = next(event for event in history.events if event.name == "shear")
        loads.append(at(history.load, failure.position))
        assert history.load[failure.step] == pytest.approx(history.load[failure.step - 1], rel=0.002)
    assert loads[-1] < 0.99 * history.load.max()
    assert loads == pytest.approx([loads[-1]] * 3, rel=0.003)


def test_too_much_gravity_stops_after_the_share_that_is_carried(post):
    whole = post()
    N_max = whole.structure.members[0].ends[0].hinge.N_max
    overloaded = replace(whole.structure, joint_loads=whole.structure.joint_loads * N_max / 0.7 / WEIGHT)
    state, stop = push(Equations(overloaded), whole.limits, "+X")
    assert stop.reason == "gravity"
    assert 0.7 - 1 / 32 <= state.gravity <= 0.7
    assert overloaded.forces(state.basic).N[0] == pytest.approx(state.gravity * N_max / 0.7)


def test_a_building_that_buckles_across_the_push_is_not_pushed(tmp_path):
    """Nothing disturbs it along Y, so the push along X alone would find it standing."""
    column = {
        "name": "C",
        "kind": "RC",
        "b": 300,
        "D": 1200,
        "Fc": 60,
        "bars": "12-D25",
        "bars_per_face": "6x2",
        "dt": 60,
    }
    layout = [column_row(1, "C", at) for at in (0j, 8000j, 8000 + 0j, 8000 + 8000j)]
    design = Design(
        [column | {"hoops": "D13@100"}], [beam()], layout, [9000], [20000], [4000 + 4000j], 0, {"p_delta": True}
    )
    history = native_history(design.write(tmp_path))
    EI = history.structure.members[0].planes[1].parts[0].EI
    assert history.stop_reason == "gravity"
    assert f"{4 * 3 * EI / 9000**2 / 2e7:.0%}" in history.detail


def test_a_beam_that_cannot_carry_its_own_load_stops_the_push(tmp_path):
    design = random_building(2, most_storeys=1, most_bays=1)
    layout = [row | {"load": 900} if row["member"] == "beam" else row for row in design.layout]
    assert native_history(replace(design, layout=layout).write(tmp_path)).stop_reason == "gravity"


def test_the_states_before_a_failure_to_converge_are_kept(post, monkeypatch):
    whole, advance = post(), Newton.advance

    def failing(self, guess):
        if self.displacements[-1] > 0.012 * HEIGHT:
            raise NoEquilibrium
        return advance(self, guess)

    monkeypatch.setattr(Newton, "advance", failing)
    history = post()
    assert history.stop_reason == "no_convergence"
    assert history.drifts[-1, 0] > 0.012
    assert history.load == pytest.approx(whole.load[: len(history.states)])


def test_limits_can_be_revised_between_steps(post):
    whole = post()
    groups = (
        replace(each, value=each.value - 2e8) if each.kind == LimitKind.YIELD else each for each in whole.limits.groups
    )
    weaker = Limits(tuple(groups))
    equations = Equations(whole.structure)
    *states, _ = push(equations, whole.limits, "+X", lambda now: weaker if now.floors[0, 0] > 0.015 * HEIGHT else None)
    loads, (Mu, _) = [state.load for state in states], strength_and_stiffness(whole)
    assert (max(loads), loads[-1]) == pytest.approx((Mu / HEIGHT, (Mu - 2e8) / HEIGHT))


@pytest.mark.parametrize(
    ("seed", "storeys", "Qu", "peak"),
    [(0, 1, 5249.5, 5373.3), (1, 2, 1166.4, 1166.4), (4, 8, 4385.4, 4927.1), (7, 3, 1446.3, 1535.8)],
)
def test_plane_frames_give_what_the_first_release_gave_in_opensees(tmp_path, seed, storeys, Qu, peak):
    frame = random_frame(seed, storeys, shear="wakabayashi-minami", p_delta=seed % 2 == 1, engine="native")
    (case,) = pmn.run(write_project(tmp_path, *frame)).summary["cases"]
    assert (case["storeys"][0]["Qu_kN"], case["peak_base_shear_kN"]) == pytest.approx((Qu, peak), rel=0.002)


def test_a_snap_back_is_followed_to_the_drift(tmp_path):
    """The heavy first storey sheds load so fast that the slender one above springs back further than it drifts."""
    slender = RC1 | {"name": "S", "b": 1500, "D": 500, "bars": "14-D38:70; 14-D38:430"}
    frame = {"columns": [["RC-1"] * 2, ["S"] * 2]}
    keys = regular(2, 1, frame=frame, pattern=[0.01, 1], p_delta=True, shear="none", max_drift=0.04)
    keys |= {"heights": [4800, 12000], "weights": [24000, 100]}
    history = native_history(write_project(tmp_path, [RC1, slender], [beam(top=20000, bottom=20000)], keys))
    assert history.complete
    assert history.largest_excess() < 1e-6
    assert history.sway[-1, 1] < history.sway[-2, 1]
    assert np.abs(np.diff(history.drifts, axis=0)).max() <= 2 * 0.04 / 40
    shear = history.forces.Q[:, :2, 0, 0].sum(axis=1)
    assert history.load == pytest.approx(shear - 24100e3 * history.drifts[:, 0], abs=1.0)
