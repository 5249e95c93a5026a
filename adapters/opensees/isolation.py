"""Run a generator in a child process, and stream what it yields.

OpenSees keeps one global model and ends its process on some faults, even with exit code 0. So each analysis runs in
another interpreter, and counts as finished only when that says so. Unlike multiprocessing, this needs no ``__main__``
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
from typing import Any, TypeVar

from pushover_mn.errors import AnalysisError, InputError, Message

T = TypeVar("T")

_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_PR_SET_PDEATHSIG = 1
_MOST_JOBS = 200  # for one child, since OpenSees does not free all of a model


class ChildDied(AnalysisError):
    """The child ended without saying that it had finished."""


class ChildTimedOut(ChildDied):
    pass


class _Child:
    """An interpreter that takes one job at a time."""

    def __init__(self) -> None:
        self.jobs = 0
        self.printed = tempfile.TemporaryFile()  # noqa: SIM115 (closed with the child)
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self.printed,
            env=os.environ | _ONE_THREAD | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
        )

    def ask(self, job: object) -> Iterator[tuple[str, Any]]:
        """The child's messages, for as long as it lives."""
        assert self.process.stdin and self.process.stdout
        self.jobs += 1
        with contextlib.suppress(OSError, EOFError, pickle.UnpicklingError):
            pickle.dump(job, self.process.stdin)
            self.process.stdin.flush()
            while True:
                yield pickle.load(self.process.stdout)

    def end(self) -> None:
        self.process.kill()
        self.process.wait()

    def last_words(self) -> str:
        self.end()
        self.printed.seek(max(self.printed.seek(0, os.SEEK_END) - 300, 0))
        words = " ".join(self.printed.read().decode(errors="replace").split())
        return Message("exit code {returncode}", returncode=self.process.returncode) + (f": {words}" if words else "")

    def close(self) -> None:
        self.end()
        for file in filter(None, (self.process.stdin, self.process.stdout, self.printed)):
            with contextlib.suppress(OSError):
                file.close()


class Children:
    """The child processes of one task. Leaving the ``with`` block ends them, whichever thread started them.

    A child that finished its job takes the next, because starting one takes longer than most analyses.
    """

    def __init__(self) -> None:
        self._busy: set[_Child] = set()
        self._idle: list[_Child] = []
        self._closed = False
        self._lock = threading.Lock()

    def __enter__(self) -> "Children":
        return self

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._closed = True
            for child in self._busy:
                child.end()
            while self._idle:
                self._idle.pop().close()

    def stream(
        self, function: Callable[..., Iterator[T]], *arguments: object, timeout: float | None = None
    ) -> Iterator[T]:
        child, timed_out, finished = self._take(), threading.Event(), False

        def expire() -> None:
            timed_out.set()
            child.process.kill()

        timer = threading.Timer(timeout or threading.TIMEOUT_MAX, expire)
        timer.daemon = True
        timer.start()
        try:
            for kind, value in child.ask((function, arguments)):
                if kind == "done":
                    finished = True
                    return
                if kind == "error":
                    raise value
                yield value
            if timed_out.is_set():
                raise ChildTimedOut(Message("no result within {timeout:g} s", timeout=timeout))
            raise ChildDied(child.last_words())
        finally:
            timer.cancel()
            timer.join()
            self._release(child, finished and not timed_out.is_set())

    def _take(self) -> _Child:
        with self._lock:
            if self._closed:
                raise ChildDied("the job was stopped")
            while self._idle and self._idle[-1].process.poll() is not None:
                self._idle.pop().close()
            child = self._idle.pop() if self._idle else _Child()
            self._busy.add(child)
        return child

    def _release(self, child: _Child, sound: bool) -> None:
        with self._lock:
            self._busy.discard(child)
            if sound and child.jobs < _MOST_JOBS and not self._closed:
                self._idle.append(child)
            else:
                child.close()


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

    jobs = os.fdopen(0, "rb")
    while jobs.peek():
        function, arguments = pickle.load(jobs)
        try:
            for item in function(*arguments):
                send("item", item)
            send("done")
        except (InputError, AnalysisError) as error:
            send("error", error)
    os._exit(0)
