"""An RC girder section of ST-Bridge as rows of the beam schedule."""

from pushover_mn.sections import materials

from ..inputs.reinforcement import row_spacing
from .document import Node
from .materials import Cells, Context, Unsupported, diameter, leaves_out_bars, row_distance

_FIGURES = "secbeam(rc)?(straight|taper|haunch)|sec(straight|taper|haunch)"
_BARS = "secbarbeamrc(same|threetypes|startend)|secbarbeamsimple|secbeam(same|startcenterend|startend)section"
_PLACES = ("START", "CENTER", "END")


def girder_rows(context: Context, section: Node, mark: str) -> list[Cells]:
    """The rows of its start, middle and end."""
    figures, found = _in_order(section, "secfigure.*", _FIGURES), _in_order(section, "secbararrangement.*", _BARS)
    if not figures or not found:
        raise Unsupported
    if leaves_out_bars(section):
        context.note("stb_bars_left_out", mark)
    defaults = context.defaults("beamrcrebarpositionapply|applyrcgirder")
    rows = []
    for place in _PLACES:
        figure, bars = _at(figures, place), _at(found, place)
        bars = bars.inheriting(section.find("secbararrangement.*"), section, defaults)
        sides = ["start", "end"] if place == "CENTER" else [place]
        b, D = (
            figure.number(name, f"{name}_{place}")
            or sum(figure.number(f"{side}_{name}", f"{name}_{side}") for side in sides) / len(sides)
            for name in ("width", "depth")
        )
        rows.append({"kind": "RC", "b": f"{b:g}", "D": f"{D:g}"} | _reinforcement(context, mark, bars, D))
    if len({(row["b"], row["D"]) for row in rows}) > 1:
        context.note("stb_haunch", mark)
    if rows[0] != rows[2] and section.text("isOutin").lower() == "true":
        context.note("stb_outer_inner", mark)
    return rows


def _in_order(section: Node, holders: str, pattern: str) -> list[Node]:
    ordered = sorted(section.find_all(holders), key=lambda holder: holder.number("order"))
    return [each for holder in ordered for each in holder.find_all(pattern)] or section.find_all(pattern)


def _at(found: list[Node], place: str) -> Node:
    by_order = found[{"START": 0, "CENTER": (len(found) - 1) // 2, "END": -1}[place]]
    return next((each for each in found if each.text("pos").upper() == place), by_order)


def _reinforcement(context: Context, mark: str, bars: Node, D: float) -> Cells:
    hoop, listed = bars.text("D_stirrup"), bars.find_all("secbarbeamsimplemain")
    size = (bars.text("D_main", "D_reinforcement_main") or (listed[0].text("D") if listed else "")).upper()
    grades = {each.text("strength") for each in listed} or {bars.text("strength_main", "strength_reinforcement_main")}
    row = {
        "bar_grade": context.grade(mark, min(grades), size, materials.BAR_GRADES),
        "hoops": context.hoops(mark, hoop, bars.count("N_stirrup", "count_stirrup"), bars.number("pitch_stirrup")),
    }
    if len(grades) > 1:
        context.note("stb_grades_differ", mark, row["bar_grade"])
    grade = bars.text("strength_stirrup", "strength_reinforcement_stirrup")
    row["hoop_grade"] = context.grade(mark, grade, hoop, materials.HOOP_GRADES)
    spacing = row_distance(bars, size)
    for face in ("top", "bottom"):
        # (row, count, size), the first row being 0.
        groups = [
            (m.count("step") - 1, m.count("N"), m.text("D").upper()) for m in listed if m.text("pos").lower() == face
        ]
        for k, place in enumerate(("1st", "2nd", "3rd")):
            groups.append((k, bars.count(f"N_main_{face}_{place}", f"count_main_{face}_{place}"), size))
        groups = [group for group in groups if group[1]]
        centre = bars.number(f"center_{face}", f"center_reinforcement_{face}", "center_top_bottom")
        dt = context.bar_centre(mark, centre, bars.number(f"depth_cover_{face}", "depth_cover_top_bottom"), size, hoop)
        if not spacing and any(k > 0 for k, _, _ in groups):
            context.note("row_spacing", mark, row_spacing(diameter(size)))
        depths = [dt + max(k, 0) * (spacing or row_spacing(diameter(size))) for k, _, _ in groups]
        row[f"{face}_bars"] = "; ".join(
            f"{count}-{name}:{depth if face == 'top' else D - depth:g}"
            for (_, count, name), depth in zip(groups, depths)
        )
    return row
