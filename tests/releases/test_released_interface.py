"""Nothing that a release offered is lost. Adding is free."""

import json
from pathlib import Path

import pytest
from releases import interface

RELEASES = {path.stem: json.loads(path.read_text("utf-8")) for path in Path(__file__).parent.glob("*.json")}
# The defaults that were changed on purpose: the name, and its old and new values.
NEW_DEFAULTS = {
    ("shear", "wakabayashi-minami", "lower"),
    # Monitor takes these from add_column where that built the column, and else the usual default.
    ("shear", "wakabayashi-minami", "None"),
    ("axis", "X", "None"),
}
BY_POSITION = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")

each_release = pytest.mark.parametrize("old", RELEASES.values(), ids=RELEASES)


def keeps_default(name, old, new):
    return old is None or old == new or (name.lstrip("-"), str(old).strip("'"), str(new).strip("'")) in NEW_DEFAULTS


def losses_of_a_call(old, new):
    """The parameters on account of which a call that worked would fail, or would mean something else."""
    by_name = {each["name"]: each for each in new}
    places = [each["name"] for each in new if each["kind"] in BY_POSITION]
    lost = []
    for place, each in enumerate(old):
        name, now = each["name"], by_name.pop(each["name"], None)
        moved = each["kind"] in BY_POSITION and places[place : place + 1] != [name]
        if now is None or moved or not keeps_default(name, each["default"], now["default"]):
            lost.append(name)
    return lost + [name for name, each in by_name.items() if each["default"] is None and "VAR" not in each["kind"]]


def losses_of_a_command(old, new):
    lost = [flag for flag, each in new["options"].items() if each["required"] and flag not in old["options"]]
    for flag, each in old["options"].items():
        now = new["options"].get(flag)
        if (
            now is None
            or now["is_flag"] != each["is_flag"]
            or now["required"] > each["required"]
            or (now["choices"] and not set(each["choices"]) <= set(now["choices"]))
            or not keeps_default(flag, each["default"], now["default"])
        ):
            lost.append(flag)
    before, now = old["arguments_required"], new["arguments_required"]
    return lost if len(now) >= len(before) and sum(now) <= sum(before) else [*lost, "arguments"]


def moved_columns(old, new):
    """New columns go last, as scripts may read by position."""
    return {name: new.get(name) for name, columns in old.items() if new.get(name, [])[: len(columns)] != columns}


@each_release
def test_functions_and_classes(old):
    new = interface.signatures()
    assert old["signatures"].keys() - new.keys() == set()
    lost = {name: losses_of_a_call(each, new[name]) for name, each in old["signatures"].items() if each is not None}
    assert {name: each for name, each in lost.items() if each} == {}


@each_release
def test_commands_and_options(old):
    new = interface.commands()
    lost = {name: losses_of_a_command(each, new[name]) for name, each in old["commands"].items()}
    assert {name: each for name, each in lost.items() if each} == {}


@each_release
def test_the_columns_of_tables(old):
    assert moved_columns(old["table_columns"], interface.table_columns()) == {}


@pytest.mark.slow
@each_release
def test_the_files_that_commands_write(old, tmp_path):
    new = interface.written(tmp_path)
    assert moved_columns(old["file_columns"], new["file_columns"]) == {}
    for part in ("files", "summary_keys"):
        assert set(old[part]) - set(new[part]) == set()


@pytest.mark.parametrize(
    ("new", "lost"),
    [
        (lambda a, b=1, added=0, *, c=2, d=3: None, []),
        (lambda a, b=1: None, ["c"]),
        (lambda a, *, b=1, c=2: None, ["b"]),
        (lambda a, added=0, b=1, *, c=2: None, ["b"]),
        (lambda a, b=5, *, c=2: None, ["b"]),
        (lambda a, b=1, *, c=2, needed: None, ["needed"]),
    ],
)
def test_a_loss_is_noticed(new, lost):
    old = interface.parameters(lambda a, b=1, *, c=2: None)
    assert losses_of_a_call(old, interface.parameters(new)) == lost
