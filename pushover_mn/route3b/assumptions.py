"""What a verdict rests on that the user did not give."""

from ..model.building import Building
from ..notes import Note, note
from .verdict import Verdict, is_composite


def assumptions(building: Building, verdicts: list[Verdict]) -> list[Note]:
    analysis, rules = building.analysis, building.rules
    structures = {verdict.history.structure.axis: verdict.history.structure for verdict in verdicts}
    members = [member for structure in structures.values() for member in structure.members]
    sections = {end.section.name: end.section for member in members for end in member.ends}.values()
    notes = [
        note("Fe_assumed", axis)
        for axis in structures
        if not (building.mass_centres or axis in rules.Fe or axis in rules.Fes)
    ]
    if building.mass_centres and len(building.axes) == 1:
        notes.append(note("Fe_one_axis"))
    notes.append(note("stiffness" if analysis.shear_deformation else "stiffness_bending_only"))
    if analysis.shear == "none":
        notes.append(note("shear_off"))
    if analysis.cracking:
        notes += [
            note("cracking_assumed", s.name) for s in sections if s.kind != "CFT" and (s.kind != "RC" or not s.bars)
        ]
    notes += [note("composite_ranked", section.name) for section in sections if section.shape]
    storeys = [
        [member for member in structure.members if member.storey == s]
        for axis, structure in structures.items()
        if axis not in rules.Ds
        for s in range(len(building.heights))
    ]
    if rules.composite_reduction and any(map(is_composite, storeys)):
        notes.append(note("composite_reduced", "", rules.composite_reduction))
    if not analysis.rigid_zones:
        notes.append(note("hinges_at_nodes"))
    if building.seismic.period:
        notes.append(note("overridden", "", "T"))
    notes += [note("friction_unchecked", s.name) for s in sections if s.kind == "PCaPC" and not s.tendons]
    for verdict in verdicts:
        history, direction = verdict.history, verdict.history.direction
        if history.complete and not verdict.mechanism.formed:
            notes.append(note("no_mechanism", direction))
        crushed = [e.member for e in history.events if e.name == "axial" and history.forces[e.step, e.end, 0] > 0]
        notes += [note("crushed", history.structure.members[k].name, direction) for k in crushed]
        notes += [note("span_exceeded", check.member.name, direction) for check in verdict.overloaded_spans]
    return notes
