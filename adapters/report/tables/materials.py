"""The materials with their limits (使用構造材料一覧表), the sections by mark, and the loads that are typed."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from pushover_mn.model.definition.building import Building
from pushover_mn.model.structure.structure import Structure
from pushover_mn.model.takedown.unit_weights import concrete_weight
from pushover_mn.numerics import grouped
from pushover_mn.sections import Section
from pushover_mn.sections.beam import Beam
from pushover_mn.strength.allowable import members as allowable
from pushover_mn.strength.allowable.members import Term

from ...results.names import Names
from ..rendering import Words, number
from .working import Table

_Use = tuple[tuple[str, ...], str]  # a material's cells, and a mark that is made of it


class Scheduled(NamedTuple):
    section: Section
    part: str  # left, right, end or span, where a beam's section changes along it
    is_beam: bool


def scheduled(structures: Sequence[Structure]) -> list[Scheduled]:
    """The columns, then the girders, then the secondary beams, each as its schedule gives it."""
    members = [member for structure in structures for member in structure.members]
    columns = {
        each.mark: each.section.about(structure.axis or "X")
        for structure in structures
        for each in structure.members
        if each.is_column
    }
    beams = {each.laid.beam.section.name: each.laid.beam for each in members if each.laid}
    spans = (span for structure in structures for floor in structure.floors for span in floor.secondary)
    beams |= {span.beam.mark.section.name: span.beam.mark for span in spans if span.beam.mark}
    return [Scheduled(each, "", False) for each in columns.values()] + [
        part for beam in beams.values() for part in _parts(beam)
    ]


def _parts(beam: Beam) -> Iterator[Scheduled]:
    parts = {"left" if beam.right else "end" if beam.middle else "": beam, "span": beam.middle, "right": beam.right}
    return (Scheduled(part.section, name, True) for name, part in parts.items() if part)


def _by_material(heads: list[str], uses: Iterable[_Use], words: Words, texts: tuple[int, ...] = ()) -> Table:
    rows = [[*cells, ", ".join(dict.fromkeys(marks))] for cells, marks in grouped(uses).items()]
    return Table([*heads, words["used_in"]], sorted(rows), (*texts, len(heads)))


def concrete_table(sections: Sequence[Section], structures: Sequence[Structure], words: Words) -> Table:
    def cells(Fc: float) -> tuple[str, ...]:
        limits = (
            rule(Fc, term) for term in Term for rule in (allowable.concrete_compression, allowable.concrete_shear)
        )
        return number(Fc), number(concrete_weight(Fc) * 1e6, 1), *(number(each, 2) for each in limits)

    walls = [bay.wall for structure in structures for bay in structure.walls]
    slabs = [piece.mark for structure in structures for floor in structure.floors for piece in floor.slabs]
    uses = dict.fromkeys((each.Fc, each.name) for group in (sections, walls, slabs) for each in group)
    heads = ["Fc", "γ (kN/m³)", *(f"{name} ({words[f'term_{term.name}']})" for term in Term for name in ("fc", "fs"))]
    return _by_material(heads, ((cells(Fc), name) for Fc, name in uses), words)


def steel_table(sections: Sequence[Section], building: Building, words: Words) -> Table:
    """A tendon's limits depend on how it is stressed, and stand on its girder's page."""
    settings = building.check_settings

    def uses(section: Section) -> Iterator[tuple[str, str, float, float | None, float | None]]:
        typed = dict(section.given)
        for bar in section.bars:
            long_term = settings.long_term_bars or allowable.bar_stress(bar, Term.LONG)
            yield "main_bars", typed.get("bar_grade", "–"), bar.fy, long_term, allowable.bar_stress(bar, Term.SHORT)
        if hoops := section.hoops:
            limits = min(hoops.fy / 1.5, settings.long_term_hoops), min(hoops.fy, settings.short_term_hoops)
            yield "shear_bars", typed.get("hoop_grade", "–"), hoops.fy, *limits
        for tendon in section.tendons:
            yield "tendons", typed.get("tendon_grade", "–"), tendon.fy, None, None
        if shape := section.shape:
            long_term, short_term = (allowable.steel_stress(shape, term) for term in (Term.LONG, Term.SHORT))
            yield "steel_shape", typed.get("steel_grade", "–"), shape.fy, long_term, short_term

    found = (
        ((words[use], grade, *map(number, rest)), each.name) for each in sections for use, grade, *rest in uses(each)
    )
    heads = [words["material"], words["grade_typed"], "σy", *(f"ft ({words[f'term_{term.name}']})" for term in Term)]
    return _by_material(heads, found, words, (0, 1))


def rules_to_confirm(structures: Sequence[Structure], recalled: Words) -> list[str]:
    """The recalled rules, less those about what the building does not have."""
    sections = [each.section for each in scheduled(structures)]
    kinds = {section.kind for section in sections}
    needs = {
        ("check_transfer", "cable_force", "cable_limits", "crack_width", "prestress"): any(
            each.tendons for each in sections
        ),
        ("wall_margin", "wall_cracking", "wall_parts"): any(each.walls for each in structures),
        ("penthouse",): structures[0].storeys.penthouses > 0,
        ("composite",): "SRC" in kinds,
        ("tubes",): "CFT" in kinds,
        ("friction",): "PCaPC" in kinds,
    }
    idle = {key for keys, present in needs.items() if not present for key in keys}
    return [rule for key, rule in recalled.items() if key not in idle]


def placed_loads(building: Building, names: Names) -> Table:
    rows = [
        [
            names.floor(load.storey + 1),
            " – ".join(f"({point.x:.0f}, {point.y:.0f})" for point in (load.at, load.to) if point),
            number(load.force / 1e3, 1),
        ]
        for load in (building.layout.loads if building.layout else ())
    ]
    return Table(
        [names.words["floor"], f"{names.words['position']} (mm)", f"{names.words['total']} (kN)"], rows, (0, 1)
    )
