"""A column's hinge and shear cap in space, as a few fitted fibre sections. N and mm."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from ...notes import Note, note
from ...numerics import Array
from ...sections import Section
from ...strength.curves.fitting import Range
from ...strength.curves.symmetry import MIRRORS, standard_form, symmetries
from ...strength.surfaces.contours import Contours, Points, directions, exact_strength, section_contours
from ...strength.surfaces.fitted_sections import Fit, Target
from ...strength.surfaces.polytope import hinge_polytope, shear_facets, working_range
from .lone_members import NO_FACETS, Accuracy, Rigidity, ShearLimits, shear_limits, strength_of, within_reach

MOST_LOSS = 0.047  # unless the user says. With the rounding of the yield, 95 % of the strength is left.
_HINGE_AIM, _CAP_AIM = 0.04, 0.025  # each gets another section while it loses more than this
_MOST_HINGE_SECTIONS, _MOST_CAP_SECTIONS, _KEPT_FOR_CAP = 4, 6, 2
_POLYTOPE_LOSS = 0.008  # of the polytope that the sections stay inside
_BEYOND_HINGES = 1.15  # a cap is fitted up to this multiple of the shear at which both hinges yield
# The places on offer. A hinge's lie on rings, at these shares of the outline. A cap's are slopes dQ/dN, in units of
# its peak over half the range of N.
_RINGS, _AROUND = (0.2, 0.4, 0.6, 0.8, 0.9, 1.0, 1.2, 2.0, 6.0), 24
_SLOPES = (0.0, 0.15, 0.3, 0.5, 0.75, 1.0, 1.5, 2.2, 3.0, 6.0, 30.0)


class FittedCap(NamedTuple):
    fit: Fit = Fit((), NO_FACETS, 0.0)
    limits: ShearLimits = ShearLimits()


class SectionFibres(NamedTuple):
    plastic: Array  # rows of the two levers, the stiffness, and the strengths in compression and in tension
    elastic: Array  # rows of the two levers and the stiffness: four fibres that are as stiff as all the others


@dataclass(frozen=True, eq=False)
class Springs:
    """Fitted sections in series. Their stiffness is such that together they are as flexible as 1/EI, on one axis."""

    sections: tuple[SectionFibres, ...] = ()
    peak: float = 0.0

    @classmethod
    def of(cls, fit: Fit, r: Rigidity, force: float, lever: float) -> "Springs":
        """Springs in a model's units: ``force`` is its unit in N, ``lever`` that of a lever, and ``r`` is in them."""
        if not fit.sections:
            return cls()
        rows = [
            np.column_stack([each.levers / lever, each.stiffness, each.compression / force, each.tension / force])
            for each in fit.sections
        ]
        flexibilities = [_flexibility(each) for each in rows]
        _, along_x, along_y = np.diag(sum(flexibilities))
        factor = max(along_x * r.EI_y, along_y * r.EI_z)
        fibres = (
            SectionFibres(each * [1, 1, factor, 1, 1], elastic_fibres(flexibility / factor))
            for each, flexibility in zip(rows, flexibilities)
        )
        return cls(tuple(fibres), fit.facets.scale / (force * lever))

    @cached_property
    def flexibility(self) -> Array:
        return np.sum([_flexibility(each.elastic) for each in self.sections], axis=0)

    @cached_property
    def never_yielding(self) -> "Springs":
        """One elastic section that is as flexible as these."""
        elastic = elastic_fibres(self.flexibility)
        return Springs((SectionFibres(np.pad(elastic, ((0, 0), (0, 2)), constant_values=1e30), elastic),), self.peak)


def _flexibility(fibres: Array) -> Array:
    """The flexibility over (N, along X, along Y) of rows of the two levers and the stiffness."""
    directions = np.column_stack([np.ones(len(fibres)), fibres[:, :2]])
    return np.linalg.inv(directions.T * fibres[:, 2] @ directions)


def elastic_fibres(flexibility: Array) -> Array:
    """Four equal fibres with this flexibility, as rows of the two levers and the stiffness."""
    stiffness = np.linalg.inv(flexibility)
    total, centre = stiffness[0, 0], stiffness[0, 1:] / stiffness[0, 0]
    radii = np.linalg.cholesky(2 * (stiffness[1:, 1:] / total - np.outer(centre, centre))).T
    return np.column_stack([centre + np.vstack([radii, -radii]), np.full(4, total / 4)])


@dataclass(frozen=True)
class ColumnFitter:
    """The fits of one column, whose hinges are ``length`` apart. It may have ``most_sections`` in all, at both ends."""

    section: Section
    accuracy: Accuracy
    length: float
    most_sections: int
    most_loss: float = MOST_LOSS

    @property
    def working(self) -> Range:
        return working_range(strength_of(self.section, "X", None, self.accuracy).section)

    def hinge(self) -> Fit:
        """Sections that yield just inside the N-Mx-My surface."""
        return _hinge(self)

    def cap(self, heights: tuple[float | None, ...]) -> FittedCap:
        """Sections that yield just inside the two caps' ellipse, wherever the hinges let the shear reach it."""
        return _cap(self, heights)

    def refusal(self, heights: tuple[float | None, ...]) -> list[Note]:
        """A note if the sections lose too much, so that the column must be a chain; else none."""
        loss = self.hinge().loss
        if loss <= self.most_loss:
            loss = self.cap(heights).fit.loss
        if loss <= self.most_loss:
            return []
        return [note("chain_for_accuracy", self.section.name, 100 * loss, 100 * self.most_loss)]

    def losses(self, heights: tuple[float | None, ...]) -> list[Note]:
        """A note for the hinge, and one for the cap, if it loses more than ``most_loss``."""
        fits = {"fitted_hinge_loses": self.hinge(), "fitted_cap_loses": self.cap(heights).fit}
        return [note(key, self.section.name, 100 * fit.loss) for key, fit in fits.items() if fit.loss > self.most_loss]


@lru_cache(maxsize=256)
def _hinge(column: ColumnFitter) -> Fit:
    standard, turn = standard_form(column.section)
    most = min((column.most_sections - _KEPT_FOR_CAP) // 2, _MOST_HINGE_SECTIONS)
    return _standard_hinge(standard, column.working, most, min(_HINGE_AIM, column.most_loss)).turned_back(turn)


@lru_cache(maxsize=256)
def _standard_hinge(standard: Section, working: Range, most_sections: int, aim: float) -> Fit:
    usual = working_range(standard)  # over a narrower range, so close a polytope may cut deep
    outer = hinge_polytope(standard, _POLYTOPE_LOSS, (min(usual[0], working[0]), max(usual[1], working[1])))
    target = Target(outer, section_contours(standard), working, _hinge_levers(standard), symmetries(standard))
    return target.fit(most_sections, aim, halved=True)


def _hinge_levers(section: Section) -> Points:
    """Rings of the outline's shape, and the places of the bars and tendons."""
    if section.round:
        rings = np.outer(_RINGS, directions(_AROUND))
    else:
        side = np.linspace(-1, 1, 11)
        grid = (side[:, None] + 1j * side).ravel()
        edge = grid[np.maximum(abs(grid.real), abs(grid.imag)) == 1]
        rings = np.concatenate([grid, *(share * edge for share in _RINGS if share > 0.8 and share != 1)])
    steel = [complex(each.x, each.y or 0.0) for each in section.bars + section.tendons]
    return np.unique([0, *((rings.real * section.D + 1j * rings.imag * section.b) / 2).ravel(), *steel])


@lru_cache(maxsize=256)
def _cap(column: ColumnFitter, heights: tuple[float | None, ...]) -> FittedCap:
    section, accuracy, length = column.section, column.accuracy, column.length
    along_x, along_y = (strength_of(section, axis, h0, accuracy).cap for axis, h0 in zip("XY", heights))
    if not (along_x and along_y):
        return FittedCap()
    shear_limits(section, heights, accuracy)  # refuses a column with no strength at N = 0
    whole = ShearLimits(*shear_facets(along_x, along_y, loss=_POLYTOPE_LOSS))
    near = within_reach(whole, section, length, accuracy)
    if not len(near.both):
        return FittedCap()
    N, circle = np.linspace(*whole.failure.N_range, 201), directions(96)
    Qx, Qy = along_x.curve.at(N), along_y.curve.at(N)
    ellipses = np.outer(Qx, circle.real) + 1j * np.outer(Qy, circle.imag)
    Mu = exact_strength(section).reach(N[:, None], np.angle(ellipses))
    needed = _BEYOND_HINGES * (Mu + np.roll(Mu, len(circle) // 2, axis=1)) / length
    exact = Contours(N, np.minimum(abs(ellipses), needed) * np.exp(1j * np.angle(ellipses)))
    levers = _cap_levers(N, Qx, Qy)
    most = min(column.most_sections - 2 * len(column.hinge().sections), _MOST_CAP_SECTIONS)
    fit = Target(near.both, exact, column.working, levers, MIRRORS).fit(most, min(_CAP_AIM, column.most_loss))
    brittle = np.arange(len(fit.facets)) < len(near.failure)
    return FittedCap(fit, ShearLimits(fit.facets.only(brittle), fit.facets.only(~brittle)))


def _cap_levers(N: Array, Qx: Array, Qy: Array) -> Points:
    """Cones of set slopes, and of the two caps' own: a straight stretch is a cone, and wants fibres along its edges."""
    own = np.abs([np.gradient(Qx, N), np.gradient(Qy, N)]).T[10:-10:15]
    slopes = np.unique(np.vstack([np.outer(_SLOPES, [Qx.max(), Qy.max()]) / (np.ptp(N) / 2), own]).round(4), axis=0)
    circle = directions(_AROUND)
    return np.unique((slopes[:, :1] * circle.real + 1j * slopes[:, 1:] * circle.imag).round(9))
