"""The calculation sheet of one finding of the checks beyond Qu ≥ Qun."""

import itertools
import math
from collections.abc import Callable

from pushover_mn.route3b.checks.findings import Finding

from .sheet import Sheet, figure

STRESS, FORCE, MOMENT = "N/mm²", "kN", "kN·m"
_SAME_MOMENT = 5e-4  # a share: an MA this near its formula is shown as from it


class _Writer(Sheet):
    """The sheet of a finding. Each template takes its values from the finding's terms."""

    def __init__(self, finding: Finding, demand: float, strength: float) -> None:
        super().__init__(f"rule_{finding.rule}", (finding.member, finding.mark, finding.case), terms={**finding.terms})
        self.demand, self.strength, self.unit = demand, strength, str(finding.unit)

    def given(self, unit: str, *names: str) -> None:
        for name in names:
            if name in self.terms:
                self.add(name.replace("_", "/"), "", self.terms[name], unit)

    def compare(self, demand: str, strength: str, demand_is: str = "", strength_is: str = "") -> None:
        """The two sides by their symbols and formulas, and their ratio."""
        self.add(demand, demand_is, self.demand, self.unit)
        self.add(strength, strength_is, self.strength, self.unit)
        if self.strength > 0:
            values = {demand: self.demand, strength: self.strength}
            self.add("r", f"{{{demand}}} / {{{strength}}}", self.demand / self.strength, **values)


def _pull(to: _Writer, k: int) -> None:
    """The yield force of the k-th beam at a joint, and the part of it that its moment brings."""
    parts = (("at", "{at#}·{sigma_y#}"), ("ap", "{ap#}·{sigma_p#}"), ("Ts", "{Ts#}"))
    Ty = " + ".join(formula for name, formula in parts if to.terms[f"{name}{k}"])
    if to.terms[f"Mu_stated{k}"]:
        Ty = f"max({Ty}, {{Mu_stated#}} / {{j#}})" if Ty else "{Mu_stated#} / {j#}"
    T = "min(max({M#} / {j#}, {Ty#}·{M#} / {Mu#}), {Ty#})" if Ty else "{M#} / {j#}"
    for name, formula in (("Ty", Ty), ("T", T)):
        if formula:
            to.add(f"{name}{k}", formula.replace("#", str(k)), to.terms[f"{name}{k}"], FORCE)


def _joint(to: _Writer) -> None:
    beams = list(itertools.takewhile(lambda k: to.terms.get(f"j{k}"), itertools.count(1)))
    for k in beams:
        _pull(to, k)
    pulls = (f"{{T{k}}}" if to.terms[f"c{k}"] == 1 else f"{{c{k}}}·{{T{k}}}" for k in beams)
    to.add("T", " + ".join(pulls), to.terms["T"], FORCE)
    to.given(FORCE, "Qcol")
    steel = " + {sV}" if to.terms["sV"] else ""
    to.define("Vj", "{T} − {Qcol}", to.terms["T"] - to.terms["Qcol"], FORCE)
    to.terms |= {"Vj": abs(to.terms["Vj"]), "κ": to.terms["kappa"], "φ": to.terms["phi"], "Vju": to.strength}
    demand = "{n}·{Vj}"
    if to.terms["V2"]:
        to.given(FORCE, "V2", "Vju2")
        demand = "√(({n}·{Vj})² + ({V2}·{Vju} / {Vju2})²)"
    to.compare("Vd", "Vju", demand, "{κ}·{φ}·0.8·{Fc}^0.7·{bj}·{Dj}" + steel)


def _bond(to: _Writer) -> None:
    terms = to.terms
    to.add("C", "min({c1}, 3·{c2}, 5·{db})", terms["C"], "mm", c1=terms["gap"], c2=terms["cover"])
    to.add("W", "min({kw}·{Ast} / ({s}·{n}), 2.5·{db})", terms["W"], "mm")
    to.add("K", "min(0.3·({C} + {W}) / {db} + 0.4, 2.5)", terms["K"])
    to.add("fb", "{k}·(min({Fc}, 60) / 40 + 0.9)", terms["fb"], STRESS)
    to.compare("τD", "τu", "{alpha}·{sigma_D}·{db} / (4·max({L} − {d}, 1))", "{K}·{fb}")


def _cutoff_point(to: _Writer) -> None:
    to.add("x", "max({Ld} − {d}, 0)", to.terms["x"], "mm")
    to.compare("M", "Mu")


def _allowable_bending(to: _Writer) -> None:
    to.given("", "n")
    to.given(STRESS, "Fc", "fc", "ft")
    if "MAx" in to.terms:  # a column
        _interaction(to, MOMENT, "M", "MA", "{Mx} / {MAx} + {My} / {MAy}")
    else:
        to.compare("M", "MA", "", _cracked_beam(to) if "a1" in to.terms else "")


def _cracked_beam(to: _Writer) -> str:
    """The lines of a cracked rectangle at N = 0, and the formula of its MA."""
    terms, b, n = to.terms, to.terms["b"], to.terms["n"]
    numbers = itertools.takewhile(lambda k: f"a{k}" in terms, itertools.count(1))
    layers = sorted(
        (terms[f"d{k}"] if terms["M"] >= 0 else terms["D"] - terms[f"d{k}"], terms[f"a{k}"], terms[f"ft{k}"])
        for k in numbers
    )
    to.table = [["", "d (mm)", "a (mm²)", "ft"], *([str(k), *map(figure, each)] for k, each in enumerate(layers, 1))]
    for k, (d, a, ft) in enumerate(layers, 1):
        terms |= {f"d{k}": d, f"a{k}": a, f"ft{k}": ft}

    def summed(template: str) -> str:
        return " + ".join(template.replace("#", str(k + 1)) for k in range(len(layers)))

    A, S = n * sum(a for _, a, _ in layers), n * sum(a * d for d, a, _ in layers)
    xn = (math.sqrt(A**2 + 2 * b * S) - A) / b
    inertia = b * xn**3 / 3 + n * sum(a * (d - xn) ** 2 for d, a, _ in layers)
    to.define("An", "{n}·(" + summed("{a#}") + ")", A, "mm²")
    to.define("Sn", "{n}·(" + summed("{a#}·{d#}") + ")", S, "mm³")
    to.define("xn", "(√({An}² + 2·{b}·{Sn}) − {An}) / {b}", xn, "mm")
    to.define("In", "{b}·{xn}³ / 3 + {n}·(" + summed("{a#}·({d#} − {xn})²") + ")", inertia, "mm⁴")
    k, (d, _, ft) = max(enumerate(layers, 1), key=lambda each: abs(each[1][0] - xn) / each[1][2])
    arm = f"{{d{k}}} − {{xn}}" if d > xn else f"{{xn}} − {{d{k}}}"
    to.define("Mc", "{fc}·{In} / {xn}", terms["fc"] * inertia / xn, MOMENT)
    to.define("Mt", f"{{ft{k}}}·{{In}} / ({{n}}·({arm}))", ft * inertia / (n * abs(d - xn)), MOMENT)
    rest = to.strength - min(terms["Mc"], terms["Mt"])
    if abs(rest) <= _SAME_MOMENT * to.strength:
        return "min({Mc}, {Mt})"
    to.define("ΔM", "", rest, MOMENT)
    return "min({Mc}, {Mt}) + {ΔM}"


def _interaction(to: _Writer, unit: str, demand: str, strength: str, in_space: str) -> None:
    """A column's two planes, and their ratio. That has no formula to show where a plane has no strength."""
    to.given(FORCE, "N")
    to.given(unit, *(side + axis for axis in "xy" for side in (demand, strength)))
    if min(to.terms[strength + "x"], to.terms.get(strength + "y", 1.0)) > 0:
        in_a_plane = f"{{{demand}x}} / {{{strength}x}}"
        to.add("r", in_space if strength + "y" in to.terms else in_a_plane, to.demand / to.strength)


def _allowable_shear(to: _Writer) -> None:
    to.terms |= {"a": to.terms["M_Q"], "αmax": to.terms["greatest_alpha"], "QA": to.strength}
    to.add("α", "min(max(4 / ({a} / {d} + 1), 1), {αmax})", to.terms["alpha"])
    steel = " + {sQ}" if to.terms["sQ"] else ""
    demand = ""
    if to.terms.get("Q2"):
        to.given(FORCE, "Q1", "Q2", "QA2")
        demand = "√({Q1}² + ({Q2}·{QA} / {QA2})²)"
    to.compare("Q", "QA", demand, "{b}·7 / 8·{d}·({alpha}·{fs} + 0.5·{wft}·max({pw} − 0.002, 0))" + steel)


def _wall_shear(to: _Writer) -> None:
    to.add("Q1", "{r2}·{t}·{l}·{fs}", to.terms["Q1"], FORCE)
    if "Q2" in to.terms:
        to.add("Q2", "{r2}·({ps}·{t}·{lw}·{wft} + {sumQc})", to.terms["Q2"], FORCE)
    to.compare("Q", "QA", "", "max({Q1}, {Q2})" if "Q2" in to.terms else "")


def _beam_depth(to: _Writer) -> None:
    to.given("", "λ")
    to.compare("a", "a0", "{l} / {D}", "18 − 8·√(1 − {λ})" if "λ" in to.terms else "")


def _deflection(to: _Writer) -> None:
    to.given("", "λ")
    to.given("mm", "δe")
    to.add("k", "8 − 4·{λ}²" if "λ" in to.terms else "", to.terms["k"])
    to.compare("δ", "δa", "{k}·{δe}", "{l} / 250")


def _crack_width(to: _Writer) -> None:
    to.given(FORCE, "P")
    to.given(MOMENT, "M")
    to.given(STRESS, "σt")
    to.terms |= {name: 1000 * to.terms[name] for name in ("ε", "εsh")}
    to.given("‰", "ε", "εsh")
    to.add("lav", "2·({c} + {s} / 10) + 0.1·{db} / {pe}", to.terms["lav"], "mm")
    to.compare("w", "wa", "{k}·{lav}·({ε} + {εsh}) / 1000")


def _sides(*symbols_and_formulas: str) -> Callable[[_Writer], None]:
    def write(to: _Writer) -> None:
        to.given(FORCE, "N", "P", "R")
        to.given("mm", "M_Q")
        to.compare(*symbols_and_formulas)

    return write


_PRESSED = "{P} / {A} + {M} / {Z}"
_compression = _sides("σc", "fc", _PRESSED, "min({k}·{Fc}, 21)")
_tension = _sides("σb", "σa", "{M} / {Z}", "{P} / {A} + {ft}")
_WRITERS: dict[str, Callable[[_Writer], None]] = {
    "joint": _joint,
    "bond": _bond,
    "bond_cutoff": _bond,
    "cutoff_point": _cutoff_point,
    **{f"{term}_axial": _sides("Nd", "NA") for term in ("long", "short")},
    **{f"{term}_{role}": _allowable_bending for term in ("long", "short") for role in ("beam", "column")},
    **{f"{term}_shear": _allowable_shear for term in ("long", "short")},
    **{f"{term}_wall": _sides("M", "MA") for term in ("long", "short")},
    **{f"{term}_wall_shear": _wall_shear for term in ("long", "short")},
    "pc_compression": _compression,
    "pc_tension": _tension,
    "pc_shear": _sides("σ1", "ft", "√((1.5·{Q} / {Aw})² + ({P} / {A} / 2)²) − {P} / {A} / 2"),
    "prc_bending": _sides("M", "MA"),
    "transfer_compression": _compression,
    "transfer_tension": _tension,
    "transfer_strength": _sides("σc", "fc", _PRESSED, "{Fci} / 1.7"),
    "tendon_stress": _sides("σpi", "fp", "", "{ky}·{fpy}"),
    "jack_stress": _sides("σp0", "fp", "", "min({ky}·{fpy}, {ku}·{fpu})"),
    "anchored_stress": _sides("σpi", "fp", "", "min({ky}·{fpy}, {ku}·{fpu})"),
    "pretensioned_Fc": _sides("Fmin", "Fc"),
    "crack_width": _crack_width,
    "least_Fci": _sides("Fmin", "Fci"),
    "factored_axial": _sides("Nd", "Nu"),
    "factored_beam": _sides("M", "Mu"),
    "factored_beam_shear": _sides("Q", "Qu"),
    "factored_column": lambda to: _interaction(to, MOMENT, "M", "Mu", "√(({Mx} / {Mux})² + ({My} / {Muy})²)"),
    "factored_column_shear": lambda to: _interaction(to, FORCE, "Q", "Qu", "√(({Qx} / {Qux})² + ({Qy} / {Quy})²)"),
    "bearing": _sides("Rc", "Ru"),
    "uplift": _sides("Rt", "Ru"),
    "slenderness": _sides("λ", "λ0", "{H} / {B}"),
    "column_bars": _sides("n0", "n"),
    "both_faces": _sides("n0", "n"),
    "least_Fc": _sides("Fmin", "Fc"),
    "bar_cover": _sides("c0", "c", "", "{dc} − {db} / 2 − {dh}"),
    "tendon_cover": _sides("c0", "c", "", "{dc} − {dp} / 2"),
    "stated_cover": _sides("c0", "c"),
    "steel_cover": _sides("c0", "c"),
    "stirrup_pitch": _sides("s", "s0", "", "0.75·{D}"),
    "pc_stirrup_pitch": _sides("s", "s0", "", "min(0.75·{D}, 450)"),
    "beam_depth": _beam_depth,
    "deflection": _deflection,
}


def sheets_of(finding: Finding) -> list[Sheet]:
    """The finding's sheet, or none where it lacks its input. The title takes the member, its mark and the case."""
    if finding.demand is None or finding.strength is None:
        return []
    writer = _Writer(finding, finding.demand, finding.strength)
    _WRITERS[finding.rule](writer)
    return [writer]
