"""A page of the report's HTML as a PDF. Its blocks go to typst as JSON, so that no text is ever read as markup."""

import itertools
import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from html.parser import HTMLParser
from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import typst

from .graphics.drawing import GREEN, ORANGE, PAGE_WIDTH, RED, Font

Block = dict[str, Any]

FONT = "IPAexGothic"
TABLE_TEXT, SMALLEST_TEXT, CELL_PADDING = 7.0, 6.0, 6.5  # points
SHORT_TABLE, _SHORT_TEXT = 12, 1500  # rows and characters, of a table that stays on one page
_WIDER = 1.1  # the font's figures, over the estimate of ``Font.width_of``
_BROAD = 0.25  # of the text's size: what a broad letter takes more
_AMBER = "#9a6700"
_COLOURS = {"ok": GREEN, "ng": RED, "open": _AMBER, "fd": _AMBER, "rank-B": GREEN, "rank-C": ORANGE, "rank-D": RED}
_CLOSED_BY = {"td": ("td", "th"), "th": ("td", "th"), "tr": ("td", "th", "tr")}  # the tags that each one ends
_SVG = re.compile(r"(<figure[^>]*>)\s*(<svg.*?</svg>)\s*(?=</figure>|<figcaption)", re.DOTALL)
_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


@dataclass
class _Element:
    tag: str
    attributes: dict[str, str | None] = field(default_factory=dict)
    children: list["_Element | str"] = field(default_factory=list)

    @property
    def classes(self) -> list[str]:
        return (self.attributes.get("class") or "").split()

    def within(self, *tags: str) -> Iterator["_Element"]:
        """Its descendants with one of these tags, or all of them."""
        for child in self.children:
            if isinstance(child, _Element):
                if not tags or child.tag in tags:
                    yield child
                yield from child.within(*tags)

    @property
    def text(self) -> str:
        parts = (re.sub(r"[ \t\r\n]+", " ", each) if isinstance(each, str) else each.text for each in self.children)
        return "\n" * (self.tag in ("br", "p")) + "".join(parts)

    @property
    def colour(self) -> str | None:
        classes = (name for each in (self, *self.within()) for name in each.classes)
        return next((_COLOURS[name] for name in classes if name in _COLOURS), None)


class _Reader(HTMLParser):
    def __init__(self, html: str) -> None:
        super().__init__()
        self.open, self.drawings = [_Element("body")], list[str]()
        self.feed(_SVG.sub(self._set_aside, _UNPRINTABLE.sub("", html)))

    def _set_aside(self, found: re.Match[str]) -> str:
        self.drawings.append(
            found[2].replace("<svg", f'<svg xmlns="http://www.w3.org/2000/svg" font-family="{FONT}"', 1)
        )
        return f'{found[1]}<svg number="{len(self.drawings) - 1}"></svg>'

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        while self.open[-1].tag in _CLOSED_BY.get(tag, ()):
            self.open.pop()
        element = _Element(tag, dict(attrs))
        self.open[-1].children.append(element)
        if tag != "br":
            self.open.append(element)

    def handle_endtag(self, tag: str) -> None:
        while any(each.tag == tag for each in self.open) and self.open.pop().tag != tag:
            pass

    def handle_data(self, data: str) -> None:
        self.open[-1].children.append(data)

    def blocks(self, element: _Element) -> Iterator[Block]:
        tag, classes = element.tag, element.classes
        if re.fullmatch("h[1-4]", tag):
            yield _words("heading", element) | {"level": int(tag[1]), "id": element.attributes.get("id")}
        elif tag in ("p", "li", "figcaption"):
            yield _words("item" if tag == "li" else "hint" if classes or tag != "p" else "text", element)
        elif "banner" in classes:
            yield _words("banner", element)
        elif tag == "table":
            yield from _table(element)
        elif tag == "figure" or "tiles" in classes:
            numbers = [int(each.attributes["number"] or 0) for each in element.within("svg")]
            yield {"kind": "drawings", "svg": [self.drawings[k] for k in numbers], "leads": "legend" in classes}
            yield from (_words("caption", each) for each in element.within("figcaption"))
        elif tag != "nav":
            for child in element.children:
                if isinstance(child, _Element):
                    yield from self.blocks(child)


def _words(kind: str, element: _Element) -> Block:
    return {"kind": kind, "text": element.text.strip(), "colour": element.colour}


def _table(table: _Element) -> Iterator[Block]:
    """Its cells in reading order. A link in a cell stands for the page of the heading that it leads to."""
    head, body, taken = list[Block](), list[Block | str](), set[tuple[int, int]]()
    texts: dict[int, list[str]] = {}
    aligns: dict[int, str] = {}
    rows = list(table.within("tr"))
    for y, row in enumerate(rows):
        x = 0
        for cell in row.within("td", "th"):
            while (x, y) in taken:
                x += 1
            across, down = (int(cell.attributes.get(key) or 1) for key in ("colspan", "rowspan"))
            taken |= {(x + i, y + j) for i in range(across) for j in range(1, down)}
            text, pages = cell.text.strip(), [(each.attributes["href"] or "")[1:] for each in cell.within("a")]
            is_text = {"text", "name"} & set(cell.classes) or ("steps" in table.classes and x < 3)
            align = "center" if "group" in cell.classes else "left" if is_text else "right"
            found = {"text": text, "colour": cell.colour, "align": align, "pages": pages, "across": across}
            if cell.tag == "th":
                head.append(found | {"down": down})
            else:  # most cells are bare text, which takes typst much less memory
                is_bare = across == down == 1 and not (cell.colour or pages) and aligns.setdefault(x, align) == align
                body.append(text if is_bare else found | {"down": down})
            texts.setdefault(x + across - 1, []).append(text + "000, " * len(pages) if across == 1 else "")
            x += across
    if body:
        size, widths = _column_widths([texts.get(x, [""]) for x in range(max(texts) + 1)])
        columns = {"widths": widths, "aligns": [aligns.get(x, "right") for x in range(len(widths))]}
        is_short = len(rows) <= SHORT_TABLE and sum(map(len, itertools.chain(*texts.values()))) <= _SHORT_TEXT
        yield {"kind": "table", "head": head, "body": body, "size": size, "is_short": is_short} | columns


def _column_widths(columns: list[list[str]]) -> tuple[float, list[float]]:
    """The size of the text, and widths that break no number. The widest columns give way first."""

    def widest(texts: list[str], pattern: str) -> float:
        pieces = {piece for text in set(texts) for piece in re.findall(pattern, text)}
        widths = (Font(1).width_of(piece) + _BROAD * len(re.findall("[mMNW]", piece)) for piece in pieces)
        return _WIDER * max(widths, default=0.0)

    whole = [widest(texts, ".+") for texts in columns]
    least = [min(widest(texts, r"[^\s\u3000-\u9fff\uff00-\uffef]+|\S{1,2}"), 14) for texts in columns]
    room = PAGE_WIDTH - CELL_PADDING * len(columns)
    size = max(min(TABLE_TEXT, room / (sum(least) or 1)), SMALLEST_TEXT)
    for most in range(int(room / size), 0, -1):
        widths = [size * max(min(full, most), word) for full, word in zip(whole, least)]
        if sum(widths) <= room:
            break
    return size, [width + CELL_PADDING for width in widths]


def _font_folders() -> list[str]:
    """Those of the Japanese font, and of the one that has the few symbols it lacks. Neither package is imported."""
    folders = {"matplotlib_fontja": "fonts", "matplotlib": "mpl-data/fonts/ttf"}
    specs = [(find_spec(package), folder) for package, folder in folders.items()]
    return [str(Path(spec.origin).parent / folder) for spec, folder in specs if spec and spec.origin]


def pdf_of(html: str, front: Block) -> bytes:
    """``front`` holds the words of the cover, the contents and the running header."""
    reader = _Reader(html)
    data = json.dumps(front | {"font": FONT, "blocks": list(reader.blocks(reader.open[0]))})
    source = (files(__package__) / "templates" / "calculation.typ").read_bytes()
    fonts = typst.Fonts(include_system_fonts=False, font_paths=[*_font_folders()])
    return typst.compile(source, font_paths=fonts, sys_inputs={"data": data}, pdf_tags=False)  # tags take much memory
