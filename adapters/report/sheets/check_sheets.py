"""The calculation sheet of one finding of the checks beyond Qu ≥ Qun."""

from collections.abc import Callable
from string import Formatter

from pushover_mn.route3b.checks.findings import Finding

from .sheet import Sheet

STRESS, FORCE, MOMENT = "N/mm²", "kN", "kN·m"


class _Writer:
    """Adds lines to a sheet, taking each template's values from the finding's terms."""

    def __init__(self, finding: Finding, demand: float, strength: float) -> None:
        self.sheet = Sheet(f"rule_{finding.rule}", (finding.member, finding.mark, finding.case))
        self.terms, self.unit = finding.terms, str(finding.unit)
        self.demand, self.strength = demand, strength

    def line(self, symbol: str, template: str, result: float, unit: str = "", **more: float) -> None:
        known = {**self.terms, **more}
        names = [name for _, name, _, _ in Formatter().parse(template) if name]
        self.sheet.add(symbol, template, result, unit, **{name: known[name] for name in names})

    def given(self, unit: str, *names: str) -> None:
        for name in names:
            if name in self.terms:
                self.line(name.replace("_", "/"), "", self.terms[name], unit)

    def compare(self, demand: str, strength: str, demand_is: str = "", strength_is: str = "") -> None:
        """The two sides by their symbols and formulas, and their ratio."""
        self.line(demand, demand_is, self.demand, self.unit)
        self.line(strength, strength_is, self.strength, self.unit)
        if self.strength > 0:
            values = {demand: self.demand, strength: self.strength}
            self.sheet.add("r", f"{{{demand}}} / {{{strength}}}", self.demand / self.strength, **values)


def _joint(to: _Writer) -> None:
    to.given(FORCE, "T", "Qcol")
    steel = " + {sV}" if to.terms["sV"] else ""
    to.sheet.add("Vj", "{T} − {Qcol}", to.terms["T"] - to.terms["Qcol"], FORCE, T=to.terms["T"], Qcol=to.terms["Qcol"])
    to.terms = {**to.terms, "Vj": abs(to.terms["T"] - to.terms["Qcol"]), "κ": to.terms["kappa"], "φ": to.terms["phi"]}
    demand = "{n}·{Vj}"
    if to.terms["V2"]:
        to.given(FORCE, "V2", "Vju2")
        to.terms, demand = {**to.terms, "Vju": to.strength}, "√(({n}·{Vj})² + ({V2}·{Vju} / {Vju2})²)"
    to.compare("Vd", "Vju", demand, "{κ}·{φ}·0.8·{Fc}^0.7·{bj}·{Dj}" + steel)


def _bond(to: _Writer) -> None:
    terms = to.terms
    to.line("C", "min({c1}, 3·{c2}, 5·{db})", terms["C"], "mm", c1=terms["gap"], c2=terms["cover"])
    to.line("W", "min({kw}·{Ast} / ({s}·{n}), 2.5·{db})", terms["W"], "mm")
    to.line("K", "min(0.3·({C} + {W}) / {db} + 0.4, 2.5)", terms["K"])
    to.line("fb", "{k}·(min({Fc}, 60) / 40 + 0.9)", terms["fb"], STRESS)
    to.compare("τD", "τu", "{alpha}·{sigma_D}·{db} / (4·max({L} − {d}, 1))", "{K}·{fb}")


def _cutoff_point(to: _Writer) -> None:
    to.line("x", "max({Ld} − {d}, 0)", to.terms["x"], "mm")
    to.compare("M", "Mu")


def _limits(to: _Writer) -> None:
    to.given("", "n")
    to.given(STRESS, "Fc", "fc", "ft")


def _allowable_beam(to: _Writer) -> None:
    _limits(to)
    to.compare("M", "MA")


def _allowable_column(to: _Writer) -> None:
    _limits(to)
    to.given(FORCE, "N")
    to.given(MOMENT, "Mx", "MAx", "My", "MAy")
    _interaction(to, "{Mx} / {MAx}", "{Mx} / {MAx} + {My} / {MAy}", "MA")


def _interaction(to: _Writer, in_a_plane: str, in_space: str, strength: str) -> None:
    """With no strength in a plane, the ratio has no formula to show."""
    if min(to.terms[strength + "x"], to.terms.get(strength + "y", 1.0)) > 0:
        to.line("r", in_space if strength + "y" in to.terms else in_a_plane, to.demand / to.strength)


def _allowable_shear(to: _Writer) -> None:
    to.terms = {**to.terms, "a": to.terms["M_Q"], "αmax": to.terms["greatest_alpha"]}
    to.line("α", "min(max(4 / ({a} / {d} + 1), 1), {αmax})", to.terms["alpha"])
    steel = " + {sQ}" if to.terms["sQ"] else ""
    demand = ""
    if to.terms.get("Q2"):
        to.given(FORCE, "Q1", "Q2", "QA2")
        to.terms, demand = {**to.terms, "QA": to.strength}, "√({Q1}² + ({Q2}·{QA} / {QA2})²)"
    to.compare("Q", "QA", demand, "{b}·7 / 8·{d}·({alpha}·{fs} + 0.5·{wft}·max({pw} − 0.002, 0))" + steel)


def _wall_shear(to: _Writer) -> None:
    to.line("Q1", "{r2}·{t}·{l}·{fs}", to.terms["Q1"], FORCE)
    if "Q2" in to.terms:
        to.line("Q2", "{r2}·({ps}·{t}·{lw}·{wft} + {sumQc})", to.terms["Q2"], FORCE)
    to.compare("Q", "QA", "", "max({Q1}, {Q2})" if "Q2" in to.terms else "")


def _factored_column(to: _Writer) -> None:
    to.given(FORCE, "N")
    to.given(MOMENT, "Mx", "Mux", "My", "Muy")
    _interaction(to, "{Mx} / {Mux}", "√(({Mx} / {Mux})² + ({My} / {Muy})²)", "Mu")


def _factored_column_shear(to: _Writer) -> None:
    to.given(FORCE, "N", "Qx", "Qux", "Qy", "Quy")
    _interaction(to, "{Qx} / {Qux}", "√(({Qx} / {Qux})² + ({Qy} / {Quy})²)", "Qu")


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
    **{f"{term}_beam": _allowable_beam for term in ("long", "short")},
    **{f"{term}_column": _allowable_column for term in ("long", "short")},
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
    "tendon_stress": _sides("σpi", "fp", "", "0.8·{fpy}"),
    "least_Fci": _sides("Fmin", "Fci"),
    "factored_axial": _sides("Nd", "Nu"),
    "factored_beam": _sides("M", "Mu"),
    "factored_beam_shear": _sides("Q", "Qu"),
    "factored_column": _factored_column,
    "factored_column_shear": _factored_column_shear,
    "bearing": _sides("Rc", "Ru"),
    "uplift": _sides("Rt", "Ru"),
    "slenderness": _sides("λ", "λ0", "{H} / {B}"),
}


def sheets_of(finding: Finding) -> list[Sheet]:
    """None for a finding that lacks its input. A sheet's title takes the member, its mark and the case."""
    if finding.demand is None or finding.strength is None:
        return []
    writer = _Writer(finding, finding.demand, finding.strength)
    _WRITERS[finding.rule](writer)
    return [writer.sheet]
