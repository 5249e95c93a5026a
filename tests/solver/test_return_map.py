"""The return map against SciPy's non-negative least squares, and against hand calculations."""

import numpy as np
import pytest
from scipy.optimize import nnls

from pushover_mn.solver.native.return_map import NoEquilibrium, ReturnMap
from pushover_mn.solver.native.rows import LimitRows, Rows

MEMBERS = 12


def nearest_point(trial, normals, limits):
    """The least distance problem, as Lawson and Hanson reduce it."""
    matrix = np.vstack([-normals.T, normals @ trial - limits])
    goal = np.eye(len(matrix))[-1]
    residual = matrix @ nnls(matrix, goal)[0] - goal
    return trial - residual[:-1] / residual[-1]


def random_members(rng, forces):
    """Two tables with repeated and nearly parallel rows. The second covers some members only, and has gaps."""
    root = np.tril(rng.normal(scale=0.3, size=(MEMBERS, forces, forces)), -1) + np.eye(forces)
    a = rng.normal(size=(40, forces))
    a = np.vstack([a, a[:5], a[:5] + 1e-3 * rng.normal(size=(5, forces))])
    some = rng.permutation(MEMBERS)[:7]
    value = np.where(rng.random((7, 9)) < 0.3, np.inf, rng.uniform(0.5, 2, (7, 9)))
    shared = LimitRows(np.arange(MEMBERS), a, np.ones((MEMBERS, len(a))), None)
    return root, [shared, LimitRows(some, rng.normal(size=(9, forces)), value, None)]


def rows_of(member, tables):
    own = [(table.a, table.value[table.members == member][0]) for table in tables if member in table.members]
    a, value = (np.concatenate(parts) for parts in zip(*own))
    return a[np.isfinite(value)], value[np.isfinite(value)]


@pytest.mark.parametrize("forces", [2, 3, 5])
def test_forces_are_the_nearest_point_within_the_limits_along_any_path(forces):
    rng = np.random.default_rng(forces)
    root, tables = random_members(rng, forces)
    state, committed = ReturnMap(Rows(root, tables)), np.zeros((MEMBERS, forces))
    for _ in range(25):
        change = rng.normal(size=committed.shape) * rng.choice([0.01, 0.3, 5.0])
        z = state.deform(change)
        for member in range(MEMBERS):
            a, value = rows_of(member, tables)
            expected = nearest_point(committed[member] + change[member], a @ root[member], value)
            assert z[member] == pytest.approx(expected, abs=1e-6)
        if rng.random() < 0.5:
            state.commit()
            committed = z.copy()


def test_the_tangent_is_the_slope_of_the_forces():
    rng = np.random.default_rng(0)
    state = ReturnMap(Rows(*random_members(rng, 5)))
    change, nudge = rng.normal(size=(MEMBERS, 5)), rng.normal(size=(MEMBERS, 5))
    z = state.deform(change).copy()
    expected = np.einsum("mij,mj->mi", state.tangent(np.arange(MEMBERS), 0.0), nudge)
    assert (state.deform(change + 1e-6 * nudge) - z) / 1e-6 == pytest.approx(expected, abs=1e-4)


def spring(crack, strength):
    """A stiffness of 4 that cracks into series with another 4, and then yields."""
    both = np.array([[1.0], [-1.0]])
    return [
        LimitRows(np.array([0]), both, np.full((1, 2), crack), np.full((1, 2), 4.0)),
        LimitRows(np.array([0]), both, np.full((1, 2), strength), None),
    ]


def stretched(state, by):
    force = 2 * state.deform(np.array([[2 * by]]))[0, 0]
    state.commit()
    return force


def test_a_cracked_spring_hardens_unloads_and_yields():
    state = ReturnMap(Rows(np.array([[[2.0]]]), spring(crack=4.0, strength=10.0)))
    assert [stretched(state, by) for by in (0.5, 1.5, -1, 1, 1, 5)] == pytest.approx([2, 6, 2, 6, 8, 10])


def test_revised_limits_hold_from_the_next_step_and_keep_what_was_hardened():
    state = ReturnMap(Rows(np.array([[[2.0]]]), spring(crack=4.0, strength=10.0)))
    assert stretched(state, 9) == pytest.approx(10)
    state.revise(1, spring(crack=4.0, strength=7.0)[1])
    assert stretched(state, 0) == pytest.approx(7)
    for k, table in enumerate(spring(crack=4.0, strength=20.0)):
        state.revise(k, table)
    assert [stretched(state, by) for by in (0.75, 1)] == pytest.approx([10, 12])


def test_limits_that_contradict_each_other_have_no_solution():
    state = ReturnMap(Rows(np.array([[[2.0]]]), spring(crack=4.0, strength=-1.0)))
    with pytest.raises(NoEquilibrium):
        stretched(state, 1)
