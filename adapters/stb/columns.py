"""An RC, SRC or CFT column section of ST-Bridge as a row of the column schedule."""

import numpy as np

from pushover_mn.sections import materials

from ..inputs.reinforcement import row_spacing
from .document import Node
from .materials import Cells, Context, Unsupported, diameter, leaves_out_bars, row_distance

_BARS = "secbarcolumn.*(rect|circle)(not)?same(simple)?|sec(rect|circle)column(not)?same"
_SIZE = ("D_main", "D_reinforcement_main")
_HOOP = ("D_band", "D_hoop", "D_reinforcement_band")


def column_row(context: Context, section: Node, mark: str, turned: bool) -> Cells:
    """``turned`` is for a column rotated by 90°, whose own X lies along the building's Y."""
    kind = section.tag.removeprefix("stbseccolumn").upper()
    row = {"kind": kind}
    if kind != "RC":
        row |= _steel(context, section, mark, turned)
    if kind == "CFT":
        return row
    x, y = ("Y", "X") if turned else ("X", "Y")
    figure = section.find("sec(column(s?rc)?)?(rect|circle)")
    D, b = (figure.number(f"width_{axis}", f"D{axis}") for axis in (x, y))
    found = [each for each in section.find_all(_BARS) if each.number("N_main", *_counts("X"), "count_main")]
    if not found or not (figure.number("D") or (b and D)):
        raise Unsupported
    weakest = min(found, key=lambda each: each.number("N_main_total", "N_main", "count_main_total", *_counts("X")))
    defaults = context.defaults(f"column{kind.lower()}rebarpositionapply|apply{kind.lower()}column")
    bars = weakest.inheriting(section.find("secbararrangement.*"), section, defaults)
    if len(found) > 1:
        context.note("stb_ends_differ", mark)
    if leaves_out_bars(section) or bars.text("D_sub"):
        context.note("stb_bars_left_out", mark)
    size, hoop = bars.text(*_SIZE).upper(), bars.text(*_HOOP)
    pitch = max(each.number("pitch_band", "pitch_hoop") for each in found)
    row["bar_grade"] = context.grade(
        mark, bars.text("strength_main", "strength_reinforcement_main"), size, materials.BAR_GRADES
    )
    grade = bars.text("strength_band", "strength_hoop", "strength_reinforcement_band")
    row["hoop_grade"] = context.grade(mark, grade, hoop, materials.HOOP_GRADES)
    legs = [bars.count(f"N_band_direction_{axis}", f"N_hoop_{axis}", f"count_band_dir_{axis}") for axis in (x, y)]

    def centre(axis: str) -> float:
        given = (
            max(
                bars.number(f"{name}_{side}_{axis}", name, f"{name}_reinforcement_{side}_{axis}")
                for side in ("start", "end")
            )
            for name in ("center", "depth_cover")
        )
        return context.bar_centre(mark, next(given), next(given), size, hoop)

    if figure.number("D"):
        count = bars.count("N_main", "count_main")
        row |= {"shape": "circle", "D": f"{figure.number('D'):g}", "bars": f"{count}-{size}", "dt": f"{centre('X'):g}"}
        return row | {"hoops": context.hoops(mark, hoop, max(legs[0], 2), pitch)}
    along_x, along_y = (context.hoops(mark, hoop, count, pitch) for count in legs)
    row |= {"b": f"{b:g}", "D": f"{D:g}", "hoops": along_x, "hoops_y": along_y * (along_y != along_x)}
    # The rows that run along X, and along Y: the first and second row of each.
    rows = [[bars.count(*_counts(axis, place)) for place in ("1st", "2nd")] for axis in (x, y)]
    if rows[0] != rows[1]:
        context.note("stb_x_bars", mark, context.x_bars or "along-x")
    rows = rows[::-1] if context.x_bars == "on-x-faces" else rows
    return row | _rectangle_bars(context, mark, bars, (D, b), (centre(x), centre(y)), rows)


def _counts(axis: str, place: str = "1st") -> list[str]:
    return [f"N_main_{axis}_{place}", f"count_main_{axis}_{place}", *[f"N_{axis}"] * (place == "1st")]


def _rectangle_bars(
    context: Context, mark: str, bars: Node, sides: tuple[float, float], dt: tuple[float, float], rows: list[list[int]]
) -> Cells:
    size, (nD, nb) = bars.text(*_SIZE).upper(), (max(row[0], 2) for row in rows)
    spacing, total = (
        row_distance(bars, size) or row_spacing(diameter(size)),
        bars.count("N_main_total", "count_main_total"),
    )
    # A second row's end bars stand in the first rows of the other faces, unless the total counts them apart.
    apart = total >= 2 * (nD + nb) - 4 + 2 * (rows[0][1] + rows[1][1])
    places: set[tuple[float, float]] = set()
    for along, (first, second) in enumerate(rows):
        for count, inset in ((max(first, 2), 0.0), (second, spacing)):
            spread = np.linspace(dt[along], sides[along] - dt[along], count).round(1).tolist()
            across = round(dt[1 - along] + inset, 1)
            for u in spread[1:-1] if inset and not apart else spread:
                places |= {(v, u) if along else (u, v) for v in (across, round(sides[1 - along] - across, 1))}
    if total and total != len(places):
        context.note("stb_total", mark, total, len(places))
    if dt[0] == dt[1] and len(places) == 2 * (nD + nb) - 4:
        return {"bars": f"{len(places)}-{size}", "dt": f"{dt[0]:g}", "bars_per_face": f"{nD}x{nb}"}
    layers: dict[float, list[str]] = {}
    for depth, offset in sorted(places):
        layers.setdefault(depth, []).append(f"{offset:g}")
    return {"bars": "; ".join(f"{len(ys)}-{size}:{depth:g}:{' '.join(ys)}" for depth, ys in layers.items())}


def _steel(context: Context, section: Node, mark: str, turned: bool) -> Cells:
    found = [Node(element) for element in section.element.iter() if "shape" in element.attrib]
    if (
        not found
        or section.find(".*(shapecross.?|shapet)")
        or any(each.text("shape") not in context.steels for each in found)
    ):
        raise Unsupported
    placed = min(found, key=lambda each: context.steels[each.text("shape")].number("t", "t2"))
    if len({each.text("shape") for each in found}) > 1:
        context.note("stb_ends_differ", mark)
    if placed.number("offset_X", "offset_Y"):
        context.note("stb_steel_centred", mark)
    steel = context.steels[placed.text("shape")]
    forms = {
        "rollh": ("H", "A B t1 t2"),
        "buildh": ("BH", "A B t1 t2"),
        "rollbox": ("□", "A B t"),
        "pipe": ("○", "D t"),
    }
    prefix, names = (forms | {"buildbox": ("B□", "A B t1 t2")}).get(steel.tag.removeprefix("stbsec"), ("", ""))
    if not prefix:
        raise Unsupported
    row = {
        "steel": f"{prefix}-{'x'.join(f'{steel.number(name):g}' for name in names.split())}",
        "steel_grade": placed.text("strength_main", "strength"),
    }
    if "H" in prefix or steel.number("A") != steel.number("B"):
        # "H" is taken to be the letter as it stands in plan, with its web along X. A tube's side A lies along Y.
        along_x = (placed.text("direction_type") or "H") == "H"
        along_x = along_x if "H" in prefix else section.text("isReferenceDirection").lower() == "false"
        row["steel_axis"] = "strong" if along_x != turned else "weak"
        context.note("stb_steel_axis", mark, row["steel_axis"])
    if placed.text("encase_type"):
        row["filled"] = "no" if placed.text("encase_type") == "ENCASED" else "yes"
    return row
