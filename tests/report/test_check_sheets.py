"""The calculation sheets of the checks beyond Qu ≥ Qun."""

import math

import pytest

from building_files import BEAM, COLUMN, FRAME, place, write_building
from pushover_mn.route3b import first_stage
from pushover_mn.route3b.checks import findings
from pushover_mn.route3b.checks.through_ds import brittle
from pushover_mn_adapters.inputs.building.frame_file import building_of, read_project
from pushover_mn_adapters.locale.messages import LANGUAGES, catalogue
from pushover_mn_adapters.report.sheets.check_sheets import sheets_of
from pushover_mn_adapters.results.analysis import analyse

CALCULATOR = str.maketrans({"×": "*", "−": "-", "²": "**2", "³": "**3", "⁶": "**6", "^": "**", "√": "sqrt"})
TENDONS = {"kind": "PC", "Fc": 42, "tendons": "4C-SBPR930/1080-φ23", "tendon_depths": "200 500"}
COLUMNS = [
    COLUMN,
    COLUMN | TENDONS | {"name": "C2", "tendon_offsets": "200 400", "prestress": 0.85, "Fci": 18},
    COLUMN | {"name": "C3", "kind": "SRC", "steel": "H-400x200x8x13"},
]
BEAMS = [
    BEAM | {"midspan": "G1c"},
    BEAM | {"name": "G1c", "top_bars": "3-D25"},
    BEAM | TENDONS | {"name": "G2", "tendon_mid_depths": "400 550", "slab": 150, "slab_bars": "2-D10@200"},
    BEAM | TENDONS | {"name": "G3", "prestressing": "PRC"},
]
LAYOUT = [
    *FRAME,
    place("1~2", "column", "C2", "X3/Y1", "X3/Y2"),
    place("1~2", "column", "C3", "X2/Y1"),
    place(1, "beam", "G2", "X2/Y1", "X3/Y1"),
    place(2, "beam", "G3", "X2/Y1", "X3/Y1"),
    place("1~2", "wall", "W1", "X1/Y1", "X1/Y2"),
    place(0, "support", "fixed", "X1/Y1", bearing=3000, uplift=100),
]


@pytest.mark.slow
def test_a_checker_with_a_calculator_gets_each_result(tmp_path, monkeypatch):
    found = []

    def keeping_every_rule(check, results, members):
        results = list(results)
        for each in results:
            found.extend(findings.worst_findings(check, [each], members))
        return findings.worst_findings(check, results, members)

    for module in (brittle, first_stage):
        monkeypatch.setattr(module, "worst_findings", keeping_every_rule)
    keys = {"analysis": {"directions": ["+X"], "steps": 10}, "weights": [3000, 3000]}
    outcome = analyse(building_of(read_project(write_building(tmp_path, LAYOUT, COLUMNS, BEAMS, **keys))))
    sheets = [sheet for finding in [*found, *outcome.checks.findings] for sheet in sheets_of(finding)]
    assert len({sheet.title for sheet in sheets}) >= 31
    for sheet in sheets:
        for lang in LANGUAGES:
            assert {sheet.title, f"{sheet.title}_hint"} <= catalogue(lang)["report"].keys()
        for step in sheet.steps:
            if step.numbers:
                worked = eval(step.numbers.translate(CALCULATOR), vars(math).copy())
                result = float(step.result.split()[0].translate(CALCULATOR))
                assert worked == pytest.approx(result, rel=1e-3, abs=1e-4), (sheet.title, step)
