"""Feed damaged input to a reader, and list each case that ends in anything but a value or our own error.

    python examples/fuzz.py notation|tables|building|stb [SECONDS] [FIRST_SEED]

A case is made from its seed alone, so ``try_seed`` repeats it.
"""

import functools
import itertools
import logging
import random
import re
import sys
import tempfile
import time
import traceback
from pathlib import Path

import drawn_schedules
import pushover_mn as pmn
from pushover_mn.model.assembly import assemble
from pushover_mn_adapters.files.tables import read_table, table_from_records
from pushover_mn_adapters.inputs.building.frame_file import building_of, read_project
from pushover_mn_adapters.inputs.schedules.schedules import beams_of, columns_of
from pushover_mn_adapters.inputs.schedules.slab_schedule import slabs_of
from pushover_mn_adapters.inputs.schedules.table_schemas import BEAMS, COLUMNS, SLABS, WALLS
from pushover_mn_adapters.inputs.schedules.wall_schedule import walls_of

HERE = Path(__file__).parent
SLOW = 5.0  # processor seconds, beyond which a case counts as a hang
READERS = {
    "columns": (COLUMNS, columns_of),
    "beams": (BEAMS, beams_of),
    "walls": (WALLS, walls_of),
    "slabs": (SLABS, slabs_of),
}
PIECES = [
    *"0123456789-+/:;,.@x×φ□() \n%?~〃\"'=[]{}\\#・　１²",
    *("D25", "HD", "S13", "RB10.7", "UHD13", "mm2", "SD390", "SBPR930/1080", "SBPD", "C種1号", "7S15.2", "12.7B", "芯"),
    *(
        "チドリ",
        "三方",
        "無",
        "なし",
        "同上",
        "同左",
        "合計",
        "符号",
        "階",
        "2F",
        "RF",
        "1~R",
        "全階",
        "柱頭",
        "柱脚",
        "中央",
    ),
    *(
        "端部",
        "右端",
        "X",
        "Y",
        "主筋",
        "帯筋",
        "径",
        "本数",
        "2段",
        "備考",
        "W1200",
        "H900",
        "4-D25",
        "D13@100",
        "基礎梁",
    ),
    *("0", "-1", "1e999", "1e-300", "nan", "999999999", "true", "X1/Y1", "9" * 400, "4-" * 400, " " * 1500),
]
SECTION = {"name": "A", "b": "700", "D": "800", "Fc": "36", "hoop_cover": "40", "hoops": "4-3-D13@100(SD295)"}
TENDONS = {"kind": "PC造", "tendons": "8-φ32(C種1号)", "tendon_depths": "200 400 600"}
ROWS = [
    ("columns", SECTION | {"bars_x": "5-D25", "bars_y": "4-D25", "core_bars": "4-D25:250"}),
    ("columns", SECTION | TENDONS | {"bars": "12-HD25+4-D25(芯)", "tendon_offsets": "200 350 500", "prestress": "80%"}),
    ("columns", SECTION | {"kind": "SRC", "steel": "H-400x200x8x13(SN490B)", "bars": "2-D25:70:70 630; 1810mm2:730"}),
    ("slabs", {"name": "S", "t": "150", "Fc": "24", "use": "2900/1800/800", "bars": "D13@200; D10@200(SD295)"}),
    ("beams", SECTION | {"hoops": "KH13@100", "top_bars": "4+2-D25", "bottom_bars": "4-D25(SD390)", "slab": "150"}),
    ("beams", SECTION | TENDONS | {"hoops": "D13@100", "tendons": "3-7S15.2", "tendon_mid_depths": "700"}),
    (
        "walls",
        {"name": "W", "t": "180", "Fc": "24", "vertical": "D13@200チドリ", "openings": "W1200×H900", "slits": "三方"},
    ),
]


def damaged(rng: random.Random, text: str) -> str:
    for _ in range(rng.randint(1, 3)):
        start = rng.randint(0, len(text))
        end = rng.choice([start, start + 1, start + 3, len(text)])
        text = text[: rng.choice([start, start, 0])] + rng.choice(["", rng.choice(PIECES)]) + text[end:]
    return text


def with_words_damaged(rng: random.Random, text: str, words: str) -> str:
    """The text with a line lost, a line doubled, or some matches of ``words`` damaged or swapped."""
    lines = text.splitlines(keepends=True)
    k = rng.randrange(len(lines))
    lines[k] *= rng.choice([1, 1, 1, 0, 2])
    text = "".join(lines)
    for _ in range(rng.randint(1, 3)):
        one, other = rng.choices(list(re.finditer(words, text)), k=2)
        text = (
            text[: one.start()] + rng.choice([other[0], damaged(rng, one[0]), rng.choice(PIECES)]) + text[one.end() :]
        )
    return text


def notation(rng: random.Random, folder: Path) -> None:
    kind, row = rng.choice(ROWS)
    schema, read = READERS[kind]
    for field in rng.choices([*row, *row, *schema.units], k=rng.randint(1, 2)):
        row = row | {field: damaged(rng, row.get(field, ""))}
    read(table_from_records([row], schema))


def tables(rng: random.Random, folder: Path) -> None:
    kind = rng.choice(list(READERS))
    rows = drawn_schedules.drawn(rng, drawn_schedules.random_members(rng, kind), rng.choice(drawn_schedules.STYLES))
    for _ in range(rng.randint(1, 4)):
        row, other = rng.choices([row for row in rows if row] or [[""]], k=2)
        k = rng.randrange(len(row))
        row[k : k + 1] = rng.choice(
            [[], [""], [rng.choice(other)], [rng.choice(PIECES)], [damaged(rng, row[k])], ["", row[k]]]
        )
        if rng.random() < 0.2:
            rows.insert(rng.randrange(len(rows)), list(other))
    path = drawn_schedules.save(rows, folder / rng.choice(["table.csv"] * 9 + ["table.xlsx"]))
    if rng.random() < 0.1:
        data, k = path.read_bytes(), rng.randrange(path.stat().st_size)
        path.write_bytes(data[:k] + rng.randbytes(2) + data[k + 1 :] * rng.randint(0, 1))
    schema, read = READERS[kind]
    read(read_table(path, schema))


@functools.cache
def _starter() -> dict[str, str]:
    files = (HERE.parent / "adapters/starter").iterdir()
    return {file.name: file.read_text("utf-8-sig") for file in files if file.suffix in (".csv", ".toml")}


def building(rng: random.Random, folder: Path) -> None:
    main = rng.choice(["building.toml", "building.toml", "frame.toml"])
    target = rng.choice([main, main, "layout.csv"])
    for name, text in _starter().items():
        text = re.sub(r"(?m) *# .*\n", "\n", text)
        (folder / name).write_text(with_words_damaged(rng, text, r"[\w.+/~-]+") if name == target else text, "utf-8")
    read = building_of(read_project(folder / main))
    assemble(read, next(iter(read.axes), None))


def stb(rng: random.Random, folder: Path) -> None:
    text = (HERE / "quickstart/office.stb").read_text("utf-8")
    (folder / "model.stb").write_text(with_words_damaged(rng, text, r'(?<==")[^"<>]*(?=")'), "utf-8")
    pmn.import_stb(folder / "model.stb", folder / "out", force=True)


FUZZERS = {each.__name__: each for each in (notation, tables, building, stb)}


def try_seed(name: str, seed: int, folder: Path) -> bool:
    """Whether the input was read. Any exception but our own gets through."""
    try:
        FUZZERS[name](random.Random(seed), folder)
    except pmn.InputError:
        return False
    return True


def main(name: str, seconds: str = "120", first_seed: str = "0") -> int:
    logging.disable()
    end, read, found = time.monotonic() + float(seconds), 0, dict[str, int]()
    with tempfile.TemporaryDirectory() as folder:
        for seed in itertools.count(int(first_seed)):
            start = time.process_time()
            try:
                read += try_seed(name, seed, Path(folder))
            except Exception as error:
                where = traceback.extract_tb(error.__traceback__)[-1]
                found.setdefault(f"{type(error).__name__} at {Path(where.filename).name}:{where.lineno}", seed)
            if time.process_time() - start > SLOW:
                found.setdefault("slow", seed)
            if time.monotonic() > end:
                break
    print(f"{name}: {seed + 1 - int(first_seed)} cases, {read} read, {len(found)} kinds of fault")
    for fault, seed in found.items():
        print(f"  seed {seed}: {fault}")
    return int(bool(found))


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
