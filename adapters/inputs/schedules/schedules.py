"""Column and beam schedules: a row becomes a section."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import TypeVar

from pushover_mn.notes import Note, note
from pushover_mn.sections import Kind, Section, Steel, SteelShape, materials
from pushover_mn.sections.beam import Beam
from pushover_mn.sections.slab import FloorSlab
from pushover_mn.sections.wall import Wall

from ...files.tables import Row, Table
from . import cable_fields, check_fields, notation, reinforcement
from .marks import Marks, by_name
from .reinforcement import Outline
from .spellings import respell
from .tendons import AT_MIDSPAN, AT_THE_ENDS, tendons, typed_as

T = TypeVar("T")

_BEAM_KINDS: dict[str, Kind] = {"RC": "RC", "PC": "PC", "PCaPC": "PCaPC", "PCa-PC": "PCaPC", "SRC": "SRC"}
_KINDS: dict[str, Kind] = {**_BEAM_KINDS, "CFT": "CFT"}
_ROUND = {
    **dict.fromkeys(["rectangle", "rect", "rectangular", "square", "矩形", "長方形", "正方形", "角形"], False),
    **dict.fromkeys(["circle", "circular", "round", "円形", "円", "丸"], True),
}
YES = {
    **dict.fromkeys(["yes", "y", "true", "1", "有", "あり", "有り"], True),
    **dict.fromkeys(["no", "n", "false", "0", "無", "非充填"], False),
}
_WEAK = {"strong": False, "weak": True, "強軸": False, "弱軸": True}
_HALF_RING = {"full": False, "half": True}
DEFAULT_STEEL_GRADE = "SN400"
# These describe a whole beam, or its ends, so they are not read from the row of its right_end or midspan.
OF_A_WHOLE_BEAM = ("right_end", "midspan", *AT_MIDSPAN)
OF_AN_END = ("h0", "anchorage", "cutoff")


def columns_of(table: Table, plain_concrete: bool = False) -> dict[str, Section]:
    """Raises InputError with the faults of every row."""
    found = by_name(table, lambda row: _column_ends(row, plain_concrete))
    return {each.name: each for ends in found.values() for each in ends}


def _column_ends(row: Row, plain_concrete: bool) -> list[Section] | None:
    """The column's section. Where its head and foot differ, the end with less steel takes its name, and comes first."""
    at_foot = row.at("foot") if row.parts else None
    head = _column(row, plain_concrete)
    foot = head and at_foot and _column(at_foot, plain_concrete)
    if not head or not foot:
        return [head] if head else None
    ends = {"柱頭": head, "柱脚": foot}
    lesser, other = sorted(ends, key=lambda end: _steel_in(ends[end]))
    name = f"{row.name}({other})"
    other_end = _renamed(ends[other], name)
    notes = (*ends[lesser].notes, note("column_ends_differ", row.name, lesser, name))
    return [_renamed(replace(ends[lesser], notes=notes, other_end=other_end), row.name), other_end]


def _steel_in(section: Section) -> tuple[float, ...]:
    steel = sum(each.area * each.fy for each in section.bars + section.tendons)
    return round(steel), section.outline.area, section.pw, section.hoops_y.area if section.hoops_y else 0.0


def _renamed(section: Section, name: str) -> Section:
    return replace(section, name=name, notes=tuple(replace(each, subject=name) for each in section.notes))


def beams_of(table: Table) -> dict[str, Beam]:
    """The rows, each followed by any 中央 and 右端 that it holds. Raises InputError with the faults of every row."""
    found = by_name(table, _beam_parts)
    marks = Marks({name: parts[""] for name, parts in found.items()}, table.rows)
    beams: dict[str, Beam] = {}
    for row in table.rows:
        parts, find = found[row.name], partial(marks.find, storeys=[row.storey] if row.storey else [])
        beam = parts.pop("")
        right, middle = row.read("right_end", find), row.read("midspan", find)
        for field, part in (("right_end", "right"), ("midspan", "mid")):
            if field in row and part in parts:
                row.fault(field, "names another row, though this one gives that section itself. Keep one of them.")
        beam = replace(beam, right=right or parts.get("right"), middle=middle or parts.get("mid") or beam.middle)
        for part in sorted(parts.keys() & {"inner", "tip"}):
            if beam.right:
                row.fault(
                    "right_end", "names another row, though this one gives that section itself. Keep one of them."
                )
            beam = _noted(replace(beam, right=parts[part], right_is=part), "ends_by_place", parts[part].section.name)
        cable_fields.check_cables(row, beam)
        if notes := (*cable_fields.profile_notes(beam), *_unused_in_parts(beam)):
            beam = replace(beam, section=replace(beam.section, notes=beam.section.notes + notes))
        beams |= {each.section.name: each for each in (beam, *parts.values())}
    table.raise_problems()
    return beams


def _noted(beam: Beam, key: str, *values: str) -> Beam:
    notes = (*beam.section.notes, note(key, beam.section.name, *values))
    return replace(beam, section=replace(beam.section, notes=notes))


def _unused_in_parts(beam: Beam) -> Iterator[Note]:
    """A cable has one force through the beam's sections, so the ratios of the beam's own row hold."""
    for part in filter(None, (beam.middle, beam.right)) if beam.stressing else ():
        for field, text in part.section.given:
            if field in ("prestress", "effective") and (field, text) not in beam.section.given:
                yield note("unused_in_part", part.section.name, field)


def _beam_parts(row: Row) -> dict[str, Beam] | None:
    """The beam at its ends, under "", and in each part that has cells of its own."""
    rows = {part: row.at(part, without=OF_A_WHOLE_BEAM + OF_AN_END * (part == "mid")) for part in row.parts}
    if "mid" in rows and (field := typed_as(row, AT_MIDSPAN)):
        cells = {name: text for name, text in rows["mid"].cells.items() if name not in AT_THE_ENDS}
        rows["mid"].cells = cells | {AT_THE_ENDS[AT_MIDSPAN.index(field)]: row.cells[field]}
    beam = _beam(row)
    parts = {part: found for part, each in rows.items() if beam and (found := _beam(each))}
    return {"": beam, **parts} if beam else None


@dataclass(frozen=True)
class Schedules:
    columns: Marks[Section]
    beams: Marks[Beam]
    walls: Marks[Wall]
    slabs: Marks[FloorSlab]


def _column(row: Row, plain_concrete: bool) -> Section | None:
    respell(row)
    if any(field in row for field in ("kind", "tendons", "steel")):
        kind = row.read(
            "kind", lambda text: notation.choice(text.removesuffix("造"), _KINDS), needed="RC, PC, PCaPC, SRC or CFT"
        )
    else:
        kind = _option(row, "kind", _KINDS, default="RC")
    shape = _shape(row, kind)
    outline = _tube(row, shape) if kind == "CFT" else _outline(row, needed=kind is not None)
    if kind == "SRC" and shape and outline:
        corner = math.hypot(shape.H, shape.B) if outline.round and shape.form != "pipe" else shape.depth
        if corner >= outline.D or shape.width >= outline.b:
            row.fault("steel", "lies outside the concrete. Check b, D and steel_axis.")
    bars = reinforcement.column_bars(row, outline)
    if kind == "RC" and row.cells.keys().isdisjoint(("bars", "bars_x", "bars_y")):
        if plain_concrete:
            row.note("plain_concrete")
        else:
            row.fault("bars", "is blank. Give the bars, such as 16-D25.")
    N_from, N_to = row.number("N_from", -1e8, 1e8), row.number("N_to", -1e8, 1e8)
    if N_from is not None and N_to is not None and N_from >= N_to:
        row.fault("N_to", "is not above N_from. Give the range in rising order, compression positive.")
    hoops_y = None if kind == "CFT" else reinforcement.hoops(row, "hoops_y", outline.D if outline else None)
    section = _section(row, kind, outline, bars)
    if section is None:
        return None
    row.note_unused()
    _note_what_does_not_count(row, section)
    return replace(
        section,
        shape=shape,
        hoops_y=hoops_y or section.hoops,
        N_from=-math.inf if N_from is None else N_from * 1e3,
        N_to=math.inf if N_to is None else N_to * 1e3,
        notes=tuple(dict.fromkeys(row.notes)),
    )


def _note_what_does_not_count(row: Row, column: Section) -> None:
    """Fields that are read into the column, and yet give it no strength."""
    for field in ("hoops_y", "tendon_offsets"):
        if field in row.consulted and field in row and "Y" not in column.axes:
            row.note("unused_without_y", field)
    if column.kind == "PCaPC" and column.bars:
        row.note("bars_stop_at_joint")


def _beam(row: Row) -> Beam | None:
    respell(row)
    kind = row.read("kind", lambda text: notation.choice(text.removesuffix("造"), _BEAM_KINDS))
    if is_SRC := kind == "SRC":
        kind = "RC"
        for field in (field for field in ("Mu_top", "Mu_bottom") if field not in row):
            row.fault(field, "is blank. An SRC beam's steel counts through its stated strengths, so give it in kN·m.")
    if "kind" not in row:
        kind = "PC" if "tendons" in row else "RC"
        row.note("default", "kind", kind)
    outline = _outline(row, needed=True)
    if outline and outline.round:
        row.fault("D", "a beam cannot be round. Give its width and depth.")
    bars = reinforcement.column_bars(row, outline)
    for face in ("top", "bottom"):
        bars += reinforcement.face_bars(row, f"{face}_bars", outline)
        if not any(field in row for field in (f"Mu_{face}", f"{face}_bars", "bars", "tendons")):
            row.fault(
                f"{face}_bars", "is blank. Give the bars, such as 4-D25, or the strength as Mu_{face}.", face=face
            )
    Mu_top, Mu_bottom, Qsu = (row.number(field, 0.01, 1e9) for field in ("Mu_top", "Mu_bottom", "Qsu"))
    stiffness = row.number("stiffness_factor", 0.01, 20) or 1.0
    section = _section(row, kind, outline, bars, tendons_needed=not (Mu_top and Mu_bottom))
    if section is None:
        return None
    beam = Beam(section, Mu_top and Mu_top * 1e6, Mu_bottom and Mu_bottom * 1e6, Qsu and Qsu * 1e3, stiffness)
    beam = check_fields.with_slab_and_profile(row, replace(beam, is_SRC=is_SRC, stressing=cable_fields.stressing(row)))
    row.consulted |= {"right_end", "midspan"}  # once every row is read
    row.note_unused()
    return replace(beam, section=replace(section, notes=tuple(dict.fromkeys(row.notes))))


def _section(
    row: Row, kind: Kind | None, outline: Outline | None, bars: list[Steel], tendons_needed: bool = True
) -> Section | None:
    """What columns and beams share."""
    Fc, Ec = row.number("Fc", 5, 200, needed="36"), row.number("Ec", 3_000, 1e6)
    h0 = row.number("h0", 50, 100_000)
    hoops = reinforcement.hoops(row, "hoops", outline.b if outline else None)
    stressed = tendons(row, outline)
    details = check_fields.details(row)
    if kind in ("PC", "PCaPC") and "tendons" not in row and tendons_needed:
        row.fault(
            "tendons",
            "is blank for a {kind} member. Give them, such as 8C-SBPR930/1080-φ32, or use kind RC.",
            kind=kind,
        )
    unused = {"RC": ["tendons"], "SRC": ["tendons"], "CFT": ["tendons", "bars", "hoops"]}.get(kind or "", [])
    for field in unused:
        if field in row:
            row.fault(
                field, "cannot be counted in a member of kind {kind}. Change the kind, or clear the cell.", kind=kind
            )
    if row.problems or kind is None or outline is None or Fc is None:
        return None
    if Ec is None:
        row.note("default_Ec")
    elif materials.is_too_stiff(Ec, Fc):
        row.note("Ec_high", Ec, materials.concrete_modulus(Fc))
    section = Section(
        name=row.name,
        kind=kind,
        b=outline.b,
        D=outline.D,
        Fc=Fc,
        Ec=Ec or materials.concrete_modulus(Fc),
        round=outline.round,
        bars=tuple(bars),
        tendons=tuple(stressed),
        hoops=hoops,
        h0=h0,
        notes=tuple(dict.fromkeys(row.notes)),
        given=tuple(row.cells.items()),
        details=details,
    )
    if sum(steel.area for steel in bars + stressed) > 0.2 * section.outline.area:
        row.fault("bars", "fill over 20 % of the section. Give areas in mm2, and b and D in mm.")
    if section.Pe > 0.6 * Fc * section.outline.area:
        row.fault("tendons", "stress the concrete to over 0.6·Fc on their own. Check their number, b and D.")
    return section


def _outline(row: Row, needed: bool) -> Outline | None:
    is_round = row.read("shape", lambda text: notation.choice(text, _ROUND))
    for field in ("size_xy", "size"):
        if field in row:
            return _outline_in_one_cell(row, field, is_round)
    if "Φ" in notation.plain(row.cells.get("D", "")):
        return _outline_in_one_cell(row, "D", is_round)
    D = row.number("D", 30, 20_000, needed="800" if needed else "")
    b = row.number("b", 30, 20_000, needed="800" if needed and not is_round else "")
    if is_round and b and D and b != D:
        row.fault("b", "differs from the diameter D of a circle. Clear it.")
    b = D if is_round else b
    return Outline(b, D, bool(is_round)) if b and D else None


def _outline_in_one_cell(row: Row, field: str, is_round: bool | None) -> Outline | None:
    found = row.read(field, notation.parse_size)
    if found is None:
        return None
    first, second, is_circle = found
    outline = Outline(second, first, is_circle) if field == "size_xy" else Outline(*found)
    if field == "size" and first != second and "size_xy" in row.layout.units and not ("b" in row or "D" in row):
        row.note("size_assumed", outline.D, outline.b)
    stated = {name: row.number(name, 30, 20_000) for name in ("b", "D") if name != field} | {"round": is_round}
    if any(value not in (None, getattr(outline, name)) for name, value in stated.items()):
        row.fault(field, "contradicts b, D or shape. Keep one of them.")
    return outline


def _tube(row: Row, shape: SteelShape | None) -> Outline | None:
    if shape is None:
        return None
    if shape.form == "H" or not shape.filled:
        row.fault("steel", "a CFT column is a filled box or pipe. Use kind SRC for encased steel.")
    for field, size in (("b", shape.width), ("D", shape.depth)):
        if abs((row.number(field, 20, 20_000) or size) - size) > 1:
            row.fault(field, "differs from the tube's {size:g} mm. Clear it: a CFT's size comes from steel.", size=size)
    tube = Outline(shape.width, shape.depth, shape.form == "pipe")
    if row.read("shape", lambda text: notation.choice(text, _ROUND)) not in (None, tube.round):
        row.note("unused_field", "shape")
    return tube


def _shape(row: Row, kind: Kind | None) -> SteelShape | None:
    composite = kind in ("SRC", "CFT")
    size = row.read("steel", notation.parse_shape, needed="H-400x200x8x13 or □-400x400x16" if composite else "")
    if size is None:
        return None
    if kind and not composite:
        row.fault(
            "steel", "cannot be counted in a member of kind {kind}. Use kind SRC or CFT, or clear the cell.", kind=kind
        )
    thickness = max(size.tw, size.tf)
    grade = row.read("steel_grade", lambda text: notation.parse_steel_grade(text, thickness))
    if "steel_grade" not in row:
        row.note("default", "steel_grade", DEFAULT_STEEL_GRADE)
    name, fy = grade or notation.parse_steel_grade(DEFAULT_STEEL_GRADE, min(thickness, 100))
    E = reinforcement.steel_modulus(row)
    has_a_weak_axis = size.form == "H" or size.H != size.B or size.tw != size.tf
    may_be_hollow = size.form != "H" and (kind == "SRC" or "filled" in row)
    return SteelShape(
        *size,
        fy=fy,
        E=E,
        weak=has_a_weak_axis and _option(row, "steel_axis", _WEAK, default="strong"),
        filled=_option(row, "filled", YES, default="yes") if may_be_hollow else True,
        half_ring_shear=size.form == "pipe" and _option(row, "pipe_shear", _HALF_RING, default="full"),
        overstrength_allowed=bool(name) and not name.startswith("BC"),
    )


def _option(row: Row, field: str, options: Mapping[str, T], default: str) -> T:
    return row.read_or_default(field, lambda text: notation.choice(text, options), default)
