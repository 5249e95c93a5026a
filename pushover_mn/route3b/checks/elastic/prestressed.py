"""Stresses in prestressed members, long-term and at transfer (Notification 1320, 13(2)a and b). N and mm."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from ....model.definition.check_settings import CheckSettings
from ....model.members.prestress import (
    Stressed,
    along_cables,
    cables_at,
    force_of,
    moment_of_tendons,
    primary,
    stressed_section,
)
from ....model.structure.structure import Basic, Structure, X
from ....numerics import Array, Index, Mask
from ....sections import Section
from ....sections.details import Prestressing
from ....sections.geometry import Numbers
from ....strength.allowable import members as allowable
from ....strength.allowable.cracks import bar_tension, mean_strain, tension_face
from ....strength.allowable.members import Term
from ....strength.shear.code_formulas import CRACKING_STRESS
from ..findings import MissingInput, RuleResults, Unit
from ..forces.member_forces import COLUMN_PLACES, Columns, Stretches, is_prestressed
from ..forces.stages import Stage, When
from ..interaction import strength_against
from .cable_limits import concrete_limits, least_Fci, tendon_limits
from .reinforced import allowable_curve

STRESS_PLACES = np.linspace(0.0, 1.0, 9)  # along a stretch of one section
_PEAK_SHEAR = 1.5  # over the mean, in a rectangle


@dataclass(frozen=True, eq=False)
class _Stressed:
    """Some members of one section, under each case. Compression is positive."""

    section: Section
    members: Index
    places: tuple[str, ...]
    P: Array  # the prestress and the axial force together
    A: Numbers
    M: Array  # with the primary moment; of a column, such that M/Z is its corner's stress
    Z_pressed: Numbers
    Z_pulled: Numbers
    Q: Array  # less the tendons' lift
    rise: Numbers = 0.0  # of the centroid above mid-depth


def prestressing_of(section: Section) -> Prestressing:
    """The stated degree of prestressing, or else full for a precast joint, which takes no tension [ours]."""
    return section.details.prestressing or ("full" if section.kind == "PCaPC" else "partial")


def allowable_tension(section: Section) -> float:
    """The tension that the concrete may take at an edge. A PRC section may crack, and has no such limit."""
    partial = allowable.concrete_shear(section.Fc, Term.LONG)
    return {"full": 0.0, "partial": partial, "PRC": math.inf}[prestressing_of(section)]


class Prestressed:
    """The rules of one stage: in the factory, just after transfer on site, or long-term."""

    def __init__(self, structure: Structure, stage: Stage, settings: CheckSettings) -> None:
        self.structure, self.stage, self.stack, self.settings = structure, stage, stage.forces, settings
        self.at_transfer = stage.when is not When.SERVICE
        self.prefix = "transfer" if self.at_transfer else "pc"

    def trials(self, beams: list[Stretches], columns: list[Columns]) -> Iterator[RuleResults | MissingInput]:
        for stretches in filter(self.applies_to, beams):
            if is_prestressed(stretches.section) and not stretches.section.tendons:
                yield MissingInput("pc_compression", stretches.members, "tendons")
            elif stretches.section.tendons:
                yield from self._rules(self._beams(stretches))
        for group in columns:
            if group.sections[X].tendons and self.stage.when is not When.FACTORY:
                yield from self._rules(self._columns(group))

    def applies_to(self, group: Stretches) -> bool:
        return self.stage.when is not When.FACTORY or any(self._cables(group))

    def edge_stresses(self, group: Stretches, x: Array, *, with_cables: bool) -> tuple[Array, Array, Array]:
        """The stresses at the top and the bottom, by case, member and x; and each member's least and most allowed."""
        state = self._beams(group, x, with_cables=with_cables)
        pressed = state.P / state.A + np.abs(state.M) / state.Z_pressed
        pulled = state.P / state.A - np.abs(state.M) / state.Z_pulled
        edges = np.where(state.M >= 0, [pressed, pulled], [pulled, pressed])
        most = np.full(len(group.members), self._allowable_compression(state.section))
        if self.at_transfer:
            most = np.minimum(most, self._Fci(state).ravel() / allowable.TRANSFER_SAFETY)
        least = np.full(len(most), -allowable_tension(state.section))
        return np.where(self._present(state), edges, np.nan), least, most

    def _cables(self, group: Stretches) -> list[Stressed]:
        """The cables that act on each stretch, at this stage."""
        members, middles = (self.structure.members[k] for k in group.members), (group.start + group.stop).ravel() / 2
        acting = [
            cables_at(member, x) if member.laid and member.laid.cables else Stressed.SITE
            for member, x in zip(members, middles)
        ]
        return [each & Stressed.FACTORY for each in acting] if self.stage.when is When.FACTORY else acting

    def _beams(self, group: Stretches, x: Array | None = None, *, with_cables: bool = True) -> _Stressed:
        """The forces at x, or else where they peak."""
        members, cables = [self.structure.members[k] for k in group.members], self._cables(group)
        tendons = [primary(each, at_transfer=self.at_transfer, stressed=own) for each, own in zip(members, cables)]
        left, right, w = np.array([(each.left, each.right, each.w) for each in tendons]).T[:, :, None] * with_cables
        loads = group.moments(self.stack)
        moments, places = loads.plus_parabola(left, right, w), group.places
        varying = [(row, each) for row, each in enumerate(members) if with_cables and each.laid and each.laid.cables]
        if x is None:
            x = moments.places_within(group.start, group.stop)
            if varying:  # the force varies too, so the stresses may peak elsewhere
                inner = group.start + (group.stop - group.start) * STRESS_PLACES[1:-1]
                x = np.concatenate([x, np.broadcast_to(inner, (len(x), *inner.shape))], axis=-1)
                places += ("span",) * inner.shape[-1]
        M = moments.M(x)
        x, P = np.broadcast_to(x, M.shape), np.full(M.shape, force_of(group.section, at_transfer=self.at_transfer))
        of_loads = loads.M(x) if varying else M
        for row, member in varying:
            P[:, row], of_cables = along_cables(member, x[:, row], at_transfer=self.at_transfer, stressed=cables[row])
            M[:, row] = of_loads[:, row] + of_cables
        shapes = [stressed_section(member, group.section) for member in members]
        A, rise = np.array([[shape.A] for shape in shapes]), np.array([[shape.rise] for shape in shapes])
        Z_top, Z_bottom = np.array([[each.Z_top] for each in shapes]), np.array([[each.Z_bottom] for each in shapes])
        sags = M >= 0
        return _Stressed(
            section=group.section,
            members=group.members,
            places=places,
            P=P * with_cables + self.stack.basic[:, group.members, Basic.N, None],
            A=A,
            M=M,
            Z_pressed=np.where(sags, Z_top, Z_bottom),
            Z_pulled=np.where(sags, Z_bottom, Z_top),
            Q=moments.Q(x),
            rise=rise,
        )

    def _columns(self, group: Columns) -> _Stressed:
        section = group.sections[X]
        Z = [each.outline.inertia[X] / (each.D / 2) for each in group.sections]
        bending = np.array(
            [
                (group.M(self.stack, plane) + moment_of_tendons(each, at_transfer=self.at_transfer)) / Z[plane]
                for plane, each in enumerate(group.sections)
            ]
        )
        corner = np.linalg.norm(bending, ord=2 if section.round else 1, axis=0)
        return _Stressed(
            section=section,
            members=group.members,
            places=COLUMN_PLACES,
            P=force_of(section, at_transfer=self.at_transfer) + group.N(self.stack),
            A=section.outline.area,
            M=np.copysign(corner, bending[X]) * Z[X],
            Z_pressed=Z[X],
            Z_pulled=Z[X],
            Q=np.linalg.norm([group.Q(self.stack, plane) for plane in range(len(Z))], axis=0),
        )

    def _rules(self, state: _Stressed) -> Iterator[RuleResults | MissingInput]:
        yield from self._compression(state)
        yield from self._tension(state)
        if self.stage.when is When.TRANSFER:
            yield from self._materials(state)
        elif self.stage.when is When.SERVICE:
            yield self._shear(state)

    def _present(self, state: _Stressed) -> Mask:
        return self.stage.present[:, state.members, None]

    def _trials(
        self, rule: str, state: _Stressed, demand: ArrayLike, limit: ArrayLike, **terms: ArrayLike
    ) -> RuleResults:
        demand = np.where(self._present(state), demand, 0.0)
        return RuleResults(rule, Unit.STRESS, state.members, self.stack.names, state.places, demand, limit, terms)

    @property
    def _share_of_Fc(self) -> float:
        return self.settings.transfer_compression if self.at_transfer else 1 / 3

    def _allowable_compression(self, section: Section) -> float:
        return min(self._share_of_Fc * section.Fc, allowable.PC_COMPRESSION_LIMIT)

    def _Fci(self, state: _Stressed) -> Array:
        return np.array([[state.section.details.Fci or least_Fci(self.structure.members[k])] for k in state.members])

    def _compression(self, state: _Stressed) -> Iterator[RuleResults]:
        """σ = P/A + M/Z within Fc/3 [read]; at transfer within 0.45·Fc [one source] and Fci/1.7 [read]."""
        section, sigma = state.section, state.P / state.A + np.abs(state.M) / state.Z_pressed
        terms = {"P": state.P, "A": state.A, "M": np.abs(state.M), "Z": state.Z_pressed}
        limit = self._allowable_compression(section)
        yield self._trials(
            f"{self.prefix}_compression", state, sigma, limit, Fc=section.Fc, k=self._share_of_Fc, **terms
        )
        if self.at_transfer:
            Fci = self._Fci(state)
            trials = self._trials("transfer_strength", state, sigma, Fci / allowable.TRANSFER_SAFETY, Fci=Fci, **terms)
            yield replace(trials, needs="" if section.details.Fci else "Fci")

    def _tension(self, state: _Stressed) -> Iterator[RuleResults | MissingInput]:
        """M/Z ≤ P/A + ft, written so that it has a ratio where ft is 0."""
        section, pull, held = state.section, np.abs(state.M) / state.Z_pulled, state.P / state.A
        if prestressing_of(section) == "PRC":
            yield self._cracked(state)
            cracks = (pull - held > CRACKING_STRESS * math.sqrt(section.Fc)) & self._present(state)
            for sign in (1, -1):
                if (on_this_face := cracks & (sign * state.M > 0)).any():
                    yield self._crack_width(state, sign, on_this_face)
            return
        ft = allowable_tension(section)
        terms = {"P": state.P, "A": state.A, "M": np.abs(state.M), "Z": state.Z_pulled, "ft": ft}
        yield self._trials(f"{self.prefix}_tension", state, pull, held + ft, **terms)

    def _crack_width(self, state: _Stressed, sign: int, cracks: Mask) -> RuleResults | MissingInput:
        """w = 1.5·lav·(ε + εsh) at the bars of the face that a moment of this sign pulls [recalled]."""
        side, settings = state.section.facing(sign), self.settings
        face = tension_face(side)
        if face is None:
            return MissingInput("crack_width", state.members[cracks.any(axis=(0, 2))], "bars")
        n, M = settings.modular_ratio or allowable.modular_ratio(side.Fc), sign * (state.M + state.P * state.rise)
        sigma_t = bar_tension(side, n, state.P, M, face.depth)
        strain = mean_strain(sigma_t, settings.crack_tension * side.Fc, face.pe)
        width = settings.crack_scatter * face.spacing * (strain + settings.crack_shrinkage) * cracks
        terms: dict[str, ArrayLike] = {
            "P": state.P,
            "M": M,
            "σt": sigma_t,
            "ε": strain,
            "εsh": settings.crack_shrinkage,
        }
        bars = {"c": face.c, "s": face.s, "db": face.db, "pe": face.pe, "lav": face.spacing}
        trials = self._trials(
            "crack_width", state, width, settings.crack_width, k=settings.crack_scatter, **terms, **bars
        )
        return replace(trials, unit=Unit.LENGTH)

    def _cracked(self, state: _Stressed) -> RuleResults:
        """Bending of a PRC member, as an RC section under the prestress with no gain in the tendons' stress [ours]."""
        section = state.section
        curve = allowable_curve(replace(section, bars=section.continuous_bars), Term.LONG, self.settings)
        M = state.M + state.P * state.rise  # about mid-depth
        trials = self._trials("prc_bending", state, np.abs(M), strength_against(curve, state.P, M), M=M, P=state.P)
        return replace(trials, unit=Unit.MOMENT)

    def _shear(self, state: _Stressed) -> RuleResults:
        """The principal tension at the centroid within the concrete's allowable tension [ours]."""
        area, sigma = state.section.outline.area, state.P / state.A
        tension = allowable.principal_tension(_PEAK_SHEAR * state.Q / area, sigma)
        ft = allowable.concrete_shear(state.section.Fc, Term.LONG)
        return self._trials("pc_shear", state, tension, ft, Q=np.abs(state.Q), Aw=area, P=state.P, A=state.A)

    def _materials(self, state: _Stressed) -> Iterator[RuleResults]:
        """The tendons' stress and Fci, shown only where missed, since a usual design stands on these limits exactly."""
        for k in state.members.tolist():
            member, section = self.structure.members[k], state.section
            for limit in (*tendon_limits(member, section, self.settings), *concrete_limits(member, section)):
                if limit.is_missed:
                    case = self.stack.names[int(self.stage.present[:, k].argmax())]
                    yield RuleResults(limit.rule, Unit.STRESS, np.array([k]), [case], state.places[:1], *limit[1:])
