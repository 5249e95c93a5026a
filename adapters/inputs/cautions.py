"""Settings that lie outside the law, or that flatter the verdict."""

from pushover_mn.model.definition.building import Analysis, Building, Rules
from pushover_mn.notes import Note, note
from pushover_mn.route3b.legal_limits import not_pushed, outside_the_law


def cautions(building: Building) -> list[Note]:
    return [*outside_the_law(building), *_flattering(building), *not_pushed(building.analysis)]


def _flattering(building: Building) -> list[Note]:
    analysis, rules = building.analysis, building.rules
    notes = [note("result_replaced", "", name) for name in ("Ds", "Fes") if getattr(rules, name)]
    if rules.Fe:
        computable = building.layout or building.mass_centres
        notes.append(note("result_replaced" if computable else "overridden", "", "Fe"))
    if analysis.qu_drift > Analysis.qu_drift:
        notes.append(note("qu_drift_large", "", 1 / analysis.qu_drift, 1 / Analysis.qu_drift))
    if analysis.max_drift < Analysis.max_drift:
        notes.append(note("max_drift_small", "", 1 / analysis.max_drift, 1 / Analysis.max_drift))
    if not analysis.twist:
        notes.append(note("twist_held"))
    eased = {
        "beam_margin": _any_below(rules.beam_margin, Rules.beam_margin),
        "column_margin": _any_below(rules.column_margin, Rules.column_margin),
        "wall_margin": rules.wall_margin < Rules.wall_margin,
        "tau_area": rules.tau_area != Rules.tau_area,
        "prestress_in_rank": not rules.prestress_in_rank,
        "friction": rules.friction > Rules.friction,
        "tube_factor": rules.tube_factor > Rules.tube_factor,
    }
    return notes + [note("rule_eased", name) for name, is_eased in eased.items() if is_eased]


def _any_below(given: tuple[float, ...], usual: tuple[float, ...]) -> bool:
    return any(value < default for value, default in zip(given, usual))
