"""The rows of ``layout.csv``."""

import shapely

from pushover_mn.model.definition.layout import Point
from pushover_mn.model.takedown.plan_lines import NEAR, Index, PlanLine

from ..geometry.girder_lines import GirderLine
from ..geometry.members import StbColumn, girder_index
from ..geometry.typed_floors import TypedFloor
from ..geometry.walls import ImportedWall
from ..loads.weights import TakeOff
from ..sections.materials import Cells
from .floor_rows import FloorRows, per_length
from .names import GridNames, StoreyNames

FIELDS = ("storey", "member", "mark", "from", "to", "load", "angle", "pins", "level", "free", "spring", "corners")
_LEAST_LEVEL = 25.0  # mm: a smaller step is not written
_COLUMN_PINS = {(True, False): "bottom", (False, True): "top", (True, True): "both"}
_BEAM_PINS = {(True, False): "from", (False, True): "to", (True, True): "both"}


class LayoutRows:
    def __init__(self, takeoff: TakeOff, floors: list[TypedFloor], grid: GridNames, storeys: StoreyNames) -> None:
        self.slabs, self.survey, self._point, self._storeys = takeoff.slabs, takeoff.survey, grid.point, storeys
        self.floors = FloorRows(takeoff, floors, self._point)
        self.lines = self.survey.floor_lines()

    def rows(self, walls: list[ImportedWall]) -> list[Cells]:
        survey = self.survey
        rows = self._supports() + self._beams(0)
        for storey, columns in enumerate(survey.columns):
            free = self._free(storey, [wall.line for wall in walls if wall.storey in (storey, storey + 1)])
            rows += [self._column(each, each in free) for each in sorted(columns, key=lambda each: each.at[::-1])]
            rows += self._beams(storey + 1)
            rows += [
                self._row(storey + 1, "wall", each.mark, *each.line.ends) for each in walls if each.storey == storey
            ]
        return [row | {"storey": self._storeys.cell(int(row["storey"]))} for row in rows]

    def _row(self, storey: int, member: str, mark: str | None, *points: Point) -> Cells:
        places = dict(zip(("from", "to"), map(self._point, points)))
        return {"storey": str(storey), "member": member, "mark": mark or ""} | places

    def _supports(self) -> list[Cells]:
        """Every column of the lowest storey has one, whether or not it is written. A footing may add another.

        A post with no footing stands on its foundation girder.
        """
        survey, girders = self.survey, girder_index(self.survey.modelled_on(0))
        columns = {column.at for column in survey.columns[0]}
        footings = {
            each.at for each in survey.footings if each.level <= 0 and not survey.members.columns_under(0).near(each.at)
        }
        rows = []
        for at in sorted(footings | survey.restraints.keys(), key=lambda point: point[::-1]):
            restraint = survey.restraints.get(at)
            if at in columns or girders.near(at, 10.0):
                row = self._row(0, "support", restraint.kind if restraint else "pinned", at)
                rows.append(row | {"spring": f"{restraint.spring / 1e3:g}" if restraint and restraint.spring else ""})
        return rows + [
            self._row(0, "support", "none", at)
            for at in sorted(survey.posts_on_girders() & columns)
            if girders.near(at, 10.0)
        ]

    def _free(self, storey: int, walls: list[PlanLine]) -> set[StbColumn]:
        """The columns that go on past this storey's ceiling, where no beam, slab or wall meets them."""
        survey, level = self.survey, storey + 1
        above = {column.at for column in survey.columns[level]} if level < survey.site.top else set()
        lines = Index([*(each.line for each in survey.girders_on(level)), *walls], lambda line: line)
        slabs = shapely.GeometryCollection([each.outline for each in self.slabs.on(level)])
        free = {each for each in survey.columns[storey] if each.at in above and not lines.near(each.at, 2 * NEAR)}
        free = {each for each in free if not slabs.dwithin(shapely.Point(each.at), 2 * NEAR)}
        return free if len(free) < len(survey.columns[storey]) else set()

    def _column(self, column: StbColumn, is_free: bool) -> Cells:
        return self._row(column.storey + 1, "column", column.mark, column.at) | {
            "load": f"{load:.1f}" if (load := round(self.floors.on_columns[column] / 1e3, 1)) > 0 else "",
            "angle": f"{column.skew:g}" if column.skew else "",
            "pins": _COLUMN_PINS.get(column.pins, ""),
            "free": "yes" if is_free else "",
        }

    def _beams(self, level: int) -> list[Cells]:
        def order(run: GirderLine) -> tuple[float, ...]:
            return round(abs(run.line.angle)), *run.line.start[::-1]

        return [*map(self._beam, sorted(self.survey.runs[level], key=order)), *self.floors.rows(level)]

    def _beam(self, run: GirderLine) -> Cells:
        first = run.first
        step = sum(piece.axis for piece in run.pieces) / len(run.pieces) - self.lines[first.level]
        load = sum(self.floors.along[piece] for piece in run.pieces) / run.line.length
        return self._row(first.level, "beam", first.mark, *run.line.ends) | {
            "load": per_length(load),
            "pins": _BEAM_PINS.get(run.pins, ""),
            "level": f"{step:.0f}" if abs(step) >= _LEAST_LEVEL else "",
        }
