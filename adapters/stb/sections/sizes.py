"""The outline and the weight of a section of any material, whether or not its members are modelled. N and mm."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from ..xml.document import Node
from .materials import StbFile

_POSSIBLE_SIDE = (100.0, 10_000.0)
PLACES = ("START", "CENTER", "END")

_COLUMN_FIGURE = "sec(column(s?rc)?)?(rect|circle)"
_BEAM_FIGURE = "secbeam(s?rc)?(straight|taper|haunch)|sec(straight|taper|haunch)"


@dataclass(frozen=True)
class Size:
    """D is a beam's depth, or a column's side along its own X. All zero where the file gives no size."""

    b: float = 0.0
    D: float = 0.0
    round: bool = False

    @property
    def area(self) -> float:
        return math.pi * self.D**2 / 4 if self.round else self.b * self.D

    @property
    def is_possible(self) -> bool:
        return _POSSIBLE_SIDE[0] <= min(self.b, self.D) and max(self.b, self.D) <= _POSSIBLE_SIDE[1]


def column_size(context: StbFile, section: Node) -> Size:
    figure = section.find(_COLUMN_FIGURE)
    if not figure:
        return _steel_size(context, section)
    if diameter := figure.number("D"):
        return Size(diameter, diameter, round=True)
    return Size(b=figure.number("width_Y", "DY"), D=figure.number("width_X", "DX"))


def beam_sizes(context: StbFile, section: Node) -> list[Size]:
    """The sizes at a beam's start, middle and end."""
    figures = _beam_figures(section)
    if not figures:
        return [_steel_size(context, section)] * len(PLACES)
    start, end = (_size_at(at_place(figures, place), place) for place in ("START", "END"))
    middle = min(_inner_sizes(figures), key=lambda size: (size.D, size.b), default=None)
    return [start, middle or Size(b=(start.b + end.b) / 2, D=(start.D + end.D) / 2), end]


def is_haunched(context: StbFile, section: Node) -> bool:
    """Whether its size changes at some place within the span, and not evenly from end to end."""
    return bool(_inner_sizes(_beam_figures(section))) and len(set(beam_sizes(context, section))) > 1


def _beam_figures(section: Node) -> list[Node]:
    return in_order(section, "secfigure.*", _BEAM_FIGURE)


def _size_at(figure: Node, place: str) -> Size:
    b, D = (figure.number(name, f"{name}_{place}", f"{place}_{name}") for name in ("width", "depth"))
    return Size(b, D)


def _inner_sizes(figures: list[Node]) -> list[Size]:
    """The sizes between a beam's ends: at its centre, or where one of version 2.1's figures meets the next."""
    if len(figures) == 1 or any(each.word("pos") for each in figures):
        sizes = [_size_at(each, "CENTER") for each in figures if each.word("pos") not in ("START", "END")]
    else:
        sizes = [_size_at(each, "END") for each in figures[:-1]] + [_size_at(each, "START") for each in figures[1:]]
    return [size for size in sizes if size.area]


class ParapetSize(NamedTuple):
    height: float
    area: float  # with its lip


def parapet_size(section: Node) -> ParapetSize:
    figure = section.find("secparapetrctype.|sec(type|parapet).").inheriting(section)
    t, height = figure.number("t_T", "depth_T"), figure.number("depth_H")
    return ParapetSize(height, t * height + figure.number("t_T1", "depth_T1") * figure.number("depth_H1"))


def in_order(section: Node, holders: str, pattern: str) -> list[Node]:
    """The parts of a beam from its start to its end. Version 2.1 numbers them; earlier ones name their places."""
    ordered = sorted(section.find_all(holders), key=lambda holder: holder.number("order"))
    return [each for holder in ordered for each in holder.find_all(pattern)] or section.find_all(pattern)


def at_place(parts: list[Node], place: str) -> Node:
    """An end that is not named is like the centre, as beside a haunch at the other end alone."""
    named = {each.word("pos"): each for each in reversed(parts)}
    by_order = parts[{"START": 0, "CENTER": (len(parts) - 1) // 2, "END": -1}[place]]
    return named.get(place, named.get("CENTER", by_order))


def steel_shapes(context: StbFile, section: Node) -> list[Node]:
    """The catalogue's entries that a section names."""
    names = (each.peek(name) for each in section.descendants() for name in ("shape", "start_shape", "end_shape"))
    return [context.steels[name] for name in names if name in context.steels]


def steel_area(context: StbFile, section: Node) -> float:
    """The area of a section's heaviest shape, without fillets."""
    return max(map(_area_of_shape, steel_shapes(context, section)), default=0.0)


def _steel_size(context: StbFile, section: Node) -> Size:
    for shape in steel_shapes(context, section):
        if shape.tag == "stbsecpipe":
            return Size(shape.number("D"), shape.number("D"), round=True)
        return Size(b=shape.number("B"), D=shape.number("A"))
    return Size()


def _area_of_shape(shape: Node) -> float:
    A, B, web, flange = shape.number("A"), shape.number("B"), shape.number("t1", "t"), shape.number("t2", "t")
    form = shape.tag.removeprefix("stbsec").removeprefix("roll").removeprefix("build")
    pieces = 2 if "2" in form or shape.word("type") in ("BACKTOBACK", "FACETOFACE") else 1
    single = {
        "h": 2 * B * flange + (A - 2 * flange) * web,
        "c": 2 * B * flange + (A - 2 * flange) * web,
        "box": 2 * B * flange + 2 * (A - 2 * flange) * web,
        "t": B * flange + (A - flange) * web,
        "l": B * flange + (A - flange) * web,
        "lipc": (shape.number("H") + 2 * A + 2 * shape.number("C")) * web,
        "pipe": math.pi * (shape.number("D") - web) * web,
        "flatbar": B * web,
        "roundbar": math.pi * shape.number("R") ** 2 / 4,
    }
    return pieces * max(single.get(form.replace("2", ""), 0.0), 0.0)
