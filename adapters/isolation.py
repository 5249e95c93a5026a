"""Run a generator in a child process, and stream what it yields.

OpenSees keeps one global model and ends its process on some faults, even with exit code 0. So each analysis has a
fresh interpreter, and counts as finished only when that says so. Unlike multiprocessing, this needs no ``__main__``
guard in the user's script, and works inside a Dask worker.
"""

import contextlib
import ctypes
import os
import pickle
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator
from typing import IO, Any, TypeVar

from pushover_mn.errors import AnalysisError, InputError

T = TypeVar("T")

_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_PR_SET_PDEATHSIG = 1


class ChildDied(AnalysisError):
    """The child ended without saying that it had finished."""


class ChildTimedOut(ChildDied):
    pass


class Children:
    """The child processes of one job. Leaving the ``with`` block ends them, whichever thread started them."""

    def __init__(self) -> None:
        self._running: set[subprocess.Popen[bytes]] = set()
        self._closed = False
        self._lock = threading.Lock()

    def __enter__(self) -> "Children":
        return self

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._closed = True
            running = list(self._running)
        for child in running:
            child.kill()
            child.wait()

    def stream(
        self, function: Callable[..., Iterator[T]], *arguments: object, timeout: float | None = None
    ) -> Iterator[T]:
        with tempfile.TemporaryFile() as printed:
            child, timed_out = self._start(printed), threading.Event()
            assert child.stdin and child.stdout

            def expire() -> None:
                timed_out.set()
                child.kill()

            timer = threading.Timer(timeout or threading.TIMEOUT_MAX, expire)
            timer.daemon = True
            timer.start()
            try:
                with contextlib.suppress(OSError), child.stdin:  # a child that died at once is reported below
                    pickle.dump((function, arguments), child.stdin)
                while (message := _receive(child.stdout)) is not None:
                    kind, value = message
                    if kind == "done":
                        return
                    if kind == "error":
                        raise value
                    yield value
            finally:
                timer.cancel()
                child.kill()
                child.wait()
                child.stdout.close()
                with self._lock:
                    self._running.discard(child)
            if timed_out.is_set():
                raise ChildTimedOut(f"no result within {timeout:g} s")
            printed.seek(max(printed.seek(0, os.SEEK_END) - 300, 0))
            last_words = " ".join(printed.read().decode(errors="replace").split())
            raise ChildDied(f"exit code {child.returncode}" + (f": {last_words}" if last_words else ""))

    def _start(self, printed: IO[bytes]) -> "subprocess.Popen[bytes]":
        environment = os.environ | _ONE_THREAD | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
        with self._lock:
            if self._closed:
                raise ChildDied("the job was stopped")
            child = subprocess.Popen(
                [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=printed,
                env=environment,
            )
            self._running.add(child)
        return child


def _receive(channel: IO[bytes]) -> tuple[str, Any] | None:
    try:
        return pickle.load(channel)
    except (EOFError, pickle.UnpicklingError):
        return None


def serve() -> None:
    """The child's side. Where the system cannot end it with its parent, its next message does."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    channel = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # OpenSees prints from C

    def send(kind: str, value: object = None) -> None:
        pickle.dump((kind, value), channel)
        channel.flush()

    function, arguments = pickle.load(sys.stdin.buffer)
    try:
        for item in function(*arguments):
            send("item", item)
        send("done")
    except (InputError, AnalysisError) as error:
        send("error", error)
    os._exit(0)
