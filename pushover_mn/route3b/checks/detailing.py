"""The detailing rules that route 3 does not waive (the Order, article 36; 1320, 20; 464, 11) [read]. N and mm.

It waives a column's hoops, slenderness and least steel, a wall's bars, and a tube's thickness, so those fail nothing.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace

from ...model.definition.layout import FOUNDATION
from ...model.structure.structure import Role, Structure
from ...notes import Note, note
from ...sections import Section, Steel
from ...sections.beam import Beam
from ...strength.bond import size_number
from .elastic.secondary_beams import PlacedSpan
from .findings import Finding, Unit

LEAST_COLUMN_BARS = 4  # the Order, article 77
BAR_COVER, BAR_COVER_IN_SOIL = 30.0, 40.0  # article 79
STEEL_COVER = 50.0  # article 79-3
STIRRUP_PITCH_OVER_D = 0.75  # article 78
PC_STIRRUP_PITCH = 450.0  # 1320, 10
TENDON_COVER, TENDON_COVER_IN_SOIL = 50.0, 60.0  # 1320, 12
LEAST_FC = {"PC": 30.0, "PCaPC": 30.0, "CFT": 24.0}  # 1320, 4, for post-tensioning; 464, 3
LEAST_FC_OF_PRC, LEAST_FC_PRETENSIONED = 21.0, 35.0
_THINNEST_HOOP = 6.0  # stands for the size of hoops that are given by their area [ours]


def detailing(structure: Structure, secondary: Iterable[PlacedSpan] = ()) -> tuple[list[Finding], list[Note]]:
    """Each rule that a column or beam misses, or else its nearest; and notes on what their rows do not show."""
    framed = (each for each in structure.members if each.role is not Role.WALL)
    placed = [
        (each.name, each.mark, each.laid.beam if each.laid else each.section, each.storey == FOUNDATION)
        for each in framed
    ]
    placed += [(each.name, each.span.mark.section.name, each.span.mark, False) for each in secondary]
    by_mark: dict[tuple[str, type, bool], list[Finding | Note]] = {}
    findings = []
    for name, mark, row, in_foundation in placed:
        key = mark, type(row), in_foundation
        if key not in by_mark:
            tried = _of_beam(row, in_foundation) if isinstance(row, Beam) else _of_column(row)
            by_mark[key] = _nearest_and_notes(list(tried))
        findings += [replace(each, member=name, mark=mark) for each in by_mark[key] if isinstance(each, Finding)]
    return findings, [each for found in by_mark.values() for each in found if isinstance(each, Note)]


def _nearest_and_notes(tried: list[Finding | Note]) -> list[Finding | Note]:
    rated = sorted((each for each in tried if isinstance(each, Finding)), key=lambda each: each.severity)
    missed = {each.rule: each for each in rated if not each.ok}
    return [*(missed.values() or rated[-1:]), *(each for each in tried if isinstance(each, Note))]


def _of_column(section: Section) -> Iterator[Finding | Note]:
    if section.kind in ("RC", "SRC") and all(map(size_number, section.bars)):
        yield _at_least("column_bars", LEAST_COLUMN_BARS, sum(bar.count for bar in section.bars), Unit.RATIO)
    if section.kind == "SRC" and (shape := section.shape):
        yield _at_least("steel_cover", STEEL_COVER, min(section.D - shape.depth, section.b - shape.width) / 2)
    yield from _of_any_section(section)


def _of_beam(beam: Beam, in_foundation: bool) -> Iterator[Finding | Note]:
    is_pretensioned = bool(beam.stressing and beam.stressing.is_pretensioned)
    for row in filter(None, (beam, beam.middle, beam.right)):
        section = row.section
        yield from _of_any_section(section, is_pretensioned)
        if in_foundation:
            yield from _against_soil(section)
        if section.hoops:
            yield _stirrup_pitch(section, section.hoops.pitch)
        if section.bars and section.kind != "PCaPC":  # waived where precast members are clamped by prestress
            yield _bars_in_both_faces(row)
        if section.bars and not section.hoops and row.Qsu is None:
            yield note("no_stirrups", section.name)
        elif not (section.hoops and (section.bars or section.kind == "PCaPC")):
            yield note("detailing_not_shown", section.name)


def _of_any_section(section: Section, is_pretensioned: bool = False) -> Iterator[Finding | Note]:
    if section.kind in LEAST_FC:
        least = LEAST_FC_OF_PRC if section.details.prestressing == "PRC" else LEAST_FC[section.kind]
        yield _at_least("least_Fc", LEAST_FC_PRETENSIONED if is_pretensioned else least, section.Fc, Unit.STRESS)
    if cover := section.details.cover:
        yield _at_least("stated_cover", BAR_COVER, cover)
        if section.hoops and BAR_COVER <= cover < BAR_COVER + section.hoops.size:
            yield note("cover_to_hoops", section.name, cover, cover - section.hoops.size)
    yield from (_bar_cover(section, bar, BAR_COVER) for bar in section.bars)
    for tendon in section.tendons:
        found = _tendon_cover(section, tendon, TENDON_COVER)
        has_relief = section.kind == "PCaPC" and not found.ok
        yield note("precast_cover", section.name) if has_relief else found


def _against_soil(section: Section) -> Iterator[Note]:
    """A foundation beam's bottom needs more cover if it touches the soil, which no row says."""
    bars = (_bar_cover(section, bar, BAR_COVER_IN_SOIL) for bar in section.bars if bar.x < 0)
    tendons = (_tendon_cover(section, each, TENDON_COVER_IN_SOIL) for each in section.tendons if each.x < 0)
    if not all(each.ok for each in (*bars, *tendons)):
        yield note("cover_in_soil", section.name)


def _bar_cover(section: Section, bar: Steel, least: float) -> Finding:
    """The cover to the hoops round a bar. A bar that is given by its area is taken to have no size."""
    depth, db = _from_face(section, bar), size_number(bar) or 0.0
    dh = (section.hoops.size or _THINNEST_HOOP) if section.hoops else 0.0
    return replace(_at_least("bar_cover", least, depth - db / 2 - dh), terms={"dc": depth, "db": db, "dh": dh})


def _tendon_cover(section: Section, tendon: Steel, least: float) -> Finding:
    """The cover to a round bar of the tendon's area. Its sheath is not known, and has less."""
    depth, dp = _from_face(section, tendon), math.sqrt(4 * tendon.area / tendon.count / math.pi)
    return replace(_at_least("tendon_cover", least, depth - dp / 2), terms={"dc": depth, "dp": dp})


def _from_face(section: Section, steel: Steel) -> float:
    """The distance from the steel's centre to the nearest face. A layer has no known place across the width."""
    if section.round:
        return section.D / 2 - math.hypot(steel.x, steel.y or 0.0)
    return min(section.D / 2 - abs(steel.x), section.b / 2 - abs(steel.y or 0.0))


def _stirrup_pitch(section: Section, pitch: float) -> Finding:
    is_PC = section.kind != "RC"
    most = min(STIRRUP_PITCH_OVER_D * section.D, PC_STIRRUP_PITCH if is_PC else math.inf)
    rule = "pc_stirrup_pitch" if is_PC else "stirrup_pitch"
    return Finding("detailing", rule, "", demand=pitch, strength=most, unit=Unit.LENGTH, terms={"D": section.D})


def _bars_in_both_faces(row: Beam) -> Finding | Note:
    """One face may be bare in the row, where its strength is stated in place of its bars."""
    top, bottom = (sum(bar.count for bar in row.section.bars if side * bar.x > 0) for side in (1, -1))
    if (not top and row.Mu_top) or (not bottom and row.Mu_bottom):
        return note("detailing_not_shown", row.section.name)
    return _at_least("both_faces", 1, min(top, bottom), Unit.RATIO)


def _at_least(rule: str, least: float, has: float, unit: Unit = Unit.LENGTH) -> Finding:
    return Finding("detailing", rule, "", demand=least, strength=has, unit=unit)
