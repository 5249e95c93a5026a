"""The factors and limits of the checks beyond Qu ≥ Qun. The numbers are typed from the manual, never imported."""

import numpy as np
import pytest
from pytest import approx

from pushover_mn.route3b.checks.findings import Finding
from pushover_mn.route3b.checks.forces.combinations import Case, LoadCases
from pushover_mn.strength import bond


def test_a_check_passes_up_to_a_ratio_of_one():
    findings = [Finding("allowable", "shear", "C1", "C", demand=demand, strength=200.0) for demand in (200.0, 200.02)]
    assert [finding.ok for finding in findings] == [True, False]


@pytest.mark.parametrize(
    ("term", "usual", "in_heavy_snow"),
    [
        ("long_term", "G+P", "G+P+0.7S"),
        ("short_term", "G+P+S G+P+W G+P-W G+P+K G+P-K", "G+P+0.35S+W G+P+0.35S-W G+P+0.35S+K G+P+0.35S-K"),
        (
            "factored",
            "2(G+P) 1.2(G+P) 1.7(G+P) G+P+1.4S G+P+1.6W G+P-1.6W G+P+1.5K G+P-1.5K",
            "2(G+P)+0.7S 1.2(G+P)+0.7S 1.7(G+P)+0.7S G+P+0.35S+1.6W G+P+0.35S-1.6W G+P+0.35S+1.5K G+P+0.35S-1.5K",
        ),
    ],
)
def test_every_combination(term, usual, in_heavy_snow):
    GP, S, W, K = (Case(name, np.ones(1), np.zeros(1), np.zeros(1)) for name in ("G+P", "S", "W", "K"))
    for heavy, expected in ((False, usual), (True, f"{usual} {in_heavy_snow}")):
        cases = getattr(LoadCases(GP, S=S, heavy_snow=heavy, W=[W], K=[K]), term)()
        assert sorted(case.name for case in cases) == sorted(expected.split())


def test_the_bond_factor_k_stops_at_25():
    found = [bond.splitting_factor(C=125, W=W, db=25) for W in (49.9, 50, 50.1)]
    assert found == approx([2.4988, 2.5, 2.5])


def test_the_bond_terms_stop_at_their_limits():
    def row(gap=200.0, cover=60.0):
        return bond.BarLayer(n=4, db=25, fy=345, gap=gap, cover=cover, inner=False)

    assert [bond.cover_term(each) for each in (row(gap=124), row(cover=41), row(gap=126))] == [124, 123, 125]
    assert [bond.hoop_term(row(), Ast, 100) for Ast in (312, 313)] == approx([62.4, 62.5])
    assert [bond.basic_strength(Fc) for Fc in (59.6, 60, 60.4)] == approx([2.39, 2.4, 2.4])
