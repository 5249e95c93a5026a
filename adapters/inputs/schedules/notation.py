"""Schedule notation for bars, hoops, tendons and steel shapes. Each parser gives a value or raises InputError."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, NamedTuple, TypeVar

from pushover_mn.errors import InputError, Message
from pushover_mn.sections import materials

from ...files.text import folded, nearest

T = TypeVar("T")

NUMBER = r"([0-9]{1,7}(?:\.[0-9]{1,20})?)"
_COUNT = r"([1-9][0-9]{0,2})"
_SIZE = r"((?:UHD|KH|MD|RB|[A-ZΦ])[0-9]{1,3}(?:\.[0-9])?|[0-9]{1,2}Φ)"
_SYMBOLS = str.maketrans(
    {**dict.fromkeys("Ø⌀∅Ф", "Φ"), **dict.fromkeys("×✕*", "X"), "ー": "-", "、": ",", "〇": "○", "◯": "○"}
)
_MOST_ROWS = 3
_HOOP_LEGS = {"□": 2, "口": 2, "ロ": 2, "○": 2, "田": 3, "⊞": 3, "囲": 4}


@dataclass(frozen=True)
class Bars:
    """Bars of one size: ``4-D25``, or ``1810mm2`` as one bar with no diameter."""

    count: int
    area: float  # of one bar
    diameter: float


@dataclass(frozen=True)
class BarGroup:
    """``4-D25``, ``3-D25+2-D22`` (two sizes), ``4/2-D25`` (two rows), ``4-D25:70`` or ``2-D25:70:70 730``."""

    rows: tuple[tuple[Bars, ...], ...]  # the outermost first, each with its sizes
    depth: float | None = None
    offsets: tuple[float, ...] = ()

    @property
    def largest_diameter(self) -> float:
        return max(bars.diameter for row in self.rows for bars in row)


@dataclass(frozen=True)
class HoopSet:
    area: float
    pitch: float
    grade: str = ""  # implied by the size's letters
    diameter: float = 0.0  # of one leg, where a size is named


@dataclass(frozen=True)
class Face:
    """The bars along one face of a column, corners included."""

    count: int
    size: str


@dataclass(frozen=True)
class TendonSet:
    count: int  # ducts
    pieces: int  # bars or strands in each
    grade: str
    size: float
    area: float  # of one duct
    fy: float
    E: float


class ShapeSize(NamedTuple):
    form: Literal["H", "box", "pipe"]
    H: float
    B: float
    tw: float
    tf: float


# A schedule repeats the same few texts in row after row.
_remembered = lru_cache(maxsize=4096)


@_remembered
def plain(text: str) -> str:
    """Upper case, with one form of each symbol, and numbers without separators."""
    text = folded(text).upper().translate(_SYMBOLS)
    text = re.sub(r"(?<![0-9.,])([1-9][0-9]?),([0-9]{3})(?![0-9])", r"\1\2", text)
    return re.sub(r"\s+", " ", re.sub(r"(?<=[0-9]),(?=[0-9])", ".", text))


@_remembered
def tight(text: str) -> str:
    return plain(text).replace(" ", "")


def choice(text: str, options: Mapping[str, T]) -> T:
    """The value of the option named, in any letter case."""
    for name, value in options.items():
        if tight(name) == tight(text):
            return value
    raise InputError("'{text}' is not known. Use one of: {options}.", text=text, options=offered(text, options))


def offered(text: str, options: Mapping[str, object]) -> str:
    """The names to suggest in place of a text: in Japanese if it is, with one name for each value."""
    names = [name for name in options if name.isascii()]
    if not text.isascii():
        japanese = {repr(value): name for name, value in reversed(list(options.items())) if not name.isascii()}
        names = list(dict.fromkeys(japanese.get(repr(value), name) for name, value in options.items()))
    return ", ".join(names)


def _bar_area(size: str, known: Mapping[str, float]) -> float:
    plain_round = re.fullmatch(r"[ΦR]([0-9.]+)|([0-9]+)Φ", size)
    if plain_round and 3 <= float(plain_round[1] or plain_round[2]) <= 60:
        return math.pi * float(plain_round[1] or plain_round[2]) ** 2 / 4
    if size not in known:
        alike = [name for name in known if name[0] in ("D", size[0])]  # the ordinary bars among them, always
        raise InputError(
            "{size} is not a known bar. Use one of: {alike}; or give the area in mm2.",
            size=size,
            alike=", ".join(alike),
        )
    return known[size]


@_remembered
def parse_lengths(text: str) -> tuple[float, ...]:
    """``200 450 750 1000``, or with commas, semicolons or slashes between."""
    text = folded(text).replace("、", " ")
    words = re.split(r"[,;/]?\s+|[;/]", text.strip(" ,;"))
    if len(words) == 1 and not re.fullmatch(r"[0-9],[0-9]{3}", text):
        if re.fullmatch(r"[0-9]+,[0-9]{1,2}", text):
            raise InputError("'{text}' is ambiguous: one number, or two? Put a space between two numbers.", text=text)
        words = words[0].split(",")
    words = [plain(word).removesuffix("MM") for word in words if word]
    if not words or not all(re.fullmatch(NUMBER, word) and not re.match("0[0-9]", word) for word in words):
        raise InputError(
            "'{text}' is not a list of lengths. Write them in mm with spaces between: 200 450 750 1000.", text=text
        )
    return tuple(map(float, words))


@_remembered
def parse_bars(text: str) -> tuple[BarGroup, ...]:
    parts = re.split(r"[;\n]|,\s*(?=[0-9]+\s*-)|,\s+(?=[0-9.]+\s*[mM])", folded(text).translate(_SYMBOLS))
    groups = tuple(_bar_group(part) for part in parts if part.strip())
    if not groups:
        raise InputError("'{text}' holds no bars. Write 16-D25, or layers such as 4-D25:70; 4-D25:1130.", text=text)
    return groups


def _bar_group(text: str) -> BarGroup:
    bars, *places = text.split(":")
    rows = _bar_rows(tight(bars))
    depth = re.fullmatch(rf"(-?{NUMBER})(?:MM)?", tight(places[0])) if places else None
    if not rows or len(places) > 2 or (places and not depth):
        raise InputError(
            "'{text}' is not understood. Write 16-D25, 12-D25+4-D22, or layers such as 4-D25:70; 1810mm2:1130.",
            text=text.strip(),
        )
    offsets = parse_lengths(places[1]) if len(places) == 2 else ()
    return BarGroup(rows, float(depth[1]) if depth else None, offsets)


def _bar_rows(text: str) -> tuple[tuple[Bars, ...], ...]:
    """The rows, which / parts, each with its sizes, which + parts. Empty where the text is not understood."""
    if by_area := re.fullmatch(rf"{NUMBER}MM\^?2", text):
        return ((Bars(1, float(by_area[1]), 0.0),),) if float(by_area[1]) > 0 else ()
    if one_size := re.fullmatch(r"([0-9/]+)(-[^/+]+)", text):  # 4/2-D25 is short for 4-D25/2-D25
        text = "/".join(count + one_size[2] for count in one_size[1].split("/"))
    rows = []
    for row in text.split("/"):
        sizes = []
        for each in row.split("+"):
            named = re.fullmatch(rf"{_COUNT}-{_SIZE}", each)
            if not named:
                return ()
            area = _bar_area(named[2], materials.BAR_AREAS)
            sizes.append(Bars(int(named[1]), area, math.sqrt(4 * area / math.pi)))
        rows.append(tuple(sizes))
    return tuple(rows) if len(rows) <= _MOST_ROWS else ()


def parse_size(text: str) -> tuple[float, float, bool]:
    """b, D and whether it is round, from ``700x800`` or ``800φ``."""
    found = re.fullmatch(rf"{NUMBER}X{NUMBER}|Φ{NUMBER}|{NUMBER}Φ", tight(text).removesuffix("MM"))
    sizes = [float(each) for each in found.groups() if each] if found else []
    if not sizes or not 30 <= min(sizes) <= max(sizes) <= 20_000:
        raise InputError("'{text}' is not a size. Write b x D in mm, as 700x800, or a diameter as 800φ.", text=text)
    return sizes[0], sizes[-1], len(sizes) == 1


def parse_face(text: str) -> Face:
    found = re.fullmatch(rf"{_COUNT}(?:本|-{_SIZE})?", tight(text))
    if not found or int(found[1]) < 2:
        raise InputError("'{text}' is not understood. Write the bars of one face, with its corners: 5-D25.", text=text)
    return Face(int(found[1]), found[2] or "")


def parse_pair(text: str) -> tuple[int, int]:
    found = re.fullmatch(rf"{_COUNT}X{_COUNT}", tight(text))
    if not found or min(int(found[1]), int(found[2])) < 2:
        raise InputError(
            "'{text}' is not understood. Write the bars along D × along b, corners in both: 4x5.", text=text
        )
    return int(found[1]), int(found[2])


@_remembered
def parse_hoops(text: str) -> HoopSet:
    found = re.fullmatch(
        rf"(?:{NUMBER}MM\^?2|(?:{_COUNT}-|([^0-9A-ZΦ-])-?|-)?{_SIZE})(?:-?@|-){NUMBER}(?:MM)?", tight(text)
    )
    if not found:
        raise InputError("'{text}' is not understood. Write legs, size and pitch: 4-D13@100, or 314mm2@80.", text=text)
    total, legs, symbol, size, pitch = found.groups()
    if symbol and symbol not in _HOOP_LEGS:
        raise InputError(
            "the symbol {symbol} does not tell the legs along each axis. Write the number: 3-D13@100.", symbol=symbol
        )
    if not 10 <= float(pitch) <= 2000:
        raise InputError("the pitch {pitch} is not between 10 and 2000. Give it in mm.", pitch=pitch)
    if total:
        return HoopSet(float(total), float(pitch))
    area, grade = (
        _bar_area(size, materials.HOOP_AREAS),
        materials.HOOP_GRADE_OF_LETTER.get(size.rstrip("0123456789."), ""),
    )
    return HoopSet(int(legs or _HOOP_LEGS.get(symbol, 2)) * area, float(pitch), grade, math.sqrt(4 * area / math.pi))


def parse_grade(text: str, known: Mapping[str, float]) -> tuple[str, float]:
    """The grade's name, empty for a plain yield stress, and the yield stress."""
    name = tight(text)
    if name[:1].isalpha():
        name = name.replace("-", "")
    if name in known:
        return name, known[name]
    stress = re.fullmatch(rf"{NUMBER}(?:N/MM2|MPA)?", name)
    if not stress:
        hint = nearest(name, [each for each in known if _strength_in(each) <= _strength_in(name)], cutoff=0.7)
        remedy = (
            Message("The nearest is {hint}", hint=hint)
            if hint
            else Message("Use one of: {known}", known=", ".join(known))
        )
        raise InputError("'{text}' is not a known grade. {remedy}; or give a yield stress.", text=text, remedy=remedy)
    if not 100 <= float(stress[1]) <= 2000:
        raise InputError("the yield stress {text} is not between 100 and 2000. Give it in N/mm².", text=text)
    return "", float(stress[1])


def _strength_in(grade: str) -> int:
    """The first number in a grade's name, so that no hint is stronger than what was typed."""
    found = re.search("[0-9]{1,4}", grade)
    return int(found[0]) if found else 0


def parse_bar_grade(text: str) -> tuple[str, float]:
    return parse_grade(text, materials.BAR_GRADES)


def parse_steel_grade(text: str, thickness: float) -> tuple[str, float]:
    known = {name: F[0] for name, F in materials.STEEL_GRADES.items()}
    name, fy = parse_grade(re.sub(r"(?<=[0-9])(Y?[AB]|[CW])$", "", tight(text)), known)
    if not name or thickness <= 40:
        return name, fy
    thick = materials.STEEL_GRADES[name][1]
    if thick is None or thickness > 100:
        raise InputError(
            "{name} has no standard strength for a {thickness:g} mm plate. Give the yield stress.",
            name=name,
            thickness=thickness,
        )
    return name, thick


@_remembered
def parse_tendons(text: str) -> TendonSet:
    if re.search(r"UN-?BOND|アンボンド|(?<![A-Z])UB(?![A-Z])", plain(text)):
        raise InputError("unbonded tendons are refused: route 3b does not allow them. Use grouted tendons.")
    named = re.search(r"SBP[RD] ?[0-9]+ ?/ ?[0-9]+|SWPR ?(?:7 ?[A-Z]|19)(?:[NL])?", plain(text))
    grade = named[0].replace(" ", "") if named else ""
    rest = plain(text).replace(named[0], "-") if named else plain(text)
    numbers = "-".join(re.sub(r"(?<=[0-9]) ?[CST]|MM|[Φ()×X-]|D(?=[0-9])", " ", rest).split())
    found = re.fullmatch(rf"{_COUNT}-(?:{_COUNT}-)?{NUMBER}", numbers)
    if not found:
        raise InputError("'{text}' is not understood. Write 8C-SBPR930/1080-φ32 or 4C-7-SWPR7BL-12.7.", text=text)
    first, second, size = found.groups()
    count, pieces = int(first), int(second or 1)
    if not second and re.search(r"[0-9] ?[ST] ?[0-9]", rest):  # 7S12.7 is one cable of seven strands
        count, pieces = 1, count
    if not grade and float(size) in materials.PC_BAR_AREAS:
        raise InputError(
            "'{text}' gives no grade for the bars. Add one of: {pc_bar_grades}.",
            text=text,
            pc_bar_grades=", ".join(materials.PC_BAR_GRADES),
        )
    if grade.startswith("SBP"):
        return _prestressing_bars(count, pieces, grade, float(size))
    return _strands(text, count, pieces, grade, float(size))


def _prestressing_bars(count: int, pieces: int, grade: str, size: float) -> TendonSet:
    plain_grade = grade.replace("SBPD", "SBPR")  # a deformed bar has the strength and area of the round one [recalled]
    if plain_grade not in materials.PC_BAR_GRADES:
        raise InputError(
            "{grade} is not a known grade. Use one of: {pc_bar_grades}.",
            grade=grade,
            pc_bar_grades=", ".join(materials.PC_BAR_GRADES),
        )
    if size not in materials.PC_BAR_AREAS:
        sizes = ", ".join(f"{each:g}" for each in materials.PC_BAR_AREAS)
        raise InputError("φ{size:g} is not a known prestressing bar. Use one of: {sizes}.", size=size, sizes=sizes)
    area = pieces * materials.PC_BAR_AREAS[size]
    return TendonSet(count, pieces, grade, size, area=area, fy=materials.PC_BAR_GRADES[plain_grade], E=materials.EP_BAR)


def _strands(text: str, count: int, pieces: int, grade: str, size: float) -> TendonSet:
    """The grade may be left out where the size has only one. Its last letter, N or L, is the relaxation."""
    grades = [each for each, diameter in materials.STRANDS if diameter == size and grade.rstrip("NL") in ("", each)]
    if len(grades) != 1:
        strands = ", ".join(f"{each}-{diameter:g}" for each, diameter in materials.STRANDS)
        raise InputError(
            "'{text}' does not name one known tendon. Give a bar's SBPR grade, or a strand of: {strands}.",
            text=text,
            strands=strands,
        )
    area, Py = materials.STRANDS[grades[0], size]
    return TendonSet(count, pieces, grades[0], size, area=pieces * area, fy=Py / area, E=materials.EP_STRAND)


def parse_shape(text: str) -> ShapeSize:
    found = re.fullmatch(r"(B?H|B□|BBOX|BOX|BX|□|口|ロ|○|PIPE|P|Φ)-?(.+)", tight(text))
    words = found[2].split("X") if found else []
    if found and all(re.fullmatch(NUMBER, word) and float(word) > 0 for word in words):
        shape = _shape_size(found[1], [float(word) for word in words])
        if shape and min(shape.H, shape.B) >= 20 and 2 * shape.tf < shape.H and 2 * shape.tw < shape.B:
            return shape
    raise InputError(
        "'{text}' is not a steel shape. Write H-400x200x8x13, □-400x400x16 or ○-406.4x12.7, in mm.", text=text
    )


def _shape_size(prefix: str, sizes: list[float]) -> ShapeSize | None:
    match prefix, sizes:
        case "H" | "BH", [H, B, tw, tf] | [H, B, tw, tf, _]:  # a fifth number is the fillet's radius
            return ShapeSize("H", H, B, tw, tf)
        case "○" | "PIPE" | "P" | "Φ", [D, t]:
            return ShapeSize("pipe", D, D, t, t)
        case "B□" | "BBOX", [H, B, tw, tf]:  # built up of plates
            return ShapeSize("box", H, B, tw, tf)
        case "BOX" | "BX" | "□" | "口" | "ロ", [H, B, t]:
            return ShapeSize("box", H, B, t, t)
    return None
