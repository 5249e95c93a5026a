"""The study file, format 1, and the cases that it makes."""

import itertools
import math
import zlib
from collections import Counter
from collections.abc import Mapping
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from pushover_mn.errors import InputError

from ..files import size_limits
from ..inputs.building.toml_files import Schema

Changes = dict[str, Any]
_DISTRIBUTIONS = ("uniform", "normal", "choice")


class RandomKeys(Schema):
    samples: Annotated[int, Field(ge=1, le=size_limits.CASES)]
    seed: Annotated[int, Field(ge=0)]
    values: dict[str, Any]


class StudyKeys(Schema):
    format: Literal[1] = 1
    frame: str
    timeout: Annotated[float, Field(gt=0, le=1e6)] = 600.0
    fixed: dict[str, Any] = Field(default_factory=dict)
    cases: list[dict[str, Any]] = Field(default_factory=list)
    grid: dict[str, Any] = Field(default_factory=dict)
    random: RandomKeys | None = None


def cases_of(keys: StudyKeys, source: str) -> list[Changes]:
    """Every listed case, at every point of the grid, for every random sample."""
    grid = flattened(keys.grid)
    for target, values in grid.items():
        if not isinstance(values, list) or not values:
            raise InputError(
                "{source}, grid.{target}: is not a list of values. Write it as [30, 36, 42].",
                source=source,
                target=target,
            )
    listed = [flattened(case) for case in keys.cases] or [{}]
    samples = _samples(keys.random, source) if keys.random else [{}]
    varied = Counter([*{target for case in listed for target in case}, *grid, *samples[0]])
    if twice := [target for target, times in varied.items() if times > 1]:
        raise InputError(
            "{source}: {twice} is varied in more than one of cases, grid and random. Keep one.",
            source=source,
            twice=", ".join(twice),
        )
    count = len(listed) * len(samples) * math.prod(map(len, grid.values()))
    if count > size_limits.CASES:
        raise InputError(
            "{source}: makes {count} cases, over the limit of {cases}. Split the study.",
            source=source,
            count=count,
            cases=size_limits.CASES,
        )
    points = [dict(zip(grid, values)) for values in itertools.product(*grid.values())]
    return [case | point | sample for case in listed for point in points for sample in samples]


def flattened(table: Mapping[str, Any], prefix: str = "") -> Changes:
    """TOML turns an unquoted ``analysis.points`` into nested tables. Turn them back."""
    found: Changes = {}
    for key, value in table.items():
        nested = isinstance(value, dict) and not value.keys() & {*_DISTRIBUTIONS, "X", "Y"}
        found |= flattened(value, f"{prefix}{key}.") if nested else {prefix + key: value}
    return found


def _samples(keys: RandomKeys, source: str) -> list[Changes]:
    """Each value has its own stream, so more samples or another value leave the earlier draws as they were."""
    drawn: dict[str, list[Any]] = {}
    for target, given in flattened(keys.values).items():
        rng = np.random.default_rng([keys.seed, zlib.crc32(target.encode())])
        kind, arguments = next(iter(given.items())) if isinstance(given, dict) and len(given) == 1 else ("", None)
        pair = isinstance(arguments, list) and len(arguments) == 2
        pair = pair and all(isinstance(each, int | float) and abs(each) < 1e12 for each in arguments or ())
        if kind == "choice" and isinstance(arguments, list) and arguments:
            drawn[target] = [arguments[int(u * len(arguments))] for u in rng.random(keys.samples)]
        elif (
            arguments and pair and arguments[1] >= (arguments[0] if kind == "uniform" else 0) and kind in _DISTRIBUTIONS
        ):
            drawn[target] = [float(f"{value:.6g}") for value in getattr(rng, kind)(*arguments, keys.samples)]
        else:
            raise InputError(
                "{source}, random.values.{target}: is not a distribution. "
                "Write {{ uniform = [low, high] }}, {{ normal = [mean, deviation] }} or {{ choice = [a, b] }}.",
                source=source,
                target=target,
            )
    return [{target: values[k] for target, values in drawn.items()} for k in range(keys.samples)]
