"""``study``: run the cases that have no result yet, on local processes or any executor."""

from __future__ import annotations

import contextlib
import json
import os
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

from pushover_mn.errors import AnalysisError, InputError
from pushover_mn.model.definition.building import Building
from pushover_mn.notes import note

from ..files.output import csv_bytes, write_files, xlsx_bytes
from ..files.text import cell_text
from ..inputs.building.frame_file import Project, building_of, read_project
from ..inputs.building.toml_files import read_toml, validated
from ..inputs.schedules.sources import in_range
from ..locale.messages import show
from ..opensees.isolation import Children
from .case import Row, run_case
from .digest import digest
from .plan import Changes, StudyKeys, cases_of, flattened

Submit = Callable[[Building, float], "Future[Row]"]

_COLUMNS = [
    "status",
    "ok",
    "Qu_over_Qun",
    "direction",
    "storey",
    "Qu_kN",
    "Qun_kN",
    "Ds",
    "peak_base_shear_kN",
    "qu_reason",
    "mechanism",
    "mechanism_formed",
    "first_failure",
    "first_failure_member",
    "shear_failures",
    "least_shear_margin",
    "message",
    "verdict",
    "check_ratio",
]
_KEPT = ("done", "stopped")  # a crash or a timeout may not recur, so those cases run again
_QUEUED = 2048  # cases handed over at a time, to bound memory


def study(
    plan: str | os.PathLike[str] | Mapping[str, Any],
    folder: str | os.PathLike[str] | None = None,
    *,
    workers: int | None = None,
    executor: Executor | None = None,
    scheduler: str | None = None,
    xlsx: bool = False,
    progress: Callable[[str, float], None] | None = None,
) -> pd.DataFrame:
    """One row for each case. ``plan`` is a study file, or a dict of the same keys.

    With a ``folder``, results.csv and study.png are written there, and finished cases are kept and never run again.
    Cases run on ``workers`` local processes, on your ``executor``, or on the Dask ``scheduler`` at that address.
    """
    if sum(each is not None for each in (workers, executor, scheduler)) > 1:
        raise InputError("Give only one of workers, executor and scheduler.")
    if isinstance(plan, Mapping):
        source, home, given = "study", Path(), dict(plan) | {"frame": str(plan.get("frame", ""))}
    else:
        source, home, given = str(plan), Path(plan).parent, read_toml(Path(plan))
    keys = validated(StudyKeys, given, source)
    project, cases = read_project(home / keys.frame).changed(flattened(keys.fixed)), cases_of(keys, source)
    for case in {tuple(case): case for case in cases}.values():
        project.changed(case)  # refuses a mistyped path before anything runs
    run = _Run(project, cases, keys.timeout, Path(folder, "cases") if folder else None, progress)
    with _submitter(workers, executor, scheduler) as submit:
        run.all(submit)
    rows = [run.rows[k] for k in range(len(cases))]
    if all(row["status"] == "invalid" for row in rows):
        raise InputError(*list(dict.fromkeys(row["message"] for row in rows))[:10])
    varied = [
        {name: v if isinstance(v, int | float | str) else cell_text(v) for name, v in case.items()} for case in cases
    ]
    results = pd.DataFrame(rows, columns=_COLUMNS).astype({"storey": "Int64", "shear_failures": "Int64"})
    table = pd.concat([pd.DataFrame(varied), results.assign(ok=results["ok"].eq(True))], axis=1)
    table.insert(0, "case", range(1, len(cases) + 1))
    table.attrs = {"reused": run.reused, "notes": list(dict.fromkeys(n for row in rows for n in row.get("notes", ())))}
    _show_notes(rows)
    if folder:
        from .plot import study_png

        # A workbook of an earlier study would contradict the new table, so it goes.
        files: dict[str, bytes | None] = {"results.xlsx": None} if Path(folder, "results.csv").exists() else {}
        files |= {"results.xlsx": xlsx_bytes({"results": table})} if xlsx else {}
        files |= {
            "results.csv": csv_bytes(table),
            "study.png": study_png(table, list(pd.DataFrame(varied).columns)),
            "notes.txt": "\n".join([*table.attrs["notes"], ""]).encode("utf-8-sig"),
        }
        write_files({Path(folder, name): data for name, data in files.items()})
    return table


def _show_notes(rows: list[Row]) -> None:
    warnings = dict.fromkeys(line for row in rows for line in row.get("warnings", ()))
    remarks = dict.fromkeys(line for row in rows for line in row.get("notes", ()) if line not in warnings)
    show([*(note("warning", "", line) for line in warnings), *(note("remark", "", line) for line in remarks)])


class _Run:
    """A result is kept under a digest of the building that gave it, so a changed input touches only its own cases."""

    def __init__(
        self,
        project: Project,
        cases: list[Changes],
        timeout: float,
        store: Path | None,
        progress: Callable[[str, float], None] | None,
    ) -> None:
        self.project, self.cases, self.timeout, self.store, self.progress = project, cases, timeout, store, progress
        self.rows: dict[int, Row] = {}
        self.reused = 0
        self._running: dict[Future[Row], tuple[int, Path | None]] = {}

    def all(self, submit: Submit) -> None:
        try:
            for k in range(len(self.cases)):
                self._start(k, submit)
                self._gather(timeout=None if len(self._running) >= _QUEUED else 0)
            while self._running:
                self._gather(timeout=1)
        finally:
            for future in self._running:
                future.cancel()

    def _start(self, k: int, submit: Submit) -> None:
        try:
            building = building_of(self.project.changed(self.cases[k]))
        except InputError as error:
            self._record(k, {"status": "invalid", "message": " ".join(error.problems)})
            return
        path = self.store / f"{digest(building)}.json" if self.store else None
        if row := _stored(path):
            self.reused += 1
            self._record(k, row)
            return
        try:
            self._running[submit(building, self.timeout)] = (k, path)
        except RuntimeError as error:  # the executor is broken or shut down
            self._record(k, {"status": "crashed", "message": repr(error)})

    def _gather(self, timeout: float | None) -> None:
        for future in wait(self._running, timeout, FIRST_COMPLETED).done:
            k, path = self._running.pop(future)
            try:
                row = future.result()
            except AnalysisError:  # OpenSeesPy is missing, so every case would fail
                raise
            except Exception as error:  # whatever an executor raises for a worker that it lost
                row = {"status": "crashed", "message": repr(error)}
            if path and row["status"] in _KEPT:
                write_files({path: json.dumps(row).encode()})
            self._record(k, row)

    def _record(self, k: int, row: Row) -> None:
        self.rows[k] = row
        if self.progress:
            self.progress("cases", len(self.rows) / len(self.cases))


def _stored(path: Path | None) -> Row | None:
    try:
        row = json.loads(path.read_bytes()) if path else None
    except (OSError, ValueError):
        return None
    return row if isinstance(row, dict) and row.get("status") in _KEPT else None


@contextlib.contextmanager
def _submitter(workers: int | None, executor: Executor | None, scheduler: str | None) -> Iterator[Submit]:
    if executor:
        yield lambda building, timeout: executor.submit(run_case, building, timeout)
    elif scheduler:
        try:
            from distributed import Client
        except ImportError:
            raise InputError(
                'scheduler: Dask is not installed. Install the "dask" extra: pip install ".[dask]".'
            ) from None
        try:
            client = Client(scheduler, timeout=20, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(
                "scheduler: cannot reach {scheduler} ({error}). Check the address.", scheduler=scheduler, error=error
            ) from None
        with client:
            yield partial(client.get_executor(pure=False).submit, run_case)
    else:
        # Each thread only waits on a process.
        count = int(in_range("workers", (os.cpu_count() or 1) if workers is None else workers, 1, 1024))
        with ThreadPoolExecutor(count) as threads, Children() as children:
            yield lambda building, timeout: threads.submit(run_case, building, timeout, children)
