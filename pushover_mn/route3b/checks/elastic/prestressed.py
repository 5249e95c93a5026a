"""Stresses in prestressed members, long-term and at transfer (Notification 1320, 13(2)a and b). N and mm."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from ....model.definition.check_settings import CheckSettings
from ....model.members.prestress import force_of, moment_of_tendons, primary, stressed_section
from ....model.structure.structure import Basic, Structure, X
from ....numerics import Array, Index
from ....sections import Section
from ....sections.details import Prestressing
from ....sections.geometry import Numbers
from ....strength.allowable import members as allowable
from ....strength.allowable.members import Term
from ....strength.shear.code_formulas import CRACKING_STRESS
from ..findings import MissingInput, RuleResults, Unit
from ..forces.member_forces import COLUMN_PLACES, CaseForces, Columns, Stretches, is_prestressed
from ..interaction import strength_against
from .reinforced import allowable_curve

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


class Prestressed:
    """The rules of one stage: long-term, or just after transfer."""

    def __init__(self, structure: Structure, stack: CaseForces, settings: CheckSettings, *, at_transfer: bool) -> None:
        self.structure, self.stack, self.settings, self.at_transfer = structure, stack, settings, at_transfer
        self.stage = "transfer" if at_transfer else "pc"

    def trials(self, beams: list[Stretches], columns: list[Columns]) -> Iterator[RuleResults | MissingInput]:
        for stretches in beams:
            if is_prestressed(stretches.section) and not stretches.section.tendons:
                yield MissingInput("pc_compression", stretches.members, "tendons")
            elif stretches.section.tendons:
                yield from self._rules(self._beams(stretches))
        for group in columns:
            if group.sections[X].tendons:
                yield from self._rules(self._columns(group))

    def _beams(self, group: Stretches) -> _Stressed:
        members = [self.structure.members[k] for k in group.members]
        tendons = [primary(member, at_transfer=self.at_transfer) for member in members]
        left, right, w = np.array([(each.left, each.right, each.w) for each in tendons]).T[:, :, None]
        moments = group.moments(self.stack).plus_parabola(left, right, w)
        x = moments.places_within(group.start, group.stop)
        shapes = [stressed_section(member, group.section) for member in members]
        A, rise = np.array([[shape.A] for shape in shapes]), np.array([[shape.rise] for shape in shapes])
        Z_top, Z_bottom = np.array([[each.Z_top] for each in shapes]), np.array([[each.Z_bottom] for each in shapes])
        M = moments.M(x)
        sags = M >= 0
        return _Stressed(
            section=group.section,
            members=group.members,
            places=group.places,
            P=force_of(group.section, at_transfer=self.at_transfer) + self.stack.basic[:, group.members, Basic.N, None],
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
        if self.at_transfer:
            yield from self._materials(state)
        else:
            yield self._shear(state)

    def _trials(
        self, rule: str, state: _Stressed, demand: ArrayLike, limit: ArrayLike, **terms: ArrayLike
    ) -> RuleResults:
        return RuleResults(rule, Unit.STRESS, state.members, self.stack.names, state.places, demand, limit, terms)

    def _compression(self, state: _Stressed) -> Iterator[RuleResults]:
        """σ = P/A + M/Z within Fc/3 [read]; at transfer within 0.45·Fc [one source] and Fci/1.7 [read]."""
        section, sigma = state.section, state.P / state.A + np.abs(state.M) / state.Z_pressed
        terms = {"P": state.P, "A": state.A, "M": np.abs(state.M), "Z": state.Z_pressed}
        share = self.settings.transfer_compression if self.at_transfer else 1 / 3
        limit = min(share * section.Fc, allowable.PC_COMPRESSION_LIMIT)
        yield self._trials(f"{self.stage}_compression", state, sigma, limit, Fc=section.Fc, k=share, **terms)
        if self.at_transfer:
            Fci = section.details.Fci or allowable.LEAST_TRANSFER_STRENGTH
            trials = self._trials("transfer_strength", state, sigma, Fci / allowable.TRANSFER_SAFETY, Fci=Fci, **terms)
            yield replace(trials, needs="" if section.details.Fci else "Fci")

    def _tension(self, state: _Stressed) -> Iterator[RuleResults | MissingInput]:
        """M/Z ≤ P/A + ft, written so that it has a ratio where ft is 0."""
        section, kind = state.section, prestressing_of(state.section)
        pull, held = np.abs(state.M) / state.Z_pulled, state.P / state.A
        if kind == "PRC":
            yield self._cracked(state)
            cracks = (pull - held > CRACKING_STRESS * math.sqrt(section.Fc)).any(axis=(0, 2))
            yield MissingInput("crack_width", state.members[cracks], "prestressing")
            return
        ft = 0.0 if kind == "full" else allowable.concrete_shear(section.Fc, Term.LONG)
        terms = {"P": state.P, "A": state.A, "M": np.abs(state.M), "Z": state.Z_pulled, "ft": ft}
        yield self._trials(f"{self.stage}_tension", state, pull, held + ft, **terms)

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
        details, tendon = state.section.details, state.section.tendons[0]
        stress, limit = tendon.prestress / details.effective, allowable.ANCHORED_TENDON * tendon.fy
        if stress > limit and not math.isclose(stress, limit):
            yield self._trials("tendon_stress", state, stress, limit, fpy=tendon.fy)
        if details.Fci and details.Fci < allowable.LEAST_TRANSFER_STRENGTH:
            yield self._trials("least_Fci", state, allowable.LEAST_TRANSFER_STRENGTH, details.Fci)
