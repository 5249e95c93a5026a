"""A command's lists of numbers, and its table or script on the way out."""

import io
import re
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from pushover_mn import InputError

if TYPE_CHECKING:
    from ..files.csv_format import AnyTable
    from ..files.typing_sheet import TypingSheet


def numbers(option: str, text: str) -> list[float]:
    from ..files.numbers import with_minus_sign
    from ..files.text import folded

    if re.search(r"\d,0\d\d(?!\d)", folded(text)):
        raise InputError(
            "{option}: in '{text}' a comma seems to mark thousands. Use it only between numbers.",
            option=option,
            text=text,
        )
    try:
        return [float(with_minus_sign(word)) for word in folded(text).replace(",", " ").split()]
    except ValueError:
        raise InputError(
            "{option}: '{text}' is not a list of numbers. Write them in kN, as in 0,5000.", option=option, text=text
        ) from None


def emit(
    result: "AnyTable | str",
    output: Path | None,
    inputs: list[Path],
    others: Mapping[Path, bytes] | None = None,
    to_type: "TypingSheet | None" = None,
) -> None:
    """Write a table or a script to its file or to standard output, together with any other files.

    ``to_type`` is a second sheet, for a table that goes to a workbook.
    """
    from ..files.output import csv_text, refuse_to_lose_sheets, table_bytes, write_files
    from ..files.tables import split_sheet

    files = dict(others or {})
    if output:
        files[output] = result.encode() if isinstance(result, str) else table_bytes(result, output, to_type)
    for path in files:
        if path.exists() and any(path.samefile(split_sheet(source)[0]) for source in inputs):
            raise InputError("{output}: is an input file, and would be lost. Choose another output.", output=path)
        refuse_to_lose_sheets(path, files[path])
    write_files(files)
    if not output:
        _print(result if isinstance(result, str) else csv_text(result), script=isinstance(result, str))


def _print(text: str, script: bool) -> None:
    """A redirected script is UTF-8. A table is in the system's encoding, unless that would lose a character."""
    stream = sys.stdout
    if isinstance(stream, io.TextIOWrapper) and not stream.isatty():
        try:
            text.encode("ascii" if script else stream.encoding)
        except UnicodeEncodeError:
            stream.reconfigure(encoding="utf-8")
            text = text if script else "\ufeff" + text
    stream.write(text)
    stream.flush()
