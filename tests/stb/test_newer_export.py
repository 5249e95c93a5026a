"""A newer export over an edited project, and the list of stand-ins."""

import openpyxl
import pytest
from click.testing import CliRunner
from stb_models import FAULTS, imported, text_of

from pushover_mn_adapters.cli.commands import main

NEWER = {'width="400" depth="700"': 'width="400" depth="800"', 'N_main_top_1st="4"': 'N_main_top_1st="5"'}


def edit(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), "utf-8")


def again(folder, text):
    (folder / "new.stb").write_text(text, "utf-8")
    done = CliRunner().invoke(main, ["import", str(folder / "new.stb"), "-o", str(folder), "--keep-edited"])
    assert done.exit_code == 0, done.output
    return done.output


def test_the_edits_stand_and_the_rest_follows_the_export(tmp_path):
    model = imported(tmp_path, text_of("2/00-plain"))
    edit(tmp_path / "beams.csv", "4-D25:70", "6-D25:70")
    edit(tmp_path / "beams.csv", "3-D13@100", "4-D13@100")
    edit(tmp_path / "building.toml", "# Z = 1.0", "# Checked on site\nZ = 0.8")
    edit(tmp_path / "layout.csv", "1,slab,", "1,load,,X1/Y1,,25\n1,slab,")
    said = again(tmp_path, text_of("2/01-control", NEWER))
    G1 = model.rows("beams")["G1"]
    assert (G1["D"], G1["top_bars"], G1["hoops"]) == ("800", "6-D25:70", "4-D13@100")
    assert (model.building.seismic.Z, model.building.heights) == (0.8, (4200,))
    assert "# Checked on site" in (tmp_path / "building.toml").read_text("utf-8")
    assert len(model.placed("column")) == 5 and 25 in model.placed("load")["load"].tolist()
    assert "G1, D: the export changed it from 700 to 800" in said and "5-D25:70" in said

    again(tmp_path, text_of("2/00-plain"))
    assert len(model.placed("column")) == 4 and model.rows("beams")["G1"]["D"] == "700"


def test_the_same_export_leaves_an_edited_file_as_it_is(tmp_path):
    imported(tmp_path, text := text_of("2/04-ng-from-stand-ins"))
    edit(tmp_path / "beams.csv", "2-D10@200?", "3-D13@100")
    edit(tmp_path / "building.toml", "# Z = 1.0", "Z = 0.8")
    before = [(tmp_path / name).read_bytes() for name in ("beams.csv", "building.toml")]
    again(tmp_path, text)
    assert [(tmp_path / name).read_bytes() for name in ("beams.csv", "building.toml")] == before


def test_an_open_item_that_changes_is_open_again(tmp_path):
    def with_braces(count):
        braces = (f'<StbBrace id="{90 + k}" id_node_start="1" id_node_end="{12 + k}"/>' for k in range(count))
        return text_of("2/00-plain", more="".join(braces))

    model = imported(tmp_path, with_braces(1))
    edit(tmp_path / "building.toml", "braces = 1", "")
    again(tmp_path, with_braces(2))
    assert model.keys()["left_out"] == {"braces": 2}


@pytest.mark.slow
def test_stand_ins_are_listed_with_their_range_and_marked_in_the_workbook(tmp_path):
    arguments = ["import", str(FAULTS / "2/03-r9-main-bars.stb"), "-o", str(tmp_path), "--workbook"]
    said = CliRunner().invoke(main, arguments).output
    assert "G1 (beams.csv, row 3): top_bars" in said and "1120 ~ 4200 mm²" in said  # 0.4 and 1.5 % of 400 x 700
    cells = [cell for sheet in openpyxl.load_workbook(tmp_path / "building.xlsx") for row in sheet for cell in row]
    marked = [cell.value for cell in cells if cell.fill.fgColor.rgb == "00FFC000"]
    assert len(marked) == 2 and all(text.endswith("?") for text in marked)
