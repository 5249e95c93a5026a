"""The calculation sheets of ``skeleton``: My, Mc, αy and Qsu of each member, sign and axial force."""

import math
from dataclasses import dataclass

from pushover_mn.model.members.skeleton import Skeleton
from pushover_mn.model.structure import stiffness
from pushover_mn.notes import Note
from pushover_mn.sections import Section
from pushover_mn.strength.column import Strength
from pushover_mn.strength.shear.code_formulas import rc_beam_moment

from ..rendering import rendered
from .flexure_sheet import moment_sheet
from .shear_sheet import cap_sheets, code_sheet
from .sheet import Sheet


@dataclass(frozen=True)
class SkeletonRow:
    """In kN and kN·m."""

    sign: str
    N: float
    Mc: float
    My: float
    alpha_y: float
    Qsu: float


@dataclass(frozen=True)
class SkeletonPage:
    section: Section
    axis: str
    is_beam: bool
    rows: list[SkeletonRow]
    sheets: list[Sheet]


def skeleton_report(found: list[tuple[str, Skeleton]], notes: list[Note], shear: str, lang: str) -> str:
    pages = [
        SkeletonPage(member.section, axis, member.beam is not None, _rows(member), skeleton_sheets(member, shear))
        for axis, member in found
    ]
    return rendered("skeleton.html", lang, notes, pages=pages)


def _signs(member: Skeleton) -> dict[int, str]:
    return {1: "±"} if member.section.symmetric and member.beam is None else {1: "+", -1: "−"}


def _rows(member: Skeleton) -> list[SkeletonRow]:
    rows = []
    for sign, symbol in _signs(member).items():
        branch = member.branches[sign]
        for N, Mc, My, alpha_y, Qsu in zip(member.N, branch.Mc, branch.My, branch.alpha_y, member.Qsu):
            rows.append(
                SkeletonRow(symbol, N=N / 1e3, Mc=sign * Mc / 1e6, My=sign * My / 1e6, alpha_y=alpha_y, Qsu=Qsu / 1e3)
            )
    return rows


def skeleton_sheets(member: Skeleton, shear: str) -> list[Sheet]:
    sheets = []
    for k, N in enumerate(member.N.tolist()):
        signs = {sign: symbol for sign, symbol in _signs(member).items() if not math.isnan(member.branches[sign].My[k])}
        for sign, symbol in signs.items():
            terms, My = member.branches[sign].terms, float(member.branches[sign].My[k])
            sheets += _yield_sheets(member, sign, symbol, N, My)
            if member.section.kind != "CFT":
                sheet = Sheet("sheet_skeleton", (symbol, N / 1e3))
                _cracking_moment(sheet, terms, N, My)
                _yield_stiffness(sheet, terms, N, My, member.K0)
                sheets.append(sheet)
        if signs and member.beam is None:
            sheets += cap_sheets(Strength(member.section, shear=shear), N)
    if member.beam and member.cap and member.cap.terms:
        sheets.append(code_sheet(member.section, member.cap.terms, 0.0, member.cap.terms.h0 / 2))
    return sheets


def _yield_sheets(member: Skeleton, sign: int, symbol: str, N: float, My: float) -> list[Sheet]:
    """None for a stated strength."""
    side, beam = member.section.facing(sign), member.beam
    if beam and (beam.Mu_bottom if sign > 0 else beam.Mu_top):
        return []
    at, d = side.tension_bars(beam=True)
    if beam and at and math.isclose(My, rc_beam_moment(at, side.bars[0].fy, d)):
        sheet = Sheet("sheet_beam_moment", (symbol,))
        sheet.add("My", "0.9·{at}·{sigma_y}·{d}", My, "kN·m", at=at, sigma_y=side.bars[0].fy, d=d)
        return [sheet]
    return [moment_sheet(side, symbol, N, My)]


def _cracking_moment(sheet: Sheet, terms: stiffness.CrackTerms, N: float, My: float) -> None:
    section, Mc0 = terms.section, float(terms.unbounded_Mc(N))
    _, EI = stiffness.rigidities(section)
    bars = sum(bar.area * bar.x**2 for bar in section.bars)
    sheet.add("n", "{Es} / {Ec}", terms.n, Es=terms.n * section.Ec, Ec=section.Ec)
    inertias = {"I": EI / section.Ec, "Is": bars}
    sheet.add("Ze", "({I} + ({n} − 1)·{Is}) / ({D} / 2)", terms.Ze, "mm³", n=terms.n, D=section.D, **inertias)
    template = "0.56·√({Fc})·{Ze} + {N}·{Z} / {A}"
    values = {"Fc": section.Fc, "Ze": terms.Ze, "N": N, "Z": terms.Z, "A": section.outline.area}
    if section.tendons:
        template += " + {Pe}·({Z} / {A} + {e})"
        values |= {"Pe": section.Pe, "e": terms.e}
    sheet.add("Mc0", template, Mc0, "kN·m", **values)
    bounded = f"min(max({{Mc0}}, {stiffness.LEAST_MC}·{{My}}), {stiffness.MOST_MC}·{{My}})"
    sheet.add("Mc", bounded, float(terms.Mc(N, My)), "kN·m", Mc0=Mc0, My=My)


def _yield_stiffness(sheet: Sheet, terms: stiffness.CrackTerms, N: float, My: float, K0: float) -> None:
    section = terms.section
    if section.h0 is None:
        return
    A, D, at = section.outline.area, section.D, terms.at
    pt, eta0, alpha_y = float(terms.pt(My)), float(terms.eta0(N)), float(terms.alpha_y(N, My))
    if not at:
        at = My / (0.9 * stiffness.ASSUMED_FY * terms.d)
        sheet.add("at", "{My} / (0.9·{sigma_y}·{d})", at, "mm²", My=My, sigma_y=stiffness.ASSUMED_FY, d=terms.d)
    sheet.add("pt", f"min({{at}} / {{A}}, {stiffness.MOST_PT})", pt, at=at, A=A)
    template = f"min(max(({{N}} + {{Pe}}) / ({{A}}·{{Fc}}), 0), {stiffness.MOST_ETA0})"
    sheet.add("η0", template, eta0, N=N, Pe=section.Pe, A=A, Fc=section.Fc)
    a_D = min(max(section.h0 / (2 * D), 1), 5)
    sheet.add("λ = a/D", "min(max({h0} / (2·{D}), 1), 5)", a_D, h0=section.h0, D=D)
    values = {"λ": a_D, "eta0": eta0, "d": terms.d, "D": D}
    if a_D >= 2:
        template, values = "0.043 + 1.64·{n}·{pt} + 0.043·{λ} + 0.33·{eta0}", values | {"n": terms.n, "pt": pt}
    else:
        template = "−0.0836 + 0.159·{λ} + 0.169·{eta0}"
    sheet.add("αy", f"min(({template})·({{d}} / {{D}})², {stiffness.MOST_ALPHA})", alpha_y, **values)
    sheet.add("θy", "{My} / ({alpha_y}·{K0})", My / (alpha_y * K0), "rad", My=My, alpha_y=alpha_y, K0=K0)
