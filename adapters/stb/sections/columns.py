"""An RC, SRC or CFT column section of ST-Bridge as a row of the column schedule."""

import itertools

from pushover_mn.errors import InputError
from pushover_mn.sections import Section, materials
from pushover_mn.strength.flexure.branch import branch

from ...files.tables import table_from_records
from ...inputs.schedules.schedules import columns_of
from ...inputs.schedules.table_schemas import COLUMNS
from ..xml.document import Node
from .column_bars import HOOP_SIZE, NoBars, bar_cells, stand_in_bars
from .materials import Cells, StbFile, Unsupported
from .sizes import Size, column_size
from .steel import column_steel, placed_shapes

_BARS = (
    "secbarcolumn.*(rect|circle)(not)?same(simple)?|secbarcolumnrect(not)?samecomplex|sec(rect|circle)column(not)?same"
)
_STAND_IN_PITCH = 100.0
_SAME_STRENGTH = 1.01  # ends whose Mu differ by less count as alike


def column_row(context: StbFile, section: Node, mark: str, Fc: float, quarters: int) -> Cells:
    """The section after so many quarter turns anticlockwise. Where its ends differ, the weaker."""
    kind = section.tag.removeprefix("stbseccolumn").upper()
    shared = {"kind": kind, "Fc": f"{Fc:g}"}
    steels = [column_steel(context, section, each, mark, quarters % 2 == 1) for each in placed_shapes(section)]
    if kind != "RC" and not steels:
        raise Unsupported
    concretes = [{}] if kind == "CFT" else _concrete_ends(context, section, mark, quarters)
    rows = [shared | concrete | steel for concrete, steel in itertools.product(concretes, steels or [{}])]
    try:
        ends = [section_of(row) for row in rows]
    except InputError as error:
        problem = error.problems[0]
        table, row, _ = problem.split(", ", 2)
        context.note("stb_refused", mark, problem.replace(f"{table}, {row}, ", "", 1))
        raise Unsupported from None
    return rows[0] if len(rows) == 1 else _weaker(context, mark, rows, ends)


def section_of(row: Cells) -> Section:
    return columns_of(table_from_records([{"name": "C"} | row], COLUMNS))["C"]


def _weaker(context: StbFile, mark: str, rows: list[Cells], ends: list[Section]) -> Cells:
    """The bars and steel of the end with less Mu at N = 0, and for each axis the lesser hoops."""
    moments = [[float(branch(end.about(axis)).at(0.0)) for axis in "XY"] for end in ends]
    weaker = min(range(len(rows)), key=lambda k: sum(moments[k]))
    row = dict(rows[weaker])
    ratio = max(max(axis) / min(axis) for axis in zip(*moments))
    if ratio > _SAME_STRENGTH:
        context.note("stb_ends_differ", mark, ratio)
    if len({(each.get("hoops"), each.get("hoops_y")) for each in rows}) > 1:
        context.note("stb_hoops_differ", mark)
        along_x, along_y = (
            rows[min(range(len(rows)), key=lambda k: _hoop_force(ends[k].about(axis)))] for axis in "XY"
        )
        row |= {"hoops": along_x["hoops"], "hoops_y": along_y["hoops_y"] or along_y["hoops"]}
        row["hoop_grade"] = min(zip(rows, ends), key=lambda end: end[1].hoops.fy if end[1].hoops else 0)[0][
            "hoop_grade"
        ]
    return row


def _hoop_force(section: Section) -> float:
    return section.hoops.area * section.hoops.fy / section.hoops.pitch if section.hoops else 0.0


def _concrete_ends(context: StbFile, section: Node, mark: str, quarters: int) -> list[Cells]:
    size = column_size(context, section)
    if not size.is_possible:
        raise Unsupported
    b, D = (size.D, size.b) if quarters % 2 else (size.b, size.D)
    outline = {"shape": "circle", "D": f"{D:g}"} if size.round else {"b": f"{b:g}", "D": f"{D:g}"}
    kind = section.tag.removeprefix("stbseccolumn")
    defaults = context.defaults(f"column{kind}rebarpositionapply|apply{kind}column")
    # In version 2.1 a "Same" or "NotSame" element only holds the elements that have the bars.
    found = [each for each in section.find_all(_BARS) if len(each.find_all(_BARS)) == 1] or [section.nothing]
    ends = []
    for each in found:
        bars = each.inheriting(section.find("secbararrangement.*"), section, defaults)
        hoops = _hoops(context, bars, size, mark, quarters)
        try:
            cells = outline | hoops | bar_cells(context, bars, size, mark, quarters)
            section_of(cells | {"kind": "RC", "Fc": "24"})
        except (NoBars, InputError):
            context.note("stb_no_bars", mark)
            section.dismiss()
            cells = outline | hoops | stand_in_bars(size)
        ends.append(cells)
    return ends


def _hoops(context: StbFile, bars: Node, size: Size, mark: str, quarters: int) -> Cells:
    if drawn := bars.find(".*complexhoop"):
        hoop, pitch, grade = drawn.word("D"), drawn.number("pitch"), drawn.text("strength")
        legs = [len({leg.number("distance") for leg in drawn.find_all(f".*hooploc{axis}")}) for axis in "xy"]
    else:
        hoop, pitch = bars.word(*HOOP_SIZE), bars.number("pitch_band", "pitch_hoop")
        grade = bars.text("strength_band", "strength_hoop", "strength_reinforcement_band")
        names = ("N_band_direction_{}", "N_hoop_{}", "count_band_dir_{}", "N_band", "count_band")
        legs = [bars.count(*(name.format(axis) for name in names)) for axis in "XY"]
    if size.round:  # a ring is cut twice by any crack
        legs = [max(count, 2) for count in legs]
    along_x, along_y = (context.hoops(mark, hoop, count, pitch, _STAND_IN_PITCH) for count in legs)
    if quarters % 2:
        along_x, along_y = along_y, along_x
    return {
        "hoops": along_x,
        "hoops_y": "" if along_y == along_x else along_y,
        "hoop_grade": context.grade(mark, grade, hoop, materials.HOOP_GRADES),
    }
