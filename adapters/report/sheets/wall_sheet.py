"""The calculation sheets of a wall. Every result is the solver's own."""

import math

from pushover_mn.model.definition.building import Analysis
from pushover_mn.route3b.ranking.walls import WallCheck
from pushover_mn.sections.wall import Opening
from pushover_mn.strength.walls.openings import merged, reductions
from pushover_mn.strength.walls.shear_wall import PWH_LIMIT, SIGMA0_LIMIT, WallSection

from .sheet import Sheet, figure

_MU_FORMULAS = {
    "columns": "({at}·{sigma_y} + 0.5·{aw}·{sigma_wy} + 0.5·{N})·{l}",
    "rectangle": "(0.9·{at}·{sigma_y} + 0.4·{aw}·{sigma_wy} + 0.5·{N}·(1 − max({N}, 0) / ({t}·{D}·{Fc})))·{D}",
    "section": "wall_by_section",
}


def opening_sheet(openings: tuple[Opening, ...], length: float, height: float) -> Sheet:
    """The sheet of r1 and r2. ``length`` and ``height`` lie between the centre lines of the columns and beams."""
    sheet, found, holes = Sheet("sheet_openings"), reductions(openings, length, height), merged(openings)
    sheet.table = [["opening_width", "opening_height", "x (mm)", "z (mm)"]]
    sheet.table += [[figure(value) for value in (hole.width, hole.height, hole.x, hole.z)] for hole in holes]
    sheet.terms = {"l": length, "h": height, "l0": found.width_ratio * length, "h0": found.height_ratio * height}
    sheet.define("r0", "√({A0} / ({h}·{l}))", found.r0, A0=sum(hole.width * hole.height for hole in holes))
    sheet.add("r1", "max(1 − 1.25·{r0}, 0)", found.r1)
    sheet.add("r2", "max(1 − max({r0}, {l0} / {l}, {h0} / {h}), 0)", found.r2)
    return sheet


def strength_sheet(wall: WallSection, N: float, M_Q: float, sign: int, analysis: Analysis) -> Sheet:
    """The sheet of Qc, Mu and Qsu. A positive moment compresses the wall's right end."""
    wall = wall if sign > 0 else wall.mirrored
    sheet = Sheet("sheet_wall", (N / 1e3, M_Q))
    given = {"D (mm)": wall.D, "l (mm)": wall.length, "t (mm)": wall.t, "A (mm²)": wall.A, "Fc": wall.Fc}
    given |= {"pv": wall.pv, "σwy": wall.fyv, "ph": wall.ph, "σwh": wall.fyh, "κ": wall.kappa}
    sheet.table = [list(given), [figure(value, 5) for value in given.values()]]
    sheet.terms = {"N": N, "D": wall.D, "l": wall.length, "t": wall.t, "A": wall.A, "Fc": wall.Fc, "r2": wall.r2}
    sheet.terms |= {"pv": wall.pv, "sigma_wy": wall.fyv, "ph": wall.ph, "sigma_wh": wall.fyh}
    _cracking(sheet, wall, N, analysis.wall_cracking)
    end = wall.end_steel(1)
    sheet.add("Mu", _MU_FORMULAS[wall.Mu_by(N)], float(wall.Mu(N)), "kN·m", at=end.at, sigma_y=end.fy, aw=wall.aw)
    _shear(sheet, wall, N, M_Q, minimum=analysis.wall_formula == "min")
    return sheet


def rank_sheet(check: WallCheck, n: float) -> Sheet:
    """The sheet of the margin and τu/Fc. ``n`` is the factor on the shear at the mechanism."""
    assert check.member.panel is not None
    sheet, bay = Sheet("sheet_wall_rank", (check.rank,)), check.member.panel.section
    share = float(check.run.shares[check.run.panels == check.index][0])
    if check.margin is not None:
        sheet.add("margin", "{k}·{Qsu} / ({n}·{Q})", check.margin, k=share, Qsu=check.Qsu, n=n, Q=check.Q)
    sheet.add("τu/Fc", "{Q} / ({t}·{l}·{Fc})", check.tau, Q=check.Q, t=bay.t, l=bay.length, Fc=bay.Fc)
    return sheet


def _cracking(sheet: Sheet, wall: WallSection, N: float, tensile: float) -> None:
    sheet.define("sigma0", "{N} / {A}", float(wall.sigma0(N)), "N/mm²")
    sheet.define("sigma_T", f"{tensile:g}·√({{Fc}})", tensile * math.sqrt(wall.Fc), "N/mm²")
    template = "{r2}·√(max({sigma_T}² + {sigma_T}·{sigma0}, 0))·{t}·{I} / {S}"
    sheet.add("Qc", template, float(wall.Qc(N, tensile)), "kN", I=wall.I, S=wall.S)
    sheet.add("βs", "0.46·{ph}·{sigma_wh} / {Fc} + 0.14", wall.beta_s)


def _shear(sheet: Sheet, wall: WallSection, N: float, M_Q: float, minimum: bool) -> None:
    d, ratio = wall.d(), min(max(abs(M_Q) / wall.D, 1), 3)
    sheet.define("te", "min({A} / {D}, 1.5·{t})", wall.te, "mm")
    sheet.define("pte", "100·{at} / ({te}·{d})", wall.pte(), "%", at=wall.end_steel(1).at, d=d)
    sheet.define("pwh", f"min(min({{ph}}, 2·{{pv}})·{{t}} / {{te}}, {PWH_LIMIT})", wall.pwh)
    sheet.add("λ = M/QD", "min(max({a} / {D}, 1), 3)", ratio, a=abs(M_Q))
    concrete = "0.053·{pte}^0.23·({Fc} + 18) / " if minimum else "0.068·{pte}^0.23·({Fc} + 18) / √"
    axial = f"0.1·min({{sigma0}}, {SIGMA0_LIMIT}·{{Fc}})"
    template = "{r2}·max(" + concrete + "({λ} + 0.12) + 0.85·√({pwh}·{sigma_wh}) + " + axial + ", 0)·{te}·7 / 8·{d}"
    sheet.add("Qsu", template, float(wall.Qsu(N, M_Q, minimum=minimum)), "kN", λ=ratio, d=d)
