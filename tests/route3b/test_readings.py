"""Rules with two readings: the default, `strict`, and what the verdict hangs on."""

import itertools
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

import pushover_mn as pmn
from building_files import BEAM, COLUMN, write_building
from pushover_mn.route3b.conclusion import under_readings
from pushover_mn.route3b.readings import Rule
from pushover_mn_adapters.locale.messages import LANGUAGES, catalogue

BUILDINGS = Path(__file__).parent / "buildings"
BEST_FIRST = ["OK", "OPEN", "NG"]


def judge_by(verdict_of, calls=None):
    """A judge on which every rule bears, whose verdict is a function of the rules that are read strictly."""

    def judge(readings):
        strict = frozenset(rule for rule in Rule if readings.is_strict(rule, bears=calls is None))
        if calls is not None:
            calls.append(strict)
        return SimpleNamespace(conclusion=SimpleNamespace(verdict=verdict_of(strict)))

    return judge


@pytest.mark.parametrize("seed", range(20))
def test_strict_is_no_better_whatever_the_rules_do(seed):
    subsets = [frozenset(each) for n in range(len(Rule) + 1) for each in itertools.combinations(Rule, n)]
    table = dict(zip(subsets, np.random.default_rng(seed).choice(BEST_FIRST, len(subsets), p=[0.7, 0.2, 0.1])))
    (default, hangs_on), (strict, _) = (under_readings(judge_by(table.get), each) for each in (False, True))
    grades = [BEST_FIRST.index(each.conclusion.verdict) for each in (default, strict)]
    assert default.conclusion.verdict == table[frozenset()] and grades[0] <= grades[1]
    assert bool(hangs_on) == (grades[0] < grades[1])
    assert all(grades[0] < BEST_FIRST.index(each.verdict) <= grades[1] for each in hangs_on)


@pytest.mark.parametrize("strict", [False, True])
def test_a_building_that_no_rule_bears_on_is_judged_once(strict):
    calls = []
    assert under_readings(judge_by(lambda _: "OK", calls), strict)[1] == []
    assert calls == [frozenset(Rule if strict else ())]


@pytest.mark.parametrize("lang", LANGUAGES)
def test_each_rule_has_its_words(lang):
    names = {f"{rule}{part}" for rule in (*Rule, "together") for part in ("", "_practice", "_strict")}
    assert set(catalogue(lang)["readings"]) == names


@pytest.mark.slow
def test_the_roof_joint_is_named_where_it_decides(tmp_path):
    path, one_way = BUILDINGS / "roof-knee" / "building.toml", {"analysis.directions": ["+X"]}
    default, strict = (pmn.run(path, changes=one_way | {"verdict.strict": each}) for each in (False, True))
    assert (default.verdict, set(default.storeys["Ds"])) == ("OK", {0.3})
    assert (strict.verdict, strict.storeys["Ds"].iloc[-1]) == ("NG", 0.45)
    assert strict.summary["checks"]["joints"]["ratio"] == pytest.approx(1.14, abs=0.005)
    assert default.summary["hangs_on"] == [{"rule": "roof_joint", "verdict": "NG"}]
    assert strict.summary["hangs_on"] == [{"rule": "roof_joint", "verdict": "OK"}]
    assert "Roof joints" in str(default) and "It would be NG" in str(default)
    default.write(tmp_path, lang="ja")
    first_page = (tmp_path / "report.html").read_text("utf-8").split("</section>")[0]
    assert "最上階の柱梁接合部" in first_page


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_strict_is_no_better_on_random_buildings(tmp_path, seed):
    pick = np.random.default_rng(seed).choice
    size = int(pick([550, 650, 900]))
    column = COLUMN | {"b": size, "D": size, "hoops": pick(["3-D13@100", "4-D13@100"])}
    beam = BEAM | {"top_bars": pick(["3-D25", "5-D25"]), "slab": 150, "slab_bars": "D10@200"}
    keys = {"heights": [int(pick([2600, 3600])), 3000], "weights": [int(pick([1200, 1600, 2000]))] * 2}
    keys |= {"analysis": {"directions": [pick(["+X", "-Y"])], "steps": 10}, "verdict": {"checks": ["joints", "bond"]}}
    path = write_building(tmp_path, columns=[column], beams=[beam], walls=(), **keys)
    default, strict = (pmn.run(path, changes={"verdict.strict": each}) for each in (False, True))
    assert BEST_FIRST.index(default.verdict) <= BEST_FIRST.index(strict.verdict)
    assert bool(default.summary["hangs_on"]) == (default.verdict != strict.verdict)
