"""Allowable stresses of shear walls. N and mm."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np

from ....model.definition.check_settings import CheckSettings
from ....model.structure.structure import (
    SIDES,
    START,
    Basic,
    Member,
    MultiBayWall,
    Structure,
    X,
)
from ....strength.allowable.members import Term, concrete_shear, shear_terms
from ....strength.allowable.walls import allowable_wall_moments, concrete_share, web_ratio
from ..findings import RuleResults, Unit
from ..forces.member_forces import COLUMN_PLACES, CaseForces, nominal
from ..interaction import strength_against
from .factored import axial_trials

_COLUMN_ALPHA = 1.5  # α of a boundary column's share of Q2 [one source]

_moments = lru_cache(maxsize=256)(allowable_wall_moments)


def wall_trials(
    structure: Structure, term: Term, stack: CaseForces, shear_stack: CaseForces, settings: CheckSettings
) -> Iterator[RuleResults]:
    for run in structure.wall_runs:
        yield from _bending(structure, run, term, stack, settings)
        panels = [structure.members[k].panel for k in run.panels]
        bays_at = Counter(column for panel in panels if panel for column in panel.columns)
        for k in run.panels.tolist():
            yield _shear(structure, k, bays_at, term, shear_stack, settings)


def _bending(
    structure: Structure, run: MultiBayWall, term: Term, stack: CaseForces, settings: CheckSettings
) -> Iterator[RuleResults]:
    """N and M within the allowable curve. Each bay takes the finding of the whole wall."""
    overstrength = structure.analysis.overstrength
    curve = _moments(run.section, term, overstrength, settings.modular_ratio, settings.long_term_bars)
    N = run.N(stack.basic)[:, None, None]
    M = np.stack([run.M(stack.basic, side) for side in SIDES], axis=-1)[:, None, :]
    MA = strength_against(curve, N, M)
    demand = np.where(curve.positive.covers(N), np.abs(M), 0.0)
    yield axial_trials(f"{term}_axial", stack, run.panels, N, curve)
    yield RuleResults(f"{term}_wall", Unit.MOMENT, run.panels, stack.names, COLUMN_PLACES, demand, MA, {"N": N})


def _shear(
    structure: Structure, k: int, bays_at: Counter[int | None], term: Term, stack: CaseForces, settings: CheckSettings
) -> RuleResults:
    """Q1 = r2·t·l·fs; short-term, Q2 = r2·(ps·t·l′·ft + ΣQc) if that is more [one source]."""
    member = structure.members[k]
    assert member.panel is not None
    wall, basic = member.panel.section, stack.basic[:, [k], :, None]
    Q = np.abs(basic[:, :, Basic.MX_START] - basic[:, :, Basic.MX_END]) / member.planes[X].length
    terms = {"r2": wall.r2, "t": wall.t, "l": wall.length, "fs": concrete_shear(wall.Fc, term)}
    QA = terms["Q1"] = concrete_share(wall, term)
    if term is Term.SHORT:
        columns = [column for column in member.panel.columns if column is not None]
        sumQc = sum(_column_share(structure, structure.members[c], member, settings) / bays_at[c] for c in columns)
        ps, wft = web_ratio(wall), min(wall.fyh, settings.short_term_hoops)
        Q2 = wall.r2 * (ps * wall.t * wall.clear_length * wft + sumQc)
        terms |= {"ps": ps, "lw": wall.clear_length, "wft": wft, "sumQc": sumQc, "Q2": Q2}
        QA = max(QA, Q2)
    return RuleResults(f"{term}_wall_shear", Unit.FORCE, np.array([k]), stack.names, [""], Q, QA, terms)


def _column_share(structure: Structure, column: Member, wall: Member, settings: CheckSettings) -> float:
    """Qc = b·j·{1.5·fs + 0.5·wft·(pw − 0.002)}, in the column's plane that lies nearer the wall's."""
    turn = wall.heading - column.heading
    plane = int(abs(np.sin(turn)) > abs(np.cos(turn)))
    section = nominal(column.planes[plane].ends[START].section, structure)
    formula = shear_terms(section, Term.SHORT, settings.short_term_hoops, beam=False)
    return float(replace(formula, greatest_alpha=_COLUMN_ALPHA).QA(0.0))
