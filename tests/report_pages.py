"""A report as a reader sees it: its elements and their text."""

import json
import math
from dataclasses import dataclass, field
from html.parser import HTMLParser

_CALCULATOR = str.maketrans({"×": "*", "−": "-", "²": "**2", "³": "**3", "⁶": "**6", "^": "**", "√": "sqrt", "π": "pi"})
_EMPTY = {"meta", "br", "input", "path"}
_CLOSED_BY = {"td": {"td"}, "tr": {"td", "tr"}}  # end tags that HTML lets a page leave out


@dataclass
class Element:
    tag: str
    attributes: dict
    children: list = field(default_factory=list)

    def all(self, tag=None, of_class=None):
        found = []
        for child in self.children:
            if isinstance(child, Element):
                if tag in (None, child.tag) and of_class in (None, *child.attributes.get("class", "").split()):
                    found.append(child)
                found += child.all(tag, of_class)
        return found

    def by_id(self, name):
        return next((each for each in self.all() if each.attributes.get("id") == name), None)

    def pieces(self, skipping=("script", "style")):
        for child in self.children:
            if isinstance(child, str):
                yield child
            elif child.tag not in skipping:
                yield from child.pieces(skipping)

    @property
    def text(self):
        return " ".join("".join(self.pieces()).split())

    @property
    def rows(self):
        """Of a table, without its head."""
        return [cells for row in self.all("tr") if (cells := [cell.text for cell in row.all("td")])]

    def drawings(self, of_class):
        """Each drawing by its title."""
        return {each.attributes["aria-label"]: each for tile in self.all("figure", of_class) for each in tile.children}

    @property
    def labels(self):
        """Of a drawing."""
        return [each.text for each in self.all("text")]

    @property
    def viewer(self):
        return json.loads(self.by_id("viewer-data").children[0])


class _Parser(HTMLParser):
    def __init__(self):
        super().__init__()
        self.open = [Element("", {})]

    def handle_starttag(self, tag, attributes):
        while self.open[-1].tag in _CLOSED_BY.get(tag, ()):
            self.open.pop()
        element = Element(tag, {name: value or "" for name, value in attributes})
        self.open[-1].children.append(element)
        if tag not in _EMPTY:
            self.open.append(element)

    def handle_endtag(self, tag):
        while tag not in _EMPTY and self.open.pop().tag != tag:
            pass

    def handle_data(self, data):
        self.open[-1].children.append(data)


def worked_out(numbers):
    """A line of a calculation sheet, as a checker would key it in."""
    return eval(numbers.translate(_CALCULATOR), vars(math).copy())


def read_page(path):
    parser = _Parser()
    parser.feed(path.read_text("utf-8"))
    return parser.open[0]


def page_of(result, folder, lang="en"):
    result.write(folder, lang=lang)
    return read_page(folder / "report.html")
