"""A column's strengths along one axis: its curves, its cap, and the table of breakpoints. N and mm."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..errors import InputError
from ..notes import Note, note
from ..numerics import Array, Words, word
from ..sections import Section
from .curves.cap_crossings import cap_cuts
from .curves.curve import Breakpoint, Envelope, Range
from .curves.fitting import Deviation, deviation, fit_edges
from .flexure.approximate import broken_assumptions
from .flexure.branch import branch, by_coefficients, named_points, polyline
from .flexure.strong_concrete import high_Mu_notes
from .shear.caps import Cap, shear_cap
from .shear.methods import DEFAULT_SHEAR, NO_SHEAR, SHEAR_METHODS

MOST_POINTS = 200
_EXCESS_WORTH_A_NOTE = 5e-4  # of the peak moment
_OUTSIDE_THE_CURVE = 1e-3  # likewise


def require_shear_method(shear: str) -> None:
    if shear not in SHEAR_METHODS:
        raise InputError(
            "Unknown shear formula '{shear}'. Use one of: {shear_methods}.",
            shear=shear,
            shear_methods=", ".join(SHEAR_METHODS),
        )


def require_overlap(section: Section, working: Range, N: Array) -> None:
    """A check that the working range meets N_min to N_max, which are the ends of ``N``."""
    if working[0] >= N[-1] or working[1] <= N[0]:
        raise InputError(
            "{name}: N_from to N_to lies outside N_min to N_max ({N:.0f} to {N2:.0f} kN). "
            "Give them in kN, compression positive.",
            name=section.name,
            N=N[0] / 1000.0,
            N2=N[-1] / 1000.0,
        )


def in_order(sides: dict[int, list[Breakpoint]], closed: bool) -> list[tuple[int, Breakpoint]]:
    """Each point with its sign. A closed polygon comes back down the negative side, without the two ends."""
    negative = sides[-1][1:-1][::-1] if closed else sides[-1]
    return [(1, point) for point in sides[1]] + [(-1, point) for point in negative]


class AxialStrengths(NamedTuple):
    """The strengths at each of some axial forces. Outside N_min to N_max they are NaN."""

    Mu_pos: Array
    Mu_neg: Array  # with its sign
    Qmu: Array  # the shear at which both ends yield
    Qsu: Array
    mode: Words  # shear, flexure, unchecked where a height is wanting, or out-of-range
    Qsu_by: Words  # the formula that governs; blank where there is no Qsu


@dataclass(frozen=True, eq=False)
class Strength:
    """A section's strengths along X. The negative branch is that of the section turned over, so it holds −M."""

    section: Section
    method: str = "multilayer"
    shear: str = DEFAULT_SHEAR
    points: int | None = None  # fitted vertices of the closed polygon; None for the named ones

    def __post_init__(self) -> None:
        by_coefficients(self.section, self.method)
        require_shear_method(self.shear)
        if self.points is not None and (self.points % 2 or not 4 <= self.points <= MOST_POINTS):
            raise InputError(
                "points is {points}. Give an even number from 4 to {most_points}.",
                points=self.points,
                most_points=MOST_POINTS,
            )

    @cached_property
    def exact(self) -> Envelope:
        return self._envelope("multilayer")

    @cached_property
    def curve(self) -> Envelope:
        """Mu by the chosen method."""
        return self.exact if self.method == "multilayer" else self._envelope(self.method)

    def _envelope(self, method: str) -> Envelope:
        positive = branch(self.section, method)
        return Envelope(positive, positive if self.section.symmetric else branch(self.section.facing(-1), method))

    @cached_property
    def cap(self) -> Cap | None:
        """Qsu against N; None where shear is not checked, by choice or for want of a clear height."""
        if self.shear == NO_SHEAR or self.section.h0 is None:
            return None
        return shear_cap(self.section, self.section.h0, self.shear, (self.curve.N_min, self.curve.N_max))

    def Qsu(self, N: ArrayLike) -> Array:
        return self.cap.curve(N) if self.cap else np.full(np.shape(N), np.nan)

    def capped(self, N: ArrayLike, Mu: ArrayLike) -> Array:
        """Mu limited to Qsu·h0/2."""
        limit = self.Qsu(N) * (self.section.h0 or 0) / 2 if self.cap else np.inf
        return np.clip(np.asarray(Mu, dtype=float), -limit, limit)

    def cap_leaves_curve(self, N: Array, Mu: Array) -> bool:
        """Whether the cap moves any of these points out of the curve, as it can near an unsymmetric section's tips."""
        M, slack = self.capped(N, Mu), _OUTSIDE_THE_CURVE * self.curve.peak
        return bool((self.curve.positive(N) + slack < M).any() or (self.curve.negative(N) + slack < -M).any())

    def at(self, axial: ArrayLike) -> AxialStrengths:
        N, curve, cap = np.asarray(axial, dtype=float), self.curve, self.cap
        inside = curve.positive.covers(N)
        blank = np.where(inside, 0.0, np.nan)
        high = curve.positive.at(N) + blank
        low = -high if curve.negative is curve.positive else -curve.negative.at(N) + blank
        Qmu = (high - low) / (self.section.h0 or np.nan)
        if cap is None:
            Qsu, formula = np.full(N.shape, np.nan), word("")
            mode = word("flexure" if self.shear == NO_SHEAR else "unchecked")
        else:
            Qsu, formula = cap.curve.at(N) + blank, cap.governing(N)
            first, last = cap.brittle
            fails_in_shear = (Qsu < Qmu - 1e-9 * cap.curve.value.max()) & (first <= N) & (last >= N)
            mode = np.where(fails_in_shear, word("shear"), word("flexure"))
        return AxialStrengths(
            Mu_pos=high,
            Mu_neg=low,
            Qmu=Qmu,
            Qsu=Qsu,
            mode=np.where(inside, mode, word("out-of-range")),
            Qsu_by=np.where(inside, formula, word("")),
        )

    @cached_property
    def vertices(self) -> dict[int, list[Breakpoint]]:
        """The polygon's vertices for each sign, in rising N."""
        positive = self._vertices(1)
        return {1: positive, -1: positive if self.section.symmetric else self._vertices(-1)}

    def _vertices(self, sign: int) -> list[Breakpoint]:
        if self.points is None:
            return named_points(self.section.facing(sign), self.method)
        curve = self.curve.branch(sign)
        require_overlap(self.section, self._counted, curve.N)
        fitted = fit_edges(curve, self.points // 2, self._counted)
        names = ["N_min", *(f"P{k}" for k in range(1, len(fitted.N) - 1)), "N_max"]
        return [Breakpoint(name, float(N), float(M)) for name, N, M in zip(names, fitted.N, fitted.value)]

    @property
    def _counted(self) -> Range:
        return self.section.N_from, self.section.N_to

    @cached_property
    def hinge(self) -> Envelope:
        """The convex polygon that a hinge yields on."""
        return Envelope(*(polyline(self.vertices[sign]).concave_inside() for sign in (1, -1)))

    def deviation(self, sign: int, points: list[Breakpoint]) -> Deviation:
        """The most that a polygon lies below and above the exact curve, as shares of the peak moment."""
        below, above = deviation(polyline(points), self.exact.branch(sign), self._counted)
        return Deviation(below / self.exact.peak, above / self.exact.peak)

    def best_two(self, sign: int) -> list[Breakpoint]:
        """The ends and those two of the three inner points that lose least, for a ring of six."""
        points = self.vertices[sign]
        choices = [points[:k] + points[k + 1 :] for k in range(1, len(points) - 1)]
        return min(choices, key=lambda choice: self.deviation(sign, choice).below)

    def breakpoints(self, sign: int) -> list[Breakpoint]:
        """The vertices, and the points where the cap cuts the curve."""
        points = self.vertices[sign]
        if self.cap and self.section.h0:
            points = points + cap_cuts(
                self.curve.branch(sign), self.cap.curve, self.section.h0, points, self.curve.peak
            )
        return sorted(points, key=lambda point: point.N)

    def listed(self, ring: int | None = None) -> dict[int, list[Breakpoint]]:
        """The points of a table for each sign: all the breakpoints, or the vertices of a closed polygon of so many."""
        if ring is None:
            return {sign: self.breakpoints(sign) for sign in (1, -1)}
        if ring not in ((self.points,) if self.points else (6, 8)):
            raise InputError(
                "ring is {ring}. Give 6 or 8 for the named points, or the same number as points.", ring=ring
            )
        return {sign: self.best_two(sign) for sign in (1, -1)} if ring == 6 and not self.points else self.vertices

    def notes(self, *, biaxial: bool = False, used_at: ArrayLike | None = None) -> list[Note]:
        """The assumptions behind these strengths, at the axial forces ``used_at``, or else up to N_to.

        A ``biaxial`` surface allows for steel that is off centre.
        """
        section = self.section
        notes = list(self.cap.notes) if self.cap else []
        notes += high_Mu_notes(section, section.N_to if used_at is None else used_at)
        if section.lopsided and not biaxial:
            notes.append(note("lopsided", section.name))
        if self.cap is None and self.shear != NO_SHEAR:
            notes.append(note("no_height", section.name))
        if section.shape and self.method != "multilayer":
            notes.append(note("composite_method", section.name, self.method))
        elif self.method != "multilayer":
            if by_coefficients(section, self.method):
                notes += broken_assumptions(section)
            excess = max(deviation(self.curve.branch(s), self.exact.branch(s)).above for s in (1, -1))
            if excess > _EXCESS_WORTH_A_NOTE * self.exact.peak:
                notes.append(note("exceeds_exact", section.name, self.method, 100 * excess / self.exact.peak))
        return notes
