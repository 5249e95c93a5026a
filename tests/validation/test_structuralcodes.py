"""Mu of random prestressed sections against structuralcodes, given the same materials."""

import numpy as np
import pytest

import pushover_mn as pmn
from peers import peer_section

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("seed", range(6))
def test_random_prestressed_sections(seed):
    rng = np.random.default_rng(seed)
    b, D = (rng.integers(6, 13, 2) * 100).tolist()
    depths = np.sort(rng.uniform(0.15, 0.85, 2) * D).round().tolist()
    section = pmn.section(
        name="C", kind="PC", b=b, D=D, Fc=int(rng.integers(36, 70)), bars="8-D25", dt=70, tendon_depths=depths,
        tendons=["4C-SBPR930/1080-φ32", "4C-7-SWPR7BL-12.7"][seed % 2], tendon_offsets=[0.25 * b, 0.75 * b],
        prestress=float(rng.uniform(0.4, 0.85)),
    )  # fmt: skip
    peer, forces = peer_section(section).section_calculator, np.array([0, 0.2, 0.45]) * b * D * section.Fc
    ours = pmn.capacity(section, forces / 1e3, axis="X")
    for N, row in zip(forces, ours.itertuples()):
        theirs = [-peer.calculate_bending_strength(theta, -N).m_y / 1e6 for theta in (0, np.pi)]
        assert [row.Mu_pos_kNm, row.Mu_neg_kNm] == pytest.approx(theirs, rel=0.003)
    skew = peer.calculate_bending_strength(0.6, -forces[1])
    angle = np.degrees(np.arctan2(abs(skew.m_z), -skew.m_y))
    strength = pmn.biaxial_strength(section, forces[1] / 1e3, angle)["Mu_kNm"][0]
    assert strength == pytest.approx(np.hypot(skew.m_y, skew.m_z) / 1e6, rel=0.003)
