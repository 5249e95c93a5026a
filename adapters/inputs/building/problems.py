"""The faults and notes of one frame or building file, gathered so that all are told at once."""

from dataclasses import dataclass, field
from typing import Any

from pushover_mn.errors import InputError, Message, filled
from pushover_mn.model.definition.storeys import Storeys
from pushover_mn.notes import Note


@dataclass
class InputProblems:
    source: str
    levels: Storeys
    problems: list[str] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)

    @property
    def storeys(self) -> int:
        return self.levels.count

    def fault(self, place: str, message: str, /, **values: object) -> None:
        self.problems.append(Message("{}, {}: {}", self.source, place, filled(message, **values)))

    def stop_at_problems(self) -> None:
        if self.problems:
            raise InputError(*dict.fromkeys(self.problems))

    def per_storey(self, place: str, given: Any) -> list[Any]:
        """A value for each storey. One that is no list serves them all."""
        values = given if isinstance(given, list) else [given] * self.storeys
        if len(values) != self.storeys:
            self.fault(
                place,
                "has {count} entries for {storeys} storeys. Give one each, the bottom first.",
                count=len(values),
                storeys=self.storeys,
            )
        return values
