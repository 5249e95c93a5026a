"""An ST-Bridge file as a tree, read leniently: real exports break the schema and misstate their encoding."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from pushover_mn.errors import InputError
from pushover_mn.notes import Note, note

from ..files.text import decode, read_bytes


def plain(name: str) -> str:
    """A tag or attribute without its namespace, underscores and letter case, which vary between versions."""
    return re.sub("[_-]", "", name.rpartition("}")[2]).lower()


@dataclass(frozen=True)
class Node:
    """Attributes are looked up under any of several names, and then in each node that this one inherits from."""

    element: Element
    fallback: "Node | None" = None

    @property
    def tag(self) -> str:
        return self.element.tag

    def text(self, *names: str) -> str:
        found = next(filter(None, (self.element.get(plain(name), "").strip() for name in names)), "")
        return found or (self.fallback.text(*names) if self.fallback is not None else "")

    def number(self, *names: str) -> float:
        """Zero, the format's placeholder, for what is missing."""
        for name in names:
            text = self.element.get(plain(name), "").strip()
            try:
                value = float(text or 0)
            except ValueError:
                value = math.nan
            if not abs(value) < 1e12:
                where = f"{self.tag} {self.text('name') or self.text('id')}"
                raise InputError(f"{where}, {name}: '{text}' is not a number. Export the model again, or mend it.")
            if value:
                return value
        return self.fallback.number(*names) if self.fallback is not None else 0.0

    def count(self, *names: str) -> int:
        return min(max(int(self.number(*names)), 0), 200)

    def find_all(self, pattern: str) -> list["Node"]:
        """The descendants whose plain tag, less "stb", matches."""
        wanted = re.compile(f"stb(?:{pattern})")
        return [Node(each) for each in self.element.iter() if wanted.fullmatch(each.tag)]

    def find(self, pattern: str) -> "Node":
        """The first such descendant, or an empty node."""
        return next(iter(self.find_all(pattern)), Node(Element("")))

    def inheriting(self, *nodes: "Node") -> "Node":
        return Node(self.element, nodes[0].inheriting(*nodes[1:]) if nodes else None)

    def __iter__(self) -> Iterator["Node"]:
        return map(Node, self.element)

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
        raise InputError(f"{path}: declares XML entities, which are refused. Export the model again.") from None
    except ParseError as error:
        raise InputError(f"{path}: is not well-formed XML ({error}). Export the model again.") from None
    for element in root.iter():
        element.tag = plain(element.tag)
        element.attrib = {plain(name): value for name, value in element.attrib.items()}
    if root.tag != "stbridge":
        raise InputError(f"{path}: is not an ST-Bridge file: it has no ST_BRIDGE element at its root.")
    if not root.get("version", "").startswith(("1.3", "2.0", "2.1")):
        notes.append(note("stb_version", "", root.get("version", "?")))
    return Node(root)
