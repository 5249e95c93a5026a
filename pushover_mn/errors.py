"""The two ways a job can fail, and the messages that say why."""

from collections.abc import Iterable
from typing import Any, SupportsIndex


class Message(str):
    """An English sentence that keeps its template and values, so that the adapters can word it in another language.

    A plain string serves where there are no values. An f-string does not, since its template is lost.
    """

    template: str
    positional: tuple[object, ...]
    values: dict[str, object]
    replaced: tuple[tuple[str, str, SupportsIndex], ...] = ()  # the arguments of each ``replace``

    def __new__(cls, template: str, /, *positional: object, **values: object) -> "Message":
        self = super().__new__(cls, template.format(*positional, **values))
        self.template, self.positional, self.values = template, positional, values
        return self

    def __getnewargs__(self) -> tuple[str, str]:  # type: ignore[override]
        return "{}", str.__str__(self)

    def __str__(self) -> str:
        return self

    def __add__(self, other: str) -> "Message":
        return Message("{}{}", self, other)

    def __radd__(self, other: str) -> "Message":
        return Message("{}{}", other, self)

    def replace(self, old: str, new: str, count: SupportsIndex = -1, /) -> "Message":
        """The message with a place named otherwise. ``old`` must read the same in every language."""
        changed = Message("{}", super().replace(old, new, count))
        vars(changed).update(vars(self), replaced=(*self.replaced, (old, new, count)))
        return changed


def filled(text: str, /, **values: object) -> str:
    """A template with its values, or the text itself if there are none."""
    return Message(text, **values) if values else text


def joined(separator: str, parts: Iterable[str]) -> Message:
    """As ``separator.join``, which would lose the parts' templates."""
    pieces = [piece for part in parts for piece in (separator, part)][1:]
    return Message("{}" * len(pieces), *pieces)


class InputError(ValueError):
    """The input is wrong, or outside a method's range. ``problems`` holds one message for each fault."""

    def __init__(self, /, *problems: str, **values: object) -> None:
        super().__init__(*(filled(problem, **values) for problem in problems))

    @property
    def problems(self) -> tuple[str, ...]:
        return self.args

    def __str__(self) -> str:
        return joined("\n", self.args)


class AnalysisError(RuntimeError):
    """The analysis could not run, or gave no answer."""

    steps: Any = None  # from ``push``, the table of the steps that it did finish

    def __init__(self, /, *reasons: str, **values: object) -> None:
        super().__init__(*(filled(reason, **values) for reason in reasons))
