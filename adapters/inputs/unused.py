"""Rows and keys that are filled in, but that cannot bear on the result."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from pushover_mn.model.definition import seismic
from pushover_mn.model.definition.building import Building
from pushover_mn.model.definition.direction import Direction
from pushover_mn.model.definition.layout import Layout
from pushover_mn.model.definition.plan_points import SNAP
from pushover_mn.model.definition.setting import Need, settings_of
from pushover_mn.notes import Note, note
from pushover_mn.route3b.checks.forces.load_cases import DIAGONAL_HEIGHT, DIAGONAL_STOREYS
from pushover_mn.sections import Section
from pushover_mn.sections.beam import Beam
from pushover_mn.sections.slab import FloorSlab
from pushover_mn.sections.wall import Wall

from .schedules.cable_fields import OF_THE_CABLES
from .schedules.schedules import OF_A_WHOLE_BEAM, OF_AN_END

Names = Iterable[str]

# The schedules' fields that serve one check alone.
_CHECK_OF_FIELD = {
    "anchorage": "joints",
    "cover": "bond",
    "cutoff": "bond",
    "Fci": "allowable",
    "prestressing": "allowable",
}
_OF_THE_SLAB = ("slab", "slab_bars", "slab_bar_grade", "slab_sides", "slab_gap")


@dataclass(frozen=True)
class _PlacedMarks:
    """The marks that members have, by name."""

    columns: dict[str, Section]
    beams: dict[str, Beam]
    walls: dict[str, Wall]
    slabs: dict[str, FloorSlab]

    @property
    def beam_parts(self) -> dict[str, Beam]:
        """The beams, with the rows that they name as right_end and midspan."""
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
        beams={
            mark.section.name: mark for mark in beams + [each.mark for each in layout.beams + layout.secondary] if mark
        },
        walls={each.mark.name: each.mark for each in layout.walls if each.mark},
        slabs={each.mark.name: each.mark for each in layout.slabs if each.mark},
    )


def unused_marks(building: Building, columns: Names, beams: Names, walls: Names, slabs: Names) -> list[Note]:
    """The rows of each schedule that no member takes, and the cells of the others that this model cannot use."""
    placed = _placed(building)
    column_ends = {*placed.columns, *(each.other_end.name for each in placed.columns.values() if each.other_end)}
    schedules = ((columns, column_ends), (beams, placed.beam_parts), (walls, placed.walls), (slabs, placed.slabs))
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
    """The unread fields of a row that serves only as the right_end or midspan of these beams."""
    name, unread = part.section.name, {*OF_A_WHOLE_BEAM, *OF_THE_CABLES}
    as_end = [beam for beam in beams if beam.right and beam.right.section.name == name]
    as_middle = [beam for beam in beams if beam.middle and beam.middle.section.name == name]
    if not as_end:
        unread.update(OF_AN_END)
    if all(beam.slab and beam.slab != part.slab for beam in as_end + as_middle):
        unread.update(_OF_THE_SLAB)
    return unread


def unused_keys(building: Building, given: set[str]) -> list[Note]:
    """``given`` holds the paths of the keys that the file sets, such as verdict.friction."""
    notes = [note("unused_key", key) for key in _keys_with_no_subject(building) if key in given]
    if "seismic.soil" in given and seismic.period(building) <= min(seismic.TC.values()):
        notes.append(note("unused_soil", "", seismic.period(building)))
    notes += [note("unused_key", key) for key in _overrides_unused(building)]
    if building.layout:
        return notes + [note("unused_grid_line", name) for name in _empty_grid_lines(building.layout)]
    return notes + _unused_in_frames(building)


def _keys_with_no_subject(building: Building) -> Iterator[str]:
    """The paths of the settings that nothing in this building is subject to."""
    has, checks = _what_it_has(building), set(building.rules.checks)
    tables = {"verdict": building.rules, "analysis": building.analysis, "checks": building.check_settings}
    for name, table in (tables | {"seismic": building.seismic, "loads": building.design_loads}).items():
        for key, setting in settings_of(table).items():
            if (setting.needs and not has[setting.needs]) or (setting.serves and checks.isdisjoint(setting.serves)):
                yield f"{name}.{key}"


def _what_it_has(building: Building) -> dict[Need, object]:
    placed = _placed(building)
    kinds = {section.kind for section in placed.sections}
    column_kinds = {section.kind for section in placed.columns.values()}
    return {
        "beams": placed.beams,
        "walls": placed.walls,
        "slabs": placed.slabs,
        "weights alone": building.in_space and not placed.slabs,
        "slab bars": any(beam.slab and beam.slab.layers for beam in placed.beam_parts.values())
        or any(slab.layers for slab in placed.slabs.values()),
        "concrete columns": column_kinds - {"SRC", "CFT"},
        "PC columns": column_kinds & {"PC", "PCaPC"},
        "PC beams": any(beam.section.tendons for beam in placed.beam_parts.values()),
        "jacking": any(beam.stressing and beam.stressing.jacking for beam in placed.beams.values()),
        "PRC": any(section.details.prestressing == "PRC" for section in placed.sections),
        "PCaPC": "PCaPC" in kinds,
        "CFT": "CFT" in kinds,
        "SRC": "SRC" in kinds,
        "diagonal loading": len(building.storeys.ordinary) >= DIAGONAL_STOREYS or building.height > DIAGONAL_HEIGHT,
        "penthouses": building.penthouses,
        "snow depth": building.design_loads.snow_depth_cm,
        "V0": building.design_loads.V0,
        "heavy snow": building.design_loads.heavy_snow,
    }


def _axes_pushed(building: Building) -> set[str]:
    """The axes whose overrides are read. A direction in degrees may take those of both."""
    return {axis for each in building.analysis.directions for axis in Direction(each).axis or "XY"}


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
    points = layout.points | {support.at for support in layout.supports} | {load.at for load in layout.loads}
    points |= {at for slab in layout.slabs for at in slab.corners} | {load.to for load in layout.loads if load.to}
    points |= {at for beam in layout.secondary for at in (beam.start, beam.end)}
    places = {"X": {point.x for point in points}, "Y": {point.y for point in points}}
    return [line.name for line in layout.grid if not any(abs(at - line.at) <= SNAP for at in places[line.axis])]
