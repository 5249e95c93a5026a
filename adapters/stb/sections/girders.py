"""An RC or SRC girder section of ST-Bridge as rows of the beam schedule."""

import math
from dataclasses import dataclass

from pushover_mn.errors import InputError
from pushover_mn.sections import Section, materials

from ...files.tables import table_from_records
from ...inputs.schedules.schedules import beams_of
from ...inputs.schedules.table_schemas import BEAMS
from ..xml.document import Node
from .column_bars import MAIN_SIZE, NoBars
from .materials import STAND_IN_BAR, BarKind, Cells, StbFile, bar_area, is_main_bar, stand_in
from .sizes import PLACES, Size, at_place, beam_sizes, in_order, is_haunched

_BARS = (
    "secbarbeams?rc(same|threetypes|startend)|secbarbeam(simple|complex)|secbeam(same|startcenterend|startend)section"
)
_ROWS = ("1st", "2nd", "3rd")
_STAND_IN_PITCH = 200.0
_STAND_IN_RATIO = 0.004  # on each face: the least that the AIJ's standard asks for
_STAND_IN_CENTRE = 65.0


@dataclass(frozen=True)
class _Layer:
    from_face: float
    count: int
    kind: BarKind
    is_stand_in: bool = False


def girder_rows(context: StbFile, section: Node, mark: str, Fc: float) -> list[Cells]:
    """The reinforced concrete of its start, middle and end."""
    sizes = beam_sizes(context, section)
    found = in_order(section, "secbararrangement.*", _BARS) or [section.nothing]
    defaults = context.defaults("beamrcrebarpositionapply|applyrcgirder")
    if is_haunched(context, section):
        context.note("stb_haunch", mark)

    def row(bars: Node, size: Size) -> Cells:
        bars = bars.inheriting(section.find("secbararrangement.*"), section, defaults)
        cells = {"kind": "RC", "b": f"{size.b:g}", "D": f"{size.D:g}", "Fc": f"{Fc:g}"} | _stirrups(context, mark, bars)
        try:
            reinforced = cells | _main_bars(context, mark, bars, size)
            section_of(reinforced)
        except (NoBars, InputError):
            context.note("stb_no_bars", mark)
            section.dismiss()
            return cells | _stand_in_bars(size)
        return reinforced

    rows = [row(at_place(found, place), size) for place, size in zip(PLACES, sizes)]
    named = {each.word("pos") for each in found}
    if len(found) == 2 and "CENTER" in named:
        context.note("stb_one_end", mark)
    elif len(found) == 2 and rows[0] != rows[2]:
        context.note("stb_no_midspan", mark)
        rows[1] = min((row(each, sizes[1]) for each in found), key=_steel_in)
    return rows


def section_of(row: Cells) -> Section:
    return beams_of(table_from_records([{"name": "G"} | row], BEAMS))["G"].section


def _steel_in(row: Cells) -> tuple[float, str]:
    return sum(bar.area for bar in section_of(row).bars), str(row)


def _stirrups(context: StbFile, mark: str, bars: Node) -> Cells:
    if drawn := bars.find("secbarbeamcomplexstirrup"):
        size, pitch, grade = drawn.word("D"), drawn.number("pitch"), drawn.text("strength")
        legs = len({leg.number("distance") for leg in drawn.find_all(".*stirruploc")})
    else:
        size, pitch = bars.word("D_stirrup"), bars.number("pitch_stirrup")
        grade = bars.text("strength_stirrup", "strength_reinforcement_stirrup")
        legs = bars.count("N_stirrup", "count_stirrup")
    return {
        "hoops": context.hoops(mark, size, legs, pitch, _STAND_IN_PITCH),
        "hoop_grade": context.grade(mark, grade, size, materials.HOOP_GRADES),
    }


def _main_bars(context: StbFile, mark: str, bars: Node, size: Size) -> Cells:
    faces = {face: _layers(context, mark, bars, size, face) for face in ("top", "bottom")}
    if not all(faces.values()):
        raise NoBars
    for each in bars.find_all("secbarbeamcomplexweb|secbarbeamadditional"):
        if each.tag.endswith("web") or each.peek("isStructural").upper() == "FALSE":
            each.dismiss()
    grade = max(faces["top"] + faces["bottom"], key=lambda layer: layer.count * layer.kind.area).kind.grade
    cells = {"bar_grade": grade}
    for face, layers in faces.items():
        depths = [layer.from_face if face == "top" else size.D - layer.from_face for layer in layers]
        text = "; ".join(f"{layer.kind.written(layer.count, grade)}:{depth:g}" for layer, depth in zip(layers, depths))
        cells[f"{face}_bars"] = stand_in(text) if any(layer.is_stand_in for layer in layers) else text
    return cells


def _layers(context: StbFile, mark: str, bars: Node, size: Size, face: str) -> list[_Layer]:
    if bars.tag.endswith("complex"):
        return _layers_placed_one_by_one(context, mark, bars, face)
    groups = _groups(bars, face)
    if not groups:
        return []
    first = groups[0].size if is_main_bar(groups[0].size) else STAND_IN_BAR
    centre = bars.number(f"center_{face}", f"center_reinforcement_{face}", "center_top_bottom")
    cover = bars.number(f"depth_cover_{face}", "depth_cover_top_bottom")
    dt = context.bar_centre(mark, centre, cover, first, bars.word("D_stirrup"), size.D)
    spacing = context.row_distance(mark, bars, first, is_needed=any(group.row for group in groups))
    layers = []
    for group in groups:
        is_real = is_main_bar(group.size)
        if not is_real:
            context.note("stb_impossible", mark, group.size or "D = 0")
        kind = context.bar(mark, group.size, group.grade) if is_real else BarKind(STAND_IN_BAR, "SD345")
        layers.append(_Layer(dt.mm + group.row * spacing, group.count, kind, dt.is_stand_in or not is_real))
    return layers


@dataclass(frozen=True)
class _BarRow:
    """Bars of one size in one row, as the file gives them. The row nearest the face is 0."""

    row: int
    count: int
    size: str
    grade: str


def _groups(bars: Node, face: str) -> list[_BarRow]:
    groups = [
        _BarRow(max(each.count("step") - 1, 0), each.count("N"), each.word("D"), each.text("strength"))
        for each in bars.find_all("secbarbeamsimplemain")
        if each.word("pos") == face.upper()
    ]
    for which, size_names in (("main", MAIN_SIZE), ("2nd_main", ("D_2nd_main", "D_reinforcement_2nd_main"))):
        size, grade = bars.word(*size_names), bars.text(f"strength_{which}", f"strength_reinforcement_{which}")
        for row, place in enumerate(_ROWS):
            groups.append(
                _BarRow(row, bars.count(f"N_{which}_{face}_{place}", f"count_{which}_{face}_{place}"), size, grade)
            )
    return [group for group in groups if group.count]


def _layers_placed_one_by_one(context: StbFile, mark: str, bars: Node, face: str) -> list[_Layer]:
    layers = []
    for side in (each for each in bars.find_all("secbarbeamcomplexmain") if each.word("pos") == face.upper()):
        for row in side.find_all(".*mainline"):
            row.text("step")  # the depth says the same
            count = len({bar.number("distance") for bar in row.find_all(".*mainloc")})
            layers.append(_Layer(row.number("depth"), count, context.bar(mark, row.word("D"), row.text("strength"))))
    return layers


def _stand_in_bars(size: Size) -> Cells:
    area = _STAND_IN_RATIO * size.area
    bar = STAND_IN_BAR if area < size.b / 50 * bar_area(STAND_IN_BAR) else "D32"  # so that one row holds them
    bars = stand_in(f"{max(math.ceil(area / bar_area(bar)), 2)}-{bar}")
    return {"top_bars": bars, "bottom_bars": bars, "dt": f"{min(_STAND_IN_CENTRE, size.D / 4):g}", "bar_grade": "SD345"}
