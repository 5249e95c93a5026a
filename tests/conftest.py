import importlib.metadata
import io
import os
import sys
import threading
from pathlib import Path

import pandas as pd
import pytest
from click.testing import CliRunner
from hypothesis import settings

import pushover_mn as pmn
from frames import write_project
from pushover_mn_adapters.cli import main

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")

COMMAND = [sys.executable, "-m", "pushover_mn_adapters"]


HANG = "hang()"  # a statement for ``sabotage``


def need_tcl():
    pytest.importorskip("tkinter", reason="the Tcl interpreter of the opensees package needs it")
    if not list(importlib.metadata.distributions(name="opensees")):  # tests/opensees would pass for the module
        pytest.skip("needs the Tcl interpreter of the opensees package")


def table_of(result):
    assert result.exit_code in (0, 1), result.stderr
    return pd.read_csv(io.StringIO(result.stdout), dtype={"column": str}, keep_default_na=False, na_values=[""])


@pytest.fixture(autouse=True, scope="session")
def english():
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("PUSHOVER_MN_LANG", raising=False)
        yield


@pytest.fixture
def cli():
    """Runs the command in this process. An exception that would be a traceback fails the test."""
    return lambda *arguments: CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


@pytest.fixture
def push(tmp_path):
    return lambda columns, beams, keys, **options: pmn.run(write_project(tmp_path, columns, beams, keys), **options)


@pytest.fixture
def ops():
    module = pmn.load_opensees()
    module.wipe()
    yield module
    module.wipe()


@pytest.fixture(scope="session")
def data():
    folder = os.environ.get("PUSHOVER_MN_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("PUSHOVER_MN_DATA does not name the folder of outside data")
    return Path(folder)


@pytest.fixture
def sabotage(tmp_path, monkeypatch):
    """Makes child processes run this statement in place of OpenSees' analyze, from its n-th call on.

    A time limit runs out as soon as a child reaches HANG, and not before, however slow the machine is.
    """
    hung = tmp_path / "hung"

    class Timer(threading.Timer):
        def run(self):
            while self.interval < threading.TIMEOUT_MAX and not self.finished.wait(0.05):
                if hung.exists():
                    hung.rmdir()
                    return self.function()

    def install(statement, after, when="True"):
        folder = tmp_path / "sabotage"
        folder.mkdir(exist_ok=True)
        if statement == HANG:
            monkeypatch.setattr(threading, "Timer", Timer)
            statement = f"os.mkdir({str(hung)!a}); time.sleep(600)"
        (folder / "sitecustomize.py").write_text(
            "import itertools, os, sys, time\n"
            "if 'serve()' in ' '.join(sys.orig_argv):\n"
            "    from pushover_mn_adapters.opensees.runtime import load_opensees\n"
            "    ops, calls = load_opensees(), itertools.count()\n"
            "    real = ops.analyze\n"
            "    def analyze(steps):\n"
            f"        if next(calls) >= {after} and {when}:\n"
            f"            {statement}\n"
            "        return real(steps)\n"
            "    ops.analyze = analyze\n"
        )
        monkeypatch.syspath_prepend(folder)
        monkeypatch.setenv("PYTHONPATH", str(folder))
        return folder

    return install
