"""What the user must be told: a default used, an assumption made, a thing left out."""

from dataclasses import dataclass
from enum import StrEnum


class Weight(StrEnum):
    """What a note does to a verdict. The catalogue gives each note its weight beside its wording."""

    INFORMATION = "information"  # listed among the defaults and assumptions
    WARNING = "warning"  # stands beside the verdict
    OPEN = "open"  # could change the answer, so the verdict cannot be OK until the engineer accepts it


@dataclass(frozen=True)
class Note:
    """A message by its key in the adapters' catalogue, so that it can be shown in either language."""

    key: str
    subject: str = ""
    values: tuple[float | str, ...] = ()


def note(key: str, subject: str = "", *values: float | str) -> Note:
    return Note(key, subject, values)
