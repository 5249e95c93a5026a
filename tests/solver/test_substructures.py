"""Condensation by substructures against a dense solution."""

import numpy as np
import pytest

from pushover_mn.solver.native.substructures import Substructures

KEPT = 7


def random_members(rng, joints):
    """Members between near joints of three freedoms each. Some freedoms are held, and some are named twice."""
    points = rng.random((joints, 3))
    start = np.repeat(np.arange(joints), 3)
    end = np.linalg.norm(points[:, None] - points, axis=2).argsort(axis=1)[:, 1:4].ravel()
    kept = 3 * joints + rng.integers(KEPT - 1, size=(len(start), 2))
    dofs = np.hstack([3 * start[:, None] + [0, 1, 2], 3 * end[:, None] + [0, 1, 2], kept])
    dofs[(rng.random(dofs.shape) < 0.1) | (dofs == 4)] = -1
    return dofs, (points[start] + points[end]) / 2


def dense(dofs, matrices, springs):
    K = np.diag(np.append(springs, 0.0))
    np.add.at(K, (dofs[:, :, None], dofs[:, None, :]), matrices)
    return K[:-1, :-1]


@pytest.mark.parametrize("joints", [5, 60, 250])
def test_it_solves_as_a_dense_matrix_does_also_after_some_members_change(joints):
    rng = np.random.default_rng(joints)
    dofs, centres = random_members(rng, joints)
    roots = rng.normal(size=(len(dofs), 8, 8))
    matrices, springs = roots @ roots.transpose(0, 2, 1), rng.uniform(0.1, 1, 3 * joints + KEPT)
    parts, changed = Substructures(dofs, centres, len(springs), KEPT), np.ones(len(dofs), dtype=bool)
    for _ in range(3):
        loads = rng.normal(size=len(springs))
        condensed = parts.condense(matrices, changed, springs)
        reduced = parts.reduce(loads)
        found = parts.expand(reduced, np.linalg.solve(condensed, reduced[-KEPT:]))
        assert found == pytest.approx(np.linalg.solve(dense(dofs, matrices, springs), loads), abs=1e-10)
        changed = np.arange(len(dofs)) == rng.integers(len(dofs))
        matrices[changed] *= 3
