"""Random schedules, each set out in the ways that drawings have. The tests and the fuzzers read them back."""

import csv
import random
import re
from dataclasses import dataclass
from pathlib import Path

import openpyxl

STYLES = ("plain", "two header rows", "a row for each position", "stacked", "marks across", "storeys across", "turned")
MERGED_DOWN, MERGED_ACROSS = "<down>", "<across>"  # a cell that its neighbour covers
Rows = list[list[str]]


@dataclass
class Member:
    storey: int
    mark: str
    cells: dict[str, str | dict[str, str]]  # by Japanese header, and by position where it has several values
    twins: list[dict[str, str]]  # the plain rows that say the same

    @property
    def positions(self) -> list[str]:
        return next((list(value) for value in self.cells.values() if isinstance(value, dict)), [])


def _column(rng: random.Random, name: str) -> tuple[dict, list[dict]]:
    Dx, Dy, nx, ny = rng.choice([700, 800, 900]), rng.choice([700, 850]), rng.randint(3, 5), rng.randint(3, 5)
    size, Fc, cover = rng.choice([22, 25]), rng.choice([30, 36]), rng.choice([40, 50])
    hoops = {axis: f"{rng.randint(2, 4)}-D13@100" for axis in ("X方向", "Y方向")}
    bars = {"X方向": f"{nx}-D{size}", "Y方向": f"{ny}-D{size}"}
    cells = {"Dx×Dy": f"{Dx}×{Dy}", "Fc": f"Fc{Fc}", "かぶり": str(cover), "主筋": bars, "帯筋": hoops}
    twin = {"name": name, "kind": "RC", "D": Dx, "b": Dy, "Fc": Fc, "dt": cover + 13 + size / 2}
    twin |= {"bars": f"{2 * (nx + ny) - 4}-D{size}", "bars_per_face": f"{ny}x{nx}"}
    return cells, [twin | {"hoops": hoops["X方向"], "hoops_y": hoops["Y方向"]}]


def _beam(rng: random.Random, name: str) -> tuple[dict, list[dict]]:
    b, D, Fc = rng.choice([450, 500]), rng.choice([700, 800]), rng.choice([30, 36])
    top = {"端部": rng.choice(["4-D25", "4/2-D25"]), "中央": rng.choice(["2-D25", "3-D25"])}
    bottom = {position: f"{rng.randint(3, 4)}-D25" for position in top}
    hoops = f"D13@{rng.choice([100, 150])}"
    cells = {"B×D": f"{b}×{D}", "Fc": str(Fc), "dt": "65", "上端筋": top, "下端筋": bottom, "STP": hoops}
    shared = {"b": b, "D": D, "Fc": Fc, "dt": 65, "hoops": hoops}
    end, middle = (shared | {"top_bars": top[each], "bottom_bars": bottom[each]} for each in top)
    return cells, [end | {"name": name, "midspan": f"{name}(中央)"}, middle | {"name": f"{name}(中央)"}]


def _wall(rng: random.Random, name: str) -> tuple[dict, list[dict]]:
    t, opening = rng.choice([180, 200]), rng.choice(["-", "900x900@1500:1200"])
    vertical, horizontal = (f"2-D{rng.choice([10, 13])}@200" for _ in range(2))
    cells = {"壁厚": str(t), "Fc": "24", "縦筋": vertical, "横筋": horizontal, "開口部": opening}
    return cells, [
        {"name": name, "t": t, "Fc": 24, "vertical": vertical, "horizontal": horizontal, "openings": opening}
    ]


def _slab(rng: random.Random, name: str) -> tuple[dict, list[dict]]:
    t, finish, use = rng.choice([150, 180]), rng.choice([800, 1200]), rng.choice(["事務室", "住宅"])
    bars = {face: f"D{rng.choice([10, 13])}@200" for face in ("上端", "下端")}
    cells = {"版厚": str(t), "Fc": "24", "仕上げ": str(finish), "用途": use, "配筋": bars}
    return cells, [{"name": name, "t": t, "Fc": 24, "finish": finish, "use": use, "bars": "; ".join(bars.values())}]


KINDS = {"columns": ("C", _column), "beams": ("G", _beam), "walls": ("W", _wall), "slabs": ("S", _slab)}


def random_members(rng: random.Random, kind: str, storeys: int = 0, marks: int = 0) -> list[Member]:
    letter, make = KINDS[kind]
    names = [f"{letter}{k + 1}" for k in range(marks or rng.randint(1, 3))]
    levels = range(storeys or rng.randint(1, 3), 0, -1)
    return [Member(storey, mark, *make(rng, f"{storey}{mark}")) for storey in levels for mark in names]


def drawn(rng: random.Random, members: list[Member], style: str) -> Rows:
    """The table, between a title block and a total with notes."""
    suffix = rng.choice(["F", "階"])
    keyed = [(f"{each.storey}{suffix}", each) for each in members]
    if style in ("marks across", "storeys across"):
        rows = _in_blocks(rng, keyed, storeys_across=style == "storeys across")
    elif style == "turned":
        rows = [[_TURNED.get(cell, cell) for cell in row] for row in zip(*_a_row_each(keyed, tiers=False))]
    elif style == "a row for each position":
        rows = _a_row_for_each_position(rng, keyed)
    elif style == "stacked":
        rows = _stacked(keyed)
    else:
        rows = _a_row_each(keyed, tiers=style == "two header rows", ditto=rng.choice(["", "〃", "同上"]))
    title = [["(仮称)某ビル新築工事 断面リスト"], ["図面番号", "S-12", "", "縮尺", "1/30"], []]
    notes = [["合計", "", str(len(members))], [], ["注) 寸法の単位は mm とする。"]]
    margin = [""] * rng.randint(0, 2)
    return [margin + row for row in rng.choice([title, []]) + rows + rng.choice([notes, []])]


_TURNED = {MERGED_DOWN: MERGED_ACROSS, MERGED_ACROSS: MERGED_DOWN}


def _flat(member: Member) -> dict[tuple[str, str], str]:
    by_position = {name: value if isinstance(value, dict) else {"": value} for name, value in member.cells.items()}
    return {(name, position): text for name, value in by_position.items() for position, text in value.items()}


def _a_row_each(keyed: list[tuple[str, Member]], tiers: bool, ditto: str = "") -> Rows:
    headings, first = list(_flat(keyed[0][1])), keyed[0][1].positions[:1]
    rows = [["階", "符号", *(name + position for name, position in headings)]]
    if tiers:
        rows = [
            ["階", "符号", *(name if [position] in ([""], first) else MERGED_ACROSS for name, position in headings)]
        ]
        rows += [[MERGED_DOWN, MERGED_DOWN, *(position or MERGED_DOWN for _, position in headings)]]
    above = [""] * len(rows[0])
    for storey, member in keyed:
        cells = [storey, member.mark, *_flat(member).values()]
        rows.append([ditto if ditto and cell == last else cell for cell, last in zip(cells, above)])
        rows[-1][0] = ditto or MERGED_DOWN if storey == above[0] else storey
        above = cells
    return rows


def _a_row_for_each_position(rng: random.Random, keyed: list[tuple[str, Member]]) -> Rows:
    rows, repeated = [["階", "符号", "位置", *keyed[0][1].cells]], rng.choice([MERGED_DOWN, "〃", ""])
    for storey, member in keyed:
        for k, position in enumerate(member.positions or ["全断面"]):
            cells = [storey, member.mark, {position: position}, *member.cells.values()]
            rows.append([cell[position] if isinstance(cell, dict) else repeated if k else cell for cell in cells])
    return rows


def _stacked(keyed: list[tuple[str, Member]]) -> Rows:
    """Two rows of headers, each naming one row of a record."""

    def two_rows(keys: list[str], cells: list[str]) -> Rows:
        half = -(-len(cells) // 2)
        return [keys + cells[half - 1 :: -1], [MERGED_DOWN] * 2 + cells[half:]]

    rows = two_rows(["階", "符号"], [name + position for name, position in _flat(keyed[0][1])])
    for storey, member in keyed:
        rows += two_rows([storey, member.mark], list(_flat(member).values()))
    return rows


def _in_blocks(rng: random.Random, keyed: list[tuple[str, Member]], storeys_across: bool) -> Rows:
    """Fields down the side. A column's X and Y have a row each, and a beam's 端部 and 中央 a column each."""
    table = {(each.mark, storey) if storeys_across else (storey, each.mark): each for storey, each in keyed}
    downs, acrosses = (list(dict.fromkeys(key[k] for key in table)) for k in (0, 1))
    positions = keyed[0][1].positions
    beside = positions if "中央" in positions else [""]
    rows = [["符号", "項目", ""] if storeys_across else ["階", "符号", MERGED_ACROSS]]
    rows[0] += [MERGED_ACROSS if k else key for key in acrosses for k in range(len(beside))]
    rows += [["", "位置", "", *beside * len(acrosses)]] if beside == positions else []
    for down in downs:
        block: Rows = []
        for name, value in keyed[0][1].cells.items():
            under = positions if isinstance(value, dict) and beside != positions else [""]
            for k, position in enumerate(under):
                block.append([MERGED_DOWN if block else down, MERGED_DOWN if k else name, position])
                for across in acrosses:
                    cell = table[down, across].cells[name]
                    is_one = isinstance(cell, str)
                    block[-1] += (
                        [cell, *[MERGED_ACROSS] * (len(beside) - 1)]
                        if is_one
                        else [cell[position or each] for each in beside]
                    )
        rows += block + rng.choice([[], [[]]])
    return rows


def save(rows: Rows, path: Path) -> Path:
    """As a workbook with merged cells, or as the CSV file that Excel makes of it."""
    blanked = [["" if cell in _TURNED else cell for cell in row] for row in rows]
    if path.suffix == ".csv":
        with path.open("w", newline="", encoding="utf-8-sig") as file:
            csv.writer(file).writerows(row + [""] * (max(map(len, rows)) - len(row)) for row in blanked)
        return path
    book = openpyxl.Workbook()
    sheet, cells = book.active, {(i, j): cell for i, row in enumerate(rows, 1) for j, cell in enumerate(row, 1)}
    for row in blanked:
        sheet.append([int(cell) if re.fullmatch("[0-9]{1,15}", cell) else cell or None for cell in row])
    for (i, j), cell in cells.items():
        bottom, right = i, j
        while cell not in _TURNED and cells.get((bottom + 1, j)) == MERGED_DOWN:
            bottom += 1
        while cell not in _TURNED and bottom == i and cells.get((i, right + 1)) == MERGED_ACROSS:
            right += 1
        if (bottom, right) != (i, j):
            sheet.merge_cells(start_row=i, start_column=j, end_row=bottom, end_column=right)
    book.save(path)
    return path
