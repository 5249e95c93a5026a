"""The columns of each result table, for one direction."""

from typing import Any

import numpy as np

from pushover_mn.model.seismic import carried
from pushover_mn.route3b.verdict import Verdict

_QUANTITIES = {
    "h0_D": "h0_over_D", "sigma0": "sigma0_over_Fc", "pt": "pt_pct", "tau": "tau_over_Fc", "N_N0": "N_over_N0",
    "steel_share": "sM0_over_M0", "q": "steel_index",
}  # fmt: skip


def curve(verdict: Verdict) -> dict[str, Any]:
    history = verdict.history
    step, storey = np.indices(history.drifts.shape)
    shears = np.outer(history.load, carried(history.structure.pattern))
    return {
        "step": step.ravel(),
        "storey": storey.ravel() + 1,
        "drift": history.drifts.ravel(),
        "shear_kN": shears.ravel() / 1e3,
        "displacement_mm": history.sway.ravel(),
    }


def forces(verdict: Verdict) -> dict[str, Any]:
    history = verdict.history
    ends = [
        (m.name, end.section.name, name) for m in history.structure.members for end, name in zip(m.ends, m.end_names)
    ]
    labels = np.tile(np.array(ends, dtype=object), (len(history.states), 1))
    values = history.forces.reshape(-1, 3) / [1e3, 1e6, 1e3]
    return {
        "step": np.repeat(np.arange(len(history.states)), len(ends)),
        **dict(zip(("member", "section", "end"), labels.T)),
        **dict(zip(("N_kN", "M_kNm", "Q_kN"), values.T)),
    }


def events(verdict: Verdict) -> dict[str, Any]:
    history = verdict.history
    events, members = history.events, history.structure.members
    positions = [event.position for event in events]
    return {
        "step": [event.step for event in events],
        "member": [members[event.member].name for event in events],
        "end": [members[event.member].end_names[event.end % 2] for event in events],
        "event": [event.name for event in events],
        "section": [members[event.member].ends[event.end % 2].section.name for event in events],
        "base_shear_kN": np.interp(positions, np.arange(len(history.load)), history.load) / 1e3 if events else [],
    }


def members(verdict: Verdict) -> dict[str, Any]:
    checks = verdict.members

    def each(name: str, scale: float = 1.0) -> list[float]:
        return [getattr(check, name) / scale for check in checks]

    return {
        "member": [check.member.name for check in checks],
        "section": [check.member.ends[0].section.name for check in checks],
        "storey": [check.member.storey + 1 for check in checks],
        "rank": [check.rank for check in checks],
        "own_rank": [check.own_rank for check in checks],
        "reason": [check.reason for check in checks],
        "N_kN": each("N", 1e3),
        "Q_kN": each("Q", 1e3),
        **{column: [check.quantities.get(key, np.nan) for check in checks] for key, column in _QUANTITIES.items()},
        "n": each("n"),
        "Q_design_kN": each("demand", 1e3),
        "Qsu_cap_kN": each("cap", 1e3),
        "Qsu_code_kN": each("code", 1e3),
        "shear_margin": each("margin"),
        "friction_ratio": each("friction"),
        "span_ratio": each("span"),
        "M_over_Q_mm": each("M_Q"),
    }
