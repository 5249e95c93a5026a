"""The calculation sheets of the points of an M-N curve. Every result is the solver's own."""

import math
from dataclasses import asdict
from itertools import pairwise

import numpy as np

from pushover_mn.numerics import Array
from pushover_mn.sections import Section, SteelShape
from pushover_mn.strength.curves.curve import Breakpoint
from pushover_mn.strength.flexure import approximate
from pushover_mn.strength.flexure import branch as flexure
from pushover_mn.strength.flexure.stress import EPS_CU, K1, K2, FullPlastic, StrainCompatibility, StressModel

from .sheet import Sheet, figure, signs_shown

POINTS_TO_A_SHEET = 12  # each takes a column of the layers' table
_SAME_MOMENT = 5e-4  # a share: a point this near the curve is shown as on it


def flexure_sheets(section: Section, method: str, sides: dict[int, list[Breakpoint]]) -> list[Sheet]:
    """The sheets that derive these points of each sign."""
    sheets = []
    for sign, symbol in signs_shown(section.symmetric).items():
        side = section.facing(sign)
        for points in _in_parts(sides[sign]):
            sheet = Sheet("sheet_flexure", (symbol,))
            if side.shape:
                sheet.title = "sheet_plastic"
                _plastic(sheet, side, side.shape, points)
            elif flexure.by_coefficients(side, method):
                sheet.title = "sheet_coefficients"
                _coefficients(sheet, side, points, method)
            else:
                if side.tendons:
                    _prestress(sheet, side, method)
                _strains(sheet, side, points, method)
            sheets.append(sheet)
    return sheets


def _in_parts(points: list[Breakpoint]) -> list[list[Breakpoint]]:
    """The points in even parts, each few enough for one sheet."""
    size = math.ceil(len(points) / math.ceil(len(points) / POINTS_TO_A_SHEET))
    return [points[start : start + size] for start in range(0, len(points), size)]


def moment_sheet(section: Section, sign: str, N: float, Mu: float) -> Sheet:
    """The exact Mu at any N, of a section turned so that the moment is positive."""
    sheet = Sheet("sheet_plastic_moment" if section.shape else "sheet_moment", (sign, N / 1e3))
    point = Breakpoint("NL", N, Mu)  # the long-term force
    if section.shape:
        _plastic(sheet, section, section.shape, [point])
    else:
        _strains(sheet, section, [point], "multilayer")
    return sheet


def web_lines(sheet: Sheet, section: Section, point: Breakpoint) -> None:
    """The lines of one point of a beam's own curve, from its prestress on."""
    if section.shape:
        _plastic(sheet, section, section.shape, [point])
        return
    if section.tendons:
        _prestress(sheet, section, "multilayer")
    _strains(sheet, section, [point], "multilayer")


def _strains(sheet: Sheet, section: Section, points: list[Breakpoint], method: str) -> None:
    """The lines of each point by strain compatibility. One beyond N_c lies on the line from there to N_max."""
    model, named = flexure.model_of(section, method), flexure.named_depths(section, method) | {"N_max": math.inf}
    assert isinstance(model, StrainCompatibility)
    depths = {point: named[point.name] if point.name in named else model.neutral_axis(point.N) for point in points}
    beyond = [point for point, xn in depths.items() if math.isnan(xn)]
    ends = [point for point in flexure.named_points(section, method) if point.name in ("N_c", "N_max")]
    if beyond:
        depths = {point: xn for point, xn in depths.items() if xn <= section.D and point.name != "N_c"}
        depths |= {point: named[point.name] for point in ends}
    stresses = {
        point.name: model.squash_stress() if math.isinf(xn) else model.steel_stress(1.0, 0.0, np.array(xn))
        for point, xn in depths.items()
    }
    sheet.table = _layer_table(model, stresses)
    sheet.terms |= {"b": section.b, "D": section.D, "Fc": section.Fc, "k1": K1, "k2": K2, "eps_cu": EPS_CU}
    for point, xn in depths.items():
        sheet.terms["sumT"], sheet.terms["sumTe"] = _steel_sums(model, stresses[point.name])
        if math.isinf(xn):
            sheet.add(point.name, "{A}·{Fc} − {sumT}", point.N, "kN", A=model.outline.area)
            sheet.add(f"Mu ({point.name})", "{sumTe}", point.M, "kN·m")
        elif xn == 0:
            sheet.add(point.name, "− {sumT}", point.N, "kN")
            sheet.add(f"Mu ({point.name})", "{sumTe}", point.M, "kN·m")
        else:
            _depth(sheet, section, point, xn)
            _at_depth(sheet, model, xn, point)
    for point in beyond:
        _between(sheet, ends, point)


def _depth(sheet: Sheet, section: Section, point: Breakpoint, xn: float) -> None:
    """The line of xn. A named point has its own rule, and any other takes the depth that balances its N."""
    template = f"C − ΣT = {figure(point.N / 1e3)} kN"
    if point.name == "N_c":
        template = "{D}"
    elif point.name == "N_py" and section.tendons:
        template = "min({eps_cu}·{dp} / ({eps_py} − {eps_sp} − {eps_sc} + {eps_cu}), {D})"
    elif point.name == "N_py":
        template = "0.315·{D}"
    elif point.name == "N_ty" and section.continuous_bars:
        far = min(section.continuous_bars, key=lambda bar: bar.x)
        sheet.terms |= {"d": section.D / 2 - far.x, "sigma_y": far.fy, "Es": far.E}
        template = "{eps_cu}·{d} / ({sigma_y} / {Es} + {eps_cu})"
    elif point.name == "N_ty":
        template = "0.55·{D}"
    sheet.add(f"xn ({point.name})", template, xn, "mm")


def _between(sheet: Sheet, corners: list[Breakpoint], point: Breakpoint) -> None:
    """The line of a point that lies on a straight line between two of the corners, which rise in N."""
    low, high = next((pair for pair in pairwise(corners) if pair[1].N >= point.N), corners[-2:])
    sheet.terms |= {"N": point.N, "N1": low.N, "N2": high.N, "M1": low.M, "M2": high.M}
    on_line = float(flexure.polyline(corners).at(point.N))
    _moment(sheet, point, "{M1} + ({M2} − {M1})·({N} − {N1}) / ({N2} − {N1})", on_line)


def _moment(sheet: Sheet, point: Breakpoint, template: str, on_curve: float) -> None:
    """The line of Mu. A fitted point can lie inside the curve, where that keeps the polygon convex."""
    if math.isclose(point.M, on_curve, rel_tol=_SAME_MOMENT, abs_tol=1e4):
        sheet.add(f"Mu ({point.name})", template, point.M, "kN·m")
    else:
        sheet.add(f"M0 ({point.name})", template, on_curve, "kN·m")
        sheet.add(f"Mu ({point.name})", "{M0} − {ΔM}", point.M, "kN·m", M0=on_curve, ΔM=on_curve - point.M)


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


def _at_depth(sheet: Sheet, model: StrainCompatibility, xn: float, point: Breakpoint) -> None:
    section, name = model.section, point.name
    C = float(model.body(1.0, 0.0, np.array(xn))[0])
    sheet.terms |= {"xn": xn, "C": C}
    force, moment = "{k1}·{b}·{xn}·{Fc}", "{C}·({D} / 2 − {k2}·{xn})"
    if section.round:
        sheet.terms["theta"] = math.acos(1 - 4 * K2 * xn / section.D)
        sheet.add(f"θ ({name})", "acos(1 − 4·{k2}·{xn} / {D})", sheet.terms["theta"], "rad")
        force = "{k1} / (2·{k2})·{Fc}·{D}² / 4·({theta} − sin({theta})·cos({theta}))"
        moment = "{k1} / (2·{k2})·{Fc}·({D}·sin({theta}))³ / 12"
    sheet.add(f"C ({name})", force, C, "kN")
    sheet.add(name, "{C} − {sumT}", point.N, "kN")
    _moment(sheet, point, moment + " + {sumTe}", float(model.resultant(1.0, 0.0, np.array(xn))[1]))


def _steel_sums(model: StressModel, sigma: Array) -> tuple[float, float]:
    """ΣT and ΣTe, without the rounding noise of a symmetric section."""
    return round(float(sigma @ model.area), 2), round(float(sigma @ (model.area * -model.x)), 2)


def _prestress(sheet: Sheet, section: Section, method: str) -> None:
    dp, eps_py, eps_sp, eps_sc = flexure.centroid_tendon(section, method)
    tendon, outline = section.tendons[0], section.outline
    sheet.terms |= {"sigma_pe": tendon.prestress, "eps_py": eps_py, "eps_sc": eps_sc, "dp": dp}
    ap = sum(each.area for each in section.tendons)
    sheet.define("Pe", "{ap}·{sigma_pe}", section.Pe, "kN", ap=ap, sigma_pe=section.Pe / ap)
    sheet.define("eps_sp", "{sigma_pe} / {Ep}", eps_sp, Ep=tendon.E)
    if method == "multilayer":
        values = {"A": outline.area, "e": dp - section.D / 2, "I": outline.inertia[0], "Ec": section.Ec}
        sheet.add("εsc (dp)", "({Pe} / {A} + {Pe}·{e}² / {I}) / {Ec}", eps_sc, **values)


def _coefficients(sheet: Sheet, section: Section, points: list[Breakpoint], method: str) -> None:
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
    corners = flexure.named_points(section, method)
    for corner in corners:
        N, M = formulas[corner.name]
        sheet.add(corner.name, N, corner.N, "kN")
        sheet.add(f"Mu ({corner.name})", M, corner.M, "kN·m")
    for point in points:
        if point.name not in formulas:
            _between(sheet, corners, point)


def _plastic(sheet: Sheet, section: Section, shape: SteelShape, points: list[Breakpoint]) -> None:
    model = FullPlastic(section, shape)
    sheet.terms = {"Fc": section.Fc, "sigma_y": shape.fy, "As": shape.area}
    sheet.table = [["", "xn (mm)", "cA (mm²)", "cS (mm³)", "sA (mm²)", "sS (mm³)", "ΣT (N)", "ΣTe (N·mm)"]]
    for point in points:
        name, xn = point.name, np.array(flexure.neutral_axis(section, "multilayer", point.N))
        (cA, cS, _), (sA, sS, _) = model.compressed(1.0, 0.0, xn)
        T, Te = _steel_sums(model, model.steel_stress(1.0, 0.0, xn))
        cS, sS = round(cS, 3), round(sS, 3)
        sheet.table.append([name, *(figure(float(value)) for value in (xn, cA, cS, sA, sS, T, Te))])
        sheet.add(name, "{Fc}·{cA} + {sigma_y}·(2·{sA} − {As}) − {sumT}", point.N, "kN", cA=cA, sA=sA, sumT=T)
        sheet.add(f"Mu ({name})", "{Fc}·{cS} + 2·{sigma_y}·{sS} + {sumTe}", point.M, "kN·m", cS=cS, sS=sS, sumTe=Te)
