"""An import into a folder that version 0.1.0 made from faults/11-outer-inner-ends.stb."""

import shutil
from pathlib import Path

import pytest
from stb_models import imported, text_of

import pushover_mn as pmn

MODEL = text_of("11-outer-inner-ends")


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(Path(__file__).parent / "made_by_0.1.0", tmp_path / "old")


def edit(path, old, new):
    assert old.encode() in path.read_bytes()
    path.write_bytes(path.read_bytes().replace(old.encode(), new.encode(), 1))


def test_untouched_files_are_renewed_and_the_tendons_kept(folder):
    (folder / "tendons.csv").write_text(
        "name,tendons,tendon_depths,tendon_offsets\nC1,4C-SBPR930/1080-φ32,200 400,200 400\n", "utf-8"
    )
    model = imported(folder, MODEL)
    assert model.rows("columns")["C1"]["kind"] == "PC" and "G1-r" in model.rows("beams") and model.keys()["format"] == 2


def test_edits_are_kept_and_reach_the_building(folder):
    edit(folder / "beams.csv", "3-D13@100", "4-D13@100")
    edit(folder / "frame.toml", "# Z = 1.0", "Z = 0.9")
    edit(folder / "frame.toml", "[864.0, 864.0]", "[1000, 900]")
    beams, frame = ((folder / name).read_bytes() for name in ("beams.csv", "frame.toml"))
    with pytest.raises(pmn.InputError, match="--keep-edited"):
        imported(folder, MODEL)
    for _ in range(2):  # the schedule that gained rows still counts as edited
        model = imported(folder, MODEL, keep_edited=True)
        assert model.rows("beams")["G1"]["hoops"] == "4-D13@100" and (folder / "frame.toml").read_bytes() == frame
    assert all(line in (folder / "beams.csv").read_bytes() for line in beams.splitlines())
    assert (model.keys()["seismic"], model.keys()["weights"]) == ({"Z": 0.9}, [1000, 900])
    assert model.run(analysis_directions=["+X"])["complete"]


def test_weights_that_the_user_left_alone_are_not_carried_over(folder):
    edit(folder / "frame.toml", "# soil = 2", "soil = 3")
    model = imported(folder, MODEL, keep_edited=True)
    assert model.keys()["seismic"] == {"soil": 3} and model.weights == imported(folder / "new", MODEL).weights
