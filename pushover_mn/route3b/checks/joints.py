"""Each beam-column joint's shear in a push, along each axis of its column. N and mm."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from ...model.check_settings import CheckSettings
from ...model.ends import End
from ...model.structure import ALONG, END, SIDES, START, Forces, Role, Structure, X
from ...notes import Note
from ...numerics import Array, Mask
from ...strength import joints
from .findings import Finding, Lack, Trials, Unit

_FACING = 0.7  # a beam frames into a face of the joint down to this cosine, which is about 45°


class _Meeting(NamedTuple):
    """A member's end at a joint."""

    member: int
    side: int


class _Pull(NamedTuple):
    """A beam's end in one panel. Each pair is for sagging and for hogging."""

    panel: int
    member: int
    side: int
    cosine: float  # between the panel's axis and the beam, seen from the joint
    Ty: tuple[float, float]
    j: tuple[float, float]
    Mu: tuple[float, float]


class _Relief(NamedTuple):
    """What one plane of a column gives to Qcol."""

    panel: int
    member: int
    plane: int
    share: float


@dataclass(frozen=True)
class _Panel:
    column: int
    place: str
    axis: Array
    strength: joints.JointPanel
    members: tuple[int, ...]  # those that are FD if it fails


class Joints:
    """The joints above the base. One at a shear wall's corner is part of that wall, in its plane."""

    def __init__(self, structure: Structure, settings: CheckSettings) -> None:
        self.structure, self.settings = structure, settings
        self.panels: list[_Panel] = []
        self._pulls: list[_Pull] = []
        self._reliefs: list[_Relief] = []
        self._uncovered: list[int] = []
        self._chords = cache(_chords)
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
        """The joint has the section of the first column, which is the one below where there is one."""
        members, axes = self.structure.members, self.structure.arrays.axes
        body = members[columns[0].member]
        if body.section.kind == "CFT":
            self._uncovered.append(columns[0].member)
            return
        away = np.array([axes[beam.member, X] * (1 if beam.side == START else -1) for beam in beams])
        cosines = (axes[columns[0].member] @ away.T).tolist()  # by plane and beam
        for plane in range(len(body.planes)):
            along = {beam: cosine for beam, cosine in zip(beams, cosines[plane]) if abs(cosine) >= ALONG}
            if along and not body.planes[plane].in_wall and not any(members[beam.member].elastic for beam in along):
                self._add_panel(columns, plane, along, confined=_on_both_sides(cosines[1 - plane]))

    def _add_panel(self, columns: list[_Meeting], plane: int, beams: dict[_Meeting, float], confined: bool) -> None:
        members, axes, panel = self.structure.members, self.structure.arrays.axes, len(self.panels)
        body, through = columns[0], _on_both_sides(list(beams.values()))
        column = members[body.member].planes[plane].ends[body.side].section.squared()
        ends = [members[beam.member].ends[beam.side] for beam in beams]
        anchorage = min(end.section.details.anchorage or self.settings.joint_anchorage * column.D for end in ends)
        strength = joints.JointPanel(
            kappa=joints.shape_factor(beams_on_both_sides=through, columns_above_and_below=len(columns) > 1),
            phi=joints.PHI_CONFINED if confined else joints.PHI_OTHERWISE,
            Fc=column.Fc,
            bj=joints.joint_width(sum(end.section.b for end in ends) / len(ends), column.b, column.D),
            Dj=column.D if through else min(anchorage, column.D),
            sV=joints.steel_panel_shear(column.shape),
        )
        place = f"{members[body.member].end_names[body.side]} {'XY'[plane]}"
        meeting = tuple(each.member for each in (*columns, *beams))
        self.panels.append(_Panel(body.member, place, axes[body.member, plane], strength, meeting))
        for (beam, cosine), end in zip(beams.items(), ends):
            self._pulls.append(_Pull(panel, beam.member, beam.side, cosine, *self._chords(end, through)))
        if len(columns) > 1:
            for each in columns:
                shares = axes[each.member] @ axes[body.member, plane] / len(columns)
                self._reliefs += [_Relief(panel, each.member, k, share) for k, share in enumerate(shares.tolist())]

    def lacks(self) -> list[Lack]:
        """The formula is not for a CFT column, whose joint is a steel panel."""
        return [Lack("joint_cft", np.array(self._uncovered), "kind")] if self._uncovered else []

    def notes(self, findings: list[Finding]) -> list[Note]:
        return []

    def try_state(self, case: str, forces: Forces, hinged: Mask, wanted: Mask) -> tuple[list[Trials], Mask]:
        """The trials of the wanted columns' joints, and by member whether it meets one that fails."""
        failing = np.zeros(len(self.structure.members), dtype=bool)
        if not self.panels:
            return [], failing
        T, Qcol = self._beam_forces(forces), self._column_shears(forces)
        Qcol = Qcol * np.sign(T)
        demand = self.settings.joint_margin * np.abs(np.abs(T) - Qcol)
        terms = {name: np.array([getattr(p.strength, name) for p in self.panels]) for name in _PANEL_TERMS}
        terms |= {"T": np.abs(T), "Qcol": Qcol, "n": np.full(len(T), self.settings.joint_margin)}
        columns, places = np.array([p.column for p in self.panels]), np.array([p.place for p in self.panels])
        for k in np.flatnonzero((demand > terms["Vju"]) & wanted[columns]):
            failing[list(self.panels[k].members)] = True
        trials = []
        for place in np.unique(places).tolist():
            rows = np.flatnonzero((places == place) & wanted[columns])
            picked = {name: values[rows, None] for name, values in terms.items()}
            trials.append(
                Trials("joint", Unit.FORCE, columns[rows], [case], [place], demand[rows, None], picked["Vju"], picked)
            )
        return trials, failing

    def _beam_forces(self, forces: Forces) -> Array:
        """T + T′ of each panel, with the sign of the sway: the yield force at a hinge, and else M/j [ours]."""
        pulls = _Pull(*(np.array(values) for values in zip(*self._pulls)))  # type: ignore[arg-type]
        M = forces.M[pulls.member, X, pulls.side]
        Ty, j, Mu = (np.where(M >= 0, *np.transpose(pair)) for pair in (pulls.Ty, pulls.j, pulls.Mu))
        T = np.abs(M) / j
        T = np.where(Ty > 0, np.minimum(np.maximum(T, Ty * np.abs(M) / Mu), Ty), T)
        return np.bincount(pulls.panel, np.sign(M) * pulls.cosine * T, len(self.panels)).astype(float)

    def _column_shears(self, forces: Forces) -> Array:
        """The mean shear of the columns above and below; 0 where there is only one [ours]."""
        if not self._reliefs:
            return np.zeros(len(self.panels))
        panel, member, plane, share = (np.array(values) for values in zip(*self._reliefs))
        return np.bincount(panel, share * forces.Q[member, plane, START], len(self.panels)).astype(float)


_PANEL_TERMS = ("kappa", "phi", "Fc", "bj", "Dj", "sV", "Vju")
Pair = tuple[float, float]


def _chords(end: End, through: bool) -> tuple[Pair, Pair, Pair]:
    """Ty, j and Mu of a beam's end. Two beams share a tendon at mid-depth, which runs through their joint."""
    sagging, hogging = joints.chord(end.section, 1), joints.chord(end.section, -1, end.flange.bar_force)
    share = 0.5 if through else 1.0
    return (
        (sagging.Ty + share * sagging.central, hogging.Ty + share * hogging.central),
        (sagging.j, hogging.j),
        (float(end.hinge.positive.at(0.0)), float(end.hinge.negative.at(0.0))),
    )


def _on_both_sides(cosines: Sequence[float]) -> bool:
    return max(cosines) >= _FACING and min(cosines) <= -_FACING
