"""The calculation sheets of a wall. Every result is the solver's own."""

import math

from pushover_mn.model.definition.building import Analysis
from pushover_mn.route3b.ranking.walls import WallCheck
from pushover_mn.sections.wall import Opening
from pushover_mn.strength.walls.openings import merged, reductions
from pushover_mn.strength.walls.shear_wall import PWH_LIMIT, SIGMA0_LIMIT, WallSection

from .sheet import Sheet, figure


def opening_sheet(openings: tuple[Opening, ...], length: float, height: float) -> Sheet:
    """``length`` and ``height`` lie between the centre lines of the columns and of the beams."""
    sheet, found, holes = Sheet("sheet_openings"), reductions(openings, length, height), merged(openings)
    sheet.table = [["opening_width", "opening_height", "x (mm)", "z (mm)"]]
    sheet.table += [[figure(value) for value in (hole.width, hole.height, hole.x, hole.z)] for hole in holes]
    size = {"l": length, "h": height}
    sheet.add("r0", "√({A0} / ({h}·{l}))", found.r0, A0=sum(hole.width * hole.height for hole in holes), **size)
    sheet.add("r1", "max(1 − 1.25·{r0}, 0)", found.r1, r0=found.r0)
    shadows = {"l0": found.width_ratio * length, "h0": found.height_ratio * height}
    sheet.add("r2", "max(1 − max({r0}, {l0} / {l}, {h0} / {h}), 0)", found.r2, r0=found.r0, **shadows, **size)
    return sheet


def strength_sheet(wall: WallSection, N: float, M_Q: float, sign: int, analysis: Analysis) -> Sheet:
    """A positive moment compresses the wall's right end."""
    wall = wall if sign > 0 else wall.mirrored
    sheet = Sheet("sheet_wall", (N / 1e3, M_Q))
    given = {"D (mm)": wall.D, "l (mm)": wall.length, "t (mm)": wall.t, "A (mm²)": wall.A, "Fc": wall.Fc}
    given |= {"pv": wall.pv, "σwy": wall.fyv, "ph": wall.ph, "σwh": wall.fyh, "κ": wall.kappa}
    sheet.table = [list(given), [figure(value, 5) for value in given.values()]]
    _cracking(sheet, wall, N, analysis.wall_cracking)
    _flexure(sheet, wall, N)
    _shear(sheet, wall, N, M_Q, minimum=analysis.wall_formula == "min")
    return sheet


def rank_sheet(check: WallCheck, n: float) -> Sheet:
    """``n`` is the factor on the shear at the mechanism."""
    assert check.member.panel is not None
    sheet, bay = Sheet("sheet_wall_rank", (check.rank,)), check.member.panel.section
    share = float(check.run.shares[check.run.panels == check.index][0])
    if check.margin is not None:
        sheet.add("margin", "{k}·{Qsu} / ({n}·{Q})", check.margin, k=share, Qsu=check.Qsu, n=n, Q=check.Q)
    sheet.add("τu/Fc", "{Q} / ({t}·{l}·{Fc})", check.tau, Q=check.Q, t=bay.t, l=bay.length, Fc=bay.Fc)
    return sheet


def _cracking(sheet: Sheet, wall: WallSection, N: float, tensile: float) -> None:
    sigma0, sigma_T = float(wall.sigma0(N)), tensile * math.sqrt(wall.Fc)
    sheet.add("σ0", "{N} / {A}", sigma0, "N/mm²", N=N, A=wall.A)
    sheet.add("σT", f"{tensile:g}·√({{Fc}})", sigma_T, "N/mm²", Fc=wall.Fc)
    values = {"r2": wall.r2, "sigma_T": sigma_T, "sigma0": sigma0, "t": wall.t, "I": wall.I, "S": wall.S}
    template = "{r2}·√(max({sigma_T}² + {sigma_T}·{sigma0}, 0))·{t}·{I} / {S}"
    sheet.add("Qc", template, float(wall.Qc(N, tensile)), "kN", **values)
    sheet.add("βs", "0.46·{ph}·{sigma_wh} / {Fc} + 0.14", wall.beta_s, ph=wall.ph, sigma_wh=wall.fyh, Fc=wall.Fc)


def _flexure(sheet: Sheet, wall: WallSection, N: float) -> None:
    """The Commentary's formula is shown where it is what the solver used. Else it summed the section's strips."""
    Mu, end, D = float(wall.Mu(N)), wall.end_steel(1), wall.D
    aw = wall.pv * wall.t * (D - end.Dc - wall.end_steel(-1).Dc)
    values = {"at": end.at, "sigma_y": end.fy, "aw": aw, "sigma_wy": wall.fyv, "N": N}
    steel, web, share = end.at * end.fy, aw * wall.fyv, max(N, 0) / (wall.t * D * wall.Fc)
    if math.isclose(Mu, (steel + 0.5 * web + 0.5 * N) * wall.length):
        sheet.add("Mu", "({at}·{sigma_y} + 0.5·{aw}·{sigma_wy} + 0.5·{N})·{l}", Mu, "kN·m", l=wall.length, **values)
    elif math.isclose(Mu, (0.9 * steel + 0.4 * web + 0.5 * N * (1 - share)) * D):
        template = "(0.9·{at}·{sigma_y} + 0.4·{aw}·{sigma_wy} + 0.5·{N}·(1 − max({N}, 0) / ({t}·{D}·{Fc})))·{D}"
        sheet.add("Mu", template, Mu, "kN·m", t=wall.t, D=D, Fc=wall.Fc, **values)
    else:
        sheet.add("Mu", "wall_by_section", Mu, "kN·m")


def _shear(sheet: Sheet, wall: WallSection, N: float, M_Q: float, minimum: bool) -> None:
    te, d, ratio = wall.te, wall.d(), min(max(abs(M_Q) / wall.D, 1), 3)
    sheet.add("te", "min({A} / {D}, 1.5·{t})", te, "mm", A=wall.A, D=wall.D, t=wall.t)
    sheet.add("pte", "100·{at} / ({te}·{d})", wall.pte(), "%", at=wall.end_steel(1).at, te=te, d=d)
    bars = {"ph": wall.ph, "pv": wall.pv, "t": wall.t, "te": te}
    sheet.add("pwh", f"min(min({{ph}}, 2·{{pv}})·{{t}} / {{te}}, {PWH_LIMIT})", wall.pwh, **bars)
    sheet.add("λ = M/QD", "min(max({a} / {D}, 1), 3)", ratio, a=abs(M_Q), D=wall.D)
    concrete = "0.053·{pte}^0.23·({Fc} + 18) / " if minimum else "0.068·{pte}^0.23·({Fc} + 18) / √"
    axial = f"0.1·min({{sigma0}}, {SIGMA0_LIMIT}·{{Fc}})"
    template = "{r2}·max(" + concrete + "({λ} + 0.12) + 0.85·√({pwh}·{sigma_wh}) + " + axial + ", 0)·{te}·7 / 8·{d}"
    values = {"r2": wall.r2, "pte": wall.pte(), "Fc": wall.Fc, "λ": ratio, "pwh": wall.pwh, "sigma_wh": wall.fyh}
    Qsu = float(wall.Qsu(N, M_Q, minimum=minimum))
    sheet.add("Qsu", template, Qsu, "kN", sigma0=float(wall.sigma0(N)), te=te, d=d, **values)
