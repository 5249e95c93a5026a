"""One case of a study. It takes and gives plain values, so a worker needs none of the client's files."""

from collections.abc import Iterator
from typing import Any

from pushover_mn.errors import InputError
from pushover_mn.model.definition.building import Building

from ..opensees.isolation import ChildDied, Children, ChildTimedOut

Row = dict[str, Any]


def run_case(building: Building, timeout: float, children: Children | None = None) -> Row:
    """The whole case runs in a child process, so a crash or a hang costs that case alone."""
    try:
        with Children() as own:
            (row,) = (children or own).stream(_analysed, building, timeout=timeout)
        return row
    except InputError as error:
        return {"status": "invalid", "message": " ".join(error.problems)}
    except ChildDied as error:
        return {"status": "timeout" if isinstance(error, ChildTimedOut) else "crashed", "message": str(error)}


def _analysed(building: Building) -> Iterator[Row]:
    from ..results.analysis import analyse
    from ..results.summary import summary_of
    from ..results.wording import findings

    outcome = analyse(building, isolated=False)
    summary = summary_of(outcome)
    if not summary["complete"]:
        stopped = next(verdict for verdict in outcome.verdicts if not verdict.history.complete)
        yield {"status": "stopped", "direction": stopped.history.direction, "message": findings(stopped)[0]}
        return
    pairs = [(case, storey) for case in summary["cases"] for storey in case["storeys"] if storey["Qun_kN"]]
    case, storey = min(pairs, key=lambda pair: round(pair[1]["Qu_over_Qun"], 9))
    margins = [check.shear.ratio for verdict in outcome.verdicts for check in verdict.members if check.shear.ratio]
    first = case["first_failure"] or {}
    yield {
        "status": "done",
        "ok": summary["ok"],
        "verdict": summary["verdict"],
        **{name: storey[name] for name in ("Qu_over_Qun", "storey", "Qu_kN", "Qun_kN", "Ds")},
        **{
            name: case[name]
            for name in ("direction", "peak_base_shear_kN", "qu_reason", "mechanism", "mechanism_formed")
        },
        "first_failure": first.get("event"),
        "first_failure_member": first.get("member"),
        "shear_failures": len({name for each in summary["cases"] for name in each["shear_failures"]}),
        "least_shear_margin": min(margins, default=None),
        "message": ", ".join(_what_is_not_ok(summary)),
        "check_ratio": max((check["ratio"] or 0.0 for check in summary["checks"].values()), default=0.0) or None,
        "warnings": summary["warnings"],
        "notes": summary["notes"],
    }


def _what_is_not_ok(summary: dict[str, Any]) -> list[str]:
    """The names of the checks that are missed, even where that only raises Ds, and then of the open items."""
    unmet = [name for case in summary["cases"] for name in case["unmet"]]
    unmet += [name for name, check in summary["checks"].items() if check["status"] != "OK"]
    return list(dict.fromkeys([*unmet, *summary["missed_for_Ds"], *summary["open"]]))
