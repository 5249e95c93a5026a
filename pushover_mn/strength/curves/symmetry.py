"""The eight ways to mirror a section and swap its axes, and the one form that all eight share."""

from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from ...numerics import Array
from ...sections import Section
from ...sections.section import Steel, SteelShape

# Places are rounded to this many decimals of a millimetre, so that a mirror image typed by depths is found to be one.
_DECIMALS = 6


@dataclass(frozen=True)
class Turn:
    """A swap of X and Y if ``swap``, and then a sign on each."""

    swap: bool = False
    x: int = 1
    y: int = 1

    @property
    def matrix(self) -> Array:
        """The matrix that turns a vector (N, along X, along Y)."""
        order = [0, 2, 1] if self.swap else [0, 1, 2]
        return np.diag([1.0, self.x, self.y]) @ np.eye(3)[order]


TURNS = tuple(Turn(swap, x, y) for swap, x, y in product((False, True), (1, -1), (1, -1)))
MIRRORS = tuple(turn for turn in TURNS if not turn.swap)


def standard_form(section: Section) -> tuple[Section, Turn]:
    """The section that this one and all its mirror images turn into, and the turn that takes this one there.

    It keeps only what bending strength depends on, so marks that differ in name, hoops or height share it too.
    """
    section.about("Y")  # refuses a section that is known along X alone
    images = {turn: _turned(section, turn) for turn in TURNS}
    turn = min(TURNS, key=lambda turn: _order(images[turn]))
    return images[turn], turn


def symmetries(standard: Section) -> tuple[Turn, ...]:
    """The turns that leave a standard form as it is."""
    return tuple(turn for turn in TURNS if _turned(standard, turn) == standard)


def _turned(section: Section, turn: Turn) -> Section:
    def moved(group: tuple[Steel, ...]) -> tuple[Steel, ...]:
        found = []
        for steel in group:
            x, y = round(steel.x, _DECIMALS), round(steel.y or 0.0, _DECIMALS)
            if turn.swap:
                x, y = y, x
            found.append(Steel(turn.x * x, turn.y * y, steel.area, steel.fy, steel.E, steel.prestress))
        return tuple(sorted(found, key=_steel_order))

    b, D = (section.D, section.b) if turn.swap else (section.b, section.D)
    return Section(
        name="",
        kind=section.kind,
        b=b,
        D=D,
        Fc=section.Fc,
        Ec=section.Ec,
        round=section.round,
        bars=moved(section.continuous_bars),
        tendons=moved(section.tendons),
        shape=section.shape and _turned_shape(section.shape, turn.swap),
    )


def _turned_shape(shape: SteelShape, swap: bool) -> SteelShape:
    shape = replace(shape, weak=shape.weak != swap)
    if shape.form == "pipe":
        return replace(shape, weak=False)
    if shape.form == "box" and shape.weak:
        return replace(shape, H=shape.B, B=shape.H, tw=shape.tf, tf=shape.tw, weak=False)
    return shape


def _steel_order(steel: Steel) -> tuple[float, ...]:
    return steel.x, steel.y or 0.0, steel.area, steel.fy, steel.E, steel.prestress


def _order(section: Section) -> list[tuple[float, ...]]:
    shape = section.shape
    outline = (section.b, section.D, shape.weak, shape.B, shape.tw) if shape else (section.b, section.D)
    return [outline, *map(_steel_order, section.bars + section.tendons)]
