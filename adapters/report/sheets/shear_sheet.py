"""The calculation sheet of the shear strength at one axial force. Every result is the solver's own."""

import math

import numpy as np

from pushover_mn.sections import Section
from pushover_mn.strength.column import Strength
from pushover_mn.strength.shear import caps as shear
from pushover_mn.strength.shear import composite
from pushover_mn.strength.shear.code_formulas import ARAKAWA_K, PW_LIMIT, aij_pc_terms
from pushover_mn.strength.shear.methods import LOWER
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
    """Each formula of the cap, and which of them governs."""
    section, h0, cap = strength.section, strength.section.h0, strength.cap
    if h0 is None or cap is None:
        return []
    if section.shape:
        return [_added(strength, h0, N)]
    if cap.terms is None:
        return [_plastic(strength, h0, N)]
    code = code_sheet(section, cap.terms, N, h0 / 2)
    return [_plastic(strength, h0, N), code, _lower(strength, cap.terms, N)] if strength.shear == LOWER else [code]


def _lower(strength: Strength, terms: shear.CodeTerms, N: float) -> Sheet:
    sheet = Sheet("sheet_lower", (N / 1e3, str(strength.Qsu_by(N))))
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
    size, unit = {"b": square.b, "D": square.D, "Fc": section.Fc}, section.outline.area * section.Fc
    sheet.add("η", "{h0} / {D}", eta, h0=eta * square.D, D=square.D)
    sheet.add("D1", "{jt} / {D}", nq.D1, jt=nq.D1 * square.D, D=square.D)
    if hoops := section.hoops:
        values = {"aw": hoops.area, "sigma_wy": hoops.fy, "s": hoops.pitch}
        sheet.add("μw", "{aw}·{sigma_wy} / ({b}·{s}·{Fc})", nq.mu_w, **values, **size)
    Tc = shear.cap_parameters(section, eta * square.D, shear_only=False).mu_t * unit
    template = "{Tc} / ({b}·{D}·{Fc})" if section.shape else "max({Tc} / ({b}·{D}·{Fc}), min({mu_w}, 0.5)·{eta} / 2)"
    sheet.add("μt", template, nq.mu_t, Tc=Tc, mu_w=nq.mu_w, eta=eta, **size)
    sheet.add("ω", "min({mu_w}, 2·{mu_t} / {eta}, {b1} / 2)", nq.omega, mu_w=nq.mu_w, mu_t=nq.mu_t, eta=eta, b1=nq.b1)
    n = N / unit + nq.shift
    sheet.add("n", "({N} + {P0}) / ({b}·{D}·{Fc})", n, N=N, P0=nq.shift * unit, **size)
    rn, rq = nq.beam_mechanism(N / unit)
    rn, w = rn + nq.shift, nq.b1 - 2 * rq / D1
    low, high = (sign * (2 * nq.mu_t + nq.spare) - (sign * eta / D1 - 1) * rq for sign in (-1, 1))
    sheet.add("rq", f"0 ≤ rq ≤ ω·D1 = {figure(nq.omega * nq.D1, 5)}", rq)
    sheet.add("rn", f"{figure(low, 5)} ≤ rn ≤ {figure(high, 5)}", rn)
    sheet.add("w", "{b1} − 2·{rq} / {D1}", w, b1=nq.b1, rq=rq, D1=D1)
    template = "{rq} + √(({n} − {rn})·({w} − {n} + {rn}) + ({w}·{eta} / 2)²) − {w}·{eta} / 2"
    sheet.add("q", template, Q / unit, rq=rq, rn=rn, n=n, w=w, eta=eta)
    sheet.add(symbol, "{q}·{b}·{D}·{Fc}", Q, "kN", q=Q / unit, **size)


def _bending_shear(sheet: Sheet, strength: Strength, h0: float, N: float) -> None:
    high, low = float(strength.curve.positive(N)), -float(strength.curve.negative(N))
    sheet.add("Qmu", "({M1} − {M2}) / {h0}", float(strength.Qmu(N)), "kN", M1=high, M2=low, h0=h0)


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
    """Q is the root of M(N, r) = Q·h0/2, so the sheet puts it back into the formula."""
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
    method = t.method
    sheet = Sheet("sheet_code", (method, N / 1e3, M_Q))
    if hoops := section.hoops:
        sheet.add(
            "pw", f"min({{aw}} / ({{b}}·{{s}}), {PW_LIMIT})", min(t.pw, PW_LIMIT), aw=hoops.area, b=t.b, s=hoops.pitch
        )
    common = {"b": t.b, "d": t.d, "pw": min(t.pw, PW_LIMIT), "sigma_wy": t.fwy}
    Qsu = float(t.strength(np.array(N), M_Q))
    if method == "aij-pc":
        (alpha, fs), sigma_g = aij_pc_terms(t.Fc, M_Q / t.d), (N + t.Pe) / (t.b * t.D)
        sheet.add("α", "min(max(4 / ({a} / {d} + 1), 1), 2)", float(alpha), a=M_Q, d=t.d)
        sheet.add("fs", "min(0.74 + 0.015·{Fc}, 1.62)", fs, "N/mm²", Fc=t.Fc)
        sheet.add("σg", "({N} + {Pe}) / ({b}·{D})", sigma_g, "N/mm²", N=N, Pe=t.Pe, b=t.b, D=t.D)
        template = "({alpha}·({fs} + 0.1·{sigma_g}) + 0.5·{sigma_wy}·({pw} − 0.002))·{b}·7 / 8·{d}"
        sheet.add("Qsu", template, Qsu, "kN", alpha=float(alpha), fs=fs, sigma_g=sigma_g, **common)
        return sheet
    ratio, sigma0 = min(max(M_Q / t.d, 1), 3), min(N / (t.b * t.D), 0.4 * t.Fc)
    sheet.add("pt", "100·{at} / ({b}·{d})", t.pt, "%", at=t.at, b=t.b, d=t.d)
    sheet.add("λ = M/Qd", "min(max({a} / {d}, 1), 3)", ratio, a=M_Q, d=t.d)
    sheet.add("σ0", "min({N} / ({b}·{D}), 0.4·{Fc})", sigma0, "N/mm²", N=N, b=t.b, D=t.D, Fc=t.Fc)
    template = "({k}·{pt}^0.23·({Fc} + 18) / ({λ} + 0.12) + 0.85·√({pw}·{sigma_wy}) + 0.1·{sigma0})·{b}·7 / 8·{d}"
    sheet.add("Qsu", template, Qsu, "kN", k=ARAKAWA_K[method], pt=t.pt, Fc=t.Fc, λ=ratio, sigma0=sigma0, **common)
    return sheet
