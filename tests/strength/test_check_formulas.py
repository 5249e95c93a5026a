"""Joints, bond, slabs and allowable stresses against values computed separately from the published equations."""

import math

import pytest

import pushover_mn as pmn
from pushover_mn.sections.details import Slab, SlabLayer
from pushover_mn.strength import bond, joints, slabs
from pushover_mn.strength.allowable import members as allowable
from pushover_mn.strength.allowable.members import Term
from pushover_mn.strength.flexure.branch import branch


def near(expected, rel=5e-5):
    return pytest.approx(expected, rel=rel)


def rectangle(**fields):
    return pmn.section(
        **{"name": "G", "kind": "RC", "b": 400, "D": 700, "Fc": 24, "bars": "4-D25:60; 4-D25:640"} | fields
    )


def test_joint_strength():
    bj = joints.joint_width(400, 700, 700)
    cross = joints.shape_factor(beams_on_both_sides=True, columns_above_and_below=True)
    knee = joints.shape_factor(beams_on_both_sides=False, columns_above_and_below=False)
    assert joints.JointPanel(cross, 1.0, 30, bj, 700).Vju / 1e3 == near(3330.7)
    assert joints.JointPanel(knee, 0.85, 30, bj, 525).Vju / 1e3 == near(849.33)


def test_a_chord_holds_the_bars_and_tendons_of_its_half():
    tendons = {"kind": "PC", "Fc": 40, "tendons": "3C-SBPR930/1080-φ32", "tendon_depths": "150 350 550"}
    found = joints.chord(rectangle(**tendons), -1, slab_force=1e5)
    assert (found.Ty, found.central) == near((4 * 506.7 * 345 + 804.2 * 930 + 1e5, 804.2 * 930))
    assert joints.chord(rectangle(**tendons | {"kind": "PCaPC"}), -1).Ty == near(804.2 * 930)


def test_bond():
    layer = bond.BarLayer(n=4, db=25, fy=345, gap=66, cover=50, inner=False)
    K = bond.splitting_factor(bond.cover_term(layer), bond.hoop_term(layer, 2 * 71.33, 150), 25)
    assert bond.bond_stress(2, 379.5, 25, 5400, 640) == near(0.99659)
    assert K * bond.TOP_BAR_FACTOR * bond.basic_strength(24) == near(1.7043)


def test_bar_layers_come_from_the_section():
    outer, inner = bond.tension_layers(rectangle(bars="4-D25:60; 2-D25:570; 4-D25:637.5"), beam=True)
    assert (outer.n, outer.db, outer.cover, outer.gap, inner.inner) == (4, 25, 50, near(200 / 3), True)
    (face,) = bond.tension_layers(rectangle(b=700, bars="36-D25", dt=70), beam=False)
    assert (face.n, face.gap) == (10, near(560 / 9 - 25))
    assert bond.tension_layers(rectangle(bars="1810mm2:60; 1810mm2:640"), beam=True) is None


def test_slab_width_and_stiffness():
    assert [slabs.effective_width(a, 6000) for a in (1500, 5600, None)] == near([525, 600, 600])
    assert slabs.stiffening(rectangle(), slabs.flange_of(Slab(150), 2, 6000, 1000)) == near(1.7542)


def test_slab_bars_count_at_their_own_depths():
    slab = Slab(150, layers=(SlabLayer(71.33 / 200, 40, 295), SlabLayer(71.33 / 200, 110, 295)))
    flange = slabs.flange_of(slab, 2, 6000, 1000)
    assert slabs.slab_bar_moment(rectangle(), flange) == near(0.9 * 713.3 * 295 * (660 + 590))
    with_the_bars = rectangle(bars="4-D25:60; 4-D25:640; 609.9mm2:40; 609.9mm2:110")
    found = slabs.hogging_with_slab(branch(rectangle().facing(-1)), rectangle(), flange)
    assert found == near(float(branch(with_the_bars.facing(-1)).at(0.0)), rel=0.01)


def test_a_flange_acts_as_a_wide_beam_in_sagging():
    heavy = {"bars": "6000mm2:640"}
    found = slabs.sagging_with_slab(branch(rectangle(**heavy)), rectangle(**heavy), slabs.Flange(150, 1200))
    assert found == near(float(branch(rectangle(b=1600, **heavy)).at(0.0)), rel=0.01)


@pytest.mark.parametrize(("at", "term"), [(1500, Term.LONG), (6000, Term.LONG), (1500, Term.SHORT)])
def test_allowable_moment_of_a_cracked_beam(at, term):
    section = rectangle(bars=f"{at}mm2:640")
    npt = 15 * at / (400 * 640)
    xn = 640 * (math.sqrt(npt**2 + 2 * npt) - npt)
    fc, ft = (8, 195) if term is Term.LONG else (16, 345)
    expected = min(at * ft, fc * 400 * xn / 2) * (640 - xn / 3)
    curve = allowable.allowable_moments(section, allowable.stresses_of(section, term))
    assert curve.positive.at(0.0) == near(expected, rel=0.005)


def test_allowable_axial_forces():
    section = rectangle()
    curve = allowable.allowable_moments(section, allowable.stresses_of(section, Term.LONG))
    assert (curve.N_min, curve.N_max) == near((-8 * 506.7 * 215, 8 * (400 * 700 + 15 * 8 * 506.7)))


def test_a_tube_adds_its_own_allowable_forces():
    tube = pmn.section(name="C", kind="CFT", Fc=36, steel="□-400x400x16")
    curve = allowable.allowable_moments(tube, allowable.stresses_of(tube, Term.SHORT))
    assert curve.N_max == near(368**2 * 24 + (400**2 - 368**2) * 235)
    assert curve.peak == near((400**4 - 368**4) / 12 / 200 * 235 + 24 * 368**3 * 3 / 32, rel=0.002)


def test_allowable_shear():
    section = rectangle(hoops="D13@150")
    beam = allowable.shear_terms(section, Term.SHORT, 390, beam=True)
    assert beam.QA(1280.0) == near(400 * 560 * (4 / 3 * 1.095 + 0.5 * 295 * (253.4 / 60000 - 0.002)))
    assert allowable.shear_terms(section, Term.LONG, 195, beam=False).QA(100.0) == near(400 * 560 * 1.5 * 0.73)
