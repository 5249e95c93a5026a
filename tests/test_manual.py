"""The manual's numbers are the program's, and the names that it gives exist."""

import re
from pathlib import Path

import figures
import pytest

import pushover_mn as pmn
from pushover_mn.notes import WEIGHTS, Weight

ROOT = Path(__file__).parents[1]


def page(name):
    return (ROOT / name).read_text("utf-8")


def rows(text):
    """Each table row's cells, by its first."""
    cells = [[cell.strip() for cell in line.split("|")[1:-1]] for line in text.splitlines() if line.startswith("|")]
    return {first: rest for first, *rest in cells}


def assert_printed(cells, values, label):
    """Each filled cell is its value, to the digits that it shows."""
    for cell, value in zip(cells, values, strict=True):
        if cell:
            assert float(cell) == pytest.approx(value, abs=0.5 * 10 ** -len(cell.partition(".")[2])), label


def test_the_worked_example():
    result = pmn.run(ROOT / "examples/worked/frame.toml")
    storeys, members = result.storeys, result.members.set_index("member").loc[["F:C1-2", "F:G1-1"]]
    forces = result.forces.query("step == step.max()")
    beam, bases = forces.query("member == 'F:G1-1'"), forces[forces["member"].str.startswith("F:C1")][::2]
    columns = pmn.read_schedule(ROOT / "examples/worked/columns.csv")
    computed = {
        "Ai": storeys["Ai"], "Qud, kN": storeys["Qud_kN"], "1/drift": 1 / storeys["first_stage_drift"],
        "Rs": storeys["Rs"], "Fes": storeys["Fes"], "Qu, kN": storeys["Qu_kN"], "Ds": storeys["Ds"],
        "Qun, kN": storeys["Qun_kN"], "Qu/Qun": storeys["Qu_over_Qun"],
        "Beam Mu, kN·m": beam["M_kNm"].abs(), "Column N, kN": bases["N_kN"],
        "Column Mu, kN·m": pmn.capacity(columns, list(bases["N_kN"]))["Mu_pos_kNm"],
        "Q, kN": members["Q_kN"], "h0/D": members["h0_over_D"], "σ0/Fc": members["sigma0_over_Fc"],
        "pt, %": members["pt_pct"], "τu/Fc": members["tau_over_Fc"], "Design shear, kN": members["Q_design_kN"],
        "Qsu, kN": members["Qsu_code_kN"],
    }  # fmt: skip
    printed = rows(page("docs/worked-example.md").partition("## 1.")[2])
    assert printed.keys() - {"Result", "---"} == computed.keys()
    for label, values in computed.items():
        assert_printed(printed[label][-2:], values, label)
    assert (result.verdict, set(result.members["rank"])) == ("OK", {"FA"})


def test_the_readmes_table_of_points():
    points = pmn.curves(ROOT / "adapters/starter/columns.csv").query("column == '1C1' and axis == 'X' and sign == '+'")
    printed = rows(page("README.md"))
    assert len(points) == 7
    for point in points.itertuples():
        *numbers, mode = printed[point.point]
        assert_printed(numbers, [point.N_kN, point.Mu_kNm, point.Qsu_kN, point.M_kNm], point.point)
        assert mode == point.mode


def test_every_open_note_has_its_remedy():
    listed = {name for first in rows(page("docs/verdict-open.md")) for name in re.findall(r"`(\w+)`", first)}
    keys = {key for key, weight in WEIGHTS.items() if weight is Weight.OPEN}
    assert listed == {key.removeprefix("left_out_").removeprefix("stb_").removesuffix("_item") for key in keys}


def defines(folder, module, name):
    definition = re.compile(rf"^(def|class) {name}\b", re.MULTILINE)
    return any(definition.search(path.read_text("utf-8")) for path in (ROOT / folder).rglob(f"{module}.py"))


def test_each_clause_names_a_function_and_a_test_that_exist():
    tables = page("docs/clauses.md").partition("\n## ")[2]
    functions, tests = re.findall(r"`(\w+)\.(\w+)`", tables), re.findall(r"`(\w+)::(\w+)`", tables)
    assert functions and tests
    assert [each for each in functions if not defines("pushover_mn", *each)] == []
    assert [(file, name) for file, name in tests if not defines("tests", f"test_{file}", f"test_{name}")] == []


def test_each_module_that_the_architecture_names_exists():
    sources = [path.as_posix() for top in ("pushover_mn", "adapters", "tests") for path in (ROOT / top).rglob("*.py")]
    named = re.findall(r"`([\w/]+\.py)`", page("docs/architecture.md"))
    assert named and [name for name in named if not any(path.endswith(f"/{name}") for path in sources)] == []


@pytest.mark.slow
def test_the_figures_are_drawn(tmp_path):
    figures.main(tmp_path)
    drawn = {path.name for path in tmp_path.iterdir()}
    assert len(drawn) == 4 and drawn <= {path.name for path in (ROOT / "docs/images").iterdir()}
