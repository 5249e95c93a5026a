"""Imports run one way, and the core knows nothing of the outside."""

import ast
import graphlib
import subprocess
import sys
from pathlib import Path

import pytest

import pushover_mn
import pushover_mn_adapters

ROOT = Path(__file__).parents[1]
CORE, ADAPTERS = "pushover_mn", "pushover_mn_adapters"
FOLDERS = {CORE: ROOT / "pushover_mn", ADAPTERS: ROOT / "adapters"}
# Each layer imports only from those before it.
LAYERS = [
    *(
        f"{CORE}.{name}"
        for name in ("errors", "notes", "numerics", "sections", "strength", "model", "solver", "route3b")
    ),
    *(f"{ADAPTERS}.{name}" for name in ("locale", "files", "inputs", "stb", "opensees", "results", "report", "plugin")),
    *(f"{ADAPTERS}.{name}" for name in ("api", "studies", "cli", "__main__")),
]
CORE_MAY_USE = {
    "numpy",
    "scipy",
    "math",
    "cmath",
    "bisect",
    "itertools",
    "dataclasses",
    "functools",
    "typing",
    "collections",
    "copy",
    "enum",
    "operator",
    "weakref",
    "__future__",
}
MODULES = {
    ".".join((package, *path.relative_to(folder).with_suffix("").parts)).removesuffix(".__init__"): path
    for package, folder in FOLDERS.items()
    for path in folder.rglob("*.py")
}


def imports_of(module):
    """Every module named in an import, also inside functions and for type checking."""
    path = MODULES[module]
    package = module.split(".") if path.name == "__init__.py" else module.split(".")[:-1]
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            start = package[: len(package) - node.level + 1] if node.level else []
            source = ".".join([*start, *filter(None, [node.module])])
            yield from (f"{source}.{a.name}" if f"{source}.{a.name}" in MODULES else source for a in node.names)


def layer_of(module):
    return LAYERS.index(".".join(module.split(".")[:2]))


INNER = sorted(MODULES.keys() - FOLDERS.keys())
PACKAGES = sorted(module for module, path in MODULES.items() if path.name == "__init__.py")
MOST_MODULES = 15


@pytest.mark.slow
def test_each_layer_imports_only_from_those_before_it():
    upward = [
        (module, used)
        for module in INNER
        for used in imports_of(module)
        if used in INNER and layer_of(used) > layer_of(module)
    ]
    assert upward == []


def part_of(package, module):
    """The module or sub-package, directly inside the package, that holds this module."""
    return module.removeprefix(f"{package}.").split(".")[0]


@pytest.mark.parametrize("package", PACKAGES)
def test_the_modules_and_sub_packages_of_a_package_are_layers_too(package):
    inside = [module for module in INNER if module.startswith(f"{package}.")]
    uses = {part_of(package, module): set() for module in inside}
    for module in inside:
        part = part_of(package, module)
        uses[part] |= {part_of(package, used) for used in imports_of(module) if used in inside} - {part}
    assert set(graphlib.TopologicalSorter(uses).static_order()) == set(uses)  # a circle raises CycleError


@pytest.mark.parametrize("package", PACKAGES)
def test_a_package_is_no_long_flat_list(package):
    assert len(list(MODULES[package].parent.glob("[!_]*.py"))) <= MOST_MODULES


def test_the_core_uses_numpy_and_scipy_alone():
    core = [module for module in INNER if module.startswith(f"{CORE}.")]
    assert {used.split(".")[0] for module in core for used in imports_of(module)} - CORE_MAY_USE == {CORE}


def test_both_names_give_the_same_objects():
    assert dir(pushover_mn) == dir(pushover_mn_adapters) == sorted(pushover_mn.__all__)
    for name in pushover_mn.__all__:
        assert getattr(pushover_mn, name) is getattr(pushover_mn_adapters, name)
    with pytest.raises(AttributeError):
        pushover_mn.curve_of  # noqa: B018


@pytest.mark.parametrize("package", FOLDERS)
def test_importing_either_name_is_light(package):
    loaded = subprocess.check_output([sys.executable, "-c", f"import sys, {package}; print(*sys.modules)"], text=True)
    assert not {"numpy", "pandas", "pydantic", "matplotlib"} & set(loaded.split())
