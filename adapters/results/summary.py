"""summary.json."""

import math

from pushover_mn import __version__
from pushover_mn.model.definition import seismic
from pushover_mn.route3b.check_summary import left_unchecked
from pushover_mn.route3b.conclusion import OK, name_of
from pushover_mn.route3b.verdict import StoreyVerdict, Verdict
from pushover_mn.solver.history import History

from ..locale.messages import render
from .analysis import Outcome
from .checks import Json, check_summary, not_checked
from .engines import ENGINES
from .misses import missed_for_Ds
from .wording import headline, warnings_of


def summary_of(outcome: Outcome) -> Json:
    building, conclusion = outcome.building, outcome.conclusion
    return {
        "format": 2 if building.layout else 1,
        "version": __version__,
        "title": building.title,
        "ok": conclusion.verdict == OK,
        "verdict": conclusion.verdict,
        "headline": headline(outcome),
        "complete": conclusion.complete,
        "engine": outcome.engine,
        "walls_left_out": building.walls_left_out,
        "open": list(dict.fromkeys(map(name_of, conclusion.open))),
        "accepted": list(dict.fromkeys(map(name_of, conclusion.accepted))),
        "missed_for_Ds": missed_for_Ds(outcome),
        "strict": building.rules.strict,
        "hangs_on": [each._asdict() for each in outcome.hangs_on],
        "warnings": warnings_of(outcome),
        "T_s": seismic.period(building),
        "Rt": seismic.building_Rt(building),
        "cases": [_case(verdict, outcome.building.seismic_weights) for verdict in outcome.verdicts],
        "checks": check_summary(outcome.checks),
        "not_checked": not_checked(building),
        "unchecked": left_unchecked(building),
        "notes": render(outcome.notes),
        "cross_check": _cross_check(outcome) if outcome.cross_check else None,
    }


def _cross_check(outcome: Outcome) -> Json:
    """The other engine's pushes. A difference is in base shear, as a share of the peak."""
    cases = [
        {
            "direction": direction,
            "stop_reason": str(outcome.cross_check[direction].stop_reason),
            "peak_base_shear_kN": float(outcome.cross_check[direction].load.max(initial=0)) / 1e3,
            "largest_difference": difference and difference.share,
            "at_drift": difference and difference.drift,
        }
        for direction, difference in outcome.differences.items()
    ]
    return {
        "engine": next(engine for engine in ENGINES if engine != outcome.engine),
        "largest_difference": max((each.share for each in outcome.differences.values() if each), default=None),
        "cases": cases,
    }


def _case(verdict: Verdict, weights: tuple[float, ...]) -> Json:
    history, reading, early = verdict.history, verdict.reading, verdict.code_shear
    members = history.structure.members
    sheared = (members[event.member].name for event in history.shear_failures)
    return {
        "direction": history.direction,
        "ok": verdict.ok,
        "unmet": verdict.unmet,
        "stop_reason": str(history.stop_reason),
        "stop_detail": history.detail,
        "steps": max(len(history.states) - 1, 0),
        "peak_base_shear_kN": float(history.load.max(initial=0)) / 1e3,
        "qu_reason": reading and str(reading.reason),
        "qu_step": reading and reading.position,
        "qu_member": members[reading.member].name if reading and reading.member is not None else None,
        "mechanism": verdict.mechanism.kind,
        "mechanism_formed": verdict.mechanism.formed,
        "mechanism_storeys": [storey + 1 for storey in verdict.mechanism.storeys],
        "first_failure": _first_failure(history),
        "shear_failures": list(dict.fromkeys(sheared)),
        "code_shear": early and {"member": early.check.member.name, "Qu_over_Qun": early.reserve},
        "joints_slipping": [check.member.name for check in verdict.slipping],
        "span_moments_exceeded": [
            {"member": check.member.name, "ratio": check.span.in_push}
            for check in verdict.overloaded_spans
            if check.span
        ],
        "failing_under_gravity": [members[k].name for k in verdict.failing_under_gravity],
        "largest_excess": max(history.largest_excess(), 0.0),
        "storeys": [
            _storey(k + 1, history.structure.storeys.names[k], each, weights[k])
            for k, each in enumerate(verdict.storeys)
        ],
    }


def _first_failure(history: History) -> Json | None:
    if not history.failures:
        return None
    event = history.failures[0]
    member = history.structure.members[event.member]
    return {"member": member.name, "end": history.event_place(event), "event": str(event.name)}


def _storey(number: int, name: str, storey: StoreyVerdict, weight: float) -> Json:
    capacity, requirement = storey.capacity, storey.requirement
    ductility = requirement and requirement.ductility
    worst = ductility.worst if ductility and ductility.worst and ductility.worst.own.reason else None
    return {
        "storey": number,
        "Ai": storey.Ai,
        "Qud_kN": storey.Qud and storey.Qud / 1e3,
        "Rs": storey.Rs,
        "Fs": storey.Fs,
        "Re": storey.Re if storey.Re is not None and math.isfinite(storey.Re) else None,
        "Fe": storey.Fe,
        "Fes": storey.Fes,
        "group_rank": ductility and ductility.group,
        "Ds": requirement and requirement.Ds,
        "Qun_kN": requirement and requirement.Qun / 1e3,
        "Qu_kN": capacity and capacity.Qu / 1e3,
        "Qu_over_Qun": storey.reserve,
        "ok": storey.ok,
        "drift_at_qu": capacity and capacity.drift,
        "first_stage_drift": storey.first_stage_drift,
        "drift_ok": storey.drift_ok,
        "worst_member": worst and worst.member.name,
        "worst_rank": worst and worst.own.name,
        "worst_reason": worst and str(worst.own.reason),
        "collapsed": ductility and ductility.collapsed,
        "wall_rank": ductility and ductility.wall_group,
        "worst_wall": ductility and ductility.worst_wall and ductility.worst_wall.member.name,
        "beta_u": ductility and ductility.beta_u,
        "storey_name": name,
        "storey_kind": str(storey.kind),
        "k": storey.k,
        "first_stage_shear_kN": storey.first_stage_shear / 1e3,
        "weight_kN": weight / 1e3,
    }
