"""A column's strengths as half-spaces: the form in which both engines take them. N and mm."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from ...numerics import Array, Mask
from ...sections import Section
from ..column import require_overlap
from ..curves.curve import Curve, Envelope, Range
from ..curves.fitting import WHOLE, fit_loss
from ..curves.symmetry import MIRRORS, standard_form, symmetries
from ..shear.caps import Cap
from .contours import Contours, directions, exact_strength, section_contours
from .facet_fitting import Gap, planes_between

__all__ = ["Facets", "exact_strength", "hinge_polytope", "polygon_facets", "shear_facets", "working_range"]

# Without N_from and N_to, the working range runs from this share of N_min to this share of N_max.
WORKING_TENSION, WORKING_COMPRESSION = 0.7, 0.6
# Along the section's own axes a hinge loses this share of what it may lose between them.
_AXIS_SHARE = 0.5
# The table of contours lies up to this share inside the exact surface, which comes out of the loss allowed.
TABLE_LOSS = 0.002
# Loss is measured from zero moment while that lies within this share of the way from the axis to the contour.
_ZERO_INSIDE = 0.7
# Above this share of N_max the surface has a crease, which the table's chords bridge by less than the second share.
_CREASE_FROM, _CREASE_CLEARANCE = 0.75, 0.01
# A cap's polygon lies within this share of its peak; between the axes, within the second share of the ellipse.
CAP_LOSS, CAP_LOSS_BETWEEN = 0.002, 0.02
_CAP_USE = 0.87  # of those losses, since the tables that the facets are fitted to take the rest
_CAP_LEVELS, _CAP_AROUND = 61, 96
# Nothing convex follows both caps where one falls to 0 before the other. The ellipse flattens by at most this factor.
_MOST_FLATTENING = 2.0


@dataclass(frozen=True, eq=False)
class Facets:
    """The half-spaces normals·(N, along X, along Y) ≤ limits. The X and Y terms of a row have unit length."""

    normals: Array  # [row, 3]
    limits: Array  # [row]
    scale: float  # the peak strength, which tolerances are shares of
    N_range: Range = WHOLE  # the least and the greatest N of the strength that they stand for

    def __len__(self) -> int:
        return len(self.limits)

    def reach(self, N: Array, angle: Array) -> Array:
        """The strength at each N, from zero in the direction ``angle`` from +X towards +Y."""
        N_terms, x_terms, y_terms = self.normals.T
        room = self.limits - N[..., None] * N_terms
        rate = np.cos(angle)[..., None] * x_terms + np.sin(angle)[..., None] * y_terms
        return np.maximum(np.divide(room, rate, out=np.full(room.shape, np.inf), where=rate > 1e-9).min(axis=-1), 0)

    def only(self, rows: Mask) -> "Facets":
        return replace(self, normals=self.normals[rows], limits=self.limits[rows])


def polygon_facets(hinge: Envelope) -> Facets:
    """The edges of a plane M-N polygon: the positive branch in rising N, and then the negative."""
    return _edge_facets(hinge.positive, hinge.negative, hinge.peak)


def working_range(section: Section) -> Range:
    """The axial forces over which ``hinge_polytope`` keeps to its loss by default."""
    N = section_contours(standard_form(section)[0]).N
    low = section.N_from if np.isfinite(section.N_from) else min(WORKING_TENSION * N[0], section.N_to)
    high = section.N_to if np.isfinite(section.N_to) else max(WORKING_COMPRESSION * N[-1], section.N_from)
    require_overlap(section, (low, high), N)
    return float(low), float(high)


def hinge_polytope(section: Section, loss: float = 0.02, working: Range | None = None) -> Facets:
    """A convex polytope over (N, Mx, My) inside the exact surface, from N_min to N_max.

    Over the working range of N it loses at most ``loss`` of the strength in any direction, and half that along the
    section's axes. Outside that range it loses at most ``loss`` of the peak strength in that direction, but
    for a hollow near N_max. Where a deep hollow leaves no room for both, ``N_range`` stops a little short of N_max.
    """
    standard, turn = standard_form(section)
    facets = _standard_polytope(standard, loss, working or working_range(section))
    return replace(facets, normals=facets.normals @ turn.matrix)


@lru_cache(maxsize=1024)
def _standard_polytope(standard: Section, loss: float, working: Range) -> Facets:
    exact = section_contours(standard)
    N, tips = exact.N, exact.points[[0, -1], 0]
    axis = np.interp(N, N[[0, -1]], tips)
    outer = Contours(N, exact.points - axis[:, None])
    # An asymmetric section's contours leave zero moment near the tips. There the loss is measured from nearer the axis.
    towards_zero = np.minimum(abs(axis), _ZERO_INSIDE * outer.reach(N, np.angle(-axis)))
    origin = (towards_zero * np.exp(1j * np.angle(-axis)))[:, None]
    strength = outer.points - origin
    allowed = np.full(strength.shape[1], loss)
    allowed[:: len(allowed) // 4] *= _AXIS_SHARE
    in_range = (np.append(N[1:], np.inf) > working[0]) & (np.append(-np.inf, N[:-1]) < working[1])
    measure = np.where(in_range[:, None], 1.0, abs(strength).max(axis=0) / np.maximum(abs(strength), 1.0))
    inner = origin + strength * np.maximum(1 - (allowed - TABLE_LOSS) * measure, 0.5)
    clear = np.where(~in_range & (_CREASE_FROM * N[-1] < N), 1 - _CREASE_CLEARANCE, 1.0)[:, None]
    outer, inner = Contours(N, outer.points * clear), inner * clear
    kept = np.array([[N[0], 0, 0], [N[-1], 0, 0]])
    gap = Gap(outer=outer, inner=inner, kept=kept, turns=symmetries(standard), spared_below=N[in_range].max())
    planes, corners = planes_between(gap)
    # Back from moments about the axis to moments about the section's centre.
    at_tips = planes[:, 1:3] @ [tips.real, tips.imag]
    slope = (at_tips[:, 1] - at_tips[:, 0]) / (N[-1] - N[0])
    planes[:, 0] -= slope
    planes[:, 3] += at_tips[:, 0] - slope * N[0]
    return _unit_facets(planes, corners, float(abs(exact.points).max()))


def shear_facets(along_x: Cap, along_y: Cap | None = None, *, loss: float = CAP_LOSS_BETWEEN) -> tuple[Facets, Facets]:
    """Half-spaces over (N, Qx, Qy): those that are a shear failure, and those that stand for bending.

    Two caps give a polytope inside (Qx/Qsux)² + (Qy/Qsuy)² ≤ 1. Where a cap falls to 0 the half-spaces close, so a
    column pulled beyond that N has failed in shear. ``loss`` is between the axes; a larger one than the default, for
    fewer rows, also loosens the axes by half the difference.
    """
    if along_y is None:
        curve = _with_strength(along_x.curve)
        peak = float(curve.value.max())
        polygon = fit_loss(curve, CAP_LOSS * peak)
        facets = _edge_facets(polygon, polygon, peak)
        low, high = along_x.brittle
        brittle = np.tile((low < polygon.N[1:]) & (high > polygon.N[:-1]), 2)
    else:
        facets = _ellipse_facets(along_x, along_y, loss)
        brittle = _brittle_rows(facets, along_x, along_y)
    return facets.only(brittle), facets.only(~brittle)


def _with_strength(curve: Curve) -> Curve:
    """The curve less the stretches at its ends where it is 0, which no concave polygon can follow."""
    some = np.flatnonzero(curve.value > 1e-9 * curve.value.max())
    inside = slice(max(some[0] - 1, 0), some[-1] + 2)
    return Curve(curve.N[inside], curve.value[inside])


def _ellipse_facets(along_x: Cap, along_y: Cap, loss: float) -> Facets:
    curves = [_with_strength(cap.curve) for cap in (along_x, along_y)]
    low, high = max(curve.N[0] for curve in curves), min(curve.N[-1] for curve in curves)
    curves = [curve.over(low, high).concave_inside() for curve in curves]
    corners = [fit_loss(curve, CAP_LOSS / 8 * curve.value.max()).N for curve in curves]
    N = np.unique(np.concatenate([np.linspace(low, high, _CAP_LEVELS), *corners]))
    N = Curve.through(N, N).N
    Qx, Qy = (curve.at(N) for curve in curves)
    usual = Qx.max() / Qy.max()
    Qx, Qy = np.minimum(Qx, _MOST_FLATTENING * usual * Qy), np.minimum(Qy, _MOST_FLATTENING * Qx / usual)
    circle = directions(_CAP_AROUND)
    outer = np.outer(Qx, circle.real) + 1j * np.outer(Qy, circle.imag)
    inner = outer * (1 - _CAP_USE * loss)
    on_axis = _CAP_USE * CAP_LOSS + max(loss - CAP_LOSS_BETWEEN, 0.0) / 2
    Qx, Qy = (np.maximum(Q - on_axis * Q.max(), 0.9 * Q) for Q in (Qx, Qy))
    on_axes = np.column_stack([Qx, 1j * Qy, -Qx, -1j * Qy])
    inner[:, :: _CAP_AROUND // 4] = on_axes
    kept = np.column_stack([np.repeat(N, 4), on_axes.real.ravel(), on_axes.imag.ravel()])
    gap = Gap(outer=Contours(N, outer), inner=inner, kept=kept, turns=MIRRORS)
    return _unit_facets(*planes_between(gap), float(abs(outer).max()))


def _brittle_rows(facets: Facets, along_x: Cap, along_y: Cap) -> Mask:
    """The rows that are a shear failure: those that govern where a cap with a share in the force is brittle."""
    N = np.linspace(along_x.curve.N[0], along_x.curve.N[-1], 101)
    N = np.clip(np.concatenate([N, along_x.brittle, along_y.brittle]), N[0], N[-1])
    circle = directions(_CAP_AROUND)[: _CAP_AROUND // 4 + 1]
    brittle = np.zeros(len(facets), dtype=bool)
    sizes = np.abs(facets.normals[:, 1:])  # the same for a row's mirror images
    for cap, share in ((along_x, circle.real), (along_y, circle.imag)):
        axial, ray = N[(cap.brittle[0] <= N) & (cap.brittle[1] >= N), None], circle[share > 0.5]
        forces = np.stack([along_x.curve.at(axial) * ray.real, along_y.curve.at(axial) * ray.imag], axis=-1)
        room = np.maximum(facets.limits - axial * facets.normals[:, 0], 1e-9 * facets.scale)
        use = forces @ sizes.T / room[:, None]
        brittle |= ((use > 0) & (use >= (1 - 1e-9) * use.max(axis=2, keepdims=True))).any(axis=(0, 1))
    everywhere = all(cap.brittle[0] <= N[0] and cap.brittle[1] >= N.max() for cap in (along_x, along_y))
    return brittle | everywhere


def _edge_facets(positive: Curve, negative: Curve, scale: float) -> Facets:
    slopes = np.concatenate([positive.slopes, negative.slopes])
    signs = np.concatenate([np.ones_like(positive.slopes), -np.ones_like(negative.slopes)])
    normals = np.column_stack([-slopes, signs, np.zeros_like(signs)])
    limits = np.concatenate([positive.intercepts, negative.intercepts])
    return Facets(normals, limits, scale, (float(positive.N[0]), float(positive.N[-1])))


def _unit_facets(planes: Array, corners: Array, scale: float) -> Facets:
    planes = planes / np.hypot(planes[:, 1], planes[:, 2])[:, None]
    return Facets(planes[:, :3], planes[:, 3], scale, (float(corners[:, 0].min()), float(corners[:, 0].max())))
