"""Changing any one field of a column schedule changes a result, or is refused, or is reported as unused."""

import pytest

import pushover_mn as pmn
from frames import PC1, RC1
from pushover_mn_adapters.inputs.schedules.table_schemas import COLUMNS

CAGE = RC1 | {"bars": "16-D25", "dt": 70, "h0": 2800}
PC = PC1 | {"bars": "16-D25", "dt": 70, "tendon_offsets": "200 600", "h0": 3000}
CFT = {"name": "C", "kind": "CFT", "Fc": 36, "h0": 1200}
ROWS = {
    "layers": RC1 | {"h0": 2800},
    "cage": CAGE,
    "no hoops": CAGE | {"hoops": None, "hoop_grade": None},
    "round": CAGE | {"shape": "circle", "b": None},
    "PC layers": PC1 | {"h0": 3000},
    "PC": PC,
    "slack tendons": PC | {"prestress": 0},
    "no bars": PC | {"bars": None, "dt": None, "bar_grade": None},
    "PCaPC": PC | {"kind": "PCaPC"},
    "SRC H": CAGE | {"kind": "SRC", "steel": "H-400x200x8x13"},
    "SRC pipe": CAGE | {"kind": "SRC", "steel": "○-400x12"},
    "square CFT": CFT | {"steel": "□-400x400x16"},
    "oblong CFT": CFT | {"steel": "□-500x300x16"},
    "round CFT": CFT | {"steel": "○-400x12"},
}
OTHER_VALUES = {
    "b": 750,
    "D": 1250,
    "size": "750x900",
    "size_xy": "750x900",
    "hoop_cover": 45,
    "bars_x": "5-D25",
    "bars_y": "5-D25",
    "core_bars": "4-D22",
    "shape": "circle",
    "Fc": 41,
    "h0": 2100,
    "bars": "2-D22:80; 2-D22:620",
    "dt": 85,
    "bars_per_face": "4x6",
    "bar_grade": 440,
    "hoops": "3-D10@120",
    "hoops_y": "3-D10@120",
    "hoop_grade": 100,
    "tendons": "8C-SBPR930/1080-φ26",
    "tendon_depths": "250 500",
    "tendon_offsets": "250 550",
    "prestress": 0.6,
    "effective": 0.7,
    "steel": "□-300x200x9",
    "steel_grade": 300,
    "steel_axis": "weak",
    "filled": "no",
    "pipe_shear": "half",
    "Ec": 21_000,
    "Es": 190_000,
    "Ep": 180_000,
    "N_from": 6500,
    "N_to": 3000,
}
# The kind and the name always count. The rest serve the checks of a building, and no table.
ELSEWHERE = {"name", "kind", "cover", "Fci", "prestressing", "anchorage", "cutoff"}


def results(section):
    yield pmn.curves(section, points=6).round(6).replace(0.0, 0).to_csv()
    yield pmn.skeleton(section).to_csv(float_format="%.8g")


def test_every_field_is_tried():
    assert {field.name for field in COLUMNS.fields} <= OTHER_VALUES.keys() | ELSEWHERE


@pytest.mark.slow
@pytest.mark.parametrize("name", ROWS)
def test_a_field_changes_a_result_or_is_reported(name):
    row = ROWS[name]
    before, silent, misreported = list(results(pmn.section(**row))), [], []
    for field, value in OTHER_VALUES.items():
        if row.get(field) == value or (field, name) == ("shape", "round CFT"):
            continue
        try:
            table = pmn.curves([row | {field: value}], points=6)
        except pmn.InputError:
            continue
        reported = any(
            f"{field} is" in line and ("unused" in line or "uses it" in line) for line in table.attrs["notes"]
        )
        changed = any(new != old for new, old in zip(results(pmn.section(**row | {field: value})), before))
        if changed == reported:
            (misreported if changed else silent).append(field)
    assert (silent, misreported) == ([], [])
