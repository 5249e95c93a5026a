"""A schedule's columns as OpenSees definitions, each with a procedure that places it between two nodes."""

import itertools
from dataclasses import replace

from pushover_mn.errors import InputError
from pushover_mn.model.stiffness import rigidities
from pushover_mn.notes import Note
from pushover_mn.sections.materials import POISSON_CONCRETE
from pushover_mn.strength.column import Strength

from ..inputs.sources import for_each
from .commands import COMMENT, Model, Procedure, Script, Tag, Units, Variable
from .fibre_column import add_fibre_element
from .hinged_member import LINEAR, MemberEnd, Rigidity, add_member, upright
from .links import Links
from .member_limits import Accuracy, hinge_limits, in_element, shear_limits

_BOTTOM, _TOP, _X = Variable("bottom"), Variable("top"), Variable("x")
_PLACES = (_X, Variable("y_bottom")), (_X, Variable("y_top"))
_RESIDUAL, _DROP_DRIFT = 0.2, 0.02  # a limit state falls to this share of Qsu over this drift

_ABOUT = {
    "hinge": "The hinges yield on the M-N polygon, and lengthen as they turn. The shear cap follows the axial force.",
    "limit": "The hinges yield on the M-N polygon. A LimitState spring fails at the shear cap for one stated N, a step "
    f"late, and then falls to {_RESIDUAL:g} of it over a drift of {_DROP_DRIFT:g}. That fall is an assumption.",
    "fibre": "Fibre sections with the prestress as an initial strain, and no shear cap. Run a step with no load first.",
}


def column_script(
    strengths: list[Strength], kind: str, N: float | None, axis: str, units: Units, offset: int, notes: list[Note]
) -> Script:
    if kind not in _ABOUT:
        raise InputError(f"Unknown model '{kind}'. Use one of: {', '.join(_ABOUT)}.")
    if (kind == "limit") != (N is not None):
        raise InputError("axial: the limit model needs the axial force in kN, and no other model takes one.")
    model = Model(units, offset)

    def procedure(strength: Strength) -> Procedure:
        section, numbers = strength.section, itertools.count()
        model.commands, model.node_tags = [], (Variable("tag", k) for k in numbers)
        model.element_tags = model.node_tags
        model.definitions.append((COMMENT, section.name))
        about = f"{section.kind}, {section.b:g} x {section.D:g} mm, Fc {section.Fc:g}"
        if kind == "fibre":
            add_fibre_element(model, section, upright(False), LINEAR, _BOTTOM, _TOP)
        else:
            notes.extend(strength.notes())
            about += f"; for nodes h0 = {section.h0:g} mm apart" if strength.cap else "; no shear cap"
            about += _hinged_column(model, strength, N)
        return Procedure(
            section.name,
            about,
            model.commands,
            next(numbers),
            (section.D / 2 / units.length, 100 * section.D / units.length),
        )

    procedures = for_each(strengths, procedure)
    header = [
        f"Column definitions for a 2D model, for bending along the sections' {axis} axis.",
        units.statement,
        _ABOUT[kind],
        f"The definitions take tags from {offset + 1} up. The sections' + faces look along +x.",
        "add_column takes a name, a vertical column's bottom and top nodes, and a free tag. It returns the next one.",
        "Call fixX and fixY before it, or they lock the nodes of the hinges too.",
    ]
    return Script(header, [("model", "basic", "-ndm", 2, "-ndf", 3), *model.definitions], procedures)


def _hinged_column(model: Model, strength: Strength, N: float | None) -> str:
    section, units = strength.section, model.units
    length = section.h0 or 4 * section.D  # without h0 there is no cap, and the length only scales the stiff springs
    if N is None:
        _chain(model, strength, _TOP, length)
        return ""
    Qsu = float(strength.Qsu(N)) / units.force
    if not Qsu > 0:
        raise InputError(
            f"{section.name}: has no shear cap at N = {N / 1e3:g} kN. It needs h0, a shear formula, and an N between "
            f"{strength.curve.N_min / 1e3:.0f} and {strength.curve.N_max / 1e3:.0f} kN."
        )
    inner = model.node(*_PLACES[1])
    element = _chain(model, replace(strength, shear="none"), inner, length)
    EA, EI = rigidities(section)
    k = EA / (2.4 * (1 + POISSON_CONCRETE)) / length * units.length / units.force  # the column's own, GA/1.2h
    backbone = [value for sign in (1, -1) for n in (1, 2, 3) for value in (sign * n * Qsu, sign * n * Qsu / k)]
    drop = -(1 - _RESIDUAL) * Qsu / (_DROP_DRIFT * length / units.length)
    tag: Tag = next(model.element_tags)
    level = (0.0, Qsu, 0.5, Qsu, 1.0, Qsu)
    model.commands += [
        ("limitCurve", "ThreePoint", tag, element, *level, drop, _RESIDUAL * Qsu, 2, 0, _BOTTOM, _TOP, 1, 2),
        ("uniaxialMaterial", "LimitState", tag, *backbone, 1.0, 1.0, 0.0, 0.0, 0.0, tag, 2),
    ]
    axial = model.material("Elastic", 1e4 * EA / length * units.length / units.force)
    rotation = model.material("Elastic", 1e5 * EI / length / units.moment)
    model.element("zeroLength", inner, _TOP, "-mat", tag, axial, rotation, "-dir", 1, 2, 3)
    return f"; Qsu = {Qsu * units.force / 1e3:.1f} kN at N = {N / 1e3:g} kN"


def _chain(model: Model, strength: Strength, top: Tag, length: float) -> Tag:
    section, units = strength.section, model.units
    accuracy, rigidity = Accuracy(strength.shear, strength.method, strength.points), Rigidity.of(section, units)
    hinge = in_element(hinge_limits(section, accuracy), "-y", units, units.moment)
    cap = in_element(shear_limits(section, (section.h0,), accuracy).both, "-y", units, units.force)
    links = Links.sized(model, upright(False), rigidity.EA, rigidity.EI_y, length / units.length, len(hinge))
    at_an_end = links.hinge(hinge)
    ends = MemberEnd(_BOTTOM, _PLACES[0], links=at_an_end), MemberEnd(top, _PLACES[1], links=at_an_end)
    return add_member(links, rigidity, *ends, cap=links.cap(cap)).element
