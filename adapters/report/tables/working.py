"""The working behind each storey's figures: Ai, the shares of the shear, the drift, Rs, Re, Ds and Qun."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from pushover_mn.model.definition import seismic
from pushover_mn.model.definition.building import Building
from pushover_mn.model.definition.direction import Direction
from pushover_mn.route3b.ranking.ranks import RANKS

from ...results.names import Names
from ..drawings.pushes import DrawnPush
from ..rendering import Words, number, one_over
from ..sheets.sheet import Sheet

_Cells = Callable[[Building, DrawnPush, int], Iterator[str]]  # of one storey under one push


class Table(NamedTuple):
    heads: list[str]
    rows: list[list[str]]
    texts: tuple[int, ...] = (0,)  # the columns that hold words


class Working(NamedTuple):
    period: Sheet
    shears: Table
    pattern: Table
    drifts: Table
    stiffness: Table
    eccentricity: Table
    groups: Table
    required: Table


def working_of(building: Building, pushes: Sequence[DrawnPush], names: Names) -> Working:
    words = names.words

    def by_push(heads: list[str], rows: list[list[str]]) -> Table:
        return Table([words["push"], words["storey"], *heads], rows)

    def rows(cells_of: _Cells) -> list[list[str]]:
        storeys = list(reversed(building.storeys.ordinary))
        found = ((push, k, list(cells_of(building, push, k))) for push in pushes for k in storeys)
        return [[push.name, names.storey(k), *cells] for push, k, cells in found if cells]

    centres = [f"{name} (mm)" for name in ("gx", "gy", "lx", "ly", "e")]
    shares = [f"{rank} (kN)" for rank in RANKS]
    groups = ["γA", "γC", words["frame_group"], words["wall_group"], "βu", words["Ds_computed"], words["Ds_used"]]
    return Working(
        period=_period(building),
        shears=_shears(building, names),
        pattern=_pattern(pushes, names),
        drifts=by_push(["h (mm)", "Q (kN)", "δ (mm)", "δ/h", words["stress_limit"], ""], rows(_drift(words))),
        stiffness=by_push(["h (mm)", "δg (mm)", "rs = h/δg", words["mean_rs"], "Rs", "Fs"], rows(_stiffness)),
        eccentricity=by_push([*centres, "ΣK (kN/mm)", "KR (10⁶ kN·m)", "re (mm)", "Re", "Fe"], rows(_eccentricity)),
        groups=by_push([*shares, *groups], rows(_group)),
        required=by_push(["Qud (kN)", "Ds", "Fes", "Qun (kN)", "Qu (kN)", "Qu/Qun"], rows(_required)),
    )


def _period(building: Building) -> Sheet:
    sheet, T, Tc = Sheet("sheet_period"), seismic.period(building), seismic.TC[building.seismic.soil]
    sheet.define("T", "" if building.seismic.period else "0.02·{h} / 1000", T, "s", h=building.height)
    sheet.define("Tc", "", Tc, "s")
    Rt = seismic.building_Rt(building)
    formula = "1 − 0.2·({T} / {Tc} − 1)²" if 2 * Tc > T else "1.6·{Tc} / {T}"
    sheet.define("Rt", formula if Tc <= T and Rt == seismic.Rt(T, Tc) else "", Rt)
    sheet.define("Z", "", building.seismic.Z)
    return sheet


def _shears(building: Building, names: Names) -> Table:
    weights, Ai, k = building.seismic_weights, seismic.building_Ai(building), seismic.local_coefficients(building)
    carried, Q = seismic.carried(weights), seismic.storey_shears(building, seismic.FIRST_STAGE_C0)
    Qud, P = seismic.storey_shears(building, building.seismic.C0), seismic.floor_forces(Q)
    rows = []
    for i in reversed(range(len(weights))):
        ratios = (carried[i] / carried[building.basements], Ai[i], Q[i] / carried[i]) if i in Ai else (None,) * 3
        cells = [number(building.heights[i]), number(weights[i] / 1e3), number(carried[i] / 1e3)]
        cells += [*(number(each, 3) for each in (*ratios, k.get(i))), number(Q[i] / 1e3), number(P[i] / 1e3)]
        rows.append([names.storey(i), *cells, number(Qud[i] / 1e3 if i in building.storeys.ordinary else None)])
    heads = ["h (mm)", "Wi (kN)", "ΣWi (kN)", "αi", "Ai", "Ci", "k", "Qi (kN)", "Pi (kN)", "Qud (kN)"]
    return Table([names.words["storey"], *heads], rows)


def _pattern(pushes: Sequence[DrawnPush], names: Names) -> Table:
    """The floor forces for a base shear of 1."""
    histories = [each for push in pushes for each in (push.verdict.history_for_Ds, push.verdict.history)]
    heads = [f"{push.name} ({name})" for push in pushes for name in ("Ds", "Qu")]
    storeys = reversed(range(len(histories[0].structure.heights)))
    rows = [[names.storey(k), *(number(each.structure.pattern[k], 4) for each in histories)] for k in storeys]
    return Table([names.words["storey"], *heads], rows)


def _drift(words: Words) -> _Cells:
    def cells(building: Building, push: DrawnPush, k: int) -> Iterator[str]:
        storey, h = push.verdict.storeys[k], building.heights[k]
        yield from (number(h), number(storey.first_stage_shear / 1e3), number(storey.first_stage_drift * h, 2))
        yield from (one_over(storey.first_stage_drift), one_over(building.rules.drift_limit))
        yield words["ok" if storey.drift_ok else "ng"]

    return cells


def _stiffness(building: Building, push: DrawnPush, k: int) -> Iterator[str]:
    storey, h, drifts = push.verdict.storeys[k], building.heights[k], push.verdict.first_stage.centre_drift
    mean = float(np.mean(1 / drifts[building.storeys.ordinary]))
    yield from (number(h), number(drifts[k] * h, 3), number(1 / drifts[k]), number(mean))
    yield from (number(storey.Rs, 3), number(storey.Fs, 3))


def _eccentricity(building: Building, push: DrawnPush, k: int) -> Iterator[str]:
    if found := push.verdict.first_stage.eccentricity:
        (dx, dy), mass, rigidity = Direction(push.direction).vector, found.mass_centre[k], found.rigidity_centre[k]
        yield from map(number, (*mass, *rigidity, abs((mass - rigidity) @ [-dy, dx])))
        yield from (number(found.K[k] / 1e3, 1), number(found.KR[k] / 1e12, 1))
        yield number(np.sqrt(found.KR[k] / found.K[k]))
        yield from (number(found.Re[k], 3), number(push.verdict.storeys[k].Fe, 3))


def _group(building: Building, push: DrawnPush, k: int) -> Iterator[str]:
    if need := push.verdict.storeys[k].requirement:
        found, total = need.ductility, sum(need.ductility.shears.values())
        yield from (number(found.shears[rank] / 1e3) for rank in RANKS)
        yield from (number(found.shears[rank] / total if total else None, 3) for rank in ("FA", "FC"))
        yield from (found.group, found.wall_group or "–", number(found.beta_u, 3))
        yield from (number(found.Ds, 2), number(need.Ds, 2))


def _required(building: Building, push: DrawnPush, k: int) -> Iterator[str]:
    storey = push.verdict.storeys[k]
    if storey.requirement and storey.capacity and storey.Qud:
        yield from (number(storey.Qud / 1e3), number(storey.requirement.Ds, 2), number(storey.Fes, 3))
        yield from (number(storey.requirement.Qun / 1e3), number(storey.capacity.Qu / 1e3))
        yield number(storey.reserve, 2, floor=True)
