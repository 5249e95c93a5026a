"""What users' scripts can depend on, as plain data. To store a release's, with that release installed:

python tests/releases/interface.py tests/releases/VERSION.json
"""

import dataclasses
import inspect
import json
import sys
import tempfile
from functools import cached_property
from pathlib import Path

import click
import pandas as pd
from click.testing import CliRunner

import pushover_mn_adapters as pmn  # the name that every release has
from pushover_mn_adapters.cli import main

STORED = Path(__file__).parents[1] / "formats/1"
SQUARE = {"name": "C", "kind": "RC", "b": 600, "D": 600, "Fc": 30, "bars": "12-D25", "dt": 70, "h0": 2400}
GIVEN_TO_USERS = ("Result", "Script")  # we make these, so their constructors are no promise


def parameters(function):
    return [
        {
            "name": each.name,
            "kind": each.kind.name,
            "default": None if each.default is each.empty else repr(each.default),
        }
        for each in inspect.signature(function).parameters.values()
    ]


def signatures():
    """Each public function and method with its parameters, and each other public name with None."""
    found = {}
    for name in pmn.__all__:
        thing = getattr(pmn, name)
        is_error = isinstance(thing, type) and issubclass(thing, Exception)
        found[name] = parameters(thing) if callable(thing) and not is_error and name not in GIVEN_TO_USERS else None
        if isinstance(thing, type) and not is_error:
            found |= {f"{name}.{member}": value for member, value in members(thing).items() if member[0] != "_"}
    return found


def members(kind):
    found = {field.name: None for field in dataclasses.fields(kind)} if dataclasses.is_dataclass(kind) else {}
    for name, member in inspect.getmembers(kind):
        if inspect.isfunction(member):
            found[name] = parameters(member)
        elif isinstance(member, property | cached_property):
            found[name] = None
    return found


def commands():
    context = click.Context(main)
    return {name: command(main.get_command(context, name)) for name in main.list_commands(context)}


def command(found):
    options = {
        flag: {
            "required": each.required,
            "is_flag": each.is_flag,
            "default": each.default if isinstance(each.default, str | int | float) and not each.is_flag else None,
            "choices": list(getattr(each.type, "choices", [])),
        }
        for each in found.params
        if isinstance(each, click.Option)
        for flag in each.opts
    }
    arguments = [each.required for each in found.params if isinstance(each, click.Argument)]
    return {"arguments_required": arguments, "options": options}


def table_columns():
    column = pmn.section(**SQUARE)
    tables = {
        "curves": pmn.curves(column),
        "curves wide": pmn.curves(column, ring=6, wide=True),
        "curves tf": pmn.curves(column, units="tf"),
        "capacity": pmn.capacity(column, 0),
        "check": pmn.check(STORED / "columns.csv", STORED / "forces.csv"),
        "load_path": pmn.load_path(column, 50),
        "contour": pmn.contour(column, 0),
        "biaxial_strength": pmn.biaxial_strength(column, 0, 30),
        "mnq_surface": pmn.mnq_surface(0.1, 0.1, 0.8),
        "Monitor.table": pmn.Monitor(None, units="kN-m").table,
        "Monitor.events": pmn.Monitor(None, units="kN-m").events,
    }
    for method in ("fibre", "bresler", "ramamurthy", "kagami"):
        tables[f"eccentric {method}"] = pmn.eccentric(column, 20, method=method, safety_factor=3)
    return {name: list(table) for name, table in tables.items()}


def key_paths(value, path):
    if isinstance(value, dict):
        return {f"{path}.{key}" for key in value}.union(*(key_paths(value[key], f"{path}.{key}") for key in value))
    if isinstance(value, list):
        return set().union(*(key_paths(each, f"{path}[]") for each in value))
    return set()


def written(folder):
    """The columns of each table that the commands write, the other files' names, and the keys of summary.json."""
    for name, *arguments in (
        ("run", STORED / "frame.toml", "-o"),
        ("study", STORED / "study.toml", "--workers", 1, "-o"),
        ("example",),
    ):
        done = CliRunner().invoke(main, list(map(str, [name, *arguments, folder / name])), catch_exceptions=False)
        assert done.exit_code in (0, 1), done.output
    files = sorted(path for path in folder.glob("*/*") if path.is_file() and path.name[0] != ".")
    names = [path.relative_to(folder).as_posix() for path in files]
    results = {
        name: path for name, path in zip(names, files) if path.suffix == ".csv" and path.parent.name != "example"
    }
    summary = json.loads((folder / "run/summary.json").read_text("utf-8"))
    return {
        "files": names,
        "file_columns": {name: list(pd.read_csv(path, nrows=0)) for name, path in results.items()},
        "summary_keys": sorted(key_paths(summary, "summary")),
    }


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        interface = {"signatures": signatures(), "commands": commands(), "table_columns": table_columns()}
        interface |= written(Path(scratch))
    Path(sys.argv[1]).write_text(json.dumps(interface, indent=1, ensure_ascii=False) + "\n", "utf-8")
