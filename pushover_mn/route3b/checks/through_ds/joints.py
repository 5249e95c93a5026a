"""Each beam-column joint's shear in a push, along both axes of its column together. N and mm."""

import cmath
from collections import defaultdict
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from ....model.definition.check_settings import CheckSettings
from ....model.framing.framing import IN_LINE
from ....model.structure.structure import ALONG, END, SIDES, START, Forces, Role, Structure, X
from ....numerics import Array, Index, Mask
from ....strength import joints
from ...readings import Readings, Rule
from ..findings import MissingInput, RuleResults, Unit
from ..forces.beam_runs import RUNS_ON, Overhangs
from ..interaction import with_other_plane
from .joint_pulls import Pull, Pulls, beam_end

_ACROSS = 0.5  # one beam lies across another up to this cosine, which is 60°


class _Meeting(NamedTuple):
    """A member's end at a joint."""

    member: int
    side: int


class _Arm(NamedTuple):
    """A beam at a joint, among the others there. A cantilever does nothing for them."""

    member: int
    side: int
    away: Array  # the unit vector from the joint along it
    through: bool  # another beam runs on from it
    shares_tendons: bool  # and that one has tendons
    confined: bool  # a line of beams crosses it


class _ColumnShare(NamedTuple):
    """The share of Qcol that one plane of a column gives."""

    panel: int
    member: int
    plane: int
    share: float


@dataclass(frozen=True, eq=False)
class Panel:
    """A joint along one axis of its column."""

    joint: int
    column: int
    place: str
    strength: joints.JointPanel
    members: tuple[int, ...]  # those that are FD if it fails
    at_roof: bool  # no column stands on it
    axis: Array  # the unit vector in plan
    columns: list[_Meeting]
    beams: list[_Meeting]  # without cantilevers


class BeamColumnJoints:
    """The joints above the base. One at a shear wall's corner is part of that wall, in its plane."""

    def __init__(self, structure: Structure, settings: CheckSettings) -> None:
        self.structure, self.settings = structure, settings
        self.panels: list[Panel] = []
        self._pulls: list[Pull] = []
        self._column_shares: list[_ColumnShare] = []
        self._uncovered: list[int] = []
        self._beam_end = cache(beam_end)
        self._cantilevers = Overhangs(structure).beams
        columns, beams = defaultdict[int, list[_Meeting]](list), defaultdict[int, list[_Meeting]](list)
        for k, member in enumerate(structure.members):
            for side in SIDES:
                if member.role is Role.COLUMN:
                    columns[member.joints[side]].append(_Meeting(k, side))
                elif member.role is Role.BEAM and (member.elastic or not member.planes[X].pinned[side]):
                    beams[member.joints[side]].append(_Meeting(k, side))
        for joint, standing in columns.items():
            if structure.joints[joint].level and beams[joint]:
                self._add_joint(sorted(standing, key=lambda each: each.side != END), beams[joint])

    def _add_joint(self, columns: list[_Meeting], beams: list[_Meeting]) -> None:
        """A joint's panels, with the section of the first column, which is the one below where there is one."""
        members = self.structure.members
        body = members[columns[0].member]
        if body.section.kind == "CFT":
            self._uncovered.append(columns[0].member)
            return
        arms = self._arms(beams)
        for plane, axis in enumerate(self._axes(columns[0].member, arms)):
            pulling = [arm for arm in arms if abs(arm.away @ axis) > IN_LINE]
            on_wall = any(members[arm.member].elastic and abs(arm.away @ axis) >= ALONG for arm in arms)
            pulling = [arm for arm in pulling if not members[arm.member].elastic]
            if pulling and not body.planes[plane].in_wall and not on_wall:
                self._add_panel(columns, plane, axis, pulling)

    def _arms(self, beams: list[_Meeting]) -> list[_Arm]:
        members, axes = self.structure.members, self.structure.arrays.axes
        away = np.array([axes[beam.member, X] * (1 if beam.side == START else -1) for beam in beams])
        cosines = (away @ away.T).tolist()
        framed = [k for k, beam in enumerate(beams) if beam.member not in self._cantilevers]
        beyond = [[other for other in framed if row[other] <= -RUNS_ON] for row in cosines]
        return [
            _Arm(
                member=beam.member,
                side=beam.side,
                away=away[k],
                through=bool(beyond[k]),
                shares_tendons=any(members[beams[n].member].ends[beams[n].side].section.tendons for n in beyond[k]),
                confined=any(beyond[other] and abs(cosines[k][other]) <= _ACROSS for other in framed),
            )
            for k, beam in enumerate(beams)
        ]

    def _axes(self, column: int, arms: list[_Arm]) -> Array:
        """The joint's axes, which are its column's. A round one has none of its own, and takes its beams'."""
        body = self.structure.members[column]
        heading = body.heading
        if body.section.round and not body.section.shape and not any(plane.in_wall for plane in body.planes):
            # Fourth powers make one direction of those a quarter turn apart.
            heading += cmath.phase(sum((complex(*arm.away) / cmath.rect(1, heading)) ** 4 for arm in arms)) / 4
        angles = heading + np.arange(len(body.planes)) * np.pi / 2
        return np.column_stack([np.cos(angles), np.sin(angles)]).round(15)

    def _add_panel(self, columns: list[_Meeting], plane: int, axis: Array, arms: list[_Arm]) -> None:
        """One panel. It counts as a through joint, or as confined, only if so for every beam along it [ours]."""
        members, axes, panel, body = self.structure.members, self.structure.arrays.axes, len(self.panels), columns[0]
        along = [arm for arm in arms if abs(arm.away @ axis) >= ALONG] or arms
        through = all(arm.through for arm in along)
        column = members[body.member].planes[plane].ends[body.side].section.squared()
        ends = [members[arm.member].ends[arm.side] for arm in along]
        anchorage = min(end.section.details.anchorage or self.settings.joint_anchorage * column.D for end in ends)
        strength = joints.JointPanel(
            kappa=joints.shape_factor(beams_on_both_sides=through, columns_above_and_below=len(columns) > 1),
            phi=joints.PHI_CONFINED if all(arm.confined for arm in along) else joints.PHI_OTHERWISE,
            Fc=column.Fc,
            bj=joints.joint_width(sum(end.section.b for end in ends) / len(ends), column.b, column.D),
            Dj=column.D if through else min(anchorage, column.D),
            sV=joints.steel_panel_shear(column.shape),
        )
        place = f"{members[body.member].end_names[body.side]} {'XY'[plane]}"
        meeting = (*(each.member for each in columns), *(arm.member for arm in along))
        joint, at_roof = members[body.member].joints[body.side], len(columns) == 1 and body.side == END
        framed = [_Meeting(arm.member, arm.side) for arm in arms if arm.member not in self._cantilevers]
        self.panels.append(Panel(joint, body.member, place, strength, meeting, at_roof, axis, columns, framed))
        for arm in arms:
            beam = members[arm.member]
            assert beam.laid is not None
            mark = beam.laid.mark_at(arm.side)
            sagging, hogging = (
                self._beam_end(beam.ends[arm.side], sign, stated, arm.shares_tendons)
                for sign, stated in ((1, mark.Mu_bottom), (-1, mark.Mu_top))
            )
            self._pulls.append(Pull(panel, arm.member, arm.side, float(arm.away @ axis), sagging, hogging))
        if len(columns) > 1 or at_roof:
            for each in columns:
                shares = axes[each.member] @ axis / len(columns)
                self._column_shares += [
                    _ColumnShare(panel, each.member, k, share) for k, share in enumerate(shares.tolist())
                ]

    def missing_inputs(self) -> list[MissingInput]:
        """The CFT columns, whose joint is a steel panel that the formula is not for."""
        return [MissingInput("joint_cft", np.array(self._uncovered), "kind")] if self._uncovered else []

    def try_state(
        self, case: str, forces: Forces, hinged: Mask, wanted: Mask, readings: Readings
    ) -> tuple[list[RuleResults], Mask]:
        """The trials of the wanted columns' joints, and by member whether it meets one that fails."""
        failing = np.zeros(len(self.structure.members), dtype=bool)
        if not self.panels:
            return [], failing
        columns, places = np.array([p.column for p in self.panels]), np.array([p.place for p in self.panels])
        terms, strictly = (self.terms(forces, strict, self.settings.joint_margin) for strict in (False, True))
        missed, missed_strictly = ((each["Vd"] > each["Vju"]) & wanted[columns] for each in (terms, strictly))
        if readings.is_strict(Rule.ROOF_JOINT, bears=(missed != missed_strictly).any()):
            terms, missed = strictly, missed_strictly
        for k in np.flatnonzero(missed):
            failing[list(self.panels[k].members)] = True
        trials = []
        for place in np.unique(places).tolist():
            rows = np.flatnonzero((places == place) & wanted[columns])
            picked = {name: values[rows, None] for name, values in terms.items()}
            Vd, Vju = picked.pop("Vd"), picked["Vju"]
            trials.append(RuleResults("joint", Unit.FORCE, columns[rows], [case], [place], Vd, Vju, picked))
        return trials, failing

    def terms(self, forces: Forces, strict: bool, margin: float) -> dict[str, Array]:
        """The terms of each panel, with its design shear Vd = n·(T − Qcol) along both axes together.

        At a roof, practice takes off the shear of the column below [one source]. Strictly the joint's upper half is
        a free body with no column on it, so nothing comes off.
        """
        terms = self._all_pulls.terms(forces)
        T, Qcol = np.abs(terms["T"]), self._column_shears(forces) * np.sign(terms["T"])
        if strict:
            Qcol = np.where([panel.at_roof for panel in self.panels] & (np.abs(T - Qcol) < T), 0.0, Qcol)
        own, other = margin * np.abs(T - Qcol), self._other_panels()
        terms |= {name: np.array([getattr(p.strength, name) for p in self.panels]) for name in _PANEL_TERMS}
        terms |= {"T": T, "Qcol": Qcol, "n": np.full(len(T), margin), "Vju2": terms["Vju"][other]}
        V2 = np.where(other == np.arange(len(T)), 0.0, own[other])
        terms["Vd"], terms["V2"] = with_other_plane(own, terms["Vju"], V2, terms["Vju2"])
        return terms

    @cached_property
    def _all_pulls(self) -> Pulls:
        return Pulls(self._pulls, len(self.panels))

    def _other_panels(self) -> Index:
        """The other panel of each panel's joint; or itself, where there is none."""
        other = np.arange(len(self.panels))
        firsts = np.flatnonzero(np.diff([panel.joint for panel in self.panels]) == 0)
        other[firsts], other[firsts + 1] = firsts + 1, firsts
        return other

    def _column_shears(self, forces: Forces) -> Array:
        """The mean shear of the columns above and below, or that of the one below; 0 with none below [one source]."""
        if not self._column_shares:
            return np.zeros(len(self.panels))
        panel, member, plane, share = (np.array(values) for values in zip(*self._column_shares))
        return np.bincount(panel, share * forces.Q[member, plane, START], len(self.panels)).astype(float)


_PANEL_TERMS = ("kappa", "phi", "Fc", "bj", "Dj", "sV", "Vju")
