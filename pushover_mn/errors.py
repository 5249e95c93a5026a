"""The two ways a job can fail."""

from typing import Any


class InputError(ValueError):
    """The input is wrong, or outside a method's range. ``problems`` holds one message for each fault."""

    @property
    def problems(self) -> tuple[str, ...]:
        return self.args

    def __str__(self) -> str:
        return "\n".join(self.args)


class AnalysisError(RuntimeError):
    """The analysis could not run, or gave no answer."""

    steps: Any = None  # from ``push``, the table of the steps that it did finish
