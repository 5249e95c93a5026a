"""The headers of the tables last read, so that a Japanese message names a field as the user's file does."""

import re
from collections.abc import Mapping

# Fields whose names a sentence also uses for something else: a size in a formula, a kind of member, a cell's value.
_ALSO_WORDS = {"b", "D", "t", "Fc", "from", "to", "slab", "load", "spring", "name", "span", "use", "finish"}
_QUOTED_OR_WORD = re.compile(
    r"「[^「」]*」|'[^']*'|\"[^\"]*\"|(?<![\w./\\#=\[-])(?P<field>\w+)(?![\w./\\]| =)",
    re.ASCII,
)
_tables: dict[str, tuple[str, Mapping[str, str]]] = {}  # the source and the headers, for each kind of table


def remember_headers(kind: str, source: str, headers: Mapping[str, str]) -> None:
    """``headers`` has the header of each field that the file spells in Japanese."""
    _tables[kind] = source, headers


def forget_headers() -> None:
    _tables.clear()


def with_headers(line: str) -> str:
    """The line with headers for fields: those of the table that it names, or else of each table that has the field."""
    named = [headers for source, headers in _tables.values() if source in line]

    def header(found: re.Match[str]) -> str:
        field = found["field"]
        is_the_place = line.endswith(", ", 0, found.start()) and line.startswith(": ", found.end())
        if not field or (field in _ALSO_WORDS and not is_the_place):
            return found[0]
        tables = named or [headers for _, headers in _tables.values()]
        spelt = dict.fromkeys(headers[field] for headers in tables if field in headers)
        return "・".join(spelt) or field

    return _QUOTED_OR_WORD.sub(header, line)
