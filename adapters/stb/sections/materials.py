"""What all sections share in ST-Bridge: concrete, grades, hoops, the places of the bars, and stand-ins."""

import math
import re
from dataclasses import dataclass, field

from pushover_mn.notes import Note, note
from pushover_mn.sections import materials
from pushover_mn.sections.cage import row_spacing

from ...files.tables import PLACEHOLDER
from ..xml.document import Node

Cells = dict[str, str]

ASSUMED_COVER = 40.0
ASSUMED_FC = 21.0
STAND_IN_BAR = "D19"
STAND_IN_HOOP = "D10"
_RIBS = 1.12  # a ribbed bar's width over its nominal size
_LEAST_MAIN_BAR = 12.0  # mm: an exporter writes the first size of its list where the designer gave none
_POSSIBLE_FC = (5.0, 200.0)
_POSSIBLE_PITCH = (25.0, 600.0)
_POSSIBLE_CENTRE = (15.0, 300.0)  # from a face to the first row of bars
_POSSIBLE_ROW_DISTANCE = (10.0, 400.0)


class Unsupported(Exception):
    """A section that the schedules cannot describe. Its members are left out."""


@dataclass(frozen=True)
class BarKind:
    size: str
    grade: str

    @property
    def area(self) -> float:
        return bar_area(self.size)

    def written(self, count: int, grade: str) -> str:
        """The text for so many bars. In a row of another grade they count as the area with the same yield force."""
        own, other = yield_stress(self.grade), yield_stress(grade)
        if own and other and own != other:
            return f"{count * self.area * own / other:.1f}mm2"
        return f"{count}-{self.size}"


@dataclass(frozen=True)
class Distance:
    mm: float
    is_stand_in: bool = False


@dataclass
class StbFile:
    root: Node
    notes: list[Note]
    Fc: float | None
    x_bars: str | None
    grades: dict[str, str] = field(init=False)

    def __post_init__(self) -> None:
        for_piles = set(self.root.find("reinforcementstrengthlistpile").descendants())
        listed = [each for each in self.root.find_all("reinforcementstrength") if each not in for_piles]
        self.grades = {each.word("D"): each.text("strength", "SD") for each in listed}
        self.common = self.root.find("common")
        self.steels = {each.text("name"): each for each in self.root.find("secsteel")}

    def note(self, key: str, mark: str = "", *values: float | str) -> None:
        self.notes.append(note(key, mark, *values))

    def concrete(self, *holders: Node) -> tuple[float, str]:
        """Fc from the first of the member, its section, its storey and the model that gives one, and that text."""
        texts = [holder.text("strength_concrete", "concrete_strength") for holder in (*holders, self.common)]
        for text in texts:
            if _within(first_number(text), _POSSIBLE_FC):
                return first_number(text), text
            if first_number(text):
                self.note("stb_impossible_Fc", "", text)
        return self.Fc or ASSUMED_FC, ""

    def defaults(self, pattern: str) -> Node:
        found = self.common.find(pattern)
        return found.nothing if found.word("set_default") == "FALSE" else found

    def grade(self, mark: str, given: str, size: str, known: dict[str, float] = materials.BAR_GRADES) -> str:
        """A grade that we do not know by name still gives its yield stress by its number, as MK785 does."""
        name = (given or self.grades.get(size, "")).upper()
        digits = re.search("1[0-9]{3}|[2-9][0-9]{2}", name)
        if name in known:
            return name
        if digits:
            self.note("stb_grade", mark, name, digits[0])
            return digits[0]
        if size[:1] in materials.HOOP_GRADE_OF_LETTER and known is materials.HOOP_GRADES:
            return materials.HOOP_GRADE_OF_LETTER[size[0]]
        usual = "SD345" if first_number(size) >= 19 else "SD295"
        if hoop_area(size):  # else the bar itself is a placeholder
            self.note("stb_no_grade", mark, usual)
        return usual

    def bar(self, mark: str, size: str, grade: str) -> BarKind:
        """A maker's name for a standard size, such as HD25, becomes that size."""
        standard = f"D{first_number(size):g}"
        known = size if size.startswith("R") or standard not in materials.BAR_AREAS else standard
        return BarKind(known, self.grade(mark, grade, size))

    def hoops(self, mark: str, size: str, legs: int, pitch: float, stand_in_pitch: float) -> str:
        if not (hoop_area(size) and _within(pitch, _POSSIBLE_PITCH)):
            return stand_in(f"2-{STAND_IN_HOOP}@{stand_in_pitch:g}")
        if size in materials.HOOP_AREAS or re.fullmatch("R[0-9]+", size):
            written = f"{max(legs, 2)}-{size}@{pitch:g}"
        else:
            self.note("stb_hoop_size", mark, size, hoop_area(size))
            written = f"{max(legs, 2) * hoop_area(size):g}mm2@{pitch:g}"
        return written if legs >= 2 else stand_in(written)

    def bar_centre(self, mark: str, centre: float, cover: float, main: str, hoop: str, depth: float) -> Distance:
        """The distance from a face to the first row of bars, in a section of this depth."""

        def behind(cover: float) -> float:
            hoop_size = first_number(hoop if hoop_area(hoop) else STAND_IN_HOOP)
            return float(round(cover + _RIBS * (hoop_size + first_number(main) / 2)))

        if not centre and not cover:
            self.note("stb_no_cover", mark, ASSUMED_COVER)
            return Distance(behind(ASSUMED_COVER))
        if not centre:
            self.note("stb_cover", mark)
        found = centre or behind(cover)
        if _within(found, _POSSIBLE_CENTRE) and found < depth / 2 and (centre or cover >= 10):
            return Distance(found)
        self.note("stb_impossible", mark, f"{centre or cover:g} mm")
        return Distance(behind(ASSUMED_COVER), is_stand_in=True)

    def row_distance(self, mark: str, bars: Node, size: str, is_needed: bool) -> float:
        """The distance between the centres of two rows of bars."""
        gap = bars.number("interval", "interval_reinforcement")
        found = bars.number("center_interval", "length_to_center") or (gap and round(gap + _RIBS * first_number(size)))
        if _within(found, _POSSIBLE_ROW_DISTANCE):
            return found
        if is_needed:
            self.note("row_spacing", mark, row_spacing(first_number(size)))
        return row_spacing(first_number(size))


def stand_in(cell: str) -> str:
    """The cell marked as a placeholder, which leaves the verdict open until the user fills it in."""
    return cell.removesuffix(PLACEHOLDER) + PLACEHOLDER


def first_number(text: str) -> float:
    found = re.search(r"[0-9]+(\.[0-9]+)?", text)
    return float(found[0]) if found else 0.0


def yield_stress(grade: str) -> float:
    return materials.HOOP_GRADES.get(grade) or first_number(grade)


def bar_area(size: str) -> float:
    """A bar's area; zero for a size that does not exist."""
    diameter = first_number(size)
    if re.fullmatch("R[0-9]+", size) and _within(diameter, (6, 40)):
        return round(math.pi * diameter**2 / 4, 1)
    return materials.BAR_AREAS.get(f"D{diameter:g}", 0.0)


def hoop_area(size: str) -> float:
    return materials.HOOP_AREAS.get(size) or bar_area(size) or materials.HOOP_AREAS.get(f"U{first_number(size):g}", 0.0)


def is_main_bar(size: str) -> bool:
    return bool(bar_area(size)) and first_number(size) >= _LEAST_MAIN_BAR


def _within(value: float, bounds: tuple[float, float]) -> bool:
    return bounds[0] <= value <= bounds[1]
