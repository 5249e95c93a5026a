"""The helpers of the verbs that return a table."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from pushover_mn.errors import InputError
from pushover_mn.notes import Note
from pushover_mn.numerics import Array

from ..files import size_limits
from ..locale.messages import show

if TYPE_CHECKING:  # pandas takes long to import, and the capacity command does without it
    import pandas as pd

Columns = dict[str, Any]


def finite_array(name: str, values: ArrayLike) -> Array:
    try:
        array = np.asarray(values, dtype=float).ravel()
    except (TypeError, ValueError):
        array = np.array([])
    if not len(array) or not (np.abs(array) < 1e12).all():
        raise InputError("{name}: give one or more finite numbers.", name=name)
    return array


def axial_forces(axial: ArrayLike, columns: int) -> Array:
    """The axial forces in N, from kN."""
    N = finite_array("axial", axial) * 1e3
    if len(N) * columns > size_limits.RESULT_ROWS:
        raise InputError(
            "axial: columns × forces is over the limit of {result_rows}. Give fewer forces.",
            result_rows=size_limits.RESULT_ROWS,
        )
    return N


def joined(parts: list[Columns]) -> pd.DataFrame:
    """One table from the columns of its parts, which is far quicker than joining many small tables."""
    import pandas as pd

    return pd.DataFrame(
        {
            name: [each for part in parts for each in part[name]]
            if isinstance(first, list)
            else np.concatenate([part[name] for part in parts])
            for name, first in parts[0].items()
        },
        copy=False,
    )


def with_notes(table: pd.DataFrame, notes: Iterable[Note]) -> pd.DataFrame:
    table.attrs["notes"] = show(notes)
    return table
