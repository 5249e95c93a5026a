"""The members of a schedule by name, and the ways in which another file may name one."""

import itertools
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TypeVar

from pushover_mn.errors import InputError, Message
from pushover_mn.model.definition.storeys import Storeys
from pushover_mn.notes import Note, note

from ...files.tables import Row, Table
from ...files.text import folded, nearest

T = TypeVar("T")


def by_name(table: Table, build: Callable[[Row], T | None]) -> dict[str, T]:
    """Raises InputError with the faults of every row."""
    members, seen = {}, dict[str, Row]()
    for row in table.rows:
        first = seen.setdefault(folded(row.name), row)
        if row.name and first is not row:
            row.fault(
                "name",
                "is repeated from {rpartition}. Give each row its own name.",
                rpartition=first.source.rpartition(", ")[2],
            )
        member = build(row)
        if member is not None:
            members[row.name] = member
    table.raise_problems()
    return members


class Marks(dict[str, T]):
    """Members by name. Another file may name one in another width or letter case, if that leaves no doubt.

    Where the ``rows`` have a 階, a bare mark such as C1 finds each storey's own.
    """

    def __init__(self, members: Mapping[str, T], rows: Iterable[Row] = ()) -> None:
        super().__init__(members)
        self._alike: dict[str, list[str]] = {}
        self._by_storey: dict[str, dict[str, str]] = {}  # the names, by bare mark and storey
        self._hints: dict[str, str] = {}  # slow to find, and a layout repeats its mistakes
        for name in members:
            self._alike.setdefault(_key(name), []).append(name)
        for row in rows:
            if row.storey and row.name in members:
                self._by_storey.setdefault(_key(row.bare_mark), {})[row.storey] = row.name

    def find(self, name: str, schedule: str = "schedule", storeys: Sequence[str] = ()) -> T:
        """``storeys`` are the names that a schedule may give to the member's storey or floor, the likeliest first."""
        return self[self.name_of(name, schedule, storeys)]

    def name_of(self, name: str, schedule: str = "schedule", storeys: Sequence[str] = ()) -> str:
        by_storey = self._by_storey.get(_key(name), {})
        own = [found for storey in storeys for given, found in by_storey.items() if _covers(given, storey)]
        alike = own[:1] or ([name] if name in self else self._alike.get(_key(name), []))
        if not alike and len(by_storey) == 1:
            alike = list(by_storey.values())
        if len(alike) == 1:
            return alike[0]
        if by_storey:
            missing = (
                Message("has no row for storey {storeys}", storeys=storeys[0])
                if storeys
                else "has a row for each storey"
            )
            raise InputError(
                "'{name}' {missing} in the {schedule}. Name one of: {values}.",
                name=name,
                missing=missing,
                schedule=schedule,
                values=", ".join(by_storey.values()),
            )
        if name not in self._hints:
            self._hints[name] = nearest(name, list(itertools.islice(self, 500)))
        hint = self._hints[name]
        raise InputError(
            "'{name}' is not in the {schedule}. {hint}",
            name=name,
            schedule=schedule,
            hint=Message("The nearest name is {hint}.", hint=hint) if hint else "Add it.",
        )

    def notes_on(self, name: str, storeys: Sequence[str]) -> list[Note]:
        """A warning where a bare mark finds its only row, which is of another storey."""
        by_storey = self._by_storey.get(_key(name), {})
        is_own = any(_covers(given, storey) for given in by_storey for storey in storeys)
        if len(by_storey) != 1 or is_own or _key(name) in self._alike:
            return []
        return [note("mark_of_another_storey", name, *by_storey.values(), storeys[0])]


def storey_names(storey: int, storeys: Storeys, is_floor: bool) -> list[str]:
    """What a schedule calls a storey, counted from 0, or the floor above it: 2 for the floor above the first."""
    if not is_floor:
        return _spellings(storeys.names[storey])
    if storey == storeys.ordinary[-1]:
        return [
            "R",
            *(_spellings(storeys.names[storey + 1]) if storeys.penthouses else [str(len(storeys.ordinary) + 1)]),
        ]
    if storey == storeys.count - 1:
        return ["PHR", "PR"]
    return [*(["F"] if storey < 0 else []), *_spellings(storeys.names[storey + 1])]


def _spellings(name: str) -> list[str]:
    return ["PH", "PH1", "P1", "P"] if name in ("PH", "PH1") else [name]


def _covers(given: str, storey: str) -> bool:
    lowest, is_range, _ = given.partition("~")  # as 3~R
    return given == storey or bool(is_range and (storey == "R" or (storey.isdecimal() and int(storey) >= int(lowest))))


def _key(name: str) -> str:
    return folded(name).casefold()
