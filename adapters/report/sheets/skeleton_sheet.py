"""The calculation sheets of ``skeleton``: My, Mc, αy and Qsu of each member, sign and axial force."""

import math

from pushover_mn.model.members.skeleton import Skeleton
from pushover_mn.model.structure import stiffness
from pushover_mn.notes import Note
from pushover_mn.strength.beam import beam_moment_by
from pushover_mn.strength.column import Strength

from ..rendering import rendered
from .flexure_sheet import moment_sheet
from .shear_sheet import cap_sheets, code_sheet
from .sheet import Sheet, signs_shown


def skeleton_report(found: list[tuple[str, Skeleton]], notes: list[Note], shear: str, lang: str) -> str:
    pages = [(axis, member, _signs(member), skeleton_sheets(member, shear)) for axis, member in found]
    return rendered("skeleton.html", lang, notes, pages=pages)


def _signs(member: Skeleton) -> dict[int, str]:
    return signs_shown(member.section.symmetric and member.beam is None)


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
    """The sheet of My, or none for a stated strength."""
    side = member.section.facing(sign)
    formula = beam_moment_by(member.beam, member.section, sign) if member.beam else "section"
    if formula == "bars":
        sheet, (at, d) = Sheet("sheet_beam_moment", (symbol,)), side.tension_bars(beam=True)
        sheet.add("My", "0.9·{at}·{sigma_y}·{d}", My, "kN·m", at=at, sigma_y=side.bars[0].fy, d=d)
        return [sheet]
    return [] if formula == "stated" else [moment_sheet(side, symbol, N, My)]


def _cracking_moment(sheet: Sheet, terms: stiffness.CrackTerms, N: float, My: float) -> None:
    section = terms.section
    sheet.terms = {"N": N, "My": My, "D": section.D, "A": section.outline.area, "Fc": section.Fc, "Pe": section.Pe}
    _, EI = stiffness.rigidities(section)
    bars = sum(bar.area * bar.x**2 for bar in section.bars)
    sheet.define("n", "{Es} / {Ec}", terms.n, Es=terms.n * section.Ec, Ec=section.Ec)
    sheet.define("Ze", "({I} + ({n} − 1)·{Is}) / ({D} / 2)", terms.Ze, "mm³", I=EI / section.Ec, Is=bars)
    template = "0.56·√({Fc})·{Ze} + {N}·{Z} / {A}" + (" + {Pe}·({Z} / {A} + {e})" if section.tendons else "")
    sheet.define("Mc0", template, float(terms.unbounded_Mc(N)), "kN·m", Z=terms.Z, e=terms.e)
    bounded = f"min(max({{Mc0}}, {stiffness.LEAST_MC}·{{My}}), {stiffness.MOST_MC}·{{My}})"
    sheet.add("Mc", bounded, float(terms.Mc(N, My)), "kN·m")


def _yield_stiffness(sheet: Sheet, terms: stiffness.CrackTerms, N: float, My: float, K0: float) -> None:
    h0, alpha_y = terms.section.h0, float(terms.alpha_y(N, My))
    if h0 is None:
        return
    sheet.terms |= {"at": terms.at, "d": terms.d}
    if not terms.at:
        sheet.define("at", "{My} / (0.9·{sigma_y}·{d})", float(terms.steel(My)), "mm²", sigma_y=stiffness.ASSUMED_FY)
    sheet.define("pt", f"min({{at}} / {{A}}, {stiffness.MOST_PT})", float(terms.pt(My)))
    template = f"min(max(({{N}} + {{Pe}}) / ({{A}}·{{Fc}}), 0), {stiffness.MOST_ETA0})"
    sheet.define("eta0", template, float(terms.eta0(N)))
    a_D = min(max(h0 / (2 * terms.section.D), 1), 5)
    sheet.add("λ = a/D", "min(max({h0} / (2·{D}), 1), 5)", a_D, h0=h0)
    template = "0.043 + 1.64·{n}·{pt} + 0.043·{λ} + 0.33·{eta0}" if a_D >= 2 else "−0.0836 + 0.159·{λ} + 0.169·{eta0}"
    sheet.define("alpha_y", f"min(({template})·({{d}} / {{D}})², {stiffness.MOST_ALPHA})", alpha_y, λ=a_D)
    sheet.add("θy", "{My} / ({alpha_y}·{K0})", My / (alpha_y * K0), "rad", K0=K0)
