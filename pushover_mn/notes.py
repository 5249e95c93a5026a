"""What the user must be told: a default used, an assumption made, a thing left out."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Note:
    """A message by its key in the adapters' catalogue, so that it can be shown in either language."""

    key: str
    subject: str = ""
    values: tuple[float | str, ...] = ()


def note(key: str, subject: str = "", *values: float | str) -> Note:
    return Note(key, subject, values)
