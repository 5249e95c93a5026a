"""The notes on what a verdict rests on that the user did not give, and on what its pushes showed."""

from collections.abc import Iterable
from dataclasses import replace

from ..model.definition.building import Building
from ..model.definition.seismic import period, storey_shears
from ..model.structure.structure import START, Role, Structure
from ..notes import Note, note
from ..strength.flexure.strong_concrete import high_Mu_notes
from ..strength.shear.caps import ARAKAWA_HOOP_LIMIT
from .joint_states import sheared_before_Qu
from .legal_limits import LEAST_DS, LEAST_DS_OF_RC
from .ranking.collapse import QuReason, crushed_columns
from .ranking.members import MemberCheck
from .ranking.ranks import RankReason
from .verdict import Verdict, given_for

# Ds cannot be read from a push that ends before this drift with no mechanism.
_LEAST_DRIFT_FOR_DS = 0.01
_SAME_FORCE = 0.99  # of a storey's shear


def assumptions(building: Building, verdicts: list[Verdict]) -> list[Note]:
    notes = [*_of_settings(building, verdicts), *_of_sections(building, verdicts), *_of_high_Mu(verdicts)]
    notes += _of_storeys(building)
    for verdict in verdicts:
        notes += [*_of_push(verdict), *_of_given_values(building, verdict), *_of_hinges_at_nodes(verdict)]
        notes += [*_of_caps(verdict), *_of_twist(building, verdict), *_of_beams_taken_as_SRC(building, verdict)]
        notes += [note("joint_before_Qu", each.name) for each in sheared_before_Qu(verdict, building.rules.strict)]
    return notes


def _of_settings(building: Building, verdicts: list[Verdict]) -> list[Note]:
    analysis, rules, notes = building.analysis, building.rules, []
    if not building.has_mass_centres:
        axes = dict.fromkeys(verdict.history.structure.axis or "" for verdict in verdicts)
        notes += [note("Fe_assumed", axis) for axis in axes if axis not in rules.Fe and axis not in rules.Fes]
    if not building.in_space and building.mass_centres and len(building.axes) == 1:
        notes.append(note("Fe_one_axis"))
    notes.append(note("stiffness" if analysis.shear_deformation else "stiffness_bending_only"))
    if analysis.shear == "none":
        notes.append(note("shear_off"))
    if not analysis.rigid_zones:
        notes.append(note("hinges_at_nodes"))
    if building.seismic.period:
        notes.append(_of_period(building))
    return notes


def _of_storeys(building: Building) -> list[Note]:
    storeys, notes = building.storeys, []
    if storeys.are_renamed:
        notes.append(note("storeys_named", "", storeys.count, ", ".join(storeys.names)))
    if storeys.basements:
        notes.append(note("basement"))
    if storeys.penthouses:
        notes.append(note("penthouse" if "allowable" in building.rules.checks else "penthouse_unchecked"))
    if any(building.seismic_snow):
        notes.append(note("snow_in_weights", "", sum(building.seismic_snow) / 1e3))
    return notes


def _of_period(building: Building) -> Note:
    """The note on a stated period. A long one lowers Rt, and a short one lowers Ai."""
    by_height = replace(building, seismic=replace(building.seismic, period=None))
    least = float((storey_shears(building, 1.0) / storey_shears(by_height, 1.0)).min())
    if least < _SAME_FORCE:
        return note("period_lowers_force", "", period(building), period(by_height), 100 * (1 - least))
    return note("overridden", "", "T")


def _of_sections(building: Building, verdicts: list[Verdict]) -> list[Note]:
    structures = dict.fromkeys(verdict.history.structure for verdict in verdicts)
    members = (m for each in structures for m in each.members if m.role is not Role.WALL and not m.elastic)
    notes = []
    for section in {end.section.name: end.section for member in members for end in member.ends}.values():
        if building.analysis.cracking and section.kind != "CFT" and (section.kind != "RC" or not section.bars):
            notes.append(note("cracking_assumed", section.name))
        if section.shape:
            notes.append(note("composite_ranked", section.name))
        if section.kind == "PCaPC" and not section.tendons:
            notes.append(note("friction_unchecked", section.name))
    return notes + [note("hoop_approval", name) for name in sorted(_with_certified_hoops(structures))]


def _with_certified_hoops(structures: Iterable[Structure]) -> set[str]:
    """The marks whose shear strength counts on hoops stronger than any grade that the Order lists (article 96)."""
    ends = {part.end for each in structures for m in each.members for plane in m.planes for part in plane.parts}
    return {end.section.name for end in ends if end.code and end.code.terms and end.code.terms.fwy > ARAKAWA_HOOP_LIMIT}


def _of_high_Mu(verdicts: list[Verdict]) -> list[Note]:
    """Columns of very strong concrete that reach a high axial force in any push."""
    notes = []
    for history in (verdict.history for verdict in verdicts):
        for member, N in zip(history.structure.members, history.forces.N.T):
            if member.role is Role.COLUMN:
                notes += high_Mu_notes(member.ends[START].section, N)
    return list(dict.fromkeys(notes))


def _of_push(verdict: Verdict) -> list[Note]:
    history, direction = verdict.history, verdict.history.direction
    notes = [note("crushed", history.structure.members[k].name, direction) for k in crushed_columns(history)]
    notes += [note("span_exceeded", check.member.name, direction) for check in verdict.overloaded_spans]
    if history.complete and not verdict.mechanism.formed:
        too_short = history.structure.analysis.max_drift < _LEAST_DRIFT_FOR_DS
        notes.append(note("push_too_short" if too_short else "no_mechanism", direction))
    if verdict.reading and verdict.reading.reason is QuReason.QU_DRIFT and not history.structure.analysis.cracking:
        notes.append(note("uncracked_at_drift", direction))
    if verdict.demands and not verdict.demands.collapsed.all():
        notes.append(note("storeys_projected", direction))
    return notes


def _of_caps(verdict: Verdict) -> list[Note]:
    """Where Qu falls short, the columns that are FD by the n-q curve, and whose code formula would serve."""
    if "strength" not in verdict.unmet or verdict.history.structure.analysis.shear != "lower":
        return []
    return [note("FD_by_nq_curve", check.member.mark) for check in verdict.members if _fails_by_cap_alone(check)]


def _fails_by_cap_alone(check: MemberCheck) -> bool:
    cap, code, margin = check.shear.cap, check.shear.code, check.shear.ratio
    in_shear = check.member.is_column and check.own.reason in (RankReason.SHEAR, RankReason.MARGIN)
    if not (in_shear and cap and code and margin) or check.code_passed is not None:
        return False
    return margin < 1 <= margin * code / cap


def _of_given_values(building: Building, verdict: Verdict) -> list[Note]:
    rules, history, notes = building.rules, verdict.history, []
    for s in building.storeys.ordinary:
        needed = verdict.storeys[s].requirement
        if needed and given_for(rules.Ds, history.direction, s) is None:
            notes += [note("composite_reduced", "", needed.ductility.lowered)] if needed.ductility.lowered else []
        elif needed and needed.Ds < needed.ductility.Ds:
            notes.append(note("Ds_below_computed", history.direction, s + 1, needed.ductility.Ds))
            columns = (each for each in history.structure.members if each.is_column and each.storey == s)
            if LEAST_DS <= needed.Ds < LEAST_DS_OF_RC and not any(each.section.shape for each in columns):
                notes.append(note("Ds_below_law", "", needed.Ds, LEAST_DS_OF_RC))
    return notes


def _of_beams_taken_as_SRC(building: Building, verdict: Verdict) -> list[Note]:
    """The beams that give only their strengths, in each storey that would fall short if they were RC."""
    notes = []
    for each in filter(None, (verdict, verdict.for_Ds)):
        for s, storey in enumerate(each.storeys):
            needed, reserve = storey.requirement, storey.reserve
            if needed and reserve and given_for(building.rules.Ds, each.history.direction, s) is None:
                hangs_on_it = storey.ok and reserve * needed.Ds < needed.Ds + needed.ductility.lowered
                notes += [note("beam_kind", mark) for mark in needed.ductility.beams_in_doubt if hangs_on_it]
    return notes


def _of_twist(building: Building, verdict: Verdict) -> list[Note]:
    """The note on plane frames that meet the drift limit only because they cannot twist."""
    stage, limit = verdict.first_stage, building.rules.drift_limit
    if building.in_space or stage.eccentricity is None or not all(each.drift_ok for each in verdict.storeys):
        return []
    drift = stage.drift * stage.eccentricity.twist_gain * [each.is_ordinary for each in verdict.storeys]
    storey, axis = int(drift.argmax()), verdict.history.structure.axis or ""
    return [note("drift_with_twist", axis, storey + 1, 1 / drift[storey])] if drift[storey] > limit else []


def _of_hinges_at_nodes(verdict: Verdict) -> list[Note]:
    """The members that would miss their margin with hinges at the faces, where the moments give more shear."""
    if verdict.history.structure.analysis.rigid_zones:
        return []
    return [
        note("margin_at_faces", check.member.name)
        for check in verdict.members
        if check.shear.ratio and check.own.name != "FD"
        if any(check.shear.ratio * plane.span.clear < plane.span.length for plane in check.member.planes)
    ]
