"""What the commands share: exit codes, standard output and progress bars."""

import contextlib
import io
import os
import re
import signal
import sys
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from pushover_mn import AnalysisError, InputError

if TYPE_CHECKING:
    import pandas as pd

_MOST_PROBLEMS = 1000


class Application(click.Group):
    """A command returns its exit code. Our errors become messages, and an interrupt unwinds so that cleanup runs."""

    def invoke(self, ctx: click.Context) -> Any:
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(errors="backslashreplace")
        with contextlib.suppress(ValueError):  # signals belong to the main thread
            signal.signal(signal.SIGTERM, signal.default_int_handler)
        try:
            ctx.exit(super().invoke(ctx) or 0)
        except InputError as error:
            more = len(error.problems) - _MOST_PROBLEMS
            _fail(ctx, 2, *error.problems[:_MOST_PROBLEMS], *[f"and {more} more."] * (more > 0))
        except AnalysisError as error:
            _fail(ctx, 3, str(error))
        except KeyboardInterrupt:
            _fail(ctx, 130, "interrupted. Earlier results are unchanged.")
        except BrokenPipeError:  # the reader, such as head, has what it wanted
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        except OSError as error:
            _fail(ctx, 2, f"{error}. Check the path and the free disk space.")


def _fail(ctx: click.Context, code: int, *messages: str) -> None:
    for message in messages:
        click.echo(f"error: {message}", err=True)
    ctx.exit(code)


def numbers(option: str, text: str) -> list[float]:
    from ..files.text import folded

    if re.search(r"\d,0\d\d(?!\d)", folded(text)):
        raise InputError(f"{option}: in '{text}' a comma seems to mark thousands. Use it only between numbers.")
    try:
        return [float(word) for word in folded(text).replace(",", " ").split()]
    except ValueError:
        raise InputError(f"{option}: '{text}' is not a list of numbers. Write them in kN, as in 0,5000.") from None


def emit(
    result: "pd.DataFrame | str", output: Path | None, inputs: list[Path], others: Mapping[Path, bytes] | None = None
) -> None:
    """Write a table or a script to its file or to standard output, together with any other files."""
    from ..files.output import csv_text, table_bytes, write_files
    from ..files.tables import split_sheet

    files = dict(others or {})
    if output:
        files[output] = result.encode() if isinstance(result, str) else table_bytes(result, output)
    for path in files:
        if path.exists() and any(path.samefile(split_sheet(source)[0]) for source in inputs):
            raise InputError(f"{path}: is an input file, and would be lost. Choose another output.")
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


@contextlib.contextmanager
def progress_bars() -> Iterator[Callable[[str, float], None]]:
    """A bar for each label on a terminal; elsewhere a line at each quarter."""
    reached: dict[str, int] = {}

    def line(label: str, share: float) -> None:
        quarter = int(4 * share + 1e-6)
        if quarter > reached.get(label, 0):
            reached[label] = quarter
            click.echo(f"{label} {25 * quarter}%", err=True)

    if not sys.stderr.isatty():
        yield line
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as bars:
        tasks: dict[str, Any] = {}

        def bar(label: str, share: float) -> None:
            if label not in tasks:
                tasks[label] = bars.add_task(label, total=1)
            bars.update(tasks[label], completed=share)

        yield bar
