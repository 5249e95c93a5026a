"""The polytopes against the surface that ``check`` solves for point by point, and against the ellipse of two caps."""

from dataclasses import replace

import numpy as np
import pytest

import pushover_mn as pmn
from frames import PC1, RC1
from pushover_mn.strength.column import Strength
from pushover_mn.strength.curves.curve import Curve
from pushover_mn.strength.flexure.biaxial import Surface
from pushover_mn.strength.shear.caps import Cap
from pushover_mn.strength.surfaces.polytope import (
    Facets,
    exact_strength,
    hinge_polytope,
    polygon_facets,
    shear_facets,
    working_range,
)

PC = PC1 | {"bars": "16-D25", "dt": 70, "tendon_offsets": "200 600", "h0": 3600}
SQUARE = RC1 | {"bars": "12-D25", "dt": 70, "h0": 2800}
ECCENTRIC = PC | {"kind": "PCaPC", "tendon_depths": "600 800 1000 1000", "tendon_offsets": "400 650"}
SYMMETRIC = {
    "PC": PC,
    "PCaPC": PC | {"kind": "PCaPC"},
    "RC": SQUARE,
    "heavy": SQUARE | {"bars": "20-D38", "Fc": 21, "bar_grade": "SD490"},
    "wall-like": SQUARE | {"b": 300, "D": 2000, "bars_per_face": "6x2"},
    "round": SQUARE | {"shape": "circle", "b": None},
    "SRC": SQUARE | {"kind": "SRC", "steel": "H-400x200x8x13"},
    "box": {"name": "C", "kind": "CFT", "Fc": 36, "steel": "□-500x300x16", "h0": 900},
    "pipe": {"name": "C", "kind": "CFT", "Fc": 36, "steel": "○-406.4x12.7", "h0": 2000},
}


def reach(facets, N, angle):
    rate = np.outer(np.cos(angle), facets.normals[:, 1]) + np.outer(np.sin(angle), facets.normals[:, 2])
    room = facets.limits - np.outer(N, facets.normals[:, 0])
    return np.where(rate > 1e-9, room / np.maximum(rate, 1e-9), np.inf).min(axis=1)


def samples(low, high, count=600):
    """Axial forces and directions, of which the first 100 lie along an axis."""
    random = np.random.default_rng(1)
    angle = np.append(random.integers(0, 4, 100) * np.pi / 2, random.uniform(0, 2 * np.pi, count - 100))
    return random.uniform(low, high, count), angle


def joined(parts):
    return Facets(np.concatenate([p.normals for p in parts]), np.concatenate([p.limits for p in parts]), parts[0].scale)


def rows_of(facets, matrix=None):
    normals = facets.normals if matrix is None else facets.normals @ np.array(matrix)
    return sorted(map(tuple, np.round(np.column_stack([normals, facets.limits / facets.scale]), 6)))


@pytest.mark.parametrize("name", SYMMETRIC)
def test_a_hinge_loses_at_most_two_per_cent_and_one_on_its_axes(name):
    section = pmn.section(**SYMMETRIC[name])
    N, angle = samples(*working_range(section))
    exact = Surface(section).reach(N, angle, (0 * N, 0 * N))
    loss = 1 - reach(hinge_polytope(section), N, angle) / exact
    assert 0 <= loss.min() <= loss.max() <= 0.02
    assert loss[:100].max() <= 0.01
    assert exact_strength(section).reach(N, angle) == pytest.approx(exact, rel=0.003)


@pytest.mark.parametrize("row", [*SYMMETRIC.values(), ECCENTRIC])
def test_a_hinge_is_inside_the_surface_and_closes_at_its_ends(row):
    section = pmn.section(**row)
    facets, surface = hinge_polytope(section), Surface(section)
    N, angle = samples(surface.N_min, surface.N_max, 3000)
    on_surface = np.column_stack([N, *surface.moments(N, angle)])
    assert (on_surface @ facets.normals.T - facets.limits).max(axis=1).min() >= -1e-5 * facets.scale
    for tip in (surface.N_min, surface.N_max):
        point = np.array([tip, *surface.moments(np.array(tip), np.array(0.0))])
        assert (facets.normals @ point - facets.limits).max() == pytest.approx(0, abs=1e-5 * facets.scale)
    assert np.hypot(*facets.normals[:, 1:].T) == pytest.approx(1)
    assert len(facets) < 420


def test_an_eccentric_section_mirrored_or_turned_gets_the_same_hinge():
    section = pmn.section(**ECCENTRIC)
    mirrored = pmn.section(**ECCENTRIC | {"tendon_depths": "600 400 200 200"})
    facets = hinge_polytope(section)
    assert rows_of(hinge_polytope(mirrored)) == rows_of(facets, np.diag([1, -1, 1]))
    assert rows_of(hinge_polytope(section.about("Y"))) == rows_of(facets, [[1, 0, 0], [0, 0, 1], [0, 1, 0]])
    for image in (section, mirrored, section.about("Y"), mirrored.about("Y")):
        N, angle = samples(0, working_range(image)[1], 300)
        exact = Surface(image).reach(N, angle, (0 * N, 0 * N))
        assert exact_strength(image).reach(N, angle) == pytest.approx(exact, rel=0.003)
        assert reach(hinge_polytope(image), N, angle) / exact == pytest.approx(0.99, abs=0.01)


def test_a_square_has_a_hinge_with_the_symmetries_of_a_square():
    facets = hinge_polytope(pmn.section(**SQUARE))
    assert rows_of(facets) == rows_of(facets, np.diag([1, -1, 1])) == rows_of(facets, np.eye(3)[[0, 2, 1]])


def test_a_narrow_working_range_needs_fewer_facets_and_a_wrong_one_is_refused():
    section = pmn.section(**SQUARE | {"N_from": 0, "N_to": 2000})
    assert working_range(section) == (0, 2e6)
    assert len(hinge_polytope(section)) < len(hinge_polytope(pmn.section(**SQUARE)))
    with pytest.raises(pmn.InputError, match="N_from to N_to"):
        hinge_polytope(replace(section, N_from=1e9, N_to=2e9))


def test_there_is_no_strength_beyond_the_ends():
    surface = exact_strength(pmn.section(**PC))
    assert surface.reach([surface.N[0] - 1, surface.N[0], surface.N[-1], surface.N[-1] + 1], 0.3) == pytest.approx(0)


def test_a_polygon_has_a_facet_for_each_edge():
    hinge = Strength(pmn.section(**ECCENTRIC), points=12).hinge
    N = np.linspace(0, 0.8 * hinge.N_max, 50)
    facets = polygon_facets(hinge)
    assert len(facets) == 12
    assert reach(facets, N, 0 * N) == pytest.approx(hinge.positive(N))
    assert reach(facets, N, 0 * N + np.pi) == pytest.approx(hinge.negative(N))


@pytest.mark.parametrize(
    ("name", "shear"),
    [(name, "wakabayashi-minami") for name in ("PC", "RC", "SRC", "box")] + [("PC", "aij-pc"), ("RC", "arakawa-min")],
)
def test_two_caps_act_as_an_ellipse(name, shear):
    section = pmn.section(**SYMMETRIC[name])
    x, y = (Strength(section.about(axis), shear=shear).cap for axis in "XY")
    N, angle = samples(*working_range(section))
    ellipse = 1 / np.hypot(np.cos(angle) / x.curve(N), np.sin(angle) / y.curve(N))
    both, alone = joined(shear_facets(x, y)), joined(shear_facets(x))
    assert reach(both, N, angle) / ellipse == pytest.approx(0.99, abs=0.01)
    assert reach(both, N, angle)[:100] == pytest.approx(ellipse[:100], abs=0.002 * both.scale)
    assert reach(alone, N, 0 * N) == pytest.approx(x.curve(N), abs=0.002 * alone.scale)


def test_a_looser_ellipse_has_fewer_rows():
    x, y = (Strength(pmn.section(**PC).about(axis), shear="wakabayashi-minami").cap for axis in "XY")
    N, angle = samples(0, 3e7)
    ellipse = 1 / np.hypot(np.cos(angle) / x.curve(N), np.sin(angle) / y.curve(N))
    loose = joined(shear_facets(x, y, loss=0.04))
    assert reach(loose, N, angle) / ellipse == pytest.approx(0.98, abs=0.02)
    assert len(loose) < len(joined(shear_facets(x, y))) / 2


def test_a_cap_that_is_zero_in_tension_keeps_its_strength_elsewhere():
    x = Cap(Curve(np.array([-30.0, -20, 40, 100]), np.array([0.0, 0, 6, 6])))
    y = Cap(Curve(np.array([-30.0, 40, 100]), np.array([1.0, 5, 5])))
    N = np.array([0.0, 40, 70])
    for facets in (shear_facets(x)[0], shear_facets(x, y)[0]):
        assert reach(facets, N, 0 * N) == pytest.approx([2, 6, 6], abs=0.012)
        assert (facets.normals @ [-21, 0, 0] > facets.limits).any()
    assert reach(shear_facets(x, y)[0], N, 0 * N + np.pi / 2) == pytest.approx(y.curve(N), abs=0.012)


def test_rows_are_a_shear_failure_where_the_cap_of_their_direction_is_brittle():
    N = np.linspace(-100, 100, 41)
    dome = Curve(N, 10 - (N / 35) ** 2)
    brittle, bending = shear_facets(Cap(dome, brittle=(-30, 30)), Cap(dome, brittle=(np.inf, -np.inf)))
    N, angle = np.array([0.0, 25, 80, 0]), np.array([0, np.pi, 0, np.pi / 2])
    assert (reach(brittle, N, angle) < reach(bending, N, angle)).tolist() == [True, True, False, False]
