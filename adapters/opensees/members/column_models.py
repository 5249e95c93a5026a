"""A schedule's columns for export: as tables for our own scripts, and as commands for any format."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass, replace

from pushover_mn.errors import InputError
from pushover_mn.model.members.lone_members import (
    Accuracy,
    Rigidity,
    chain_notes,
    column_notes,
    hinge_limits,
    shear_limits,
    strength_of,
)
from pushover_mn.model.members.small_column import MOST_LOSS, ColumnFitter
from pushover_mn.notes import Note
from pushover_mn.sections import Section
from pushover_mn.sections.materials import POISSON_CONCRETE
from pushover_mn.strength.surfaces.polytope import Facets

from ...inputs.schedules.sources import for_each
from ..column_tables import Breakpoints, ColumnTable, ColumnTables
from ..commands import COMMENT, Command, Model, Procedure, Script, Tag, Units, Variable
from . import links, small_column
from .breakpoints import Tabulator
from .fibre_column import STEEL_HARDENING, add_fibre_element, fibres_of
from .hinged_member import HAIR, LINEAR, RIGID, MemberEnd, add_member, upright
from .member_limits import in_element, springs_of

_BOTTOM, _TOP, _X = Variable("bottom"), Variable("top"), Variable("x")
_PLACES = (_X, Variable("y_bottom")), (_X, Variable("y_top"))
_RESIDUAL, _DROP_DRIFT = 0.2, 0.02  # a limit state falls to this share of Qsu over this drift
_SHEAR_RIGIDITY = 1 / (1.2 * 2 * (1 + POISSON_CONCRETE))  # GA/1.2 over EA
_H0_TOLERANCE = 0.01  # share of h0 by which the nodes' distance may differ from it
_SHORTEST = 0.49  # share of h0 between the hinges, down to which a fitted cap holds. A cantilever has a half.
_FIRST_DEFINITION = 100_000_000  # above the tags that people use

_ABOUT = {
    "hinge": "The hinges yield on the M-N strength, and lengthen as they turn, so they do not suit cyclic work. "
    "The shear cap follows the axial force.",
    "limit": "The hinges yield on the M-N breakpoints. A LimitState spring fails at the shear cap for one stated N, a "
    f"step late, and then falls to {_RESIDUAL:g} of it over a drift of {_DROP_DRIFT:g}. That fall is an assumption.",
    "fibre": "Fibre sections with the prestress as an initial strain, and no shear cap. Run a step with no load first.",
}
_ABOUT["chain"] = _ABOUT["hinge"]


@dataclass(frozen=True)
class ColumnExport:
    kind: str
    accuracy: Accuracy
    N: float | None  # of the limit model
    axis: str
    units: Units
    offset: int
    most_loss: float | None = None  # of fitted sections

    def __post_init__(self) -> None:
        if self.kind not in _ABOUT:
            raise InputError("Unknown model '{kind}'. Use one of: {about}.", kind=self.kind, about=", ".join(_ABOUT))
        if (self.kind == "limit") != (self.N is not None):
            raise InputError("axial: the limit model needs the axial force in kN, and no other model takes one.")
        if self.kind == "limit" and self.accuracy.in_space:
            raise InputError("model: a limit curve acts in one plane. In 3D, use hinge or fibre.")

    def script(self, sections: list[Section], notes: list[Note]) -> Script:
        """The script of sections that are turned to the axis already. Their notes are added to ``notes``."""
        columns = for_each(sections, self._table)
        if self.kind != "fibre":
            notes += [each for section in sections for each in column_notes(section, section.h0, self.accuracy)]
        if self.kind == "hinge" and self.accuracy.in_space:
            columns = self._fitted(sections, columns, notes)
        if self.kind != "fibre" and not any(each.fitted for each in columns):
            notes += [each for section in sections for each in chain_notes(section, self.accuracy)]
        force, _, length = self.units.name.partition("-")
        model_name, in_space = "hinge" if self.kind == "chain" else self.kind, self.accuracy.in_space
        stages = small_column.STAGES if any(each.fitted for each in columns) else links.rounding_for(self.accuracy)
        tables = ColumnTables(model_name, in_space, force, length, stages, self._constants(), columns)
        if self.accuracy.in_space:
            return Script(self._header(), [("model", "basic", "-ndm", 3, "-ndf", 6)], tables=tables)
        model = Model(self.units, self.offset)
        procedures = [self._procedure(model, section, table) for section, table in zip(sections, columns)]
        opening: Command = ("model", "basic", "-ndm", 2, "-ndf", 3)
        return Script(self._header(), [opening, *model.definitions], procedures, tables=tables)

    def _header(self) -> list[str]:
        if self.accuracy.in_space:
            title = (
                "Columns for a 3D model. They stand along global Z, with the sections' X and Y along global X and Y."
            )
        else:
            title = f"Columns for a 2D model, bending along the sections' {self.axis} axis. The + faces look along +x."
        return [
            title,
            self.units.statement,
            _ABOUT[self.kind],
            "add_column takes a name, a vertical column's bottom and top nodes, and a free tag, and returns the next.",
            "The columns have no P-Delta of their own.",
        ]

    def _constants(self) -> dict[str, float]:
        return {
            "FIRST_DEFINITION": max(self.offset + 1, _FIRST_DEFINITION),
            "H0_TOLERANCE": _H0_TOLERANCE,
            "HAIR": HAIR,
            "RIGID": RIGID,
            "SPRING_SHARE": links.SPRING_SHARE,
            "HARDENING": links.HARDENING,
            "HARDENS_UNTIL": links.HARDENS_UNTIL,
            "HINGE_SHARE": small_column.HINGE_SHARE,
            "FITTED_HARDENING": small_column.HARDENING,
            "CAP_SHARE": small_column.CAP_SHARE,
            "SPACING": small_column.SPACING,
            "STIFF": small_column.STIFF,
            "SHORTEST": _SHORTEST,
            "STEEL_HARDENING": STEEL_HARDENING,
            "RESIDUAL": _RESIDUAL,
            "DROP_DRIFT": _DROP_DRIFT,
            "SHEAR_RIGIDITY": _SHEAR_RIGIDITY,
        }

    def _table(self, section: Section) -> ColumnTable:
        units, rigidity = self.units, self.units.rigidity(Rigidity.of(section))
        table = ColumnTable(
            name=section.name,
            about=f"{section.kind}, {section.b:g} x {section.D:g} mm, Fc {section.Fc:g}",
            h0=section.h0 and section.h0 / units.length,
            D=section.D / units.length,
            EA=rigidity.EA,
            EI_x=rigidity.EI_y,
            EI_y=rigidity.EI_z,
            GJ=rigidity.GJ,
        )
        strength = strength_of(section, "X", section.h0, self.accuracy)
        if self.kind == "fibre":
            return replace(table, fibres=fibres_of(section, units, self.accuracy.in_space))
        table = replace(table, Mu=self._rows(section, hinge_limits, units.moment))
        if self.N is None:
            cap = self._rows(section, _cap_limits, units.force)
            about = f"; for hinges h0 = {section.h0:g} mm apart" if cap else "; no shear cap"
            return replace(table, about=table.about + about, Qsu=cap)
        Qsu = float(strength.Qsu(self.N))
        if not Qsu > 0:
            raise InputError(
                "{name}: has no shear cap at N = {N:g} kN. "
                "It needs h0, a shear formula, and an N between {N_min:.0f} and {N_max:.0f} kN.",
                name=section.name,
                N=self.N / 1000.0,
                N_min=strength.curve.N_min / 1000.0,
                N_max=strength.curve.N_max / 1000.0,
            )
        about = f"; for hinges h0 = {section.h0:g} mm apart; Qsu = {Qsu / 1e3:.1f} kN at N = {self.N / 1e3:g} kN"
        return replace(table, about=table.about + about, failure_shear=Qsu / units.force)

    def _fitted(self, sections: list[Section], columns: list[ColumnTable], notes: list[Note]) -> list[ColumnTable]:
        """The tables with their fitted sections; or, if any loses more than the user allowed, as they were."""
        units, found = self.units, []
        for section, table in zip(sections, columns):
            shortest = _SHORTEST * (section.h0 or section.D)
            fitter = ColumnFitter(
                section, self.accuracy, shortest, small_column.MOST_NODES, self.most_loss or MOST_LOSS
            )
            heights, rigidity = (section.h0, section.h0), units.rigidity(Rigidity.of(section))
            if self.most_loss and (refusal := fitter.refusal(heights)):
                notes += refusal
                return columns
            notes += fitter.losses(heights)
            hinge = springs_of(fitter.hinge(), rigidity, units, units.length)
            cap = springs_of(fitter.cap(heights).fit, rigidity, units, 1.0)
            found.append(replace(table, fitted={"hinge": hinge, "cap": cap}))
        return found

    def _rows(self, section: Section, limits: Callable[[Section, Accuracy], Facets], unit: float) -> list[Breakpoints]:
        tabulator, plane = Tabulator(self.units.force, unit), replace(self.accuracy, loss=None)
        rows = tabulator.along_axes([limits(section.about(axis), plane) for axis in self.accuracy.axes])
        return rows + (tabulator.between_axes(limits(section, self.accuracy)) if self.accuracy.in_space else [])

    def _procedure(self, model: Model, section: Section, table: ColumnTable) -> Procedure:
        """A column with its hinges at the nodes, so those must be h0 apart."""
        numbers = itertools.count()
        model.commands, model.node_tags = [], (Variable("tag", k) for k in numbers)
        model.element_tags = model.node_tags
        model.definitions.append((COMMENT, section.name))
        if self.kind == "fibre":
            add_fibre_element(model, section, upright(False), LINEAR, _BOTTOM, _TOP)
        elif table.failure_shear:
            inner = model.node(_PLACES[1])
            _add_limit_state(model, table, self._add_hinged(model, section, table, inner), inner)
        else:
            self._add_hinged(model, section, table, _TOP)
        distances = table.D / 2, 100 * table.D
        if table.h0:
            distances = (1 - _H0_TOLERANCE) * table.h0, (1 + _H0_TOLERANCE) * table.h0
        return Procedure(section.name, table.about, model.commands, next(numbers), distances)

    def _add_hinged(self, model: Model, section: Section, table: ColumnTable, top: Tag) -> Tag:
        units, rigidity = self.units, self.units.rigidity(Rigidity.of(section))
        hinge = in_element(hinge_limits(section, self.accuracy), "-y", units, units.moment)
        heights = (section.h0 if table.Qsu else None,)
        cap = in_element(shear_limits(section, heights, self.accuracy).both, "-y", units, units.force)
        length = table.h0 or 4 * table.D  # without h0 there is no cap, and the length only scales the stiff springs
        springs = 1 + len(hinge) + len(cap) / 2  # at each end, with the link to the node
        made = links.Links.sized(
            model, upright(False), table.EA, table.EI_x, length, springs, links.rounding_for(self.accuracy)
        )
        at_an_end = made.hinge(hinge)
        ends = MemberEnd(_BOTTOM, _PLACES[0], links=at_an_end), MemberEnd(top, _PLACES[1], links=at_an_end)
        return add_member(made, rigidity, *ends, cap=made.cap(cap)).element


def _cap_limits(section: Section, accuracy: Accuracy) -> Facets:
    return shear_limits(section, (section.h0,) * len(accuracy.axes), accuracy).both


def _add_limit_state(model: Model, table: ColumnTable, element: Tag, inner: Tag) -> None:
    assert table.h0 and table.failure_shear
    Qsu, length = table.failure_shear, table.h0
    k = _SHEAR_RIGIDITY * table.EA / length
    backbone = [value for sign in (1, -1) for n in (1, 2, 3) for value in (sign * n * Qsu, sign * n * Qsu / k)]
    drop = -(1 - _RESIDUAL) * Qsu / (_DROP_DRIFT * length)
    tag: Tag = next(model.element_tags)
    level = (0.0, Qsu, 0.5, Qsu, 1.0, Qsu)
    model.commands += [
        ("limitCurve", "ThreePoint", tag, element, *level, drop, _RESIDUAL * Qsu, 2, 0, _BOTTOM, _TOP, 1, 2),
        ("uniaxialMaterial", "LimitState", tag, *backbone, 1.0, 1.0, 0.0, 0.0, 0.0, tag, 2),
    ]
    axial, rotation = (model.material("Elastic", RIGID * rigidity / length) for rigidity in (table.EA, table.EI_x))
    model.element("zeroLength", inner, _TOP, "-mat", tag, axial, rotation, "-dir", 1, 2, 3)
