"""Two like frames, 6 m apart, with walls in them; and the wall formulas by hand, in kN and kN·m."""

import math

import pushover_mn as pmn
from building_files import place, write_building

COLUMN = {"name": "C", "kind": "RC", "b": 600, "D": 600, "Fc": 24, "bars": "12-D22", "dt": 60, "hoops": "4-D13@100"}
BEAM = {"name": "G", "b": 400, "D": 700, "Fc": 24, "top_bars": "4-D22", "bottom_bars": "4-D22", "dt": 60}
BEAM |= {"hoops": "3-D13@100"}
WALL = {"name": "W", "t": 180, "Fc": 24, "vertical": "2-D10@200", "horizontal": "2-D10@200", "bar_grade": "SD295"}
P = 2 * 71.33 / (180 * 200)
AT = 12 * 387.1


def frames(storeys, bays=1, load=0.001):
    every, last = f"1~{storeys}", f"X{bays + 1}"
    return [
        place(every, "column", "C", "X1/Y1", f"{last}/Y2", load=load),
        *(place(every, "beam", "G", f"X1/{y}", f"{last}/{y}") for y in ("Y1", "Y2")),
        *(place(every, "beam", "G", f"X{k + 1}/Y1", f"X{k + 1}/Y2") for k in range(bays + 1)),
    ]


def walls(storeys, start="X1", end="X2", mark="W"):
    return [place(storeys, "wall", mark, f"{start}/{y}", f"{end}/{y}") for y in ("Y1", "Y2")]


def push(folder, layout, storeys=1, wall=None, column=None, beam=None, weight=2000, verdict=None, **analysis):
    path = write_building(
        folder,
        layout,
        [COLUMN | (column or {})],
        [BEAM | (beam or {})],
        [WALL | (wall or {})],
        heights=[3500] * storeys,
        weights=[weight] * storeys,
        grid={"X1": 0, "X2": 6000, "X3": 12000, "Y1": 0, "Y2": 6000},
        analysis={"directions": ["+X"]} | analysis,
        verdict={"checks": []} | (verdict or {}),
        loads={"own_weight": False},  # the formulas by hand take the typed loads as the whole of N
    )
    return pmn.run(path)


def Mu(N):
    return (AT * 345 + 0.5 * P * 180 * 5400 * 295 + 500 * N) * 6000 / 1e6


def Qsu(N, M_Q, D=6600, columns=2):
    A = columns * 600**2 + 180 * (D - 600 * columns)
    te, d = min(A / D, 270), D - 300
    concrete = 0.068 * (100 * AT / (te * d)) ** 0.23 * 42 / math.sqrt(min(max(M_Q / D, 1), 3) + 0.12)
    return (concrete + 0.85 * math.sqrt(P * 180 / te * 295) + 100 * N / A) * te * 7 / 8 * d / 1e3
