"""An ST-Bridge file as a tree, read leniently: real exports break the schema and misstate their encoding.

The tree remembers what has been asked of it, so that whatever was never read can be named afterwards.
"""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from pushover_mn.errors import InputError
from pushover_mn.notes import Note, note

from ...files.text import decode, read_bytes

CONTENT = "#"  # the name under which an element's text stands among its attributes
_MOST_BARS = 200
_LARGEST_NUMBER = 1e15


@cache
def plain(name: str) -> str:
    """A tag or attribute without its namespace, underscores and letter case, which vary between versions."""
    return re.sub("[_-]", "", name.rpartition("}")[2]).lower()


@dataclass(eq=False)
class Record:
    """The parts of one document that have been read."""

    read: set[tuple[Element, str]] = field(default_factory=set)
    dismissed: set[Element] = field(default_factory=set)
    spelling: dict[str, str] = field(default_factory=dict)  # each plain name as the file has it


@dataclass(frozen=True)
class Node:
    """Attributes are looked up under any of several names, and then in each node that this one inherits from."""

    element: Element
    record: Record
    fallback: "Node | None" = None

    @property
    def tag(self) -> str:
        return self.element.tag

    @property
    def id(self) -> str:
        return self.text("id")

    @property
    def name(self) -> str:
        return self.text("name") or f"{self.record.spelling.get(self.tag, '')} {self.id}"

    def peek(self, name: str) -> str:
        """An attribute's text, which does not yet count as read."""
        return self.element.get(plain(name), "").strip()

    def _own(self, names: tuple[str, ...]) -> list[str]:
        self.record.read.update((self.element, plain(name)) for name in names if self.peek(name))
        return [self.peek(name) for name in names]

    def text(self, *names: str) -> str:
        inherited = self.fallback.text(*names) if self.fallback is not None else ""
        return next(filter(None, self._own(names)), inherited)

    def word(self, *names: str) -> str:
        """A keyword or a bar's size, in upper case."""
        return self.text(*names).upper()

    def words(self) -> list[str]:
        """The element's content, which is a list of ids."""
        return self.text(CONTENT).split()

    def flag(self, name: str) -> bool:
        return self.word(name) in ("TRUE", "1")

    def node_ids(self) -> list[str]:
        return self.find("nodeidorder").words() or [each.id for each in self.find_all("nodeid")]

    def number(self, *names: str) -> float:
        """An attribute's number; zero, the format's placeholder, for what is missing."""
        inherited = self.fallback.number(*names) if self.fallback is not None else 0.0
        for name, text in zip(names, self._own(names)):
            try:
                value = float(text or 0)
            except ValueError:
                value = math.nan
            if not abs(value) < _LARGEST_NUMBER:
                raise InputError(
                    "{name}, {name2}: '{text}' is not a number. Export the model again, or mend it.",
                    name=self.name,
                    name2=name,
                    text=text,
                )
            if value:
                return value
        return inherited

    def count(self, *names: str) -> int:
        return min(max(int(self.number(*names)), 0), _MOST_BARS)

    def dismiss(self) -> None:
        """Say that nothing in this element matters any further: it is unused, or is reported as left out."""
        self.record.dismissed.add(self.element)

    def descendants(self) -> Iterator["Node"]:
        return (Node(each, self.record) for each in self.element.iter())

    def find_all(self, pattern: str) -> list["Node"]:
        """The descendants whose plain tag, less "stb", matches."""
        wanted = re.compile(f"stb(?:{pattern})").fullmatch
        return [Node(each, self.record) for each in self.element.iter() if wanted(each.tag)]

    def find(self, pattern: str) -> "Node":
        """The first such descendant, or an empty node."""
        return next(iter(self.find_all(pattern)), self.nothing)

    @property
    def nothing(self) -> "Node":
        return Node(Element(""), self.record)

    def inheriting(self, *nodes: "Node") -> "Node":
        return replace(self, fallback=nodes[0].inheriting(*nodes[1:]) if nodes else None)

    def __iter__(self) -> Iterator["Node"]:
        return (Node(each, self.record) for each in self.element)

    def __bool__(self) -> bool:
        return bool(self.tag)


def read_document(path: Path, notes: list[Note]) -> Node:
    data = read_bytes(path)
    try:
        text = decode(data, str(path))
    except InputError:
        text = min((data.decode(each, "replace") for each in ("utf-8-sig", "cp932")), key=lambda t: t.count("\ufffd"))
        notes.append(note("stb_encoding"))
    text = re.sub(r"\A\s*<\?xml[^>]*\?>|[\x00-\x08\x0b\x0c\x0e-\x1f\x7f]", "", text)
    try:
        root = fromstring(text)
    except DefusedXmlException:
        raise InputError(
            "{path}: declares XML entities, which are refused. Export the model again.", path=path
        ) from None
    except ParseError as error:
        raise InputError(
            "{path}: is not well-formed XML ({error}). Export the model again.", path=path, error=error
        ) from None
    record = Record()
    for element in root.iter():
        record.spelling.update({plain(name): name.rpartition("}")[2] for name in (element.tag, *element.attrib)})
        element.tag = plain(element.tag)
        element.attrib = {plain(name): value for name, value in element.attrib.items()}
        if element.text and element.text.strip():
            element.set(CONTENT, element.text)
    if root.tag != "stbridge":
        raise InputError("{path}: is not an ST-Bridge file: it has no ST_BRIDGE element at its root.", path=path)
    if not root.get("version", "").startswith(("1.3", "2.0", "2.1")):
        notes.append(note("stb_version", "", root.get("version", "?")))
    return Node(root, record)
