"""The storeys that a file names: its basements and penthouses, and a layout's cell such as 2~5, B1, 2F or RF."""

import re
from collections.abc import Iterable

from pushover_mn.errors import InputError, Message
from pushover_mn.model.definition.layout import FOUNDATION
from pushover_mn.model.definition.storeys import Storeys

from ...files.text import folded
from ..schedules import notation
from .frame_schema import SharedKeys
from .problems import InputProblems

_DATE = re.compile(r"\d月\d|\d{4}[-/]\d+[-/]\d|\d-[A-Z][a-z]{2}$")  # 1月3日, 2025/1/3 or 3-Jan
_RANGE = re.compile(r"(.+?)(?:[~〜-]|\.\.|TO)(.+)")
_NUMBER = re.compile(r"([0-9]{1,4})(?:[.,]0+)?")
_AS_A_FLOOR = re.compile(r".+(FL?|階)")
_BELOW_GROUND = re.compile(r"(B|地下)[0-9]+")
_EVERY_STOREY = ("all", "全階", "全層", "各階")
_FOUNDATION_NAMES = ("基礎", "基礎梁", "FOUNDATION", "F")
_ROOF_NAMES = ("R", "屋上", "屋根", "ROOF")
_PENTHOUSE_ROOF_NAMES = ("PHR", "PR", "塔屋屋根")


def storeys_of(keys: SharedKeys) -> Storeys:
    return Storeys(len(keys.heights), keys.basements, keys.penthouses or 0, typed_names(keys.storey_names or ()))


def typed_names(names: Iterable[object]) -> tuple[str, ...]:
    return tuple(_without_suffix(folded(str(name)).strip()) for name in names)


def names_fit(storeys: Storeys) -> bool:
    """Whether ``check_storeys`` would take these names."""
    stems = _stems(storeys)
    are_own = all(stems) and len(set(stems)) == len(stems)
    return are_own and not any(_BELOW_GROUND.fullmatch(stems[storey]) for storey in storeys.ordinary)


def check_storeys(keys: SharedKeys, findings: InputProblems) -> None:
    """Raises InputError if no ordinary storey is left, or the names do not fit."""
    storeys, names = findings.levels, findings.levels.typed_names
    if not storeys.ordinary:
        findings.fault(
            "basements" if keys.basements else "penthouses",
            "leaves none of the {count} storeys of heights above ground and under the roof. "
            "Give heights for every storey, basements and penthouses too.",
            count=storeys.count,
        )
    if keys.storey_names is not None:
        findings.per_storey("storey_names", list(names))
        stems = [_stem(notation.tight(name)) for name in names]
        if not all(stems) or len(set(stems)) < len(stems):
            findings.fault("storey_names", "has a blank or a repeated name. Give each storey its own.")
        for storey in storeys.ordinary if len(names) == storeys.count else ():
            if _BELOW_GROUND.fullmatch(stems[storey]):
                findings.fault(
                    "basements", "does not count {names}. Count it, or give it another name.", names=names[storey]
                )
    findings.stop_at_problems()


def storeys_in(text: str, storeys: Storeys, *, on_a_floor: bool) -> list[int]:
    """The storeys of a cell. A member that lies on a floor has the storey under it, or ``FOUNDATION``.

    Such a member takes a floor as drawn, such as 2F or RF. A bare name or number is still the storey under it.
    """
    if text.casefold() in _EVERY_STOREY:
        return list(range(storeys.count))
    return sorted({k for each in re.split(r"[、・]|,(?!0+$)", text) for k in _range(each, storeys, on_a_floor)})


def _range(text: str, storeys: Storeys, on_a_floor: bool) -> range:
    tight = notation.tight(text)
    pair = None if _stem(tight) in _stems(storeys) else _RANGE.fullmatch(tight)
    ends = pair.groups() if pair else (tight,)
    as_drawn = any(_AS_A_FLOOR.fullmatch(end) or end in _ROOF_NAMES + _PENTHOUSE_ROOF_NAMES for end in ends)
    found = [_under_floor(end, storeys, as_drawn) if on_a_floor else _storey(end, storeys, as_drawn) for end in ends]
    if pair and not on_a_floor and _stem(ends[-1]) in _ROOF_NAMES and found[-1] is None:  # up to the roof
        found[-1] = storeys.ordinary[-1]
    known = [storey for storey in found if storey is not None]
    if len(known) < len(found) or _DATE.search(text):
        raise InputError(_refusal(text, ends, storeys, on_a_floor))
    return range(min(known), max(known) + 1)


def is_foundation(text: str, storeys: Storeys) -> bool:
    tight = notation.tight(text).rstrip(".,")
    return _under_floor(tight, storeys, bool(_AS_A_FLOOR.fullmatch(tight))) == FOUNDATION


def _without_suffix(name: str) -> str:
    """2 for 2F, 2FL or 2階, and PH for PHF. A word such as ROOF stays whole."""
    return re.sub(r"(?<=.) ?[階層]$|(?:(?<=[0-9])|(?<=^[A-Z])|(?<=^P[HR])|(?<=^PHR)) ?(?i:FL?)$", "", name)


def _stem(name: str) -> str:
    stem = _without_suffix(name)
    return str(int(number[1])) if (number := _NUMBER.fullmatch(stem)) else stem


def _stems(storeys: Storeys) -> list[str]:
    return [_stem(notation.tight(name)) for name in storeys.names]


def _storey(name: str, storeys: Storeys, as_drawn: bool) -> int | None:
    """A bare number counts from the bottom, unless storey_names gives the numbers another meaning."""
    stem, stems = _stem(name), _stems(storeys)
    numbers_are_names = any(map(_NUMBER.fullmatch, stems)) and (as_drawn or bool(storeys.typed_names))
    if _NUMBER.fullmatch(stem) and not numbers_are_names:
        return int(stem) - 1 if 1 <= int(stem) <= storeys.count else None
    return stems.index(stem) if stem in stems else None


def _under_floor(name: str, storeys: Storeys, as_drawn: bool) -> int | None:
    stem = _stem(name)
    if name in _FOUNDATION_NAMES or (stem == "0" and stem not in _stems(storeys)):
        return FOUNDATION
    if as_drawn and stem in _ROOF_NAMES:
        return storeys.ordinary.stop - 1
    if as_drawn and stem in _PENTHOUSE_ROOF_NAMES and storeys.penthouses:
        return storeys.count - 1
    storey = _storey(name, storeys, as_drawn)
    return storey - 1 if as_drawn and storey is not None else storey


def _refusal(text: str, ends: tuple[str, ...], storeys: Storeys, on_a_floor: bool) -> str:
    floors = ", ".join(storeys.floor_name(level) for level in range(storeys.count + 1))
    hint = (
        Message(" A beam takes the storey under it, with 0 for the foundation, or its floor: {floors}.", floors=floors)
        if on_a_floor
        else ""
    )
    if _DATE.search(text):
        return Message(
            "'{text}' is not a storey. Write 1, or a range as 2~5. Excel makes a date of 1-3, but not of 1~3.",
            text=text,
        )
    if not storeys.typed_names and all(map(_NUMBER.fullmatch, ends)):
        return Message(
            "{text} is not between {on_a_floor} and {count}, the storeys that heights gives.{hint}",
            text=text,
            on_a_floor=int(not on_a_floor),
            count=storeys.count,
            hint=hint,
        )
    return Message(
        "'{text}' is not a storey. Write one of {names}, or a range of them with ~.{hint}",
        text=text,
        names=", ".join(storeys.names),
        hint=hint,
    )
