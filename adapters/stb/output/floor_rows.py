"""The slab schedule, and the layout's rows of slabs, secondary beams and loads. N and mm.

The building weighs its own slabs, members and walls. A load row holds whatever else the file has.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import groupby

import numpy as np
import shapely

from pushover_mn.model.definition.layout import Point
from pushover_mn.model.takedown.patches import Patch, as_arrays, summed
from pushover_mn.model.takedown.plan_lines import NEAR, PlanLine, rounded
from pushover_mn.model.takedown.sharing import LineLoad
from pushover_mn.model.takedown.unit_weights import GRAVITY, LIVE_LOADS, N_PER_M2, Load

from ..geometry.members import Girder, StbColumn
from ..geometry.slabs import StbSlab
from ..geometry.typed_floors import TypedFloor
from ..loads.carried import TakenDown
from ..loads.weights import PartWeight, TakeOff
from ..sections.materials import Cells

_LEAST_FORCE = 50.0  # N: a smaller load is not written
_LEAST_AREA_LOAD = 30.0  # N/m²: the slab schedule refuses a smaller one
_LOST = 0.005  # of a floor's weight: where more goes past it, the rows cannot stand for that weight
_STEPS = 6  # even loads that stand for what a left-out slab puts on a girder


class FloorRows:
    """``point`` writes a place as the layout does."""

    def __init__(self, takeoff: TakeOff, floors: list[TypedFloor], point: Callable[[Point], str]) -> None:
        self._takeoff, self._floors, self._point, survey = takeoff, floors, point, takeoff.survey
        self._runs = {piece: run for floor in floors for run in floor.secondary for piece in run.pieces}
        self._marked = {p for floor in floors for run, mark in floor.secondary.items() if mark for p in run.pieces}
        weights = [each for level in range(len(floors)) for each in takeoff.on(level) if each.is_carried]
        finishes = [each.finish for each in weights if each.faces and self._is_weighed(each)]
        self.face_finish = min(finishes, default=0.0)  # a member with more has the rest as a load
        self.schedule: dict[str, Cells] = {}
        self.along: dict[Girder, float] = defaultdict(float)  # the whole load on each piece of beam
        self.on_columns: dict[StbColumn, float] = defaultdict(float)
        self._loads: list[dict[PlanLine, float]] = [defaultdict(float) for _ in floors]
        self._on_slabs: dict[StbSlab, dict[str, Load]] = defaultdict(dict)
        rest = [
            [left for each in takeoff.on(level) if each.is_carried and (left := self._place(each, level))]
            for level in range(len(floors))
        ]
        members: list[StbColumn | Girder] = [*survey.members.columns, *survey.members.girders]
        taken = TakenDown(survey, rest, {each for each in members if each.mark}, self._takes_from_above)
        stays = [0.0] * len(floors)  # on its own floor: a column that is left out takes its load past
        for column, force in taken.columns.items():
            stays[column.storey + 1] += force
            self.on_columns[column] += force
        for run, patches in taken.girders.items():
            for line, force in _in_steps(run.line, patches):
                self._loads[run.first.level][line] += force
                stays[run.first.level] += force
        self.holds_every_weight = all(
            abs(sum(each.load.dead for each in rest[level]) - stays[level]) <= _LOST * takeoff.total(level).seismic
            for level in range(1, len(floors))
        )

    def _is_weighed(self, weight: PartWeight) -> bool:
        return not isinstance(weight.on, Girder) or bool(weight.on.mark) or weight.on in self._marked

    def _takes_from_above(self, level: int, load: LineLoad) -> bool:
        """A post's load becomes a row where it stands, if it can, so that a secondary beam there is checked for it."""
        line = PlanLine(load.start, load.end)
        if is_typed := self._floors[level].floor.gap(load.start) <= NEAR:
            self._loads[level][line] += load.whole.dead
        return is_typed

    def _place(self, weight: PartWeight, level: int) -> PartWeight | None:
        """The part of a weight that cannot be typed in its own place. A load row is dead load, so it holds the live."""
        floor, on, force = self._floors[level], weight.on, max(weight.load.frame, weight.load.seismic)
        if isinstance(on, StbSlab):
            self._on_slabs[on][weight.part] = weight.load * (1 / on.outline.area)
            left = on.outline.difference(shapely.union_all(floor.slabs.get(on, [])))
            if left.area < NEAR**2 or not force:
                return None
            return replace(weight, on=replace(on, outline=left), load=Load(force * left.area / on.outline.area))
        if self._is_weighed(weight):
            force -= weight.weighed + self.face_finish * weight.faces
        if force < 1.0:
            return None
        line = weight.along or PlanLine(weight.at, weight.at)
        is_typed_beam = isinstance(on, Girder) and on.level == level and bool(on.mark or on in self._runs)
        if isinstance(on, Girder) and is_typed_beam and weight.along:
            self.along[on] += force
        elif level and (columns := [c for c in floor.survey.columns[level - 1] if (c.at, c.at) == line.ends]):
            self.on_columns[columns[0]] += force
        elif is_typed_beam or (on is None and floor.takes(line)):
            self._loads[level][line] += force
        else:
            return replace(weight, load=Load(force))
        return None

    def rows(self, level: int) -> Iterator[Cells]:
        floor, storey = self._floors[level], {"storey": str(level)}
        for run, mark in sorted(floor.secondary.items(), key=lambda item: _order(item[0].line)):
            load = sum(self.along[piece] for piece in run.pieces) / run.line.length
            cells = {"member": "secondary", "mark": mark or "other", "load": per_length(load) or ("" if mark else "0")}
            yield storey | cells | self._ends(run.line)
        for slab, parts in floor.slabs.items():
            yield from (storey | {"member": "slab", "mark": self._mark(slab)} | self._outline(slab, p) for p in parts)
        for line, force in sorted(self._loads[level].items(), key=lambda item: _order(item[0])):
            if force >= _LEAST_FORCE and line.length >= NEAR + 1:
                yield storey | {"member": "load", "load": f"{force / line.length:.3f}"} | self._ends(line)
            elif force >= _LEAST_FORCE:
                yield storey | {"member": "load", "from": self._point(line.middle), "load": f"{force / 1e3:.1f}"}

    def _ends(self, line: PlanLine) -> Cells:
        return {"from": self._point(line.start), "to": self._point(line.end)}

    def _outline(self, slab: StbSlab, part: shapely.Polygon) -> Cells:
        turn = round((slab.spans_along or 0.0) % 90, 2) % 90
        if not turn and part.envelope.area - part.area < 1.0:
            return self._ends(PlanLine(Point(*part.bounds[:2]), Point(*part.bounds[2:])))
        corners = "; ".join(self._point(Point(*each)) for each in part.exterior.coords[:-1])
        return {"corners": corners, "angle": f"{turn:g}" if turn else ""}

    def _mark(self, slab: StbSlab) -> str:
        """The slab's section, with a further mark for each other finish, use or span that its slabs have."""
        parts, (t, Fc) = self._on_slabs[slab], self._takeoff.concrete_of(slab)
        load = sum((each for part, each in parts.items() if part != "slabs"), Load()) * (1 / N_PER_M2)
        finish, frame, seismic = (
            round(x, 1) * (x >= _LEAST_AREA_LOAD) for x in (load.dead, load.live, load.seismic_live)
        )
        use = next((name for name, each in LIVE_LOADS.items() if each[1:] == (frame, seismic)), "")
        cells = {"t": f"{t:g}", "Fc": f"{Fc:g}", "finish": f"{finish:g}"}
        cells["use"] = use or "/".join(f"{each:g}" for each in (*[max(frame, seismic)] * 2, seismic))
        cells["span"] = "" if slab.spans_along is None else "XY"[math.floor(round(slab.spans_along, 2) / 90) % 2]
        name = slab.section.text("name") or "S"
        names = (name if k == 1 else f"{name}-{k}" for k in range(1, len(self.schedule) + 2))
        return next(each for each in names if self.schedule.setdefault(each, cells) == cells)


def per_length(load: float) -> str:
    """A load in kN/m, or a blank for none."""
    return f"{load:.2f}" if load >= 0.005 else ""


def _order(line: PlanLine) -> tuple[float, ...]:
    return round(abs(line.angle)), *line.start[::-1], *line.end[::-1]


def _in_steps(line: PlanLine, patches: list[Patch]) -> Iterator[tuple[PlanLine, float]]:
    """A girder's point loads as they are, and the rest as a few even loads."""
    for each in (each for each in patches if each.start == each.stop):
        at = rounded(line.at(each.start))
        yield PlanLine(at, at), (each.first + each.last) * each.load.frame
    shapes, loads = as_arrays([each for each in patches if each.start < each.stop])
    x = np.linspace(0, line.length, _STEPS + 1)
    forces = np.diff(loads @ GRAVITY.values @ summed(shapes, x)[0]).tolist()
    for _, group in groupby(range(_STEPS), key=lambda k: round(forces[k] / _LEAST_FORCE)):
        steps = list(group)
        yield PlanLine(*(rounded(line.at(x[k])) for k in (steps[0], steps[-1] + 1))), sum(forces[k] for k in steps)
