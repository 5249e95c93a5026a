"""The calculation sheet of the named breakpoints. Every result is the solver's own."""

import math
from dataclasses import asdict

import numpy as np

from pushover_mn.numerics import Array
from pushover_mn.sections import Section, SteelShape
from pushover_mn.strength.curves.curve import Breakpoint
from pushover_mn.strength.flexure import approximate
from pushover_mn.strength.flexure import branch as flexure
from pushover_mn.strength.flexure.stress import EPS_CU, K1, K2, FullPlastic, StrainCompatibility, StressModel

from .sheet import Sheet, figure, signs_shown


def flexure_sheets(section: Section, method: str) -> list[Sheet]:
    sheets = []
    for sign, symbol in signs_shown(section.symmetric).items():
        sheet, side = Sheet("sheet_flexure", (symbol,)), section.facing(sign)
        points = {point.name: point for point in flexure.named_points(side, method)}
        if side.shape:
            sheet.title = "sheet_plastic"
            _plastic(sheet, side, side.shape, points)
        elif flexure.by_coefficients(side, method):
            sheet.title = "sheet_coefficients"
            _coefficients(sheet, side, points, method)
        else:
            _strains(sheet, side, points, method)
        sheets.append(sheet)
    return sheets


def _strains(sheet: Sheet, section: Section, points: dict[str, Breakpoint], method: str) -> None:
    model, depths = flexure.model_of(section, method), flexure.named_depths(section, method)
    assert isinstance(model, StrainCompatibility)
    D = section.D
    stresses = {name: model.steel_stress(1.0, 0.0, np.array(xn)) for name, xn in depths.items()}
    sheet.table = _layer_table(model, stresses | {"N_max": model.squash_stress()})
    if section.tendons:
        _prestress(sheet, section, method, depths["N_py"])
    else:
        sheet.add("xn (N_py)", "0.315·{D}", depths["N_py"], "mm", D=D)
    if section.continuous_bars:
        far = min(section.continuous_bars, key=lambda bar: bar.x)
        template = "{eps_cu}·{d} / ({sigma_y} / {Es} + {eps_cu})"
        sheet.add("xn (N_ty)", template, depths["N_ty"], "mm", eps_cu=EPS_CU, d=D / 2 - far.x, sigma_y=far.fy, Es=far.E)
    else:
        sheet.add("xn (N_ty)", "0.55·{D}", depths["N_ty"], "mm", D=D)
    for name, xn in depths.items():
        _at_depth(sheet, model, xn, points[name])
    _at_squash(sheet, model, points["N_max"])


def moment_sheet(section: Section, sign: str, N: float, Mu: float) -> Sheet:
    """The exact Mu at any N, of a section turned so that the moment is positive."""
    point = Breakpoint("NL", N, Mu)  # the long-term force
    if section.shape:
        sheet = Sheet("sheet_plastic_moment", (sign, N / 1e3))
        _plastic(sheet, section, section.shape, {point.name: point})
        return sheet
    sheet, model = Sheet("sheet_moment", (sign, N / 1e3)), StrainCompatibility(section)
    xn = model.neutral_axis(N)
    if not math.isnan(xn):  # else N lies beyond N_c
        sheet.table = _layer_table(model, {point.name: model.steel_stress(1.0, 0.0, np.array(xn))})
        sheet.add("xn", "C − ΣT = NL", xn, "mm")
        _at_depth(sheet, model, xn, point)
        return sheet
    points = {each.name: each for each in flexure.named_points(section)}
    low, high = points["N_c"], points["N_max"]
    stresses = {"N_c": model.steel_stress(1.0, 0.0, np.array(section.D)), "N_max": model.squash_stress()}
    sheet.table = _layer_table(model, stresses)
    _at_depth(sheet, model, section.D, low)
    _at_squash(sheet, model, high)
    line = {"N": N, "Nc": low.N, "Nmax": high.N, "M1": low.M, "M2": high.M}
    sheet.add("Mu (NL)", "{M1} + ({M2} − {M1})·({N} − {Nc}) / ({Nmax} − {Nc})", Mu, "kN·m", **line)
    return sheet


def _layer_table(model: StrainCompatibility, stresses: dict[str, Array]) -> list[list[str]]:
    """A row for each layer of like steel, with its stress in each named state."""
    layers: dict[tuple[float, ...], list[int]] = {}
    depths = np.round(model.section.D / 2 - model.x, 6)
    for k, key in enumerate(zip(depths, model.fy, model.E, np.round(model.prestrain, 12))):
        layers.setdefault(key, []).append(k)
    table = [["d (mm)", "a (mm²)", "σy", "E", "ε0", *(f"σ ({name})" for name in stresses)]]
    for (d, fy, E, eps0), bars in sorted(layers.items()):
        sigmas = (sigma[bars[0]] for sigma in stresses.values())
        table.append([figure(value, 5) for value in (d, model.area[bars].sum(), fy, E, eps0, *sigmas)])
    return table


def _at_squash(sheet: Sheet, model: StrainCompatibility, point: Breakpoint) -> None:
    T, Te = _steel_sums(model, model.squash_stress())
    sheet.add(point.name, "{A}·{Fc} − {sumT}", point.N, "kN", sumT=T, A=model.outline.area, Fc=model.section.Fc)
    sheet.add(f"Mu ({point.name})", "{sumTe}", point.M, "kN·m", sumTe=Te)


def _at_depth(sheet: Sheet, model: StrainCompatibility, xn: float, point: Breakpoint) -> None:
    section, name = model.section, point.name
    T, Te = _steel_sums(model, model.steel_stress(1.0, 0.0, np.array(xn)))
    C = float(model.body(1.0, 0.0, np.array(xn))[0])
    sheet.terms |= {"b": section.b, "D": section.D, "Fc": section.Fc, "k1": K1, "k2": K2, "xn": xn, "C": C}
    if xn == 0:
        sheet.add(name, "− {sumT}", point.N, "kN", sumT=T)
        sheet.add(f"Mu ({name})", "{sumTe}", point.M, "kN·m", sumTe=Te)
        return
    force, moment = "{k1}·{b}·{xn}·{Fc}", "{C}·({D} / 2 − {k2}·{xn})"
    if section.round:
        sheet.terms["theta"] = math.acos(1 - 4 * K2 * xn / section.D)
        sheet.add(f"θ ({name})", "acos(1 − 4·{k2}·{xn} / {D})", sheet.terms["theta"], "rad")
        force = "{k1} / (2·{k2})·{Fc}·{D}² / 4·({theta} − sin({theta})·cos({theta}))"
        moment = "{k1} / (2·{k2})·{Fc}·({D}·sin({theta}))³ / 12"
    sheet.add(f"C ({name})", force, C, "kN")
    sheet.add(name, "{C} − {sumT}", point.N, "kN", sumT=T)
    sheet.add(f"Mu ({name})", moment + " + {sumTe}", point.M, "kN·m", sumTe=Te)


def _steel_sums(model: StressModel, sigma: Array) -> tuple[float, float]:
    """ΣT and ΣTe, without the rounding noise of a symmetric section."""
    return round(float(sigma @ model.area), 2), round(float(sigma @ (model.area * -model.x)), 2)


def _prestress(sheet: Sheet, section: Section, method: str, xn: float) -> None:
    dp, eps_py, eps_sp, eps_sc = flexure.centroid_tendon(section, method)
    tendon, outline = section.tendons[0], section.outline
    sheet.terms |= {"sigma_pe": tendon.prestress, "eps_cu": EPS_CU, "eps_py": eps_py, "eps_sc": eps_sc, "dp": dp}
    sheet.define("Pe", "{ap}·{sigma_pe}", section.Pe, "kN", ap=section.Pe / (tendon.prestress or 1))
    sheet.define("eps_sp", "{sigma_pe} / {Ep}", eps_sp, Ep=tendon.E)
    if method == "multilayer":
        values = {"A": outline.area, "e": dp - section.D / 2, "I": outline.inertia[0], "Ec": section.Ec}
        sheet.add("εsc (dp)", "({Pe} / {A} + {Pe}·{e}² / {I}) / {Ec}", eps_sc, **values)
    template = "min({eps_cu}·{dp} / ({eps_py} − {eps_sp} − {eps_sc} + {eps_cu}), {D})"
    sheet.add("xn (N_py)", template, xn, "mm", D=section.D)


def _coefficients(sheet: Sheet, section: Section, points: dict[str, Breakpoint], method: str) -> None:
    sheet.terms = {"b": section.b, "D": section.D, "Fc": section.Fc, **asdict(approximate.terms(section))}
    sheet.table = [list(sheet.terms), [figure(value) for value in sheet.terms.values()]]
    Pt = {k: f"{{apEp}}·(670 + {k}·{{dp}} / {{D}}) / 10⁶" for k in (5445, 3000)} | {0: "{apEp}·670 / 10⁶"}
    e, e_ty = "({dp} − 0.5·{D})", "({dr} − 0.5·{D})" if method == "modified" else "({dp} − 0.5·{D})"
    formulas = {
        "N_min": ("−{Py} − 2·{Ty}", "{Py}·" + e),
        "N_py": (
            "0.53·{b}·{dp}·{Fc} − {Py}",
            "{Py}·" + e + " + 0.8·{Ty}·{D} + 0.53·{b}·{dp}·{Fc}·(0.5·{D} − 0.27·{dp})",
        ),
        "N_ty": ("0.46·{b}·{D}·{Fc} − " + Pt[5445], f"{Pt[5445]}·{e_ty}" + " + 0.8·{Ty}·{D} + 0.12·{b}·{D}²·{Fc}"),
        "N_c": (
            "0.83·{b}·{D}·{Fc} + 1.15·{Ty} − " + Pt[3000],
            f"{Pt[3000]}·{e}" + " + 0.35·{Ty}·{D} + 0.07·{b}·{D}²·{Fc}",
        ),
        "N_max": ("{b}·{D}·{Fc} + 2·{Ty} − " + Pt[0], f"{Pt[0]}·{e}"),
    }
    for name, (N, M) in formulas.items():
        sheet.add(name, N, points[name].N, "kN")
        sheet.add(f"Mu ({name})", M, points[name].M, "kN·m")


def _plastic(sheet: Sheet, section: Section, shape: SteelShape, points: dict[str, Breakpoint]) -> None:
    model = FullPlastic(section, shape)
    sheet.terms = {"Fc": section.Fc, "sigma_y": shape.fy, "As": shape.area}
    sheet.table = [["", "xn (mm)", "cA (mm²)", "cS (mm³)", "sA (mm²)", "sS (mm³)", "ΣT (N)", "ΣTe (N·mm)"]]
    for name, point in points.items():
        xn = np.array(flexure.neutral_axis(section, "multilayer", point.N))
        (cA, cS, _), (sA, sS, _) = model.compressed(1.0, 0.0, xn)
        T, Te = _steel_sums(model, model.steel_stress(1.0, 0.0, xn))
        cS, sS = round(cS, 3), round(sS, 3)
        sheet.table.append([name, *(figure(float(value)) for value in (xn, cA, cS, sA, sS, T, Te))])
        sheet.add(name, "{Fc}·{cA} + {sigma_y}·(2·{sA} − {As}) − {sumT}", point.N, "kN", cA=cA, sA=sA, sumT=T)
        sheet.add(f"Mu ({name})", "{Fc}·{cS} + 2·{sigma_y}·{sS} + {sumTe}", point.M, "kN·m", cS=cS, sS=sS, sumTe=Te)
