"""Progress on standard error: bars on a terminal, and elsewhere a line now and then once a job proves long."""

import contextlib
import sys
import threading
from collections.abc import Callable, Iterator
from typing import Any

import click

Progress = Callable[[str, float], None]  # a label, and the share of its work that is done

FIRST_LINE_AFTER = 2.0  # s
_BETWEEN_LINES = 5.0  # s


@contextlib.contextmanager
def progress_of(job: str, quiet: bool) -> Iterator[Progress | None]:
    if quiet:
        yield None
    else:
        with _bars(job) if sys.stderr.isatty() else _lines(job) as progress:
            yield progress


@contextlib.contextmanager
def _lines(job: str) -> Iterator[Progress]:
    shares: dict[str, float] = {}
    ended = threading.Event()

    def print_until_ended() -> None:
        wait = FIRST_LINE_AFTER
        while not ended.wait(wait):
            parts = ", ".join(f"{label} {min(max(share, 0), 1):.0%}" for label, share in shares.copy().items())
            click.echo(f"{job}: {parts}" if parts else f"{job}...", err=True)
            wait = _BETWEEN_LINES

    printer = threading.Thread(target=print_until_ended, daemon=True)
    printer.start()
    try:
        yield shares.__setitem__
    finally:
        ended.set()
        printer.join()


@contextlib.contextmanager
def _bars(job: str) -> Iterator[Progress]:
    from rich.console import Console
    from rich.progress import Progress as Bars

    with Bars(console=Console(stderr=True), transient=True) as bars:
        bars.add_task(job, total=None)  # it pulses through the stages that tell no share
        tasks: dict[str, Any] = {}

        def bar(label: str, share: float) -> None:
            if label not in tasks:
                tasks[label] = bars.add_task(label, total=1)
            bars.update(tasks[label], completed=share)

        yield bar
