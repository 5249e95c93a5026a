"""``run``, and its result as tables and files."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Mapping
from functools import cached_property, partial
from pathlib import Path
from typing import Any

import pandas as pd

from pushover_mn.errors import InputError, joined
from pushover_mn.route3b.verdict import Verdict

from ..files.output import csv_bytes, write_files, xlsx_bytes
from ..inputs.building.frame_file import building_of, read_project
from ..inputs.building.workbook.cells import cells_named
from ..inputs.schedules.sources import in_range, named_faults, refuse_to_replace_input
from ..locale.messages import show
from ..results import columns
from ..results.analysis import Outcome, analyse
from ..results.checks import check_table, reaction_table
from ..results.engines import ENGINES
from ..results.summary import summary_of
from ..results.terminal import printed


class Result:
    """A pushover and its verdict. Each table has the columns of the CSV file of its name."""

    def __init__(self, outcome: Outcome) -> None:
        self._outcome = outcome
        self.summary: dict[str, Any] = summary_of(outcome)

    def __str__(self) -> str:
        return printed(self._outcome)

    @property
    def ok(self) -> bool:
        """Whether the verdict is OK: every push reached its drift and met every check, and nothing is left open."""
        return bool(self.summary["ok"])

    @property
    def verdict(self) -> str:
        """OK, NG, or OPEN where the model leaves out something that could change the answer."""
        return str(self.summary["verdict"])

    @cached_property
    def storeys(self) -> pd.DataFrame:
        cases = self.summary["cases"]
        return pd.DataFrame([{"direction": case["direction"]} | storey for case in cases for storey in case["storeys"]])

    @cached_property
    def curve(self) -> pd.DataFrame:
        return self._table(columns.curve)

    @cached_property
    def forces(self) -> pd.DataFrame:
        return self._table(columns.forces)

    @cached_property
    def events(self) -> pd.DataFrame:
        return self._table(columns.events)

    @cached_property
    def members(self) -> pd.DataFrame:
        return self._table(columns.members, columns.walls_as_members)

    @cached_property
    def wall_checks(self) -> pd.DataFrame:
        return self._table(columns.walls)

    @cached_property
    def checks(self) -> pd.DataFrame:
        return check_table(self._outcome.checks)

    @cached_property
    def joints(self) -> pd.DataFrame:
        return self._table(partial(columns.joints, strict=self._outcome.building.rules.strict))

    @cached_property
    def reactions(self) -> pd.DataFrame:
        return reaction_table(self._outcome.checks)

    @cached_property
    def loads(self) -> pd.DataFrame:
        """The weight of each floor by part. It has rows only for a building with slabs."""
        building, models = self._outcome.building, self._outcome.models.values()
        rows = [
            (floor.storey + 1, part, load.seismic / 1e3, load.frame / 1e3)
            for model in models
            for floor in (model.structure.floors if building.has_slabs else ())
            for part, load in floor.parts.items()
        ]
        rows += [(k, "snow", snow / 1e3, 0.0) for k, snow in enumerate(building.seismic_snow, 1) if snow and rows]
        rows.sort(key=lambda row: row[0])
        return pd.DataFrame(rows, columns=["storey", "part", "seismic_kN", "frame_kN"])

    def _table(self, *kinds: Callable[[Verdict], dict[str, Any]]) -> pd.DataFrame:
        parts = [
            pd.DataFrame(columns_of(verdict)).assign(direction=verdict.history.direction)
            for verdict in self._outcome.verdicts
            for columns_of in kinds
        ]
        table = pd.concat([part for part in parts if len(part)] or parts, ignore_index=True)
        return table[["direction", *table.columns[:-1]]]

    def _wrote(self, folder: str | os.PathLike[str], name: str) -> bool:
        """Whether the folder's table of this name is an earlier run's, and not the user's own."""
        path = Path(folder, f"{name}.csv")
        return path.is_file() and path.read_bytes().startswith(csv_bytes(getattr(self, name).head(0)).rstrip())

    def write(
        self,
        folder: str | os.PathLike[str],
        *,
        lang: str = "en",
        xlsx: bool = False,
        report: bool = True,
        calculation: bool = False,
        designer: str = "",
    ) -> None:
        """Write summary.json, the CSV tables and report.html: all of them, or none.

        ``calculation`` adds calculation.pdf. So does a ``designer``, whose name stands on its cover.
        """
        tables = {name: getattr(self, name) for name in ("storeys", "members", "curve", "events", "forces")}
        optional: dict[str, object] = {
            "checks": self._outcome.checks.asked,
            "reactions": self._outcome.checks.reactions,
            "joints": self._outcome.checks.of("joints"),
            "loads": self._outcome.building.has_slabs,
        }
        optional["wall_checks"] = any(model.structure.walls for model in self._outcome.models.values())
        tables |= {name: getattr(self, name) for name, wanted in optional.items() if wanted}
        for name in tables:
            refuse_to_replace_input(Path(folder, f"{name}.csv"))
        files: dict[str, bytes | None] = {f"{name}.csv": csv_bytes(table) for name, table in tables.items()}
        if Path(folder, "summary.json").exists():  # an earlier run's workbook or report would contradict the new tables
            files |= dict.fromkeys(["results.xlsx", "report.html", "calculation.pdf"])
            files |= {f"{name}.csv": None for name in optional if name not in tables and self._wrote(folder, name)}
        if xlsx:
            files["results.xlsx"] = xlsx_bytes(tables)
        if report:
            from ..report.pages.building_report import building_report

            files["report.html"] = building_report(self._outcome, lang).encode()
        if calculation or designer:
            from ..report.pages.calculation import calculation_pdf

            files["calculation.pdf"] = calculation_pdf(self._outcome, lang, designer)
        files["summary.json"] = json.dumps(self.summary, indent=1, allow_nan=False).encode()
        write_files({Path(folder, name): data for name, data in files.items()})


def run(
    frame: str | os.PathLike[str],
    *,
    changes: Mapping[str, object] | None = None,
    timeout: float | None = None,
    progress: Callable[[str, float], None] | None = None,
    engine: str | None = None,
    cross_check: bool = False,
) -> Result:
    """Push the frame in each direction and check it. An analysis that stops early gives a result that is not ``ok``.

    ``changes`` replaces values as a study does: ``{"analysis.p_delta": True, "columns.1C*.Fc": 60}``. ``timeout`` is
    in seconds for each direction. ``progress`` is called with a direction and the share of its drift reached.
    ``engine`` is "native" or "opensees", in place of the file's. ``cross_check`` also pushes on the other one.
    """
    if engine not in (None, *ENGINES):
        raise InputError("Unknown engine '{engine}'. Use {engines}.", engine=engine, engines=joined(" or ", ENGINES))
    changes = {**(changes or {}), **({"analysis.engine": engine} if engine else {})}
    project = read_project(Path(frame)).changed(changes)
    building = building_of(project)
    timeout = None if timeout is None else in_range("timeout", timeout, 0.01, 1e6, "s")
    with named_faults(frame), cells_named(project.cells):
        outcome = analyse(building, progress, timeout, cross_check=cross_check)
    show(outcome.notes)
    return Result(outcome)
