"""The force T with which the beams pull on each joint's panel, and the terms that it is made of. N and mm."""

from typing import NamedTuple

import numpy as np

from ....model.structure.section_strengths import SectionStrengths
from ....model.structure.structure import Forces, X
from ....numerics import Array
from ....strength import joints


class BeamEnd(NamedTuple):
    """A beam's end under one sign of moment."""

    at: float  # the bars that pull
    sigma_y: float
    ap: float  # the tendons that pull, and their mean stress
    sigma_p: float
    Ts: float  # the slab's bars at yield
    Mu_stated: float
    Ty: float  # all of them together
    j: float
    Mu: float


class Pull(NamedTuple):
    """A beam's end in one panel."""

    panel: int
    member: int
    side: int
    cosine: float  # between the panel's axis and the beam, seen from the joint
    sagging: BeamEnd
    hogging: BeamEnd


def beam_end(end: SectionStrengths, sign: int, Mu_stated: float | None, shares_tendons: bool) -> BeamEnd:
    """Two beams share a tendon at mid-depth, which runs through their joint.

    A stated Mu may hold steel that the schedule does not show, so it pulls with at least Mu/j.
    """
    chord = joints.chord(end.section, sign, end.flange.bar_force * (sign < 0), anchored=not shares_tendons)
    share = 0.5 if shares_tendons else 1.0
    ap, Tp = chord.tendons.area + share * chord.central_area, chord.tendons.force + share * chord.central
    return BeamEnd(
        at=chord.bars.area,
        sigma_y=chord.bars.force / (chord.bars.area or 1.0),
        ap=ap,
        sigma_p=Tp / (ap or 1.0),
        Ts=chord.slab,
        Mu_stated=Mu_stated or 0.0,
        Ty=max(chord.Ty + share * chord.central, (Mu_stated or 0.0) / chord.j),
        j=chord.j,
        Mu=end.Mu_sagging if sign > 0 else end.Mu_hogging,
    )


class Pulls:
    """The beams' ends of all panels, side by side, panel after panel."""

    def __init__(self, pulls: list[Pull], panels: int) -> None:
        self.panel, self.member, self.side, self.cosine, self._sagging, self._hogging = map(np.array, zip(*pulls))
        self._panels = panels
        self._number = 1 + np.arange(len(pulls)) - np.searchsorted(self.panel, self.panel)  # within its panel

    def terms(self, forces: Forces) -> dict[str, Array]:
        """T + T′ of each panel, with the sign of the sway, as ``T``; and each beam's terms, by its number there.

        A beam pulls with its yield force at a hinge, and else with M/j [ours]. ``c`` is the share of that in |T|.
        """
        M = forces.M[self.member, X, self.side]
        end = BeamEnd(*np.where(M >= 0, self._sagging.T, self._hogging.T))
        T = np.abs(M) / end.j
        T = np.where(end.Ty > 0, np.minimum(np.maximum(T, end.Ty * np.abs(M) / end.Mu), end.Ty), T)
        total = np.bincount(self.panel, np.sign(M) * self.cosine * T, self._panels).astype(float)
        own = end._asdict() | {"M": np.abs(M), "T": T, "c": np.sign(M * total[self.panel]) * self.cosine}
        terms = {"T": total}
        for number in range(1, self._number.max() + 1):
            chosen = self._number == number
            for name, values in own.items():
                terms[f"{name}{number}"] = np.bincount(self.panel[chosen], values[chosen], self._panels).astype(float)
        return terms
