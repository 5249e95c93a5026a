"""A small building in space, as the files of format 2."""

import tomli_w

from frames import write_csv

COLUMN = {
    "name": "C1", "kind": "RC", "b": 600, "D": 700, "Fc": 30, "bars": "12-D25", "dt": 65, "bar_grade": "SD345",
    "hoops": "4-D13@100", "hoop_grade": "SD295",
}  # fmt: skip
BEAM = {
    "name": "G1", "kind": "RC", "b": 400, "D": 700, "Fc": 30, "top_bars": "4-D25", "bottom_bars": "3-D25", "dt": 65,
    "bar_grade": "SD345", "hoops": "3-D13@100", "hoop_grade": "SD295",
}  # fmt: skip
WALL = {"name": "W1", "t": 180, "Fc": 30, "vertical": "2-D13@200", "horizontal": "2-D10@150", "bar_grade": "SD295"}
GRID = {"X1": 0, "X2": 6000, "X3": 13000, "Y1": 0, "Y2": 5500}


def place(storey, member, mark, start, end="", **more):
    return {"storey": storey, "member": member, "mark": mark, "from": start, "to": end} | more


FRAME = [
    place("1~2", "column", "C1", "X1/Y1", "X3/Y2"),
    *(place("1~2", "beam", "G1", f"X1/{y}", f"X3/{y}") for y in ("Y1", "Y2")),
    *(place("1~2", "beam", "G1", f"{x}/Y1", f"{x}/Y2") for x in ("X1", "X2", "X3")),
]


def write_building(folder, layout=FRAME, columns=(COLUMN,), beams=(BEAM,), walls=(WALL,), slabs=(), **keys):
    """Two storeys of two bays by one, unless the keys say otherwise. A key that is None is left out."""
    folder.mkdir(parents=True, exist_ok=True)
    tables = {"columns": columns, "beams": beams, "walls": walls, "slabs": slabs, "layout": layout}
    names = {key: write_csv(folder / f"{key}.csv", rows).name for key, rows in tables.items() if rows}
    usual = {"format": 2, "heights": [3800, 3400], "weights": [1000, 900], "grid": GRID}
    path = folder / "building.toml"
    path.write_text(
        tomli_w.dumps({key: value for key, value in (usual | names | keys).items() if value is not None}), "utf-8"
    )
    return path
