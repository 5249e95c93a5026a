"""What column and girder sections share in ST-Bridge: grades, hoops, and the places of the bars."""

import re
from dataclasses import dataclass, field

from pushover_mn.notes import Note, note
from pushover_mn.sections import materials

from .document import Node

Cells = dict[str, str]

ASSUMED_COVER = 40.0
ASSUMED_FC = 21.0


class Unsupported(Exception):
    """A section that the schedules cannot describe. Its members are left out."""


@dataclass
class Context:
    root: Node
    notes: list[Note]
    Fc: float | None
    x_bars: str | None
    grades: dict[str, str] = field(init=False)

    def __post_init__(self) -> None:
        listed = self.root.find_all("reinforcementstrength")
        self.grades = {each.text("D").upper(): each.text("strength", "SD") for each in listed}
        self.common = self.root.find("common")
        self.steels = {each.text("name"): each for each in self.root.find("secsteel")}

    def note(self, key: str, mark: str, *values: float | str) -> None:
        self.notes.append(note(key, mark, *values))

    def concrete(self, *holders: Node) -> tuple[float, str]:
        """Fc from the first of the member, its section, its storey and the model that gives one, and that text."""
        for holder in (*holders, self.common):
            text = holder.text("strength_concrete", "concrete_strength")
            found = re.search(r"[0-9]+(\.[0-9]+)?", text)
            if found and float(found[0]):
                return float(found[0]), text
        return self.Fc or ASSUMED_FC, ""

    def defaults(self, pattern: str) -> Node:
        found = self.common.find(pattern)
        return self.common.find("nothing") if found.text("set_default").lower() == "false" else found

    def grade(self, mark: str, given: str, size: str, known: dict[str, float]) -> str:
        """A grade that we do not know by name still gives its yield stress by its number, as MK785 does."""
        name = (given or self.grades.get(size.upper(), "")).upper()
        digits = re.search("[0-9]{3,4}", name)
        if name in known or not digits:
            return name
        self.note("stb_grade", mark, name, digits[0])
        return digits[0]

    def hoops(self, mark: str, size: str, legs: int, pitch: float) -> str:
        if not (diameter(size) and pitch):
            self.note("stb_no_hoops", mark)
            return ""
        if legs < 2:
            self.note("stb_legs", mark)
        size, legs = size.upper(), max(legs, 2)
        if size not in materials.HOOP_AREAS:  # a maker's name for a bar of a standard size
            standard = next((s for s in (f"{c}{diameter(size):g}" for c in "DU") if s in materials.HOOP_AREAS), "")
            if standard and not size.startswith("R"):
                self.note("stb_hoop_size", mark, size, standard)
                return f"{legs * materials.HOOP_AREAS[standard]:g}mm2@{pitch:g}"
        return f"{legs}-{size}@{pitch:g}"

    def bar_centre(self, mark: str, centre: float, cover: float, main: str, hoop: str) -> float:
        """From a face to the first row of bars. A ribbed bar is 1.12 times its nominal size across."""
        if centre:
            return centre
        self.note("stb_cover" if cover else "stb_no_cover", mark, ASSUMED_COVER)
        return float(round((cover or ASSUMED_COVER) + 1.12 * ((diameter(hoop) or 10) + diameter(main) / 2)))


def diameter(size: str) -> float:
    found = re.search(r"[0-9]+(\.[0-9]+)?", size)
    return float(found[0]) if found else 0.0


def row_distance(bars: Node, size: str) -> float:
    """Between the centres of two rows where the file gives it; else zero."""
    gap = bars.number("interval", "interval_reinforcement")
    return bars.number("center_interval", "length_to_center") or (gap and round(gap + 1.12 * diameter(size)))


def leaves_out_bars(section: Node) -> bool:
    """Whether the section has bars of a second size, core bars, diagonal bars or additional bars."""
    counts = (
        Node(element).number(name)
        for element in section.element.iter()
        for name in element.attrib
        if re.match("(n|count)(2ndmain|axial)", name)
    )
    return any(counts) or bool(section.find(".*xreinforced|secbar.*additional"))
