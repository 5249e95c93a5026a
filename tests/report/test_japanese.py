"""No label is left in English on a Japanese page."""

import re
from dataclasses import fields

import pytest

import pushover_mn as pmn
from building_files import BEAM, COLUMN, FRAME, WALL, place, write_building
from frames import PC1, RC1, beam, regular, write_csv, write_project
from pushover_mn.model.definition.building import Analysis, Rules, Seismic
from pushover_mn.model.definition.check_settings import CheckSettings, DesignLoads
from pushover_mn_adapters.inputs.schedules import table_schemas as layouts
from pushover_mn_adapters.locale.messages import catalogue
from report_pages import page_of, read_page

SETTINGS = {each.name for table in (Seismic, Analysis, Rules, DesignLoads, CheckSettings) for each in fields(table)}
FIELDS = {
    each.name for layout in (layouts.COLUMNS, layouts.BEAMS, layouts.WALLS, layouts.LAYOUT) for each in layout.fields
}
# What the user types or opens. A Japanese sentence may name these, but a label may not be one.
TYPED = (
    SETTINGS
    | FIELDS
    | {"full", "partial", "mass_centre", "position", "axial", "stop_detail", "alpha_y", "core", "cover"}
)
TYPED |= {"strong", "fixed", "pinned", "multilayer", "lower", "wakabayashi", "minami", "arakawa", "mean", "aij"}
FILE_SYNTAX = re.compile(r'\w+ = ("[^"]*"|\[[^\]]*\]|\w+)|[\[［][\w., 、]+[\]］]|\w+\.(csv|toml|html|json)|--\w+')
SYMBOL = re.compile(r"[A-Z]_?(min|max|peak|out|col|steel|core|cover)|min|max|sin|a?cos|rad|pte|lav|[^aeiou]+")
NAMES = {"OpenSees", "pushover_mn", "Shift"}
JAPANESE = re.compile("[ぁ-ヿ一-鿿]")


def english_in(text):
    """Words with three small letters in a row, but for symbols such as Q_peak or fpy."""
    words = re.findall(r"(?<![A-Za-zα-ωΣ_])[A-Za-z_]+", FILE_SYNTAX.sub("", text))
    found = {word for word in words if re.search("[a-z]{3}", word) and not SYMBOL.fullmatch(word)}
    return found - NAMES - (TYPED if JAPANESE.search(text) else set())


def english_on(page):
    texts = [
        *page.pieces(skipping=("script", "style", "code")),
        *(each.attributes.get("aria-label", "") for each in page.all()),
    ]
    if page.by_id("viewer-data"):
        words = page.viewer["words"]
        texts += [name for names in words.pop("ends").values() for name in names] + list(words.values())
    return {word: text for text in texts for word in english_in(text)}


def test_the_finder_finds_english_labels(push, tmp_path):
    found = english_on(page_of(push([RC1], [beam()], regular(engine="native")), tmp_path))
    assert {"Storey", "Yield", "Ratio", "bars", "Play", "Bottom", "Mode"} <= found.keys()


@pytest.mark.slow
def test_a_building_in_space(tmp_path):
    columns = [
        COLUMN | {"hoops": "D10@200"},
        COLUMN
        | {
            "name": "C2",
            "kind": "PCaPC",
            "tendons": "4C-SBPR930/1080-φ32",
            "tendon_depths": "200 500",
            "tendon_offsets": "200 400",
        },
    ]
    beams = [BEAM, BEAM | {"name": "G2", "kind": "PC", "tendons": "2C-SBPR930/1080-φ32", "tendon_depths": "250 450"}]
    layout = [*FRAME, place(2, "column", "C2", "X3/Y1", "X3/Y2"), place(2, "beam", "G2", "X2/Y1", "X3/Y1", pins="to")]
    layout += [
        place(1, "wall", "W1", "X1/Y1", "X1/Y2"),
        place(2, "wall", "W2", "X1/Y1", "X1/Y2"),
        place(2, "wall", "W3", "X1/Y1", "X2/Y1"),
    ]
    walls = [
        WALL | {"openings": "900x900@2000:1000"},
        WALL | {"name": "W2", "slits": "left right bottom"},
        WALL | {"name": "W3", "openings": "4000x1500@1000:1000"},
    ]
    keys = {
        "weights": [5000, 4000],
        "analysis": {"directions": ["+X", "-Y", "45"], "steps": 10},
        "left_out": {"braces": 2, "walls": 1},
    }
    result = pmn.run(write_building(tmp_path, layout, columns, beams, walls, verdict={"accept": ["walls"]}, **keys))
    assert english_on(page_of(result, tmp_path / "out", "ja")) == {}


@pytest.mark.slow
@pytest.mark.parametrize("weight", [4000, 1e6], ids=["pushed", "crushed"])
def test_plane_frames_and_the_terminal(cli, tmp_path, weight):
    keys = regular(weight=weight, steps=10, frame={"count": 2, "pins": ["G1-1 left"]}) | {"left_out": {"walls": 6}}
    frame = write_project(tmp_path, [RC1], [beam()], keys)
    done = cli("run", frame, "-o", tmp_path / "out", "--lang", "ja", "--cross-check", "--verbose")
    assert english_on(read_page(tmp_path / "out/report.html")) == {}
    terminal = re.sub(r"\S*report\.html", "", done.stdout + done.stderr)
    assert {word for line in terminal.splitlines() for word in english_in(line)} == set()


@pytest.mark.parametrize("command", ["curves", "skeleton"])
def test_the_pages_of_a_schedule(cli, tmp_path, command):
    rows = [
        PC1,
        RC1,
        RC1 | {"name": "S", "kind": "SRC", "steel": "H-400x200x8x13"},
        {"name": "T", "kind": "CFT", "Fc": 36, "steel": "□-400x400x16"},
    ]
    schedule = write_csv(tmp_path / "c.csv", [row | {"h0": 2400} for row in rows])
    assert cli(command, schedule, "--report", tmp_path / "c.html", "--lang", "ja").exit_code == 0
    assert english_on(read_page(tmp_path / "c.html")) == {}


def test_every_setting_has_a_label_and_every_label_is_translated():
    assert catalogue("ja")["settings"].keys() == SETTINGS
    for part in ("report", "terms", "settings", "recalled", "notes"):
        assert {
            key: text for key, text in catalogue("ja")[part].items() if english_in(text) and not JAPANESE.search(text)
        } == {}
