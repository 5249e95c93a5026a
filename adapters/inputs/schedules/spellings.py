"""The ways in which drawings write a cell, rewritten in the plain notation. Each rewriting is noted.

Where offices differ the note is a warning, which typing the plain form clears.
"""

import re
from collections.abc import Callable
from typing import NamedTuple

from ...files.grids import FAULT
from ...files.tables import Row
from .notation import plain, tight

_MAIN_BARS = ("bars", "long_bars", "bars_x", "bars_y", "core_bars", "top_bars", "bottom_bars")
_WALL_BARS = ("vertical", "horizontal")
_HOOPS = ("hoops", "hoops_y")
_GRADE_FIELD = {
    **dict.fromkeys(_MAIN_BARS + _WALL_BARS, "bar_grade"),
    **dict.fromkeys(_HOOPS, "hoop_grade"),
    "slab_bars": "slab_bar_grade",
    "steel": "steel_grade",
}
_GRADE = re.compile(r"\(? ?(?<![A-Z])([A-Z]{2,5} ?-?[0-9]{3,4}(?:/[0-9]{4})?[A-Z]{0,2})(?![0-9X.]) ?\)?")
_BAR_CLASSES = {"A2": "785/1030", "A": "785/1030", "B1": "930/1080", "B": "930/1080", "B2": "930/1180"}
_BAR_CLASSES |= {"C1": "1080/1230", "C": "1080/1230"}  # JIS G 3109's 種 and 号


class Reading(NamedTuple):
    cells: dict[str, str]  # the fields that the cell gives. One that is blank is cleared.
    offices_differ: bool = False


def respell(row: Row) -> None:
    with_grade = []
    for field in [each for each in row.cells if each in _RULES or each in _GRADE_FIELD]:
        typed = row.cells[field]
        for rule in (_grade_in_cell, *_RULES.get(field, ())):
            text = row.cells.get(field, FAULT)
            reading = None if text.startswith(FAULT) else rule(field, plain(text.replace("\n", ";")))
            if reading and reading.cells.keys() <= row.layout.units.keys():
                _take(row, field, typed, reading)
                with_grade += [field] * (rule is _grade_in_cell)
    for field in [each for each in _GRADE_FIELD if each in row and each not in with_grade] if with_grade else ():
        if any(_GRADE_FIELD[each] == _GRADE_FIELD[field] for each in with_grade):
            row.note("grade_shared", field, row.cells[_GRADE_FIELD[field]])


def _take(row: Row, field: str, typed: str, reading: Reading) -> None:
    for name, text in reading.cells.items():
        if name != field and tight(row.cells.get(name, text)).rstrip("AB") != tight(text).rstrip("AB"):
            row.fault(
                field,
                "gives {name} as {text}, which contradicts {cells}. Give a row one {name}.",
                name=name,
                text=text,
                cells=row.cells[name],
            )
        elif text:
            row.cells[name] = text
        else:
            del row.cells[name]
    if said := ", ".join(f"{name} = {text}" for name, text in reading.cells.items() if text):
        row.note("reading_assumed" if reading.offices_differ else "read_as", " ".join(typed.split()), said)


def _grade_in_cell(field: str, text: str) -> Reading | None:
    """``12-D25(SD390)``"""
    grades = {each.replace(" ", "") for each in _GRADE.findall(text)} if field in _GRADE_FIELD else set()
    rest = _GRADE.sub("", text).strip("; ")
    return Reading({field: rest, _GRADE_FIELD[field]: grades.pop()}) if len(grades) == 1 and rest else None


def _none(field: str, text: str) -> Reading | None:
    return Reading({field: ""}) if text in ("無", "無開口") else None


def _high_tension_mark(field: str, text: str) -> Reading | None:
    """``12-HD25``. The H stands for SD345 in some offices and for SD390 in others, so it sets no grade."""
    rewritten = re.sub(r"(?<![A-Z])HD(?=[0-9])", "D", text)
    return Reading({field: rewritten}, offices_differ=True) if rewritten != text else None


def _second_row(field: str, text: str) -> Reading | None:
    """``4+2-D25``"""
    found = re.fullmatch(r"([0-9]+(?:\+[0-9]+)+)(-[^+]+)", tight(text))
    return found and Reading({field: found[1].replace("+", "/") + found[2]})


def _rows_in_turn(field: str, text: str) -> Reading | None:
    """``4-D25+2-D25``, or one line over another. The row with more bars is the outer, as 下端筋 draws it lower."""
    found = re.fullmatch(r"([0-9]{1,3})-(D[0-9]+)([+;])([0-9]{1,3})-(D[0-9]+)", tight(text))
    if not found or (found[3] == "+" and found[2] != found[5]):
        return None
    rows = [(int(found[1]), found[2]), (int(found[4]), found[5])]
    if found[3] == ";" and field == "bottom_bars":
        rows.reverse()
    rows.sort(key=lambda row: -row[0])
    return Reading({field: "/".join(f"{count}-{size}" for count, size in rows)}, offices_differ=True)


def _inner_row_first(field: str, text: str) -> Reading | None:
    """``2/4-D25`` as 下端筋, in the order in which its rows are drawn."""
    found = re.fullmatch(r"([0-9]{1,3})/([0-9]{1,3})(-D[0-9]+)", tight(text))
    if not found or int(found[1]) >= int(found[2]):
        return None
    return Reading({field: f"{found[2]}/{found[1]}{found[3]}"}, offices_differ=True)


def _sizes_on_two_lines(field: str, text: str) -> Reading | None:
    """``8-D25`` over ``4-D22`` in a column, which some offices use for core bars."""
    found = re.fullmatch(r"([0-9]+-D[0-9]+);\+?([0-9]+-D[0-9]+)", tight(text))
    return found and Reading({field: f"{found[1]}+{found[2]}"}, offices_differ=True)


def _count(field: str, text: str) -> Reading | None:
    """``12本-D25`` or ``12D25``"""
    found = re.fullmatch(r"([0-9]{1,3})(?:本-?)?(D[0-9]{2})", tight(text))
    return found and Reading({field: f"{found[1]}-{found[2]}"})


def _make_of_hoop(field: str, text: str) -> Reading | None:
    """``S13@100(スパイラル)``, which no strength tells from a hooked hoop."""
    rest = re.sub(r"\(?(スパイラル筋?|溶接閉鎖[型形]?)\)?", "", text).strip()
    return Reading({field: rest}) if rest and rest != text else None


def _two_layers(field: str, text: str) -> Reading | None:
    """``D13@200ダブル`` in a slab"""
    found = re.fullmatch(r"(D[^;]+@[0-9]+)\(?(ダブル|上下共)\)?", tight(text))
    return found and Reading({field: f"2-{found[1]}"})


def _core_bars(field: str, text: str) -> Reading | None:
    """``12-D25+4-D25(芯)`` or ``12-D25 芯鉄筋4-D25``"""
    core, bars = "芯(?:鉄?筋)?:?", "[0-9]+-D[0-9]+"
    found = re.fullmatch(rf"(.+?)[+;,]?\(?{core}({bars})\)?|(.+)[+;,]({bars})\(?{core}\)?", tight(text))
    return found and Reading({field: found[1] or found[3], "core_bars": found[2] or found[4]})


def _legs_each_way(field: str, text: str) -> Reading | None:
    """``4-3-D13@100``, with the legs along X first."""
    found = re.fullmatch(r"([0-9]{1,2})[-X/]([0-9]{1,2})(-[A-ZΦ].*)", tight(text))
    return found and Reading({field: found[1] + found[3], "hoops_y": found[2] + found[3]}, found[1] != found[2])


def _staggered(field: str, text: str) -> Reading | None:
    """``D13@200チドリ``. The bars go to each face in turn, so the pitch is that of both faces together."""
    found = re.fullmatch(r"([DRΦ].+?)\(?(?:チドリ|ちどり|千鳥)\)?", tight(text))
    return found and Reading({field: f"1-{found[1]}"}, offices_differ=True)


def _named_slits(field: str, text: str) -> Reading | None:
    edges = {
        "三方": "left right bottom",
        "3方": "left right bottom",
        "両側": "left right",
        "四周": "left right top bottom",
    }
    found = edges.get(tight(text).removesuffix("スリット"))
    return Reading({field: found}) if found else None


def _kind(field: str, text: str) -> Reading | None:
    return Reading({field: "PC", "prestressing": "PRC"}) if tight(text) in ("PRC", "PRC造") else None


def _bar_class(field: str, text: str) -> Reading | None:
    """``4-φ32(C種1号)``"""
    found = re.search(r"([ABC]) ?種 ?(?:([12]) ?号)?", text)
    grade = found and _BAR_CLASSES.get(found[1] + (found[2] or ""))
    if not found or not grade or re.search("SWPR|[0-9] ?[ST] ?[0-9]", text):
        return None
    stated = re.search("SBP[RD]", text)
    return (
        Reading({field: text.replace(found[0], "" if stated else f"SBPR{grade}")})
        if not stated or grade in tight(text)
        else None
    )


def _strand_class(field: str, text: str) -> Reading | None:
    """``4-7S12.7B``; and ``4-7S15.2``, a size that both classes have, of which B is the usual."""
    found = re.fullmatch(r"(.*[0-9][ST][0-9.]+)\(?([AB])種?[NL]?\)?", tight(text))
    if found:
        return Reading({field: f"{found[1]}(SWPR7{found[2]})"})
    is_bare = re.fullmatch(r".*[0-9][ST]15\.2", tight(text)) and "SWPR" not in text
    return Reading({field: f"{text}(SWPR7B)"}, offices_differ=True) if is_bare else None


Rule = Callable[[str, str], Reading | None]
_RULES: dict[str, tuple[Rule, ...]] = {
    "kind": (_kind,),
    **dict.fromkeys(_MAIN_BARS, (_none, _high_tension_mark, _count)),
    **dict.fromkeys(("slab_bars", "long_bars"), (_none, _high_tension_mark, _two_layers)),
    **dict.fromkeys(_WALL_BARS, (_high_tension_mark, _staggered)),
    "top_bars": (_high_tension_mark, _count, _second_row, _rows_in_turn),
    "bottom_bars": (_high_tension_mark, _count, _second_row, _rows_in_turn, _inner_row_first),
    "bars": (_high_tension_mark, _count, _core_bars, _sizes_on_two_lines, _two_layers),
    "hoops": (_high_tension_mark, _make_of_hoop, _legs_each_way),
    "hoops_y": (_none, _high_tension_mark, _make_of_hoop),
    "tendons": (_none, _bar_class, _strand_class),
    "openings": (_none,),
    "slits": (_none, _named_slits),
}
