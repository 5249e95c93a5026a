"""Buildings in space for the tests and the benchmark: regular ones, and irregular ones drawn at random.

A point in plan is x + iy, in mm.
"""

import cmath
import csv
import itertools
import math
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
import tomli_w

Row = dict[str, Any]


@dataclass(frozen=True)
class Design:
    """The tables and keys of a format 2 file, pushed in one direction."""

    columns: list[Row]
    beams: list[Row]
    layout: list[Row]
    heights: list[float]
    weights: list[float]
    mass_centres: list[complex]
    direction: float  # in degrees
    analysis: dict[str, Any]
    walls: list[Row] = field(default_factory=list)

    def write(self, folder: Path) -> Path:
        folder.mkdir(parents=True, exist_ok=True)
        tables = {"columns": self.columns, "beams": self.beams, "layout": self.layout}
        if self.walls:
            tables["walls"] = self.walls
        for name, rows in tables.items():
            write_table(folder / f"{name}.csv", rows)
        keys = {"format": 2, "heights": self.heights, "weights": self.weights}
        keys |= {name: f"{name}.csv" for name in tables}
        keys["mass_centre"] = [[centre.real, centre.imag] for centre in self.mass_centres]
        keys["analysis"] = {"directions": [f"{self.direction % 360:.10g}"]} | self.analysis
        (folder / "building.toml").write_text(tomli_w.dumps(keys), "utf-8")
        return folder / "building.toml"

    def analysed(self, **analysis: Any) -> "Design":
        return replace(self, analysis=self.analysis | analysis)

    def with_walls(self, seed: int) -> "Design":
        """Walls from the ground up in two of the bays whose beams are plain, some with an opening or with slits."""
        rng = np.random.default_rng(seed)
        bars = {"t": 200, "Fc": 30, "vertical": "2-D13@200", "horizontal": "2-D13@200", "bar_grade": "SD345"}
        kinds = [{}, {}, {"openings": "1200x1000@1800:1200"}, {"slits": "left right bottom"}]
        walls = [{"name": f"W{k}"} | bars | kinds[rng.integers(len(kinds))] for k in range(2)]
        posts = {(row["storey"], row["from"]) for row in self.layout if row["member"] == "column" and is_plain(row)}
        beams = {(row["storey"], row["from"], row["to"]) for row in self.layout if "to" in row and is_plain(row)}
        bays = [(row["from"], row["to"]) for row in self.layout if row["member"] == "beam" and row["storey"] == 1]
        layout = list(self.layout)
        for wall, k in zip(walls, rng.permutation(len(bays))):
            start, end = bays[k]
            for storey in range(1, int(rng.integers(len(self.heights))) + 2):
                if not ({(storey, start), (storey, end)} <= posts and (storey, start, end) in beams):
                    break
                layout.append({"storey": storey, "member": "wall", "mark": wall["name"], "from": start, "to": end})
        return replace(self, layout=layout, walls=walls)

    def turned(self, degrees: float) -> "Design":
        turn = cmath.rect(1, math.radians(degrees))
        return self._mapped(lambda point: point * turn, lambda angle: angle + degrees)

    def mirrored(self) -> "Design":
        """In the X axis, about which every section here is symmetric."""
        return self._mapped(lambda point: point.conjugate(), lambda angle: -angle)

    def _mapped(self, move, turn) -> "Design":
        layout = [row | {key: move(row[key]) for key in ("from", "to") if key in row} for row in self.layout]
        layout = [row | {"angle": turn(row.get("angle", 0))} if row["member"] == "column" else row for row in layout]
        centres = [move(centre) for centre in self.mass_centres]
        return replace(self, layout=layout, mass_centres=centres, direction=turn(self.direction))


def is_plain(row: Row) -> bool:
    return not row.keys() & {"free", "pins", "level"}


def write_table(path: Path, rows: list[Row]) -> None:
    with open(path, "w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(dict.fromkeys(key for row in rows for key in row)))
        writer.writeheader()
        for row in rows:
            points = {key: f"{at.real:.6f}/{at.imag:.6f}" for key, at in row.items() if isinstance(at, complex)}
            writer.writerow(row | points)


def column_row(storey: int, mark: str, at: complex, **more: Any) -> Row:
    return {"storey": storey, "member": "column", "mark": mark, "from": at} | more


def beam_row(storey: int, mark: str, start: complex, end: complex, **more: Any) -> Row:
    return {"storey": storey, "member": "beam", "mark": mark, "from": start, "to": end} | more


def regular_building(storeys: int, bays_x: int, bays_y: int, span: float = 7000.0) -> Design:
    """PC columns and RC beams in three sizes, under 10 kN/m², with the mass 5 % of the width off centre."""
    columns = [
        {"name": f"C{k}", "kind": "PC", "b": D, "D": D, "Fc": 60, "bars": "16-D32", "dt": 80, "bar_grade": "SD390"}
        | {"hoops": "6-S16@100", "tendons": "4C-SBPR930/1080-φ32"}
        | {"tendon_depths": f"250 {D - 250}", "tendon_offsets": f"250 {D - 250}"}
        for k, D in enumerate(size + 15 * storeys for size in (750, 700, 650))
    ]
    beams = [
        {"name": f"G{k}", "kind": "RC", "b": 650, "D": 900, "Fc": 48, "dt": 80, "bar_grade": "SD390"}
        | {"top_bars": f"{bars}-D32", "bottom_bars": f"{bars - 1}-D32", "hoops": "4-S13@100", "slab": 0}
        for k, bars in enumerate((7, 6, 5))
    ]
    x, y = span * np.arange(bays_x + 1), 1j * span * np.arange(bays_y + 1)
    layout = []
    for storey in range(storeys):
        size = 3 * storey // storeys
        layout += [column_row(storey + 1, f"C{size}", a + b) for a in x for b in y]
        layout += [beam_row(storey + 1, f"G{size}", b, x[-1] + b) for b in y]
        layout += [beam_row(storey + 1, f"G{size}", a + 0j, a + y[-1]) for a in x]
    weight, centre = 10 * bays_x * bays_y * (span / 1000) ** 2, 0.55 * complex(x[-1] + y[-1])
    return Design(columns, beams, layout, [3500.0] * storeys, [weight] * storeys, [centre] * storeys, 0.0, {})


def random_building(seed: int, most_storeys: int = 10, most_bays: int = 4) -> Design:
    """Skew beams, turned columns of all five kinds, setbacks, columns on girders, free columns, cantilevers, pins,
    levels, foundation beams and springs, pushed off centre in any direction."""
    return _RandomBuilding(np.random.default_rng(seed), most_storeys, most_bays).design()


def _column_kinds(D: int, hoops: str) -> list[Row]:
    concrete = {"b": D - 100, "D": D, "Fc": 48, "bars": "12-D29", "bars_per_face": "4x4", "dt": 70}
    concrete |= {"bar_grade": "SD390", "hoops": hoops}
    tendons = {"tendons": "4C-SBPR930/1080-φ32", "tendon_offsets": f"200 {D - 300}"}
    return [
        concrete | {"kind": "RC"},
        concrete | {"kind": "RC", "shape": "circle", "b": "", "bars_per_face": ""},
        concrete | tendons | {"kind": "PC", "tendon_depths": f"200 {D - 200}"},
        concrete | tendons | {"kind": "PC", "tendon_depths": f"{D // 2} {D - 200}"},
        concrete | tendons | {"kind": "PCaPC", "tendon_depths": f"200 {D - 200}"},
        concrete | {"kind": "SRC", "steel": "H-400x200x8x13"},
        {"kind": "CFT", "Fc": 48, "steel": f"□-{D - 300}x{D - 300}x19"},
        {"kind": "CFT", "Fc": 48, "steel": f"○-{D - 200}x16"},
    ]


class _RandomBuilding:
    """A node is a pair of grid lines. Storeys count from 1, as in the layout."""

    def __init__(self, rng: np.random.Generator, most_storeys: int, most_bays: int) -> None:
        self.rng = rng
        self.storeys = int(rng.integers(1, most_storeys + 1))
        self.bays = [int(bays) for bays in rng.integers(1, most_bays + 1, 2)]
        x, y = (np.cumsum([0, *rng.integers(50, 85, bays) * 100]) for bays in self.bays)
        skew = rng.uniform(-0.4, 0.4) if self.chance(0.4) else 0.0
        scatter = 600 if self.chance(0.4) else 0
        self.points = {
            (i, j): complex(round(a + skew * b), b) + complex(*rng.integers(-scatter, scatter + 1, 2))
            for (i, a), (j, b) in itertools.product(enumerate(x), enumerate(y))
        }
        self.angles = {node: float(rng.integers(180)) if self.chance(0.3) else 0.0 for node in self.points}
        has_setback = self.storeys > 1 and self.bays[0] > 1 and self.chance(0.5)
        self.setback = int(rng.integers(2, self.storeys + 1)) if has_setback else math.inf
        self.free_floor = int(rng.integers(1, self.storeys)) if self.storeys > 1 and self.chance(0.3) else None
        self.levels = {self.pick(*self.sides(1)): self.pick(-300, -150, 200)} if self.chance(0.4) else {}
        self.marks = {node: self.pick("C0", "C1", "C2") for node in self.points}
        self.loads_given = self.chance(0.5)

    def chance(self, share: float) -> bool:
        return bool(self.rng.random() < share)

    def pick(self, *choices: Any) -> Any:
        return choices[self.rng.integers(len(choices))]

    def design(self) -> Design:
        storeys = range(1, self.storeys + 1)
        layout = [row for storey in storeys for row in (*self.columns(storey), *self.beams(storey))]
        layout += [*self.column_on_girder(), *self.cantilevers(), *self.foundation()]
        plans = [np.array([self.points[node] for node in self.nodes(storey)]) for storey in storeys]
        offset = self.pick(0.0, 0.1, 0.3) * cmath.rect(1, self.rng.uniform(0, math.tau))
        usual_height = self.pick(3200.0, 3600.0, 4200.0)
        shares = {"rigid_zones": 0.7, "cracking": 0.7, "shear_deformation": 0.3}
        return Design(
            columns=self.column_schedule(),
            beams=self.beam_schedule(),
            layout=layout,
            heights=[self.pick(usual_height, 4200.0, 5500.0), *[usual_height] * (self.storeys - 1)],
            weights=[float(round(self.rng.uniform(150, 300) * len(plan))) for plan in plans],
            mass_centres=[complex(plan.mean() + offset * np.abs(plan - plan.mean()).max()) for plan in plans],
            direction=self.pick(0.0, 90.0, 180.0, 270.0, 45.0, *self.rng.integers(360, size=3).tolist()),
            analysis={key: self.chance(share) for key, share in shares.items()},
        )

    def column_schedule(self) -> list[Row]:
        hoops = ("2-D10@150", "4-D13@100", "4-S16@100", "4-S16@100")
        return [self.pick(*_column_kinds(self.pick(700, 900), self.pick(*hoops))) | {"name": f"C{k}"} for k in range(3)]

    def beam_schedule(self) -> list[Row]:
        usual = self.pick(4, 6, 8)
        sizes = {f"G{k}": (900, usual + k) for k in range(3)}
        hoops = ("3-D13@150", "4-S13@100")
        return [
            {"name": name, "kind": "RC", "b": 650, "D": D, "Fc": 36, "dt": 70, "bar_grade": "SD390"}
            | {
                "top_bars": f"{bars}-D29",
                "bottom_bars": f"{bars - 1}-D29",
                "hoops": self.pick(*hoops),
            }
            for name, (D, bars) in (sizes | {"FG": (1500, 8), "TG": (1100, 10)}).items()
        ]

    def nodes(self, storey: int) -> list[tuple[int, int]]:
        return [(i, j) for i, j in self.points if storey < self.setback or i < self.bays[0]]

    def sides(self, storey: int) -> list[tuple[tuple[int, int], tuple[int, int]]]:
        nodes = self.nodes(storey)
        return [((i, j), far) for i, j in nodes for far in ((i + 1, j), (i, j + 1)) if far in nodes]

    def load(self, low: float, high: float) -> Row:
        return {"load": round(self.rng.uniform(low, high))} if self.loads_given else {}

    def columns(self, storey: int) -> list[Row]:
        rows = []
        for node in self.nodes(storey):
            row = column_row(storey, self.marks[node], self.points[node], angle=self.angles[node])
            if node == (0, 0) and storey == self.free_floor:
                row["free"] = "yes"
            elif node == (1, 1) and self.chance(0.15):
                row["pins"] = self.pick("bottom", "top", "both")
            rows.append(row | self.load(30, 150))
        return rows

    def beams(self, storey: int) -> list[Row]:
        rows = []
        for near, far in self.sides(storey):
            if near != (0, 0) or storey != self.free_floor:
                row = beam_row(storey, self.pick("G0", "G1", "G2"), self.points[near], self.points[far])
                if self.chance(0.06):
                    row["pins"] = self.pick("from", "to", "both")
                if (near, far) in self.levels:
                    row["level"] = self.levels[near, far]
                rows.append(row | self.load(5, 25))
        return rows

    def column_on_girder(self) -> list[Row]:
        """In the top storeys, on a strong girder."""
        if self.storeys == 1 or self.chance(0.6):
            return []
        floor = max(self.storeys - self.pick(1, 2), 1)
        start, end = self.points[0, 1], self.points[1, 1]
        at = start + self.pick(0.4, 0.5) * (end - start)
        columns = [column_row(storey, "C0", at) | self.load(30, 100) for storey in range(floor + 1, self.storeys + 1)]
        return [beam_row(floor, "TG", start, end) | self.load(5, 25), *columns]

    def cantilevers(self) -> list[Row]:
        root = self.points[0, self.bays[1]]
        tip = root + cmath.rect(2000, math.radians(self.pick(90, 135, 180)))
        floors = [storey for storey in range(1, self.storeys + 1) if self.chance(0.25)]
        return [beam_row(storey, "G0", root, tip) | self.load(10, 40) for storey in floors]

    def foundation(self) -> list[Row]:
        if self.chance(0.5):
            return []
        rows = [beam_row(0, "FG", self.points[near], self.points[far]) for near, far in self.sides(1)]
        for at in self.points.values():
            kind = self.pick("pinned", "spring", "spring", "fixed")
            spring = {"spring": self.pick(200, 1000, 5000)} if kind == "spring" else {}
            rows.append({"storey": 0, "member": "support", "mark": kind, "from": at} | spring)
        return rows
