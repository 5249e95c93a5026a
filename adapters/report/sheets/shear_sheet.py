"""The calculation sheet of the shear strength at one axial force. Every result is the solver's own."""

import math

import numpy as np

from pushover_mn.sections import Section
from pushover_mn.strength.column import Strength
from pushover_mn.strength.shear import caps as shear
from pushover_mn.strength.shear import composite
from pushover_mn.strength.shear.code_formulas import ARAKAWA_K, ARAKAWA_SIGMA0_LIMIT, PW_LIMIT, aij_pc_terms
from pushover_mn.strength.shear.methods import AIJ_PC, LOWER
from pushover_mn.strength.shear.wakabayashi_minami import NQ

from .sheet import Sheet, figure


def shear_sheets(strength: Strength, N: float, M_Q: float | None = None) -> list[Sheet]:
    """The cap, and the code formula that the shear margins also apply, at their M/Q."""
    section, cap, sheets = strength.section, strength.cap, cap_sheets(strength, N)
    if section.h0 is None or cap is None or section.shape or (strength.shear == LOWER and cap.terms is None):
        return sheets
    code, margin_span = shear.code_method(section), M_Q or section.h0 / 2
    if cap.terms is None or cap.terms.method != code or margin_span != section.h0 / 2:
        sheets.append(code_sheet(section, shear.code_terms(section, section.h0, code), N, margin_span))
    return sheets


def cap_sheets(strength: Strength, N: float) -> list[Sheet]:
    """The sheets of each formula of the cap, and of which of them governs."""
    section, h0, cap = strength.section, strength.section.h0, strength.cap
    if h0 is None or cap is None:
        return []
    if section.shape:
        return [_added(strength, h0, N)]
    if cap.terms is None:
        return [_plastic(strength, h0, N)]
    code = code_sheet(section, cap.terms, N, h0 / 2)
    if strength.shear != LOWER or shear.nq_is_bending(section, h0):
        return [code]
    return [_plastic(strength, h0, N), code, _lower(strength, cap.terms, N)]


def _lower(strength: Strength, terms: shear.CodeTerms, N: float) -> Sheet:
    sheet = Sheet("sheet_lower", (N / 1e3, str(strength.at(N).Qsu_by)))
    plastic, code = _plastic_strength(strength.section, terms.h0, N), float(terms.strength(np.array(N)))
    sheet.add("Qsu", "min({Q1}, max({Q2}, 0))", float(strength.Qsu(N)), "kN", Q1=plastic, Q2=code)
    return sheet


def _plastic_strength(section: Section, h0: float, N: float) -> float:
    return float(shear.plastic_curve(section, h0).at(N))


def _plastic(strength: Strength, h0: float, N: float) -> Sheet:
    sheet, section = Sheet("sheet_cap", (N / 1e3,)), strength.section
    _truss_and_arch(sheet, section, shear.cap_parameters(section, h0), N, _plastic_strength(section, h0, N), "Qsu")
    _bending_shear(sheet, strength, h0, N)
    return sheet


def _truss_and_arch(sheet: Sheet, section: Section, nq: NQ, N: float, Q: float, symbol: str) -> None:
    square, eta, D1 = section.squared(), nq.eta, nq.D1 or 1
    unit = section.outline.area * section.Fc
    sheet.terms |= {"b": square.b, "D": square.D, "Fc": section.Fc, "mu_w": nq.mu_w, "b1": nq.b1}
    sheet.define("eta", "{h0} / {D}", eta, h0=eta * square.D)
    sheet.add("D1", "{jt} / {D}", nq.D1, jt=nq.D1 * square.D)
    if hoops := section.hoops:
        sheet.add("μw", "{aw}·{sigma_wy} / ({b}·{s}·{Fc})", nq.mu_w, aw=hoops.area, sigma_wy=hoops.fy, s=hoops.pitch)
    Tc = shear.cap_parameters(section, eta * square.D, shear_only=False).mu_t * unit
    template = "{Tc} / ({b}·{D}·{Fc})" if section.shape else "max({Tc} / ({b}·{D}·{Fc}), min({mu_w}, 0.5)·{eta} / 2)"
    sheet.define("mu_t", template, nq.mu_t, Tc=Tc)
    sheet.add("ω", "min({mu_w}, 2·{mu_t} / {eta}, {b1} / 2)", nq.omega)
    sheet.define("n", "({N} + {P0}) / ({b}·{D}·{Fc})", N / unit + nq.shift, N=N, P0=nq.shift * unit)
    rn, rq = nq.beam_mechanism(N / unit)
    low, high = (sign * (2 * nq.mu_t + nq.spare) - (sign * eta / D1 - 1) * rq for sign in (-1, 1))
    sheet.define("rq", f"0 ≤ rq ≤ ω·D1 = {figure(nq.omega * nq.D1, 5)}", rq)
    sheet.define("rn", f"{figure(low, 5)} ≤ rn ≤ {figure(high, 5)}", rn + nq.shift)
    sheet.define("w", "{b1} − 2·{rq} / {D1}", nq.b1 - 2 * rq / D1, D1=D1)
    sheet.define("q", "{rq} + √(({n} − {rn})·({w} − {n} + {rn}) + ({w}·{eta} / 2)²) − {w}·{eta} / 2", Q / unit)
    sheet.add(symbol, "{q}·{b}·{D}·{Fc}", Q, "kN")


def _bending_shear(sheet: Sheet, strength: Strength, h0: float, N: float) -> None:
    at = strength.at(N)
    sheet.add("Qmu", "({M1} − {M2}) / {h0}", float(at.Qmu), "kN", M1=float(at.Mu_pos), M2=float(at.Mu_neg), h0=h0)


def _added(strength: Strength, h0: float, N: float) -> Sheet:
    section, sheet = strength.section, Sheet("sheet_added", (N / 1e3,))
    shape, parts = section.shape, shear.composite_parts(section, h0)
    assert shape is not None
    sheet.table = [["", "N_min (kN)", "N_max (kN)", "Q_max (kN)", "N (kN)", "Q (kN)"]]
    shares = {}
    for part, share in zip(parts, composite.shares(parts, N)):
        shares[f"Q{part.name}"] = Q = float(part.curve.at(share))
        values = (*part.curve.N[[0, -1]], part.curve.value.max(), share, Q)
        sheet.table.append([part.name, *(figure(value / 1e3, 5) for value in values)])
        if part.name == "steel":
            _steel(sheet, composite.steel_terms(shape), h0, abs(share), Q)
        elif part.name == "core":
            (cA, cd), Fc = composite.core(shape), section.Fc
            template = "√({N}·({cA}·{Fc} − {N}) + ({cA}·{Fc}·{h0} / {cd} / 2)²) − {cA}·{Fc}·{h0} / {cd} / 2"
            sheet.add("Qcore", template, Q, "kN", N=share, cA=cA, Fc=Fc, h0=h0, cd=cd)
        elif part.nq:
            _truss_and_arch(sheet, section, part.nq, share, Q, "Qrc")
    sheet.add("Qsu", " + ".join(f"{{{name}}}" for name in shares), float(strength.Qsu(N)), "kN", **shares)
    _bending_shear(sheet, strength, h0, N)
    return sheet


def _steel(sheet: Sheet, t: composite.SteelTerms, h0: float, N: float, Q: float) -> None:
    """The steel's lines. Q is the root of M(N, r) = Q·h0/2, so they put it back into the formula."""
    sheet.add("Qy", "{Ny} / √(3)", t.Qy, "kN", Ny=t.Qy * math.sqrt(3))
    if t.Qy * (1 - 1e-6) <= Q:
        sheet.add("Qsteel", "{Qy}", Q, "kN", Qy=t.Qy)
        return
    r = math.sqrt(1 - (Q / t.Qy) ** 2)
    sheet.add("r", "√(1 − ({Qsteel} / {Qy})²)", r, Qsteel=Q, Qy=t.Qy)
    moment = {
        "pipe": "{r}·{wM}·cos(π·{N} / (2·{r}·{wN}))",
        "weak": "{r}·{fM}·(1 − (max({N} − {wN}, 0) / ({r}·{fN}))²)",
        "strong": "({fM} + {r}·{wM}·(1 − ({N} / ({r}·{wN}))²))"
        if r * t.wN >= N
        else "{fM}·(1 − ({N} − {r}·{wN}) / {fN})",
    }[t.form]
    sheet.add("Qsteel", "2 / {h0}·" + moment, Q, "kN", h0=h0, r=r, N=N, wN=t.wN, wM=t.wM, fN=t.fN, fM=t.fM)


def code_sheet(section: Section, t: shear.CodeTerms, N: float, M_Q: float) -> Sheet:
    sheet, Qsu = Sheet("sheet_code", (t.method, N / 1e3, M_Q)), float(t.strength(np.array(N), M_Q))
    sheet.terms = {"b": t.b, "D": t.D, "d": t.d, "Fc": t.Fc, "pw": 0.0, "sigma_wy": t.fwy, "N": N, "a": M_Q}
    if hoops := section.hoops:
        template = f"min({{aw}} / ({{b}}·{{s}}), {PW_LIMIT})"
        sheet.define("pw", template, min(t.pw, PW_LIMIT), aw=hoops.area, s=hoops.pitch)
    if t.method == AIJ_PC:
        alpha, fs = aij_pc_terms(t.Fc, M_Q / t.d)
        sheet.define("alpha", "min(max(4 / ({a} / {d} + 1), 1), 2)", float(alpha))
        sheet.define("fs", "min(0.74 + 0.015·{Fc}, 1.62)", fs, "N/mm²")
        sheet.define("sigma_g", "({N} + {Pe}) / ({b}·{D})", (N + t.Pe) / (t.b * t.D), "N/mm²", Pe=t.Pe)
        sheet.add("Qsu", "({alpha}·({fs} + 0.1·{sigma_g}) + 0.5·{sigma_wy}·({pw} − 0.002))·{b}·7 / 8·{d}", Qsu, "kN")
        return sheet
    ratio, sigma0 = min(max(M_Q / t.d, 1), 3), min(N / (t.b * t.D), ARAKAWA_SIGMA0_LIMIT * t.Fc)
    sheet.define("pt", "100·{at} / ({b}·{d})", t.pt, "%", at=t.at)
    sheet.add("λ = M/Qd", "min(max({a} / {d}, 1), 3)", ratio)
    sheet.define("sigma0", "min({N} / ({b}·{D}), 0.4·{Fc})", sigma0, "N/mm²")
    template = "({k}·{pt}^0.23·({Fc} + 18) / ({λ} + 0.12) + 0.85·√({pw}·{sigma_wy}) + 0.1·{sigma0})·{b}·7 / 8·{d}"
    sheet.add("Qsu", template, Qsu, "kN", k=ARAKAWA_K[t.method], λ=ratio)
    return sheet
