"""Schedule notation."""

import math
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import pushover_mn as pmn
from conftest import table_of
from frames import PC1, RC1, write_csv
from pushover_mn.sections import materials
from pushover_mn_adapters.files.numbers import parse_number
from pushover_mn_adapters.inputs.schedules import notation
from pushover_mn_adapters.inputs.schedules.table_schemas import COLUMNS

PARSERS = [
    notation.parse_bars, notation.parse_hoops, notation.parse_tendons, notation.parse_shape, notation.parse_lengths,
    notation.parse_pair, parse_number, lambda text: parse_number(text, ",", "mm"), lambda text: parse_number(text, ""),
    lambda text: notation.parse_grade(text, materials.HOOP_GRADES), lambda text: notation.parse_steel_grade(text, 50),
]  # fmt: skip
PIECES = [
    *"0123456789-+/:;,.@x×φΦ□○ ()\n٣²", "D25", "S13", "U12.6", "R", "mm2", "C", "S", "SBPR930/1080", "SWPR7BL", "12.7", "H-",
    "70", "400", "SD", "e9", "1e999", "nan", "yes", "circle", "SRC", "CFT", "PC",
]  # fmt: skip
TEXT = st.text() | st.lists(st.sampled_from(PIECES), max_size=9).map("".join)


@pytest.mark.slow
@settings(max_examples=2000)
@given(TEXT)
def test_any_text_gives_a_value_or_our_own_error(text):
    for parse in PARSERS:
        try:
            assert parse(text) is not None
        except pmn.InputError as error:
            assert str(error)


@pytest.mark.slow
@settings(max_examples=600)
@given(
    st.sampled_from([each.name for each in COLUMNS.fields]),
    TEXT,
    st.sampled_from([PC1, RC1 | {"kind": "SRC", "steel": "H-400x200x8x13"}]),
)
def test_any_text_in_any_cell_gives_finite_strengths_or_our_own_error(field, text, row):
    try:
        table = pmn.curves([row | {"h0": 3000, field: text}], points=8)
    except pmn.InputError as error:
        assert str(error)
    else:
        assert table[["N_kN", "Mu_kNm"]].map(math.isfinite).all(axis=None)


@pytest.mark.parametrize(
    ("text", "legs", "area"),
    [
        *((text, 2, 126.7) for text in ("D13@100", "D13-@100", "-D13-@100", "□-D13@100", "□-d13-@100", "Ｄ１３＠１００")),
        ("4 - D13 @ 100", 4, 126.7), ("4-D13-100", 4, 126.7), ("D13-100", 2, 126.7), ("□-D13-100", 2, 126.7),
        ("田-S10@100", 3, 71.33), ("3-U12.6@100", 3, 125), ("314mm²@100", 1, 314),
        ("2-9φ@100", 2, 63.617),
    ],
)  # fmt: skip
def test_hoops(text, legs, area):
    found = notation.parse_hoops(text)
    assert (found.area, found.pitch) == pytest.approx((legs * area, 100), rel=1e-5)


@pytest.mark.parametrize(
    ("text", "count", "area", "Py"),
    [
        *((text, 8, 804.2, 804.2 * 930) for text in ("8C-SBPR930/1080-φ32", "8c-sbpr 930/1080-32Φ", "８Ｃ－ＳＢＰＲ９３０／１０８０－ø３２")),
        *((text, 4, 7 * 98.71, 7 * 156e3) for text in ("4C-7-SWPR7BL-12.7", "4c-7-12.7φ", "4-7S12.7", "4C-7-SWPR7BL 12,7φ")),
        ("1S21.8", 1, 312.9, 495e3), ("4C-1S21.8", 4, 312.9, 495e3), ("2C-12S15.2(SWPR7A)", 2, 12 * 138.7, 12 * 204e3),
    ],
)  # fmt: skip
def test_tendons(text, count, area, Py):
    found = notation.parse_tendons(text)
    assert (found.count, found.area, found.area * found.fy) == pytest.approx((count, area, Py))


@pytest.mark.parametrize(
    "text",
    [
        "200 450 750 1000",
        "200,450,750,1000",
        "200, 450, 750, 1,000",
        "200;450;750;1000",
        "200/450/750/1000",
        "２００　４５０　７５０　１０００",
    ],
)
def test_depths(text):
    assert notation.parse_lengths(text) == (200, 450, 750, 1000)


@pytest.mark.parametrize(
    "text",
    ["4-D25:70; 4-D25:1,130", "4-D25:70, 4-D25:1130", "4-d25：70；4－D25：1130", "2026,8mm2:70\n2,026.8mm2:1130"],
)
def test_layers(text):
    bars = pmn.section(**PC1 | {"bars": text}).bars
    assert [value for bar in bars for value in (bar.area, 600 - bar.x)] == pytest.approx([2026.8, 70, 2026.8, 1130])


@pytest.mark.parametrize(
    ("parse", "text", "words"),
    [
        (notation.parse_tendons, "4C-7-15.2", "SWPR7A-15.2"),
        (notation.parse_tendons, "4C-7-SWPR7BL-12.7 unbonded", "route 3b"),
        (notation.parse_tendons, "アンボンド 1S21.8", "route 3b"),
        (notation.parse_hoops, "日-D13@100", "legs"),
        (notation.parse_lengths, "200 450 750 1 000", "list of lengths"),
        (notation.parse_shape, "□-400x400x16x40", "steel shape"),
    ],
)
def test_what_is_ambiguous_or_not_allowed_is_refused(parse, text, words):
    with pytest.raises(pmn.InputError, match=words):
        parse(text)


def test_a_high_strength_size_is_never_read_as_an_ordinary_bar():
    assert pmn.section(**RC1 | {"hoops": "S13-@100", "hoop_grade": None}).hoops.fy == 785
    with pytest.raises(pmn.InputError, match="contradicts"):
        pmn.section(**RC1 | {"hoops": "S13-@100"})


def test_a_thick_plate_has_the_lower_strength():
    assert [notation.parse_steel_grade("SN490B", t)[1] for t in (40, 45)] == [325, 295]


@pytest.mark.parametrize("grade", ["KH785", "MK785", "KW785", "USD785", "SHD685", "SPR685", "SBPDN1275/1420", "kh-785"])
def test_a_makers_hoop_grade_has_the_yield_stress_in_its_name(grade):
    assert pmn.section(**RC1 | {"hoop_grade": grade}).hoops.fy == int(re.search(r"\d+", grade)[0])


@pytest.mark.parametrize("text", ["(1000)", "▲1000", "△1000", "（1,000）", "▲ 1,000.0", "( 1000 )"])
def test_negative_forces_as_accounts_write_them(text):
    assert pmn.check([RC1], [{"column": "RC-1", "N_kN": text, "Mx_kNm": text}]).iloc[0, 2:4].tolist() == [-1000, -1000]


@pytest.mark.parametrize("text", ["(-1000)", "▲-1000", "(1000", "()", "▲"])
def test_a_doubtful_sign_is_refused(text):
    with pytest.raises(pmn.InputError, match="not a number"):
        parse_number(text)


def test_negative_forces_on_the_command_line(cli, tmp_path):
    table = table_of(cli("capacity", write_csv(tmp_path / "c.csv", [RC1]), "--axial=(500),▲400,△300"))
    assert table["N_kN"].tolist() == [-500, -400, -300]


def areas_by_place(**fields):
    return {(round(bar.x), round(bar.y)): bar.area for bar in pmn.section(**RC1 | {"dt": 70} | fields).bars}


@pytest.mark.parametrize("bars", ["12-D25+4-D22", "4-D22 + 12-D25"])
def test_the_smaller_size_stands_in_the_middle_of_the_faces(bars):
    outer, inner = "4-D25+1-D22:{}:70 210 490 630 350", "2-D{}:{}:70 630"
    layers = [outer.format(70), inner.format(25, 210), inner.format(22, 350), inner.format(25, 490), outer.format(630)]
    found = areas_by_place(bars=bars)
    assert found == areas_by_place(bars="; ".join(layers), dt=None)
    assert {place for place, area in found.items() if area == 387.1} == {(0, 280), (0, -280), (280, 0), (-280, 0)}


@pytest.mark.parametrize("outline", [{}, {"shape": "circle", "b": None}])
def test_sizes_that_could_lie_two_ways_keep_their_area_and_the_symmetry(outline):
    section = pmn.section(**RC1 | {"bars": "8-D25+4-D22", "dt": 70} | outline)
    assert sum(bar.area for bar in section.bars) == pytest.approx(8 * 506.7 + 4 * 387.1)
    assert section.symmetric and not section.lopsided
    assert "sizes_averaged" in {note.key for note in section.notes}
