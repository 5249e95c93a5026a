"""The wall schedule: a row becomes a wall."""

import re
from statistics import fmean

from pushover_mn.errors import InputError
from pushover_mn.sections import materials
from pushover_mn.sections.wall import Edge, Opening, Wall, WallBars, is_cut_free

from ...files.tables import Row, Table
from . import notation
from .marks import by_name
from .notation import NUMBER
from .spellings import respell

DEFAULT_BAR_GRADE = "SD295"  # as D10 and D13 usually are
_MOST_BAR_RATIO = 0.1
LEAST_OPENING = 30.0  # mm: a smaller one was given in metres
_LAYER_WORDS = {"ダブル": 2, "DOUBLE": 2, "W": 2, "D": 2, "シングル": 1, "SINGLE": 1, "S": 1}
_EDGES: dict[str, tuple[Edge, ...]] = {
    "left": ("left",),
    "right": ("right",),
    "top": ("top",),
    "bottom": ("bottom",),
    "none": (),
    "左": ("left",),
    "右": ("right",),
    "上": ("top",),
    "下": ("bottom",),
}


def walls_of(table: Table) -> dict[str, Wall]:
    """Raises InputError with the faults of every row."""
    return by_name(table, _wall)


def _wall(row: Row) -> Wall | None:
    _share_bars(row)
    respell(row)
    t = row.number("t", 50, 3000, needed="180")
    Fc, Ec = row.number("Fc", 5, 200, needed="24"), row.number("Ec", 3_000, 1e6)
    grade = row.read("bar_grade", notation.parse_bar_grade) or notation.parse_bar_grade(DEFAULT_BAR_GRADE)
    vertical, horizontal = (_bars(row, field, t, grade) for field in ("vertical", "horizontal"))
    openings, slits = row.read("openings", parse_openings) or (), row.read("slits", parse_slits) or ()
    if row.problems or t is None or Fc is None:
        return None
    if any(each.is_centred for each in openings):
        row.note("opening_centred")
    if Ec and materials.is_too_stiff(Ec, Fc):
        row.note("Ec_high", Ec, materials.concrete_modulus(Fc))
    if is_cut_free(slits):
        row.note("wall_weight_only")
    else:
        _note_what_is_missing(row)
    return Wall(
        name=row.name,
        t=t,
        Fc=Fc,
        Ec=Ec or materials.concrete_modulus(Fc),
        vertical=vertical,
        horizontal=horizontal,
        openings=openings,
        slits=slits,
        notes=tuple(row.notes),
        given=tuple(row.cells.items()),
    )


def _share_bars(row: Row) -> None:
    """``bars`` gives both directions their bars, or only the word for their layers, such as ダブル."""
    both = row.read("bars", lambda text: re.sub(r"\(?(縦・?横|タテ・?ヨコ)(共|とも)\)?|配筋", "", text).strip())
    if not both:
        return
    del row.cells["bars"]
    for field in ("vertical", "horizontal"):
        if "@" not in both:
            row.cells.update({field: row.cells[field] + both} if field in row else {})
        elif row.cells.setdefault(field, both) != both:
            row.fault(field, "contradicts bars, which holds for both directions. Keep one of them.")


def _note_what_is_missing(row: Row) -> None:
    blank = [field for field in ("vertical", "horizontal") if field not in row]
    has_bars = "vertical" in row or "horizontal" in row
    if blank:
        row.note("wall_no_bars", ", ".join(blank))
    if has_bars and "bar_grade" not in row:
        row.note("default", "bar_grade", DEFAULT_BAR_GRADE)
    if "bar_grade" in row and not has_bars:
        row.note("unused_field", "bar_grade")
    if "Ec" not in row:
        row.note("default_Ec")


def _bars(row: Row, field: str, t: float | None, grade: tuple[str, float]) -> WallBars | None:
    found = row.read(field, parse_wall_bars)
    if found is None:
        return None
    if t and found.area > _MOST_BAR_RATIO * t * found.pitch:
        row.fault(field, "fill over 10 % of the wall. Give the pitch and t in mm.")
    name, fy = grade
    return WallBars(found.area, found.pitch, fy, overstrength_allowed=name in materials.OVERSTRENGTH_BAR_GRADES)


def parse_wall_bars(text: str) -> notation.HoopSet:
    """``2-D13@200`` or ``D13@200ダブル`` for two layers, ``D10+D13@200`` for sizes in turn, or ``254mm2@200``."""
    tight = notation.tight(text)
    if re.fullmatch(rf"{NUMBER}MM\^?2@.+", tight) and (by_area := notation.parse_hoops(tight)).area:
        return by_area
    size = r"(?:[DRΦ][0-9]{1,2}|[0-9]{1,2}Φ)"
    found = re.fullmatch(
        rf"(?:([1-4])-)?({size})(?:[+・,/]?({size}))?-?@{NUMBER}(?:MM)?\(?({'|'.join(_LAYER_WORDS)})?\)?", tight
    )
    if not found:
        raise InputError(
            "'{text}' is not understood. Write layers, size and pitch: 2-D13@200, or D10@150 for one.", text=text
        )
    count, first, second, pitch, word = found.groups()
    layers = int(count or _LAYER_WORDS.get(word, 1))
    if word and layers != _LAYER_WORDS[word]:
        raise InputError("'{text}' gives two numbers of layers. Keep one.", text=text)
    sets = [notation.parse_hoops(f"{layers}-{each}@{pitch}") for each in (first, second) if each]
    return notation.HoopSet(fmean(each.area for each in sets), float(pitch))


def parse_openings(text: str) -> tuple[Opening, ...]:
    """``1800x1200@600:900``, with ``;`` between several; or ``W1200×H900`` for one in the middle of each bay."""
    openings = []
    for part in filter(str.strip, re.split(r"[;\n]", text)):
        tight = notation.tight(part).replace("MM", "")
        found = re.fullmatch(rf"W?{NUMBER}W?XH?{NUMBER}H?(?:@{NUMBER}:{NUMBER})?", tight)
        if not found or not (found[3] or "H" in tight):
            raise InputError(
                "'{part}' is not understood. Write width x height @ the lower corner's distance from the from end : "
                "from the floor, as 1800x1200@600:900, with ; between openings.",
                part=part.strip(),
            )
        width, height, x, z = (float(each or 0) for each in found.groups())
        opening = Opening(width, height, x, z, is_centred=not found[3])
        if min(opening.width, opening.height) < LEAST_OPENING:
            raise InputError("'{part}' is too small. Give it in mm, not m.", part=part.strip())
        openings.append(opening)
    if len(openings) > 1 and any(each.is_centred for each in openings):
        raise InputError("'{text}' has several openings, so each needs its place. Write 1800x1200@600:900.", text=text)
    return tuple(dict.fromkeys(openings))


def parse_slits(text: str) -> tuple[Edge, ...]:
    """``left right bottom``, with any punctuation between; or ``左右下``."""
    words = re.findall(r"[A-Za-z0-9]+|[^\s,;/+&|、・]", text)
    try:
        edges = {edge for word in words if word.lower() != "and" for edge in notation.choice(word, _EDGES)}
    except InputError:
        raise InputError(
            "'{text}' is not known. Name each cut edge, from left, right, top and bottom, or as 左右下.", text=text
        ) from None
    in_order: tuple[Edge, ...] = ("left", "right", "top", "bottom")
    return tuple(edge for edge in in_order if edge in edges)
