"""A kind of table: its fields, and the one that a header names."""

import re
from dataclasses import dataclass
from functools import cached_property, lru_cache

from ..locale.messages import catalogue
from .numbers import unit_in
from .text import folded

_BRACKETS = str.maketrans("[【〔]】〕", "((()))")


@dataclass(frozen=True)
class Field:
    name: str
    aliases: tuple[str, ...] = ()
    unit: str | None = None  # None for text, "" for a ratio
    none: str = ""  # what なし stands for, where it is not a blank


@dataclass(frozen=True, eq=False)
class TableSchema:
    """A kind of table. The first field names the row."""

    title: str
    fields: tuple[Field, ...]
    # To choose among a workbook's sheets: fields of which one at least is there, and fields of which none is.
    marks: frozenset[str] = frozenset()
    foreign: frozenset[str] = frozenset()
    vital: str = ""  # a pattern for unknown headers that are refused, because to ignore them would pass a check
    may_be_empty: bool = False
    parts: tuple[str, ...] = ()  # the stretches of a member that may have their own cells, such as "mid"

    @cached_property
    def is_schedule(self) -> bool:
        """Whether its rows are marks, which may be set out by storey, down the page, or over several rows."""
        return self.fields[0].name == "name"

    @cached_property
    def by_header(self) -> dict[str, Field]:
        return {header_key(name): each for each in self.fields for name in (each.name, *each.aliases)}

    @cached_property
    def units(self) -> dict[str, str | None]:
        return {each.name: each.unit for each in self.fields}

    @cached_property
    def nones(self) -> dict[str, str]:
        return {each.name: each.none for each in self.fields if each.none}

    def find(self, header: str) -> tuple[Field | None, str]:
        """The field that a header names, and any unit after the name."""
        if header_key(header) in self.by_header:
            return self.by_header[header_key(header)], ""
        text = folded(header)[:100].translate(_BRACKETS)
        parts = re.fullmatch(r"(.+?)\s*\(([^()]*)\)|(.+)[\s_](\S+)", text, re.DOTALL)
        name, unit = (parts[1] or parts[3], parts[2] or parts[4] or "") if parts else ("", "")
        return (self._named(name), unit_in(unit)) if unit_in(unit) or unit == "-" else (self._named(text), "")

    def _named(self, text: str) -> Field | None:
        """The field that one name gives, or several that agree, as in 幅b or せい(D)."""
        words = [text] if header_key(text) in self.by_header else re.findall(r"[A-Za-z0-9_]+|[^\x00-\x7f]+", text)
        found = {self.by_header.get(header_key(word)) for word in words}
        return found.pop() if len(found) == 1 else None


def header_of(schema: TableSchema, field: Field) -> str:
    """The Japanese header."""
    return catalogue("ja")["headers"].get(f"{schema.title}.{field.name}") or (*field.aliases, field.name)[0]


@lru_cache(maxsize=4096)
def header_key(header: str) -> str:
    """A header without its letter case, spaces and brackets."""
    return re.sub(r"[\s_.*()\[\]-]", "", folded(header).lower())
