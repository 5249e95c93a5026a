"""The report, its calculation sheets and its two languages."""

import re
import string
from pathlib import Path

import pytest
from matplotlib.figure import Figure

import pushover_mn as pmn
import pushover_mn_adapters
from frames import PC1, RC1, beam, regular, write_csv, write_project
from pushover_mn.notes import KEYS_BY_TOPIC
from pushover_mn.strength.column import Strength
from pushover_mn_adapters.inputs.schedules.table_schemas import BEAMS, COLUMNS, LAYOUT, SLABS, WALLS
from pushover_mn_adapters.locale.messages import catalogue
from pushover_mn_adapters.report.sheets.comparison_sheet import comparison_sheets
from pushover_mn_adapters.report.sheets.flexure_sheet import flexure_sheets
from pushover_mn_adapters.report.sheets.shear_sheet import shear_sheets
from report_pages import read_page, worked_out

PERIMETER = {"bars": "12-D25", "dt": 70}
ROWS = {
    "PC": PC1,
    "eccentric": PC1 | {"kind": "PCaPC", "tendon_depths": "600 800 1000 1000"},
    "RC": RC1 | {"hoops": "D10@200"},
    "RC in layers": RC1 | PERIMETER,
    "round": PC1 | PERIMETER | {"shape": "circle", "b": None},
    "SRC": RC1 | PERIMETER | {"kind": "SRC", "steel": "H-400x200x8x13"},
    "weak SRC": RC1 | {"kind": "SRC", "steel": "H-400x200x8x13", "steel_axis": "weak"},
    "pipe": {"name": "C", "kind": "CFT", "Fc": 36, "steel": "○-406.4x12.7"},
    "box": {"name": "C", "kind": "CFT", "Fc": 36, "steel": "□-400x400x16"},
}


@pytest.mark.parametrize("name", ROWS)
@pytest.mark.parametrize("method", ["multilayer", "simplified", "approximate", "modified"])
def test_a_checker_with_a_calculator_gets_each_result(name, method):
    section = pmn.section(**ROWS[name] | {"h0": 2400})
    if name == "round" and method in ("approximate", "modified"):
        with pytest.raises(pmn.InputError, match="multilayer or simplified"):
            pmn.curves(section, method=method)
        return
    strength = Strength(section, method)
    forces = [share * strength.curve.N_max for share in (-0.05, 0.1, 0.4, 0.8)]
    sheets = flexure_sheets(section, method, strength.listed()) + [
        sheet for N in forces for sheet in shear_sheets(strength, N) + comparison_sheets(strength, N)
    ]
    steps = [step for sheet in sheets for step in sheet.steps if step.numbers]
    assert len(steps) > 25
    for step in steps:
        worked = worked_out(step.numbers)
        result = worked_out(step.result.split()[0])
        assert worked == pytest.approx(result, rel=1e-3, abs=0.02 if "kN" in step.result else 1e-7), step


@pytest.mark.slow
@pytest.mark.parametrize("lang", ["en", "ja"])
def test_the_report_is_self_contained_and_keeps_names_as_text(cli, tmp_path, lang):
    name = '<script>alert("$x$")</script> {{7*7}} id="a_1" 1.2345678 &'
    keys = regular(column=name, weight=4000, frame={"name": name}) | {"title": name, "left_out": {"walls": 6}}
    frame = write_project(tmp_path, [RC1 | PERIMETER | {"name": name}], [beam()], keys)
    printed = cli("run", frame, "-o", tmp_path / "out", "--lang", lang).stdout
    page, words = (tmp_path / "out/report.html").read_text("utf-8"), catalogue(lang)["report"]
    assert page.count("<script") == 2 and not re.search(r"https?:|src=|<link|@import|url\(", page)
    read = read_page(tmp_path / "out/report.html")
    assert sum(name in label for label in read.labels) >= 3  # on the plan, the elevation and the M-N diagram
    assert read.viewer["scenes"][0]["members"][0]["mark"] == name
    for text in (words["verdict_ng"], catalogue(lang)["notes"]["left_out_walls"].format(6)):
        assert text in read.by_id("verdict").text and text in printed
    for text in (words["confirm"], words["contours"], words["kagami"], words["paths"], "Qun", pmn.__version__):
        assert text in page
    assert not re.search(r"\b(nan|None|inf)\b", " ".join(read.pieces()))


@pytest.mark.slow
def test_what_was_not_checked_stands_beside_the_verdict(push, tmp_path):
    result = push([RC1], [beam()], regular(), changes={"beams.Qsu": None})
    result.write(tmp_path)
    head = read_page(tmp_path / "report.html").by_id("verdict").text
    for words in ("torsion is NOT checked", "its shear is NOT checked"):
        assert words in head and words in str(result) and words in " ".join(result.summary["warnings"])


def test_curves_writes_the_column_pages_without_a_frame(cli, tmp_path):
    schedule = write_csv(tmp_path / "c.csv", [row | {"name": name, "h0": 2400} for name, row in ROWS.items()])
    assert cli("curves", schedule, "--report", tmp_path / "c.html", "--axis", "X").exit_code == 0
    assert re.findall(r"<h3>Column (.*), bending", (tmp_path / "c.html").read_text("utf-8")) == list(ROWS)


@pytest.mark.slow
def test_the_plots_are_matplotlib_figures(push):
    section, result = pmn.section(**ROWS["SRC"]), push([RC1], [beam()], regular())
    figures = [
        pmn.plot_section(section),
        pmn.plot_mn(section),
        pmn.plot_contours(section, [0]),
        pmn.plot_mnq(0.2, 0.05, 0.8),
    ]
    assert all(isinstance(figure, Figure) for figure in [*figures, pmn.plot_hinges(result)])
    lines = {line.get_label(): line for line in pmn.plot_storey_shear(result).axes[0].lines}
    assert lines["Qun"].get_ydata() == pytest.approx(result.storeys["Qun_kN"])
    assert lines["Qu"].get_ydata() == pytest.approx(result.storeys["Qu_kN"])


def test_both_languages_say_the_same_things():
    def blanks(text):
        return {(name, spec) for _, name, spec, _ in string.Formatter().parse(text) if name}

    for part in catalogue("en"):
        english = catalogue("en")[part]
        assert {key: blanks(text) for key, text in english.items()} == {
            k: blanks(t) for k, t in catalogue("ja")[part].items()
        }
    assert {key.rpartition(".")[2] for key in catalogue("ja")["fields"]} == {
        field.name for field in COLUMNS.fields + BEAMS.fields + WALLS.fields + SLABS.fields + LAYOUT.fields
    }


def test_every_note_is_in_the_catalogue_and_none_is_dead():
    folders = [Path(module.__file__).parent for module in (pmn, pushover_mn_adapters)]
    source = "".join(path.read_text("utf-8") for folder in folders for path in folder.rglob("*.py"))
    known = {key for key in catalogue("en")["notes"] if not key.startswith("left_out_")}
    assert set(re.findall(r'\bnote\(\s*"(\w+)"', source)) <= known
    assert {key for key in known if f'"{key}"' not in source} == set()


def test_every_note_has_exactly_one_weight():
    weighed = [key for keys in KEYS_BY_TOPIC.values() for key in keys.split()]
    assert sorted(weighed) == sorted(catalogue("en")["notes"])
