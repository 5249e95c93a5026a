"""The forms in which a caller may give a table or a schedule."""

from __future__ import annotations

import contextlib
import math
import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from numbers import Real
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

from pushover_mn.errors import InputError, Message
from pushover_mn.notes import Note, note
from pushover_mn.sections import Section

from ...files.headers import TableSchema
from ...files.tables import Table, has_header, read_table, table_from_records
from ...locale.messages import show
from .schedules import columns_of
from .table_schemas import COLUMNS, FORCES, LAYOUT

if TYPE_CHECKING:
    import pandas as pd

T = TypeVar("T")
TableSource: TypeAlias = "str | os.PathLike[str] | pd.DataFrame | Sequence[Mapping[str, Any]]"
Schedule: TypeAlias = "TableSource | Section | Sequence[Section] | Mapping[str, Section]"


def table_of(source: Any, layout: TableSchema) -> Table:
    if isinstance(source, str | os.PathLike):
        return read_table(os.fspath(source), layout)
    if hasattr(source, "notna"):
        source = source.astype(object).where(source.notna(), None).to_dict("records")
    if not isinstance(source, Sequence) or not all(isinstance(row, Mapping) for row in source):
        raise InputError(
            "A {title} is a file's path, a DataFrame or a list of dicts, not {name}.",
            title=layout.title,
            name=type(source).__name__,
        )
    return table_from_records(source, layout)


def refuse_to_replace_input(path: Path) -> None:
    """A result may have the name of one of the user's own tables, as forces.csv does."""
    if not path.is_file():
        return
    # Beam and wall schedules have enough of a column schedule's fields. Our own results have a layout's, but no from.
    if has_header(path, FORCES) or has_header(path, COLUMNS) or has_header(path, LAYOUT, with_field="from"):
        raise InputError(
            "{path}: is a schedule, a layout or a table of forces, and would be lost. Choose another folder.", path=path
        )


def sections_of(schedule: Schedule, plain_concrete: bool = False) -> tuple[list[Section], list[Note]]:
    """The sections, and what their reading has to tell. Sections that were read earlier have told it already."""
    given: Any = [schedule] if isinstance(schedule, Section) else schedule
    given = list(given.values()) if isinstance(given, Mapping) else given
    if isinstance(given, list | tuple) and given and all(isinstance(each, Section) for each in given):
        return list(given), []
    table = table_of(given, COLUMNS)
    sections = list(columns_of(table, plain_concrete).values())
    return sections, table.notes + [each for section in sections for each in section.notes]


def read_schedule(source: TableSource) -> dict[str, Section]:
    """The columns of a schedule by name, from a CSV or xlsx file, a DataFrame or a list of dicts."""
    sections, notes = sections_of(source)
    show(notes)
    return {each.name: each for each in sections}


def section(**fields: object) -> Section:
    """One column, from the schedule's fields: ``section(name="C1", kind="RC", b=700, D=700, ...)``."""
    return next(iter(read_schedule([fields]).values()))


def one_section(given: object) -> Section:
    if not isinstance(given, Section):
        raise InputError(
            "A section is needed, not {given!r:.40}. Take one from read_schedule, or make one with section.",
            given=given,
        )
    return given


def along_axes(sections: list[Section], axis: str | None, notes: list[Note]) -> list[tuple[str, Section]]:
    """Each section turned to the axis asked for, or to each axis that it defines."""
    if axis not in (None, "X", "Y"):
        raise InputError("Unknown axis '{axis}'. Use X or Y.", axis=axis)
    notes += [note("x_only", each.name) for each in sections if axis is None and "Y" not in each.axes]
    pairs = [(name, each) for each in sections for name in ([axis] if axis else each.axes)]
    return for_each(pairs, lambda pair: (pair[0], pair[1].about(pair[0])))


def for_each(items: Iterable[Any], work: Callable[[Any], T]) -> list[T]:
    """Do the work for every item, and raise the faults of all of them together."""
    results, problems = [], list[str]()
    for item in items:
        try:
            results.append(work(item))
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*dict.fromkeys(problems))
    return results


@contextlib.contextmanager
def named_faults(source: object) -> Iterator[None]:
    """Put the file's name before the faults that the core finds, which knows of no file."""
    try:
        yield
    except InputError as error:
        raise InputError(
            *(Message("{source}: {problem}", source=source, problem=problem) for problem in error.problems)
        ) from None


def in_range(name: str, value: float, low: float = -math.inf, high: float = math.inf, unit: str = "") -> float:
    """An argument as a float, if it is finite and in its range."""
    if not (isinstance(value, Real) and math.isfinite(value) and low <= value <= high):
        bounds = Message(" from {low:g} to {high:g}", low=low, high=high) if math.isfinite(high) else ""
        raise InputError(
            "{name} is {value}. Give a finite number{bounds}{unit}.",
            name=name,
            value=value,
            bounds=bounds,
            unit=Message(", in {unit}", unit=unit) if unit else "",
        )
    return float(value)


def point_count(points: int | str) -> int | None:
    """A number of fitted vertices, or None for "named"."""
    if points == "named":
        return None
    if not str(points).isdecimal():
        raise InputError("points is '{points}'. Give an even number, or named.", points=points)
    return int(points)
