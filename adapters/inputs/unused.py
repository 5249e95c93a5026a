"""Rows and keys that are filled in, but that cannot bear on the result."""

from collections.abc import Iterable
from dataclasses import dataclass

from pushover_mn.model.definition import seismic
from pushover_mn.model.definition.building import Building
from pushover_mn.model.definition.layout import Layout
from pushover_mn.model.framing.plan import SNAP
from pushover_mn.notes import Note, note
from pushover_mn.route3b.checks.forces.load_cases import DIAGONAL_HEIGHT, DIAGONAL_STOREYS
from pushover_mn.sections import Section
from pushover_mn.sections.beam import Beam
from pushover_mn.sections.wall import Wall

# The keys of [checks], and the schedules' fields, that serve these checks alone.
_KEYS_OF_CHECKS = {
    ("joints",): ("joint_margin", "joint_anchorage"),
    ("bond",): ("bond_overstrength", "bond_hoop_factor", "bond_inner_factor", "bond_inner_alpha"),
    ("allowable",): ("modular_ratio", "long_term_bars", "long_term_hoops", "short_term_hoops", "transfer_compression"),
    ("allowable", "factored"): (
        "seismic_shear_factor",
        "column_share",
        "corner_share",
        "long_cantilever",
        "vertical_coefficient",
    ),
    ("overturning",): ("slenderness", "overturning_C0", "width"),
}
_CHECK_OF_FIELD = {
    "anchorage": "joints",
    "cover": "bond",
    "cutoff": "bond",
    "Fci": "allowable",
    "prestressing": "allowable",
}
# These describe a whole beam, so they are read from the row that is placed, not from its right_end or midspan.
_OF_A_WHOLE_BEAM = ("right_end", "midspan", "tendon_mid_depths")
_OF_AN_END = ("h0", "anchorage", "cutoff")
_OF_THE_SLAB = ("slab", "slab_bars", "slab_bar_grade", "slab_sides", "slab_gap")


@dataclass(frozen=True)
class _PlacedMarks:
    """The marks that members have, by name."""

    columns: dict[str, Section]
    beams: dict[str, Beam]
    walls: dict[str, Wall]

    @property
    def beam_parts(self) -> dict[str, Beam]:
        """With the rows that they name as right_end and midspan."""
        parts = (part for beam in self.beams.values() for part in (beam.middle, beam.right) if part)
        return {part.section.name: part for part in parts} | self.beams

    @property
    def sections(self) -> list[Section]:
        return [*self.columns.values(), *(beam.section for beam in self.beam_parts.values())]


def _placed(building: Building) -> _PlacedMarks:
    layout = building.layout or Layout()
    columns = [mark for frame in building.frames for row in frame.columns for mark in row]
    beams = [mark for frame in building.frames for row in frame.beams for mark in row]
    return _PlacedMarks(
        columns={mark.name: mark for mark in columns + [each.mark for each in layout.columns] if mark},
        beams={mark.section.name: mark for mark in beams + [each.mark for each in layout.beams] if mark},
        walls={each.mark.name: each.mark for each in layout.walls if each.mark},
    )


def unused_marks(building: Building, columns: Iterable[str], beams: Iterable[str], walls: Iterable[str]) -> list[Note]:
    """The rows of each schedule that no member takes, and the cells of the others that this model cannot use."""
    placed = _placed(building)
    schedules = ((columns, placed.columns), (beams, placed.beam_parts), (walls, placed.walls))
    notes = [note("unused_mark", name) for names, used in schedules for name in names if name not in used]
    for name, part in placed.beam_parts.items():
        if name not in placed.beams:
            unread = _unread_in_part(part, list(placed.beams.values()))
            notes += [note("unused_in_part", name, field) for field, _ in part.section.given if field in unread]
    for section in placed.sections:
        for field, _ in section.given:
            if field in _CHECK_OF_FIELD and _CHECK_OF_FIELD[field] not in building.rules.checks:
                notes.append(note("unused_without_check", section.name, field, _CHECK_OF_FIELD[field]))
    return notes


def _unread_in_part(part: Beam, beams: list[Beam]) -> set[str]:
    """Of a row that serves only as the right_end or midspan of these beams."""
    name, unread = part.section.name, set(_OF_A_WHOLE_BEAM)
    as_end = [beam for beam in beams if beam.right and beam.right.section.name == name]
    as_middle = [beam for beam in beams if beam.middle and beam.middle.section.name == name]
    if not as_end:
        unread.update(_OF_AN_END)
    if all(beam.slab and beam.slab != part.slab for beam in as_end + as_middle):
        unread.update(_OF_THE_SLAB)
    return unread


def unused_keys(building: Building, given: set[str]) -> list[Note]:
    """``given`` holds the paths of the keys that the file sets, such as verdict.friction."""
    notes = [note("unused_key", key) for key, applies in _applying(building).items() if key in given and not applies]
    if "seismic.soil" in given and seismic.period(building) <= min(seismic.TC.values()):
        notes.append(note("unused_soil", "", seismic.period(building)))
    notes += [note("unused_key", key) for key in _overrides_unused(building)]
    if building.layout:
        return notes + [note("unused_grid_line", name) for name in _empty_grid_lines(building.layout)]
    return notes + _unused_in_frames(building)


def _applying(building: Building) -> dict[str, bool]:
    """Whether the model has anything that is subject to each key."""
    placed, checks = _placed(building), set(building.rules.checks)
    kinds = {section.kind for section in placed.sections}
    column_kinds = {section.kind for section in placed.columns.values()}
    applying = {
        "verdict.tube_factor": "CFT" in kinds,
        "verdict.composite_reduction": bool(kinds & {"SRC", "CFT"}),
        "verdict.friction": "PCaPC" in kinds,
        "verdict.prestress_kept": "PCaPC" in kinds,
        "verdict.prestress_in_rank": bool(column_kinds & {"PC", "PCaPC"}),
        **dict.fromkeys(
            ("verdict.wall_margin", "analysis.wall_formula", "analysis.wall_cracking"),
            bool(building.layout and building.layout.walls),
        ),
        "verdict.beam_margin": bool(placed.beams),
        **dict.fromkeys(["analysis.wall_formula", "analysis.wall_cracking", "verdict.wall_margin"], bool(placed.walls)),
        "analysis.method": bool(column_kinds - {"SRC", "CFT"}),
        "checks.slab_reach": any(beam.slab and beam.slab.layers for beam in placed.beam_parts.values()),
    }
    for served, keys in _KEYS_OF_CHECKS.items():
        applying |= {f"checks.{key}": bool(checks & set(served)) for key in keys}
    applying["checks.column_share"] &= bool(placed.walls)
    applying["checks.corner_share"] &= (
        len(building.heights) >= DIAGONAL_STOREYS or sum(building.heights) > DIAGONAL_HEIGHT
    )
    return applying


def _axes_pushed(building: Building) -> set[str]:
    """A direction in degrees may take the overrides of both axes."""
    return {axis for each in building.analysis.directions for axis in (each[-1] if each[-1] in "XY" else "XY")}


def _overrides_unused(building: Building) -> list[str]:
    rules, pushed, unused = building.rules, _axes_pushed(building), []
    for name, by_axis in (("Ds", rules.Ds), ("Fes", rules.Fes), ("Fe", rules.Fe)):
        if len(by_axis) == 1 or len(set(by_axis.values())) > 1:  # given axis by axis
            unused += [f"verdict.{name}.{axis}" for axis in by_axis if axis not in pushed]
    if rules.Fe and rules.Fe.keys() & pushed <= rules.Fes.keys():
        unused.append("verdict.Fe")
    return unused


def _unused_in_frames(building: Building) -> list[Note]:
    """Positions, and frames along an axis that is not pushed, serve Fe alone."""
    pushed, rules = _axes_pushed(building), building.rules
    if building.mass_centres and not pushed <= {*rules.Fe, *rules.Fes}:
        return []
    notes = [note("unused_key", "mass_centre")] if building.mass_centres else []
    notes += [note("unused_position", frame.name) for frame in building.frames if frame.positions]
    return notes + [note("unused_frame", frame.name) for frame in building.frames if frame.axis not in pushed]


def _empty_grid_lines(layout: Layout) -> list[str]:
    points = {column.at for column in layout.columns} | {support.at for support in layout.supports}
    points |= {load.at for load in layout.loads}
    for lines in (layout.beams, layout.walls):
        points |= {end for line in lines for end in (line.start, line.end)}
    places = {"X": {point.x for point in points}, "Y": {point.y for point in points}}
    return [line.name for line in layout.grid if not any(abs(at - line.at) <= SNAP for at in places[line.axis])]
