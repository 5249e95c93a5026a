"""``run``, and its result as tables and files."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from pushover_mn.frame.seismic import carried
from pushover_mn.route3b.verdict import Verdict

from .files.output import csv_bytes, write_files, xlsx_bytes
from .inputs.frame_file import building_of, read_project
from .inputs.sources import in_range, named_faults, refuse_to_replace_input
from .messages import show
from .pushover import Outcome, analyse
from .summary import printed, summary_of

_QUANTITIES = {
    "h0_D": "h0_over_D", "sigma0": "sigma0_over_Fc", "pt": "pt_pct", "tau": "tau_over_Fc", "N_N0": "N_over_N0",
    "steel_share": "sM0_over_M0", "q": "steel_index",
}  # fmt: skip


class Result:
    """A pushover and its verdict. Each table has the columns of the CSV file of its name."""

    def __init__(self, outcome: Outcome) -> None:
        self._outcome = outcome
        self.summary: dict[str, Any] = summary_of(outcome)

    def __str__(self) -> str:
        return printed(self._outcome, self.summary)

    @property
    def ok(self) -> bool:
        """Whether every push reached its drift and met every check."""
        return bool(self.summary["ok"])

    @cached_property
    def storeys(self) -> pd.DataFrame:
        cases = self.summary["cases"]
        return pd.DataFrame([{"direction": case["direction"]} | storey for case in cases for storey in case["storeys"]])

    @cached_property
    def curve(self) -> pd.DataFrame:
        return self._table(_curve)

    @cached_property
    def forces(self) -> pd.DataFrame:
        return self._table(_forces)

    @cached_property
    def events(self) -> pd.DataFrame:
        return self._table(_events)

    @cached_property
    def members(self) -> pd.DataFrame:
        return self._table(_members)

    def _table(self, columns_of: Callable[[Verdict], dict[str, Any]]) -> pd.DataFrame:
        parts = [
            pd.DataFrame(columns_of(verdict)).assign(direction=verdict.history.direction)
            for verdict in self._outcome.verdicts
        ]
        table = pd.concat([part for part in parts if len(part)] or parts, ignore_index=True)
        return table[["direction", *table.columns[:-1]]]

    def write(
        self, folder: str | os.PathLike[str], *, lang: str = "en", xlsx: bool = False, report: bool = True
    ) -> None:
        """Write summary.json, the CSV tables and report.html: all of them, or none."""
        tables = {name: getattr(self, name) for name in ("storeys", "members", "curve", "events", "forces")}
        for name in tables:
            refuse_to_replace_input(Path(folder, f"{name}.csv"))
        files: dict[str, bytes | None] = {f"{name}.csv": csv_bytes(table) for name, table in tables.items()}
        if Path(folder, "summary.json").exists():  # an earlier run's workbook or report would contradict the new tables
            files |= dict.fromkeys(["results.xlsx", "report.html"])
        if xlsx:
            files["results.xlsx"] = xlsx_bytes(tables)
        if report:
            from .report.pages import frame_report  # matplotlib is slow to import

            files["report.html"] = frame_report(self._outcome, self.summary, lang).encode()
        files["summary.json"] = json.dumps(self.summary, indent=1, allow_nan=False).encode()
        write_files({Path(folder, name): data for name, data in files.items()})


def run(
    frame: str | os.PathLike[str],
    *,
    changes: Mapping[str, object] | None = None,
    timeout: float | None = None,
    progress: Callable[[str, float], None] | None = None,
) -> Result:
    """Push the frame in each direction and check it. An analysis that stops early gives a result that is not ``ok``.

    ``changes`` replaces values as a study does: ``{"analysis.p_delta": True, "columns.1C*.Fc": 60}``. ``timeout`` is
    in seconds for each direction. ``progress`` is called with a direction and the share of its drift reached.
    """
    building = building_of(read_project(Path(frame)).changed(changes or {}))
    timeout = None if timeout is None else in_range("timeout", timeout, 0.01, 1e6, "s")
    with named_faults(frame):
        outcome = analyse(building, progress, timeout)
    show(outcome.notes)
    return Result(outcome)


def _curve(verdict: Verdict) -> dict[str, Any]:
    history = verdict.history
    step, storey = np.indices(history.drifts.shape)
    shears = np.outer(history.load, carried(history.structure.pattern))
    return {
        "step": step.ravel(),
        "storey": storey.ravel() + 1,
        "drift": history.drifts.ravel(),
        "shear_kN": shears.ravel() / 1e3,
        "displacement_mm": history.sway.ravel(),
    }


def _forces(verdict: Verdict) -> dict[str, Any]:
    history = verdict.history
    ends = [
        (m.name, end.section.name, name) for m in history.structure.members for end, name in zip(m.ends, m.end_names)
    ]
    labels = np.tile(np.array(ends, dtype=object), (len(history.states), 1))
    values = history.forces.reshape(-1, 3) / [1e3, 1e6, 1e3]
    return {
        "step": np.repeat(np.arange(len(history.states)), len(ends)),
        **dict(zip(("member", "section", "end"), labels.T)),
        **dict(zip(("N_kN", "M_kNm", "Q_kN"), values.T)),
    }


def _events(verdict: Verdict) -> dict[str, Any]:
    history = verdict.history
    events, members = history.events, history.structure.members
    positions = [event.position for event in events]
    return {
        "step": [event.step for event in events],
        "member": [members[event.member].name for event in events],
        "end": [members[event.member].end_names[event.end % 2] for event in events],
        "event": [event.name for event in events],
        "section": [members[event.member].ends[event.end % 2].section.name for event in events],
        "base_shear_kN": np.interp(positions, np.arange(len(history.load)), history.load) / 1e3 if events else [],
    }


def _members(verdict: Verdict) -> dict[str, Any]:
    checks = verdict.members

    def each(name: str, scale: float = 1.0) -> list[float]:
        return [getattr(check, name) / scale for check in checks]

    return {
        "member": [check.member.name for check in checks],
        "section": [check.member.ends[0].section.name for check in checks],
        "storey": [check.member.storey + 1 for check in checks],
        "rank": [check.rank for check in checks],
        "own_rank": [check.own_rank for check in checks],
        "reason": [check.reason for check in checks],
        "N_kN": each("N", 1e3),
        "Q_kN": each("Q", 1e3),
        **{column: [check.quantities.get(key, np.nan) for check in checks] for key, column in _QUANTITIES.items()},
        "n": each("n"),
        "Q_design_kN": each("demand", 1e3),
        "Qsu_cap_kN": each("cap", 1e3),
        "Qsu_code_kN": each("code", 1e3),
        "shear_margin": each("margin"),
        "friction_ratio": each("friction"),
        "span_ratio": each("span"),
        "M_over_Q_mm": each("M_Q"),
    }
