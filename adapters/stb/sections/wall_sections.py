"""An RC wall section of ST-Bridge as cells of the wall schedule."""

import re

from ..xml.document import Node
from .materials import Cells, StbFile, bar_area, stand_in, yield_stress

STAND_IN_THICKNESS = 150.0
_POSSIBLE_THICKNESS = (20.0, 3000.0)
_POSSIBLE_PITCH = (30.0, 600.0)
_STAND_IN_RATIO = 0.0025  # the least that the AIJ's standard asks for
_LAYERS = "sec(barwallrc)?(single|zigzag|doublenet|insideandoutside)"


def wall_thickness(section: Node) -> float | None:
    """The thickness, at a tapered wall's thinner edge; None for a placeholder."""
    figure = section.find("secwallrc(straight|taper)|secstraight").inheriting(section)
    t = figure.number("t", "depth") or min(figure.number("t_top"), figure.number("t_bottom"))
    return t if _POSSIBLE_THICKNESS[0] <= t <= _POSSIBLE_THICKNESS[1] else None


def wall_cells(context: StbFile, section: Node, mark: str, needs_bars: bool) -> Cells:
    t = wall_thickness(section)
    cells = {"t": f"{t:g}" if t else stand_in(f"{STAND_IN_THICKNESS:g}")}
    grades = []
    for direction in ("vertical", "horizontal"):
        layers = [each for each in section.find_all(_LAYERS) if each.word("pos").startswith(direction.upper())]
        zones = [zone for layer in layers for zone in _zones(layer)]
        if zones and all(map(_area_per_mm, zones)):
            cells[direction] = _written(context, mark, layers)
            grades += [context.grade(mark, zone.text("strength"), _sizes(zone)[0]) for zone in zones]
        else:
            cells[direction] = _stand_in_bars(t or STAND_IN_THICKNESS) if needs_bars else ""
            for layer in layers:
                layer.dismiss()
    cells["bar_grade"] = min(grades, key=yield_stress, default="SD295" if needs_bars else "")
    if len(set(map(yield_stress, grades))) > 1:
        context.note("stb_wall_grades", mark, cells["bar_grade"])
    return cells


def _zones(layer: Node) -> list[Node]:
    """Version 2.1 gives a face's bars by zones of the wall."""
    return list(layer) or [layer]


def _sizes(zone: Node) -> list[str]:
    """D10D13 is the two sizes by turns."""
    return re.findall("[A-Z]+[0-9]+", zone.word("D"))


def _area_per_mm(zone: Node) -> float:
    """The area of one layer of bars in each mm; zero for a placeholder."""
    areas, pitch = list(map(bar_area, _sizes(zone))), zone.number("pitch")
    if not areas or not all(areas) or not _POSSIBLE_PITCH[0] <= pitch <= _POSSIBLE_PITCH[1]:
        return 0.0
    return sum(areas) / len(areas) / pitch


def _written(context: StbFile, mark: str, layers: list[Node]) -> str:
    faces: dict[str, list[Node]] = {}
    for layer in layers:
        faces.setdefault(layer.word("pos"), []).extend(_zones(layer))
    if any(len(set(map(_area_per_mm, zones))) > 1 for zones in faces.values()):
        context.note("stb_wall_zones", mark)
    if layers[0].tag.endswith("zigzag"):
        context.note("stb_wall_zigzag", mark)
    least = [min(zones, key=_area_per_mm) for zones in faces.values()]
    if layers[0].tag.endswith("doublenet"):
        least *= 2
    pitch, sizes = least[0].number("pitch"), {size for zone in least for size in _sizes(zone)}
    if len(sizes) == 1 and len(set(map(_area_per_mm, least))) == 1 and re.fullmatch("[DR][0-9]+", size := sizes.pop()):
        return f"{len(least)}-{size}@{pitch:g}" if len(least) > 1 else f"{size}@{pitch:g}"
    return f"{sum(map(_area_per_mm, least)) * pitch:.1f}mm2@{pitch:g}"


def _stand_in_bars(t: float) -> str:
    layers, size = (1, "D10") if t < 180 else (2, "D10") if t < 300 else (2, "D13")
    pitch = min(max(layers * bar_area(size) / (_STAND_IN_RATIO * t) // 25 * 25, 50), 300)
    return stand_in(f"{layers}-{size}@{pitch:g}")
