"""The schedules' fields for slabs, tendon profiles and the checks beyond Qu ≥ Qun."""

import re
from dataclasses import replace

from pushover_mn.errors import InputError
from pushover_mn.sections import Section, materials
from pushover_mn.sections.beam import Beam
from pushover_mn.sections.details import Details, Prestressing, Slab, SlabLayer

from ...files.tables import Row
from . import notation
from .tendons import AT_MIDSPAN, DEFAULT_EFFECTIVE, depths_from_the_top, typed_as

DEFAULT_SLAB_GRADE = "SD295"
SLAB_BAR_DEPTH = 40.0  # from a face of the slab to its layer's centre

_PRESTRESSING: dict[str, Prestressing] = {
    "full": "full",
    "partial": "partial",
    "PRC": "PRC",
    "フル": "full",
    "パーシャル": "partial",
}
_SIDES = {"1": 1, "2": 2, "one": 1, "both": 2, "片側": 1, "両側": 2}


def details(row: Row) -> Details:
    """The details of a column or a beam."""
    has_bars = any(field in row for field in ("bars", "top_bars", "bottom_bars"))
    details = Details(
        cover=row.number("cover", 5, 500) if has_bars else None,
        anchorage=row.number("anchorage", 50, 20_000),
        cutoff=row.number("cutoff", 100, 50_000),
    )
    if "tendons" not in row:
        return details
    Fci, Fc = row.number("Fci", 5, 200), row.number("Fc", 5, 200)
    if Fci and Fc and Fci > Fc:
        row.fault("Fci", "is above Fc. Give the strength at transfer, at most {Fc:g}.", Fc=Fc)
    effective = row.number("effective", 0.01, 1) if "effective" in row.consulted else None  # by stressed tendons
    return replace(
        details,
        Fci=Fci,
        effective=effective or DEFAULT_EFFECTIVE,
        prestressing=row.read("prestressing", lambda text: notation.choice(text, _PRESTRESSING)),
    )


def with_slab_and_profile(row: Row, beam: Beam) -> Beam:
    beam = replace(beam, slab=_slab(row, beam.section))
    if not typed_as(row, AT_MIDSPAN):
        return beam
    return replace(beam, middle=replace(beam, section=_at_midspan(row, beam.section)))


def _slab(row: Row, section: Section) -> Slab | None:
    t = row.number("slab", 0, 2000)
    if not t:
        for field in ("slab_bars", "slab_sides", "slab_gap"):
            if field in row and ("slab" not in row or t == 0):
                row.fault("slab", "gives no thickness, though {field} is given. Give it, such as 150.", field=field)
        return None if t is None else Slab(t=0.0)
    if not 2 * SLAB_BAR_DEPTH <= t < section.D:
        row.fault(
            "slab",
            "{t:g} is not between {slab_bar_depth:g} and the beam's depth. Give it in mm, or 0.",
            t=t,
            slab_bar_depth=2 * SLAB_BAR_DEPTH,
        )
    return Slab(
        t=t,
        sides=row.read("slab_sides", lambda text: notation.choice(text, _SIDES)),
        gap=row.number("slab_gap", 100, 100_000),
        layers=slab_layers(row, t, "slab_bars", "slab_bar_grade"),
    )


def slab_layers(row: Row, t: float, bars: str, grade: str) -> tuple[SlabLayer, ...]:
    """The layers that a row gives in its fields of these two names."""
    areas = row.read(bars, _parse_slab_bars)
    if not areas:
        return ()
    name, fy = row.read_or_default(grade, notation.parse_bar_grade, DEFAULT_SLAB_GRADE)
    row.note("slab_bar_depth", SLAB_BAR_DEPTH)
    return tuple(
        SlabLayer(area, depth, fy, overstrength_allowed=name in materials.OVERSTRENGTH_BAR_GRADES)
        for area, depth in zip(areas, (SLAB_BAR_DEPTH, t - SLAB_BAR_DEPTH))
    )


def _parse_slab_bars(text: str) -> list[float]:
    """The area for each mm of width, top layer first: ``D13@200``, ``2-D10@200`` or ``D10D13@200; D10@200``."""
    areas = []
    for part in notation.tight(text).strip(";").split(";"):
        found = re.fullmatch(r"(?:([12])-)?((?:D[0-9]{1,2}[+,・]?){1,2})-?@([0-9]{2,4})", part)
        sizes = re.findall("D[0-9]+", found[2]) if found else []
        if not found or not float(found[3]) or not all(size in materials.BAR_AREAS for size in sizes):
            raise InputError(
                "'{text}' is not understood. Write D13@200 for the top layer alone, 2-D10@200 for two alike, or "
                "D13@200; D10@200 for the top and the bottom.",
                text=text,
            )
        mean_area = sum(materials.BAR_AREAS[size] for size in sizes) / len(sizes)  # two sizes alternate
        areas += [mean_area / float(found[3])] * int(found[1] or 1)
    if len(areas) > 2:
        raise InputError(
            "'{text}' makes {count} layers. Give the top layer, and the bottom one if it counts.",
            text=text,
            count=len(areas),
        )
    return areas


def _at_midspan(row: Row, section: Section) -> Section:
    """The section with its tendons shared equally among the depths at midspan."""
    depths, field = depths_from_the_top(row, AT_MIDSPAN, section.D), typed_as(row, AT_MIDSPAN)
    if "midspan" in row:
        row.fault(field, "and midspan both place the tendons at midspan. Keep one of them.")
    if not section.tendons:
        row.fault("tendons", "is blank, though {field} is given. Give the tendons, or clear their depths.", field=field)
    if not depths or not section.tendons:
        return section
    if not all(0.02 * section.D < depth < 0.98 * section.D for depth in depths):
        row.fault("tendon_mid_depths", "lie outside the depth of {D:g}. Give them from the top, in mm.", D=section.D)
    area = sum(tendon.area for tendon in section.tendons) / len(depths)
    tendons = (replace(section.tendons[0], x=section.D / 2 - depth, area=area, count=1) for depth in depths)
    return replace(section, tendons=tuple(tendons))
