"""A table as CSV, quick enough for millions of rows, and without pandas, which takes long to import.

A column's cells become the rows of a byte matrix, filled out with a byte that UTF-8 never uses. The matrices are put
side by side, and the filling is taken out in one pass.
"""

import re
from collections.abc import Callable, Mapping
from functools import cache
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    import pandas as pd

AnyTable: TypeAlias = "pd.DataFrame | Mapping[str, NDArray[Any]]"
Bytes: TypeAlias = NDArray[np.uint8]
Cells: TypeAlias = Callable[[slice], list[Bytes]]  # the matrices of these rows of one column

_FILL = 0xFF
_ROWS_AT_ONCE = 2**12
_GROUP = 4  # digits looked up at once
_LARGEST_EXACT = 1e15  # a float holds every whole number up to here
# Columns that hold our own fixed words, which scripts compare against. All other text may come from the user.
_OWN_WORDS = ("sign", "direction")


def decimals_of(name: str) -> int:
    if name.endswith(("_kN", "_kNm", "_mm", "_pct")) or re.fullmatch(r"P|M_[\d.]+", name):
        return 3
    return 4 if name.endswith(("_tf", "_tfm")) else 8


def csv_utf8(table: AnyTable, newline: str) -> bytes:
    """A name that a spreadsheet would take for a formula gets an apostrophe before it. NaN and None are blank."""
    named = [(str(name), column) for name, column in table.items()]
    parts = [(",".join(_quoted(name) for name, _ in named) + newline).encode()]
    columns = [_cells(name, column) for name, column in named]
    endings = [b","] * (len(columns) - 1) + [newline.encode()]
    count = max((len(column) for _, column in named), default=0)
    for start in range(0, count, _ROWS_AT_ONCE):
        rows, matrices = slice(start, min(start + _ROWS_AT_ONCE, count)), []
        for cells, ending in zip(columns, endings):
            matrices += cells(rows)
            matrices.append(np.broadcast_to(np.frombuffer(ending, np.uint8), (rows.stop - start, len(ending))))
        parts.append(np.hstack(matrices).tobytes().translate(None, bytes([_FILL])))
    return b"".join(parts)


def _cells(name: str, column: Any) -> Cells:
    if column.dtype.kind != "f":
        codes, values = _distinct(column)
        return _text_cells(codes, [_text(value, guarded=name not in _OWN_WORDS) for value in values])
    numbers, decimals = np.asarray(column, dtype=float), decimals_of(name)
    if (np.abs(numbers) >= _LARGEST_EXACT / 10**decimals).any():
        codes, values = _distinct(np.round(numbers, decimals) + 0.0)
        return _text_cells(codes, [_text(value) for value in values])
    return lambda rows: _number_cells(numbers[rows], decimals)


def _distinct(column: Any) -> tuple[NDArray[np.intp], list[Any]]:
    """The values that occur in a column, and each cell's place among them."""
    if isinstance(column, np.ndarray):  # the same value mostly runs on, so only the first of each run is looked at
        starts_a_run = np.append(True, column[1:] != column[:-1])[: len(column)]
        places: dict[Any, int] = {}
        runs = np.array([places.setdefault(value, len(places)) for value in column[starts_a_run].tolist()], np.intp)
        return runs[starts_a_run.cumsum() - 1], list(places)
    codes, found = column.factorize()  # a blank has the code −1
    if column.dtype == object and not all(isinstance(value, str) for value in found):
        # 1, 1.0 and True count as one value, but are printed differently.
        return np.where(codes < 0, -1, np.arange(len(codes))), [*column.tolist(), None]
    return codes, [*found.tolist(), None]


def _text(value: object, guarded: bool = False) -> str:
    if value is None or (isinstance(value, float) and value != value):
        return ""
    if guarded and isinstance(value, str) and value.startswith(("=", "+", "-", "@", "\t", "\r")):
        return _quoted("'" + value)
    return _quoted(str(value))


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"' if any(mark in text for mark in ',"\r\n') else text


def _text_cells(codes: NDArray[np.intp], texts: list[str]) -> Cells:
    encoded = [text.encode(errors="backslashreplace") for text in texts]
    width = max(map(len, encoded), default=0)
    filled = b"".join(each.ljust(width, bytes([_FILL])) for each in encoded)
    matrix = np.frombuffer(filled, np.uint8).reshape(len(texts), width)
    return lambda rows: [matrix.take(codes[rows], axis=0)]


def _number_cells(numbers: NDArray[np.float64], decimals: int) -> list[Bytes]:
    """The sign, the whole part, the point and the decimals. One digit stands on each side of the point, at least."""
    blank = np.isnan(numbers)
    rounded = np.rint(np.where(blank, 0, numbers) * 10**decimals).astype(np.int64)
    whole, fraction = np.divmod(np.abs(rounded), 10**decimals)
    sign = np.where(rounded < 0, ord("-"), _FILL).astype(np.uint8)[:, None]
    point = np.full_like(sign, ord("."))
    matrices = [sign, *_whole_digits(whole), point, *_decimal_digits(fraction, decimals)]
    if blank.any():
        for matrix in matrices:
            matrix[blank] = _FILL
    return matrices


def _whole_digits(rest: NDArray[np.int64]) -> list[Bytes]:
    """From the last group of digits to the first. A group with nothing before it loses its leading zeros."""
    matrices: list[Bytes] = []
    while not matrices or rest.any():
        rest, group = np.divmod(rest, 10**_GROUP)
        matrices.insert(0, _digits(group, stripped=rest == 0, side="left", keep_one=not matrices))
    return matrices


def _decimal_digits(fraction: NDArray[np.int64], decimals: int) -> list[Bytes]:
    """From the first group of digits to the last. A group with nothing after it loses its trailing zeros."""
    groups = -(-decimals // _GROUP)
    rest, matrices = fraction * 10 ** (groups * _GROUP - decimals), list[Bytes]()
    for after in reversed(range(groups)):
        group, rest = np.divmod(rest, 10 ** (after * _GROUP))
        matrices.append(_digits(group, stripped=rest == 0, side="right", keep_one=not matrices))
    return matrices


def _digits(group: NDArray[np.int64], stripped: NDArray[np.bool_], side: str, keep_one: bool) -> Bytes:
    return _digit_table(side, keep_one).take(np.where(stripped, group + 10**_GROUP, group), axis=0)


@cache
def _digit_table(side: str, keep_one: bool) -> Bytes:
    """The digits of 0000 to 9999, and then the same without the zeros on one side."""
    digits = np.arange(10**_GROUP)[:, None] // 10 ** np.arange(_GROUP)[::-1] % 10
    inwards = slice(None) if side == "left" else slice(None, None, -1)
    idle = digits[:, inwards].cumsum(axis=1) == 0
    if keep_one:
        idle[:, -1] = False
    text = digits + ord("0")
    return np.vstack([text, np.where(idle[:, inwards], _FILL, text)]).astype(np.uint8)
