"""A cell as drawings write it gives the section of its plain twin, with a warning where offices differ."""

import pytest

import pushover_mn as pmn
from read_back import C1, G1, read, said

PC = C1 | {"kind": "PC", "tendons": "4-SBPR1080/1230-32", "tendon_depths": "200 400", "tendon_offsets": "200 700"}
STRAND = PC | {"tendons": "4C-7-SWPR7BL-12.7"}
EIGHT = PC | {"tendons": "8-SBPR1080/1230-26", "tendon_depths": "150 300 450", "tendon_offsets": "200 450 700"}
W1 = {"name": "W1", "t": 180, "Fc": 24, "vertical": "D13@200", "horizontal": "D13@200"}
CORE = "; ".join(["2-D25:70:70 830", "2-D25:530:70 830", "2-D22:200:200 700", "2-D22:400:200 700"])


@pytest.mark.parametrize(
    ("row", "cells", "twin", "warned"),
    [
        (C1, {"kind": "RC造"}, {}, False), (C1, {"kind": None}, {}, False), (PC, {"kind": "PCaPC造"}, {"kind": "PCaPC"}, False),
        (PC, {"kind": "PRC"}, {"prestressing": "PRC"}, False),
        (C1, {"dt": None, "かぶり": 40}, {"dt": 65.5}, False), (G1, {"dt": None, "かぶり": 40, "STP": "D10@200"}, {"dt": 62.5, "hoops": "D10@200"}, False),
        (C1, {"bars": "12-D25(SD390)"}, {"bar_grade": "SD390"}, False), (C1, {"bars": "12-HD25"}, {}, True),
        (C1, {"bars": None, "主筋X": "5-D25", "主筋Y": "3-D25"}, {"bars_per_face": "3x5"}, True),
        (C1, {"主筋X": 4, "主筋Y": 4}, {}, False),
        (C1, {"bars": "4-D25", "芯鉄筋": "4-D22:200"}, {"bars": CORE}, False), (C1, {"bars": "4-D25+4-D22(芯)"}, {"bars": CORE}, True),
        (C1, {"hoops": "4-4-D13@100"}, {}, False), (C1, {"hoops": "4-3-D13@100"}, {"hoops_y": "3-D13@100"}, True),
        (C1, {"hoops": "4-D13@100(SD345)"}, {"hoop_grade": "SD345"}, False), (C1, {"hoops": "4-D13@100（SD295A）"}, {}, False),
        (C1, {"hoops": "4-UHD13@100"}, {"hoop_grade": 685}, False), (C1, {"hoops": "4-RB12.6@100"}, {"hoops": "4-U12.6@100"}, True),
        *((C1, {"hoops": f"4-{letters}13@100"}, {"hoop_grade": 785}, True) for letters in ("KH", "MD", "T")),
        (G1, {"top_bars": "4+2-D25"}, {"top_bars": "4/2-D25"}, False), (G1, {"top_bars": "4-D25(SD390)"}, {"bar_grade": "SD390"}, True),
        (G1, {"床厚": 150}, {"slab": 150}, False),
        (PC, {"tendons": "4-φ32(C種1号)"}, {}, False), (PC, {"tendons": "4-φ32 B種"}, {"tendons": "4-SBPR930/1080-32"}, False),
        (PC, {"tendons": "4-D32(SBPD1080/1230)"}, {}, False), (PC, {"prestress": "70%"}, {"prestress": 0.7}, False),
        (PC, {"導入率(%)": 70}, {"prestress": 0.7}, False),
        (STRAND, {"tendons": "4C-7T12.7"}, {}, False), (STRAND, {"tendons": "4-7S12.7B"}, {}, False),
        (STRAND, {"tendons": "4-7S15.2"}, {"tendons": "4C-7-SWPR7BL-15.2"}, True),
        (EIGHT, {}, {"tendon_depths": "150 150 150 300 300 450 450 450", "tendon_offsets": "200 450 700 200 700 200 450 700"}, False),
        (W1, {"vertical": "D13@200チドリ"}, {}, True), (W1, {"slits": "無", "openings": "無"}, {}, False),
        (W1, {"耐震スリット": "三方"}, {"slits": "left right bottom"}, False),
        (W1, {"開口寸法": "W1200×H900@600:900"}, {"openings": "1200x900@600:900"}, False),
    ],
)  # fmt: skip
def test_a_spelling_gives_its_plain_twin(row, cells, twin, warned):
    kind = {"C1": "columns", "G1": "beams", "W1": "walls"}[row["name"]]
    found, notes = read([{name: cell for name, cell in (row | cells).items() if cell is not None}], kind)
    assert (found, bool(said(notes))) == (read([row | twin], kind)[0], warned)


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ({"bars": "12-D25(SD390)", "bar_grade": "SD345"}, "contradicts SD345"),
        ({"bars_x": "5-D25", "bars_y": "5-D25"}, "make 16-D25"),
        ({"bars": "", "bars_x": "5-D25", "bars_y": "5-D22"}, "need one size"),
        ({"tendons": "4-φ32"}, "SBPR785/1030"),
        ({"tendons": "4-φ32(SBPR930/1080 C種)"}, "not understood"),
        ({"bar_grade": "SD385"}, "nearest is SD345"),
        ({"hoop_grade": "KSS685"}, "SD295"),
        ({"hoops": "4-S12@100"}, "D13"),
    ],
)
def test_a_doubt_is_refused_and_no_hint_is_only_stronger(cells, words):
    with pytest.raises(pmn.InputError, match=words):
        read([PC | cells])


def test_tendons_measured_from_the_soffit_are_warned_of():
    beam = G1 | {"tendons": "2C-4-SWPR7BL-12.7", "tendon_depths": "400"}
    for depth, is_warned in ((150, True), (400, False), (550, False)):
        assert ("tendons_rise_at_midspan" in said(read([beam | {"tendon_mid_depths": depth}], "beams")[1])) == is_warned
