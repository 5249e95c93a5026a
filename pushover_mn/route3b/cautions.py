"""Settings that are lawful, but that flatter the verdict."""

from ..model.definition.building import Analysis, Building
from ..model.definition.setting import eased_keys
from ..notes import Note, note

_LEAST_LONG_TERM_BARS = 195.0  # of the defaults by grade and size


def eased_checks(building: Building) -> list[Note]:
    """Notes on [checks] and [loads]. Where a default depends on the member, a key only may ease its check."""
    checks, at_transfer = building.check_settings, building.design_loads.at_transfer
    notes = [note("rule_eased", f"checks.{key}") for key in eased_keys(checks)]
    if checks.modular_ratio is not None:
        notes.append(note("rule_may_ease", "checks.modular_ratio"))
    if (checks.long_term_bars or 0.0) > _LEAST_LONG_TERM_BARS:
        notes.append(note("rule_may_ease", "checks.long_term_bars"))
    if at_transfer:
        notes.append(note("transfer_load_stated", "loads.at_transfer", at_transfer))
    return notes


def eased_verdict(building: Building) -> list[Note]:
    """Notes on [analysis] and [verdict]."""
    analysis, rules = building.analysis, building.rules
    notes = [note("result_replaced", "", name) for name in ("Ds", "Fes") if getattr(rules, name)]
    if rules.Fe:
        notes.append(note("result_replaced" if building.has_mass_centres else "overridden", "", "Fe"))
    if analysis.qu_drift > Analysis.qu_drift:
        notes.append(note("qu_drift_large", "", 1 / analysis.qu_drift, 1 / Analysis.qu_drift))
    if analysis.max_drift < Analysis.max_drift:
        notes.append(note("max_drift_small", "", 1 / analysis.max_drift, 1 / Analysis.max_drift))
    if not analysis.twist:
        notes.append(note("twist_held"))
    return notes + [note("rule_eased", key) for key in eased_keys(analysis) + eased_keys(rules)]
